"""Reading what a mechanism must do, and checking by a forward analysis that it does."""

import math
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.reading import read
from vecmech.algebra.steps import Record
from vecmech.algebra.units import Unit
from vecmech.errors import VecmechError, located, quoted, unheard
from vecmech.mechanism import Mechanism
from vecmech.synthesis.design import Design, typed_place

HALF_TURN = scalar("180 deg")
_MET = 1e-6


def datum(argument: str, value: QuantityLike | None, kind: kinds.Kind, symbol: str, *, signed: bool = False) -> Scalar:
    """One value under its symbol. It must be positive unless it is `signed`."""
    with located(argument):
        quantity = read(value, kind)
        if quantity.count is not None:
            raise VecmechError("is an array; give one value")
        if quantity.si <= 0 and not signed:
            raise VecmechError(f"{quoted(value)} is not positive; give {kind.name} above zero")
    return Scalar.leaf(quantity.parts, quantity.unit, symbol)


def time_ratio_of(value: QuantityLike) -> Scalar:
    K = datum("time_ratio", value, kinds.NUMBER, "K")
    if K.si < 1:
        raise VecmechError(f"{K:} is below 1; K is the slower stroke's time over the faster's: {1 / K:}", "time_ratio")
    return K


def overlap(record: Record, K: Scalar) -> Scalar:
    return record.define("overlap", "theta", (HALF_TURN * ((K - 1) / (K + 1))).to("deg"))


def roundest(least: Scalar, most: Scalar) -> str:
    """A value to suggest from this range: its middle, in the fewest figures that stay inside it."""
    low, high = least.magnitude, most.to(least.unit).magnitude
    numbers = (float(f"{(low + high) / 2:.{figures}g}") for figures in range(1, 13))
    return f"{next((x for x in numbers if low < x < high), low):.12g} {least.unit}".strip()


def only_one(what: str, **options: Any) -> str:
    given = [name for name, value in options.items() if value is not None]
    if len(given) != 1:
        *first, last = options
        raise VecmechError(f"{what} needs exactly one more dimension; give {', '.join(first)} or {last}")
    return given[0]


def checked(description: dict[str, Any], record: Record, stroke: Scalar, K: Scalar, unit: Unit) -> Design | None:
    """The design, started at its working stroke, if a forward analysis finds this stroke and K in it."""
    datum("speed", description["driver"]["speed"], kinds.ANGULAR_VELOCITY, "n", signed=True)
    try:
        with unheard():
            mechanism = Mechanism(**description)
            cycle = mechanism.cycle()
            found = cycle.stroke, cycle.time_ratio
            pose = mechanism.solve(at=cycle.working.start, forces=False)
    except VecmechError:
        return None
    if not all(math.isclose(a.si, b.si, rel_tol=_MET) for a, b in zip(found, (stroke, K), strict=True)):
        return None
    record.note(
        "forward", *(value.to(wanted.unit) for value, wanted in zip(found, (stroke, K), strict=True)), inline=True
    )
    start = {"working_stroke": cycle.output} | ({"direction": cycle.working.direction} if K.si < 1 + _MET else {})
    near = {point: typed_place(pose.point(point).position, unit, 6) for point in description["near"]}
    return Design.from_record(
        {**description, "driver": {**description["driver"], "start": start}, "near": near}, record
    )
