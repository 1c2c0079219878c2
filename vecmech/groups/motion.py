"""Velocities and accelerations, by the two theorems that every group uses.

Two points of one link:           v_B = v_A + v_BA         a_B = a_A + aⁿ_BA + aᵗ_BA
Coincident points of two links:   v_B = v_B3 + v_slide     a_B = a_B3 + a_cor + a_slide
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, cast

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, cross, zero
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.unknowns import unknown
from vecmech.groups.geometry import Guide, arm, offset, span
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Sheet

V, A = Stage.VELOCITIES, Stage.ACCELERATIONS


def normal_part(sheet: Sheet, link: str, symbol: str, v_relative: Vector) -> Vector:
    """aⁿ = ω × v, towards the centre of the relative turning."""
    return sheet.let(f"a_{symbol}^n", cross(cast(Vector, sheet.omega[link]), v_relative))


class Motion(Protocol):
    """A relative motion on the route to a point. One that a drive gives has a known rate in place of its unknown."""

    def unknown_velocity(self) -> Vector: ...
    def add_velocity(self, total: Any, rate: Vector, point: str, /) -> Any: ...
    def take_velocity(self, rate: Vector, /) -> None: ...
    def unknown_acceleration(self) -> Vector: ...
    def add_acceleration(self, total: Any, rate: Vector, point: str, /) -> Any: ...
    def take_acceleration(self, rate: Vector, /) -> None: ...


@dataclass(eq=False)
class Turning:
    """A link turns about its anchor at an unknown rate, and carries a point round it."""

    sheet: Sheet
    link: str
    point: str
    label: str = ""  # the point's symbol, if it is the link's coincident point
    tied: bool = False  # the block that finds this motion finds the link's ω or ε too, and ties the two together

    def __post_init__(self) -> None:
        self.base = self.sheet.anchor[self.link]
        self.l = self.sheet.l[self.base, self.point]
        self.symbol = (self.label or self.point) + self.base
        self.about = {"link": self.link, "point": self.label or self.point, "base": self.base}

    def unknown_velocity(self) -> Vector:
        return self._across(f"v_{self.symbol}", "m/s")

    def _across(self, symbol: str, unit: str) -> Vector:
        name = self.sheet.name(symbol)
        return unknown(name, unit, components=2) if self.tied else unknown(name, unit, normal_to=self.l)

    def add_velocity(self, total: Any, v: Vector, point: str) -> Any:
        return total + v

    def take_velocity(self, v: Vector) -> None:
        sheet, self.v = self.sheet, v
        if self.tied:
            return
        omega = unknown(sheet.name(f"omega_{self.link}"), "rad/s", along=Z)
        given = Given(v == cross(omega, self.l))
        sheet.omega[self.link] = sheet.find(V, "angular_velocity", given, omega, **self.about)

    def unknown_acceleration(self) -> Vector:
        self.a_n = normal_part(self.sheet, self.link, self.symbol, self.v)
        self.sheet.record(A, "normal_acceleration", self.a_n, **self.about)
        return self._across(f"a_{self.symbol}^t", "m/s^2")

    def add_acceleration(self, total: Any, a_t: Vector, point: str) -> Any:
        return total + self.a_n + a_t

    def take_acceleration(self, a_t: Vector) -> None:
        if self.tied:
            return
        sheet = self.sheet
        epsilon = unknown(sheet.name(f"epsilon_{self.link}"), "rad/s^2", along=Z)
        given = Given(a_t == cross(epsilon, self.l))
        sheet.epsilon[self.link] = sheet.find(A, "angular_acceleration", given, epsilon, **self.about)


@dataclass(eq=False)
class Sliding:
    """A link slides on another at an unknown rate, and turns with it."""

    guide: Guide

    def unknown_velocity(self) -> Vector:
        return unknown(self.guide.sheet.name(f"v_slide_{self.guide.slider}"), "m/s", along=self.guide.e)

    def add_velocity(self, total: Any, v: Vector, point: str) -> Any:
        return self.guide.moved(total, v)

    def take_velocity(self, v: Vector) -> None:
        self.guide.sheet.v_slide[self.guide.slider] = v
        self._share(V, "omega", self.guide.sheet.omega)

    def coriolis(self) -> None:
        sheet, slider, carrier = self.guide.sheet, self.guide.slider, self.guide.slides.on
        if (omega := sheet.omega[carrier]) is not None:
            coriolis = 2 * cross(omega, sheet.v_slide[slider])
            sheet.a_cor[slider] = sheet.define(
                Role.CORIOLIS, "coriolis", f"a_cor_{slider}", coriolis, link=slider, other=carrier
            )

    def unknown_acceleration(self) -> Vector:
        self.coriolis()
        return unknown(self.guide.sheet.name(f"a_slide_{self.guide.slider}"), "m/s^2", along=self.guide.e)

    def add_acceleration(self, total: Any, a: Vector, point: str) -> Any:
        return self.guide.moved(self.guide.moved(total, self.guide.sheet.a_cor.get(self.guide.slider, 0)), a)

    def take_acceleration(self, a: Vector) -> None:
        self.guide.sheet.a_slide[self.guide.slider] = a
        self._share(A, "epsilon", self.guide.sheet.epsilon)

    def _share(self, stage: Stage, symbol: str, rates: dict[str, Vector | None]) -> None:
        link, other = self.guide.link, self.guide.other
        if (rate := rates[other]) is not None:
            rate = self.guide.sheet.define(stage, "turns_with", f"{symbol}_{link}", rate, link=link, other=other)
        rates[link] = rate


@dataclass(frozen=True, eq=False)
class Route:
    """A way to a point's motion: a known velocity and acceleration, and relative motions on top of them."""

    v: Vector | int
    a: Vector | int
    motions: Sequence[Motion] = ()

    def velocity(self, relative: dict[Any, Vector], point: str) -> Any:
        total = self.v
        for motion in self.motions:
            total = motion.add_velocity(total, relative[motion], point)
        return total

    def acceleration(self, relative: dict[Any, Vector], point: str) -> Any:
        total = self.a
        for motion in self.motions:
            total = motion.add_acceleration(total, relative[motion], point)
        return total


