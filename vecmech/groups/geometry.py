"""Positions: a link's dimensions, its vectors once its angle is known, and the lines of its guides."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import polar, vec, zero
from vecmech.algebra.quantity import Q, Quantity, Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.errors import VecmechError
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Assembly, Sheet
from vecmech.model.pairs import Pair
from vecmech.model.parts import Slides
from vecmech.model.reader import is_fixed
from vecmech.names import joined

Offset = Vector | int  # the plain 0 drops out of any sum


def is_nothing(value: Quantity) -> bool:
    """A datum that is zero whatever the parameters are."""
    return not np.any(value.si) and is_fixed(value)


def _difference(end: Q, start: Q) -> Q:
    if is_nothing(start):
        return end
    difference = end - start
    return end.leaf(difference.parts, end.unit) if is_fixed(difference) else difference


def _x_only(place: Vector) -> Scalar | None:
    if place.op == "value" and place.si[1] == 0:
        return Scalar.leaf(place.parts[:1], place.unit)
    return place.args[0] if place.op == "vec" and is_nothing(place.args[1]) else None


def arm(sheet: Sheet, link: str, place: str) -> Scalar | Vector | None:
    """The datum that leads from a link's anchor to one of its places, in its own axes.

    It is a length if it lies along +x, and None if the two coincide.
    """
    anchor = sheet.anchor[link]
    if (link, place) not in sheet.arms:
        start, end = (sheet.model.links[link].places[name] for name in (anchor, place))
        x_start, x_end = _x_only(start), _x_only(end)
        about = {"link": link, "start": anchor, "end": place}
        if place == anchor or is_nothing(_difference(end, start)):
            sheet.arms[link, place] = None
        elif x_start is not None and x_end is not None and x_end.si > x_start.si:
            sheet.arms[link, place] = sheet.datum(
                Stage.DATA, "length", anchor + place, _difference(x_end, x_start), **about
            )
        else:
            sheet.arms[link, place] = sheet.datum(
                Stage.DATA, "arm", f"rho_{anchor}{place}", _difference(end, start), **about
            )
    return sheet.arms[link, place]  # type: ignore[return-value]


def arm_vector(sheet: Sheet, link: str, place: str) -> Offset:
    datum = arm(sheet, link, place)
    return 0 if datum is None else vec(datum, 0) if isinstance(datum, Scalar) else datum


def between_hinges(sheet: Sheet, link: str, start: str, end: str) -> Scalar:
    """The length of a link that turns about `start`, which becomes its anchor."""
    sheet.anchor[link] = start
    datum = arm(sheet, link, end)
    if datum is None or abs(datum).si <= 1e-9 * sheet.size:
        problem = f"the hinges {start} and {end} are at one place, so the link has no length; move one"
        raise VecmechError(problem, f"links.{link}.points")
    if isinstance(datum, Scalar):
        return datum
    return sheet.define(Stage.POSITIONS, "link_length", start + end, abs(datum), link=link, start=start, end=end)


def aim(sheet: Sheet, link: str, place: str) -> None:
    """Find a link's angle from the positions of its anchor and of one more place."""
    datum = arm(sheet, link, place)
    angle = (sheet.r[place] - sheet.r[sheet.anchor[link]]).angle
    angle = angle - datum.angle if isinstance(datum, Vector) else angle
    sheet.phi[link] = sheet.define(Stage.POSITIONS, "angle", f"phi_{link}", angle, link=link)
    offset(sheet, link, place)


def turned(datum: Scalar | Vector, phi: Scalar) -> Vector:
    """An arm in world axes, when its link is at the angle `phi`."""
    return polar(datum, phi) if isinstance(datum, Scalar) else datum.rotated(phi)


def offset(sheet: Sheet, link: str, place: str) -> Offset:
    """The vector from a link's anchor to one of its places, in world axes."""
    anchor, datum, phi = sheet.anchor[link], arm(sheet, link, place), sheet.phi[link]
    if datum is None:
        return 0
    if (anchor, place) not in sheet.l:
        vector = turned(datum, phi)
        about = {"link": link, "start": anchor, "end": place}
        sheet.l[anchor, place] = sheet.define(Stage.POSITIONS, "link_vector", f"l_{anchor}{place}", vector, **about)
    return sheet.l[anchor, place]


def locate_places(sheet: Sheet, link: str) -> None:
    for place in sheet.model.links[link].places:
        locate_on(sheet, link, place)


def locate(sheet: Sheet, point: str, position: Vector) -> None:
    sheet.r[point] = sheet.define(Role.POINT_POSITION, "point_position", f"r_{point}", position, point=point)


def locate_on(sheet: Sheet, link: str, place: str) -> None:
    if place not in sheet.r:
        locate(sheet, place, sheet.r[sheet.anchor[link]] + offset(sheet, link, place))


