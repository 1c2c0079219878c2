"""Telling a result that is small from one that is zero but for rounding."""

import warnings
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from vecmech.algebra.block import known_terms
from vecmech.algebra.linear import bound_of
from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Substitution, walk
from vecmech.algebra.units import Dimension
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.travel import radian_of_time
from vecmech.analysis.wording import input_unit
from vecmech.errors import VecmechError, VecmechWarning

_NOISE = 1e-11
_REACH = np.radians(0.005)  # half of the last decimal of an angle in a table
_STEPS = np.array([-3, 3, -300, 300])  # in reaches: a near pair and a far pair


def inputs_around(analysis: Analysis, positions: Array, figures: int = 4) -> Array:
    """The four rows of inputs that `vanishes` needs. More figures, shown or typed in a position, bring them closer."""
    scheme, model = analysis.scheme, analysis.scheme.model
    radian = 1.0 if model.input.turns else scheme.sheet.size if model.duration is None else radian_of_time(scheme)
    if model.input.end is not None:
        radian = min(radian, abs(model.input.end.si - model.input.start.si))
    reach, scale = np.full(len(positions), _REACH * radian / 10 ** max(figures - 4, 0)), input_unit(model).scale
    last_decimal = np.full(len(positions), np.inf)
    for decimals in range(9, -1, -1):
        typed = np.isclose(np.round(positions / scale, decimals), positions / scale, rtol=1e-13, atol=0)
        last_decimal[typed] = scale / 10**decimals
    return positions + _STEPS[:, None] * np.minimum(reach, last_decimal / 2)


def vanishes(values: Any, around: Array) -> Any:
    """Where a result passes smoothly through zero within the reach of its position.

    Rounded data miss a dead position by a hair, and leave such a remainder. A result is compared with nothing but
    itself, so one that is merely small stays. The far pair tells a zero from a jump.
    """
    near, far = np.abs(around[:2]).max(axis=0), np.abs(around[2:]).max(axis=0)
    return (np.abs(values) <= near / 4) & (near <= far / 10)


def unseen(compute: Callable[[], Any]) -> Any:
    """What is computed at inputs that nobody asked for gives no warning, and is None if it fails."""
    with warnings.catch_warnings(action="ignore", category=VecmechWarning), np.errstate(all="ignore"):
        try:
            return compute()
        except VecmechError:
            return None


class Noise:
    """Follows, through a calculation, how large each value would be if nothing in it had cancelled.

    Given a mechanism's analysis, it also drops what `vanishes` at the one position of that mechanism's results.
    `level` is the fraction of the uncancelled size that counts as rounding.
    """

    def __init__(self, analysis: Analysis | None = None, level: float = _NOISE) -> None:
        self._analysis, self._level = analysis, level
        self._moved: dict[int, Substitution | None] = {}  # what takes each term to the inputs around its own
        # A true value passes on its own size. Only noise passes on the size that it came from.
        self._passed: dict[int, tuple[Any, Any]] = {}
        self._uncancelled: dict[int, Any] = {}

    def cleaned(self, quantity: Quantity) -> Array:
        """The value in SI, with a last axis of components, and with rounding noise as 0."""
        for term in walk([quantity], lambda term: id(term) in self._passed):
            scale = size = 0.0
            if isinstance(term, Quantity) and not term.free:
                size = np.sqrt(sum(np.square(part) for part in term.parts))
                with np.errstate(all="ignore"):
                    scale = np.fmax(size, np.nan_to_num(self._scale(term), posinf=0))
            self._uncancelled[id(term)] = scale
            self._passed[id(term)] = term, np.where(size <= self._level * scale, scale, size)
            self._moved[id(term)] = self._mover(term)
        values = _components(quantity)
        noise = np.abs(values) <= self._level * np.asarray(self._uncancelled[id(quantity)])[..., None]
        return np.where(noise | self._vanishing(quantity), 0.0, values)

    def _mover(self, term: Any) -> Substitution | None:
        if self._analysis is None or term.count is not None:
            return None
        if term.name == self._analysis.scheme.model.input.symbol and not term.free:
            inputs = inputs_around(self._analysis, np.array([term.si]))[:, 0]
            return Substitution([(term, Scalar.leaf((inputs,), term.unit))])
        return next(filter(None, (self._moved[id(arg)] for arg in term.args)), None)

    def _vanishing(self, quantity: Quantity) -> Any:
        values = _components(quantity)
        if (move := self._moved[id(quantity)]) is not None:
            around = unseen(lambda: _components(move(quantity))) if values.any() else None
            return around is not None and around.ndim == 2 and vanishes(values, around)
        # The direction that an unknown is sought along comes as bare numbers.
        bare = quantity.op == "value" and quantity.width == 3 and quantity.dimension == Dimension()
        return self._analysis is not None and bare and np.abs(values) <= _REACH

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
        if term.op in ("angle", "sin", "cos", "tan", "asin", "acos", "atan"):
            return 1.0
        if term.op == "analogue":
            unit_speed = term.args[1].redo(term.args[0])
            self.cleaned(unit_speed)
            return self._uncancelled[id(unit_speed)]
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
        return np.fmin.reduce(np.broadcast_arrays(*scales))


_OF_RUNS: WeakKeyDictionary[Run, dict[bool, Noise]] = WeakKeyDictionary()


def noise_of(run: Run, printed: bool = True) -> Noise:
    """One for all the drawings of a run, since each new one goes through the whole calculation.

    What is `printed` has no remainders either. A polygon needs them to close.
    """
    if run not in _OF_RUNS:
        _OF_RUNS[run] = {True: Noise(run.analysis), False: Noise()}
    return _OF_RUNS[run][printed]


def _components(quantity: Quantity) -> Array:
    return np.asarray(quantity.si) if quantity.width == 3 else np.asarray(quantity.si)[..., None]
