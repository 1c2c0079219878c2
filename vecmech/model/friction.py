"""Reading a description's `[[friction]]`."""

import math
from collections.abc import Mapping
from typing import Any

from vecmech import names
from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar
from vecmech.errors import VecmechError, located
from vecmech.model.fields import ValueReader, label, table
from vecmech.model.parts import FrictionData, Link
from vecmech.numerals import typed_number

_HINGE, _GUIDE = ["at", "radius"], ["slider", "length", "ends"]


def read_friction(typed: object, values: ValueReader, links: Mapping[str, Link]) -> tuple[FrictionData, ...]:
    if not isinstance(typed, list | tuple):
        raise VecmechError("must be a list; head each pair with [[friction]], in double brackets", "friction")
    found: dict[tuple[str | None, str | None], FrictionData] = {}
    for number, value in enumerate(typed, 1):
        with located(f"friction[{number}]"):
            entry = _entry(table(value, ["coefficient", *_HINGE, *_GUIDE], ["coefficient"]), values, links)
            if found.setdefault((entry.at, entry.slider), entry) is not entry:
                pair = f"the hinge {entry.at}" if entry.at else f"slider {entry.slider}"
                raise VecmechError(f"{pair} has its friction already; keep one of the two")
    return tuple(found.values())


def _entry(entries: dict[str, Any], values: ValueReader, links: Mapping[str, Link]) -> FrictionData:
    if ("at" in entries) == ("slider" in entries):
        raise VecmechError('must name one pair: a hinge, like at = "B", or a guide, like slider = "3"')
    for key in _GUIDE if "at" in entries else _HINGE:
        if key in entries:
            raise VecmechError(f"belongs to a {'guide' if 'at' in entries else 'hinge'}; remove it", key)
    with located("coefficient"):
        if kinds.is_angle((angle := values.scalar(entries["coefficient"], None)).unit):
            tangent = typed_number(math.tan(angle.si), figures=4)
            raise VecmechError(f"is an angle of friction; give its tangent, coefficient = {tangent}")
    coefficient = values.optional(entries, "coefficient", kinds.NUMBER, signed=False)
    assert coefficient is not None
    if "at" in entries:
        points = [point for link in links.values() for point in link.points]
        with located("at"):
            point = names.find(label(entries["at"]), list(dict.fromkeys(points)), "there is no point")
            if points.count(point) < 2:
                raise VecmechError(f"{point} is on one link only, so it is no hinge; name a point that two share")
        radius = values.optional(entries, "radius", kinds.LENGTH, signed=False)
        if radius is None:
            raise VecmechError('a hinge needs the radius of its journal; add it, such as radius = "10 mm"')
        return FrictionData(coefficient, at=point, radius=radius)

    with located("slider"):
        slider = names.find(label(entries["slider"]), links, "there is no link")
        if links[slider].slides is None:
            raise VecmechError(f"link {slider} does not slide; name the link that has slides")
    if "length" in entries and "ends" in entries:
        raise VecmechError("has both the slider's length and the guide's ends; keep those of the shorter part")
    length = values.optional(entries, "length", kinds.LENGTH, signed=False)
    if length is not None and not length.si:
        raise VecmechError("is zero, so the slider could carry no moment; give its length, or remove this", "length")
    with located("ends"):
        ends = _ends(entries["ends"], values) if "ends" in entries else None
    return FrictionData(coefficient, slider=slider, length=length, ends=ends)


def _ends(typed: object, values: ValueReader) -> tuple[Scalar, Scalar]:
    if not isinstance(typed, list | tuple) or len(typed) != 2:
        raise VecmechError('needs two positions along the guide; write it like ["300 mm", "450 mm"]')
    first, last = sorted((values.scalar(each, kinds.LENGTH) for each in typed), key=lambda end: end.si)
    if first.si == last.si:
        raise VecmechError("are at one place, so the guide could carry no moment; move one")
    return first, last