def span(sheet: Sheet, start: str, end: str, stage: Stage) -> Vector:
    """The vector between any two places whose positions are known."""
    if (start, end) not in sheet.l:
        vector = -sheet.l[end, start] if (end, start) in sheet.l else sheet.r[end] - sheet.r[start]
        sheet.l[start, end] = sheet.define(stage, "span", f"l_{start}{end}", vector, start=start, end=end)
    return sheet.l[start, end]


def coincide(sheet: Sheet, link: str, a: str, b: str) -> bool:
    """Whether two places are one and the same place of this link."""
    places = sheet.model.links[link].places
    return a == b or (a in places and b in places and is_nothing(_difference(places[a], places[b])))


def assembly_sign(sheet: Sheet, links: tuple[str, ...]) -> Scalar:
    return sheet.input(Role.ASSEMBLY_SIGN, "assembly_sign", f"sigma_{joined(*links)}", kinds.NUMBER.unit)


def closes(sheet: Sheet, sign: Scalar | None, margin: Scalar, gaps: Callable[[], list[Scalar]] | None = None) -> None:
    assert sheet.group is not None
    sheet.assemblies.append(Assembly(sheet.group, sign, margin, gaps=gaps))


@dataclass(frozen=True, eq=False)
class Guide:
    """A prismatic pair, seen from one of its links, which may be the slider or may carry the guide.

    The slider's origin O is at r_O = r_H + s·e, where H is the guide's `through`. Each link's own one
    of those two places is its seat.
    """

    sheet: Sheet
    pair: Pair
    link: str

    @property
    def slider(self) -> str:
        assert self.pair.slider is not None
        return self.pair.slider

    @property
    def slides(self) -> Slides:
        slides = self.sheet.model.links[self.slider].slides
        assert slides is not None
        return slides

    @property
    def other(self) -> str:
        return self.pair.other(self.link)

    @property
    def seat(self) -> str:
        return self.slides.origin if self.link == self.slider else self.slides.through

    @property
    def reversed(self) -> "Guide":
        return Guide(self.sheet, self.pair, self.other)

    @property
    def e(self) -> Vector:
        return self.sheet.e[self.slider]

    @property
    def alpha(self) -> Scalar | None:
        sheet, slider, angle = self.sheet, self.slider, self.slides.angle
        if slider not in sheet.alpha:
            wanted = self.slides.on == sheet.model.frame or not is_nothing(angle)
            sheet.alpha[slider] = (
                sheet.datum(Stage.DATA, "guide_angle", f"alpha_{slider}", angle, link=slider) if wanted else None
            )
        return sheet.alpha[slider]

    def moved(self, start: Q, shift: Q | int) -> Q:
        """This link's value from the other's: the slider's is the guide's plus the shift."""
        return start + shift if self.link == self.slider else start - shift

    def align(self) -> None:
        """Give this link its angle from the other's, and the guide its direction."""
        sheet, alpha = self.sheet, self.alpha
        if self.other == sheet.model.frame and alpha is not None:
            phi = alpha
        else:
            phi = self.moved(sheet.phi[self.other], 0 if alpha is None else alpha)
        about = {"link": self.link, "other": self.other}
        sheet.phi[self.link] = sheet.define(Stage.POSITIONS, "aligned", f"phi_{self.link}", phi, **about)
        e = polar(1, sheet.phi[self.slider])
        sheet.e[self.slider] = sheet.define(Stage.POSITIONS, "guide_direction", f"e_{self.slider}", e, link=self.slider)

    def anchor_position(self, s: Scalar | None) -> Vector:
        """Where this link's anchor is when the slide's position is `s`, or 0."""
        seat = self.moved(self.sheet.r[self.reversed.seat], 0 if s is None else s * self.e)
        return seat - offset(self.sheet, self.link, self.seat)

    def locate_seats(self, s: Scalar) -> None:
        """The other link is in place, and this one's anchor is its seat."""
        locate_on(self.sheet, self.other, self.reversed.seat)
        if self.seat not in self.sheet.r:
            locate(self.sheet, self.seat, self.anchor_position(s))


def fixed_places(sheet: Sheet) -> None:
    """The frame, whose places are data."""
    frame = sheet.model.links[sheet.model.frame]
    sheet.omega[frame.id] = sheet.epsilon[frame.id] = None
    sheet.phi[frame.id] = Scalar.leaf((0.0,), kinds.ANGLE.unit)
    for place, position in frame.places.items():
        sheet.r[place] = sheet.define(Role.FIXED_POINT, "fixed_point", f"r_{place}", position, point=place)
        sheet.v[place], sheet.a[place] = zero(kinds.VELOCITY), zero(kinds.ACCELERATION)
