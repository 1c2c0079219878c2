"""Newton's method on closed vector contours, for many positions at once.

The residuals and their Jacobian are read off the equations themselves. The unknowns are angles and lengths.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from vecmech.algebra.derivative import derivatives
from vecmech.algebra.kinds import is_angle
from vecmech.algebra.linear import inverse
from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.program import Program
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array, Node, Part, Tape
from vecmech.algebra.term import walk

TOUCH = 4e-12  # a margin this close to zero is a dead point
_SETTLED = 1e-8  # after a step this small, the next would be rounding
_LONGEST_STEP = 0.7


class Roots(NamedTuple):
    """The last axis runs over the positions. Where there is no root, all is NaN."""

    x: Array
    margin: Array  # 0 where the Jacobian is singular; for two rods it is sin² of the angle between them
    jacobian: Array  # with the positions first


class NewtonSystem:
    """Plane vector equations `difference = 0`, with as many components as they have unknown scalars.

    `size` is a typical length. `floors` has, for each unknown, the least length that its column of the Jacobian
    counts as having: a lever that can shrink to nothing makes a dead point when it does.
    """

    def __init__(
        self, differences: Sequence[Quantity], unknowns: Sequence[Quantity], size: float, floors: Sequence[float]
    ) -> None:
        self.size, self.floors = size, np.array(floors)
        self.angles = np.array([is_angle(sought.unit) for sought in unknowns])
        self.knowns: list[Part] = []  # the components that differ between positions
        tape, inputs = Tape(), dict[int, Node]()

        def lifted(part: Part) -> Part:
            if not isinstance(part, float) and id(part) not in inputs:
                inputs[id(part)] = tape.input()
                self.knowns.append(part)
            return inputs.get(id(part), part)

        x = [tape.input() for _ in unknowns]
        values: dict[int, Parts] = {id(sought): (node,) for sought, node in zip(unknowns, x, strict=True)}
        for term in walk(differences, lambda term: not term.free or id(term) in values):
            args = [values[id(arg)] if arg.free else tuple(map(lifted, arg.parts)) for arg in term.args]
            values[id(term)] = OPERATIONS[term.op](*args, *term.data)
        residuals = [part for difference in differences for part in values[id(difference)][:2]]
        columns = [part for node in x for part in derivatives(residuals, node)]
        self._program = Program([*x, *inputs.values()], [residuals, columns])

    def apart(self, difference: Array, x: Array) -> Array:
        """How large a change in the unknowns is near `x`, in radians or as a fraction of the lengths."""
        angles = self.angles.reshape(-1, *[1] * (difference.ndim - 1))
        return np.abs(difference / np.where(angles, 1.0, self.size + np.abs(x))).max(axis=0)

    def wrapped(self, x: Array) -> Array:
        """With the angles between −180° and 180°."""
        angles = self.angles.reshape(-1, *[1] * (x.ndim - 1))
        return x - 2 * np.pi * np.round(x / (2 * np.pi)) * angles

    def solve(self, knowns: Sequence[Any], seeds: Array, iterations: int = 30) -> Roots:
        """The root that each column of `seeds` leads to."""
        n, count = seeds.shape
        found = Roots(np.full((n, count), np.nan), np.full(count, np.nan), np.full((count, n, n), np.nan))
        x, active = seeds, np.arange(count)
        with np.errstate(all="ignore"):
            for _ in range(iterations):
                here = [known[active] if np.ndim(known) else known for known in knowns]
                step, margin, jacobian, closed = self._step(here, x)
                length = self.apart(step, x)
                x = x - step * np.minimum(1, _LONGEST_STEP / length)
                settled = length <= _SETTLED
                if (done := settled & closed).any():
                    where = active[done]
                    found.x[:, where], found.margin[where] = x[:, done], margin[done]
                    found.jacobian[where] = jacobian[done]
                going = ~settled & np.isfinite(length)
                if not going.any():
                    break
                x, active = x[:, going], active[going]
        return found

    def _step(self, knowns: list[Any], x: Array) -> tuple[Array, Array, Array, Any]:
        n, count = x.shape
        residuals, columns = self._program.run([*x, *knowns], count)
        columns = columns.reshape(n, n, count)
        lengths = np.sqrt(np.einsum("jic,jic->jc", columns, columns) + self.floors[:, None] ** 2)
        jacobian = (columns / lengths[:, None]).T
        inverted = inverse(jacobian)
        margin = 2 / np.einsum("cij,cij->c", inverted, inverted)
        closed = np.ones(count, bool)
        if (dead := margin <= TOUCH).any():
            # The equations say nothing about one direction here, so the seed is kept in it.
            inverted[dead] = np.linalg.pinv(jacobian[dead], rcond=1e-5)
            left = residuals[:, dead] - np.einsum("cij,cjk,kc->ic", jacobian[dead], inverted[dead], residuals[:, dead])
            closed[dead] = np.abs(left).max(axis=0) <= 1e-12 * self.size
        return np.einsum("cji,ic->jc", inverted, residuals) / lengths, margin, jacobian, closed
