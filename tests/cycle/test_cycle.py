import json
import warnings
from math import acos, asin, cos, degrees, pi, radians, sin, sqrt

import numpy as np
import pytest

from tests.support.chains import SHAPES, description, random_chain
from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, VecmechWarning, load, u


def offset_slider_crank(crank=50, rod=200, offset=30, side=1, **driver):
    return Mechanism(
        frame={"points": {"A": 0}},
        links={
            1: {"points": {"A": 0, "B": f"{crank} mm"}},
            2: {"points": {"B": 0, "C": f"{rod} mm"}},
            3: {"points": {"C": 0}, "slides": {"on": 0, "through": [0, f"{offset} mm"]}},
        },
        driver={"link": 1, "speed": "10 rad/s", **driver},
        near={"C": [f"{side * rod} mm", f"{offset} mm"]},
    )


def corner(a, b, opposite):
    return acos((a * a + b * b - opposite**2) / (2 * a * b))


@pytest.mark.parametrize("speed", ["10 rad/s", "-10 rad/s", 0])
def test_an_offset_slider_cranks_extremes_are_exact(speed):
    cycle = offset_slider_crank(speed=speed).cycle()
    far, near = asin(30 / 250), pi + asin(30 / 150)
    assert [cycle.maximum.input.si, cycle.minimum.input.si] == pytest.approx([far, near], abs=1e-12)
    assert cycle.stroke.si == pytest.approx(sqrt(0.25**2 - 0.03**2) - sqrt(0.15**2 - 0.03**2), abs=1e-14)
    assert cycle.time_ratio.si == pytest.approx((near - far) / (2 * pi - near + far), abs=1e-12)
    assert cycle.working.start.si == pytest.approx(near if speed == "-10 rad/s" else far)
    assert cycle.pressure_angles["C"].greatest.si == pytest.approx(asin(80 / 200), abs=1e-12)
    assert cycle.pressure_angles["C"].input.si == pytest.approx(1.5 * pi, abs=1e-6)
    assert cycle.pressure_angles["C"].at("90 deg").si == pytest.approx(asin(20 / 200))
    assert cycle.dwells == ()


def test_a_direction_may_make_the_faster_stroke_the_working_one():
    mechanism = offset_slider_crank()
    cycle = mechanism.cycle(direction="+")
    assert cycle.time_ratio.si == pytest.approx(1 / mechanism.cycle().time_ratio.si)
    assert cycle.pressure_angles["C"].working.si == pytest.approx(asin(80 / 200))
    assert mechanism.cycle().pressure_angles["C"].working.si == pytest.approx(asin(30 / 150))


def test_khurmis_whitworth_drive_has_its_published_time_ratio():
    keys = example("whitworth")
    keys["links"]["1"]["points"]["B"] = "75 mm"
    assert Mechanism(**keys).cycle(5).time_ratio.si == pytest.approx(2.735, abs=5e-4)


def test_harmonic_motion_has_the_textbook_coefficients():
    stroke = load("scotch-yoke").cycle().working
    assert [stroke.delta.si, stroke.xi.si] == pytest.approx([pi / 2, pi**2 / 2], rel=1e-10)


@pytest.mark.parametrize("y", [70, -70])
def test_a_crank_rockers_swing_and_transmission_angles_follow_the_law_of_cosines(y):
    cycle = four_bar(100, 40, 120, 80, near=(130, y)).cycle()
    assert cycle.stroke.si == pytest.approx(corner(100, 80, 160) - corner(100, 80, 80), abs=1e-12)
    least, greatest = cycle.pressure_angles["C"].transmission
    assert [least.si, greatest.si] == pytest.approx([corner(120, 80, 60), corner(120, 80, 140)], abs=1e-12)


def test_a_swing_across_the_negative_x_axis_is_not_taken_for_a_turn():
    keys = four_bar(100, 40, 120, 80, near=(130, 70)).description
    keys["frame"]["points"]["D"], keys["near"]["C"] = [0, "100 mm"], ["-70 mm", "130 mm"]
    assert Mechanism(**keys).cycle().stroke.si == pytest.approx(corner(100, 80, 160) - corner(100, 80, 80))


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
@pytest.mark.parametrize(
    ("lengths", "type_", "turns"),
    [
        ((100, 40, 120, 80), "crank-rocker", True),
        ((40, 100, 120, 80), "double-crank", True),
        ((100, 120, 40, 80), "double-rocker", False),
        ((100, 80, 120, 40), "rocker-crank", False),
        ((100, 40, 100, 40), "change-point", True),
        ((100, 60, 70, 60), "triple-rocker", False),
    ],
)
def test_the_grashof_type_agrees_with_the_motion(lengths, type_, turns):
    cycle = four_bar(*lengths, start="50 deg").cycle()
    assert (cycle.grashof, cycle.turns_fully) == (type_, turns)


