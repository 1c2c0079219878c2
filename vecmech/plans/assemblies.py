"""Every assembly of a mechanism, side by side."""

from dataclasses import replace
from typing import Any

import numpy as np

from vecmech.analysis.assemblies import Assemblies
from vecmech.analysis.assemblies_section import count_text, say
from vecmech.document.drawing.scales import fitting, round_up
from vecmech.document.drawing.shapes import Drawing, Label, Shape, mapped, places
from vecmech.errors import VecmechError
from vecmech.plans.kinematic_scheme import LENGTH, skeleton_of
from vecmech.plans.scales import scale_caption

_MOST_DRAWN = 36
_GAP = 12 + 20j  # between schemes, in millimetres


def assemblies_drawing(found: Assemblies) -> Drawing:
    """At one scale, and with the frame at one height along a row."""
    if not found:
        raise VecmechError(f"there is nothing to draw. {count_text(found)}")
    count, skeleton = min(len(found), _MOST_DRAWN), skeleton_of(found.run)
    across = 2 if count in (2, 4) else 3 if count <= 9 else 4
    points = {name: np.broadcast_to(place, len(found)) for name, place in skeleton.points.items()}
    scale = round_up(fitting(list(np.ravel([z[:count] for z in points.values()])), (62 + 62j) * (1 + (across < 3) / 3)))
    panels = []
    for k in range(count):
        slides = [replace(slide, e=complex(np.broadcast_to(slide.e, len(found))[k])) for slide in skeleton.slides]
        one = replace(skeleton, points={name: complex(z[k]) for name, z in points.items()}, slides=slides)
        panels.append(one.scaled(scale).shapes())

    shapes: list[Shape] = []
    left, width = (every := _spots(panels).real).min(), np.ptp(every) + _GAP.real
    top = 0.0
    for first in range(0, count, across):
        heights = _spots(panels[first : first + across]).imag
        for k in range(first, min(first + across, count)):
            corner = complex((k - first) * width, top)
            shift = corner - complex(left, heights.max() + 9)
            shapes += [mapped(shape, lambda z: z, shift) for shape in panels[k]]
            heading = say("named_taken" if found[k].taken else "named", number=k + 1)
            shapes.append(Label(corner + (width - _GAP.real) / 2, heading, "text", "first", towards=1j))
        top -= np.ptp(heights) + _GAP.imag + 4
    captions = [
        scale_caption(scale, LENGTH),
        *[say("first_drawn", shown=count, count=len(found))] * (count < len(found)),
    ]
    captions += found.notes * (not found.complete)
    return Drawing(tuple(shapes), say("title", position=found.start), tuple(captions), scale)


def _spots(panels: list[list[Shape]]) -> Any:
    spots = np.array([place for panel in panels for shape in panel for place in places(shape)] or [0], complex)
    return spots[np.isfinite(spots)]
