"""The reaction in one pair. Each of its parts is computed when it is asked for."""

from dataclasses import dataclass
from functools import lru_cache

from vecmech.algebra.functions import cross, polar
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.tape import is_zero
from vecmech.analysis.results import Result, part_along
from vecmech.errors import VecmechError
from vecmech.groups.geometry import coincide
from vecmech.model.pairs import Pair
from vecmech.names import joined


@dataclass(frozen=True, eq=False, repr=False)
class Reaction(Result):
    """What link `by` does to link `on`."""

    by: str
    on: str
    joint: Pair
    _force: Vector
    _moment: Vector

    @property
    def pair(self) -> str:
        """ "R" for a hinge, "P" for a prismatic pair."""
        return self.joint.kind

    @property
    def at(self) -> str | None:
        return self.joint.at

    @property
    def has_moment(self) -> bool:
        """Whether it is a guide, or a hinge with friction."""
        return self._run.scheme.sheet.reactions[self.joint].moment is not None

    def _oriented(self, symbol: str, vector: Vector) -> Vector:
        value = self._run.value(vector if self.by == self.joint.first else -vector)
        value.name = _symbol(symbol, self.by, self.on)
        return value

    @property
    def force(self) -> Vector:
        """With `.x`, `.y`, `.size` and `.angle`."""
        return self._oriented("R", self._force)

    @property
    def moment(self) -> Vector:
        """A prismatic pair's, about the slider's origin. A hinge's is that of its friction."""
        return self._oriented("M", self._moment)

    @property
    def normal(self) -> Vector:
        """The n part: along the link that it acts on. A guide's is normal to the guide."""
        force, sheet, pair = self.force, self._run.scheme.sheet, self.joint
        if pair.at is not None:
            part = part_along(force, self._run.value(self.link_axis(pair.at)))
        else:
            part = force - self._oriented("F_f", sheet.friction[pair]) if pair in sheet.friction else force
        return part.named(f"{force.name}^n")

    @property
    def tangential(self) -> Vector:
        """The t part: across the link that it acts on. A guide's is its friction."""
        return (self.force - self.normal).named(f"{self.force.name}^t")

    @property
    def offset(self) -> Scalar:
        """How far along the guide, from the slider's origin, the force alone would have the same moment."""
        if self.joint.slider is None:
            raise VecmechError(f"the pair at {self.at} is a hinge; only a guide's force has an offset")
        e = self._run.scheme.sheet.e[self.joint.slider]
        lever = cross(e, self._force).z
        if is_zero(lever.parts[0]):
            raise VecmechError("the guide carries no force, so it has no offset; see .moment")
        return self._run.value((self._moment.z / lever).named(f"x_{joined(self.by, self.on)}"))

    def link_axis(self, hinge: str) -> Vector:
        """From the hinge to the link's anchor, or to its next hinge; the link's x axis if there is none."""
        sheet = self._run.scheme.sheet
        link = self.by if self.on == sheet.model.frame else self.on
        pairs = [p for p in self._run.scheme.structure.pairs if link in (p.first, p.second)]
        for other in (sheet.anchor[link], *(pair.at for pair in pairs)):
            if other is not None and not coincide(sheet, link, hinge, other):
                return sheet.r[other] - sheet.r[hinge]
        return polar(1, sheet.phi[link])

    def __repr__(self) -> str:
        return f"link {self.by} on link {self.on}\n" + self._listing("force", *["moment"] * self.has_moment)


@lru_cache(maxsize=4096)
def _symbol(letter: str, by: str, on: str) -> str:
    return f"{letter}_{joined(by, on)}"
