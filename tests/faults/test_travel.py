"""What happens between the positions that were asked for is told, and the assembly is the one that was meant."""

import json
import math
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, load, methods, scalar
from vecmech.model.examples import examples

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
FILES = Path(__file__).parent / "travel"


def keys_of(name, **driver):
    keys = tomllib.loads((FILES / f"{name}.toml").read_text(encoding="utf-8"))
    return keys | {"driver": keys["driver"] | driver} if driver else keys


def told(result, words):
    """The one warning that has these words."""
    (warning,) = (each for each in result.warnings if words in each)
    return warning


def copied(keys, text):
    """The description after a user has copied a message's indented lines into it."""
    keys, near = json.loads(json.dumps(keys)), {}
    for link, line in re.findall(r"^    (?:in \[(\S+)\]: )?(.+)$", text, re.MULTILINE):
        ((key, value),) = tomllib.loads(line).items()
        if link:
            (keys["frame"] if link == "frame" else keys["links"][link.removeprefix("links.")])["points"][key] = value
        else:
            (keys["driver"] if key in ("start", "end") else keys if key == "duration" else near)[key] = value
    return keys | {"near": near} if near else keys


def cosine_rule(a, b, opposite):
    return math.degrees(math.acos((a**2 + b**2 - opposite**2) / (2 * a * b)))


def side_of_C(solution):
    """On which side of the line BD the hinge C lies: a four-bar's assembly."""
    B, C, D = (np.atleast_2d(solution.point(name).position.si) for name in "BCD")
    return set(np.sign(np.cross(D - B, C - B)[:, 2]))


def linkage(frame, crank, coupler, rocker, near, start="65 deg", A=0):
    return {
        "frame": {"points": {"A": A, "D": frame}},
        "links": {
            "1": {"points": {"A": 0, "B": crank}},
            "2": {"points": {"B": 0, "C": coupler}},
            "3": {"points": {"D": 0, "C": rocker}},
        },
        "driver": {"link": 1, "speed": "60 rpm", "start": start},
        "near": {"C": [f"{x} mm" for x in near]},
    }


def slider_crank(crank="50 mm", rod="200 mm", **more):
    return {
        "frame": {"points": {"O": 0}},
        "links": {
            "1": {"points": {"O": 0, "A": crank}},
            "2": {"points": {"A": 0, "B": rod}},
            "3": {"points": {"B": 0}, "slides": {"on": 0, "through": "O"}},
        },
        "driver": {"link": 1, "speed": "60 rpm", "start": "15 deg"},
        **more,
    }


# A jam between two positions

JAM = f"{cosine_rule(100, 40, 139.5):.2f}°"


@pytest.mark.parametrize(
    ("driver", "positions"),
    [({}, 12), ({}, 2), ({}, 5), ({"speed": "-60 rpm"}, 12), ({"start": "-165 deg"}, 12), ({"end": "255 deg"}, 3)],
)
def test_a_jam_between_positions_is_told_with_its_limits(driver, positions):
    solution = Mechanism(**keys_of("jam-between-positions", **driver)).solve(positions)
    warning = told(solution, "cannot turn fully")
    assert solution.assembled.all() and f"at -{JAM}" in warning and f"at {JAM}" in warning


def test_listed_angles_are_warned_of_only_if_a_jam_lies_between_them():
    mechanism = Mechanism(**keys_of("jam-between-positions"))
    for at in ("15 deg", "200 deg", ["15 deg"], ["-160 deg", "0 deg", "160 deg"]):
        assert mechanism.solve(at=at).warnings == ()
    assert JAM in told(mechanism.solve(at=["160 deg", "200 deg"]), "cannot turn fully")


def test_a_sweep_tells_of_a_jam_after_its_last_position():
    keys = keys_of("jam-between-positions", start="-165 deg") | {"parameters": {"c": "70 mm"}}
    keys["links"]["3"]["points"]["C"], keys["near"] = "= c", {"C": ["40 mm", "20 mm"]}
    warning = told(Mechanism(**keys).sweep({"c": ["70 mm", "59.9 mm"]}, 4), "cannot turn fully")
    assert warning.startswith("variant 1:") and f"{cosine_rule(100, 40, 139.9):.2f}°" in warning


