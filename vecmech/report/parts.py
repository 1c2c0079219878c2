"""What chapters are made of: recorded steps, columns of results and plain tables, as blocks."""

import math
from collections.abc import Iterable

import numpy as np

from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Column, Heading, Paragraph, ParagraphKind, Table
from vecmech.document.numbers import direction, figures_for, number_text
from vecmech.document.pages import headed
from vecmech.document.text import Text, said
from vecmech.messages import message


def say(key: str, kind: ParagraphKind = "plain", /, **about: object) -> Paragraph:
    """A paragraph from the report's own catalogue."""
    return Paragraph(said(f"report.{key}", **about), kind)


def title(key: str, level: int = 1) -> Heading:
    return Heading(message(f"report.{key}"), level)


def headers(*keys: str) -> list[Text]:
    return [said(f"report.{key}") for key in keys]


def number(value: float, figures: int = 4) -> Text:
    """Plain text, unless it has a power of ten."""
    text = number_text(float(value), figures)
    return (Style(figures=figures).number(float(value)) if "e" in text else text.replace("-", "−"),)


def direction_of(x: float, y: float) -> Text:
    """A vector's direction in a table."""
    return number(direction(round(math.degrees(math.atan2(y, x)), 1)) if x or y else math.nan)


def column_table(caption: Text, given: Column, columns: Iterable[Column], figures: int) -> Table:
    """A row for each position, with its number and its input. A column of zeros is left out, unless all are."""
    brief = [column for column in columns if not column.detail]
    shown = [given, *([column for column in brief if np.nan_to_num(column.values).any()] or brief)]
    cells = [[number(x, max(figures, 6)) for x in given.values]]
    cells += [[number(x, figures_for(x, figures) if c.unit == "°" else figures) for x in c.values] for c in shown[1:]]
    rows = [[(str(index),), *row] for index, row in enumerate(zip(*cells, strict=True))]
    heads = [said("tables.position"), *(headed(column.symbol, column.unit) for column in shown)]
    return Table(caption, heads, rows, keys=2, owners=[column.owner for column in shown[1:]])
