"""What the five kinds of dyad share."""

from abc import ABC, abstractmethod

from vecmech.groups.sheet import Sheet
from vecmech.model.pairs import Hinge, Pair
from vecmech.model.structure import Group


class Solver(ABC):
    """States one group's equations on a sheet. The methods are called in this order."""

    def __init__(self, sheet: Sheet, group: Group) -> None:
        self.sheet, self.group = sheet, group

    @abstractmethod
    def positions(self) -> None:
        """Give each link its anchor, the anchor's position, and its angle."""

    @abstractmethod
    def motion(self) -> None:
        """Give each link its ω and ε, and its anchor's velocity and acceleration."""

    @abstractmethod
    def reactions(self) -> None:
        """Find the reaction in each of the group's pairs."""


class Dyad(Solver):
    """Links i and j, in the order of the kind's letters: outer pair of i, inner pair, outer pair of j."""

    def __init__(self, sheet: Sheet, group: Group) -> None:
        super().__init__(sheet, group)
        self.outer_i, self.outer_j = sorted(group.outer, key=lambda pair: not isinstance(pair, Hinge))
        self.inner = group.inner[0]
        self.i, self.j = self.outer_i.second, self.outer_j.second


def point_of(hinge: Pair) -> str:
    assert hinge.at is not None
    return hinge.at
