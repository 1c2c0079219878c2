"""A section made ready for pages: numbered, with its references resolved and its symbols typeset."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from vecmech.document.blocks import (
    Block,
    DataGrid,
    Equation,
    Figure,
    Heading,
    Listing,
    Paragraph,
    Section,
    Table,
    blocks_of,
)
from vecmech.document.math import GAP, row, width, word
from vecmech.document.symbols import symbol
from vecmech.document.text import Numbered, Pieces, Text, printable, settled, styled, styles_of, typeset
from vecmech.messages import current_language, message

_SHORT_LINE = 62  # digits, which the narrowest format holds


@dataclass(frozen=True, eq=False)
class Document:
    """What the writers of files take. `paged` makes it."""

    title: str
    language: str
    blocks: Sequence[Block] = field(repr=False)
    kind: str = ""  # such as "Explanatory note". With it, there is a title page and a table of contents
    subject: str = ""

    @property
    def signatures(self) -> list[str]:
        """The lines that people fill in by hand."""
        return [message(f"document.{key}") for key in ("author", "checker", "date")]


def paged(section: Section, title: str, kind: str = "", subject: str = "", numbered: bool = True) -> Document:
    """Headings are `numbered` by their level, and equations, tables and figures within their chapter."""
    blocks = list(_in_pages(section))
    numbers = _numbers(blocks) if numbered else {}

    def resolved(text: Text) -> Pieces:
        pieces = (numbers.get(id(piece), "") if isinstance(piece, Numbered) else piece for piece in typeset(text))
        return tuple(
            styled(printable(piece), styles_of(piece)) if isinstance(piece, str) else piece for piece in pieces
        )

    finished: list[Block] = []
    heading: Text = title
    for block in blocks:
        number = numbers.get(id(block), "")
        match block:
            case Heading():
                text = printable(block.text) if isinstance(block.text, str) else resolved(block.text)
                heading, block = block.text, Heading(text, number.count(".") + 1 if numbered else block.level, number)
            case Listing():
                block = Listing([printable(line.expandtabs(4)) for line in block.lines])
            case DataGrid():
                block = DataGrid([(line, resolved(remark)) for line, remark in block.entries])
            case Paragraph():
                block = replace(block, text=resolved(block.text))
            case Table():
                headers = map(_header, block.headers, block.units or [""] * len(block.headers))
                rows = [[*map(resolved, cells)] for cells in block.rows]
                caption = resolved(block.caption or (heading if numbered else ""))
                block = replace(block, caption=caption, headers=[*map(resolved, headers)], rows=rows, number=number)
            case Equation():
                block = Equation(tuple(block.lines), number=number)
            case Figure():
                block = replace(block, number=number)
        finished.append(block)
    return Document(printable(title).strip(), current_language(), finished, kind, subject)


def headed(name: Text, unit: str) -> Pieces:
    """A column's header, from a symbol's name or from words."""
    text = (symbol(name, False),) if isinstance(name, str) else name
    return (*text, ", ", word(unit)) if unit else text


def _header(text: Text, unit: str) -> Pieces:
    return headed(typeset(_capitalised(text)), unit)


def _capitalised(text: Text) -> Text:
    """A word gets a capital, and a symbol does not."""
    if isinstance(text, str) and re.match(r"[^\W\d_α-ωϑ]{2,}(?!\w*_)", text):
        return text[0].upper() + text[1:]
    return text


def _in_pages(section: Section) -> Iterator[Block]:
    """What pages set as paragraphs."""
    for block in blocks_of(section):
        if isinstance(block, Equation) and block.remark:
            yield from _with_remark(block)
        elif isinstance(block, Equation) and block.inline:
            yield Paragraph(tuple(piece for line in block.lines for piece in (";  ", line))[1:])
        elif isinstance(block, Paragraph) and block.kind in ("aside", "note"):
            yield replace(block, kind="lead", text=_capitalised(block.text))
        else:
            yield block


def _with_remark(equation: Equation) -> Iterator[Block]:
    """Beside the first line if there is room, and otherwise above it."""
    first, *rest = equation.lines
    beside = row(first, GAP, *(word(p) if isinstance(p, str) else p for p in settled(typeset(equation.remark))))
    if width(beside) <= _SHORT_LINE:
        yield Equation([beside, *rest])
    else:
        yield from (Paragraph(_capitalised(equation.remark), "lead"), Equation([first, *rest]))


def _numbers(blocks: Sequence[Block]) -> dict[int, str]:
    """By the blocks' ids. No level of headings is skipped."""
    numbers: dict[int, str] = {}
    levels, counted, counts = list[int](), list[int](), Counter[type]()
    for block in blocks:
        if isinstance(block, Heading):
            levels = [*(level for level in levels if level < block.level), block.level]
            counted = [*counted, 0][: len(levels)]
            counted[-1] += 1
            numbers[id(block)] = ".".join(map(str, counted))
            counts = Counter() if len(levels) == 1 else counts
        elif isinstance(block, Numbered):
            counts[type(block)] += 1
            numbers[id(block)] = ".".join(map(str, [*counted[:1], counts[type(block)]]))
    return numbers
