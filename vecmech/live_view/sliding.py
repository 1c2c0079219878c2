"""A slider for one number."""

import math
from typing import Any

import ipywidgets

from vecmech.algebra import kinds
from vecmech.algebra.units import Unit


def usual_range(number: float, unit: Unit, reach: float = 0) -> tuple[float, float]:
    """Round a number in this unit. A zero gets `reach` to each side."""
    if kinds.is_angle(unit):
        return number - math.pi / unit.scale, number + math.pi / unit.scale
    if number:
        return min(number / 4, number * 2.5), max(number / 4, number * 2.5)
    return -(reach or 10), reach or 10


def slider_for(name: str, number: float, low: float, high: float, step: float | None = None) -> Any:
    """Without a step it gets a round one, and its ends move out to whole steps."""
    if step is None:
        step = 10 ** math.floor(math.log10((high - low) / 200))
        low, high = math.floor(round(low / step, 9)) * step, math.ceil(round(high / step, 9)) * step
    decimals = len(f"{step:.12f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(
        number, min=low, max=high, step=step, description=name, readout_format=f".{decimals}f"
    )
