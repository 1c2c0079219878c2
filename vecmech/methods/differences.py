"""Central differences, the numerical form of the chords, and how their error depends on the step."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Scalar
from vecmech.document.blocks import Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.drawing.picture import Picture
from vecmech.document.shown import Look
from vecmech.errors import VecmechError
from vecmech.methods.diagrams import Diagram
from vecmech.methods.page import Page, letter, miss, say, table
from vecmech.methods.results import MethodResult, largest, neighbours, per_cent

_HALVINGS = 22  # enough to pass the step below which rounding wins


@dataclass(frozen=True, eq=False, repr=False)
class Differences(MethodResult):
    """At the diagram's nodes. An open diagram has none at its ends. The errors are None without an exact motion."""

    diagram: Diagram
    velocity: Scalar
    acceleration: Scalar
    exact_velocity: Scalar | None
    exact_acceleration: Scalar | None
    velocity_error: Scalar | None
    acceleration_error: Scalar | None

    def draw(self) -> Picture[Chart]:
        """The velocity and the acceleration against time, beside the exact ones."""
        return Picture(self._picture(Page(Look())))

    def _misses(self) -> list[str]:
        symbol = self.diagram.subject.symbol
        return [*miss(symbol(1), self.velocity_error), *miss(symbol(2), self.acceleration_error)]

    def _section(self, page: Page) -> Section:
        diagram = self.diagram
        yield diagram.note
        yield page.formulas([self.velocity, self.acceleration])
        columns = [*diagram.node_columns(page), page.column(letter(diagram.values.name), diagram.values)]
        for order, found, exact in (
            (1, self.velocity, self.exact_velocity),
            (2, self.acceleration, self.exact_acceleration),
        ):
            name = letter(diagram.subject.symbol(order))
            columns += [page.column(name, found)] + (
                [] if exact is None else [page.column(f"{name} {say('exact')}", exact, found)]
            )
        yield from table(columns)
        yield from self._misses()

    def _picture(self, page: Page) -> Chart:
        subject, t, panels = self.diagram.subject, self.diagram.time, []
        fine = np.linspace(0, t.si[-1], 361)
        for order, found in ((1, self.velocity), (2, self.acceleration)):
            lines = [Curve(fine, subject.exact(fine, order), say("exact"))] if subject.exact else []
            lines.append(Curve(t.si, found.si, say("by_differences"), style="markers" if lines else "marked"))
            panels.append(Panel(page.axis(found, subject.symbol(order))[0], tuple(lines)))
        return Chart(page.axis(t)[0], tuple(panels), say("differences"), (self.diagram.note, *self._misses()))


@dataclass(frozen=True, eq=False, repr=False)
class StepErrors(MethodResult):
    """The largest errors for each step, which is the driver's if there is one, and else of time.

    Without an exact motion they are `estimated`, from the change when the step is doubled.
    """

    step: Scalar
    velocity: Scalar
    acceleration: Scalar
    estimated: bool

    def draw(self) -> Picture[Chart]:
        """The errors against the step, on logarithmic axes."""
        return Picture(self._picture(Page(Look())))

    def _section(self, page: Page) -> Section:
        errors = ((say("of_velocity"), self.velocity), (say("of_acceleration"), self.acceleration))
        yield from table(
            [page.column(self.step.name or "", self.step), *(page.column(*each, figures=3) for each in errors)]
        )
        yield say("step_estimated" if self.estimated else "step_measured")

    def _picture(self, page: Page) -> Chart:
        x, scale = page.axis(self.step)
        lines = tuple(
            Curve(
                self.step.si / scale, np.where(error.si > 0, error.magnitude, np.nan), say(f"of_{key}"), style="marked"
            )
            for key, error in (("velocity", self.velocity), ("acceleration", self.acceleration))
        )
        positive = any(np.isfinite(line.y).any() for line in lines)
        panel = Panel(Axis(say("error"), unit="%", log=positive), lines)
        caption = say("step_estimated" if self.estimated else "step_measured")
        return Chart(replace(x, log=True), (panel,), say("step_title"), (caption,))


