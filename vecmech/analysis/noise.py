"""What is printed as 0: rounding, and the remainder by which rounded data miss a dead position."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from vecmech.algebra.quantity import Quantity, Scalar
from vecmech.algebra.rounding import LEVEL, Rounding, components_of
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Substitution, walk
from vecmech.algebra.units import Dimension
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.travel import radian_of_time
from vecmech.analysis.wording import input_unit
from vecmech.errors import VecmechError, unheard

REACH = np.radians(0.005)  # half of the last decimal of an angle in a table
STEPS_AROUND = np.array([-3, 3, -300, 300])  # in reaches: a near pair and a far pair


def inputs_around(analysis: Analysis, positions: Array, figures: int = 4) -> Array:
    """The four rows of inputs that `vanishes` needs. More figures, shown or typed in a position, bring them closer."""
    scheme, model = analysis.scheme, analysis.scheme.model
    radian = 1.0 if model.input.turns else scheme.sheet.size if model.duration is None else radian_of_time(scheme)
    if model.input.end is not None:
        radian = min(radian, abs(model.input.end.si - model.input.start.si))
    reach, scale = np.full(len(positions), REACH * radian / 10 ** max(figures - 4, 0)), input_unit(model).scale
    last_decimal = np.full(len(positions), np.inf)
    for decimals in range(9, -1, -1):
        typed = np.isclose(np.round(positions / scale, decimals), positions / scale, rtol=1e-13, atol=0)
        last_decimal[typed] = scale / 10**decimals
    return positions + STEPS_AROUND[:, None] * np.minimum(reach, last_decimal / 2)


def vanishes(values: Any, around: Array) -> Any:
    """Where a result passes smoothly through zero within the reach of its position.

    Rounded data miss a dead position by a hair, and leave such a remainder. A result is compared with nothing but
    itself, so one that is merely small stays. The far pair tells a zero from a jump.
    """
    near, far = np.abs(around[:2]).max(axis=0), np.abs(around[2:]).max(axis=0)
    return (np.abs(values) <= near / 4) & (near <= far / 10)


def unseen(compute: Callable[[], Any]) -> Any:
    """What is computed at inputs that nobody asked for gives no warning, and is None if it fails."""
    with unheard(), np.errstate(all="ignore"):
        try:
            return compute()
        except VecmechError:
            return None


class Noise(Rounding):
    """Given a mechanism's analysis, it also drops what `vanishes` at the one position of that mechanism's results."""

    def __init__(self, analysis: Analysis | None = None, level: float = LEVEL) -> None:
        super().__init__(level)
        self._analysis = analysis
        self._moved: dict[int, Substitution | None] = {}  # what takes each term to the inputs around its own

    def cleaned(self, quantity: Quantity) -> Array:
        values = super().cleaned(quantity)
        for term in walk([quantity], lambda term: id(term) in self._moved) if self._analysis else ():
            self._moved[id(term)] = self._mover(term)
        return np.where(self._vanishing(quantity), 0.0, values)

    def _mover(self, term: Quantity) -> Substitution | None:
        if self._analysis is None or term.count is not None:
            return None
        if term.name == self._analysis.scheme.model.input.symbol and not term.free:
            inputs = inputs_around(self._analysis, np.array([term.si]))[:, 0]
            return Substitution([(term, Scalar.leaf((inputs,), term.unit))])
        return next(filter(None, (self._moved[id(arg)] for arg in term.args)), None)

    def _vanishing(self, quantity: Quantity) -> Any:
        values = components_of(quantity)
        if (move := self._moved.get(id(quantity))) is not None:
            around = unseen(lambda: components_of(move(quantity))) if values.any() else None
            return around is not None and around.ndim == 2 and vanishes(values, around)
        # The direction that an unknown is sought along comes as bare numbers.
        bare = quantity.op == "value" and quantity.width == 3 and quantity.dimension == Dimension()
        return self._analysis is not None and bare and np.abs(values) <= REACH


_OF_RUNS: WeakKeyDictionary[Run, dict[bool, Rounding]] = WeakKeyDictionary()


def noise_of(run: Run, printed: bool = True) -> Rounding:
    """One for all the drawings of a run, since each new one goes through the whole calculation.

    What is `printed` has no remainders either. A polygon needs them to close.
    """
    if run not in _OF_RUNS:
        _OF_RUNS[run] = {True: Noise(run.analysis), False: Rounding()}
    return _OF_RUNS[run][printed]
