"""A part that was turned into a plain number is never differentiated as a constant without a word."""

import math
import pickle

import numpy as np
import pytest

from vecmech import (
    Mechanism,
    VecmechError,
    VecmechWarning,
    Z,
    analogue,
    cos,
    cross,
    derivative,
    exp,
    ln,
    log,
    log10,
    lookup,
    scalar,
    sin,
    u,
    vec,
)

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")


def swing(time="1 s"):
    return (
        scalar("50 mm"),
        scalar(time) if isinstance(time, str) else scalar(time, "s"),
        scalar("1 s"),
        scalar("3 rad/s"),
    )


def test_a_damped_swing_has_its_velocity():
    r, t, tau, w = swing()
    by_hand = -0.05 * math.exp(-1) * (math.cos(3) + 3 * math.sin(3))
    assert derivative(r * exp(-t / tau) * cos(w * t), t).si == pytest.approx(by_hand)
    assert by_hand == pytest.approx(0.01042, abs=5e-6)


@pytest.mark.parametrize("time", ["1 s", "0 s", "0.37 s"])
def test_a_function_of_math_is_refused_with_its_line(time):
    r, t, tau, w = swing(time)
    s = r * math.exp(-t / tau) * cos(w * t)
    with pytest.raises(VecmechError, match=r'line \d+ of test_plain_numbers.py, "s = r \* math.exp.*vecmech\'s exp'):
        derivative(s, t)


@pytest.mark.parametrize(
    "part",
    [
        "50 * u.mm * math.exp(-t / tau)",
        "r * (1 - math.exp(-t / tau))",
        "r * math.sin(w * t)",
        "r * scalar(2) ** (t / tau)",
    ],
)
def test_so_is_one_that_python_or_pint_has_worked_on(part):
    r, t, tau, w = swing("0.4 s")
    with pytest.raises(VecmechError, match="exp"):
        derivative(eval(part, globals(), {"r": r, "t": t, "tau": tau, "w": w}) * cos(w * t), t)


def test_an_exponent_and_a_table_do_not_hide_the_variable():
    r, t, tau, w = swing()
    with pytest.raises(VecmechError, match=r"exp\(b \* ln\(a\)\)"):
        derivative(r * scalar(2) ** (t / tau) * cos(w * t), t)
    for power in (exp(t / tau * ln(2)), 2 ** (t / tau)):
        assert derivative(power, t).si == pytest.approx(2 * math.log(2))
    with pytest.raises(VecmechError, match="only the numbers"):
        derivative(r * lookup("1 s", scalar([0, 2], "s"), r * scalar([1, 3])), r)


@pytest.mark.parametrize(
    "taken",
    [
        lambda t: np.exp(-t.magnitude),
        lambda t: t.to("ms").magnitude / 7,
        lambda t: t.si,
        lambda t: scalar(t.si**1.5, "s") / u.s,
    ],
)
@pytest.mark.parametrize("time", ["0.3 s", [0.1, 0.2, 0.4]])
def test_a_number_taken_on_an_earlier_line_is_pointed_out(taken, time):
    r, t, _, w = swing(time)
    k = taken(t)
    s = r * k * cos(w * t)
    with pytest.warns(VecmechWarning, match="plain number, taken in line"):
        derivative(s, t)
    held = -0.15 * scalar(k).si * np.sin(3 * t.si)
    assert derivative(s, t, partial=True).si == pytest.approx(held)


def test_a_round_number_is_traced_by_its_variable():
    t = scalar("2 s")
    square = t.magnitude**2
    s = square * u.m + scalar("1 m/s") * t
    with pytest.warns(VecmechWarning, match="square = t.magnitude"):
        derivative(s, t)
    assert pickle.loads(pickle.dumps(s)).si == 6


def test_an_array_that_was_computed_beside_the_range_is_pointed_out():
    times = np.linspace(0, 1, 5)
    r, t, _, w = swing(times)
    with pytest.warns(VecmechWarning, match="array of plain numbers"):
        derivative(r * np.exp(-times) * cos(w * t), t)
    envelope = scalar([math.exp(-time) for time in times])
    with pytest.warns(VecmechWarning, match="array of plain numbers"):
        derivative(r * envelope * cos(w * t), t)


def test_a_ratio_that_was_taken_from_the_data_is_a_constant():
    r, l, phi = scalar("50 mm"), scalar("170 mm"), scalar("40 deg")
    degrees = phi.magnitude
    ratio = float(r / l)
    slope = derivative(r * (cos(phi) + ratio / 4 * cos(2 * phi)), phi)
    angle = math.radians(degrees)
    assert slope.si == pytest.approx(-0.05 * (math.sin(angle) + 5 / 34 * math.sin(2 * angle)))


