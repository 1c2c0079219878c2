"""A section as plain text, for any console."""

import io
import re
import unicodedata
from collections.abc import Iterator
from typing import TextIO

from vecmech.document.blocks import DataGrid, Equation, Figure, Heading, Listing, Paragraph, Section, Table, blocks_of
from vecmech.document.drawing.picture import Picture
from vecmech.document.math import linear
from vecmech.document.text import plain
from vecmech.messages import current_language
from vecmech.names import skeleton

_SPELLED = {"ε": "eps", "λ": "lambda", "Δ": "Delta ", "Σ": "sum ", "µ": "u"}
_SPELLED |= {"→": "->", "·": "*", "°": "deg", "∠": "<", "≈": "~", "±": "+/-", "≤": "<=", "≥": ">=", "«": '"', "»": '"'}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻˙", "0123456789-.")


def printable(text: str, stream: TextIO) -> str:
    """The text in characters that this stream can carry, and without control codes."""
    if text.isascii() and text.isprintable():
        return text
    encoding = getattr(stream, "encoding", None) or "utf-8"

    def carries(part: str) -> bool:
        return part.encode(encoding, "ignore").decode(encoding) == part

    def spelled(match: re.Match[str]) -> str:
        if carries(part := match[0]):
            return part
        if match["power"]:
            return "^" + part.translate(_RAISED)
        if part in _SPELLED:
            return _SPELLED[part]
        if greek := re.fullmatch(r"GREEK (?:(CAPITAL|SMALL) LETTER )?(\w+)(?: SYMBOL)?", unicodedata.name(part, "")):
            return greek[2].title() if greek[1] == "CAPITAL" else greek[2].lower()
        # In English a lone capital is a point's name, and Б must not pass for another point, B.
        if match["capital"] and current_language() == "en":
            return ascii(skeleton(part))[1:-1]
        from anyascii import anyascii

        return anyascii(part) or ascii(part)[1:-1]

    text = "".join(char if char.isprintable() or char == "\n" else " " for char in text)
    return re.sub(r"(?P<power>[⁰¹²³⁴-⁹⁻˙]+)|(?P<capital>[Ѐ-ЯҐ](?![а-џґ]))|[^\0-\x7f]", spelled, text)


def write(section: Section, stream: TextIO) -> None:
    lines, indent = list[str](), ""
    for block in blocks_of(section):
        gap = [""] * bool(lines and lines[-1])
        match block:
            case Heading(text):
                title = printable(plain(text), stream)
                lines += [*gap, title, printable("─" * len(title), stream)]
            case Paragraph(text, kind) if kind != "aside":
                lines.append(printable(plain(text), stream))
                indent = "    " * (kind != "note")  # for the equations under it
            case Listing():
                lines += [*gap, *(printable(line, stream) for line in block.lines)]
            case Equation():
                typed = map(linear, block.lines) if block.typed is None else block.typed
                lines += [printable(indent + line, stream) for line in (["; ".join(typed)] if block.inline else typed)]
                lines[-1:] = [f"{line}  {printable(plain(block.remark), stream)}".rstrip() for line in lines[-1:]]
            case DataGrid(entries):
                lines += [printable(f"{linear(line)}  {plain(remark)}".rstrip(), stream) for line, remark in entries]
            case Table():
                lines += [*gap, *_table(block, stream), ""]
            case Figure(picture):
                lines.append(printable(repr(Picture(picture)), stream))  # type: ignore[type-var]
    stream.write("\n".join(lines).rstrip("\n") + "\n")


def text_of(section: Section) -> str:
    write(section, stream := io.StringIO())
    return stream.getvalue().rstrip("\n")


def _table(table: Table, stream: TextIO) -> Iterator[str]:
    rows = [
        [printable(plain(cell), stream).replace("\n", " ") for cell in row]  # a name must not begin a row of its own
        for row in [table.headers, *[table.units] * bool(table.units), *table.rows]
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell.rjust(w) if table.units else cell.ljust(w) for cell, w in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip()
