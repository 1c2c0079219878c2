import io
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread

import vecmech
from vecmech import VecmechError, Z, draw, polar, scalar, vec
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.drawing.painting import label_boxes, visible
from vecmech.document.drawing.picture import rendered
from vecmech.document.drawing.shapes import NOWHERE, Arrow, Drawing, Label, Line
from vecmech.model.examples import examples
from vecmech.plans.graphs import graph_chart

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
AWKWARD = ["$\\frac{$", "a$b$c", "\\", "_x", "x_", "a^", "<script>alert(1)</script>", "ω_Ж^n", "a_{b}", "50%", "a\nb"]


def overlaps(boxes):
    def apart(a, b):
        gap, room = a.centre - b.centre, (a.size + b.size) / 2
        return abs(gap.real) >= room.real or abs(gap.imag) >= room.imag

    return [(a.label.text, b.label.text) for a, b in combinations(boxes, 2) if not apart(a, b)]


@pytest.mark.parametrize("name", examples())
def test_no_labels_collide_in_any_drawing_of_an_example(name):
    solution = vecmech.load(name).solve(12).at(4)
    pictures = [draw.scheme(solution, overlay=12), draw.structure(solution)]
    pictures += [draw.lever(solution)] if solution.scheme.model.is_plain else []
    pictures += [draw.velocity_plan(solution), draw.acceleration_plan(solution)]
    link = solution.structure.links[-1]
    for picture in [*pictures, draw.free_body(solution, link), draw.force_plan(solution, link)]:
        boxes = label_boxes(visible(picture.drawing))
        assert boxes
        assert not overlaps(boxes), picture


def test_a_crowd_of_labels_spreads_out_and_the_far_ones_are_tied_to_their_place():
    boxes = label_boxes([Label(0j, f"label {k}", "text") for k in range(60)])
    assert not overlaps(boxes)
    assert all(box.leader[0] == 0 for box in boxes if abs(box.centre) > 15)


def test_a_label_avoids_a_line_on_its_own_side():
    (box,) = label_boxes([Line((-20 + 2j, 20 + 2j)), Label(0j, "B", towards=1j)])
    assert abs(box.centre.imag - 2) > box.size.imag / 2


def test_a_name_does_not_stand_loose_beyond_another_arrow():
    shapes = [Arrow(-30 + y, 30 + y) for y in (-2.5j, 0, 2.5j)]
    (box,) = label_boxes([*shapes, Label(0j, "v_B", "vector", towards=1j, along=10)])
    assert box.leader


def test_a_letter_does_not_stand_beside_another_point():
    boxes = label_boxes([Label(0j, "B", towards=1), Label(4.5 + 0j, "D", towards=1)])
    (B,) = (box.centre for box in boxes if box.label.text == "B")
    assert abs(B) < abs(B - 4.5)


def test_letters_of_one_place_are_written_together():
    (box,) = label_boxes([Label(0j, "p"), Label(1e-12j, "a")])
    assert box.label.text == "p, a"


def test_a_printed_picture_is_true_to_size_on_opaque_white_whatever_the_users_style():
    with matplotlib.rc_context({"savefig.transparent": True, "savefig.bbox": "tight", "text.usetex": True}):
        pixels = imread(io.BytesIO(rendered(Drawing((Line((0j, 100 + 0j), "thin"),)), "png", dpi=254)))
    assert (pixels[0, 0] == 1).all()
    assert (pixels[..., 0].min(axis=0) < 0.6).sum() == pytest.approx(1000, abs=3)  # 10 pixels to a millimetre


def test_gaps_and_zero_vectors_leave_nothing():
    line = Line((0j, 30 + 5j))
    nothing = (
        Arrow(5j, 5j),
        Arrow(0j, NOWHERE),
        Label(NOWHERE, "a"),
        Label(0j, " "),
        Line((0j, 9j, NOWHERE), fill="tint"),
    )
    assert rendered(Drawing((line, *nothing)), "png", 50) == rendered(Drawing((line,)), "png", 50)


