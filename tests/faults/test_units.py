"""Units in a user's own algebra: a factor that a unit has already, the gram, rates, and the user's own definitions."""

import subprocess
import sys
from math import pi, radians

import pint
import pytest

import vecmech
from tests.support.mechanisms import example
from vecmech import Mechanism, VecmechError, VecmechWarning, scalar, u, vec

pytestmark = pytest.mark.filterwarnings("error::vecmech.VecmechWarning")
FUNCTIONS = ["Z", "cross", "derivative", "scalar", "sin", "sqrt", "u"]
DATA = {"n": "1500 rpm", "f": "2 Hz", "D": "200 mm", "t": "0.1 s", "M": "20 N*m", "P": "3 kW", "beta": "120 deg"}


def evaluated(text, make=scalar):
    names = {name: make(value) for name, value in DATA.items()}
    return eval(
        text,
        {name: getattr(vecmech, name) for name in FUNCTIONS}
        | names
        | {"pi": pi, "l": vec(100, 0, "mm"), "d": 200 * u.mm},
    )


@pytest.mark.parametrize(
    "text",
    [
        "cross(pi * n / 30 * Z, l)",
        "cross(2 * pi * n / 60 * Z, l)",
        "cross((pi * n / 30).to('rad/s') * Z, l)",
        "cross(3.14 * n / 30 * Z, l)",
        "cross(n / 9.55 * Z, l)",
        "scalar(pi * D * n / 60)",
        "(pi * n / 30) ** 2 * l",
        "scalar(9550 * P / n)",
        "scalar(2 * pi * M * n / 60)",
    ],
)
def test_a_speed_that_pint_has_converted_twice_is_noticed(text):
    with pytest.warns(VecmechWarning, match="2π in it already") as caught:
        evaluated(text, u.Quantity)
    assert len(caught) == 1


def test_the_speed_itself_gives_the_pins_velocity():
    assert evaluated("cross(n * Z, l)", u.Quantity).size.si == pytest.approx(15.71, abs=0.005)


@pytest.mark.parametrize(
    "text",
    [
        "pi * D * n",
        "n * D * pi / 60",
        "D * pi * n",
        "pi * d * n",
        "sin(2 * pi * t * f)",
        "sin(f * t * pi * 2)",
        "3.142 * n / 30",
        "0.105 * n",
        "pi * n / 30 * D**2",
        "2 * pi * f * D**2",
        "2 * pi * M * n / 60",
        "cross(n * Z, l) * pi / 30",
        "pi**2 * n**2 / 900 * D",
        "(pi * D).to('m') * n",
        "P / n * 9.55",
    ],
)
def test_the_order_of_the_factors_does_not_matter(text):
    with pytest.warns(VecmechWarning, match="2π in it already") as caught:
        evaluated(text)
    assert len(caught) == 1


def test_a_gear_ratio_gives_its_value_and_a_name_says_that_it_is_meant():
    with pytest.warns(VecmechWarning, match=r'scalar\(3.14\).named\("i"\)'):
        assert evaluated("n * (157 / 50)").magnitude == pytest.approx(4710)
    with pytest.warns(VecmechWarning, match="knows its unit"):
        assert evaluated("beta * 57.3").magnitude == pytest.approx(6876)
    assert evaluated('n * scalar(3.14).named("i")').magnitude == pytest.approx(4710)
    assert evaluated('beta * scalar(57.3).named("i")').magnitude == pytest.approx(6876)


def test_so_does_a_gear_ratio_in_a_file():
    def speed(**parameters):
        return Mechanism(**example("four-bar") | {"parameters": {"n": "100 rpm", **parameters}}).parameters["w"]

    with pytest.warns(VecmechWarning, match="make it a parameter"):
        assert speed(w="= 3.14 * n").magnitude == pytest.approx(314)
    assert speed(i=3.14, w="= i * n").magnitude == pytest.approx(314)


@pytest.mark.parametrize(
    ("text", "si"),
    [
        ("pi * D * n / (2 * beta)", 7.5 * pi),  # a harmonic cam's greatest velocity
        ("2 * pi * D * n**2 / beta**2", 2250 * pi),  # a cycloidal cam's greatest acceleration
        ("pi * (n * t) / beta", 7.5 * pi),
        ("2 * pi / n", 0.04),
        ("u.rev / n", 0.04),
        ("2 * pi * t / (2 * pi / f)", 0.4 * pi),
        ("n / (2 * pi)", 25),
        ("1 / n * (D / t)", 0.04 / pi),
        ("pi * D**2 / 4 * scalar('1 MPa') * D * n", 1e5 * pi**2),
        ("scalar('1000 kg/m^3') * pi * D**3 * n**2 * D", 4000 * pi**3),
        ("16 * (P / n) / pi / D**3", 120000 / pi**2),  # the stress in a shaft
        ("(16 * P / (pi * n * scalar('40 MPa'))) ** (1 / 3)", (24e-6 / pi**2) ** (1 / 3)),
        ("n * D / 2 * pi * D**2 / 4", 0.05 * pi**2),  # a flow
        ("scalar(314 * u.rpm)", 314 * pi / 30),
        ("sqrt(scalar('800 N/m') / scalar('2 kg')).to('rpm')", 20),
        ("(1 / t * u.rev).to('rpm')", 20 * pi),
        ("22 / 7 * n", 1100 * pi / 7),
        ("scalar((50 * u.rad / u.s).to('rpm'))", 50),
        ("scalar(785 * u.rpm)", 785 * pi / 30),
        ("scalar(2 * pi * u.rad / u.s)", 2 * pi),
        ("scalar((1 * u.rad).to('deg'))", 1),
        ("scalar((30 * u.deg).to('rad'))", pi / 6),
    ],
)
def test_a_sound_formula_with_pi_passes_in_silence(text, si):
    assert evaluated(text).si == pytest.approx(si)