def _formulas(diagram: Diagram, places: Any, before: Any, after: Any) -> tuple[Scalar, Scalar]:
    """From the displacements behind, here and ahead, and the times to the two neighbours."""
    subject, letter = diagram.subject, diagram.subject.symbol(0)
    behind, here, ahead = (
        subject.quantity(S, 0).named(f"{letter}_k{k}") for S, k in zip(places, ("−1", "", "+1"), strict=True)
    )
    if np.ndim(before) == 0:
        dt = scalar(before, "s").named("Δt")
        V, W = (ahead - behind) / (2 * dt), (ahead - 2 * here + behind) / dt**2
    else:  # the parabola through three points that are not evenly spaced
        a, b = scalar(before, "s").named("Δt_k"), scalar(after, "s").named("Δt_k+1")
        V = (a * (ahead - here) / b + b * (here - behind) / a) / (a + b)
        W = 2 * ((ahead - here) / b - (here - behind) / a) / (a + b)
    return V.named(f"{subject.symbol(1)}_k"), W.named(f"{subject.symbol(2)}_k")


def _at_nodes(diagram: Diagram, stride: int) -> tuple[Scalar, Scalar]:
    def around(values: Any) -> Any:
        if not diagram.closed:
            return neighbours(values, stride, False)
        rise = (values[-1] - values[0]) * np.arange(-stride, len(values) + stride) / (len(values) - 1)
        level = values[:-1] - rise[stride : -stride - 1]
        longer = np.take(level, np.arange(-stride, len(values) + stride), mode="wrap") + rise
        return longer[: -2 * stride], values, longer[2 * stride :]

    t = diagram.time.si
    early, _, late = around(t)
    even = np.allclose(np.diff(t), t[1], rtol=1e-9, atol=0)
    steps = (stride * t[-1] / (len(t) - 1),) * 2 if even else (t - early, late - t)
    return _formulas(diagram, around(diagram.values.si), *steps)


def _check(diagram: Diagram) -> None:
    if diagram.order:
        raise VecmechError("central differences start from a displacement; call them on that diagram")
    if (np.diff(diagram.time.si) == 0).any():
        raise VecmechError("the motion has a jump, across which a central difference is false; use differentiate()")


def _errors(diagram: Diagram) -> Any:
    """Gives the errors of a velocity and an acceleration at the nodes."""
    subject, t = diagram.subject, diagram.time.si
    assert subject.exact is not None
    exact = [(subject.exact(t, order), subject.whole(order, t[-1])) for order in (1, 2)]
    return lambda found: [per_cent(largest(x.si - y), whole) for x, (y, whole) in zip(found, exact, strict=True)]


def central_differences(diagram: Diagram) -> Differences:
    _check(diagram)
    subject, found = diagram.subject, _at_nodes(diagram, 1)
    if subject.exact is None:
        return Differences(diagram, *found, None, None, None, None)
    V, W = (subject.quantity(subject.exact(diagram.time.si, order), order) for order in (1, 2))
    return Differences(diagram, *found, V, W, *_errors(diagram)(found))


def step_errors(diagram: Diagram) -> StepErrors:
    """A mechanism's or a law's step is halved again and again. A table's can only grow, by skipping rows."""
    _check(diagram)
    subject, t = diagram.subject, diagram.time.si
    spacing, exact = t[-1] / (len(t) - 1), subject.exact
    if exact and not subject.measured and not diagram.construction:
        steps, errors = spacing / 2.0 ** np.arange(_HALVINGS, -1, -1), _errors(diagram)
        inner = np.where(diagram.closed | ((t > 0) & (t < t[-1])), 1.0, np.nan)
        rows = [errors(_formulas(diagram, [exact(t + k * h, 0) * inner for k in (-1, 0, 1)], h, h)) for h in steps]
    else:
        least = 4 if exact else 8
        if not (strides := [k for k in (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64) if least * k < len(t)]):
            raise VecmechError(f"{len(t) - 1} intervals are too few to vary the step; give at least {least}")
        steps, errors = spacing * np.array(strides), _errors(diagram) if exact else None
        rows = [errors(_at_nodes(diagram, k)) if errors else _estimate(diagram, k) for k in strides]
    step = scalar(steps, "s").named("Δt")
    if subject.inputs:
        moved = abs(subject.inputs(steps) - subject.inputs(0.0))
        step = moved.named("Δφ" if moved.unit.angle else "Δs")
    V, W = (scalar([error.magnitude for error in column], "%") for column in zip(*rows, strict=True))
    return StepErrors(step, V, W, exact is None)


def _estimate(diagram: Diagram, stride: int) -> list[Scalar]:
    """After Richardson: the error grows as the step squared, so doubling the step adds three times as much."""
    both = zip(_at_nodes(diagram, stride), _at_nodes(diagram, 2 * stride), _at_nodes(diagram, 1), strict=True)
    return [per_cent(largest((fine - coarse).si) / 3, largest(finest.si)) for fine, coarse, finest in both]
