"""The three ways to a first diagram: a mechanism, a law of motion, or a user's table."""

from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar
from vecmech.algebra.tape import Array, Floats
from vecmech.algebra.units import Unit
from vecmech.analysis.wording import Inputs, inputs_in_english
from vecmech.errors import VecmechError, quoted, suggestion, warn
from vecmech.mechanism import Mechanism
from vecmech.methods.columns import NUMBERS, TURN, Columns
from vecmech.methods.curves import sides
from vecmech.methods.cycle import Displacement, cycle_of
from vecmech.methods.diagrams import SLIDING, TURNING, Diagram, Subject, plotted
from vecmech.methods.results import one, positive, whole_number

_MOST = 100_000
_LAWS = ("constant", "linear", "cosine", "sine")


def diagram(
    mechanism: Mechanism, of: str, positions: int = 12, *, start: QuantityLike | None = None, derivative: int = 0
) -> Diagram:
    """The displacement diagram `of` a slide ("s_3"), a link's angle ("phi_3") or a coordinate ("x_E") of a `mechanism`.

    It has `positions` steps. Position 0 is the extreme one at which the working stroke begins, and the displacement
    grows away from it. With `start`, a crank angle, it is there instead, and the displacement has the coordinate's own
    sense. `derivative` 1 or 2 plots the exact velocity or acceleration.

    >>> diagram(load("slider-crank"), "s_3").values.at(6).to("mm")
    S = 100 mm
    """
    count, order = whole_number("positions", positions, 4, _MOST), whole_number("derivative", derivative, 0, 2)
    cycle = cycle_of(mechanism)
    motion = Displacement(cycle, of).from_working_stroke() if start is None else Displacement(cycle.starting(start), of)
    cycle = motion.cycle
    times = np.linspace(0, cycle.duration, count + 1)
    values = motion(times, order)
    if not np.isfinite(values).all():
        where = inputs_in_english(mechanism.model, cycle.inputs(times).si[~np.isfinite(values)])
        raise VecmechError(f"the diagram is undetermined at {where}, a dead point; choose another start")
    about = {"name": of, "position": Inputs(mechanism.model, [cycle.start])}
    subject = Subject(motion.angular, ("along" if motion.sense > 0 else "against", about), motion, cycle.inputs)
    return plotted(times, values, order, subject, cycle.closed)


def _law(name: str, tau: Array) -> tuple[Any, Any, Any]:
    """The displacement, velocity and acceleration of a unit stroke in unit time."""
    if name == "constant":
        first = tau < 0.5
        near = np.where(first, tau, 1 - tau)
        return np.where(first, 2 * near**2, 1 - 2 * near**2), 4 * near, np.where(first, 4.0, -4.0)
    if name == "linear":
        return tau**2 * (3 - 2 * tau), 6 * tau * (1 - tau), 6 * (1 - 2 * tau)
    x = np.pi * tau
    if name == "cosine":
        return (1 - np.cos(x)) / 2, np.pi / 2 * np.sin(x), np.pi**2 / 2 * np.cos(x)
    return tau - np.sin(2 * x) / TURN, 1 - np.cos(2 * x), TURN * np.sin(2 * x)


def acceleration_law(name: str, stroke: QuantityLike, duration: QuantityLike, positions: int = 12) -> Diagram:
    """The acceleration diagram of a move from rest to rest, by the law with this `name`.

    That is "constant", "linear", "cosine" or "sine". The move's `stroke` is a length or an angle, and its `duration`
    is divided into `positions` steps.

    >>> acceleration_law("constant", "40 mm", "0.2 s").values.at(0)
    W = 4 m/s^2
    """
    if not isinstance(name, str) or name not in _LAWS:
        raise VecmechError(f"there is no law {quoted(name)}; {suggestion(str(name), _LAWS)}")
    angular = kinds.is_angle(one("stroke", stroke, None).unit)
    h, T = (
        positive("stroke", stroke, kinds.ANGLE if angular else kinds.LENGTH),
        positive("duration", duration, kinds.TIME),
    )
    count = whole_number("positions", positions, 4, _MOST)
    tau = np.arange(count + 1) / count
    if name == "constant":  # its jump is a node twice over
        tau = np.sort([*tau[tau != 0.5], 0.5, 0.5])

    def exact(times: Floats, order: int) -> Any:
        return _law(name, times / T.si)[order] * h.si / T.si**order

    subject = Subject(angular, (f"law_{name}", {"stroke": h, "duration": T}), exact)
    values = exact(sides(tau * T.si), 2)
    return plotted(tau * T.si, values, 2, subject, closed=False)


