import numpy as np
import pytest

from vecmech import VecmechError, VecmechWarning, load, scalar
from vecmech.document.writers.spreadsheet import write_table
from vecmech.methods import marked_path, read_marks

R, OMEGA = 0.05, 50 * np.pi
ENGINE = load("slider-crank")


def flat(vector):
    return vector.si @ [1, 1j, 0]


def ellipse(count, turn=None):
    """In millimetres. It is sharpest at a quarter of the way round."""
    phi = 2 * np.pi * np.arange(count) / (turn or count)
    return 30 * np.cos(phi) + 60j * np.sin(phi)


def table(places, **more):
    return {"x": scalar(places.real, "mm"), "y": scalar(places.imag, "mm"), **more}


def test_the_scales_are_the_textbooks():
    path = marked_path(ENGINE, "E", 18, scale="0.002 m/mm")
    assert path.velocity_scale.magnitude == pytest.approx(0.002 * 18 * 1500 / 120)
    assert path.acceleration_scale.magnitude == pytest.approx(0.002 * 18**2 * 1500**2 / 120**2)
    assert [marked_path(ENGINE, "E", scale=scale).scale.magnitude for scale in (2, "2 mm")] == pytest.approx(
        [0.002] * 2
    )


@pytest.mark.parametrize(("count", "step"), [(24, 1), (24, 2), (15, 2)])
def test_a_circles_vectors_are_short_by_the_known_factors(count, step):
    path, arm = (
        marked_path(ENGINE, "A", count, acceleration_step=step),
        R * np.exp(2j * np.pi * np.arange(count) / count),
    )
    assert flat(path.velocity) == pytest.approx(1j * OMEGA * arm * np.sinc(2 / count))
    assert flat(path.acceleration) == pytest.approx(-(OMEGA**2) * arm * np.sinc(step / count) ** 2)
    assert path.velocity_error.si == pytest.approx(1 - np.sinc(2 / count))
    assert path.comparison().acceleration_error.si == pytest.approx(1 - np.sinc(step / count) ** 2)


def test_the_method_converges_at_second_order():
    errors = []
    for count in (48, 96, 192):
        path, E = marked_path(ENGINE, "E", count), ENGINE.solve(count).point("E")
        errors.append([abs(path.velocity - E.velocity).si.max(), abs(path.acceleration - E.acceleration).si.max()])
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.03)


def test_the_table_always_has_the_mark_of_greatest_curvature():
    path, E = (
        marked_path(ENGINE, "E", start="90 deg"),
        ENGINE.solve(at=scalar(np.arange(90, 450, 15), "deg")).point("E"),
    )
    v, a = flat(E.velocity), flat(E.acceleration)
    sharpest = np.argmax(np.abs((v.conj() * a).imag) / np.abs(v) ** 3)
    found = path.comparison([2, 5])
    assert found.marks == (2, 5, sharpest) and flat(found.exact_velocity) == pytest.approx(v[[2, 5, sharpest]])
    assert len(path.comparison().marks) == 4 and sharpest in path.comparison().marks
    assert marked_path(ENGINE, "B").sharpest == 12  # a straight path turns back there, with the shorter chords


def test_the_best_number_of_marks_on_a_circle_is_the_calculated_one():
    """With the step h and a slip ρ of the radius, the errors are h²/6 + ρ/h and h²/3 + ρ/h²."""
    errors, rho = marked_path(ENGINE, "A", scale=1).errors("0.25 mm"), 0.25 / 50
    h = 2 * np.pi / errors.marks.si
    assert errors.velocity.total.si == pytest.approx(1 - np.sin(h) / h + rho / h)
    assert errors.acceleration.total.si == pytest.approx(1 - (np.sin(h) / h) ** 2 + rho / h**2)
    assert errors.velocity.best == pytest.approx(2 * np.pi / (3 * rho) ** (1 / 3), abs=0.6)
    assert errors.acceleration.best == round(2 * np.pi / (3 * rho) ** (1 / 4)) == 18


def test_the_stated_drawing_error_bounds_that_of_marks_that_are_out():
    path = marked_path(ENGINE, "E", scale=1)
    slips = 0.3 * np.exp(2j * np.pi * np.random.default_rng(1).random(24))
    rig = read_marks(table(1000 * flat(path.marks) + slips), speed="1500 rpm").beside(ENGINE, "E")
    errors = path.errors("0.3 mm", most=24)
    assert path.velocity_error.si < rig.velocity_error.si <= errors.velocity.total.si[-1]
    assert path.acceleration_error.si < rig.acceleration_error.si <= errors.acceleration.total.si[-1]
    assert "may lie beyond" in repr(errors)


