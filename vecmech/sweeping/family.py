"""A scheme whose parameters are inputs, so that many variants run as one array.

It serves only the plain variants: those for which the scheme would have been built in the same way, whose [near]
picks one assembly beyond doubt, and whose groups stay well clear of dead points all the way from the start.
Such a variant has no limit and no change point, so each dyad keeps its sign.
"""

import itertools
import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.program import Program, needed
from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.tape import Array, Mask, Node
from vecmech.algebra.term import Substitution
from vecmech.analysis.change_points import ROUNDING
from vecmech.analysis.choices import Choices, coincidences
from vecmech.analysis.near import drawn_turned, is_lost
from vecmech.analysis.positions import equal_steps, fill_a_turn
from vecmech.analysis.scheme import Scheme, size_of
from vecmech.analysis.travel import LOW, NEARLY_STOPPED, TURN, radian_of_time, samples_in_time
from vecmech.groups.sheet import NEARLY_DEAD
from vecmech.model.parts import Model
from vecmech.model.structure import Structure
from vecmech.progress import progress
from vecmech.sweeping.dependence import Dependence, dependence

_MOST_SIGNS = 8  # every combination of them is tried
_RESIZED = 4  # the scheme's thresholds hold for a variant so many times larger or smaller
_SHORTEST = 0.01  # as a fraction of the size: beside a shorter link, a dyad may choose another formula
_SMOOTH = 8  # a margin so many times its second difference has no zero within four samples
_FINER = (1, 16)  # the scans, in samples to a degree
_MOST_SAMPLES, _AT_ONCE = 200_000, 65_536
_LARGEST = 1e29  # in SI; the reader refuses ten times as much


@dataclass(frozen=True, eq=False)
class Plain:
    """The variants that a family can solve."""

    indices: NDArray[np.intp]
    positions: Array  # a row for each
    data: Array  # a column for each: its parameters, then its signs
    lost: NDArray[np.intp]  # those of them whose [near] is far from every assembly


class _Repeated:
    """Each of some values many times over. It is spelt out only a block at a time."""

    def __init__(self, values: Array, times: int) -> None:
        self._values, self._times = values, times

    def __getitem__(self, block: slice) -> Array:
        (first, skipped), (last, end) = divmod(block.start or 0, self._times), divmod(block.stop - 1, self._times)
        counts = np.full(last + 1 - first, self._times)
        counts[-1] = end + 1
        counts[0] -= skipped
        return self._values[first : last + 1].repeat(counts)


class _Staged:
    """A program in two stages: what does not depend on the position is computed once for each variant."""

    def __init__(self, position: Node, data: Sequence[Node], quantities: Sequence[Quantity]) -> None:
        outputs = list(dict.fromkeys(quantity.parts for quantity in quantities))
        self.order = [outputs.index(quantity.parts) for quantity in quantities]
        steady, used = set(data), [part for parts in outputs for part in parts]
        for node in needed(used, {position, *data}):
            if isinstance(node.function, np.ufunc) and all(a in steady or type(a) is not Node for a in node.args):
                steady.add(node)
            else:
                used += node.args
        handed = [node for node in dict.fromkeys(used) if node in steady]
        self._first, self._second = Program(data, [handed]), Program([position, *handed], outputs)

    def run(self, positions: Array, data: Array) -> list[Array]:
        """`positions` has a row for each column of `data`. The results run over them row after row."""
        (handed,) = self._first.run(list(data), len(positions))
        alike = (handed == handed[:, :1]).all(axis=1)
        inputs = [
            row[0] if same else _Repeated(row, positions.shape[1]) for row, same in zip(handed, alike, strict=True)
        ]
        results = self._second.run([positions.ravel(), *inputs], positions.size)
        return [results[index] for index in self.order]


