"""The results for one point, link, slide or driver. Each is computed when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from vecmech import names
from vecmech.algebra.functions import dot
from vecmech.algebra.quantity import Q, Scalar, Vector
from vecmech.analysis.link_names import link_name
from vecmech.analysis.run import Run
from vecmech.groups.sheet import Drive
from vecmech.names import joined


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    _run: Run

    def _first_analogue(self, velocity: Q) -> Q:
        return self._run.value(self._run.scheme.at_unit_speed(velocity))

    def _second_analogue(self, acceleration: Q) -> Q:
        return self._run.value(self._run.scheme.second_analogue(acceleration))

    def _listing(self, *fields: str) -> str:
        return "\n".join(f"{field}: {getattr(self, field):}" for field in fields)


@dataclass(frozen=True, eq=False)
class RelativeMotion:
    """Of one point, less that of another, in world axes."""

    position: Vector
    velocity: Vector
    acceleration: Vector

    @property
    def normal(self) -> Vector:
        """The part of the acceleration along the line that joins the two points."""
        return part_along(self.acceleration, self.position)

    @property
    def tangential(self) -> Vector:
        """The part of the acceleration across that line."""
        return self.acceleration - self.normal


@dataclass(frozen=True, eq=False)
class RelativeRotation:
    """Of one link, less that of another."""

    angle: Scalar
    omega: Vector
    epsilon: Vector


@dataclass(frozen=True, eq=False, repr=False)
class PointMotion(Result):
    name: str

    @property
    def position(self) -> Vector:
        return self._run.value(self._run.scheme.places[self.name][0])

    @property
    def velocity(self) -> Vector:
        return self._run.value(self._run.scheme.places[self.name][1])

    @property
    def acceleration(self) -> Vector:
        return self._run.value(self._run.scheme.places[self.name][2])

    @property
    def velocity_analogue(self) -> Vector:
        """The derivative of the position by the input."""
        return self._first_analogue(self._run.scheme.places[self.name][1])

    @property
    def acceleration_analogue(self) -> Vector:
        """The second derivative of the position by the input."""
        return self._second_analogue(self._run.scheme.places[self.name][2])

    def relative_to(self, point: str) -> RelativeMotion:
        base = PointMotion(self._run, names.find(point, self._run.scheme.places, "there is no point"))
        return RelativeMotion(
            (self.position - base.position).named(f"l_{base.name}{self.name}"),
            (self.velocity - base.velocity).named(f"v_{self.name}{base.name}"),
            (self.acceleration - base.acceleration).named(f"a_{self.name}{base.name}"),
        )

    def __repr__(self) -> str:
        return f"point {self.name}\n" + self._listing("position", "velocity", "acceleration")


@dataclass(frozen=True, eq=False, repr=False)
class LinkMotion(Result):
    id: str

    @property
    def name(self) -> str:
        """The user's name for it, or else the textbook's: crank, rod, rocker, slider, block, slotted link."""
        return link_name(self._run.analysis, self.id)

    @property
    def angle(self) -> Scalar:
        return self._run.value(self._run.scheme.links[self.id][0])

    @property
    def omega(self) -> Vector:
        return self._run.value(self._run.scheme.links[self.id][1])

    @property
    def epsilon(self) -> Vector:
        return self._run.value(self._run.scheme.links[self.id][2])

    @property
    def omega_analogue(self) -> Vector:
        return self._first_analogue(self._run.scheme.links[self.id][1])

    @property
    def epsilon_analogue(self) -> Vector:
        return self._second_analogue(self._run.scheme.links[self.id][2])

    def relative_to(self, link: str) -> RelativeRotation:
        base = LinkMotion(self._run, names.find(link, self._run.scheme.links, "there is no link"))
        both = joined(self.id, base.id)
        return RelativeRotation(
            (self.angle - base.angle).named(f"phi_{both}"),
            (self.omega - base.omega).named(f"omega_{both}"),
            (self.epsilon - base.epsilon).named(f"epsilon_{both}"),
        )

    def __repr__(self) -> str:
        return f"link {self.id}\n" + self._listing("angle", "omega", "epsilon")


@dataclass(frozen=True, eq=False, repr=False)
class SlideMotion(Result):
    """A slider's motion along its guide, relative to the link that carries the guide."""

    id: str

    @property
    def position(self) -> Scalar:
        return self._run.value(self._run.scheme.slides[self.id][0])

    @property
    def velocity(self) -> Scalar:
        return self._run.value(self._run.scheme.slides[self.id][1])

    @property
    def acceleration(self) -> Scalar:
        return self._run.value(self._run.scheme.slides[self.id][2])

    @property
    def coriolis(self) -> Vector:
        return self._run.value(self._run.scheme.slides[self.id][3])

    @property
    def velocity_analogue(self) -> Scalar:
        return self._first_analogue(self._run.scheme.slides[self.id][1])

    @property
    def acceleration_analogue(self) -> Scalar:
        return self._second_analogue(self._run.scheme.slides[self.id][2])

    def __repr__(self) -> str:
        return f"slider {self.id}\n" + self._listing("position", "velocity", "acceleration", "coriolis")


@dataclass(frozen=True, eq=False, repr=False)
class DriverResult(Result):
    """A driver's motion, relative to the link that it is driven `on`: an angle, or a slide's position."""

    link: str
    _need_forces: Callable[[], None]

    @property
    def _drive(self) -> Drive:
        return self._run.scheme.sheet.drives[self.link]

    @property
    def on(self) -> str:
        return self._drive.driver.on

    @property
    def position(self) -> Scalar:
        return self._run.value(self._drive.position)

    @property
    def speed(self) -> Scalar:
        drive = self._drive
        name = f"omega_{self._run.scheme.model.subscript(drive.driver)}"
        return self._run.value(drive.speed.named(name) if drive.driver.turns else drive.speed)

    @property
    def acceleration(self) -> Scalar:
        rate: Any = self._drive.acceleration
        return self._run.value(rate.z.named(rate.name) if self._drive.driver.turns else rate)

    @property
    def balancing(self) -> Scalar:
        """What the drive applies to the driver: a moment, or a force along the guide."""
        self._need_forces()
        return self._run.value(self._run.scheme.efforts[self.link])

    @property
    def power(self) -> Scalar:
        """That the drive gives. It is negative while the drive brakes."""
        return (self.balancing * self.speed).named(f"P_b_{self.link}")

    def __repr__(self) -> str:
        return f"driver {self.link} on link {self.on}\n" + self._listing("position", "speed", "acceleration")


def part_along(vector: Vector, line: Vector) -> Vector:
    e = line.direction
    return dot(vector, e) * e
