"""Quantities of a mechanism as functions of the input, with their exact zeros and peaks."""

from collections.abc import Callable, Sequence

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.analysis.edges import load_edges
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.scheme import Batch
from vecmech.analysis.travel import TURN
from vecmech.errors import VecmechError
from vecmech.model.parts import Driver, Model

Function = Callable[[Array], Array]
_SAMPLES = 1440  # to a turn
_OFF_ROUND = 0.382  # of a step: dead points lie at round angles, so the samples do not
_ZOOM = np.linspace(0, 1, 65)
_TRUSTED = {1: 1e-10, 2: 1e-7}  # below these margins, rounding spoils a first and a second derivative


def only_driver(model: Model) -> Driver:
    """The driver whose position is the input. It may act between two moving links."""
    if model.duration is not None:
        raise VecmechError(
            "this needs one driver and no duration, but the mechanism moves in time; use solve, which takes any drivers"
        )
    return model.drivers[0]


class Course:
    """The inputs that a cycle covers. `t` counts from the first of them, in the direction of motion."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, travel, driver = analysis, analysis.travel, only_driver(analysis.scheme.model)
        self.periodic = travel.turns_fully
        self.endless = False  # whether some links run off to infinity at one of its ends
        if travel.turns_fully and travel.period:
            self.origin, self.length = 0.0, travel.period
            self.sense = -1 if driver.speed.si < 0 else 1
            count = round(self.length / TURN) * _SAMPLES
            self.grid = (np.arange(count + 1) + _OFF_ROUND) * (self.length / count)
            return
        low, high = (end.position if end else far for end, far in zip(travel.stops, (-np.inf, np.inf), strict=True))
        if driver.end is not None:
            first, last = sorted([driver.start.si, driver.end.si])
            low, high = max(low, first), min(high, last)
        if not 0 < high - low < np.inf:
            raise VecmechError("its travel has no two ends; give a start and an end that it can reach", "driver")
        self.endless = any(end and end.endless and end.position in (low, high) for end in travel.stops)
        low, high = self._reached(low, high), self._reached(high, low)
        self.origin, self.length, self.sense = low, high - low, 1
        # Near a limit the links move as the root of the input, so the samples lie closer there.
        phases = np.hstack([0, (np.arange(_SAMPLES) + _OFF_ROUND) * (np.pi / _SAMPLES), np.pi])
        self.grid = self.length * (1 - np.cos(phases)) / 2

    def _reached(self, end: float, other: float) -> float:
        """A limit is known only to rounding. This is the nearest input inside it from which on the links close."""
        inputs = end + (other - end) * np.logspace(-13, -5, 17)
        run = Run(self.analysis, inputs, single=False, forces=False)
        angles = np.array([run.value(link[0]).si for link in run.scheme.links.values()])
        open_ = np.flatnonzero(~(run.assembled & np.isfinite(angles).all(axis=0))[:-1])
        return float(inputs[open_.max(initial=-1) + 1])

    def input(self, t: float) -> float:
        """The input at `t`; a crank's lies within one period from 0."""
        if not self.periodic:
            return self.origin + t
        wrapped = (self.sense * t) % self.length
        return 0.0 if min(wrapped, self.length - wrapped) < 1e-7 else wrapped

    def function(self, quantity: Scalar, *, derivative: int = 0) -> Function:
        """A quantity of the scheme as a function of `t`. A derivative is NaN very near a dead point."""
        sheet = self.analysis.scheme.sheet
        margins = [assembly.margin for assembly in sheet.assemblies] if derivative else []
        batch = Batch(sheet, [quantity, *margins])

        def values(t: Array) -> Array:
            inputs = self.analysis.travel.inputs(self.origin + self.sense * np.ravel(t))
            results = batch.program.run(inputs, np.size(t))
            found = results[batch.index[id(quantity)]][0]
            for margin in margins:
                found = np.where(results[batch.index[id(margin)]][0] > _TRUSTED[derivative], found, np.nan)
            return found.reshape(np.shape(t))

        return values

    def cells(self, first: float, last: float, count: int) -> Array:
        """The ends of equal cells from one `t` to another, cut again wherever a load may jump or bend."""
        inputs = (self.origin + self.sense * t for t in (first, last))
        edges = self.sense * (load_edges(self.analysis.scheme, self.analysis.travel, *inputs) - self.origin)
        return np.union1d(np.linspace(first, last, count + 1), edges)

    def between(self, first: float, last: float) -> Array:
        """Samples from one `t` to another, both included."""
        return np.linspace(first, last, max(round((last - first) / self.length * len(self.grid)), 16))


def zeros(function: Function, before: Array, after: Array) -> Array:
    """Where a function changes its sign, in each of some intervals."""
    rows = np.arange(len(before))
    if not len(rows):
        return before
    for _ in range(4):
        t = before[:, None] + (after - before)[:, None] * _ZOOM
        values = function(t)
        changed = values * values[:, :1] <= 0
        changed[:, 0], changed[:, -1] = False, True
        right = changed.argmax(axis=1)
        # The interval goes on holding any values that are missing, so a zero at a dead point is its middle.
        left = np.where(np.isfinite(values) & (np.arange(len(_ZOOM)) < right[:, None]), _ZOOM, 0).argmax(axis=1)
        before, after, a, b = t[rows, left], t[rows, right], values[rows, left], values[rows, right]
    with np.errstate(all="ignore"):
        return before + (after - before) * np.clip(np.nan_to_num(a / (a - b), nan=0.5), 0, 1)


def sign_changes(function: Function, grid: Array) -> Array:
    values = function(grid)
    known = np.isfinite(values)
    grid, rising = grid[known], values[known] > 0
    index = np.flatnonzero(rising[:-1] != rising[1:])
    return zeros(function, grid[index], grid[index + 1])


def peak(function: Function, grid: Array) -> tuple[float, float]:
    """Where a function is greatest between the ends of a grid, and its value there."""
    values = np.nan_to_num(function(grid), nan=-np.inf, posinf=np.inf)
    padded = np.hstack([-np.inf, values, -np.inf])
    humps = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    humps = humps[np.argsort(-values[humps], kind="stable")[:4]]
    before, after = grid[np.maximum(humps - 1, 0)], grid[np.minimum(humps + 1, len(grid) - 1)]
    rows = np.arange(len(humps))
    for _ in range(5):
        t = before[:, None] + (after - before)[:, None] * _ZOOM
        values = np.nan_to_num(function(t), nan=-np.inf, posinf=np.inf)
        best = values.argmax(axis=1)
        before, after = t[rows, np.maximum(best - 1, 0)], t[rows, np.minimum(best + 1, len(_ZOOM) - 1)]
    row = int(values[rows, best].argmax())
    return float(t[row, best[row]]), float(values[row, best[row]])


def largest_size(function: Function, grid: Array) -> float:
    return peak(lambda t: np.abs(function(t)), grid)[1]


def measured(name: str, value: float | Sequence[float] | Array, like: Scalar) -> Scalar:
    """A number in SI, as a named quantity of the same kind as another."""
    rows = np.array(value, float, ndmin=2)
    result = like.holding(rows, single=np.ndim(value) == 0)
    result.name = name
    return result