def test_a_driver_that_stops_has_limits_and_extremes_but_no_time_ratio():
    cycle = four_bar(100, 60, 70, 60, near=(110, 55)).cycle()
    limit = corner(100, 60, 130)
    assert [each.si for each in cycle.limits] == pytest.approx([-limit, limit])
    assert cycle.minimum.position.si == pytest.approx(pi - corner(100, 60, 130))
    assert cycle.maximum.position.si == pytest.approx(pi + corner(100, 130, 60), abs=1e-4)
    with pytest.raises(VecmechError, match="does not turn fully"):
        _ = cycle.time_ratio


def test_a_stroke_passes_through_change_points():
    cycle = offset_slider_crank(50, 50, 0, start="20 deg").cycle()  # S = 2r cos φ
    assert cycle.stroke.si == pytest.approx(0.2)
    assert [cycle.working.delta.si, cycle.working.xi.si] == pytest.approx([pi / 2, pi**2 / 2], rel=1e-4)


def test_a_coordinate_may_be_the_output():
    cycle = load("slider-crank").cycle("A.y")
    assert [cycle.stroke.si, cycle.maximum.input.si] == pytest.approx([0.1, pi / 2])


def test_a_given_drift_marks_where_the_output_stays_within_it():
    cycle = offset_slider_crank(offset=0).cycle(drift="1 mm")
    outer, inner = corner(50, 249, 200), pi - corner(50, 151, 200)
    assert [dwell.angle.si for dwell in cycle.dwells] == pytest.approx([2 * inner, 2 * outer])
    assert [cycle.working.angle.si, cycle.working.travel.si] == pytest.approx([pi - inner - outer, 0.098])


def knee(frame_y):
    """A rocker that swings past the top lifts a slider twice: S = 80 sin ψ + √(200² − (80 cos ψ)²)."""
    keys = four_bar(100, 40, 120, 80, near=(130, 70)).description
    keys["links"] |= {
        4: {"points": {"C": 0, "E": "200 mm"}},
        5: {"points": {"E": 0}, "slides": {"on": 0, "through": "D", "angle": f"{frame_y} deg"}},
    }
    keys["near"]["E"] = [f"{100 + 270 * cos(radians(frame_y))} mm", f"{270 * sin(radians(frame_y))} mm"]
    return Mechanism(**keys)


def test_a_ripple_is_a_dwell_from_its_first_passage_to_its_last():
    over = radians(62) - (pi - corner(100, 80, 160))  # how far the rocker swings past the guide
    (dwell,) = knee(62).cycle().dwells
    assert dwell.drift.si == pytest.approx(0.28 - 0.08 * cos(over) - sqrt(0.04 - (0.08 * sin(over)) ** 2))
    C = 100 + 80 * np.exp(1j * (radians(62) + over))  # the same level, on the other side of the guide
    assert dwell.angle.si == pytest.approx(2 * corner(40, abs(C), 120))


def test_an_offset_slot_has_a_pressure_angle():
    angles = load("shaper").cycle().pressure_angles
    assert angles["2"].greatest.si == pytest.approx(asin(15 / 240))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: load("whitworth").cycle(3).stroke, "link 3 turns fully"),
        (lambda: load("whitworth").cycle("5.angle").stroke, "keeps one position"),
        (lambda: load("whitworth").cycle("E"), '"E.x"'),
        (lambda: load("whitworth").cycle("9"), "there is no link"),
        (lambda: load("whitworth").cycle(direction="up"), "is no direction"),
        (lambda: load("whitworth").cycle(drift="1 deg"), "a length is needed"),
        (lambda: load("whitworth").cycle(drift="90 mm"), "a quarter of the stroke"),
        (lambda: knee(90).cycle().time_ratio, "more than once"),
    ],
)
def test_a_figure_that_does_not_exist_says_why(make, words):
    with pytest.raises(VecmechError, match=words):
        make()


