"""The range in which angles are printed. docs/conventions.md states the rule."""

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.analysis.run import Analysis
from vecmech.analysis.travel import TURN

_HAIR = 1e-9  # of a turn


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
