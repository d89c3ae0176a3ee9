"""SymPy's expressions as text, and back."""

from __future__ import annotations

from typing import Any

import sympy

from ._codec import Objects, digits, evaluate


class SymPy(Objects):
    def __init__(self, polynomials: list[Any], variables: list[Any], field: str | int) -> None:
        super().__init__()
        self.set_field(field)
        found = {symbol for item in (*polynomials, *variables) for symbol in getattr(item, "free_symbols", ())}
        by_name: dict[str, Any] = {}
        for symbol in found:
            # Taking one of two such symbols for a parameter would answer about another ideal than was meant.
            if symbol.is_Symbol and not symbol.is_Dummy and by_name.setdefault(str(symbol), symbol) != symbol:
                raise ValueError(f"two symbols with different assumptions are both called {symbol}")

        def atom(item: Any) -> Any:
            return by_name.get(item, sympy.Symbol(item)) if isinstance(item, str) else item

        self.atoms = {name: atom(name) for name in self.parameters}
        unknowns = [atom(variable) for variable in variables]
        if len({*unknowns, *self.atoms.values()}) < len(unknowns) + len(self.atoms):
            raise ValueError("a name occurs twice among the variables and parameters")
        self.variables = [self.name(unknown) for unknown in unknowns]
        self.names = {value: name for name, value in self.atoms.items()}
        self.generators = [self.spell(polynomial) for polynomial in polynomials]

    def set_minpoly(self, polynomial: Any) -> None:
        super().set_minpoly(polynomial)
        generators = getattr(polynomial, "free_symbols", ())
        self.parameters.sort(key=lambda name: self.atoms[name] not in generators)

    def spell(self, polynomial: Any) -> str:
        """Declares each symbol that is not yet known as a parameter."""
        if isinstance(polynomial, sympy.Poly):
            domain = polynomial.domain
            if domain.is_FiniteField and str(domain.mod) != self.characteristic:
                raise ValueError(f"a polynomial is over {domain}: pass field={domain.mod}")
            polynomial = polynomial.as_expr()
        if isinstance(polynomial, sympy.Equality):
            polynomial = polynomial.lhs - polynomial.rhs
        return self._expression(polynomial) if isinstance(polynomial, sympy.Basic) else super().spell(polynomial)

    def _expression(self, expression: Any) -> str:
        if expression in self.names:
            return self.names[expression]
        if expression.is_Symbol or isinstance(expression, sympy.Indexed):
            self.names[expression] = self.name(expression)
            self.parameters.append(self.names[expression])
            return self.names[expression]
        if expression.is_Rational:
            return f"({digits(expression.p)}/{digits(expression.q)})"
        if expression.is_Add or expression.is_Mul:
            return "(" + ("+" if expression.is_Add else "*").join(map(self._expression, expression.args)) + ")"
        if expression.is_Pow and expression.exp.is_Integer:
            power = f"{self._expression(expression.base)}^{abs(expression.exp)}"
            return f"({power})" if expression.exp > 0 else f"(1/{power})"
        if expression.is_Float:
            raise ValueError(f"{expression} is not exact: use sympy.Rational")
        raise ValueError(
            f"{expression} is no polynomial over the field; "
            "write an algebraic number as a symbol, and give its equation as in minpoly=i**2 + 1"
        )

    def polynomial(self, text: str) -> Any:
        return evaluate(text, self.atoms, sympy.Integer, _total)

    def univariate(self, text: str, variable: str) -> Any:
        return evaluate(text, {**self.atoms, variable: sympy.Symbol(variable)}, sympy.Integer, _total)

    def conjugate(self, generator: str, minpoly: str, texts: list[str]) -> tuple[Any, Any, Any]:
        prime = [self.univariate(text, generator) for text in texts]
        return sympy.Symbol(generator), self.univariate(minpoly, generator), prime


def _total(terms: list[Any]) -> Any:
    return sympy.Add(*terms)
