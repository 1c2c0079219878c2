"""From an entry, as it was typed, to answers in SI that can be compared."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Vector, operand
from vecmech.algebra.reading import read
from vecmech.algebra.senses import SENSE
from vecmech.checking.answers import Entry
from vecmech.checking.figures import Askable, Form
from vecmech.errors import VecmechError

_ROTARY = (kinds.ANGLE, kinds.ANGULAR_VELOCITY, kinds.ANGULAR_ACCELERATION, kinds.MOMENT)


@dataclass(frozen=True, eq=False)
class StatedAnswer:
    """One answer that has been understood."""

    figure: Askable
    form: Form  # "sense" has become "size" or "x"
    value: float  # in SI; not negative if it is a size
    unit: Any  # as it was typed


def understood(entry: Entry, figure: Askable, figures: Mapping[str, Askable]) -> Iterator[list[StatedAnswer]]:
    """The answers in one entry: a list over the positions for each figure. A vector gives two figures."""
    value, _ = entry.value, figure.term  # a result that this mechanism lacks says so here
    if isinstance(value, Vector):
        if figure.form == "size":
            for axis in ("x", "y"):
                yield _given(getattr(value, axis), figures[f"{figure.name}.{axis}"], None)
        elif figure.kind in _ROTARY:
            yield _given(value.z, figure, None, signed=True)
        else:
            yield _given(value.size if figure.form == "sense" else value, figure, None)
    elif isinstance(value, list | tuple):
        yield [given for each in value for given in _given(each, figure, None)]
    else:
        yield _given(value, figure, entry.decimal)


def _given(value: object, figure: Askable, decimal: str | None, signed: bool = False) -> list[StatedAnswer]:
    sense = None
    if isinstance(value, str):
        signed = value.lstrip()[:1] in "+-−–—‒‑﹣－"
        if sense := SENSE.search(value):
            if figure.kind not in _ROTARY:
                raise VecmechError(f"{figure.name} is {figure.kind.name}, which has no sense of rotation; remove it")
            value = value[: sense.start()]
    elif not isinstance(value, bool | dict):
        value = operand(value)
    quantity = read(value, figure.kind, decimal)
    givens = []
    for number in np.ravel(quantity.si).tolist():
        if sense and not sense["ccw"]:  # "−5 cw" says the same thing twice
            number = -abs(number)
        form = figure.form
        if form == "sense":
            form = "x" if signed or sense or number < 0 else "size"
        givens.append(StatedAnswer(figure, form, abs(number) if form == "size" else number, quantity.unit))
    return givens
