"""Friction, against a published example, closed forms and the independent solver."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.chains import description
from tests.support.loaded import CHAINS, at_start, difference
from tests.support.mechanisms import example
from tests.support.shell import variables_after
from tests.worksheet.test_notebook import assert_gives, code_of
from vecmech import Mechanism, VecmechError, VecmechWarning, check, draw, load, u, write_worksheet
from vecmech.groups import iteration

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def slider_crank(friction, force="-1 kN", r="50 mm", l="200 mm", speed="10 rad/s", **load):
    links = {1: {"points": {"O": 0, "A": r}}, 2: {"points": {"A": 0, "B": l}}}
    links[3] = {"points": {"B": 0}, "slides": {"on": 0}}
    driver, loads = {"link": 1, "speed": speed}, [{"link": 3, "force": force, **load}]
    return Mechanism(frame={"points": {"O": 0}}, links=links, driver=driver, loads=loads, friction=friction)


def bevan(friction=True):
    """Bevan, The Theory of Machines: a slider-crank with friction in its three journals."""
    journals = {"O": "7 in", "A": "15 in", "B": "4.4 in"}
    pairs = [{"at": at, "radius": radius, "coefficient": 0.05} for at, radius in journals.items()]
    return slider_crank(pairs * friction, "-6 long_ton_force", "8 in", "80 in")


def rubbing(chain, form):
    """Friction in every pair: the chain for the independent solver, and the keys."""
    journals = {point: 0.004 + 0.001 * index for index, (*_, point) in enumerate(chain.hinges)}
    entries = [{"at": point, "coefficient": 0.1, "radius": f"{10 * circle} m"} for point, circle in journals.items()]
    touches, keys = {
        "point": (None, {}),
        "length": (lambda s: [-0.3, 0.3], {"length": "600 mm"}),
        "ends": (lambda s: [-0.5 - s, 0.4 - s], {"ends": ["0.4 m", "-0.5 m"]}),
    }[form]
    sliders = [link for link, body in chain.bodies.items() if body.slides]
    entries += [{"slider": link, "coefficient": 0.06, **keys} for link in sliders]
    rough = replace(chain, journals=journals, guides=dict.fromkeys(sliders, (0.06, touches)))
    return rough, description(chain) | {"friction": entries}


def test_bevans_slider_crank():
    solution, ideal = bevan().solve(at="60 deg"), bevan(friction=False).solve(at="60 deg")
    assert -solution.balancing.to("long_ton_force*ft").magnitude == pytest.approx(3.06, abs=0.005)
    assert -ideal.balancing.to("long_ton_force*ft").magnitude == pytest.approx(3.64, abs=0.005)
    assert solution.friction.efficiency.to("%").magnitude == pytest.approx(84.17, abs=0.005)
    assert solution.friction.loads_drive
    assert solution.friction.loss.si == pytest.approx(10 * (solution.balancing.si - ideal.balancing.si))


def test_near_its_dead_centre_the_piston_cannot_turn_the_crank():
    """The rod's line of force is tangent to its two friction circles, and must pass outside the main journal's."""
    phi = np.radians(np.arange(0.25, 20, 0.5))
    beta = np.arcsin(8 * np.sin(phi) / 80) - np.arcsin(0.05 * (15 + 4.4) / 80)
    arm = 8 * np.sin(phi + beta) - 0.05 * (15 + 7)
    solution = bevan().solve(at=phi * u.rad)
    assert -solution.balancing.to("long_ton_force*in").magnitude == pytest.approx(6 * arm / np.cos(beta))
    assert 5 < (arm < 0).sum() < 30 and (solution.friction.self_locking == (arm < 0)).all()
    assert not solution.friction.jammed.any() and not solution.friction.efficiency.si[arm < 0].any()


@pytest.mark.parametrize(
    ("name", "form"),
    [*itertools.product(CHAINS, ["length"]), *itertools.product(["RPP", "moving guide", "triad"], ["point", "ends"])],
)
def test_friction_in_every_pair_agrees_with_newton_euler(name, form):
    chain, keys = rubbing(smooth := CHAINS[name](), form)
    solution, expected = at_start(chain, keys), newton_euler.solve(chain, chain.start, 1)
    guides = {link: body.slides[0] for link, body in chain.bodies.items() if body.slides}
    worst, where = difference(chain, solution, expected)
    assert worst < 1e-9, where
    assert solution.verify().worst < 1e-10
    drive = "moment" if chain.turns else "force", "drive"
    assert abs(expected[drive] / newton_euler.solve(smooth, chain.start, 1)[drive] - 1) > 1e-3
    loss = sum(
        chain.journals[p]
        * abs(solution.reaction(a, b).force.size.si * (expected.get(("omega", a), 0) - expected["omega", b]))
        for a, b, p in chain.hinges
    )
    loss -= sum(
        (expected["force", k, f"guide {on}"] / expected["angle", k]).real * expected["velocity", "slide", k]
        for k, on in guides.items()
    )
    assert solution.friction.loss.si == pytest.approx(loss, rel=1e-8)


def test_the_power_balances_with_friction_through_a_whole_cycle():
    hinges = [{"at": point, "coefficient": 0.1, "radius": "15 mm"} for point in "ABCD"]
    guides = [{"slider": link, "coefficient": 0.12, "length": "200 mm"} for link in (2, 4, 5)]
    solution = Mechanism(**example("cutting-shaper"), friction=hinges + guides).solve(720)
    checks = solution.verify()
    assert checks.power.si.max() < 1e-8 and checks.worst < 1e-8
    assert all((pair.loss.si >= 0).all() for pair in solution.friction.pairs)
    # All that the crank puts in is the work of the cut, or is lost.
    work = -2 * np.pi * solution.balancing.si.mean()
    assert solution.friction.cycle_efficiency.si == pytest.approx(7000 * 0.335 / work, rel=5e-3)


def wedge(f, phi, force, r=0.15, l=0.2):
    """With friction in the guide alone, the rod's push T follows from T cos β + F ∓ f |T| sin β = 0."""
    beta = np.arcsin(r * np.sin(phi) / l)
    slope = -r * np.sin(phi + beta) / np.cos(beta)
    gain = f * np.abs(np.tan(beta)) * np.where(force * slope < 0, 1, -1)
    return gain, np.where(gain < 1, -force * slope / (1 - gain), np.nan)


