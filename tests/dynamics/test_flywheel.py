"""The flywheel and the true motion, against published figures, closed forms and integration in time."""

import numpy as np
import pytest

from tests.dynamics import in_time
from tests.support.mechanisms import example, four_bar
from vecmech import Mechanism, VecmechError, VecmechWarning, load, scalar, sin, u
from vecmech.dynamics import from_moments
from vecmech.dynamics.energy import ReducedCrank
from vecmech.dynamics.request import read_request
from vecmech.dynamics.rotor import Rotor
from vecmech.dynamics.sampling import cell_ends

TURN = 2 * np.pi
DIAGRAM = np.array(example("engine")["loads"][0]["pressure"]["table"][1:]).T


def gas(phi, *_):
    return -np.interp(np.degrees(phi) % 720, *DIAGRAM) * 1e6 * np.pi * 0.04**2


def pump(loads, speed="20 rad/s", **keys):
    """The engine's links under other loads."""
    return Mechanism(**example("engine") | {"loads": loads, "driver": {"link": 1, "speed": speed}} | keys)


def assert_runs_as_found(machine, acceleration, delta, speed, cycle=TURN):
    """Started as the machine says, the equation of motion must come back to that speed, with the wanted δ."""
    start = machine.omega.si[0]
    phi, omega, speeds, time = in_time.run(acceleration, machine.input.si[0], start, cycle)
    assert np.ptp(speeds) / abs(speed) == pytest.approx(delta, rel=2e-4)
    assert [np.mean(speeds), omega[-1], time] == pytest.approx([speed, start, machine.cycle_time.si], rel=5e-5)
    expected = np.interp(abs(machine.input.si - phi[0]), abs(phi - phi[0]), omega)
    assert machine.omega.si == pytest.approx(expected, abs=1e-3 * delta * abs(speed))
    return phi, omega


def assert_slider_crank_runs_as_found(machine, delta, speed, force, cycle=TURN, **friction):
    by_hand = in_time.SliderCrank(machine.flywheel.si, machine.drive_moment.si, force, **friction)
    phi, omega = assert_runs_as_found(machine, by_hand.acceleration, delta, speed, cycle)
    at_pin = np.array([abs(by_hand.solve(*state)[1]) for state in zip(phi[1:], omega[1:], strict=True)])
    ours = machine.reaction(1, 2).force
    assert [ours.peak.si, ours.rms.si] == pytest.approx([at_pin.max(), np.sqrt(np.mean(at_pin**2))], rel=5e-3)
    assert machine.residual < 1e-8


def test_khurmis_energy_swing_and_fluctuation():
    """R. S. Khurmi and J. K. Gupta, Theory of Machines, on turning-moment diagrams: 1204 J and 6.1 %."""
    phi, Nm = scalar(np.arange(361), "deg"), u.N * u.m
    moments = {"driving": (5000 + 600 * sin(2 * phi)) * Nm, "resisting": (5000 + 500 * sin(phi)) * Nm}
    shaft = from_moments(phi, speed="150 rpm", flywheel="80 kg*m^2", **moments)
    assert round(shaft.energy_swing.si) == 1204
    assert [round(100 * delta.si, 1) for delta in (shaft.fluctuation, shaft.fluctuation_estimate)] == [6.1, 6.1]
    assert shaft.mean_power.si == pytest.approx(5000 * 5 * np.pi)
    sized = from_moments(phi, speed="150 rpm", fluctuation=0.061, **moments)
    assert sized.flywheel.si == pytest.approx(80, rel=1e-3)


def test_given_moments_with_a_jump_and_a_varying_inertia_run_as_found():
    angles, J = np.radians([0, 90, 90, 200, 360]), np.array([2, 5, 5, 3, 2.0])
    given = {"resisting": scalar([400, 400, 0, 0, 0], "N*m"), "inertia": scalar(J, "kg*m^2")}
    shaft = from_moments(scalar(angles, "rad"), speed="10 rad/s", fluctuation=0.2, **given)
    assert [shaft.work.si, shaft.energy_swing.si] == pytest.approx([200 * np.pi, 150 * np.pi])

    def acceleration(phi, omega):
        here, ahead = shaft.flywheel.si + np.interp([phi, phi + 1e-7], angles, J)
        return (100 - 400 * (phi < np.pi / 2) - (ahead - here) / 1e-7 * omega**2 / 2) / here

    assert_runs_as_found(shaft, acceleration, 0.2, 10)


