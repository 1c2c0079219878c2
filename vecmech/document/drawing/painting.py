"""A drawing on a matplotlib figure, at its true size."""

import textwrap
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from vecmech.document.drawing.lettering import bounds, outline
from vecmech.document.drawing.pens import INKS, PAPER, POINTS, TINT, WIDTHS
from vecmech.document.drawing.placement import Box, place_labels
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Shape, places
from vecmech.errors import VecmechError

_MARGIN = 4.0
_LARGEST = 1200.0  # mm, about a sheet of A0
_HEADS = {"thin": 2.4, "normal": 2.9, "bold": 3.4}
_STUB = 1.6  # the names of shorter arrows are never set equal, as they may differ unseen
_SHORTEST = 0.05  # an arrow shorter than this has no direction to show


def visible(drawing: Drawing) -> list[Shape]:
    """The shapes of the first frame that exist. A line may have gaps."""
    shapes = drawing.frame(0).shapes
    known = [np.isfinite(np.array(places(shape), complex)) for shape in shapes]
    gappy = [isinstance(shape, Line) and shape.fill == "none" for shape in shapes]
    return [s for s, k, gaps in zip(shapes, known, gappy, strict=True) if k.any() and (gaps or k.all())]


def label_boxes(shapes: list[Shape]) -> list[Box]:
    """Letters of one place are written together: "p, a, c". So are the names of one arrow: "v_C = v_CD"."""
    together: dict[Any, list[Label]] = {}
    for shape in shapes:
        if isinstance(shape, Label) and shape.text.strip():
            key = shape.form, np.round(shape.at, 3), np.round(shape.along, 3)
            joins = shape.form == "symbol" or (shape.form == "vector" and np.abs(shape.along) > _STUB)
            together.setdefault(key if joins else shape, []).append(shape)
    joints = {"symbol": ", ", "vector": " = ", "text": ""}
    labels = [
        replace(same[0], text=joints[same[0].form].join(dict.fromkeys(label.text for label in same)))
        for same in together.values()
    ]
    corners = [bounds(outline(label.text, label.form)) for label in labels]
    return place_labels(shapes, [(label, high - low) for label, (low, high) in zip(labels, corners, strict=True)])


def _path(points: Any, closed: bool = False) -> Path:
    z = np.array([*points, *points[:1] * closed], complex)
    return Path(np.column_stack([z.real, z.imag]), closed=closed)


def _stroke(path: Path, shape: Line | Arrow | Circle, fill: str = "none", dashed: bool = False) -> PathPatch:
    ink, width = INKS[shape.tone], WIDTHS[shape.weight]
    face = {"none": "none", "paper": PAPER, "tint": TINT, "solid": ink}[fill]
    style = (0, (1.6 / width, 1.1 / width)) if dashed else "solid"
    return PathPatch(path, fc=face, ec=ink, lw=width * POINTS, ls=style, joinstyle="round", capstyle="round")


def _patches(shape: Shape) -> list[PathPatch]:
    if isinstance(shape, Line):
        return [_stroke(_path(shape.points, shape.fill != "none"), shape, shape.fill, shape.dashed)]
    if isinstance(shape, Circle):
        centre = complex(shape.centre)
        return [_stroke(Path.circle((centre.real, centre.imag), shape.radius), shape, shape.fill)]
    if isinstance(shape, Label) or (length := np.abs(shape.head - shape.tail)) < _SHORTEST:
        return []
    back = (shape.tail - shape.head) / length * min(_HEADS[shape.weight], 0.8 * float(length))
    barb = 0.29j if shape.weight == "bold" else 0.2j  # a force's head must stand out from a link that it lies along
    head = _path([shape.head + back * corner for corner in (0, 1 + barb, 0.88, 1 - barb)], closed=True)
    shaft = _stroke(_path([shape.tail, shape.head + 0.8 * back]), shape, dashed=shape.dashed)
    return [shaft, PathPatch(head, fc=INKS[shape.tone], lw=0)]


