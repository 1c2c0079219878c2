"""The bundled examples against published figures, and against stored results of a solver in absolute coordinates."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.support.comparing import flattened, worst_difference
from tests.support.mechanisms import example
from vecmech import Mechanism, load
from vecmech.analysis.data import solution_data
from vecmech.model.examples import examples

pytestmark = pytest.mark.filterwarnings("ignore:no gravity")
EXPECTED = Path(__file__).parents[1] / "support" / "expected"


@pytest.mark.parametrize("name", sorted(path.stem for path in EXPECTED.glob("*.json")))
def test_an_example_agrees_with_its_stored_results(name):
    guides = {id: link["slides"]["on"] for id, link in example(name)["links"].items() if "slides" in link}
    got, expected = solution_data(load(name).solve()), json.loads((EXPECTED / f"{name}.json").read_text())
    assert got["input"] == pytest.approx(expected["input"], abs=1e-10)
    difference, where = worst_difference(flattened(got, guides), flattened(expected, guides))
    assert difference < 1e-10, where


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
@pytest.mark.parametrize("name", examples())
def test_an_example_balances_through_its_cycle(name):
    checks = load(name).solve(positions=97).verify()
    assert not np.isnan(checks.power.si).any()
    assert checks.worst < 1e-10


def test_nortons_four_bar():
    solution = load("norton-four-bar").solve(at="60 deg")
    assert [solution.link(k).omega.z.si for k in (3, 4)] == pytest.approx([-5.87, 7.93], abs=0.005)
    assert solution.link(3).epsilon.z.si == pytest.approx(120.9, abs=0.05)
    assert solution.link(4).epsilon.z.si == pytest.approx(276.29, abs=0.005)
    printed = {(1, 2): (-117.65, -107.84), (3, 2): (118.13, 100.34), (4, 3): (-1.34, 87.43), (1, 4): (-20.23, 77.71)}
    for pair, force in printed.items():
        assert solution.reaction(*pair).force.to("lbf").magnitude == pytest.approx([*force, 0], abs=0.005)
    assert solution.balancing.to("lbf*in").magnitude == pytest.approx(243.23, abs=0.005)


def test_marghitu_and_dupacs_shaper():
    solution = load("marghitu-shaper").solve(at="45 deg")
    assert [solution.link(k).omega.z.si for k in (3, 4)] == pytest.approx([6.46, 3.93], abs=0.005)
    assert [solution.link(k).epsilon.z.si for k in (3, 4)] == pytest.approx([30.4, -82.5], abs=0.05)
    printed = {(0, 5): (0, -124.959), (3, 4): (-500.685, 124.998), (0, 3): (123.647, -38.376)}
    printed |= {(1, 2): (-625.610, 162.864), (0, 1): (-626.106, 162.525)}
    for pair, force in printed.items():
        assert solution.reaction(*pair).force.si == pytest.approx([*force, 0], abs=0.0005)
    assert solution.balancing.si == pytest.approx(111.518, abs=0.0005)


def test_the_slider_crank_follows_its_closed_form():
    solution = load("slider-crank").solve(positions=24)
    phi, r, l, omega = solution.input.si, 0.05, 0.2, 50 * np.pi
    assert solution.slide(3).position.si == pytest.approx(r * np.cos(phi) + np.sqrt(l**2 - (r * np.sin(phi)) ** 2))
    at_dead_centres = solution.slide(3).acceleration.si[[0, 12]]
    assert at_dead_centres == pytest.approx([-r * omega**2 * 1.25, r * omega**2 * 0.75])


def test_a_yoke_does_not_turn_and_its_crank_keeps_its_speed():
    solution = load("scotch-yoke").solve()
    assert not any(solution.link(k).epsilon.si.any() for k in (1, 2, 3))
    phi = solution.input.si
    x = 0.06 * np.cos(phi) - (0.06 * np.sin(phi) + 0.02) / np.tan(np.radians(70))
    assert solution.slide(3).position.si == pytest.approx(x)


@pytest.mark.parametrize("scale", [1e-5, 1e3])
def test_size_does_not_matter(scale):
    keys = example("whitworth")
    scaled = json.loads(json.dumps(keys).replace(' mm"', f'e{np.log10(scale):.0f} mm"'))
    big, small = (Mechanism(**each).solve().point("E").acceleration.si for each in (keys, scaled))
    assert small == pytest.approx(scale * big, rel=1e-9, abs=1e-12 * scale)
