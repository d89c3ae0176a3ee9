"""The commands of zdecomp as functions. The package's own help describes the parameters that they share."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, TypeVar

from ._codec import Codec, Strings, listed
from ._records import (
    Answer,
    Basis,
    Decomposition,
    Factorisation,
    Idempotents,
    Info,
    Parts,
    Remainder,
    Solutions,
    Univariate,
    Verdict,
    build,
)
from ._server import ask

if TYPE_CHECKING:
    from typing_extensions import Unpack

P = TypeVar("P")
P_co = TypeVar("P_co", covariant=True)
Record = TypeVar("Record", bound=Answer)


class SageIdeal(Protocol[P_co]):
    def ring(self) -> Any: ...
    def gens(self) -> Iterable[P_co]: ...


Polynomials = Iterable[P] | SageIdeal[P]
Variables = str | Iterable[Any] | None
Field = str | int


class Options(TypedDict, total=False):
    """The options of the command line, as keywords. A command refuses those that it does not have."""

    minpoly: Any
    order: str
    add: Sequence[Any]
    saturate: Sequence[Any]
    eliminate: Sequence[Any]
    set: Mapping[Any, Any]
    algo: str
    form: Literal["gb", "generators", "summary", "rur"]
    proof: Literal["full", "none"]
    seed: int
    max_memory: str
    checkpoint: str
    absolute: bool
    special: bool
    # Of `equidim`, of `info`, of `solve`, and of `factor`.
    top: bool
    staircase: bool
    real: bool
    positive: bool
    rational: bool
    numeric: bool
    digits: int
    over_ideal: bool


# The answers of these depend on the order of a ring of Sage.
_ORDERED_COMMANDS = ("gb", "info", "reduce", "idempotents")


def _library(item: object) -> str:
    return type(item).__module__.partition(".")[0]


def _codec(command: str, polynomials: Any, variables: Variables, field: Field, more: Sequence[Any]) -> Codec:
    """Chooses the codec by the kind of the input. SymPy and Sage are imported only by those who pass their objects."""
    if _library(polynomials) == "sage" and hasattr(polynomials, "gens"):
        if variables is not None or field != "QQ":
            raise TypeError("an ideal of Sage has its own variables and field")
        from ._sage import Sage

        return Sage(polynomials, keep_order=command in _ORDERED_COMMANDS)
    if isinstance(polynomials, str) or not isinstance(polynomials, Iterable):
        raise TypeError("expected a list of polynomials, or an ideal of Sage")
    if variables is None:
        raise TypeError("the variables are missing")
    generators, unknowns = list(polynomials), listed(variables)
    if any(_library(item) == "sympy" for item in (*generators, *unknowns, *more)):
        from ._sympy import SymPy

        return SymPy(generators, unknowns, field)
    return Strings(generators, unknowns, field)


def _flags(options: Mapping[str, Any], codec: Codec) -> Iterable[str]:
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if key in ("add", "saturate", "eliminate"):
            items = value if isinstance(value, list | tuple) else [value]
            yield from (f"{flag}={codec.spell(item)}" for item in items)
        elif key == "set":
            names = {codec.own_name(name): name for name in codec.parameters}
            yield from (f"{flag}={names.get(str(name), name)}={codec.spell(item)}" for name, item in value.items())
        elif value is True:
            yield flag
        elif value is not None and value is not False:
            yield f"{flag}={value}"


def _run(
    kind: type[Record],
    command: list[str],
    polynomials: Any,
    variables: Variables,
    field: Field,
    timeout: float | None,
    options: Mapping[str, Any],
    *elements: Any,
) -> Record:
    """Runs the command, with the polynomials `elements` as its arguments."""
    codec = _codec(command[0], polynomials, variables, field, elements)
    options = {**options, "timeout": timeout}
    if (equation := options.pop("minpoly", None)) is not None:
        codec.set_minpoly(equation)
    words = [*command, *_flags(options, codec), "--", *map(codec.spell, elements)]
    # Spelling may declare parameters, so the document comes last.
    return build(kind, ask(words, codec.document()), codec)


def primdec(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Decomposition[P]:
    """A minimal primary decomposition, with the primes."""
    return _run(Decomposition, ["primdec"], polynomials, variables, field, timeout, options)


def minass(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Decomposition[P]:
    """The minimal primes."""
    return _run(Decomposition, ["minass"], polynomials, variables, field, timeout, options)


def ass(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Decomposition[P]:
    """The associated primes, minimal and embedded, without the primary ideals."""
    return _run(Decomposition, ["ass"], polynomials, variables, field, timeout, options)


def equidim(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Parts[P]:
    """Unmixed ideals that intersect to the input, by falling dimension; with top=True, only the first."""
    return _run(Parts, ["equidim"], polynomials, variables, field, timeout, options)


def radical(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Basis[P]:
    """The radical."""
    return _run(Basis, ["radical"], polynomials, variables, field, timeout, options)


def gb(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Basis[P]:
    """The reduced Gröbner basis, in the order `dp` unless `order` or a ring of Sage gives another."""
    return _run(Basis, ["gb"], polynomials, variables, field, timeout, options)


def info(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Info[P]:
    """The dimension, the degree and an independent set; with staircase=True, a basis of the quotient."""
    return _run(Info, ["info"], polynomials, variables, field, timeout, options)


def solve(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Solutions[P]:
    """The certified points of an ideal of dimension zero. It takes `real`, `positive`, `rational` and `digits`."""
    return _run(Solutions, ["solve"], polynomials, variables, field, timeout, options)


def is_radical(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether the ideal is radical."""
    return _run(Verdict, ["is", "radical"], polynomials, variables, field, timeout, options)


