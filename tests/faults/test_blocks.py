"""Given/Find over a range of positions, comparisons, and spellings from Mathcad and numpy."""

import re

import numpy as np
import pytest

from vecmech import Given, VecmechError, VecmechWarning, X, cos, exp, load, polar, scalar, show, sin, u, unknown, vec

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")


def four_bar(lengths, degrees, guesses):
    crank, rod, rocker, frame = (length * u.mm for length in lengths)
    a, b = unknown("a", "deg", guess=guesses[0]), unknown("b", "deg", guess=guesses[1])
    return Given(polar(crank, scalar(degrees, "deg")) + polar(rod, a) == frame * X + polar(rocker, b)).find(a, b)[1]


def rocker_by_cosines(lengths, degrees, side):
    """The rocker's direction as a complex number, from the triangle of the rod, the rocker and the diagonal."""
    crank, rod, rocker, frame = lengths
    diagonal = crank * np.exp(1j * np.radians(degrees)) - frame
    cosine = (rocker**2 + abs(diagonal) ** 2 - rod**2) / (2 * rocker * abs(diagonal))
    return diagonal / abs(diagonal) * np.exp(1j * side * np.arccos(np.where(abs(cosine) <= 1, cosine, np.nan)))


@pytest.mark.parametrize("degrees", [range(0, 360, 10), [0, 90, 180, 270], [0, 250, 30, 700, -100]])
def test_a_loop_keeps_its_assembly(degrees):
    b = four_bar((80, 100, 90, 40), degrees, (-116, -92))
    assert np.exp(1j * b.si) == pytest.approx(rocker_by_cosines((80, 100, 90, 40), degrees, -1), abs=1e-9)
    if 90 in degrees:
        assert b.at(list(degrees).index(90)).magnitude == pytest.approx(48.8, abs=0.05)


def test_it_does_so_close_to_a_change_point():
    lengths, degrees = (40, 100, 40.01, 100), np.arange(35, 395, 30)
    assert np.exp(1j * four_bar(lengths, degrees, (0, 35)).si) == pytest.approx(rocker_by_cosines(lengths, degrees, -1))


@pytest.mark.parametrize("start", [30, 35])
def test_a_parallelogram_stays_one_and_says_so(start):
    degrees = np.arange(start, 350, 30)
    with pytest.warns(VecmechWarning, match="meet just before position [56], and the one that goes on smoothly"):
        assert four_bar((40, 100, 40, 100), degrees, (0, 30)).magnitude == pytest.approx(degrees, abs=1e-4)


def test_a_jam_between_two_positions_is_told():
    lengths, degrees = (40, 80, 59.5, 100), np.arange(15, 375, 30)
    with pytest.warns(VecmechWarning, match="jumps on the way to position 6:"):
        b = four_bar(lengths, degrees, (60, 100))
    assert np.exp(1j * b.si) == pytest.approx(rocker_by_cosines(lengths, degrees, -1))


def test_the_assembly_is_the_same_after_positions_that_have_no_answer():
    lengths, degrees = (80, 60, 50, 70), [40, 90, 180, 280, 320]
    with pytest.warns(VecmechWarning, match="no answer at position 2"):
        b = four_bar(lengths, degrees, (-20, 20))
    assert np.exp(1j * b.si) == pytest.approx(rocker_by_cosines(lengths, degrees, -1), nan_ok=True)


def test_a_guess_that_is_an_array_is_used_at_each_position():
    x = unknown("x", guess=scalar([1, -1, 1]))
    assert Given(x * x == scalar([4, 9, 16])).find(x).si == pytest.approx([2, -3, 4])


@pytest.mark.parametrize("squares", [[1, 1e12, 1e-6, 4], [0, 1, 4], [4, 1, 0]])
def test_a_square_root_keeps_its_sign(squares):
    x = unknown("x", guess=1)
    assert Given(x * x == scalar(squares)).find(x).si == pytest.approx(np.sqrt(squares), rel=1e-9)


@pytest.mark.parametrize("t", [[-2, -1, 0, 1, 2], [-1.5, -0.5, 0.5, 1.5]])
def test_also_where_it_touches_zero(t):
    x, square = unknown("x", guess=1), scalar(t) ** 2
    with pytest.warns(VecmechWarning, match="add an inequality"):
        assert Given(x * x == square).find(x).si == pytest.approx(np.abs(t))
    assert Given(x * x == square, x >= 0).find(x).si == pytest.approx(np.abs(t))


def test_an_inequality_that_forces_a_jump_is_told():
    x, t = unknown("x", guess=0), scalar([1, 2, 3])
    with pytest.warns(VecmechWarning, match="another solution .* at position 2, because"):
        assert Given((x - t) * (x + 5) == 0, x < 2.5).find(x).si == pytest.approx([1, 2, -5])


def test_redundant_equations_are_followed_too():
    angles = np.linspace(0, 8, 9)
    x = unknown("x", "rad", guess=0)
    assert Given(cos(x) == np.cos(angles), sin(x) == np.sin(angles)).find(x).si == pytest.approx(angles, abs=1e-9)


