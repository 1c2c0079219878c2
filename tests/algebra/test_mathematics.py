"""The functions that a worksheet uses, against closed forms."""

import json
import math
import pickle

import numpy as np
import pytest

from vecmech import (
    Given,
    VecmechError,
    VecmechWarning,
    Z,
    atan2,
    cos,
    exp,
    integral,
    pi,
    polar,
    scalar,
    sin,
    spline,
    u,
    unknown,
    vec,
    where,
    within,
)

PHI = scalar(range(0, 361, 30), "deg")


def typeset(quantity):
    return quantity._repr_markdown_().replace(" ", "")


def test_pi_is_a_float_wherever_one_is_wanted():
    for number in (pi, 2 * pi, -pi / 2, pi**2, 2**pi, exp(pi), abs(1 - pi)):
        assert isinstance(number, float) and repr(number) == repr(float(number)) == json.dumps(number)
        assert type(pickle.loads(pickle.dumps(number))) is float
    assert (math.cos(pi), (pi * np.ones(2)).dtype, pi * 1j, f"{pi:.2f}") == (-1, float, math.pi * 1j, "3.14")
    assert (pi * (20 * u.mm)).m_as("mm") == 20 * math.pi
    assert unknown("w", "rad/s", guess=2 * pi).data[0].guess.si == 2 * math.pi
    assert (sum([pi] * 5000) * scalar("1 m")).si == pytest.approx(5000 * math.pi)


def test_pi_is_typeset_and_is_an_angle_in_radians():
    assert r"2\,\pi\,r" in typeset(2 * pi * scalar("1 m").named("r"))
    assert sin(pi / 6).si == pytest.approx(0.5)
    with pytest.raises(VecmechError, match="2π in it already"):
        pi / 30 * scalar("60 rpm")


def test_atan2_has_pythons_order_and_a_plain_result_for_plain_numbers():
    assert atan2(scalar("-1 m"), 1000 * u.mm).to("deg").magnitude == pytest.approx(-45)
    assert atan2(1, -2) == math.atan2(1, -2) and atan2(np.ones(2), 1).tolist() == [math.pi / 4] * 2
    with pytest.raises(VecmechError, match="mixes dimensions"):
        atan2(scalar("1 m"), scalar("1 s"))


def test_where_takes_rounding_for_equality_and_passes_a_missing_value_on():
    x = scalar("1 m") * cos(PHI)
    assert where(x > 0, 1, 0).si.tolist() == [1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1]
    assert where(x >= 0, 1, 0).si.sum() == 8
    assert where(within(PHI, "60 deg", "90 deg"), vec(1, 2, "N"), 0).y.si.sum() == 4
    assert np.isnan(where(scalar([np.nan, 1]) > 0, 1, 2).si).tolist() == [True, False]
    assert r"\text{otherwise}" in typeset(where(x > 0, x, where(x < -0.5 * u.m, "1 m", 0)))


def test_where_may_hold_an_unknown():
    x = unknown("x", "mm", guess=1)
    force = where(x < 10 * u.mm, scalar("2 N/mm") * x, scalar("5 N/mm") * x - 30 * u.N)
    assert Given(force == scalar([10, 70], "N")).find(x).magnitude == pytest.approx([5, 20])


def test_the_integral_of_a_formula_is_exact_on_a_coarse_range():
    work = integral(scalar("10 N*m") * sin(PHI) ** 2, PHI)
    assert work.si == pytest.approx(5 * PHI.si - 2.5 * np.sin(2 * PHI.si), abs=1e-11) and str(work.unit) == "N*m"
    assert integral(where(180 * u.deg > PHI, 3, 0), PHI).at(-1).si == pytest.approx(3 * math.pi, rel=1e-12)
    assert integral(integral(cos(PHI), PHI), PHI).si == pytest.approx(1 - np.cos(PHI.si), abs=1e-11)
    assert integral(polar("1 N", PHI), PHI).at(6).si == pytest.approx([0, 2, 0], abs=1e-11)


def test_an_integral_may_run_over_a_result():
    x, y = scalar("3 m") * cos(PHI), scalar("2 m") * sin(PHI)
    assert integral(x, y).at(-1).si == pytest.approx(6 * math.pi, rel=1e-11)  # the area of an ellipse
    root = unknown("r", guess=1)
    root = Given(root**2 == 1 + PHI / u.rad).find(root)
    assert integral(root, PHI).si == pytest.approx(((1 + PHI.si) ** 1.5 - 1) / 1.5, rel=1e-7)


def test_an_integral_across_a_pole_is_doubted():
    x = scalar([0, 1, 2])
    with pytest.warns(VecmechWarning, match="only rough"):
        integral(1 / (x - 0.777) ** 2, x)


def test_a_table_is_integrated_by_trapezoids():
    t = scalar([0, 1, 3], "s")
    assert integral(scalar([0, 2, 2], "m/s"), t).si.tolist() == [0, 1, 5]
    assert f"{integral(scalar('60 rpm'), t).to('deg'):}" == "[0, 360, 1080] deg"
    with pytest.warns(VecmechWarning, match="no value on a part"):
        assert np.isnan(integral(scalar([0, np.nan, 2], "m/s"), t).si[-1])
    with pytest.raises(VecmechError, match="needs a range"):
        integral(t, "1 s")


def test_a_spline_is_exact_for_a_cubic_in_any_order_of_rows():
    x, at = np.array([3.0, 0, 1, 4.5, 2]), np.array([0.3, 2.5, 4.5])
    found = spline(scalar(at, "mm"), scalar(x, "mm"), scalar(x**3 - 2 * x, "kN"))
    assert found.magnitude == pytest.approx(at**3 - 2 * at) and str(found.unit) == "kN"


