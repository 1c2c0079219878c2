"""The kinematic scheme of a solved mechanism, with its positions and paths."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.tape import Array
from vecmech.analysis.positions import equal_steps
from vecmech.analysis.run import Analysis, Run
from vecmech.analysis.solution import Solution
from vecmech.document.drawing.scales import fitting, flat, only, round_up, unit
from vecmech.document.drawing.shapes import NOWHERE, Arrow, Circle, Drawing, Label, Line, Shape
from vecmech.groups.sheet import Drive
from vecmech.messages import message
from vecmech.model.parts import Model
from vecmech.plans.scales import scale_caption
from vecmech.plans.signs import BLOCK, damper, point_symbol, spring, spring_and_damper, support, turning
from vecmech.plans.skeleton import Skeleton, Slide

_CYCLE = 180  # positions that trace a path, and find the ends of a guide
_ROOM = 155 + 125j
LENGTH = kinds.LENGTH.unit.dimension


def skeleton_of(run: Run) -> Skeleton:
    """In metres. A link has its named points, its centre of mass, and the places of its loads."""
    sheet, model = run.scheme.sheet, run.scheme.model
    links, unlettered = {}, set()
    for link in model.links.values():
        lettered = [*link.points, link.centre, *model.loaded_places(link.id)]
        origin = link.slides and link.slides.origin
        links[link.id] = [place for place in link.places if place in lettered or place == origin]
        unlettered |= set(links[link.id]) - set(lettered)
    names = list(dict.fromkeys(place for own in links.values() for place in own))
    sliders = [(link.id, link.slides) for link in model.links.values() if link.slides]
    values = run.values([*(sheet.r[name] for name in names), *(sheet.e[slider] for slider, _ in sliders)])
    places = [flat(value.si) for value in values]
    points = dict(zip(names, places, strict=False))
    points |= {name: flat(model.links[model.frame].places[name].si) for name in links[model.frame]}
    slides = [Slide(k, s.on, s.origin, e) for (k, s), e in zip(sliders, places[len(names) :], strict=True)]
    return Skeleton(points, links, slides, model.frame, unlettered)


def over_the_cycle(analysis: Analysis, first: Sequence[float] | Array = ()) -> Run:
    """Some positions, and after them the whole cycle. A driving slider with no `end` has none, and stays put."""
    given = analysis.scheme.model.input
    endless = not given.turns and given.end is None
    cycle = np.full(_CYCLE, [*first, given.start.si][0]) if endless else equal_steps(given, _CYCLE)
    positions = np.concatenate([first, cycle])
    return Run(analysis, positions, single=False, forces=False)


def scale_of(skeleton: Skeleton, room: complex = _ROOM) -> float:
    """The round scale at which the whole motion fits. A slider that runs off to infinity is let go."""
    z = np.concatenate([np.atleast_1d(place) for place in skeleton.points.values()])
    z = np.append(z[np.isfinite(z)], [] if np.isfinite(z).any() else [0])
    sweep = max(np.ptp(z.real) / room.real, np.ptp(z.imag) / room.imag)
    return round_up(min(sweep, 2 * fitting(list(skeleton.points.values()), room) or sweep))


def skeleton_drawing(skeleton: Skeleton, scale: float | None = None) -> Drawing:
    scale = scale or scale_of(skeleton)
    return Drawing(tuple(skeleton.scaled(scale).shapes()), captions=(scale_caption(scale, LENGTH),), scale=scale)


def drive_arrows(analysis: Analysis, skeleton: Skeleton, links: Collection[str] | None = None) -> Iterator[Shape]:
    """The arrows that show which links drive, and which way."""
    for drive in analysis.scheme.sheet.drives.values():
        if links is None or drive.pair.second in links:
            yield from _drive_arrow(analysis.scheme.model, drive, skeleton)


def _drive_arrow(model: Model, drive: Drive, skeleton: Skeleton) -> Iterator[Shape]:
    """Under a law it shows the way in which the driver first moves."""
    driver = drive.driver
    speeds = np.ravel(driver.speed.si if driver.law is None else np.diff(np.ravel(driver.law.position.si)))
    sense = -1 if [*speeds[speeds != 0], 0][0] < 0 else 1
    if drive.pair.at:
        pivot = skeleton.points[drive.pair.at]
        arms = [skeleton.points[point] - pivot for point in skeleton.links[driver.link]]
        arms += [12 * slide.e for slide in skeleton.slides if slide.on == driver.link]
        arm = max(arms, key=lambda z: abs(skeleton.once(z)))
        length = float(np.nan_to_num(abs(skeleton.once(arm))))
        radius = min(0.55 * length, 14) if length > 16 else max(length + 5, 9)
        yield from turning(pivot, unit(arm + 1e-9j), radius, sense, f"omega_{model.subscript(driver)}", "first")
    else:
        slide = next(slide for slide in skeleton.slides if slide.slider == driver.link)
        at, half = skeleton.points[slide.origin] - slide.e * 1j * (BLOCK.imag + 4.5), 6 * sense * slide.e
        yield Arrow(at - half, at + half, tone="first")
        yield Label(at, f"v_{driver.link}", tone="first", towards=-1j * slide.e, along=half)


def _springs(model: Model, skeleton: Skeleton) -> Iterator[Shape]:
    """Those with two ends. One that acts in torsion or along a guide has no place to be drawn at."""
    for load in model.loads:
        if (own := load.spring) and own.to and load.at:
            start, end = skeleton.points[own.to], skeleton.points[load.at]
            if own.on == model.frame and own.to not in skeleton.hinges:
                yield from support(skeleton.once(start), skeleton.once(unit(start - end)) or -1j)
            sign = damper if own.stiffness is None else spring if own.damping is None else spring_and_damper
            yield from sign(start, end)


def _within_reach(skeleton: Skeleton) -> Skeleton:
    """Without the positions, after the first, at which a slider has run far off, as a tangent mechanism's does."""
    table = np.array(np.broadcast_arrays(*skeleton.points.values())).reshape(len(skeleton.points), -1)
    spread = np.abs(table - table[0]).max(axis=0)
    near = spread <= max(3 * np.nanmedian(spread), spread[0])
    return replace(skeleton, points={name: only(near, z) if np.ndim(z) else z for name, z in skeleton.points.items()})