def test_any_equation_is_followed():
    angles = np.linspace(0, 12, 7)
    x = unknown("x", "rad", guess=0)
    known = scalar(angles, "rad")
    assert Given(sin(x - known) + 0.3 * sin(2 * (x - known)) == 0).find(x).si == pytest.approx(angles, abs=1e-9)


def test_a_sweep_starts_each_variant_anew():
    sweep = load("offset-slider-crank").sweep({"r": ["40 mm", "50 mm"]}, 4)
    x = unknown("x", "deg", guess=0)
    phi = sweep.input
    found = Given(cos(x) * sin(phi) == sin(x) * cos(phi)).find(x)
    assert found.magnitude == pytest.approx(phi.to("deg").magnitude)


@pytest.mark.parametrize(
    ("equation", "expected"),
    [("F == k * x", [1.0133333]), ("F == k * x + F_0", [0.98, 0.1]), ("F == F_0 * exp(k * x / F_0)", None)],
)
def test_minerr_over_a_table_says_how_to_fit_constants(equation, expected):
    names = {"x": scalar([1, 2, 3, 4], "mm"), "F": scalar([1.1, 2.0, 3.1, 4.0], "N"), "Given": Given, "exp": exp}
    names |= {"k": unknown("k", "N/mm", guess=0.5), "F_0": unknown("F_0", "N", guess=1)}
    with pytest.raises((VecmechError, VecmechWarning), match="by itself") as told:
        eval(f"Given({equation}).minerr(k{', F_0' * ('F_0' in equation)})", names)
    fit = eval(f"Given({equation})" + re.search(r"write (\.fit\(.*?\))", str(told.value))[1], names)
    values = fit if "F_0" in equation else [fit]
    assert [each.count for each in values] == [None] * len(values)
    if expected:  # Σ F x / Σ x², and the line of least squares
        assert [each.magnitude for each in values] == pytest.approx(expected)


def test_a_true_fit_at_each_position_passes_in_silence():
    x = unknown("x", "m")
    assert Given(x == scalar([1, 2], "m"), x == scalar([3, 6], "m")).minerr(x).values.si == pytest.approx([2, 4])


@pytest.mark.parametrize(
    ("left", "verdict"),
    [("200 MPa", "does not hold"), ("0.1 GPa", "holds"), (scalar([100, 200], "MPa"), "holds at only 1 of 2 positions")],
)
def test_a_comparison_is_shown_with_whether_it_holds(left, verdict, capsys):
    comparison = scalar(left) < scalar("160 MPa")
    show(comparison)
    assert capsys.readouterr().out.endswith(f": {verdict}\n")
    assert repr(comparison).endswith("MPa" if verdict == "holds" else verdict)
    assert f"\\text{{{verdict}}}" in comparison._repr_markdown_()


def test_sides_are_shown_to_figures_that_tell_them_apart():
    stress = scalar("160.002 MPa")
    assert "160.002" in (stress <= scalar("160 MPa"))._repr_markdown_()
    assert scalar("0.1 m") + scalar("0.2 m") <= scalar("0.3 m")
    rest = scalar("0.1 m") + scalar("0.2 m") - scalar("0.3 m")
    assert rest.si and rest == 0 and rest <= 0 and not rest > 0 and scalar("1e-17 m") > 0
    assert "does not hold" in (vec(1, 0, "m") == vec(0, 1, "m"))._repr_markdown_()


def test_numpys_spellings_give_their_results():
    F, v, s = vec(3, 4, "N"), vec(2, -1, "m/s"), scalar([2, np.nan, 7, -3], "mm")
    assert (f"{F @ v:}", f"{v[1]:}", len(s), s.argmax(), s.argmin()) == ("2 W", "-1 m/s", 4, 2, 3)
    assert [f"{each:}" for each in (s.max(), s.min(), s.mean())] == ["7 mm", "-3 mm", "2 mm"]
    sweep = load("offset-slider-crank").sweep({"r": ["40 mm", "50 mm"]}, 4)
    assert len(sweep.input) == 4 and sweep.link(1).angle.max().si.shape == (2,)


@pytest.mark.parametrize(
    ("text", "spelling"),
    [
        ("Given(x == s).Find(x)", r"write \.find"),
        ("Given(x == s).Minerr(x)", r"write \.minerr"),
        ("Given(x == s).solve(x)", r"write \.find"),
        ("Given((x == s) & (x > 0))", "commas"),
        ("v.dot(v)", r"dot\(a, b\)"),
        ("v.norm()", r"abs\(q\)"),
        ("v.max()", "v.size"),
        ("len(v)", r"abs\(v\)"),
        ("len(s)", "one value"),
        ("s @ v", "multiply a scalar"),
        ("s % 2", "magnitude"),
        ("s.m", "magnitude"),
        ("v[3]", r"\.at\(position\)"),
    ],
)
def test_any_other_gives_the_spelling(text, spelling):
    with pytest.raises(VecmechError, match=spelling):
        eval(text, {"Given": Given, "x": unknown("x", "m"), "s": scalar("1 m"), "v": vec(1, 2, "m")})
