"""Equilibrium: the sums of forces and of moments on links, and the reactions that they give."""

from collections.abc import Iterator
from typing import Any

from vecmech.algebra.functions import Z, cross
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.geometry import Guide, coincide, span
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, PairReaction, Sheet
from vecmech.model.pairs import Pair
from vecmech.names import joined

R = Stage.REACTIONS
Sum = Any  # a vector, or the plain 0 that drops out of it. Either may be put equal to 0


def subscript(pair: Pair) -> str:
    return joined(pair.first, pair.second)


def forces_on(sheet: Sheet, *links: str) -> list[Vector]:
    """The forces that are known so far."""
    return [action.vector for link in links for action in sheet.actions[link] if action.at is not None]


def moment(sheet: Sheet, link: str, about: str, at: str, force: Vector) -> Sum:
    """M = l × F, or the plain 0 for a force through that point."""
    return 0 if coincide(sheet, link, about, at) else cross(span(sheet, about, at, R), force)


def moments_on(sheet: Sheet, link: str, about: str) -> list[Sum]:
    """The moments of all that is known so far."""
    actions = sheet.actions[link]
    return [a.vector if a.at is None else moment(sheet, link, about, a.at, a.vector) for a in actions]


def felt_by(link: str, pair: Pair, total: Sum, reaction: Sum) -> Sum:
    """Add a pair's reaction to a link's sum. The first link feels it reversed."""
    return total + reaction if link == pair.second else total - reaction


def pass_on(sheet: Sheet, pair: Pair, force: Vector, at: str, couple: Vector | None = None) -> None:
    """Keep a reaction, and put it on both its links: action equals reaction."""
    friction, whole = sheet.friction.get(pair), force  # the friction is on the links already
    if friction is not None and pair.holds_moment:
        about = {"link": pair.second, "other": pair.first}
        whole = sheet.define(Role.FRICTION, "loads.whole_guide", f"R_{subscript(pair)}", force + friction, **about)
    sheet.reactions[pair] = PairReaction(whole, at, couple if pair.holds_moment else friction)
    for symbol, vector, place in (("R", force, at), ("M", couple, None)):
        if vector is not None:
            sheet.actions[pair.second].append(Action(pair.second, vector, place, "reaction", pair))
            if pair.first != sheet.model.frame:
                name = f"{symbol}_{joined(pair.second, pair.first)}" + "^n" * (vector is force and whole is not force)
                back = sheet.define(R, "counteraction", name, -vector, link=pair.first, other=pair.second)
                sheet.actions[pair.first].append(Action(pair.first, back, place, "reaction", pair))


def hinge_by_forces(sheet: Sheet, pair: Pair, link: str) -> None:
    """The reaction in a hinge, which closes the force polygon of one link."""
    hinge = HingeReaction(sheet, pair)
    given = Given(felt_by(link, pair, sum(forces_on(sheet, link)), hinge.N) == 0)
    hinge.N = sheet.find(R, "link_forces", given, hinge.N, link=link, point=hinge.at)
    hinge.pass_on()


class SplitReaction:
    """The reaction in a rod's outer hinge A, as one part along the rod AB and one across it."""

    def __init__(self, sheet: Sheet, pair: Pair, B: str, *more: str) -> None:
        """Moments about B, for the rod alone, give the part across it. A cylinder has one link more."""
        assert pair.at is not None
        self.sheet, self.pair, self.A, link = sheet, pair, pair.at, pair.second
        l = sheet.l[self.A, B]
        t = unknown(sheet.name(f"R_{subscript(pair)}^t"), "N", normal_to=l)
        moments = [each for part in (link, *more) for each in moments_on(sheet, part, B)]
        given = Given(sum(moments, moment(sheet, link, B, self.A, t)) == 0)
        self.t: Vector = sheet.find(R, "link_moments", given, t, link="+".join([link, *more]), point=B)
        self.n = unknown(sheet.name(f"R_{subscript(pair)}^n"), "N", along=l)

    def join(self, n: Vector) -> None:
        symbol, pair = f"R_{subscript(self.pair)}", self.pair
        whole = self.sheet.define(R, "whole_reaction", symbol, n + self.t, link=pair.second, point=self.A)
        pass_on(self.sheet, pair, whole, self.A)


class UnknownReaction:
    """What a pair's first link does to its second, until it is found: a force N at a place, and perhaps a moment."""

    def __init__(self, sheet: Sheet, pair: Pair, at: str, N: Vector) -> None:
        self.sheet, self.pair, self.at, self.N = sheet, pair, at, N

    @property
    def unknowns(self) -> list[Vector]:
        return [self.N]

    def take(self, found: Iterator[Vector]) -> None:
        self.N = next(found)

    def add_moments(self, link: str, about: str, total: Sum) -> Sum:
        return felt_by(link, self.pair, total, moment(self.sheet, link, about, self.at, self.N))

    def pass_on(self) -> None:
        pass_on(self.sheet, self.pair, self.N, self.at)


class HingeReaction(UnknownReaction):
    """A force through the hinge, in any direction."""

    def __init__(self, sheet: Sheet, pair: Pair) -> None:
        assert pair.at is not None
        super().__init__(sheet, pair, pair.at, unknown(sheet.name(f"R_{subscript(pair)}"), "N", components=2))


class GuideReaction(UnknownReaction):
    """The reaction in a prismatic pair: a force normal to the guide at the slider's origin, and a moment."""

    def __init__(self, guide: Guide) -> None:
        sheet, pair = guide.sheet, guide.pair
        symbol = f"R_{subscript(pair)}" + "^n" * (pair in sheet.friction)
        super().__init__(sheet, pair, guide.slides.origin, unknown(sheet.name(symbol), "N", normal_to=guide.e))
        self.M: Vector = unknown(sheet.name(f"M_{subscript(pair)}"), "N*m", along=Z)

    @property
    def unknowns(self) -> list[Vector]:
        return [self.N, self.M]

    def take(self, found: Iterator[Vector]) -> None:
        self.N, self.M = next(found), next(found)

    def add_moments(self, link: str, about: str, total: Sum) -> Sum:
        return felt_by(link, self.pair, super().add_moments(link, about, total), self.M)

    def with_moments(self, link: str, about: str) -> Sum:
        """All moments on one of its links, with its own two."""
        return self.add_moments(link, about, sum(moments_on(self.sheet, link, about)))

    def find_moment(self, link: str, about: str) -> None:
        given = Given(self.with_moments(link, about) == 0)
        self.M = self.sheet.find(R, "guide_moment", given, self.M, link=link, point=about)

    def pass_on(self) -> None:
        pass_on(self.sheet, self.pair, self.N, self.at, self.M)
