"""Reading one of a description's `[[loads]]`."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.tape import Array
from vecmech.errors import VecmechError, listed, located, quoted, warn
from vecmech.messages import Sentence
from vecmech.model.fields import ValueReader, stroke_direction, table
from vecmech.model.laws import TABULAR, Rows, position_kind, read_rows
from vecmech.model.parts import Coordinate, Driver, Law, Link, Load, LoadDiagram, Piston, Spring, Window
from vecmech.numerals import typed_number

_TURN = 2 * math.pi
_ROUNDING = 0.01  # of a cycle: 6.3 rad and 361° stand for one turn
_COMMON = ["link", "at", "between", "against", "turns", "angles"]
_SORTS = {  # the keys that make a load of each sort, and those that may go with them
    ("force", "moment"): ["axes", "resists"],
    ("pressure",): ["bore", "direction", "resists"],
    ("stiffness", "damping"): ["free", "to", "on"],
}
_KEYS = list(dict.fromkeys([*_COMMON, *(key for main, more in _SORTS.items() for key in (*main, *more))]))
_DAMPING = Kind("a damping coefficient", "N*s/m", "N*s/m")
_TORSION = {
    "stiffness": Kind("a torsional stiffness", "N*m/rad", "N*m/rad"),
    "damping": Kind("a torsional damping coefficient", "N*m*s/rad", "N*m*s/rad"),
}


class Context(Protocol):
    """What the reader of the whole description knows."""

    values: ValueReader
    frame: str

    def link_id(self, value: object) -> str: ...
    def place(self, link: str, value: object, spare_name: str) -> str: ...


def read_load(value: object, number: int, context: Context, links: Mapping[str, Link], driver: Driver | None) -> Load:
    """`driver` is that of a plain mechanism."""
    return _LoadReader(table(value, _KEYS, ["link"]), number, context, links, driver).load()


class _LoadReader:
    def __init__(
        self, entries: dict[str, Any], number: int, context: Context, links: Mapping[str, Link], driver: Driver | None
    ) -> None:
        self.entries, self.context, self.values = entries, context, context.values
        self.links, self.driver, self.name = links, driver, f"loads[{number}]"
        self.crank = driver.link if driver and driver.turns else None
        with located("link"):
            self.link = context.link_id(entries["link"])
            if self.link == context.frame:
                raise VecmechError("a load on the frame moves nothing; name a moving link")
        self.turns = entries.get("turns", 1)
        if isinstance(self.turns, bool) or self.turns not in (1, 2):
            raise VecmechError(f"is {quoted(self.turns)}; a cycle has 1 turn or 2", "turns")
        if (angles := str(entries.get("angles", "crank")).lower()) not in ("crank", "turned"):
            cure = 'choose "crank", or "turned" for the angle turned since the start'
            raise VecmechError(f"is {quoted(angles)}; {cure}", "angles")
        self.turned, self.may_mean_turned = angles == "turned", False
        self.coordinates: list[Coordinate] = []

    def load(self) -> Load:
        entries = self.entries
        self._check_keys()
        if not isinstance(resists := entries.get("resists", False), bool):
            raise VecmechError(f"is {quoted(resists)}; write true or false, without quotes", "resists")
        if (axes := str(entries.get("axes", "world")).lower()) not in ("world", "link"):
            raise VecmechError(f'is {quoted(axes)}; choose "world", or "link" for a force that turns with it', "axes")
        force, moment, pressure = map(self._law, TABULAR)
        piston = None if pressure is None else self._piston(pressure)
        spring = self._spring() if "stiffness" in entries or "damping" in entries else None
        at = None
        if "at" in entries or force is not None or piston or (spring and not spring.torsion):
            with located("at"):
                at = self.context.place(self.link, entries.get("at", 0), f"K{self.link}")
        with located("between"):
            window = self._window() if "between" in entries else None
        if "against" in entries and not self.coordinates:
            raise VecmechError("says what a table or between refers to, but there is neither; remove it", "against")
        by_input = any(c.is_angle and c.link == self.crank for c in self.coordinates)
        by_input = self.crank is not None and (by_input or any(map(callable, (force, moment, pressure))))
        if self.turns == 2 and not by_input:
            problem = "only a load that depends on the crank's angle can tell two turns apart"
            raise VecmechError(f"{problem}; give its table against that angle", "turns")
        if "angles" in entries and not by_input:
            problem = "is for a load that depends on the angle of a crank, which is the only driver and has no duration"
            raise VecmechError(f"{problem}; remove it", "angles")
        conditions = axes == "link", resists, window, int(self.turns), self.turned
        return Load(self.link, force, at, moment, piston, spring, *conditions, self.may_mean_turned)

    def _check_keys(self) -> None:
        sorts = [main for main in _SORTS if any(key in self.entries for key in main)]
        if not sorts:
            raise VecmechError(
                'has neither a force nor a moment; add one, such as force = ["-500 N", 0], '
                "or else a pressure, a stiffness or a damping"
            )
        own = [key for key in sorts[0] if key in self.entries]
        for key in self.entries:
            if key not in (*_COMMON, *sorts[0], *_SORTS[sorts[0]]):
                raise VecmechError(f"does not go with {listed(own)}; remove it, or give it [[loads]] of its own", key)

    def _law(self, key: str) -> Any:
        value, kind = self.entries.get(key), TABULAR[key]
        with located(key):
            if value is None or isinstance(value, Callable):  # type: ignore[arg-type]
                return value
            if isinstance(value, Mapping) and ("table" in value or key != "force"):
                return self._diagram(table(value, ["table", "columns", *["angle"] * (key == "force")], ["table"]), kind)
            if isinstance(value, str) and value.lower().endswith((".csv", ".tsv", ".xlsx", ".txt")):
                path = json.dumps(value.replace("\\", "/")[-300:], ensure_ascii=False)
                raise VecmechError(f"names a file; write {key} = {{ table = {path} }}")
            return self.values.vector(value, kind) if key == "force" else self.values.scalar(value, kind)

    def _diagram(self, entries: dict[str, Any], kind: Kind) -> LoadDiagram:
        rows = read_rows(entries, kind, self.values)
        by = self._coordinate(position_kind([rows.x]))
        if by.is_angle and by.link == self.crank:
            if self.turned and rows.branches[1:]:
                raise VecmechError("has values for the way back, but the angle turned only grows; remove them", "table")
            self._count_turns(*rows.x.si[[0, -1]])
            rows = _over_a_cycle(rows, _TURN * self.turns)
            # Rows that fall, or that have a way back, were written with the sense of rotation in mind.
            if not rows.descending and not rows.branches[1:]:
                self._question_angles(rows.x.si, rows.branches[0].si)
        elif by.is_angle:
            rows = _over_a_cycle(rows, _TURN)
        return LoadDiagram(by, rows.x, rows.branches, self.values.field(entries, "angle", kinds.ANGLE, 0))

    def _count_turns(self, low: float, high: float) -> None:
        """From the crank's angles that the load covers, unless `turns` is given."""
        assert self.driver is not None
        if "turns" in self.entries:
            return
        start = 0.0 if self.turned else max(self.driver.start.si, 0.0)
        through_zero = high < 1.26 * _TURN and (low + high) / 2 < _TURN * (1 + _ROUNDING)  # as 300° to 420° is
        about = {"load": self.name, "one": "turns = 1", "two": "turns = 2"}
        if high - low > _TURN * (1 + _ROUNDING):
            self.turns = 2
            if high - low < 1.25 * _TURN:
                warn(Sentence("reading.two_turns", span=round(math.degrees(high - low)), **about))
        elif self.turns == 1 and high > start + _TURN * (1 + _ROUNDING) and not through_zero:
            warn(Sentence("reading.every_turn", high=round(math.degrees(high)), **about))

    def _question_angles(self, x: Array, y: Array) -> None:
        """Whether a load of `y` at the crank's angles `x` may be meant against the angle turned."""
        assert self.driver is not None
        if "angles" in self.entries or x[-1] <= 0:
            return
        from_zero = not (self.driver.start.si or self.driver.working_stroke)
        mirrored = np.allclose(x + x[::-1], x[0] + x[-1]) and np.allclose(y, y[::-1])
        alike = mirrored and abs(math.remainder(x[0] + x[-1], _TURN * self.turns)) < 1e-9
        self.may_mean_turned |= not (from_zero and alike)

    def _coordinate(self, kind: Kind) -> Coordinate:
        """Unless `against` names a link, angles are the crank's, and lengths are the loaded slider's travel."""
        is_angle, driver = kind is kinds.ANGLE, self.driver
        if "against" in self.entries:
            with located("against"):
                link = self.context.link_id(self.entries["against"])
        elif driver is None:
            if is_angle or not self.links[self.link].slides:
                fitting = [
                    k.id for k in self.links.values() if bool(k.slides) != is_angle and k.id != self.context.frame
                ]
                cure = _naming(sorted(fitting, key=self.link.__ne__), "the link", "lengths" if is_angle else "angles")
                raise VecmechError(f"does not say whose positions it gives; {cure}")
            link = self.link
        elif is_angle:
            link = driver.link if driver.turns else self.link
        else:
            link = self.link if self.links[self.link].slides or driver.turns else driver.link
        slides = self.links[link].slides
        if not is_angle and slides is None:
            cure = _naming([k.id for k in self.links.values() if k.slides], "a slider", "angles")
            raise VecmechError(f"has lengths, but link {link} does not slide; {cure}")
        if is_angle and self.context.frame in (link, slides and slides.on):
            turning = [k.id for k in self.links.values() if not k.slides and k.id != self.context.frame]
            cure = _naming([self.crank] if self.crank else turning, "one that does", "lengths")
            raise VecmechError(f"has angles, but link {link} does not turn; {cure}")
        self.coordinates.append(Coordinate(link, is_angle, self.turned and is_angle and link == self.crank))
        return self.coordinates[-1]

    def _window(self) -> Window:
        typed = self.entries["between"]
        if not isinstance(typed, list | tuple) or len(typed) != 2:
            raise VecmechError('needs two positions; write it like ["20 mm", "160 mm"]')
        kind = position_kind([self.values.scalar(each, None) for each in typed])
        low, high = (self.values.scalar(each, kind) for each in typed)
        by = self._coordinate(kind)
        if low.si == high.si:
            raise VecmechError("has one position twice, so the load would never act; move one end")
        if not by.is_angle:
            return Window(by, *sorted((low, high), key=lambda end: end.si))
        first, last = (math.degrees(end.si) for end in (low, high))
        if low.si > high.si:
            back = 360 * (self.turns if by.link == self.crank else 1)
            arcs = [(last, first), *([(first - back, last)] if first - back < last else [])]
            cures = " or ".join(self._arc(*arc) for arc in arcs)
            raise VecmechError(f"may mean either arc; put the smaller angle first, as in {cures}")
        second_turn = low.si >= _TURN * (1 - 1e-9) or high.si - low.si > _TURN * (1 + _ROUNDING)
        if second_turn and self.turns == 1 and "turns" not in self.entries:
            two = "turns = 2, or " * (by.link == self.crank)
            raise VecmechError(f"reaches into a second turn; add {two}turns = 1 if it acts in every turn")
        if by.link == self.crank:
            if self.turns == 1:
                self._count_turns(low.si, high.si)
            if high.si - low.si < _TURN * self.turns * (1 - _ROUNDING):
                self._question_angles(np.array([low.si, high.si]), np.ones(2))
        return Window(by, low, high)

    def _arc(self, *degrees: float) -> str:
        return json.dumps([f"{typed_number(end, self.values.decimal, 9)} deg" for end in degrees])

    def _piston(self, pressure: Scalar | Law) -> Piston:
        if self.links[self.link].slides is None:
            raise VecmechError(f"acts on a piston, but link {self.link} does not slide; name the slider", "pressure")
        bore = self.values.optional(self.entries, "bore", kinds.LENGTH, signed=False)
        if bore is None:
            raise VecmechError('a pressure needs the piston\'s diameter; add it, such as bore = "80 mm"')
        with located("direction"):
            return Piston(pressure, bore, stroke_direction(self.entries.get("direction")) or -1)

    def _spring(self) -> Spring:
        entries, values, slides = self.entries, self.values, self.links[self.link].slides
        first = "stiffness" if "stiffness" in entries else "damping"
        with located(first):
            torsion = values.scalar(entries[first], None).dimension == _TORSION[first].unit.dimension
        of = _TORSION if torsion else {"stiffness": kinds.STIFFNESS, "damping": _DAMPING}
        stiffness, damping = (values.optional(entries, key, kind, signed=False) for key, kind in of.items())
        free = values.optional(entries, "free", kinds.ANGLE if torsion else kinds.LENGTH, "to" not in entries)
        if stiffness is not None and free is None:
            example = '"90 deg"' if torsion else '"120 mm"'
            raise VecmechError(f"a spring needs the state in which it is slack; add it, such as free = {example}")
        if torsion and free is not None and not -_TURN / 2 <= free.si * (1 - 1e-12) < _TURN * (1 - 1e-9):
            problem = f"the spring on link {self.link} is slack at {math.degrees(free.si):.4g}°, taken as a direction"
            warn(f"{problem}: its twist stays within ±180°, so add any greater preload as a moment")
        if stiffness is None and free is not None:
            raise VecmechError("belongs to a spring; add its stiffness, or remove this", "free")
        along_guide = not torsion and "to" not in entries
        with located("on"):
            on = self.context.link_id(entries.get("on", slides.on if slides and along_guide else self.context.frame))
            if on == self.link:
                raise VecmechError("both ends are on one link, so nothing moves; name another")
        if along_guide and not (slides and slides.on == on):
            raise VecmechError('needs the place of its other end; add it, such as to = ["200 mm", 0]')
        if torsion and "to" in entries:
            raise VecmechError("a torsion spring has no ends; remove this, and name the other link with on", "to")
        with located("to"):
            to = self.context.place(on, entries["to"], f"K{on}") if "to" in entries else None
        return Spring(on, to, torsion, stiffness, free, damping)