def test_a_slider_that_runs_off_to_infinity_has_no_stroke():
    tangent = Mechanism(
        frame={"points": {"A": 0}},
        links={
            1: {"points": {"A": 0}},
            2: {"points": {"B": 0}, "slides": {"on": 1}},
            3: {"points": {"B": 0}, "slides": {"on": 0, "through": [0, "50 mm"]}},
        },
        driver={"link": 1, "speed": "1 rad/s", "start": "60 deg"},
    )
    with pytest.warns(VecmechWarning, match="parallel"), pytest.raises(VecmechError, match="infinity"):
        _ = tangent.cycle().stroke


def test_nor_has_one_that_runs_off_at_the_drivers_limit():
    mechanism = Mechanism(**description(random_chain(1094, ["PRP", "triad"], sliding=0.4)))
    with warnings.catch_warnings(action="ignore", category=VecmechWarning):
        for output in ("1", "5", "P6.x"):
            with pytest.raises(VecmechError, match="infinity"):
                _ = mechanism.cycle(output).stroke
        assert 0 < mechanism.cycle("P1.x").stroke.si < 1  # a point of the crank


@pytest.mark.parametrize("shape", SHAPES)
def test_a_higher_groups_range_reaches_to_the_drivers_limits(shape):
    mechanism = Mechanism(**description(random_chain(103, [shape], turns=True)))
    point = mechanism.points[-1]
    cycle = mechanism.cycle(f"{point}.x")
    low, high = (0, 2 * pi * 16) if cycle.turns_fully else (limit.si for limit in cycle.limits)
    inputs = low + (high - low) * (1 - np.cos(np.linspace(1e-3, pi - 1e-3, 3001))) / 2
    with warnings.catch_warnings(action="ignore", category=VecmechWarning):
        x = mechanism.solve(at=inputs * u.rad, forces=False).point(point).position.x.si
    assert np.ptp(x) <= cycle.stroke.si < 1.01 * np.ptp(x)


def test_a_class_iii_mechanism_may_start_at_its_working_stroke():
    keys = example("dwell")  # its own start is the far end of the stroke
    keys["driver"]["start"] = {"working_stroke": "5"}
    first = Mechanism(**keys).solve(forces=False).at(0)
    assert degrees(first.input.si) == pytest.approx(332.5, abs=0.01)
    assert abs(first.point("E").position).si == pytest.approx(0.03 + 0.07)


@pytest.mark.parametrize(
    ("side", "speed", "direction", "angle", "reach"),
    [
        (1, "1 rad/s", None, asin(30 / 250), 250),
        (1, "1 rad/s", "+", pi + asin(30 / 150), 150),
        (1, "-1 rad/s", None, pi + asin(30 / 150), 150),
        (-1, "1 rad/s", None, 2 * pi - asin(30 / 150), 150),
        (-1, "-1 rad/s", None, pi - asin(30 / 250), 250),
    ],
)
def test_position_0_is_the_beginning_of_the_working_stroke(side, speed, direction, angle, reach):
    mechanism = offset_slider_crank(side=side, speed=speed, start={"working_stroke": 3, "direction": direction})
    first = mechanism.solve(forces=False).at(0)
    assert first.input.si == pytest.approx(angle, abs=1e-12)
    assert first.slide(3).position.si == pytest.approx(side * sqrt(reach**2 - 30**2) / 1000)
    assert mechanism.cycle().working.start.si == pytest.approx(angle)


def test_near_describes_the_mechanism_at_the_beginning_of_the_working_stroke():
    keys = example("whitworth")  # [near] fits 135°; at 0° it is nearer to the slotted link reversed
    keys["driver"]["start"] = {"working_stroke": "5"}
    first = Mechanism(**keys).solve().at(0)
    assert degrees(first.input.si) == pytest.approx(180 - degrees(asin(50 / 70.71)))
    assert first.point("E").position.si == pytest.approx([-0.36, 0.05, 0])
    assert first.slide(2).position.si > 0


def test_equal_strokes_get_a_warning_unless_the_direction_is_given():
    with pytest.warns(VecmechWarning, match="equally long"):
        assert offset_slider_crank(offset=0, start={"working_stroke": 3}).solve().input.si[0] == 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"start": {"working_stroke": 7}}, "driver.start: there is no link"),
        ({"start": {"working_stroke": 1}}, "driver.start: link 1 turns fully"),
        ({"start": {"working_stroke": 3}, "rod": 60}, "driver.start: the driver does not turn fully"),
        ({"start": {"working_stroke": 3}, "end": "90 deg"}, "no end"),
        ({"start": {"working_stroke": 3, "direction": "left"}}, "driver.start.direction"),
        ({"start": "beginning of the working stroke"}, "working_stroke = "),
    ],
)
def test_a_start_that_cannot_be_found_is_refused(changes, words):
    with pytest.raises(VecmechError, match=words):
        offset_slider_crank(**changes)


