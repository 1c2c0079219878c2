"""Kinematic diagrams, one under another, with the construction between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vecmech.algebra.typesetting.display_units import unit_text
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Shape
from vecmech.document.numbers import number_text
from vecmech.methods.diagrams import LENGTH, Construction, Diagram
from vecmech.methods.page import Page, say
from vecmech.methods.scales import MM, round_scale

_GAP = 22  # mm between two diagrams
_MOST_RAYS = 48  # beyond this a construction is a blot, and only its curves are drawn


@dataclass(frozen=True)
class _Strip:
    """One diagram's place on the paper."""

    diagram: Diagram
    level: float  # of its time axis

    def at(self, times: np.ndarray, values: np.ndarray) -> np.ndarray:
        diagram = self.diagram
        return times / (diagram.time_scale.si * MM) + 1j * (self.level + values / (diagram.scale.si * MM))

    @property
    def nodes(self) -> np.ndarray:
        return self.at(self.diagram.time.si, self.diagram.values.si)

    @property
    def fine(self) -> np.ndarray:
        """Times that follow a curve closely, on both sides of each node."""
        t = self.diagram.time.si
        return np.sort([*np.linspace(0, t[-1], 289), *(t[1:] - 1e-12 * t[-1]), *t])

    @property
    def curve(self) -> np.ndarray:
        diagram, subject = self.diagram, self.diagram.subject
        if subject.exact and not (diagram.order or diagram.construction or subject.measured):
            return self.at(self.fine, subject.exact(self.fine, 0))  # a spline could overshoot the stroke
        return self.at(self.fine, diagram.curve(self.fine))

    @property
    def exact(self) -> np.ndarray | None:
        diagram, exact = self.diagram, self.diagram.subject.exact
        if exact is None or not (diagram.construction or diagram.subject.measured):
            return None
        return self.at(self.fine, exact(self.fine, diagram.order))

    @property
    def span(self) -> tuple[float, float]:
        heights = np.array([1j * self.level, *self.curve, *([] if self.exact is None else self.exact)]).imag
        return float(np.nanmin(heights)) - 3, float(np.nanmax(heights)) + 3


def _axes(strip: _Strip, page: Page) -> Iterator[Shape]:
    diagram, (low, high), origin = strip.diagram, strip.span, 1j * strip.level
    xs = np.unique(strip.nodes.real)
    every = -(-(len(xs) - 1) // 12)
    for number, x in enumerate(xs):
        if len(xs) <= _MOST_RAYS + 1 or number % every == 0:
            yield Line((complex(x, low), complex(x, high)), "thin", "faint")
        if number % every == 0:
            yield Label(complex(x, low), str(number), "text", towards=-1j)
    yield Arrow(origin, origin + LENGTH + 18, "thin")
    yield Label(origin + LENGTH + 18, "t", towards=1)
    yield Arrow(1j * low, 1j * (high + 6), "thin")
    yield Label(1j * (high + 6), diagram.values.name or "", towards=-1)
    yield from page.stated(complex(10, high + 4.5), diagram.scale)

    unit = page.unit(diagram.values)
    to_paper = unit.scale / (diagram.scale.si * MM)
    step = round_scale((high - low) / to_paper, np.clip((high - low) / 8, 1, 8))
    for k in range(
        int(np.ceil((low - strip.level) / to_paper / step)), int((high - strip.level) / to_paper // step) + 1
    ):
        if k:
            tick = origin + LENGTH + 1j * k * step * to_paper
            yield Line((tick, tick + 1.5), "thin")
            yield Label(tick + 1.5, number_text(k * step).replace("-", "−"), "text", towards=1)
    yield Label(complex(LENGTH + 1.5, high + 4.5), unit_text(unit).replace("°", say("degrees")), "text", towards=1)


def _construction(how: Construction, upper: _Strip, lower: _Strip, rectangles: bool) -> Iterator[Shape]:
    """`upper` has the derivative, with the pole. `lower` has the chords."""
    t = np.unique(upper.diagram.time.si)
    pole = complex(-how.pole.si / MM, upper.level)
    yield Line((pole, 1j * upper.level), "thin")
    if len(t) <= _MOST_RAYS + 1:
        yield Line(tuple(lower.nodes), "thin", "second")
        for left, right in zip(upper.at(t[:-1], how.heights.si), upper.at(t[1:], how.heights.si), strict=True):
            yield Line((pole, 1j * left.imag), "thin", "second")
            yield Line((1j * left.imag, left if rectangles else (left + right) / 2), "thin", "faint")
            if rectangles:
                yield Line(
                    (complex(left.real, upper.level), left, right, complex(right.real, upper.level)), "thin", "second"
                )
            else:
                yield Circle((left + right) / 2, 0.55, "thin", "second", "solid")
    yield Circle(pole, 0.8)
    yield Label(pole, "P", towards=-1)


def figure(item: Diagram, page: Page) -> Drawing:
    chain, top = item.chain, 0.0
    strips: list[_Strip] = []
    for diagram in chain:
        low, high = _Strip(diagram, 0.0).span
        strips.append(_Strip(diagram, top - high))
        top -= high - low + _GAP

    shapes = [shape for strip in strips for shape in _axes(strip, page)]
    shapes += page.stated(complex(60, strips[0].span[1] + 4.5), item.time_scale)
    ways = {}
    for source, made in pairwise(strips):
        how, rectangles = made.diagram.construction, made.diagram.order < source.diagram.order
        assert how is not None
        shapes += _construction(how, *((source, made) if rectangles else (made, source)), rectangles)
        with_pole = source if rectangles else made
        shapes += page.stated(complex(101 if rectangles else 60, with_pole.span[1] + 4.5), how.pole)
        ways["integration" if rectangles else "differentiation"] = say("by_rectangles" if rectangles else "by_chords")
    for strip in strips:
        shapes.append(Line(tuple(strip.curve), "normal", "first"))
        if (exact := strip.exact) is not None:
            shapes.append(Line(tuple(exact), "thin", dashed=True))
        if len(strip.nodes) <= _MOST_RAYS + 1:
            shapes += [Circle(node, 0.6, "thin", "first") for node in strip.nodes]
    misses = item.misses
    captions = item.note, *ways.values(), *([say("dashed_exact"), *misses] if misses else [])
    return Drawing(tuple(shapes), say(next(iter(ways)) if len(ways) == 1 else "diagram"), captions)
