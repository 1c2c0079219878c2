import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vecmech import VecmechError, VecmechWarning, scalar, u
from vecmech.algebra import kinds as k
from vecmech.algebra.formulas import evaluate
from vecmech.algebra.reading import read

LBF = 0.45359237 * 9.80665
SPEEDS = "48 rpm|48 1/min|48 min^-1|48 min⁻¹|48 мин-1|48 об/хв|48 об/мин|48 obr/min|48 rev/min|0.8 Hz|48/min|48 хв⁻¹"
TYPED = [
    (k.LENGTH, {"1,5 m": 1.5, "0,25 m": 0.25, "0,250 m": 0.25, "−5 m": -5, "–5 m": -5, "50mm": 0.05, "70 мм": 0.07}),
    (k.LENGTH, {"5 in": 0.127, "0": 0, ".5 m": 0.5, "+2. cm": 0.02, "1.500 m": 1.5, "3 cм": 0.03}),
    (k.FORCE, {"1 500 N": 1500, "1\u00a0500 N": 1500, "1\u2009500 N": 1500, "1\u202f500,5 N": 1500.5}),
    (k.FORCE, {"1.2e3 N": 1200, "1,2·10^3 N": 1200, "1,2×10³ N": 1200, "5*10^-1 N": 0.5, "1,500.5 N": 1500.5}),
    (k.FORCE, {"1,5 кН": 1500, "10 кгс": 98.0665, "10 kG": 98.0665, "1500 H": 1500, "2 кH": 2000, "80 lbf": 80 * LBF}),
    (k.FORCE, {"80 lb": 80 * LBF, "1,000,000 N": 1e6, "2 kg*m/s^2": 2}),
    (k.ANGULAR_VELOCITY, dict.fromkeys(SPEEDS.split("|"), 1.6 * math.pi) | {"5 рад/с": 5}),
    (k.ANGLE, {"30°": math.pi / 6, "30°15'": math.radians(30.25), "30 град": math.pi / 6, "30 град.": math.pi / 6}),
    (k.ANGLE, {"-0°30'": math.radians(-0.5), "1°0′36″": math.radians(1.01), "2 rad": 2}),
    (k.MOMENT, dict.fromkeys(["12 Nm", "12 N·m", "12 Н·м", "12 Нм", "12 N m", "12 N-m", "12 N.m", "12 H*м"], 12)),
    (k.MOMENT, {"5 mNm": 0.005, "16 oz-in": LBF * 0.0254, "10 кГм": 98.0665}),
    (k.MASS, {"4 кг": 4, "2 lbm": 0.90718474, "0.02 blob": 0.02 * LBF / 0.0254, "1 slug": LBF / 0.3048, "20 g": 0.02}),
    (k.INERTIA, {"0,1 кг·м²": 0.1, "0,1 кгм2": 0.1, "0.1 kg*m**2": 0.1, "1 lbf*in*s^2": LBF * 0.0254}),
    (k.ACCELERATION, {"9,8 м/с2": 9.8, "9.8 m s^-2": 9.8, "9.8 m/(s*s)": 9.8, "9.8 m/s/s": 9.8}),
    (k.VELOCITY, {"2 м/c": 2, "36 км/год": 10}),
]


@pytest.mark.parametrize(("text", "kind", "si"), [(t, kind, si) for kind, values in TYPED for t, si in values.items()])
def test_a_typed_value_means_what_its_author_meant(text, kind, si):
    assert read(text, kind).si == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize("typed", ["5 1/s", "5 s^-1", "5 с⁻¹", 5 / u.s])
def test_per_second_is_radians_and_says_so(typed):
    with pytest.warns(VecmechWarning, match="read as rad/s"):
        assert read(typed, k.ANGULAR_VELOCITY).si == 5


@pytest.mark.parametrize("speed", [48 / u.min, 0.8 * u.Hz, pint.UnitRegistry()("48 rpm"), 48 * u.об / u.хв])
def test_a_pint_quantity_from_any_registry_is_read_alike(speed):
    assert read(speed, k.ANGULAR_VELOCITY).si == pytest.approx(1.6 * math.pi)


def test_a_files_decimal_mark_settles_a_number_with_two_readings():
    assert read("1,500 N", k.FORCE, decimal=",").si == 1.5
    with pytest.warns(VecmechWarning, match="read as 1500"):
        assert read("1,500 N", k.FORCE, decimal=".").si == 1500


