import numpy as np
import pytest

from vecmech import (
    Given,
    VecmechError,
    VecmechWarning,
    X,
    Y,
    Z,
    acos,
    asin,
    atan,
    atan2,
    cos,
    cross,
    derivative,
    dot,
    exp,
    integral,
    load,
    lookup,
    polar,
    scalar,
    sin,
    spline,
    sqrt,
    tan,
    u,
    unknown,
    vec,
    where,
)

LAWS = [
    lambda x: x**3 / (1 + x) - 2 * x,
    lambda x: -sin(x * u.rad) * cos(2 * x) + tan(x / 2),
    lambda x: sqrt(2 - x**2) + sqrt(x) + x**0,
    lambda x: asin(x) + 2 * acos(x / 2) * x - atan(3 * x),
    lambda x: 30 * u.deg + x,
    lambda x: atan2(x**2, 0.4 - x) + abs(x - 0.4) * x + where(x > 0.45, x**3, -sin(x)),
    lambda x: spline(x, [0, 0.3, 0.6, 0.7, 1], [1, 3, -2, 0, 5]) + lookup(x, [0, 0.3, 0.6], [1, 3, 0]) * x,
    lambda x: cross(polar(x**2, 3 * x), vec(x, 1, x**3).direction) / x,
    lambda x: vec(1, x, 2).rotated(x * x) * dot(vec(x, 2), polar(2, x)),
    lambda x: vec(x, 1 - x**2).angle * vec(x, x**2, 1).size + (polar(x, x) - x * Z).y,
    lambda x: found_by_a_nonlinear_block(x),
    lambda x: found_along_lines_that_turn(x),
    lambda x: found_along_a_line_that_is_sought(x),
]


def found_by_a_nonlinear_block(x):
    a, b = unknown("a", "deg", guess=30), unknown("b", "deg", guess=90)
    a, b = Given(polar(4, x) + polar(12 + x, a) == 10 * X + polar(8, b), a > 0).find(a, b)
    return polar(sin(a), b)


def found_along_lines_that_turn(x):
    A, B = unknown("A", along=vec(x, 1)), unknown("B", normal_to=polar(x, 2 * x))
    C, c = unknown("C", components=3), unknown("c")
    A, B, C, c = Given(vec(x**2, 3) == A + B, cross(A, Y) + c * Y + B == C, c * x == A.x, 2 * c * x == 2 * A.x).find(
        A, B, C, c
    )
    return A + 2 * B + C


def found_along_a_line_that_is_sought(x):
    a = unknown("a", "deg", guess=40)
    F = unknown("F", along=polar(1, a), guess=1)
    return Given(vec(1 + x, 2 * x * x) == F).find(F, a)[0] * x


@pytest.mark.parametrize("law", LAWS)
def test_derivatives_agree_with_central_differences(law):
    t, h = scalar(np.linspace(0.2, 0.8, 5), "s"), 1e-4
    before, here, after = (law((t + step * u.s) / (1 * u.s)) for step in (-h, 0, h))
    first = derivative(here, t)
    assert first.si == pytest.approx((after - before).si / (2 * h), rel=1e-6)
    assert derivative(first, t).si == pytest.approx((after.si - 2 * here.si + before.si) / h**2, rel=1e-5, abs=1e-6)


def test_a_variable_is_the_same_under_another_name_or_unit():
    t = scalar("1500 ms")
    x = scalar("2 m/s^2") * t * t.named("t")
    assert [derivative(x, by).si for by in (t, t.to("s"), t.named("tau"))] == pytest.approx([6, 6, 6])
    assert f"{derivative(derivative(scalar('3 m/s') * t, t), t):}" == "0 m/s^2"


def test_a_value_that_cannot_be_traced_to_the_variable_is_refused():
    t, solution = scalar([0, 1, 2], "s"), load("slider-crank").solve()
    x = scalar("2 m/s^2") * t * t
    for value, by in [(x.at(1), t.at(1)), (x, scalar([0, 1, 2], "s")), (solution.slide(3).position, solution.input)]:
        with pytest.raises(VecmechError, match="was not computed from"):
            derivative(value, by)


def test_a_four_bars_rates_come_from_its_contour_alone():
    t = scalar(np.linspace(0, 0.25, 13), "s")
    phi_1 = scalar("25 rad/s") * t
    a, b = unknown("a", "deg", guess=30), unknown("b", "deg", guess=90)
    a, b = Given(polar("40 mm", phi_1) + polar("120 mm", a) == vec(100, 0, "mm") + polar("80 mm", b)).find(a, b)
    omega = derivative(b, t)
    assert str(omega.unit) == "rad/s"
    assert omega.si == pytest.approx(25 * 40 * np.sin(phi_1.si - a.si) / (80 * np.sin(b.si - a.si)), abs=1e-9)
    omega_2 = 25 * 40 * np.sin(b.si - phi_1.si) / (120 * np.sin(a.si - b.si))
    above = 40 * 25**2 * np.cos(phi_1.si - a.si) + 120 * omega_2**2 - 80 * omega.si**2 * np.cos(b.si - a.si)
    assert derivative(omega, t).si == pytest.approx(above / (80 * np.sin(b.si - a.si)), abs=1e-7)


def test_where_two_solutions_meet_there_is_no_derivative():
    def rocker(phi):
        a, b = unknown("a", "deg", guess=1), unknown("b", "deg", guess=100)
        return Given(polar(1, phi) + polar(3, a) == 3 * X + polar(1, b), b > 0).find(a, b)[1]

    phi = scalar([120, 150, 180], "deg")
    with pytest.warns(VecmechWarning, match="no value at position 2, as at a dead point"):
        assert derivative(rocker(phi), phi).si == pytest.approx([1, 1, np.nan], nan_ok=True)
    phi = scalar("180 deg")
    with pytest.raises(VecmechError, match="dead point"):
        derivative(rocker(phi), phi)


def test_an_integral_is_differentiated_along_its_range_and_by_a_constant():
    t, k = scalar(np.linspace(0, 2, 5), "s"), scalar("3 m/s^2")
    s = integral(k * t * exp(k * t / scalar("6 m/s")), t)
    assert derivative(s, t).si == pytest.approx(3 * t.si * np.exp(t.si / 2))
    assert derivative(integral(k * k * t, t), k).si == pytest.approx(3 * t.si**2)
    assert derivative(integral(t, k * t), k).si == pytest.approx(t.si**2 / 2)


def test_fitted_constants_and_a_splines_table_are_constants():
    t, x = scalar([0, 1, 2, 3], "s"), scalar([0, 2, 4, 6.5], "m")
    k = unknown("k", "m/s")
    assert derivative(Given(x == k * t).fit(k) * t, t).si == pytest.approx([29.5 / 14] * 4)
    named = t.named("t")
    assert derivative(spline(named, named, named**3), named).si == pytest.approx(3 * t.si**2)


def test_what_has_lost_its_formula_is_refused():
    t = scalar([0, 1, 2], "s")
    with pytest.raises(VecmechError, match="holds only the numbers of t"):
        derivative(np.cumsum(t) * t, t)
    x = unknown("x", "s")
    with pytest.raises(VecmechError, match=r"best fit .* cannot be differentiated"):
        derivative(Given(x == t, x == 2 * t).minerr(x).values, t)
