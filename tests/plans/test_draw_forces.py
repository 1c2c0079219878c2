from itertools import pairwise

import numpy as np
import pytest

import vecmech
from tests.support import newton_euler
from tests.support.chains import KINDS, description, random_chain
from tests.support.mechanisms import example
from vecmech import Mechanism, Solution, VecmechError, draw, polar, scalar
from vecmech.document.drawing.shapes import Arrow, Label, Line
from vecmech.model.examples import examples

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def arrows(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Arrow)]


@pytest.fixture(scope="module")
def press():
    """A massless 3-4-5 slider-crank with its crank upright. 400 N on the slider put 500 N in the rod."""
    links = {1: {"points": {"O": 0, "A": "3 m"}}, 2: {"points": {"A": 0, "B": "5 m"}}}
    links[3] = {"points": {"B": 0}, "slides": {"on": 0}}
    loads = [{"link": 3, "force": ["-400 N", 0]}]
    mechanism = Mechanism(frame={"points": {"O": 0}}, links=links, driver={"link": 1, "speed": 0}, loads=loads)
    return mechanism.solve(at="90 deg")


def test_the_force_plan_is_the_triangle_worked_by_hand(press):
    drawing = draw.force_plan(press, 2).drawing
    sides = {arrow.name: (arrow.head - arrow.tail) * drawing.scale for arrow in arrows(drawing)}
    assert [sides[name] for name in ("F_3", "R_03", "R_12")] == pytest.approx([-400, 300j, 400 - 300j])
    assert dict(drawing.legend)["R_12"] == "500 N"


def test_the_free_body_has_the_outer_forces_alone_in_their_true_directions(press):
    drawing = draw.free_body(press, 3).drawing
    directions = {arrow.name: np.sign(arrow.head - arrow.tail) for arrow in arrows(drawing)}
    assert directions == pytest.approx({"R_12^n": 0.8 - 0.6j, "F_3": -1, "R_03": 1j})
    assert dict(drawing.legend) == {
        "R_12^n": "500 N",
        "R_12^t": "0 N",
        "F_3": "400 N",
        "R_03": "300 N",
        "M_03": "0 N·m",
    }


def test_a_moments_arc_turns_its_way(press):
    drawing = draw.free_body(press, 1).drawing
    arrow = drawing.arrow("M_b")  # the rod pushes the pin to the left, so the drive holds clockwise
    arc = drawing.shapes[drawing.shapes.index(arrow) - 1].points
    assert ((arrow.head - arrow.tail) / (arc[1] - arc[0])).imag < 0
    assert dict(drawing.legend)["M_b"] == "1200 N·m ↻"


@pytest.mark.parametrize("name", examples())
def test_every_force_polygon_closes(name):
    solution = vecmech.load(name).solve(12).at(1)
    for group in solution.structure.sequence:
        drawing = draw.force_plan(solution, group.links[0]).drawing
        sides = [arrow for arrow in arrows(drawing) if arrow.tone != "first"]
        tails, heads = np.array([(side.tail, side.head) for side in sides]).T
        assert np.abs(heads[:, None] - tails).min(axis=1).max() < 1e-6
        assert abs((heads - tails).sum()) < 1e-6
        for reaction in solution.reactions:
            if arrow := drawing.arrow(reaction.force.name):
                value = (arrow.head - arrow.tail) * drawing.scale
                assert [value.real, value.imag, 0] == pytest.approx(reaction.force.si, abs=1e-6)


def test_the_lever_works_at_rest(press):
    lever = draw.lever(press)
    assert lever.balancing.to("N*m").magnitude == pytest.approx(-1200)
    assert lever.drawing.captions[0] == "Balancing moment: −1200 N·m by the lever, −1200 N·m by the groups"


