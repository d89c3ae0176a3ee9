"""Proven radicals and primary decompositions of polynomial ideals, by the program zdecomp.

>>> import zdecomp
>>> for component in zdecomp.primdec(["x^2", "x*y"], "x, y").components:
...     print(component.prime, component.embedded)
['x'] False
['y', 'x'] True
>>> bool(zdecomp.is_prime(["x^2 + 1"], ["x"], field="ZZ/5"))
False

Each command of the program is a function, and they all begin with the same parameters:

polynomials
    The generators, as strings or as SymPy expressions; or an ideal of Sage, which needs no `variables` and no `field`.
    The polynomials and ideals of the answer come back in the same kind.
variables
    A list of names or of SymPy symbols, or one string such as "x, y". Any other SymPy symbol is a parameter.
field
    The field, as Singular or Macaulay2 spells it: "QQ", 32003, "GF(9)" or "(0,s,t)". The keyword `minpoly`
    makes its first parameter algebraic, as in field="(0,i)", minpoly="i^2+1".
timeout
    Seconds, after which `LimitError` is raised.

The other options of the command line are keywords, which `Options` lists. An answer is a frozen record with the names
of the program's JSON. A refusal raises `Error`, and Ctrl-C stops the work.

One `zdecomp batch` process serves all calls, one at a time. The program is the one that the environment variable
ZDECOMP names, or else the one that was installed with this package, or else `zdecomp` on the PATH.
"""

from ._commands import (
    Options,
    ass,
    charpoly,
    equidim,
    factor,
    gb,
    idempotents,
    info,
    is_maximal,
    is_primary,
    is_prime,
    is_radical,
    is_unmixed,
    minass,
    minpoly,
    primdec,
    radical,
    reduce,
    solve,
    verify,
)
from ._records import (
    Absolute,
    Answer,
    Basis,
    Component,
    Coordinate,
    Decomposition,
    Factor,
    Factorisation,
    Idempotents,
    Info,
    Part,
    Parts,
    Point,
    Remainder,
    Ring,
    Rur,
    Solutions,
    Univariate,
    Verdict,
)
from ._server import Error, LimitError, set_threads

__all__ = [
    "Absolute",
    "Answer",
    "Basis",
    "Component",
    "Coordinate",
    "Decomposition",
    "Error",
    "Factor",
    "Factorisation",
    "Idempotents",
    "Info",
    "LimitError",
    "Options",
    "Part",
    "Parts",
    "Point",
    "Remainder",
    "Ring",
    "Rur",
    "Solutions",
    "Univariate",
    "Verdict",
    "ass",
    "charpoly",
    "equidim",
    "factor",
    "gb",
    "idempotents",
    "info",
    "is_maximal",
    "is_primary",
    "is_prime",
    "is_radical",
    "is_unmixed",
    "minass",
    "minpoly",
    "primdec",
    "radical",
    "reduce",
    "set_threads",
    "solve",
    "verify",
]
