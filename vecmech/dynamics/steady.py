"""The steady motion, where the loads themselves depend on it, as friction and dampers do."""

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.dynamics.energy import EnergyDiagram, ReducedCrank, Running, figure
from vecmech.dynamics.request import FlywheelRequest
from vecmech.dynamics.sampling import sampled
from vecmech.errors import VecmechError
from vecmech.messages import in_language, message

_AGREED = 3e-7  # how far a fresh sampling may move the work, as a fraction of the loads' moment over a radian
_SETTLED = 1e-9  # the same, for the moment itself on samples that stay in place
_NUDGE = 1e-6  # of the speed, to measure the damping by
_MOST_SAMPLINGS, _MOST_ROUNDS, _PATIENCE = 12, 60, 10


class NoFigure(VecmechError):
    """A figure that this machine does not have."""


class NotSteady(NoFigure):
    """The machine has no steady running. Its figures at a constant speed still stand."""

    def __init__(self, reason: str, angle: float = np.nan, flywheel: float = np.nan) -> None:
        self.reason, self.angle, self.flywheel = reason, angle, flywheel
        with in_language("en"):
            super().__init__(self.sentence)

    @property
    def sentence(self) -> str:
        """In the current language."""
        inertia = np.format_float_positional(self.flywheel, 3, fractional=False, trim="-")
        inertia = inertia.replace(".", message("numbers.decimal"))
        return message(f"machine.{self.reason}", angle=f"{np.degrees(self.angle):.0f}°", flywheel=inertia)


def _scales(rows: Array) -> Array:
    J, _, _, sizes = rows.max(axis=1)
    return np.maximum(np.ptp(rows, axis=1), [1e-3 * J, 1e-3 * J, 1e-3 * sizes, np.inf])


def at_constant_speed(crank: ReducedCrank) -> EnergyDiagram:
    return EnergyDiagram(crank, *sampled(crank.reduced, crank.ends, _scales))


def speed_at(running: Running, t: Array) -> Array:
    diagram, crank = running.diagram, running.diagram.crank
    if running.even:
        return np.full(len(t), crank.speed)
    A = figure("A", diagram.excess(t), "J")
    if (running.T_0 + A).si.min() <= 0:  # only a wild trial runs out of energy between its samples
        raise NotSteady("unsettled")
    return running.omega(A, figure("J", crank.inertia(t)[0], "kg*m^2")).si


def _accelerations(running: Running, rows: Array, omega: Array) -> Array:
    J, dJ, M = figure("J", rows[0], "kg*m^2"), figure("dJ", rows[1], "kg*m^2"), figure("M", rows[2], "N*m")
    return running.epsilon(J, dJ, M, figure("omega", omega, "rad/s")).si


def motion(running: Running, t: Array) -> tuple[Array, Array, Array]:
    """ω, ε, and the reduced rows with them. ε changes the friction, which changes ε; secants settle that."""
    diagram, crank = running.diagram, running.diagram.crank
    omega, inertia = speed_at(running, t), crank.inertia(t)
    if running.even:
        return omega, np.zeros(len(t)), crank.reduced(t)
    epsilon, before = _accelerations(running, np.vstack([inertia, np.interp(t, diagram.t, diagram.M)]), omega), None
    enough = (_SETTLED * diagram.rows[3].max() + 1e-13 * diagram.typical) / (inertia[0] + running.J_f.si)
    for _ in range(_MOST_ROUNDS):
        rows = np.vstack([inertia, crank.moment(t, omega, epsilon)])
        step = miss = _accelerations(running, rows, omega) - epsilon
        if (np.abs(miss) <= enough).all():
            return omega, epsilon + miss, rows
        if before is not None:
            with np.errstate(all="ignore"):
                gain = (epsilon - before[0]) / (before[1] - miss)
            step = miss * np.where((gain > 0) & (gain < 50), gain, 1)
        before, epsilon = (epsilon, miss), epsilon + step
    raise NotSteady("unsettled")


def settle(constant: EnergyDiagram, request: FlywheelRequest) -> Running:
    """From the loads at a constant speed, find the motion; from the motion, the loads; and so on until they agree."""
    crank, running = constant.crank, _running(constant, request)
    if not np.array_equal(_next_moment(running), constant.M):
        try:
            running = _agreed(running, request)
        except NotSteady:
            if not running.stalls:
                raise
            # Strong damping may yet carry it round, and is then better met from an even speed.
            rows = constant.rows.copy()
            rows[2] = rows[1] * crank.speed**2 / 2 - constant.M_d.si
            running = _agreed(_iterated(EnergyDiagram(crank, constant.t, rows), request), request)
    if running.stalls:
        t = running.diagram.t
        raise NotSteady("stalls", crank.place(t[np.abs(speed_at(running, t)).argmin()]), running.J_f.si)
    return running


