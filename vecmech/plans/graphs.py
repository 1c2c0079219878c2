"""Graphs of results over the cycle."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, operand
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import Namer, source, symbol_name
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Grid
from vecmech.algebra.typesetting.display_units import display_unit, unit_text, with_unit
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.numbers import number_text
from vecmech.errors import VecmechError
from vecmech.messages import message

_FEW = 36  # up to this many positions, each is marked
_MOST_NAMED = 8  # variants that a legend can tell apart


def _numbers(quantity: Quantity, noise: Rounding) -> Array:
    """In SI. A vector along z gives its z, and any other its size."""
    values = noise.cleaned(quantity)
    if quantity.width == 3 and np.nan_to_num(values[..., :2]).any():
        return np.linalg.norm(values, axis=-1)
    return np.where(np.isnan(values).any(axis=-1), np.nan, values[..., -1])


def _unwrapped(angles: Array) -> Array:
    """An angle that was brought into one turn goes on through ±180°, and does not jump."""
    known, result = np.isfinite(angles), angles.copy()
    if known.any() and np.abs(angles[known]).max() <= 2 * np.pi and len(angles) >= 8:
        result[known] = np.unwrap(angles[known])
    return result


def _apart(rows: Any) -> Array:
    """A sweep's variants as one curve, with a gap after each."""
    return np.pad(rows, ((0, 0), (0, 1)), constant_values=np.nan).ravel()[:-1]


def _variants(count: int | None, system: str | None) -> list[str]:
    """A few variants of a sweep, each by the parameters in which they differ. Many have no names."""
    if not isinstance(count, Grid) or not 1 < count.shape[0] <= _MOST_NAMED:
        return []
    columns = []
    for name, values in count.parameters.items():
        unit = display_unit(values, system)
        texts = [number_text(x / unit.scale).replace("-", "−") for x in values.si]
        columns += [[f"{name} = {with_unit(text, unit)}" for text in texts]] * (len(set(texts)) > 1)
    names = ["; ".join(row) for row in zip(*columns, strict=True)]
    return names if len(set(names)) == count.shape[0] else []


def graph_chart(x: Any, ys: Sequence[Any], namer: Namer, title: str = "", system: str | None = None) -> Chart:
    """Quantities of one dimension share a panel."""
    x, noise = operand(x), Rounding()
    if x.width == 3 or (x.count or 0) < 2:
        raise VecmechError("x must be a scalar at several positions, such as the input of solve(positions=360)")
    if not ys:
        raise VecmechError("there is nothing to plot; give x and then the results, as in graph(x, y)")
    x_unit = display_unit(x, system)
    shape = x.count.shape if isinstance(x.count, Grid) else (1, len(x.si))
    xs = x.si.reshape(shape) / x_unit.scale
    alike: dict[Any, list[Quantity]] = {}
    for y in map(operand, ys):
        if y.count not in (None, x.count):
            problem = f"{source(y, namer)} has {y.count} positions, but x has {x.count}"
            raise VecmechError(f"{problem}; compute both at the same positions")
        alike.setdefault((y.dimension, kinds.is_angle(y.unit)), []).append(y)

    panels = []
    for (_, angle), members in alike.items():
        unit, curves = display_unit(members[0], system), []
        for index, y in enumerate(members):
            rows = np.broadcast_to(_numbers(y, noise), x.si.shape).reshape(shape)
            values = np.array([_unwrapped(row) for row in rows] if angle else rows) / unit.scale
            style: Any = "marked" if shape[1] <= _FEW and y.count else None
            if len(members) == 1 and (variants := _variants(y.count, system)):
                curves += [Curve(*each, style=style) for each in zip(xs, values, variants, strict=True)]
            else:
                symbol = (symbol_name(y, namer) or f"y_{index + 1}") if len(members) > 1 else ""
                curves.append(Curve(_apart(xs), _apart(values), symbol=symbol, style=style))
        kind = kinds.ANGLE if angle else kinds.kind_of(unit.dimension)
        symbol = symbol_name(members[0], namer) if len(members) == 1 else ""
        text = "" if symbol or kind is None else message("drawings.axis_" + "_".join(kind.name.split()[1:]))
        panels.append(Panel(Axis(text, symbol, unit_text(unit)), tuple(curves)))
    return Chart(Axis(symbol=symbol_name(x, namer), unit=unit_text(x_unit)), tuple(panels), title)
