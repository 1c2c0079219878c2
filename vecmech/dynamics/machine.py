"""A mechanism with its drive and flywheel, in steady running."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic

import numpy as np

from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Q, Quantity, QuantityLike, Scalar, Vector
from vecmech.algebra.steps import Record, Steps
from vecmech.algebra.tape import Array
from vecmech.analysis.cautions import cautions
from vecmech.analysis.findings import weights_left_out
from vecmech.analysis.positions import equal_steps, listed_positions
from vecmech.analysis.printed_angles import printed_inputs
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.solution import Solution
from vecmech.analysis.travel import TURN
from vecmech.analysis.wording import Inputs
from vecmech.dynamics.energy import figure
from vecmech.dynamics.reduction import Reduction, shaking
from vecmech.dynamics.request import FlywheelRequest
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.sampling import mean, sampled
from vecmech.dynamics.steady import motion
from vecmech.dynamics.varying import Varying, VaryingRun
from vecmech.errors import warn
from vecmech.messages import message
from vecmech.model.pairs import Pair
from vecmech.model.structure import Group

_SOUND = 1e-6  # the largest residual of a check that passes
_NOISE = 1e-8  # as a fraction of the largest load


@dataclass(frozen=True, eq=False)
class Summary(Generic[Q]):
    """A force or a moment through the cycle. All is NaN where a change point leaves it undetermined."""

    peak: Scalar  # its greatest size
    input: Scalar  # where that occurs; NaN if the size is constant
    rms: Scalar  # over time
    values: Q = field(repr=False)  # at the machine's positions


@dataclass(frozen=True, eq=False)
class ReactionSummary:
    by: str
    on: str
    pair: str
    at: str | None
    force: Summary[Vector]
    moment: Summary[Vector]


def is_a_machine(analysis: Analysis) -> bool:
    """Whether its crank runs round and round, with loads or inertia to drive."""
    model = analysis.scheme.model
    bodies = (each for link in model.moving_links for each in (link.mass, link.inertia) if each is not None)
    runs = model.is_plain and analysis.travel.turns_fully and model.driver.speed.si
    return bool(runs and (model.loads or any(each.si for each in bodies)))


class Machine(Rotor):
    """The drive applies a constant moment, and the driver's `speed` is the mean of the least and the greatest.

    >>> load("whitworth").machine(fluctuation=0.05).fluctuation.to("%")
    delta = 5 %
    """

    def __init__(self, analysis: Analysis, request: FlywheelRequest, positions: int | None) -> None:
        self.analysis, self.model, self._reduction = analysis, analysis.scheme.model, Reduction(analysis)
        crank, driver = self._reduction.crank, self.model.driver
        turns = round(crank.length / TURN)
        count = len(equal_steps(replace(self.model.input, end=None), 12 * turns if positions is None else positions))
        self.symbol = f"phi_{driver.link}"
        super().__init__(crank, request, crank.angle(np.arange(count) * (crank.length / count)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """In the current language."""
        analysis = self.analysis
        general = *analysis.travel.start.warnings, *analysis.obstacles.roundings(), *weights_left_out(analysis.scheme)
        return *self.model.notes, *map(str, general), *self.cautions, *super().warnings

    @property
    def cautions(self) -> list[str]:
        """About the whole cycle, whatever positions were asked for."""
        change_points = [
            message("machine.change_point", group=group.symbol, positions=Inputs(self.model, angles))
            for group, angles in self._change_points
        ]
        degrees = np.radians(np.arange(0.5, np.degrees(self.crank.length)))
        return [*map(str, cautions(Run(self.analysis, degrees, single=False, forces=True))), *change_points]

    @cached_property
    def _change_points(self) -> list[tuple[Group, list[float]]]:
        crank, touches = self.crank, self.analysis.travel.touches
        return [
            (assembly.group, sorted(crank.place(t) for t in crank.turned(np.array(angles))))
            for assembly, angles in zip(self.analysis.scheme.sheet.assemblies, touches, strict=True)
            if angles
        ]

    @cached_property
    def peak_power_at_constant_speed(self) -> Scalar:
        """The greatest that a drive would need to hold the speed constant, with no help from a flywheel."""
        crank, reduction = self.crank, self._reduction
        balancing = reduction.function(reduction.varying, [self.analysis.scheme.balancing])
        scale = np.array([self.at_mean_speed.typical])
        sign = -1 if self.work.si < 0 else 1

        def driving(t: Array) -> Array:
            return np.maximum(sign * crank.sense * balancing(t, crank.speed, 0.0), 0)

        moment = sampled(driving, self.at_mean_speed.t[::2], lambda _: scale)[1].max()
        return figure("P_const", sign * moment * (moment > _NOISE * scale[0]) * abs(crank.speed), "W")

    @property
    def peak_power(self) -> Scalar:
        """The drive's, at the greatest speed of the steady running."""
        return (self.mean_power * self._running.omega_max / self.diagram.omega_m).named("P_max")

    @cached_property
    def varying(self) -> Varying:
        """The mechanism with the flywheel as a part of its crank.

        Its stated ε is replaced at each position, but must not be 0: a plan leaves out what is zero by construction.
        """
        model, added = self.model, self._running.J_f.si
        crank = model.links[model.driver.link]
        whole = scalar(added + (0 if crank.inertia is None else crank.inertia.si), "kg*m^2")
        driver = replace(model.driver, acceleration=scalar(0.618, "rad/s^2"))
        model = replace(model, drivers=(driver,), links={**model.links, crank.id: replace(crank, inertia=whole)})
        return Varying(Analysis(Scheme(model, self.analysis.scheme.structure)))

    def run_at(self, inputs: Array, single: bool, varying: Varying | None = None) -> VaryingRun:
        return VaryingRun(varying or self.varying, lambda at: self._motion(at)[:2], inputs, single)

    @cached_property
    def solution(self) -> Solution:
        return Solution(self.run_at(self.inputs, False), True)

    def solve(self, *, at: QuantityLike | None = None) -> Solution:
        """The kinematics and forces with the true ω and ε, at `input`, or `at` one input or a list of them.

        The crank's moment of inertia there includes the flywheel's.

        >>> load("whitworth").machine(fluctuation=0.05).solve(at="165 deg").verify().worst < 1e-9
        True
        """
        solution = self.solution
        if at is not None:
            solution = Solution(self.run_at(*listed_positions(self.model.input, at)), True)
        for warning in solution.warnings[len(self.model.notes) :]:  # the notes were given when it was read
            warn(warning)
        return solution

    @cached_property
    def determined(self) -> list[Pair]:
        """The pairs after the last group that passes a change point."""
        scheme = self.analysis.scheme
        groups = scheme.structure.sequence
        later = groups[max((groups.index(group) + 1 for group, _ in self._change_points), default=0) :]
        return [pair for group in later for pair in (*group.outer, *group.inner)]

    @cached_property
    def shaking_terms(self) -> tuple[Vector, Vector]:
        return shaking(self.varying.analysis.scheme)

    @cached_property
    def _sampled(self) -> tuple[Array, Array, dict[int, Array], float]:
        """Samples `t`, the share of the time at each, each load's size there, and the largest force."""
        scheme, running = self.varying.analysis.scheme, self._running
        loads = [*self.shaking_terms, *(load for pair in self.determined for load in scheme.reactions[pair])]
        function = self._reduction.function(self.varying, [*(load.size for load in loads), scheme.balancing])
        arms = np.array([1, scheme.sheet.size] * (len(loads) // 2))
        least = self.diagram.typical / scheme.sheet.size

        def sizes(t: Array) -> Array:
            omega, epsilon, _ = motion(running, t)
            return np.vstack([function(t, omega, epsilon), 1 / np.abs(omega)])

        def largest(rows: Array) -> float:
            return float(max((rows[:-2].max(axis=1) / arms).max(), least))

        def scales(rows: Array) -> Array:
            return np.hstack([np.maximum(rows[:-2].max(axis=1), 1e-3 * largest(rows) * arms), np.inf, rows[-1].mean()])

        t, rows = sampled(sizes, self.crank.ends, scales)
        floor = _NOISE * largest(rows) * arms
        found = {id(load): row * (row.max() > noise) for load, row, noise in zip(loads, rows, floor, strict=False)}
        balancing = rows[-2, self._reduction.bridges(t)[2] == 0]
        miss = np.abs(balancing - self.drive_moment.si).max() / (largest(rows) * scheme.sheet.size or 1)
        return t, rows[-1] / mean(t, rows[-1]), found, float(miss)

    @property
    def residual(self) -> float:
        """The check: how far the balancing moment of the true motion strays from `drive_moment`, as a fraction."""
        return self._sampled[3]

    @property
    def passed(self) -> bool:
        return not self.runs or self.residual < _SOUND

    def _summary(self, load: Quantity, values: Q) -> Summary[Q]:
        t, time, found, _ = self._sampled
        peak = where = rms = np.nan
        if (size := found.get(id(load))) is not None:
            peak, rms = size.max(), np.sqrt(mean(t, size**2 * time))
            where = self.crank.place(t[size.argmax()]) if np.ptp(size) > 1e-6 * peak else np.nan
        unit, name = str(values.unit), values.name
        return Summary(
            figure(f"{name}^max", peak, unit),
            figure(self.symbol, where, "rad"),
            figure(f"{name}^rms", rms, unit),
            values,
        )

    @property
    def shaking_force(self) -> Summary[Vector]:
        """The resultant of the inertia forces, which the frame must take."""
        return self._summary(self.shaking_terms[0], self.solution.run.value(self.shaking_terms[0]))

    @property
    def shaking_moment(self) -> Summary[Vector]:
        """The moment of all inertia loads, the flywheel's too, about the crank's pivot."""
        return self._summary(self.shaking_terms[1], self.solution.run.value(self.shaking_terms[1]))

    def reaction(self, by: str | int, on: str | int) -> ReactionSummary:
        """What link `by` does to link `on`.

        >>> load("whitworth").machine(fluctuation=0.05).reaction(0, 1).at
        'A'
        """
        found = self.solution.reaction(by, on)
        force, moment = self.varying.analysis.scheme.reactions[found.joint]
        summaries = self._summary(force, found.force), self._summary(moment, found.moment)
        return ReactionSummary(found.by, found.on, found.pair, found.at, *summaries)

    @cached_property
    def reactions(self) -> tuple[ReactionSummary, ...]:
        return tuple(self.reaction(pair.first, pair.second) for pair in self.analysis.scheme.structure.pairs)

    def _reduce(self, record: Record, angle: float, here: dict[str, Scalar]) -> None:
        reduction = self._reduction
        run = self.run_at(np.array([angle]), True, reduction.varying)
        for key, result in (("inertia", reduction.J), ("slope", reduction.dJ), ("moment", reduction.M)):
            record.note(f"step_{key}", run.redo(result))

    def steps_at(self, angle: float) -> Steps:
        """The angle is shown within the cycle."""
        inputs = printed_inputs(self.analysis, np.array([angle]), whole_cycle=True)
        record = Record("machine", super().steps_at(float(inputs[0])))
        if self.runs:
            record.note("step_peak_power", self.peak_power)
            record.note("step_shaking", *map(self.run_at(inputs, True).redo, self.shaking_terms))
        return Steps(record.steps)

    def __repr__(self) -> str:
        return f"<Machine of {self.analysis.scheme.structure}>"
