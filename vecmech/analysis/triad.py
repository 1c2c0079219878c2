"""Every assembly of the six-hinge triad, from its polynomial of degree six.

The leashes hold three hinges of the base on circles. For a given angle θ of the base, that puts its first hinge p on
three circles. Their differences are two lines, which cross at p = N/D, so the first circle asks that
|N|² − L²D² = 0. That is a trigonometric polynomial of degree three in θ, and so of degree six in exp(iθ).
Plane vectors are complex numbers here. The roots only seed the group's own contours, which have the last word.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from vecmech.groups.contours import leashes
from vecmech.groups.dyad import point_of
from vecmech.model.pairs import Hinge
from vecmech.model.parts import Model
from vecmech.model.structure import Group


def is_hinged_triad(group: Group) -> bool:
    pairs = (*group.outer, *group.inner)
    return len(group.links) == 4 and len(leashes(group)) == 3 and all(isinstance(pair, Hinge) for pair in pairs)


def local(model: Model, link: str, point: str) -> complex:
    return complex(*model.links[link].places[point].si[:2])


def triad_layouts(model: Model, group: Group, known: Mapping[str, complex]) -> Iterator[dict[str, complex]]:
    """Places of the three inner hinges. Each assembly is among them, with some that do not close."""
    legs = [(link, point_of(outer), point_of(inner)) for link, (outer, inner) in leashes(group).items()]
    (base,) = set(group.links) - {link for link, _, _ in legs}
    lengths = np.array([abs(local(model, link, inner) - local(model, link, outer)) for link, outer, inner in legs])
    arms = np.array([local(model, base, inner) for _, _, inner in legs])
    pivots = np.array([known[outer] for _, outer, _ in legs])
    origin, arms, pivots = pivots[0], arms - arms[0], pivots - pivots[0]

    turns = np.exp(2j * np.pi * np.arange(7) / 7)  # seven values fix seven coefficients
    centres = pivots[1:, None] - arms[1:, None] * turns
    sides = (np.abs(centres) ** 2 + lengths[0] ** 2 - lengths[1:, None] ** 2) / 2
    N, D = sides[0] * centres[1] - sides[1] * centres[0], (centres[0].conj() * centres[1]).imag
    coefficients = np.fft.fftshift(np.fft.fft(np.abs(N) ** 2 - (lengths[0] * D) ** 2))
    coefficients[np.abs(coefficients) < 1e-13 * np.abs(coefficients).max()] = 0

    roots = np.roots(coefficients[::-1])
    real = roots[np.abs(np.abs(roots) - 1) < 0.02]  # rounding moves a multiple root well off the unit circle

    # Two assemblies can share an angle, where D = 0. So p comes from the circles, and not from N/D.
    for turn in real / np.abs(real):
        for centre, length in zip(pivots[1:] - arms[1:] * turn, lengths[1:], strict=True):
            if d := abs(centre):
                x = (lengths[0] ** 2 - length**2 + d**2) / (2 * d)
                h = np.sqrt(max(lengths[0] ** 2 - x**2, 0))
                for p in (x + 1j * h) * centre / d, (x - 1j * h) * centre / d:
                    yield {inner: origin + p + arm * turn for (_, _, inner), arm in zip(legs, arms, strict=True)}