def test_the_command_tells_of_a_jam(cli):
    status, out, err = cli("solve", FILES / "jam-between-positions.toml", "--json")
    assert status == 0 and JAM in err and JAM in json.loads(out)["warnings"][0]


def test_a_diagram_does_not_step_over_a_jam_that_is_narrower_than_its_samples():
    mechanism = four_bar(100, 40, 80, 59.99999, (90, 60), start="10.1 deg", end="300 deg")
    with pytest.raises(VecmechError, match=f"{cosine_rule(100, 40, 139.99999):.2f}°"):
        methods.diagram(mechanism, "phi_3")


# The start and the end that cover a swing


@pytest.mark.parametrize(
    ("name", "driver", "limit"),
    [
        ("narrow-swing", {}, cosine_rule(100, 150, 57)),
        ("narrow-swing", {"speed": "-60 rpm"}, cosine_rule(100, 150, 57)),
        ("narrow-swing", {"end": "40 deg"}, cosine_rule(100, 150, 57)),
        ("jam-between-positions", {}, cosine_rule(100, 40, 139.5)),
    ],
)
def test_the_start_and_end_of_the_warning_give_the_swing_in_the_same_assembly(name, driver, limit):
    keys = keys_of(name, **driver)
    before = Mechanism(**keys)
    after = Mechanism(**copied(keys, told(before.solve(), "whole swing"))).solve(25)
    sense, degrees = np.sign(float(keys["driver"]["speed"].split()[0])), after.input.to("deg").magnitude
    assert after.assembled.all() and after.warnings == ()
    assert degrees[[0, -1]] == pytest.approx([-sense * limit, sense * limit], abs=1.2)
    assert side_of_C(after) == side_of_C(before.solve(at=keys["driver"]["start"]))


def test_a_cylinder_that_is_pushed_too_far_is_given_its_travel():
    keys = example("lift-boom")
    keys["driver"]["end"] = "1 m"
    after = Mechanism(**copied(keys, told(Mechanism(**keys).solve(), "end the motion"))).solve()
    assert after.assembled.all() and after.warnings == () and after.input.si[0] == pytest.approx(0.2)
    assert after.input.si[-1] == pytest.approx(0.9 + math.hypot(0.3, 0.5) - 0.6, abs=0.05)


def test_a_cure_has_the_decimal_mark_of_its_file():
    keys = keys_of("narrow-swing")
    keys["near"]["C"] = ["110,5 mm", "10 mm"]
    keys["loads"] = [{"link": "1", "moment": "1,250 N*m"}]
    warning = told(Mechanism(**keys).solve(), "whole swing")
    after = Mechanism(**copied(keys, warning)).solve()
    assert '"-11,8 deg"' in warning and after.warnings == () and after.balancing.si == pytest.approx(-1.25)


def test_a_parallelogram_in_inches_to_two_decimals_is_noticed():
    keys = keys_of("rounded-parallelogram")
    keys["frame"]["points"]["D"], keys["near"]["C"] = ["3.46 in", "2 in"], ["4.1 in", "3.4 in"]
    for link, point, length in (("1", "B", "1.5 in"), ("2", "C", "4 in"), ("3", "C", "1.5 in")):
        keys["links"][link]["points"][point] = length
    assert 'size = "4 in", angle = "30 deg"' in told(Mechanism(**keys).solve(), "within rounding")


def test_a_motion_in_time_is_given_the_duration_before_its_jam():
    keys = keys_of("jam-between-positions") | {"duration": "1 s"}
    after = Mechanism(**copied(keys, told(Mechanism(**keys).solve(), "does not assemble"))).solve()
    assert after.assembled.all() and after.warnings == ()
    assert 15 + 360 * after.input.si[-1] == pytest.approx(cosine_rule(100, 40, 139.5), abs=1.2)


# Change points that rounding has spoilt

