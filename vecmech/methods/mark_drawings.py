"""The marked path with its vectors, and their hodographs."""

import numpy as np

from vecmech.algebra.quantity import Scalar
from vecmech.document.drawing.scales import fitting, round_up
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Shape, Tone
from vecmech.methods.curves import curve_through
from vecmech.methods.marks import MarkedPath
from vecmech.methods.page import Page, say
from vecmech.methods.results import neighbours, plane
from vecmech.methods.scales import MM, scale_of

_MOST = 48  # marks that are numbered and given vectors


def _smooth(points: np.ndarray, closed: bool) -> np.ndarray:
    points = points[np.isfinite(points)]
    points = np.append(points, points[:1]) if closed else points
    if len(points) < 3:
        return points
    k, fine = np.arange(len(points), dtype=float), np.linspace(0, len(points) - 1, 721)
    return curve_through(k, points.real, closed)(fine) + 1j * curve_through(k, points.imag, closed)(fine)


def _with_scales(shapes: list[Shape], points: np.ndarray, scales: list[Scalar], page: Page) -> tuple[Shape, ...]:
    """The scales stand under everything else."""
    middle, bottom = (np.nanmin(points.real) + np.nanmax(points.real)) / 2, np.nanmin(points.imag) - 12
    places = (complex(middle - 14, bottom - 6 * row) for row in range(len(scales)))
    return (*shapes, *(label for at, scale in zip(places, scales, strict=True) for label in page.stated(at, scale)))


def _scales(item: MarkedPath) -> list[Scalar]:
    """κ_l, κ_v and κ_a. A rig's paper may be of any size, so its path is redrawn to others if it must be."""
    scales = [item.scale, item.velocity_scale, item.acceleration_scale]
    needed = fitting(list(plane(item.marks) / (item.scale.si * MM)))
    if not item.is_measured or 0.2 < needed < 1.5:
        return scales
    return [Scalar.leaf((round_up(needed) * scale.si,), scale.unit, scale.name) for scale in scales]


def path(item: MarkedPath, chosen: list[int] | None, page: Page) -> Drawing:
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
    captions = *(say(key, **about) for key, about in item.notes), say("path_sharpest", sharpest=item.sharpest)
    whole = _with_scales(shapes, np.concatenate([r, r + v, r + a]), scales, page)
    return Drawing(whole, say("path_title"), (" ".join(captions),), scales[0].si * MM)


def hodograph(item: MarkedPath, of: str, page: Page) -> Drawing:
    vector, tracer = getattr(item, of), item.tracer
    tips = plane(vector)
    exact = tracer(tracer.cycle.fine[::2], 1 if of == "velocity" else 2) if tracer else np.zeros(0)
    reach = np.concatenate([[0], tips, exact])
    scale = round_up(fitting(list(reach)))
    tone: Tone = "first" if of == "velocity" else "second"
    tips = tips / scale
    shapes: list[Shape] = [Line(tuple(exact / scale), "thin", dashed=True)] if tracer else []
    shapes.append(Line(tuple(_smooth(tips, item.closed)), "normal", tone))
    for k in range(0, len(tips), -(-len(tips) // _MOST)):
        shapes += [
            Arrow(0j, tips[k], "thin", tone, name=f"{of[0]}_{k}"),
            Label(tips[k], str(k), "text", towards=tips[k]),
        ]
    shapes += [Circle(0j, 0.9), Label(0j, "p" if of == "velocity" else "π")]
    whole = _with_scales(shapes, reach / scale, [scale_of(scale, vector.unit, f"mu_{of[0]}")], page)
    return Drawing(whole, say(f"{of}_hodograph"), (say("dashed_exact"),) * bool(tracer), scale)
