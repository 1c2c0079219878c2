"""The marked path: velocities and accelerations from the chords between marks at equal steps of time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import QuantityLike, Scalar, Vector
from vecmech.document.blocks import Heading, Section
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Drawing
from vecmech.document.shown import Look
from vecmech.errors import VecmechError, quoted, warn
from vecmech.mechanism import Mechanism
from vecmech.methods.budget import MarkErrors, mark_errors
from vecmech.methods.page import Page, directions, miss, numbering, say, table
from vecmech.methods.results import MethodResult, from_plane, largest, neighbours, per_cent, plane, whole_number
from vecmech.methods.scales import MM, as_scale, length_scale, round_scale
from vecmech.methods.tracer import Tracer, tracer_of

_ROOM = 130  # mm, for a path with its vectors across a sheet of A4
_KINDS = (kinds.LENGTH, kinds.VELOCITY, kinds.ACCELERATION)


class MarkedPath(MethodResult):
    """Marks are counted from 0. On an open path the marks at its ends have no velocity or acceleration.

    Each velocity is the sum of the two chords at its mark, to the scale κ_v. Each acceleration is the difference
    of two chords that span `acceleration_step` intervals each, to the scale κ_a.
    """

    def __init__(
        self,
        places: Any,
        interval: float,
        closed: bool,
        scale: Scalar,
        stride: int,
        notes: Any,
        tracer: Tracer | None = None,
    ) -> None:
        self.acceleration_step = stride = whole_number("acceleration_step", stride, 1, 100)
        if len(places) < 2 * stride + 1:
            fewer = ", or use acceleration_step=1 with at least 3" * (stride > 1)
            raise VecmechError(f"{len(places)} marks are too few; give at least {2 * stride + 1}{fewer}")
        self.closed, self.scale, self.notes, self.tracer = closed, scale, notes, tracer
        self.marks = from_plane(places, kinds.LENGTH).named("r")
        self.interval = dt = scalar(interval, "s").named("Δt")
        self.time = scalar(interval * np.arange(len(places)), "s").named("t")
        self.velocity_scale = as_scale(scale / (2 * dt), kinds.VELOCITY.unit, "kappa_v")
        span = stride * dt if stride > 1 else dt
        self.acceleration_scale = as_scale(scale / span**2, kinds.ACCELERATION.unit, "kappa_a")
        (before, after), (earlier, later) = self._chords(1, "S"), self._chords(stride, "S'" if stride > 1 else "S")
        self.velocity = ((before + after) * self.velocity_scale).named("v_k")
        self.acceleration = ((later - earlier) * self.acceleration_scale).named("a_k")

    def _chords(self, stride: int, letter: str) -> tuple[Vector, Vector]:
        """To each mark and on from it, as they are drawn."""
        behind, here, ahead = neighbours(plane(self.marks) / self.scale.si, stride, self.closed)
        into, out = (from_plane(chord, kinds.LENGTH).to("mm") for chord in (here - behind, ahead - here))
        return into.named(f"{letter}_k"), out.named(f"{letter}_k+1")

    @property
    def is_measured(self) -> bool:
        return self.notes[0][0] == "marks_of_table"

    @property
    def input(self) -> Scalar | None:
        """The driver's position at each mark, if there is a mechanism."""
        return self.tracer.cycle.inputs(self.time.si) if self.tracer else None

    @property
    def sharpest(self) -> int:
        """The mark where the path bends most: where its chords turn through the largest angle for their length."""
        into, out = map(plane, self._chords(1, "S"))
        length = np.abs(into) + np.abs(out)
        moving = np.fmin(np.abs(into), np.abs(out)) > 1e-9 * largest(length)
        bend = np.where(moving, np.abs(np.angle(out * np.conj(into))) / np.where(moving, length, 1), -1.0)
        bend[~np.isfinite(self.acceleration.x.si)] = -2
        return int(np.argmax(bend >= bend.max() - 1e-9 * abs(bend.max())))

    def _need_tracer(self) -> Tracer:
        if self.tracer is None:
            raise VecmechError('these marks have no exact motion; give them one with .beside(mechanism, "E")')
        return self.tracer

    def beside(self, mechanism: Mechanism, point: str, *, start: QuantityLike | None = None) -> MarkedPath:
        """The same marks, with a mechanism's point as their exact motion. `start` is its crank's angle at mark 0."""
        tracer, places, dt = tracer_of(mechanism, point, start), plane(self.marks), self.interval.si
        ours, theirs = dt * (len(places) - (not self.closed)), tracer.cycle.duration
        if abs(ours / theirs - 1) > 0.005 if self.closed else ours > theirs * 1.005 and not tracer.cycle.closed:
            raise VecmechError(f"the marks take {ours:.4g} s, but the mechanism {theirs:.4g} s; check the speeds")
        exact = tracer(self.time.si)
        miss = places - exact  # the rig's origin may be anywhere
        if (off := largest(miss - np.nanmean(miss)) / largest(places - places.mean())) > 0.1:
            warn(
                f"the marks are {off:.0%} of their reach off the path of {point}; "
                "check the point, start, the sense of the speed, the axes and the scale"
            )
        return MarkedPath(places, dt, self.closed, self.scale, self.acceleration_step, self.notes, tracer)

    def comparison(self, marks: Sequence[int] | None = None) -> Comparison:
        """The laboratory's table: at these marks, or at four spread along the path, and always at the sharpest."""
        tracer, usable = self._need_tracer(), np.flatnonzero(np.isfinite(self.acceleration.x.si))
        if marks is None:
            chosen = np.roll(usable, -int(np.searchsorted(usable, self.sharpest)))[np.arange(4) * len(usable) // 4]
        else:
            chosen = np.array(_listed(marks, usable[0], usable[-1]), int)
        rows = np.union1d(chosen, [self.sharpest])
        columns: list[Any] = []
        for order, vector in ((1, self.velocity), (2, self.acceleration)):
            found, exact = plane(vector)[rows], tracer(self.time.si[rows], order)
            columns += [from_plane(found, _KINDS[order]), from_plane(exact, _KINDS[order])]
            columns.append(per_cent(np.abs(found - exact), tracer.whole(order)))
        return Comparison(tuple(rows.tolist()), self.sharpest, tracer.cycle.inputs(self.time.si[rows]), *columns)

    def _error(self, order: int, vector: Vector) -> Scalar | None:
        tracer = self.tracer
        return per_cent(largest(plane(vector) - tracer(self.time.si, order)), tracer.whole(order)) if tracer else None

    @property
    def velocity_error(self) -> Scalar | None:
        """The largest miss at a mark, as a part of the largest exact velocity. None without an exact motion."""
        return self._error(1, self.velocity)

    @property
    def acceleration_error(self) -> Scalar | None:
        return self._error(2, self.acceleration)

    def errors(self, drawing_error: QuantityLike, most: int = 72) -> MarkErrors:
        """The errors for each number of marks up to `most`, if a mark may be `drawing_error` out on the paper."""
        tracer, stride = self._need_tracer(), self.acceleration_step
        return mark_errors(
            lambda count: _marked(tracer, count, self.scale, stride), tracer, drawing_error, 2 * stride + 1, most
        )

    def draw(self, marks: Sequence[int] | None = None) -> Picture[Drawing]:
        """The path with its vectors: at every mark, or at these, with the chords that make them."""
        from vecmech.methods.mark_drawings import path

        chosen = None if marks is None else _listed(marks, 0, len(self.time.si) - 1)
        return Picture(path(self, chosen, Page(Look())))

    def hodograph(self, of: str = "velocity") -> Picture[Drawing]:
        """Every "velocity", or every "acceleration", drawn from one pole."""
        if not isinstance(of, str) or of not in ("velocity", "acceleration"):
            raise VecmechError(f'there is no hodograph of {quoted(of)}; choose "velocity" or "acceleration"')
        from vecmech.methods.mark_drawings import hodograph

        return Picture(hodograph(self, of, Page(Look())))

    def _section(self, page: Page) -> Section:
        count, step = len(self.time.si), self.acceleration_step
        form = say("marks_closed" if self.closed else "marks_open", count=count, sharpest=self.sharpest)
        yield " ".join([*(say(key, **about) for key, about in self.notes), form])
        yield say("marks_long_chords" if step > 1 else "marks_chords", step=step)
        yield page.as_drawn.formulas([self.velocity, self.acceleration, self.velocity_scale, self.acceleration_scale])
        reach = self.marks.size
        columns = [
            numbering(say("mark"), range(count)),
            page.column("x", self.marks.x, reach),
            page.column("y", self.marks.y, reach),
        ]
        for name, vector in (("v", self.velocity), ("a", self.acceleration)):
            columns += [page.column(name, vector.size), directions(f"∠{name}", vector, largest(vector.size.si))]
        yield from table(columns)
        yield from (*miss("v", self.velocity_error), *miss("a", self.acceleration_error))

    def _picture(self, page: Page) -> Drawing:
        from vecmech.methods.mark_drawings import path

        return path(self, None, page)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(MethodResult):
    """An error is the length of the difference of two vectors, as a part of the largest exact one on the path."""

    marks: tuple[int, ...]
    sharpest: int
    input: Scalar
    velocity: Vector
    exact_velocity: Vector
    velocity_error: Scalar
    acceleration: Vector
    exact_acceleration: Vector
    acceleration_error: Scalar

    def _section(self, page: Page) -> Section:
        marks = numbering(say("mark"), (f"{mark}{'*' * (mark == self.sharpest)}" for mark in self.marks))
        for key in ("velocity", "acceleration"):
            found, exact, error = (getattr(self, name) for name in (key, f"exact_{key}", f"{key}_error"))
            ways, whole = ((say("by_marks"), found), (say("exact"), exact)), largest(exact.size.si)
            sizes = (page.column(f"{key[0]} {way}", vector.size, exact.size) for way, vector in ways)
            angles = (directions(f"∠{key[0]} {way}", vector, whole) for way, vector in ways)
            driver = page.inputs(self.input)
            yield Heading(say(key))
            yield from table([marks, driver, *sizes, *angles, page.column(say("error"), error, figures=2)])
        yield say("comparison_note")


def _listed(marks: object, first: int, last: int) -> list[int]:
    if not isinstance(marks, list | tuple | range | np.ndarray):
        raise VecmechError(f"{quoted(marks)} is not a list; write it like [0, 6, 12]", "marks")
    return [whole_number("marks", mark, first, last) for mark in marks]


def _marked(tracer: Tracer, count: int, scale: Scalar, stride: int) -> MarkedPath:
    cycle = tracer.cycle
    interval = cycle.duration / (count - (not cycle.closed))
    places = tracer(interval * np.arange(count))
    if not np.isfinite(places).all():
        raise VecmechError(
            f"{tracer.point} is undetermined at mark {np.argmin(np.isfinite(places))}; choose another start"
        )
    return MarkedPath(
        places, interval, cycle.closed, scale, stride, [("marks_of_point", {"point": tracer.point})], tracer
    )


def marked_path(
    mechanism: Mechanism,
    point: str,
    marks: int = 24,
    *,
    start: QuantityLike | None = None,
    scale: QuantityLike | None = None,
    acceleration_step: int = 2,
) -> MarkedPath:
    """Put `marks` on the path of a `point` of a `mechanism`, at equal steps of the cycle from the crank angle `start`.

    `scale` is κ_l, such as "0.001 m/mm"; by default, a round one at which the path fits a sheet of A4.
    The chords that give an acceleration span `acceleration_step` intervals each.

    >>> marked_path(load("slider-crank"), "A", 12).marks.y.at(3).to("mm")
    50 mm
    """
    tracer = tracer_of(mechanism, point, start)
    if scale is None:
        places = tracer(tracer.cycle.fine)
        places = places[np.isfinite(places)]
        scale = round_scale(max(np.ptp(places.real), np.ptp(places.imag)), _ROOM) / MM
    return _marked(tracer, whole_number("marks", marks, 3, 100_000), length_scale(scale), acceleration_step)
