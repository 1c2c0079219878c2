"""Warnings where a description leaves out a key, and the default is a poor guess at what was meant."""

import json
import math
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from vecmech.errors import warn
from vecmech.messages import Sentence
from vecmech.model.decimals import typed_texts
from vecmech.model.fields import label
from vecmech.model.parts import Link, Load, Model
from vecmech.model.reader import CENTRE, is_fixed
from vecmech.numerals import decimal_mark, typed_number


def question_defaults(description: Mapping[str, Any], model: Model) -> None:
    for key, entries in description["links"].items():
        link = model.links[label(key)]
        if not any(spelling in entries for spelling in CENTRE) and _needs_centre(model, link):
            likely = _likely_centre(model, link, entries["points"], decimal_mark(typed_texts(description)))
            warn(Sentence("reading.no_centre", link=link.id, likely=f"centre = {likely}", kept=_origin("centre", link)))
    for number, (entries, load) in enumerate(zip(description.get("loads", ()), model.loads, strict=True), 1):
        link, name = model.links[load.link], f"loads[{number}]"
        if "at" not in entries and _needs_place(model, load):
            farthest = _text(max(link.points, key=lambda point: float(np.linalg.norm(link.places[point].si))))
            warn(
                Sentence(
                    "reading.no_place", load=name, link=link.id, likely=f"at = {farthest}", kept=_origin("at", link)
                )
            )
        if "axes" not in entries and _needs_direction(model, link, entries.get("force")):
            warn(
                Sentence("reading.no_direction", load=name, link=link.id, likely='axes = "link"', kept='axes = "world"')
            )


def _needs_centre(model: Model, link: Link) -> bool:
    """A crank or a flywheel is taken to be balanced about its pivot."""
    if link.mass is None or (not link.mass.si and is_fixed(link.mass)):
        return False
    revolves = any(
        each.link == link.id and each.turns and each.end is None and each.law is None for each in model.drivers
    )
    return not (revolves and link.centre in model.links[model.frame].points) and not _origin_is_natural(model, link)


def _needs_place(model: Model, load: Load) -> bool:
    """A pressure, and a spring with no `to`, act along the guide."""
    has_a_place = load.force is not None or (load.spring is not None and load.spring.to is not None)
    return has_a_place and not _origin_is_natural(model, model.links[load.link])


def _needs_direction(model: Model, link: Link, force: object) -> bool:
    """A force that is given by its size alone acts along x, which may be across a slider's guide."""
    is_a_size = isinstance(force, str) or (isinstance(force, Mapping) and "angle" not in force)
    guide = link.slides
    return is_a_size and guide is not None and guide.on == model.frame and abs(math.sin(guide.angle.si)) > 0.01


def _origin_is_natural(model: Model, link: Link) -> bool:
    """It is for a block, for a slider that cannot turn, and where the origin lies amid the points and is no hinge."""
    places = {point: link.places[point].si for point in link.points}
    if not any(place.any() for place in places.values()) or (link.slides and link.slides.on == model.frame):
        return True
    at_hinge = any(not place.any() and _is_hinge(model, link, point) for point, place in places.items())
    return not at_hinge and any(a @ b < 0 for a, b in combinations(places.values(), 2))


def _is_hinge(model: Model, link: Link, point: str) -> bool:
    return any(point in other.points for other in model.links.values() if other is not link)


def _likely_centre(model: Model, link: Link, typed: Mapping[str, Any], decimal: str | None) -> str:
    """A point that is named as the textbooks name a centre, or else the middle of the points."""
    for point in link.points:
        if point[0] in "SG" and link.places[point].si.any() and not _is_hinge(model, link, point):
            return _text(point)
    places = [link.places[point] for point in link.points]
    pairs = [place if isinstance(place, list) else [place, 0] for place in typed.values()]
    if not all(map(is_fixed, places)) and all(isinstance(x, str | int) for pair in pairs for x in pair):
        return "[{}, {}]".format(*map(_mean_formula, zip(*pairs, strict=True)))
    unit = next(place.unit for place in places if place.si.any())
    middle = np.mean([place.si[:2] for place in places], axis=0) / unit.scale
    return "[{}, {}]".format(*(f'"{typed_number(x, decimal, 6)} {unit}"' if x else 0 for x in middle.round(12)))


def _mean_formula(typed: Sequence[str | int]) -> str:
    terms = [f"({str(each).strip().removeprefix('=').strip()})" for each in typed if each]
    return _text("= " + " + ".join(f"{term} / {len(typed)}" for term in terms)) if terms else "0"


def _origin(key: str, link: Link) -> str:
    return f"{key} = " + next((_text(point) for point in link.points if not link.places[point].si.any()), "0")


def _text(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)
