import numpy as np
import pytest

import vecmech
from tests.support.mechanisms import example, four_bar
from vecmech import VecmechError, X, draw, vec
from vecmech.document.drawing.shapes import Circle, Label, Line
from vecmech.plans.kinematic_scheme import scheme_drawing
from vecmech.plans.signs import HINGE, outline_order

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
r_A, r_B, r_C = vec(0, 0, "mm"), vec(30, 40, "mm"), vec(0, -80, "mm")


def of_kind(drawing, kind):
    return [shape for shape in drawing.shapes if isinstance(shape, kind)]


def labels(drawing):
    return {label.text: label.at for label in of_kind(drawing, Label)}


def blocks(drawing):
    return [line.points for line in of_kind(drawing, Line) if line.fill == "paper" and len(line.points) == 4]


def test_the_scheme_is_true_to_its_scale():
    drawing = draw.scheme(four_bar(40, 30, 40, 30, near=(40, 30), start="90 deg"), scale="0.5 mm").drawing
    assert [labels(drawing)[point] for point in "ABCD"] == pytest.approx([0, 60j, 80 + 60j, 80])
    assert {"0", "1", "2", "3", "omega_1"} < set(labels(drawing))
    assert sum(circle.radius == HINGE for circle in of_kind(drawing, Circle)) == 4
    assert drawing.captions == ("Scale: 0.0005 m/mm",)


@pytest.mark.parametrize("speed", [10, -10])
def test_overlaid_positions_are_numbered_the_way_the_crank_turns(speed):
    drawing = draw.scheme(four_bar(100, 40, 120, 80, near=(130, 70), speed=f"{speed} rad/s"), overlay=12).drawing
    pins = np.array([labels(drawing)[f"B_{k}"] for k in range(12)]) * drawing.scale
    assert pins == pytest.approx(0.04 * np.exp(np.sign(speed) * 2j * np.pi * np.arange(12) / 12))
    assert sum(line.weight == "bold" for line in of_kind(drawing, Line)) == 3
    arrow = drawing.arrow("omega_1")
    assert np.sign((arrow.head / arrow.tail).imag) == np.sign(speed)


@pytest.mark.parametrize("damping", [{}, {"damping": "5 N*s/m"}])
@pytest.mark.parametrize("stiffness", [{}, {"stiffness": "1 N/mm", "free": "50 mm"}])
def test_a_spring_or_a_damper_runs_between_its_two_places(stiffness, damping):
    own = stiffness | damping
    crank = vecmech.Mechanism(
        frame={"points": {"O": 0}},
        links={1: {"points": {"O": 0, "A": "30 mm"}}},
        driver={"link": 1, "speed": "1 rad/s", "start": "90 deg"},
        loads=[{"link": 1, "at": "A", **({"to": ["80 mm", "30 mm"], **own} if own else {"force": "1 N"})}],
    )
    lines = [np.array(line.points) for line in of_kind(draw.scheme(crank, scale="1 mm").drawing, Line)]
    between = [z for z in lines if (abs(z.imag - 30) < 5).all() and (abs(z.real - 40) < 40.001).all()]
    ends = {complex(np.round(end)) for z in between for end in z[[0, -1]]}
    assert ({30j, 80 + 30j} <= ends) == bool(own)
    assert any(len(z) > 10 for z in between) == bool(stiffness)  # the zigzag
    assert any(len(z) == 4 for z in between) == bool(damping)  # the cup


def test_the_middle_of_a_trammel_runs_on_a_circle():
    drawing = draw.scheme(vecmech.load("double-slider"), paths=["S2"]).drawing
    (path,) = (line for line in of_kind(drawing, Line) if line.tone == "second")
    assert np.abs(path.points) * drawing.scale == pytest.approx(0.15)


def test_no_plate_or_block_hides_a_path():
    lines = of_kind(draw.scheme(vecmech.load("slider-crank"), paths=["S2", "B"]).drawing, Line)
    order = [line.fill if line.tone != "second" else "path" for line in lines]
    assert [kind for kind in order if kind != "none"] == ["tint", "paper", "paper", "path", "path"]


def test_a_driving_slider_needs_no_end():
    keys = example("double-slider")
    del keys["driver"]["end"]
    mechanism = vecmech.Mechanism(**keys)
    drawing = draw.scheme(mechanism.solve(at="180 mm")).drawing
    assert labels(drawing)["B"] * drawing.scale == pytest.approx(0.24j)
    assert "II(2,3) kind 2" in labels(draw.structure(mechanism).drawing)


