"""What a cell's assignments look like: data several to a row, and each formula on a line of its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tabulation import table_of
from vecmech.algebra.term import Term, walk
from vecmech.algebra.typesetting.display_units import display_unit
from vecmech.algebra.typesetting.expressions import core
from vecmech.algebra.typesetting.lines import definition_line
from vecmech.algebra.typesetting.sections import terms_section
from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Block, DataGrid, Equation, Paragraph, Section
from vecmech.document.math import Row, row, sign, width
from vecmech.document.symbols import symbol

_WIDEST_DATUM = 60  # digits
_MOST_LISTED = 40  # values of a typed array
_FINEST = 11  # figures of a datum


@dataclass(frozen=True)
class Worked:
    """The quantities or the comparisons of one statement."""

    terms: Sequence[Term]
    comment: str = ""


def cell_section(entries: Sequence[Worked | Block], style: Style) -> Section:
    """An unknown that is found further on needs no line of its own, unless it has a comment."""
    terms = (term for entry in entries if isinstance(entry, Worked) for term in entry.terms)
    cores = (core(term, style) for term in terms if isinstance(term, Quantity))
    found = {id(sought) for each in cores if each.op == "found" for sought in each.args[0].unknowns}
    blocks: list[Block | str] = []
    for entry in entries:
        if not isinstance(entry, Worked):
            blocks.append(entry)
        elif entry.comment or not all(id(term) in found for term in entry.terms):
            blocks += _blocks(entry, style)
    for is_data, run in groupby(blocks, lambda block: isinstance(block, DataGrid)):
        alike = list(run)
        data = [each for block in alike if isinstance(block, DataGrid) for each in block.entries]
        yield from [DataGrid(data)] if is_data else alike


def _blocks(entry: Worked, style: Style) -> Section:
    data = [term for term in entry.terms if isinstance(term, Quantity) and _is_datum(term, style)]
    if len(data) == len(entry.terms):
        if data[1:] and data[0].count and all(each.count == data[0].count and each.width == 1 for each in data):
            yield from table_of(data, entry.comment).__section__(replace(style, brief=not style.paper))
            return
        lines = [_datum_line(each, style) for each in data]
        if max(map(width, lines)) <= _WIDEST_DATUM:
            yield DataGrid([(line, entry.comment * (line is lines[-1])) for line in lines])
        else:
            yield Equation(lines, remark=entry.comment)
        return
    is_block = any(isinstance(term, Quantity) and core(term, style).op == "found" for term in entry.terms)
    remark = "" if is_block else entry.comment
    yield from [Paragraph(entry.comment, "note")] * bool(is_block and entry.comment)
    for block in terms_section(entry.terms, style, introduced=bool(entry.comment)):
        if isinstance(block, Equation):  # with no typed form, a terminal gets the formula too
            block, remark = Equation(block.lines, remark=remark), ""
        yield block


def _is_datum(quantity: Quantity, style: Style) -> bool:
    """Whether it is made of numbers alone, or is a bare unknown."""
    inner = core(quantity, style)
    if inner.op == "unknown":
        return True
    parts = walk([inner], lambda term: term.op == "value" and term.name in ("X", "Y", "Z"))
    return not any(
        not isinstance(part, Quantity)
        or part.free
        or part.origin
        or (part.exponent and part.exponent.name)
        or (part is not inner and style.namer(part))
        for part in parts
    )


def _datum_line(datum: Quantity, style: Style) -> Row:
    """With all the figures that were typed. An array that is no even range is listed."""
    name = symbol(style.namer(datum) or "", datum.width == 3)
    if datum.width == 3 and not datum.count and core(datum, style).op == "value":
        return row(name, sign("="), style.result(datum, polar=False))
    if datum.width == 3 or datum.free:
        return definition_line(datum, style)
    unit = display_unit(datum, style.system)
    values = np.ravel(datum.parts[0]) / unit.scale
    first = values[:_MOST_LISTED]
    exact = (
        n for n in range(style.figures, _FINEST) if np.allclose([float(f"{x:.{n}g}") for x in first], first, 1e-13, 0)
    )
    style = replace(style, figures=next(exact, style.figures))
    steps = np.diff(values)
    if not datum.count or datum.count > _MOST_LISTED or (datum.count > 4 and np.allclose(steps, steps[0], 1e-9, 0)):
        return definition_line(datum, style)
    return row(name, sign("="), style.with_unit(style.tuple_of(values.tolist()), unit))
