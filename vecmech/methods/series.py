"""The central slider-crank, exactly and by the first terms of its series in λ = r/l."""

from dataclasses import dataclass, replace
from typing import Any, Generic

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import cos, scalar, sin, sqrt, vec
from vecmech.algebra.quantity import Q, QuantityLike, Scalar, Vector
from vecmech.algebra.reading import read
from vecmech.document.blocks import Section
from vecmech.document.drawing.chart import Axis, Chart, Curve, Panel, Span
from vecmech.document.drawing.picture import Picture
from vecmech.document.drawing.shapes import Tone
from vecmech.document.numbers import number_text
from vecmech.document.shown import Look
from vecmech.errors import VecmechError, located, quoted
from vecmech.methods.page import Page, percentage, say, table
from vecmech.methods.results import MethodResult, largest, one, per_cent, positive

_TONES: tuple[tuple[Tone, Tone], ...] = (("first", "second"), ("third", "ink"))
TURN = scalar(np.linspace(0, 360, 721), "deg")


@dataclass(frozen=True, eq=False)
class SliderMotion(Generic[Q]):
    """A displacement or a place S, its velocity V and its acceleration W."""

    S: Q
    V: Q
    W: Q

    def __iter__(self) -> Any:
        return iter((self.S, self.V, self.W))


@dataclass(frozen=True, eq=False, repr=False)
class Approximation(MethodResult, Generic[Q]):
    """One motion, found both ways. `error` is the largest miss in a whole turn."""

    phi: Scalar
    exact: SliderMotion[Q]
    series: SliderMotion[Q]
    error: SliderMotion[Scalar]  # as a part of the stroke, of the largest V, and of the largest W
    _steps: tuple[Scalar | Vector, ...]
    _turn: tuple[SliderMotion[Q], SliderMotion[Q]]  # exactly and by series, through `TURN`

    def draw(self) -> Picture[Chart]:
        """Both motions through a turn."""
        return Picture(self._picture(Page(Look())))

    def _summary(self) -> str:
        return say("series_errors", **{name: percentage(error) for name, error in zip("SVW", self.error, strict=True)})

    def _section(self, page: Page) -> Section:
        yield page.formulas(self._steps)
        if self.phi.count:
            for exact, series, whole in zip(*map(_parts, (self.exact, self.series, self._turn[0])), strict=True):
                columns = [page.column("φ", self.phi)]
                for (name, x), (_, y), (_, like) in zip(exact, series, whole, strict=True):
                    columns += [
                        page.column(f"{name} {say('exact')}", x, like),
                        page.column(f"{name} {say('series')}", y, like),
                    ]
                yield from table(columns)
        yield self._summary()

    def _picture(self, page: Page) -> Chart:
        exact, series = map(_parts, self._turn)
        panels = []
        for order in range(3):
            y, scale = page.axis(exact[0][order][1], "SVW"[order] if len(exact) == 1 else ("r_E", "v_E", "a_E")[order])
            lines = []
            for (tone, dashes), own, near in zip(_TONES, exact, series, strict=False):
                name = own[order][0] * (len(exact) > 1)
                lines.append(Curve(TURN.magnitude, own[order][1].si / scale, say("exact"), name, "solid", tone))
                lines.append(Curve(TURN.magnitude, near[order][1].si / scale, say("series"), name, "dashed", dashes))
            panels.append(Panel(y, tuple(lines)))
        return Chart(Axis(symbol="phi", unit="°"), tuple(panels), say("series_title"), (self._summary(),))


