"""A solved mechanism: its results at each position, the steps that found them, and their checks."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from vecmech import names
from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, cross
from vecmech.algebra.quantity import QuantityLike, Scalar, Vector
from vecmech.algebra.reading import read
from vecmech.algebra.steps import Stage, Steps
from vecmech.analysis.cautions import cautions
from vecmech.analysis.checks import Checks, Supplied, check
from vecmech.analysis.findings import weights_left_out
from vecmech.analysis.friction import Friction
from vecmech.analysis.missed import missed_loads
from vecmech.analysis.reactions import Reaction
from vecmech.analysis.results import DriverResult, LinkMotion, PointMotion, SlideMotion
from vecmech.analysis.run import Run
from vecmech.analysis.wording import Finding
from vecmech.document.blocks import Section
from vecmech.document.shown import Look, Shown
from vecmech.errors import VecmechError, located, quoted
from vecmech.model.fields import ValueReader
from vecmech.model.pairs import Pair
from vecmech.model.structure import Structure


class Solution(Shown):
    """Results are in SI, and NaN where they do not exist.

    Each is an array over the positions, unless the mechanism was solved `at` one value.

    >>> load("slider-crank").solve(4).input.to("deg").magnitude.tolist()
    [0.0, 90.0, 180.0, 270.0]
    """

    def __init__(self, run: Run, forces: bool) -> None:
        self.run, self.scheme, self.forces = run, run.scheme, forces

    @property
    def warnings(self) -> tuple[str, ...]:
        """In the current language, but for those about how the mechanism was read."""
        return *self.scheme.model.notes, *map(str, self.findings)

    @property
    def findings(self) -> tuple[Finding, ...]:
        run = self.run
        left_out = (*weights_left_out(self.scheme), *cautions(run), *missed_loads(run)) if self.forces else ()
        return (*run.analysis.travel.start.warnings, *run.warnings, *left_out)

    @property
    def structure(self) -> Structure:
        return self.scheme.structure

    @property
    def input(self) -> Scalar:
        """The driver's angle, not wrapped, or its slide's position; or the time, if there is a duration."""
        symbol = self.scheme.sheet.inputs[0].named(self.scheme.model.input.symbol)
        return symbol.holding(self.run.positions[None], self.run.single)

    @property
    def assembled(self) -> Any:
        """Whether the driver reaches each position."""
        return bool(self.run.assembled[0]) if self.run.single else self.run.assembled.copy()

    def at(self, position: int) -> "Solution":
        """The solution at one `position`, counted from 0.

        >>> load("slider-crank").solve(12).at(3).input.to("deg")
        phi_1 = 90 deg
        """
        positions = self.run.positions
        if not isinstance(position, int | np.integer) or not -len(positions) <= position < len(positions):
            raise VecmechError(f"there is no position {quoted(position)}; choose 0 to {len(positions) - 1}")
        return Solution(self.run.moved_to(positions[[position]], True, self.forces), self.forces)

    def point(self, name: str) -> PointMotion:
        """The position, velocity and acceleration of the point with this `name`.

        >>> load("slider-crank").solve(at="0 deg").point("B").position
        r_B = [0.25, 0, 0] m
        """
        return PointMotion(self.run, names.find(name, self.scheme.places, "there is no point"))

    def link(self, id: str | int) -> LinkMotion:
        """The angle, ω and ε of the link with this `id`.

        >>> load("slider-crank").solve(at="0 deg").link(2).omega
        omega_2 = [0, 0, -39.2699] rad/s
        """
        return LinkMotion(self.run, names.find(id, self.scheme.links, "there is no link"))

    def slide(self, id: str | int) -> SlideMotion:
        """The sliding of the link with this `id`, which has `slides`.

        >>> load("slider-crank").solve(at="90 deg").slide(3).velocity
        v_slide_3 = -7.85398 m/s
        """
        return SlideMotion(self.run, names.find(id, self.scheme.slides, "there is no slider"))

    def driver(self, link: str | int) -> DriverResult:
        """The motion of the driver `link`, with the balancing moment or force that it needs.

        >>> load("slider-crank").solve(at="90 deg").driver(1).speed.to("rpm")
        omega_1 = 1500 rpm
        """
        return DriverResult(self.run, names.find(link, self.scheme.efforts, "there is no driver"), self.need_forces)

    @property
    def drivers(self) -> tuple[DriverResult, ...]:
        return tuple(map(self.driver, self.scheme.efforts))

    def reaction(self, by: str | int, on: str | int, *, balancing: str = "moment") -> Reaction:
        """What link `by` does to link `on`.

        The frame's reaction on a crank depends on its `balancing`: a "moment", or a "force" at its pin.

        >>> load("slider-crank").solve(at="90 deg").reaction(1, 2).at
        'A'
        """
        by, on = (self.link(link).id for link in (by, on))
        pair = self._pair(by, on)
        if balancing not in ("moment", "force"):
            raise VecmechError(f'balancing is {quoted(balancing)}; choose "moment" or "force"')
        at_pin = balancing == "force" and self.scheme.model.driver.turns and pair in self.structure.driver.outer
        force, moment = self.scheme.reactions[pair]
        return Reaction(self.run, by, on, pair, self._at_pin()[1] if at_pin else force, moment)

    @property
    def reactions(self) -> tuple[Reaction, ...]:
        """One for each pair, by the link that comes first in the structural formula."""
        self.need_forces()
        return tuple([Reaction(self.run, p.first, p.second, p, *self.scheme.reactions[p]) for p in self.scheme.pairs])

    @property
    def balancing(self) -> Scalar:
        """What the drive applies: a moment to a crank, or a force along the guide to a slider."""
        self.need_forces()
        return self.run.value(self.scheme.balancing)

    @property
    def balancing_force(self) -> Vector:
        """The force that can balance the driver. On a crank it acts at the pin, normal to the crank."""
        self.need_forces()
        sheet = self.scheme.sheet
        return self.run.value(self._at_pin()[0] if sheet.drive.driver.turns else sheet.balancing)

    @cached_property
    def friction(self) -> Friction:
        """The friction in each pair, the loss, the efficiency, and where the mechanism is self-locking."""
        self.need_forces()
        if self.scheme.frictions is None:
            raise VecmechError("this mechanism has no friction; add [[friction]] for its hinges and guides")
        return Friction(self.run, self.scheme.frictions)

    @cached_property
    def steps(self) -> Steps:
        """Data, positions, velocities, accelerations, loads, reactions and the check, with their values."""
        if self.forces:
            _ = self.run.analysis.power_balances  # it adds the steps of the check
        last = Stage.CHECK if self.forces else Stage.ACCELERATIONS
        # Friction's steps come after the other loads', but each belongs with its group's.
        rank = {id(group): index for index, group in enumerate(self.structure.sequence)}
        steps = sorted(self.scheme.sheet.steps, key=lambda s: (s.stage, s.stage is Stage.LOADS and rank[id(s.group)]))
        return Steps(step.redone(self.run.redo) for step in steps if step.stage <= last)

    def verify(
        self,
        reactions: Mapping[tuple[Any, Any], Any] | None = None,
        moments: Mapping[tuple[Any, Any], Any] | None = None,
        balancing: QuantityLike | None = None,
    ) -> Checks:
        """The power balance of the whole and of each group, and each link's equilibrium.

        Your own values may stand in place of the solution's. `reactions` holds forces and `moments` the
        guides' moments, each under the key (by, on). `balancing` is a moment or a force, with its sign.

        >>> load("whitworth").solve().verify().worst < 1e-9
        True
        """
        self.need_forces()
        drive, at_pin = self._drive(balancing)
        supplied = Supplied(self._by_pair(reactions, "reactions"), self._by_pair(moments, "moments"), drive, at_pin)
        return check(self.run.analysis.power_balances.values(), self.run.values, supplied)

    def need_forces(self) -> None:
        if not self.forces:
            raise VecmechError("this solution has kinematics only; solve again without forces=False")

    def need_motion(self, purpose: str) -> None:
        if self.forces and self.scheme.frictions and np.any(self.friction.jammed):
            raise VecmechError(
                f"the mechanism is self-locking here, so it has no forces for {purpose}; choose another position"
            )

    def _pair(self, by: str, on: str) -> Pair:
        self.need_forces()
        return self.scheme.pair(by, on)

    def _at_pin(self) -> tuple[Vector, Vector]:
        _ = self.scheme.model.driver  # only a plain mechanism has one
        if self.structure.driver.outer[0] in self.scheme.sheet.friction:
            raise VecmechError(
                "a force at the pin would change the friction in the crank's pivot; use the balancing moment"
            )
        if (at_pin := self.scheme.sheet.at_pin) is None:
            raise VecmechError("the crank has no pin for a balancing force; add a point to it, away from its pivot")
        return at_pin[0].vector, at_pin[1]

    def _by_pair(self, values: Mapping[tuple[Any, Any], Any] | None, what: str) -> dict[Pair, Vector]:
        found = {}
        for key, value in (values or {}).items():
            with located(f"{what}[{key!r}]"):
                if not isinstance(key, tuple) or len(key) != 2:
                    raise VecmechError('the key must be two links, such as ("1", "2")')
                by, on = (self.link(link).id for link in key)
                pair = self._pair(by, on)
                friction = self.scheme.sheet.friction.get(pair)
                if pair in found or (what == "moments" and not pair.holds_moment and friction is None):
                    raise VecmechError("is given twice; keep one" if pair in found else "a hinge has no moment")
                vector = _moment(value) if what == "moments" else _force(value)
                found[pair] = self._at_our_positions(vector if by == pair.first else -vector)
                if friction is not None and pair.holds_moment and what == "reactions":
                    found[pair] -= self.run.value(friction)  # it is an action of its own
        return found

    def _drive(self, value: QuantityLike | None) -> tuple[Vector | None, bool]:
        if value is None:
            return None, False
        with located("balancing"):
            sheet, driver = self.scheme.sheet, self.scheme.sheet.drive.driver
            given = value if isinstance(value, Vector) else read(value)
            if driver.turns and given.dimension != kinds.FORCE.unit.dimension:
                return self._at_our_positions(_moment(given)), False
            if driver.turns:
                self._at_pin()
            if isinstance(given, Vector):
                return self._at_our_positions(_force(given)), driver.turns
            if sheet.at_pin:  # positive where its moment is
                e = cross(Z, sheet.r[sheet.at_pin[0].at or ""] - sheet.r[sheet.anchor[driver.link]]).direction
            else:
                e = sheet.e[driver.link]
            return self._at_our_positions(read(given, kinds.FORCE) * self.run.value(e)), driver.turns

    def _at_our_positions(self, vector: Vector) -> Vector:
        if vector.count not in (None, len(self.run.positions)):
            raise VecmechError(f"has {vector.count} positions, but the solution has {len(self.run.positions)}")
        return vector

    def __section__(self, look: Look) -> Section:
        from vecmech.analysis.section import solution_section

        return solution_section(self, look)

    def __repr__(self) -> str:
        count = len(self.run.positions)
        return f"<Solution of {self.structure} at {count} position{'s' * (count != 1)}>"


def _force(value: QuantityLike) -> Vector:
    return _of_kind(value if isinstance(value, Vector) else ValueReader({}).vector(value, kinds.FORCE), kinds.FORCE)


def _moment(value: QuantityLike) -> Vector:
    return _of_kind(value if isinstance(value, Vector) else read(value, kinds.MOMENT) * Z, kinds.MOMENT)


def _of_kind(value: Vector, kind: kinds.Kind) -> Vector:
    if value.dimension != kind.unit.dimension:
        raise VecmechError(f"is {kinds.describe(value.unit)}; {kind.name} is needed")
    return value
