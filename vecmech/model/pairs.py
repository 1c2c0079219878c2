"""The kinds of kinematic pair, as structural analysis sees them. groups/joints.py has the mechanics of each."""

from dataclasses import dataclass
from typing import ClassVar

from vecmech.document.text import Text, point, said


@dataclass(frozen=True)
class Pair:
    """Two links that touch. `first` comes first in the structural formula."""

    kind: ClassVar[str]  # its letter in a dyad's name and in JSON
    constraints: ClassVar[int]  # how many of the plane's three freedoms it takes away
    holds_moment: ClassVar[bool]  # whether its reaction has a moment, even with no friction

    first: str
    second: str
    at: str | None = None  # a hinge's point
    slider: str | None = None  # which link of a prismatic pair has `slides`
    driven: bool = False

    def other(self, link: str) -> str:
        return self.first if link == self.second else self.second

    @property
    def symbol(self) -> str:
        return f"{self.first}–{self.second}"

    @property
    def name(self) -> Text:
        """What a table calls it."""
        raise NotImplementedError

    @property
    def data(self) -> dict[str, str | None]:
        """Its keys in a reaction's JSON."""
        return {"pair": self.kind, "at": self.at}


class Hinge(Pair):
    kind, constraints, holds_moment = "R", 2, False

    @property
    def name(self) -> Text:
        return said("structure.hinge", point=point(self.at or ""))


class Prismatic(Pair):
    kind, constraints, holds_moment = "P", 2, True

    @property
    def name(self) -> Text:
        return said("structure.prismatic")