class SliderCrank:
    """A crank `r` and a rod `l`, whose guide passes through the crank's pivot.

    φ is counted from the outer dead centre. `speed` and `acceleration` are the crank's at every position.

    >>> SliderCrank("50 mm", "200 mm", "10 rad/s").slider("90 deg").series.S
    S_series = 56.25 mm
    """

    def __init__(self, r: QuantityLike, l: QuantityLike, speed: QuantityLike, acceleration: QuantityLike = 0) -> None:
        self.r = positive("r", r, kinds.LENGTH).named("r")
        self.l = positive("l", l, kinds.LENGTH).named("l")
        self.omega = one("speed", speed, kinds.ANGULAR_VELOCITY).to("rad/s").named("omega")
        self.epsilon = one("acceleration", acceleration, kinds.ANGULAR_ACCELERATION).to("rad/s^2").named("epsilon")
        if self.r >= self.l:
            raise VecmechError(
                f"a crank of {self.r:} cannot turn with a rod of {self.l:}; make the rod longer than the crank"
            )
        self.ratio = (self.r / self.l).named("lambda")

    @property
    def dead_centre_ratio(self) -> Scalar:
        """The acceleration at the outer dead centre over that at the inner. The series has both exactly."""
        return ((1 + self.ratio) / (1 - self.ratio)).named("k")

    def slider(self, at: QuantityLike | None = None) -> Approximation[Scalar]:
        """The slider's travel from the outer dead centre, `at` one angle or several: by default, every 30°.

        >>> SliderCrank("50 mm", "200 mm", "10 rad/s").slider("180 deg").exact.S
        S = 100 mm
        """
        return self._compared(self._slider, at)

    def point(self, a: QuantityLike, b: QuantityLike = 0, at: QuantityLike | None = None) -> Approximation[Vector]:
        """A point E of the rod, `a` along it from the crank pin and `b` to its left. `at` is as in `slider`.

        >>> SliderCrank("50 mm", "200 mm", "10 rad/s").point("80 mm", at="0 deg").exact.S
        r_E = [130, 0, 0] mm
        """
        a, b = one("a", a, kinds.LENGTH).named("a"), one("b", b, kinds.LENGTH).named("b")
        return self._compared(lambda phi: self._point(a, b, phi), at)

    def _rod(self, phi: Scalar) -> tuple[Scalar, Scalar, Scalar]:
        """The cosine of the rod's slope, and its derivatives by φ."""
        lam = self.ratio
        q = sqrt(1 - lam**2 * sin(phi) ** 2).named("q")
        q1 = (-(lam**2 * sin(2 * phi) / (2 * q))).named("q'")
        return q, q1, (-((lam**2 * cos(2 * phi) + q1**2) / q)).named("q''")

    def _slider(self, phi: Scalar) -> tuple[Any, ...]:
        r, l, lam, (q, q1, q2) = self.r, self.l, self.ratio, self._rod(phi)
        exact = r * (1 - cos(phi)) + l * (1 - q), r * sin(phi) - l * q1, r * cos(phi) - l * q2
        series = (
            r * (1 - cos(phi) + lam / 2 * sin(phi) ** 2),
            r * (sin(phi) + lam / 2 * sin(2 * phi)),
            r * (cos(phi) + lam * cos(2 * phi)),
        )
        return self._motions("SVW", "", (q, q1, q2), exact, series)

    def _point(self, a: Scalar, b: Scalar, phi: Scalar) -> tuple[Any, ...]:
        r, l, lam, (q, q1, q2) = self.r, self.l, self.ratio, self._rod(phi)
        s, c, s2, c2 = sin(phi), cos(phi), sin(2 * phi), cos(2 * phi)
        exact = (
            vec(r * c + b * lam * s + a * q, lam * (l - a) * s + b * q),
            vec(-r * s + b * lam * c + a * q1, lam * (l - a) * c + b * q1),
            vec(-r * c - b * lam * s + a * q2, -lam * (l - a) * s + b * q2),
        )
        series = (
            vec(a + r * c + b * lam * s - a * lam**2 / 2 * s**2, b + lam * (l - a) * s - b * lam**2 / 2 * s**2),
            vec(-r * s + b * lam * c - a * lam**2 / 2 * s2, lam * (l - a) * c - b * lam**2 / 2 * s2),
            vec(-r * c - b * lam * s - a * lam**2 * c2, -lam * (l - a) * s - b * lam**2 * c2),
        )
        return self._motions("rva", "E", (q, q1, q2), exact, series)

    def _motions(self, letters: str, point: str, rod: Any, *both: Any) -> tuple[Any, ...]:
        """From a place and its two analogues to its velocity and acceleration: exactly, then by series."""
        motions, steps = [], [self.ratio, *rod]
        for mark, (S, S1, S2) in zip((point, f"{point}_series".lstrip("_")), both, strict=True):
            place, velocity, acceleration = tuple(letters)
            below = f"_{mark}" if mark else ""
            S, S1, S2 = (q.to(self.r.unit).named(place + p + below) for q, p in ((S, ""), (S1, "'"), (S2, "''")))
            V = (S1 * self.omega).named(velocity + below)
            W = (S2 * self.omega**2 + S1 * self.epsilon).named(acceleration + below)
            motions.append(SliderMotion(S, V, W))
            steps += [S, S1, S2, V, W]
        return *motions, tuple(steps)

    def _compared(self, formulas: Any, at: QuantityLike | None) -> Approximation[Any]:
        phi = _angles(at).named("phi")
        exact, series, steps = formulas(phi)
        *turn, _ = formulas(TURN)
        places = np.reshape(turn[0].S.si, (TURN.count or 1, -1))
        stroke = float(np.linalg.norm(places[:, None] - places, axis=-1).max())
        wholes = stroke, largest(abs(turn[0].V).si), largest(abs(turn[0].W).si)
        errors = [per_cent(largest(abs(x - y).si), whole) for x, y, whole in zip(*turn, wholes, strict=True)]
        return Approximation(phi, exact, series, SliderMotion(*errors), steps, (turn[0], turn[1]))

    def __repr__(self) -> str:
        return f"<SliderCrank {self.r!r}, {self.l!r}, {self.omega!r}, {self.epsilon!r}>"


