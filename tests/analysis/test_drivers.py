"""Drives between moving links, several drives, and motion in time."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.comparing import flattened, worst_difference
from tests.support.driven_chains import description, driven_chain
from tests.support.mechanisms import example
from vecmech import Mechanism, VecmechError, VecmechWarning, load, sin, u
from vecmech.analysis.data import solution_data
from vecmech.methods import contours

DYADS = ("RRR", "RRP", "RPR", "PRP", "RPP")


def differences(chain, solution, expected):
    guides = {link: body.slides[0] for link, body in chain.bodies.items() if body.slides}
    return worst_difference(flattened(solution_data(solution), guides), expected)


@pytest.mark.parametrize("cut", "PR")
@pytest.mark.parametrize("kinds", [*([kind] for kind in DYADS), ["triad"], ["RRR", "RRP"]], ids="-".join)
@pytest.mark.parametrize("seed", range(2))
def test_one_drive_inside_a_group_agrees_with_newton_euler(seed, kinds, cut):
    chain = driven_chain(seed, kinds, cut)
    position = chain.start + 0.002
    solution = Mechanism(**description(chain)).solve(at=position[0] * (u.rad if cut == "R" else u.m))
    assert differences(chain, solution, newton_euler.solve(chain, position))[0] < 1e-9
    assert solution.verify().worst < 1e-10


@pytest.mark.parametrize(
    ("arm", "kinds", "cuts"),
    [("RRR", [], ""), ("RPR", [], ""), ("PPR", [], ""), ("RR", ["RRR"], ""), ("R", ["RRR"], "P"), ("P", ["RPR"], "R"),
     ("", ["RRR"], "PP"), ("", ["RRR"], "RR"), ("R", ["RRR", "RRR"], "PP"), ("R", ["triad"], "PR")],
    ids=str,
)  # fmt: skip
@pytest.mark.parametrize("seed", range(3))
def test_several_drives_in_time_agree_with_newton_euler(seed, arm, kinds, cuts):
    chain, t = driven_chain(seed, kinds, cuts, arm), 0.001
    solution = Mechanism(**description(chain, t)).solve(at=t * u.s)
    position = chain.start + chain.speed * t + chain.acceleration * t**2 / 2
    expected = newton_euler.solve(replace(chain, speed=chain.speed + chain.acceleration * t), position)
    assert differences(chain, solution, expected)[0] < 1e-9
    assert solution.verify().worst < 1e-10


@pytest.mark.parametrize(("arm", "kinds", "cuts"), [("RR", ["RRP"], ""), ("R", ["RRR"], "P"), ("P", ["RPR"], "R")])
def test_closed_contours_give_the_same_rates(arm, kinds, cuts):
    found = contours(Mechanism(**description(driven_chain(7, kinds, cuts, arm), 0.001)), 3)
    assert found.results and found.worst.si < 1e-11


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore:.*close to a dead point")
def test_a_cylinder_with_friction_agrees_with_newton_euler(seed):
    chain = driven_chain(seed, ["RRR"], "P")
    slider, hinges = chain.drives[0][0], {point for *_, point in chain.hinges}
    chain.journals, chain.guides = dict.fromkeys(hinges, 0.1 * 0.01), {slider: (0.05, lambda s: (-0.2, 0.2))}
    friction = [{"at": point, "coefficient": 0.1, "radius": "10 mm"} for point in hinges]
    friction.append({"slider": slider, "coefficient": 0.05, "length": "0.4 m"})
    solution = Mechanism(**description(chain), friction=friction).solve(at=chain.start[0] * u.m)
    assert differences(chain, solution, newton_euler.solve(chain, chain.start))[0] < 1e-8
    assert solution.verify().worst < 1e-8


def test_a_cylinders_force_is_the_loads_moment_over_its_arm():
    keys = example("lift-boom")
    for link in keys["links"].values():
        link |= {"mass": None, "inertia": None}
    solution = Mechanism(**keys).solve(9)
    A, length = 0.3 - 0.5j, np.linspace(0.8, 1.24, 9)
    boom = np.angle(A) + np.arccos((abs(A) ** 2 + 0.9**2 - length**2) / (2 * abs(A) * 0.9))
    arm = abs(A) * 0.9 * np.sin(boom - np.angle(A)) / length
    assert solution.link(3).angle.si == pytest.approx(boom)
    assert solution.balancing.si == pytest.approx(5000 * 2.4 * np.cos(boom) / arm)
    assert solution.driver(2).power.si == pytest.approx(0.08 * solution.balancing.si)
    assert solution.structure.formula == "II(1+2,3) order 2"


def test_a_cylinder_stops_where_its_triangle_is_flat():
    with pytest.warns(VecmechWarning, match=f"stops at .*, and at {np.hypot(0.3, 0.5) + 0.3:.5g} m"):
        assert not load("lift-boom").solve(at="0.9 m").assembled


def test_a_two_link_arm_needs_the_textbooks_torques():
    """Point masses at the links' ends, with no gravity: the closed form of Craig's Introduction to Robotics."""
    (m1, m2), (l1, l2), t = (2, 1.5), (0.5, 0.4), np.linspace(0, 1, 7)
    arm = Mechanism(
        gravity=0,
        duration="1 s",
        frame={"points": {"O": 0}},
        links={
            1: {"points": {"O": 0, "A": l1 * u.m}, "mass": m1 * u.kg, "centre": "A"},
            2: {"points": {"A": 0, "B": l2 * u.m}, "mass": m2 * u.kg, "centre": "B"},
        },
        driver=[
            {"link": 1, "law": "= 0.7 rad/s^3 * t^3"},
            {"link": 2, "on": 1, "law": lambda t: 0.5 * u.rad * sin(3 * u.rad / u.s * t)},
        ],
    ).solve(7)
    w1, e1, q2, w2, e2 = 2.1 * t**2, 4.2 * t, 0.5 * np.sin(3 * t), 1.5 * np.cos(3 * t), -4.5 * np.sin(3 * t)
    k, elbow = m2 * l1 * l2, m2 * l2**2 * (e1 + e2)
    shoulder = elbow + k * np.cos(q2) * (2 * e1 + e2) + (m1 + m2) * l1**2 * e1 - k * np.sin(q2) * w2 * (w2 + 2 * w1)
    assert arm.driver(1).balancing.si == pytest.approx(shoulder)
    assert arm.driver(2).balancing.si == pytest.approx(elbow + k * (np.cos(q2) * e1 + np.sin(q2) * w1**2))
    assert arm.structure.mobility == 2 and arm.input.si == pytest.approx(t)
    assert arm.verify().drivers["1"].si == pytest.approx(shoulder)


@pytest.mark.parametrize("name", ["five-bar", "excavator"])
def test_the_drives_work_is_the_change_of_energy_less_the_loads_work(name):
    keys, solution = example(name), load(name).solve(2001)
    model, energy = solution.scheme.model, 0
    for link in model.moving_links:
        if link.mass is not None:
            place = solution.run.value(solution.scheme.sheet.r[link.centre]).si[:, :2]
            turned = np.unwrap(solution.link(link.id).angle.si)
            v, omega = (np.gradient(x, solution.input.si, axis=0, edge_order=2) for x in (place, turned))
            energy += link.mass.si * ((v**2).sum(axis=1) / 2 + 9.81 * place[:, 1]) + link.inertia.si * omega**2 / 2
    energy -= solution.point(keys["loads"][0]["at"]).position.si @ model.loads[0].force.si
    power = sum(drive.power.si for drive in solution.drivers)
    work = np.append(0, np.cumsum((power[1:] + power[:-1]) / 2 * solution.input.si[1]))
    assert np.abs(work - (energy - energy[0])).max() < 1e-5 * np.ptp(energy)


def test_spoiling_one_drives_load_fails_the_check():
    solution = load("lift-boom").solve(at="0.4 m")
    assert solution.verify(balancing=solution.balancing).worst < 1e-12
    checks = solution.verify(balancing=1.1 * solution.balancing)
    assert checks.power.si > 0.03 and [k.forces.si > 0.03 for k in checks.links.values()] == [True, True, False]


def timed(name, law, duration="1 s"):
    return Mechanism(**{"gravity": 0} | example(name) | {"duration": duration, "driver": {"link": "1", "law": law}})


def test_a_law_gives_the_same_as_its_values_at_one_instant():
    in_time = timed("whitworth", "= 165 deg + 40 deg * sin(2 * pi * t / 1 s)").solve(at="0.1 s")
    A, x = np.radians(40), 0.2 * np.pi
    driver = {
        "speed": A * 2 * np.pi * np.cos(x) * u("rad/s"),
        "acceleration": -A * 4 * np.pi**2 * np.sin(x) * u("rad/s^2"),
    }
    keys = example("whitworth")
    instant = Mechanism(**keys | {"driver": keys["driver"] | driver}).solve(at=(165 + 40 * np.sin(x)) * u.deg)
    assert in_time.balancing.si == pytest.approx(instant.balancing.si, rel=1e-12)
    assert in_time.point("E").velocity_analogue.si == pytest.approx(instant.point("E").velocity_analogue.si)


def test_a_parallelogram_that_swings_through_its_change_points_stays_one():
    solution = timed("parallelogram", "= 30 deg + 200 deg * sin(2 * pi * t / 1 s)", "2 s").solve(23)
    assert np.exp(1j * solution.link(3).angle.si) == pytest.approx(np.exp(1j * solution.driver(1).position.si))


def test_a_law_that_pauses_on_a_change_point_goes_no_further():
    with pytest.warns(VecmechWarning, match=r"does not assemble at 0.7 s: the driver stops at 0\.(5|49)"):
        solution = timed("parallelogram", "= 30 deg + 150 deg * sin(pi * t / 1 s)").solve(at=["0.3 s", "0.7 s"])
    assert solution.assembled.tolist() == [True, False]


def test_a_five_bar_that_is_pulled_apart_does_not_come_back():
    keys = example("five-bar")
    keys["links"]["2"]["points"]["C"] = keys["links"]["3"]["points"]["C"] = "135 mm"
    t = np.linspace(0, 1, 200001)
    apart = abs(0.06 * np.exp(1j * np.radians(120 + 360 * t)) - 0.2 - 0.04 * np.exp(1j * np.radians(45 - 720 * t)))
    with pytest.warns(VecmechWarning, match="the driver stops"):
        solution = Mechanism(**keys).solve(101)
    assert (solution.assembled == (solution.input.si < t[np.argmax(apart > 0.27)])).all() and apart[-1] < 0.27


@pytest.mark.parametrize(
    ("name", "change", "says"),
    [
        ("five-bar", {"duration": None}, 'driver: several drivers move together in time; add .*duration = "2 s"'),
        ("five-bar", {"driver": {"link": 1, "speed": 0}}, "links 2, 3 and 4 are free to move"),
        ("five-bar", {"driver": [{"link": k, "speed": 0} for k in (1, 1)]}, r"driver\[2\]: .* driven twice"),
        ("five-bar", {"driver": [{"link": 1, "on": 3, "speed": 0}]}, r"driver\[1\].on: links 1 and 3 form no pair"),
        ("five-bar", {"parameters": {"t": "1 s"}}, "parameters.t: t is the time"),
        ("five-bar", {"friction": [{"at": "B", "radius": "5 mm", "coefficient": 0.1}]}, "friction: .* no duration"),
        ("five-bar", {"loads": [{"link": 2, "moment": "1 N*m", "between": [0, "9 deg"]}]}, "whose positions"),
        ("lift-boom", {"driver": {"link": 1, "on": 2, "speed": 0}}, 'write link = "2" and on = "1"'),
        ("lift-boom", {"driver": {"link": 2, "law": "= 1 m/s * t"}}, "driver.law: needs the time"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= t"}}, "gives a time; an angle is needed"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= sqrt(t / 1 s)"}}, "no speed at t = 0 s"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= abs(t / 1 s - 0.3)"}}, "differentiated"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= tan(2 * t / 1 s)"}}, "near t = 0.785"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= 2 ^ (t / 1 s)"}}, "exponent"),
        ("four-bar", {"duration": "1 s", "driver": {"link": 1, "law": "= t / 1 s", "speed": 0}}, "remove speed"),
        ("four-bar", {"duration": "1 h"}, "duration: .* over 200 turns"),
    ],
)
def test_bad_drivers_are_refused_with_their_place(name, change, says):
    with pytest.raises(VecmechError, match=says):
        Mechanism(**example(name) | change).solve()


def test_what_needs_one_driver_says_so():
    five_bar = load("five-bar")
    solution = five_bar.solve(at="0.5 s")
    for ask in (lambda: solution.balancing, lambda: solution.point("C").velocity_analogue):
        with pytest.raises(VecmechError, match=r'links 1 and 4 all drive.*solution.driver\("1"\)'):
            ask()
    with pytest.raises(VecmechError, match=r"1\.5 s is outside the motion"):
        five_bar.solve(at="1.5 s")


@pytest.mark.parametrize("name", ["five-bar", "excavator", "lift-boom"])
def test_a_saved_mechanism_keeps_its_drivers(name, tmp_path):
    load(name).save(tmp_path / "copy.toml")
    assert solution_data(load(tmp_path / "copy.toml").solve()) == solution_data(load(name).solve())
