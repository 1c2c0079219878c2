"""A scheme from the position vectors of a user's own calculation."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import Namer, source
from vecmech.document.drawing.scales import flat, unit
from vecmech.document.drawing.shapes import Place
from vecmech.errors import VecmechError, located, quoted, suggestion
from vecmech.plans.skeleton import Skeleton, Slide
from vecmech.plans.vector_plans import plane_vector


class _Points:
    """Gives each position vector its point: r_B is B."""

    def __init__(self, namer: Namer) -> None:
        self.namer, self.noise = namer, Rounding()
        self.places: dict[str, Place] = {}
        self.unlettered: set[str] = set()
        self.counts: set[int] = set()

    def place(self, vector: Any) -> Place:
        vector = plane_vector(vector, self.namer, self.noise)
        self.counts |= {vector.count} - {None}
        if len(self.counts) > 1:
            raise VecmechError(f"{source(vector, self.namer)} has other positions than the rest; compute all alike")
        return flat(vector.si)

    def name(self, vector: Any) -> str:
        place, symbol = self.place(vector), self.namer(vector)
        if vector.dimension != kinds.LENGTH.unit.dimension:
            raise VecmechError(f"{source(vector, self.namer)} is {kinds.describe(vector.unit)}; give a position")
        name = symbol.removeprefix("r_") if symbol else f"#{id(vector)}"
        if np.any(np.abs(self.places.setdefault(name, place) - place) > 1e-9 * np.abs(place)):
            raise VecmechError(f"two different points are called {quoted(name)}; give each its own name")
        self.unlettered |= set() if symbol else {name}
        return name


def skeleton_from(links: Any, slides: Any, frame: Any, namer: Namer) -> Skeleton:
    if not isinstance(links, Mapping) or not all(isinstance(own, list | tuple) for own in links.values()):
        raise VecmechError('give each link a list of its points, as in {"0": [r_A], "1": [r_A, r_B]}', "links")
    points, members = _Points(namer), {}
    for link, vectors in links.items():
        with located(f"links[{quoted(link)}]"):
            members[str(link)] = list(dict.fromkeys(map(points.name, vectors)))
    if not points.places:
        raise VecmechError("there are no points; give each link its position vectors", "links")
    if str(frame) not in members:
        raise VecmechError(f"there is no link {quoted(frame)}; {suggestion(str(frame), members)}", "frame")

    pairs = []
    for index, slide in enumerate(slides if isinstance(slides, Sequence) else [slides]):
        with located(f"slides[{index}]"):
            if not isinstance(slide, list | tuple) or len(slide) != 4:
                raise VecmechError("give (slider, guide's link, slider's origin, vector along the guide)")
            slider, on = str(slide[0]), str(slide[1])
            for link in (slider, on):
                if link not in members:
                    raise VecmechError(f"there is no link {quoted(link)}; {suggestion(link, members)}")
            origin, e = points.name(slide[2]), points.place(slide[3])
            if np.any(e == 0):
                raise VecmechError("the vector along the guide is zero; give one such as X")
            members[slider] += [origin] * (origin not in members[slider])
            pairs.append(Slide(slider, on, origin, unit(e)))
    return Skeleton(points.places, members, pairs, str(frame), points.unlettered)