@pytest.mark.parametrize(
    ("timing", "column"),
    [
        ({"speed": "60 rpm"}, {}),
        ({"speed": "-60 rpm", "step": "15°"}, {}),
        ({"interval": scalar(1 / 24, "s")}, {}),
        ({"speed": "60 rpm"}, {"phi": scalar(np.arange(90, 450, 15) % 360, "deg")}),
        ({}, {"t": scalar(np.arange(24) / 24, "s")}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*taken as closed")
def test_a_closed_path_wraps_round_however_its_timing_is_given(timing, column):
    path = read_marks(table(ellipse(24), **column), scale=2, **timing)
    assert path.closed and path.sharpest == 6
    assert flat(path.velocity)[0] == pytest.approx(2j * 0.06 * 2 * np.pi * np.sinc(1 / 12))


@pytest.mark.parametrize("name", ["marks.csv", "marks.xlsx"])
def test_a_repeated_last_mark_is_noticed_even_if_it_is_a_little_out(tmp_path, name):
    places = np.append(ellipse(24), 30.3 + 0.2j)
    write_table(
        tmp_path / name, [["№", "X, мм", "У, мм"], *([k, z.real, z.imag] for k, z in enumerate(places.tolist()))]
    )
    with pytest.warns(VecmechWarning, match="row 26: the last mark repeats the first"):
        guessed = read_marks(tmp_path / name, speed="60 rpm")
    for path in (guessed, read_marks(tmp_path / name, speed="60 rpm", step="15 deg")):
        assert path.closed and path.interval.si == pytest.approx(1 / 24) and "repeats the first" in repr(path)
        assert flat(path.marks) == pytest.approx(ellipse(24) / 1000)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [12, 24, 72])
def test_a_mark_near_a_dead_centre_is_not_taken_for_a_repeat(count):
    path = read_marks(table(ellipse(count).real + 0j), speed="60 rpm")
    assert path.closed and len(path.time.si) == count


@pytest.mark.parametrize("count", [12, 22, 23])
@pytest.mark.parametrize("timing", [{"speed": "60 rpm", "step": "15 deg"}, {"interval": scalar(1 / 24, "s")}])
def test_an_open_path_does_not_wrap(count, timing):
    path = read_marks(table(ellipse(count, 24)), **timing)
    assert not path.closed
    assert np.isnan(flat(path.velocity)).nonzero()[0].tolist() == [0, count - 1]
    assert np.isnan(flat(path.acceleration)).nonzero()[0].tolist() == [0, 1, count - 2, count - 1]


def test_marks_of_another_path_are_not_compared_in_silence():
    rig = read_marks(table(1000 * flat(marked_path(ENGINE, "E").marks)), speed="1500 rpm")
    with pytest.warns(VecmechWarning, match="off the path of E"):
        rig.beside(ENGINE, "E", start="30 deg")


CLOSED = table(ellipse(24))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: marked_path(ENGINE, "E", 4), "4 marks are too few; give at least 5"),
        (lambda: marked_path(ENGINE, "O"), "does not move"),
        (lambda: marked_path(ENGINE, "Q"), "no point"),
        (lambda: marked_path(ENGINE, "E", scale="2 kg"), "not a scale"),
        (lambda: marked_path(ENGINE, "E").comparison([24]), "from 0 to 23"),
        (lambda: marked_path(ENGINE, "E").draw(3), "not a list"),
        (lambda: marked_path(ENGINE, "E").hodograph("v"), "no hodograph"),
        (lambda: marked_path(ENGINE, "E").errors(0.3), "drawing_error: 0.3 has no unit"),
        (lambda: read_marks(table(ellipse(2)), speed="1 rpm"), "2 marks are too few"),
        (lambda: read_marks(table(ellipse(4)), speed="1 rpm"), "4 marks are too few"),
        (lambda: read_marks(table(np.ones(9) + 0j), speed="1 rpm"), "at one place"),
        (lambda: read_marks({"x": CLOSED["x"]}, speed="1 rpm"), "no column of y"),
        (lambda: read_marks(table(ellipse(6), mark=[0, 1, 2, 4, 5, 6]), speed="1 rpm"), "row 4: mark 4 follows mark 2"),
        (lambda: read_marks(CLOSED), "time between marks is unknown"),
        (lambda: read_marks(CLOSED, step="15 deg"), "speed is needed"),
        (lambda: read_marks(CLOSED, speed="60 rpm", step="15 deg", interval="1 s"), "in doubt"),
        (lambda: read_marks(table(ellipse(12, 24)), speed="1 rpm"), "not closed"),
        (lambda: read_marks(table(ellipse(6), t=scalar([0, 1, 2, 4, 5, 6], "s"))), "row 4: .* equal steps"),
        (lambda: read_marks(CLOSED, speed="60 rpm").comparison(), r"\.beside"),
        (lambda: read_marks(CLOSED, speed="60 rpm").beside(ENGINE, "E"), "check the speeds"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(VecmechError, match=words):
        call()


def test_a_path_that_only_looks_closed_is_said_to_be_taken_so():
    marks = {"x, mm": 50 * np.cos(np.radians(15 * np.arange(24))), "y, mm": np.zeros(24)}
    with pytest.warns(VecmechWarning, match="taken as closed.*closed=False"):
        read_marks(marks, interval="0.1 s")
