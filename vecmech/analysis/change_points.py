"""Change points that a mechanism only just misses, or at which it only just jams, because a size was rounded.

A parallelogram whose frame is a micron too long is no parallelogram: where its links line up, it turns into the
crossed assembly, or it stops.
"""

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from vecmech.algebra.functions import vec
from vecmech.algebra.newton import TOUCH
from vecmech.algebra.program import Program
from vecmech.algebra.tape import Array
from vecmech.analysis.assembly import choose_assembly
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import LOW, TURN, Travel
from vecmech.analysis.wording import Finding, Inputs, indented, key_text, length_unit, typed_value
from vecmech.errors import VecmechError
from vecmech.groups.sheet import NEARLY_DEAD
from vecmech.model.parts import Model

ROUNDING = 1.5e-3  # of the mechanism's size: what two decimals of an inch can do to 4 in
_WIDEST_JAM = 0.25  # in radians, or as a fraction of the size
_MOST_TRIALS, _MOST_LINKS = 16, 24  # each trial builds the mechanism again


@dataclass(frozen=True)
class _Restated:
    """A link's point, at a distance and an angle from another of its points."""

    link: str
    point: str
    base: complex
    size: float  # in the file's unit
    angle: float  # in degrees

    def applied_to(self, model: Model) -> Model:
        place = self.base + cmath.rect(self.size * length_unit(model).scale, math.radians(self.angle))
        link = model.links[self.link]
        link = replace(
            link, places={**link.places, self.point: vec(place.real, place.imag, "m").to(length_unit(model))}
        )
        return replace(model, links={**model.links, link.id: link})

    def line(self, model: Model) -> Finding:
        unit = length_unit(model)
        size, angle = f"{self.size:.15g} {unit}", f"{self.angle:.15g} deg"
        if self.base:
            x, y = (f"{part / unit.scale:.15g} {unit}" for part in (self.base.real, self.base.imag))
            x, y = (typed_value(model, f"= {z} + {size} * {f}({angle})") for z, f in ((x, "cos"), (y, "sin")))
            place = f"[{x}, {y}]"
        else:
            size, angle = typed_value(model, size), typed_value(model, angle)
            place = f"{{ size = {size}, angle = {angle} }}" if self.angle else size
        table = "[frame]" if self.link == model.frame else f"[links.{key_text(self.link)}]"
        return Finding("in_table", table=table, line=f"{key_text(self.point)} = {place}")


@dataclass(frozen=True, eq=False)
class NearTouch:
    """The inputs at which one group is within rounding of a change point."""

    scheme: Scheme
    index: int  # among the assemblies
    positions: Sequence[float]
    gap: float  # by how much a length is off, in metres; 0 if that is not known
    jams: bool  # at any of them
    period: float | None  # after which they come again

    def lies_between(self, low: float, high: float) -> bool:
        if self.period is None:
            return any(low <= position <= high for position in self.positions)
        return any((position - low) % self.period <= high - low for position in self.positions)

    @property
    def finding(self) -> Finding:
        model, positions = self.scheme.model, self.positions
        if self.period:  # the rounding has moved them too
            degrees = round(math.degrees(self.period))
            positions = [math.radians(round(math.degrees(position), 2) % degrees) for position in positions]
        group = self.scheme.sheet.assemblies[self.index].group.symbol
        return Finding("near_touch", group=group, positions=Inputs(model, sorted(positions))).advised(self._advice)

    def _advice(self) -> Finding:
        model = self.scheme.model
        meant = Finding("meant_way" if model.duration is None else "meant_time")
        if not self._cure:
            return Finding("state_exactly", meant=meant)
        return Finding("write_exactly", lines=indented(str(each.line(model)) for each in self._cure), meant=meant)

    @cached_property
    def _cure(self) -> Sequence[_Restated]:
        """The first trial that is seen to give a true change point."""
        if len(self.scheme.model.links) > _MOST_LINKS:
            return ()
        return next(filter(self._mends, self._trials()), ())

    def _trials(self) -> list[Sequence[_Restated]]:
        """Each length that could take up the gap, and all slanted places in round figures. The shortest come first."""
        scheme, model, scale = self.scheme, self.scheme.model, length_unit(self.scheme.model).scale
        group, slack = scheme.sheet.assemblies[self.index].group, ROUNDING * scheme.sheet.size
        near = {model.frame, *(pair.first for pair in group.outer), *group.links}
        joints = {pair.at for pair in scheme.pairs} | {k.slides.through for k in model.links.values() if k.slides}
        single, slanted = [], []
        for link in model.links.values():
            places = {point: complex(*link.places[point].si[:2]) for point in link.points if point in joints}
            for (first, base), (point, place) in itertools.combinations(places.items(), 2):
                size, angle = cmath.polar(place - base)
                if size < 10 * slack or not place:
                    continue
                degrees = _roundest(math.degrees(angle), math.degrees(slack / size))
                for exact in (size - self.gap, size + self.gap) if self.gap and link.id in near else ():
                    single.append(
                        _Restated(link.id, point, base, _roundest(exact / scale, 1e-14 * size / scale), degrees)
                    )
                if degrees % 90 and first == next(iter(places)):
                    slanted.append(_Restated(link.id, point, base, _roundest(size / scale, slack / scale), degrees))
        trials: list[Sequence[_Restated]] = [*([each] for each in single), *[slanted] * bool(slanted)]
        trials.sort(key=lambda trial: (sum(len(repr(each.size)) for each in trial), not trial[0].angle))
        return trials[:_MOST_TRIALS]

    def _mends(self, trial: Sequence[_Restated]) -> bool:
        model = self.scheme.model
        for each in trial:
            model = each.applied_to(model)
        try:
            scheme = Scheme(model, self.scheme.structure)
            travel = Travel(scheme, choose_assembly(scheme))
        except VecmechError:
            return False
        left = [each.index for each in near_touches(scheme, travel)]
        return bool(travel.touches[self.index]) and self.index not in left