@pytest.mark.parametrize("seed", range(17))
def test_the_lever_agrees_with_an_independent_solver(seed):
    kinds = [KINDS[seed % 5], KINDS[seed // 3]] if seed < 15 else [("triad", "class IV")[seed - 15]]
    chain = random_chain(seed, kinds, turns=seed % 4 != 0)
    solution = Mechanism(**description(chain)).solve(at=scalar(chain.start, "rad" if chain.turns else "m"))
    expected = newton_euler.solve(chain, chain.start, steps=1)["moment" if chain.turns else "force", "drive"]
    lever = draw.lever(solution)
    assert lever.balancing.si == pytest.approx(expected, rel=1e-8)
    assert lever.difference.to("%").magnitude < 1e-6


def test_the_lever_takes_a_couple_on_links_that_have_one_point_each():
    """An oscillating cylinder. With the crank pointing away from its pivot, ω₃/ω₁ = 1/(1 + 3)."""
    links = {1: {"points": {"O": 0, "A": "1 m"}}, 2: {"points": {"A": 0}, "slides": {"on": 3}}, 3: {"points": {"C": 0}}}
    keys = {"driver": {"link": 1, "speed": "1 rad/s"}, "loads": [{"link": 3, "moment": "8 N*m"}]}
    solution = Mechanism(frame={"points": {"O": 0, "C": "-3 m"}}, links=links, **keys).solve(at="0 deg")
    assert draw.lever(solution).balancing.si == pytest.approx(-2)


def test_the_printed_arms_and_forces_balance():
    drawing = draw.lever(vecmech.load("whitworth").solve(at="165 deg")).drawing
    words = [text.split() for _, text in drawing.legend if not text.endswith("mm")]
    moments = [float(force) * float(arm) * (1 if sense == "↺" else -1) for force, _, _, arm, _, sense in words]
    assert len(moments) > 8
    assert abs(sum(moments)) < 1e-3 * max(map(abs, moments))


def test_the_lever_shows_a_wrong_balancing_moment(monkeypatch):
    solution = Mechanism(**example("four-bar")).solve(at="60 deg")
    wrong = solution.balancing * 1.25
    monkeypatch.setattr(Solution, "balancing", wrong)
    assert draw.lever(solution).drawing.captions[1] == "Difference: 20 %"


def test_an_unloaded_mechanism_has_an_empty_plan_and_a_lever_in_balance():
    keys = example("slider-crank") | {"gravity": None, "loads": []}
    keys["driver"]["speed"] = 0
    solution = Mechanism(**keys).solve(at="30 deg")
    assert draw.force_plan(solution, 2).drawing.captions == ("Every vector is zero.",)
    assert draw.lever(solution).balancing.si == draw.lever(solution).difference.si == 0


def test_forces_that_do_not_exist_are_refused():
    mechanism = vecmech.load("parallelogram")
    with pytest.raises(VecmechError, match="dead point"):
        draw.lever(mechanism.solve(at="180 deg"))
    with pytest.raises(VecmechError, match="is the frame"):
        draw.free_body(mechanism.solve(), 0)
    for picture in (draw.lever, lambda solution: draw.force_plan(solution, 2)):
        with pytest.raises(VecmechError, match="kinematics only"):
            picture(mechanism.solve(forces=False))


@pytest.mark.parametrize(("last", "closed"), [(350, True), (120, False)])
def test_a_polar_diagram_closes_only_over_a_whole_turn(last, closed):
    angles = np.arange(0, last + 1, 10)
    R = polar(scalar(100 + 20 * np.cos(np.radians(angles)), "N"), scalar(angles, "deg"))
    drawing = draw.polar_diagram(R).drawing
    curve = next(shape for shape in drawing.shapes if isinstance(shape, Line) and shape.weight == "bold")
    assert curve.points[9] * drawing.scale == pytest.approx(100j)
    assert (curve.points[-1] == curve.points[0]) == closed
    assert drawing.captions[0] == "The largest value is 120 N, at position 0."
    assert "R" in [shape.text for shape in drawing.shapes if isinstance(shape, Label)]


@pytest.mark.parametrize("picture", [lambda solution: draw.free_body(solution, 3), draw.lever])
def test_forces_on_one_line_stand_apart_on_it_each_in_its_own_sense(picture):
    keys = example("slider-crank")
    pulls = [100, -200, 300, -400]
    keys["loads"] = [{"link": 3, "force": [f"{pull} N", 0]} for pull in pulls]
    drawing = picture(Mechanism(**keys).solve(at="60 deg")).drawing
    loads = [arrow for arrow in arrows(drawing) if arrow.tone == "first" and arrow.name.startswith("F")]
    assert [np.sign(arrow.head - arrow.tail) for arrow in loads] == pytest.approx([1, -1, 1, -1])
    (point,) = (shape.at for shape in drawing.shapes if isinstance(shape, Label) and shape.text in ("B", "b"))
    assert [arrow.tail.imag for arrow in loads] == pytest.approx([point.imag] * 4)
    spans = sorted(sorted([arrow.tail.real, arrow.head.real]) for arrow in loads)
    for (_, end), (start, _) in pairwise(spans):
        assert start - end > 3 or end - 1e-9 <= point.real <= start + 1e-9


def test_a_hinges_friction_and_a_drives_moment_go_round_their_hinges():
    keys = example("slider-crank") | {"friction": [{"at": "A", "radius": "10 mm", "coefficient": 0.1}]}
    solution = Mechanism(**keys).solve(at="60 deg")
    for link, moment, hinge in [(2, "M_f_12", "A"), (1, "M_f_21", "A"), (1, "M_b", "O")]:
        drawing = draw.free_body(solution, link).drawing
        arc = drawing.shapes[drawing.shapes.index(drawing.arrow(moment)) - 1].points
        radii = np.abs(np.array(arc) - complex(*solution.point(hinge).position.si[:2]) / drawing.scale)
        assert np.ptp(radii) < 1e-9 and radii[0] < 10