def _naming(links: list[str], what: str, otherwise: str) -> str:
    """The cure for positions that their link does not have."""
    return f'name {what}, like against = "{links[0]}"' if links else f"give the positions as {otherwise}"


def _over_a_cycle(rows: Rows, period: float) -> Rows:
    """With the last row at the cycle's end, if it was rounded up or left out."""
    x, span = rows.x.si, float(np.ptp(rows.x.si))
    kept = np.arange(len(x))
    if span > period * (1 + _ROUNDING):
        problem = f"spans {math.degrees(span):.5g}°, but its cycle has {math.degrees(period):.0f}°"
        raise VecmechError(f"{problem}; keep the rows of one cycle", "table")
    if span > period * (1 + 1e-3):
        end = x[0] + period
        kept = kept[x <= x[np.argmax(x >= end - 1e-12)]]
        x = np.minimum(x[kept], end)
    elif len(x) > 2 and np.allclose(np.diff(x), period - span, rtol=3e-2, atol=0):
        # Equal steps that stop one short of a cycle: the last row would only repeat the first.
        x, kept = np.append(x, x[0] + period), np.append(kept, 0)
    branches = tuple(Scalar.leaf((y.si[kept],), y.unit) for y in rows.branches)
    return replace(rows, x=Scalar.leaf((x,), rows.x.unit), branches=branches)
