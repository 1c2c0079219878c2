"""The drawings of a report. Each keeps its true scale: one that is too large is drawn again at a coarser one."""

from collections.abc import Callable

import numpy as np

from vecmech.algebra.units import Dimension
from vecmech.analysis.solution import Solution
from vecmech.document.blocks import Figure
from vecmech.document.drawing.shapes import Arrow, Drawing
from vecmech.document.figures import rescaled
from vecmech.plans.scales import scale_named
from vecmech.plans.titles import dated

_ROOM = 148 + 140j  # mm, for the lines of a drawing on a page; its letters need the rest


def plate(
    solution: Solution, layer: str, mu: str, dimension: Dimension, draw: Callable[[float | None], Drawing]
) -> Figure:
    """A drawing to scale, with the driver's position in its title. `draw` takes a scale, or chooses one."""

    def redraw(scale: float | None) -> Drawing:
        return dated(draw(scale), solution)

    return rescaled(Figure(redraw(None), layer, scale_named(mu, dimension, redraw)), 1, _ROOM)


def is_blank(figure: Figure) -> bool:
    """Whether no vector of a plan has a length: each is zero, or undetermined."""
    shapes = figure.picture.shapes if isinstance(figure.picture, Drawing) else ()
    return not any(isinstance(shape, Arrow) and np.abs(shape.head - shape.tail) > 1e-6 for shape in shapes)
