"""Mechanisms that are known to break other programs, each against its closed form.

Parallelograms, limits, coarse steps and `[near]` are in test_positions.py.
"""

import numpy as np
import pytest

from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, VecmechWarning, scalar

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")
CRANK = {"link": 1, "speed": "10 rad/s"}


@pytest.mark.parametrize("crank", [10, 40, 90])
def test_near_a_change_point_a_rate_is_right_to_four_figures_or_is_left_out(crank):
    distances = np.geomspace(1e-8, 1e-2, 400)
    angles = np.concatenate([centre + side * distances for centre in (np.pi, 2 * np.pi) for side in (1, -1)])
    mechanism = four_bar(100, crank, 100, crank, (100, crank), start="90 deg")
    with pytest.warns(VecmechWarning, match="dead point"):
        solution = mechanism.solve(at=scalar(angles, "rad"))
    rocker = solution.link(3)
    errors = [rocker.omega.z.si / 10 - 1, rocker.epsilon.z.si / 100, rocker.epsilon_analogue.z.si]
    for error in (*errors, solution.balancing.si / 2 - 1):
        assert np.nanmax(np.abs(error)) < 5e-5
        assert np.isfinite(error[np.tile(distances > 1e-3, 4)]).all()
    assert np.abs(np.exp(1j * rocker.angle.si) - np.exp(1j * angles)).max() < 5e-6
    assert "undetermined" in solution.warnings[0]


def test_the_limit_itself_has_its_position():
    """With frame 3, crank 4 and 2 + 3 for the others, the crank stops at exactly 90°."""
    mechanism = four_bar(30, 40, 20, 30, near=(45, 30), start="45 deg")
    assert mechanism.analysis.travel.high.position == pytest.approx(np.pi / 2, abs=1e-14)
    with pytest.warns(VecmechWarning, match="at a dead point at 90°.*undetermined"):
        solution = mechanism.solve(at="90 deg")
    assert solution.point("C").position.si == pytest.approx([0.012, 0.024, 0], abs=1e-9)
    assert np.isnan(solution.balancing.si)


@pytest.mark.parametrize("guide", [0, 90, 180, 270])
def test_a_guide_through_the_pivot_and_links_along_the_axes_are_ordinary(guide):
    solution = Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": "3 m"}},
            2: {"points": {"A": 0, "B": "5 m"}},
            3: {"points": {"B": 0}, "slides": {"on": 0, "angle": f"{guide} deg"}},
        },
        driver=CRANK | {"start": f"{guide} deg"},
        loads=[{"link": 3, "force": {"size": "-1 N", "angle": f"{guide} deg"}}],
    ).solve(positions=4)
    assert solution.slide(3).velocity.si == pytest.approx([0, -30, 0, 30], abs=1e-12)
    assert solution.slide(3).acceleration.si == pytest.approx([-480, 225, 120, 225])
    assert solution.balancing.si == pytest.approx([0, -3, 0, 3], abs=1e-12)


def test_a_link_with_three_hinges_in_a_line_is_ordinary():
    """The base of a triad, level and at rest on two upright leashes: a beam on two supports."""
    solution = Mechanism(
        frame={"points": {"O": ["-2 m", "2 m"], "P": ["1 m", 0], "Q": ["4 m", "-1 m"]}},
        links={
            1: {"points": {"O": 0, "A": "1 m"}},
            2: {"points": {"A": 0, "D": "2 m"}},
            3: {"points": {"D": 0, "E": "1 m", "F": "4 m"}},
            4: {"points": {"P": 0, "E": "3 m"}},
            5: {"points": {"Q": 0, "F": "4 m"}},
        },
        driver=CRANK | {"start": "90 deg"},
        near={"D": [0, "3 m"], "F": ["4 m", "3 m"]},
        loads=[{"link": 3, "at": "2 m", "force": ["5 N", "-30 N"]}],
    ).solve(at="90 deg")
    assert solution.point("F").velocity.si == pytest.approx([-10, 0, 0], abs=1e-12)
    forces = [solution.reaction(leash, 3).force.si[:2] for leash in (2, 4, 5)]
    assert np.array(forces) == pytest.approx(np.array([[-5, 0], [0, 20], [0, 10]]), abs=1e-12)


