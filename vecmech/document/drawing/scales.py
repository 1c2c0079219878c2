"""Places on the paper, at a round scale."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from vecmech.document.drawing.shapes import NOWHERE, Place
from vecmech.document.numbers import number_text
from vecmech.messages import message

ROOM = 125 + 105j  # the width and height that a drawing may fill, in millimetres


def flat(components: Any) -> Place:
    """Vectors of shape (3,) or (N, 3) as places."""
    z = components[..., 0] + 1j * components[..., 1]
    return z if np.ndim(z) else complex(z)


def unit(z: Place) -> Place:
    """The direction of z, or 0."""
    size: Any = np.abs(z)
    return z * (1 / (size + 1e-300))  # numpy warns when it divides a complex NaN


def only(where: Any, z: Place) -> Place:
    """A place that is left out of the frames where a condition fails."""
    return z + np.where(where, 0.0, NOWHERE)[()]


def round_up(least: float, steps: Sequence[float] = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)) -> float:
    """
    >>> round_up(0.0043), round_up(2.0), round_up(0)
    (0.005, 2.0, 1.0)
    """
    if not 0 < least < math.inf:
        return 1.0
    power = math.floor(math.log10(least))
    return next(x for step in steps if (x := float(f"{step}e{power}")) >= least * (1 - 1e-9))


def fitting(places: Sequence[Place], room: complex = ROOM) -> float:
    """The least scale at which these places fit the room, in every frame.

    Rates grow without bound near a dead point, so a few frames that are far larger than the rest do not count.
    """
    table = np.array(np.broadcast_arrays(*places, NOWHERE), complex).reshape(len(places) + 1, -1)
    x, y = (np.fmax.reduce(part) - np.fmin.reduce(part) for part in (table.real, table.imag))
    needed = np.fmax(x / room.real, y / room.imag)
    needed = np.sort(needed[np.isfinite(needed)])
    return float(min(needed[-1], 4 * needed[len(needed) * 9 // 10]) or needed[-1]) if len(needed) else 0.0


def scale_text(scale: float, unit: str) -> str:
    if not unit:
        return message("document.pure_scale", value=number_text(scale))
    return message("document.scale_value", value=number_text(scale), unit=f"({unit})" if "/" in unit else unit)