def _scheme(analysis: Analysis, skeleton: Skeleton, scale: float | None) -> tuple[Drawing, Skeleton]:
    drawing = skeleton_drawing(skeleton, scale)
    skeleton = skeleton.scaled(drawing.scale or 1)
    shapes = (*_springs(analysis.scheme.model, skeleton), *drawing.shapes, *drive_arrows(analysis, skeleton))
    return replace(drawing, shapes=shapes, title=message("drawings.scheme")), skeleton


def scheme_drawing(solution: Solution, scale: float | None = None) -> Drawing:
    """Every position of a solution, at one scale."""
    return _scheme(solution.run.analysis, skeleton_of(solution.run), scale)[0]


def position_plan(solution: Solution, overlay: int, paths: Sequence[str], scale: float | None) -> Drawing:
    """A solution's one position in bold, over thin equal steps of the cycle and the paths of points."""
    analysis, model = solution.run.analysis, solution.scheme.model
    driver = model.drivers[0]
    steps = equal_steps(model.input, overlay) if overlay else np.zeros(0)
    run = over_the_cycle(analysis, np.append(solution.run.positions, steps))
    drawing, skeleton = _scheme(analysis, _within_reach(skeleton_of(run)), scale)
    ghost = Drawing(tuple(skeleton.bodies(solution.structure.links, ghost=True)))
    hinges = [skeleton.points[point] for point in skeleton.hinges if point not in skeleton.links[skeleton.frame]]
    ghost = Drawing((*ghost.shapes, *(Circle(hinge, 0.6, "thin", "faint") for hinge in hinges)))
    under = [shape for k in range(overlay) for shape in ghost.frame(k + 1).shapes]

    pins = [point for point in skeleton.links[driver.link] if point not in skeleton.links[skeleton.frame]]
    pins = sorted(pins, key=lambda point: point not in skeleton.hinges)[:1] * bool(overlay)
    traced: list[Shape] = []
    for point in dict.fromkeys([*pins, *paths]):
        track = np.broadcast_to(skeleton.points[point], 1 + overlay + _CYCLE)
        path = [*track[1 + overlay :], *track[1 + overlay :][:1].repeat(model.input.end is None)]
        path = _broken(np.array(path))
        if point in paths:
            traced.append(Line(tuple(path), tone="second"))
        else:
            under.append(Line(tuple(path), "thin", "faint"))
        apart = np.nan_to_num(np.fmax.reduce(np.abs(np.diff(track[1 : 1 + overlay])), initial=0))
        stride = next((n for n in (1, 2, 3, 6) if n * apart > 8), 12)  # so that the numbers have room
        for k, place in enumerate(track[1 : 1 + overlay]):
            traced += [Circle(place, 0.5, "thin", "second", "solid")] * (point in paths)
            outward = unit(place - np.nansum(path) / len(path)) if driver.turns else -1j
            name = f"{point_symbol(point)}{',' if '_' in point_symbol(point) else '_'}{k}"
            under += [Label(place, name, tone="faint", towards=outward)] * (point in pins and not k % stride)
    # A plate's tint hides nothing. A path lies over the links too, as a slider's point may never leave its block.
    bold = drawing.frame(0).shapes
    tints = [shape for shape in bold if isinstance(shape, Line) and shape.fill == "tint"]
    marks = [shape for shape in bold if isinstance(shape, Circle)]
    links = [shape for shape in bold if shape not in tints + marks]
    return replace(drawing, shapes=(*tints, *under, *links, *traced, *marks))


def _broken(path: np.ndarray) -> list[complex]:
    """A path with a gap wherever the point leaps, as it does through infinity or on to another assembly."""
    steps = np.nan_to_num(np.abs(np.diff(path)))
    beside = np.maximum(np.append(steps[1:], 0), np.append(0, steps[:-1]))
    leaps = (steps > 5 * beside + 1) | (steps > _ROOM.real)
    return list(np.insert(path, np.flatnonzero(leaps) + 1, NOWHERE))
