"""Quantities and equations as they would be typed, for a terminal."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from vecmech.algebra.comparison import verdict_on
from vecmech.algebra.quantity import Quantity, Relation
from vecmech.algebra.source import source
from vecmech.algebra.typesetting.display_units import display_unit, with_unit
from vecmech.algebra.typesetting.expressions import core
from vecmech.algebra.typesetting.lines import block_of, told_apart
from vecmech.algebra.typesetting.style import Style
from vecmech.document.numbers import number_text
from vecmech.messages import message


def typed_value(quantity: Quantity, style: Style) -> str:
    unit = display_unit(quantity, style.system)
    values = style.noise.cleaned(quantity) / unit.scale
    text = np.array2string(
        values if quantity.width == 3 else values[..., 0],
        formatter={"float": lambda x: number_text(float(x), style.figures)},
        separator=message("numbers.separator") + " ",
    )
    return with_unit(text, unit)


def typed_results(results: Iterable[Quantity], style: Style) -> Iterator[str]:
    """Each with its name. One that has no value yet is given by its formula."""
    for each in results:
        sides = [source(each, style.namer)] if each.free else [style.namer(each), typed_value(each, style)]
        yield " = ".join(filter(None, sides))


def typed_formula(result: Quantity, style: Style) -> str:
    """A datum or an answer of a block has none."""
    inner = core(result, style)
    if inner.op in ("value", "found", "routine"):
        return ""
    return source(inner, lambda term: None if term is inner else style.namer(term))


def typed_working(results: Sequence[Quantity], style: Style) -> Iterator[str]:
    """Each block before its answers, and each definition with its formula."""
    stated = []
    for result in results:
        if (block := block_of(result, style)) is not None and block not in stated:
            stated.append(block)
            yield from (source(relation, style.namer).replace("==", "=") for relation in block.relations)
        value = "" if result.free else typed_value(result, style)
        yield " = ".join(filter(None, [style.namer(result), typed_formula(result, style), value]))


def typed_relations(relations: Iterable[Relation], style: Style) -> Iterator[str]:
    """One between known values has them, and says whether it holds."""
    for relation in relations:
        text, verdict = source(relation, style.namer), verdict_on(relation)
        if verdict and relation.count is None:
            values, finer = told_apart(relation, style)
            text += ", " + f" {relation.op} ".join(typed_value(side, finer) for side in values.args)
        yield f"{text}: {verdict}" if verdict else text
