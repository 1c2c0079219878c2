"""Following the assembly from the start: where the input stops, and where a dyad's sign flips.

A dyad's margin is positive where it closes. Where the margin crosses zero, the input can go no further.
Where it only touches zero, two assemblies meet at a change point, and smooth motion passes from one
sign to the other. A higher group has no sign, and is followed by a track. All this is done once, so the
positions that are asked for do not affect it.
"""

import itertools
import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.differentiation import rate_of
from vecmech.algebra.newton import TOUCH
from vecmech.algebra.program import Program
from vecmech.algebra.tape import Array
from vecmech.analysis.assembly import Start
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.track import Track
from vecmech.errors import VecmechError
from vecmech.model.structure import Group

TURN = 2 * math.pi
LOW = math.sin(math.radians(4)) ** 2  # a dip of a margin below this is noted
# Before a limit, inertia loads grow as the inverse square of the way left, long before the margin is small.
NEARLY_STOPPED = math.radians(1)
_SAMPLES = 1440  # to a turn
_MOST_TURNS = 16
_MOST_TURNS_IN_TIME = 200
_APPROACH = (np.arange(129, -1, -1) / 128) ** 3  # what is left of the last stretch before a limit


@dataclass(frozen=True)
class Limit:
    position: float
    group: Group
    endless: bool = False  # its links run off to infinity there, instead of reaching a dead point


@dataclass(frozen=True)
class _Dyads:
    """Some that follow one another in the structural formula, with the program of their margins."""

    indices: list[int]  # among the assemblies
    program: Program


