"""A solution's friction: each pair's, the power that is lost, and the efficiency."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.tape import Array
from vecmech.analysis.edges import narrow_edges
from vecmech.analysis.power import Work, applied, total_power
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.travel import TURN
from vecmech.groups.friction import Frictions
from vecmech.names import joined

_NOISE = 1e-9  # of the power of the largest load at the driver's speed
_CELLS, _MOST_CELLS, _HALVINGS, _ROUGH = 720, 20_000, 18, 1e-8  # for the work over a cycle


@dataclass(frozen=True, eq=False)
class PairFriction:
    """The friction by link `by` on link `on`."""

    by: str
    on: str
    at: str | None  # a hinge's point
    friction: Vector  # a hinge's moment, or a guide's force
    pressing: Scalar  # N: the reaction's size in a hinge, and the sum of the contacts' sizes in a guide
    approximations: tuple[Scalar, ...]  # of N, by the hand method; the first is frictionless
    contacts: tuple[Scalar, ...]  # the normal forces at a guide's two ends, positive to its left
    loss: Scalar
    at_rest: Any


class Friction:
    """Power flows in at the drive, or from the loads, or both. Weights and inertia count among the loads."""

    def __init__(self, run: Run, frictions: Frictions) -> None:
        self._run, self._frictions = run, frictions

    def _shaped(self, values: Any) -> Any:
        return values[0].item() if self._run.single else values

    def _scalar(self, values: Array, kind: kinds.Kind, name: str) -> Scalar:
        return Scalar.leaf((self._shaped(values),), kind.unit, name)

    @cached_property
    def _flows(self) -> Array:
        return _flows(self._run)

    @cached_property
    def pairs(self) -> tuple[PairFriction, ...]:
        run, frictions, found = self._run, self._frictions, list[PairFriction]()
        for index, (pair, each) in enumerate(frictions.pairs.items()):
            loss = -_power(run.analysis, [w for w in _rubbing(run.analysis) if w.action.pair == pair])
            wanted = [run.scheme.sheet.friction[pair], each.N, each.sense, loss]
            approximations = [values[index] for values in frictions.approximations]
            friction, N, sense, loss, *more = run.values(
                [*wanted, *approximations, *(each.forces if each.ends else ())]
            )
            steps, contacts = tuple(more[: len(approximations)]), tuple(more[len(approximations) :])
            loss = self._scalar(
                self._in_watts(np.ravel(loss.si)), kinds.POWER, f"P_f_{joined(pair.first, pair.second)}"
            )
            found.append(
                PairFriction(pair.first, pair.second, pair.at, friction, N, steps, contacts, loss, sense.si == 0)
            )
        return tuple(found)

    def _in_watts(self, analogue: Array) -> Array:
        return analogue * self._run.value(self._run.scheme.sheet.speed).si + 0.0

    @property
    def loss(self) -> Scalar:
        """The power that friction takes."""
        return self._scalar(np.abs(self._in_watts(self._flows[2])), kinds.POWER, "P_f")

    @property
    def efficiency(self) -> Scalar:
        """The power that comes out, over that which goes in. NaN where none goes in."""
        return self._scalar(_efficiency(self._flows), kinds.NUMBER, "eta")

    @property
    def loads_drive(self) -> Any:
        """Whether the loads give power, as in an engine, and do not take it."""
        return self._shaped(self._flows[1] > self._flows[3])

    @property
    def jammed(self) -> Any:
        """Whether no drive, however strong, gives this motion. There are no forces then."""
        return self._shaped(np.ravel(self._run.value(self._frictions.jammed).si) > 0)

    @property
    def self_locking(self) -> Any:
        """Whether it is jammed, or friction takes all that the loads give, so that the drive must push too."""
        drive, loads, _, noise = self._flows
        return self._shaped(np.ravel(self.jammed) | ((loads > noise) & (drive > noise)))

    @cached_property
    def cycle_efficiency(self) -> Scalar:
        """The same ratio for the work over a whole cycle, or from `start` to `end`, whatever positions were asked for.

        NaN if some part of it has no forces.
        """
        return scalar(float(_efficiency(_work(self._run))), "").named("eta_cycle")

    def __repr__(self) -> str:
        return f"friction\nloss: {self.loss:}\nefficiency: {self.efficiency:}"


def _rubbing(analysis: Analysis) -> list[Work]:
    return [work for work in analysis.power_balance.works if work.action.cause == "friction"]


def _power(analysis: Analysis, works: list[Work]) -> Scalar:
    power = total_power(works)
    return power if isinstance(power, Scalar) else 0 * analysis.scheme.balancing


def _flows(run: Run) -> Array:
    """Per unit of the driver's travel: what the drive gives, what the loads give, the loss, and their noise."""
    analysis, scheme, driver = run.analysis, run.scheme, run.scheme.sheet.drive.driver
    loads = [work for work in applied(analysis.power_balance.works) if work.action.cause != "friction"]
    powers = [scheme.balancing, _power(analysis, loads), -_power(analysis, _rubbing(analysis))]
    values = [np.ravel(each.si) for each in run.values([*powers, *(abs(work.action.vector) for work in loads)])]
    moments = [size * (scheme.sheet.size if w.action.at else 1) for w, size in zip(loads, values[3:], strict=True)]
    noise = _NOISE * sum(moments, 0 * values[0]) / (1 if driver.turns else scheme.sheet.size)
    flows = np.sign(driver.speed.si) * np.array(values[:3]) + 0.0
    return np.vstack([np.where(np.isnan(flows).any(axis=0), np.nan, flows), noise])


def _efficiency(flows: Array) -> Array:
    drive, loads, _, noise = flows
    given, taken = (np.maximum(way * drive, 0) + np.maximum(way * loads, 0) for way in (1, -1))
    return np.where(taken > noise, taken, 0.0) / np.where(given > noise, given, np.nan)


def _work(run: Run) -> Array:
    """The flows, integrated by Simpson's rule. Cells are halved round each jump and corner."""
    model, period = run.scheme.model, run.analysis.travel.period
    start = model.input.start.si
    if model.input.end is not None:
        length = model.input.end.si - start
    elif period:
        length, start = TURN * run.analysis.cycle_turns, start + 0.003  # off the round angles
    else:
        return np.full(4, np.nan)

    def flows(shares: Array) -> Array:
        return _flows(run.moved_to(start + length * shares, single=False, forces=True))

    count = _CELLS * model.turns
    edges = narrow_edges(run.scheme, run.analysis.travel, start, start + length, abs(length) / count)
    nodes = np.union1d(np.linspace(0, 1, count + 1), (edges - start) / (length or 1))
    values, width = flows(nodes), np.diff(nodes)
    starts, left, right, total = nodes[:-1], values[:, :-1], values[:, 1:], np.zeros(4)
    allowed = _ROUGH * np.abs(values).mean()
    for halving in range(_HALVINGS, -1, -1):
        middle = flows(starts + width / 2)
        rough = (np.abs(left + right - 2 * middle)[:3].max(axis=0) * width > allowed) & (halving > 0)
        rough &= len(starts) < _MOST_CELLS
        total += (width * (left + 4 * middle + right))[:, ~rough].sum(axis=1) / 6
        if not rough.any():
            break
        half = width[rough] / 2
        starts, width = np.hstack([starts[rough], starts[rough] + half]), np.hstack([half, half])
        left, right = np.hstack([left[:, rough], middle[:, rough]]), np.hstack([middle[:, rough], right[:, rough]])
    return total
