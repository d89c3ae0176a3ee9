"""A script, cut at the places where zdecomp and the real system are asked for an ideal."""

from dataclasses import dataclass
from typing import Literal

System = Literal["singular", "m2"]


@dataclass(frozen=True)
class Cut:
    """The ideal that `expression` is after the first `count` statements."""

    count: int
    expression: str


@dataclass(frozen=True)
class Case:
    system: System
    name: str
    # The library or package that the script needs. Cases of one group share a process of the system.
    group: str
    statements: tuple[str, ...]
    cuts: tuple[Cut, ...]

    def script(self, cut: Cut) -> str:
        """What zdecomp reads: the statements before the cut, and a call that asks for its ideal."""
        call = f"primdecGTZ({cut.expression});" if self.system == "singular" else f"minimalPrimes({cut.expression})"
        return "\n".join([*self.statements[: cut.count], call, ""])
