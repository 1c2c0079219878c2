"""Loads that vary, against their definitions and the independent solver."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.loaded import CHAINS, at_start, difference, every_load, with_loads
from tests.support.mechanisms import example
from tests.worksheet.test_notebook import assert_gives, code_of
from vecmech import Mechanism, VecmechError, VecmechWarning, check, draw, load, u, write_worksheet

R, L = 0.05, 0.2


def slider_crank(*loads, speed="10 rad/s"):
    links = {1: {"points": {"O": 0, "A": "50 mm"}}, 2: {"points": {"A": 0, "B": "200 mm"}}}
    links[3] = {"points": {"B": 0}, "slides": {"on": 0}}
    return Mechanism(frame={"points": {"O": 0}}, links=links, driver={"link": 1, "speed": speed}, loads=loads)


def travel(phi, r=R, l=L):
    root = np.sqrt(l**2 - (r * np.sin(phi)) ** 2)
    return r * np.cos(phi) + root, -r * np.sin(phi) * (1 + r * np.cos(phi) / root)


@pytest.mark.filterwarnings("ignore:the guides")
@pytest.mark.parametrize("name", CHAINS)
def test_each_sort_of_load_agrees_with_newton_euler(name):
    chain = CHAINS[name]()
    _, entries, amounts = zip(*every_load(chain), strict=True)
    # The second set leaves out one of each opposite pair, so that no two mistakes can cancel.
    for chosen in (slice(None), slice(None, None, 2)):
        solution = at_start(chain, with_loads(chain, entries[chosen]))
        loads = [*chain.loads, *(each for amount in amounts[chosen] for each in amount)]
        worst, where = difference(chain, solution, newton_euler.solve(replace(chain, loads=loads), chain.start, 1))
        assert worst < 1e-9, where
        assert solution.verify().worst < 1e-10


def test_the_worksheet_the_lever_and_the_checker_follow_every_sort(tmp_path):
    chain = CHAINS["moving guide"]()
    keys = with_loads(chain, [entry for sort, entry, _ in every_load(chain) if sort != "function"])
    mechanism, solution = Mechanism(**keys), at_start(chain, keys)
    assert_gives(code_of(mechanism, tmp_path), solution)
    assert draw.lever(solution).balancing.si == pytest.approx(solution.balancing.si, rel=1e-8)
    assert "M_5" in dict(draw.free_body(solution, 5).drawing.legend)
    marking = check(
        mechanism, at=keys["driver"]["start"], M_b=solution.balancing, R_01=2 * solution.reactions[0].force.size
    )
    assert {answer.name: answer.verdict for answer in marking.answers} == {"M_b": "right", "R_01": "wrong"}


@pytest.mark.parametrize("speed", [10, -10])
def test_a_resisting_force_acts_on_its_part_of_one_stroke(speed):
    cut = {"link": 3, "force": "-1 kN", "resists": True, "between": ["240 mm", "160 mm"]}
    solution = slider_crank(cut, speed=f"{speed} rad/s").solve(72)
    s, slope = travel(solution.input.si)
    acts = (slope * speed > 0) & (s > 0.16) & (s < 0.24)
    assert 15 < acts.sum() < 36
    assert solution.balancing.si == pytest.approx(1000 * slope * acts, abs=1e-9)


def test_at_the_end_of_a_stroke_rounding_does_not_switch_a_load_on():
    for force in ("1 kN", "-1 kN"):
        solution = slider_crank({"link": 3, "force": force, "resists": True}).solve(at=["0 deg", "180 deg", "720 deg"])
        assert not solution.reaction(1, 2).force.si.any()


def test_at_rest_there_is_nothing_to_resist_and_the_user_is_told():
    with pytest.warns(VecmechWarning, match=r"loads\[1\] has nothing to resist"):
        solution = slider_crank({"link": 3, "force": "1 kN", "resists": True}, speed=0).solve(at="60 deg")
    assert solution.balancing.si == 0


def test_the_cutting_shaper_does_the_work_of_its_cut():
    moments = load("cutting-shaper").solve(36000).balancing.si
    assert -2 * np.pi * moments.mean() == pytest.approx(7000 * 0.335, rel=3e-4)


def test_the_engine_gives_the_area_of_its_indicator_diagram_in_two_turns():
    engine = load("engine")
    assert np.degrees(engine.solve().input.si) == pytest.approx(np.arange(0, 720, 60))
    angles, pressures = np.array(example("engine")["loads"][0]["pressure"]["table"][1:]).T
    phi = np.linspace(0, 720, 14401)
    volume = -np.pi * 0.04**2 * travel(np.radians(phi), 0.045, 0.16)[0]
    work = np.trapezoid(1e6 * np.interp(phi, angles, pressures), volume)
    assert work > 200
    assert -4 * np.pi * engine.solve(14400).balancing.si.mean() == pytest.approx(work, rel=1e-5)


def test_a_load_of_one_turn_repeats_in_a_cycle_of_two():
    once = {"link": 1, "moment": "-3 N*m", "between": ["-30 deg", "30 deg"]}
    second = {"link": 1, "moment": "-10 N*m", "between": ["360 deg", "450 deg"], "turns": 2}
    assert slider_crank(once, second).solve(8).balancing.si == pytest.approx([3, 0, 0, 0, 13, 10, 0, 0])


def test_equal_steps_close_the_turn_and_a_repeated_position_is_a_jump():
    def moments(rows, *degrees):
        mechanism = slider_crank({"link": 1, "moment": {"table": [["deg", "N*m"], *rows]}})
        return -mechanism.solve(at=[f"{each} deg" for each in degrees]).balancing.si

    assert moments([[0, 0], [120, 6], [240, 12]], 60, 300, -30, 420) == pytest.approx([3, 6, 3, 3])
    assert moments([[0, 1], [150, 1], [150, 5], [360, 5]], 149, 150, 510, 359, 360) == pytest.approx([1, 5, 5, 5, 1])


def test_beyond_a_table_its_end_holds_with_a_warning_unless_that_is_zero():
    rows = [["mm", "N"], [160, 0], [220, 600]]
    mechanism = slider_crank({"link": 3, "force": {"table": rows}})
    assert mechanism.solve(at="180 deg").warnings == ()
    with pytest.warns(VecmechWarning, match=r"table of loads\[1\].force does not reach the position at 0°"):
        assert mechanism.solve(at="0 deg").reaction(2, 3).force.si == pytest.approx([-600, 0, 0])


def test_an_if_in_a_function_is_decided_at_each_position(tmp_path):
    def pressure(motion):
        return 2 * u.MPa if motion.slide(3).velocity > 0 and motion.input < 300 * u.deg else 0

    mechanism = slider_crank({"link": 3, "bore": "20 mm", "pressure": pressure})
    phi = np.radians(np.arange(5, 360, 10))
    expected = 2e6 * np.pi * 0.01**2 * travel(phi)[1] * ((phi > np.pi) & (phi < np.radians(300)))
    assert mechanism.solve(at=phi * u.rad).balancing.si == pytest.approx(expected)
    with pytest.raises(VecmechError, match="Python function, which a worksheet cannot hold"):
        write_worksheet(mechanism, tmp_path / "a.ipynb")
    with pytest.raises(VecmechError, match="Python function, which a file cannot hold"):
        mechanism.save(tmp_path / "a.toml")


@pytest.mark.parametrize(("value", "problem"), [(5, "has no unit"), (None, "returns nothing"), ("2 m", "is a length")])
def test_a_function_must_return_a_load(value, problem):
    with pytest.raises(VecmechError, match=rf"loads\[1\].force: .*{problem}"):
        slider_crank({"link": 3, "force": lambda motion: value}).solve()


def test_a_spring_whose_ends_meet_has_no_force_there():
    with pytest.warns(VecmechWarning, match="ends of loads.1. meet at 0°"):
        solution = slider_crank({"link": 3, "to": "250 mm", "stiffness": "1 N/mm", "free": "9 mm"}).solve(4)
    assert np.isnan(solution.balancing.si).tolist() == [True, False, False, False]


def test_the_checker_names_a_reversed_pressure():
    keys = example("engine")
    keys["loads"][0]["direction"] = "+"
    wrong = Mechanism(**keys).solve(at="400 deg")
    marking = check("engine", at="400 deg", M_b=wrong.balancing, R_12=wrong.reaction(1, 2).force.size)
    assert marking.causes[0] == "load-reversed"