@pytest.mark.parametrize(
    ("typed", "kind", "message"),
    [
        ("1,500 N", k.FORCE, "may mean 1.5 or 1500"),
        ("70", k.LENGTH, 'has no unit; a length is needed, such as "70 mm"'),
        (70, k.LENGTH, "has no unit"),
        (30, k.ANGLE, "has no unit"),
        ("30 %", k.ANGLE, "an angle is needed"),
        ("3 mm", k.MASS, '"3 mm" is a length; a mass is needed, in a unit such as kg'),
        ("nan m", k.LENGTH, "cannot read"),
        (math.nan * u.m, k.LENGTH, "not a number"),
        ("1e999 m", k.LENGTH, "too large"),
        ("9**9**9 m", k.LENGTH, "cannot read"),
        ("1 m**9**9**9", k.LENGTH, "cannot read the unit"),
        ("1 5 m", k.LENGTH, "cannot read"),
        ("1/2 in", k.LENGTH, "two readings|cannot read"),
        ("1 1/2 in", k.LENGTH, "two readings|cannot read"),
        ("481/min", k.ANGULAR_VELOCITY, "two readings"),
        ("1.2.3 m", k.LENGTH, "one decimal mark"),
        ("5 mmm", k.LENGTH, "not known"),
        ("6 ton", k.FORCE, "several meanings"),
        ("20 degC", None, "not a unit of mechanics"),
        (True, k.LENGTH, "not a quantity"),
    ],
)
def test_a_doubtful_value_is_refused(typed, kind, message):
    with pytest.raises(VecmechError, match=message):
        read(typed, kind)


PARAMETERS = {"CD": scalar("90 mm"), "K": scalar(3), "t": scalar("2 s")}


def formula(text):
    return evaluate(text, PARAMETERS.get, list(PARAMETERS))


@pytest.mark.parametrize(
    ("text", "si"),
    [
        ("= CD / 2 + 1,5 cm", 0.06),
        ("= -K^2", -9),
        ("= 2^3^2", 512),
        ("= 50 mm / sin(180° * (K - 1) / (K + 1) / 2)", 0.05 * math.sqrt(2)),
        ("= sqrt(CD**2 + (120 mm)^2)", 0.15),
        ("= 2 m/s*t", 4),
        ("= 3 m/s^2 * t - 1 m/s", 5),
        ("= 1 500 N*CD", 135),
        ("= 8 - 2 - 1", 5),
    ],
)
def test_a_formula_follows_the_rules_of_arithmetic(text, si):
    assert formula(text).si == pytest.approx(si)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("= 9**9**9", "no value"),
        ("= CD + 5", "mixes dimensions"),
        ("= 30 deg + 5", "not an angle"),
        ("= CE / 2", "no parameter"),
        ("= CD / (K - 3)", "divides by zero"),
        ("= __import__('os')", "no parameter"),
        ("= (CD", "at its end"),
        ("= " + "(" * 99, "nested"),
    ],
)
def test_a_bad_formula_is_refused(text, message):
    with pytest.raises(VecmechError, match=message):
        formula(text)


PIECES = [*"0129.,-+*/^() e°'²⁻", "m", "kg", "Н", "min", "10", "CD", "sqrt", "1/", "999", "rad", "Ym"]


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_finite_value_or_our_error(text):
    for reader in (read, lambda text: read(formula("=" + text))):
        try:
            assert math.isfinite(reader(text).si)
        except VecmechError as error:
            assert error.problem


@pytest.mark.filterwarnings("ignore:1/s is read")
@pytest.mark.parametrize("typed", ["4π с-1", "4π 1/s", "4 pi 1/s", "4π/s", "4·π s^-1", "4π рад/с", "240π rad/min"])
def test_pi_is_a_factor_of_the_number_and_counts_no_turns(typed):
    assert read(typed, k.ANGULAR_VELOCITY).si == pytest.approx(4 * math.pi)
    with pytest.raises(VecmechError, match="counts turns"):
        read("4π Hz")


@pytest.mark.filterwarnings("ignore:1/s is read")
def test_a_velocity_over_a_length_is_in_radians_whatever_their_units():
    for quotient in (2 * u.m / u.s / (50 * u.mm), 120 * u.m / u.min / (5 * u.cm), "0.04 m/s/mm"):
        assert read(quotient, k.ANGULAR_VELOCITY).si == pytest.approx(40)


def test_a_comma_is_decimal_before_a_power_of_ten():
    assert [scalar(text).si for text in ("1,557·10^3 N", "1,557e3 N")] == pytest.approx([1557, 1557])
    with pytest.raises(VecmechError, match="may mean"):
        scalar("1,500 Н")
