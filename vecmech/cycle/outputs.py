"""The output whose cycle is studied: a slide's position, a link's angle, or a point's coordinate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vecmech import names
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import TURN
from vecmech.cycle.curves import Course, Function
from vecmech.errors import VecmechError, quoted
from vecmech.messages import in_language, message
from vecmech.model.fields import label
from vecmech.model.pairs import Hinge, Prismatic


@dataclass(frozen=True, eq=False)
class Output:
    key: str  # as it can be typed
    kind: str  # "slide", "angle", "x" or "y"
    owner: str  # the link or the point
    position: Scalar
    velocity: Scalar
    acceleration: Scalar

    @property
    def text(self) -> str:
        """In English, for errors and warnings."""
        with in_language("en"):
            return self.local_text

    @property
    def local_text(self) -> str:
        return message("cycle.of_point" if self.kind in "xy" else "cycle.of_link", axis=self.kind, owner=self.owner)


def output_of(scheme: Scheme, typed: object) -> Output:
    """ "5" is link 5's slide, or its angle if it has none; "5.angle" is its angle; "E.x" is a coordinate of E."""
    key = _last_on_the_frame(scheme) if typed is None else label(typed)
    owner, _, kind = key.rpartition(".")
    if key in scheme.links or kind not in ("x", "y", "angle"):
        owner, kind = key, ""
    if kind in ("x", "y"):
        point = names.find(owner, scheme.places, "there is no point")
        return Output(f"{point}.{kind}", kind, point, *(getattr(vector, kind) for vector in scheme.places[point]))
    if owner not in scheme.links and names.skeleton(owner) in map(names.skeleton, scheme.places):
        raise VecmechError(f'{quoted(owner)} is a point; name one of its coordinates, "{owner}.x" or "{owner}.y"')
    link = names.find(owner, scheme.links, "there is no link")
    if not kind and link in scheme.slides:
        return Output(link, "slide", link, *scheme.slides[link][:3])
    angle, omega, epsilon = scheme.links[link]
    return Output(f"{link}.angle" if link in scheme.slides else link, "angle", link, angle, omega.z, epsilon.z)


def _last_on_the_frame(scheme: Scheme) -> str:
    """The last link of the structural formula that is paired with the frame; in its group, a slider first.

    A cylinder's barrel is only the means, so it comes last.
    """
    groups = scheme.structure.sequence
    held = [[pair for pair in group.outer if pair.first == scheme.model.frame] for group in groups]
    pairs = next(filter(None, reversed(held)))
    driven = {link for driver in scheme.model.drivers for link in (driver.link, driver.on)}
    pair = max(reversed(pairs), key=lambda pair: (pair.second not in driven, isinstance(pair, Prismatic)))
    return f"{pair.second}.angle" if isinstance(pair, Hinge) and pair.second in scheme.slides else pair.second


class OutputMotion:
    """An output's S, S′ and S″ as functions of the course's `t`."""

    def __init__(self, course: Course, output: Output) -> None:
        self.course, self.output, self._scheme = course, output, course.analysis.scheme
        self._wrapped = course.function(output.position)
        self.first = course.function(self._scheme.at_unit_speed(output.velocity), derivative=1)
        samples = self._wrapped(course.grid)
        known = np.isfinite(samples)
        self.grid = course.grid[known]
        self.samples = samples[known]
        if output.kind == "angle":  # from 0 to 360° as in the tables, but a swing through 0 begins below it
            self.samples = np.unwrap(self.samples)
            self.samples -= TURN * np.floor(self.samples.max() / TURN + 1e-5)
        self.scale = 1.0 if output.kind == "angle" else self._scheme.sheet.size

    @cached_property
    def second(self) -> Function:
        return self.course.function(self._scheme.second_analogue(self.output.acceleration), derivative=2)

    def position(self, t: Array) -> Array:
        """An angle is continuous, and not wrapped."""
        values = self._wrapped(t)
        if self.output.kind != "angle":
            return values
        rough = np.interp(t, self.grid, self.samples, period=self.course.length if self.course.periodic else None)
        return values + TURN * np.round((rough - values) / TURN)

    @property
    def revolves(self) -> bool:
        return self.course.periodic and self.output.kind == "angle" and abs(self.samples[-1] - self.samples[0]) > np.pi
