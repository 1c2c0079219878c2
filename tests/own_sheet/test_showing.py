"""What a cell shows after `%load_ext vecmech`, and what it says of a mistake."""

import pint
import pytest

from tests.support.shell import ipython
from vecmech import Scalar


@pytest.fixture
def shell():
    with ipython() as shell:
        yield shell


@pytest.fixture
def shown(shell, capsys):
    def run(code):
        shell.run_cell(code)
        return capsys.readouterr().out.strip().split("\n")

    run("%load_ext vecmech\nAB = 40 * u.mm\nn = 240 * u.rpm")
    return run


def test_it_works_in_the_cell_that_loads_it_and_not_before_or_after(shell, capsys):
    shell.run_cell("from vecmech import u\nbefore = 1 * u.m")
    shell.run_cell("%load_ext vecmech\nAB = 40 * u.mm  # crank\nn = 240 * u.rpm\nv_B = n * AB  # speed of the pin")
    shell.run_cell("%unload_ext vecmech")
    shell.run_cell("after = 1 * u.m")
    assert capsys.readouterr().out.split("\n") == [
        "AB = 40 mm  crank",
        "n = 240 rpm",
        "v_B = n AB = 240 rpm · 40 mm = 1.005 m/s  speed of the pin",
        "",
    ]
    assert isinstance(shell.user_ns["AB"], Scalar) and shell.user_ns["AB"].name == "AB"
    assert all(isinstance(shell.user_ns[name], pint.Quantity) for name in ("before", "after"))


@pytest.mark.parametrize(
    ("code", "lines"),
    [
        ("a = AB;  # quiet\n_b = 2 * AB\nc = _b + AB", ["c = 2 AB + AB = 2 · 40 mm + 40 mm = 120 mm"]),
        ("# Two\n# lines.\n# x = 3 * u.m\nx = AB", ["Two lines.", "    x = AB = 40 mm"]),
        ("x = AB\nx += AB", ["x = AB = 40 mm", "x = x + AB = 40 mm + 40 mm = 80 mm"]),
        ("z_1, z_2 = 20, 63\ni = z_2 / z_1", ["z_1 = 20", "z_2 = 63", "i = (z_2)/(z_1) = (63)/(20) = 3.15"]),
        ("k = 2;\nS = AB**k\nx = float('inf')", ["S = AB^k = (40 mm)^2 = 0.0016 m²", "x = undefined"]),
        ("import math\nL = math.pi * AB", ["L = π AB = π · 40 mm = 125.7 mm"]),
        ("Довжина_1 = AB / 2", ["Довжина_1 = (AB)/(2) = (40 mm)/(2) = 20 mm"]),
        ("x = 70.711 * u.mm\nF = scalar([5, 9, 2], 'N')", ["x = 70.711 mm", "F = (5, 9, 2) N"]),
        ("AB <= 30 * u.mm\nk = 2", ["AB ≤ 30 mm", "40 mm ≤ 30 mm    does not hold", "k = 2"]),
        ("k = 2;\n1 < k < 3", ["1 < k", "1 < 2    holds", "k < 3", "2 < 3    holds"]),
        ("s = scalar([1, 4], 'm');\nH = s.max() - s.at(0)", ["H = max s − s[0] = 4 m − 1 m = 3 m"]),
        ("x = unknown('x', 'mm')\nx_1 = Given(x == AB).find(x)", ["x = AB", "x = 40 mm", "x_1 = 40 mm"]),
        (
            "x = unknown('x', 'm');\na, b = Given(x == AB).find(x), AB.to('m');\nc = b + AB",
            ["c = b + AB = 0.04 m + 40 mm = 0.08 m"],
        ),
        ("T = u.Quantity(20, 'degC')\ntext = 'a'\nfor k in range(2):\n    y = k * AB", ["T = 20 °C"]),
        ("%vecmech units=US figures=6\nx = AB", ["x = AB = 1.5748 in"]),
    ],
)
def test_what_a_cell_shows(shown, code, lines):
    assert shown(code) == lines


@pytest.mark.parametrize("start", ["%reload_ext vecmech", "%reset -f\n%load_ext vecmech", "%load_ext vecmech"])
def test_it_may_be_loaded_again(shown, start):
    for _ in range(2):
        assert shown(f"{start}\nx = 2 * u.m  # one") == ["x = 2 m  one"]


def test_plain_numbers_stay_plain(shown, shell):
    assert len(shown("N = 3\nk = N * pi\nM = 2 * N\nrows = [0] * N\nbig = N**50\nbig > N;")) == 3
    assert [type(shell.user_ns[name]) for name in ("N", "k", "M")] == [int, float, int]
    assert (shell.user_ns["rows"], shell.user_ns["big"]) == ([0, 0, 0], 3**50)


def test_a_warning_stands_under_its_line_each_time(shown):
    for _ in range(2):
        first, warning, last = shown("v = pi * AB * n\nk = 2")
        assert first.startswith("v =") and warning.startswith("Warning: in pi * AB * n") and last == "k = 2"


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("x = 1,5 * u.mm", "line 1, x: Python takes a decimal comma for two values; write a point"),
        ("x := 40 * u.mm", "write = for Mathcad's :="),
        ("\n\nk = 1;\nx = 40 mm", "put * between a number and its unit"),
        ("x = 40 * mm", "x: mm is not defined; write u.mm"),
        ("x = 2 * АВ", "although AB is, which has letters of another alphabet"),
        ("x = 2 * _ab", "_ab is not defined; write AB"),
        ("x = 3 * u.m + 2 * u.s", "meter and second are units of different kinds"),
        ("x = AB + n", "x: AB + n mixes dimensions"),
        ("x = 4 * u.mmm", 'there is no unit "mmm"'),
        ("u = 3;\nx = 2 * u.mm", "line 2, x: u no longer holds the units"),
        ("x = 2.5 ^ 2", "write a**2"),
        ("x = [1, 2] * 1.5", "a list has no arithmetic"),
        ("a = 30;\nx = sin(a)", "a is not an angle"),
        ("a = scalar(30);\nx = sin(a)", "a is not an angle"),
        ("k = pi / 30;\nw = k * n", "2π in it already"),
        ("import math\nt = 1 * u.s;\nk = math.exp(t / u.s);\nv = derivative(k * t, t)", "not follow t"),
        ("x = slider(AB, 50, 60)", "needs low below it"),
        ("x = {}['a']", "x: KeyError, 'a'; to see where, run %tb"),
        ("%vecmech unit=SI", "is no option"),
    ],
)
def test_a_mistake_is_one_sentence(shown, code, says):
    [line] = shown(code)
    assert line.startswith("VecmechError: line") and says in line


def test_the_lines_before_a_mistake_are_shown_and_its_traceback_can_be_had(shown):
    assert shown("k = 2\nx = {}['a']")[0] == "k = 2"
    assert "KeyError" in (whole := shown("%tb"))[-1] and len(whole) > 3
