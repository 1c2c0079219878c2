"""An applied load at each position: from its law, and only where it acts."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, dot, guarded, polar, scalar
from vecmech.algebra.interpolation import lookup
from vecmech.algebra.kinds import Kind
from vecmech.algebra.piecewise import negative, sign, within
from vecmech.algebra.quantity import Q, Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.groups.functions import LoadFunction
from vecmech.groups.geometry import span
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, Caution, Sheet
from vecmech.model.parts import Coordinate, Load, LoadDiagram, Piston, Spring

L = Stage.LOADS
_PI = scalar(math.pi, "").named("pi")
_SPARE = 0.01  # of a table's span: a stroke that overruns it by less is a matter of rounding


def typical_rate(sheet: Sheet, turning: bool) -> Scalar:
    """An ω or a velocity of the size that the drivers cause. Beside it, rounding is told from motion."""
    size = scalar(float(f"{sheet.size:.2g}"), "m")
    speeds = [(abs(drive.speed), drive.driver.turns) for drive in sheet.drives.values()]
    first, *rest = (speed if turning == turns else speed / size if turning else speed * size for speed, turns in speeds)
    return sum(rest, first)


def relative_omega(sheet: Sheet, link: str, base: str) -> Vector | int:
    """The plain 0 if neither can turn."""
    ours, theirs = (0 if (omega := sheet.omega[each]) is None else omega for each in (link, base))
    return ours - theirs


def sliding(sheet: Sheet, slider: str) -> Scalar:
    return dot(sheet.v_slide[slider], sheet.e[slider])


class Applied:
    """States one load on a sheet. Q and T are a force and a moment before it is known whether they act."""

    def __init__(self, sheet: Sheet, load: Load, number: int) -> None:
        self.sheet, self.load, self.link, self.place = sheet, load, load.link, f"loads[{number}]"
        self.switched = load.resists or load.window is not None
        self.about = {"link": load.link, "point": load.at or ""}
        self.other: tuple[str, str | None] | None = None  # the link that it pushes back on, and where

    def state(self) -> None:
        sheet, load, link = self.sheet, self.load, self.link
        if load.spring:
            force, moment = self._spring(load.spring)
        else:
            force, moment = self._piston(load.piston) if load.piston else self._force(), self._moment()
        if load.may_mean_turned:
            self._question_angles()
        switches = [self._inside] if load.window else []
        switches += [self._resisting(force, moment)] if load.resists else []
        for symbol, vector, at in (("F", force, load.at), ("M", moment, None)):
            if vector is None:
                continue
            if switches:
                acting = math.prod(switches[1:], start=switches[0]) * vector
                vector = self._let(f"acting_{'force' if at else 'moment'}", symbol, acting, Role.VARYING_LOAD)
            sheet.actions[link].append(Action(link, vector, at, "load"))
            if self.other:
                self._push_back(symbol, vector, *self.other)

    def _push_back(self, symbol: str, vector: Vector, other: str, at: str | None) -> None:
        sheet = self.sheet
        if other == sheet.model.frame:
            sheet.on_frame.append(Action(other, -vector, at, "load"))
        else:
            back = sheet.define(L, "counteraction", f"{symbol}_{other}", -vector, link=other, other=self.link)
            sheet.actions[other].append(Action(other, back, at, "load"))

    def _let(self, purpose: str, symbol: str, value: Q, role: Role = Role.LOAD_FACTOR, /, **about: str) -> Q:
        return self.sheet.define(role, f"loads.{purpose}", f"{symbol}_{self.link}", value, **self.about | about)

    def _datum(self, purpose: str, symbol: str, value: Q) -> Q:
        return self.sheet.datum(Role.LOAD_DATUM, f"loads.{purpose}", f"{symbol}_{self.link}", value, **self.about)

    def _caution(self, where: Scalar, key: str, **about: str) -> None:
        self.sheet.cautions.append(Caution(where, key, {"load": self.place, **about}))

    def _question_angles(self) -> None:
        clockwise, cures = negative(self.sheet.speed), {"turned": 'angles = "turned"', "crank": 'angles = "crank"'}
        self._caution(clockwise, "runs_backwards", **cures)
        if self.sheet.model.driver.working_stroke:
            self._caution(1 - clockwise, "not_from_start", **cures)

    @property
    def _turned(self) -> Scalar:
        """The angle that the crank has turned since the start. All loads share it."""
        sheet, crank = self.sheet, self.sheet.model.driver
        if step := next((step for step in sheet.steps if step.role is Role.ANGLE_TURNED), None):
            (psi,) = step.results
            assert isinstance(psi, Scalar)
            return psi
        start = sheet.datum(Role.LOAD_DATUM, "loads.start", "phi_start", crank.start, link=crank.link)
        sigma = sheet.define(
            Role.LOAD_FACTOR, "loads.sense", f"sigma_{crank.link}", 1 - 2 * negative(sheet.speed), link=crank.link
        )
        turned = (sigma * (sheet.phi[crank.link] - start)).to("deg")
        return sheet.define(Role.ANGLE_TURNED, "loads.turned", f"psi_{crank.link}", turned, link=crank.link)

    def _function(self, law: Any, symbol: str, kind: Kind, key: str) -> Any:
        seen = replace(self.sheet, inputs=[self._turned]) if self.load.turned else self.sheet
        return self._let(
            "function", symbol, LoadFunction(seen, law, kind, f"{self.place}.{key}").result, Role.LOAD_FUNCTION
        )

    @property
    def _F(self) -> str:
        return "Q" if self.switched else "F"

    @property
    def _M(self) -> str:
        return "T" if self.switched else "M"

    def _force(self) -> Vector | None:
        sheet, load, law = self.sheet, self.load, self.load.force
        if law is None:
            return None
        if isinstance(law, LoadDiagram):
            size = self._from_table(law, "q", "force")
            angle = self._datum("force_angle", "beta", law.angle)
            return self._let(
                "force",
                self._F,
                polar(size, sheet.phi[self.link] + angle if load.own_axes else angle),
                Role.VARYING_LOAD,
            )
        if isinstance(law, Vector) and not (self.switched or load.own_axes):
            return sheet.define(Role.CONSTANT_LOAD, "applied_force", f"F_{self.link}", law, **self.about)
        symbol = "Q_loc" if load.own_axes else self._F
        if isinstance(law, Vector):
            force = self._datum("own_force" if load.own_axes else "full_force", symbol, law)
        else:
            force = self._function(law, symbol, kinds.FORCE, "force")
        return (
            self._let("turning_force", self._F, force.rotated(sheet.phi[self.link]), Role.VARYING_LOAD)
            if load.own_axes
            else force
        )

    def _moment(self) -> Vector | None:
        law = self.load.moment
        if isinstance(law, Scalar):
            step = (Role.LOAD_DATUM, "loads.full_moment") if self.switched else (Role.CONSTANT_LOAD, "applied_moment")
            return self.sheet.define(*step, f"{self._M}_{self.link}", law * Z, link=self.link)
        return (
            None
            if law is None
            else self._let("moment", self._M, self._varying(law, "tau", kinds.MOMENT) * Z, Role.VARYING_LOAD)
        )

    def _piston(self, piston: Piston) -> Vector:
        law, slides = piston.pressure, self.sheet.model.links[self.link].slides
        assert slides is not None
        self.other = slides.on, self.load.at
        D = self._datum("bore", "D", piston.bore)
        p = self._datum("pressure", "p", law) if isinstance(law, Scalar) else self._varying(law, "p", kinds.PRESSURE)
        area = self._let("area", "A", _PI * D**2 / 4)
        return self._let(
            "piston", self._F, (p if piston.direction > 0 else -p) * area * self.sheet.e[self.link], Role.VARYING_LOAD
        )

    def _varying(self, law: Any, symbol: str, kind: Kind) -> Scalar:
        key = "moment" if kind is kinds.MOMENT else "pressure"
        if isinstance(law, LoadDiagram):
            return self._from_table(law, symbol, key)
        return self._function(law, symbol, kind, key)

    def _position(self, by: Coordinate) -> tuple[Scalar, Scalar | int]:
        """The coordinate, and its period or 0."""
        sheet = self.sheet
        if not by.is_angle:
            return sheet.s[by.link], 0
        angle = self._turned if by.turned else sheet.phi[by.link]
        return angle, scalar(360 * (self.load.turns if by.link in sheet.drives else 1), "deg")

    def _from_table(self, diagram: LoadDiagram, symbol: str, key: str) -> Scalar:
        sheet, by, rows = self.sheet, diagram.against, diagram.x
        x, period = self._position(by)
        value, *back = (lookup(x, rows, branch, period) for branch in diagram.branches)
        if back:
            omega = sheet.omega[by.link]
            at_rest = 0 * typical_rate(sheet, True)
            rate = sliding(sheet, by.link) if not by.is_angle else at_rest if omega is None else omega.z
            falls = self._let("falling", "lambda", negative(rate, typical_rate(sheet, by.is_angle)), other=by.link)
            value = (1 - falls) * value + falls * back[0]
        purpose = "branches" if back else "turned_table" if by.turned else "table"
        value = self._let(purpose, symbol, value, other=by.link)

        spare = _SPARE * (rows.si[-1] - rows.si[0])
        low, high = (Scalar.leaf((float(end),), rows.unit) for end in (rows.si[0] - spare, rows.si[-1] + spare))
        beyond = (1 - within(x, low, high, period)) * abs(sign(value))
        beyond = beyond * self._inside if self.load.window else beyond
        sheet.cautions.append(Caution(beyond, "beyond_table", {"load": f"{self.place}.{key}"}))
        return value

    @cached_property
    def _inside(self) -> Scalar:
        window = self.load.window
        assert window is not None
        x, period = self._position(window.against)
        turned = window.against.turned
        stem = "psi" if turned else "phi" if window.against.is_angle else "s"
        low, high = self._datum("low", f"{stem}_min", window.low), self._datum("high", f"{stem}_max", window.high)
        purpose = "turned_inside" if turned else "inside"
        return self._let(purpose, "chi", within(x, low, high, period), other=window.against.link)

    def _resisting(self, force: Vector | None, moment: Vector | None) -> Scalar:
        """The load opposes the motion while its power is negative. A piston's motion is that in its cylinder."""
        sheet, link, omega = self.sheet, self.link, self.sheet.omega[self.link]
        powers: list[Scalar] = []
        typical: list[Scalar] = []
        if force is not None:
            powers.append(dot(force, sheet.v_slide[link] if self.load.piston else sheet.v[self.load.at or ""]))
            typical.append(abs(force) * typical_rate(sheet, False))
        if moment is not None:
            typical.append(abs(moment) * typical_rate(sheet, True))
            powers.append(0 * typical[-1] if omega is None else dot(moment, omega))
        if sheet.model.duration is None:  # in time, an instant of rest is no mistake
            self._caution(1 - abs(sign(sheet.speed)), "nothing_to_resist")
        power = sum(powers[1:], powers[0])
        opposes = self._let("resists", "kappa", negative(power, sum(typical)))
        sheet.resisting.append(power * opposes * (self._inside if self.load.window else 1))
        return opposes

    def _spring(self, spring: Spring) -> tuple[Vector | None, Vector | None]:
        """The tension c·(stretch) + b·(rate of stretch) acts on both links, against the stretch."""
        sheet, link, at = self.sheet, self.link, self.load.at or ""
        self.about["other"] = spring.on
        free = None if spring.free is None else self._datum("free", "phi_0" if spring.torsion else "l_0", spring.free)
        stretch: Any = None
        if spring.torsion:
            self.other, e, omega = (spring.on, None), Z, relative_omega(sheet, link, spring.on)
            rate = omega.z if isinstance(omega, Vector) else 0 * typical_rate(sheet, True)
            if free is not None:
                angle = sheet.phi[link] - (0 if spring.on == sheet.model.frame else sheet.phi[spring.on])
                stretch = self._let("twist", "theta", polar(1, angle - free).angle)
                self._caution(1 - within(stretch, "-150 deg", "150 deg"), "overtwisted")
        elif spring.to is None:
            self.other, e, rate = (spring.on, at), sheet.e[link], sliding(sheet, link)
            stretch = None if free is None else sheet.s[link] - free
        else:
            self.other, l = (spring.on, spring.to), span(sheet, spring.to, at, L)
            d = sheet.let(f"d_{spring.to}{at}", abs(l))
            e = sheet.let(f"e_{spring.to}{at}", guarded(l, 1e-9 * sheet.size) / d)
            sheet.record(Role.LOAD_FACTOR, "loads.spring_line", d, e, start=spring.to, end=at)
            rate = dot(sheet.v[at] - (0 if spring.on == sheet.model.frame else sheet.v[spring.to]), e)
            stretch = None if free is None else d - free
            self._caution(within(d, 0, scalar(1e-9 * sheet.size, "m")), "ends_meet")
        tension: Any = 0 if spring.stiffness is None else self._datum("stiffness", "c", spring.stiffness) * stretch
        tension += 0 if spring.damping is None else self._datum("damping", "b", spring.damping) * rate
        pull = self._let("spring", self._M if spring.torsion else self._F, -tension * e, Role.VARYING_LOAD)
        return (None, pull) if spring.torsion else (pull, None)
