"""A result's harmonics."""

import numpy as np

from vecmech.document.blocks import Heading, Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel
from vecmech.document.drawing.picture import Picture
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.methods.fourier import Harmonics
from vecmech.methods.sections.pages import axis, column, letter, measure, percentage, say, table

_STRONGEST = 4  # harmonics that are drawn one by one


def _notes(item: Harmonics) -> list[str]:
    steady = [say("harmonics_steady", turns=number_text(item.turns, 6))] if item.turns else []
    return [*steady, say("harmonics_error", count=item.order.count, error=percentage(item.error))]


def section(item: Harmonics, look: Look) -> Section:
    yield Heading(say("harmonics", name=letter(item.name)))
    yield say("harmonics_form", mean=measure(item.mean))
    terms = zip("abA", (item.cosine, item.sine, item.amplitude), strict=True)
    yield from table([column("k", item.order), *(column(*term, item.exact) for term in terms), column("δ", item.phase)])
    yield from _notes(item)


def figure(item: Harmonics) -> Picture[Chart]:
    (y, scale), degrees = axis(item.exact, item.name), item.phi.magnitude[::5]
    both = (
        Curve(degrees, item.exact.si[::5] / scale, say("exact")),
        Curve(degrees, item.series.si[::5] / scale, say("harmonics_sum", count=item.order.count)),
    )
    waves = []
    for index in sorted(np.argsort(-item.amplitude.si, kind="stable")[:_STRONGEST]):
        k, size = item.order.si[index], item.amplitude.si[index]
        if size:
            wave = size * np.cos(k * np.radians(degrees) - item.phase.si[index]) / scale
            waves.append(Curve(degrees, wave, say("harmonics_one", order=number_text(k, 6))))
    panels = Panel(y, both), Panel(Axis(say("harmonics_each"), unit=y.unit), tuple(waves))
    x = Axis(symbol="phi", unit="°", limits=(0, round(item.phi.magnitude[-1] / 360) * 360))
    return Picture(Chart(x, panels, say("harmonics", name=letter(item.name)), tuple(_notes(item))))