@pytest.mark.parametrize("delta", [0.02, 0.5])
def test_the_shapers_flywheel_gives_the_wanted_fluctuation(delta):
    machine = load("cutting-shaper").machine(fluctuation=delta)
    work = 7000 * (0.195 + 0.14)
    figures = [machine.work.si, machine.drive_moment.si, machine.mean_power.si, machine.peak_power.si]
    assert figures == pytest.approx([work, -work / TURN, work, work * (1 + delta / 2)], rel=1e-7)
    assert_runs_as_found(machine, in_time.shaper(machine.flywheel.si, -work / TURN), delta, -TURN)
    again = load("cutting-shaper").machine(flywheel=machine.flywheel)
    assert again.fluctuation.si == pytest.approx(delta, rel=1e-9)


def test_the_engines_flywheel_gives_the_wanted_fluctuation_over_two_turns():
    machine = load("engine").machine(fluctuation="1/50")
    phi = np.linspace(0, 2 * TURN, 200_001)
    x = 0.045 * np.cos(phi) + np.sqrt(0.16**2 - (0.045 * np.sin(phi)) ** 2)
    indicated = np.trapezoid(gas(phi), x)
    assert [machine.work.si, machine.mean_power.si] == pytest.approx([-indicated, -indicated * 20], rel=1e-6)
    assert machine.input.to("deg").magnitude == pytest.approx(np.arange(0, 720, 30))
    assert_slider_crank_runs_as_found(machine, 0.02, 80 * np.pi, gas, 2 * TURN)


@pytest.mark.parametrize(("damping", "speed"), [(200, 20), (20_000, -20)])
def test_a_damper_takes_the_work_of_the_true_motion(damping, speed):
    cut = {"link": 3, "force": ["-300 N", 0], "resists": True, "between": ["130 mm", "170 mm"]}
    machine = pump([{"link": 3, "damping": f"{damping} N*s/m"}, cut], f"{speed} rad/s").machine(fluctuation=0.6)
    assert_slider_crank_runs_as_found(
        machine, 0.6, speed, lambda _, x, v: -damping * v - 300 * (v > 0 and 0.13 < x < 0.17)
    )


def test_a_motor_whose_moment_falls_steeply_with_the_speed_steadies_it():
    """A damper on the crank stands for the slope of the motor's curve. Plain iteration would diverge here."""
    cut = {"link": 3, "force": ["-300 N", 0], "resists": True}
    machine = pump([{"link": 1, "damping": "30 N*m*s/rad"}, cut]).machine(flywheel="0.1 kg*m^2")

    def acceleration(phi, omega):
        drive = machine.drive_moment.si - 30 * omega
        return in_time.SliderCrank(0.1, drive, lambda _, x, v: -300 * (v > 0)).acceleration(phi, omega)

    assert_runs_as_found(machine, acceleration, machine.fluctuation.si, 20)


def test_an_iteration_that_has_not_settled_gives_no_flywheel(monkeypatch):
    monkeypatch.setattr("vecmech.dynamics.steady._MOST_SAMPLINGS", 1)
    with pytest.warns(VecmechWarning, match="does not settle"):
        machine = pump([{"link": 3, "damping": "200 N*s/m"}]).machine(fluctuation=0.3)
    with pytest.raises(VecmechError, match="does not settle"):
        _ = machine.flywheel


def test_a_load_from_a_python_function_is_summed_too():
    def valve(motion):
        return [scalar(-200 * (motion.slide(3).velocity.si > 0), "N"), 0]

    assert pump([{"link": 3, "force": valve}]).machine(fluctuation=0.3).work.si == pytest.approx(200 * 0.09)


