"""The Python package on Sage's ideals, with the wheels of passagemath."""

import pytest
from sage.all__sagemath_singular import GF, QQ, RR, ZZ, NumberField, PolynomialRing, TermOrder

import zdecomp

U = PolynomialRing(QQ, "u").gen()
GAUSS = NumberField(U**2 + 1, "i")
FIELDS = {
    "Q": QQ,
    "prime": GF(32003),
    "large prime": GF(2**89 - 1),
    "Galois": GF(9, "a"),
    "large Galois": GF(2**40, "a"),
    "number": NumberField(3 * U**3 - 2, "r"),
    "relative": GAUSS.extension(U**2 - 2, "s"),
    "functions": QQ["s,t"].fraction_field(),
    "functions over Z": ZZ["t"].fraction_field(),
    "functions over Gauss": GAUSS["t"].fraction_field(),
    "functions over Galois": GF(4, "a")["t"].fraction_field(),
}


@pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS.keys())
def test_ideals_come_back_in_their_own_ring(field):
    ring = PolynomialRing(field, "x,y")
    x, y = ring.gens()
    g = field.gen() + field.base_ring().gen() if field.gen() != 1 else field(5)
    c = (g**2 + 1) / (g**3 + g**2)
    found = zdecomp.primdec(ring.ideal([(x - c) ** 2, y * (y - c * x)]))
    assert all(component.primary.ring() is ring for component in found.components)
    assert {frozenset(f / f.lc() for f in component.prime.gens()) for component in found.components} == {
        frozenset([x - c, y]),
        frozenset([x - c, y - c**2]),
    }
    minpoly = zdecomp.minpoly(ring.ideal([x**2 - c, y]), element=x).polynomial
    assert (minpoly.base_ring(), minpoly.list()) == (field, [-c, 0, 1])


def test_the_integers():
    x, y = (ring := PolynomialRing(ZZ, "x,y")).gens()
    found = zdecomp.primdec(ring.ideal([12 * x, 3 * x * y])).components
    assert [c.primary for c in found] == [ring.ideal(x), ring.ideal(3), ring.ideal(4, y)]


def test_sage_agrees():
    x, y, z = (ring := PolynomialRing(QQ, "x,y,z", order="lex")).gens()
    ideal = ring.ideal([(z**2 + 1) * (z**3 + 2) ** 2, y - z**2, x * z])
    ours = [component.primary for component in zdecomp.primdec(ideal).components]
    assert len(ours) == 2
    assert all(primary in ours for primary in ideal.primary_decomposition())
    assert zdecomp.radical(ideal).basis == ideal.radical()
    assert zdecomp.radical(ring.ideal(0)).basis == ring.ideal(0)


@pytest.mark.parametrize(
    "order", ["lex", "deglex", "degrevlex", "invlex", TermOrder("wdegrevlex", (1, 2)) + TermOrder("lex", 1)]
)
def test_a_basis_is_in_the_order_of_the_ring(order):
    x, y, z = (ring := PolynomialRing(GF(101), "x,y,z", order=order)).gens()
    ideal = ring.ideal([x**2 - y * z, y**2 - z + x, z**3 - x * y])
    assert set(zdecomp.gb(ideal).basis.gens()) == set(ideal.groebner_basis())


def test_quotients_towers_and_one_variable():
    x, y, z = QQ["x,y,z"].gens()
    cone = x.parent().quotient([x * y - z**2])
    primes = [component.prime for component in zdecomp.minass(cone.ideal([cone(z)])).components]
    assert {frozenset(prime.gens()) for prime in primes} == {frozenset(map(cone, pair)) for pair in [(x, z), (y, z)]}
    tower = U.parent()["v,w"]
    v, w = tower.gens()
    assert set(zdecomp.radical(tower.ideal([(v - U) ** 2, w**3])).basis.gens()) == {v - U, w}
    assert zdecomp.radical(U.parent().ideal((U**2 - 2) ** 2)).basis == U.parent().ideal(U**2 - 2)


@pytest.mark.parametrize("field", [QQ, GF(7), GAUSS], ids=str)
def test_a_conjugate_lies_over_an_extension(field):
    x, y = (ring := field["x,y"]).gens()
    found = zdecomp.minass(ring.ideal(x**2 - 3 * y**2), absolute=True).components[0].absolute
    (line,) = found.prime.gens()
    assert (found.conjugates, found.minpoly(found.generator), line.degree()) == (2, 0, 1)
    assert line(0, 1) ** 2 == 3 * line(1, 0) ** 2


def test_rings_that_zdecomp_lacks_are_refused():
    for ring, message in [(RR["x,y"], "Real Field"), (PolynomialRing(QQ, "x,y", order="negdegrevlex"), "global")]:
        with pytest.raises(ValueError, match=message):
            zdecomp.radical(ring.ideal(ring.gen()))
