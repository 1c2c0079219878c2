"""Scales and amounts in the units of what is drawn."""

from collections.abc import Callable

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Quantity, QuantityLike
from vecmech.algebra.reading import read
from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.algebra.units import Dimension
from vecmech.document.blocks import Scale
from vecmech.document.drawing.scales import scale_text
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.numbers import number_text
from vecmech.errors import VecmechError, located, quoted


def chosen_scale(typed: QuantityLike | None, dimension: Dimension) -> float | None:
    """The user's own scale: what one millimetre stands for."""
    if typed is None:
        return None
    with located("scale"):
        value, si = read(typed), kinds.si_unit(dimension)
        if value.dimension != dimension or value.count or not value.si > 0:
            raise VecmechError(f'{quoted(typed)} is no scale here; give what 1 mm stands for, such as "0.5 {si}"')
    return float(value.si)


def scale_caption(scale: float, dimension: Dimension) -> str:
    return scale_text(scale, unit_text(kinds.si_unit(dimension)))


def scale_named(mu: str, dimension: Dimension, redraw: Callable[[float], Drawing] | None = None) -> Scale:
    return Scale(mu, unit_text(kinds.si_unit(dimension)), redraw)


def amount(value: float, like: Quantity) -> str:
    """A number in SI, with the unit of that quantity's kind."""
    return f"{number_text(value)} {unit_text(kinds.si_unit(like.dimension))}".strip().replace("-", "−")
