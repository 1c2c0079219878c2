"""A group's free-body diagram and its force plan, at one position."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Vector
from vecmech.algebra.steps import Stage, Step
from vecmech.analysis.noise import noise_of
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.scales import fitting, flat, round_up, unit
from vecmech.document.drawing.shapes import Drawing, Shape, Tone, places
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.plans.arrows import ForceArrows
from vecmech.plans.kinematic_scheme import LENGTH, skeleton_of
from vecmech.plans.polygons import Polygons, equations_of, summands
from vecmech.plans.scales import amount, scale_caption
from vecmech.plans.signs import sense_sign, turning
from vecmech.plans.skeleton import Skeleton
from vecmech.plans.vector_plans import figures_drawing, own_name, plan_figures

FORCE = kinds.FORCE.unit.dimension
TONES: dict[str, Tone] = {"reaction": "second", "friction": "second", "drive": "second", "inertia": "third"}


def tone_of(action: Action) -> Tone:
    return TONES.get(action.cause, "first")


def _sense(solution: Solution, name: str) -> int:
    """A force is given by its size, but a balancing force has the sign that it has in the tables."""
    found = {drive.balancing.name: drive.balancing.si for drive in solution.drivers}
    return -1 if found.get(name, solution.drivers[0].balancing.si if name == "F_b" else 0) < 0 else 1


def _outer_loads(solution: Solution, group: Group) -> Iterator[Action]:
    """With their values, and a drive with its pair. A reaction that was found in two parts is shown in them."""
    sheet = solution.scheme.sheet
    driven = {drive.driver.link: drive.pair for drive in sheet.drives.values()}
    for link in group.links:
        for action in sheet.actions[link]:
            if action.pair not in group.inner:
                vector = solution.run.redo(action.vector)
                pair = action.pair or (driven.get(link) if action.cause == "drive" else None)
                parts = [term.vector for term in summands(vector, own_name) if term.name.endswith(("^n", "^t"))]
                for part in parts if len(parts) == 2 else [vector]:
                    yield replace(action, vector=part, pair=pair)


def _arc_of(skeleton: Skeleton, moment: Action) -> tuple[complex, complex, float]:
    """An arc's centre, the direction that it crosses, and its least radius.

    A pair's moment goes round that pair. Any other goes round its slider, or across its link.
    """
    link, hinge = moment.link, moment.pair and moment.pair.at
    slider = moment.pair.slider if moment.pair and not hinge else link
    seat = next((slide for slide in skeleton.slides if slide.slider == slider), None)
    if seat and (not hinge or hinge == seat.origin):
        return complex(skeleton.points[seat.origin]), complex(seat.e * (0.6 + 0.8j)), 9
    own = [complex(skeleton.points[point]) for point in skeleton.links[link]]
    own += [complex(skeleton.points[slide.origin]) for slide in skeleton.slides if link in (slide.slider, slide.on)]
    if hinge:
        centre = complex(skeleton.points[hinge])
        return centre, complex(unit(sum(own) / len(own) - centre + 1e-9)), 6
    start, end = max(((a, b) for a in own for b in own), key=lambda ends: abs(ends[0] - ends[1]))
    e = complex(unit(end - start + 1e-9))
    # Rounded, so that noise does not choose between two places that are equally clear.
    crossing = max(np.linspace(start, end, 11)[2:-2], key=lambda z: round(min(abs(z - point) for point in own), 6))
    return crossing - 10 * e if abs(end - start) > 15 else start, e, 10


def _couples(skeleton: Skeleton, moments: list[tuple[Action, float]]) -> Iterator[Shape]:
    """Each moment with its sense. An arc that would lie on an earlier one stands further out, so pairs come first."""
    drawn = np.zeros(0, complex)
    for moment, sense in sorted(moments, key=lambda each: each[0].pair is None):
        centre, across, least = _arc_of(skeleton, moment)
        for radius in count(least, 1.5):
            arc = list(turning(centre, across, radius, sense, moment.vector.name or "", tone_of(moment)))
            dots = np.array([place for shape in arc for place in places(shape)])
            if not (np.abs(dots[:, None] - drawn) < 3.5).any():
                break
        drawn = np.append(drawn, dots)
        yield from arc


def free_body_drawing(solution: Solution, group: Group) -> Drawing:
    """The group alone, with all that acts on it from outside."""
    skeleton, noise = skeleton_of(solution.run), noise_of(solution.run)
    loads = list(_outer_loads(solution, group))
    shown = [*(p for link in group.links for p in skeleton.links[link]), *(load.at for load in loads if load.at)]
    least = fitting([skeleton.points[point] for point in shown], 115 + 105j if group.class_ > 1 else 70 + 60j)
    extended = least > 1e-9 * solution.scheme.sheet.size  # sliders on one pin have no size to scale
    scale = round_up(least) if extended else 1.0
    skeleton = replace(skeleton.scaled(scale), sleeves=False)
    bodies = list(skeleton.bodies(group.links))
    arrows, moments, legend, missing = ForceArrows(bodies), [], [], False
    for load in loads:
        value, name = noise.cleaned(load.vector), load.vector.name or ""
        size = float(np.linalg.norm(value))
        missing |= not np.isfinite(size)
        if size > 0 and load.at is None:
            moments.append((load, value[2]))
        elif size > 0 and load.at is not None:
            arrows.add(complex(skeleton.points[load.at]), complex(flat(value)), name, tone_of(load))
        if np.isfinite(size):
            size *= _sense(solution, name) if load.at else 1
            legend.append((name, f"{amount(size, load.vector)} {sense_sign(value[2])}".strip()))
    acting = *_couples(skeleton, moments), *arrows.shapes
    shapes = (*skeleton.ground(group.links, held=False), *bodies, *acting, *skeleton.marks(group.links))
    captions = [scale_caption(scale, LENGTH)] * extended + [message("drawings.directions_only")]
    captions += [message("drawings.missing")] * missing
    return Drawing(shapes, message("drawings.free_body", group=group.symbol), tuple(captions), scale, tuple(legend))


def _heading(step: Step) -> str:
    if step.link is None:
        return message("drawings.whole_group")
    return message(f"drawings.{'with_force' if step.role is Role.PIVOT_WITH_FORCE else 'one_link'}", **step.about)


def force_plan_drawing(solution: Solution, group: Group, scale: float | None) -> Drawing:
    """One polygon for each balance of forces that the group's steps hold."""
    steps = [step for step in solution.steps if step.stage is Stage.REACTIONS and step.group == group]
    forces = {step: [r for r in step.results if isinstance(r, Vector) and r.dimension == FORCE] for step in steps}
    wholes = [force for own in forces.values() for force in own if summands(force, own_name)]
    figures: list[Polygons] = []
    headings: list[str] = []
    for step, found in forces.items():
        if step.block and found and any(equations_of(step.block, found[0], own_name)):
            own = plan_figures(found, own_name, noise=noise_of(solution.run, printed=False))
            figures += own
            headings += [_heading(step) if len(own) == 1 else ""] * len(own)
    for whole in wholes:
        for figure in figures:
            if (start := figure.start_of(summands(whole, own_name))) is not None:
                figure.whole(whole.name or "", whole, start)
    drawing = figures_drawing(figures, FORCE, scale, headings)
    sizes = {side.name.lstrip("−"): np.abs(side.head - side.tail) for figure in figures for side in figure.sides}
    like = solution.reactions[0].force
    noise, vectors = noise_of(solution.run), (r for step in solution.steps for r in step.results)
    nil = {vector.name for vector in vectors if vector.name in sizes and not noise.cleaned(vector).any()}
    shown = {name: 0 if name in nil else float(size) * _sense(solution, name) for name, size in sizes.items()}
    legend = tuple((name, amount(size, like)) for name, size in shown.items() if name and np.isfinite(size))
    return replace(drawing, title=message("drawings.force_plan", group=group.symbol), legend=legend)
