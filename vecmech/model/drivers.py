"""Reading a description's drivers, and their laws of motion."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra import formulas, kinds, radians
from vecmech.algebra.differentiation import rate_of
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar, operand
from vecmech.algebra.reading import read
from vecmech.errors import VecmechError, listed, located, quoted
from vecmech.model.fields import ValueReader, label, stroke_direction, table
from vecmech.model.parts import Driver, Link, MotionLaw, WorkingStroke

_KEYS = ["link", "on", "speed", "acceleration", "start", "end", "law"]
_INSTANTS = 20_001  # at which a law is tried


def read_drivers(
    top: Mapping[str, Any], values: ValueReader, links: Mapping[str, Link], frame: str
) -> tuple[tuple[Driver, ...], Scalar | None]:
    """The drivers, and the duration if the input is time."""
    duration, typed = values.optional(top, "duration", kinds.TIME, signed=False), top["driver"]
    if duration is not None and not duration.si:
        raise VecmechError('is zero; give the time that the motion takes, such as "2 s"', "duration")
    if duration is not None and names.skeleton("t") in map(names.skeleton, values.parameters):
        raise VecmechError("t is the time in a mechanism that has a duration; rename this", "parameters.t")
    several = isinstance(typed, list | tuple)
    if several and not typed:
        raise VecmechError("is empty; add at least one driver", "driver")
    drivers: list[Driver] = []
    for number, entries in enumerate(typed if several else [typed], 1):
        with located(f"driver[{number}]" if several else "driver"):
            driver = _driver(table(entries, _KEYS, ["link"]), values, links, frame, duration)
            for other in drivers:
                if {other.link, other.on} == {driver.link, driver.on}:
                    raise VecmechError(
                        f"the pair of links {listed([driver.on, driver.link])} is driven twice; keep one"
                    )
                if other.link == driver.link:
                    raise VecmechError(f"link {driver.link} names another driver; swap link and on in one of the two")
        drivers.append(driver)
    if len(drivers) > 1 and duration is None:
        raise VecmechError(f"several drivers move together in time; {_ADD_DURATION}", "driver")
    return tuple(drivers), duration


_ADD_DURATION = 'add a line such as duration = "2 s" at the top of the file'


def _driver(
    entries: dict[str, Any], values: ValueReader, links: Mapping[str, Link], frame: str, duration: Scalar | None
) -> Driver:
    link, on, turns = _pair(entries, links, frame)
    position, rate, second_rate = (
        (kinds.ANGLE, kinds.ANGULAR_VELOCITY, kinds.ANGULAR_ACCELERATION)
        if turns
        else (kinds.LENGTH, kinds.VELOCITY, kinds.ACCELERATION)
    )
    if "law" in entries:
        if duration is None:
            raise VecmechError(f"needs the time that the motion takes; {_ADD_DURATION}", "law")
        if given := [key for key in ("start", "end", "speed", "acceleration") if key in entries]:
            raise VecmechError(f"the law gives the whole motion; remove {listed(given)}")
        with located("law"):
            law = _law(entries["law"], values, position, duration)
        speed = rate_of(law.position, law.time)
        motion = (speed, rate_of(speed, law.time), law.position)
        speed, acceleration, start = (Scalar.leaf(each.at(0).parts, each.unit) for each in motion)
        return Driver(link, on, turns, speed, acceleration, start, None, law=law)

    table(entries, required=["speed"])
    with located("start"):
        stroke = _working_stroke(entries, turns and on == frame and duration is None)
    speed, acceleration = values.field(entries, "speed", rate), values.field(entries, "acceleration", second_rate, 0)
    start = values.field({} if stroke else entries, "start", position, 0)
    if duration is None:
        return Driver(link, on, turns, speed, acceleration, start, values.optional(entries, "end", position), stroke)
    if "end" in entries:
        raise VecmechError("the duration says where the motion ends; remove this", "end")
    t = _instants(duration)
    law = MotionLaw(t, start + speed * t + (acceleration * t**2 / 2 if "acceleration" in entries else 0))
    return Driver(link, on, turns, speed, acceleration, start, None, law=law)


def _pair(entries: dict[str, Any], links: Mapping[str, Link], frame: str) -> tuple[str, str, bool]:
    """The driver, the link against which it is driven, and whether the two are hinged."""

    def named(key: str) -> Link:
        with located(key):
            return links[names.find(label(entries[key]), links, "there is no link")]

    link = named("link")
    guide, hinged = link.slides and link.slides.on, [k.id for k in links.values() if set(k.points) & set(link.points)]
    on = named("on").id if "on" in entries else frame if frame in hinged or not guide else guide
    if link.id == frame or ("on" not in entries and on not in (guide, *hinged)):
        raise VecmechError(
            f"link {link.id} cannot drive: a driver turns about a point that it shares with the frame, "
            "or slides on the frame; for a drive between two moving links, name the other with on",
            "link",
        )
    if (slides := links[on].slides) and slides.on == link.id:
        raise VecmechError(f'link {on} is the slider of this pair; write link = "{on}" and on = "{link.id}"', "on")
    if on == link.id or on not in (guide, *hinged):
        raise VecmechError(f"links {link.id} and {on} form no pair; name a link that is paired with it", "on")
    return link.id, on, on != guide


def _instants(duration: Scalar) -> Scalar:
    return Scalar.leaf((np.linspace(0, duration.si, _INSTANTS),), kinds.TIME.unit, "t")


def _law(typed: Any, values: ValueReader, kind: Kind, duration: Scalar) -> MotionLaw:
    t = _instants(duration)
    if callable(typed):
        position = operand(typed(t))
    elif formulas.is_formula(typed):
        position = values.formula(typed, t=t)
    else:
        example = f'"= 20 {kind.example} * sin(2 * pi * t / 1 s)"'
        raise VecmechError(f"{quoted(typed)} is no formula; give the position at the time t, such as {example}")
    if not isinstance(position, Scalar):
        raise VecmechError(f"gives a vector; {kind.name} is needed")
    if position.count is None:  # it stands still
        return MotionLaw(t, read(position, kind))
    if position.dimension != kind.unit.dimension:
        raise VecmechError(f"gives {kinds.describe(position.unit)}; {kind.name} is needed")
    speed = rate_of(position, t)
    for what, value in (("position", position), ("speed", speed), ("acceleration", rate_of(speed, t))):
        if (missing := ~np.isfinite(value.si)).any():
            raise VecmechError(f"gives no {what} at t = {t.si[missing][0]:.4g} s; choose a law that is smooth there")
    # A pole, or a swing too quick for the instants, shows as a step that the speeds do not account for.
    steps, swept = np.diff(position.si), (speed.si[1:] + speed.si[:-1]) / 2 * t.si[1]
    if (rough := np.abs(steps - swept) > 0.01 * np.abs(steps).max() + 1e-12 * np.abs(position.si).max()).any():
        raise VecmechError(
            f"jumps or changes too quickly near t = {t.si[:-1][rough][0]:.4g} s; "
            "choose a smoother law, or a shorter duration"
        )
    if kind is kinds.ANGLE and not callable(typed):
        radians.check_law(position)
    return MotionLaw(t, position.to("deg") if kind is kinds.ANGLE else position)


def _working_stroke(driver: dict[str, Any], crank: bool) -> WorkingStroke | None:
    start = driver.get("start")
    if isinstance(start, str) and "stroke" in start.casefold() and not start.lstrip().startswith("="):
        raise VecmechError(f'cannot read {quoted(start)}; name the link like start = {{ working_stroke = "5" }}')
    if not isinstance(start, Mapping):
        return None
    entries = table(start, ["working_stroke", "direction"], ["working_stroke"])
    if not crank or "end" in driver:
        raise VecmechError(
            "a working stroke needs a crank that turns fully, and no end or duration; give the start as a value"
        )
    with located("working_stroke"):
        output = label(entries["working_stroke"])
    with located("direction"):
        return WorkingStroke(output, stroke_direction(entries.get("direction")))
