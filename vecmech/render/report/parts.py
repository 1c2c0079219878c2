"""What chapters are made of: recorded steps, columns of results and plain tables, as blocks."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from vecmech.algebra.quantity import Quantity
from vecmech.groups.steps import Step
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.render import tables
from vecmech.render.angles import direction, figures_for, with_turns
from vecmech.render.figures import number_text
from vecmech.render.markdown import group_title
from vecmech.render.math.lines import lines_of
from vecmech.render.math.symbols import symbol
from vecmech.render.math.tree import THIN, Math, Row, Scripts, Token, row, sign, word
from vecmech.render.math.values import Style
from vecmech.render.report.document import Block, Column, Equation, Heading, Paragraph, Table, Text, flat, said

_POINTS = ("point", "base", "start", "end", "at")  # the blanks of a step's sentence that hold a point's name
_SYMBOL = re.compile(r"(?<![^\W\d])([A-Za-zα-ωΑ-Ω](?:_\w+(?:\^[a-zP])?|[₀-₉]+))(?![\w^]|\.\w)")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def say(key: str, kind: str = "plain", /, **about: Any) -> Paragraph:
    """A paragraph from the report's own catalogue."""
    return Paragraph(said(f"report.{key}", **about), kind)


def title(key: str, level: int = 1) -> Heading:
    return Heading(message(f"report.{key}"), level)


def headers(*keys: str) -> list[Text]:
    return [said(f"report.{key}") for key in keys]


def warning(finding: object) -> Paragraph:
    return Paragraph(said("report.warning", text=" ".join(str(finding).split())), "warning")


def point(name: str) -> Math:
    """In italics, with a number as its subscript. A name that is no letter stays as it was typed."""
    match = re.fullmatch(r"([^\W\d_])([0-9]*)('*)", name)
    if match is None:
        return Token(name, "letter")
    letter = Token(match[1], "letter")
    return row(Scripts(letter, word(match[2])) if match[2] else letter, *[word(match[3])] * bool(match[3]))


def number(value: float, figures: int = 4) -> Text:
    """Plain text, unless it has a power of ten."""
    text = number_text(float(value), figures)
    return (Style(figures=figures).number(float(value)) if "e" in text else text.replace("-", "−"),)


def direction_of(x: float, y: float) -> Text:
    """A vector's direction in a table."""
    return number(direction(round(math.degrees(math.atan2(y, x)), 1)) if x or y else math.nan)


def measure(value: float, unit: str) -> Row:
    return row(Style().number(float(value)), THIN, word(unit))


def headed(name: Text | str, unit: str) -> Text:
    """A column's header, from a symbol's name or from words."""
    text = (symbol(name, False),) if isinstance(name, str) else name
    return (*text, ", ", word(unit)) if unit else text


def purpose(step: Step) -> Text:
    about: dict[str, Any] = {key: point(name) if key in _POINTS else name for key, name in step.about.items()}
    if "points" in about:
        about["points"] = tuple(piece for name in step.about["points"].split(", ") for piece in (", ", point(name)))[1:]
    return said(step.key, **about)


def worked(sentence: Text, results: Sequence[Quantity], style: Style) -> Iterator[Block]:
    """A sentence, and under it the results: in symbols, with their numbers, and as values."""
    if sentence:
        yield Paragraph(sentence, "lead")
    turned = [with_turns(result, style.periods) for result in results]
    yield Equation([short for line in lines_of(turned, style) if (short := _determined(line))])


def _determined(line: Row) -> Row | None:
    """Without the numbers that are put in, if one of them is undetermined. The formula and the result stay."""
    undefined, equals = message("steps.undefined"), sign("=")
    if undefined not in flat(line):
        return line
    *sides, last = (row(*side) for apart, side in groupby(line.items, lambda item: item == equals) if not apart)
    kept = [side for side in sides if undefined not in flat(side)]
    if not kept or (undefined in flat(last) and flat(last) != undefined):
        return None
    return row(*(piece for side in kept for piece in (side, equals)), last)


def step_blocks(steps: Iterable[Step], style: Style) -> Iterator[Block]:
    """Steps that follow one another under the same sentence are set as one."""
    for sentence, alike in groupby(steps, purpose):
        yield from worked(sentence, [result for step in alike for result in step.results], style)


def by_group(steps: Iterable[Step]) -> Iterator[tuple[Group | None, Heading, list[Step]]]:
    for group, own in groupby(steps, lambda step: step.group):
        yield group, Heading(group_title(group), 2), list(own)


def grouped(steps: Iterable[Step], style: Style) -> Iterator[Block]:
    for _, heading, own in by_group(steps):
        yield heading
        yield from step_blocks(own, style)


def column_table(caption: Text, given: Column, columns: Iterable[Column]) -> Table:
    """A row for each position, with its number and its input. A column of zeros is left out, unless all are."""
    brief = [column for column in columns if not column.detail]
    shown = [given, *([column for column in brief if np.nan_to_num(column.values).any()] or brief)]
    cells = [
        [number(x, 6 if c is given else figures_for(x, 4) if c.unit == "°" else 4) for x in c.values] for c in shown
    ]
    rows = [[(str(index),), *row] for index, row in enumerate(zip(*cells, strict=True))]
    heads = [said("tables.position"), *(headed(column.symbol, column.unit) for column in shown)]
    return Table(caption, heads, rows, keys=2, owners=[column.owner for column in shown[1:]])


def typeset(text: str) -> Text:
    """Plain text with its minus signs and its symbols, such as R_12 and ω₃, set as mathematics."""
    pieces = _SYMBOL.split(re.sub(r"(?<![^\s(])-(?=\d)", "−", text))
    names = (re.sub("^(.)(?=[₀-₉])", r"\1_", piece).translate(_DIGITS) for piece in pieces)
    return tuple(symbol(name, False) if k % 2 else pieces[k] for k, name in enumerate(names) if name)


def _capital(header: str) -> str:
    """A word gets a capital, and a symbol does not."""
    return header[0].upper() + header[1:] if re.match(r"[^\W\d_α-ωϑ]{2,}(?!\w*_)", header) else header


def adopted(pieces: Iterable[tables.Piece], captions: Mapping[str, str] | None = None) -> Iterator[Block]:
    """What the terminal shows, as sections of a chapter.

    A table takes its caption from `captions`, by the first word of its header, or else from the heading above it.
    """
    heading = ""
    for piece in pieces:
        if isinstance(piece, tables.Heading):
            heading = piece.text
            yield Heading(heading, 2)
        elif isinstance(piece, tables.Table):
            caption = (captions or {}).get(piece.headers[0][0], heading)
            heads = [headed(typeset(_capital(lines[0])), ", ".join(filter(None, lines[1:]))) for lines in piece.headers]
            yield Table(typeset(caption), heads, [[*map(typeset, cells)] for cells in piece.rows])
        else:
            yield Paragraph(typeset(piece))
