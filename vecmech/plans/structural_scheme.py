"""The structural scheme: the driver and each Assur group, drawn apart."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from vecmech.analysis.run import Analysis, Run
from vecmech.document.drawing.scales import fitting
from vecmech.document.drawing.shapes import Drawing, Shape
from vecmech.messages import message
from vecmech.model.structure import Group
from vecmech.plans.kinematic_scheme import drive_arrows, over_the_cycle, skeleton_of
from vecmech.plans.signs import side_by_side
from vecmech.plans.skeleton import Skeleton


def _clearest(analysis: Analysis) -> Skeleton:
    """At a position with the pairs well apart, no group near a dead point, and the crank aslant."""
    run, sheet = over_the_cycle(analysis), analysis.scheme.sheet
    skeleton = skeleton_of(run)
    score = np.where(run.assembled, 1.0, np.nan)
    score *= 1 + np.abs(np.sin(2 * run.positions)) * sheet.model.input.turns
    for margin in run.values([assembly.margin for assembly in sheet.assemblies]):
        score *= np.clip(margin.si, 0, 0.3)
    for a, b in combinations({*skeleton.hinges, *(slide.origin for slide in skeleton.slides)}, 2):
        score *= np.clip(np.abs(skeleton.points[a] - skeleton.points[b]) / (0.15 * sheet.size), 0.1, 1)
    best = int(np.argmax(np.nan_to_num(score, nan=-1).round(9)))
    return skeleton_of(Run(analysis, run.positions[[best]], single=True, forces=False))


def _panel(analysis: Analysis, skeleton: Skeleton, group: Group) -> list[Shape]:
    """A structure has no scale, so each group is as large as it needs to be."""
    shown = [point for link in group.links for point in skeleton.links[link]]
    shown += [slide.origin for slide in skeleton.slides if slide.on in group.links]
    room = 20 + 20j if group.class_ == 1 else (24 + 21j) * len(group.links) ** 0.8 * 1.2
    skeleton = skeleton.scaled(fitting([skeleton.points[point] for point in shown], room) or 1)
    shapes = [*skeleton.ground(group.links), *skeleton.bodies(group.links)]
    shapes += skeleton.marks(group.links, among=skeleton.hinges)
    return [*shapes, *drive_arrows(analysis, skeleton, group.links)]


def structure_drawing(analysis: Analysis) -> Drawing:
    structure, skeleton = analysis.scheme.structure, _clearest(analysis)
    # Only pairs matter here. A slider's other points are brought on to its guide, to give its body a length.
    sliders, points = {slide.slider: slide for slide in skeleton.slides}, dict(skeleton.points)
    for link, slide in sliders.items():
        for point in set(skeleton.links[link]) - set(skeleton.hinges):
            points[point] -= 1j * slide.e * ((points[point] - points[slide.origin]) * np.conj(slide.e)).imag
    links = {k: [p for p in own if p in skeleton.hinges or k in sliders] for k, own in skeleton.links.items()}
    # A link with one pair only, as a crank may be, keeps its other points.
    links |= {k: list(skeleton.links[k]) for k in analysis.scheme.efforts if not links[k][1:]}
    skeleton = replace(skeleton, points=points, links=links)

    groups = structure.sequence
    shapes = side_by_side([_panel(analysis, skeleton, group) for group in groups], list(map(str, groups)))
    counts = {"links": len(structure.links), "pairs": len(structure.pairs), "mobility": structure.mobility}
    captions = (structure.formula, message("drawings.mobility", **counts))
    return Drawing(tuple(shapes), message("drawings.structure"), captions)
