"""`slider`, which lets a datum be dragged."""

import builtins
from dataclasses import dataclass
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.source import source
from vecmech.algebra.traced import is_number
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.units import Unit
from vecmech.document.shown import shell
from vecmech.errors import VecmechError, warn
from vecmech.own_sheet.instrumenting import HOOK


@dataclass(frozen=True)
class SliderRange:
    """The numbers are in the unit."""

    unit: Unit
    value: float
    low: float | None
    high: float | None
    step: float | None

    def widgets(self, name: str) -> tuple[Any, Any, Any]:
        """The whole, its slider, and its label."""
        import ipywidgets

        from vecmech.live_view.sliding import slider_for, usual_range

        low, high = usual_range(self.value, self.unit)
        low, high = low if self.low is None else self.low, high if self.high is None else self.high
        control, label = slider_for(name, self.value, low, high, self.step), ipywidgets.Label(unit_text(self.unit))
        control.continuous_update, control.layout.width = False, "420px"
        control.min, control.max = (low, high) if None not in (self.low, self.high) else (control.min, control.max)
        return ipywidgets.HBox([control, label]), control, label


def slider(
    value: QuantityLike,
    low: QuantityLike | None = None,
    high: QuantityLike | None = None,
    step: QuantityLike | None = None,
) -> Any:
    """In a worksheet, a `value` that can be dragged from `low` to `high`, by a `step`. The sheet follows it.

    A plain number for any of those three is in the value's unit. Outside a notebook, this is the value itself.

    >>> slider(40 * u.mm, 20, 60)
    40 mm
    """
    datum = scalar(value)
    if datum.count or datum.free:
        raise VecmechError(f"a slider holds one known number, but {source(datum)} is not one; give it like 40 * u.mm")
    number = float(f"{datum.si / datum.unit.scale:.12g}")
    span = SliderRange(datum.unit, number, *(_in_unit_of(datum, each) for each in (low, high, step)))
    least, most = (number if end is None else end for end in (span.low, span.high))
    if (
        not least <= number <= most
        or (low is not None and span.low == span.high)
        or (step is not None and not (span.step or 0) > 0)
    ):
        raise VecmechError(f"the slider for {datum:} needs low below it, high above it, and a step above 0")
    if sheet := getattr(builtins, HOOK, None):
        number = sheet.slid(span)
    elif hasattr(shell(), "kernel"):
        warn("a slider needs the worksheet; write %load_ext vecmech in the first cell")
    if is_number(value):
        return round(number) if all(isinstance(each, int) for each in (value, step)) else number
    return scalar(number, datum.unit)


def _in_unit_of(datum: Scalar, value: Any) -> float | None:
    if value is None or is_number(value):
        return value
    if (other := scalar(value)).dimension != datum.dimension or other.count:
        raise VecmechError(
            f"the slider is for {kinds.describe(datum.unit)}, so {source(other)} cannot be its end or step"
        )
    return float(f"{other.si / datum.unit.scale:.12g}")