def _agreed(running: Running, request: FlywheelRequest) -> Running:
    """The true motion has bends and jumps of its own, so it is sampled afresh until that changes nothing."""
    moves: list[float] = []
    for _ in range(_MOST_SAMPLINGS):
        fresh, last = _resampled(running), running.diagram
        moved = np.abs(fresh.A - last.excess(fresh.t)).max() + abs((fresh.M_d - last.M_d).si) * last.crank.length
        if moved <= _AGREED * fresh.rows[3].max():
            return running
        if moves[2:] and moved > min(moves[:-1]) / 2:
            break
        running, moves = _iterated(fresh, request), [*moves, moved]
    raise NotSteady("unsettled")


def _running(diagram: EnergyDiagram, request: FlywheelRequest) -> Running:
    running = Running(diagram, request)
    whole = diagram.J + (request.flywheel if request.fluctuation is None else running.J_f.si)
    if not running.even and whole.min() <= 1e-9 * whole.max():
        raise NotSteady("no_inertia", diagram.crank.place(diagram.t[whole.argmin()]))
    return running


def _resampled(running: Running) -> EnergyDiagram:
    crank = running.diagram.crank
    return EnergyDiagram(crank, *sampled(lambda t: motion(running, t)[2], crank.ends, _scales))


def _next_moment(running: Running, faster: float = 0.0) -> Array:
    """The reduced moment in the motion that the present one gives, or in one that is `faster` by a fraction."""
    diagram = running.diagram
    omega = speed_at(running, diagram.t)
    epsilon = 0.0 if running.even else _accelerations(running, diagram.rows, omega)
    return diagram.crank.moment(diagram.t, omega * (1 + faster), epsilon)[0]


def _iterated(first: EnergyDiagram, request: FlywheelRequest) -> Running:
    """The best running on these samples, by corrections that allow for damping, with Anderson's mixing.

    A jump that depends on the speed can only hop between samples, so it may not settle wholly.
    """
    crank, t, (J, dJ, _, sizes) = first.crank, first.t, first.rows
    weights, diagram = np.sqrt(np.gradient(t) / crank.length), first
    runnings, images, changes, errors = list[Running](), list[Array](), list[Array](), list[float]()
    for _ in range(_MOST_ROUNDS):
        runnings.append(running := _running(diagram, request))
        miss = _next_moment(running) - diagram.M
        errors.append(np.abs(miss) @ weights**2)
        if errors[-1] <= max(_SETTLED * sizes.max(), 1e-4 * errors[0]) or len(errors) - np.argmin(errors) > _PATIENCE:
            break
        if not images:
            damping = (diagram.M + miss - _next_moment(running, _NUDGE)) / (_NUDGE * speed_at(running, t))
        change = _damped(running, miss, np.maximum(damping, 0))
        images.append(diagram.M + change)
        changes.append(change * weights)
        shares = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
        diagram = EnergyDiagram(crank, t, np.array([J, dJ, images[-1] - shares @ np.diff(images, axis=0), sizes]))
    return runnings[np.argmin(errors)]


def _damped(running: Running, miss: Array, damping: Array) -> Array:
    """Newton's correction of the moment. The energy e that it brings is damped in turn: e′ + k e = miss − constant.

    e is periodic, and leaves the mean speed as it is. This only hastens the iteration, and is no part of its result.
    """
    from scipy.linalg import solve_banded

    t, speed = running.diagram.t, np.abs(speed_at(running, running.diagram.t))
    momentum = (running.diagram.J + running.J_f.si) * speed
    if not momentum.all():
        return miss
    k, h = damping / momentum, np.diff(t) / 2
    bands = np.array([np.append(1, 1 + h * k[1:]), np.append(h * k[:-1] - 1, 0)])
    causes = np.vstack([[0, 0, 1], np.column_stack([h * (miss[:-1] + miss[1:]), h, 0 * h])])
    e = solve_banded((1, 0), bands, causes)  # due to the miss, to a constant moment, and to energy at the start
    extremes = [speed.argmax(), speed.argmin()]
    conditions = np.array([e[-1] - e[0], (momentum.mean() / momentum[extremes]) @ e[extremes]])
    return miss - k * (e[:, 0] - e[:, 1:] @ np.linalg.solve(conditions[:, 1:], conditions[:, 0]))
