"""Marks that were measured on a rig: their timing, and whether their path closes."""

from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike
from vecmech.errors import VecmechError, warn
from vecmech.methods.columns import NUMBERS, TURN, Columns
from vecmech.methods.marks import MarkedPath
from vecmech.methods.results import largest, positive, turning_rate
from vecmech.methods.scales import length_scale

_EVEN = 0.02  # a step may differ from the others by this part of itself, as rounded figures do


def read_marks(
    table: Any,
    *,
    speed: QuantityLike | None = None,
    step: QuantityLike | None = None,
    interval: QuantityLike | None = None,
    scale: QuantityLike = 1,
    closed: bool | None = None,
    acceleration_step: int = 2,
) -> MarkedPath:
    """Marks as measured on paper, from the columns x and y of a `table`: a CSV or XLSX file, or a dictionary.

    The time between marks comes from a column t, from `interval`, or from the crank's `speed`: with a column phi, with
    the crank's `step`, or alone if the marks cover one turn. `scale` is κ_l, and 1 for a path drawn full size. Whether
    the path closes is seen from the marks, unless `closed` says. `acceleration_step` is as in `marked_path`.

    >>> read_marks({"x, mm": [0, 10, 20, 30, 40], "y, mm": [0] * 5}, interval="0.1 s").velocity.at(2).to("m/s")
    v_k = [0.1, 0, 0] m/s
    """
    columns, kappa = Columns(table), length_scale(scale)
    x, y = (columns.find(axis) or _only(columns, axis) for axis in "xy")
    places = (columns.values(x, kinds.LENGTH).si + 1j * columns.values(y, kinds.LENGTH).si) * kappa.si
    if len(places) < 3:
        raise VecmechError(f"{len(places)} marks are too few; give at least 5, and better 12 to 24", columns.source)
    if not largest(places - places[0]):
        raise VecmechError("all the marks are at one place; check the columns x and y", columns.source)
    _check_numbering(columns)
    dt = _interval(columns, speed, step, interval)
    period = None if speed is None else TURN / abs(turning_rate(speed).si)
    notes = [("marks_of_table", {"source": columns.file_name})]

    count, turn = len(places), period / dt if dt and period else None  # the intervals in a turn, if that is known
    repeated, whole = (turn is not None and abs(turn - intervals) < 0.25 for intervals in (count - 1, count))
    repeated = repeated and abs(places[-1] - places[0]) < 0.5 * largest(np.diff(places))
    guessed = turn is None or bool(closed and not (repeated or whole))
    if guessed:
        repeated, whole = _repeats(places), True
    repeated = repeated and closed is not False
    kept = places[:-1] if repeated else places
    # With only the time between marks, a path that stops near its start looks closed.
    cure = "; if the marks do not cover one whole cycle, add closed=False" * bool(closed is None and guessed and dt)
    if closed is None:
        closed = (repeated or whole) and _joins(kept)
        if closed and cure and not repeated:
            warn(f"{columns.source}: the path is taken as closed, so that the first mark follows the last{cure}")
        if not closed and not guessed and (repeated or whole):
            warn(f"{columns.source}: the marks cover one turn, but their path does not close; it is taken as open")
    if not dt and not closed:
        problem = 'the path is not closed, so the time between marks is unknown; add step="15 deg" or the like'
        raise VecmechError(f"{problem}, or closed=True if the marks do cover one turn", columns.source)
    if repeated and closed:
        places = kept
        notes.append(("marks_repeated", {}))
        if guessed:
            warn(f"{columns.row(count - 1)}: the last mark repeats the first, so it is counted once{cure}")
    try:
        return MarkedPath(places, dt or (period or 0) / len(places), closed, kappa, acceleration_step, notes)
    except VecmechError as error:
        raise VecmechError(error.problem, error.place or columns.source) from None


def _only(columns: Columns, axis: str) -> str:
    """The one column that is named like x_E."""
    names = [name for name in columns.names if name.casefold().startswith(f"{axis}_")]
    if len(names) != 1:
        raise columns.missing(axis, f"{axis}, mm")
    return names[0]


def _check_numbering(columns: Columns) -> None:
    """A mark that is left out would pass for a burst of speed. The last may have the first one's number again."""
    try:
        numbers = columns.values(name, kinds.NUMBER).si if (name := columns.find(*NUMBERS)) else np.zeros(0)
    except VecmechError:  # marks may have names, such as E0
        return
    steps = np.diff(numbers[:-1] if len(numbers) and numbers[-1] == numbers[0] else numbers)
    if len(steps) and (gaps := np.flatnonzero(steps != np.median(steps))).size:
        problem = f"mark {numbers[gaps[0] + 1]:g} follows mark {numbers[gaps[0]]:g}; list every mark once, in order"
        raise VecmechError(problem, columns.row(gaps[0] + 1))


def _interval(
    columns: Columns, speed: QuantityLike | None, step: QuantityLike | None, interval: QuantityLike | None
) -> float | None:
    """The time between marks, or None if only the crank's speed is known."""
    stated = {}
    if interval is not None:
        stated["interval"] = positive("interval", interval, kinds.TIME).si
    if step is not None:
        if speed is None:
            raise VecmechError('is the crank\'s angle, so its speed is needed; add speed="60 rpm" or the like', "step")
        stated["step"] = positive("step", step, kinds.ANGLE).si / abs(turning_rate(speed).si)
    if (clock := columns.clock()) and (interval is None or speed is not None or columns.is_time(clock)):
        times, _ = columns.times(clock, speed)
        steps = np.diff(times)
        if (uneven := np.flatnonzero(np.abs(steps / np.median(steps) - 1) > 4 * _EVEN)).size:
            problem = f'"{clock}" takes another step here; the method needs equal steps, so add the missing mark'
            raise VecmechError(f"{problem} or correct the value", columns.row(uneven[0] + 1))
        stated[f'the column "{clock}"'] = times[-1] / len(steps)
    if not stated and speed is None:
        raise VecmechError('the time between marks is unknown; add speed="60 rpm" or interval="0.05 s"', columns.source)
    if stated and max(stated.values()) > (1 + _EVEN) * min(stated.values()):
        told = ", but ".join(f"{name} gives {dt:.4g} s" for name, dt in stated.items())
        raise VecmechError(f"the time between marks is in doubt: {told}; keep the right one", columns.source)
    return next(iter(stated.values()), None)


def _seam(places: Any) -> float:
    """How rough the path is where its end is joined to its start, by third differences."""
    return largest(np.diff(np.take(places, np.arange(-3, 3), mode="wrap"), 3))


def _repeats(places: Any) -> bool:
    """Near a dead centre the last mark is close to the first without repeating it, so nearness is not enough."""
    near = abs(places[-1] - places[0]) < 0.25 * np.abs(np.diff(places)).mean()
    return bool(near and _seam(places[:-1]) <= _seam(places))


def _joins(places: Any) -> bool:
    """Whether the gap from the last mark to the first is one more step of the same path."""
    if abs(places[-1] - places[0]) > 1.5 * largest(np.diff(places)):
        return False
    return len(places) < 6 or _seam(places) <= 4 * largest(np.diff(places, 3))
