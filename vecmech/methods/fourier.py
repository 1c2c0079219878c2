"""The harmonics of a result that repeats with the crank."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.tape import Floats
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import inputs_in_english
from vecmech.document.blocks import Heading, Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.drawing.picture import Picture
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.errors import VecmechError, quoted
from vecmech.mechanism import Mechanism
from vecmech.methods.cycle import coordinate, period_of, why_it_stops
from vecmech.methods.page import Page, letter, percentage, say, table
from vecmech.methods.results import MethodResult, largest, per_cent, whole_number

_SAMPLES = 3600  # to a turn
_STRONGEST = 4  # harmonics that are drawn one by one
_NOISE = 1e-11  # as a fraction of the largest value


@dataclass(frozen=True, eq=False, repr=False)
class Harmonics(MethodResult):
    """f(φ) ≈ mean + Σ (cosine·cos kφ + sine·sin kφ) = mean + Σ amplitude·cos(kφ − phase).

    φ is the driver's angle, and k runs through `order`. The angle of a link that turns fully has
    the steady part `turns`·φ as well.
    """

    name: str
    order: Scalar
    mean: Scalar
    cosine: Scalar
    sine: Scalar
    amplitude: Scalar
    phase: Scalar
    turns: float
    phi: Scalar
    exact: Scalar  # at `phi`, less any steady part
    series: Scalar
    error: Scalar  # the largest miss, as a part of the largest departure from the mean

    def draw(self) -> Picture[Chart]:
        """The result beside the sum of its harmonics, and the strongest of them one by one."""
        return Picture(self._picture(Page(Look())))

    def _notes(self) -> list[str]:
        steady = [say("harmonics_steady", turns=number_text(self.turns, 6))] if self.turns else []
        return [*steady, say("harmonics_error", count=self.order.count, error=percentage(self.error))]

    def _section(self, page: Page) -> Section:
        yield Heading(say("harmonics", name=letter(self.name)))
        yield say("harmonics_form", mean=page.text(self.mean))
        terms = zip("abA", (self.cosine, self.sine, self.amplitude), strict=True)
        yield from table(
            [
                page.column("k", self.order),
                *(page.column(*term, self.exact) for term in terms),
                page.column("δ", self.phase),
            ]
        )
        yield from self._notes()

    def _picture(self, page: Page) -> Chart:
        (y, scale), degrees = page.axis(self.exact, self.name), self.phi.magnitude[::5]
        both = (
            Curve(degrees, self.exact.si[::5] / scale, say("exact")),
            Curve(degrees, self.series.si[::5] / scale, say("harmonics_sum", count=self.order.count)),
        )
        waves = []
        for index in sorted(np.argsort(-self.amplitude.si, kind="stable")[:_STRONGEST]):
            k, size = self.order.si[index], self.amplitude.si[index]
            if size:
                wave = size * np.cos(k * np.radians(degrees) - self.phase.si[index]) / scale
                waves.append(Curve(degrees, wave, say("harmonics_one", order=number_text(k, 6))))
        panels = Panel(y, both), Panel(Axis(say("harmonics_each"), unit=y.unit), tuple(waves))
        x = Axis(symbol="phi", unit="°", limits=(0, round(self.phi.magnitude[-1] / 360) * 360))
        return Chart(x, panels, say("harmonics", name=letter(self.name)), tuple(self._notes()))


def harmonics(mechanism: Mechanism, result: str | Callable[[Solution], Any], count: int = 6) -> Harmonics:
    """The first `count` harmonics of a `result` of a `mechanism`: a coordinate, or a function of a solution.

    >>> harmonics(load("slider-crank"), lambda solution: solution.point("A").position.y, 2).amplitude.to("mm")
    [50, 0] mm
    """
    count = whole_number("count", count, 1, 200)
    if not (period := period_of(mechanism)):
        why = f" ({why_it_stops(mechanism)})" if any(mechanism.analysis.travel.stops) else ""
        raise VecmechError(
            f"the driver does not turn fully{why}, so no result repeats; harmonics need a crank that does"
        )
    turns = mechanism.analysis.cycle_turns if callable(result) else round(period / (2 * np.pi))
    # Midway between round angles, where dead points and the jumps of a load usually are.
    phi = (np.arange(_SAMPLES * turns) + 0.5) * 2 * np.pi / _SAMPLES
    solution = mechanism.solve(at=scalar(phi, "rad"), forces=callable(result))
    quantity = _scalar(result(solution) if callable(result) else coordinate(result)(solution, 0), len(phi))
    values, unit, steady = np.broadcast_to(quantity.si, phi.shape), quantity.unit, 0.0
    if not np.isfinite(values).all():
        where = inputs_in_english(mechanism.model, phi[~np.isfinite(values)][:1])
        raise VecmechError(f"does not exist at {where}, so it has no harmonics; choose another", "result")
    if kinds.is_angle(unit):
        values = np.unwrap(values)
        steady = round((values[-1] - values[0]) / (2 * np.pi)) / turns
        values = values - steady * phi

    order = np.arange(count + 1) / turns
    terms = np.fft.rfft(values)[: count + 1] / len(phi) * np.exp(-1j * order * phi[0])
    terms[1:] *= 2
    noise = _NOISE * max(largest(values), kinds.is_angle(unit))
    a, b = (np.where(np.abs(part) > noise, part, 0.0) for part in (terms.real, -terms.imag))
    series = np.cos(np.outer(phi, order)) @ a + np.sin(np.outer(phi, order)) @ b
    swing = largest(values - a[0])

    def in_unit(numbers: Floats) -> Scalar:
        return scalar(numbers / unit.scale, unit)

    return Harmonics(
        name=(quantity.name or "f") if callable(result) else result,
        order=scalar(order[1:], ""),
        mean=in_unit(a[0]),
        cosine=in_unit(a[1:]),
        sine=in_unit(b[1:]),
        amplitude=in_unit(np.hypot(a, b)[1:]),
        phase=scalar(np.where(np.hypot(a, b) > 0, np.degrees(np.arctan2(b, a)), np.nan)[1:], "deg"),
        turns=steady,
        phi=scalar(np.degrees(phi), "deg"),
        exact=in_unit(values),
        series=in_unit(series),
        error=per_cent(largest(series - values), swing) if swing > noise else scalar(0, "%"),
    )


def _scalar(value: Any, count: int) -> Scalar:
    if isinstance(value, Vector):
        if np.nan_to_num(value.si[..., :2]).any():
            raise VecmechError("is a vector in the plane; take its .x, .y or .size", "result")
        value = value.z.named(value.name) if value.name else value.z
    if not isinstance(value, Scalar) or value.count not in (None, count):
        example = "lambda solution: solution.balancing"
        raise VecmechError(f"gives {quoted(value)}, not a scalar at each position; write it like {example}", "result")
    return value
