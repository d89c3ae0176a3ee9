"""How the polynomials of one call become text and come back. Strings need no change, so theirs is the base class."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from ._server import Json, ask

# In zdecomp's own output, brackets hold only the parts of a coefficient, and are not nested.
_TERM = re.compile(r"([+-]?)((?:[^-+(]+|\([^)]*\))+)")
_FACTOR = re.compile(r"([*/]?)(?:\(([^)]*)\)|([^*/^]+)(?:\^(\d+))?)")
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
# A name with its indices, such as p_(1,2), in a string that lists several.
_LISTED_NAME = re.compile(r"(?:[^\s,(\[{]|[(\[{][^)\]}]*[)\]}])+")


def digits(number: int) -> str:
    """The decimal text of an integer of any length. `str` refuses more than 4,300 digits."""
    return format(Decimal(number), "f")


def listed(variables: str | Iterable[Any]) -> list[Any]:
    return _LISTED_NAME.findall(variables) if isinstance(variables, str) else list(variables)


@functools.lru_cache(maxsize=64)
def _field(spelling: str) -> Json:
    """zdecomp's own description of a field. Asking for it leaves the many spellings of fields to the program."""
    ring: Json = ask(["gb", f"--field={spelling}"], "ring r = 0,(@unused),dp; ideal I = 0;")["ring"]
    return ring


class Codec:
    """A ring and its generators, as zdecomp is told them."""

    def __init__(self) -> None:
        self.characteristic = "0"
        self.integers = False
        self.parameters: list[str] = []
        self.minpoly: str | None = None
        self.variables: list[str] = []
        self.order = "dp"
        self.generators: list[str] = []

    def set_field(self, field: str | int) -> None:
        ring = _field(str(field))
        self.characteristic, self.minpoly = ring["characteristic"], ring["minpoly"]
        self.parameters = list(ring["parameters"])
        self.integers = ring.get("integers", False)

    def set_minpoly(self, polynomial: Any) -> None:
        """Makes the first parameter algebraic."""
        if self.minpoly is not None:
            raise ValueError("the field has a minimal polynomial already")
        self.minpoly = self.spell(polynomial)

    def document(self) -> str:
        """The ideal as one of zdecomp's own results. Unlike a script, that keeps each polynomial a polynomial."""
        keys = ("characteristic", "parameters", "minpoly", "variables", "order")
        ring = {key: getattr(self, key) for key in keys} | ({"integers": True} if self.integers else {})
        return json.dumps({"schema": 1, "proof": "proven", "ring": ring, "basis": self.generators})

    def spell(self, polynomial: Any) -> str:
        if isinstance(polynomial, str):
            return polynomial
        if isinstance(polynomial, int):
            return digits(polynomial)
        raise TypeError(f"expected a polynomial, not the {type(polynomial).__name__} {polynomial!r}")

    def polynomial(self, text: str) -> Any:
        return text

    def scalar(self, text: str) -> Any:
        return self.polynomial(text)

    def univariate(self, text: str, variable: str) -> Any:
        return text

    def ideal(self, texts: list[str]) -> Any:
        return [self.polynomial(text) for text in texts]

    def conjugate(self, generator: str, minpoly: str, texts: list[str]) -> tuple[Any, Any, Any]:
        """The generator of an extension of the field, its minimal polynomial, and an ideal over the extension."""
        return generator, minpoly, texts

    def own_name(self, name: str) -> str:
        """What the user calls the variable or parameter that zdecomp knows by `name`."""
        return name


class Strings(Codec):
    def __init__(self, polynomials: list[Any], variables: list[Any], field: str | int) -> None:
        super().__init__()
        self.set_field(field)
        self.variables = [self.spell(variable) for variable in variables]
        self.generators = [self.spell(polynomial) for polynomial in polynomials]


class Objects(Codec):
    """A codec for the elements of another library, which it builds by that library's arithmetic."""

    def __init__(self) -> None:
        super().__init__()
        self.atoms: dict[str, Any] = {}

    def name(self, atom: Any) -> str:
        """Gives a variable or parameter a name, which is its own if that is plain and still free."""
        name = str(atom)
        if not _PLAIN_NAME.fullmatch(name) or name in self.atoms:
            name = f"v{len(self.atoms)}'"  # No plain name has a prime.
        self.atoms[name] = atom
        return name

    def own_name(self, name: str) -> str:
        return str(self.atoms.get(name, name))


def evaluate(
    text: str, atoms: Mapping[str, Any], integer: Callable[[int], Any], total: Callable[[list[Any]], Any]
) -> Any:
    """The value of a polynomial that zdecomp printed. A coefficient comes first, so only coefficients are divided."""
    terms = []
    for sign, factors in _TERM.findall(text):
        term = integer(-1 if sign == "-" else 1)
        for operator, bracketed, word, exponent in _FACTOR.findall(factors):
            if bracketed:
                value = evaluate(bracketed, atoms, integer, total)
            elif word.isdecimal():
                value = integer(int(Decimal(word)))
            else:
                value = atoms[word] ** int(exponent) if exponent else atoms[word]
            term = term / value if operator == "/" else term * value
        terms.append(term)
    return total(terms)
