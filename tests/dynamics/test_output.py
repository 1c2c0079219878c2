"""The machine as users meet it: the command, the true solution, the report, the worksheet, and bad input."""

import json
import re

import nbformat
import numpy as np
import openpyxl
import pytest

from tests.support.mechanisms import example, four_bar
from tests.support.notebooks import run
from vecmech import Mechanism, VecmechError, draw, load, scalar
from vecmech.document.blocks import Figure, Table
from vecmech.document.drawing.shapes import places
from vecmech.dynamics import from_moments
from vecmech.dynamics.chapters import CHAPTERS
from vecmech.files import bundled
from vecmech.report.contents import project_of

CUT = 7000 * 0.335  # the shaper's work


def test_the_command_states_its_assumptions_figures_and_steps(cli):
    status, out, err = cli("machine", "cutting-shaper", "--fluctuation", "5%")
    assert (status, err) == (0, "")
    assert "constant moment" in out and "(ω_max + ω_min)/2 = 6.283 rad/s = 60 rpm" in out
    assert re.search(r"in a cycle +2345 J\n", out) and re.search(r"at the mean speed +2345 W\n", out)
    assert "J_red = m_2 * abs(v_B^q)**2 + " in out and "J_f * delta * omega_m**2 = T^a - T^b" in out
    assert re.search(r"at the mean speed +3.145 hp\n", cli("machine", "cutting-shaper", "--units", "US")[1])


def test_the_json_holds_the_true_solution(cli):
    data = json.loads(cli("machine", "cutting-shaper", "--fluctuation=0.2", "--positions=8", "--json")[1])
    assert [data["work"], data["fluctuation"], *data["speeds"]] == pytest.approx([CUT, 0.2, 1.8 * np.pi, 2.2 * np.pi])
    assert data["solution"]["balancing"]["moment"] == pytest.approx([-CUT / (2 * np.pi)] * 8)
    assert data["solution"]["links"]["1"]["omega"] == pytest.approx(data["omega"])
    assert data["fluctuation_estimate"] is None and data["flywheel_estimate"] > 0
    assert [set(reaction["force"]) for reaction in data["reactions"]] == [{"peak", "input", "rms"}] * 7

    status, out, err = cli("machine", "cutting-shaper", "--json")
    stalled = json.loads(out)
    assert status == 0 and "would stall" in err and set(stalled) == set(data)
    assert [stalled[key] for key in ("runs", "fluctuation", "omega", "solution")] == [False, None, None, None]


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["engine", "--flywheel", "0.001 kg*m^2"], "There is no steady running: the machine would stall"),
        (["engine", "--flywheel", "0.3 kg*m^2"], "the loads drive the crank, as in an engine"),
        (["parallelogram", "--fluctuation", "0.1"], "No flywheel is needed"),
    ],
)
def test_the_command_says_what_is_special(cli, arguments, text):
    assert text in cli("machine", *arguments)[1]


def test_a_force_analysis_that_misses_the_drives_moment_fails_the_command(cli, monkeypatch):
    monkeypatch.setattr("vecmech.dynamics.reduction._bodies", lambda _: [])
    status, out, _ = cli("machine", "engine", "--fluctuation", "0.1")
    assert status == 1 and "CHECK FAILED" in out


@pytest.mark.parametrize("language", ["uk", "ru", "pl"])
def test_the_command_speaks_each_language(cli, language):
    for options in (["--fluctuation", "0,05"], []):
        _, *text = cli("machine", "cutting-shaper", *options, "--lang", language)[1].splitlines()
        assert "6,283" in (text := "\n".join(text)) and not re.search(r"\d\.\d|\b(the|of|flywheel)\b", text)


def test_the_true_solution_is_an_ordinary_one_at_that_speed_and_acceleration():
    machine = load("whitworth").machine(fluctuation=0.3)
    keys, true = example("whitworth"), machine.solve().at(10)
    keys["driver"] |= {"speed": machine.omega.at(10), "acceleration": machine.epsilon.at(10)}
    keys["links"]["1"]["inertia"] = scalar("0.1 kg*m^2") + machine.flywheel
    plain = Mechanism(**keys).solve(at=machine.input.at(10))
    assert len(true.steps) == len(plain.steps)
    for ours, theirs in zip(true.steps, plain.steps, strict=True):
        for result, expected in zip(ours.results, theirs.results, strict=True):
            assert result.si == pytest.approx(expected.si, abs=1e-8), result.name
    assert true.point("E").acceleration_analogue.si == pytest.approx(plain.point("E").acceleration_analogue.si)
    ours, theirs = (draw.acceleration_plan(each).drawing for each in (true, plain))
    assert np.hstack([*map(places, ours.shapes)]) == pytest.approx(
        np.hstack([*map(places, theirs.shapes)]), abs=1e-6, nan_ok=True
    )


def test_the_graph_reaches_the_two_speeds():
    chart = draw.machine(load("engine").machine(fluctuation=0.1)).drawing
    assert [panel.y.symbol for panel in chart.panels] == ["J_red", "M_red", "A", "omega", "epsilon"]
    omega = chart.panels[3].curves[0].y
    assert [omega.min(), omega.max(), *chart.x.limits] == pytest.approx([76 * np.pi, 84 * np.pi, 0, 720], rel=1e-5)