def is_primary(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether the ideal is primary."""
    return _run(Verdict, ["is", "primary"], polynomials, variables, field, timeout, options)


def is_prime(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether the ideal is prime."""
    return _run(Verdict, ["is", "prime"], polynomials, variables, field, timeout, options)


def is_maximal(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether the ideal is maximal."""
    return _run(Verdict, ["is", "maximal"], polynomials, variables, field, timeout, options)


def is_unmixed(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether all associated primes have one dimension."""
    return _run(Verdict, ["is", "unmixed"], polynomials, variables, field, timeout, options)


def idempotents(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    **options: Unpack[Options],
) -> Idempotents[P]:
    """The primitive idempotents of the quotient."""
    return _run(Idempotents, ["idempotents"], polynomials, variables, field, timeout, options)


def minpoly(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    *,
    element: P,
    **options: Unpack[Options],
) -> Univariate[P]:
    """The minimal polynomial of `element` in the quotient."""
    return _run(Univariate, ["minpoly"], polynomials, variables, field, timeout, options, element)


def charpoly(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    *,
    element: P,
    **options: Unpack[Options],
) -> Univariate[P]:
    """The characteristic polynomial of `element` in the quotient."""
    return _run(Univariate, ["charpoly"], polynomials, variables, field, timeout, options, element)


def reduce(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    *,
    polynomial: P,
    **options: Unpack[Options],
) -> Remainder[P]:
    """The normal form of `polynomial`, which is 0 for a member of the ideal."""
    return _run(Remainder, ["reduce"], polynomials, variables, field, timeout, options, polynomial)


def factor(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    *,
    polynomial: P,
    **options: Unpack[Options],
) -> Factorisation[P]:
    """The irreducible factors of `polynomial`; with over_ideal=True, over the field that the ideal defines."""
    return _run(Factorisation, ["factor"], polynomials, variables, field, timeout, options, polynomial)


def verify(
    polynomials: Polynomials[P],
    variables: Variables = None,
    field: Field = "QQ",
    timeout: float | None = None,
    *,
    result: Answer | Mapping[str, Any],
    **options: Unpack[Options],
) -> Verdict[P]:
    """Whether an answer of `radical`, `primdec` or `minass`, or its JSON object, is right, trusting nothing in it."""
    with tempfile.NamedTemporaryFile("w", prefix="zdecomp-", suffix=".json") as file:
        json.dump(result.json if isinstance(result, Answer) else dict(result), file)
        file.flush()
        return _run(Verdict, ["verify", file.name], polynomials, variables, field, timeout, options)