def _roundest(value: float, slack: float) -> float:
    return next((near + 0.0 for n in range(16) if abs((near := round(value, n)) - value) <= slack), value)


def near_touches(scheme: Scheme, travel: Travel) -> Iterator[NearTouch]:
    """It costs nothing unless a margin was low on the way, or the driver has a limit."""
    period = (travel.period or TURN) if travel.turns else None
    for index, assembly in enumerate(scheme.sheet.assemblies):
        if assembly.block is not None:
            found = [(position, 0.0) for position in travel.track_dips(index, NEARLY_DEAD)]
        else:
            found = list(_narrow_gaps(scheme, travel, index))
        if found:
            positions, gaps = zip(*found, strict=True)
            yield NearTouch(scheme, index, positions, abs(gaps[0]), min(gaps) < 0, period)


def _narrow_gaps(scheme: Scheme, travel: Travel, index: int) -> Iterator[tuple[float, float]]:
    """Where a dyad's gap is least, if it is tiny there: in each dip of its margin, and just beyond each limit."""
    assembly = scheme.sheet.assemblies[index]
    low, high = travel.low.position if travel.low else -math.inf, travel.high.position if travel.high else math.inf
    stretches = [(a, b) for a, b in travel.dips[index] if low < a < high and low < b < high]
    stretches = [(a, b) for a, b in stretches if not any((t - a) * (t - b) < 0 for t in travel.touches[index])]
    for limit, sense in ((travel.low, -1), (travel.high, 1)):
        if limit and limit.group is assembly.group:
            stretches.append((limit.position, limit.position + sense * _WIDEST_JAM * travel.unit))
    if assembly.gaps is None or not stretches:
        return
    program = Program(scheme.sheet.input_nodes, [each.parts for each in (assembly.margin, *assembly.gaps())])
    a, b = np.array(stretches).T
    rows, ends = np.arange(len(a)), None
    for _ in range(9):
        grid = np.linspace(a, b, 65).T
        margins, *both = (row.reshape(grid.shape) for row in travel.rows(program, grid.ravel()))
        gaps: Array = np.nan_to_num(np.min(both, axis=0), nan=np.inf)
        if ends is None:
            ends = gaps[:, -1]
            if not ((ends > 0) & (gaps.min(axis=1) > -ROUNDING * scheme.sheet.size)).any():
                return  # only ordinary limits
        least = gaps.argmin(axis=1)
        a, b = grid[rows, np.maximum(least - 1, 0)], grid[rows, np.minimum(least + 1, 64)]
    assert ends is not None
    for position, gap, margin, end in zip(*(x[rows, least].tolist() for x in (grid, gaps, margins)), ends, strict=True):
        if abs(gap) < ROUNDING * scheme.sheet.size and TOUCH < abs(margin) < LOW and max(gap, 0) < end < math.inf:
            yield position, gap