def test_the_command_prints_the_figures(cli):
    status, out, err = cli("cycle", "marghitu-shaper")
    assert (status, err) == (0, "")
    assert "Stroke: H = " in out and "K = 240° / 120° = 2" in out


def test_the_json_has_null_and_a_reason_for_what_does_not_exist(cli):
    data = json.loads(cli("cycle", "whitworth", "--json")[1])
    assert [data["stroke"], data["pressure_angles"]["E"]["greatest"]] == pytest.approx([0.18, asin(1 / 3)])
    data = json.loads(cli("cycle", "parallelogram", "--json")[1])
    assert (data["stroke"], data["grashof"], len(data["missing"])) == (None, "change-point", 1)
    assert cli("cycle", "whitworth", "--of", "9")[0] == 2


@pytest.mark.parametrize("speed", ["60 rpm", "-60 rpm"])
def test_the_working_stroke_is_the_loaded_one_even_if_it_is_the_faster(speed):
    def pushed(*forces):
        keys = example("offset-slider-crank")
        loads = [{"link": 3, "force": [force, 0], "resists": True} for force in forces]
        return Mechanism(**keys | {"loads": loads, "driver": {"link": 1, "speed": speed}}).cycle("3")

    theta = asin(30 / (200 - 60)) - asin(30 / (200 + 60))
    K = (pi + theta) / (pi - theta)
    outward, inward = pushed("-1 kN"), pushed("1 kN")
    assert (outward.working.direction, inward.working.direction) == ("+", "-")
    assert sorted([outward.time_ratio.si, inward.time_ratio.si]) == pytest.approx([1 / K, K])
    assert pushed("-1 kN", "1 kN").time_ratio.si == pushed().time_ratio.si == pytest.approx(K)


@pytest.mark.parametrize("speed", ["60 rpm", "0 rpm"])
def test_a_load_in_the_second_turn_marks_the_working_stroke_even_at_rest(speed):
    drag = {"link": 3, "force": ["100 N", 0], "resists": True}
    work = drag | {"force": ["-10 kN", 0], "between": ["560 deg", "710 deg"], "turns": 2}
    keys = example("offset-slider-crank") | {"loads": [drag, work], "driver": {"link": 1, "speed": speed}}
    assert Mechanism(**keys).cycle("3").working.start.si == pytest.approx(pi + asin(30 / (200 - 60)))


def test_a_centre_of_mass_that_is_given_by_coordinates_has_a_cycle():
    crank = {"points": {"A": 0, "B": "50 mm"}, "mass": "1 kg", "centre": ["12 mm", "16 mm"]}
    mechanism = Mechanism(frame={"points": {"A": 0}}, links={1: crank}, driver={"link": 1, "speed": "1 rad/s"})
    assert mechanism.cycle("S1.y").stroke.si == pytest.approx(0.04)


@pytest.mark.filterwarnings("error::vecmech.VecmechWarning")
def test_a_tangent_mechanism_swings_between_the_places_where_its_guides_are_parallel():
    """S = 200 mm · tan φ, and the pressure angle is φ."""
    cycle = Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0}},
            2: {"points": {"A": 0}, "slides": {"on": 1}},
            3: {"points": {"A": 0}, "slides": {"on": 0, "through": "200 mm", "angle": "90 deg"}},
        },
        driver={"link": 1, "speed": "-4 rad/s", "start": "45 deg", "end": "-45 deg"},
    ).cycle()
    assert not cycle.turns_fully and [limit.si for limit in cycle.limits] == pytest.approx([-pi / 2, pi / 2])
    assert [cycle.stroke.si, cycle.pressure_angles["A"].greatest.si] == pytest.approx([0.4, pi / 4])


def test_a_crank_that_could_turn_past_its_end_says_what_its_figures_cover(cli, tmp_path):
    offset_slider_crank(end="90 deg").save(tmp_path / "part.toml")
    assert "whole turn" in cli("cycle", "part.toml")[1]


def test_a_rockers_extremes_are_angles_as_the_tables_give_them():
    """It hangs below the frame line, and stops where the crank and the rod are in line."""
    cycle = four_bar(100, 15, 125, 50, near=(130, -40)).cycle()
    expected = [pi + corner(100, 50, reach) for reach in (110, 140)]
    assert [cycle.minimum.position.si, cycle.maximum.position.si] == pytest.approx(expected)
