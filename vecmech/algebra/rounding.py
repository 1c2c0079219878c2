"""Telling a result that is small from one that is zero but for rounding."""

from typing import Any
from weakref import finalize

import numpy as np

from vecmech.algebra.block import known_terms
from vecmech.algebra.linear import bound_of
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array
from vecmech.algebra.term import walk

LEVEL = 1e-11
# By a term's id and a level. Each cell of a worksheet would otherwise go through all the cells above it again.
_REMEMBERED: dict[tuple[int, float], tuple[Any, Any]] = {}


def components_of(quantity: Quantity) -> Array:
    return np.asarray(quantity.si) if quantity.width == 3 else np.asarray(quantity.si)[..., None]


class Rounding:
    """Follows, through a calculation, how large each value would be if nothing in it had cancelled.

    `level` is the fraction of that size which counts as rounding.
    """

    def __init__(self, level: float = LEVEL) -> None:
        self._level = level
        # A true value passes on its own size. Only noise passes on the size that it came from.
        self._passed: dict[int, tuple[Any, Any]] = {}
        self._uncancelled: dict[int, Any] = {}

    def cleaned(self, quantity: Quantity) -> Array:
        """The value in SI, with a last axis of components, and with rounding noise as 0."""
        for term in walk([quantity], self._knows):
            scale = size = 0.0
            if isinstance(term, Quantity) and not term.free:
                size = np.sqrt(sum(np.square(part) for part in term.parts))
                with np.errstate(all="ignore"):
                    scale = np.fmax(size, np.nan_to_num(self._scale(term), posinf=0))
            self._uncancelled[id(term)] = scale
            self._passed[id(term)] = term, np.where(size <= self._level * scale, scale, size)
            if isinstance(term, Quantity) and not term.free and term.count is None:
                _REMEMBERED[key := (id(term), self._level)] = scale, self._passed[id(term)][1]
                finalize(term, _REMEMBERED.pop, key, None)
        values = components_of(quantity)
        noise = np.abs(values) <= self._level * np.asarray(self._uncancelled[id(quantity)])[..., None]
        return np.where(noise & np.isfinite(values), 0.0, values)

    def noise(self, quantity: Quantity) -> float:
        """In SI, the most that rounding may have put into a value that should be 0."""
        zeros = ~self.cleaned(quantity).any(axis=-1)
        return float(np.max(np.where(zeros, self._level * self._uncancelled[id(quantity)], 0.0)))

    def _knows(self, term: Quantity) -> bool:
        if id(term) not in self._passed and (known := _REMEMBERED.get((id(term), self._level))):
            self._uncancelled[id(term)], self._passed[id(term)] = known[0], (term, known[1])
        return id(term) in self._passed

    def _scale(self, term: Quantity) -> Any:
        args = [self._passed[id(arg)][1] for arg in term.args]
        if term.op == "same":
            return self._uncancelled[id(term.args[0])]
        if term.op in ("add", "sub", "neg", "vec", "component", "abs", "guard"):
            return np.max(np.broadcast_arrays(*args), axis=0)
        if term.op in ("mul", "cross", "dot"):
            return args[0] * args[1]
        if term.op == "div":
            return args[0] / args[1]
        if term.op in ("polar", "rotated"):
            return args[0]
        if term.op == "pow":
            return args[0] ** term.data[0]
        if term.op in ("angle", "sin", "cos", "tan", "asin", "acos", "atan", "atan2"):
            return 1.0
        if term.op == "where":
            return np.minimum(args[2], args[3])
        if term.worked is not None:
            Rounding.cleaned(self, term.worked)
            return self._uncancelled[id(term.worked)]
        return self._found_scale(term) if term.op == "found" else 0.0

    def _found_scale(self, term: Quantity) -> Any:
        """The size at which this unknown would matter in the equation where it matters soonest."""
        block, index = term.args[0], term.data[0]
        if block.rows is None:
            guess = block.unknowns[index].data[0].guess
            return 1e-2 * (bound_of(guess) + term.unit.scale)
        column = sum(sought.data[0].slots for sought in block.unknowns[:index])
        scales = []
        for row in block.rows:
            known = [self._passed[id(t)][1] for t in known_terms(block.relations[row.equation])]
            scales.append(np.divide(np.fmax(row.known_bound, sum(known)), row.bounds[column]))
        least = np.fmin.reduce(np.broadcast_arrays(*scales))
        return np.fmin.reduce(np.ravel(least)) if block.over_all_positions else least
