"""The answers, as frozen records with the names of zdecomp's JSON.

`P` is the kind of the input's polynomials. Where the input was an ideal of Sage, each `basis`, `primary` and `prime` is
such an ideal too, in place of a list. A field that the JSON leaves out is None.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, Generic, Literal, TypeVar

from ._codec import Codec
from ._server import Json

P = TypeVar("P")
Record = TypeVar("Record")


@dataclass(frozen=True)
class Ring:
    """The ring in which zdecomp worked. `minpoly` is that of the first parameter."""

    characteristic: int
    parameters: list[str]
    minpoly: str | None
    variables: list[str]
    order: str
    integers: bool = False


@dataclass(frozen=True)
class Answer:
    """What every answer has. Dimension and degree are those of the input, and `json` is the program's own object."""

    command: str
    algorithm: str
    proof: Literal["proven", "probable"]
    warnings: list[str]
    ring: Ring
    dimension: int
    degree: int
    json: Json = field(repr=False, compare=False)


@dataclass(frozen=True)
class Rur(Generic[P]):
    """A linear form T, its minimal polynomial f(T), and for each variable the numerator h of x = h(T)/f'(T)."""

    form: P
    polynomial: P
    numerators: list[P]


@dataclass(frozen=True)
class Absolute(Generic[P]):
    """The number of a prime's components over the algebraic closure, and one of them over its least field.

    A prime that does not split has no `generator` and no `minpoly`. In Sage, one that does is an ideal of a new ring.
    """

    conjugates: int
    generator: P | None
    minpoly: P | None
    prime: list[P]


@dataclass(frozen=True)
class Component(Generic[P]):
    """A prime, and from `primdec` its primary ideal. The forms "summary" and "rur" leave ideals out.

    Only over Z is there a `characteristic`: 0, or the prime number that the prime contains.
    """

    dimension: int
    prime_degree: int
    prime: list[P]
    primary: list[P]
    degree: int | None
    multiplicity: int | None
    embedded: bool | None
    rur: Rur[P] | None
    absolute: Absolute[P] | None
    characteristic: int | None = None


@dataclass(frozen=True)
class Decomposition(Answer, Generic[P]):
    """Components, by falling dimension and then by rising degree. They hold where no `special` polynomial vanishes."""

    components: list[Component[P]]
    special: list[P] | None = None


@dataclass(frozen=True)
class Part(Generic[P]):
    """An ideal whose associated primes all have one dimension."""

    dimension: int
    degree: int
    basis: list[P]


@dataclass(frozen=True)
class Parts(Answer, Generic[P]):
    """Equidimensional parts, by falling dimension."""

    components: list[Part[P]]


@dataclass(frozen=True)
class Basis(Answer, Generic[P]):
    """An ideal by its reduced Gröbner basis."""

    basis: list[P]


@dataclass(frozen=True)
class Info(Answer, Generic[P]):
    """A largest set of independent variables, and if it was asked for, a basis of the quotient."""

    independent_set: list[P]
    staircase: list[P] | None


@dataclass(frozen=True)
class Coordinate(Generic[P]):
    """A disc that is certified to hold the value, as decimal strings, and the value itself if it lies in the field."""

    re: str | None
    im: str | None
    radius: str | None
    exact: P | None

    def __complex__(self) -> complex:
        if self.re is None or self.im is None:
            raise TypeError("this coordinate is no complex number")
        return complex(float(self.re), float(self.im))


@dataclass(frozen=True)
class Point(Generic[P]):
    """A solution, with the number of its component, counted from 1. `embedding` is the value of a field's generator."""

    component: int
    multiplicity: int
    real: bool | None
    coordinates: list[Coordinate[P]]
    embedding: Coordinate[P] | None = None


@dataclass(frozen=True)
class Solutions(Answer, Generic[P]):
    """The points of an ideal of dimension zero."""

    points: list[Point[P]]


@dataclass(frozen=True)
class Verdict(Answer, Generic[P]):
    """Yes or no, which is also its truth value. A no has a reason, which explains its witness."""

    answer: bool
    reason: str | None
    witness: list[P] | None
    absolute: Absolute[P] | None

    def __bool__(self) -> bool:
        return self.answer


@dataclass(frozen=True)
class Univariate(Answer, Generic[P]):
    """A monic polynomial in a new variable."""

    variable: str
    polynomial: P


@dataclass(frozen=True)
class Remainder(Answer, Generic[P]):
    """A normal form."""

    polynomial: P


@dataclass(frozen=True)
class Idempotents(Answer, Generic[P]):
    """The primitive idempotents of the quotient."""

    idempotents: list[P]


@dataclass(frozen=True)
class Factor(Generic[P]):
    """An irreducible factor."""

    factor: P
    multiplicity: int


@dataclass(frozen=True)
class Factorisation(Answer, Generic[P]):
    """A polynomial as a unit times powers of irreducible factors."""

    unit: P
    factors: list[Factor[P]]


def build(kind: type[Record], found: Json, codec: Codec) -> Record:
    """The record of this kind for a JSON object."""
    values = {}
    for name in (item.name for item in fields(kind)):  # type: ignore[arg-type]
        value: Any = found if name == "json" else found.get(name)
        if value is None or name not in _READERS:
            values[name] = value
        elif name == "polynomial" and kind is Univariate:
            values[name] = codec.univariate(value, found["variable"])
        elif name == "components" and kind is Parts:
            values[name] = _records(Part)(value, codec)
        else:
            values[name] = _READERS[name](value, codec)
    return kind(**values)


def _ring(found: Json, codec: Codec) -> Ring:
    parameters, variables = ([codec.own_name(name) for name in found[key]] for key in ("parameters", "variables"))
    integers = found.get("integers", False)
    return Ring(int(found["characteristic"]), parameters, found["minpoly"], variables, found["order"], integers)


def _rur(found: Json, codec: Codec) -> Rur[Any]:
    variable = "T"
    while variable in codec.parameters:
        variable += "T"
    variable = found.get("variable", variable)
    polynomial, *numerators = (codec.univariate(text, variable) for text in [found["polynomial"], *found["numerators"]])
    return Rur(codec.polynomial(found["form"]), polynomial, numerators)


def _absolute(found: Json, codec: Codec) -> Absolute[Any]:
    if found.get("generator") is None:
        return build(Absolute, found, codec)
    return Absolute(found["conjugates"], *codec.conjugate(found["generator"], found["minpoly"], found["prime"]))


Reader = Callable[[Any, Codec], Any]


def _records(kind: type[Any]) -> Reader:
    return lambda items, codec: [build(kind, item, codec) for item in items]


# But for the two cases in `build`, a key of the JSON means the same wherever it stands.
# The values of other keys stay as they are.
_READERS: dict[str, Reader] = {
    **dict.fromkeys(("basis", "primary", "prime"), lambda texts, codec: codec.ideal(texts)),
    **dict.fromkeys(("factor", "polynomial", "unit"), lambda text, codec: codec.polynomial(text)),
    **dict.fromkeys(
        ("idempotents", "independent_set", "staircase", "witness"),
        lambda texts, codec: [codec.polynomial(text) for text in texts],
    ),
    "absolute": _absolute,
    "characteristic": lambda text, codec: int(text),
    "components": _records(Component),
    "coordinates": _records(Coordinate),
    "embedding": lambda found, codec: build(Coordinate, found, codec),
    "exact": lambda text, codec: codec.scalar(text),
    "factors": _records(Factor),
    "points": _records(Point),
    "ring": _ring,
    "rur": _rur,
    "special": lambda texts, codec: [codec.scalar(text) for text in texts],
}
