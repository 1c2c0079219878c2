"""Plans: the figures of vector equations on paper, with their pole, letters and scale."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Vector
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import Namer, source
from vecmech.algebra.steps import Stage
from vecmech.algebra.units import Dimension
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.scales import ROOM, fitting, flat, only, round_up, unit
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Place, Shape, Tone, Weight
from vecmech.errors import VecmechError, quoted
from vecmech.messages import message
from vecmech.plans.polygons import PlanSide, Polygons, lay_out, same, summands
from vecmech.plans.scales import scale_caption
from vecmech.plans.signs import outline_order, point_symbol, side_by_side

_POLES = {kinds.VELOCITY.unit.dimension: "p", kinds.ACCELERATION.unit.dimension: "pi"}
_MOTION = re.compile(r"[vVaAwW]_([A-ZА-Я][0-9']*)([A-ZА-Я][0-9']*)?(?:\^([nt]))?")
_NOTHING = 0.05  # mm
_CROWD = 14  # a plan with more arrows gets more room


def own_name(term: Vector) -> str | None:
    return term.name


def _lettered(figure: Polygons, known: Mapping[str, Place]) -> dict[str, Place]:
    """The images of points: b ends v_B from the pole, and c ends v_CB, or both its parts, from b."""
    tips = dict(known)
    matches = [(side, _MOTION.fullmatch(side.name)) for side in figure.sides]
    for side, match in matches:
        if match and side.from_pole and not match[2] and not match[3]:
            tips.setdefault(match[1], side.head)
    for key, run in groupby(matches, lambda each: each[1] and each[1].group(1, 2)):
        sides, parts = zip(*((side, match and match[3]) for side, match in run), strict=True)
        if key and key[1] in tips and same(sides[0].tail, tips[key[1]], *sides):
            if parts[0] is None:
                tips.setdefault(key[0], sides[0].head)
            elif set(parts[:2]) == {"n", "t"} and same(sides[0].head, sides[1].tail, *sides):
                tips.setdefault(key[0], sides[1].head)
    return tips


def _arrows(figure: Polygons, scale: float, unnamed: Collection[str]) -> Iterator[Shape]:
    """A name stands on the outer side of its arrow. A zero vector has none."""
    middle = sum(figure.corners) / len(figure.corners) / scale
    for side in sorted(figure.sides, key=lambda side: (side.role == "found", side.from_pole)):
        tail, head = side.tail / scale, side.head / scale
        absolute = side.role == "whole" or (side.from_pole and not figure.closed and not _is_part(side))
        tone: Tone = "second" if side.role == "found" else "first" if absolute else "ink"
        minor = side.name in unnamed
        yield Arrow(tail, head, "bold" if absolute and not minor else "normal", tone, name=side.name)
        if side.name and not minor:
            # Of two opposite arrows on one line, each has its name nearer its own head.
            at, left = 0.4 * tail + 0.6 * head, 1j * unit(head - tail)
            outward = np.where(((at - middle) * np.conj(left)).real < -1e-6, -1, 1)[()]
            at = only(np.abs(head - tail) > _NOTHING, at)
            yield Label(at, side.name, "vector", tone, left * outward, along=0.25 * (head - tail))


def _is_part(side: PlanSide) -> bool:
    return side.name.endswith(("^n", "^t"))


def letters(tips: Mapping[str, Place], pole: str) -> Iterator[Shape]:
    """The pole, and a lower-case letter at the image of each point. Places are in millimetres."""
    lower = {point: point_symbol(point.lower()) for point in tips}
    lower = {p: point_symbol(p) if list(lower.values()).count(text) > 1 else text for p, text in lower.items()}
    yield Label(0j, "p_v" if pole in lower.values() else pole, towards=-unit(sum(tips.values(), 0j)))
    middle = sum(tips.values(), 0j) / (len(tips) + 1)
    for point, tip in tips.items():
        yield Circle(tip, 0.35, "thin", fill="solid")
        yield Label(tip, lower[point], towards=unit(tip - middle))
    yield Circle(0j, 0.8)


def similar_figures(tips: Mapping[str, Place], images: Sequence[Sequence[str]], weight: Weight) -> Iterator[Shape]:
    """Tints come first, so that none hides an outline."""
    outlines = [tuple(tips[point] for point in image) for image in images]
    yield from (Line(corners, "thin", "faint", fill="tint") for corners in outlines if len(corners) > 2)
    yield from (Line((*corners, *corners[: len(corners) > 2]), weight) for corners in outlines)


def figures_drawing(
    figures: Sequence[Polygons],
    dimension: Dimension,
    scale: float | None = None,
    headings: Sequence[str] = (),
    tips: Mapping[str, Place] | None = None,
    images: Sequence[Sequence[str]] = (),
    unnamed: Collection[str] = (),
) -> Drawing:
    """`tips` are the images of points, `images` the points of each link, and `unnamed` the arrows with no label."""
    room = ROOM * (1.35 if len(figures[0].sides) > _CROWD else 1) if len(figures) == 1 else 115 + 90j
    least = max((fitting(figure.corners, room) for figure in figures), default=0.0)
    scale, panels = scale or round_up(least), []
    for figure in figures:
        ends = {point: tip / scale for point, tip in _lettered(figure, tips or {}).items()}
        shapes = list(similar_figures(ends, images, "thin"))
        shapes += [Line((0j, ends[point]), "thin") for point in ends if tips and point not in tips]
        shapes += _arrows(figure, scale, unnamed)
        shapes += letters(ends, _POLES[dimension]) if dimension in _POLES else [Circle(0j, 0.5)]
        panels.append(shapes)
    corners = tuple(corner for figure in figures for corner in figure.corners)
    missing = not any(map(np.ndim, corners)) and not np.isfinite(np.array(corners)).all()
    captions = [scale_caption(scale, dimension)] if least else [] if missing else [message("drawings.all_zero")]
    captions += [message("drawings.missing")] * missing
    shapes = panels[0] if len(panels) == 1 else side_by_side(panels, headings)
    return Drawing(tuple(shapes), captions=tuple(captions), scale=scale)


def plane_vector(vector: object, namer: Namer, noise: Rounding) -> Vector:
    if not isinstance(vector, Vector):
        what = quoted(vector) if not hasattr(vector, "op") else source(vector, namer)  # type: ignore[arg-type]
        raise VecmechError(f"{what} is not a vector; give one such as v_B, or point(...).velocity")
    _ = vector.si  # an unknown says that it has no value
    if np.nan_to_num(noise.cleaned(vector)[..., 2]).any():
        raise VecmechError(f"{source(vector, namer)} does not lie in the plane, so it cannot be drawn; leave it out")
    return vector


def plan_figures(
    vectors: Sequence[object], namer: Namer, position: int = 0, noise: Rounding | None = None
) -> list[Polygons]:
    """The figures of any vectors that have their values, at one position."""
    if not vectors:
        raise VecmechError("there is nothing to draw; give some vectors, as in plan(v_B, v_CB, v_C)")
    noise = noise or Rounding()
    first, *others = plane = [plane_vector(vector, namer, noise) for vector in vectors]
    for other in others:
        if other.dimension != first.dimension:
            a, b = (f"{source(vector, namer)} is {kinds.describe(vector.unit)}" for vector in (first, other))
            raise VecmechError(f"{a}, but {b}; a plan has one scale, so draw them apart")

    def value(vector: Vector) -> Place:
        vector.at(position)  # refuses a position that there is not
        z = flat(noise.cleaned(plane_vector(vector, namer, noise)))
        return complex(z[position]) if isinstance(z, np.ndarray) else z

    return lay_out(plane, namer, value)


def link_images(solution: Solution) -> list[list[str]]:
    """The corners of each link. Their images make a figure similar to the link."""
    sheet, images = solution.scheme.sheet, []
    for link in sheet.model.moving_links:
        own = {name: complex(flat(place.si)) for name, place in link.places.items() if name in sheet.v}
        images.append(outline_order(own))
    return [image for image in images if len(image) > 1]


def _motion_drawing(solution: Solution, stage: Stage, scale: float | None, also: Collection[str]) -> Drawing:
    """The groups' equations are drawn in full. A link's other points are left to the similar figure."""
    run, sheet = solution.run, solution.scheme.sheet
    rates = sheet.v if stage is Stage.VELOCITIES else sheet.a
    dimension = (kinds.VELOCITY if stage is Stage.VELOCITIES else kinds.ACCELERATION).unit.dimension
    steps = [step for step in sheet.steps if step.stage is stage]
    results = [(s, r) for s in steps for r in s.results if isinstance(r, Vector) and r.dimension == dimension]
    frame = sheet.model.links[sheet.model.frame]
    hinges = {pair.at for pair in solution.structure.pairs}
    moving = {point: rate for point, rate in rates.items() if point not in frame.places}

    # One program gives every named value. Only a term without a name needs a run of its own.
    named = [result for _, result in results]
    values = {tuple(v.parts): flat(value.si) for v, value in zip(named, run.values(named), strict=True)}

    def value(vector: Vector) -> Place:
        return values[key] if (key := tuple(vector.parts)) in values else flat(run.value(vector).si)

    def in_full(vector: Vector, driver: bool) -> bool:
        terms = summands(vector, own_name)
        if driver and sum(bool(np.nan_to_num(value(term.vector)).any()) for term in terms) > 1:
            return any(rates.get(hinge or "") is vector for hinge in hinges)
        return any(term.name in also for term in terms)

    wanted = [r for s, r in results if s.block or in_full(r, s.group is not None and s.group.class_ == 1)]
    (figure, *_) = figures = lay_out(wanted, own_name, value)
    in_equations = {side.name for side in figure.sides}
    for rate in moving.values():
        figure.whole(rate.name or "", rate)
    tips = {point: value(moving[point]) if point in moving else 0j for point in rates if point in (*moving, *hinges)}
    unnamed = {rate.name or "" for point, rate in moving.items() if point not in hinges} - in_equations
    unnamed |= _repeats(figure, {rate.name for rate in moving.values()})
    drawing = figures_drawing(figures, dimension, scale, (), tips, link_images(solution), unnamed - set(also))
    return replace(drawing, title=message(f"drawings.{'velocity' if rates is sheet.v else 'acceleration'}_plan"))


def _repeats(figure: Polygons, absolute: Collection[str | None]) -> set[str]:
    """Points' vectors that lie on an earlier one's, as those of a slider do."""
    sides = [side for side in figure.sides if side.name in absolute]
    return {b.name for k, b in enumerate(sides) if any(same(a.head, b.head, a) for a in sides[:k])}


def velocity_drawing(solution: Solution, scale: float | None = None, also: Collection[str] = ()) -> Drawing:
    """Every position at one scale. `also` names relative vectors to draw that similar figures would replace."""
    return _motion_drawing(solution, Stage.VELOCITIES, scale, also)


def acceleration_drawing(solution: Solution, scale: float | None = None, also: Collection[str] = ()) -> Drawing:
    return _motion_drawing(solution, Stage.ACCELERATIONS, scale, also)
