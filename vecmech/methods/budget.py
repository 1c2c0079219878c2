"""More marks cut the method's error but raise the drawing's. Between them lies the best number."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.drawing.picture import Picture
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.methods.page import Page, percentage, say
from vecmech.methods.results import MethodResult, largest, one, per_cent, plane, whole_number
from vecmech.methods.tracer import Tracer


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

    def draw(self) -> Picture[Chart]:
        """The errors against the number of marks."""
        return Picture(self._picture(Page(Look())))

    def _budgets(self) -> Iterator[tuple[str, Budget]]:
        return zip("va", (self.velocity, self.acceleration), strict=True)

    def _section(self, page: Page) -> list[str]:
        lines = [say("marks_model", slip=page.as_drawn.text(self.drawing_error), scale=page.as_drawn.text(self.scale))]
        for name, budget in self._budgets():
            key = "marks_edge" if budget.best in self.marks.si[[0, -1]] else "marks_best"
            if np.isfinite(budget.least.si):
                lines.append(say(key, symbol=name, error=percentage(budget.least), count=budget.best))
        return lines

    def _picture(self, page: Page) -> Chart:
        panels = []
        for name, budget in self._budgets():
            parts = ("total", "method", "drawing")
            lines = tuple(Curve(self.marks.si, getattr(budget, part).magnitude, say(f"marks_{part}")) for part in parts)
            top = 4 * budget.least.magnitude
            y = Axis(say("error_of"), name, "%", limits=(0, top) if top > 0 else None)
            panels.append(Panel(y, lines, (Span(budget.best, budget.best, say("marks_least")),)))
        return Chart(Axis(say("marks_count"), "m"), tuple(panels), say("marks_title"), tuple(self._section(page)))


def mark_errors(
    marked: Callable[[int], Any], tracer: Tracer, drawing_error: QuantityLike, fewest: int, most: Any
) -> MarkErrors:
    """`marked` gives the tracer's path with any number of marks."""
    slip = one("drawing_error", drawing_error, kinds.LENGTH)
    if slip.si < 0:
        raise VecmechError(f'is {slip:}; give its size, such as "0.3 mm"', "drawing_error")
    least = max(8, fewest)
    counts = np.arange(least, whole_number("most", most, least + 1, 720) + 1)
    paths = [marked(count) for count in counts.tolist()]
    parts = []
    # A sum of two chords has two marks in it. A difference has three, and the middle one twice.
    for order, field, slips in ((1, "velocity", 2), (2, "acceleration", 4)):
        whole = tracer.whole(order)
        misses = [largest(plane(getattr(path, field)) - tracer(path.time.si, order)) for path in paths]
        drawn = [slips * slip.si * getattr(path, f"{field}_scale").si for path in paths]
        method, drawing = per_cent(np.array(misses), whole), per_cent(np.array(drawn), whole)
        total = method + drawing
        best = int(np.argmin(np.nan_to_num(total.si, nan=np.inf)))
        parts.append(Budget(method, drawing, total, int(counts[best]), total.at(best)))
    return MarkErrors(scalar(counts, "").named("m"), parts[0], parts[1], slip, paths[0].scale)
