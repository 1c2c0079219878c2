"""Sorting a person's entries by the position of the driver to which they belong."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from vecmech.algebra.quantity import QuantityLike
from vecmech.algebra.reading import read
from vecmech.algebra.senses import SENSE
from vecmech.analysis.positions import listed_positions
from vecmech.analysis.wording import inputs_in_english
from vecmech.checking.answer_parser import StatedAnswer, understood
from vecmech.checking.answers import LABELS, POSITION, Entry
from vecmech.checking.figures import Askable
from vecmech.checking.spelling import Names
from vecmech.checking.statements import is_value
from vecmech.errors import VecmechError, located, quoted
from vecmech.model.parts import Model

_ROUNDED = 0.1  # two figures in one chain may differ so much


class OtherPosition(VecmechError):
    """The answers state a position that was not asked for."""


def by_position(
    entries: Sequence[Entry], names: Names, model: Model, at: QuantityLike | None
) -> tuple[dict[float, list[StatedAnswer]], bool]:
    """An answer belongs to its row's position, or to the last one stated above it, or to `at`, or to the start.

    Returns the answers at each position, and whether the start was taken for want of any other.
    """
    kind, own = model.input.kind, model.input.symbol
    headings = POSITION if own in names.figures else (*POSITION, own.casefold())
    asked = [] if at is None else listed_positions(model.input, at)[0].tolist()

    def is_position(entry: Entry) -> bool:
        return entry.name.casefold() in headings or own in names.meanings(entry.name)

    entries = _without_hidden(entries, is_position)
    stated: list[tuple[Entry, list[float] | None]] = []
    for entry in entries:
        if entry.value is None:
            # The answers under a blank position must not be marked at another one.
            if is_position(entry) and not asked and _is_needed(entry, entries, is_position):
                raise VecmechError("the driver's position is blank; fill it in", entry.place)
            continue
        with located(entry.place):
            if entry.name.casefold() in headings or (
                entry.name.casefold() not in LABELS
                and names.find(entry.name).name == own
                and (entry.row is not None or not asked)
            ):
                values = entry.value if isinstance(entry.value, list | tuple) else [entry.value]
                stated.append((entry, np.hstack([read(each, kind, entry.decimal).si for each in values]).tolist()))
            elif entry.name.casefold() not in LABELS:
                stated.append((entry, None))
    of_rows: dict[int | None, list[float]] = {}
    for entry, positions in stated:
        if positions and of_rows.setdefault(entry.row, positions) != positions and entry.row is not None:
            raise VecmechError("this row has two positions of the driver; keep one", entry.place)
    for entry, positions in stated:
        if positions and asked and not all(np.isclose(asked, position).any() for position in positions):
            own_text, asked_text = (inputs_in_english(model, each) for each in (positions, asked))
            problem = f"is at {own_text}, but the check was asked at {asked_text}"
            raise OtherPosition(f"{problem}; keep one of the two", entry.place)

    current = of_rows.get(None) or asked or [model.input.start.si]
    rows = list(dict.fromkeys(entry.row for entry, _ in stated if entry.row is not None))
    if len(rows) > 1 and not of_rows and len(asked) == len(rows):
        of_rows = {row: [position] for row, position in zip(rows, asked, strict=True)}
    papers: dict[float, dict[str, StatedAnswer]] = {}
    implied: list[tuple[float, StatedAnswer]] = []
    for entry, positions in stated:
        if positions:
            current = positions if entry.row is None else current
            continue
        with located(entry.place):
            if entry.row is not None and entry.row not in of_rows and len(rows) > 1:
                raise VecmechError(f'this row has no position; give it in a column "{own} [{kind.example}]"')
            here = current if entry.row is None else of_rows.get(entry.row, current)
            for givens in understood(entry, names.find(entry.name), names.figures):
                if len(givens) != len(here):
                    problem = f"has {len(givens)} value(s) for {len(here)} position(s)"
                    raise VecmechError(f"{problem}; give one value for each position")
                for position, given in zip(here, givens, strict=True):
                    if papers.setdefault(position, {}).setdefault(given.figure.name, given) is not given:
                        where = inputs_in_english(model, [position])
                        raise VecmechError(f"{given.figure.name} is given twice at {where}; keep one")
            _check_chain(entry, names)
            for figure in _equal_figures(entry, names):
                for givens in understood(entry, figure, names.figures):
                    implied += zip(here, givens, strict=True)
    for position, given in implied:
        papers[position].setdefault(given.figure.name, given)
    return {position: list(givens.values()) for position, givens in papers.items()}, not (of_rows or asked)


def _without_hidden(entries: Sequence[Entry], is_position: Callable[[Entry], bool]) -> list[Entry]:
    """A hidden position stays if it is that of a row, or if an answer that is shown stands under it."""
    kept, needed = [], False
    heads_all = sum(map(is_position, entries)) == 1
    for entry in reversed(entries):
        if not entry.hidden or (is_position(entry) and (needed or heads_all or entry.row is not None)):
            kept.append(entry)
        if is_position(entry):
            needed = False
        elif not entry.hidden and entry.value is not None:
            needed = True
    return kept[::-1]


def _check_chain(entry: Entry, names: Names) -> None:
    """What stands before the value must not be another value, nor hide a second answer."""
    figure = names.find(entry.name)
    for side in entry.equals:
        both = re.fullmatch(r"[-+−]?\d[^·⋅*×+−^()-]*?[\s/](\S+)", side)
        if both and not is_value(side) and any(names.figures[k].kind is figure.kind for k in names.meanings(both[1])):
            raise VecmechError(f'{quoted(side)} may be a formula or two answers; write "·" in a product, or else ";"')
        if SENSE.search(side) and not SENSE.search(entry.value):
            raise VecmechError(f"{quoted(side)} has a sense of rotation; move it to the end of the answer")
        if is_value(side) and figure.form != "angle":  # two angles may differ by a turn
            ours, last = (read(SENSE.sub("", text), None, entry.decimal) for text in (side, entry.value))
            if ours.dimension == last.dimension and not math.isclose(abs(ours.si), abs(last.si), rel_tol=_ROUNDED):
                raise VecmechError(f"{quoted(side)} is not {quoted(entry.value)}; keep the one that is meant")


def _equal_figures(entry: Entry, names: Names) -> list[Askable]:
    """The other results in a chain such as "ω2 = ω3 = 3.6 rad/s"."""
    meanings = (names.meanings(side) for side in entry.equals if " " not in side)
    figures = [names.figures[found[0]] for found in meanings if len(found) == 1]
    return [figure for figure in figures if figure.kind is names.find(entry.name).kind]


def _is_needed(blank: Entry, entries: Sequence[Entry], is_position: Callable[[Entry], bool]) -> bool:
    """Whether some answer depends on a position that is left blank."""
    own = [entry for entry in entries if entry.value is not None and entry.name.casefold() not in LABELS]
    if blank.name.casefold() in POSITION and blank.row is None:  # it heads a section
        after = entries[next(index for index, entry in enumerate(entries) if entry is blank) :]
        following = next((entry for entry in after if any(entry is each for each in own)), None)
        return following is not None and not is_position(following)
    own = [entry for entry in own if entry.row in (blank.row, None)]
    return bool(own) and not any(map(is_position, own))
