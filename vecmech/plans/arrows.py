"""The arrows of forces in one frame, not to scale. Places are in millimetres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np

from vecmech.document.drawing.scales import unit
from vecmech.document.drawing.shapes import Arrow, Label, Line, Shape, Tone, places
from vecmech.plans.signs import HINGE

_LENGTH = 17.0
_GAP = 4.0  # between two arrows on one line
_PARALLEL = np.sin(np.radians(9))  # at a smaller angle, two shafts merge


@dataclass(frozen=True)
class _Stretch:
    """The part of a line of action that an arrow takes, `offset` away from the force's point."""

    at: complex
    outward: complex
    offset: float

    def point(self, distance: float) -> complex:
        return self.at + (self.offset + distance) * self.outward

    def merges_with(self, other: "_Stretch") -> bool:
        if abs((self.outward / other.outward).imag) > _PARALLEL:
            return False
        start, end = ((self.point(distance) - other.point(0)) / other.outward for distance in (0, _LENGTH))
        if not self.offset and not other.offset and abs(start) < HINGE and end.real < 0:
            return False  # their point parts them
        low, high = max(min(start.real, end.real), 1e-6 - _GAP), min(max(start.real, end.real), _LENGTH + _GAP - 1e-6)
        beside = start.imag + (np.linspace(low, high, 9) - start.real) * (end - start).imag / (end - start).real
        return bool(low < high and np.abs(beside).min() < (3 if self.offset or other.offset else 1.8))


class ForceArrows:
    """A force pulls at its point or pushes on it, whichever covers less.

    Where other arrows take both sides, it slides out along its line of action, which changes no moment.
    """

    def __init__(self, bodies: Sequence[Shape]) -> None:
        self._bars = [(complex(a), complex(b)) for shape in bodies for a, b in pairwise(places(shape))]
        self._arrows: dict[_Stretch, Arrow] = {}

    def _covered(self, stretch: _Stretch) -> int:
        """How many of the bodies' lines run along it. One that has slid needs more room, or it seems to act on them."""
        room = 5 if stretch.offset else 1.5
        probes, total = np.array([stretch.point(6), stretch.point(11)]), 0
        for a, b in self._bars:
            seen = (probes - a) * np.conj(unit(b - a))
            total += int(((np.abs(seen.imag) < room) & (seen.real > 0) & (seen.real < abs(b - a))).all())
        return total

    def _nearest_free(self, at: complex, outward: complex) -> _Stretch:
        """One that has slid keeps its ends off the bodies' corners, where it would seem to act."""
        corners = [corner for bar in self._bars for corner in bar]

        def is_free(stretch: _Stretch) -> bool:
            ends = (stretch.point(0), stretch.point(_LENGTH)) if stretch.offset else ()
            misleads = any(abs(end - corner) < 2.5 for end in ends for corner in corners)
            return not misleads and not any(map(stretch.merges_with, self._arrows))

        return next(filter(is_free, (_Stretch(at, outward, offset) for offset in count())))

    def add(self, at: complex, force: complex, name: str, tone: Tone) -> Arrow:
        e = force / abs(force)
        pulling, pushing = self._nearest_free(at, e), self._nearest_free(at, -e)
        stretch = min(pulling, pushing, key=lambda each: each.offset + 6 * min(self._covered(each), 3))
        if stretch is pulling:
            tail, head = stretch.point(0), stretch.point(_LENGTH)
        else:
            tail, head = stretch.point(_LENGTH), stretch.point(0 if stretch.offset else HINGE)
        arrow = self._arrows[stretch] = Arrow(tail, head, "bold", tone, name=name)
        return arrow

    def _label(self, stretch: _Stretch, arrow: Arrow) -> Label:
        """At the outer end, unless another arrow goes on from there."""
        outward, beyond = stretch.outward, _Stretch(stretch.at, stretch.outward, stretch.offset + _LENGTH + _GAP)
        if any(map(beyond.merges_with, self._arrows)):
            return Label(stretch.point(0.6 * _LENGTH), arrow.name, "vector", arrow.tone, 1j * outward, 3 * outward)
        return Label(stretch.point(_LENGTH - 1.5), arrow.name, "vector", arrow.tone, outward, 1.5 * outward)

    @property
    def shapes(self) -> Iterator[Shape]:
        for stretch, arrow in self._arrows.items():
            if stretch.offset:
                yield Line((stretch.at, stretch.point(0)), "thin", arrow.tone, dashed=True)
        for stretch, arrow in self._arrows.items():
            yield arrow
            yield self._label(stretch, arrow)
