"""How matplotlib plots a scalar. It is imported only when matplotlib asks one for its numbers."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pint
from matplotlib import units

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import namer_for, source, symbol_name, users_namespace
from vecmech.algebra.term import Grid
from vecmech.algebra.typesetting.display_units import display_unit, unit_text
from vecmech.algebra.units import Unit, u, unit_of
from vecmech.document.drawing.chart import Axis
from vecmech.document.drawing.plotting import title_of
from vecmech.document.shown import Look
from vecmech.errors import VecmechError


class Plotted(u.Quantity):  # type: ignore[misc]
    """matplotlib knows how to slice and convert pint's quantities. This one has its symbol too."""

    symbol = ""


@dataclass
class AxisUnit:
    unit: Unit
    symbols: list[str]

    @property
    def title(self) -> str:
        names = [title_of(Axis(symbol=name)) for name in self.symbols if name]
        return ", ".join(filter(None, [*names, title_of(Axis(unit=unit_text(self.unit)))]))


def plotted(value: Quantity) -> Plotted:
    """A vector along z, such as ω, gives its z. A sweep gives a curve for each variant."""
    numbers = Rounding().cleaned(value)
    if value.width == 3 and np.nan_to_num(numbers[..., :2]).any():
        raise VecmechError(f"{source(value)} is a vector; plot its .x, .y or .size")
    unit, numbers = display_unit(value, Look.usual().system), numbers[..., -1]
    result = Plotted(
        (numbers.reshape(value.count.shape).T if type(value.count) is Grid else numbers) / unit.scale, unit.pint
    )
    result.symbol = symbol_name(value, namer_for(users_namespace("matplotlib")))
    return result


def _unit_of(quantity: Any) -> Unit | None:
    """None for one that is not of mechanics, such as a temperature, which is plotted as it stands."""
    with suppress(VecmechError):
        return unit_of(quantity)
    return None


class _Converter(units.ConversionInterface):
    @staticmethod
    def default_units(x: Any, axis: Any) -> AxisUnit | None:
        while isinstance(x, list | tuple) or (isinstance(x, np.ndarray) and x.dtype == object):
            x = x[0]
        x = plotted(x) if isinstance(x, Quantity) else x
        symbol = x.symbol if isinstance(x, Plotted) else ""
        if not isinstance(own := axis.units, AxisUnit):
            return AxisUnit(unit, [symbol]) if (unit := _unit_of(x)) else None
        if symbol not in own.symbols and np.ndim(x.magnitude):
            own.symbols.append(symbol)
            if axis.isDefault_label and axis.axes.name != "polar":
                axis.label.set_text(own.title)
        return own

    @staticmethod
    def axisinfo(unit: Any, axis: Any) -> units.AxisInfo:
        named = isinstance(unit, AxisUnit) and axis.axes.name != "polar"
        return units.AxisInfo(label=unit.title if named else None)

    @staticmethod
    def convert(obj: Any, unit: Any, axis: Any) -> Any:
        if isinstance(obj, list | tuple) or (isinstance(obj, np.ndarray) and obj.dtype == object):
            return [_Converter.convert(each, unit, axis) for each in obj]
        if not isinstance(obj, Quantity | pint.Quantity):
            return obj
        obj = plotted(obj) if isinstance(obj, Quantity) else obj
        if (own := _unit_of(obj)) is None:
            return obj.magnitude
        wanted = unit.unit if isinstance(unit, AxisUnit) else own
        if own.dimension != wanted.dimension:
            problem = f"an axis in {wanted or 'no unit'} cannot show {kinds.describe(own)} too"
            raise VecmechError(f"{problem}; give it an axis of its own with plt.twinx(), or use draw.graph")
        is_round_axis = axis.axes.name == "polar" and axis.axis_name == "theta"
        return obj.magnitude * (own.scale / (1 if is_round_axis else wanted.scale))


units.registry[Plotted] = _Converter()
units.registry.setdefault(pint.Quantity, units.registry[Plotted])  # which may stand beside a scalar
