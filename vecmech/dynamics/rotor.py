"""The figures of a crank and its flywheel, whether its moments come from a mechanism or are given."""

from functools import cached_property
from typing import Any

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.steps import Record, Steps
from vecmech.algebra.tape import Array, Floats
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.dynamics.energy import EnergyDiagram, Estimate, ReducedCrank, Running, figure
from vecmech.dynamics.request import FlywheelRequest
from vecmech.dynamics.sampling import mean, sampled
from vecmech.dynamics.steady import NoFigure, NotSteady, at_constant_speed, motion, settle, speed_at


class Rotor(Shown):
    """Figures are in SI. Those of steady running raise, and say why, if there is none."""

    symbol = "phi"

    def __init__(self, crank: ReducedCrank, request: FlywheelRequest, inputs: Array) -> None:
        self.crank, self.request, self.inputs = crank, request, inputs
        self.at_mean_speed = at_constant_speed(crank)
        self._estimate = Estimate(self.at_mean_speed)
        try:
            self.outcome: Running | NotSteady = settle(self.at_mean_speed, request)
        except NotSteady as failure:
            self.outcome = failure

    @property
    def _running(self) -> Running:
        if isinstance(self.outcome, NotSteady):
            raise NoFigure(self.outcome.problem)
        return self.outcome

    @property
    def diagram(self) -> EnergyDiagram:
        return self._running.diagram if self.runs else self.at_mean_speed

    def _motion(self, inputs: Array) -> tuple[Array, Array, Array]:
        """ω, ε and the reduced rows; at a constant speed if there is no steady running."""
        crank, t = self.crank, self.crank.turned(inputs)
        if self.runs:
            omega, epsilon, rows = motion(self._running, t)
            inertia = self.at_mean_speed.J.max() + self._running.J_f.si
            epsilon = _cleaned(epsilon, self.at_mean_speed.typical / inertia if inertia else 0)
        else:
            omega, epsilon, rows = np.full(len(t), crank.speed), np.zeros(len(t)), crank.reduced(t)
        return omega, epsilon, _cleaned(rows, np.abs(self.at_mean_speed.rows).max(axis=1)[[0, 0, 3, 3], None])

    def curves(self, inputs: Any) -> dict[str, Scalar]:
        """At one input or an array of them."""
        each = np.atleast_1d(inputs)
        omega, epsilon, (J, dJ, M, _) = self._motion(each)
        excess = self.diagram.excess(self.crank.turned(each)) * (np.ptp(self.diagram.A) > self.diagram.noise)
        curves = {
            "input": (self.symbol, each, "rad"),
            "inertia": ("J_red", J, "kg*m^2"),
            "slope": ("J′_red", dJ, "kg*m^2"),
            "moment": ("M_red", M, "N*m"),
            "excess_work": ("A", excess + 0.0, "J"),
        }
        if self.runs:
            curves |= {"omega": ("omega", omega, "rad/s"), "epsilon": ("epsilon", epsilon, "rad/s^2")}
        return {key: figure(name, x if np.ndim(inputs) else x[0], unit) for key, (name, x, unit) in curves.items()}

    @cached_property
    def _at_inputs(self) -> dict[str, Scalar]:
        return self.curves(self.inputs)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (self.outcome.sentence,) if isinstance(self.outcome, NotSteady) else ()

    @property
    def runs(self) -> bool:
        """Whether there is a steady running: the machine neither stalls nor lacks inertia."""
        return isinstance(self.outcome, Running)

    @property
    def input(self) -> Scalar:
        return self._at_inputs["input"]

    @property
    def inertia(self) -> Scalar:
        """The reduced moment of inertia, without the flywheel."""
        return self._at_inputs["inertia"]

    @property
    def moment(self) -> Scalar:
        """The reduced moment of the loads, the weights and the friction."""
        return self._at_inputs["moment"]

    @property
    def excess_work(self) -> Scalar:
        """The work of the drive and the loads together, since the start."""
        return self._at_inputs["excess_work"]

    @property
    def omega(self) -> Scalar:
        _ = self._running
        return self._at_inputs["omega"]

    @property
    def epsilon(self) -> Scalar:
        _ = self._running
        return self._at_inputs["epsilon"]

    @property
    def drive_moment(self) -> Scalar:
        """The constant moment that the drive applies."""
        return self.diagram.M_d

    @property
    def work(self) -> Scalar:
        """The drive's, in one cycle. It is negative if the loads drive, as in an engine."""
        return (self.drive_moment * self.diagram.Phi).to("J").named("A_d")

    @property
    def mean_power(self) -> Scalar:
        """The drive's, at the mean speed."""
        return (self.work * self.diagram.omega_m / abs(self.diagram.Phi)).named("P_m")

    @property
    def energy_swing(self) -> Scalar:
        """The range of the excess work, with the loads as they are at a constant speed."""
        return self._estimate.swing

    @property
    def flywheel(self) -> Scalar:
        """The moment of inertia that is added on the crank's shaft. It is 0 if none is needed."""
        return self._running.J_f if self.request.fluctuation else figure("J_f", self.request.flywheel, "kg*m^2")

    @property
    def fluctuation(self) -> Scalar:
        """δ = (ω_max − ω_min) / ω_m, with that flywheel."""
        return self._running.delta

    @cached_property
    def estimated(self) -> Scalar | None:
        if self.request.fluctuation:
            return self._estimate.flywheel(figure("delta", self.request.fluctuation, ""))
        estimable = self.runs and (self._estimate.J_m + self.flywheel).si  # a machine that stalls has no δ at all
        return self._estimate.fluctuation(self.flywheel) if estimable else None

    @property
    def flywheel_estimate(self) -> Scalar:
        """The classical one for the wanted fluctuation, from the energy swing and the mean reduced inertia."""
        if not self.request.fluctuation or self.estimated is None:
            raise NoFigure("no flywheel was sought; give a fluctuation to size one for")
        return self.estimated if self.estimated.si > 0 else figure("J_f^est", 0, "kg*m^2")

    @property
    def fluctuation_estimate(self) -> Scalar:
        """The classical one with the given flywheel."""
        _ = self._running
        if self.request.fluctuation or self.estimated is None:
            raise NoFigure("there is no flywheel to estimate it for; give one in place of a fluctuation")
        return self.estimated

    @property
    def speeds(self) -> tuple[Scalar, Scalar]:
        """The least size of ω, and the greatest."""
        return self._running.omega_min, self._running.omega_max

    @cached_property
    def cycle_time(self) -> Scalar:
        running = self._running
        t, (slowness,) = sampled(
            lambda t: 1 / np.abs([speed_at(running, t)]), self.crank.ends, lambda rows: rows.mean(axis=1)
        )
        return figure("t_c", mean(t, slowness) * self.crank.length, "s")

    @cached_property
    def steps(self) -> Steps:
        """What depends on the position is shown at the one, of `input`, where the crank's load is greatest."""
        load = self.moment.si - self._at_inputs["slope"].si * self.crank.speed**2 / 2
        return self.steps_at(float(self.inputs[np.abs(load).argmax()]))

    def steps_at(self, angle: float) -> Steps:
        here, record = self.curves(angle), Record("machine")
        record.note("step_position", here["input"].to("deg"))
        self._reduce(record, angle, here)
        record.steps += self.diagram.record.steps
        record.note("step_power", self.work, self.mean_power)
        record.steps += self._estimate.record.steps
        if self.estimated is not None:
            record.note("step_estimate", self.estimated)
        if self.runs and not self._running.even:
            running, J, A = self._running, here["inertia"], here["excess_work"]
            record.steps += running.record.steps
            record.note("step_omega", A, omega := running.omega(A, J))
            record.note("step_epsilon", running.epsilon(J, here["slope"], here["moment"], omega))
        return Steps(record.steps)

    def _reduce(self, record: Record, angle: float, here: dict[str, Scalar]) -> None:
        record.note("step_given", here["inertia"], here["slope"], here["moment"])

    def __section__(self, look: Look) -> Section:
        from vecmech.dynamics.section import machine_section

        return machine_section(self, look)


def _cleaned(values: Array, typical: Floats) -> Array:
    """What is zero but for rounding, as at a slider's extreme position, is 0."""
    return np.where(np.abs(values) < 1e-12 * typical, 0.0, values)