@pytest.mark.parametrize("text", ["sin(30 * u.deg * pi / 180)", "scalar(0.5 * u.rad * 180 / pi)", "beta / 180 * 3.14"])
def test_an_angle_that_is_converted_twice_is_noticed(text):
    with pytest.warns(VecmechWarning, match="knows its unit"):
        evaluated(text)


def test_pints_own_hertz_is_a_radian_a_second_as_the_manual_says():
    assert (60 * u.rpm).to("Hz").magnitude == pytest.approx(2 * pi)
    assert (60 * u.rpm).to("rev/s").magnitude == pytest.approx(1)
    with pytest.raises(VecmechError, match="turns or radians"):
        scalar("60 rpm").to("Hz")
    with pytest.warns(VecmechWarning, match="has a π in it"):
        Mechanism(**example("four-bar") | {"driver": {"link": 1, "speed": (60 * u.rpm).to("Hz")}})
    Mechanism(**example("four-bar") | {"driver": {"link": 1, "speed": "= sqrt(8 N/m / 2 kg)"}})


@pytest.mark.parametrize(
    "text",
    [
        "scalar('2 kg') * u.g",
        "u.g * scalar('2 lb')",
        "u.g * t**2 / 2",
        "sqrt(D / u.g)",
        "2 * u.kg * u.g * Z",
        "scalar('20 N') / u.g",
    ],
)
def test_the_gram_is_not_taken_for_gravity(text):
    with pytest.warns(VecmechWarning, match=r'u.g is the gram; for gravity write g = scalar\("9.81 m/s\^2"\)'):
        evaluated(text)


def test_an_angular_velocity_in_pints_hertz_is_pointed_out():
    with pytest.warns(VecmechWarning, match="count radians; for turns write u.rev / u.s or u.rpm"):
        evaluated("48 / u.min * Z")
    assert evaluated("2 * pi * 0.8 * u.Hz * Z").z.si == pytest.approx(1.6 * pi)
    assert scalar(48, "r/min").to("r/s").magnitude == pytest.approx(0.8)


@pytest.mark.parametrize("text", ["(1 / t).to('rpm')", "1 / t < f"])
def test_cycles_are_not_taken_for_radians_in_silence(text):
    with pytest.warns(VecmechWarning, match="multiply it by u.rev"):
        evaluated(text)


def test_math_does_not_convert_an_angle_a_second_time_in_silence():
    with pytest.warns(VecmechWarning, match="in radians already"):
        radians(scalar("30 deg"))


def test_the_gram_is_still_a_mass():
    assert (scalar(5) * u.g + 3 * u.g).si == pytest.approx(0.008)
    assert (scalar("2 kg") * (500 * u.g) / scalar("2.5 kg")).si == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("scalar('4 N*s/m') / scalar('2 kg')", "1/s"),
        ("1 / t", "1/s"),
        ("sqrt(scalar('800 N/m') / scalar('2 kg')) / (2 * pi)", "1/s"),
        ("scalar('4 N/m') / scalar('2 kg')", "1/s^2"),
        ("derivative(sin(n * t), t)", "1/s"),
        ("scalar('1 m^3/s') / scalar('2 m^3')", "1/s"),
        ("beta / t", "rad/s"),
        ("2 * pi / t", "rad/s"),
        ("n / t", "rad/s^2"),
        ("derivative(n * t, t)", "rad/s"),
        ("D / t / D", "rad/s"),
        ("sqrt(scalar('9.81 m/s^2') / D)", "rad/s"),
        ("M / scalar('2 kg*m^2')", "rad/s^2"),
        ("P / M", "rad/s"),
    ],
)
def test_a_rate_is_in_radians_only_if_it_is_one_of_turning(text, unit, capsys):
    assert f"{evaluated(text):}".split()[-1] == unit
    vecmech.show(evaluated(text), units="SI")
    assert capsys.readouterr().out.split()[-1] == unit.replace("^2", "²")


def test_a_quantity_keeps_the_meaning_of_its_own_registry():
    own = pint.UnitRegistry()
    own.define("kp = 1000 * lbf")
    own.define("Nm = newton * meter")
    assert scalar(2 * own.kp).to("N").magnitude == pytest.approx(8896.443)
    assert scalar(2 * own.Nm).to("N*m").magnitude == 2
    assert scalar("2 kp").si == pytest.approx(19.6133)


def test_a_users_own_symbols_in_the_shared_registry_keep_their_meaning():
    program = """
import pint
r = pint.get_application_registry()
for line in ("kp = 1000 * lbf", "rev = 1 * count", "мм = 2 * mm"):
    r.define(line)
import vecmech as v
print((1 * r.kp).m_as("N"), v.scalar(1 * r.kp).si, v.scalar(1 * r.мм).si, v.scalar("1 kp").si, v.scalar("1 rev/s").si)
print(v.scalar(str(v.scalar(1 * r.kp))).si, v.load("whitworth").cycle("5").stroke.si)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    expected = [4448.2216, 4448.2216, 0.002, 9.80665, 2 * pi, 4448.22, 0.18]
    assert list(map(float, done.stdout.split())) == pytest.approx(expected)
