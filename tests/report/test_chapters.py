"""The choice of chapters, and those of the classical methods and the dwell."""

import math
import re

import numpy as np
import pytest

from tests.support.mechanisms import example
from tests.support.reports import document, plain, rocking, stored, words_of
from vecmech import Mechanism, VecmechError, VecmechWarning, load, write_report
from vecmech.cli import main
from vecmech.document.blocks import Figure, Heading, Table


def titles(note):
    return [block.text for block in note.blocks if isinstance(block, Heading) and block.level == 1]


def columns(note, index=0):
    table = [block for block in note.blocks if isinstance(block, Table)][index]
    cells = ([plain(cell).replace("−", "-") for cell in column] for column in zip(*table.rows, strict=True))
    return dict(zip(map(plain, table.headers), cells, strict=True))


def numbers(cells):
    return [float(cell) for cell in cells]


def test_chosen_chapters_keep_the_notes_order():
    assert titles(document("whitworth", chapters="velocities, structure")) == ["Structural analysis", "Velocities"]


def test_a_method_is_in_the_note_only_where_it_applies():
    methods = ["contours", "diagrams", "series", "marks"]
    assert len(titles(document("slider-crank", chapters=methods))) == 4
    assert not any("series" in title for title in titles(document("offset-slider-crank", chapters=methods)))
    assert titles(document(rocking(), chapters=methods)) == ["The method of closed vector contours"]


def test_the_contours_give_the_rates_of_an_independent_solver():
    table = columns(document("whitworth", "165 deg", chapters="contours"))
    found = dict(zip(table["Quantity"], numbers(table["By contours"]), strict=True))
    assert found["ω3"] == pytest.approx(stored("whitworth")["links"]["3"]["omega"][1], rel=1e-5)
    assert found["ε4"] == pytest.approx(stored("whitworth")["links"]["4"]["epsilon"][1], rel=1e-5)


@pytest.mark.parametrize("speed", ["1500 rpm", "-1500 rpm"])
def test_the_diagrams_and_the_series_have_the_slider_cranks_closed_form(speed):
    keys = example("slider-crank")
    note = document(Mechanism(**keys | {"driver": keys["driver"] | {"speed": speed}}), chapters="diagrams series")
    phi = np.radians(np.arange(0, 360, 30))
    S = 50 * (1 - np.cos(phi)) + 200 - np.sqrt(200**2 - (50 * np.sin(phi)) ** 2)
    V = 0.05 * 50 * math.pi * (np.sin(phi) + np.sin(2 * phi) / 8)
    assert numbers(columns(note, 0)["S, mm"])[:12] == pytest.approx(S, rel=1e-3, abs=1e-9)
    assert numbers(columns(note, 1)["V series, m/s"]) == pytest.approx(V, rel=1e-3, abs=1e-9)


def test_the_marked_path_states_its_errors_in_per_cent():
    table = columns(document("slider-crank", chapters="marks"), 1)
    # A chord across two steps of 15° falls short of the arc by 1.1 %.
    assert all(0.5 < error < 1.5 for error in numbers(table["Error, %"]))


def test_the_dwell_graphs_show_the_rest_where_the_solver_has_it():
    mechanism = load("dwell")
    figures = [b.picture for b in document(mechanism, chapters="cycle").blocks if isinstance(b, Figure)]
    whole, close_up = figures[-2:]
    (span,), (S,) = whole.panels[0].spans, whole.panels[0].curves
    solved = mechanism.solve(at=[f"{x} deg" for x in S.x[::60]], forces=False).slide("5")
    assert S.y[::60] == pytest.approx(1000 * solved.position.si, abs=1e-6)
    for panel, analogue in zip(whole.panels[1:], (solved.velocity_analogue, solved.acceleration_analogue), strict=True):
        assert panel.curves[0].y[::60] == pytest.approx(1000 * analogue.si, abs=1e-5)
    drift = close_up.panels[0].curves[0]
    resting = drift.y[(drift.x >= span.start) & (drift.x <= span.end)]
    assert np.ptp(resting) == pytest.approx(np.ptp(S.y[(S.x >= span.start) & (S.x <= span.end)]), rel=1e-3)
    assert np.ptp(resting) < 0.01 * np.ptp(S.y)


def test_a_warning_is_not_left_out_with_the_data():
    assert any("no gravity is given" in text for text in words_of(document("parallelogram", chapters="structure")))


def test_the_command_takes_chapters_and_figures(tmp_path):
    page = tmp_path / "note.html"
    options = "--at", "165 deg", "--chapters", "balancing,structure", "--without", "structure", "--figures", "7"
    assert main(["report", "whitworth", "-o", str(page), *options]) == 0
    text = page.read_text("utf-8")
    assert f"{abs(stored('whitworth')['balancing']['moment'][1]):.7g}" in text
    assert len(re.findall("<h2 id", text)) == 1


def test_a_chapter_that_does_not_apply_is_named(tmp_path):
    with pytest.warns(VecmechWarning, match='"series" does not apply'):
        write_report(load("four-bar"), tmp_path / "a.html", chapters="contours,series")


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ({"chapters": "speeds"}, 'chapters: there is no chapter "speeds"; choose among data, structure'),
        ({"chapters": "speeds"}, "machine, answers and conclusions"),
        ({"without": 3}, "without: 3 is no list of names"),
        ({"chapters": "data", "without": "data"}, "no chapter is left"),
        ({"chapters": "series"}, '"series" does not apply'),
        ({"figures": 0}, "choose a whole number from 1 to 15"),
    ],
)
def test_a_bad_choice_is_refused_and_nothing_is_written(choice, words, tmp_path):
    with pytest.raises(VecmechError, match=words):
        write_report(load("four-bar"), tmp_path / "a.html", **choice)
    assert not list(tmp_path.iterdir())
