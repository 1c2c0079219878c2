"""A graph as plain data: panels stacked on one x axis. Numbers are in the units that the axes name."""

from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

from vecmech.document.drawing.shapes import Tone, Weight
from vecmech.messages import message


@dataclass(frozen=True, eq=False)
class Axis:
    """Its title reads "text symbol, unit". Any of the three may be empty."""

    text: str = ""
    symbol: str = ""  # a name such as "a_CB^n"
    unit: str = ""  # as it is shown, such as "m/s²"
    log: bool = False
    limits: tuple[float, float] | None = None
    ticks: tuple[float, ...] | None = None
    period: float | None = None  # of an angle: the curve runs on, and the ticks' numbers begin again from 0


@dataclass(frozen=True, eq=False)
class Curve:
    """A line, or markers alone. NaN leaves a gap. The legend reads "text symbol".

    Curves that choose no tone and no style get different ones, so that they differ in grey print too.
    """

    x: ArrayLike
    y: ArrayLike
    text: str = ""
    symbol: str = ""
    style: Literal["solid", "dashed", "dotted", "dash-dot", "markers", "marked"] | None = None  # marked: both
    tone: Tone | None = None
    weight: Weight = "normal"


@dataclass(frozen=True, eq=False)
class Span:
    """A shaded range of x. With no width it is a vertical line."""

    start: float
    end: float
    text: str = ""


@dataclass(frozen=True, eq=False)
class Panel:
    y: Axis
    curves: tuple[Curve, ...]
    spans: tuple[Span, ...] = ()


@dataclass(frozen=True, eq=False)
class Chart:
    x: Axis
    panels: tuple[Panel, ...]  # from the top down
    title: str = ""
    captions: tuple[str, ...] = ()  # plain text under it
    decimal: str = field(default_factory=lambda: message("numbers.decimal"))  # the mark in its ticks' numbers
