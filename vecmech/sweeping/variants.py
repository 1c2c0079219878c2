"""Reading the values that a sweep gives to its parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar, is_bare_zero
from vecmech.algebra.reading import read
from vecmech.errors import VecmechError, located

_EXAMPLE = '{"AB": np.linspace(30, 50, 21) * u.mm}'


def read_variants(typed: object, parameters: Mapping[str, Scalar]) -> dict[str, Scalar]:
    """For each parameter, a scalar with one value for each variant."""
    if not isinstance(typed, Mapping) or not typed:
        raise VecmechError(f"needs the values of some parameters; give them like {_EXAMPLE}")
    if not parameters:
        raise VecmechError("the mechanism has no [parameters]; name there the quantities that are to vary")
    columns: dict[str, Scalar] = {}
    for key, values in typed.items():
        if (name := names.find(key, parameters, "there is no parameter")) in columns:
            raise VecmechError("is given twice, in letters that look alike; keep one", name)
        with located(name):
            columns[name] = column = _column(values)
            if not (column.unit.factors or of_one_kind(column, parameters[name])) and np.any(column.si):
                wanted = kinds.describe(parameters[name].unit)
                raise VecmechError(f"has no unit, but the parameter is {wanted}; give the values like {_EXAMPLE}")
    counts = {name: column.count for name, column in columns.items() if column.count is not None}
    if len(set(counts.values())) > 1:
        lengths = ", ".join(f"{name} has {count}" for name, count in counts.items())
        raise VecmechError(f"the numbers of values differ: {lengths}; for every combination, ravel an np.meshgrid")
    count = max(counts.values(), default=1)
    return {name: Scalar.leaf((np.full(count, column.si),), column.unit, name) for name, column in columns.items()}


def _column(values: Any) -> Scalar:
    if not isinstance(values, list | tuple):
        if np.ndim(getattr(values, "magnitude", values)) > 1:
            raise VecmechError("must be a flat array, with one value for each variant; use .ravel()")
        return read(values)
    cells = [read(value) for value in values]
    if not cells or any(cell.count for cell in cells):
        raise VecmechError('must list one value for each variant, like ["30 mm", "40 mm"]')
    first = next((cell for cell in cells if not is_bare_zero(cell)), cells[0])
    for cell in cells:
        if not (is_bare_zero(cell) or of_one_kind(cell, first)):
            raise VecmechError(f"mixes {first:} and {cell:}; give all values one kind of unit")
    return Scalar.leaf((np.array([cell.si for cell in cells]),), first.unit)


def of_one_kind(a: Scalar, b: Scalar) -> bool:
    return a.dimension == b.dimension and a.unit.angle == b.unit.angle


def variant_values(columns: Mapping[str, Scalar], index: int) -> dict[str, Scalar]:
    return {name: Scalar.leaf((float(column.si[index]),), column.unit) for name, column in columns.items()}
