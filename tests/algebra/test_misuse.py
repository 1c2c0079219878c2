"""Habits from numpy, Python and the textbook that would give a wrong number are refused."""

import operator
from math import pi

import numpy as np
import pytest

from tests.support.mechanisms import example
from vecmech import Given, Mechanism, VecmechError, VecmechWarning, Z, analogue, cross, polar, scalar, u, unknown, vec

M = scalar([-3, 5, 1], "N*m")


@pytest.mark.parametrize(
    "attempt",
    [np.round, np.floor, np.array, max, round, lambda q: q[0], lambda q: np.sum(q > 0), lambda q: np.allclose(q, q)],
)
def test_what_needs_plain_numbers_says_how_to_get_them(attempt):
    with pytest.raises(VecmechError, match="magnitude"):
        attempt(M)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
@pytest.mark.parametrize("left", [np.array([1.0, 2, 3]), np.float64(2), np.int64(2)])
def test_numpy_may_stand_on_the_left_of_an_operator(operation, left):
    right = np.array([4.0, 6, 9])
    assert operation(left, scalar(right)).si == pytest.approx(operation(left, right))
    assert left < scalar(right) and not left >= scalar(right) and left != scalar(right)


def test_an_inequality_that_holds_at_some_positions_is_neither_true_nor_false():
    assert -4 * u.N * u.m < M and not 6 * u.N * u.m < M
    with pytest.raises(VecmechError, match="some positions only"):
        bool(M > 0)


@pytest.mark.parametrize("compare", [operator.eq, operator.lt, operator.ge])
def test_an_angle_is_not_compared_with_a_bare_number(compare):
    for left, right in [(scalar("72 deg"), 30), (90, unknown("x", "deg") + 30 * u.deg)]:
        with pytest.raises(VecmechError, match="not an angle"):
            Given(compare(left, right))
    assert scalar("72 deg") > 0


@pytest.mark.parametrize("n", [scalar("120 rpm"), scalar("2 Hz"), scalar([60, 120], "1/min")])
def test_a_speed_in_turns_does_not_get_its_two_pi_twice(n):
    for wrong in ["pi * n / 30", "n / 30 * pi", "2 * pi * n", "pi / 30 * n", "9550 * P / n"]:
        with pytest.raises(VecmechError, match="2π in it already"):
            eval(wrong, {"pi": pi, "n": n, "P": scalar("1 kW")})
    for doubtful in ["n * 2 * 3.14", "n / 9.55", "1 / n", "60 / n"]:
        with pytest.warns(VecmechWarning, match="2π in it already"):
            eval(doubtful, {"n": n})
    assert np.ravel((22 / 7 * n).si)[-1] == pytest.approx(88 / 7 * pi)
    assert np.ravel((2 * pi / n).si)[-1] == pytest.approx(0.5)


def test_a_formula_gives_a_motors_moment_without_the_handbooks_9550():
    def moment(formula):
        parameters = {"P": "1 kW", "n": "120 rpm", "M": formula}
        return Mechanism(**example("four-bar") | {"parameters": parameters}).parameters["M"].si

    assert moment("= -P / n") == pytest.approx(-9550 / 120, rel=1e-4)
    with pytest.raises(VecmechError, match="2π in it already"):
        moment("= -9550 * P / n")


def test_the_pi_in_a_mass_is_no_second_turn():
    parameters = {"M": "= 7800 kg/m^3 * pi * (10 mm)^2 * 1 m", "n": "60 rpm", "F": "= M * n^2 * 1 m"}
    mechanism = Mechanism(**example("four-bar") | {"parameters": parameters})
    assert mechanism.parameters["F"].si == pytest.approx(0.78 * pi * (2 * pi) ** 2)


def test_an_analogue_needs_the_other_speeds_at_rest():
    n_1, n_2 = scalar("90 rpm"), scalar("30 rpm")
    v = cross((n_1 + n_2) * Z, vec(50, 0, "mm"))
    assert analogue(v, n_1, at_rest=[n_2]).si == pytest.approx([0, 0.05, 0])
    with pytest.raises(VecmechError, match="at_rest"):
        analogue(v, n_1)


def test_an_analogue_is_refused_where_the_speed_also_made_the_position():
    omega = scalar("120 rpm")
    with pytest.raises(VecmechError, match="not proportional"):
        analogue(cross(omega * Z, polar("50 mm", omega * scalar("0.1 s"))), omega)


