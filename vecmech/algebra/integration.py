"""The running integral over a range."""

import math
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.block import Block
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Quantity, QuantityLike, operand
from vecmech.algebra.source import source
from vecmech.algebra.tape import Array, is_zero
from vecmech.algebra.term import Grid, Substitution, walk
from vecmech.algebra.units import PURE
from vecmech.errors import VecmechError, warn

_PANELS, _PANELS_OF_A_BLOCK = 4096, 120  # over the whole range; a nonlinear block is slow to solve
_DOUBTFUL = 1e-3  # an estimated error, as a fraction of the area


def integral(y: QuantityLike, x: QuantityLike) -> Any:
    """The running integral of `y` over the range `x`. It is 0 at the first position, and `.at(-1)` is the whole.

    A formula of the range is evaluated between the positions too. A table is taken as straight between its rows.

    >>> t = scalar([0, 1, 2], "s")
    >>> integral(scalar("3 m/s^3") * t**2, t)
    [0, 1, 8] m
    """
    y, x = operand(y), scalar(x)
    if y.free or x.free:
        raise VecmechError("integral cannot hold an unknown; find that first")
    if (x.count or 0) < 2:
        raise VecmechError(f'{source(x)} is one value, but integral needs a range, such as scalar(range(361), "deg")')
    result = running_integral(y, x)
    if not np.isfinite(abs(result).parts[0]).all():
        warn(f"{source(y)} has no value on a part of the range, so from there on its integral has none")
    return result


def running_integral(y: Quantity, x: Quantity) -> Quantity:
    dimension = y.dimension * x.dimension
    is_angle = dimension == PURE and y.unit.angle == 1 and not x.unit.angle
    return y.make("integral", [y, x], dimension, kinds.ANGLE.unit if is_angle else None, (_worked_out,))


def _worked_out(y: Quantity, x: Quantity) -> Quantity:
    count = y.count or x.count or 1
    rows, positions = count.shape if type(count) is Grid else (1, count)
    panels, finer = _refined(y, x) if rows == 1 and type(count) is not Grid else (0, lambda term: term)

    length = rows * (4 * panels * (positions - 1) + 1 if panels else positions)

    def samples(part: Any) -> Array:
        return np.broadcast_to(part, length).reshape(rows, -1)

    def running(part: Any) -> Array:
        f, t = samples(part), samples(finer(x).parts[0])
        if panels:  # Milne's rule, which takes no value at a panel's ends, where a piecewise y may jump
            halves = f[:, 1::4] * (t[:, 2::4] - t[:, :-1:4]) + f[:, 3::4] * (t[:, 4::4] - t[:, 2::4])
            corrections = (halves - f[:, 2::4] * np.diff(t[:, ::4])) / 3
            areas = halves + corrections
            if np.nansum(np.abs(corrections)) > _DOUBTFUL * np.nansum(np.abs(areas)):
                warn(f"{source(y)} jumps or grows without limit between the positions, so its integral is only rough")
        else:
            areas = (f[:, 1:] + f[:, :-1]) / 2 * np.diff(t)
        sums = np.pad(np.cumsum(areas, axis=1), ((0, 0), (1, 0)))[:, :: panels or 1]
        return np.where(np.abs(sums) <= 1e-12 * np.nansum(np.abs(areas)), 0.0, sums).ravel()

    parts = tuple(0.0 if is_zero(part) else running(part) for part in finer(y).parts)
    return y.leaf(parts, kinds.si_unit(y.dimension * x.dimension), count=count)


def _refined(y: Quantity, x: Quantity) -> tuple[int, Any]:
    """If both are formulas of one range: how many panels each step gets, and how to redo a term on their points."""
    terms = list(walk([y, x], lambda term: term.count is None))
    blocks = [term for term in terms if isinstance(term, Block)]
    ranges = [term for term in terms if not term.args]
    guesses = [sought.data[0].guess for block in blocks for sought in block.unknowns]
    if len(ranges) != 1 or ranges[0].width != 1 or any(guess is not None and guess.count for guess in guesses):
        return 0, lambda term: term
    steps = ranges[0].count - 1
    panels = math.ceil((_PANELS_OF_A_BLOCK if any(block.rows is None for block in blocks) else _PANELS) / steps)
    values = np.broadcast_to(ranges[0].parts[0], steps + 1)
    points = np.interp(np.linspace(0, steps, 4 * panels * steps + 1), np.arange(steps + 1), values)
    fine = ranges[0].leaf((points,), ranges[0].unit)
    return panels, Substitution([(ranges[0], fine)], stop=lambda term: term.count is None and not term.free)
