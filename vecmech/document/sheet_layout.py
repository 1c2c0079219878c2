"""The drawing sheet: a document's drawings laid out on paper at their true scales, with a frame and a title block."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from vecmech.document.blocks import Figure
from vecmech.document.drawing.painting import label_boxes, visible
from vecmech.document.drawing.placement import Box
from vecmech.document.drawing.shapes import Circle, Drawing, Label, Shape, places
from vecmech.document.figures import caption_of, notes_of, rescaled
from vecmech.document.fitting import text_widths
from vecmech.document.pages import Document
from vecmech.document.saving import PAPERS
from vecmech.document.symbols import symbol
from vecmech.document.text import Text, printable
from vecmech.errors import VecmechError
from vecmech.messages import message

_BINDING, _EDGE = 20, 5  # mm from the paper's edge to the frame
_BLOCK = 185 + 24j  # the title block
_GAP = 8
_LETTERS = 22  # mm that a drawing's labels may add to its lines
_TITLE, _SMALL = 4.6, 3.4  # mm to the em
_ZOOMS = (0.8, 1, 1.35, 1.7, 2.1, 2.7)  # of the size in the note


@dataclass(frozen=True)
class Lettering:
    """Text in a box of this width, whose upper left corner is `at`."""

    text: Text
    at: complex
    width: float
    size: float = _SMALL
    centred: bool = True

    @property
    def height(self) -> float:
        return 1.45 * self.size * math.ceil(_length(self.text, self.size) / self.width - 1e-9)


@dataclass(frozen=True)
class SheetPanel:
    """A drawing with its words, in the drawing's own axes. `shift` takes them to the sheet's."""

    layer: str
    drawing: Drawing
    shapes: list[Shape]
    labels: list[Box]
    middle: complex  # of the shapes and their labels
    words: list[Lettering]
    corner: complex  # the upper left one of the whole
    size: complex
    shift: complex = 0j


@dataclass(frozen=True)
class DrawingSheet:
    size: complex
    panels: list[SheetPanel]
    rules: list[tuple[complex, complex]] = field(default_factory=list)
    words: list[Lettering] = field(default_factory=list)


def _length(text: Text, size: float) -> float:
    return 0.52 * size * text_widths(text)[1]


def _panel(figure: Figure, widest: float) -> SheetPanel:
    assert isinstance(figure.picture, Drawing)
    drawing = replace(figure.picture, title="", captions=(), legend=())
    shapes = visible(drawing)
    labels = label_boxes(shapes)
    spots = [complex(place) for shape in shapes if not isinstance(shape, Label) for place in places(shape)]
    spots += [complex(s.centre) + k * s.radius * (1 + 1j) for s in shapes if isinstance(s, Circle) for k in (-1, 1)]
    spots += [box.centre + k * box.size / 2 for box in labels for k in (-1, 1)]
    z = np.array([spot for spot in spots if np.isfinite(spot)] or [0j])
    low, high = complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())

    legend = [(symbol(name, False), f" = {printable(value)}") for name, value in figure.picture.legend]
    column = min(max((_length(entry, _SMALL) + 3 for entry in legend), default=1), widest)
    width = max((high - low).real, 80, column, min(2 * column, widest))
    left = (low + high).real / 2 - width / 2
    title = Lettering((caption_of(figure),), 0j, width, _TITLE)
    top = high.imag + 3 + title.height
    words, y = [replace(title, at=complex(left, top))], low.imag - 4
    rows = math.ceil(len(legend) / max(int(width / column), 1)) or 1
    start = left + (width - math.ceil(len(legend) / rows) * column) / 2
    entries = [Lettering(entry, 0j, column, centred=False) for entry in legend]
    pitch = max((entry.height for entry in entries), default=0)
    words += [replace(e, at=complex(start + k // rows * column, y - k % rows * pitch)) for k, e in enumerate(entries)]
    y -= rows * pitch + bool(legend)
    for note in notes_of(figure):
        words.append(Lettering(note, complex(left, y), width))
        y -= words[-1].height
    size = complex(width, top - y)
    return SheetPanel(figure.layer, drawing, shapes, labels, (low + high) / 2, words, complex(left, top), size)


def _room(paper: complex) -> complex:
    """Inside the frame and above the title block."""
    return paper - complex(_BINDING + _EDGE + _GAP, 2 * _EDGE + _BLOCK.imag + _GAP)


def _fits(panel: SheetPanel, room: complex) -> bool:
    return panel.size.real <= room.real + _GAP and panel.size.imag <= room.imag + _GAP


def _rows(panels: Sequence[SheetPanel], room: complex) -> list[list[list[SheetPanel]]]:
    """In reading order: the panels of each row of each sheet."""
    rows: list[list[SheetPanel]] = [[]]
    for panel in panels:
        if rows[-1] and sum(each.size.real + _GAP for each in rows[-1]) + panel.size.real > room.real:
            rows.append([])
        rows[-1].append(panel)
    sheets: list[list[list[SheetPanel]]] = [[]]
    for row in rows:
        if sheets[-1] and sum(_height(each) + _GAP for each in sheets[-1]) + _height(row) > room.imag:
            sheets.append([])
        sheets[-1].append(row)
    return sheets


def _height(row: Sequence[SheetPanel]) -> float:
    return max(panel.size.imag for panel in row)


def _spread(rows: list[list[SheetPanel]], paper: complex) -> Iterator[SheetPanel]:
    """With the spare room shared evenly."""
    room = _room(paper)
    down = (room.imag + _GAP - sum(map(_height, rows))) / (len(rows) + 1)
    y = paper.imag - _EDGE - down
    for row in rows:
        across = (room.real + _GAP - sum(panel.size.real for panel in row)) / (len(row) + 1)
        x = _BINDING + across
        for panel in row:
            yield replace(panel, shift=complex(x, y) - panel.corner)
            x += panel.size.real + across
        y -= _height(row) + down


def _outline(low: complex, high: complex) -> list[tuple[complex, complex]]:
    corners = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
    return list(zip(corners, [*corners[1:], low], strict=True))


def _framed(panels: list[SheetPanel], document: Document, paper: str, number: int, count: int) -> DrawingSheet:
    size = PAPERS[paper]
    low = complex(size.real - _EDGE - _BLOCK.real, _EDGE)
    rules = _outline(complex(_BINDING, _EDGE), size - _EDGE * (1 + 1j)) + _outline(low, low + _BLOCK)
    rules += [(low + x, low + complex(x, _BLOCK.imag)) for x in (26, 65)]
    rules += [(low + 8j, low + 8j + _BLOCK.real), (low + 16j, low + 16j + 65)]
    words = [
        Lettering((role,), low + complex(1.5, _BLOCK.imag - 8 * k - 2.2), 24, centred=False)
        for k, role in enumerate(document.signatures)
    ]
    title = textwrap.shorten(" ".join(textwrap.wrap(document.title, 40)), 84, placeholder="…")
    heading = Lettering((title,), 0j, 116, _TITLE)
    words.append(replace(heading, at=low + complex(67, 15.5 + heading.height / 2)))
    about = message("document.sheet", number=number, count=count, paper=paper)
    words.append(Lettering((about,), low + 67 + 5.8j, 116))
    return DrawingSheet(size, panels, rules, words)


def sheets_of(document: Document, paper: str) -> list[DrawingSheet]:
    """As few sheets as will do, with the plans on them as large as round scales allow."""
    room = _room(PAPERS[paper])
    figures = [block for block in document.blocks if isinstance(block, Figure) and block.layer]
    if not figures:
        raise VecmechError("nothing here is drawn to scale, so the drawing sheet would be empty; write a note instead")
    measured: dict[tuple[Figure, float | None], SheetPanel] = {}

    def panel(figure: Figure, zoom: float) -> SheetPanel:
        drawn = rescaled(figure, zoom, room - complex(_LETTERS, _LETTERS + 45))
        assert isinstance(drawn.picture, Drawing)
        if (key := (figure, drawn.picture.scale)) not in measured:
            measured[key] = _panel(drawn, room.real)
        return measured[key]

    panels = [panel(figure, _ZOOMS[0]) for figure in figures]
    for figure, each in zip(figures, panels, strict=True):
        if not _fits(each, room):
            needed = (name for name, size in reversed(PAPERS.items()) if all(_fits(p, _room(size)) for p in panels))
            cure = f"choose {enough}" if (enough := next(needed, "")) else "write the note, which reduces its drawings"
            raise VecmechError(f'"{caption_of(figure)}" does not fit on {paper}; {cure}', "sheet")
    best = _rows(panels, room)
    growing = [index for index, figure in enumerate(figures) if figure.scale and figure.scale.redraw]
    for zoom in _ZOOMS[1:]:
        for index in growing.copy():
            tried = [*panels[:index], panel(figures[index], zoom), *panels[index + 1 :]]
            # A plan of several polygons stacks them once they are too wide for a row, and that wastes the paper.
            larger = (panels[index].drawing.scale or 1) / (tried[index].drawing.scale or 1)
            stacked = tried[index].size.imag > 1.2 * larger * panels[index].size.imag
            if not stacked and _fits(tried[index], room) and len(laid := _rows(tried, room)) <= len(best):
                panels, best = tried, laid
            else:
                growing.remove(index)
    return [
        _framed(list(_spread(rows, PAPERS[paper])), document, paper, number, len(best))
        for number, rows in enumerate(best, 1)
    ]
