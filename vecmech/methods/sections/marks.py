"""The marked path: its tables, the path with its vectors, the hodographs, and the error against the marks."""

from collections.abc import Iterator

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.document.blocks import Heading, Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.scales import fitting, round_up
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Shape, Tone
from vecmech.document.shown import Look
from vecmech.methods.budget import Budget, MarkErrors
from vecmech.methods.curves import curve_through
from vecmech.methods.marks import Comparison, MarkedPath
from vecmech.methods.results import largest, neighbours, plane
from vecmech.methods.scales import MM, scale_of
from vecmech.methods.sections import pages
from vecmech.methods.sections.diagrams import miss
from vecmech.methods.sections.pages import column, directions, formulas, letter, measure, numbering, say, table

_MOST = 48  # marks that are numbered and given vectors


def section(item: MarkedPath | Comparison | MarkErrors, look: Look) -> Section:
    if isinstance(item, Comparison):
        return _comparison(item)
    return _budget_lines(item) if isinstance(item, MarkErrors) else _marks(item)


def _marks(item: MarkedPath) -> Section:
    count, step = len(item.time.si), item.acceleration_step
    form = say("marks_closed" if item.closed else "marks_open", count=count, sharpest=item.sharpest)
    yield " ".join([*(say(key, **about) for key, about in item._notes), form])
    yield say("marks_long_chords" if step > 1 else "marks_chords", step=step)
    yield formulas([item.velocity, item.acceleration, item.velocity_scale, item.acceleration_scale])
    reach = item.marks.size
    columns = [numbering(say("mark"), range(count)), column("x", item.marks.x, reach), column("y", item.marks.y, reach)]
    for name, vector in (("v", item.velocity), ("a", item.acceleration)):
        columns += [column(name, vector.size), directions(f"∠{name}", vector, largest(vector.size.si))]
    yield from table(columns)
    yield from (*miss("v", item.velocity_error), *miss("a", item.acceleration_error))


def _comparison(item: Comparison) -> Section:
    marks = numbering(say("mark"), (f"{mark}{'*' * (mark == item.sharpest)}" for mark in item.marks))
    for key in ("velocity", "acceleration"):
        found, exact, error = (getattr(item, name) for name in (key, f"exact_{key}", f"{key}_error"))
        ways, whole = ((say("by_marks"), found), (say("exact"), exact)), largest(exact.size.si)
        sizes = (column(f"{key[0]} {way}", vector.size, exact.size) for way, vector in ways)
        angles = (directions(f"∠{key[0]} {way}", vector, whole) for way, vector in ways)
        driver = column(letter(item.input.name), item.input, figures=5)
        yield Heading(say(key))
        yield from table([marks, driver, *sizes, *angles, column(say("error"), error, figures=2)])
    yield say("comparison_note")


def _budgets(item: MarkErrors) -> Iterator[tuple[str, Budget]]:
    return zip("va", (item.velocity, item.acceleration), strict=True)


def _budget_lines(item: MarkErrors) -> list[str]:
    lines = [say("marks_model", slip=measure(item.drawing_error), scale=measure(item.scale))]
    for name, budget in _budgets(item):
        key = "marks_edge" if budget.best in item.marks.si[[0, -1]] else "marks_best"
        if np.isfinite(budget.least.si):
            lines.append(say(key, symbol=name, error=pages.percentage(budget.least), count=budget.best))
    return lines


def errors(item: MarkErrors) -> Picture[Chart]:
    panels = []
    for name, budget in _budgets(item):
        parts = ("total", "method", "drawing")
        lines = tuple(Curve(item.marks.si, getattr(budget, part).magnitude, say(f"marks_{part}")) for part in parts)
        top = 4 * budget.least.magnitude
        y = Axis(say("error_of"), name, "%", limits=(0, top) if top > 0 else None)
        panels.append(Panel(y, lines, (Span(budget.best, budget.best, say("marks_least")),)))
    return Picture(Chart(Axis(say("marks_count"), "m"), tuple(panels), say("marks_title"), tuple(_budget_lines(item))))


def _smooth(points: np.ndarray, closed: bool) -> np.ndarray:
    points = points[np.isfinite(points)]
    points = np.append(points, points[:1]) if closed else points
    if len(points) < 3:
        return points
    k, fine = np.arange(len(points), dtype=float), np.linspace(0, len(points) - 1, 721)
    return curve_through(k, points.real, closed)(fine) + 1j * curve_through(k, points.imag, closed)(fine)


