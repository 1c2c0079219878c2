"""The formulas, tables and axes of which the methods' sections are made."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, Relation, Scalar, Vector
from vecmech.algebra.source import source
from vecmech.algebra.typesetting.display_units import unit_text, value_text
from vecmech.algebra.typesetting.expressions import Formula, core
from vecmech.algebra.typesetting.lines import definition_line
from vecmech.algebra.typesetting.measures import Measures
from vecmech.algebra.typesetting.typed import typed_formula, typed_value
from vecmech.algebra.units import Unit, parse_unit
from vecmech.document.blocks import Equation, Section, tabulated
from vecmech.document.drawing.chart import Axis
from vecmech.document.drawing.shapes import Label
from vecmech.document.math import Math, Row, row, sign
from vecmech.document.numbers import direction, number_text
from vecmech.document.symbols import split_name, symbol
from vecmech.messages import message

_MOST_ROWS = 73
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
Cells = tuple[str, str, list[str]]  # a column: its heading, its unit, and what stands in it


def say(key: str, **about: object) -> str:
    """A blank may be a quantity. A `source` of None is a table that was given in code, and has no name."""
    blanks = {name: value_text(value) if isinstance(value, Quantity) else value for name, value in about.items()}
    if blanks.get("source", "") is None:
        blanks["source"] = message("methods.the_table")
    return message(f"methods.{key}", **blanks)


def letter(name: str | None) -> str:
    """A name as plain text: "omega_2" is ω₂, and "v_B" stays as it is."""
    base, below, _ = split_name(name or "")
    return base + below.translate(_LOWERED) if below.isdigit() or not below else f"{base}_{below}"


def percentage(error: Scalar) -> str:
    """Rounding noise is no error."""
    return f"{number_text(round(100 * error.si, 8), 2)}\u00a0%"


def miss(name: str | None, error: Scalar | None, of_stroke: bool = False) -> list[str]:
    """The sentence about an error, if it is known."""
    if error is None or np.isnan(error.si):
        return []
    return [say("miss_of_stroke" if of_stroke else "miss_of_largest", symbol=letter(name), error=percentage(error))]


def directions(heading: str, vector: Vector, whole: float) -> Cells:
    """A vector that is only noise beside `whole` points nowhere."""
    angles = np.where(np.ravel(vector.size.si) > 1e-9 * whole, np.degrees(vector.angle.si), np.nan)
    return heading, "°", [number_text(x, 4) for x in np.round(angles, 1) % 360]


def numbering(heading: str, labels: Iterable[object]) -> Cells:
    return heading, "", list(map(str, labels))


def table(columns: Sequence[Cells], caption: str = "") -> Section:
    rows = list(zip(*(cells for *_, cells in columns), strict=True))
    step = -(-len(rows) // _MOST_ROWS)
    yield tabulated([(name, unit) for name, unit, _ in columns], rows[::step], caption)
    if step > 1:
        yield say("thinned", step=step, count=len(rows))


class Page(Measures):
    def unit(self, value: Quantity) -> Unit:
        """A mechanism's lengths are in millimetres, unless they were given otherwise. Errors stay in per cent."""
        if self.system is None and value.unit == kinds.LENGTH.unit and not (np.abs(value.si) >= 2).any():
            return parse_unit("mm")
        return value.unit if str(value.unit) == "%" else super().unit(value)

    @property
    def as_drawn(self) -> "Page":
        """For scales and for lengths on the paper, which keep their millimetres in any system."""
        return Page(replace(self.style, system=None))

    def formulas(self, items: Sequence[Quantity | Relation]) -> Equation:
        """Equations, or quantities with their definitions. One over many positions is shown in symbols alone."""
        return Equation(map(self._line, items), map(self._typed_line, items))

    def _line(self, item: Quantity | Relation) -> Row:
        style = self.style
        if isinstance(item, Relation):
            return Formula(style).relation(item)
        if item.count is None and core(item, style).op != "vec":  # with its numbers, a vec would be too long to read
            return definition_line(item, style)
        value: list[Math] = [sign("="), style.value(item)] if item.count is None else []
        return row(symbol(item.name or "", item.width == 3), sign("="), Formula(style).definition(item), *value)

    def _typed_line(self, item: Quantity | Relation) -> str:
        if isinstance(item, Relation):
            return source(item)
        return f"{item.name} = {(typed_value if item.count is None else typed_formula)(item, self.style)}"

    def values(self, items: Sequence[Scalar]) -> Equation:
        """Named quantities with their values, side by side."""
        lines = (row(symbol(each.name or "", False), sign("="), self.style.result(each)) for each in items)
        return Equation(lines, (f"{each.name} = {self.text(each)}" for each in items), inline=True)

    def column(self, heading: str, value: Scalar, like: Scalar | None = None, figures: int | None = None) -> Cells:
        cells = [number_text(x, figures or self.figures) for x in self.numbers(value, like)]
        return heading, unit_text(self.unit(value if like is None else like)), cells

    def inputs(self, value: Scalar) -> Cells:
        """The driver's positions. In a document an angle lies within one turn, as it does in the other chapters."""
        wraps = self.style.paper and kinds.is_angle(value.unit)
        shown = Scalar.leaf((np.radians(direction(np.degrees(value.si))),), value.unit) if wraps else value
        return self.column(letter(value.name), shown, figures=self.style.digits(5))

    def axis(self, quantity: Scalar, name: str | None = None) -> tuple[Axis, float]:
        """An axis for a quantity, and the size of its unit in SI."""
        unit = self.unit(quantity)
        return Axis(symbol=name or quantity.name or "", unit=unit_text(unit)), unit.scale

    def stated(self, at: complex, value: Scalar) -> list[Label]:
        """On a drawing: a symbol, such as a scale's, with its value to the right of it."""
        return [Label(at, value.name or "", towards=-1), Label(at, f"= {self.as_drawn.text(value)}", "text", towards=1)]
