"""A step as lines of mathematics: in symbols, then with numbers and units, then the result."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from vecmech.algebra.block import Block
from vecmech.algebra.comparison import verdict_on
from vecmech.algebra.quantity import Quantity, Relation, Scalar
from vecmech.algebra.tape import is_zero
from vecmech.algebra.term import walk
from vecmech.algebra.typesetting.expressions import Formula, assumed_direction, core
from vecmech.algebra.typesetting.style import Style
from vecmech.document.math import GAP, Math, Row, row, sign, word
from vecmech.document.symbols import symbol

_AXES = (None, "X", "Y", "Z")


def block_of(quantity: Quantity, style: Style) -> Block | None:
    """The block that found this quantity, if one did."""
    inner = core(quantity, style)
    return inner.args[0] if inner.op == "found" else None


def lines_of(results: Sequence[Quantity], style: Style) -> Iterator[Row]:
    """Each block is stated once, before the first of its answers."""
    stated: list[Block] = []
    for result in results:
        block = block_of(result, style)
        if block is not None and block not in stated:
            stated.append(block)
            yield from relation_lines([each for each in block.relations if not _says_zero(each)], style)
        yield definition_line(result, style)


def _says_zero(relation: Relation) -> bool:
    """Whether it is just `unknown == 0`, which the answer repeats."""
    left, right = relation.args
    left = left.args[0] if left.op == "neg" else left
    zero = right.op == "value" and right.name is None and all(map(is_zero, right.parts))
    return relation.op == "==" and left.op == "unknown" and zero


def definition_line(quantity: Quantity, style: Style) -> Row:
    name, inner = style.namer(quantity), core(quantity, style)
    sides: list[Math] = [] if name is None else [symbol(name, quantity.width == 3)]
    if inner.op == "unknown":
        return row(*sides, sign("="), word("?"), *_directions([inner], style))
    # A datum such as 15 rad/s² · k is only its numbers, which the result gives anyway.
    datum = inner.op == "mul" and all(arg.op == "value" and style.namer(arg) in _AXES for arg in inner.args)
    if (inner.op not in ("value", "found", "routine") and not datum) or (inner.origin and inner.name is None):
        sides.append(Formula(style).definition(quantity))
        renamed = inner.op in ("same", "neg") and style.namer(inner.args[0]) is not None
        if not quantity.free and quantity.count is None and not renamed:
            sides.append(Formula(style, numbers=True).definition(quantity))
    if inner.op == "found":
        sides += _against_its_line(quantity, inner.args[0].unknowns[inner.data[0]], style)
    if not quantity.free:
        # The size and angle of a position say little, and those of a polar vector have just been shown.
        polar = inner.op != "polar" and not (name or "").startswith("r_")
        sides.append(style.result(quantity, polar))
    distinct = [side for side, following in pairwise([*sides, row()]) if not _repeats(row(following), row(side))]
    return row(*[piece for side in distinct for piece in (sign("="), side)][1:])


def _against_its_line(answer: Quantity, sought: Quantity, style: Style) -> list[Math]:
    """An answer that points against its assumed direction, as a negative number times that direction."""
    if answer.count is not None or not sought.args or sought.args[0].free or sought.args[0].name == "Z":
        return []
    direction = assumed_direction(sought)
    number = float(style.noise.cleaned(answer) @ direction.si)
    if not number < 0:
        return []
    return [row(style.value(Scalar.leaf((number,), answer.unit)), sign("·"), style.value(direction))]


def _repeats(following: Row, side: Row) -> bool:
    """Whether the next side says the same again, perhaps with its size or its sense after it."""
    start, rest = following.items[: len(side.items)], following.items[len(side.items) :]
    return start == side.items and (not rest or rest[0] == sign("=") or rest[-1] in (word("↺"), word("↻")))


def relation_lines(relations: Sequence[Relation], style: Style) -> Iterator[Row]:
    for relation in relations:
        unknowns = [term for term in walk([relation], lambda term: not term.free) if term.op == "unknown"]
        polygon = relation.args[0].width == 3 and any(map(_is_term, [relation] * len(unknowns), unknowns))
        symbols = Formula(style, underlines=polygon).relation(relation)
        lines = [row(symbols, *_directions(unknowns, style))]
        verdict = verdict_on(relation)
        if relation.count is None and (relation.op == "==" or verdict):
            lines += [_numbers(relation, style)]
            lines += [_numbers(*told_apart(relation, style))] if verdict else []
            lines[1:] = [line for line in dict.fromkeys(lines[1:]) if line != Formula(style).relation(relation)]
        yield from lines[:-1]
        yield row(lines[-1], GAP, word(verdict)) if verdict else lines[-1]


def _numbers(relation: Relation, style: Style) -> Row:
    return Formula(style, numbers=True).relation(relation)


def told_apart(relation: Relation, style: Style) -> tuple[Relation, Style]:
    """Both sides in one unit, with figures enough to tell them apart."""
    left, right = relation.args
    unit = right.own_unit or left.unit
    values = [side.leaf(tuple(np.atleast_1d(style.noise.cleaned(side)).tolist()), unit) for side in (left, right)]
    differ = left != right
    while differ and style.figures < 12 and style.value(values[0]) == style.value(values[1]):
        style = replace(style, figures=style.figures + 1)
    return Relation(relation.op, *values), style


def _is_term(relation: Relation, sought: Quantity) -> bool:
    """Whether an unknown in the plane is a whole term of the equation: a side of its polygon."""
    if sought.args and sought.args[0].name == "Z":
        return False
    sums = walk(relation.args, lambda term: term.op not in ("add", "sub", "neg") and term is not sought)
    return any(term is sought for term in sums)


def _directions(unknowns: Sequence[Quantity], style: Style) -> Iterator[Math]:
    for sought in unknowns:
        if sought.args and sought.args[0].name != "Z":
            mark = sign("∥" if sought.data[0].form == "along" else "⟂")
            yield row(GAP, symbol(sought.name or "", True), mark, Formula(style).whole(sought.args[0]))
