"""Plans are measured as a student measures them: a length times the scale."""

import subprocess
import sys

import numpy as np
import pytest

import vecmech
from tests.support import newton_euler
from tests.support.chains import KINDS, description, random_chain
from tests.support.mechanisms import example, four_bar
from vecmech import Given, Mechanism, VecmechError, X, Y, Z, cross, draw, scalar, u, unknown, vec
from vecmech.document.drawing.shapes import Arrow, Label, Line
from vecmech.plans.vector_plans import acceleration_drawing, velocity_drawing

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def measured(drawing, name):
    arrow = drawing.arrow(name)
    return (arrow.head - arrow.tail) * drawing.scale


def letter(drawing, text):
    (at,) = (shape.at for shape in drawing.shapes if isinstance(shape, Label) and shape.text == text)
    return at * drawing.scale


def plane(vector):
    return vector.si[..., 0] + 1j * vector.si[..., 1]


def test_the_slider_cranks_plans_are_those_worked_by_hand():
    """r = 3, l = 5 and ω = 2, with the crank upright: the rod does not turn, and a_B = rω² tan β."""
    links = {1: {"points": {"O": 0, "A": "3 m"}}, 2: {"points": {"A": 0, "B": "5 m"}}}
    links[3] = {"points": {"B": 0}, "slides": {"on": 0}}
    engine = Mechanism(frame={"points": {"O": 0}}, links=links, driver={"link": 1, "speed": "2 rad/s"})
    solution = engine.solve(at="90 deg")
    velocities, accelerations = draw.velocity_plan(solution).drawing, draw.acceleration_plan(solution).drawing
    assert [letter(velocities, text) for text in "poab"] == pytest.approx([0, 0, -6, -6])
    assert [letter(accelerations, text) for text in ("pi", "a", "b")] == pytest.approx([0, -12j, 9])
    assert measured(accelerations, "a_BA^t") == pytest.approx(9 + 12j)
    assert velocities.captions == ("Scale: 0.05 (m/s)/mm",)
    assert velocities.title == "Velocity plan at 90°"


