"""Random chains with loads of every sort, and what each load is by its definition."""

import copy

import numpy as np

from tests.support import newton_euler
from tests.support.chains import KINDS, description, random_chain
from tests.support.comparing import flattened, worst_difference
from vecmech import Mechanism, scalar
from vecmech.analysis.data import solution_data


def _chain(kinds, fits=lambda chain: True, turns=True):
    chains = (random_chain(seed, kinds, turns) for seed in range(900, 999))
    return next(chain for chain in chains if fits(chain) and _works(chain))


def _works(chain):
    """Whether every pair moves. A random group may hang on one link alone."""
    known = newton_euler.solve(chain, chain.start, steps=1) | {("omega", "0"): 0}
    rates = [known["omega", a] - known["omega", b] for a, b, _ in chain.hinges]
    rates += [known["velocity", "slide", link] for link, body in chain.bodies.items() if body.slides]
    return min(map(abs, rates)) > 1e-3


def moving_guides(chain):
    return [link for link, body in chain.bodies.items() if body.slides and body.slides[0] != "0"]


def any_slider(chain):
    return next(iter(moving_guides(chain) or [link for link, body in chain.bodies.items() if body.slides]), None)


CHAINS = {
    **{kind: lambda kind=kind: _chain([kind]) for kind in KINDS},
    "moving guide": lambda: _chain(["RRR", "RRP"], lambda chain: moving_guides(chain)),
    "triad": lambda: _chain(["triad"], any_slider),
    "pushed": lambda: _chain(["RPR"], turns=False),
}


def at_start(chain, keys):
    return Mechanism(**keys).solve(at=scalar(chain.start, "rad" if chain.turns else "m"))


def difference(chain, solution, expected):
    guides = {link: body.slides[0] for link, body in chain.bodies.items() if body.slides}
    return worst_difference(flattened(solution_data(solution), guides), expected)


def place(z):
    return [f"{z.real!r} m", f"{z.imag!r} m"]


def every_load(chain):
    """Each sort's entry of [[loads]], with the constant loads that it amounts to at the start."""
    probe, a, b = copy.deepcopy(chain), 0.11 - 0.07j, -0.2 + 0.13j
    for link, body in probe.bodies.items():
        body.points |= {f"o{link}": 0j, f"a{link}": a, f"b{link}": b}
    known = newton_euler.solve(probe, chain.start, steps=1) | {("angle", "0"): 1, ("omega", "0"): 0}
    k, base, q = chain.moving[-1], chain.moving[0], chain.start
    unit = "rad" if chain.turns else "m"
    turn, omega, v = known["angle", k], known["omega", k], known["velocity", f"a{k}"]
    here, by_input = {"link": k, "at": place(a)}, {"link": k, "at": place(a), "against": chain.driver}

    def under(link, point):
        return (known["position", point] - known["position", f"o{link}"]) / known["angle", link]

    yield "link axes", here | {"force": ["30 N", "-40 N"], "axes": "link"}, [(k, a, (30 - 40j) * turn, 0)]
    for sense in (1, -1):
        force, moment = sense * (30 - 40j), sense * 6
        entry = here | {"force": [f"{force.real} N", f"{force.imag} N"], "moment": f"{moment} N*m", "resists": True}
        yield (
            f"resists {sense}",
            entry,
            [(k, a, force, moment)] * bool((force.conjugate() * v).real + moment * omega < 0),
        )
    for low in (-0.1, 0.1):
        entry = by_input | {"moment": "7 N*m", "between": [f"{q + low} {unit}", f"{q + 0.3} {unit}"]}
        yield f"between {low}", entry, [(k, a, 0, 7)] * (low < 0)
    rows = [[unit, "N"], [q - 0.1, 20], [q + 0.3, 100]]
    yield "table", by_input | {"force": {"table": rows, "angle": "90 deg"}, "axes": "link"}, [(k, a, 40j * turn, 0)]
    rows = [[unit, "N*m", "N*m"], [q - 0.1, 2, -8], [q + 0.3, 10, 0]]
    yield "branches", by_input | {"moment": {"table": rows}}, [(k, a, 0, 4 if chain.speed > 0 else -6)]

    point = next(iter(chain.bodies[k].points))
    entry = here | {"force": lambda m: -scalar("9 kg") * m.point(point).acceleration}
    entry["moment"] = lambda m: scalar("3 N*m*s") * m.link(base).omega
    yield "function", entry, [(k, a, -9 * known["acceleration", point], 3 * known["omega", base])]

    for on in ("0", base):
        d = known["position", f"a{k}"] - known["position", f"b{on}"]
        e = d / abs(d)
        pull = -(400 * (abs(d) - 0.15) + 12 * ((v - known["velocity", f"b{on}"]) / e).real) * e
        entry = here | {"on": on, "to": place(b), "stiffness": "0.4 N/mm", "free": "150 mm", "damping": "12 N*s/m"}
        yield f"spring to {on}", entry, [(k, a, pull, 0), *[(on, b, -pull, 0)] * (on != "0")]
        free = (np.angle(turn / known["angle", on]) - 0.7) % (2 * np.pi)
        torque = -0.2 * np.degrees(0.7) - 1.5 * (omega - known["omega", on])
        entry = {"link": k, "on": on, "stiffness": "0.2 N*m/deg", "free": f"{free} rad", "damping": "1.5 N*m*s/rad"}
        yield f"torsion to {on}", entry, [(k, 0, 0, torque), *[(on, 0, 0, -torque)] * (on != "0")]

    if slider := any_slider(chain):
        s, rate, on = (
            known["position", "slide", slider],
            known["velocity", "slide", slider],
            chain.bodies[slider].slides[0],
        )

        def along(size):
            force = size * known["angle", slider]
            return [(slider, 0, force, 0), *[(on, under(on, f"o{slider}"), -force, 0)] * (on != "0")]

        rows = [["m", "kPa", "kPa"], [s + 0.3, 100, 0], [s - 0.1, 20, -80]]
        entry = {"link": slider, "bore": "60 mm", "pressure": {"table": rows}}
        yield "piston", entry, along(-(40e3 if rate > 0 else -60e3) * np.pi * 0.03**2)
        entry = {"link": slider, "stiffness": "300 N/m", "free": f"{s - 0.2} m", "damping": "20 N*s/m"}
        yield "spring in a guide", entry, along(-300 * 0.2 - 20 * rate)


def with_loads(chain, entries):
    keys = description(chain)
    return keys | {"loads": [*keys["loads"], *entries]}
