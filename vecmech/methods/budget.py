"""More marks cut the method's error but raise the drawing's. Between them lies the best number."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Scalar
from vecmech.document.blocks import Section
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.methods.pen import Pen
from vecmech.methods.results import MethodResult, largest, one, per_cent, plane, whole_number


@dataclass(frozen=True, eq=False)
class Budget:
    """One vector's errors for each number of marks. `best` is the number with the `least` total."""

    method: Scalar
    drawing: Scalar  # at worst
    total: Scalar
    best: int
    least: Scalar


@dataclass(frozen=True, eq=False, repr=False)
class MarkErrors(MethodResult):
    marks: Scalar
    velocity: Budget
    acceleration: Budget
    drawing_error: Scalar
    scale: Scalar

    def draw(self) -> Any:
        from vecmech.methods.sections.marks import errors

        return errors(self)

    def __section__(self, look: Look) -> Section:
        from vecmech.methods.sections.marks import section

        return section(self, look)


def mark_errors(marked: Callable[[int], Any], pen: Pen, drawing_error: Any, fewest: int, most: Any) -> MarkErrors:
    """`marked` gives the pen's path with any number of marks."""
    slip = one("drawing_error", drawing_error, kinds.LENGTH)
    if slip.si < 0:
        raise VecmechError(f'is {slip:}; give its size, such as "0.3 mm"', "drawing_error")
    least = max(8, fewest)
    counts = np.arange(least, whole_number("most", most, least + 1, 720) + 1)
    paths = [marked(count) for count in counts.tolist()]
    parts = []
    # A sum of two chords has two marks in it. A difference has three, and the middle one twice.
    for order, field, slips in ((1, "velocity", 2), (2, "acceleration", 4)):
        whole = pen.whole(order)
        misses = [largest(plane(getattr(path, field)) - pen(path.time.si, order)) for path in paths]
        drawn = [slips * slip.si * getattr(path, f"{field}_scale").si for path in paths]
        method, drawing = per_cent(np.array(misses), whole), per_cent(np.array(drawn), whole)
        total = method + drawing
        best = int(np.argmin(np.nan_to_num(total.si, nan=np.inf)))
        parts.append(Budget(method, drawing, total, int(counts[best]), total.at(best)))
    return MarkErrors(scalar(counts, "").named("m"), parts[0], parts[1], slip, paths[0].scale)
