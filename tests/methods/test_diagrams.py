import numpy as np
import pytest

from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, VecmechWarning, load, scalar
from vecmech.document.writers.spreadsheet import write_table
from vecmech.methods import acceleration_law, diagram, read_diagram

R, L, OMEGA = 0.05, 0.2, 50 * np.pi
ENGINE = load("slider-crank")


def exact(count):
    """The slider's S, V and W in closed form."""
    phi = np.linspace(0, 2 * np.pi, count + 1)
    s, root = np.sin(phi), np.sqrt(L**2 - (R * np.sin(phi)) ** 2)
    W = R * np.cos(phi) + R**2 * (L**2 * np.cos(2 * phi) + R**2 * s**4) / root**3
    return R * (1 - np.cos(phi)) + L - root, OMEGA * R * s * (1 + R * np.cos(phi) / root), OMEGA**2 * W


def miss(found, expected):
    return np.nanmax(np.abs(found.si - expected)) / np.abs(expected).max()


@pytest.mark.parametrize("count", [12, 24, 36])
def test_the_displacement_is_counted_from_the_outer_dead_centre(count):
    S = diagram(ENGINE, "s_3", count)
    assert S.values.si == pytest.approx(exact(count)[0], abs=1e-13)
    assert S.input.to("deg").magnitude == pytest.approx(np.linspace(0, 360, count + 1))


def test_position_0_begins_the_slow_stroke_of_a_quick_return():
    S = diagram(load("whitworth"), "s_5")
    assert S.input.to("deg").magnitude[0] == pytest.approx(135, abs=0.01)
    assert S.values.si.argmax() == 9 and S.values.si.max() == pytest.approx(0.18)


def test_chords_converge_at_second_order_and_report_their_true_error():
    errors = []
    for count in (24, 48, 96):
        V = diagram(ENGINE, "s_3", count).differentiate()
        W = V.differentiate()
        errors.append([miss(V.values, exact(count)[1]), miss(W.values, exact(count)[2])])
        assert [V.error.si, W.error.si] == pytest.approx(errors[-1], rel=0.005)
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.05)


def test_at_12_positions_chords_stay_within_the_errors_of_a_hand_drawing():
    V = diagram(ENGINE, "s_3").differentiate()
    assert miss(V.values, exact(12)[1]) < 0.1 and miss(V.differentiate().values, exact(12)[2]) < 0.2


def test_a_chord_of_a_sine_wave_is_short_by_the_known_factor():
    V = diagram(ENGINE, "y_A", start=0).differentiate()
    middles = np.radians(np.arange(15, 360, 30))
    assert V.construction.heights.si == pytest.approx(R * OMEGA * np.cos(middles) * np.sinc(1 / 12))


def test_the_scales_follow_the_pole_and_the_values_do_not():
    S = diagram(ENGINE, "s_3")
    V, taller = S.differentiate("20 mm"), S.differentiate("4 cm")
    assert (S.scale.magnitude, S.time_scale.magnitude) == pytest.approx((0.002, 0.04 / 120))
    assert (V.scale.magnitude, taller.scale.magnitude) == pytest.approx((0.3, 0.15))
    assert str(V.scale.unit) == "m/s/mm" and V.values == taller.values
    assert V.integrate("40 mm").scale.magnitude == pytest.approx(0.004)


def test_integrating_the_exact_velocity_at_12_positions_is_within_5_per_cent_of_the_stroke():
    V = diagram(ENGINE, "s_3", derivative=1)
    assert V.values.si == pytest.approx(exact(12)[1], abs=1e-10)
    assert miss(V.integrate().values, exact(12)[0]) < 0.0003


@pytest.mark.parametrize("count", [12, 13])
@pytest.mark.parametrize(
    ("law", "delta", "xi"),
    [("constant", 2, 4), ("linear", 1.5, 6), ("cosine", np.pi / 2, np.pi**2 / 2), ("sine", 2, 2 * np.pi)],
)
def test_each_law_gives_its_stroke_with_its_known_peaks(law, delta, xi, count):
    W = acceleration_law(law, "40 mm", "0.2 s", count)
    V = W.integrate()
    S, near = V.integrate(), 1e-3 if count == 12 else 0.02
    assert W.values.si.max() == pytest.approx(xi, rel=near) and V.values.si.max() == pytest.approx(
        0.2 * delta, rel=near
    )
    assert S.values.si[-1] == pytest.approx(0.04, rel=1e-3) and abs(V.values.si[-1]) < 1e-12
    assert max(W.error.si, V.error.si, S.error.si) < 1e-3


def test_differentiating_keeps_the_jump_of_a_law():
    W = acceleration_law("constant", "30 deg", "1 s").integrate().differentiate()
    assert W.values.to("deg/s^2").magnitude == pytest.approx([120] * 7 + [-120] * 7)


