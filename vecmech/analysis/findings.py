"""What a user must be told about a solution: positions that are missing, jams, dead points, weights left out."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array
from vecmech.analysis.change_points import NearTouch, near_touches
from vecmech.analysis.positions import are_steps, fill_a_turn
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.swing import within_limits
from vecmech.analysis.travel import NEARLY_STOPPED, TURN, Limit, Travel
from vecmech.analysis.wording import Finding, Inputs, typed_value
from vecmech.groups.sheet import DEAD, NEARLY_DEAD
from vecmech.messages import in_language
from vecmech.model.parts import Model


class Obstacles:
    """What the driver meets on its way, whether or not a position falls on it. Each is worked out once, if needed."""

    def __init__(self, scheme: Scheme, travel: Travel) -> None:
        self.scheme, self.travel = scheme, travel

    @cached_property
    def swing(self) -> Finding | None:
        """How to keep within the limits. A jam that rounding has made has a cure of its own."""
        return None if self._jams_by_rounding else within_limits(self.scheme, self.travel)

    @property
    def _jams_by_rounding(self) -> bool:
        return any(each.jams for each in self._near_touches)

    @cached_property
    def _near_touches(self) -> list[NearTouch]:
        return list(near_touches(self.scheme, self.travel))

    def roundings(self, low: float = -np.inf, high: float = np.inf) -> list[Finding]:
        """The change points that are only just missed between two inputs, or anywhere."""
        return [each.finding for each in self._near_touches if high - low == np.inf or each.lies_between(low, high)]

    @property
    def roundings_in_english(self) -> str:
        """As further sentences of an error."""
        with in_language("en"):
            return "".join(f". The {each}" for each in self.roundings())

    def findings(self, positions: Array, assembled: NDArray[np.bool_], margins: list[Array]) -> Iterator[Finding]:
        model, travel = self.scheme.model, self.travel
        if np.count_nonzero(assembled) < len(assembled):
            missing = _unassembled(model, travel, positions[~assembled])
            yield missing.advised(lambda: self.swing) if are_steps(model, positions) else missing
        elif travel.turns and travel.high:
            yield from self._jam(positions)
        if self._near_touches:
            start = travel.start.position
            whole = fill_a_turn(model, positions)
            spare = NEARLY_STOPPED * travel.unit
            low, high = min(start, positions.min()) - spare, max(start, positions.max()) + spare
            yield from self.roundings(low, max(high, low + TURN) if whole else high)
        yield from _dead_points(self.scheme, travel, positions, assembled, margins)

    def _jam(self, positions: Array) -> Iterator[Finding]:
        """Each of these angles is reached, but perhaps not by turning on from one to the next."""
        model, travel = self.scheme.model, self.travel
        if fill_a_turn(model, positions) or travel.goes_back(positions):
            stops = stops_at(model, (travel.low, travel.high))
            jam = Finding("jam" if stops[1:] else "one_jam", first=stops[0], second=stops[-1])
            listed = not (are_steps(model, positions) or self._jams_by_rounding)
            yield jam.advised(lambda: Finding("between_limits") if listed else self.swing)


def _dead_points(
    scheme: Scheme, travel: Travel, positions: Array, assembled: NDArray[np.bool_], margins: list[Array]
) -> Iterator[Finding]:
    model = scheme.model
    for assembly, margin, touches in zip(scheme.sheet.assemblies, margins, travel.touches, strict=True):
        close = margin < NEARLY_DEAD
        if not assembly.has_choice and touches and not _keeps_clear(model, travel, positions):
            yield Finding("parallel", group=assembly.group.symbol, positions=Inputs(model, sorted(touches)))
        for limit in (travel.low, travel.high):
            if limit and limit.group is assembly.group:
                close |= travel.way_to(limit, positions) < NEARLY_STOPPED
        if np.count_nonzero(close):
            dead = assembled & (margin <= DEAD) & assembly.has_choice
            for key, where in (("dead", dead), ("nearly_dead", assembled & close & ~dead)):
                if where.any():
                    yield Finding(key, group=assembly.group.symbol, positions=Inputs(model, positions[where]))


def _keeps_clear(model: Model, travel: Travel, positions: Array) -> bool:
    """Whether the driver has an `end`, and neither that nor any position takes it to a stop."""
    if model.input.end is None:
        return False
    low, high = travel.stops
    inputs = np.append(positions, model.input.end.si)
    gaps = [*([inputs.min() - low.position] if low else []), *([high.position - inputs.max()] if high else [])]
    return min(gaps, default=0) > 1e-4 * np.ptp(inputs)


def stops_at(model: Model, limits: Iterable[Limit | None]) -> list[Finding]:
    return [
        Finding(
            "endless" if limit.endless else "limit", limit=Inputs(model, [limit.position]), group=limit.group.symbol
        )
        for limit in limits
        if limit
    ]


def _unassembled(model: Model, travel: Travel, missing: Array) -> Finding:
    positions, stops = Inputs(model, missing), stops_at(model, (travel.low, travel.high))
    if not stops:
        return Finding("unassembled", positions=positions)
    return Finding("two_stops" if stops[1:] else "one_stop", positions=positions, first=stops[0], second=stops[-1])


def weights_left_out(scheme: Scheme, positive: Sequence[Quantity] = ()) -> Iterator[Finding]:
    """`positive` holds data that count as such, whatever their values in this scheme."""
    masses = (link.mass for link in scheme.model.links.values() if link.mass is not None)
    if scheme.model.gravity is None and any(mass.si or id(mass) in map(id, positive) for mass in masses):
        yield Finding("no_gravity", line=f"gravity = {typed_value(scheme.model, '9.81 m/s^2')}")
