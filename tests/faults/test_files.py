"""Mechanism files are read as their authors meant them, or the user is told."""

import inspect
import json
import math
import re
import tomllib
import warnings

import nbformat
import numpy as np
import pytest
from jsonschema import Draft7Validator

from tests.support.shell import variables_after
from vecmech import Mechanism, VecmechError, VecmechWarning, check, load, scalar, u, write_report, write_worksheet

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")

G = 9.80665
INDICATOR = [["deg", "MPa"], [0, 0], [270, 0], [340, 1], [375, 4], [420, 1], [540, 0], [720, 0]]


def slider_crank(speed="600 rpm", rod=None, **more):
    """A crank of 45 mm and a rod of 160 mm."""
    links = {
        1: {"points": {"O": 0, "A": "45 mm"}},
        2: {"points": {"A": 0, "B": "160 mm"}, **(rod or {})},
        3: {"points": {"B": 0}, "slides": {"on": 0, "through": "O"}},
    }
    driver = {"link": 1, "speed": speed}
    return {"frame": {"points": {"O": 0}}, "links": links, "driver": driver, "near": {"B": "205 mm"}, **more}


def heard(call):
    """What it returns, and the warnings that it gives."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", VecmechWarning)
        result = call()
    return result, [str(each.message) for each in caught]


def refusal(keys):
    with pytest.raises(VecmechError) as caught:
        heard(lambda: Mechanism(**keys))
    return str(caught.value)


def lines_in(message):
    """Each `key = value` that a message offers, as TOML reads it."""
    return [tomllib.loads(line) for line in re.findall(r'\w+ = (?:\[.*?\]|".*?"|\d+)', message)]


def values_in(message):
    """The quoted values after the cause."""
    return re.findall('"(.*?)"', message.rpartition("; ")[2])


@pytest.mark.parametrize(
    "call",
    [
        lambda: Mechanism(**slider_crank("5 1/s")),
        lambda: Mechanism(**slider_crank(rod={"mass": "1 kg", "centre": "B"})).solve(),
        lambda: Mechanism(**slider_crank(rod={"mass": "1 kg", "centre": "B"})).machine(fluctuation=0.1),
        lambda: scalar("1 m") * Mechanism(**slider_crank("= 2 * w", parameters={"w": "5 1/s"})).parameters["w"],
    ],
)
def test_a_warning_points_at_the_users_own_line(call):
    with pytest.warns(VecmechWarning) as caught:
        call()
    assert {(each.filename, each.lineno) for each in caught} == {(__file__, inspect.getsourcelines(call)[1])}


# Keys that are left out


def test_a_rod_with_a_mass_and_no_centre_is_named_and_both_cures_are_right():
    _, (warning,) = heard(lambda: Mechanism(**slider_crank("2400 rpm", {"mass": "0.7 kg"}, gravity=0)))
    assert "link 2" in warning
    # At 0°, A accelerates by r ω² and B by r ω² (1 + r / l), both along the rod.
    for cure, share in zip(lines_in(warning), (0.5, 0), strict=True):
        solution = Mechanism(**slider_crank("2400 rpm", {"mass": "0.7 kg", **cure}, gravity=0)).solve(at=0)
        pull = 0.7 * 0.045 * (80 * math.pi) ** 2 * (1 + share * 45 / 160)
        assert solution.reaction(1, 2).force.size.si == pytest.approx(pull)


def test_the_middle_of_a_rod_whose_length_is_a_parameter_is_offered_as_a_formula():
    keys = slider_crank(rod={"points": {"A": 0, "B": "= l + 10 mm"}, "mass": "1 kg"}, parameters={"l": "150 mm"})
    keys["links"][2] |= lines_in(heard(lambda: Mechanism(**keys))[1][0])[0]
    centre = Mechanism(**keys).with_parameters(l="190 mm").solve(at=0, forces=False).point("S2")
    assert centre.position.x.si == pytest.approx(0.045 + 0.1)


def test_a_point_that_is_named_like_a_centre_is_offered():
    rod = {"points": {"A": 0, "S2": "50 mm", "B": "160 mm"}, "mass": "1 kg"}
    assert lines_in(heard(lambda: Mechanism(**slider_crank(rod=rod)))[1][0])[0] == {"centre": "S2"}


@pytest.mark.parametrize(
    ("link", "points", "driver", "warns"),
    [
        (1, None, {}, False),
        (3, None, {}, False),
        (2, {"A": "-60 mm", "B": "100 mm"}, {}, False),
        (1, {"A": 0, "O": "-45 mm"}, {}, True),
        (1, None, {"end": "40 deg"}, True),
    ],
)
def test_a_balanced_crank_a_slider_and_an_origin_amid_the_points_need_no_centre(link, points, driver, warns):
    keys = slider_crank()
    keys["links"][link] |= {"mass": "1 kg"} | ({"points": points} if points else {})
    keys["driver"] |= driver
    assert len(heard(lambda: Mechanism(**keys))[1]) == warns


def test_a_force_that_would_act_at_the_cranks_pivot_is_named():
    force = {"link": 1, "force": [0, "-100 N"]}
    _, (warning,) = heard(lambda: Mechanism(**slider_crank(loads=[force])))
    moments = [Mechanism(**slider_crank(loads=[force | cure])).solve(at=0).balancing.si for cure in lines_in(warning)]
    assert moments == pytest.approx([4.5, 0])


@pytest.mark.parametrize("force", ["-100 N", {"table": [["deg", "N"], [0, -100], [360, -100]]}])
def test_a_force_that_would_act_across_its_guide_is_named(force):
    def upright(**more):
        keys = slider_crank(loads=[{"link": 3, "force": force, **more}], near={"B": [0, "150 mm"]})
        keys["links"][3]["slides"]["angle"] = "90 deg"
        return Mechanism(**keys)

    along, across = lines_in(heard(upright)[1][0])
    assert upright(**along).solve(at=0).balancing.si == pytest.approx(4.5)
    assert upright(**across).solve(at=0).balancing.si == pytest.approx(0, abs=1e-9)


# Tables and windows near a whole turn


def humps(unit, *angles, **more):
    """Triangles of 160 N·m, whose mean is 80 N·m."""
    rows = [[angle, -160 * (index % 2)] for index, angle in enumerate(angles)]
    return slider_crank(loads=[{"link": 1, "moment": {"table": [[unit, "N*m"], *rows]}, **more}])


@pytest.mark.parametrize(
    ("unit", "angles"),
    [("rad", (0, 1.57, 3.14, 4.71, last)) for last in (6.28, 6.3)]
    + [("rad", (0, 3.1, 6.3, 9.4, 12.6))]
    + [("deg", (0, 90, 180, 270, last)) for last in (359, 361, 719, 721)],
)
def test_a_last_angle_that_is_rounded_still_ends_the_cycle(unit, angles):
    machine = Mechanism(**humps(unit, *angles)).machine(fluctuation=0.02)
    assert machine.mean_power.si == pytest.approx(80 * 20 * math.pi, rel=3e-3)
    assert len(machine.input.si) == (24 if angles[-1] in (12.6, 719, 721) else 12)


@pytest.mark.parametrize("end", ["361 deg", "6.3 rad"])
def test_a_window_that_is_a_rounded_turn_is_always_open(end):
    mechanism = Mechanism(**slider_crank(loads=[{"link": 1, "moment": "-8 N*m", "between": [0, end]}]))
    assert mechanism.solve().balancing.si == pytest.approx([8] * 12)


@pytest.mark.parametrize(("angles", "means"), [((0, 200, 390), [130 / 3]), ((180, 360, 540), [40, 80])])
def test_a_table_that_may_have_one_turn_or_two_says_which_was_taken(angles, means):
    _, (warning,) = heard(lambda: Mechanism(**humps("deg", *angles)))
    machines = [Mechanism(**humps("deg", *angles, **cure)).machine(fluctuation=0.02) for cure in lines_in(warning)]
    assert [machine.drive_moment.si for machine in machines] == pytest.approx(means)


def test_a_window_in_the_second_turn_is_questioned_but_one_through_zero_is_not():
    def window(*between):
        return Mechanism(**slider_crank(loads=[{"link": 1, "moment": "1 N*m", "between": between}]))

    assert "turns = 2" in heard(lambda: window("6.28 rad", "9.42 rad"))[1][0]
    assert window("300 deg", "420 deg").solve(at=[0, "90 deg"]).balancing.si == pytest.approx([-1, 0])


# The angle turned


def engine(speed, start=0, pressure=None, **more):
    gas = {"link": 3, "bore": "80 mm", "pressure": pressure or {"table": INDICATOR}, **more}
    keys = slider_crank("= n", loads=[gas], parameters={"n": speed, "phi0": start})
    keys["driver"]["start"] = "= phi0"
    return Mechanism(**keys)


def engine_moment(turned):
    """The gas's moment in the sense of rotation, from the piston's travel by hand."""
    pressure = 1e6 * np.interp(np.degrees(turned), *np.transpose(INDICATOR[1:]))
    sin, cos = np.sin(turned), np.cos(turned)
    return pressure * math.pi * 0.04**2 * 0.045 * sin * (1 + 0.045 * cos / np.sqrt(0.16**2 - (0.045 * sin) ** 2))


TURNED = np.arange(24) * math.pi / 6


def test_a_clockwise_engine_is_warned_of_and_gives_its_mirror_images_power_with_the_key():
    power = engine_moment(np.linspace(0, 4 * math.pi, 72_000, endpoint=False)).mean() * 80 * math.pi
    machine, (warning,) = heard(lambda: engine("-2400 rpm").machine(fluctuation=0.02))
    assert "backwards" in warning and machine.warnings == (warning,)
    cured = [engine("-2400 rpm", **cure).machine(fluctuation=0.02) for cure in lines_in(warning)]
    assert [each.mean_power.si for each in cured] == pytest.approx([-power, power], rel=1e-5)
    assert cured[0].flywheel.si == pytest.approx(engine("2400 rpm").machine(fluctuation=0.02).flywheel.si)


def test_a_function_and_a_window_take_the_angle_turned_too():
    def gas(motion):
        return np.interp(motion.input.to("deg").magnitude, *np.transpose(INDICATOR[1:])) * u.MPa

    solution = engine("-2400 rpm", pressure=gas, angles="turned", turns=2).solve(24)
    assert solution.balancing.si == pytest.approx(engine_moment(TURNED), abs=1e-9)

    brake = {"link": 1, "moment": "5 N*m", "between": ["20 deg", "70 deg"]}
    keys = slider_crank("-60 rpm", loads=[brake])
    assert "backwards" in heard(Mechanism(**keys).solve)[1][0]
    keys["driver"]["start"], brake["angles"] = "10 deg", "turned"
    assert Mechanism(**keys).solve().balancing.si == pytest.approx([0, -5, -5] + [0] * 9)


def test_the_angle_turned_follows_a_swept_speed_and_start():
    variants = {"n": ["2400 rpm", "-2400 rpm", "-2400 rpm"], "phi0": ["0 deg", "0 deg", "360 deg"]}
    balancing = engine("2400 rpm", "0 deg", angles="turned").sweep(variants, 24).balancing.to("N*m").magnitude
    assert balancing == pytest.approx(np.outer([-1, 1, 1], engine_moment(TURNED)), abs=1e-9)
    assert "backwards" in heard(lambda: engine("2400 rpm").sweep({"n": variants["n"]}))[1][0]


def test_the_angle_turned_is_counted_from_the_beginning_of_the_working_stroke():
    brake = {"link": 1, "moment": "-5 N*m", "between": ["20 deg", "70 deg"]}
    keys = slider_crank(loads=[brake], near={"B": "115 mm"})
    keys["driver"]["start"] = {"working_stroke": 3, "direction": "+"}
    brake |= lines_in(heard(Mechanism(**keys).solve)[1][0])[0]
    solution = Mechanism(**keys).solve()
    assert abs(solution.input.si[0]) == pytest.approx(math.pi)
    assert solution.balancing.si == pytest.approx([0, 5, 5] + [0] * 9)


@pytest.mark.parametrize("angles", [(0, -100, -360), (360, 100, 0), (0, 180, 360)])
def test_a_table_that_falls_with_the_crank_or_is_symmetrical_is_not_questioned(angles):
    keys = humps("deg", *angles)
    keys["driver"]["speed"] = "-600 rpm"
    assert Mechanism(**keys).solve().warnings == ()


def test_the_new_keys_reach_the_saved_file_the_schema_and_the_worksheet(cli, tmp_path):
    keys = slider_crank("2400 r/min clockwise", {"mass": 0, "center": "B"}, gravity=0)
    keys["loads"] = [{"link": 3, "bore": "80 mm", "pressure": {"table": INDICATOR}, "angles": "turned"}]
    Mechanism(**keys).save(path := tmp_path / "engine.toml")
    saved, schema = tomllib.loads(path.read_text()), Draft7Validator(json.loads(cli("schema")[1]))
    schema.validate(saved)
    saved["links"]["2"]["centre"] = "B"
    assert not schema.is_valid(saved) and "both centre and center" in refusal(saved)

    write_worksheet(load(path), tmp_path / "a.ipynb", at="-390 deg")
    cells = nbformat.read(tmp_path / "a.ipynb", 4).cells
    names = variables_after(*(cell.source for cell in cells if cell.cell_type == "code"))
    assert names["M_b"].z.si == pytest.approx(engine_moment(math.radians(390)))


# A comma before three digits


def with_points(crank="45.5 mm", rod="160 mm", mass="2 kg", speed="600 rpm", force="-10 N", **parameters):
    keys = slider_crank(speed, gravity="9.81 m/s^2", parameters=parameters, near={})
    keys["links"][1]["points"]["A"], keys["links"][2]["points"]["B"] = crank, rod
    keys["links"][1]["mass"], keys["links"][3]["mass"] = "3 kg", mass
    keys["loads"] = [{"link": 3, "force": force}, {"link": 3, "force": "5 N"}]
    return keys


@pytest.mark.parametrize(
    "keys",
    [
        {"crank": "7,071 см"},
        {"crank": "1,500 cm"},
        {"crank": "7,071 mm", "rod": "27.5 mm"},
        {"crank": "= 7,071 cm + 2 mm"},
        {"crank": "= r", "r": "7,071 cm"},
        {"rod": "= k * r", "k": "3,162", "r": "45.5 mm"},
        {"crank": "= l / 3,162", "l": "160 mm"},
        {"mass": "4,125 kg"},
        {"crank": "7,071 mm", "rod": "28.5 mm"},
        {"speed": "5,027 rad/s"},
        {"force": "-1,500 MN"},
    ],
)
def test_a_thousand_that_is_absurd_beside_the_other_sizes_is_refused_with_both_readings(keys):
    (typed,) = re.findall(r"\d,\d+", str(keys))
    cures = re.search(r"write ([\d.]+), or (\d+) if", refusal(with_points(**keys))).groups()
    assert cures == (typed.replace(",", "."), typed.replace(",", ""))
    for cure in cures:
        Mechanism(**with_points(**{key: text.replace(typed, cure) for key, text in keys.items()}))


@pytest.mark.parametrize(
    "keys",
    [
        {"crank": "300.5 mm", "rod": "1,200 mm"},
        {"crank": "12.5 mm", "rod": "1,200 mm"},
        {"crank": "3,000 mm", "rod": "12,000 mm", "pin": "40 mm"},
        {"crank": "300.5 mm", "rod": "1,234 mm"},
        {"force": "-1,500 N"},
        {"force": "-1,600 kN"},
        {"force": "-6,300 kN"},
        {"mass": "12,500 kg"},
        {"speed": "1,047 rad/s"},
        {"force": "-1,234 N"},
        {"mass": "1,200 kg"},
        {"speed": "1,450 rpm"},
        {"E": "210,000 MPa"},
    ],
)
def test_a_thousand_that_may_be_meant_is_read_as_one(keys):
    solution, told = heard(lambda: Mechanism(**with_points(**keys)).solve(at="50 deg"))
    plain = Mechanism(**with_points(**{key: text.replace(",", "") for key, text in keys.items()}))
    assert solution.balancing.si == plain.solve(at="50 deg").balancing.si
    assert told and all("is read as" in warning for warning in told)


def test_a_value_that_is_set_is_weighed_too(cli):
    Mechanism(**with_points(crank="= r", r="45.5 mm")).save("a.toml")
    status, _, said = cli("solve", "a.toml", "--set", "r=7,071 см")
    assert status == 2 and "7.071 or 7071" in said and "is read as" not in said


@pytest.mark.parametrize("value", ["45,5 mm", "45 mm"])
def test_a_value_that_is_set_does_not_change_how_the_others_are_read(value):
    keys = slider_crank(parameters={"r": "45.5 mm", "F": "1,500 N"}, loads=[{"link": 1, "moment": "= F * r"}])
    assert heard(lambda: Mechanism(**keys))[0].with_parameters(r=value).parameters["F"].si == 1500


def test_a_point_that_may_mark_thousands_is_questioned():
    _, (warning,) = heard(lambda: Mechanism(**slider_crank(parameters={"l": "1.200 mm"})))
    cures = re.search(r"write (\S+) if .* else (\S+)", warning).groups()
    lengths = [Mechanism(**slider_crank(parameters={"l": f"{cure} mm"})).parameters["l"].si for cure in cures]
    assert lengths == pytest.approx([1.2, 0.0012])


# Cures


def placed(key, value):
    if key in ("mass", "inertia"):
        return slider_crank(rod={key: value, "centre": "B"})
    if key in ("gravity", "speed"):
        return slider_crank(**{key: value})
    more = {"pressure": {"bore": "80 mm"}, "stiffness": {"free": 0}}.get(key, {})
    return slider_crank(loads=[{"link": 3, key: value, **more}])


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("mass", "2452 N", [250]),
        ("mass", "10 lbf", [4.5359]),
        ("mass", "45 кгс", [45]),
        ("force", "250 kg", [250 * G] * 2),
        ("force", "-2,5 т", [-2500 * G] * 2),
        ("moment", "12 кгм", [12 * G] * 2),
        ("pressure", "5 kg/cm^2", [5e4 * G] * 2),
        ("stiffness", "2 kg/mm", [2e3 * G] * 2),
        ("inertia", "0.5 kg*m*s^2", [0.5 * G] * 2),
        ("inertia", "12 kgf*m^2", [3, 12]),
        ("inertia", "0.5 kg/m^2", []),
        ("mass", "3 mm", []),
        ("mass", "heavy", [70]),
        ("force", "2 + 3 N", [70]),
        ("mass", "1234.5678", [1234.5678]),
        ("pressure", 200000, [2e5, 2e8]),
        ("gravity", 32.2, [9.8146, 32.2]),
        ("speed", "240π 1/min", [4 * math.pi]),
    ],
)
def test_a_suggested_value_is_accepted_and_is_what_was_meant(key, typed, meant):
    cures = values_in(refusal(placed(key, typed)))
    assert [scalar(cure).si for cure in cures] == pytest.approx(meant, rel=2e-4)
    for cure in cures:
        Mechanism(**placed(key, cure))


def test_a_weight_in_place_of_a_mass_is_offered_as_250_kg():
    assert values_in(refusal(placed("mass", "2452 N"))) == ["250 kg"]


def test_a_suggested_number_has_the_files_decimal_mark():
    keys = placed("mass", "11,03 N") | {"gravity": "9,81 m/s^2"}
    assert values_in(refusal(keys)) == ["1,1250 kg"]


def test_an_angle_of_friction_is_offered_as_its_tangent():
    cure = refusal(slider_crank(friction=[{"slider": 3, "coefficient": "30 deg"}])).rpartition(", ")[2]
    assert tomllib.loads(cure) == {"coefficient": pytest.approx(3**-0.5, rel=1e-4)}


def test_the_two_atmospheres_are_told_apart():
    assert [scalar(text).si for text in ("1 атм", "1 ат")] == pytest.approx([101_325, 1e4 * G])


def test_both_arcs_are_offered_for_a_window_that_runs_backwards():
    keys = slider_crank(loads=[{"link": 1, "moment": "1 N*m", "between": ["300 deg", "40 deg"]}])
    assert values_in(refusal(keys)) == ["40 deg", "300 deg", "-60 deg", "40 deg"]


@pytest.mark.parametrize(
    "entry",
    [
        {"link": 2, "moment": "1 N*m", "between": [0, "9 mm"]},
        {"link": 3, "force": "1 N", "between": [0, "9 deg"], "against": 3},
        {"link": 2, "moment": "1 N*m", "between": ["360 deg", "370 deg"], "against": 2},
    ],
)
def test_a_key_that_is_suggested_for_a_load_fits_this_mechanism(entry):
    (cure,) = lines_in(refusal(slider_crank(loads=[entry])))
    Mechanism(**slider_crank(loads=[entry | cure]))


@pytest.mark.parametrize("typed", ["= 2 r", "2 r", "2*r", "= 2r", "r + r"])
def test_twice_a_radius_is_never_two_turns(typed):
    (cure,) = values_in(refusal(slider_crank(parameters={"r": "45 mm", "l": typed})))
    assert Mechanism(**slider_crank(parameters={"r": "45 mm", "l": cure})).parameters["l"].si == 0.09


# Spellings


def omega(speed, **more):
    return Mechanism(**slider_crank(speed, **more)).solve(at=0).link(1).omega.z.si


COUNTER_CLOCKWISE = (
    "48 обертів за хвилину|48 оборотов в минуту|48 obrotów na minutę|48 rpm c.c.w.|48 obr/min w lewo|"
    "48 r/min|48r/min|48 r.p.m.|48 R.P.M|48 rev/min|48 r·min⁻¹|0.8 r/s|48 revs per minute|= 48 r/min|48 rpm ccw|"
    "48 rpm anticlockwise|48 rpm (counter-clockwise)|48 об/хв проти годинникової стрілки|"
    "48 об/мин против часовой стрелки|48 obr/min przeciwnie do ruchu wskazówek zegara"
)
CLOCKWISE = (
    "clockwise 48 rpm|48 rpm c.w.|48 rpm clock-wise|48 rpm in the clockwise direction|48 obr/min w prawo|"
    "48 об./мин. по ч.с.|48 obr./min zgodnie ze wskazówkami zegara|"
    "48 rpm clockwise|48 rpm CW|48 r.p.m., clockwise|-48 rpm clockwise|48 rpm ↻|48 об/хв за годинниковою стрілкою|"
    "48 об/мин по часовой стрелке|48 obr/min zgodnie z ruchem wskazówek zegara"
)


@pytest.mark.parametrize(("speeds", "sign"), [(COUNTER_CLOCKWISE, 1), (CLOCKWISE, -1)], ids=["ccw", "cw"])
def test_a_speed_is_read_as_the_textbooks_print_it(speeds, sign):
    for speed in speeds.split("|"):
        assert omega(speed, parameters={"r": "1 mm"}) == pytest.approx(sign * 1.6 * math.pi), speed


def test_an_acceleration_a_moment_and_a_parameter_may_have_a_sense():
    keys = slider_crank("= n", parameters={"n": "3 rad/s cw"}, loads=[{"link": 1, "moment": "4 N*m clockwise"}])
    keys["driver"]["acceleration"] = "2 rad/s^2 clockwise"
    solution = Mechanism(**keys).solve(at=0)
    crank = solution.link(1)
    assert (crank.omega.z.si, crank.epsilon.z.si, solution.balancing.si) == pytest.approx((-3, -2, 4))


@pytest.mark.parametrize(
    ("key", "typed", "words"),
    [
        ("speed", "-48 rpm ccw", "contradicts"),
        ("speed", "+48 rpm clockwise", "contradicts"),
        ("force", "5 N clockwise", "no sense of rotation"),
    ],
)
def test_a_sense_that_cannot_hold_is_refused(key, typed, words):
    assert words in refusal(placed(key, typed))


def test_a_formula_with_a_sense_is_offered_with_a_sign():
    (cure,) = values_in(refusal(slider_crank("= n + n clockwise", parameters={"n": "3 rad/s"})))
    assert omega(cure, parameters={"n": "3 rad/s"}) == -6


def test_a_heading_with_a_sense_is_refused_since_its_cells_have_signs(tmp_path):
    (path := tmp_path / "m.csv").write_text("phi, deg;M, N*m cw\n0;5\n180;-5\n360;5\n")
    assert "has a sense of rotation" in refusal(placed("moment", {"table": str(path)}))


def test_center_is_centre_in_a_sweep():
    keys = slider_crank("10 rad/s", {"mass": "1 kg", "center": "= c"}, parameters={"c": "40 mm"}, gravity=0)
    pulls = Mechanism(**keys).sweep({"c": ["40 mm", "80 mm"]}, at=0).reaction(1, 2).force.size.si
    assert pulls == pytest.approx([4.5 * (1 + share * 45 / 160) for share in (0.25, 0.5)])


# The reader's warnings


def test_the_readers_warnings_are_given_once_and_stay_in_the_results(tmp_path):
    keys = slider_crank("= w", {"mass": "1 kg"}, parameters={"w": "50 1/s", "F": "1,500 N", "k": "0.5"}, gravity=0)
    keys["loads"] = [{"link": 3, "force": "= k * F"}]
    mechanism, told = heard(lambda: Mechanism(**keys))
    assert len(told) == 3
    machine, other = mechanism.machine(fluctuation=0.1), mechanism.with_parameters(k="0.7")
    assert mechanism.sweep({"k": ["0.1", "0.2"]}).warnings[:3] == tuple(told)
    for result in (mechanism.solve(), mechanism.cycle(), machine, machine.solve(), other.solve()):
        assert result.warnings == tuple(told)
    assert mechanism.sweep({"k": ["0.1", "0.2"]}).variant(1).warnings[-1] == told[-1]
    mechanism.save(tmp_path / "a.toml")
    assert len(heard(lambda: mechanism.with_parameters(F="2,500 N"))[1]) == 1


def test_the_readers_warnings_stand_in_the_json(cli):
    mechanism, told = heard(lambda: Mechanism(**slider_crank(rod={"mass": "1 kg"}, gravity=0)))
    mechanism.save("a.toml")
    _, out, said = cli("solve", "a.toml", "--json")
    assert json.loads(out)["warnings"] == told and said.count("no centre") == 1


def test_the_note_has_the_readers_warnings_and_the_angle_turned_in_its_own_language(tmp_path):
    keys = slider_crank("-60 rpm", gravity=0, near={})
    keys["links"] = {1: {"points": {"A": 0, "O": "-45 mm"}, "mass": "1 kg"}}
    keys["loads"] = [{"link": 1, "moment": {"table": [["deg", "N*m"], [0, 0], [70, 5], [360, 0]]}, "angles": "turned"}]
    mechanism, _ = heard(lambda: Mechanism(**keys))
    assert write_report(mechanism, tmp_path / "a.html", fluctuation=0.1, language="uk")
    note = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "але не центр мас" in note and "повернулася від початкового положення" in note
    assert "залежно від кута, на який повернулася" in note


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_the_checkers_cure_for_gravity_has_the_files_decimal_mark():
    keys = slider_crank(rod={"mass": "1,250 kg", "centre": "80,5 mm"})
    with pytest.raises(VecmechError) as error:
        check(Mechanism(**keys), at="30 deg", G_2="12.26 N")
    (gravity,) = values_in(error.value.problem)
    assert check(Mechanism(**keys, gravity=gravity), at="30 deg", G_2="12.26 N").passed  # 1.25 × 9.81
