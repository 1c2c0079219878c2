"""Whether [near] fits the assembly that it has chosen, and if it does not, the likely reason."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vecmech.algebra.tape import Array
from vecmech.analysis.choices import Candidate, Choices
from vecmech.analysis.wording import Finding, Inputs, Length, indented, near_line
from vecmech.model.parts import Model

_FAR = 1 / 4  # of the mechanism's size: a place that is typed by eye is nearer than this
_DECISIVE = 1.5  # times as far from every other way
_VISIBLE = 0.02  # of that size
_FACTORS = (1000, 100, 25.4, 10, 1 / 10, 1 / 25.4, 1 / 100, 1 / 1000)  # between units of length


def is_lost(choices: Choices, index: int, ours: Array, others: Array) -> NDArray[np.bool_]:
    """Whether [near] is far from a group's points, and either hardly farther from another of its ways, or wide of all.

    `ours` holds a trial's distances, by point and variant. `others` holds those by point, way and variant.
    """
    own = [choices.point_depth[point] == index + 1 for point in choices.model.near]
    ours, others = ours[own], others[own]
    doubtful = (others.sum(axis=0) < _DECISIVE**2 * ours.sum(axis=0)).any(axis=0)
    return np.asarray((ours >= np.where(doubtful, _FAR, 1) ** 2).any(axis=0))


def misfit(choices: Choices, position: float, taken: Candidate, lost: bool) -> Finding | None:
    """`taken` has one column. A rough [near] that leaves no doubt is passed over, unless its cause is plain."""
    model, size = choices.model, choices.sheet.size
    if not model.near or (miss := math.sqrt(taken.distances.max())) < _VISIBLE:
        return None
    if _fits_the_drawing(choices, position, miss):
        reason = Finding("near_world", start=Inputs(model, [position]), line='start = "0 deg"')
    elif not lost:
        return None
    else:
        reason = _reason(choices, position, taken)
    point = list(model.near)[int(taken.distances.argmax())]
    lines = indented(near_line(model, each, taken.points[each][:2, 0], size) for each in model.near)
    return Finding("misfit", point=point, distance=Length(model, miss * size), reason=reason, lines=lines)


def drawn_turned(model: Model, start: float | Array) -> NDArray[np.bool_]:
    """Whether the crank's points look as if they were copied from a drawing, and `start` would turn them again."""
    drawn = np.zeros(np.shape(start), bool)
    if model.is_plain and model.driver.turns:
        crank = model.links[model.driver.link]
        pivot = next(crank.places[point].si for point in crank.points if point in model.links[model.frame].points)
        for point in crank.points:
            place = crank.places[point].si
            if (arm := complex(*(place - pivot)[:2])).imag:
                copies = [k.places[point].si for k in model.moving_links if k is not crank and point in k.points]
                drawn |= np.abs(np.angle(arm * np.exp(-1j * start))) < math.radians(2)
                drawn |= bool(place.any() and _among(place, copies))
    return drawn & (start != 0)


def _fits_the_drawing(choices: Choices, position: float, miss: float) -> bool:
    if not drawn_turned(choices.model, position) or not (best := choices.best(0.0)).shape[1]:
        return False
    return math.sqrt(choices.trial(0.0, best[:, :1]).distances.max()) < miss / 3


def _reason(choices: Choices, position: float, taken: Candidate) -> Finding:
    model, size = choices.model, choices.sheet.size
    far = [point for point, distance in zip(model.near, taken.distances[:, 0], strict=True) if distance >= _FAR**2]
    typed = [model.near[point].si for point in far]
    own = [[link.places[point].si for link in model.moving_links if point in link.points] for point in far]
    if all(_among(place, places) for place, places in zip(typed, own, strict=True)):
        return Finding("near_own_axes")
    ratios = [
        np.hypot(*taken.points[p][:2, 0]) / max(np.hypot(*r[:2]), 1e-9 * size) for p, r in zip(far, typed, strict=True)
    ]
    if any(all(0.5 < ratio / factor < 2 for ratio in ratios) for factor in _FACTORS):
        return Finding("near_unit")
    return Finding("near_elsewhere", start=Inputs(model, [position]))


def _among(place: Array, places: Sequence[Array]) -> bool:
    return any(np.allclose(place, other, rtol=1e-6, atol=0) for other in places)
