"""A drawing as a few kinds of shape, in millimetres on the paper, with y up.

A place is a complex number, x + iy. It may be an array over the driver's positions, and then one
drawing holds every frame of the motion. NaN leaves a shape out of a frame.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Place = complex | NDArray[np.complex128]
NOWHERE = complex("nan+nanj")
Weight = Literal["thin", "normal", "bold"]
Tone = Literal["ink", "faint", "first", "second", "third"]  # the last three are accents


@dataclass(frozen=True, eq=False)
class Line:
    points: tuple[Place, ...]
    weight: Weight = "normal"
    tone: Tone = "ink"
    dashed: bool = False
    fill: Literal["none", "paper", "tint", "solid"] = "none"  # a filled line is closed


@dataclass(frozen=True, eq=False)
class Arrow:
    tail: Place
    head: Place
    weight: Weight = "normal"
    tone: Tone = "ink"
    dashed: bool = False
    name: str = ""  # of the vector that it shows


@dataclass(frozen=True, eq=False)
class Circle:
    centre: Place
    radius: float
    weight: Weight = "normal"
    tone: Tone = "ink"
    fill: Literal["none", "paper", "solid"] = "paper"


@dataclass(frozen=True, eq=False)
class Label:
    """Stands near its place, wherever it is clear of the rest."""

    at: Place
    text: str
    form: Literal["text", "symbol", "vector"] = "symbol"  # a symbol is a name such as "a_CB^n"
    tone: Tone = "ink"
    towards: Place = 0j  # the side to try first, if any
    along: Place = 0j  # it may stand beside any place from at − along to at + along
    leader: bool = False  # it stands off, at the end of a thin line, as a link's number does


Shape = Line | Arrow | Circle | Label


@dataclass(frozen=True, eq=False)
class Drawing:
    shapes: tuple[Shape, ...]  # later ones lie on top
    title: str = ""
    captions: tuple[str, ...] = ()  # plain text under it, such as its scale
    scale: float | None = None  # SI units of what it shows, to a millimetre
    legend: tuple[tuple[str, str], ...] = ()  # symbols with their values, as a table under it

    def arrow(self, name: str) -> Arrow | None:
        """Where the vector of that name lies."""
        return next((shape for shape in self.shapes if isinstance(shape, Arrow) and shape.name == name), None)

    def frame(self, index: int) -> "Drawing":
        """The drawing at one position, with plain places."""
        shapes = (
            mapped(shape, lambda z: complex(z[index] if isinstance(z, np.ndarray) else z)) for shape in self.shapes
        )
        return replace(self, shapes=tuple(shapes))


def places(shape: Shape) -> tuple[Place, ...]:
    if isinstance(shape, Line):
        return shape.points
    if isinstance(shape, Arrow):
        return shape.tail, shape.head
    return (shape.centre if isinstance(shape, Circle) else shape.at,)


def mapped(shape: Shape, change: Callable[[Place], Place], shift: complex = 0j) -> Shape:
    """A shape with its places and directions changed, and then its places shifted."""
    if isinstance(shape, Line):
        return replace(shape, points=tuple(change(point) + shift for point in shape.points))
    if isinstance(shape, Arrow):
        return replace(shape, tail=change(shape.tail) + shift, head=change(shape.head) + shift)
    if isinstance(shape, Circle):
        return replace(shape, centre=change(shape.centre) + shift)
    return replace(shape, at=change(shape.at) + shift, towards=change(shape.towards), along=change(shape.along))