def test_a_jump_that_moves_with_the_speed_is_followed():
    def brake(t, omega, _):
        moment = -20.0 * (omega * np.sin(t) > 12)
        return np.array([moment, -moment])

    crank = ReducedCrank(0.0, TURN, 20.0, cell_ends(TURN), lambda t: np.zeros((2, len(t))), brake)
    rotor = Rotor(crank, read_request(0.3, None), np.arange(6.0))
    drive, wheel = rotor.drive_moment.si, rotor.flywheel.si
    assert_runs_as_found(rotor, lambda phi, omega: (drive - 20 * (omega * np.sin(phi) > 12)) / wheel, 0.3, 20)


def yoke(speed="10 rad/s", inertia="1 kg*m^2", mass="0 kg", force="-1000 N"):
    """x = 0.1 m · cos φ."""
    return Mechanism(
        gravity=0,
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": "100 mm"}, "inertia": inertia},
            2: {"points": {"A": 0}, "slides": {"on": 3, "angle": "90 deg"}},
            3: {"points": {"B": 0}, "slides": {"on": 0}, "mass": mass},
        },
        driver={"link": 1, "speed": speed},
        loads=[{"link": 3, "force": [force, 0]}],
    )


def test_the_reduced_inertia_moment_and_powers_of_a_yoke():
    machine = yoke(mass="300 kg").machine(fluctuation=0.1)
    phi = machine.input.si
    assert machine.inertia.si == pytest.approx(1 + 3 * np.sin(phi) ** 2)
    assert machine.moment.si == pytest.approx(100 * np.sin(phi), abs=1e-9)
    assert machine.excess_work.si == pytest.approx(100 * (1 - np.cos(phi)), abs=1e-9)
    assert [machine.work.si, machine.energy_swing.si, machine.flywheel_estimate.si] == pytest.approx([0, 200, 17.5])
    phi = np.linspace(0, TURN, 100_001)
    assert machine.peak_power_at_constant_speed.si == pytest.approx(10 * max(150 * np.sin(2 * phi) - 100 * np.sin(phi)))


def test_a_machine_that_is_heavy_enough_needs_no_flywheel():
    machine = yoke(inertia="50 kg*m^2").machine(fluctuation=0.1)
    assert (machine.flywheel.si, machine.flywheel_estimate.si) == (0, 0)
    assert machine.fluctuation.si == pytest.approx(200 / (50 * 10**2))


def test_a_machine_stalls_just_where_its_energy_runs_out():
    """With ω_min = 0, ω_max is 20 rad/s, and 200 J need 1 kg·m²."""
    assert yoke(inertia="0.6 kg*m^2").machine(flywheel="0.42 kg*m^2").fluctuation.si == pytest.approx(2 / 1.02)
    with pytest.warns(VecmechWarning, match=r"would stall at 0°.* about 0\.405 kg·m²"):
        machine = yoke(inertia="0.6 kg*m^2").machine(flywheel="0.39 kg*m^2")
    assert not machine.runs and machine.energy_swing.si == pytest.approx(200)
    figures = "fluctuation", "fluctuation_estimate", "omega", "epsilon", "peak_power", "reactions", "shaking_force"
    for figure in (*figures, "cycle_time"):
        with pytest.raises(VecmechError, match="would stall"):
            getattr(machine, figure)
    assert "machine.step_estimate" not in [step.key for step in machine.steps]


def test_a_machine_without_inertia_gets_a_flywheel_but_has_no_motion_without_one():
    assert yoke(inertia=0).machine(fluctuation=0.1).flywheel.si == pytest.approx(20)
    with pytest.warns(VecmechWarning, match="nothing that moves at 0° has inertia"):
        assert not yoke(inertia=0, mass="5 kg").machine().runs