@pytest.mark.parametrize("f", [0.3, 0.88, 1.5, 4])
def test_a_slider_jams_exactly_where_the_pressure_and_friction_angles_make_a_right_angle(f):
    phi = np.radians(np.arange(1, 360, 2))
    solution = slider_crank([{"slider": 3, "coefficient": f}], r="150 mm").solve(at=phi * u.rad)
    gain, moments = wedge(f, phi, -1000)
    assert (gain.min() < -1) == (gain.max() > 1) == (f > 1)  # there the hand method diverges, with or without a root
    assert solution.balancing.si == pytest.approx(moments, rel=1e-9, nan_ok=True)
    assert (solution.friction.jammed == (gain > 1)).all()
    efficiency = np.where(gain > 1, np.nan, np.where(gain > 0, 1 - gain, 1 / (1 - gain)))
    assert solution.friction.efficiency.si == pytest.approx(efficiency, nan_ok=True)
    assert (solution.friction.loads_drive == (gain < 0)).all()
    assert np.isnan(solution.friction.cycle_efficiency.si) == (f > 1)


def test_slow_convergence_is_not_self_locking():
    f = 0.99999 / np.tan(np.arcsin(0.75))
    solution = slider_crank([{"slider": 3, "coefficient": f}], r="150 mm").solve(at="270 deg")
    assert solution.balancing.si == pytest.approx(150 / 1e-5, rel=1e-6)


