"""Sage's ideals as text, and back. A tower of rings becomes one polynomial ring over a field, with relations.

Rings are told apart by their `construction()`, so nothing of Sage is imported, and any part of it may be missing.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ._codec import Objects, evaluate

Speller = Callable[[Any], str]


class Sage(Objects):
    def __init__(self, ideal: Any, keep_order: bool) -> None:
        """With `keep_order`, bases are in the ring's order. An ideal needs none, and `dp` is the cheapest."""
        super().__init__()
        self.ring = ideal.ring()
        self.field = self.ring
        self.keep_order = keep_order
        self.speller = self._describe(self.ring)
        if not self.variables:
            raise ValueError(f"expected an ideal of a polynomial ring, not of {self.ring}")
        self.characteristic = str(self.field.characteristic())
        self.generators += [self.speller(generator) for generator in ideal.gens()]
        self.atoms = {name: self.field(self.atoms[name]) for name in self.parameters} | {
            name: self.ring(self.atoms[name]) for name in self.variables
        }

    def _describe(self, ring: Any) -> Speller:
        """Declares the generators and relations of `ring`, from the bottom up, and gives its speller."""
        construction: Any = ring.construction() or (None, None)
        functor, below = construction
        kind = type(functor).__name__
        if str(ring) == "Integer Ring":
            self.field, self.integers = ring, True
            return str
        over_integers = str(below) == "Integer Ring"
        if over_integers and kind in ("FractionField", "QuotientFunctor"):
            self.field = ring
            return str
        if kind == "AlgebraicExtensionFunctor" and ring.is_field():
            return self._describe_extension(ring)
        if kind in ("PolynomialFunctor", "MultiPolynomialFunctor"):
            return self._describe_polynomials(ring, below)
        if kind == "QuotientFunctor":
            spell = self._describe(below)
            self.generators += [spell(relation) for relation in functor.I.gens()]
            return lambda element: spell(below(element.lift()))
        if kind == "FractionField":
            if str(below.base_ring()) == "Integer Ring":
                below = below.change_ring(below.base_ring().fraction_field())
            spell = self._describe(below)
            if not self.generators:
                self.parameters += self.variables
                self.field, self.variables, self.order, self.integers = ring, [], "dp", False
                return lambda element: f"({spell(below(element.numerator()))})/({spell(below(element.denominator()))})"
        raise ValueError(f"zdecomp cannot compute over {ring}")

    def _describe_extension(self, field: Any) -> Speller:
        if field.is_finite():
            generator, minpoly, to_simple = field.gen(), field.modulus(), field
        elif field.is_absolute():
            generator, minpoly, to_simple = field.gen(), field.defining_polynomial(), field
        else:
            simple = field.absolute_field("a")
            from_simple, to_simple = simple.structure()
            generator, minpoly = from_simple(simple.gen()), simple.defining_polynomial()
        name = self.name(generator)

        def spell(polynomial: Any) -> str:
            return "+".join(f"({c})*{name}^{e}" for e, c in enumerate(polynomial.list()) if c) or "0"

        self.field, self.parameters, self.minpoly = field, [name], spell(minpoly)
        return lambda element: spell(to_simple(element).polynomial())

    def _describe_polynomials(self, ring: Any, below: Any) -> Speller:
        spell_coefficient = self._describe(below)
        names = [self.name(variable) for variable in ring.gens()]
        order = ring.term_order() if hasattr(ring, "term_order") else None
        if order is not None and not order.is_global():
            raise ValueError(f"zdecomp needs a global order, not {order}")
        if self.keep_order:
            # The variables of a base ring count less than all of these.
            own = f"dp({len(names)})" if order is None else _blocks(order, len(names))
            self.order = f"({own},{self.order[1:-1]})" if self.variables else f"({own})"
        self.variables = names + self.variables

        def term(exponents: Any, coefficient: Any) -> str:
            exponents = exponents if hasattr(exponents, "__iter__") else [exponents]
            powers = (f"*{name}^{e}" for name, e in zip(names, exponents, strict=True) if e)
            return f"({spell_coefficient(coefficient)})" + "".join(powers)

        return lambda element: "+".join(term(*item) for item in element.dict().items()) or "0"

    def spell(self, polynomial: Any) -> str:
        return self.speller(self.ring(polynomial))

    def polynomial(self, text: str) -> Any:
        return self.ring(self.scalar(text))

    def scalar(self, text: str) -> Any:
        return evaluate(text, self.atoms, self.field, _total)

    def univariate(self, text: str, variable: str) -> Any:
        line = self.field[variable]
        return line(evaluate(text, {**self.atoms, variable: line.gen()}, self.field, _total))

    def ideal(self, texts: list[str]) -> Any:
        return self.ring.ideal([f for f in map(self.polynomial, texts) if f] or [self.ring.zero()])

    def conjugate(self, generator: str, minpoly: str, texts: list[str]) -> tuple[Any, Any, Any]:
        equation = self.univariate(minpoly, generator)
        field = self.field.extension(equation, generator)
        ring = field[tuple(name.replace("'", "_") for name in self.variables)]
        atoms = {name: field(self.atoms[name]) for name in self.parameters} | {generator: field.gen()}
        atoms |= dict(zip(self.variables, ring.gens(), strict=True))
        return field.gen(), equation, ring.ideal([evaluate(text, atoms, field, _total) for text in texts])


def _blocks(order: Any, width: int) -> str:
    """An order in Singular's spelling, as blocks that each state their size."""
    text: str = order.singular_str()
    if text.startswith("("):
        return text[1:-1]
    return text if "(" in text else f"{text}({width})"


def _total(terms: list[Any]) -> Any:
    """Adds by halves: from left to right would take quadratic time."""
    half = len(terms) // 2
    return _total(terms[:half]) + _total(terms[half:]) if half else terms[0]
