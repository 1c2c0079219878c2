"""The conventional signs of kinematic schemes, and ways to arrange shapes. Places are in millimetres."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from vecmech.document.drawing.scales import unit
from vecmech.document.drawing.shapes import Arrow, Label, Line, Place, Shape, Tone, Weight, mapped, places

HINGE = 1.2  # its radius
BLOCK = 5 + 2.8j  # half a slider's length and height
_COIL = 1.8  # half the width of a spring or a damper
_ROW = 185.0  # the width that panels may fill side by side
_GAP = 26.0  # between panels, for their labels


def point_symbol(name: str) -> str:
    """
    >>> point_symbol("S3"), point_symbol("B")
    ('S_3', 'B')
    """
    return re.sub(r"^([^\W\d_])([0-9]+'*)$", r"\1_\2", name)


def outline_order(points: Mapping[str, complex]) -> list[str]:
    """The corners of the convex figure round some points: two, if they lie on a line."""
    size = max((abs(a - b) for a in points.values() for b in points.values()), default=0.0)
    if not size > 0:
        return list(points)[:1]
    start, end = max(((a, b) for a in points.values() for b in points.values()), key=lambda ab: abs(ab[0] - ab[1]))
    own = {name: (z - start) / (end - start) for name, z in points.items()}
    ordered = sorted(own, key=lambda name: (round(own[name].real, 9), own[name].imag))
    corners: list[str] = []
    for names in (ordered, ordered[::-1]):
        half: list[str] = []
        for name in names:
            while (
                len(half) > 1
                and ((own[half[-1]] - own[half[-2]]).conjugate() * (own[name] - own[half[-2]])).imag < 1e-6
            ):
                half.pop()
            half.append(name)
        corners += half[:-1]
    return corners


def hatched(start: complex, end: complex, side: complex) -> Iterator[Shape]:
    """A line of the frame, with strokes on one side."""
    yield Line((start, end))
    count = min(int(abs(end - start) / 1.7), 200)
    along = (end - start) / abs(end - start)
    for k in range(count):
        foot = start + (end - start) * (k + 1) / count
        yield Line((foot, foot + 1.7 * (side - along)), "thin")


def support(at: complex, down: complex) -> Iterator[Shape]:
    """What holds a fixed hinge."""
    base, across = at + 5.2 * down, 1j * down
    yield Line((at, base - 2.8 * across, base + 2.8 * across), fill="paper")
    yield from hatched(base - 4.4 * across, base + 4.4 * across, down)


def block(at: Place, e: Place, weight: Weight, tone: Tone, filled: bool = True) -> Line:
    corners = tuple(at + e * corner for corner in (BLOCK, -BLOCK.conjugate(), -BLOCK, BLOCK.conjugate()))
    return Line(corners, weight, tone, fill="paper") if filled else Line((*corners, corners[0]), weight, tone)


def spring(start: Place, end: Place) -> Iterator[Shape]:
    """A zigzag over the middle of the way, which stretches with it."""
    way, across = end - start, _COIL * 1j * unit(end - start)
    coils = (start + way * (0.2 + 0.6 * (k + 0.5) / 10) + across * (-1) ** k for k in range(10))
    yield Line((start, start + 0.2 * way, *coils, end - 0.2 * way, end))


def damper(start: Place, end: Place) -> Iterator[Shape]:
    """A cup on one rod, and a piston on the other."""
    way, across = end - start, _COIL * 1j * unit(end - start)
    bottom, piston, rim = (start + share * way for share in (0.38, 0.52, 0.64))
    yield from (Line((start, bottom)), Line((rim + across, bottom + across, bottom - across, rim - across)))
    yield from (Line((piston, end)), Line((piston + 0.7 * across, piston - 0.7 * across), "bold"))


def spring_and_damper(start: Place, end: Place) -> Iterator[Shape]:
    """PlanSide by side, between two crossbars."""
    way, across = end - start, 1.6 * _COIL * 1j * unit(end - start)
    near, far = start + 0.15 * way, end - 0.15 * way
    yield from (Line((start, near)), Line((near + across, near - across)))
    yield from (*spring(near + across, far + across), *damper(near - across, far - across))
    yield from (Line((far + across, far - across)), Line((far, end)))


def turning(centre: Place, towards: Place, radius: float, sense: float, name: str, tone: Tone) -> Iterator[Shape]:
    """An arc with an arrowhead, counter-clockwise if `sense` is positive, across the direction `towards`."""
    half = min(9 / radius, 1.9)
    angles = np.sign(sense) * np.append(np.linspace(-half, half - 3.4 / radius, 11), half)
    *arc, head = (centre + radius * towards * complex(np.exp(1j * angle)) for angle in angles)
    yield Line(tuple(arc), tone=tone)
    yield Arrow(arc[-1], head, tone=tone, name=name)
    yield Label(arc[-2], name, tone=tone, towards=(arc[-2] - centre) / radius)


def sense_sign(z: float) -> str:
    return "↺" if z > 0 else "↻" if z < 0 else ""


def _corners(shapes: Sequence[Shape]) -> tuple[complex, complex]:
    z: Any = np.array([place for shape in shapes for place in places(shape)], complex)
    z = z[np.isfinite(z)] if np.isfinite(z).any() else np.zeros(1, complex)
    return complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())


def side_by_side(panels: Sequence[Sequence[Shape]], headings: Sequence[str] = ()) -> list[Shape]:
    """Panels of one frame in rows, each with its heading under it."""
    rows: list[list[tuple[int, complex, complex, float]]] = [[]]
    for index, panel in enumerate(panels):
        low, high = _corners(panel)
        width = max((high - low).real + _GAP, 2.0 * len(headings[index]) if headings else 0)
        if rows[-1] and sum(entry[-1] for entry in rows[-1]) + width > _ROW:
            rows.append([])
        rows[-1].append((index, low, high, width))
    shapes: list[Shape] = []
    top = 0.0
    for row in filter(None, rows):
        height, x = max((high - low).imag for _, low, high, _ in row), -sum(entry[-1] for entry in row) / 2
        for index, low, high, width in row:
            shift = complex(x + width / 2, top - height / 2) - (low + high) / 2
            shapes += [mapped(shape, lambda z: z, shift) for shape in panels[index]]
            if headings:
                shapes.append(Label(complex(x + width / 2, top - height - 9), headings[index], "text", towards=-1j))
            x += width
        top -= height + _GAP + 2 * bool(headings)
    return shapes
