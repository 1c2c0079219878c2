"""Against exudyn, a general multibody program that integrates in time."""

import sys
from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

from tests.support.mechanisms import example
from vecmech import Mechanism, load, scalar

if sys.version_info >= (3, 15):
    pytest.importorskip("exudyn", reason="exudyn has no build for this Python")
peer = import_module("tests.support.exudyn_peer")

CHAINS = {"four-bar": peer.four_bar, "whitworth": peer.whitworth, "shaper": peer.shaper}


def reaction_misses(solution, simulated, size=0.1):
    """Each as a fraction of that reaction's own peak. A guide's moment may be 0, so its force times `size` counts."""
    misses = {}
    for reaction in solution.reactions:
        pair = reaction.by, reaction.on
        pair, sign = (pair, 1) if ("force", *pair) in simulated else (pair[::-1], -1)
        force, (x, y, _) = sign * simulated["force", *pair], reaction.force.si.T
        misses["force", *pair] = abs(x + 1j * y - force).max() / abs(force).max()
        if reaction.pair == "P":
            moment = sign * simulated["moment", *pair]
            scale = max(abs(moment).max(), size * abs(force).max())
            misses["moment", *pair] = abs(reaction.moment.z.si - moment).max() / scale
    assert len(misses) == sum(isinstance(key, tuple) for key in simulated)
    return misses


@pytest.mark.parametrize("name", CHAINS)
def test_reactions_and_the_balancing_moment_agree_at_a_constant_speed(name):
    keys, simulated = example(name), peer.simulate(CHAINS[name]())
    keys["driver"].pop("acceleration", None)
    solution = Mechanism(**keys).solve(at=scalar(simulated["angle"], "rad"))
    assert max(reaction_misses(solution, simulated).values()) < 1e-4
    assert abs(solution.balancing.si - simulated["drive"]).max() < 1e-4 * abs(simulated["drive"]).max()


@pytest.mark.parametrize(("name", "delta"), [("four-bar", 0.3), ("whitworth", 0.05)])
def test_a_machine_with_its_flywheel_runs_freely_as_it_was_found_to(name, delta):
    machine, chain = load(name).machine(fluctuation=delta), CHAINS[name]()
    mean_speed, crank = chain.speed, chain.bodies["1"]
    crank.inertia += machine.flywheel.si
    simulated = peer.simulate(replace(chain, speed=machine.omega.si[0]), machine.drive_moment.si, machine.cycle_time.si)
    omega, angle = simulated["omega"], simulated["angle"]
    assert [np.ptp(omega) / mean_speed, (omega.max() + omega.min()) / 2] == pytest.approx([delta, mean_speed], rel=1e-4)
    assert angle[-1] - chain.start == pytest.approx(4 * np.pi, rel=1e-4)

    solution = machine.solve(at=scalar(angle, "rad"))
    assert solution.link("1").omega.z.si == pytest.approx(omega, rel=1e-4)
    assert max(reaction_misses(solution, simulated).values()) < 1e-4
    for _, by, on in (key for key in simulated if key[0] == "force"):
        size, ours = abs(simulated["force", by, on]), machine.reaction(by, on).force
        assert [ours.peak.si, ours.rms.si] == pytest.approx([size.max(), np.sqrt(np.mean(size**2))], rel=1e-4)
        assert ours.input.si == pytest.approx(angle[size.argmax()] % (2 * np.pi), abs=np.radians(0.15))


def test_the_shaking_is_what_the_frame_takes_when_nothing_else_loads_it():
    keys = example("four-bar") | {"gravity": 0, "loads": []}
    machine, chain = Mechanism(**keys).machine(flywheel="0.01 kg*m^2", positions=8), peer.four_bar()
    chain.bodies["1"].inertia += 0.01
    free = replace(chain, speed=machine.omega.si[0], gravity=0.0, loads=[])
    simulated = peer.simulate(free, 0.0, machine.cycle_time.si)
    force = -simulated["force", "0", "1"] - simulated["force", "0", "3"]
    moment = -0.1 * simulated["force", "0", "3"].imag
    for ours, theirs in ((machine.shaking_force, force), (machine.shaking_moment, moment)):
        size, (x, y, z) = abs(theirs), ours.values.si.T
        assert [ours.peak.si, ours.rms.si] == pytest.approx([size.max(), np.sqrt(np.mean(size**2))], rel=1e-4)
        there = np.interp(machine.input.si, simulated["angle"], theirs, period=2 * np.pi)
        assert x + 1j * y + z == pytest.approx(there, abs=1e-4 * size.max())
