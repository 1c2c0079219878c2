"""The range in which angles are printed. docs/conventions.md states the rule."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array
from vecmech.analysis.run import Analysis
from vecmech.analysis.travel import TURN

_HAIR = 1e-9  # of a turn


def direction(degrees: Any, decimals: int = 2, period: float = 360) -> Any:
    """From 0° up to 360°. What would round to 360° at these decimals is 0°.

    >>> direction(np.array([-155.5, 359.999, 375.25])).tolist()
    [204.5, 0.0, 15.25]
    """
    wrapped = np.mod(degrees, period)
    return np.where(np.round(wrapped, decimals) == period, 0.0, wrapped)[()]


def figures_for(degrees: float, figures: int) -> int:
    """More than were asked for, if 359.98° would otherwise read as 360°."""
    return max(figures, 5) if 359.95 <= degrees < 360 else figures


def cycle_of(analysis: Analysis) -> float | None:
    """In degrees, for a crank that turns fully. None if its angle must count on, as to an `end` some turns away."""
    given, cycle = analysis.scheme.model.input, TURN * analysis.cycle_turns
    if not analysis.travel.turns_fully:
        return None
    if given.end is not None:
        low, high = sorted([given.start.si / cycle, given.end.si / cycle])
        if high - low > 1 + _HAIR or (low > -_HAIR and abs(high - 1) < _HAIR):
            return None
    return 360.0 * analysis.cycle_turns


def printed_inputs(analysis: Analysis, positions: Array, whole_cycle: bool = False) -> Array:
    """The same positions, in SI: a crank's within its cycle from 0, and a rocker's along its swing.

    A machine runs through the `whole_cycle`, whatever the driver's `end`.
    """
    model, (low, high) = analysis.scheme.model, analysis.travel.stops
    if cycle := 360 * analysis.cycle_turns if whole_cycle else cycle_of(analysis):
        return _counted_from(0, positions, np.radians(cycle))
    swings = model.input.turns and model.input.end is None and analysis.cycle_turns <= model.turns == 1
    if not (swings and low and high and high.position - low.position < TURN):
        return positions
    along = _counted_from(low.position, positions, TURN)
    return np.where(along <= high.position + _HAIR, along, _counted_from(0, positions, TURN))


def _counted_from(first: float, angles: Array, period: float) -> Array:
    return angles - period * np.floor((angles - first) / period + _HAIR)


def periods_of(analysis: Analysis) -> dict[str, float]:
    """In degrees, by symbol: for each link's angle, and for the angle that a crank has turned since its start.

    The input is left out, since `printed_inputs` has brought it into its range.
    """
    model, cycle = analysis.scheme.model, cycle_of(analysis)
    periods = {symbol: 360.0 for link in model.links if (symbol := f"phi_{link}") != model.input.symbol}
    return periods | ({f"psi_{model.drivers[0].link}": cycle} if cycle else {})


def with_turns(result: Quantity, periods: Mapping[str, float]) -> Quantity:
    """A result whose formula has the whole turns that its printed numbers need, as in 205° + 170° − 360° = 15°."""

    def printed(term: Quantity) -> float:
        if term.name in periods or (term.name is None and term.op == "angle"):
            return float(direction(np.degrees(term.si), period=periods.get(term.name or "", 360)))
        signs = {"add": (1, 1), "sub": (1, -1), "neg": (-1,), "same": (1,)}.get(term.op)
        if term.name is None and signs:
            return sum(sign * printed(arg) for sign, arg in zip(signs, term.args, strict=True))
        return float(np.degrees(term.si))

    def turned(term: Quantity, turns: float) -> Quantity:
        if not np.isfinite(turns) or not turns:
            return term
        whole = scalar(360 * abs(turns), "deg")
        return term + whole if turns > 0 else term - whole

    if not periods or result.op != "same" or not result.name or result.count is not None:
        return result
    formula = result.args[0]
    if formula.op == "within" and kinds.is_angle(formula.args[0].unit) and formula.args[3].si:
        angle, low, _, period = formula.args
        cycles = np.ceil((np.radians(printed(low) - printed(angle))) / period.si - _HAIR)
        return formula.rebuilt([turned(angle, cycles * round(period.si / TURN)), *formula.args[1:]]).named(result.name)
    if result.name not in periods or formula.op in ("value", "found", "routine"):
        return result
    whole = turned(formula, np.round((printed(result) - printed(formula)) / 360))
    return result if whole is formula else whole.named(result.name)