@pytest.mark.filterwarnings("ignore:the mechanism does not assemble")
def test_the_report_has_the_chapter_only_for_a_machine(cli, tmp_path):
    assert cli("report", "engine", "--fluctuation", "1/50", "-o", "engine.xlsx")[0] == 0
    header, *rows = openpyxl.load_workbook(tmp_path / "engine.xlsx")["Machine"].values
    omega = [row[header.index("omega, rad/s")] for row in rows]
    assert np.ptp(omega) / (80 * np.pi) == pytest.approx(1 / 50, rel=0.02)  # 24 positions nearly meet both extremes
    blocks = [type(block) for block in CHAPTERS[0].pages(project_of(load("cutting-shaper")))]
    assert (blocks.count(Table), blocks.count(Figure)) == (3, 1)  # it stalls, so there are no reactions

    rocking, bare = (
        four_bar(100, 60, 70, 60, near=(80, 80)),
        four_bar(100, 40, 120, 80, near=(135, 70)).description | {"loads": []},
    )
    assert [list(CHAPTERS[0].pages(project_of(each, at="30 deg"))) for each in (rocking, Mechanism(**bare))] == [[], []]
    with pytest.raises(VecmechError, match="does not turn fully"):
        list(CHAPTERS[0].pages(project_of(rocking, fluctuation=0.1)))


def test_the_worksheet_sizes_both_drives(tmp_path):
    notebook = nbformat.read(bundled("worksheets") / "14-sizing-the-drive.ipynb", 4)
    figures = "machine.mean_power", "machine.peak_power_at_constant_speed", "m_rim", "J_f", "shaft.energy_swing"
    mean, peak, rim, wheel, swing = run(notebook, tmp_path, *(f"{figure}.si" for figure in figures))
    assert [mean, rim * 0.2**2 * 24**2] == pytest.approx([CUT, wheel])
    assert (round(peak / mean, 1), round(swing)) == (2.5, 1204)


def test_a_mechanism_that_cannot_run_round_is_refused():
    with pytest.raises(VecmechError, match=r"does not turn fully: it stops at -105\.96° and 105\.96°"):
        four_bar(100, 60, 70, 60, near=(80, 80)).machine(fluctuation=0.1)
    with pytest.raises(VecmechError, match="sliding driver has no steady running"):
        load("double-slider").machine()
    with pytest.raises(VecmechError, match=r"driver\.speed: is zero"):
        four_bar(100, 40, 120, 80, near=(135, 70), speed=0).machine()
    winding = [{"link": 1, "moment": lambda motion: scalar(motion.input.si, "N*m")}]
    with pytest.raises(VecmechError, match="do not repeat after 360°"):
        Mechanism(**example("four-bar") | {"loads": winding}).machine()


@pytest.mark.parametrize(
    ("options", "text"),
    [
        *(({"fluctuation": bad}, "fluctuation: .* not a fraction") for bad in (5, 0, -0.1, "1/0", "3 mm", "", [0.1])),
        ({"flywheel": "2 kg"}, "flywheel: .* is a mass"),
        ({"flywheel": "-2 kg*m^2"}, "flywheel: .* is negative"),
        ({"flywheel": 2}, "flywheel: 2 has no unit"),
        ({"flywheel": "2 kg*m^2", "fluctuation": 0.1}, "keep one"),
        ({"positions": 0}, "positions: 0 is not a whole number"),
    ],
)
def test_bad_options_are_refused(options, text):
    with pytest.raises(VecmechError, match=text):
        load("engine").machine(**options)


@pytest.mark.parametrize(
    ("changes", "text"),
    [
        ({"angle": scalar([0, 200, 100], "deg")}, "angle: must rise"),
        ({"angle": "90 deg"}, "angle: must rise"),
        ({"speed": "-5 rpm"}, "speed: must be one positive"),
        ({"driving": None}, "there is no moment"),
        ({"driving": scalar([1, 2], "N*m")}, "driving: has 2 values"),
        ({"resisting": "7 N*m"}, "31.42 J in a cycle and the resisting one takes 43.98 J"),
        ({"inertia": scalar([1, 2, 3], "kg*m^2")}, "inertia: .* does not end the cycle as it began"),
    ],
)
def test_bad_moments_are_refused(changes, text):
    given = {"angle": scalar([0, 180, 360], "deg"), "driving": scalar([0, 10, 0], "N*m"), "speed": "60 rpm"}
    with pytest.raises(VecmechError, match=text):
        from_moments(**given | changes, fluctuation=0.1)


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_a_machine_with_no_excess_work_shows_no_rounding_as_such():
    assert not load("parallelogram").machine().excess_work.si.any()


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_the_steps_show_no_rounding_noise_where_a_slider_is_at_rest():
    ram = Mechanism(
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": "50 mm"}, "inertia": "5 kg*m^2"},
            2: {"points": {"A": 0, "B": "200 mm"}},
            3: {"points": {"B": 0}, "slides": {"on": 0, "through": [0, "30 mm"]}, "mass": "40 kg"},
        },
        driver={"link": 1, "speed": "60 rpm", "start": {"working_stroke": "3"}},
        loads=[{"link": 3, "force": "100 N"}],
    )
    steps = ram.machine(positions=1).steps
    shown = steps._repr_markdown_()
    assert "M_red = " in repr(steps) and "e-" not in repr(steps)
    assert "red" in shown and "{10}^" not in shown