def test_one_position_is_a_constant_to_the_range_but_not_to_a_length():
    r, t, _, w = swing([0.1, 0.2, 0.4])
    s = r * sin(w * t)
    assert derivative((s - s.at(0)) / s.max(), t).si == pytest.approx(3 * np.cos(3 * t.si) / np.sin(1.2))
    for part in (s.at(1), s.max()):
        with pytest.raises(VecmechError, match="only the numbers of s"):
            derivative(r * part, r)


@pytest.mark.parametrize("time", ["1 s", [0.5, 1]])
def test_numbers_that_were_only_looked_at_raise_no_doubt(time):
    _, t, _, w = swing(time)
    radius, k = 50 * math.sqrt(2) * u.mm, 2.0
    print(t.magnitude, (w * t).si, derivative(k * t, t))
    s = radius * sin(w * t) / math.sqrt(2)
    assert derivative(s, t).si == pytest.approx(0.15 * np.cos(3 * t.si))
    kept = s.magnitude
    assert (
        derivative(s * k * 0.7 * math.pi, t).si == pytest.approx(0.21 * math.pi * np.cos(3 * t.si)) and kept is not None
    )


def test_a_number_from_another_quantity_raises_no_doubt():
    r, t, tau, w = swing()
    s = r * math.exp(-tau / scalar("2 s")) * sin(w * t)
    assert derivative(s, t).si == pytest.approx(0.15 * math.exp(-0.5) * math.cos(3))


def test_an_analogue_is_guarded_alike():
    n, limit = scalar("10 rad/s"), scalar("30 rad/s")
    v = cross(n * math.tanh(n / limit) * Z, vec(1, 0, "m"))
    with pytest.raises(VecmechError, match="analogue would take it for a constant"):
        analogue(v, n)
    assert analogue(v, n, partial=True).y.si == pytest.approx(math.tanh(1 / 3))


def test_logarithms_have_their_derivatives():
    x = scalar("5 m")
    slopes = [derivative(f(x / u.m), x).si for f in (ln, log, log10, lambda x: log(x, 2))]
    assert slopes == pytest.approx([0.2, 0.2, 0.2 / math.log(10), 0.2 / math.log(2)])
    with pytest.raises(VecmechError, match="needs a pure number"):
        exp(x)
    with pytest.raises(VecmechError, match="no value"):
        ln(-1)


def test_the_functions_stand_in_for_those_of_math_and_numpy():
    results = [exp(1), log(8, 2), log10(1000), exp(-(2 * u.s) / (2000 * u.ms))]
    assert results == pytest.approx([math.e, 3, 3, 1 / math.e]) and {type(each) for each in results} == {float}
    e = exp(scalar("1 m") / scalar("1 m"))
    plain = [round(e, 2), int(e), float(2**e), np.sqrt(e), np.round(e, 1), *np.array([e, e])]
    assert plain == pytest.approx([2.72, 2, 2**math.e, math.exp(0.5), 2.7, math.e, math.e])
    assert exp(np.array([0.0, 1])).tolist() == pytest.approx([1, math.e])


def crank(r, **points):
    links = {1: {"points": {"O": 0, **points}}}
    driver = {"link": 1, "speed": "1 rad/s"}
    parameters = {"r": r, "d": "= 2 * r"}
    return Mechanism(parameters=parameters, frame={"points": {"O": 0}}, links=links, driver=driver)


@pytest.mark.parametrize("change", [lambda m: m.sweep({"r": ["1 m", "2 m"]}), lambda m: m.with_parameters(r="2 m")])
def test_a_length_that_python_took_from_a_parameter_is_not_swept_in_silence(change):
    r = scalar("3 m")
    with pytest.warns(VecmechWarning, match='nothing in the mechanism uses the parameter r.*"= r"'):
        change(crank(r, A=f"{r.magnitude} m"))
    with pytest.warns(VecmechWarning, match="links.1.points.B was computed in Python from the old value of r"):
        change(crank(r, A="= r", B=2 * r))


def test_a_formula_follows_its_parameter():
    speeds = crank(scalar("3 m"), A="= d").sweep({"r": ["1 m", "2 m"]}, at=0).point("A").velocity.y
    assert speeds.si == pytest.approx([2, 4])
