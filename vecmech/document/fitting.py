"""Making equations, tables and pictures fit the width of a page."""

import base64
import math
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from vecmech.document.blocks import Bitmap, DataGrid, Equation, Figure, Table
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.picture import rendered
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.figures import caption_of, notes_of
from vecmech.document.math import Fraction, Math, Row, Scripts, Wrapped, broken, row, width, word
from vecmech.document.text import Text, said, settled

PAGE = 210 + 297j  # mm
LEFT, RIGHT, TOP, BOTTOM = 25, 15, 20, 20
WIDTH = PAGE.real - LEFT - RIGHT
CONTENTS_DEPTH = 2
SHORT_TABLE = 14  # rows, with the header; such a table stays on one page
_TALLEST = 215.0  # mm, so that a picture has its caption on its own page
_PADDING = 2.6  # of a cell, in digits
_LONGEST_WORD = 24  # a longer one may be broken anywhere
_DPI = 200
_CHARTS = 78  # per cent; a chart is made for a screen, and has no scale to keep


def pieces_of(equation: Equation, limit: float) -> Iterator[tuple[Row, bool]]:
    """Its lines in pieces of at most `limit` digits, each with whether it goes on from the one before."""
    for line in equation.lines:
        yield from ((piece, index > 0) for index, piece in enumerate(broken(row(_rootless(line, limit - 4)), limit)))


def _rootless(math: Math, limit: float) -> Math:
    """A root that is wider than a line becomes the power ½ of a bracket, which can be broken."""
    match math:
        case Row(items):
            return row(*(_rootless(item, limit) for item in items))
        case Wrapped(inner, "root") if width(math) > limit:
            return row(word("("), _rootless(inner, limit), Scripts(word(")"), None, word("1/2")))
        case Wrapped(inner, form):
            return Wrapped(_rootless(inner, limit), form)
        case Fraction(above, below):
            return Fraction(_rootless(above, limit), _rootless(below, limit))
    return math


def columns_of(grid: DataGrid, room: float) -> int:
    """How many entries stand in a row that is `room` digits wide. A long remark goes on under its value."""
    widest = max(width(line) + min(text_widths(remark)[1], 18) + 3 for line, remark in grid.entries)
    return max(min(int(room / widest), 4), 1)


def breakable(text: str) -> str:
    """With a place to break after every few letters of a word that is too long for a narrow column."""
    return re.sub(rf"\S{{{_LONGEST_WORD + 1},}}", lambda long: "\u200b".join(re.findall(".{1,8}", long[0])), text)


def _letter_width(letter: str) -> float:
    return (
        0.6 if letter in ".,;:()il" else 1 if letter.isdigit() else 1.5 if letter.isupper() or letter == "−" else 1.12
    )


def text_widths(text: Text) -> tuple[float, float]:
    """In digits: that of its widest word, and that of the whole on one line."""
    words = [0.0]
    for piece in settled(text):
        if isinstance(piece, str):
            first, *others = (sum(map(_letter_width, each)) for each in piece.split(" "))
            words[-1:] = [words[-1] + first, *others]
        else:
            words[-1] += 1.1 * width(piece)
    return min(max(words), _LONGEST_WORD * 1.2), sum(words) + 0.6 * (len(words) - 1)


def _has_words(text: Text) -> bool:
    return any(isinstance(piece, str) and re.search(r"[^\W\d]{4}", piece) for piece in text)


@dataclass(frozen=True)
class TablePart:
    """As many columns of a table as a page holds."""

    table: Table
    widths: list[float]  # as fractions of the page's width
    wordy: list[bool]  # such a column is set flush left, and the others are centred


def parts_of(table: Table, room: float) -> Iterator[TablePart]:
    """`room` is the page's width in digits. Each part repeats the key columns, and its caption has the number."""
    columns = list(zip(table.headers, *table.rows, strict=True))
    least = [max(text_widths(cell)[0] for cell in column) + _PADDING for column in columns]
    wished = [max(text_widths(cell)[1] for cell in column) + _PADDING for column in columns]
    keys, rest = list(range(table.keys)), range(table.keys, len(columns))
    free = max(room - sum(least[: table.keys]), 1)
    bundles: list[list[int]] = []
    for _, alike in groupby(rest, lambda k: table.owners[k - table.keys] if table.owners else k):
        own = list(alike)
        bundles += [own] if sum(least[k] for k in own) <= free else [[k] for k in own]

    def shared(limit: float) -> list[list[int]]:
        runs: list[list[int]] = [[]]
        for bundle in bundles:
            if runs[-1] and sum(least[k] for k in runs[-1] + bundle) > limit:
                runs.append([])
            runs[-1] += bundle
        return runs

    # The narrowest parts that are no more in number, so that the last is not left with one column.
    runs = next(runs for step in range(10, 21) if len(runs := shared(free * step / 20)) == len(shared(free)))
    for index, run in enumerate(runs):
        own = keys + run
        spare, wanted = room - sum(least[k] for k in own), sum(wished[k] - least[k] for k in own)
        widths = [least[k] + (wished[k] - least[k]) * min(max(spare, 0) / wanted if wanted else 0, 1) for k in own]
        widths = [each + min(max(room - sum(widths), 0) / len(own), 7) for each in widths]
        caption = said("document.continued" if index else "document.table", number=table.number, caption=table.caption)
        rows = [[cells[k] for k in own] for cells in table.rows]
        wordy = [any(map(_has_words, columns[k][1:])) for k in own]
        part = replace(
            table,
            caption=caption if table.number else table.caption,
            headers=[table.headers[k] for k in own],
            rows=rows,
        )
        yield TablePart(part, [each / max(sum(widths), room) for each in widths], wordy)


@dataclass(frozen=True)
class Print:
    content: bytes
    size: complex  # mm on the page
    notes: list[Text]
    caption: Text


def picture_size(content: bytes) -> complex:
    """Of an SVG or a PNG, in millimetres."""
    if found := re.search(rb'<svg[^>]* width="([\d.]+)pt" height="([\d.]+)pt"', content[:2000]):
        return complex(float(found[1]), float(found[2])) * 25.4 / 72
    return complex(*struct.unpack(">II", content[16:24])) * 25.4 / _DPI


def _as_svg(picture: Bitmap) -> bytes:
    size = f'width="{10 * picture.size.real:.3f}" height="{10 * picture.size.imag:.3f}"'
    image = f'<image {size} href="data:image/png;base64,{base64.b64encode(picture.png).decode()}"/>'
    box = f"0 0 {10 * picture.size.real:.3f} {10 * picture.size.imag:.3f}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{box}">{image}</svg>'.encode()


def print_of(figure: Figure, kind: str) -> Print:
    """At its true size if the page allows. If not, a drawing that has a scale says how far it is reduced."""
    picture, notes = figure.picture, notes_of(figure)
    if isinstance(picture, Bitmap):
        content, size = picture.png if kind == "png" else _as_svg(picture), picture.size
    else:
        content = rendered(replace(picture, title="", captions=()), kind, _DPI)
        size = picture_size(content)
    percent = min(math.floor(100 * min(WIDTH / size.real, _TALLEST / size.imag)), 100)
    percent = max(min(percent, _CHARTS) if isinstance(picture, Chart) else percent, 1)
    if percent < 100 and isinstance(picture, Drawing) and picture.scale:
        notes.append(said("document.reduced", percent=percent))
    caption = said("document.figure", number=figure.number, caption=caption_of(figure))
    return Print(content, size * percent / 100, notes, caption if figure.number else (caption_of(figure),))
