"""A flywheel for moments that are given directly, as on a turning-moment diagram."""

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.reading import read
from vecmech.algebra.tape import Array
from vecmech.dynamics.energy import ReducedCrank, figure
from vecmech.dynamics.request import FlywheelRequest, read_request
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.sampling import cell_ends
from vecmech.errors import VecmechError, located, warn

_BALANCED = 0.01  # how far the two works may differ, as a fraction of the larger
_JUMP = 1e-9  # radians between two rows at one angle


class Shaft(Rotor):
    """`moment` is the driving moment less the resisting one. `drive_moment` is the constant that balances it."""

    def __init__(self, crank: ReducedCrank, request: FlywheelRequest, inputs: Array, work: float) -> None:
        super().__init__(crank, request, inputs)
        self._work = work

    @property
    def work(self) -> Scalar:
        """What the shaft passes on in one cycle."""
        return figure("A_d", self._work, "J")

    def __repr__(self) -> str:
        return f"<Shaft with an energy swing of {self.energy_swing:.4g}>"


def from_moments(
    angle: QuantityLike,
    *,
    speed: QuantityLike,
    driving: QuantityLike | None = None,
    resisting: QuantityLike | None = None,
    inertia: QuantityLike = 0,
    fluctuation: QuantityLike | None = None,
    flywheel: QuantityLike | None = None,
) -> Shaft:
    """The flywheel for a `fluctuation`, or the fluctuation with a `flywheel`, of a shaft with a mean `speed`.

    `angle` rises through one whole cycle, with both its ends. The `driving` and `resisting` moments and the `inertia`
    have a value at each angle and run straight between them, or are constant. A moment that is left out is the
    constant that balances the other.

    >>> angle, cut = scalar([0, 90, 90, 360], "deg"), scalar([400, 400, 0, 0], "N*m")
    >>> from_moments(angle, resisting=cut, speed="10 rad/s", fluctuation=0.1).flywheel
    J_f = 47.1239 kg*m^2
    """
    request = read_request(fluctuation, flywheel)
    with located("angle"):
        angles = read(angle, kinds.ANGLE).si
        if not np.ndim(angles) or (np.diff(angles) < 0).any() or not 1e-3 < angles[-1] - angles[0] < 1e3:
            raise VecmechError('must rise through one cycle, such as scalar([0, 90, 180, 270, 360], "deg")')
    with located("speed"):
        omega = read(speed, kinds.ANGULAR_VELOCITY)
        if omega.count or omega.si <= 0:
            raise VecmechError('must be one positive value, such as "150 rpm"; the angles count the way it turns')
    if driving is None and resisting is None:
        raise VecmechError("there is no moment; give driving, resisting, or both")

    def column(name: str, value: QuantityLike | None, kind: kinds.Kind) -> Array:
        with located(name):
            values = read(0 if value is None else value, kind)
            if values.count not in (None, len(angles)):
                raise VecmechError(f"has {values.count} values, but angle has {len(angles)}; give one for each angle")
            return np.broadcast_to(values.si, angles.shape)

    drives, resists = column("driving", driving, kinds.MOMENT), column("resisting", resisting, kinds.MOMENT)
    J, t = column("inertia", inertia, kinds.INERTIA), angles - angles[0]
    if J.min() < 0 or abs(J[-1] - J[0]) > 1e-6 * J.max() or np.diff(J)[np.diff(t) == 0].any():
        raise VecmechError("is negative, jumps, or does not end the cycle as it began; check its values", "inertia")
    given, taken = np.trapezoid(drives, t), np.trapezoid(resists, t)
    gross = max(np.trapezoid(np.abs(moments), t) for moments in (drives, resists))
    if driving is not None and resisting is not None and abs(given - taken) > _BALANCED * gross:
        raise VecmechError(
            f"the driving moment does {given:.4g} J in a cycle and the resisting one takes {taken:.4g} J, so the speed "
            "cannot be steady; check that both are positive and cover one whole cycle, or leave out a constant one"
        )
    shaft = Shaft(_crank(angles, omega.si, J, drives, resists), request, angles, taken if driving is None else given)
    for warning in shaft.warnings:
        warn(warning)
    return shaft


def _crank(angles: Array, speed: float, J: Array, drives: Array, resists: Array) -> ReducedCrank:
    t = angles - angles[0]
    length, apart = t[-1], np.diff(t) > _JUMP
    starts, widths = t[:-1][apart], np.diff(t)[apart]
    columns = np.array([J, drives - resists, np.abs(drives) + np.abs(resists)])
    firsts, slopes = columns[:, :-1][:, apart], np.diff(columns)[:, apart] / widths

    def reduced(at: Array) -> Array:
        piece = np.maximum(np.searchsorted(starts, at, side="right") - 1, 0)
        inertia, moment, sizes = firsts[:, piece] + slopes[:, piece] * (at - starts[piece])
        return np.array([inertia, slopes[0, piece], moment, sizes])

    ends = np.union1d(cell_ends(length)[:-1], starts)
    ends = np.append(ends[np.diff(ends, append=length) > _JUMP], length)
    return ReducedCrank(
        float(angles[0]), float(length), speed, ends, lambda t: reduced(t)[:2], lambda t, *_: reduced(t)[2:]
    )
