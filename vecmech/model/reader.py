"""From a description, as a TOML file or a Python program gives it, to a checked model."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra import kinds
from vecmech.algebra.quantity import Vector
from vecmech.algebra.term import walk
from vecmech.errors import VecmechError, located
from vecmech.files import harmless
from vecmech.model.drivers import read_drivers
from vecmech.model.fields import ValueReader, label, table, text
from vecmech.model.friction import read_friction
from vecmech.model.loads import read_load
from vecmech.model.parts import Link, Model, Slides

KEYS = ["title", "gravity", "duration", "parameters", "frame", "links", "driver", "near", "loads", "friction"]
CENTRE = ("centre", "center")
_LINK_KEYS = ["name", "points", "mass", *CENTRE, "inertia", "slides"]


def read_model(description: Mapping[str, Any]) -> Model:
    """`description` has been through `prepared`."""
    return _Reader(table(description, KEYS, ["frame", "links", "driver"])).model()


class _Reader:
    def __init__(self, description: dict[str, Any]) -> None:
        self.description = description
        self.values = ValueReader(description)
        self.spelling: dict[str, str] = {}  # each point's name as it was first typed, by its skeleton
        self.entries: dict[str, dict[str, Any]] = {}
        self.places: dict[str, dict[str, Vector]] = {}
        self.points: dict[str, tuple[str, ...]] = {}
        self.frame = "0"

    def model(self) -> Model:
        top, values = self.description, self.values
        self._read_points()
        links = {}
        for link in self.entries:
            with located(f"links.{link}"):
                links[link] = self._link(link)
        drivers, duration = read_drivers(top, values, links, self.frame)
        plain = drivers[0] if duration is None and drivers[0].on == self.frame else None
        with located("near"):
            typed = table(top.get("near", {}))
            points = [point for link in links.values() for point in link.points]
            near_points = [names.find(point, points, "there is no point") for point in typed]
        near = {}
        for point, place in zip(near_points, typed.values(), strict=True):
            with located(f"near.{point}"):
                near[point] = values.vector(place, kinds.LENGTH)
        if not isinstance(top.get("loads", []), list | tuple):
            raise VecmechError("must be a list; head each load with [[loads]], in double brackets", "loads")
        loads = []
        for number, entries in enumerate(top.get("loads", []), 1):
            with located(f"loads[{number}]"):
                loads.append(read_load(entries, number, self, links, plain))
        with located("title"):
            title = harmless(text(top.get("title", "")))
        gravity = values.optional(top, "gravity", kinds.ACCELERATION, signed=False)
        friction = read_friction(top.get("friction", []), values, links)
        if friction and duration is not None:
            raise VecmechError("is found for one driver with no duration; remove one of the two", "friction")
        return Model(
            title,
            gravity,
            values.parameters,
            self.frame,
            links,
            drivers,
            near,
            tuple(loads),
            friction,
            duration,
            values.decimal,
        )

    def _read_points(self) -> None:
        with located("frame"):
            entries = table(self.description["frame"], ["id", "points"])
            self.frame = label(entries.get("id", "0"))
        self._add_link(self.frame, entries, "frame")
        with located("links"):
            links = {label(key): entries for key, entries in table(self.description["links"]).items()}
        for link in names.in_order(links):
            with located(f"links.{link}"):
                if link == self.frame:
                    raise VecmechError("the frame has this ID; number the link otherwise, or set id in [frame]")
                entries = table(links[link], _LINK_KEYS)
            self._add_link(link, entries, f"links.{link}")

    def _add_link(self, link: str, entries: dict[str, Any], where: str) -> None:
        self.entries[link], self.places[link] = entries, {}
        with located(f"{where}.points"):
            points = table(entries.get("points", {}))
        for typed, place in points.items():
            with located(f"{where}.points.{typed}"):
                point = self.spelling.setdefault(names.skeleton(typed), label(typed))
                if point in self.places[link]:
                    raise VecmechError("is given twice, in letters that look alike; rename one")
                self.places[link][point] = self.values.vector(place, kinds.LENGTH)
        self.points[link] = tuple(self.places[link])

    def place(self, link: str, value: object, spare_name: str) -> str:
        """The name of a place on a link. One that is given by coordinates gets a name here."""
        if isinstance(value, str):
            is_point = names.skeleton(value) in map(names.skeleton, self.points[link])
            if is_point or not re.match(r"\W*[0-9]|\s*=", value):
                return names.find(value, self.points[link], f"link {link} has no point")
        place = self.values.vector(value, kinds.LENGTH)
        for name, other in self.places[link].items():
            if np.array_equal(place.si, other.si) and is_fixed(place) and is_fixed(other):
                return name
        name = names.unused(names.skeleton(spare_name), self.spelling)
        self.spelling[name], self.places[link][name] = name, place
        return name

    def link_id(self, value: object) -> str:
        return names.find(label(value), self.entries, "there is no link")

    def _link(self, link: str) -> Link:
        entries, values = self.entries[link], self.values
        mass = values.optional(entries, "mass", kinds.MASS, signed=False)
        inertia = values.optional(entries, "inertia", kinds.INERTIA, signed=False)
        key, *other = [spelling for spelling in CENTRE if spelling in entries] or CENTRE[:1]
        if other:
            raise VecmechError("has both centre and center, which are one key; keep one")
        with located(key):
            wanted = mass is not None or key in entries
            centre = self.place(link, entries.get(key, 0), f"S{link}") if wanted else None
        with located("name"):
            name = harmless(text(entries["name"])) if "name" in entries else None
        with located("slides"):
            slides = self._slides(link, entries["slides"]) if "slides" in entries else None
        return Link(link, name, self.points[link], self.places[link], mass, centre, inertia, slides)

    def _slides(self, link: str, value: object) -> Slides:
        entries = table(value, ["on", "through", "angle"], ["on"])
        with located("on"):
            if (guide := self.link_id(entries["on"])) == link:
                raise VecmechError("a link cannot slide on itself; name the link that carries the guide")
        with located("through"):
            through = self.place(guide, entries.get("through", 0), f"H{link}")
        angle = self.values.field(entries, "angle", kinds.ANGLE, 0)
        return Slides(guide, through, self.place(link, 0, f"O{link}"), angle)


def is_fixed(quantity: Any) -> bool:
    """Whether it depends on no parameter."""
    return not any(term.name for term in walk([quantity]))
