"""Dividing an output's motion into its extremes, dwells and strokes. All is in SI and in the course's `t`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from vecmech.cycle.curves import largest_size, sign_changes, zeros
from vecmech.cycle.outputs import Output, OutputMotion
from vecmech.errors import VecmechError
from vecmech.messages import in_language, message

RIPPLE = 0.05  # of the stroke: reversals that lie this close together are the ripple of a dwell
_SLOW = 0.1  # of the mean speed: an output that slows to this without reversing may dwell there
_EQUAL = 1e-9


class NoStroke(VecmechError):
    """A figure that this cycle does not have. The error is in English, and a page shows its `reason`."""

    def __init__(self, key: str, output: Output) -> None:
        self._key, self._output = key, output
        with in_language("en"):
            super().__init__(self.reason)

    @property
    def reason(self) -> str:
        return message(f"cycle.{self._key}", output=self._output.local_text)


class Knot(NamedTuple):
    """The output moves one way from each knot to the next."""

    t: float
    position: float


@dataclass(frozen=True)
class Interval:
    """A stroke or a dwell."""

    first: Knot
    last: Knot
    drift: float = 0.0  # a dwell's

    @property
    def duration(self) -> float:
        return self.last.t - self.first.t


class Phases:
    """`drift` is the range within which the output counts as resting. Without it, a dwell is a ripple."""

    def __init__(self, motion: OutputMotion, drift: float | None) -> None:
        self.motion, self.course = motion, motion.course
        self._check_that_it_has_extremes()
        turning = sign_changes(motion.first, self.course.grid).tolist()
        self.knots = self._knots(turning if self.course.periodic else [0.0, *turning, self.course.length])
        if len(self.knots) < 2:
            raise NoStroke("never_back", motion.output)
        if not np.isfinite(self.knots).all():
            raise NoStroke("no_extreme", motion.output)
        self.lowest = min(self.knots, key=lambda knot: knot.position)
        self.highest = max(self.knots, key=lambda knot: knot.position)
        self.stroke = self.highest.position - self.lowest.position
        if drift is not None:
            if drift > self.stroke / 4:
                raise VecmechError("is over a quarter of the stroke, which is no rest; give a smaller one", "drift")
            self.knots = self._knots([knot.t for knot in self.knots] + self._slow_places())
        self.dwells = list(self._dwells(drift))

    def _check_that_it_has_extremes(self) -> None:
        motion = self.motion
        if motion.revolves:
            raise NoStroke("revolves", motion.output)
        if np.ptp(motion.samples) < _EQUAL * motion.scale:
            raise NoStroke("still", motion.output)
        parallel = any(group.kind == "PRP" for group in self.course.analysis.scheme.structure.groups)
        far = 100 if self.course.endless else 1e5  # a higher group is followed only so far towards infinity
        if (parallel or self.course.endless) and largest_size(motion.position, self.course.grid) > far * motion.scale:
            raise NoStroke("endless", motion.output)

    def _knots(self, places: list[float]) -> list[Knot]:
        t = np.sort(places)
        return list(map(Knot, t.tolist(), self.motion.position(t).tolist())) if places else []

    def _slow_places(self) -> list[float]:
        t = sign_changes(self.motion.second, self.course.grid)
        slow = _SLOW * 2 * self.stroke / self.course.length
        return t[np.abs(self.motion.first(t)) < slow].tolist() if len(t) else []

    def _runs(self, width: float) -> Iterator[tuple[Knot | None, list[Knot], Knot | None]]:
        """Knots that follow one another within `width`, with the knot before them and the one after."""
        knots, period = self.knots, self.course.length
        before = after = None
        if self.course.periodic:
            cut = max(range(len(knots)), key=lambda k: abs(knots[k].position - knots[k - 1].position))
            knots = knots[cut:] + [Knot(t + period, position) for t, position in knots[:cut]]
            before, after = knots[-1]._replace(t=knots[-1].t - period), knots[0]._replace(t=knots[0].t + period)
        run = [knots[0]]
        for knot in knots[1:]:
            if abs(knot.position - run[-1].position) > width:
                yield before, run, knot
                before, run = run[-1], []
            run.append(knot)
        yield before, run, after

    def _dwells(self, drift: float | None) -> Iterator[Interval]:
        width = RIPPLE * self.stroke if drift is None else drift
        for before, run, after in self._runs(width):
            low, high = min(knot.position for knot in run), max(knot.position for knot in run)
            if high - low > width or (drift is None and len(run) - (before is None) - (after is None) < 2):
                continue
            if drift is not None:  # widen the band on each side from which the output comes or to which it goes
                sides = {knot.position > high for knot in (before, after) if knot}
                spare = (drift - (high - low)) / len(sides)
                low, high = low - spare * (False in sides), high + spare * (True in sides)
            first, last = self._passage(run[0], before, low, high), self._passage(run[-1], after, low, high)
            yield Interval(first, last, high - low)

    def _passage(self, inside: Knot, outside: Knot | None, low: float, high: float) -> Knot:
        """Where the output crosses the edge of a band."""
        if outside is None:
            return inside
        level = high if outside.position > high else low
        t = zeros(lambda t: self.motion.position(t) - level, np.array([outside.t]), np.array([inside.t]))
        return Knot(float(t[0]), level)

    def strokes(self) -> tuple[Interval, Interval]:
        """The rise and the fall. Each runs from one extreme to the other, less any dwell at those."""
        output, period = self.motion.output, self.course.length
        if not self.course.periodic:
            raise NoStroke("no_turn" if self.course.analysis.travel.turns else "no_crank", output)
        rests = []
        for extreme in (self.lowest, self.highest):
            rest = next((d for d in self.dwells if self.holds(d, extreme)), Interval(extreme, extreme))
            rivals = [knot for knot in self.knots if abs(knot.position - extreme.position) < _EQUAL * self.stroke]
            if not all(self.holds(rest, knot) for knot in rivals):
                raise NoStroke("rivals", output)
            rests.append(rest)
        rise, fall = (
            Interval(a.last, b.first._replace(t=a.last.t + (b.first.t - a.last.t) % period))
            for a, b in (rests, rests[::-1])
        )
        return rise, fall

    def holds(self, span: Interval, knot: Knot) -> bool:
        return (knot.t - span.first.t) % self.course.length <= span.duration


def working_first(rise: Interval, fall: Interval, direction: int | None) -> tuple[Interval, Interval]:
    """Without a direction, the working stroke is the slower one; of two that take equally long, the fall."""
    if direction is None:
        direction = 1 if rise.duration > fall.duration and not equally_long(rise, fall) else -1
    return (rise, fall) if direction > 0 else (fall, rise)


def equally_long(a: Interval, b: Interval) -> bool:
    return abs(a.duration - b.duration) < 1e-6