def test_a_clockwise_crank_has_velocities_by_time_and_not_by_angle():
    mechanism = four_bar(100, 40, 120, 80, (135, 70), speed="-10 rad/s")
    omega = diagram(mechanism, "phi_3", 72, start="30 deg").differentiate()
    assert omega.input.si[1] == pytest.approx(np.radians(25))
    assert miss(omega.values, mechanism.solve(at=omega.input).link(3).omega.z.si) < 0.005


def test_a_link_that_turns_fully_is_differentiated_across_the_turn():
    mechanism = load("whitworth")
    psi = diagram(mechanism, "phi_3", 360)
    omega = mechanism.solve(at=psi.input).link(3).omega.z.si
    assert psi.values.si[-1] == pytest.approx(2 * np.pi)
    assert miss(psi.differentiate().values, omega) < 1e-3 and miss(psi.central_differences().velocity, omega) < 1e-3


def test_a_slider_driver_gives_an_open_diagram_at_its_steady_speed():
    with pytest.warns(VecmechWarning, match="acceleration is left out"):
        S = diagram(load("double-slider"), "y_B", 200)
    x = np.linspace(0.06, 0.28, 201)
    assert not S.closed and miss(S.differentiate().values, -0.5 * x / np.sqrt(0.09 - x**2)) < 1e-3
    assert np.isnan(S.central_differences().velocity.si).nonzero()[0].tolist() == [0, 200]


def test_central_differences_of_a_sine_wave_have_the_known_factors():
    S = diagram(ENGINE, "y_A", start=0)
    found, phi = S.central_differences(), np.radians(np.arange(0, 361, 30))
    assert found.velocity.si == pytest.approx(R * OMEGA * np.cos(phi) * np.sinc(1 / 6), abs=1e-10)
    assert found.acceleration.si == pytest.approx(-R * OMEGA**2 * np.sin(phi) * np.sinc(1 / 12) ** 2, abs=1e-8)
    errors = S.step_errors()
    h = errors.step.si[-8:]
    assert h[-1] == pytest.approx(np.pi / 6)
    assert errors.velocity.si[-8:] == pytest.approx(1 - np.sin(h) / h, rel=1e-3)
    assert errors.acceleration.si[-8:] == pytest.approx(1 - (np.sin(h / 2) / (h / 2)) ** 2, rel=1e-3)
    assert errors.acceleration.si[0] > 1000 * errors.acceleration.si.min()  # rounding


def sine_table(degrees):
    return {"φ": scalar(degrees, "deg"), "S": scalar(50 * np.sin(np.radians(degrees)), "mm")}


@pytest.mark.parametrize(
    "degrees", [np.arange(0, 360, 10), np.arange(0, 361, 10), np.arange(130, 490, 10) % 360, np.arange(0, -360, -10)]
)
def test_a_table_that_covers_a_turn_wraps_round(degrees):
    sense = np.sign(degrees[1] - degrees[0])
    S = read_diagram(sine_table(degrees), speed=f"{10 * sense} rad/s")
    assert S.closed and len(S.time.si) == 37 and S.exact is None and S.error is None
    assert miss(S.differentiate().values, sense * 0.5 * np.cos(S.input.si)) == pytest.approx(
        1 - np.sinc(1 / 36), rel=0.01
    )


def test_without_an_exact_motion_the_error_against_the_step_is_estimated():
    errors = read_diagram(sine_table(np.arange(0, 360, 5)), speed="10 rad/s").step_errors()
    h = errors.step.si[:4]
    assert errors.estimated and errors.velocity.si[:4] == pytest.approx(1 - np.sin(h) / h, rel=0.04)


def test_uneven_steps_are_exact_for_a_parabola():
    t = np.array([0, 0.1, 0.3, 0.35, 0.6, 1])
    S = read_diagram({"t": scalar(t + 5, "s"), "x": scalar(3 * t**2, "m")})
    assert S.differentiate().values.si == pytest.approx(6 * t, abs=1e-12)
    assert S.differentiate().differentiate().values.si == pytest.approx(6)
    found = S.central_differences()
    assert found.velocity.si[1:-1] == pytest.approx(6 * t[1:-1]) and found.acceleration.si[1:-1] == pytest.approx(6)


def test_a_typed_law_of_straight_lines_is_integrated_exactly():
    law = {"t": [0, "1 s", "2 s", "2 s", "4 s"], "W": [0, "6 m/s^2", "600 cm/s^2", "-3 m/s^2", "-3 m/s^2"]}
    V = read_diagram(law, straight=True).integrate(initial="1 m/s")
    assert V.values.si == pytest.approx([1, 4, 10, 10, 4])
    assert V.integrate().values.si == pytest.approx([0, 2, 9, 9, 23])


def test_a_jump_in_velocity_is_not_passed_over_in_silence():
    V = read_diagram({"t": scalar([0, 1, 1, 2], "s"), "V": scalar([1, 1, 2, 2], "m/s")})
    with pytest.warns(VecmechWarning, match="infinite"):
        assert not V.differentiate().values.si.any()