class Travel:
    def __init__(self, scheme: Scheme, start: Start) -> None:
        sheet = scheme.sheet
        self.start, self.turns, self.assemblies = start, scheme.model.input.turns, sheet.assemblies
        self.touches: list[list[float]] = [[] for _ in self.assemblies]  # for each group
        self.dips: list[set[tuple[float, float]]] = [set() for _ in self.assemblies]  # the inputs on both sides
        self.low: Limit | None = None
        self.high: Limit | None = None
        self.period: float | None = None  # of a crank that turns fully
        duration = None if scheme.model.duration is None else scheme.model.duration.si
        self._timed = duration is not None
        # A radian, the mechanism's size, or the time that the drivers need for one of those.
        self.unit = 1.0 if self.turns else sheet.size if duration is None else radian_of_time(scheme)
        self._tracks: dict[int, Track] = {}
        self._stages: list[_Dyads | int] = []  # a higher group stands as its index
        seeds = iter(start.seeds)
        for dyads, run in itertools.groupby(enumerate(self.assemblies), lambda each: each[1].block is None):
            members = dict(run)
            if dyads:
                program = Program(sheet.input_nodes, [each.margin.parts for each in members.values()])
                self._stages.append(_Dyads(list(members), program))
            for index, assembly in members.items():
                if assembly.block is not None:
                    contours = assembly.block.contours
                    knowns = partial(self.rows, Program(sheet.input_nodes, [contours.knowns]))
                    own = np.array([next(seeds) for _ in assembly.coordinates])
                    self._tracks[index] = Track(contours, knowns, start.position, own, self.unit)
                    self.touches[index] = self._tracks[index].touches
                    self._stages.append(index)

        if self.turns:
            self._turn()
        elif duration is not None:
            self._wait(duration)
        else:
            self._slide(2 * sheet.size * len(scheme.model.links))

    @property
    def stops(self) -> tuple[Limit | None, Limit | None]:
        """`low` and `high` for a real mechanism. Its equations go on past parallel guides, but it cannot."""
        limits = [limit for limit in (self.low, self.high) if limit]
        for assembly, touches in zip(self.assemblies, self.touches, strict=True):
            for touch in () if assembly.has_choice else touches:
                limits += [Limit(touch - back, assembly.group, endless=True) for back in {0, self.period or 0}]
        limits.sort(key=lambda limit: limit.position)
        below = [each for each in limits if each is self.low or each.position < self.start.position]
        above = [each for each in limits if each not in below or each is self.high]
        return (below[-1] if below else None), (above[0] if above else None)

    @property
    def turns_fully(self) -> bool:
        return self.period is not None and not any(self.stops)

    def _slide(self, reach: float) -> None:
        self._reach = reach
        self.high = self.high or self._follow(reach, 4 * _SAMPLES)
        self.low = self.low or self._follow(-reach, 4 * _SAMPLES)

    def _wait(self, duration: float) -> None:
        self._reach, origin = math.inf, self.start.position
        self.samples = samples_in_time(duration, self.unit)
        self.high = self._follow(duration - origin, self.samples) if origin < duration else None
        self.low = self._follow(-origin, self.samples) if origin else None

    def _turn(self) -> None:
        for turns in range(1, _MOST_TURNS + 1):
            self.high = self._follow(turns * TURN, turns * _SAMPLES)
            if self.high:
                limits = (self._follow(-back * TURN, back * _SAMPLES) for back in (1, 2, 4, _MOST_TURNS))
                self.low = next(filter(None, limits), None)
                return
            end = self.start.position + turns * TURN
            same_signs = tuple(self._signs(np.array(end))) == self.start.signs
            if same_signs and all(track.repeats_at(end) for track in self._tracks.values()):
                self.period = turns * TURN
                return
        raise VecmechError(f"the motion does not repeat within {_MOST_TURNS} turns; check the lengths")

    def _follow(self, distance: float, samples: int) -> Limit | None:
        """Move from the start, group after group: each goes only as far as those before it let the driver go."""
        origin, limit = self.start.position, None
        for stage in self._stages:
            end = limit.position if limit else origin + distance
            if isinstance(stage, _Dyads):
                limit = self._pass(stage, end, math.ceil(samples * (end - origin) / distance), limit)
            elif (stop := self._tracks[stage].extend(end)) is not None:
                limit = Limit(stop, self.assemblies[stage].group, self._tracks[stage].runs_off(stop))
        for touches in self.touches if limit else ():
            touches[:] = [touch for touch in touches if limit and (touch - limit.position) * distance <= 0]
        return limit

    def inputs(self, positions: Array) -> list[float | Array]:
        """The program's inputs for these positions. One that the driver cannot reach becomes NaN."""
        if self.period:
            origin = self.start.position
            varies = self._tracks or any(self.touches)
            return [positions, *self._choices(origin + (positions - origin) % self.period if varies else positions)]
        if not self.turns:
            farthest = np.fmax.reduce(np.abs(positions - self.start.position), axis=None, initial=0)
            while not (self.low and self.high) and self._tracks and self._reach < farthest < math.inf:
                self._slide(2 * self._reach)
        moved = self._reached(positions)
        return [np.where(np.isnan(moved), np.nan, positions), *self._choices(moved)]

    def way_to(self, limit: Limit, positions: Array) -> Array:
        """How far the driver is from a limit, in radians or as a fraction of the mechanism's size."""
        return np.abs(self._reached(positions) - limit.position) / self.unit

    def goes_back(self, positions: Array) -> bool:
        """Whether a limit lies between some of these angles, so that the crank reaches them the other way round."""
        turns = self._reached(positions) - positions
        return bool(np.fmax.reduce(turns) - np.fmin.reduce(turns) > TURN / 2)

    def beyond_a_stop(self, way: Array) -> NDArray[np.bool_]:
        """Which inputs of an unbroken motion from the first of them a real mechanism does not get to."""
        low, high = self.stops
        way = way + np.nan_to_num(self._reached(way[:1]) - way[:1])
        slack = 1e-9 * self.unit
        return (way < (low.position - slack if low else -math.inf)) | (
            way > (high.position + slack if high else math.inf)
        )

    def track_dips(self, index: int, margin: float) -> list[float]:
        """Where a higher group's margin falls below this and rises again, with no change point."""
        return self._tracks[index].dips(margin)

    def _reached(self, positions: Array) -> Array:
        """Each position between the limits, to which a crank's is brought by whole turns; or else NaN."""
        slack = 1e-13 * self.unit  # so that rounding does not refuse the limit itself
        low = self.low.position - slack if self.low else -math.inf
        high = self.high.position + slack if self.high else math.inf
        if self.turns:
            positions = positions - TURN * np.ceil(np.maximum(positions - high, 0) / TURN)
            positions = positions + TURN * np.ceil(np.maximum(low - positions, 0) / TURN)
        return np.where((low <= positions) & (positions <= high), positions, np.nan)

    def _choices(self, positions: Array) -> list[float | Array]:
        seeds = [row for track in self._tracks.values() for row in track.seeds(positions)]
        return [*self._signs(positions), *seeds, *self.start.seeds[len(seeds) :]]

    def _signs(self, positions: Array) -> list[float | Array]:
        flips = [sorted(t) for t, a in zip(self.touches, self.assemblies, strict=True) if a.sign is not None]
        signs: list[float | Array] = []
        for sign, points in zip(self.start.signs, flips, strict=True):
            if points:
                passed = np.searchsorted(points, positions) - np.searchsorted(points, self.start.position)
                signs.append(np.where(passed % 2, -sign, sign))
            else:
                signs.append(sign)
        return signs

    def rows(self, program: Program, positions: Array) -> list[Array]:
        """A program's results in this assembly, even beyond the limits."""
        return [row for result in program.run([positions, *self._choices(positions)], len(positions)) for row in result]

    def _margins(self, dyads: _Dyads, positions: Array) -> Array:
        return np.array(self.rows(dyads.program, positions))

    def _pass(self, dyads: _Dyads, end: float, samples: int, earlier: Limit | None) -> Limit | None:
        """Move these dyads from the start to `end`, which is the limit of the `earlier` groups if they have one."""
        origin = self.start.position
        if end == origin:
            return earlier
        step = (end - origin) / samples
        while limit := self._scan(dyads, origin + step * np.arange(-1, samples + 2), end) or earlier:
            # Just before a limit the links move ever faster, and much can happen between two equal steps.
            touches, stretch = sum(map(len, self.touches)), min(32, (limit.position - origin) / step) * step
            while sooner := self._scan(dyads, limit.position - stretch * _APPROACH, limit.position):
                limit, stretch = sooner, min(32, (sooner.position - origin) / step) * step
            if touches == sum(map(len, self.touches)):
                break
        return limit

    def _scan(self, dyads: _Dyads, grid: Array, end: float) -> Limit | None:
        """Move along a grid, noting each touch, until `end` or a limit. Its first and last are only neighbours."""
        origin = self.start.position
        if end == origin:
            return None
        seen: set[tuple[int, int]] = set()
        while True:
            margins = self._margins(dyads, grid)
            here, before, after = margins[:, 1:-1], margins[:, :-2], margins[:, 2:]
            lowest, bend = (here <= before) & (here <= after), before + after - 2 * here
            for dyad, sample in np.argwhere(lowest & (here < LOW) & (bend > TOUCH)).tolist():
                self.dips[dyads.indices[dyad]].add((float(grid[sample]), float(grid[sample + 2])))
            # A dip can reach zero between two samples only if it is low for its curvature.
            dips = lowest & (here <= bend + TOUCH)
            for sample, dyad in np.argwhere((dips | (here < -TOUCH)).T).tolist():
                if (sample, dyad) in seen:
                    continue
                seen.add((sample, dyad))
                position, margin = grid[sample + 1], here[dyad, sample]
                if margin >= -TOUCH:
                    position, margin = self._lowest(dyads, dyad, grid[sample], grid[sample + 2])
                if not 0 < (position - origin) / (end - origin) <= 1 + 1e-12:
                    continue
                if margin < -TOUCH:
                    return self._limit(dyads, grid[max(sample, 1)], position)
                touches, step = self.touches[dyads.indices[dyad]], grid[sample + 1] - grid[sample]
                if margin <= TOUCH and self._timed and self._pauses(dyads, dyad, position):
                    return Limit(position, self.assemblies[dyads.indices[dyad]].group)
                if margin <= TOUCH and all(abs(position - t) > abs(step) / 2 for t in touches):
                    touches.append(position)
                    break  # the dyads after it move differently from here on
            else:
                return None

    def _pauses(self, dyads: _Dyads, dyad: int, touch: float) -> bool:
        """Whether the drivers stop on a change point, which leaves it open which way the dyad goes on.

        If they pass through it, its margin is a parabola there.
        """
        margins = self._margins(dyads, touch + 0.01 * self.unit * np.array([-2, -1, 1, 2]))[dyad]
        return not (margins[1:3] > TOUCH).all() or not (np.abs(margins[[0, 3]] / margins[1:3] - 4) < 1).all()

    def _lowest(self, dyads: _Dyads, dyad: int, a: float, b: float) -> tuple[float, float]:
        for _ in range(5):
            grid = np.linspace(a, b, 65)
            margins = np.nan_to_num(self._margins(dyads, grid)[dyad], nan=np.inf)
            lowest = int(margins.argmin())
            a, b = grid[max(lowest - 1, 0)], grid[min(lowest + 1, 64)]
        return float(grid[lowest]), float(margins[lowest])

    def _limit(self, dyads: _Dyads, good: float, bad: float) -> Limit:
        back = math.copysign(1e-8 * self.unit, good - bad)
        for _ in range(7):
            grid = np.linspace(good, bad, 65)
            open_ = self._margins(dyads, grid) < -TOUCH
            first = max(int(open_.any(axis=0).argmax()), 1)
            good, bad = grid[first - 1], grid[first]
        dyad = int(open_[:, first].argmax())
        # That is where the margin is surely negative. Its zero is a little before.
        there, earlier = self._margins(dyads, np.array([good, good + back]))[dyad]
        if there < 0 < earlier:
            good += back * there / (there - earlier)
        return Limit(float(good), self.assemblies[dyads.indices[dyad]].group)


def samples_in_time(duration: float, radian: float) -> int:
    return max(4 * _SAMPLES, math.ceil(duration / radian / TURN * _SAMPLES))


def radian_of_time(scheme: Scheme) -> float:
    """The least time in which a crank turns by a radian, or a slider moves by the mechanism's size."""
    model, rates = scheme.model, []
    assert model.duration is not None
    for driver in model.drivers:
        assert driver.law is not None
        speeds = rate_of(driver.law.position, driver.law.time).si
        rates.append(np.abs(speeds).max() / (1 if driver.turns else scheme.sheet.size))
    radians = max(sum(rates) * model.duration.si, 1)
    if radians > _MOST_TURNS_IN_TIME * TURN:
        problem = f"at their top speeds the drivers make over {_MOST_TURNS_IN_TIME} turns in this time"
        raise VecmechError(f"{problem}; choose a shorter one", "duration")
    return model.duration.si / radians