class Family:
    def __init__(self, scheme: Scheme, names: Collection[str], found: Dependence) -> None:
        self.scheme, self._model, self.dependence = scheme, scheme.model, found
        parameters = [scheme.model.parameters[name] for name in names]
        self._nodes = [scheme.sheet.tape.input() for _ in parameters]
        self.redo = Substitution(
            (old, Scalar.leaf((node,), old.unit, old.name)) for old, node in zip(parameters, self._nodes, strict=True)
        )
        self._choices = Choices(scheme)
        self._poses, self._margins = self._staged(self._choices.outputs), self._staged(scheme.margins)
        self._programs: dict[tuple[int, ...], _Staged] = {}

    @classmethod
    def of(cls, model: Model, structure: Structure, probe: Model, names: Collection[str]) -> "Family | None":
        """None if every variant needs a search of its own: for its start, or for a higher group's roots."""
        if model.drivers[0].working_stroke or (found := dependence(model, probe, names)) is None:
            return None
        scheme = Scheme(model, structure)
        if scheme.sheet.seeds or len(scheme.sheet.inputs) - 1 > _MOST_SIGNS:
            return None
        return cls(scheme, names, found)

    def _staged(self, quantities: Sequence[Quantity]) -> _Staged:
        position, *signs = self.scheme.sheet.input_nodes
        return _Staged(position, [*self._nodes, *signs], [self.redo(each) for each in quantities])

    def values(self, quantities: Sequence[Quantity], plain: Plain) -> list[Array]:
        """Of quantities that the scheme keeps."""
        if (key := tuple(map(id, quantities))) not in self._programs:
            self._programs[key] = self._staged(quantities)
        return self._programs[key].run(plain.positions, plain.data)

    @cached_property
    def _data(self) -> tuple[list[Quantity], Program]:
        """Every datum by which a variant is judged."""
        model, found = self._model, self.dependence
        data: list[Any] = [*found.finite, *found.positive, *self.scheme.sheet.arms.values(), *model.near.values()]
        data += [place for link in model.links.values() for place in link.places.values()]
        data = [x for x in (*data, model.input.start, model.input.end, model.drivers[0].speed) if x is not None]
        return data, Program(self._nodes, [self.redo(each).parts for each in data])

    def plain(self, parameters: Array, where: int | Array) -> Plain:
        """`parameters` has a column for each variant. `where` is a count of equal steps, or the positions."""
        model, count, (data, program) = self._model, parameters.shape[1], self._data
        known = dict(zip(map(id, data), program.run(list(parameters), count), strict=True))
        start, end = known[id(model.input.start)][0], None if model.input.end is None else known[id(model.input.end)][0]
        signs, lost = np.zeros((self._choices.signs, count)), np.zeros(count, bool)
        with np.errstate(all="ignore"), progress("variants", count) as advance:
            if isinstance(where, np.ndarray):
                positions = np.broadcast_to(where, (count, len(where)))
            else:
                sense = np.where(known[id(model.drivers[0].speed)][0] < 0, -1.0, 1.0)
                positions = equal_steps(model.input, where, model.turns, (start, end, sense))
            size = size_of(model, lambda place: known[id(place)])
            least = 2 * NEARLY_DEAD * np.maximum(1, size / self.scheme.sheet.size) ** 2
            sure = self._built_alike(known, size) & ~(drawn_turned(model, start) & bool(model.near))
            if model.duration is not None:  # other times are refused
                sure &= ((positions >= 0) & (positions <= model.duration.si)).all(axis=1)
            for some in _portions(np.flatnonzero(sure), max(1, _AT_ONCE >> self._choices.signs)):
                near = {point: known[id(place)][:, some] for point, place in model.near.items()}
                signs[:, some], sure[some], lost[some] = self._chosen(
                    start[some], parameters[:, some], near, size[some], least[some]
                )
            data_rows = np.vstack([parameters, signs])
            whole = fill_a_turn(model, where) if isinstance(where, np.ndarray) else where > 1 and end is None
            low, way, step = self._ways(start, positions, size, whole)
            doubtful, sure = sure, np.zeros(count, bool)
            for finer in _FINER:
                samples = np.ceil(way / step * finer)
                pending, doubtful = np.flatnonzero(doubtful & (samples <= _MOST_SAMPLES)), np.zeros(count, bool)
                most = int(samples[pending].max(initial=1))
                for some in _portions(pending, max(1, _AT_ONCE // most)):
                    grid = low[some, None] + (way[some, None] / most) * np.arange(-1.0, most + 2)
                    clear, smooth = self._scanned(grid, data_rows[:, some], least[some], size[some])
                    sure[some], doubtful[some] = clear & smooth, clear & ~smooth
                    advance(int(np.count_nonzero(~doubtful[some])))
        positions = np.ascontiguousarray(positions[sure])
        return Plain(np.flatnonzero(sure), positions, data_rows[:, sure], np.flatnonzero(sure & lost))

    def _built_alike(self, known: dict[int, Array], size: Array) -> Mask:
        """Whether the reader and the groups would decide as they did for this scheme."""
        sheet, found = self.scheme.sheet, self.dependence
        alike = (size < _RESIZED * sheet.size) & (sheet.size < _RESIZED * size)
        for datum in (*found.finite, *found.positive):
            alike &= (np.abs(known[id(datum)]) < _LARGEST).all(axis=0)
        for datum in found.positive:
            alike &= known[id(datum)][0] > 0
        hinges = {pair.at for pair in self.scheme.pairs}
        for (_, place), arm in sheet.arms.items():
            if arm is None or (not isinstance(arm, Scalar) and place not in hinges):
                continue
            # A length was taken as one because it lies along +x.
            length = known[id(arm)][0] if isinstance(arm, Scalar) else np.hypot(*known[id(arm)][:2])
            alike &= length > size * (1e-6 if place not in hinges or self.redo(arm) is arm else _SHORTEST)
        return alike

    def _chosen(
        self, start: Array, parameters: Array, near: dict[str, Array], size: Array, least: Array
    ) -> tuple[Array, Mask, Mask]:
        """Each variant's best signs; whether they are the only best, with no nearer ones that fail; whether far off."""
        ways = np.array(list(itertools.product((1.0, -1.0), repeat=self._choices.signs))).T
        count, each, variants = len(start), ways.shape[1], np.arange(len(start))
        data = np.vstack([parameters.repeat(each, axis=1), np.tile(ways, count)])
        poses = self._poses.run(start.repeat(each)[:, None], data)
        trial = self._choices.judged(poses, {p: x.repeat(each, axis=1) for p, x in near.items()}, size.repeat(each))
        closes = (trial.margins > least.repeat(each)).all(axis=0).reshape(count, each)
        merits, distances = (rows.reshape(len(rows), count, each) for rows in (trial.merits, trial.distances))
        best = np.lexsort([*merits[::-1], ~closes])[:, 0]
        tied = closes & (merits == merits[:, variants, best, None]).all(axis=0)
        nearer = ~closes & (np.nansum(distances - distances[:, variants, best, None], axis=0) < 1e-6)
        sure = closes[variants, best] & (tied.sum(axis=1) == 1) & ~nearer.any(axis=1)
        if (by_slides := sure & ((closes & (merits[0] == merits[0, variants, best, None])).sum(axis=1) > 1)).any():
            together = np.where(closes, coincidences(trial, size.repeat(each)).reshape(count, each), np.inf)
            sure &= ~by_slides | (together[variants, best] == together.min(axis=1))
        lost = np.zeros(count, bool)
        for index in range(self._choices.signs):
            other = best ^ (each >> (index + 1))  # the way that differs in this sign only
            lost |= is_lost(self._choices, index, distances[:, variants, best], distances[:, None, variants, other])
        return ways[:, best], sure, lost

    def _ways(self, start: Array, positions: Array, size: Array, whole: bool) -> tuple[Array, Array, Any]:
        """Where the input's way begins, its length, and the step at which to scan it."""
        model = self._model
        low, high = np.minimum(start, positions.min(axis=1)), np.maximum(start, positions.max(axis=1))
        if model.duration is not None:
            unit: Any = radian_of_time(self.scheme)
            step = model.duration.si / samples_in_time(model.duration.si, unit)
        elif model.input.turns:
            unit, step, high = 1.0, math.radians(1), low + TURN if whole else np.minimum(high, low + TURN)
        else:
            unit, step = size, size / 200
        spare = 1.1 * NEARLY_STOPPED * unit  # a limit just beyond it deserves a warning
        return low - spare, high - low + 2 * spare, step

    def _scanned(self, grid: Array, data: Array, least: Array, size: Array) -> tuple[Mask, Mask]:
        """Whether all margins are clear at the samples, and whether they are too smooth to dip between them."""
        clear, smooth, high = np.ones((3, len(grid)), bool)
        for rows in self._margins.run(grid, data):
            margin = rows[0].reshape(grid.shape)
            lowest = margin.min(axis=1)
            clear &= lowest > least
            high &= lowest > 2 * LOW
            smooth &= (_SMOOTH * np.abs(np.diff(margin, 2)) < margin[:, 1:-1]).all(axis=1)
        if (low := clear & ~high).any():  # a change point may be missed by rounding only
            for rows in self._gaps.run(grid[low], data[:, low]):
                clear[low] &= rows[0].reshape(-1, grid.shape[1]).min(axis=1) > 1.1 * ROUNDING * size[low]
        return clear, smooth

    @cached_property
    def _gaps(self) -> _Staged:
        return self._staged([gap for each in self.scheme.sheet.assemblies if each.gaps for gap in each.gaps()])


def _portions(indices: NDArray[np.intp], most: int) -> list[NDArray[np.intp]]:
    return [indices[first : first + most] for first in range(0, len(indices), most)]
