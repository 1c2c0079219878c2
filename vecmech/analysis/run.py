"""One run of a scheme: its quantities as numbers, at some positions of the driver."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.newton import TOUCH
from vecmech.algebra.quantity import Q, Quantity, Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Substitution
from vecmech.analysis.assembly import choose_assembly
from vecmech.analysis.edges import load_edges
from vecmech.analysis.findings import Obstacles
from vecmech.analysis.power import PowerBalance
from vecmech.analysis.scheme import Batch, Scheme
from vecmech.analysis.travel import Travel
from vecmech.analysis.wording import Finding, input_unit
from vecmech.groups.sheet import DEAD


class Analysis:
    """All that is worked out once for a mechanism, whatever positions are asked for."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.travel = Travel(scheme, choose_assembly(scheme))
        self.obstacles = Obstacles(scheme, self.travel)
        frame = scheme.model.links[scheme.model.frame]
        fixed = [*scheme.links[frame.id], *(each for point in frame.points for each in scheme.points[point])]
        self.fixed = set(map(id, fixed))  # these exist even where the mechanism does not

    @property
    def cycle_turns(self) -> int:
        """Of the crank, after which both the motion and the loads repeat; 0 if it does not turn fully."""
        return math.lcm(round((self.travel.period or 0) / math.tau), self.scheme.model.turns)

    @cached_property
    def whole_travel(self) -> "Run | None":
        """The motion in small steps, if it is bounded."""
        given, travel = self.scheme.model.input, self.travel
        if given.end is not None:
            ends = given.start.si, given.end.si
        elif travel.period:
            ends = 0, travel.period
        elif travel.low and travel.high:
            ends = travel.low.position, travel.high.position
        else:
            return None
        return Run(self, np.linspace(*ends, 721), single=False, forces=False)

    @cached_property
    def loaded_cells(self) -> tuple[Array, list[NDArray[np.intp]]]:
        """The loads' edges over the steps of `solve`, and for each local load the cells between them where it acts."""
        given, loads = self.scheme.model.input, self.scheme.local_loads
        last = given.start.si + given.sense * math.tau * self.scheme.model.turns if given.end is None else given.end.si
        if len(edges := load_edges(self.scheme, self.travel, given.start.si, last)) < 2:
            return edges, [np.zeros(0, int)] * len(loads)
        middles = Run(self, (edges[:-1] + edges[1:]) / 2, single=False, forces=False)
        values = middles.values([load.vector for load in loads])
        return edges, [np.flatnonzero((np.abs(value.si) > 0).any(axis=1)) for value in values]

    @cached_property
    def power_balances(self) -> dict[str, PowerBalance]:
        return {driver: PowerBalance(self.scheme, driver) for driver in self.scheme.efforts}

    @property
    def power_balance(self) -> PowerBalance:
        return self.power_balances[self.scheme.sheet.drive.driver.link]


class Run:
    def __init__(self, analysis: Analysis, positions: Array, single: bool, forces: bool) -> None:
        scheme = self.scheme = analysis.scheme
        self.analysis, self.positions, self.single = analysis, positions, single
        self.input_values = analysis.travel.inputs(positions)
        self._batch = scheme.dynamics if forces else scheme.kinematics
        self._results = self._batch.program.run(self.input_values, len(positions))

        margins = [self._results[self._batch.index[id(a.margin)]][0] for a in scheme.sheet.assemblies]
        self.assembled = np.equal(self.input_values[0], positions)  # an input that is out of reach has become NaN
        self._regular = all(_everywhere(each) for each in (self.assembled, *(margin > DEAD for margin in margins)))
        if not self._regular:
            for assembly, margin in zip(scheme.sheet.assemblies, margins, strict=True):
                self.assembled &= ~(margin < (-TOUCH if assembly.has_choice else TOUCH))
                if assembly.block is not None:
                    self.assembled &= ~np.isnan(margin)
        self._margins = margins

    @cached_property
    def warnings(self) -> list[Finding]:
        return list(self.analysis.obstacles.findings(self.positions, self.assembled, self._margins))

    def moved_to(self, positions: Array, single: bool, forces: bool) -> "Run":
        """The same motion at other positions."""
        return Run(self.analysis, positions, single, forces)

    def value(self, quantity: Q) -> Q:
        """A quantity of the scheme, as a plain value."""
        index = self._batch.index.get(id(quantity))
        if index is None:
            return self.values([quantity])[0]
        rows = self._results[index]
        return quantity.holding(rows, self.single) if self._regular else self.from_rows(quantity, rows)

    def values(self, quantities: Sequence[Quantity]) -> list[Any]:
        """Any quantities of the scheme, computed together."""
        batch = Batch(self.scheme.sheet, quantities)
        results = batch.program.run(self.input_values, len(self.positions))
        return [self.from_rows(quantity, results[batch.index[id(quantity)]]) for quantity in quantities]

    def rows(self, result: Quantity) -> Array:
        """One of the scheme's results, in the shape (components, positions)."""
        return self._existing(result, self._results[self._batch.index[id(result)]])

    def from_rows(self, quantity: Q, rows: Array) -> Q:
        return quantity.holding(self._existing(quantity, rows), self.single)

    def _existing(self, quantity: Quantity, rows: Array) -> Array:
        if self._regular or id(quantity) in self.analysis.fixed:
            return rows
        return np.where(self.assembled & np.isfinite(rows).all(axis=0), rows, np.nan)

    @cached_property
    def redo(self) -> Substitution:
        """Turns a quantity of the scheme into one with the same expression that has its values."""
        values: list[Any] = [np.where(self.assembled, self.input_values[0], np.nan), *self.input_values[1:]]
        values = [float(np.ravel(x)[0]) if self.single or np.ndim(x) == 0 else x for x in values]
        inputs = self.scheme.sheet.inputs
        units = [input_unit(self.scheme.model), *(choice.unit for choice in inputs[1:])]
        return Substitution(zip(inputs, map(Scalar.leaf, zip(values), units), strict=True))


def _everywhere(mask: Any) -> bool:
    return np.count_nonzero(mask) == len(mask)  # several times faster than .all()


class Posed(Run):
    """Several assemblies at one input, in place of one at several. It needs no motion, so it has no analysis."""

    def __init__(self, scheme: Scheme, position: float, choices: Array) -> None:
        self.scheme, self.positions, self.single = scheme, np.full(choices.shape[1], position), False
        self.input_values, self._batch, self._regular = [self.positions, *choices], Batch(scheme.sheet, []), True
        self.assembled, self.warnings = np.ones(choices.shape[1], bool), []
