"""Groups of class III and higher, against the solver in absolute coordinates and against closed forms."""

import math
import re

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.chains import SHAPES, description, random_chain
from tests.support.comparing import flattened, worst_difference
from tests.support.mechanisms import example, four_bar
from vecmech import Given, Mechanism, VecmechError, VecmechWarning, load, scalar, unknown
from vecmech.algebra.term import Substitution
from vecmech.analysis.data import solution_data

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def assert_agrees(chain, positions, steps=1):
    solution = Mechanism(**description(chain)).solve(at=scalar(positions, "rad" if chain.turns else "m"))
    guides = {link: body.slides[0] for link, body in chain.bodies.items() if body.slides}
    each = [newton_euler.solve(chain, position, steps) for position in positions]
    expected = {key: np.array([results[key] for results in each]) for key in each[0]}
    difference, where = worst_difference(flattened(solution_data(solution), guides), expected)
    assert difference < 1e-9, where
    return solution


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_agrees_with_newton_euler(shape, seed):
    chain = random_chain(seed, [shape], turns=seed % 4 != 3, sliding=[0, 0.3, 0.5][seed % 3])
    solution = assert_agrees(chain, chain.start + np.array([0.002, -0.002]))
    assert solution.structure.class_ == {"class IV": 4, "class V": 5}.get(shape, 3)
    assert solution.verify().worst < 1e-10


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "kinds", [["RRR", "triad"], ["triad", "RPR"], ["RRP", "class IV", "PRP"], ["triad", "RRR", "class IV"]], ids=str
)
def test_a_higher_group_may_stand_anywhere_in_a_chain(kinds, seed):
    chain = random_chain(seed, kinds)
    assert_agrees(chain, [chain.start + 0.002])


@pytest.mark.parametrize("seed", range(20, 23))
@pytest.mark.parametrize("shape", ["triad", "class IV"])
def test_one_long_step_ends_where_many_short_ones_do(shape, seed):
    chain = random_chain(seed, [shape], turns=True, sliding=0.15)
    high = Mechanism(**description(chain)).analysis.travel.high
    assert_agrees(chain, [chain.start + 0.9 * (high.position - chain.start if high else 2 * np.pi)], steps=40)


def carried_four_bar(frame, crank, coupler, rocker, near, **driver):
    """A triad that moves as a four-bar does. Two equal leashes keep its base from turning, so C goes round D."""
    x, y = near
    return Mechanism(
        frame={"points": {"A": 0, "P": [f"{frame + 7} mm", "31 mm"], "Q": [f"{frame + 20} mm", "-24 mm"]}},
        links={
            1: {"points": {"A": 0, "B": f"{crank} mm"}},
            2: {"points": {"B": 0, "C": f"{coupler} mm"}},
            3: {"points": {"C": 0, "E": ["7 mm", "31 mm"], "F": ["20 mm", "-24 mm"]}},
            4: {"points": {"P": 0, "E": f"{rocker} mm"}},
            5: {"points": {"Q": 0, "F": f"{rocker} mm"}},
        },
        driver={"link": 1, "speed": "10 rad/s", **driver},
        near={k: [f"{x + a} mm", f"{y + b} mm"] for k, a, b in (("C", 0, 0), ("E", 7, 31), ("F", 20, -24))},
        loads=[{"link": 4, "moment": "-2 N*m"}],
    )


def test_a_triad_passes_its_change_points_and_a_parallelogram_stays_one():
    angles = np.radians(np.arange(-715, 720, 50))
    solution = carried_four_bar(100, 40, 100, 40, (139, 10), start="15 deg").solve(at=scalar(angles, "rad"))
    assert solution.point("C").relative_to("B").position.si == pytest.approx(np.tile([0.1, 0, 0], (29, 1)), abs=1e-12)
    assert solution.link(5).omega.z.si == pytest.approx(10) and solution.balancing.si == pytest.approx(2)


def test_at_a_triads_change_point_positions_exist_but_rates_and_forces_do_not():
    with pytest.warns(VecmechWarning, match=r"III\(2,3,4,5\) is at a dead point at 180°.*undetermined"):
        solution = carried_four_bar(100, 40, 100, 40, (139, 10), start="15 deg").solve(at="180 deg")
    assert solution.point("C").position.si == pytest.approx([0.06, 0, 0], abs=1e-9)
    for missing in (solution.link(4).omega, solution.link(3).epsilon_analogue, solution.reaction(0, 5).force):
        assert np.isnan(missing.size.si)


@pytest.mark.parametrize(
    ("lengths", "turns"),
    [
        ((100, 40, 80, 60), 2),  # one change point to a turn, and more where the equal leashes lie in one line
        ((100, 39.99, 100, 40), 1),  # two assemblies come close, and part again
        ((100, 39.99999, 100, 40), 1),
        ((100, 40.01, 100, 40), None),  # a narrow range that the crank cannot enter
        ((100, 40.00001, 100, 40), None),
    ],
)
def test_a_triad_keeps_the_assembly_that_the_closed_form_has(lengths, turns):
    at = scalar(np.arange(-700.5, 700, 37), "deg")
    near = four_bar(*lengths, near=(120, 70), start="50 deg").solve(at="50 deg").point("C").position.si[:2] * 1000
    dyad, triad = (build(*lengths, near=tuple(near), start="50 deg") for build in (four_bar, carried_four_bar))
    expected, got = (each.solve(at=at).point("C").position.si for each in (dyad, triad))
    assert got == pytest.approx(expected, abs=1e-10, nan_ok=True)
    assert triad.analysis.travel.period == (turns and turns * 2 * math.pi)


