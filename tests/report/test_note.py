"""What the note says, whatever its format."""

import re
from collections import Counter

import numpy as np
import pytest

from benchmarks import baseline
from tests.support.mechanisms import example
from tests.support.reports import document, plain, pushed, rocking, rubbing, stored, words_of
from vecmech import Mechanism, check, load, synthesis
from vecmech.document.blocks import Equation, Figure, Heading, Paragraph, Table
from vecmech.document.drawing.chart import Chart, Curve, Panel
from vecmech.document.drawing.plotting import figure_of
from vecmech.document.math import flat


def chapters(note):
    return [block.text for block in note.blocks if isinstance(block, Heading) and block.level == 1]


def warnings_in(note):
    return " ".join(plain(b.text) for b in note.blocks if isinstance(b, Paragraph) and b.kind == "warning")


def table(note, caption):
    """The first with such a caption, as a column of texts under each header."""
    found = next(b for b in note.blocks if isinstance(b, Table) and plain(b.caption).startswith(caption))
    return {plain(header): [plain(row[k]) for row in found.rows] for k, header in enumerate(found.headers)}


def numbers(texts):
    return [float(text.replace("−", "-")) for text in texts]


def test_the_chapters_come_in_the_order_of_a_course_project(whitworth):
    wanted = ["Data and assumptions", "Structural analysis", "Positions", "Velocities", "Accelerations"]
    wanted += ["The method of closed vector contours", "Motion over the cycle", "Kinematic diagrams"]
    wanted += ["The method of the marked path", "Loads", "Reactions in the groups", "Balancing moment and force"]
    assert chapters(whitworth)[:13] == [*wanted, "Check of the force analysis"]


def test_every_recorded_result_is_in_the_note(whitworth):
    steps = load("whitworth").solve(at="165 deg").steps
    lines = [flat(line) for block in whitworth.blocks if isinstance(block, Equation) for line in block.lines]
    stated = {line.partition("=")[0].replace(" ", "") for line in lines} | set(table(whitworth, "Data")["Symbol"])
    greek = {"phi": "φ", "omega": "ω", "epsilon": "ε", "sigma": "σ", "alpha": "α", "Delta": "Δ", "_": "", "^": ""}
    names = {re.sub(r"[A-Z]?[a-z]{3,}|[_^]", lambda m: greek.get(m[0], m[0]), r.name) for s in steps for r in s.results}
    assert len(names) > 100 and names - stated == set()


def test_numbers_run_on_within_a_chapter_and_references_lead_to_them(whitworth):
    counts, chapter = Counter(), 0
    for block in whitworth.blocks:
        chapter += isinstance(block, Heading) and block.level == 1
        if isinstance(block, Equation | Table | Figure):
            counts[type(block), chapter] += 1
            assert block.number == f"{chapter}.{counts[type(block), chapter]}"
    titles = {block.number: block.picture.title for block in whitworth.blocks if isinstance(block, Figure)}
    cited = re.findall(r"form the plan in Figure (\d+\.\d+)", " ".join(words_of(whitworth)))
    assert [titles[number] for number in cited] == ["Velocity plan at 165°", "Acceleration plan at 165°"]


@pytest.mark.parametrize("name", ["whitworth", "triad"])
def test_the_tables_have_the_independent_solvers_values(name):
    expected = stored(name)
    note = document(name, f"{expected['input'][0]} rad")
    moments = expected["balancing"]["moment"]
    assert numbers(table(note, "Balancing load over")["Mb, N·m"]) == pytest.approx(moments, rel=6e-4)
    assert numbers(table(note, "Balancing load at")["Mb, N·m"]) == pytest.approx([moments[0]] * 3, rel=6e-4)
    assert table(note, "Balancing load at")["Difference, %"] == ["—", "0", "0"]
    reactions = table(note, "Reactions at")
    for reaction in expected["reactions"]:
        row = reactions["Reaction"].index("R" + "".join(sorted(reaction["by"] + reaction["on"])))
        assert float(reactions["R, N"][row]) == pytest.approx(np.linalg.norm(reaction["force"][0]), rel=6e-4)


def test_a_plans_table_gives_lengths_at_the_stated_scale(whitworth):
    vectors, speed = table(whitworth, "Vectors of the plan"), 48 * np.pi / 30 * 0.07071
    (mu,) = re.findall(r"μv = ([\d.]+) \(m/s\)/mm", " ".join(words_of(whitworth)))
    row = [column[vectors["Vector"].index("vB")] for column in vectors.values()]
    assert numbers(row[1:]) == pytest.approx([speed, 165 + 90, speed / float(mu)], rel=1e-3)


def test_several_positions_are_each_worked_in_full():
    expected = stored("four-bar")
    note = document("four-bar", [f"{expected['input'][k]} rad" for k in (1, 7)])
    found = [b for b in note.blocks if isinstance(b, Table) and plain(b.caption).startswith("Balancing load at")]
    assert numbers(plain(b.rows[0][1]) for b in found) == pytest.approx(expected["balancing"]["moment"][1::6], rel=6e-4)
    assert sum(isinstance(block, Figure) and block.layer == "VELOCITY_PLAN" for block in note.blocks) == 2


