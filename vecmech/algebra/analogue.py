"""Velocity analogues, found by redoing a calculation at unit speed."""

from collections.abc import Sequence
from typing import Any, Self
from weakref import WeakValueDictionary

import numpy as np

from vecmech.algebra.copies import check_follows
from vecmech.algebra.kinds import si_unit
from vecmech.algebra.quantity import Q, Scalar, zero_like
from vecmech.algebra.source import source
from vecmech.algebra.term import Substitution, Term
from vecmech.errors import VecmechError


class AtUnitSpeed(Term):
    """Redoes velocities with `speed` set to 1 and any others to 0, which gives their analogues even at rest."""

    def __init__(self, speed: Scalar, *at_rest: Scalar) -> None:
        self.connect("at_unit_speed", [speed, *at_rest])
        self.parts = None
        rates = [(each, Scalar.leaf((float(each is speed),), si_unit(each.dimension))) for each in self.args]
        self.redo = Substitution(rates)
        twice = Scalar.leaf((2.0,), si_unit(speed.dimension))
        self.doubled = Substitution([(speed, twice), *((each, zero_like(each)) for each in at_rest)])

    def rebuilt(self, args: Sequence[Any]) -> Self:
        return type(self)(*args)

    def __call__(self, velocity: Q) -> Q:
        dimension = velocity.dimension / self.args[0].dimension
        return velocity.make("analogue", [velocity, self], dimension)


# By the ids of the speeds. The analogues of one calculation share what has been redone for the earlier ones.
_IN_USE: WeakValueDictionary[tuple[int, ...], AtUnitSpeed] = WeakValueDictionary()


def analogue(velocity: Q, speed: Scalar, *, at_rest: Sequence[Scalar] = (), partial: bool = False) -> Q:
    """A `velocity` or an angular velocity per unit of the driver's `speed`. It exists at rest, too.

    With several drivers, `at_rest` lists the speeds of the others. A true `partial` says that the plain numbers in the
    velocity are constants, even those that were taken from the speed.

    >>> n_1 = scalar("0 rpm")
    >>> analogue(cross(n_1 * Z, vec(40, 0, "mm")), n_1)
    [0, 0.04, 0] m
    """
    if not isinstance(at_rest, list | tuple) or not all(isinstance(each, Scalar) for each in (speed, *at_rest)):
        raise VecmechError("the speed must be the scalar that the velocities came from; make it with scalar(...)")
    if velocity.free or velocity.dimension.time != speed.dimension.time:
        raise VecmechError(f"{source(velocity)} is not a known velocity or angular velocity")
    if not partial:
        check_follows(velocity, speed, "analogue")
    at_unit_speed = _IN_USE.setdefault(tuple(map(id, (speed, *at_rest))), AtUnitSpeed(speed, *at_rest))
    if at_unit_speed.redo(velocity) is velocity and np.any(abs(velocity).si > 0):
        raise VecmechError(f"{source(velocity)} was not computed from {source(speed)}; divide by the speed instead")
    result, doubled = at_unit_speed(velocity), at_unit_speed.doubled(velocity)
    size = np.fmax.reduce(np.abs(doubled.si), axis=None)
    if np.any(np.abs(doubled.si - 2 * result.si) > 1e-6 * size):
        raise VecmechError(
            f"{source(velocity)} is not proportional to {source(speed)}; list any other drivers' speeds in at_rest, "
            "or divide by the speed if the position was computed from it too"
        )
    return result
