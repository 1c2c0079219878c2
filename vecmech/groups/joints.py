"""The mechanics of each kind of pair in a group of any class: its constraint, its motion and its reaction.

A new kind of pair is a class here, and one in model/pairs.py.
"""

from dataclasses import dataclass, field

from vecmech.algebra.functions import polar
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.drives import Pushed, Turned
from vecmech.groups.dyad import point_of
from vecmech.groups.geometry import Guide, Offset, arm, locate_on, offset, turned
from vecmech.groups.motion import Motion, Sliding
from vecmech.groups.sheet import Sheet
from vecmech.groups.statics import GuideReaction, HingeReaction, UnknownReaction
from vecmech.model.pairs import Hinge, Pair, Prismatic


@dataclass(eq=False)
class Placing:
    """Where a group's links are, in terms of their unknown coordinates."""

    sheet: Sheet
    unknowns: dict[str, Scalar] = field(default_factory=dict)  # by the link that each places
    phi: dict[str, Scalar] = field(default_factory=dict)  # the angles that are not known yet
    anchors: dict[str, Vector] = field(default_factory=dict)

    def position(self, link: str, place: str) -> Vector:
        return self.anchors[link] + self._offset(link, place) if link in self.anchors else self.sheet.r[place]

    def _offset(self, link: str, place: str) -> Offset:
        if link not in self.phi:
            return offset(self.sheet, link, place)
        datum = arm(self.sheet, link, place)
        return 0 if datum is None else turned(datum, self.phi[link])


class Joint:
    """A pair, by which `link` is reached from the other. It leaves that link one coordinate."""

    def __init__(self, sheet: Sheet, pair: Pair, link: str) -> None:
        self.sheet, self.pair, self.link, self.other = sheet, pair, link, pair.other(link)

    def constrain(self, placing: Placing) -> None:
        """Place the link in terms of its coordinate, which is unknown unless a drive gives it."""
        raise NotImplementedError

    def settle(self, placing: Placing, value: Scalar) -> None:
        """Put the link on the sheet, now that its coordinate has this value."""
        raise NotImplementedError

    def motion(self) -> Motion | None:
        """What carries the link on the other. None if it turns freely."""
        raise NotImplementedError

    def reaction(self) -> UnknownReaction:
        raise NotImplementedError


class HingeJoint(Joint):
    """The links share a point, and the coordinate is the link's angle."""

    def constrain(self, placing: Placing) -> None:
        sheet, link, other = self.sheet, self.link, self.other
        sheet.anchor[link] = point_of(self.pair)
        if self.pair.driven:
            drive, phi = sheet.drive_in(self.pair), placing.phi if other in placing.phi else sheet.phi
            placing.phi[link] = drive.moved(link, phi[other], drive.position)
        else:
            placing.phi[link] = placing.unknowns[link] = unknown(sheet.name(f"phi_{link}"), "rad", guess=0)
        placing.anchors[link] = placing.position(other, point_of(self.pair))

    def settle(self, placing: Placing, value: Scalar) -> None:
        sheet, link, other = self.sheet, self.link, self.other
        if self.pair.driven:
            value = sheet.drive_in(self.pair).moved(link, sheet.phi[other], value)
            value = sheet.define(Stage.POSITIONS, "drivers.turns_on", f"phi_{link}", value, link=link, other=other)
        sheet.phi[link] = value
        locate_on(sheet, other, sheet.anchor[link])

    def motion(self) -> Motion | None:
        return Turned(self.sheet, self.sheet.drive_in(self.pair), self.link) if self.pair.driven else None

    def reaction(self) -> UnknownReaction:
        return HingeReaction(self.sheet, self.pair)


class PrismaticJoint(Joint):
    """The links turn together, and the coordinate is the slider's position along the guide."""

    @property
    def guide(self) -> Guide:
        return Guide(self.sheet, self.pair, self.link)

    def constrain(self, placing: Placing) -> None:
        sheet, link, guide = self.sheet, self.link, self.guide
        sheet.anchor[link] = guide.seat
        if self.pair.driven:
            s = sheet.drive_in(self.pair).position
        else:
            s = placing.unknowns[link] = unknown(sheet.name(f"s_{guide.slider}"), "m", guess=0)
        if self.other in placing.phi:
            placing.phi[link] = guide.moved(placing.phi[self.other], 0 if guide.alpha is None else guide.alpha)
            e = polar(1, placing.phi[guide.slider])
        else:
            guide.align()
            e = guide.e
        placing.anchors[link] = guide.moved(placing.position(self.other, guide.reversed.seat), s * e)

    def settle(self, placing: Placing, value: Scalar) -> None:
        self.sheet.s[self.guide.slider] = value
        if self.link in placing.phi:
            self.guide.align()
        self.guide.locate_seats(value)

    def motion(self) -> Motion | None:
        return Pushed(self.guide, self.sheet.drive_in(self.pair)) if self.pair.driven else Sliding(self.guide)

    def reaction(self) -> UnknownReaction:
        return GuideReaction(self.guide)


_JOINTS: dict[type[Pair], type[Joint]] = {Hinge: HingeJoint, Prismatic: PrismaticJoint}


def joint_of(sheet: Sheet, pair: Pair, link: str) -> Joint:
    return _JOINTS[type(pair)](sheet, pair, link)
