"""Linear blocks: reading the coefficients off the equations, and solving for all positions at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from vecmech.algebra.operations import OPERATIONS, Parts
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.tape import Array, Part, add, apply, blank_below, div, is_root_of, is_zero, mul, neg, sub, total
from vecmech.algebra.term import walk
from vecmech.algebra.unknowns import basis, size_of

SINGULAR = 1e-9  # directions closer than this, in radians, are parallel
KNOWN = -1  # the column of the terms without an unknown
_LINEAR_IN_ALL = {"same", "neg", "add", "sub", "vec", "component"}
_LINEAR_IN_ONE = {"mul": (0, 1), "cross": (0, 1), "dot": (0, 1), "div": (0,), "rotated": (0,), "polar": (0,)}


class Coefficient(NamedTuple):
    parts: Parts
    bound: Part  # its size if nothing in it cancelled: the measure of what is "nearly zero"


Form = dict[int, Coefficient]


@dataclass(frozen=True)
class LinearRow:
    """One component of one equation: Σ factors[j]·x[j] = known."""

    equation: int
    factors: list[Part]
    known: Part
    bounds: list[Part]
    known_bound: Part


def rows_of(differences: Sequence[Quantity], unknowns: Sequence[Quantity]) -> list[LinearRow] | None:
    """The rows of the equations `difference = 0`, or None if they are not linear."""
    if any(arg.free for sought in unknowns for arg in sought.args):
        return None
    forms: dict[int, Form] = {}
    columns = 0
    for sought in unknowns:
        forms[id(sought)] = {columns + k: Coefficient(unit, 1.0) for k, unit in enumerate(basis(sought))}
        columns += sought.data[0].slots
    for term in walk(differences, lambda term: not term.free or id(term) in forms):
        if (form := _form(term, forms)) is None:
            return None
        forms[id(term)] = form

    rows = []
    for index, difference in enumerate(differences):
        form = forms.get(id(difference)) or _known(difference)
        absent = Coefficient((0.0,) * difference.width, 0.0)
        *factors, known = (form.get(column, absent) for column in (*range(columns), KNOWN))
        for axis in range(difference.width):
            parts = [factor.parts[axis] for factor in factors]
            if not all(map(is_zero, [*parts, known.parts[axis]])):
                rows.append(LinearRow(index, parts, neg(known.parts[axis]), [f.bound for f in factors], known.bound))
    return rows


def _known(term: Quantity) -> Form:
    return {KNOWN: Coefficient(term.parts, bound_of(term))}


def bound_of(known: Quantity) -> Any:
    """The sum of the sizes of a known sum's terms."""
    sizes: list[Part] = []
    pending = [known]
    while pending and len(sizes) < 100:
        term = pending.pop()
        if term.op in ("add", "sub", "neg"):
            pending += term.args
        else:
            sizes.append(size_of(term))
    return total(sizes + [size_of(term) for term in pending])


def _form(term: Quantity, forms: dict[int, Form]) -> Form | None:
    operation = OPERATIONS[term.op]
    if term.op in _LINEAR_IN_ALL:
        args = [(forms[id(arg)] if arg.free else _known(arg), arg.width) for arg in term.args]
        result = {}
        for column in sorted({column for form, _ in args for column in form}):
            inputs = [form.get(column, Coefficient((0.0,) * width, 0.0)) for form, width in args]
            parts = operation(*(each.parts for each in inputs), *term.data)
            result[column] = Coefficient(parts, total([each.bound for each in inputs]))
        return result
    place, *others = [place for place, arg in enumerate(term.args) if arg.free]
    if others or place not in _LINEAR_IN_ONE.get(term.op, ()):
        return None
    other = term.args[1 - place]
    size = 1.0 if term.op in ("rotated", "polar") else size_of(other)
    return {
        column: Coefficient(
            operation(*((parts, other.parts) if place == 0 else (other.parts, parts))),
            div(bound, size) if term.op == "div" else mul(bound, size),
        )
        for column, (parts, bound) in forms[id(term.args[place])].items()
    }


def solve(rows: Sequence[LinearRow], columns: int, weights: Sequence[Part] | None = None) -> list[Part]:
    """The unknown numbers, NaN where the rows do not determine them.

    Surplus rows are fitted by least squares; `weights` has one for each equation.
    """
    rows = [row for row in rows if not all(map(is_zero, row.factors))]
    if len(rows) < columns:
        return [np.nan] * columns
    if columns == 1 and len({row.equation for row in rows}) == 1:
        if len(rows) == 1:
            a = rows[0].factors[0]
            return [div(rows[0].known, blank_below(a, a, mul(SINGULAR, rows[0].bounds[0])))]
        square = total([mul(row.factors[0], row.factors[0]) for row in rows])
        if not is_root_of(rows[0].bounds[0], square):  # or else nothing in it can cancel, and 0 / 0 is NaN anyway
            least = mul(SINGULAR, rows[0].bounds[0])
            square = blank_below(square, square, mul(least, least))
        return [div(total([mul(row.factors[0], row.known) for row in rows]), square)]
    if columns == len(rows) == 2:
        return _cramer(*rows)
    if columns == len(rows) and weights is None:
        solution = apply(_square, columns, *(p for row in rows for p in (*row.factors, *row.bounds, row.known)))
        return [apply(_column, solution, column) for column in range(columns)]
    flat = [part for row in rows for part in (*row.factors, *row.bounds, row.known, 0.0)]
    if weights is not None:
        flat[2 * columns + 1 :: 2 * columns + 2] = [weights[row.equation] for row in rows]
    solution = apply(_least_squares, columns, *flat)
    return [apply(_column, solution, column) for column in range(columns)]


