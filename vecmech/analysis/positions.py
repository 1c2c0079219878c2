"""The inputs that a user asks for."""

from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.reading import read
from vecmech.algebra.tape import Array
from vecmech.analysis.travel import TURN
from vecmech.errors import VecmechError, located, quoted
from vecmech.model.parts import Input, Model

MOST_POSITIONS = 10_000_000


def count_of(positions: object) -> int:
    if (
        isinstance(positions, bool)
        or not isinstance(positions, int | np.integer)
        or not 1 <= positions <= MOST_POSITIONS
    ):
        raise VecmechError(f"{quoted(positions)} is not a whole number from 1 to {MOST_POSITIONS:,}", "positions")
    return int(positions)


def equal_steps(
    input: Input, count: object, turns: int = 1, varied: tuple[Array, Array | None, Array] | None = None
) -> Array:
    """Through some turns from `start` in the direction of `speed`, or from `start` to `end` inclusive.

    `varied` holds the starts, the ends and the senses of several variants, each of which gets a row.
    """
    count = count_of(count)
    start, end, sense = varied or (input.start.si, None if input.end is None else input.end.si, input.sense)
    if end is not None:
        return np.linspace(start, end, count).T
    if not input.turns:
        problem = 'a slider has no turn to divide into positions; add its last one, such as end = "200 mm"'
        raise VecmechError(problem, "driver")
    steps, step = np.arange(count, dtype=float), sense * (TURN * turns / count)
    return (start + (steps[:, None] if varied else steps) * step).T


def fill_a_turn(model: Model, positions: Array) -> bool:
    """Whether these are equal steps of a crank that stand for its whole cycle, as those of `equal_steps` do."""
    count = len(positions)
    if not model.input.turns or count < 2 or (count == 2 and positions[0] != model.input.start.si):
        return False
    step = positions[1] - positions[0]
    if abs(positions[-1] - positions[0] - (count - 1) * step) > 1e-6:
        return False
    end = model.input.end
    return abs(abs(step) * count - TURN * model.turns) < 1e-6 and (end is None or positions[-1] != end.si)


def are_steps(model: Model, positions: Array) -> bool:
    """Whether these follow from the driver's `start` and `end`, so that changing those would change them."""
    given = model.input
    if len(positions) < 2 or positions[0] != given.start.si:
        return False
    return fill_a_turn(model, positions) if given.end is None else bool(positions[-1] == given.end.si)


def listed_positions(input: Input, at: Any) -> tuple[Array, bool]:
    """The given inputs in SI, and whether they are one plain value."""
    kind = input.kind
    with located("at"):
        several = isinstance(at, list | tuple)
        if several and not at:
            raise VecmechError(f'is empty; give at least one value, such as "30 {kind.example}"')
        values = np.hstack([read(value, kind).si for value in at]) if several else read(at, kind).si
        if kind is kinds.TIME and input.end is not None:
            outside = np.extract((values < 0) | (values > input.end.si * (1 + 1e-12)), values)
            if outside.size:
                problem = f"{outside[0]:.6g} s is outside the motion, which lasts from 0 to {input.end:}"
                raise VecmechError(f"{problem}; choose a time within it, or a longer duration")
    return np.array(values, ndmin=1), np.ndim(values) == 0
