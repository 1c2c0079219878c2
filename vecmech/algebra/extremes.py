"""One value from all of a scalar's positions: the greatest, the least and the mean."""

from typing import Any, Self

import numpy as np

from vecmech.algebra.caller import calling_frame, is_users
from vecmech.algebra.misuse import NotNumbers
from vecmech.algebra.operations import Parts
from vecmech.algebra.source import source
from vecmech.algebra.term import Grid, Term
from vecmech.errors import VecmechError


def positions_in(quantity: Term) -> int:
    return quantity.count.shape[1] if type(quantity.count) is Grid else quantity.count or 1


def in_place_of_all(quantity: Any, parts: Parts, name: str | None = None, how: str | int | None = None) -> Any:
    """One value that was taken from a quantity's positions; in a sweep, one for each variant."""
    value = quantity.leaf(parts, quantity.unit, name, quantity.count.shape[0] if type(quantity.count) is Grid else None)
    value.copied = (quantity,) if quantity.args else ()
    if how is not None and is_users(calling_frame()):
        value.origin = how, quantity
    return value


class OverPositions:
    def __len__(self: Any) -> int:
        if self.count is None:
            raise NotNumbers(f"{source(self)} is one value, and has no length; an array over positions has one")
        return positions_in(self)

    def _reduced(self: Any, function: Any) -> Any:
        """Over the positions that have a value. Each variant of a sweep has a result of its own."""
        if self.free:
            raise VecmechError(f"{source(self)} holds an unknown; find that first")
        rows = np.broadcast_to(self.parts[0], self.count or 1).reshape(-1, positions_in(self))
        exists: Any = ~np.isnan(rows).all(axis=1)
        results = np.where(exists, function(np.where(exists[:, None], rows, 0.0), axis=1), np.nan)
        return results if type(self.count) is Grid else float(results[0])

    def max(self) -> Self:
        """The greatest value over the positions. Those that have no value are passed over.

        >>> scalar([1, 5, 3], "N").max()
        5 N
        """
        return in_place_of_all(self, (self._reduced(np.nanmax),), how="max")

    def min(self) -> Self:
        """The least value over the positions. Those that have no value are passed over.

        >>> scalar([1, 5, 3], "N").min()
        1 N
        """
        return in_place_of_all(self, (self._reduced(np.nanmin),), how="min")

    def mean(self) -> Self:
        """The mean of the values at the positions. Those that have no value are passed over.

        >>> scalar([1, 5, 3], "N").mean()
        3 N
        """
        return in_place_of_all(self, (self._reduced(np.nanmean),), how="mean")

    def argmax(self) -> Any:
        """The position of the greatest value, counted from 0. In a sweep, an array with one for each variant.

        >>> scalar([1, 5, 3], "N").argmax()
        1
        """
        return self._position_of(np.nanargmax)

    def argmin(self) -> Any:
        """The position of the least value, counted from 0. In a sweep, an array with one for each variant.

        >>> scalar([1, 5, 3], "N").argmin()
        0
        """
        return self._position_of(np.nanargmin)

    def _position_of(self: Any, function: Any) -> Any:
        found = self._reduced(function)
        if np.isnan(found).any():
            whose = " of some variant" * (type(self.count) is Grid)
            raise VecmechError(f"{source(self)} has no value at any position{whose}; check the data")
        return found.astype(int) if type(self.count) is Grid else int(found)
