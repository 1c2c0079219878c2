"""A nonlinear block whose starting values are inputs, so that it can stand on a tape."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.block import Block
from vecmech.algebra.newton import NewtonSystem
from vecmech.algebra.nonlinear import Outcome
from vecmech.algebra.operations import Parts
from vecmech.algebra.quantity import Quantity, Relation, Scalar
from vecmech.algebra.tape import Array, Node, apply


class Seeded(Block):
    """Closed vector contours. Each unknown has a seed, and the root that the seeds lead to is found."""

    def __init__(
        self,
        relations: Sequence[Relation],
        unknowns: Sequence[Quantity],
        seeds: Sequence[Scalar],
        size: float,
        floors: Sequence[float],
    ) -> None:
        self._measures = size, floors
        super().__init__(relations, unknowns, fit=False, extra=seeds)

    def rebuilt(self, args: Sequence[Any]) -> Self:
        return type(self)(*self._split(args), *self._measures)

    @property
    def margin(self) -> Scalar:
        """A pure number that is 0 at a dead point."""
        return _Margin.make("margin", [self], kinds.NUMBER.unit.dimension)

    def _find(self) -> list[Parts]:
        self.contours = NewtonSystem(self.differences, self.unknowns, *self._measures)
        table = apply(self._roots, *(seed.parts[0] for seed in self.extra), *self.contours.knowns)
        *found, self.margin_part = (apply(_row, table, row) for row in range(self.slots + 1))
        if not isinstance(table, Node):
            self._mark(np.isnan(table[-1]), Outcome.NO_CONVERGENCE)
        return [(part,) for part in found]

    def _roots(self, *values: Any) -> Array:
        """A row for each unknown, and one for the margin."""
        shape = np.broadcast_shapes(*map(np.shape, values))
        seeds = np.array([np.broadcast_to(seed, shape or 1) for seed in values[: self.slots]])
        roots = self.contours.solve(values[self.slots :], seeds)
        return np.vstack([self.contours.wrapped(roots.x), roots.margin]).reshape(-1, *shape)


def _row(table: Array, row: float) -> Any:
    return table[int(row)]


class _Margin(Scalar):
    def _evaluate(self) -> None:
        if self.op == "margin":
            self.parts = (self.args[0].margin_part,)
        else:
            super()._evaluate()
