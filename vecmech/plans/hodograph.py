"""A polar diagram: the curve that a vector's tip traces over the cycle."""

import math

import numpy as np

from vecmech.algebra.rounding import Rounding
from vecmech.algebra.source import Namer
from vecmech.algebra.term import Grid
from vecmech.document.drawing.scales import flat, round_up, unit
from vecmech.document.drawing.shapes import Arrow, Circle, Drawing, Label, Line, Shape
from vecmech.errors import VecmechError
from vecmech.messages import message
from vecmech.plans.scales import amount, scale_caption
from vecmech.plans.vector_plans import plane_vector

_RADIUS = 55.0  # mm
_RAYS = 12
_CROWDED = 6.0  # mm from the pole, within which numbers could not be told apart


def polar_drawing(vector: object, namer: Namer) -> Drawing:
    """With a numbered ray to about 12 of the positions, and an arrow to the largest value."""
    noise = Rounding()
    vector = plane_vector(vector, namer, noise)
    if (vector.count or 0) < 2:
        raise VecmechError("a polar diagram needs a vector at several positions; solve with positions=360")
    if isinstance(vector.count, Grid):
        raise VecmechError("a polar diagram shows one variant of a sweep; take the vector from sweep.variant(k)")
    values = np.asarray(flat(noise.cleaned(vector)))
    sizes = np.nan_to_num(np.abs(values), posinf=0)
    if not sizes.any():
        return Drawing((Circle(0j, 0.8),), message("drawings.polar"), (message("drawings.all_zero"),))
    scale, step = round_up(sizes.max() / _RADIUS), round_up(sizes.max() / 5, (1, 2, 5, 10))
    tips, rings = values / scale, math.floor(sizes.max() / step + 1e-9)
    reach = sizes.max() / scale + 6

    shapes: list[Shape] = [Circle(0j, (k + 1) * step / scale, "thin", "faint", "none") for k in range(rings)]
    for axis, e in (("x", 1 + 0j), ("y", 1j)):
        shapes += [Arrow(-(reach - 4) * e, reach * e, "thin", "faint"), Label(reach * e, axis, towards=e)]
    # A whole turn's last position is one step short of its first; a stroke's is not.
    steps = np.abs(np.diff(tips))
    closes = len(tips) > 3 and abs(tips[-1] - tips[0]) <= 2 * max(steps[0], steps[-1])
    shapes.append(Line((*tips, *tips[: int(closes)]), "bold", "first"))
    for k in range(0, len(tips), -(-len(tips) // _RAYS)):
        shapes += [Line((0j, tips[k]), "thin"), Circle(tips[k], 0.6, tone="first")]
        shapes += [Label(tips[k], str(k), "text", towards=unit(tips[k]))] * bool(abs(tips[k]) > _CROWDED)
    name, largest = namer(vector) or "", tips[np.argmax(sizes)]
    shapes += [Arrow(0j, largest, tone="second", name=name), Circle(0j, 0.8)]
    shapes.append(Label(largest / 2, name, "vector", "second", 1j * unit(largest), along=0.3 * largest))
    about = {"step": amount(step, vector), "largest": amount(sizes.max(), vector), "position": np.argmax(sizes)}
    captions = (message("drawings.largest", **about), message("drawings.rings", **about))
    return Drawing(tuple(shapes), message("drawings.polar"), (*captions, scale_caption(scale, vector.dimension)), scale)
