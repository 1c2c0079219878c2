"""The slider-crank's series beside its exact motion."""

from dataclasses import replace
from typing import Any

from vecmech.algebra.quantity import Scalar, Vector
from vecmech.document.blocks import Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Tone
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.methods.sections.pages import axis, column, formulas, percentage, say, table
from vecmech.methods.series import TURN, Approximation, SeriesErrors, SliderMotion

_TONES: tuple[tuple[Tone, Tone], ...] = (("first", "second"), ("third", "ink"))


def section(item: Approximation[Any] | SeriesErrors, look: Look) -> Section:
    if isinstance(item, SeriesErrors):
        errors = (
            column(f"{name} {say('error')}", error, figures=3) for name, error in zip("SVW", item.error, strict=True)
        )
        yield from table([column("λ", item.ratio), *errors])
        yield say("ratio_note")
        return
    yield formulas(item._steps)
    if item.phi.count:
        for exact, series, whole in zip(*map(_parts, (item.exact, item.series, item._turn[0])), strict=True):
            columns = [column("φ", item.phi)]
            for (name, x), (_, y), (_, like) in zip(exact, series, whole, strict=True):
                columns += [column(f"{name} {say('exact')}", x, like), column(f"{name} {say('series')}", y, like)]
            yield from table(columns)
    yield _summary(item)


def _summary(item: Approximation[Any]) -> str:
    return say("series_errors", **{name: percentage(error) for name, error in zip("SVW", item.error, strict=True)})


def _parts(motion: SliderMotion[Any]) -> list[list[tuple[str, Scalar]]]:
    """The slider's three scalars, or a point's three along x and three along y."""
    if not isinstance(motion.S, Vector):
        return [list(zip("SVW", motion, strict=True))]
    return [list(zip((k, f"v_{k}", f"a_{k}"), (getattr(each, k) for each in motion), strict=True)) for k in "xy"]


def curves(item: Approximation[Any]) -> Picture[Chart]:
    exact, series = map(_parts, item._turn)
    panels = []
    for order in range(3):
        y, scale = axis(exact[0][order][1], "SVW"[order] if len(exact) == 1 else ("r_E", "v_E", "a_E")[order])
        lines = []
        for (tone, dashes), own, approximate in zip(_TONES, exact, series, strict=False):
            name = own[order][0] * (len(exact) > 1)
            lines.append(Curve(TURN.magnitude, own[order][1].si / scale, say("exact"), name, "solid", tone))
            lines.append(
                Curve(
                    TURN.magnitude,
                    approximate[order][1].si / scale,
                    say("series"),
                    name,
                    "dashed",
                    dashes,
                )
            )
        panels.append(Panel(y, tuple(lines)))
    return Picture(Chart(Axis(symbol="phi", unit="°"), tuple(panels), say("series_title"), (_summary(item),)))


def errors(item: SeriesErrors, mark: SeriesErrors | None) -> Picture[Chart]:
    named = list(zip("SVW", item.error, strict=True))
    panel = Panel(
        Axis(say("error"), unit="%", log=True), tuple(Curve(item.ratio.si, e.magnitude, symbol=s) for s, e in named)
    )
    captions = [say("ratio_note")]
    if mark is not None:
        ratio, there = mark.ratio.si[0], [error.at(0) for error in mark.error]
        dots = Curve([ratio] * 3, [error.magnitude for error in there], style="markers", tone="ink")
        panel = replace(panel, curves=(*panel.curves, dots), spans=(Span(ratio, ratio),))
        figures = dict(zip("SVW", map(percentage, there), strict=True))
        captions.insert(0, say("ratio_marked", ratio=number_text(ratio), **figures))
    return Picture(Chart(Axis(symbol="lambda"), (panel,), say("ratio_title"), tuple(captions)))
