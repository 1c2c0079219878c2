"""Where labels stand: each takes the nearest place that is clear of the lines and of the other labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from vecmech.document.drawing.shapes import Arrow, Circle, Label, Line, Shape, places

_GAPS = np.array([0.9, 1.7, 2.7, 3.7, 4.6, 6, 8.5, 12, 16, 22, 30])  # mm from a label's place to its box
_SIDES = np.exp(2j * np.pi * np.arange(24) / 24)
_SLIDES = np.array([0, -0.5, 0.5, -1, 1])
_LEADER = 4.5  # a label further off than this is tied to its place by a line
_STEP = 0.5


@dataclass(frozen=True, eq=False)
class Box:
    """A label's room on the paper."""

    label: Label
    centre: complex
    size: complex
    leader: tuple[complex, complex] | None


def place_labels(shapes: Sequence[Shape], sizes: Sequence[tuple[Label, complex]]) -> list[Box]:
    """`shapes` are of one frame. `sizes` has each label with its width and height."""
    marks = [mark for shape in shapes for mark in _marks(shape)] or [(np.zeros(0, complex), 0.0)]
    points = np.concatenate([dots for dots, _ in marks])
    costs = np.concatenate([np.full(len(dots), cost) for dots, cost in marks])
    boxes: list[Box] = []
    lettered = np.array([label.at for label, _ in sizes if not label.along and not label.leader], complex)
    # A point's letter has the least freedom, so it chooses first.
    for label, size in sorted(sizes, key=lambda each: (each[0].leader, each[0].along != 0, -abs(each[1]))):
        boxes.append(box := _best(label, size, points, costs, boxes, lettered))
        if box.leader:
            dots = _dots(*box.leader)
            points, costs = np.append(points, dots), np.append(costs, np.full(len(dots), 3.0))
    return boxes


def _dots(start: Any, end: Any) -> Any:
    return np.linspace(start, end, min(int(abs(end - start) / _STEP) + 2, 2000))


def _marks(shape: Shape) -> Iterator[tuple[Any, float]]:
    """Dots along a shape, with the cost of covering one."""
    if isinstance(shape, Label):
        return
    cost = 0.25 if shape.tone == "faint" else 3.0
    if isinstance(shape, Circle):
        yield shape.centre + shape.radius * np.exp(1j * _dots(0, 2 * np.pi * shape.radius) / shape.radius), cost
        return
    corners = places(shape)
    closed = isinstance(shape, Line) and shape.fill != "none"
    for start, end in pairwise([*corners, *corners[:1] * closed]):
        if np.isfinite(start + end):
            yield _dots(start, end), cost
    if isinstance(shape, Line) and shape.fill == "paper":  # a slider or a support is no place for a letter
        middle = sum(corners) / len(corners)
        yield from ((_dots(middle, corner), cost) for corner in corners)
    if isinstance(shape, Arrow) and (length := np.abs(shape.head - shape.tail)) > 3:
        yield shape.head + (shape.tail - shape.head) / length * np.array([2.6 + 0.6j, 2.6 - 0.6j]), cost


def _inside(offsets: Any, half: Any) -> Any:
    return (np.abs(offsets.real) < half.real) & (np.abs(offsets.imag) < half.imag)


def _distance(offsets: Any, half: complex) -> Any:
    """From the edge of a box."""
    return np.hypot(np.maximum(np.abs(offsets.real) - half.real, 0), np.maximum(np.abs(offsets.imag) - half.imag, 0))


def _cells(points: Any) -> Any:
    """The numbers of the small squares in which they lie."""
    return np.floor(points.real / 0.7).astype(np.int64) * 2**20 + np.floor(points.imag / 0.7).astype(np.int64)


def _best(label: Label, size: complex, points: Any, costs: Any, boxes: Sequence[Box], lettered: Any) -> Box:
    half, slides = size / 2, _SLIDES if label.along else _SLIDES[:1]
    slide, side = (grid.ravel() for grid in np.meshgrid(slides, _SIDES))
    anchor = label.at + slide * label.along
    # How far the centre is from the anchor when the box just touches it; beside a line, when it touches the line.
    reach = np.minimum(half.real / (np.abs(side.real) + 1e-9), half.imag / (np.abs(side.imag) + 1e-9))
    turned = np.abs(np.angle(side * np.conj(label.towards or 1 + 1j))) * (0.6 if label.towards else 0.15)
    best: tuple[float, Box] | None = None
    gaps = [gap for gap in _GAPS if gap > _LEADER or not label.leader]
    while gaps:
        gap = gaps.pop(0)
        floor = 0.8 * gap + 2.0 * (gap > _LEADER)
        if best and best[0] < floor:
            break
        centre = anchor + side * (reach + gap)
        near = np.abs(points - label.at) < gap + abs(size) + abs(label.along) + 2
        cost = floor + turned + 0.6 * np.abs(slide)
        cost = cost + _inside(points[near] - centre[:, None], half + 0.45 + 0.45j) @ costs[near]
        if label.along and gap < _LEADER:  # beyond another line, it would seem to be that line's name
            between = anchor[:, None] + side[:, None] * np.linspace(1.2, np.maximum(gap + reach, 1.2), 32).T
            cost += 5 * np.isin(_cells(between), _cells(points[near & (costs > 1)])).any(axis=1)
        elif gap < _LEADER:  # and nearer to another point, that point's
            cost += 5 * (
                _distance(lettered - centre[:, None], half) < _distance(anchor - centre, half)[:, None] - 0.2
            ).any(axis=1)
        for box in boxes:
            cost += 1e6 * _inside(centre - box.centre, half + box.size / 2 + 0.7 + 0.4j)
            if gap > _LEADER:
                tie = anchor[:, None] + side[:, None] * np.linspace(0, gap, 12)
                cost += 8 * _inside(tie - box.centre, box.size / 2 + 0.3 + 0.3j).any(axis=1)
        k = int(np.argmin(cost))
        if best is None or cost[k] < best[0]:
            leader = (complex(anchor[k]), complex(anchor[k] + side[k] * (gap - 0.4))) if gap > _LEADER else None
            best = float(cost[k]), Box(label, complex(centre[k]), size, leader)
        if not gaps and best[0] >= 1e6:
            gaps.append(gap * 1.3)
    assert best is not None
    return best[1]
