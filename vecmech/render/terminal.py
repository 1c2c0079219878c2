"""Tables as plain text, for any console."""

import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import TextIO

from vecmech.messages import current_language
from vecmech.model.names import skeleton
from vecmech.render.tables import Heading, Piece, Table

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


def write(pieces: Iterable[Piece], stream: TextIO) -> None:
    lines: list[str] = []
    for piece in pieces:
        gap = [""] * bool(lines and lines[-1])
        if isinstance(piece, Heading):
            title = printable(piece.text, stream)
            lines += [*gap, title, printable("─" * len(title), stream)]
        elif isinstance(piece, Table):
            lines += [*gap, *_table(piece, stream), ""]
        else:
            lines.append(printable(piece, stream))
    stream.write("\n".join(lines).rstrip("\n") + "\n")


def as_text(pieces: Iterable[Piece]) -> str:
    write(pieces, stream := io.StringIO())
    return stream.getvalue().rstrip("\n")


def _table(table: Table, stream: TextIO) -> Iterator[str]:
    rows = [
        [printable(cell, stream).replace("\n", " ") for cell in row]  # a file's name must not begin a row of its own
        for row in [*zip(*table.headers, strict=True), *table.rows]
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    numeric = len(table.headers[0]) > 1  # such a table has a line of units
    for row in rows:
        cells = (cell.rjust(w) if numeric else cell.ljust(w) for cell, w in zip(row, widths, strict=True))
        yield "  ".join(cells).rstrip()
