"""The Python package on SymPy's expressions."""

import random

import pytest
import sympy
from sympy.abc import t, x, y

import zdecomp


def test_components_come_back_as_expressions():
    found = zdecomp.primdec([x**2 - 2, y**2 * (y - sympy.Rational(1, 3))], [x, y])
    assert [c.primary for c in found.components] == [[3 * y - 1, x**2 - 2], [y**2, x**2 - 2]]
    assert zdecomp.minpoly([x**2 - 2], [x], element=x / 2).polynomial == sympy.Symbol("T") ** 2 - sympy.Rational(1, 2)
    assert zdecomp.solve([sympy.Eq(2 * x, 1)], "x").points[0].coordinates[0].exact == sympy.Rational(1, 2)


@pytest.mark.parametrize("seed", range(10))
def test_bases_are_those_of_sympy(seed):
    draw = random.Random(seed).randint
    system = [
        sum(sympy.Rational(draw(-9, 9), draw(1, 9)) * x ** draw(0, 2) * y ** draw(0, 2) for _ in range(4)) for _ in "fg"
    ]
    ours = zdecomp.gb(system, [x, y], order="lp").basis
    theirs = sympy.groebner(system, x, y, order="lex").exprs
    assert {sympy.monic(f, x, y) for f in ours} == {sympy.monic(f, x, y) for f in theirs}


def test_any_symbol_can_be_a_variable():
    odd = [sympy.Symbol("a b"), sympy.Symbol("λ"), sympy.Dummy("x"), sympy.Dummy("x"), sympy.IndexedBase("p")[1, 2]]
    odd += [sympy.Function("f")(t), sympy.Symbol("xy"), sympy.Symbol("x", positive=True), y]
    assert {c.prime[0] for c in zdecomp.minass([sympy.Mul(*odd)], odd).components} == set(odd)


def test_other_symbols_are_parameters():
    found = zdecomp.minass([x**2 - (t + 1) ** 2 / (2 * t**2) ** 2], [x])
    assert (found.ring.parameters, len(found.warnings)) == (["t"], 1)
    assert {sympy.cancel(x - c.prime[0]) for c in found.components} == {
        sympy.cancel(s * (t + 1) / (2 * t**2)) for s in (1, -1)
    }
    i = sympy.Symbol("i")
    found = zdecomp.minass([x**2 + t**2], [x], minpoly=i**2 + 1)
    assert {c.prime[0] for c in found.components} == {x - i * t, x + i * t}
    assert zdecomp.gb([x - t], [x], set={t: sympy.Rational(1, 2)}).basis == [2 * x - 1]


def test_a_conjugate_has_a_symbol_for_its_generator():
    found = zdecomp.is_prime([x**2 - 2 * y**2], [x, y], absolute=True).absolute
    a = found.generator
    assert (found.minpoly, found.prime) in [(a**2 - 2, [x - a * y]), (a**2 - 2, [x + a * y])]


def test_numbers_of_any_length():
    assert zdecomp.radical([(x - 7**6000) ** 2], [x]).basis[0] + 7**6000 == x


@pytest.mark.parametrize(
    ("polynomial", "message"),
    [
        (x - 0.5, "not exact"),
        (x - sympy.sqrt(2), "algebraic number"),
        (sympy.sin(x), "no polynomial"),
        (sympy.Poly(x**2 + 1, modulus=5), "field=5"),
        (sympy.Symbol("x", real=True), "both called x"),
    ],
)
def test_what_is_no_exact_polynomial_is_refused(polynomial, message):
    with pytest.raises(ValueError, match=message):
        zdecomp.radical([polynomial], [x])


def test_a_variable_in_a_denominator_is_refused():
    with pytest.raises(zdecomp.Error):
        zdecomp.radical([y - 1 / x], [x, y])
