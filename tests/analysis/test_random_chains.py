import copy

import numpy as np
import pytest

from tests.support import newton_euler
from tests.support.chains import KINDS, description, random_chain
from tests.support.comparing import flattened, worst_difference
from vecmech import Mechanism, scalar
from vecmech.analysis.data import solution_data

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
SHIFTS = np.array([0, 0.004, -0.003])


def solved(chain, keys=None, shifts=SHIFTS):
    return Mechanism(**keys or description(chain)).solve(at=scalar(chain.start + shifts, "rad" if chain.turns else "m"))


def results(chain, keys=None):
    guides = {link: body.slides[0] for link, body in chain.bodies.items() if body.slides}
    return flattened(solution_data(solved(chain, keys)), guides)


def assert_agrees_with_newton_euler(chain):
    each = [newton_euler.solve(chain, chain.start + shift, steps=1) for shift in SHIFTS]
    difference, where = worst_difference(results(chain), {key: np.array([r[key] for r in each]) for key in each[0]})
    assert difference < 1e-9, where


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", KINDS)
def test_each_dyad_agrees_with_newton_euler(kind, seed):
    assert_agrees_with_newton_euler(random_chain(seed, [kind], turns=seed % 4 != 0))


@pytest.mark.parametrize("seed", range(100, 160))
def test_chains_of_dyads_agree_with_newton_euler(seed):
    assert_agrees_with_newton_euler(random_chain(seed))


@pytest.mark.parametrize("seed", range(200, 220))
def test_the_power_balances_and_every_link_is_in_equilibrium(seed):
    assert solved(random_chain(seed)).verify().worst < 1e-10


@pytest.mark.parametrize("seed", range(300, 315))
def test_velocities_accelerations_and_analogues_are_derivatives_of_positions(seed):
    chain, h = random_chain(seed), 1e-4
    solution = solved(chain, shifts=h * np.arange(-2, 3))
    points = [solution.point(name) for body in chain.bodies.values() for name in body.points]
    motions = points + [solution.slide(link) for link, body in chain.bodies.items() if body.slides]
    series = [
        (m.position.si, m.velocity, m.acceleration, m.velocity_analogue, m.acceleration_analogue) for m in motions
    ]
    for k in map(solution.link, chain.moving):
        series.append((np.unwrap(k.angle.si), k.omega.z, k.epsilon.z, k.omega_analogue.z, k.epsilon_analogue.z))
    for x, *rates in series:
        first, second = np.array([1, -8, 0, 8, -1]) @ x / (12 * h), np.array([-1, 16, -30, 16, -1]) @ x / (12 * h * h)
        expected = first * chain.speed, second * chain.speed**2 + first * chain.acceleration, first, second
        for rate, value, scale in zip(rates, expected, (8, 64, 1, 1), strict=True):
            assert rate.si[2] == pytest.approx(value, rel=1e-5, abs=1e-5 * scale)


@pytest.mark.parametrize("seed", range(400, 410))
def test_results_do_not_depend_on_the_units_typed(seed):
    chain = random_chain(seed)
    us = {"in": 0.0254, "lb": 0.45359237, "lbf": 4.4482216152605, "deg": np.pi / 180, "min": 60}
    assert worst_difference(results(chain, description(chain, us)), results(chain))[0] < 1e-9


@pytest.mark.parametrize("seed", range(500, 515))
def test_results_do_not_depend_on_the_numbering_or_order_of_the_links(seed):
    chain = random_chain(seed)
    shuffled = np.random.default_rng(seed).permutation(chain.moving).tolist()
    new = dict(zip(chain.moving, shuffled, strict=True)) | {"0": "0"}
    other = copy.deepcopy(chain)
    other.bodies = {new[link]: other.bodies[link] for link in ["0", *reversed(chain.moving)]}
    other.driver, other.loads = new[chain.driver], [(new[link], *rest) for link, *rest in chain.loads]
    for body in other.bodies.values():
        body.slides = body.slides and (new[body.slides[0]], *body.slides[1:])
    new |= {f"guide {old}": f"guide {link}" for old, link in new.items()}
    expected = {tuple(new.get(word, word) for word in key): values for key, values in results(chain).items()}
    assert worst_difference(results(other), expected)[0] < 1e-9


@pytest.mark.parametrize("seed", range(600, 610))
def test_a_rigid_motion_of_the_whole_only_turns_and_shifts_the_results(seed):
    chain, angle, shift = random_chain(seed), 2.1, 30 - 7j
    chain.gravity, turn = 0, np.exp(1j * angle)
    other = copy.deepcopy(chain)
    other.start += angle * chain.turns
    other.loads = [(link, at, turn * force, moment) for link, at, force, moment in chain.loads]
    other.bodies["0"].points = {name: turn * z + shift for name, z in chain.bodies["0"].points.items()}
    for body in list(other.bodies.values())[1:]:
        body.pose = turn * body.pose[0] + shift, body.pose[1] + angle
        if body.slides and body.slides[0] == "0":
            body.slides = "0", turn * body.slides[1] + shift, body.slides[2] + angle
    expected = {
        key: turn * values + shift * (key[0] == "position") if np.iscomplexobj(values) else values
        for key, values in results(chain).items()
    }
    assert worst_difference(results(other), expected)[0] < 1e-9