@pytest.mark.parametrize(("arm", "jams"), [(249, False), (251, True)])
def test_a_drawer_jams_when_it_is_pushed_further_off_its_guide_than_half_its_length_over_f(arm, jams):
    links = {1: {"points": {"O": 0, "A": "50 mm"}}, 2: {"points": {"A": 0}, "slides": {"on": 3, "angle": "90 deg"}}}
    links[3] = {"slides": {"on": 0, "through": [0, f"{50 - arm} mm"]}}
    solution = Mechanism(
        frame={"points": {"O": 0}},
        links=links,
        driver={"link": 1, "speed": "1 rad/s"},
        loads=[{"link": 3, "force": "100 N"}],
        friction=[{"slider": 3, "coefficient": 0.2, "length": "100 mm"}],
    ).solve(at="90 deg")
    push = np.nan if jams else 100 / (1 - 2 * 0.2 * arm / 100)
    assert solution.friction.jammed == jams
    assert solution.balancing.si == pytest.approx(0.05 * push, nan_ok=True)
    ends = [force.si for force in solution.friction.pairs[0].contacts]
    assert ends == pytest.approx([push * arm / 100, -push * arm / 100], nan_ok=True)


def test_jamming_is_reported_only_where_no_choice_of_contact_sides_has_a_solution():
    random, count = np.random.default_rng(1), 1500
    R_0, A = random.normal(size=(count, 3)), random.normal(size=(count, 3, 3)) * 0.8
    flat = [np.stack([each, 0 * each], axis=2) for each in (R_0, A)]
    N = iteration.settled(iteration.Contacts(*flat, np.eye(3)))
    exists = np.zeros(count, bool)
    for sides in map(np.array, itertools.product([1, -1], repeat=3)):
        matrix = np.eye(3) - sides[:, None] * A
        exists |= (np.linalg.solve(matrix, (sides * R_0)[..., None]) >= 0).all(axis=(1, 2)) & (
            np.linalg.det(matrix) > 0
        )
    assert 100 < (~exists).sum() < 1000
    assert (np.isfinite(N[:, 0]) == exists).all()
    assert N[exists] == pytest.approx(np.abs(R_0 + np.einsum("nij,nj->ni", A, N))[exists])


def test_a_jammed_position_is_named_and_shows_no_forces(tmp_path):
    mechanism = slider_crank([{"slider": 3, "coefficient": 1.5}], r="150 mm")
    with pytest.warns(VecmechWarning, match="self-locking at 270°"):
        solution = mechanism.solve(at="270 deg")
    assert np.isnan([solution.steps.result(name).si for name in ("N_03^I", "N_03^III", "N_03")]).all()
    assert np.isnan([reaction.force.size.si for reaction in solution.reactions]).all()
    assert solution.slide(3).velocity.si == pytest.approx(1.5)
    for show in (lambda: draw.lever(solution), lambda: write_worksheet(mechanism, tmp_path / "a.ipynb", at="270 deg")):
        with pytest.raises(VecmechError, match="self-locking here"):
            show()


def test_the_steps_are_those_of_the_hand_method():
    steps = slider_crank([{"slider": 3, "coefficient": 0.3}], r="150 mm").solve(at="270 deg").steps
    t = np.tan(np.arcsin(0.75))
    expected = 1000 * t * np.array([*np.cumsum((0.3 * t) ** np.arange(3)), 1 / (1 - 0.3 * t)])
    assert [steps.result(f"N_03{mark}").si for mark in ("^I", "^II", "^III", "")] == pytest.approx(expected)


def test_a_pair_at_rest_is_named_and_has_no_friction():
    with pytest.warns(VecmechWarning, match="pair 0–3 is at rest at 0° and 180°"):
        solution = slider_crank([{"slider": 3, "coefficient": 0.2}], ["-1 kN", "-2 kN"]).solve(4)
    assert solution.friction.pairs[0].at_rest.tolist() == [True, False, True, False]
    assert solution.reaction(0, 3).force.si[[0, 2]] == pytest.approx(np.array([[0, 2000, 0]] * 2))
    still = slider_crank([{"at": "O", "coefficient": 0.2, "radius": "9 mm"}], speed=0).solve(at="90 deg")
    assert still.balancing.si == pytest.approx(-50) and "pair 0–1 is at rest" in still.warnings[0]


