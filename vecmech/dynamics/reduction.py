"""A mechanism reduced to its crank: the same kinetic energy, and the same power of the loads."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import cross, dot, zero
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.tape import Array
from vecmech.analysis.edges import narrow_edges
from vecmech.analysis.power import applied, total_power
from vecmech.analysis.run import Analysis
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import TURN
from vecmech.analysis.wording import inputs_in_english
from vecmech.dynamics.energy import ReducedCrank
from vecmech.dynamics.sampling import cell_ends
from vecmech.dynamics.varying import Varying
from vecmech.errors import VecmechError
from vecmech.groups.geometry import is_nothing
from vecmech.groups.sheet import DEAD

# The margins from which on rounding does not show in the velocities, and in the accelerations.
_CLEAR = {1: 2 * DEAD, 2: 1e-4}


class Reduction:
    """J, its derivative by the crank's angle, and M, as quantities of the scheme."""

    def __init__(self, analysis: Analysis) -> None:
        _need_a_turning_crank(analysis)
        self.analysis, self.varying = analysis, Varying(analysis)
        bodies = list(_bodies(analysis.scheme))
        self.J = _or_zero(sum(m * abs(v) ** 2 for m, v, _ in bodies), kinds.INERTIA).named("J_red")
        self.dJ = _or_zero(2 * sum(m * dot(v, a) for m, v, a in bodies), kinds.INERTIA).named("J′_red")
        loads = [work for work in applied(analysis.power_balance.works) if work.action.cause != "inertia"]
        self.M = _or_zero(total_power(loads), kinds.MOMENT).named("M_red")
        sizes = _or_zero(sum(abs(w.action.vector) * abs(w.rate) for w in loads if w.rate is not None), kinds.MOMENT)

        model = analysis.scheme.model
        start, length = model.driver.start.si, analysis.cycle_turns * TURN
        self._gaps = {order: list(self._change_points(clear)) for order, clear in _CLEAR.items()}
        inertia = self.function(self.varying, [self.J, self.dJ])
        moment = self.function(self.varying, [self.M, sizes], order=2 if model.friction else 1)
        ends, last = cell_ends(length), start + model.input.sense * length
        ends = np.union1d(ends, np.abs(narrow_edges(analysis.scheme, analysis.travel, start, last, ends[1]) - start))
        self.crank = ReducedCrank(start, length, model.driver.speed.si, ends, lambda t: inertia(t, 1, 0), moment)
        self._need_repeating_loads()
        self._need_free_change_points()

    def _change_points(self, clear: float) -> Iterable[tuple[float, float]]:
        """Each one's angle, and how far from it the results can be trusted."""
        for index, touches in enumerate(self.analysis.travel.touches):
            margin = self.varying.function([self.analysis.scheme.sheet.assemblies[index].margin])
            for touch in touches:
                reach = np.radians(np.geomspace(0.02, 5, 40))
                margins = margin(np.hstack([touch - reach, touch + reach]), 1.0, 0.0)[0].reshape(2, -1)
                yield touch, reach[(margins > clear).all(axis=0).argmax()]

    def bridges(self, t: Array, order: int = 2) -> tuple[Array, Array, Array]:
        """The trusted inputs before and after each `t`, and its share of the way. Clear of change points, that is 0."""
        inputs, period = self.crank.angle(t), self.analysis.travel.period or TURN
        before, after, share = inputs, inputs, np.zeros(len(t))
        for touch, reach in self._gaps[order]:
            past = (inputs - touch + period / 2) % period - period / 2
            inside = np.abs(past) < reach
            before = np.where(inside, inputs - past - reach, before)
            after = np.where(inside, inputs - past + reach, after)
            share = np.where(inside, (past + reach) / (2 * reach), share)
        return before, after, share

    def function(
        self, varying: Varying, quantities: Sequence[Quantity], order: int = 2
    ) -> Callable[[Array, Any, Any], Array]:
        """From `t`, ω and ε, a row for each component. Across a change point, the rows run straight.

        `order` is 1 if they need velocities only, and 2 if they need accelerations.
        """
        program = varying.function(quantities)

        def rows(t: Array, omega: Any, epsilon: Any) -> Array:
            before, after, share = self.bridges(t, order)
            values = np.vstack(program(before, omega, epsilon))
            if share.any():
                values += share * (np.vstack(program(after, omega, epsilon)) - values)
            if (missing := ~np.isfinite(values).all(axis=0)).any():
                index = np.flatnonzero(missing)[[missing.sum() // 2]]
                rates = (np.broadcast_to(rate, len(t))[index] for rate in (omega, epsilon))
                raise self._undetermined(varying, t[index], before[index], *rates)
            return values

        return rows

    def _undetermined(self, varying: Varying, t: Array, *state: Array) -> VecmechError:
        frictions = varying.analysis.scheme.frictions
        where = f"{np.degrees(self.crank.place(t[0])):.1f}°"
        if frictions and varying.function([frictions.jammed])(*state)[0].item() > 0:
            return VecmechError(
                f"the mechanism is self-locking at {where}: no drive turns it past there, so there is no steady "
                "running; lessen the friction, or the pressure angle"
            )
        return VecmechError(
            f"the forces are not determined at {where}, so there is no steady running; "
            "solve the mechanism there to see why"
        )

    def _need_free_change_points(self) -> None:
        """Friction is likeliest to jam just where the bridges would hide it."""
        if (frictions := self.analysis.scheme.frictions) is None or not self._gaps[2]:
            return
        crank, period = self.crank, self.analysis.travel.period or TURN
        near = np.hstack([touch + reach * np.linspace(-1, 1, 40) for touch, reach in self._gaps[2]])
        inputs = np.ravel(near + period * np.arange(round(crank.length / period))[:, None])
        if (jammed := self.varying.function([frictions.jammed])(inputs, crank.speed, 0.0)[0][0] > 0).any():
            first = inputs[jammed][:1]
            raise self._undetermined(self.varying, crank.turned(first), first, np.array([crank.speed]), np.zeros(1))

    def _need_repeating_loads(self) -> None:
        crank = self.crank
        t = (np.arange(360) + 0.382) * crank.length / 360
        now, later = (crank.reduced(t + shift) for shift in (0, crank.length))
        if np.abs(now[2] - later[2]).max() > 1e-6 * now[3].max():
            raise VecmechError(
                f"the loads do not repeat after {np.degrees(crank.length):.0f}°, so there is no steady running; "
                "make each of them the same in every cycle"
            )


def _need_a_turning_crank(analysis: Analysis) -> None:
    model, travel = analysis.scheme.model, analysis.travel
    cure = "solve it at positions along its travel to get the"
    if not model.driver.turns:
        raise VecmechError(f"a sliding driver has no steady running and no flywheel; {cure} force that it needs")
    if travel.period is None:
        limits = inputs_in_english(model, [limit.position for limit in (travel.low, travel.high) if limit])
        raise VecmechError(
            f"the crank does not turn fully: it stops at {limits}, so there is no steady running and no flywheel; "
            f"change the lengths, or {cure} moment that it needs{analysis.obstacles.roundings_in_english}"
        )
    for assembly, touches in zip(analysis.scheme.sheet.assemblies, travel.touches, strict=True):
        if touches and not assembly.has_choice:
            raise VecmechError(
                f"the crank does not turn fully: the guides of group {assembly.group.symbol} are parallel at "
                f"{inputs_in_english(model, sorted(touches))}, where a real mechanism cannot pass; "
                "change the dimensions"
            )
    if not model.driver.speed.si:
        raise VecmechError('is zero; give the mean speed of the running machine, such as "60 rpm"', "driver.speed")


def _bodies(scheme: Scheme) -> Iterable[tuple[Scalar, Vector, Vector]]:
    """Each mass with the two analogues of its centre, and each moment of inertia with those of its link."""
    sheet = scheme.sheet

    def analogues(velocity: Vector, acceleration: Vector, *names: str) -> tuple[Vector, Vector]:
        return scheme.at_unit_speed(velocity).named(names[0]), scheme.second_analogue(acceleration).named(names[1])

    for link in map(sheet.model.links.__getitem__, scheme.structure.links):
        S, (_, omega, epsilon) = link.centre, scheme.links[link.id]
        if link.mass is not None and S is not None and not is_nothing(link.mass):
            yield link.mass.named(f"m_{link.id}"), *analogues(sheet.v[S], sheet.a[S], f"v_{S}^q", f"a_{S}^q")
        if link.inertia is not None and sheet.omega[link.id] is not None and not is_nothing(link.inertia):
            names = f"omega_{link.id}^q", f"epsilon_{link.id}^q"
            yield link.inertia.named(f"J_{link.id}"), *analogues(omega, epsilon, *names)


def _or_zero(total: Scalar | int, kind: kinds.Kind) -> Scalar:
    return (total if isinstance(total, Scalar) else Scalar.leaf((0.0,), kind.unit)).to(kind.unit)


def shaking(scheme: Scheme) -> tuple[Vector, Vector]:
    """The resultant of the inertia loads, and their moment about the crank's pivot."""
    sheet = scheme.sheet
    pivot = sheet.r[sheet.anchor[scheme.model.driver.link]]
    loads = [action for link in scheme.structure.links for action in sheet.actions[link] if action.cause == "inertia"]
    forces = [load.vector for load in loads if load.at is not None]
    moments = [load.vector if load.at is None else cross(sheet.r[load.at] - pivot, load.vector) for load in loads]
    force = sum(forces[1:], forces[0]) if forces else zero(kinds.FORCE)
    moment = sum(moments[1:], moments[0]) if moments else zero(kinds.MOMENT)
    return force.named("F_sh"), moment.named("M_sh")