@pytest.mark.parametrize("inertia", [0, "1 kg*m^2"])
def test_a_machine_with_nothing_to_disturb_it_runs_evenly(inertia):
    machine = yoke(inertia=inertia, force=0).machine(fluctuation=0.1)
    assert [machine.flywheel.si, machine.fluctuation.si, machine.reaction(0, 1).force.peak.si] == [0, 0, 0]
    assert machine.omega.si == pytest.approx(10) and np.isnan(machine.shaking_force.input.si)


def test_a_change_point_four_bar_repeats_after_two_turns_and_does_no_work():
    with pytest.warns(VecmechWarning, match="dead point at 180° and 540°"):
        machine = four_bar(100, 40, 70, 70, near=(80, 80), start="40 deg").machine(fluctuation=0.1)
    # The rocker swings to where the crank and the coupler lie in line, on either side of the frame.
    swing = 2 * np.arccos((100**2 + 70**2 - 110**2) / (2 * 100 * 70))
    assert (machine.work.si, machine.input.count) == (0, 24)
    assert machine.flywheel.si == pytest.approx(2 * swing / (0.1 * 10**2), rel=1e-6)


def test_a_parallelogram_has_a_flywheel_but_no_peak_reactions():
    keys = example("four-bar") | {"near": {"C": ["120 mm", "35 mm"]}, "gravity": "10 m/s^2", "loads": []}
    keys["links"] = {
        1: {"points": {"A": 0, "B": "40 mm"}},
        2: {"points": {"B": 0, "C": "100 mm"}, "mass": "5 kg", "centre": "50 mm"},
        3: {"points": {"D": 0, "C": "40 mm"}},
    }
    keys["driver"] = {"link": 1, "speed": "10 rad/s", "start": "60 deg"}
    with pytest.warns(VecmechWarning, match="passes a dead point at 0° and 180°"):
        machine = Mechanism(**keys).machine(fluctuation=0.1)
    assert machine.flywheel.si == pytest.approx(50 * 0.08 / (0.1 * 10**2) - 5 * 0.04**2, rel=1e-6)
    assert all(np.isnan(reaction.force.peak.si) for reaction in machine.reactions)
    assert 5 * 0.04 * 10.5**2 <= machine.shaking_force.peak.si < 25


FRICTION = [
    {"slider": 3, "coefficient": 0.15},
    *(
        {"at": point, "radius": f"{radius} mm", "coefficient": 0.1}
        for point, radius in zip("OAB", (30, 25, 10), strict=True)
    ),
]
RUBBING = {"guide": 0.15, "circles": (0.003, 0.0025, 0.001)}


def test_friction_is_that_of_the_true_motion():
    machine = Mechanism(**example("engine"), friction=FRICTION).machine(fluctuation=0.4, positions=50)
    assert_slider_crank_runs_as_found(machine, 0.4, 80 * np.pi, gas, 2 * TURN, **RUBBING)

    # The power lost is that of the true speed: at the main bearing, f r |R| ω.
    by_hand = in_time.SliderCrank(machine.flywheel.si, machine.drive_moment.si, gas, **RUBBING)
    solution, phi, omega = machine.solve(at=machine.input.at(27)), machine.input.si[27], machine.omega.si[27]
    epsilon, at_pin, *_ = by_hand.solve(phi, omega)
    assert solution.link(1).epsilon.z.si == pytest.approx(epsilon, rel=1e-6)
    assert solution.friction.pairs[0].loss.si == pytest.approx(0.003 * abs(at_pin) * omega, rel=1e-6)
    assert solution.friction.loss.si == pytest.approx(sum(pair.loss.si for pair in solution.friction.pairs))
    assert solution.verify().worst < 1e-8


def test_a_self_locking_machine_is_refused():
    """The rod leans by up to 16°, and a friction angle of 76° leaves it only 14°."""
    push = [{"link": 3, "force": ["-1 kN", 0], "resists": True}]
    with pytest.raises(VecmechError, match=r"self-locking at 2[4-9]\d"):
        pump(push, friction=[{"slider": 3, "coefficient": 4}], gravity=0, speed="0.1 rad/s").machine(fluctuation=0.1)