@pytest.mark.parametrize("seed", range(20))
def test_each_letter_stands_where_an_independent_solver_puts_it(seed):
    chain = random_chain(seed, [KINDS[seed % 5], KINDS[seed // 4]], turns=seed % 3 != 0)
    solution = Mechanism(**description(chain)).solve(at=scalar(chain.start, "rad" if chain.turns else "m"))
    expected = newton_euler.solve(chain, chain.start, steps=1)
    moving = {point for body in chain.bodies.values() for point in body.points} - set(chain.bodies["0"].points)
    for field, plan in (("velocity", draw.velocity_plan), ("acceleration", draw.acceleration_plan)):
        drawing = plan(solution).drawing
        for point in moving:
            assert letter(drawing, f"p_{point[1:]}") == pytest.approx(expected[field, point], rel=1e-7, abs=1e-8)
        arrows = [shape for shape in drawing.shapes if isinstance(shape, Arrow)]
        ends = np.array([0, *(end for arrow in arrows for end in (arrow.tail, arrow.head))])
        absolute = {arrow.name for arrow in arrows if arrow.tail == 0 and arrow.tone == "first"}
        for arrow in (arrow for arrow in arrows if arrow.name not in absolute):
            assert (np.abs(ends - arrow.head) < 1e-6).sum() > 1, f"{arrow.name} leads nowhere"


@pytest.mark.parametrize("name", ["triad", "dwell"])
def test_a_higher_groups_relative_vectors_run_between_the_images_of_their_points(name):
    solution = vecmech.load(name).solve(12).at(2)
    drawing = draw.velocity_plan(solution).drawing
    relative = [shape for shape in drawing.shapes if isinstance(shape, Arrow) and len(shape.name) == 4]
    relative = [arrow for arrow in relative if arrow.name[2:].isalpha()]
    assert len(relative) >= 4
    for arrow in relative:
        ends = [plane(solution.point(point).velocity) for point in arrow.name[2:]]
        assert [arrow.head * drawing.scale, arrow.tail * drawing.scale] == pytest.approx(ends)


def test_the_acceleration_plan_has_the_coriolis_part_from_the_coincident_point():
    solution = vecmech.load("whitworth").solve(at="165 deg")
    drawing = draw.acceleration_plan(solution).drawing
    omega, slide = solution.link(3).omega.z.si, solution.slide(2).velocity.si * np.exp(1j * solution.link(3).angle.si)
    assert measured(drawing, "a_cor_2") == pytest.approx(2j * omega * slide)
    assert drawing.arrow("a_cor_2").tail * drawing.scale == pytest.approx(letter(drawing, "b_3"))
    assert drawing.arrow("a_slide_2").head * drawing.scale == pytest.approx(letter(drawing, "b"))
    assert abs(letter(drawing, "b")) == pytest.approx(1.787, abs=1e-3)  # (48 rpm)² · 70.71 mm


def test_a_links_image_is_similar_to_it_and_turned_the_same_way():
    solution = vecmech.load("four-bar").solve(at="100 deg")
    B, C, P = (plane(solution.point(name).position) for name in "BCP")
    drawing = draw.acceleration_plan(solution).drawing
    b, c, p = (letter(drawing, text) for text in "bcp")
    assert (p - b) / (c - b) == pytest.approx((P - B) / (C - B))
    (tint,) = (shape for shape in drawing.shapes if isinstance(shape, Line) and shape.fill == "tint")
    assert np.sort_complex(tint.points) * drawing.scale == pytest.approx(np.sort_complex([b, c, p]))


def test_one_drawing_holds_the_whole_cycle_with_gaps_where_it_does_not_assemble():
    solution = four_bar(100, 60, 50, 40, near=(80, 40), start="20 deg").solve(180)
    assert 0 < solution.assembled.sum() < 180
    for build, name, field in ((velocity_drawing, "v_C", "velocity"), (acceleration_drawing, "a_C", "acceleration")):
        expected = plane(getattr(solution.point("C"), field))
        np.testing.assert_allclose(measured(build(solution), name), expected, equal_nan=True)


def test_a_relative_vector_that_similarity_replaces_can_be_asked_for():
    solution = vecmech.load("whitworth").solve(at="165 deg")
    assert velocity_drawing(solution).arrow("v_S4D") is None
    drawing = velocity_drawing(solution, also=["v_S4D"])
    assert drawing.arrow("v_S4D").tail * drawing.scale == pytest.approx(letter(drawing, "d"))
    assert drawing.arrow("v_S4D").head * drawing.scale == pytest.approx(letter(drawing, "s_4"))


def test_describing_a_drawing_does_not_import_matplotlib():
    code = "import sys, vecmech; from vecmech import draw; s = vecmech.load('shaper').solve()\n"
    code += "draw.scheme(s); draw.acceleration_plan(s); sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_mechanism_at_rest_and_one_at_a_dead_point_say_so():
    keys = example("slider-crank")
    keys["driver"]["speed"] = 0
    assert draw.velocity_plan(Mechanism(**keys).solve()).drawing.captions == ("Every vector is zero.",)
    picture = draw.velocity_plan(vecmech.load("parallelogram").solve(at="180 deg"))
    assert "undetermined" in picture.drawing.captions[-1]
    assert "<svg" in picture._repr_svg_()


def test_a_users_block_draws_its_polygon_under_the_variables_names():
    v_B = vec(3, 4, "m/s")
    v_CB, v_CD = unknown("v_CB", "m/s", along=Y), unknown("v_CD", "m/s", along=X)
    v_CB, v_CD = Given(v_B + v_CB == v_CD).find(v_CB, v_CD)
    v_S2 = v_B + v_CB / 2
    drawing = draw.plan(v_S2, v_CB.to("mm/s"), scale="0.1 m/s").drawing
    assert [(a.tail, a.head) for a in map(drawing.arrow, ("v_B", "v_CB", "v_CD", "v_S2"))] == [
        pytest.approx(ends) for ends in [(0, 30 + 40j), (30 + 40j, 30), (0, 30), (0, 30 + 20j)]
    ]
    assert [letter(drawing, text) for text in ("b", "c", "s_2")] == pytest.approx([3 + 4j, 3, 3 + 2j])


def test_a_relative_vector_from_the_pole_gives_no_letter():
    v_B, v_C, v_CB = vec(3, 4, "m/s"), vec(5, 0, "m/s"), unknown("v_CB", "m/s", components=2)
    drawing = draw.plan(Given(v_CB == v_C - v_B).find(v_CB)).drawing
    assert letter(drawing, "c") == pytest.approx(5)
    assert measured(drawing, "v_B") == pytest.approx(3 + 4j)


def test_a_sum_of_parts_spans_them_where_they_lie():
    G, R_12_t = vec(0, -30, "N"), vec(0, 10, "N")
    R_12_n, N = unknown("R_12^n", "N", along=X), unknown("N", "N", along=vec(-1, 1))
    R_12_n, N = Given(R_12_t + G + R_12_n - N == 0).find(R_12_n, N)
    R_12 = R_12_n + R_12_t
    drawing = draw.plan(R_12, R_12_n).drawing
    assert measured(drawing, "R_12") == pytest.approx(20 + 10j)
    assert drawing.arrow("R_12").tail == pytest.approx(drawing.arrow("R_12^t").tail)
    assert measured(drawing, "−N") == pytest.approx(-20 + 20j)
    assert drawing.arrow("−N").head == pytest.approx(0)


def test_rounding_noise_is_not_blown_up_into_an_arrow():
    noise = vec(0.1, 0.1, "N") * 3 - vec(0.3, 0.3, "N")
    assert noise.si.any()
    assert draw.plan(2 * noise).drawing.captions == ("Every vector is zero.",)


def test_a_plan_of_arrays_shows_the_chosen_position():
    v_A = cross(scalar([1, 2, 3], "rad/s") * Z, vec(2, 0, "m"))
    assert measured(draw.plan(v_A, position=2).drawing, "v_A") == pytest.approx(6j)


@pytest.mark.parametrize(
    ("vectors", "options", "words"),
    [
        ([], {}, "nothing to draw"),
        (["v_B"], {}, "is not a vector"),
        ([scalar("1 m")], {}, "is not a vector"),
        ([5 * u.rpm * Z], {}, "does not lie in the plane"),
        ([unknown("v", "m/s", along=X)], {}, "is unknown"),
        ([vec(1, 0, "N"), vec(1, 0, "m/s")], {}, "a plan has one scale"),
        ([vec(1, 0, "N")], {"scale": "2 m"}, "what 1 mm stands for"),
        ([vec(1, 0, "N")], {"scale": "-2 N"}, "what 1 mm stands for"),
        ([scalar([1, 2], "N") * X], {"position": 2}, "no position 2"),
    ],
)
def test_what_cannot_be_a_plan_is_refused(vectors, options, words):
    with pytest.raises(VecmechError, match=words):
        draw.plan(*vectors, **options)