def test_any_name_stays_text():
    shapes = tuple(Label(20j * k, name, form) for k, name in enumerate(AWKWARD) for form in ("text", "vector"))
    curves = tuple(Curve([0, 1], [k, 1], text=name, symbol=name) for k, name in enumerate(AWKWARD))
    chart = Chart(Axis("$a", "$b", "$c$"), (Panel(Axis("\\", "v_B"), curves, (Span(0, 1, "$\\x$"),)),), "--> $\\y$")
    for drawing in (Drawing(shapes, "$\\y$", tuple(AWKWARD)), chart):
        tags = {element.tag.rpartition("}")[2] for element in ElementTree.fromstring(rendered(drawing, "svg")).iter()}
        assert "path" in tags
        assert "script" not in tags


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_saving_never_overwrites_unasked(tmp_path, suffix, start):
    picture, path = draw.plan(vec(1, 2, "N")), tmp_path / f"plan.{suffix}"
    path.write_text("mine")
    with pytest.raises(VecmechError, match="already exists"):
        picture.save(path)
    assert path.read_text() == "mine"
    picture.save(str(path), overwrite=True)
    assert path.read_bytes().startswith(start)


def test_a_picture_that_cannot_be_made_leaves_no_file(tmp_path):
    with pytest.raises(VecmechError, match=r"\.png, \.svg or \.pdf"):
        draw.plan(vec(1, 2, "N")).save(tmp_path / "plan.jpg")
    with pytest.raises(VecmechError, match="coarser scale"):
        draw.plan(vec(1, 2, "kN"), scale="0.001 N").save(tmp_path / "plan.png")
    assert not list(tmp_path.iterdir())


def test_a_graph_has_a_panel_for_each_dimension():
    degrees = np.arange(0.0, 360, 5)
    phi = scalar(degrees, "deg")
    r_B = polar(scalar("2 m"), phi)
    omega = scalar(-degrees, "rad/s") * Z
    chart = draw.graph(phi, r_B.x, omega, r_B, r_B.angle, units="mm").drawing
    assert (chart.x.symbol, chart.x.unit) == ("phi", "°")
    assert [panel.y.unit for panel in chart.panels] == ["mm", "rad/s", "°"]
    (x, size), (turning,), (angle,) = (panel.curves for panel in chart.panels)
    assert (x.symbol, size.symbol) == ("r_Bx", "r_B")
    assert x.x == pytest.approx(degrees)
    assert x.y == pytest.approx(2000 * np.cos(np.radians(degrees)))
    assert size.y == pytest.approx(2000)
    assert turning.y == pytest.approx(-degrees)
    assert angle.y == pytest.approx(degrees)  # it does not jump at 180°


def test_a_graph_needs_matching_arrays():
    x = scalar([1, 2, 3], "s")
    with pytest.raises(VecmechError, match="several positions"):
        draw.graph(scalar("1 s"), x)
    with pytest.raises(VecmechError, match="has 2 positions, but x has 3"):
        draw.graph(x, scalar([1, 2], "m"))
    with pytest.raises(VecmechError, match="nothing to plot"):
        draw.graph(x)


def test_a_few_variants_are_named_by_the_parameters_in_which_they_differ():
    sweep = vecmech.load("offset-slider-crank").sweep({"r": ["40 mm", "5 cm"], "l": "300 mm"}, 12)
    curves = draw.graph(sweep.input, sweep.point("A").position, units="mm").drawing.panels[0].curves
    assert {curve.text: curve.y[5] for curve in curves} == pytest.approx({"r = 40 mm": 40, "r = 50 mm": 50})


def test_each_variant_of_a_sweep_has_its_own_stretch_of_a_graph():
    sweep = vecmech.load("offset-slider-crank").sweep({"r": [f"{r} mm" for r in range(40, 49)]}, 12)
    curve = graph_chart(sweep.input, [sweep.point("A").position.angle], lambda term: term.name).panels[0].curves[0]
    assert np.flatnonzero(np.isnan(curve.y)).tolist() == list(range(12, 8 * 13, 13))
    assert curve.y == pytest.approx(curve.x, nan_ok=True)  # A is the crank's pin
    with pytest.raises(VecmechError, match="variant"):
        draw.polar_diagram(sweep.reaction("1", "2").force)
