"""The construction of the class III slider-crank with a dwell, for one set of free parameters or for an array of them.

The crank AB = a and the rod BE = b drive the link ECF, with CE = e, CF = f and the angle η at C. A slider is hinged
at C, and the rocker HF = c holds F. Index 0 is the far end of the stroke, 1 both ends of the dwell, and u its middle.
The construction's x axis runs from A through E₁; the last step turns and scales it into the world.
"""

from dataclasses import dataclass
from enum import Enum, auto

from vecmech.algebra.functions import X, Z, acos, cos, cross, dot, polar, sin, sqrt
from vecmech.algebra.given import Given
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.steps import Record
from vecmech.algebra.unknowns import unknown
from vecmech.synthesis.requirements import HALF_TURN


@dataclass(frozen=True, eq=False)
class Task:
    phi_1: Scalar  # the crank's angle in the first move
    phi_B: Scalar  # and in the dwell
    beta: Scalar  # the guide's direction
    rest: Vector
    counter_clockwise: bool


@dataclass(frozen=True)
class Limits:
    pressure: float  # the greatest pressure angle, in radians
    stroke: float  # the least stroke, in metres


@dataclass(frozen=True, eq=False)
class Free:
    a: Scalar
    b: Scalar
    e: Scalar
    f: Scalar
    eta: Scalar
    theta_2: Scalar  # the swing of ECF during the dwell
    signs: tuple[Scalar, ...]  # ±1, for each of the four steps that have two solutions


@dataclass(frozen=True, eq=False)
class DwellPose:
    C: Vector
    E: Vector
    F: Vector


@dataclass(frozen=True, eq=False)
class DwellConstruction:
    far: DwellPose
    end: DwellPose  # of the dwell
    middle: DwellPose
    guide: Vector
    s_0: Scalar  # from C₁ to C₀ along the guide
    H: Vector
    c: Scalar
    gamma: Scalar  # the turn into the world
    k: Scalar  # and the scale


class DwellRole(Enum):
    """The steps after which a branch may have no solution."""

    ENDS = auto()
    WORLD = auto()


def construct(task: Task, free: Free, record: Record) -> DwellConstruction:
    a, b, e, f, eta, theta_2 = free.a, free.b, free.e, free.f, free.eta, free.theta_2
    sigma_1, sigma_2, sigma_3, sigma_4 = free.signs
    phi_1, phi_B, unit = task.phi_1, task.phi_B, a.unit
    record.note("data", phi_1, phi_B, task.beta, task.rest, a, b, e, f, eta, theta_2, inline=True)
    record.note("branch", *free.signs, inline=True)

    AE_1 = (sqrt(b**2 - (a * sin(phi_B / 2)) ** 2) - a * cos(phi_B / 2)).to(unit).named("AE_1")
    E_1 = (AE_1 * X).named("r_E1")
    record.note("dwell_ends", AE_1, E_1, role=DwellRole.ENDS)

    AE_u, d = (b - a).named("AE_u"), (2 * e * sin(theta_2 / 2)).named("d")
    alpha_u = acos((AE_1**2 + AE_u**2 - d**2) / (2 * AE_1 * AE_u)).named("alpha_u")
    E_u = polar(AE_u, sigma_1 * alpha_u).named("r_Eu")
    record.note("dwell_middle", AE_u, d, alpha_u, E_u)

    height = sigma_2 * e * cos(theta_2 / 2) * cross(Z, (E_u - E_1) / d)
    C_1 = record.define("resting_place", "r_C1", (E_1 + E_u) / 2 + height)
    gamma, k = (task.rest.angle - C_1.angle).named("gamma"), (abs(task.rest) / abs(C_1)).named("kappa")
    guide = polar(1, task.beta - gamma).named("t")
    record.note("world", gamma, k, guide, role=DwellRole.WORLD)

    lead = HALF_TURN - phi_1 - phi_B / 2 if task.counter_clockwise else phi_1 + phi_B / 2 - HALF_TURN
    E_0 = polar(a + b, lead).named("r_E0")
    along, across = dot(E_0 - C_1, guide).named("p"), cross(guide, E_0 - C_1).z.named("q")
    s_0 = (along + sigma_3 * sqrt(e**2 - across**2)).named("s_0")
    C_0 = (C_1 + s_0 * guide).named("r_C0")
    record.note("far_end", E_0, along, across, s_0, C_0)

    far, end, middle = (
        DwellPose(C, E, third_hinge(C, E, f / e, sigma_4 * eta).named(f"r_F{index}"))
        for C, E, index in [(C_0, E_0, "0"), (C_1, E_1, "1"), (C_1, E_u, "u")]
    )
    record.note("third_hinge", far.F, end.F, middle.F)
    l_CH = unknown("l_CH", unit, along=end.F + middle.F - 2 * C_1)
    l_CH = record.find("rocker_pivot", Given(dot(C_1 + l_CH - (far.F + end.F) / 2, end.F - far.F) == 0), l_CH)
    H = (C_1 + l_CH).named("r_H")
    c = abs(end.F - H).named("c")
    record.note("rocker_length", H, c)
    return DwellConstruction(far, end, middle, guide, s_0, H, c, gamma, k)


def third_hinge(C: Vector, other: Vector, ratio: Scalar, angle: Scalar) -> Vector:
    """One hinge of the link ECF, from C and the other."""
    return C + ratio * (other - C).rotated(angle)