def _cramer(first: LinearRow, second: LinearRow) -> list[Part]:
    (a, b), (c, d) = first.factors, second.factors
    determinant = sub(mul(a, d), mul(b, c))
    bound = add(mul(first.bounds[0], second.bounds[1]), mul(first.bounds[1], second.bounds[0]))
    determinant = blank_below(determinant, determinant, mul(SINGULAR, bound))
    return [
        div(sub(mul(first.known, d), mul(b, second.known)), determinant),
        div(sub(mul(a, second.known), mul(first.known, c)), determinant),
    ]


def _column(solution: Array, column: float) -> Array:
    return solution[..., int(column)]


def inverse(matrices: Array) -> Array:
    """Of each in a stack. One that is exactly singular gets an infinite inverse, and does not spoil the others."""
    try:
        return np.linalg.inv(matrices).astype(float, copy=False)
    except np.linalg.LinAlgError:
        singular = (np.linalg.slogdet(matrices).sign == 0)[..., None, None]
        return np.where(singular, np.inf, np.linalg.inv(np.where(singular, np.eye(matrices.shape[-1]), matrices)))


def _square(columns: float, *flat: Any) -> Array:
    """Each row comes as its factors, their bounds and its known side."""
    n = int(columns)
    shape = next((part.shape for part in flat if isinstance(part, np.ndarray)), ())
    table = np.zeros((len(flat), *shape))
    for index, part in enumerate(flat):
        if isinstance(part, np.ndarray) or part:
            table[index] = part
    table = table.T.reshape(*shape, n, 2 * n + 1)
    matrix, bounds, known = table[..., :n], table[..., n:-1], table[..., -1]
    inverted = inverse(matrix)
    solution = np.einsum("...ij,...j->...i", inverted, known)
    # One correction makes the result as good for rows of unlike dimensions as for even ones.
    solution += np.einsum("...ij,...j->...i", inverted, known - np.einsum("...ij,...j->...i", matrix, solution))
    # The determinant's response to its entries, as a multiple of itself. No choice of units changes it.
    response = np.einsum("...ij,...ji->...", np.abs(inverted), bounds)
    return np.where((response * SINGULAR < 1)[..., None], solution, np.nan)


def _least_squares(columns: float, *flat: Any) -> Array:
    """Each row comes as its factors, their bounds, its known side, and its weight or 0."""
    n = int(columns)
    table = np.stack(np.broadcast_arrays(*flat), axis=-1)
    table = table.reshape(*table.shape[:-1], -1, 2 * n + 2)
    usable = np.isfinite(table).all(axis=(-2, -1))
    table = np.where(usable[..., None, None], table, 0.0)
    matrix, bounds, known, weights = table[..., :n], table[..., n:-2], table[..., -2:-1], table[..., -1:]

    # Rows and columns have different dimensions, so the rank is judged after the bounds are evened out.
    by_row, by_column = np.ones_like(known), np.ones_like(matrix[..., :1, :])
    for _ in range(6):
        by_row /= np.sqrt(_or_one((bounds * by_row * by_column).max(axis=-1, keepdims=True)))
        by_column /= np.sqrt(_or_one((bounds * by_row * by_column).max(axis=-2, keepdims=True)))
    regular = np.linalg.svd(matrix * by_row * by_column, compute_uv=False)[..., -1] > SINGULAR
    by_row = np.where(weights > 0, weights, by_row)
    solution = np.linalg.pinv(matrix * by_row * by_column) @ (known * by_row)
    return np.where(regular[..., None], solution[..., 0] * by_column[..., 0, :], np.nan)


def _or_one(sizes: Array) -> Array:
    return np.where(sizes > 0, sizes, 1.0)


def misses(rows: Sequence[LinearRow], solution: Sequence[Part]) -> list[tuple[int, Any, Any]]:
    """For each row: its equation, what it misses by, and the size of its terms."""
    sizes = [apply(np.abs, x) for x in solution]
    return [
        (
            row.equation,
            sub(total(list(map(mul, row.factors, solution))), row.known),
            add(total(list(map(mul, row.bounds, sizes))), row.known_bound),
        )
        for row in rows
    ]