def test_the_efficiency_over_a_cycle_in_each_direction_of_power():
    """A guide under a steady side load loses f·N over two strokes, whatever else happens."""
    links = {1: {"points": {"O": 0, "A": "50 mm"}}, 2: {"points": {"A": 0}, "slides": {"on": 3, "angle": "90 deg"}}}
    links[3] = {"slides": {"on": 0}}
    work, lost = 900 * 0.07, 0.1 * 500 * 0.2
    cut = {"link": 3, "force": "-900 N", "resists": True, "between": ["-31 mm", "39 mm"]}
    gas = {"link": 3, "force": {"table": [["mm", "N", "N"], [-50, 1260, 0], [50, 0, 0]]}}
    for speed, (entry, expected) in itertools.product((3, -3), [(cut, work / (work + lost)), (gas, 1 - lost / work)]):
        yoke = Mechanism(
            frame={"points": {"O": 0}},
            links=links,
            driver={"link": 1, "speed": f"{speed} rad/s"},
            loads=[entry, {"link": 3, "force": [0, "-500 N"]}],
            friction=[{"slider": 3, "coefficient": 0.1}],
        )
        assert yoke.solve(1).friction.cycle_efficiency.si == pytest.approx(expected, rel=1e-6)


def test_in_steady_running_the_loss_is_that_at_the_true_speed():
    running = Mechanism(**example("engine"), friction=[{"slider": 3, "coefficient": 0.1}]).machine(fluctuation=0.2)
    solution = running.solve(at=["400 deg", "100 deg"])
    expected = 0.1 * np.abs(solution.reaction(0, 3).force.y.si * solution.slide(3).velocity.si)
    assert np.abs(solution.link(1).omega.z.si / (80 * np.pi) - 1).max() > 0.01
    assert solution.friction.loss.si == pytest.approx(expected) and solution.friction.pairs[0].loss.si == pytest.approx(
        expected
    )


def test_the_checks_catch_friction_that_has_not_settled(monkeypatch):
    monkeypatch.setattr(iteration, "settled", lambda contacts: contacts.pressing(contacts.R_0))
    checks = slider_crank([{"slider": 3, "coefficient": 0.3}], r="150 mm").solve(at="270 deg").verify()
    assert checks.power.si < 1e-12 and checks.worst == checks.friction["0", "3"].si > 0.2


def test_a_users_reactions_are_verified_with_their_friction():
    pairs = [{"slider": 3, "coefficient": 0.3}, {"at": "A", "coefficient": 0.1, "radius": "10 mm"}]
    solution = slider_crank(pairs).solve(at="60 deg")
    guide, pin = solution.reaction(3, 0), solution.reaction(1, 2)
    assert guide.tangential.x.si == pytest.approx(-0.3 * guide.normal.size.si)
    assert pin.moment.z.si == pytest.approx(0.001 * pin.force.size.si)
    assert solution.verify({(3, 0): guide.force}, {(1, 2): pin.moment}).worst < 1e-12
    assert solution.verify({(3, 0): guide.normal}).worst > 0.01
    assert solution.verify(moments={(1, 2): -pin.moment}).worst > 0.001
    with pytest.raises(VecmechError, match="would change the friction in the crank's pivot"):
        _ = bevan().solve(1).balancing_force


@pytest.mark.parametrize("name", ["moving guide", "triad"])
def test_the_worksheet_and_the_drawings_follow(name, tmp_path):
    chain, keys = rubbing(CHAINS[name](), "ends")
    solution = at_start(chain, keys)
    assert_gives(code_of(Mechanism(**keys), tmp_path), solution)
    assert draw.lever(solution).balancing.si == pytest.approx(
        newton_euler.solve(chain, chain.start, 1)["moment", "drive"]
    )
    assert "M_f_01" in dict(draw.free_body(solution, 1).drawing.legend)