@pytest.mark.parametrize("last", [330, 360])
def test_a_spline_with_a_period_closes_smoothly(last):
    rows, at = scalar(range(0, last + 1, 30), "deg"), scalar([-15, 345, 735], "deg")
    assert spline(at, rows, cos(rows), "360 deg").si == pytest.approx([np.cos(np.radians(15))] * 3, abs=3e-4)


def test_a_spline_has_no_value_beyond_its_table():
    with pytest.warns(VecmechWarning, match="at position 1, .* lies beyond the table"):
        assert spline([1, 3], [0, 1, 2], [0, 1, 4]).si == pytest.approx([1, np.nan], nan_ok=True)
    for arguments, says in [
        ((3, [0, 1, 2], [0, 1, 4]), "beyond the table"),
        ((1, [0, 1, 1], [0, 1, 4]), "a position twice"),
        ((1, [0, 1, 2], [0, 1]), "equal length"),
        ((1, [0, 1, 2], [0, 1, 4], 2), "last row must equal its first"),
        (("1 m", [0, 1, 2], [0, 1, 4]), "one kind of unit"),
    ]:
        with pytest.raises(VecmechError, match=says):
            spline(*arguments)


def test_a_linear_fit_is_the_line_of_least_squares():
    rng = np.random.default_rng(1)
    x = rng.uniform(0, 90, 500)
    F = 3 + 0.7 * x + 0.01 * x**2 + rng.normal(size=500)
    a, b, c = unknown("a", "N"), unknown("b", "N/mm"), unknown("c", "N/mm^2")
    s = scalar(x, "mm")
    found = Given(scalar(F, "N") == a + b * s + c * s**2).fit(c, b, a)
    assert [each.magnitude for each in found] == pytest.approx(np.polyfit(x, F, 2))
    assert "Findthebestfit" in typeset(found)


def test_a_nonlinear_fit_and_a_fit_of_vectors():
    t = scalar(np.linspace(0, 3, 40), "s")
    A, tau = unknown("A", "mm", guess=1), unknown("tau", "s", guess=1)
    found = Given(scalar(5 * np.exp(-t.si / 0.7), "mm") == A * exp(-t / tau)).fit(A, tau)
    assert [each.magnitude for each in found] == pytest.approx([5, 0.7])
    centre, points = unknown("O", "m", components=2), vec([1, 2, 6], [0, 3, 3], "m")
    assert Given(points == centre).fit(centre).si == pytest.approx([3, 2, 0])
    assert Given(scalar([1, 2, 6], "mm") == A, 2 * u.mm >= A).fit(A).magnitude == pytest.approx(2)


def test_a_fit_that_the_data_cannot_give_is_refused():
    a, b, x = unknown("a"), unknown("b"), scalar([1, 2, 3])
    with pytest.raises(VecmechError, match="does not determine a and b"):
        Given(x == (a + b) * x).fit(a, b)
    with pytest.raises(VecmechError, match="no value at position 1"):
        Given(scalar([1, np.nan, 3]) == a * x).fit(a)


S, X = scalar([30, -10, 40, 20], "mm"), scalar([0, 30, 60, 120], "deg")


@pytest.mark.parametrize(
    ("call", "unit"),
    [
        *(
            (f"np.{name}(s)", "mm")
            for name in ["max", "min", "mean", "sum", "cumsum", "diff", "ptp", "std", "median", "sort", "abs", "flip"]
        ),
        *((f"np.{name}(x)", "") for name in ("sin", "cos", "tan")),
        ("np.sqrt(np.square(s))", "m"),
        ("np.hypot(s, 2 * s)", "mm"),
        ("np.arctan2(s, s**2 / np.max(s))", "rad"),
        ("np.maximum(s, 0)", "mm"),
        ("np.clip(s, 0, np.mean(s))", "mm"),
        ("np.where(s > 0, s, -2 * s)", "mm"),
        ("np.gradient(s, x)", "m"),
        ("np.trapezoid(s, x)", "m"),
        ("np.interp(np.mean(x), x, s)", "mm"),
        ("np.concatenate([s, s])", "mm"),
        ("np.linspace(np.min(s), np.max(s), 3)", "mm"),
        ("np.linalg.norm(s)", "m"),
    ],
)
def test_numpy_gives_with_units_what_it_gives_for_numbers_in_si(call, unit):
    result = eval(call, {"np": np, "s": S, "x": X})
    assert result.si == pytest.approx(eval(call, {"np": np, "s": S.si, "x": X.si})) and str(result.unit) == unit


def test_numpy_keeps_vectors_angles_and_kinds_apart():
    assert np.cross(2 * Z, vec(3, 0, "m")).si.tolist() == [0, 6, 0] and np.linalg.norm(vec(3, 4, "m")).si == 5
    assert np.degrees(X.to("rad")).magnitude == pytest.approx([0, 30, 60, 120]) and np.argmax(S) == 2
    assert np.append(X, 0).magnitude[-1] == np.concatenate([np.zeros(1), S]).magnitude[0] == 0
    for plain in (lambda: np.interp(45, X, S), lambda: np.append(X, [360]), lambda: np.concatenate([[5], X])):
        with pytest.raises(VecmechError, match="not an angle"):
            plain()
    for wrong in (lambda: np.sin(S), lambda: np.append(S, X), lambda: np.radians(scalar([30, 60]))):
        with pytest.raises(VecmechError):
            wrong()
