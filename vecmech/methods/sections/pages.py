"""What a method shows, described once for the notebook and for plain text."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Relation, Scalar, Vector
from vecmech.algebra.source import source
from vecmech.algebra.typesetting.display_units import display_unit, result_text, unit_text, value_text
from vecmech.algebra.typesetting.expressions import Formula, core
from vecmech.algebra.typesetting.lines import definition_line
from vecmech.algebra.typesetting.style import Style
from vecmech.algebra.units import Unit, parse_unit
from vecmech.document.blocks import Equation, Section, tabulated
from vecmech.document.drawing.chart import Axis
from vecmech.document.drawing.shapes import Label
from vecmech.document.math import Row, row, sign
from vecmech.document.numbers import number_text
from vecmech.document.symbols import split_name, symbol
from vecmech.messages import message
from vecmech.methods.results import largest

_MOST_ROWS = 73
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
Column = tuple[list[str], list[str]]  # a heading's two lines, and the cells


def say(key: str, **about: object) -> str:
    """A blank may be a quantity. A `source` of None is a table that was given in code, and has no name."""
    blanks = {name: value_text(value) if isinstance(value, Quantity) else value for name, value in about.items()}
    if blanks.get("source", "") is None:
        blanks["source"] = message("methods.the_table")
    return message(f"methods.{key}", **blanks)


def _line(item: Any, style: Style) -> Row:
    if isinstance(item, Relation):
        return Formula(style).relation(item)
    name, inner = symbol(item.name, item.width == 3), core(item, style)
    if inner.op == "vec" and item.count is None:  # with its numbers put in, it would be too long to read
        return row(name, sign("="), Formula(style).definition(item), sign("="), style.value(item))
    return definition_line(item, style) if item.count is None else row(name, sign("="), Formula(style).definition(item))


def _plain_line(item: Any) -> str:
    if isinstance(item, Relation):
        return source(item)
    if item.count is None:
        return result_text(item)
    return f"{item.name} = {source(core(item, Style()), lambda term: None if term is item else term.name)}"


def formulas(items: Sequence[Quantity | Relation]) -> Equation:
    """Equations, or quantities with their definitions. One over many positions is shown in symbols alone."""
    style = Style()
    return Equation((_line(each, style) for each in items), map(_plain_line, items))


def values(items: Sequence[Scalar]) -> Equation:
    """Named quantities with their values, side by side."""
    lines = (row(symbol(each.name or "", False), sign("="), Style().result(each)) for each in items)
    return Equation(lines, (f"{each.name} = {measure(each)}" for each in items), inline=True)


def unit_for(quantity: Quantity) -> Unit:
    """Angles are in degrees, and a mechanism's lengths in millimetres unless they were given otherwise."""
    small = quantity.unit == kinds.LENGTH.unit and largest(quantity.si) < 2
    return parse_unit("mm") if small else display_unit(quantity, None)


def letter(name: str | None) -> str:
    """A name as plain text: "omega_2" is ω₂, and "v_B" stays as it is."""
    base, below, _ = split_name(name or "")
    return base + below.translate(_LOWERED) if below.isdigit() or not below else f"{base}_{below}"


def measure(quantity: Scalar, figures: int = 4) -> str:
    unit = unit_for(quantity)
    text = unit_text(unit)
    return f"{number_text(quantity.si / unit.scale, figures)}{' ' * (text != '°')}{text}".rstrip()


def percentage(error: Scalar) -> str:
    """Rounding noise is no error."""
    return f"{number_text(round(100 * error.si, 8), 2)}\u00a0%"


def column(heading: str, quantity: Scalar, like: Scalar | None = None, figures: int = 4) -> Column:
    """`like` gives the unit, and the size beside which a value is only rounding noise."""
    like = quantity if like is None else like
    unit, values = unit_for(like), np.ravel(quantity.si)
    values = np.where(np.abs(values) <= 1e-10 * largest(like.si), 0, values)
    return [heading, unit_text(unit)], [number_text(x, figures) for x in values / unit.scale]


def directions(heading: str, vector: Vector, whole: float) -> Column:
    """A vector that is only noise beside `whole` points nowhere."""
    angles = np.where(np.ravel(vector.size.si) > 1e-9 * whole, np.degrees(vector.angle.si), np.nan)
    return [heading, "°"], [number_text(x, 4) for x in np.round(angles, 1) % 360]


def numbering(heading: str, labels: Iterable[Any]) -> Column:
    return [heading, ""], list(map(str, labels))


def table(columns: Sequence[Column]) -> Section:
    rows = [list(cells) for cells in zip(*(cells for _, cells in columns), strict=True)]
    step = -(-len(rows) // _MOST_ROWS)
    yield tabulated([(name, unit) for (name, unit), _ in columns], rows[::step])
    if step > 1:
        yield say("thinned", step=step, count=len(rows))


def axis(quantity: Scalar, name: str | None = None) -> tuple[Axis, float]:
    """An axis for a quantity, and the size of its unit in SI."""
    unit = unit_for(quantity)
    return Axis(symbol=name or quantity.name or "", unit=unit_text(unit)), unit.scale


def stated(at: complex, value: Scalar) -> list[Label]:
    """On a drawing: a symbol, such as a scale's, with its value to the right of it."""
    return [Label(at, value.name or "", towards=-1), Label(at, f"= {measure(value)}", "text", towards=1)]
