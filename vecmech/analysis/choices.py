"""The ways in which a mechanism's groups can be put together at one input, and how well each suits [near].

A choice is a column of numbers: a sign for each dyad that closes in two ways, then the higher groups' coordinates.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra.newton import TOUCH
from vecmech.algebra.program import Program
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array, Floats
from vecmech.analysis.roots import RootFinder
from vecmech.analysis.scheme import Scheme

CLEAR = 100 * TOUCH  # the least margin at which a motion can start
EFFORT = 256  # starting values in the search of a higher group
_TOGETHER = 1e-6  # of the mechanism's size
_MOST = 512  # choices that the search carries on from one dyad to the next


@dataclass(frozen=True, eq=False)
class Candidate:
    """Some choices at one input. The last axis of each array runs over them."""

    margins: Array
    points: dict[str, Array]
    angles: dict[str, Array]
    distances: Array  # squared, from each [near] point
    slides: Array

    def among(self, columns: slice) -> "Candidate":
        points, angles = ({key: rows[..., columns] for key, rows in t.items()} for t in (self.points, self.angles))
        return Candidate(self.margins[:, columns], points, angles, self.distances[:, columns], self.slides[:, columns])

    @property
    def closes(self) -> Any:
        return (self.margins > CLEAR).all(axis=0)

    @property
    def merits(self) -> Array:
        """What decides, least first and in this order: nearness, then positive slides."""
        return np.vstack([np.round(self.distances.sum(axis=0), 9), self.slides < 0])

    @property
    def equally_near(self) -> bool:
        return not np.ptp(self.merits[0])


def coincidences(trial: Candidate, size: Floats) -> Array:
    """How many pairs of points are at one place, in each choice."""
    places = np.array([rows[0] + 1j * rows[1] for rows in trial.points.values()]).reshape(-1, trial.slides.shape[1])
    counts = np.zeros(places.shape[1])
    for index, place in enumerate(places):
        counts += (np.abs(places[:index] - place) < _TOGETHER * size).sum(axis=0)
    return counts


class Choices:
    def __init__(self, scheme: Scheme) -> None:
        self.model, self.sheet = model, sheet = scheme.model, scheme.sheet
        self.open = [assembly for assembly in sheet.assemblies if assembly.has_choice]
        self.finders = {k: RootFinder(scheme, each) for k, each in enumerate(self.open) if each.block is not None}
        self.signs = sum(assembly.sign is not None for assembly in self.open)
        self.rows: list[slice] = []  # of each group with a choice
        sign, seed = 0, self.signs
        for assembly in self.open:
            count = len(assembly.coordinates)
            self.rows.append(slice(seed, seed + count) if count else slice(sign, sign + 1))
            sign, seed = sign + (not count), seed + count
        self.any = np.ones((seed, 1))

        # How many groups must have made their choice before a link's position is fixed.
        self.depth, made = {model.frame: 0}, 0
        for group in scheme.structure.sequence:
            made += any(assembly.group is group for assembly in self.open)
            self.depth |= dict.fromkeys(group.links, made)
        self.point_depth: dict[str, int] = {}
        for link in self.depth:
            for point in model.links[link].points:
                self.point_depth.setdefault(point, self.depth[link])
        outputs = [*(a.margin for a in sheet.assemblies), *sheet.s.values(), *(sheet.phi[k] for k in self.depth)]
        self.outputs: list[Quantity] = [*outputs, *(sheet.r[point] for point in self.point_depth)]
        self._program = Program(sheet.input_nodes, [each.parts[:2] for each in self.outputs])
        self._near = {point: place.si[:2, None] for point, place in model.near.items()}

    def trial(self, position: float, choices: Array, depth: int | None = None) -> Candidate:
        """Only what the first `depth` groups' choices decide is counted."""
        if depth is not None:
            choices = choices.copy()
            for later in self.finders.keys() - range(depth):
                choices[self.rows[later]] = np.nan  # nothing to iterate on yet
        results = self._program.run([position, *choices], choices.shape[1])
        return self.judged(results, self._near, self.sheet.size, depth)

    def judged(
        self, values: list[Array], near: Mapping[str, Array], size: Floats, depth: int | None = None
    ) -> Candidate:
        """From the values of the `outputs`. `near` and `size` may differ from column to column."""
        sheet, count, results = self.sheet, values[0].shape[1], iter(values)
        margins = [(next(results), self.depth[a.group.links[0]]) for a in sheet.assemblies]
        slides = [(next(results), max(self.depth[i], self.depth[self._guide_of(i)])) for i in sheet.s]
        angles = {link: next(results)[0] for link in self.depth}
        points = dict(zip(self.point_depth, results, strict=True))
        distances = [
            ((((points[point][:2] - place[:2]) / size) ** 2).sum(axis=0), self.point_depth[point])
            for point, place in near.items()
        ]

        def decided(rows: list[tuple[Array, int]]) -> Array:
            return np.array([row for row, needed in rows if depth is None or needed <= depth]).reshape(-1, count)

        slides = [(np.round(rows / size, 9), needed) for rows, needed in slides]
        return Candidate(decided(margins), points, angles, decided(distances), decided(slides))

    def _guide_of(self, slider: str) -> str:
        slides = self.model.links[slider].slides
        return slides.on if slides else slider

    def branched(self, position: float, choices: Array, index: int, effort: int = EFFORT) -> Array:
        """Each of these choices, with each way in which one of the groups can close."""
        if index in self.finders:
            ways = [self.finders[index].roots([position, *choice], effort) for choice in choices.T]
            more = np.repeat(choices, [each.shape[1] for each in ways], axis=1)
            if more.size:
                more[self.rows[index]] = np.hstack(ways)
        else:
            more = np.repeat(choices, 2, axis=1)
            more[self.rows[index]] = np.tile([1.0, -1.0], choices.shape[1])
        return more

    def best(self, position: float, effort: int = EFFORT) -> Array:
        """The best choices that close at this input, best first. There may be none."""
        found = self._nearest(position, effort)
        if found.shape[1] < 2 or not (first := self.trial(position, found[:, :2])).equally_near:
            return found
        if not coincidences(first.among(slice(1)), self.sheet.size).any():
            return found
        # A collapsed rhombus stays so. Points that only pass each other here are apart a moment later.
        duration = self.model.duration
        moment = 0.03 * (1 if self.model.input.turns else self.sheet.size if duration is None else duration.si)
        trials = [self.trial(position + shift, found) for shift in (0, -moment, moment)]
        now, *around = (coincidences(trial, self.sheet.size) for trial in trials)
        return found[:, np.lexsort([np.minimum(now, np.maximum(*around)), trials[0].merits[0]])]

    def _nearest(self, position: float, effort: int) -> Array:
        if 2 ** len(self.open) > 2 * _MOST and not self.finders:
            # Later groups only add to the distance from [near], so nothing that was passed over can beat this.
            found, distance, passed_over = self._search(position, effort, _MOST // 4, keep=1)
            if distance + 1e-8 < passed_over:
                return found
        return self._search(position, effort, _MOST, keep=_MOST)[0]

    def _search(self, position: float, effort: int, crowd: int, keep: int) -> tuple[Array, float, float]:
        """The choices, the best one's distance from [near], and the least of any that was dropped on the way."""
        kept, passed_over = self.any, math.inf
        for index in range(len(self.open)):
            if kept.shape[1] > (most := 64 if index in self.finders else crowd):
                kept, distances = self._ranked(position, kept, index)
                kept, passed_over = kept[:, : min(most, keep)], distances[keep:].min(initial=passed_over)
            kept = self.branched(position, kept, index, effort)
        kept, distances = self._ranked(position, kept, None)
        return kept, distances.min(initial=math.inf), passed_over

    def _ranked(self, position: float, choices: Array, depth: int | None) -> tuple[Array, Array]:
        if not choices.shape[1]:
            return choices, np.zeros(0)
        trial = self.trial(position, choices, depth)
        merits = trial.merits
        order = np.lexsort(merits[::-1])
        order = order[trial.closes[order]]
        return choices[:, order], merits[0, order]
