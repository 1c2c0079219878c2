"""Searching the dwell mechanism's free parameters for the least drift.

With the angle of the link ECF as its input the mechanism has a closed form, so thousands of candidates can be screened
at once. The screen only proposes: whatever it finds is then analysed forward as a class III mechanism.
"""

from collections.abc import Iterator

import numpy as np

from vecmech.algebra.functions import Z, acos, cross, dot, polar, scalar, sqrt
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.steps import Record
from vecmech.algebra.tape import Array
from vecmech.analysis.travel import TURN
from vecmech.cycle.transmission import in_triad, pressure_angle
from vecmech.errors import VecmechError, unheard
from vecmech.progress import progress
from vecmech.synthesis.dwell_construction import Free, Limits, Task, construct, third_hinge

# b, e and f in crank lengths, then η and θ₂ in degrees
_BOUNDS = [(1.5, 5.0), (0.5, 4.0), (0.5, 4.0), (0.0, 180.0), (10.0, 60.0)]
_LONGEST_ROCKER = 5.0  # crank lengths
_MOVE, _DWELL = 28, 8  # steps of ECF; they are finer where the crank and the rod are nearly in line
_STEPS = np.hstack([-np.cos(np.linspace(0, np.pi / 2, _MOVE + 1))[:-1], np.sin(np.linspace(0, np.pi / 2, _DWELL + 1))])
_SPARE = np.radians([0.02, 0.1, 0.5, 2.0])  # of the pressure angle, whose peak may lie between two steps
_FIRST_DRAW, _POPULATION, _GENERATIONS = 6000, 120, 300


def proposals(task: Task, a: Scalar, limits: Limits) -> Iterator[Free]:
    """The best candidate; then the best with more and more of the pressure angle to spare; then the least steep."""
    from scipy.optimize import differential_evolution

    seen: list[Array] = []

    def cost(x: Array) -> Array:
        drift, stroke, pressure = _screen(task, a, x)
        shortfall = np.maximum(limits.stroke / stroke - 1, 0)
        seen.append(np.vstack([x, drift, pressure])[:, shortfall == 0])
        excess = np.maximum(pressure - (limits.pressure - _SPARE[0]), 0) + shortfall
        return np.nan_to_num(np.where(excess > 0, 10 + excess, np.log(drift)), nan=100)

    bounds = np.array([*_BOUNDS, *[(-1.0, 1.0)] * 4])
    random = np.random.default_rng(0)
    draw = random.uniform(bounds[:, 0], bounds[:, 1], size=(_FIRST_DRAW, len(bounds)))
    first = draw[np.argsort(np.hstack([cost(part.T) for part in np.array_split(draw, 12)]))[:_POPULATION]]
    options = {"vectorized": True, "updating": "deferred", "polish": False, "tol": 1e-4, "seed": random}
    with progress("search", _GENERATIONS) as advance:
        options["callback"] = lambda intermediate_result: advance(1)
        differential_evolution(cost, bounds, init=first, maxiter=_GENERATIONS, recombination=0.9, **options)

    table = np.hstack(seen)
    for spare in _SPARE:
        allowed = table[:, table[-1] <= limits.pressure - spare]
        if allowed.size:
            yield _free(a, allowed[:-2, allowed[-2].argmin()])
    if table.size:
        yield _free(a, table[:-2, table[-1].argmin()])


def _free(a: Scalar, x: Array) -> Free:
    b, e, f = (scalar(a.magnitude * row, a.unit).named(name) for row, name in zip(x[:3], "bef", strict=True))
    signs = tuple(scalar(np.where(row < 0, -1.0, 1.0)).named(f"sigma_{n}") for n, row in enumerate(x[5:], 1))
    return Free(a, b, e, f, scalar(x[3], "deg").named("eta"), scalar(x[4], "deg").named("theta_2"), signs)


def _screen(task: Task, a: Scalar, x: Array) -> Array:
    """Rows of the drift over the stroke, the stroke and the greatest pressure angle; NaN where one does not work."""
    with unheard(), np.errstate(all="ignore"):
        try:
            return _by_the_link(task, _free(a, np.repeat(x, len(_STEPS), axis=1)))
        except VecmechError:  # not one of them closes
            return np.full((3, x.shape[1]), np.nan)


def _by_the_link(task: Task, free: Free) -> Array:
    def table(values: Scalar) -> Array:
        return values.si.reshape(-1, len(_STEPS))

    a, b, e, f = free.a, free.b, free.e, free.f
    made = construct(task, free, Record("synthesis"))
    H, C_1, guide = made.H, made.end.C, made.guide
    psi_0, psi_1, psi_u = ((pose.F - pose.C).angle.si for pose in (made.far, made.end, made.middle))
    in_dwell = (psi_u - psi_1 + np.pi) % TURN - np.pi
    in_move = (psi_1 - psi_0) % (TURN * np.sign(in_dwell))
    steps = np.resize(_STEPS, len(psi_1))
    l_CF = polar(f, scalar(psi_1 + steps * np.where(steps < 0, in_move, in_dwell), "rad"))

    side, centre = scalar(np.sign(dot(made.end.F - H, guide).si)), H - l_CF - C_1
    s = dot(centre, guide) + side * sqrt(made.c**2 - cross(guide, centre).z ** 2)
    C = C_1 + s * guide
    F = C + l_CF
    E = third_hinge(C, F, e / f, -free.signs[3] * free.eta)
    cosine = np.clip(((a**2 + dot(E, E) - b**2) / (2 * a * abs(E))).si, -1, 1)
    rocker, slider, angles = (F, F - H), (C, cross(Z, guide)), []
    for way in (1, -1):  # the crank passes each of these places twice
        rod = E, E - polar(a, E.angle + way * acos(cosine))
        angles += [table(pressure_angle(mu)) for mu in (in_triad(rod, rocker, slider), in_triad(slider, rod, rocker))]

    S, reach = table(s) / table(made.s_0), table(abs(E))
    works = (
        (np.abs(S[:, 0] - 1) < 1e-6)
        & (np.abs(S[:, -1]) < 1e-6)
        & (np.diff(S[:, : _MOVE + 1]) < 0).all(axis=1)
        & (np.diff(reach) < 0).all(axis=1)
        & (table(made.c / a)[:, 0] < _LONGEST_ROCKER)
    )
    drift = np.ptp(S[:, _MOVE:], axis=1) / np.ptp(S, axis=1)
    return np.where(works, [drift, np.ptp(table(made.k * s), axis=1), np.max(angles, axis=(0, 2))], np.nan)
