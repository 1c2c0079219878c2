"""The drawings are measured, as a teacher would measure them with a ruler and a set square."""

import html
from itertools import pairwise

import numpy as np
import pytest

from vecmech import load, scalar
from vecmech.document.drawing.shapes import Label, Line
from vecmech.methods import (
    SliderCrank,
    acceleration_law,
    contours,
    diagram,
    marked_path,
    read_diagram,
    read_marks,
    series_errors,
)

ENGINE = load("slider-crank")


@pytest.mark.parametrize(
    "made",
    [
        lambda: diagram(ENGINE, "s_3").differentiate("25 mm"),
        lambda: acceleration_law("cosine", "30 deg", "2 s").integrate("25 mm"),
    ],
)
def test_each_ray_leaves_the_pole_parallel_to_its_chord(made):
    lines = [s.points for s in made().draw().drawing.shapes if isinstance(s, Line) and s.tone == "second"]
    (chords,) = (points for points in lines if len(points) == 13)
    rays = [points for points in lines if len(points) == 2]
    assert len(rays) == 12
    for (pole, end), (a, b) in zip(rays, pairwise(chords), strict=True):
        assert (pole.real, end.real) == pytest.approx((-25, 0))
        assert np.angle(end - pole) == pytest.approx(np.angle(b - a), abs=1e-9)


def test_the_velocity_curve_passes_through_the_ordinates_that_the_rays_cut_off():
    shapes = diagram(load("whitworth"), "s_5").differentiate().draw().drawing.shapes
    curve = np.array([s for s in shapes if isinstance(s, Line) and s.tone == "first"][-1].points)
    cuts = [s.points[1].imag for s in shapes if isinstance(s, Line) and s.tone == "second" and len(s.points) == 2]
    assert np.interp(np.arange(5, 120, 10), curve.real, curve.imag) == pytest.approx(cuts, abs=1e-6)
    assert {"mu_S", "mu_t", "mu_V", "H", "P"} <= {s.text for s in shapes if isinstance(s, Label)}


def test_the_vectors_on_the_path_are_the_chords_and_the_hodograph_is_to_its_scale():
    path, r = marked_path(ENGINE, "E", scale=2), ENGINE.solve(24).point("E").position.si @ [500, 500j, 0]
    v, a = (path.draw().drawing.arrow(name) for name in ("v_5", "a_5"))
    assert [v.tail, v.head - v.tail, a.head - a.tail] == pytest.approx([r[5], r[6] - r[4], r[7] - 2 * r[5] + r[3]])
    for of in ("velocity", "acceleration"):
        drawing = path.hodograph(of).drawing
        arrow = drawing.arrow(f"{of[0]}_5")
        assert arrow.tail == 0 and arrow.head * drawing.scale == pytest.approx(getattr(path, of).si[5] @ [1, 1j, 0])


def test_a_rigs_path_of_any_size_is_drawn_to_the_scales_that_it_states():
    phi = np.radians(np.arange(0, 360, 15))
    path = read_marks({"x": scalar(3 * np.cos(phi), "m"), "y": scalar(3 * np.sin(phi), "m")}, speed="60 rpm")
    drawing = path.draw().drawing
    arrow, texts = drawing.arrow("v_0"), [s.text for s in drawing.shapes if isinstance(s, Label)]
    kappa_v = float(texts[texts.index("kappa_v") + 1].split()[1])
    assert 30 < abs(arrow.tail) < 70 and arrow.tail * drawing.scale == pytest.approx(3)
    assert (arrow.head - arrow.tail) * kappa_v == pytest.approx(6j * np.pi * np.sinc(1 / 12))


def test_the_contours_vectors_join_the_mechanisms_points():
    drawing = contours(load("whitworth"), 12).draw(1).drawing
    solution = load("whitworth").solve(at="165 deg")
    D, E = (solution.point(name).position.si @ [1, 1j, 0] / drawing.scale for name in "DE")
    assert drawing.arrow("l_DE").tail == pytest.approx(D) and abs(drawing.arrow("l_DE").head - E) < 1


def test_the_chosen_ratio_is_marked_on_the_chart_of_errors():
    (panel,) = series_errors([0.1, 0.5]).draw(mark=0.25).drawing.panels
    assert panel.curves[-1].y[0] == pytest.approx(100 * 2 * (1 - np.sqrt(15 / 16) - 1 / 32))


def test_tables_hold_the_results_in_a_notebook_and_as_text():
    found = SliderCrank("50 mm", "200 mm", "10 rad/s").slider()
    assert "| 90 | 56.35 | 56.25 | 0.5 | 0.5 |" in html.unescape(found._repr_markdown_())
    assert "90 56.35 56.25 0.5 0.5" in " ".join(repr(found).split())


def test_a_columns_name_stays_text():
    found = read_diagram({"t": scalar([0, 1, 2], "s"), "<b>$S$": scalar([0, 1, 4], "mm")})
    assert "<b>" not in found._repr_markdown_() and "<b>$S$" in found.draw().drawing.captions[0]