ROUNDED = {
    "frame too long": (keys_of("rounded-parallelogram"), "20° and 200°"),
    "frame too short": (linkage(["86.6 mm", "50 mm"], "40 mm", "100 mm", "40 mm", (104, 86)), "30° and 210°"),
    "no jam": (linkage("100 mm", "40 mm", "100 mm", "40.01 mm", (117, 36)), "0° and 180°"),
    "off the origin": (
        linkage(["103.97 mm", "39.2 mm"], "40 mm", "100 mm", "40 mm", (121, 75), A=["10 mm", "5 mm"]),
        "20° and 200°",
    ),
    "two rounded": (
        linkage(["93.97 mm", "34.2 mm"], ["34.64 mm", "20 mm"], "100 mm", "40 mm", (111, 70), "35 deg"),
        "170° and 350°",
    ),
}


@pytest.mark.parametrize("name", ROUNDED)
def test_a_rounded_parallelogram_is_told_and_its_cure_makes_it_one(name):
    keys, where = ROUNDED[name]
    warning = told(Mechanism(**keys).solve(), f"within rounding of a change point at {where}")
    after = Mechanism(**copied(keys, warning)).solve(7)
    assert after.warnings == ()
    assert after.link(2).omega.z.si == pytest.approx(0, abs=1e-6)  # the coupler only translates


def test_the_cure_of_the_rounded_frame_is_its_size_and_angle():
    assert 'D = { size = "100 mm", angle = "20 deg" }' in told(
        load(FILES / "rounded-parallelogram.toml").solve(), "within"
    )


def test_a_rounded_kite_and_isosceles_slider_crank_are_told_and_cured():
    kite = linkage(["28.28 mm", "28.28 mm"], "40 mm", "90 mm", "90 mm", (50, 115), "125 deg")
    after = Mechanism(**copied(kite, told(Mechanism(**kite).solve(), "change point at 45°"))).solve()
    assert after.warnings == () and after.point("D").position.size.si == pytest.approx(0.04, abs=1e-14)

    isosceles = slider_crank("50 mm", "50.01 mm")
    after = Mechanism(**copied(isosceles, told(Mechanism(**isosceles).solve(), "at 90° and 270°"))).solve()
    assert after.slide(3).position.si == pytest.approx(0.1 * np.cos(after.input.si), abs=1e-9)


def test_a_rounded_change_point_is_not_told_to_one_who_keeps_clear_of_it():
    assert Mechanism(**keys_of("rounded-parallelogram", end="170 deg")).solve().warnings == ()
    mechanism = load(FILES / "rounded-parallelogram.toml")
    assert mechanism.solve(at="100 deg").warnings == ()
    assert told(mechanism.solve(at="250 deg"), "within rounding")


def test_the_cycle_a_diagram_and_a_sweep_tell_of_a_rounded_change_point():
    keys = ROUNDED["no jam"][0]
    assert told(Mechanism(**keys).cycle(), "within rounding")
    with pytest.warns(match="within rounding"):
        methods.diagram(Mechanism(**keys), "phi_3")
    keys = linkage("100 mm", "40 mm", "100 mm", "= c", (117, 36)) | {"parameters": {"c": "45 mm"}}
    assert told(Mechanism(**keys).sweep({"c": ["45 mm", "40.04 mm"]}), "within rounding").startswith("variant 1:")


# A [near] that fits nothing


def test_world_coordinates_are_named_and_both_cures_work():
    keys = keys_of("world-coordinates")
    warning = told(Mechanism(**keys).solve(), "fits no assembly well")
    assert "43 mm" in warning and "world coordinates" in warning
    start = tomllib.loads(re.search(r'start = "[^"]+"', warning)[0])
    drawn = Mechanism(**keys_of("world-coordinates", **start)).solve()
    assert drawn.warnings == () and drawn.point("C").position.si[0] == pytest.approx([0.1334, 0.0727, 0])
    assert Mechanism(**copied(keys, warning)).solve().warnings == ()


