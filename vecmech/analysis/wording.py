"""Findings, inputs and places, as the analysis words them in its messages."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vecmech.algebra.tape import Array
from vecmech.algebra.units import Unit, parse_unit
from vecmech.errors import listed
from vecmech.messages import Sentence, catalogue, current_language, in_language, message
from vecmech.model.parts import Model
from vecmech.numerals import in_its_marks


class Finding(Sentence):
    """A sentence about a solution, from findings.toml or as "topic.key". It may carry a cure."""

    def __init__(self, key: str, /, **about: object) -> None:
        super().__init__(key if "." in key else f"findings.{key}", **about)
        self._advice: Callable[[], Finding | None] = lambda: None

    def advised(self, advice: "Callable[[], Finding | None]") -> "Finding":
        """Add a cure, which is worked out only if this is shown."""
        self._advice = advice
        return self

    def __str__(self) -> str:
        text = super().__str__()
        return f"{text}. {advice}" if (advice := self._advice()) else text


@dataclass(frozen=True, eq=False)
class Inputs:
    """Positions of the driver, to fill a blank of a finding."""

    model: Model
    values: Sequence[float] | Array

    def __str__(self) -> str:
        return inputs_text(self.model, self.values)


@dataclass(frozen=True, eq=False)
class Length:
    """A rough length, to fill a blank of a finding."""

    model: Model
    value: float

    def __str__(self) -> str:
        unit = length_unit(self.model)
        number = f"{float(f'{self.value / unit.scale:.2g}'):g}".replace(".", message("numbers.decimal"))
        return f"{number} {catalogue('numbers', current_language()).get(str(unit), unit)}"


def length_unit(model: Model) -> Unit:
    """The unit in which the user gave the mechanism's dimensions."""
    places = [place for link in model.links.values() for place in link.places.values() if place.si.any()]
    return places[0].unit if places else parse_unit("mm")


def input_unit(model: Model) -> Unit:
    if model.duration is not None:
        return model.duration.unit
    return parse_unit("deg") if model.input.turns else length_unit(model)


def inputs_text(model: Model, values: Sequence[float] | Array) -> str:
    unit, decimal = input_unit(model), message("numbers.decimal")
    symbol = catalogue("numbers", current_language()).get(str(unit), unit)
    suffix = "°" if model.input.turns else f" {symbol}"
    shown = values if len(values) <= 8 else values[:6]
    texts = list(dict.fromkeys(f"{round(x / unit.scale, 7) + 0.0:.5g}{suffix}".replace(".", decimal) for x in shown))
    return in_words(texts if shown is values else [*texts, message("findings.more", count=len(values) - 6)])


def inputs_in_english(model: Model, values: Sequence[float] | Array) -> str:
    """For an error, which is in English whatever the language of the output."""
    with in_language("en"):
        return inputs_text(model, values)


def in_words(words: Sequence[str]) -> str:
    """A list in the current language."""
    return listed(words, message("findings.and"), most=len(words))


def place_text(model: Model, place: Array, size: float, figures: int = 4) -> str:
    """A place as a mechanism file has it."""
    unit = length_unit(model)
    x_text, y_text = (
        typed_value(model, f"{x / unit.scale:.{figures}g} {unit}") if abs(x) > 1e-9 * size else "0" for x in place
    )
    return f"[{x_text}, {y_text}]"


def key_text(name: str) -> str:
    """A name as a key of a mechanism file."""
    return name if name.isascii() and name.isalnum() else json.dumps(name, ensure_ascii=False)


def near_line(model: Model, point: str, place: Array, size: float, figures: int = 4) -> str:
    return f"{key_text(point)} = {place_text(model, place, size, figures)}"


def typed_value(model: Model, text: str) -> str:
    """A value to copy into the mechanism's file. Another decimal mark would change how its other numbers are read."""
    return f'"{in_its_marks(text, model.decimal)}"'


def indented(lines: Iterable[str]) -> str:
    """Lines to copy into a file, each on a line of its own."""
    return "".join(f"\n    {line}" for line in lines)


def near_lines(model: Model, points: Mapping[str, Array], size: float) -> list[tuple[str, ...]]:
    """For each of some assemblies, the lines of [near] that tell it from the others, as far as these points can.

    Each point has its x and y, with a column for each assembly. Few points are used, and few figures.
    """
    places = {point: x + 1j * y for point, (x, y) in points.items()}
    gaps = {point: np.abs(z[:, None] - z) / size for point, z in places.items()}
    widest = np.max(list(gaps.values()), axis=0)
    confused, chosen = widest > 1e-9, []
    while confused.any():
        # A rough place must do, so a point counts only where it moves by a fair part of the most that any does.
        told = {point: confused & (gap >= widest / 5) for point, gap in gaps.items()}
        chosen.append(max(told, key=lambda point: told[point].sum()))
        confused &= ~told[chosen[-1]]
    least = size * widest[widest > 1e-9].min(initial=1) / 5
    farthest = max((np.abs(places[point]).max() for point in chosen), default=size)
    figures = max(4, math.ceil(math.log10(farthest / least)) + 2)
    return [
        tuple(near_line(model, point, points[point][:, column], size, figures) for point in chosen)
        for column in range(len(widest))
    ]


def system_of(model: Model) -> str:
    """The display units that suit the units in which a mechanism's lengths were given."""
    unit = length_unit(model)
    return "US" if unit.factors[0][0] in ("inch", "foot") else "mm" if unit.scale < 0.1 else "SI"
