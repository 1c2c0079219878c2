"""The inputs at which a load may jump or bend. Equal steps can miss a narrow load, but steps cut at these cannot."""

import math
from collections.abc import Iterator

import numpy as np

from vecmech.algebra.program import Program
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.algebra.term import walk
from vecmech.analysis.scheme import Scheme
from vecmech.analysis.travel import TURN, Travel

_SAMPLES = 1440  # to a turn, or to a way that has no turns
_HALVINGS = 32
_MOST_ROWS = 5000  # a longer table is a measured curve, and is only sampled


def load_edges(scheme: Scheme, travel: Travel, first: float, last: float) -> Array:
    """Where a load's coordinate passes an end of its window or a row of its table, between two inputs, ascending."""
    low, high = sorted([first, last])
    turns = math.ceil((high - low) / TURN) if travel.turns else 1
    grid = np.linspace(low, high, _SAMPLES * max(turns, 1) + 1)
    found = [_passages(scheme, travel, grid, *each) for each in _levels(scheme)]
    return np.unique(np.concatenate([np.zeros(0), *found]))


def narrow_edges(scheme: Scheme, travel: Travel, first: float, last: float, step: float) -> Array:
    """Those that lie so close to another that samples this far apart might miss what is between them."""
    edges = load_edges(scheme, travel, first, last)
    gaps = np.diff(edges, prepend=-np.inf, append=np.inf)
    return edges[np.minimum(gaps[:-1], gaps[1:]) < 2 * step]


def _levels(scheme: Scheme) -> Iterator[tuple[Scalar, Array, float]]:
    """Each coordinate that a load is read against, with the values that matter, and its period or 0."""
    if not any(load.window or load.diagrams for load in scheme.model.loads):
        return
    sheet = scheme.sheet
    known = {id(each) for table in (sheet.r, sheet.v, sheet.s, sheet.phi) for each in table.values()}
    loads = [action.vector for actions in sheet.actions.values() for action in actions if action.cause == "load"]
    for term in walk(loads, lambda term: id(term) in known):
        if term.op == "within":
            coordinate, low, high, period = term.args
            yield coordinate, np.array([low.si, high.si]), period.si
        elif term.op == "lookup" and len(term.data[0].x.si) <= _MOST_ROWS:
            yield term.args[0], np.unique(term.data[0].x.si), term.data[0].period


def _passages(scheme: Scheme, travel: Travel, grid: Array, coordinate: Scalar, levels: Array, period: float) -> Array:
    program = Program(scheme.sheet.input_nodes, [coordinate.parts])

    def values(inputs: Array) -> Array:
        return program.run(travel.inputs(inputs), len(inputs))[0][0]

    x = values(grid)
    grid, x = grid[np.isfinite(x)], x[np.isfinite(x)]
    if len(x) < 2:
        return np.zeros(0)
    if period:
        x = np.unwrap(x)
        repeats = np.arange((x.min() - levels.max()) // period, (x.max() - levels.min()) // period + 1)
        levels = np.ravel(levels + period * repeats[:, None])
    levels = np.sort(levels)
    passed = np.searchsorted(levels, x)
    counts = np.abs(np.diff(passed))
    cell = np.repeat(np.arange(len(counts)), counts)
    if not len(cell):
        return np.zeros(0)
    rank = np.arange(len(cell)) - np.repeat(np.cumsum(counts) - counts, counts)
    level = levels[np.minimum(passed[cell], passed[cell + 1]) + rank]
    before, after, rising = grid[cell], grid[cell + 1], x[cell + 1] > x[cell]
    for _ in range(_HALVINGS):
        middle = (before + after) / 2
        beyond = values(middle) - level
        past = (((beyond + math.pi) % TURN - math.pi if period else beyond) > 0) == rising
        before, after = np.where(past, before, middle), np.where(past, middle, after)
    return (before + after) / 2
