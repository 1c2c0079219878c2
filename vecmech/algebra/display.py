"""`show`, which gives control over how any result is displayed."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from vecmech.algebra.quantity import operand
from vecmech.algebra.source import users_namespace
from vecmech.algebra.steps import Step, Steps
from vecmech.algebra.term import Terms
from vecmech.algebra.typesetting.sections import terms_section
from vecmech.algebra.typesetting.style import Style
from vecmech.document.blocks import Paragraph, Section
from vecmech.document.shown import Look, Shown
from vecmech.document.writers import notebook, terminal
from vecmech.errors import VecmechError
from vecmech.messages import in_language


def show(
    *items: object, note: str | None = None, units: str | None = None, figures: int = 4, language: str | None = None
) -> None:
    """Typeset `items` in a notebook, or elsewhere print them: quantities, equations, steps, pictures or any result.

    A quantity appears in symbols, with its numbers, and as a result, after the block that found it.
    It is named after its variable if it has no name. `note` is a sentence to put first.
    `units` is "SI", "mm" or "US"; without it, each quantity keeps its own. `figures` is the number of significant
    figures, and `language` is "en", "uk", "ru" or "pl".

    >>> show(scalar("0.04 m").named("AB"), units="mm")
    AB = 40 mm
    """
    with in_language(language):
        shown = list(shown_items(items))
        section = section_of(shown, Look.usual(units, figures, variables=users_namespace()), note)
        if not notebook.is_open():
            terminal.write(section, sys.stdout)
        else:
            notebook.publish(section, "\n".join(filter(None, [note, *map(repr, shown)])))


def section_of(items: Sequence[Shown], look: Look, note: str | None = None) -> Section:
    """Quantities and equations that stand together are set as one, and so are steps."""
    style = Style.of(look)
    yield from [Paragraph((note,), "note")] if note else []
    for _, run in groupby(items, lambda item: isinstance(item, Terms) or type(item)):
        alike = list(run)
        if terms := [term for item in alike if isinstance(item, Terms) for term in item.__terms__()]:
            yield from terms_section(terms, style, introduced=note is not None)
        elif (steps := Steps(item for item in alike if isinstance(item, Step)))[1:]:
            yield from steps.__section__(style)
        else:
            yield from (block for item in alike for block in item.__section__(style))
        note = None


def shown_items(items: Iterable[object]) -> Iterator[Shown]:
    for item in items:
        if isinstance(item, Shown):
            yield item
        elif isinstance(item, tuple | list):
            yield from shown_items(item)
        elif isinstance(item, str):
            raise VecmechError('show takes quantities, equations and steps; give a sentence as note="..."')
        else:
            yield operand(item)