def from_hinge(sheet: Sheet, hinge: str, *motions: Motion) -> Route:
    if sheet.v[hinge].name is None:
        sheet.v[hinge] = sheet.define(V, "at_rest", f"v_{hinge}", sheet.v[hinge], point=hinge)
        sheet.a[hinge] = sheet.define(A, "at_rest", f"a_{hinge}", sheet.a[hinge], point=hinge)
    return Route(sheet.v[hinge], sheet.a[hinge], motions)


def from_guide(sheet: Sheet, point: str, guide: Guide, *more: Sliding) -> Route:
    """Start from the point of the known link that coincides with `point`, and slide."""
    link, motions = guide.other, (Sliding(guide), *more)
    if link == sheet.model.frame:
        return Route(0, 0, motions)
    l = span(sheet, sheet.anchor[link], point, Stage.POSITIONS) if sheet.omega[link] is not None else 0
    return Route(*_carried(sheet, link, point + link, l, "coincident", at=point), motions)


def sought(rates: dict[Any, Vector]) -> list[Vector]:
    return [rate for rate in rates.values() if rate.free]


def with_answers(rates: dict[Any, Vector], answers: Sequence[Vector]) -> dict[Any, Vector]:
    found = iter(answers)
    return {key: next(found) if rate.free else rate for key, rate in rates.items()}


