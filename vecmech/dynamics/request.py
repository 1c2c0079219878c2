"""What the user asks of a flywheel: a fluctuation to size it for, or its moment of inertia."""

from dataclasses import dataclass

from vecmech.algebra import kinds
from vecmech.algebra.quantity import QuantityLike
from vecmech.algebra.reading import read
from vecmech.errors import VecmechError, located, quoted

_LEAST = 1e-6


@dataclass(frozen=True)
class FlywheelRequest:
    fluctuation: float | None
    flywheel: float  # if no fluctuation is wanted


def read_request(fluctuation: QuantityLike | None, flywheel: QuantityLike | None) -> FlywheelRequest:
    if fluctuation is not None and flywheel is not None:
        raise VecmechError("both fluctuation and flywheel are given; keep one, and the other is found")
    with located("fluctuation"):
        delta = None if fluctuation is None else _fluctuation(fluctuation)
    with located("flywheel"):
        inertia = read(0 if flywheel is None else flywheel, kinds.INERTIA)
        if inertia.count or inertia.si < 0:
            raise VecmechError(f'{quoted(flywheel)} is negative, or not one value; give one such as "2 kg*m^2"')
    return FlywheelRequest(delta, float(inertia.si))


def _fluctuation(typed: QuantityLike) -> float:
    """
    >>> [_fluctuation(typed) for typed in (0.05, "0,05", "5 %", "1/20")]
    [0.05, 0.05, 0.05, 0.05]
    """
    try:
        parts = typed.split("/", 1) if isinstance(typed, str) else [typed]
        above, below = [*(float(read(part, kinds.NUMBER)) for part in parts), 1.0][:2]
    except VecmechError:
        above = below = 0.0
    if not below or not _LEAST <= above / below < 1:
        raise VecmechError(f'{quoted(typed)} is not a fraction from {_LEAST:f} to below 1; write 0.05, "5 %" or "1/20"')
    return above / below
