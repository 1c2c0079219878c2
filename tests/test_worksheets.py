"""The course runs in Jupyter, and says what is true. The later worksheets are tested beside their subjects."""

import base64
import io
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from PIL import Image
from scipy.interpolate import CubicSpline

from benchmarks import baseline
from tests.support import stored
from tests.support.notebooks import run
from vecmech.cli.lab import copy_worksheets
from vecmech.files import bundled

WORKSHEETS = sorted(bundled("worksheets").glob("*.ipynb"))


@pytest.fixture
def course(tmp_path):
    copy_worksheets(tmp_path)
    return lambda name, *expressions: run(nbformat.read(tmp_path / f"{name}.ipynb", 4), tmp_path, *expressions)


@pytest.mark.parametrize("path", WORKSHEETS, ids=lambda path: path.stem)
def test_a_worksheet_has_a_problem_and_an_exercise_and_is_listed_and_tested(path):
    notebook = nbformat.read(path, 4)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert "**Problem" in prose and "# Exercise" in prose
    assert any(cell.get("outputs") for cell in notebook.cells) == (path.stem in stored.NAMES)
    assert any(path.stem in test.read_text(encoding="utf-8") for test in Path(__file__).parent.rglob("test_*.py"))
    links = re.findall(r"\]\((.+?\.ipynb)\)", nbformat.read(WORKSHEETS[0], 4).cells[-1].source)
    assert sorted(links) == [each.name for each in WORKSHEETS[1:]]


@pytest.mark.parametrize("name", stored.NAMES)
def test_the_stored_outputs_are_current(name):
    """If this fails, run: uv run python -m tests.support.stored"""

    def outputs(notebook):
        return [output for cell in notebook.cells for output in cell.get("outputs", [])]

    def blurred(output):
        picture = Image.open(io.BytesIO(base64.b64decode(output.data.pop("image/png"))))
        return np.asarray(picture.convert("L").resize((40, 40), Image.Resampling.BOX), float)

    saved = nbformat.read(bundled("worksheets") / f"{name}.ipynb", 4)
    for old, new in zip(outputs(saved), outputs(stored.with_outputs(name)), strict=True):
        if "image/png" in new.get("data", {}):
            assert np.abs(blurred(old) - blurred(new)).max() < 30
        assert old == new


def test_the_start_page(course):
    assert course("00-start", "solution.balancing.si") == pytest.approx([baseline.whitworth(np.radians(165))[2]])


def test_the_crane_follows_its_similar_triangles(course):
    N, T, phi_1 = course("00-vectors-and-given-find", "N_all.size.si.tolist()", "T.size.si", "phi_1.si")
    G = 50 * 9.81
    assert [*N, T] == pytest.approx([G * 2 / 1.5] * 29 + [G * np.sqrt(3.25) / 1.5])
    assert np.sin(phi_1) == pytest.approx((2**2 + 1.5**2 - (1.5 * 600 / G) ** 2) / (2 * 2 * 1.5))


def test_the_four_bar_agrees_with_the_closed_form(course):
    M_b, by_power, R_23 = course("01-four-bar", "M_b.z.si", "M_b_P.si", "R_23.si.tolist()")
    _, reactions, balancing = baseline.four_bar(np.radians(60))
    assert [M_b, by_power] == pytest.approx([balancing] * 2, rel=1e-9)
    assert complex(*R_23[:2]) == pytest.approx(reactions[2], rel=1e-9)


def test_the_five_dyads_are_all_there(course):
    kinds = course("02-five-dyads", "[g.kind for s in (four_bar, engine, shaper, yoke) for g in s.structure.groups]")
    assert kinds == [["RRR", "RRP", "RPR", "PRP", "RPP"]]


def test_the_coursework_has_its_stated_stroke_and_time_ratio(course):
    s, v = np.array(course("03-whitworth-coursework", "ram.position.si.tolist()", "ram.velocity.si.tolist()"))
    assert np.ptp(s) == pytest.approx(0.18) and s[0] == pytest.approx(s.min())
    assert (v > 0).sum() == pytest.approx(270, abs=1)


def test_the_slip_in_the_force_analysis_is_where_the_text_says(course):
    sums = "[max(k.forces.si, k.moments.si) for k in checks.links.values()]"
    links, powers, after = course(
        "04-verifying-forces", sums, "[p.si for p in checks.groups.values()]", "corrected.worst"
    )
    assert [residual > 0.01 for residual in links] == [False, False, True]
    assert max(*powers, after) < 0.002


def test_a_slider_reaches_the_cells_after_it(course, tmp_path):
    moved = "setattr(live.sliders['r'], 'value', 40) or live.mechanism.solve(at=0).slide(3).position.si"
    assert course("05-your-own-mechanism", moved) == pytest.approx([0.04 + np.sqrt(0.2**2 - 0.03**2)])
    assert "Given" in (tmp_path / "my-slider-crank.ipynb").read_text(encoding="utf-8")


def test_the_slider_crank_by_derivatives_agrees_with_the_closed_form(course):
    v, a, H = course("16-differentiating", "v.si.tolist()", "a.si.tolist()", "H_0.si")
    r, l, e, omega, phi = 0.05, 0.2, 0.02, 50 * np.pi, np.linspace(0, 2 * np.pi, 25)
    beta = np.arcsin((e - r * np.sin(phi)) / l)
    assert v == pytest.approx(-r * omega * np.sin(phi - beta) / np.cos(beta), abs=1e-9)
    bracket = np.cos(phi - beta) / np.cos(beta) + r / l * np.cos(phi) ** 2 / np.cos(beta) ** 3
    assert a == pytest.approx(-r * omega**2 * bracket, abs=1e-7)
    assert pytest.approx(np.sqrt(0.25**2 - e**2) - np.sqrt(0.15**2 - e**2)) == H


def test_the_flywheel_agrees_with_the_splines_own_antiderivative(course):
    M_d, J = course("17-flywheel", "M_d.si", "J.si")
    moments = np.loadtxt(bundled("worksheets") / "data/moments.csv", delimiter=",", skiprows=1)[:, 1]
    work = CubicSpline(np.radians(range(0, 361, 30)), [*moments, moments[0]], bc_type="periodic").antiderivative()
    phi = np.radians(range(0, 361, 2))
    assert M_d == pytest.approx(moments.mean())  # as it is for any periodic spline with even steps
    assert pytest.approx(np.ptp(moments.mean() * phi - work(phi)) / (0.04 * (10 * np.pi) ** 2) - 0.8) == J


def test_the_shaft_agrees_with_its_two_planes_taken_apart(course):
    S, R_A, R_B, d = course("18-shaft", "S.si", "R_A.si.tolist()", "R_B.si.tolist()", "d.si")
    F_t, belt = 2250, 3.5 * 180 / (1.5 * 0.125)
    F_r, F_a = F_t * np.tan(np.radians(20)) / np.cos(np.radians(12)), F_t * np.tan(np.radians(12))
    B_y, B_z = (0.08 * F_r + 0.08 * F_a + 0.3 * belt) / 0.22, -F_t * 0.08 / 0.22
    assert [3.5 * S, *R_B] == pytest.approx([belt, 0, B_y, B_z])
    assert pytest.approx([-F_a, F_r + belt - B_y, -F_t - B_z]) == R_A
    assert d == pytest.approx((32 * np.hypot(0.08 * belt, 180 * np.sqrt(0.75)) / (np.pi * 60e6)) ** (1 / 3))
