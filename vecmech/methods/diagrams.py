"""Kinematic diagrams: differentiation by chords, and integration by rectangles of equal area."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.tape import Array
from vecmech.analysis.noise import REACH, STEPS_AROUND, vanishes
from vecmech.document.blocks import Section
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look
from vecmech.errors import VecmechError, quoted, warn
from vecmech.methods.curves import curve_through, curve_through_middles, sides
from vecmech.methods.cycle import FINE
from vecmech.methods.page import Cells, Page, letter, miss, numbering, say, table
from vecmech.methods.results import MethodResult, largest, one, per_cent, positive
from vecmech.methods.scales import MM, as_scale, round_scale, scale_of

if TYPE_CHECKING:
    from vecmech.methods.differences import Differences, StepErrors

LENGTH, HEIGHT = 120, 50  # of a diagram, in mm; with its pole it then fits across a sheet of A4
SLIDING = (("S", kinds.LENGTH), ("V", kinds.VELOCITY), ("W", kinds.ACCELERATION))
TURNING = (("psi", kinds.ANGLE), ("omega", kinds.ANGULAR_VELOCITY), ("epsilon", kinds.ANGULAR_ACCELERATION))


@dataclass(frozen=True, eq=False)
class Subject:
    """The motion that a diagram, and all that are made from it, are of."""

    angular: bool
    note: tuple[str, dict[str, Any]]  # the key of the sentence that says what it is, and its fields
    exact: Callable[[Any, int], Any] | None = None  # the displacement or a derivative, at any times
    inputs: Callable[[Any], Scalar] | None = None  # the driver's position at those times
    measured: bool = False  # it comes from a table, which has no values between its rows

    def symbol(self, order: int) -> str:
        return (TURNING if self.angular else SLIDING)[order][0]

    def kind(self, order: int) -> Kind:
        return (TURNING if self.angular else SLIDING)[order][1]

    def quantity(self, values: Any, order: int) -> Scalar:
        return scalar(values, self.kind(order).si).named(self.symbol(order))

    def whole(self, order: int, duration: float) -> float:
        """What an error is a part of: the stroke, or the largest exact value. It is 0 if that is only noise."""
        if self.exact is None:
            return np.nan
        times = np.linspace(0, duration, FINE + 1)
        places = self.exact(times, 0)
        stroke = float(np.nanmax(places) - np.nanmin(places))
        size = largest(self.exact(times, order)) if order else stroke
        return size if size > 1e-6 * stroke / duration**order else 0.0


@dataclass(frozen=True, eq=False)
class Construction:
    """How a diagram was made from its `source`. Each ray from the pole is parallel to a chord of the lower order."""

    source: Diagram
    pole: Scalar  # H, on the paper
    heights: Scalar  # in each interval: the chord's slope, or the height of the rectangle of equal area


@dataclass(frozen=True, eq=False, repr=False)
class Diagram(MethodResult):
    """A displacement, a velocity or an acceleration against time, drawn to a scale.

    The nodes include both ends, so a cycle of 12 positions has 13.
    """

    time: Scalar
    values: Scalar
    scale: Scalar
    time_scale: Scalar
    closed: bool
    construction: Construction | None
    order: int  # 0 for a displacement
    subject: Subject
    curve: Any

    @property
    def input(self) -> Scalar | None:
        """The driver's position at each node, if there is a driver."""
        return self.subject.inputs(self.time.si) if self.subject.inputs else None

    @property
    def exact(self) -> Scalar | None:
        """The exact values at the nodes, if they are known."""
        if self.subject.exact is None:
            return None
        values = self.subject.exact(sides(self.time.si), self.order)
        return self.subject.quantity(values, self.order).named(f"{self.values.name}_exact")

    @property
    def error(self) -> Scalar | None:
        """The largest miss at a node: as a part of the stroke, or of the largest velocity or acceleration."""
        if (exact := self.exact) is None:
            return None
        return per_cent(largest((self.values - exact).si), self.subject.whole(self.order, self.time.si[-1]))

    def differentiate(self, pole: QuantityLike | None = None) -> Diagram:
        """By chords. `pole` is the distance H on the paper; by default, one that gives a diagram of like height."""
        if self.order == 2:
            raise VecmechError("this is already an acceleration; differentiate a displacement or a velocity")
        t, wide = self.time.si, np.diff(self.time.si) > 0
        if largest([0, *np.diff(self.values.si)[~wide]]) > 1e-9 * _extent(self.values.si):
            warn("the velocity jumps, so the acceleration is infinite there; the diagram has only the parts between")
        slopes = np.diff(self.values.si)[wide] / np.diff(t)[wide]
        curve = curve_through_middles(t, slopes, self.closed)
        values = curve(sides(t))
        on_paper = _extent(np.append(values, slopes)) * self.time_scale.si / self.scale.si
        H = _pole(pole, HEIGHT / on_paper if on_paper else 0)
        scale = self.scale / (self.time_scale * H)
        how = Construction(self, H, self.subject.quantity(slopes, self.order + 1))
        return self._next(self.order + 1, values, scale, self.closed, how, curve)

    def integrate(self, pole: QuantityLike | None = None, initial: QuantityLike | None = None) -> Diagram:
        """By rectangles of equal area. `initial` is the value at time 0: by default the exact one, or else 0."""
        if self.order == 0:
            raise VecmechError("this is already a displacement; integrate a velocity or an acceleration")
        t, order, subject = self.time.si, self.order - 1, self.subject
        if initial is not None:
            start = one("initial", initial, subject.kind(order)).si
        else:
            start = float(subject.exact(0.0, order)) if subject.exact else 0.0
        if not np.isfinite(start):
            raise VecmechError("is undetermined at position 0, which is a dead point; give it", "initial")
        curve = self.curve.antiderivative()
        curve.c[-1] += start
        values, ends = curve(t), np.unique(t)
        H = _pole(pole, _extent(values) / (self.scale.si * self.time_scale.si * MM**2 * HEIGHT))
        how = Construction(self, H, subject.quantity(np.diff(curve(ends)) / np.diff(ends), self.order))
        closed = self.closed and bool(abs(self.values.si[-1] - self.values.si[0]) <= 0.02 * _extent(self.values.si))
        return self._next(order, values, self.scale * self.time_scale * H, closed, how, curve)

    def _next(self, order: int, values: Array, scale: Scalar, closed: bool, how: Construction, curve: Any) -> Diagram:
        subject = self.subject
        scale = as_scale(scale, subject.kind(order).unit, f"mu_{_below(subject.symbol(order))}")
        return Diagram(
            self.time, subject.quantity(values, order), scale, self.time_scale, closed, how, order, subject, curve
        )

    def central_differences(self) -> Differences:
        """The velocity and the acceleration at each node, from the displacements at its two neighbours."""
        from vecmech.methods.differences import central_differences

        return central_differences(self)

    def step_errors(self) -> StepErrors:
        """The error of central differences against their step."""
        from vecmech.methods.differences import step_errors

        return step_errors(self)

    def beside(self, reference: Diagram) -> Diagram:
        """A table's diagram, with the exact motion of a mechanism's or a law's. Position 0 is the same in both."""
        if not isinstance(reference, Diagram) or (exact := reference.subject.exact) is None:
            raise VecmechError(f'{type(reference).__name__} has no exact motion; give diagram(mechanism, "s_3")')
        if self.construction or reference.subject.angular != self.subject.angular:
            cure = "call beside first" if self.construction else "both must be lengths, or both angles"
            raise VecmechError(f"these two diagrams cannot be compared; {cure}")
        ours, theirs = self.time.si[-1], reference.time.si[-1]
        if ours > theirs * 1.005 or (self.closed and ours < theirs * 0.995):
            raise VecmechError(f"the table lasts {ours:.4g} s, but the exact motion {theirs:.4g} s; check the speeds")
        shift = 0.0 if self.order else self.values.si[0] - exact(0.0, 0)
        subject = replace(self.subject, exact=lambda t, order: exact(t, order) + shift * (order == 0))
        both = replace(self, subject=subject)
        if both.error is not None and both.error.si > 0.2:
            warn(f"the table is {both.error:.0f} off the exact motion; check that both start alike and count one way")
        return both

    def draw(self) -> Picture[Drawing]:
        """This diagram under those that it was made from, with their poles, rays and scales."""
        return Picture(self._picture(Page(Look())))

    @property
    def note(self) -> str:
        key, about = self.subject.note
        return say(key, **about | ({"name": letter(about["name"])} if key in ("along", "against") else {}))

    @property
    def chain(self) -> list[Diagram]:
        return [*self.construction.source.chain, self] if self.construction else [self]

    @property
    def misses(self) -> list[str]:
        compared = [each for each in self.chain if each.construction or each.subject.measured]
        return [line for each in compared for line in miss(each.values.name, each.error, each.order == 0)]

    def node_columns(self, page: Page) -> list[Cells]:
        """The first columns of a table over the nodes."""
        numbers = np.searchsorted(np.unique(self.time.si), self.time.si)
        driver = [] if self.input is None else [page.inputs(self.input)]
        return [numbering(say("position"), numbers), page.column("t", self.time), *driver]

    def _without_remainders(self, exact: Scalar) -> Scalar:
        """As the note's other tables have it: 0 where rounded data miss a dead position by a hair."""
        t, values = self.time.si, self.subject.exact
        assert values is not None
        around = np.array([values(t + step * REACH / math.tau * t[-1], self.order) for step in STEPS_AROUND])
        return Scalar.leaf((np.where(vanishes(exact.si, around), 0.0, exact.si),), exact.unit)

    def _section(self, page: Page) -> Section:
        chain, columns = self.chain, self.node_columns(page)
        yield self.note
        yield page.as_drawn.formulas([self.time_scale, *(each.scale for each in chain)])
        for each in chain:
            name, exact = letter(each.values.name), each.exact
            columns.append(page.column(name, each.values))
            if exact is not None and (each.construction or each.subject.measured):
                exact = each._without_remainders(exact) if page.style.paper else exact
                columns.append(page.column(f"{name} {say('exact')}", exact, each.values))
        yield from table(columns)
        yield from self.misses

    def _picture(self, page: Page) -> Drawing:
        from vecmech.methods.diagram_drawing import figure

        return figure(self, page)


