"""Mechanisms of micrometres and of hundreds of metres.

The expected values come from similarity. If lengths grow k times and masses k³ times, in the same time,
a quantity of dimension Lᵃ Mᵇ grows k^(a + 3b) times, and each drawing is the same picture to another scale.
"""

import re
from functools import cache

import numpy as np
import pint
import pytest

from tests.support.mechanisms import example
from vecmech import Mechanism, draw
from vecmech.analysis.data import solution_data
from vecmech.document.blocks import Table
from vecmech.document.drawing.shapes import places
from vecmech.document.shown import Look

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
UNITS = pint.get_application_registry()
FRICTION = [
    {"at": "B", "radius": "10 mm", "coefficient": 0.1},
    {"slider": "5", "length": "80 mm", "coefficient": 0.15},
]
# With the powers of ten that make each some micrometres, and some hundreds of metres.
CASES = {
    "four-bar": ({}, -4, 3),
    "shaper": ({}, -5, 3),
    "scotch-yoke": ({}, -4, 3),
    "whitworth": ({"friction": FRICTION}, -4, 3),
    "triad": ({}, -6, 2),
    "lift-boom": ({}, -6, 2),
}
SIZES = [(name, 10.0**power) for name, (_, *powers) in CASES.items() for power in powers]
POWERS = {"position": 1, "velocity": 1, "acceleration": 1, "coriolis": 1, "force": 4, "moment": 5, "loss": 5}
POWERS |= dict.fromkeys(["angle", "omega", "epsilon", "efficiency", "cycle_efficiency"], 0)


def scaled(value, k):
    def quantity(match):
        dimension = UNITS(match[2]).dimensionality
        return f"{float(match[1]) * k ** (dimension['[length]'] + 3 * dimension['[mass]']):.15e} {match[2]}"

    if isinstance(value, dict):
        return {key: entry if key in ("title", "name") else scaled(entry, k) for key, entry in value.items()}
    if isinstance(value, list):
        return [scaled(entry, k) for entry in value]
    return re.sub(r"(?<![\w.])([\d.]+) ([a-zA-Z][\w*/^]*)", quantity, value) if isinstance(value, str) else value


@cache
def solved(name, k=1.0):
    return Mechanism(**scaled(example(name) | CASES[name][0], k)).solve(12)


def results(data, path=()):
    """Each array of numbers, with the keys that lead to it."""
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        if key in POWERS and not isinstance(value, dict):
            yield (*path, key), np.array(value, dtype=float)
        elif isinstance(value, dict) or key in ("reactions", "pairs"):
            yield from results(value, (*path, key))


@pytest.mark.parametrize(("name", "k"), SIZES)
def test_results_hold_at_any_size(name, k):
    usual, other = (dict(results(solution_data(solved(name, factor)))) for factor in (1.0, k))
    assert other.keys() == usual.keys() and len(usual) > 30
    for path, expected in usual.items():
        largest = max(np.nanmax(np.abs(values)) for own, values in usual.items() if own[-1] == path[-1])
        np.testing.assert_allclose(other[path] / k ** POWERS[path[-1]], expected, 0, 1e-9 * largest, err_msg=str(path))
    assert solved(name, k).verify().worst < 1e-9
    assert len(solved(name, k).warnings) == len(solved(name).warnings)


def shown_numbers(solution):
    tables = [piece for piece in solution.__section__(Look("SI")) if isinstance(piece, Table)]
    for table in (table for table in tables if table.units):
        for *heading, cells in zip(table.headers, table.units, zip(*table.rows, strict=True), strict=True):
            if heading[-1] and not any("residual" in line or "Σ" in line for line in heading):
                yield heading, np.array([float(cell.replace("—", "nan")) for cell in cells])


@pytest.mark.parametrize(("name", "k"), SIZES)
def test_tables_show_the_same_digits_at_any_size(name, k):
    columns = list(zip(shown_numbers(solved(name)), shown_numbers(solved(name, k)), strict=True))
    assert len(columns) > 20
    for (heading, expected), (own, shown) in columns:
        dimension = UNITS(own[-1].replace("%", "percent")).dimensionality
        assert own == heading
        power = dimension["[length]"] + 3 * dimension["[mass]"]
        np.testing.assert_allclose(shown / k**power, expected, 1e-9, 0, err_msg=str(heading))


DRAWINGS = [
    (lambda solution: draw.scheme(solution, position=2), 1),
    (lambda solution: draw.velocity_plan(solution, position=2), 1),
    (lambda solution: draw.acceleration_plan(solution, position=2), 1),
    (lambda solution: draw.force_plan(solution, solution.structure.groups[-1].links[-1], position=2), 4),
    (lambda solution: draw.free_body(solution, solution.structure.groups[-1].links[-1], position=2), 1),
]


@pytest.mark.parametrize(("name", "k"), SIZES)
def test_a_drawing_is_the_same_picture_at_any_size(name, k):
    for drawn, power in DRAWINGS:
        usual, other = (drawn(solved(name, factor)).drawing for factor in (1.0, k))
        assert list(map(type, other.shapes)) == list(map(type, usual.shapes)), usual.title
        on_paper, expected = ([z for shape in drawing.shapes for z in places(shape)] for drawing in (other, usual))
        np.testing.assert_allclose(on_paper, expected, 0, 1e-6, err_msg=usual.title)
        assert other.scale / k**power == pytest.approx(usual.scale, rel=1e-9)