@pytest.mark.parametrize("name", ["travel.csv", "travel.xlsx"])
def test_a_file_is_set_beside_its_mechanism(tmp_path, name):
    S, V, _ = exact(24)
    rows = [[k, 15 * k, 100 * float(S[k]) + 7, "checked"] for k in range(24)]
    write_table(tmp_path / name, [["No.", "phi, deg", "S, cm", "Remarks"], *rows])
    found = read_diagram(tmp_path / name, speed="1500 rpm").beside(diagram(ENGINE, "s_3"))
    assert found.error.si < 1e-9
    assert found.differentiate().error.si == pytest.approx(miss(found.differentiate().values, V), rel=0.005)
    assert found.step_errors().step.to("deg").magnitude == pytest.approx([15, 30, 45, 60, 90])
    with pytest.warns(VecmechWarning, match="off the exact motion"):
        found.beside(diagram(ENGINE, "s_3", start=0))


def at_rest():
    keys = example("slider-crank")
    return Mechanism(**keys | {"driver": {"link": 1, "speed": 0}})


T = ["0 s", "1 s", "2 s", "3 s"]
MM = ["0 mm", "1 mm", "4 mm", "9 mm"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: diagram(ENGINE, "B"), "not a coordinate"),
        (lambda: diagram(ENGINE, "s_2"), "no slider"),
        (lambda: diagram(ENGINE, "y_B"), "does not change"),
        (lambda: diagram(ENGINE, "s_3", 2), "positions"),
        (lambda: diagram(at_rest(), "s_3"), "driver.speed"),
        (lambda: diagram(four_bar(100, 60, 70, 60, (90, 60)), "phi_3"), "cannot turn fully"),
        (lambda: diagram(four_bar(100, 60, 70, 60, (90, 60), end="120 deg"), "phi_3"), "cannot reach 106"),
        (lambda: diagram(ENGINE, "s_3").integrate(), "already a displacement"),
        (lambda: diagram(ENGINE, "s_3", derivative=2).differentiate(), "already an acceleration"),
        (lambda: diagram(ENGINE, "s_3").differentiate(30), "pole: 30 has no unit"),
        (lambda: diagram(ENGINE, "s_3").differentiate("30 m"), "on the paper"),
        (lambda: diagram(ENGINE, "s_3", derivative=1).central_differences(), "start from a displacement"),
        (lambda: acceleration_law("sin", "1 mm", "1 s"), 'did you mean "sine"'),
        (lambda: read_diagram(sine_table(np.arange(0, 360, 30))), "speed is needed"),
        (lambda: read_diagram({"S": MM}), "no column of time"),
        (lambda: read_diagram({"t": T}), "no column of values"),
        (lambda: read_diagram({"t": T, "S": [0, 1, 4, 9]}), "has no unit"),
        (lambda: read_diagram({"t": T, "S": MM[:3]}), "one for each row"),
        (lambda: read_diagram({"t": T, "F": ["1 N"] * 4}), "is a force"),
        (lambda: read_diagram({"t": T, "x": MM, "y": MM}), "several columns"),
        (lambda: read_diagram({"t": T, "x": MM}, "z"), 'no column "z"'),
        (lambda: read_diagram({"t": ["0 s", "2 s", "1 s", "3 s"], "S": MM}), "row 3: .* out of order"),
        (lambda: read_diagram({"t": ["0 s", "1 s", "1 s", "3 s"], "S": MM}), "row 3: .* repeats"),
        (lambda: read_diagram({"t": T[:2], "S": MM[:2]}), "too few rows"),
        (lambda: read_diagram({"t": T, "S": MM}, closed=True), "does not end as it begins"),
        (lambda: read_diagram({"t": T, "S": MM}).step_errors(), "too few to vary"),
        (lambda: read_diagram({"t": T, "S": MM}).beside(diagram(ENGINE, "s_3")), "check the speeds"),
        (lambda: read_diagram([1, 2]), "not a table"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(VecmechError, match=words):
        call()


def test_a_table_whose_time_or_cycle_is_in_doubt_gets_a_warning():
    phi = np.arange(0, 360, 30)
    with pytest.warns(VecmechWarning, match="against the sign of the speed"):
        read_diagram({"phi, deg": phi, "S, mm": np.sin(np.radians(phi))}, speed="-60 rpm")
    ramp = {"phi, deg": phi, "S, mm": phi}
    with pytest.warns(VecmechWarning, match="closed=False"):
        read_diagram(ramp, speed="1 rad/s")
    assert read_diagram(ramp, speed="1 rad/s", closed=False).differentiate().values.si == pytest.approx(0.18 / np.pi)


@pytest.mark.parametrize("last", [690, 720])
def test_a_table_of_two_turns_wraps_round(last):
    """The second central difference of cos φ is −cos φ · (2 sin(h/2) / h)²."""
    phi, h = np.arange(0, last + 1, 30), np.pi / 6
    table = read_diagram({"phi, deg": phi, "S, m": np.cos(np.radians(phi))}, speed="1 rad/s")
    assert table.central_differences().acceleration.si[[0, 12]] == pytest.approx(-((2 * np.sin(h / 2) / h) ** 2))
