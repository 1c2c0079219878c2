"""What the methods share: how a result is shown, how its error is measured, and how its data are read."""

from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar, vec
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import QuantityLike, Scalar, Vector
from vecmech.algebra.reading import read
from vecmech.algebra.tape import Array, Floats
from vecmech.document.blocks import Figure, Section
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look, Shown, as_text
from vecmech.errors import VecmechError, located, quoted
from vecmech.methods.page import Page


class MethodResult(Shown):
    """It shows its formulas and tables, and in a document its picture too."""

    def _section(self, page: Page) -> Section:
        raise NotImplementedError

    def _picture(self, page: Page) -> Drawing | Chart | None:
        return None

    def __section__(self, look: Look) -> Section:
        yield from self._section(page := Page(look))
        if look.paper and (picture := self._picture(page)):
            yield Figure(picture)

    __repr__ = as_text


def largest(values: Any) -> float:
    """The largest size among the values that exist, or NaN."""
    return float(np.fmax.reduce(np.ravel(np.abs(values))))


def per_cent(miss: Floats, whole: float) -> Scalar:
    """A miss as a part of the whole. Nothing has no parts, so that gives NaN."""
    return scalar(100 * miss / whole if whole > 0 else miss * np.nan, "%")


def plane(vector: Vector) -> Any:
    """A vector's components in SI, as x + iy."""
    return vector.si[..., 0] + 1j * vector.si[..., 1]


def from_plane(places: Array | Any, kind: Kind) -> Vector:
    places = np.where(np.isfinite(places), places, complex(np.nan, np.nan))
    return vec(places.real, places.imag, kind.si)


def one(place: str, value: QuantityLike, kind: Kind | None) -> Scalar:
    """One typed value, and not an array."""
    with located(place):
        quantity = read(value, kind)
        if quantity.count is not None:
            raise VecmechError(f"has {quantity.count} values; give one")
    return quantity


def positive(place: str, value: QuantityLike, kind: Kind) -> Scalar:
    quantity = one(place, value, kind)
    if quantity.si <= 0:
        raise VecmechError(f"is {quantity:}; give {kind.name} above zero", place)
    return quantity


def turning_rate(speed: QuantityLike) -> Scalar:
    """A crank's speed, from which steps of angle become steps of time."""
    rate = one("speed", speed, kinds.ANGULAR_VELOCITY)
    if not rate.si:
        raise VecmechError('is zero, so the crank never reaches the next position; give one such as "60 rpm"', "speed")
    return rate


def whole_number(place: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise VecmechError(f"{quoted(value)} cannot be used; choose a whole number from {least} to {most:,}", place)
    return int(value)


def neighbours(values: Any, stride: int, closed: bool) -> tuple[Any, Any, Any]:
    """The values `stride` places behind, here and ahead. Beyond the ends of an open row they are NaN."""
    longer = np.pad(values, stride, "wrap") if closed else np.pad(values, stride, constant_values=np.nan)
    return longer[: -2 * stride], values, longer[2 * stride :]