def test_a_computed_angle_is_not_advised_to_be_read_as_degrees():
    with pytest.raises(VecmechError, match=r'add \.to\("rad"\)'):
        Mechanism(**example("four-bar")).solve(at=scalar("1 rpm") * scalar("1 s"))


def swinging(law="= 0", force="1 N", **parameters):
    return Mechanism(
        duration="1 s",
        parameters=parameters,
        frame={"points": {"O": 0}},
        links={1: {"points": {"O": 0, "A": "1 m"}}},
        driver={"link": 1, "law": law},
        loads=[{"link": 1, "at": "A", "force": [0, force]}],
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"force": "= 1 N * cos(a)", "a": 60}, "plain number"),
        ({"force": "= 1 N * cos(90 - a)", "a": 60}, "plain number"),
        ({"law": "= 30 deg + 60 * t / 2 s"}, "plain number"),
        ({"law": "= 30 + 20 * sin(pi * t / 1 s)"}, "plain number"),
        ({"force": "= 1 N * cos(a * pi / 180)", "a": "30 deg"}, "knows its unit"),
        ({"b": "= a * (pi / 180)", "a": "30 deg"}, "knows its unit"),
        ({"b": "= 180 / pi * asin(0.25)"}, "knows its unit"),
        ({"b": "= pi * 1 m * a / 180", "a": "30 deg"}, "knows its unit"),
        ({"law": "= 20 deg * sin(2 * pi * t / 1 s + 30)"}, "plain number"),
        ({"law": "= 20 deg * sin(360 * t / 1 s)"}, "plain number"),
        ({"law": "= 20 * sin(pi * t / 1 s)"}, "plain number"),
        ({"law": "= 30 deg + 20 * sin(pi * t / 1 s)"}, "plain number"),
        ({"M": "= 5252 * P / n", "P": "1 hp", "n": "60 rpm"}, "2π in it already"),
    ],
)
def test_a_formula_takes_no_plain_number_for_radians(keys, words):
    with pytest.raises(VecmechError, match=words):
        swinging(**keys)


@pytest.mark.parametrize(
    ("law", "angle"),
    [
        ("= 2 * pi * t / 4 s - sin(2 * pi * t / 4 s)", pi / 2 - 1),
        ("= 90 deg * (t / 4 s - sin(2 * pi * t / 4 s) / (2 * pi))", pi / 8 - 1 / 4),
        ("= 30 deg + 60 rpm * t / 12 + 0", pi / 3),
        ("= 1 rad * cos(a * pi / 180) * t / 1 s", 0.5),
        ("= 2 * 10^-3 rad * sin(t / 1 s)", 0.002 * np.sin(1)),
        ("= asin(t / 2 s)", pi / 6),
        ("= 1 rad/s * t + 0.25 * sin(1 rad/s * t)", 1 + np.sin(1) / 4),
        ("= 1 m/s * t / 2 m + 30 deg", 0.5 + pi / 6),
        ("= 1 rad * (cos(1 rad) + 1 rad * sin(1 rad)) * t / 1 s", np.cos(1) + np.sin(1)),
        ("= 3.14 * t / 4 s", 0.785),
    ],
)
def test_a_law_may_name_its_angle_in_any_way(law, angle):
    assert swinging(law, a=60).solve(at="1 s").link(1).angle.si == pytest.approx(angle)


def test_a_speed_from_a_formula_says_whether_it_counts_turns():
    def speed(formula):
        crank = {1: {"points": {"O": 0, "A": "1 m"}}}
        mechanism = Mechanism(frame={"points": {"O": 0}}, links=crank, driver={"link": 1, "speed": formula})
        return mechanism.solve(at=0).link(1).omega.z.si

    assert [speed("= 1 rev / 2 s"), speed("= 2 * pi / 2 s"), speed("= 2 m/s / 50 mm")] == pytest.approx([pi, pi, 40])
    for formula in ("= 60 / 1 min", "= 1 / 2 s"):
        with pytest.raises(VecmechError, match="turns or radians"):
            speed(formula)


@pytest.mark.parametrize("wrong", ["a * 180 / pi", "a * pi / 180", "180 / pi * a", "r * a * pi / 180"])
def test_an_angle_is_not_converted_a_second_time(wrong):
    with pytest.raises(VecmechError, match="knows its unit"):
        eval(wrong, {"pi": pi, "a": scalar("30 deg"), "r": scalar("1 m")})


def test_a_caret_is_no_power():
    with pytest.raises(VecmechError, match=r"a\*\*2"):
        scalar("2 m") ^ 2