def _parts(motion: SliderMotion[Any]) -> list[list[tuple[str, Scalar]]]:
    """The slider's three scalars, or a point's three along x and three along y."""
    if not isinstance(motion.S, Vector):
        return [list(zip("SVW", motion, strict=True))]
    return [list(zip((k, f"v_{k}", f"a_{k}"), (getattr(each, k) for each in motion), strict=True)) for k in "xy"]


def _angles(at: QuantityLike | None) -> Scalar:
    with located("at"):
        if at is None:
            return scalar(np.arange(0, 360, 30), "deg")
        if not isinstance(at, list | tuple):
            return read(at, kinds.ANGLE)
        if not at:
            raise VecmechError('is empty; give at least one angle, such as "30 deg"')
        return scalar(np.hstack([read(angle, kinds.ANGLE).si for angle in at]), "rad")


@dataclass(frozen=True, eq=False, repr=False)
class SeriesErrors(MethodResult):
    """The series' largest errors in S, V and W for each λ, with a crank that turns steadily."""

    ratio: Scalar
    error: SliderMotion[Scalar]

    def draw(self, mark: float | None = None) -> Picture[Chart]:
        """The errors against λ. `mark` is a λ to pick out."""
        return Picture(self._picture(Page(Look()), None if mark is None else series_errors([mark])))

    def _section(self, page: Page) -> Section:
        errors = (
            page.column(f"{name} {say('error')}", error, figures=3)
            for name, error in zip("SVW", self.error, strict=True)
        )
        yield from table([page.column("λ", self.ratio), *errors])
        yield say("ratio_note")

    def _picture(self, page: Page, mark: "SeriesErrors | None" = None) -> Chart:
        named = list(zip("SVW", self.error, strict=True))
        panel = Panel(
            Axis(say("error"), unit="%", log=True), tuple(Curve(self.ratio.si, e.magnitude, symbol=s) for s, e in named)
        )
        captions = [say("ratio_note")]
        if mark is not None:
            ratio, there = mark.ratio.si[0], [error.at(0) for error in mark.error]
            dots = Curve([ratio] * 3, [error.magnitude for error in there], style="markers", tone="ink")
            panel = replace(panel, curves=(*panel.curves, dots), spans=(Span(ratio, ratio),))
            figures = dict(zip("SVW", map(percentage, there), strict=True))
            captions.insert(0, say("ratio_marked", ratio=number_text(ratio), **figures))
        return Chart(Axis(symbol="lambda"), (panel,), say("ratio_title"), tuple(captions))


def series_errors(ratios: QuantityLike | None = None) -> SeriesErrors:
    """The error of the slider's series at some `ratios` λ = r/l: by default, from 0.05 to 0.8.

    >>> series_errors([0.25]).error.W.si[0] < 0.01
    np.True_
    """
    with located("ratios"):
        lam = scalar(np.arange(1, 17) / 20 if ratios is None else np.atleast_1d(np.array(ratios, object)).tolist(), "")
        if outside := [x for x in lam.si if not 0.001 <= x < 1]:
            raise VecmechError(f"λ = {quoted(outside[0])} cannot be used; choose values from 0.001 to below 1")
    errors = [SliderCrank(scalar(x, "m"), "1 m", "1 rad/s").slider(0).error for x in lam.si]
    columns = [scalar([each.magnitude for each in column], "%") for column in zip(*errors, strict=True)]
    return SeriesErrors(lam.named("lambda"), SliderMotion(*columns))
