"""The energy equation of a machine with one crank: the drive's moment, the flywheel, and the true ω and ε.

All is reduced to the crank. `t` is the angle turned since the start, so it grows whichever way the crank turns.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from vecmech.algebra.functions import sqrt
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.steps import Record
from vecmech.algebra.tape import Array
from vecmech.algebra.units import parse_unit
from vecmech.algebra.unknowns import unknown
from vecmech.dynamics.request import FlywheelRequest
from vecmech.dynamics.sampling import mean, running_sum

STALL = 1.99  # the δ at which the least speed is 0.5 % of the mean
_SUMMED = 1e-6  # a cycle's work below this fraction of the loads' moment is the error of its sum
_NOISE = 1e-8  # an energy this small, as a fraction of the moments at play, is rounding


@dataclass(frozen=True, eq=False)
class ReducedCrank:
    """A crank and all that it carries, over one cycle."""

    start: float
    length: float
    speed: float  # the mean ω, with its sign
    ends: Array  # of the first cells to sample
    inertia: Callable[[Array], Array]  # from t, the rows J and dJ/dφ
    moment: Callable[[Array, Any, Any], Array]  # from t, ω and ε, the rows M and the sum of its terms' sizes

    def reduced(self, t: Array) -> Array:
        """All four rows, at the mean speed."""
        return np.vstack([self.inertia(t), self.moment(t, self.speed, 0.0)])

    @property
    def sense(self) -> int:
        return -1 if self.speed < 0 else 1

    def angle(self, t: Any) -> Any:
        return self.start + self.sense * t

    def turned(self, angle: Array) -> Array:
        return (self.sense * (angle - self.start)) % self.length

    def place(self, t: float) -> float:
        """The angle at `t`, within one cycle from 0."""
        wrapped = self.angle(t) % self.length
        return 0.0 if min(wrapped, self.length - wrapped) < 1e-6 else float(wrapped)


class EnergyDiagram:
    """The reduced inertia and moment at the samples `t`, and the work that they lead to."""

    def __init__(self, crank: ReducedCrank, t: Array, rows: Array) -> None:
        self.crank, self.t, self.rows, self.record = crank, t, rows, Record("machine")
        self.J, _, self.M, sizes = rows
        self.typical = float(sizes.max() + self.J.max() * crank.speed**2)  # a moment, to tell rounding by
        self.noise = _NOISE * self.typical
        self.omega_m = figure("omega_m", abs(crank.speed), "rad/s")
        self.Phi = figure("Phi", crank.sense * crank.length, "")  # radians, and shown so

        by_loads = crank.sense * running_sum(t, self.M)
        A_L = figure("A_L", by_loads[-1] * (abs(by_loads[-1]) > self.noise + _SUMMED * sizes.max()), "J")
        self.record.note("step_work", self.omega_m, self.Phi, A_L)
        M_d = unknown("M_d", "N*m")
        self.M_d = self.record.find("step_drive_moment", Given(M_d * self.Phi + A_L == 0), M_d)
        self.A = by_loads - by_loads[-1] * t / crank.length

    @cached_property
    def excess(self) -> Callable[[Array], Array]:
        """The work of the drive and the loads together since the start, between the samples too."""
        from scipy.interpolate import CubicHermiteSpline

        return CubicHermiteSpline(self.t, self.A, self.crank.sense * (self.M + self.M_d.si))


class Running:
    """Steady running, by Wittenbauer's method with the tangents computed rather than drawn.

    If the machine `stalls`, this is the running with the least flywheel that would carry it round.
    """

    def __init__(self, diagram: EnergyDiagram, request: FlywheelRequest) -> None:
        self.diagram, self.record = diagram, Record("machine")
        self.even = self._shortfall(0, 0) <= diagram.noise
        sized = request.fluctuation is not None and self._shortfall(request.fluctuation, 0) > diagram.noise
        self.stalls = not (sized or self.even) and self._shortfall(STALL, request.flywheel) > 0
        self.J_f = figure("J_f", request.flywheel, "kg*m^2")
        if sized or self.stalls:
            self.delta = figure("delta", request.fluctuation if sized else STALL, "")
            self.record.note("step_wanted", self.delta)
        else:
            self.delta = figure("delta", 0 if self.even else self._fluctuation(request.flywheel), "")
            self.record.note("step_found", self.J_f, self.delta)

        self.omega_max, self.omega_min, T_a, T_b = self._bounds(self.delta, self.record)
        if sized or self.stalls:
            J_f = unknown("J_f", "kg*m^2")
            self.J_f = self.record.find(
                "step_flywheel", Given(stored(J_f, self.delta, diagram.omega_m) == T_a - T_b), J_f
            )
        self.T_0 = self.record.define("step_start_energy", "T_0", (self.J_f * self.omega_max**2 / 2 - T_a).to("J"))

    def _bounds(self, delta: Scalar, record: Record) -> tuple[Scalar, Scalar, Scalar, Scalar]:
        """The flywheel takes the excess work that the links do not. It has most at ω_max, and least at ω_min."""
        diagram = self.diagram
        omega_max = (diagram.omega_m * (1 + delta / 2)).named("omega_max")
        omega_min = (diagram.omega_m * (1 - delta / 2)).named("omega_min")
        record.note("step_speeds", omega_max, omega_min)

        def taken(omega: Scalar, where: Any, mark: str) -> tuple[Scalar, Scalar, Scalar]:
            A, J = figure(f"A^{mark}", diagram.A[where], "J"), figure(f"J_red^{mark}", diagram.J[where], "kg*m^2")
            return A, J, (A - J * omega**2 / 2).named(f"T^{mark}")

        energies = []
        for omega, pick, mark in ((omega_max, np.argmax, "a"), (omega_min, np.argmin, "b")):
            where = pick(taken(omega, slice(None), mark)[2].si)
            phi = figure(f"phi^{mark}", diagram.crank.place(diagram.t[where]), "deg")
            A, J, T = taken(omega, where, mark)
            record.note(f"step_bound_{mark}", phi, A, J, T)
            energies.append(T)
        return omega_max, omega_min, energies[0], energies[1]

    def _shortfall(self, fluctuation: float, flywheel: float) -> float:
        """The energy that this flywheel cannot store within this δ. It falls as either grows."""
        delta = figure("delta", fluctuation, "")
        *_, T_a, T_b = self._bounds(delta, Record("machine"))
        return float((T_a - T_b - stored(figure("J_f", flywheel, "kg*m^2"), delta, self.diagram.omega_m)).si)

    def _fluctuation(self, flywheel: float) -> float:
        from scipy.optimize import brentq

        return float(brentq(self._shortfall, 0, STALL, (flywheel,), xtol=1e-300, rtol=1e-12, maxiter=500))

    def omega(self, A: Scalar, J: Scalar) -> Scalar:
        """From (J + J_f) ω²/2 = T₀ + A."""
        size = sqrt(2 * (self.T_0 + A) / (J + self.J_f))
        return (size if self.diagram.crank.sense > 0 else -size).named("omega")

    def epsilon(self, J: Scalar, dJ: Scalar, M: Scalar, omega: Scalar) -> Scalar:
        """From the equation of motion."""
        epsilon = unknown("epsilon", "rad/s^2")
        return Given((J + self.J_f) * epsilon + dJ * omega**2 / 2 == self.diagram.M_d + M).find(epsilon)


def stored(J: Scalar, delta: Scalar, omega_m: Scalar) -> Scalar:
    """J (ω_max² − ω_min²)/2: the energy that a constant inertia takes up between its two speeds."""
    return J * delta * omega_m**2


class Estimate:
    """The classical flywheel, which takes the reduced inertia to be constant."""

    def __init__(self, diagram: EnergyDiagram) -> None:
        self.diagram, self.record = diagram, Record("machine")
        varies = np.ptp(diagram.A) > diagram.noise
        A_max, A_min = figure("A_max", diagram.A.max() * varies, "J"), figure("A_min", diagram.A.min() * varies, "J")
        self.swing = (A_max - A_min).named("ΔA")
        self.J_m = figure("J_m", mean(diagram.t, diagram.J), "kg*m^2")
        self.record.note("step_swing", A_max, A_min, self.swing, self.J_m)

    def _given(self, J_f: Scalar, delta: Scalar) -> Given:
        return Given(stored(self.J_m + J_f, delta, self.diagram.omega_m) == self.swing)

    def flywheel(self, delta: Scalar) -> Scalar:
        J_f = unknown("J_f^est", "kg*m^2")
        return self._given(J_f, delta).find(J_f)

    def fluctuation(self, J_f: Scalar) -> Scalar:
        delta = unknown("delta^est", "")
        return self._given(J_f, delta).find(delta)


def figure(name: str, si: Any, unit: str) -> Scalar:
    """A number in SI, or an array of them, as a named quantity."""
    return Scalar.leaf((si + 0.0 if getattr(si, "ndim", 0) else float(si) + 0.0,), parse_unit(unit), name)