def _with_scales(shapes: list[Shape], points: np.ndarray, scales: list[Scalar]) -> tuple[Shape, ...]:
    """The scales stand under everything else."""
    middle, bottom = (np.nanmin(points.real) + np.nanmax(points.real)) / 2, np.nanmin(points.imag) - 12
    places = (complex(middle - 14, bottom - 6 * row) for row in range(len(scales)))
    return (*shapes, *(label for at, scale in zip(places, scales, strict=True) for label in pages.stated(at, scale)))


def _scales(item: MarkedPath) -> list[Scalar]:
    """κ_l, κ_v and κ_a. A rig's paper may be of any size, so its path is redrawn to others if it must be."""
    scales = [item.scale, item.velocity_scale, item.acceleration_scale]
    needed = fitting(list(plane(item.marks) / (item.scale.si * MM)))
    if not item._measured or 0.2 < needed < 1.5:
        return scales
    return [Scalar.leaf((round_up(needed) * scale.si,), scale.unit, scale.name) for scale in scales]


def path(item: MarkedPath, chosen: list[int] | None) -> Picture[Drawing]:
    scales, vectors = _scales(item), (item.marks, item.velocity, item.acceleration)
    r, v, a = (plane(vector) / (scale.si * MM) for vector, scale in zip(vectors, scales, strict=True))
    every = range(0, len(r), -(-len(r) // _MOST))
    shapes: list[Shape] = [Line(tuple(_smooth(r, item.closed)), "thin")]
    for k in every if chosen is None else chosen:
        if chosen is not None:  # v is the chord between the neighbours, and a the diagonal of a parallelogram
            behind, _, ahead = (each[k] for each in neighbours(r, 1, item.closed))
            shapes.append(Line((behind, r[k], ahead, behind), "thin", "first", dashed=True))
            behind, _, ahead = (each[k] for each in neighbours(r, item.acceleration_step, item.closed))
            shapes.append(Line((r[k], behind, r[k] + a[k], ahead, r[k]), "thin", "second", dashed=True))
        shapes += [Arrow(r[k], r[k] + v[k], tone="first", name=f"v_{k}")]
        shapes += [Arrow(r[k], r[k] + a[k], tone="second", name=f"a_{k}")]
        if chosen is not None or k == item.sharpest:
            shapes.append(Label(r[k] + v[k], f"v_{k}", "vector", "first", v[k]))
            shapes.append(Label(r[k] + a[k], f"a_{k}", "vector", "second", a[k]))
    for k in sorted({*every, item.sharpest, *(chosen or [])}):
        shapes.append(Circle(r[k], 0.7, "thin", fill="solid" if k == item.sharpest else "paper"))
        shapes.append(Label(r[k], str(k), "text", towards=r[k] - r.mean()))
    captions = *(say(key, **about) for key, about in item._notes), say("path_sharpest", sharpest=item.sharpest)
    whole = _with_scales(shapes, np.concatenate([r, r + v, r + a]), scales)
    return Picture(Drawing(whole, say("path_title"), (" ".join(captions),), scales[0].si * MM))


def hodograph(item: MarkedPath, of: str) -> Picture[Drawing]:
    vector, pen = getattr(item, of), item._pen
    tips = plane(vector)
    exact = pen(pen.cycle.fine[::2], 1 if of == "velocity" else 2) if pen else np.zeros(0)
    reach = np.concatenate([[0], tips, exact])
    scale = round_up(fitting(list(reach)))
    tone: Tone = "first" if of == "velocity" else "second"
    tips = tips / scale
    shapes: list[Shape] = [Line(tuple(exact / scale), "thin", dashed=True)] if pen else []
    shapes.append(Line(tuple(_smooth(tips, item.closed)), "normal", tone))
    for k in range(0, len(tips), -(-len(tips) // _MOST)):
        shapes += [
            Arrow(0j, tips[k], "thin", tone, name=f"{of[0]}_{k}"),
            Label(tips[k], str(k), "text", towards=tips[k]),
        ]
    shapes += [Circle(0j, 0.9), Label(0j, "p" if of == "velocity" else "π")]
    whole = _with_scales(shapes, reach / scale, [scale_of(scale, vector.unit, f"mu_{of[0]}")])
    return Picture(Drawing(whole, say(f"{of}_hodograph"), (say("dashed_exact"),) * bool(pen), scale))