def tangent(load, at):
    """A block on the crank pushes a slider up the line x = 1 m."""
    mechanism = Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0}},
            2: {"points": {"B": 0}, "slides": {"on": 1}},
            3: {"points": {"B": 0}, "slides": {"on": 0, "through": "1 m", "angle": "90 deg"}},
        },
        driver=CRANK,
        loads=[load],
    )
    with pytest.warns(VecmechWarning, match="parallel at 90° and 270°"):
        return mechanism.solve(at=at)


def test_a_guide_on_a_moving_link_has_the_coriolis_term_and_a_moment():
    solution = tangent({"link": 2, "at": "0.5 m", "force": [0, "-8 N"]}, "60 deg")
    sliding = 10 * np.sin(np.pi / 3) / 0.25
    assert solution.slide(2).coriolis.si == pytest.approx(2 * 10 * sliding * np.array([-(0.75**0.5), 0.5, 0]))
    assert solution.reaction(1, 2).moment.z.si == pytest.approx(8 * 0.5 * 0.5)


def test_prp_takes_a_slanted_load():
    solution = tangent({"link": 3, "force": ["3 N", "-4 N"]}, "45 deg")
    assert solution.reaction(1, 2).force.si == pytest.approx([-4, 4, 0])
    assert solution.reaction(0, 3).force.si == pytest.approx([1, 0, 0])
    assert solution.balancing.si == pytest.approx(8)


def test_rpp_takes_a_slanted_load():
    solution = Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": "2 m"}},
            2: {"points": {"A": 0}, "slides": {"on": 3, "angle": "45 deg"}},
            3: {"points": {"K": 0}, "slides": {"on": 0}},
        },
        driver=CRANK,
        loads=[{"link": 3, "force": ["3 N", "-4 N"]}],
    ).solve(at="90 deg")
    assert solution.reaction(2, 3).force.si == pytest.approx([-3, 3, 0])
    assert solution.reaction(0, 3).force.si == pytest.approx([0, 1, 0])
    assert solution.reaction(0, 3).moment.z.si == pytest.approx(-12)
    assert solution.balancing.si == pytest.approx(6)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ({"A": 0, "D": "1 m", "K": "2 m"}, "link 4 is over-constrained"),
        ({"C": 0, "L": "1 m"}, "link 4 is free to move"),
    ],
)
def test_a_link_that_is_held_too_much_or_too_little_is_named(points, message):
    keys = example("four-bar")
    keys["frame"]["points"]["K"] = "2 m"
    keys["links"]["4"] = {"points": points}
    with pytest.raises(VecmechError, match=message):
        Mechanism(**keys)


@pytest.mark.parametrize("name", ["four-bar", "dwell"])
def test_at_rest_the_forces_are_static_and_the_check_can_still_fail(name):
    keys = example(name)
    keys["driver"] |= {"speed": 0, "acceleration": 0}
    keys["loads"] = []
    for link in keys["links"].values():
        link.pop("mass", None), link.pop("inertia", None), link.pop("centre", None)
    keys["links"]["3"] |= {"mass": "2 kg", "centre": "C"}
    solution = Mechanism(**keys).solve(at=scalar(0.3 + np.array([-1e-5, 0, 1e-5]), "rad"))
    height = solution.point("C").position.y.si
    held = solution.at(1)
    assert held.balancing.si == pytest.approx(2 * 9.81 * (height[2] - height[0]) / 2e-5, rel=1e-7)
    assert held.verify().worst < 1e-10 and held.verify(balancing=2 * held.balancing).power.si > 0.05


def test_a_huge_force_in_a_higher_group_comes_with_a_word():
    keys = example("triad") | {"near": {"D": ["-4.8 m", "1.4 m"]}}
    limit = Mechanism(**keys).analysis.travel.high.position
    with pytest.warns(VecmechWarning, match=r"III\(2,3,4,5\) is close to a dead point"):
        solution = Mechanism(**keys).solve(at=scalar([0, limit - 1e-3], "rad"))
    first, second = solution.reaction(1, 2).force.size.si
    assert second > 100 * first