@pytest.mark.parametrize(
    ("near", "reason"),
    [((133400, 72700), "unit"), ((0.13, 0.07), "unit"), ((120, 0), "own axes"), ((-60, 20), "start")],
)
def test_a_near_that_is_far_from_every_assembly_is_given_its_reason(near, reason):
    assert reason in told(four_bar(100, 40, 120, 80, near, start="60 deg").solve(), "fits no assembly well")


@pytest.mark.parametrize("near", [(130, 70), (100, 100), (150, 50), (100, 50), (180, 120), (100, -100), (50, -50)])
def test_a_near_that_is_typed_by_eye_is_quiet(near):
    assert four_bar(100, 40, 120, 80, near, start="60 deg").solve().warnings == ()


def test_a_near_that_only_says_on_which_side_a_slider_lies_is_quiet():
    assert Mechanism(**slider_crank(near={"B": "100 mm"})).solve().warnings == ()


@pytest.mark.parametrize("name", examples())
def test_no_bundled_example_has_any_of_these_warnings(name):
    text = " ".join(load(name).solve().warnings)
    assert not re.search("cannot turn fully|within rounding|fits no assembly|acts only between", text)


def test_lines_to_copy_are_read_in_a_file_with_decimal_commas():
    keys = slider_crank("0,25 m", "1,2 m", near={"B": "9 m"})
    after = Mechanism(**copied(keys, told(Mechanism(**keys).solve(), "fits no assembly well")))
    assert after.solve().warnings == () and after.solve(at=0).slide(3).position.si == pytest.approx(1.45)


# The default assembly


@pytest.mark.parametrize("start", [-40, 10, 30])
def test_a_peaucellier_linkage_with_no_near_draws_its_straight_line(start):
    bars = {2: "OB", 3: "OC", 4: "AB", 5: "AC", 6: "BP", 7: "CP"}
    links = {k: {"points": {a: 0, b: "100 mm" if a == "O" else "50 mm"}} for k, (a, b) in bars.items()}
    mechanism = Mechanism(
        frame={"points": {"O": 0, "Q": "35 mm"}},
        links={1: {"points": {"Q": 0, "A": "35 mm"}}, **links},
        driver={"link": 1, "speed": "1 rad/s", "start": f"{start} deg", "end": "45 deg"},
    )
    assert mechanism.solve().point("P").position.x.to("mm").magnitude == pytest.approx((100**2 - 50**2) / 70)
    (taken,) = (pose for pose in mechanism.assemblies() if pose.taken)
    assert taken.points["P"].x.to("mm").magnitude == pytest.approx((100**2 - 50**2) / 70)


def test_a_slider_that_only_passes_a_fixed_point_keeps_its_positive_slide():
    keys = slider_crank(driver={"link": 1, "speed": "60 rpm"}, frame={"points": {"O": 0, "G": "250 mm"}})
    assert Mechanism(**keys).solve(at=0).slide(3).position.si == pytest.approx(0.25)


# Drivers


def test_two_bare_drivers_have_their_motion_and_no_forces(cli):
    status, out, _ = cli("solve", FILES / "two-bare-drivers.toml", "--json")
    data = json.loads(out)
    t = np.array(data["input"])
    assert status == 0 and np.array(data["points"]["D"]["position"])[:, 1] == pytest.approx(0.04 * np.sin(np.pi * t))
    assert not np.any([each["force"] for each in data["reactions"]])
    checks = load(FILES / "two-bare-drivers.toml").solve().verify()
    assert checks.worst == 0 and [each.si.tolist() for each in checks.drivers.values()] == [[0] * 12] * 2


@pytest.mark.parametrize("command", ["solve", "solve --csv", "solve --at=0.3s", "worksheet -o a.ipynb", "key -o a.csv"])
def test_two_bare_drivers_go_through_the_commands(cli, command):
    name, *options = command.split()
    assert cli(name, FILES / "two-bare-drivers.toml", *options)[0] == 0