def _letters(path: Path, shift: complex, ink: str) -> PathPatch:
    return PathPatch(path.transformed(Affine2D().translate(shift.real, shift.imag)), fc=ink, lw=0)


def _extent(patches: list[PathPatch]) -> tuple[complex, complex]:
    points = [np.asarray(patch.get_path().vertices) for patch in patches]
    codes = [patch.get_path().codes for patch in patches]
    drawn = [p if c is None else p[c != Path.CLOSEPOLY] for p, c in zip(points, codes, strict=True)]
    every = np.concatenate(drawn or [np.zeros((1, 2))])
    return complex(*np.nanmin(every, axis=0)), complex(*np.nanmax(every, axis=0))


def _lines(texts: list[str], size: float, width: float) -> list[Path]:
    columns = int(max(width, 140) / (0.44 * size))
    return [outline(line, "text", size) for text in texts for line in textwrap.wrap(text, columns)]


def _legend(entries: tuple[tuple[str, str], ...], top: complex, width: float) -> list[PathPatch]:
    """Symbols and their values, in as many columns as fit, with the signs of equality in line."""
    cells = [(outline(symbol, "symbol", 3.8), outline(f"= {text}", "text", 3.8)) for symbol, text in entries]
    left, right = (max((bounds(cell[k])[1].real for cell in cells), default=0) + 3.5 for k in (0, 1))
    rows = -(-len(cells) // max(int(max(width, 150) / (left + right)), 1)) or 1
    start, patches = top - -(-len(cells) // rows) * (left + right) / 2, []
    for index, (symbol, value) in enumerate(cells):
        at = start + complex(index // rows * (left + right) + left, -5.4 * (index % rows))
        patches += [_letters(symbol, at - bounds(symbol)[1].real - 1.2, INKS["ink"]), _letters(value, at, INKS["ink"])]
    return patches


def figure_of(drawing: Drawing) -> Figure:
    shapes = visible(drawing)
    spots = np.array([place for shape in shapes for place in places(shape)] or [0j], complex)
    if max(np.ptp(part[np.isfinite(spots)]) for part in (spots.real, spots.imag)) > _LARGEST:
        raise VecmechError(f"the drawing is over {_LARGEST:g} mm across; choose a coarser scale")
    patches = [patch for shape in shapes for patch in _patches(shape)]
    for box in label_boxes(shapes):
        letters = outline(box.label.text, box.label.form)
        if box.leader:
            patches += _patches(Line(box.leader, "thin", box.label.tone))
        ink = INKS["ink" if box.label.tone == "faint" else box.label.tone]
        patches.append(_letters(letters, box.centre - sum(bounds(letters)) / 2, ink))

    low, high = _extent(patches)
    width, middle = (high - low).real, (low + high).real / 2
    above, below = _lines([drawing.title], 4.4, width), _lines(list(drawing.captions), 3.8, width)
    rows = [(line, high.imag + 4.5 + 5.4 * k) for k, line in enumerate(reversed(above))]
    table = _legend(drawing.legend, complex(middle, low.imag - 8), width)
    bottom = _extent(table)[0].imag + 1 if table else low.imag
    rows += [(line, bottom - 7.5 - 4.9 * k) for k, line in enumerate(below)]
    patches += table
    patches += [_letters(line, complex(middle - sum(bounds(line)).real / 2, y), INKS["ink"]) for line, y in rows]

    low, high = _extent(patches)
    low, high = low - _MARGIN * (1 + 1j), high + _MARGIN * (1 + 1j)
    figure = Figure(((high - low).real / 25.4, (high - low).imag / 25.4), facecolor=PAPER)
    to_paper = Affine2D().translate(-low.real, -low.imag).scale(1 / 25.4) + figure.dpi_scale_trans
    for patch in patches:
        patch.set(transform=to_paper, snap=False)
        figure.add_artist(patch)
    return figure
