"""One set of constants that fits all the positions best."""

from typing import Any

import numpy as np

from vecmech.algebra.block import Block
from vecmech.algebra.linear import LinearRow
from vecmech.algebra.nonlinear import Position
from vecmech.algebra.operations import Parts
from vecmech.algebra.source import source
from vecmech.algebra.term import Grid, walk
from vecmech.errors import VecmechError, places


class Regression(Block):
    """Each position adds its equations to one least-squares problem, so the answers are single values."""

    over_all_positions = True

    def _find(self) -> list[Parts]:
        if type(self.count) is Grid:
            raise VecmechError("fit takes the positions of one variant; solve that variant alone")
        self._positions, self.count = self.count or 1, None
        self.outcome, self.culprit, self.is_singular = np.zeros(1, int), np.zeros(1, int), np.zeros(1, bool)
        for sought in self.unknowns:
            if sought.count or (sought.data[0].guess is not None and sought.data[0].guess.count):
                raise VecmechError(f"{source(sought)} is to be one constant, so give it one guess and one direction")
        for term in (arg for each in walk(self.relations, lambda term: not term.free) for arg in each.args):
            if not term.free and (missing := np.flatnonzero(~np.isfinite(sum(term.parts))).tolist()):
                raise VecmechError(f"{source(term)} has no value at {places(missing)}; leave those rows out of the fit")
        return super()._find()

    def weights(self) -> list[Any]:
        """The same at every position."""
        return [1 / float(np.max(size) or 1) for size in self.sizes()]

    def _solve(self, rows: list[LinearRow]) -> list[Parts]:
        def each(row: LinearRow) -> list[LinearRow]:
            n, parts = len(row.factors), (*row.factors, *row.bounds, row.known, row.known_bound)
            table = np.array([np.broadcast_to(part, self._positions) for part in parts]).T.tolist()  # type: ignore[arg-type]
            return [LinearRow(row.equation, own[:n], own[-2], own[n:-2], own[-1]) for own in table]

        return super()._solve([single for row in rows for single in each(row)])

    def _descend(self) -> list[Parts]:
        whole = Position(self.relations, self.unknowns, lambda term: term.parts, self._positions)
        x, self.outcome[0], self.culprit[0] = whole.solve(None, np.array(self.weights()))
        values = whole.values(x)
        return [values[id(sought)] for sought in self.unknowns]