@pytest.mark.parametrize("way", [1e-3, 1e-6])
@pytest.mark.parametrize("build", [four_bar, carried_four_bar])
def test_a_later_dyad_can_stop_the_crank_just_before_an_earlier_group_would(build, way):
    """Links 6 and 7 do not quite reach from K to the farthest place of C, which the rocker passes quickly."""
    limit = math.acos(-0.275)

    def rocker(crank):
        d = 60 * np.exp(1j * crank) - 100
        return np.angle(d) - np.arccos((60**2 + abs(d) ** 2 - 70**2) / (2 * 60 * abs(d)))

    farthest, stop = rocker(limit - 0.8 * way), rocker(limit - way)
    K, reach = 100 - 80 * np.exp(1j * farthest), abs(80 + 60 * np.exp(1j * (stop - farthest)))
    keys = build(100, 60, 70, 60, near=(100, 60)).description
    keys["frame"]["points"]["K"] = [f"{K.real} mm", f"{K.imag} mm"]
    keys["links"] |= {6: {"points": {"C": 0, "G": f"{reach / 2} mm"}}, 7: {"points": {"K": 0, "G": f"{reach / 2} mm"}}}
    high = Mechanism(**keys).analysis.travel.high
    assert high.group.links == ("6", "7") and limit - high.position == pytest.approx(way, rel=1e-4)


def test_a_triad_follows_a_parallelogram_before_it_through_its_change_points():
    """The parallelogram's rocker turns as the crank does, so it can stand in for the crank."""
    keys = example("triad")
    keys["frame"]["points"]["K"] = ["-1.2 m", "0.5 m"]
    keys["links"]["6"] = {"points": {"K": 0, "L": "0.2 m"}}
    keys["links"]["7"] = {"points": {"L": 0, "A": ["1 m", "-0.5 m"]}}
    keys["driver"]["link"], keys["near"]["A"] = "6", [0, 0]
    got, expected = (each.solve(positions=7).point("F") for each in (Mechanism(**keys), load("triad")))
    assert got.acceleration.si == pytest.approx(expected.acceleration.si, abs=1e-9)


def test_a_triads_limits_are_exact_and_named():
    limit, triad = math.acos(-0.275), carried_four_bar(100, 60, 70, 60, (100, 60))
    with pytest.warns(VecmechWarning) as caught:
        solution = triad.solve(at=scalar([limit - 1e-5, limit, limit + 1e-10, -limit, -limit - 1e-10], "rad"))
    assert solution.assembled.tolist() == [True, True, False, True, False]
    stops, dead, close = (str(warning.message) for warning in caught)
    assert "stops at -105.96°, where group III(2,3,4,5) is at a dead point, and at 105.96°" in stops
    assert "undetermined" in dead and "close to a dead point" in close
    B, C = (complex(*solution.point(name).position.si[1, :2]) for name in "BC")
    assert pytest.approx(B + (0.1 - B) * 70 / 130, abs=1e-7) == C
    assert np.isnan(solution.balancing.si[1:]).all()


def test_sliders_that_run_off_to_infinity_are_not_called_a_dead_point():
    chain = random_chain(1094, ["PRP", "triad"], sliding=0.4)
    stops = Mechanism(**description(chain)).solve().warnings[0]
    assert re.search(r"where the sliders of group III\(4,5,6,7\) run off to infinity, and at .* dead point", stops)


def test_a_slider_drives_a_higher_group_as_far_as_it_is_asked_to():
    chain = random_chain(5, ["class IV"], turns=False)
    assert_agrees(chain, [chain.start - 40], steps=150)


@pytest.mark.parametrize("name", ["dwell", "triad"])
def test_few_positions_have_the_same_assembly_as_many(name):
    few, many = (load(name).solve(positions=n).point("F").position.si for n in (3, 3600))
    assert few == pytest.approx(many[::1200], abs=1e-13)


def test_the_position_step_is_a_block_that_a_user_could_have_written():
    step = next(step for step in load("triad").solve(at="40 deg").steps if step.purpose == "contours")
    assert step.block.rows is None
    guessed = [unknown(x.name, "deg", guess=round(x.to("deg").magnitude)) for x in step.results]
    rewrite = Substitution(zip(step.block.unknowns, guessed, strict=True))
    again = Given(*map(rewrite, step.equations)).find(*guessed)
    assert [x.si for x in again] == pytest.approx([x.si for x in step.results], abs=1e-9)


def test_the_steps_follow_a_value_that_is_replaced_before_them():
    results = {x.name: x for step in load("triad").solve(at="40 deg").steps for x in step.results}
    redo = Substitution([(results["BE"], scalar("6.8 m"))])
    keys = example("triad")
    keys["links"]["4"]["points"]["E"] = "6.8 m"
    assert redo(results["M_b"]).z.si == pytest.approx(Mechanism(**keys).solve(at="40 deg").balancing.si, rel=1e-10)


@pytest.mark.parametrize(
    ("name", "link", "point", "value", "message"),
    [
        ("triad", "4", "E", "30 m", r"cannot be assembled at any input: group III\(2,3,4,5\) does not close"),
        ("dwell", "4", "F", "2 m", r"no assembly was found at any input: group III\(2,3,4,5\) does not close"),
        ("triad", "4", "E", 0, "links.4.points: the hinges B and E are at one place"),
    ],
)
def test_a_group_that_cannot_close_is_named(name, link, point, value, message):
    keys = example(name)
    keys["links"][link]["points"][point] = value
    with pytest.raises(VecmechError, match=message):
        Mechanism(**keys).solve()