def meet(sheet: Sheet, point: str, left: Route, right: Route) -> None:
    """A point has one velocity and one acceleration, whichever of two routes leads to it."""
    motions = [*left.motions, *right.motions]

    v = {motion: motion.unknown_velocity() for motion in motions}
    given = Given(left.velocity(v, point) == right.velocity(v, point))
    v = with_answers(v, sheet.find_unless_dead(Role.VELOCITY_EQUATION, "velocities", given, *sought(v), point=point))
    if point not in sheet.v:
        sheet.v[point] = sheet.define(
            Role.MEETING_VELOCITY, "meeting_velocity", f"v_{point}", left.velocity(v, point), point=point
        )
    for motion in motions:
        motion.take_velocity(v[motion])

    a = {motion: motion.unknown_acceleration() for motion in motions}
    given = Given(left.acceleration(a, point) == right.acceleration(a, point))
    a = with_answers(a, sheet.find(Role.ACCELERATION_EQUATION, "accelerations", given, *sought(a), point=point))
    if point not in sheet.a:
        sheet.a[point] = sheet.define(
            Role.MEETING_ACCELERATION, "meeting_acceleration", f"a_{point}", left.acceleration(a, point), point=point
        )
    for motion in motions:
        motion.take_acceleration(a[motion])


def follow(sheet: Sheet, point: str, route: Route) -> None:
    """A point's motion by a route of slides whose rates are known."""
    sliders = {motion: motion.guide.slider for motion in route.motions if isinstance(motion, Sliding)}
    v = route.velocity({motion: sheet.v_slide[slider] for motion, slider in sliders.items()}, point)
    a = route.acceleration({motion: sheet.a_slide[slider] for motion, slider in sliders.items()}, point)
    sheet.v[point] = sheet.define(Role.MEETING_VELOCITY, "meeting_velocity", f"v_{point}", v, point=point)
    sheet.a[point] = sheet.define(Role.MEETING_ACCELERATION, "meeting_acceleration", f"a_{point}", a, point=point)


def move_places(sheet: Sheet, link: str) -> None:
    """The motion of a link's other points, its centre of mass, and the places of its loads."""
    body = sheet.model.links[link]
    loaded = sheet.model.loaded_places(link)
    for place in body.places:
        if place not in sheet.v and place in (*body.points, body.centre, *loaded):
            move_place(sheet, link, place)


def move_place(sheet: Sheet, link: str, place: str) -> None:
    turning = sheet.omega[link] is not None and arm(sheet, link, place) is not None
    l = offset(sheet, link, place) if turning else 0
    sheet.v[place], sheet.a[place] = _carried(sheet, link, place, l, "point")


def _carried(sheet: Sheet, link: str, point: str, l: Vector | int, sort: str, **more: str) -> tuple[Vector, Vector]:
    """The motion of a point of a solved link, at `l` from its anchor."""
    base = sheet.anchor[link]
    about = {"link": link, "point": point, "base": base, **more}
    at_rest = base in sheet.model.links[sheet.model.frame].places
    if not isinstance(l, Vector):
        v, a = (zero(kinds.VELOCITY), zero(kinds.ACCELERATION)) if at_rest else (sheet.v[base], sheet.a[base])
        return (
            sheet.define(V, "moves_with", f"v_{point}", v, **about),
            sheet.define(A, "moves_with", f"a_{point}", a, **about),
        )
    v_relative = sheet.let(f"v_{point}" if at_rest else f"v_{point}{base}", cross(cast(Vector, sheet.omega[link]), l))
    v = v_relative if at_rest else sheet.let(f"v_{point}", sheet.v[base] + v_relative)
    sheet.record(V, f"{sort}_velocity", *([v] if at_rest else [v_relative, v]), **about)

    a_n = normal_part(sheet, link, point + base, v_relative)
    a_t = sheet.let(f"a_{point}{base}^t", cross(cast(Vector, sheet.epsilon[link]), l))
    a = sheet.let(f"a_{point}", (0 if at_rest else sheet.a[base]) + a_n + a_t)
    sheet.record(A, f"{sort}_acceleration", a_n, a_t, a, **about)
    return v, a
