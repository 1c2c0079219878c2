"""Transmission angles. A link with two pairs and no load passes force along one line; μ is between two such lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, cross, dot, vec
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.groups.cylinder import is_cylinder
from vecmech.groups.sheet import Sheet
from vecmech.model.pairs import Pair
from vecmech.model.structure import Group

_RIGHT = Scalar.leaf((1.5707963267948966,), kinds.ANGLE.unit)
Line = tuple[Vector, Vector]  # a point on it, and its direction


@dataclass(frozen=True, eq=False)
class Transmission:
    group: Group
    name: str  # the inner hinge, or the slider of an inner prismatic pair
    mu: Scalar  # from 0 to 180° between two rods, and to 90° otherwise

    @property
    def pressure(self) -> Scalar:
        return pressure_angle(self.mu)


def pressure_angle(mu: Scalar) -> Scalar:
    return abs(_RIGHT - mu)


def between(a: Vector, b: Vector) -> Scalar:
    return vec(dot(a, b), abs(cross(a, b).z)).angle


def acute(a: Vector, b: Vector) -> Scalar:
    return vec(abs(dot(a, b)), abs(cross(a, b).z)).angle


def in_triad(own: Line, second: Line, third: Line) -> Scalar:
    """μ at the point of the `own` line. The other two leashes can hold it only along the line to their crossing."""
    hinge, direction = own
    (r_j, e_j), (r_k, e_k) = second, third
    m_j, m_k = cross(r_j - hinge, e_j).z, cross(r_k - hinge, e_k).z
    return acute(direction, m_k * e_j - m_j * e_k)


def transmissions(sheet: Sheet, group: Group) -> Iterator[Transmission]:
    """For a dyad, of which one rod may be a cylinder, and for each inner hinge of a triad. Other groups have none."""
    if group.kind or is_cylinder(group):
        inner = min(group.inner, key=lambda pair: pair.driven)
        pairs = [inner, *group.outer]
        hinges = [sheet.r[pair.at] for pair in pairs if pair.at]
        lines = [hinge - hinges[0] for hinge in hinges[1:]] + [_normal(sheet, p) for p in pairs if p.slider]
        yield Transmission(group, inner.at or inner.slider or "", (between if len(hinges) == 3 else acute)(*lines))
    elif len(group.links) == len(group.bodies) == 4 and (leashes := _leashes(sheet, group)):
        for index, (inner, line) in enumerate(leashes):
            if inner.at:
                yield Transmission(group, inner.at, in_triad(line, leashes[index - 1][1], leashes[index - 2][1]))


def _normal(sheet: Sheet, pair: Pair) -> Vector:
    return cross(Z, sheet.e[pair.slider or ""])


def _leashes(sheet: Sheet, group: Group) -> Sequence[tuple[Pair, Line]]:
    """Each leash's inner pair and line of force, if the group is a base link on three leashes that pass forces."""
    found = []
    for outer in group.outer:
        inner, *more = (pair for pair in group.inner if outer.second in (pair.first, pair.second))
        hinges = [sheet.r[pair.at] for pair in (inner, outer) if pair.at]
        if more or not hinges:
            return []
        along = hinges[1] - hinges[0] if len(hinges) == 2 else _normal(sheet, outer if inner.at else inner)
        found.append((inner, (hinges[0], along)))
    return found if len(found) == 3 else []