def test_the_cycle_of_a_boom_covers_the_travel_of_its_cylinder(cli):
    OA, OB, lengths = math.hypot(0.3, 0.5), 0.9, (0.8, 1.24)
    boom = [cosine_rule(OA, OB, AB) - math.degrees(math.atan2(0.5, 0.3)) for AB in lengths]
    mu = sorted(cosine_rule(AB, OB, OA) for AB in lengths)
    data = json.loads(cli("cycle", "lift-boom", "--json")[1])
    assert np.degrees([data["minimum"]["position"], data["stroke"]]) == pytest.approx([boom[0], boom[1] - boom[0]])
    assert np.degrees(data["pressure_angles"]["B"]["transmission"]) == pytest.approx(mu)
    assert data["pressure_angles"]["B"]["input"] == pytest.approx(0.64)
    for shown in (cli("cycle", "lift-boom")[1], load("lift-boom").cycle()._repr_markdown_()):
        assert f"{90 - mu[0]:.3f}" in shown and "check the lengths" not in shown


# Parallel guides


def tangent(**driver):
    """B runs along the line y = 50 mm, so that x = 50 mm / tan φ."""
    links = {
        1: {"points": {"O": 0}},
        2: {"points": {"B": 0}, "slides": {"on": 1, "through": "O"}},
        3: {"points": {"B": 0}, "slides": {"on": 0, "through": [0, "50 mm"]}},
    }
    driver = {"link": 1, "speed": "1 rad/s", "start": "40.1 deg", **driver}
    return {"frame": {"points": {"O": 0}}, "links": links, "driver": driver}


@pytest.mark.parametrize("driver", [{}, {"end": "250 deg"}, {"speed": "-1 rad/s", "end": "-20 deg"}])
def test_the_methods_stop_at_parallel_guides(driver):
    mechanism = Mechanism(**tangent(**driver))
    for method, what in ((methods.harmonics, "s_3"), (methods.diagram, "s_3"), (methods.marked_path, "B")):
        with pytest.raises(VecmechError, match=r"180°, where the sliders of group .* run off to infinity"):
            method(mechanism, what)


def test_the_cure_for_parallel_guides_gives_a_diagram():
    with pytest.raises(VecmechError) as refusal:
        methods.diagram(Mechanism(**tangent()), "s_3")
    keys = copied(tangent(), str(refusal.value))
    first, last = (1 / math.tan(scalar(keys["driver"][key]).si) for key in ("start", "end"))
    assert methods.diagram(Mechanism(**keys), "s_3").values.si[-1] == pytest.approx(0.05 * (last - first))


# Narrow loads

BLOW = {"link": 3, "at": "B", "force": ["-1 kN", 0], "resists": True, "between": ["190.001 mm", "190.003 mm"]}


@pytest.mark.parametrize(("force", "direction"), [("-1 kN", "+"), ("1 kN", "-")])
def test_a_narrow_load_decides_the_working_stroke(force, direction):
    keys = slider_crank(loads=[BLOW | {"force": [force, 0]}])
    keys["links"]["3"]["slides"]["through"] = [0, "20 mm" if direction == "+" else "-20 mm"]
    assert Mechanism(**keys | {"loads": []}).cycle().working.direction != direction  # it is the quicker one
    assert Mechanism(**keys).cycle().working.direction == direction


def test_a_load_that_acts_between_the_positions_is_told_with_a_position_that_has_it():
    mechanism = Mechanism(**slider_crank(loads=[BLOW]))
    at = re.search('solve at "(.+)"', told(mechanism.solve(), "acts only between"))[1]
    there = mechanism.solve(at=at)
    assert there.warnings == () and abs(there.reaction(2, 3).force.x.si) == pytest.approx(1000)


def test_the_efficiency_over_a_cycle_counts_a_narrow_load():
    mechanism = Mechanism(**slider_crank(loads=[BLOW], friction=[{"slider": 3, "coefficient": 0.1}]))
    slope = math.tan(math.radians(cosine_rule(200, 190.002, 50)))  # of the rod, which presses the slider on its guide
    assert mechanism.solve().friction.cycle_efficiency.si == pytest.approx(1 - 0.1 * slope, rel=1e-4)