def test_a_massless_slider_drive_has_a_balancing_force_and_no_cycle():
    note = document(pushed())
    assert numbers(table(note, "Balancing load at")["Fb, N"]) == [-100 * 60 / 80] * 3
    assert "Balancing force" in chapters(note)
    assert re.search("no cycle to tabulate.*no weights and no inertia loads", " ".join(words_of(note)))


def test_positions_out_of_reach_are_marked_and_the_limits_named():
    note = document(rocking(), "40 deg")
    assert [text == "—" for text in table(note, "Balancing load over")["Mb, N·m"]] == [4 <= k <= 8 for k in range(12)]
    assert "105.96°" in warnings_in(note)


def test_at_a_dead_point_nothing_undetermined_is_given_a_value():
    note = document("parallelogram", "0 deg")
    lines = [flat(line) for block in note.blocks if isinstance(block, Equation) for line in block.lines]
    assert "dead point at 0°" in warnings_in(note)
    assert {"Mb=undefined", "vC=vB+vCB=undefined"} <= set(lines)
    assert max(line.count("undefined") for line in lines) == 1
    assert set(table(note, "Reactions at")["R, N"]) == {"—"}
    assert not [block for block in note.blocks if isinstance(block, Figure) and block.layer in ("LEVER", "FORCE_PLAN")]


def test_a_graph_of_a_constant_does_not_show_its_rounding_noise(whitworth):
    chart = next(b.picture for b in whitworth.blocks if isinstance(b, Figure) and isinstance(b.picture, Chart))
    panel = Panel(chart.panels[0].y, (Curve([0, 1, 2], [2, 2 + 1e-11, 2]),))
    assert figure_of(Chart(chart.x, (panel,))).axes[0].get_ylim() == pytest.approx((1.9, 2.1))


def test_friction_changes_the_assumptions_and_brings_its_steps():
    text = " ".join(words_of(document(rubbing(), "60 deg")))
    assert "no friction" not in text
    assert re.search("Friction acts.*Approximation II.*Friction loss and efficiency", text)


def test_an_engines_diagram_is_among_the_data_and_its_graph_spans_both_turns():
    angles, pressures = zip(*example("engine")["loads"][0]["pressure"]["table"][1:], strict=True)
    note = document("engine")
    shown = table(note, "Load on link 3")
    assert numbers(table(note, "Balancing load over")["φ1, °"]) == list(range(0, 720, 30))
    chart = next(b.picture for b in note.blocks if isinstance(b, Figure) and b.picture.title.startswith("Balancing"))
    assert np.ptp(chart.panels[0].curves[0].x) == pytest.approx(720, abs=2)
    assert (numbers(shown["φ1, °"]), numbers(shown["Load, MPa"])) == (list(angles), list(pressures))


def test_dimensions_that_were_found_have_a_chapter(whitworth):
    note = document(synthesis.whitworth("180 mm", 3, pivots="50 mm"))
    assert chapters(note)[2] == "Missing dimensions" and "Missing dimensions" not in chapters(whitworth)
    assert "AB=70.71 mm" in words_of(note)  # 50 mm / sin 45°
    keys = example("scotch-yoke") | {"parameters": {"H": "90 mm", "r": "= H / 2"}}
    assert any(re.fullmatch("r=.*H.*=45 mm", line) for line in words_of(document(Mechanism(**keys))))


def test_answers_are_checked_in_a_chapter():
    marking = check("whitworth", at="165 deg", omega_3="3.55 rad/s", epsilon_3="15.2 rad/s^2")
    note = document("whitworth", "165 deg", marking=marking)
    assert table(note, "The answers")["Verdict"] == ["right", "wrong"]
    assert "leaves out the Coriolis term" in " ".join(words_of(note))


def test_a_ukrainian_note_has_no_english_and_no_decimal_point():
    note = document(rubbing(), "60 deg", "uk")
    text = " ".join(words_of(note)).replace(note.title, "")
    text = re.sub(r"(?i)(таблиц|рисун)\w+ \d+\.\d+", "", text)
    assert re.findall(r"\d\.\d|\b(?:the|of|and|link|at|is|Table|Figure)\b", text) == []
    assert "0,1" in text and "Тертя враховуємо" in text


def test_the_levers_equation_of_moments_holds_with_the_figures_that_it_prints(whitworth):
    lines = [flat(line) for block in whitworth.blocks if isinstance(block, Equation) for line in block.lines]
    lines = [re.sub(r"\s", "", line).replace("−", "-") for line in lines]
    (at,) = [k for k, line in enumerate(lines) if re.match(r"-?Fb·[\d.]+mm", line)]
    arm, F_b = (float(re.search(r"(-?)(?:Fb·)?([\d.]+)", lines[k]).expand(r"\1\2")) for k in (at, at + 1))
    moments = [float(force) * float(h) for force, h in re.findall(r"([-+][\d.]+)N·([\d.]+)mm", lines[at])]
    assert F_b * arm == pytest.approx(-sum(moments), rel=2e-3)
    assert F_b * 0.07071 == pytest.approx(baseline.whitworth(np.radians(165))[2], rel=1e-3)
