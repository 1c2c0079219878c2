"""A mechanism's cycle: the figures that describe a whole turn of its driver, or its whole travel."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.reading import read
from vecmech.analysis.positions import listed_positions
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.travel import TURN
from vecmech.cycle.curves import Course, largest_size, measured, only_driver, peak
from vecmech.cycle.grashof import four_bar_of
from vecmech.cycle.outputs import OutputMotion, output_of
from vecmech.cycle.strokes import Interval, Knot, Phases, equally_long, working_first
from vecmech.cycle.transmission import Transmission, transmissions
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, located, quoted
from vecmech.model.fields import stroke_direction

_ANGLE, _NUMBER = (Scalar.leaf((0.0,), kind.unit) for kind in (kinds.ANGLE, kinds.NUMBER))
_SAMPLES = 2000  # to a stroke
_MOSTLY = 1.5  # times the other stroke's work; a load that resists both ways settles nothing


@dataclass(frozen=True, eq=False)
class Extreme:
    input: Scalar
    position: Scalar


@dataclass(frozen=True, eq=False)
class Dwell:
    start: Scalar  # the inputs at its two ends
    end: Scalar
    angle: Scalar  # how far the driver moves meanwhile
    position: Scalar  # the output's, at the start
    drift: Scalar  # the output's whole range meanwhile


@dataclass(frozen=True, eq=False)
class Stroke:
    start: Scalar
    end: Scalar
    angle: Scalar  # Φ
    travel: Scalar  # h
    direction: str  # "+" if the output's position grows, else "-"
    _span: Interval = field(repr=False)
    _motion: OutputMotion = field(repr=False)

    @property
    def _grid(self) -> Any:
        return self._motion.course.between(self._span.first.t, self._span.last.t)

    @cached_property
    def delta(self) -> Scalar:
        """δ = max|S′| Φ / h."""
        fastest = largest_size(self._motion.first, self._grid)
        return measured("delta", fastest * self.angle.si / self.travel.si, _NUMBER)

    @cached_property
    def xi(self) -> Scalar:
        """ξ = max|S″| Φ² / h."""
        hardest = largest_size(self._motion.second, self._grid)
        return measured("xi", hardest * self.angle.si**2 / self.travel.si, _NUMBER)


class PressureAngle:
    """At one inner pair of a group. It is the difference between 90° and the transmission angle μ."""

    def __init__(self, cycle: "Cycle", transmission: Transmission) -> None:
        self._cycle, self.course, self.pair = cycle, cycle.course, transmission
        self._values = self.course.function(transmission.pressure)

    @cached_property
    def _peak(self) -> tuple[float, float]:
        return peak(self._values, self.course.grid)

    @property
    def is_constant(self) -> bool:
        return bool(self._peak[1] - np.nanmin(self._values(self.course.grid)) < 1e-9)

    @property
    def greatest(self) -> Scalar:
        return measured("ϑ_max", self._peak[1], _ANGLE)

    @property
    def input(self) -> Scalar:
        """Where it is greatest."""
        return self._cycle.input_at(self._peak[0])

    @cached_property
    def working(self) -> Scalar:
        """The greatest in the working stroke."""
        return measured("ϑ_w", peak(self._values, self._cycle.working._grid)[1], _ANGLE)

    @cached_property
    def transmission(self) -> tuple[Scalar, Scalar]:
        """The least μ and the greatest."""
        mu, grid = self.course.function(self.pair.mu), self.course.grid
        least, greatest = -peak(lambda t: -mu(t), grid)[1], peak(mu, grid)[1]
        return measured("mu_min", least, _ANGLE), measured("mu_max", greatest, _ANGLE)

    def at(self, inputs: QuantityLike) -> Scalar:
        """Its value at one input, or at several."""
        analysis = self.course.analysis
        run = Run(analysis, *listed_positions(analysis.scheme.model.input, inputs), forces=False)
        values = run.value(self.pair.pressure).si
        return measured(f"ϑ_{self.pair.name}", values, _ANGLE)

    def __repr__(self) -> str:
        return f"<pressure angle at {self.pair.name}: up to {self.greatest.to('deg'):.4g}>"


class Cycle(Shown):
    """Figures are in SI, and are worked out when they are asked for. One that does not exist raises, and says why."""

    def __init__(
        self,
        analysis: Analysis,
        output: str | int | None = None,
        direction: str | None = None,
        drift: QuantityLike | None = None,
    ) -> None:
        self.analysis, self.model = analysis, analysis.scheme.model
        self.driver = only_driver(self.model)
        named = self.driver.working_stroke
        with located("output"):
            self.watched = output_of(analysis.scheme, named.output if output is None and named else output)
        with located("direction"):
            self.direction = stroke_direction(direction)
        if direction is None and named and output_of(analysis.scheme, named.output).key == self.watched.key:
            self.direction = named.direction
        self._like = _ANGLE if self.watched.kind == "angle" else self.watched.position
        with located("drift"):
            self.allowed_drift = None if drift is None else self._allowed(drift)
        self.course = Course(analysis)
        if drift is not None:
            _ = self.phases  # a drift that does not suit the stroke is refused now

    def _allowed(self, drift: QuantityLike | None) -> float:
        value = read(drift, kinds.ANGLE if self.watched.kind == "angle" else kinds.LENGTH)
        if value.count or value.si <= 0:
            raise VecmechError(f"{quoted(drift)} is not one positive value; give the range that counts as rest")
        return float(value.si)

    @cached_property
    def phases(self) -> Phases:
        return Phases(OutputMotion(self.course, self.watched), self.allowed_drift)

    def _of_driver(self, name: str, value: float) -> Scalar:
        return measured(name, value, _ANGLE if self.driver.turns else self.driver.start)

    def input_at(self, t: float) -> Scalar:
        return self._of_driver(self.model.input.symbol, self.course.input(t))

    def _ends(self, span: Interval) -> tuple[Scalar, Scalar, Scalar]:
        return self.input_at(span.first.t), self.input_at(span.last.t), self._of_driver("Phi", span.duration)

    def _extreme(self, name: str, knot: Knot) -> Extreme:
        return Extreme(self.input_at(knot.t), measured(name, knot.position, self._like))

    @property
    def warnings(self) -> tuple[str, ...]:
        start = self.analysis.travel.start
        run = Run(self.analysis, np.array([start.position]), True, forces=False)
        way = () if self.course.periodic or self.driver.end is None else sorted([start.position, self.driver.end.si])
        found = (*self.model.notes, *start.warnings, *run.warnings, *self.analysis.obstacles.roundings(*way))
        return tuple(dict.fromkeys(map(str, found)))

    @property
    def output(self) -> str:
        return self.watched.key

    @property
    def turns_fully(self) -> bool:
        return self.analysis.travel.turns_fully

    @property
    def limits(self) -> tuple[Scalar | None, Scalar | None]:
        """The least and the greatest input that the driver can reach; None where nothing stops it."""
        low, high = (self._of_driver("limit", end.position) if end else None for end in self.analysis.travel.stops)
        return low, high

    @property
    def grashof(self) -> str | None:
        """The type of the four-bar that the driver belongs to, if it belongs to one."""
        four_bar = four_bar_of(self.model, self.analysis.scheme.structure)
        return four_bar.type if four_bar else None

    @property
    def minimum(self) -> Extreme:
        return self._extreme("S_min", self.phases.lowest)

    @property
    def maximum(self) -> Extreme:
        return self._extreme("S_max", self.phases.highest)

    @property
    def stroke(self) -> Scalar:
        """The output's whole range: a length, or a rocker's swing."""
        return measured("H", self.phases.stroke, self._like)

    @cached_property
    def _loaded(self) -> int | None:
        """The direction of the stroke against which the `resists` loads do most of their work, if there is one."""
        scheme, course = self.analysis.scheme, self.course
        if not (powers := scheme.sheet.resisting):
            return None
        spans, total = self.phases.strokes(), sum(powers[1:], powers[0])
        power = course.function(total if self.driver.speed.si else scheme.at_unit_speed.redo(total))
        repeats = range(round(self.analysis.cycle_turns * TURN / course.length))  # a load may need several turns

        def work(span: Interval, shift: float) -> float:
            ends = course.cells(span.first.t + shift, span.last.t + shift, _SAMPLES)
            return -float(np.nansum(power((ends[:-1] + ends[1:]) / 2) * np.diff(ends)))

        rise, fall = (sum(work(span, repeat * course.length) for repeat in repeats) for span in spans)
        return 1 if rise > _MOSTLY * fall else -1 if fall > _MOSTLY * rise else None

    @property
    def rule(self) -> str:
        """What has made one stroke the working one."""
        if self.direction or self._loaded:
            return "given" if self.direction else "loaded"
        return "even" if equally_long(*self.phases.strokes()) else "slower"

    @cached_property
    def _strokes(self) -> list[Stroke]:
        strokes = []
        for span in working_first(*self.phases.strokes(), self.direction or self._loaded):
            rise = span.last.position - span.first.position
            travel = measured("h", abs(rise), self._like)
            strokes.append(Stroke(*self._ends(span), travel, "+" if rise > 0 else "-", span, self.phases.motion))
        return strokes

    @property
    def working(self) -> Stroke:
        return self._strokes[0]

    @property
    def returning(self) -> Stroke:
        return self._strokes[1]

    @property
    def time_ratio(self) -> Scalar:
        """K: the crank's angle in the working stroke, over that in the return."""
        return measured("K", self.working.angle.si / self.returning.angle.si, _NUMBER)

    @cached_property
    def dwells(self) -> tuple[Dwell, ...]:
        """The longest first."""
        spans = sorted(self.phases.dwells, key=lambda span: -np.round(span.duration, 9))
        return tuple(
            Dwell(*self._ends(s), measured("S", s.first.position, self._like), measured("Delta", s.drift, self._like))
            for s in spans
        )

    @cached_property
    def pressure_angles(self) -> Mapping[str, PressureAngle]:
        """By the inner hinge of each dyad or triad, or by the slider of a dyad's inner prismatic pair."""
        scheme, found = self.analysis.scheme, dict[str, PressureAngle]()
        for group in scheme.structure.groups:
            for each in transmissions(scheme.sheet, group):
                found[f"{each.name} {group.symbol}" if each.name in found else each.name] = PressureAngle(self, each)
        return MappingProxyType(found)

    def __section__(self, look: Look) -> Section:
        from vecmech.cycle.section import cycle_section

        return cycle_section(self, look)

    def __repr__(self) -> str:
        return f"<Cycle of {self.watched.text}>"
