"""What a notebook shows for each kind of object, and `show`, which gives control over it."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from itertools import groupby
from typing import Any

import numpy as np

from vecmech.algebra.comparison import verdict_on
from vecmech.algebra.given import Fit, Found, Given
from vecmech.algebra.quantity import Quantity, Relation, operand
from vecmech.algebra.source import source, users_namespace
from vecmech.analysis.checks import Checks
from vecmech.analysis.record import Steps
from vecmech.analysis.solution import Solution
from vecmech.display import Displayed
from vecmech.errors import VecmechError
from vecmech.groups.steps import Step
from vecmech.messages import in_language, message
from vecmech.model.structure import Structure
from vecmech.render import markdown as md
from vecmech.render import tables, terminal
from vecmech.render.figures import display_unit, number_text, unit_text
from vecmech.render.math.latex import displayed
from vecmech.render.math.lines import relation_lines, told_apart
from vecmech.render.math.symbols import namer_for
from vecmech.render.math.values import Style

_MOST_ROWS = 72  # a solution with more positions shows as one line, unless it is passed to `show`
_TABLES = (Solution, Structure, Checks)


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def markdown(item: object) -> str | None:
    if isinstance(item, Solution) and len(item._run.positions) > _MOST_ROWS:
        return None
    if not isinstance(item, (Quantity, Relation, Given, Found, Fit, Step, Steps, *_TABLES)):
        return None
    namespace: Mapping[str, Any] = shell.user_ns if (shell := _shell()) else {}
    return "\n\n".join(_paragraphs(_flattened([item]), Style(namer=namer_for(namespace)), None))


def show(
    *items: Any, note: str | None = None, units: str | None = None, figures: int = 4, language: str | None = None
) -> None:
    """Typeset quantities, equations, steps, tables or any other result in a notebook; elsewhere, print them.

    A quantity appears in symbols, with its numbers, and as a result, after the block that found it.
    It is named after its variable if it has no name. `note` is a sentence to put first.
    `units` is "SI", "mm" or "US"; without it, each quantity keeps its own. A cycle, a check and the like have
    their own units and figures.
    """
    with in_language(language):
        _show(list(_flattened(items)), note, Style(units, figures, namer_for(users_namespace())))


def _show(items: list[Any], note: str | None, style: Style) -> None:
    if getattr(_shell(), "kernel", None) is None:
        terminal.write([*([note] if note else []), *(p for item in items for p in _plain(item, style))], sys.stdout)
        return
    from IPython.display import publish_display_data

    text = "\n".join(filter(None, [note, *(repr(item) for item in items)]))
    data = {"text/markdown": "\n\n".join(_paragraphs(items, style, note)), "text/plain": text}
    publish_display_data(data)  # type: ignore[no-untyped-call]


def _has_own_page(item: object) -> bool:
    return isinstance(item, Displayed) and item._renderer != Displayed._renderer


def _flattened(items: Sequence[Any]) -> Iterator[Any]:
    for item in items:
        if _has_own_page(item):
            yield item
        elif isinstance(item, Fit):
            yield from _flattened([item.values, item.residual])
        elif isinstance(item, tuple | list):
            yield from _flattened(item)
        elif isinstance(item, Given):
            yield from item.relations
        elif isinstance(item, (Relation, Step, *_TABLES)):
            yield item
        elif isinstance(item, str):
            raise VecmechError('show takes quantities, equations and steps; give a sentence as note="..."')
        else:
            yield operand(item)


def _tables(item: Solution | Structure | Checks, style: Style) -> Iterator[tables.Piece]:
    if isinstance(item, Solution):
        return tables.solution_pieces(item, style.system, style.figures)
    return tables.structure_pieces(item) if isinstance(item, Structure) else tables.check_pieces(item)


def _paragraphs(items: Any, style: Style, note: str | None) -> Iterator[str]:
    for sort, run in groupby(items, lambda item: Quantity if isinstance(item, Quantity) else type(item)):
        alike = list(run)
        if sort is Quantity:
            yield md.quantities(alike, style, note)
        else:
            yield from [md.escaped(note)] if note else []
            if _has_own_page(alike[0]):
                yield from (item._repr_markdown_() for item in alike)
            elif sort is Relation:
                yield displayed(relation_lines(alike, style))
            elif sort is Step and len(alike) == 1:
                yield md.quantities(alike[0].results, style, md.purpose(alike[0]))
            elif sort is Step:
                yield from md.steps(alike, style)
            else:
                yield from md.pieces(piece for item in alike for piece in _tables(item, style))
        note = None


def _plain(item: Any, style: Style) -> Iterator[tables.Piece]:
    if _has_own_page(item):
        yield import_module(f"vecmech.render.{item._renderer}").text(item)
    elif isinstance(item, _TABLES):
        yield from _tables(item, style)
    elif isinstance(item, Step):
        yield md.purpose(item)
        for part in (*item.equations, *item.results):
            yield from (f"    {line}" for line in _plain(part, style))
    elif isinstance(item, Relation) and (verdict := verdict_on(item)):
        texts = [source(item, style.namer)]
        if item.count is None:
            values, finer = told_apart(item, style)
            texts.append(f" {item.op} ".join(_plain_value(side, finer) for side in values.args))
        yield f"{', '.join(texts)}: {verdict}"
    elif isinstance(item, Relation) or item.free:
        yield source(item, style.namer)
    else:
        yield " = ".join(filter(None, [style.namer(item), _plain_value(item, style)]))


def _plain_value(quantity: Quantity, style: Style) -> str:
    unit = display_unit(quantity, style.system)
    values = style.noise.cleaned(quantity) / unit.scale
    figures: Any = {"float": lambda x: number_text(x, style.figures)}
    between = message("numbers.separator") + " "
    text = np.array2string(values if quantity.width == 3 else values[..., 0], formatter=figures, separator=between)
    return f"{text} {unit_text(unit)}".rstrip()