def test_a_slider_that_runs_off_to_infinity_does_not_shrink_the_scheme():
    links = {1: {"points": {"O": 0}}, 2: {"points": {"B": 0}, "slides": {"on": 1}}}
    links[3] = {"points": {"B": 0}, "slides": {"on": 0, "through": [0, "1 m"]}}
    driver = {"link": 1, "speed": "1 rpm", "start": "45 deg"}
    drawing = draw.scheme(vecmech.Mechanism(frame={"points": {"O": 0}}, links=links, driver=driver)).drawing
    assert labels(drawing)["B"] * drawing.scale == pytest.approx(1 + 1j)
    assert abs(labels(drawing)["B"]) > 4 * HINGE + 10


def test_a_block_stays_on_its_guide_through_the_cycle():
    solution = vecmech.load("whitworth").solve(180)
    drawing = scheme_drawing(solution)
    corners = np.array(blocks(drawing)[0])
    B, C = labels(drawing)["B"], labels(drawing)["C"]
    assert corners.mean(axis=0) == pytest.approx(B)
    assert np.angle((corners[0] - corners[1]) / (B - C)) == pytest.approx(0, abs=1e-9)
    bars = [np.broadcast_arrays(*line.points) for line in of_kind(drawing, Line) if line.weight == "bold"]
    assert any((np.abs(a - B) + np.abs(B - b) - np.abs(a - b) < 1e-6).all() and abs(a - b).min() > 40 for a, b in bars)


def test_the_structure_shows_each_group_with_its_own_links():
    drawing = draw.structure(vecmech.load("whitworth")).drawing
    at = labels(drawing)
    groups = {"I(0,1)": "1", "II(2,3) kind 3": "23", "II(4,5) kind 2": "45"}
    for heading, links in groups.items():
        assert all(min(groups, key=lambda each: abs((at[each] - at[link]).real)) == heading for link in links)
    assert drawing.captions[-1] == "Mobility W = 3·5 − 2·7 = 1"


def test_a_users_vectors_make_a_scheme():
    e_2 = (r_B - r_C).direction
    links = {"0": [r_A, r_C], "1": [r_A, r_B], "2": [r_B], "3": [r_C, r_C + 1.5 * (r_B - r_C)]}
    drawing = draw.linkage(links, slides=[("2", "3", r_B, e_2)], scale="1 mm").drawing
    assert set(labels(drawing)) == set("ABC0123")
    assert [circle.centre for circle in of_kind(drawing, Circle) if circle.radius == HINGE] == pytest.approx(
        [0, -80j, 30 + 40j]
    )
    (corners,) = blocks(drawing)
    assert np.angle(corners[0] - corners[1]) == pytest.approx(np.arctan(4))


@pytest.mark.parametrize(
    ("links", "slides", "words"),
    [
        ([r_A], [], "a list of its points"),
        ({0: r_A}, [], "a list of its points"),
        ({0: []}, [], "there are no points"),
        ({1: [r_A, r_B]}, [], 'frame: there is no link "0"'),
        ({0: [r_A], 1: [vec(1, 1, "N")]}, [], "give a position"),
        ({0: [r_A], 1: [r_B.named("r_A")]}, [], 'two different points are called "A"'),
        ({0: [r_A], 1: [r_B]}, [(1, 7, r_B, X)], r"slides\[0\]: there is no link"),
        ({0: [r_A], 1: [r_B]}, [(1, 0, r_B)], "slider's origin"),
        ({0: [r_A], 1: [r_B]}, [(1, 0, r_B, 0 * X)], "is zero"),
    ],
)
def test_a_wrong_linkage_is_explained(links, slides, words):
    with pytest.raises(VecmechError, match=words):
        draw.linkage(links, slides)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"position": 5}, "does not assemble at 170°"),
        ({"position": 12}, "no position 12"),
        ({"overlay": 1000}, "such as 12"),
        ({"paths": ["Q"]}, "no point"),
    ],
)
def test_a_wrong_choice_is_explained(options, words):
    with pytest.raises(VecmechError, match=words):
        draw.scheme(four_bar(100, 60, 50, 40, near=(80, 40), start="20 deg").solve(), **options)


def test_an_outline_keeps_corners_only():
    assert set(outline_order({"A": 0, "S": 1 + 1j, "B": 3 + 3j})) == {"A", "B"}
    square = outline_order({"A": 0, "C": 2 + 2j, "S": 1 + 0.5j, "B": 2, "D": 2j, "E": 1})
    assert "".join(square) in "ABCDABC"
    assert len(square) == 4


def test_the_positions_of_a_numbered_point_are_not_read_as_other_points():
    crank = vecmech.Mechanism(
        frame={"points": {"O": 0}}, links={1: {"points": {"O": 0, "S1": "30 mm"}}}, driver={"link": 1, "speed": 0}
    )
    assert {"S_1,0", "S_1,11"} < set(labels(draw.scheme(crank, overlay=12).drawing))