def read_diagram(
    table: Any,
    column: str | None = None,
    *,
    speed: QuantityLike | None = None,
    closed: bool | None = None,
    straight: bool = False,
) -> Diagram:
    """A diagram from a `table`: a CSV or XLSX file, or a dictionary of columns.

    One column is the time `t`, or the crank's angle `phi`, which needs `speed`. Another, named by `column` if there
    are several, is a displacement, a velocity or an acceleration. Two rows at one time make a jump.
    Angles that cover whole turns make a closed cycle; `closed` overrules that. `straight` joins the points by lines.

    >>> read_diagram({"t, s": [0, 1, 2], "V, m/s": [0, 2, 4]}).integrate().values.at(2)
    S = 4 m
    """
    columns = Columns(table)
    if (clock := columns.clock()) is None:
        raise columns.missing("time or crank angle", 't, s" or "phi, deg')
    name = _chosen(columns, clock, column)
    angular, order = _kind(columns.unit(name), f"{columns.source}, column {quoted(name)}")
    quantity = columns.values(name, (TURNING if angular else SLIDING)[order][1])
    (times, angles), values = columns.times(clock, speed, jumps=order > 0), quantity.si
    if len(times) < 3:
        raise VecmechError(f"has too few rows for a diagram, {len(times)}; give at least 3", columns.source)
    rate = None if angles is None else (angles[-1] - angles[0]) / times[-1]
    winding = angular and order == 0
    if winding and (np.abs(np.diff(values)) > 1.5 * np.pi).any():  # 350°, 5°
        values = np.unwrap(values)
    if closed is not False:
        times, values, closed = _closed(times, values, rate, winding, bool(closed), columns.source)
        steps = np.abs(np.diff(values))
        if order == 0 and closed and steps[-1] > 3 * steps[:-1].max():
            warn(f"{columns.source}: it jumps from its last row back to its first; if it is no cycle, add closed=False")

    def inputs(t: Any) -> Scalar:
        assert angles is not None
        return scalar(np.degrees(angles[0] + rate * t), "deg").named("phi")

    note = "table_closed" if closed else "table_open", {"name": name, "source": columns.file_name}
    subject = Subject(angular, note, inputs=inputs if rate else None, measured=True)
    return plotted(times, values, order, subject, closed, straight)


def _chosen(columns: Columns, clock: str, column: str | None) -> str:
    others = [name for name in columns.names if name != clock]
    if column is not None:
        if (name := columns.find(str(column))) not in others:
            raise VecmechError(
                f"there is no column {quoted(column)}; {suggestion(str(column), others)}", columns.source
            )
        return name or ""
    others = [name for name in others if name.casefold() not in NUMBERS]
    if len(others) > 1:
        others = [name for name in others if columns.has_unit(name)] or others
    if not others:
        raise columns.missing("values", "S, mm")
    if len(others) > 1:
        problem = f"has several columns of values; name one with column=..., and {suggestion('', others)}"
        raise VecmechError(problem, columns.source)
    return others[0]


def _kind(unit: Unit, place: str) -> tuple[bool, int]:
    """Whether it is angular, and its order, by its unit."""
    if not unit.factors:
        raise VecmechError('has no unit; put one in the heading, as in "S, mm"', place)
    for angular, row in ((False, SLIDING), (True, TURNING)):
        for order, (_, kind) in enumerate(row):
            if kind.unit.dimension == unit.dimension and kinds.is_angle(kind.unit) == kinds.is_angle(unit):
                return angular, order
    problem = f"is {kinds.describe(unit)}; a displacement, a velocity or an acceleration is needed"
    raise VecmechError(problem, place)


def _closed(t: Array, y: Array, rate: Any, winding: bool, asked: bool, source: str) -> tuple[Array, Array, bool]:
    """The rows of a whole cycle, with the one that ends it; or else the rows as they are."""
    turn, step = (TURN / abs(rate) if rate else t[-1]), t[-1] - t[-2]
    period = turn * max(round(t[-1] / turn), 1)
    end = y[0] + winding * TURN * np.round((y[-1] - y[0]) / TURN)
    if rate and (abs(period - t[-1] - step) < 0.02 * step or (asked and t[-1] < turn - 0.02 * step)):
        return np.append(t, period), np.append(y, end), True
    meets = abs(y[-1] - end) <= 0.02 * np.ptp(y)
    if asked and not meets:
        problem = "does not end as it begins; add the row that ends the cycle, or leave out closed=True"
        raise VecmechError(problem, source)
    return t, y, bool(meets and (asked or (rate and abs(period - t[-1]) < 0.02 * step)))