def plotted(times: Array, values: Array, order: int, subject: Subject, closed: bool, straight: bool = False) -> Diagram:
    """The first diagram of a construction, to a round scale."""
    symbol, unit = subject.symbol(order), subject.kind(order).unit
    scale = scale_of(round_scale(_extent(values), HEIGHT), unit, f"mu_{_below(symbol)}")
    time_scale = scale_of(times[-1] / LENGTH, kinds.TIME.unit, "mu_t")
    curve = curve_through(times, values, closed, straight)
    time = scalar(times, "s").named("t")
    return Diagram(time, subject.quantity(values, order), scale, time_scale, closed, None, order, subject, curve)


def _below(symbol: str) -> str:
    return {"psi": "ψ", "omega": "ω", "epsilon": "ε"}.get(symbol, symbol)


def _extent(values: Array) -> float:
    return float(np.ptp([0.0, *values]))


def _pole(typed: QuantityLike | None, fitting: float) -> Scalar:
    if typed is None:
        return scalar(float(np.clip(5 * round(fitting / 5), 5, 60)), "mm").named("H")
    H = positive("pole", typed, kinds.LENGTH)
    if not 1 <= H.si / MM <= 300:
        raise VecmechError(f'{quoted(typed)} is a distance on the paper; choose 1 to 300 mm, such as "30 mm"', "pole")
    return H.to("mm").named("H")
