"""A mechanism's motion in time, with its driver at a steady speed: the exact answer for the sampled methods."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.tape import Array, Floats
from vecmech.analysis.findings import stops_at
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import input_unit, inputs_in_english
from vecmech.errors import VecmechError, quoted, unheard, warn
from vecmech.mechanism import Mechanism
from vecmech.messages import in_language
from vecmech.methods.results import one

FINE = 1440  # intervals in a cycle, where its curve is followed closely
_GIVE_ENDS = "give the driver a start and an end between which it moves"


@dataclass(frozen=True, eq=False)
class SteadyMotion:
    """Time runs from 0 to `duration`, and the driver's input is `start` + `speed`·t. All is in SI."""

    mechanism: Mechanism
    start: float
    speed: float
    duration: float
    closed: bool  # the motion then repeats

    @property
    def fine(self) -> Array:
        return np.linspace(0, self.duration, FINE + 1)

    def inputs(self, times: Floats) -> Scalar:
        model = self.mechanism.model
        inputs = scalar(self.start + self.speed * times, "rad" if model.driver.turns else "m")
        return inputs.to(input_unit(model)).named(f"{'phi' if model.driver.turns else 's'}_{model.driver.link}")

    def solve(self, times: Floats) -> Solution:
        with unheard():  # they would be about positions that the user never asked for
            return self.mechanism.solve(at=self.inputs(times), forces=False)

    def starting(self, start: QuantityLike) -> "SteadyMotion":
        if not self.closed:
            raise VecmechError("the motion does not repeat, so it begins at the driver's own; leave it out", "start")
        return replace(self, start=one("start", start, kinds.ANGLE).si)


def need_mechanism(mechanism: object) -> Mechanism:
    if not isinstance(mechanism, Mechanism):
        raise VecmechError(f'{quoted(mechanism)} is not a mechanism; give one such as vecmech.load("whitworth")')
    return mechanism


def period_of(mechanism: Mechanism) -> float | None:
    """The crank angle after which the motion repeats: one turn, or more if a group passes a change point."""
    travel = need_mechanism(mechanism).analysis.travel
    return travel.period if travel.turns_fully else None


def why_it_stops(mechanism: Mechanism) -> str:
    """For an error: the driver's limits, with what stops it at each."""
    with in_language("en"):
        return "it stops " + ", and ".join(map(str, stops_at(mechanism.model, mechanism.analysis.travel.stops)))


def _out_of_reach(mechanism: Mechanism, problem: str, cure: str) -> VecmechError:
    obstacles = mechanism.analysis.obstacles
    with in_language("en"):
        advice = f". {obstacles.swing}" if obstacles.swing else obstacles.roundings_in_english
    return VecmechError(f"{problem}: {why_it_stops(mechanism)}; {cure}{advice}", "driver")


def cycle_of(mechanism: Mechanism) -> SteadyMotion:
    """A whole period in the direction of `speed`, or the way between the driver's `start` and `end`."""
    period, driver = period_of(mechanism), mechanism.model.driver
    start, speed = driver.start.si, driver.speed.si
    if not speed:
        raise VecmechError("is zero, so there are no steps of time; give the driver a speed", "driver.speed")
    if driver.end is not None and driver.end.si != start:
        span = abs(driver.end.si - start)
        start = start if (driver.end.si - start) * speed > 0 else driver.end.si
    elif period:
        span = period
    elif driver.turns:
        raise _out_of_reach(mechanism, "the crank cannot turn fully", _GIVE_ENDS)
    else:
        raise VecmechError(f"a slider has no turn to divide; {_GIVE_ENDS}", "driver")
    cycle = SteadyMotion(mechanism, start, speed, span / abs(speed), bool(period and np.isclose(span, period)))
    inputs, analysis = cycle.inputs(cycle.fine).si, mechanism.analysis
    if (missed := inputs[~cycle.solve(cycle.fine).assembled | analysis.travel.beyond_a_stop(inputs)]).size:
        problem = f"the mechanism cannot reach {inputs_in_english(mechanism.model, missed[:1])}"
        raise _out_of_reach(mechanism, problem, "bring start and end within its limits")
    told = mechanism.solve(at=driver.start, forces=False).warnings  # of an assembly that was left open
    for text in map(str, analysis.obstacles.roundings(inputs.min(), inputs.max())):
        if text not in told:
            warn(text)
    if driver.acceleration.si:
        warn("this method takes equal steps of time at a steady speed, so the driver's acceleration is left out")
    return cycle


Reader = Callable[[Solution, int], Scalar]


def coordinate(name: object) -> Reader:
    """How to get a coordinate, or its first or second analogue, from a solution."""
    letter, _, owner = str(name).partition("_")
    if letter not in ("s", "phi", "φ", "x", "y") or not owner:
        raise VecmechError(
            f'{quoted(name)} is not a coordinate; name a slide as "s_3", a link\'s angle as "phi_3", '
            'or a point\'s as "x_E" or "y_E"'
        )

    def read(solution: Solution, order: int) -> Scalar:
        if letter in ("phi", "φ"):
            link = solution.link(owner)
            return link.angle if order == 0 else (link.omega_analogue if order == 1 else link.epsilon_analogue).z
        field = ("position", "velocity_analogue", "acceleration_analogue")[order]
        if letter == "s":
            return getattr(solution.slide(owner), field)
        return getattr(getattr(solution.point(owner), field), letter)

    return read


class Displacement:
    """A coordinate's change since time 0, times `sense`. Calling it gives that, or a derivative by time."""

    def __init__(self, cycle: SteadyMotion, name: str, sense: int = 1) -> None:
        self.cycle, self.name, self.sense, self._read = cycle, name, sense, coordinate(name)
        values = self._read(cycle.solve(cycle.fine), 0)
        self.angular = kinds.is_angle(values.unit)
        if not (known := np.isfinite(values.si)).any():
            raise VecmechError(f"{name} is undetermined at every position; check the mechanism's lengths")
        self._times = cycle.fine[known]
        self._track = np.unwrap(values.si[known]) if self.angular else values.si[known]
        self._advance = self._track[-1] - self._track[0] if cycle.closed else 0.0
        if np.ptp(self._track) <= 1e-9 * (1 if self.angular else mechanism_size(cycle.mechanism)):
            raise VecmechError(f"{name} does not change as the driver moves; choose another coordinate")

    def __call__(self, times: Floats, order: int = 0) -> Any:
        values = self._read(self.cycle.solve(times), order).si
        if order:
            return self.sense * values * self.cycle.speed**order
        if self.angular:  # a solution's angle may be wrapped, so it takes the turn that the fine track is in
            turns, within = np.divmod(times, self.cycle.duration) if self.cycle.closed else (0, times)
            near = np.interp(within, self._times, self._track) + turns * self._advance
            values = values + 2 * np.pi * np.round((near - values) / (2 * np.pi))
        return self.sense * (values - self._track[0]) + 0.0

    def from_working_stroke(self) -> "Displacement":
        """Counted from where its working stroke begins, and along that stroke; if it has one."""
        letter, _, owner = self.name.partition("_")
        output = owner if letter == "s" else f"{owner}.{'angle' if self.angular else letter}"
        if not self.cycle.closed:
            return self
        try:
            stroke = self.cycle.mechanism.cycle(output).working
        except VecmechError:  # it turns fully, or it reaches one extreme twice
            return self
        start = round(stroke.start.si, 12)
        return Displacement(replace(self.cycle, start=start), self.name, 1 if stroke.direction == "+" else -1)


def mechanism_size(mechanism: Mechanism) -> float:
    return mechanism.analysis.scheme.sheet.size