def test_in_a_worksheet_the_friction_follows_a_change_of_the_data(tmp_path):
    code = code_of(slider_crank([{"slider": 3, "coefficient": 1.5}], r="150 mm"), tmp_path, at="20 deg")
    variables = variables_after(code.replace("20 deg", "80 deg"))
    gain, moment = wedge(1.5, np.radians(80), -1000)
    assert gain < -1 and variables["M_b"].z.si == pytest.approx(moment)
    with pytest.raises(VecmechError, match="self-locking here"):
        variables_after(code.replace("20 deg", "270 deg"))


def test_with_no_load_there_is_no_loss_and_no_efficiency():
    keys = example("jansen") | {"loads": [], "gravity": None}
    keys["links"] = {link: {"points": entries["points"]} for link, entries in keys["links"].items()}
    hinges = {pair.at for pair in Mechanism(**keys).structure.pairs}
    friction = (
        Mechanism(**keys, friction=[{"at": at, "radius": "1 mm", "coefficient": 0.1} for at in hinges]).solve().friction
    )
    assert len(friction.pairs) == 10 and not friction.loss.si.any() and not friction.self_locking.any()
    assert np.isnan([*friction.efficiency.si, friction.cycle_efficiency.si]).all()


def test_the_checker_redoes_the_friction_after_a_slip():
    keys = example("slider-crank") | {"friction": [{"slider": 3, "coefficient": 0.4}]}
    keys["driver"]["speed"], keys["loads"][0]["force"] = "60 rpm", "-20 N"

    def answers(solution):
        forces = {f"R_{r.by}{r.on}": r.force.size for r in solution.reactions}
        return forces | {"M_b": solution.balancing, "F_f_03": solution.friction.pairs[0].friction.size}

    right, weightless = (answers(Mechanism(**each).solve(at="70 deg")) for each in (keys, keys | {"gravity": 0}))
    assert {answer.verdict for answer in check(Mechanism(**keys), at="70 deg", **right).answers} == {"right"}
    assert check(Mechanism(**keys), at="70 deg", tolerance="1%", **weightless).causes[0] == "weight-omitted"


def test_the_command_gives_the_efficiency(cli):
    bevan().save("bevan.toml")
    status, out, _ = cli("solve", "bevan.toml", "--at=60 deg", "--at=2 deg")
    assert status == 0 and "84.17" in out and "Self-locking at 2°" in out
    data = json.loads(cli("solve", "bevan.toml", "--at=60 deg", "--at=2 deg", "--json")[1])
    assert data["friction"]["efficiency"] == pytest.approx([0.8417, 0], abs=5e-5)
    assert data["friction"]["self_locking"] == [False, True] and max(data["power"]["residual"]) < 1e-8
    assert "friction" not in json.loads(cli("solve", "four-bar", "--json")[1])
    with pytest.raises(VecmechError, match="has no friction"):
        _ = load("four-bar").solve().friction


@pytest.mark.parametrize(
    ("entry", "problem"),
    [
        ({}, "must name one pair"),
        ({"at": "A"}, "needs the radius"),
        ({"at": "Q", "radius": "1 mm"}, "there is no point"),
        ({"at": "A", "radius": "1 mm", "length": "1 mm"}, "length: belongs to a guide"),
        ({"slider": 2}, "link 2 does not slide"),
        ({"slider": 3, "coefficient": -0.1}, "is negative"),
        ({"slider": 3, "length": 0}, "is zero"),
        ({"slider": 3, "ends": ["1 mm", "1 mm"]}, "at one place"),
        ({"at": "O", "radius": "1 mm"}, "has its friction already"),
    ],
)
def test_bad_friction_is_refused_with_its_place(entry, problem):
    with pytest.raises(VecmechError, match=rf"^friction\[2\].*{problem}"):
        slider_crank([{"at": "O", "radius": "1 mm", "coefficient": 0.1}, {"coefficient": 0.1} | entry])
