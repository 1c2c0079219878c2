"""A mechanism's whole calculation, stated once. Solving it at any positions only runs its operations."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import Any

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.analogue import AtUnitSpeed
from vecmech.algebra.functions import dot, zero
from vecmech.algebra.program import Program
from vecmech.algebra.quantity import Q, Quantity, Scalar, Vector, zero_like
from vecmech.algebra.tape import Array
from vecmech.algebra.term import Substitution
from vecmech.analysis.wording import input_unit
from vecmech.errors import VecmechError, listed
from vecmech.groups.cylinder import Cylinder, is_cylinder
from vecmech.groups.driver import Crank, Pusher
from vecmech.groups.drives import give_motion
from vecmech.groups.dyad import Solver
from vecmech.groups.friction import Frictions
from vecmech.groups.geometry import fixed_places, locate_places
from vecmech.groups.higher import Higher
from vecmech.groups.loads import load_link
from vecmech.groups.motion import move_places
from vecmech.groups.prp import PRP
from vecmech.groups.roles import Role
from vecmech.groups.rpp import RPP
from vecmech.groups.rpr import RPR
from vecmech.groups.rrp import RRP
from vecmech.groups.rrr import RRR
from vecmech.groups.sheet import Action, Sheet
from vecmech.model.pairs import Hinge, Pair
from vecmech.model.parts import Model
from vecmech.model.structure import Group, Structure

Key = tuple[str, Any, int]  # of a result: its table, the entry there, and its place in that
_DYADS: dict[str, type[Solver]] = {"RRR": RRR, "RRP": RRP, "RPR": RPR, "PRP": PRP, "RPP": RPP}


class Batch:
    """Some quantities of a sheet, with the program that computes them."""

    def __init__(self, sheet: Sheet, quantities: Sequence[Quantity]) -> None:
        distinct = {tuple(quantity.parts): quantity.parts for quantity in quantities}
        order = {parts: index for index, parts in enumerate(distinct)}
        self.quantities = quantities  # kept, so that their ids stay their own
        self.index = {id(quantity): order[tuple(quantity.parts)] for quantity in quantities}
        self.program = Program(sheet.input_nodes, list(distinct.values()), frozen=True)


class Scheme:
    """Kinematics runs along the structural formula, and forces run back."""

    def __init__(self, model: Model, structure: Structure) -> None:
        self.model, self.structure, self.pairs = model, structure, structure.pairs
        self.sheet = sheet = Sheet(model, float(size_of(model)))
        sheet.names |= set(model.parameters)
        for name, parameter in model.parameters.items():
            sheet.record(Role.PARAMETER, "parameter", parameter, name=name)
        fixed_places(sheet)
        self._give_motions()

        solvers = [_solver(sheet, group) for group in structure.sequence]
        for solver in solvers:
            sheet.group = solver.group
            solver.positions()
            for link in solver.group.links:
                locate_places(sheet, link)
            solver.motion()
            for link in solver.group.links:
                move_places(sheet, link)

        sheet.group = None
        sheet.actions = {link: [] for link in model.links}
        weighty = model.gravity is not None and any(link.mass is not None for link in model.moving_links)
        g = sheet.datum(Role.GRAVITY, "gravity", "g", model.gravity) if weighty and model.gravity is not None else None
        for solver in solvers:
            sheet.group = solver.group
            for link in solver.group.links:
                load_link(sheet, link, g)
        self.frictions = Frictions(sheet, structure) if model.friction else None
        if self.frictions:
            self.frictions.settle(lambda draft: self._react([_solver(draft, each.group) for each in solvers]))
        self._react(solvers)
        if self.frictions:
            self.frictions.confirm()
        self._gather_results()

    def _give_motions(self) -> None:
        sheet, model = self.sheet, self.model
        t = None if model.duration is None else sheet.input(Role.INPUT, "drivers.time", "t", kinds.TIME.unit)
        driven = {frozenset((pair.first, pair.second)): pair for pair in self.structure.pairs}
        sheet.group = self.structure.driver if len(model.drivers) == 1 else None
        for driver in model.drivers:
            sheet.drives[driver.link] = give_motion(sheet, driver, driven[frozenset((driver.link, driver.on))], t)

    def _react(self, solvers: list[Solver]) -> None:
        for solver in reversed(solvers):
            solver.sheet.group = solver.group
            if self.frictions:
                self.frictions.put_on(solver.sheet, solver.group)
            solver.reactions()

    def _gather_results(self) -> None:
        sheet, links = self.sheet, self.structure.links

        def or_zero(rate: Vector | None, kind: kinds.Kind, name: str) -> Vector:
            return zero(kind).named(name) if rate is None else rate

        def along(vector: Vector, slider: str) -> Scalar:
            return dot(vector, sheet.e[slider]).named(vector.name or "")

        self.points = {p: (sheet.r[p], sheet.v[p], sheet.a[p]) for p in self.model.points}
        centres = [link.centre for link in self.model.moving_links if link.centre]  # even those given by coordinates
        self.places = self.points | {S: (sheet.r[S], sheet.v[S], sheet.a[S]) for S in centres}
        self.links = {
            link: (
                sheet.phi[link],
                or_zero(sheet.omega[link], kinds.ANGULAR_VELOCITY, f"omega_{link}"),
                or_zero(sheet.epsilon[link], kinds.ANGULAR_ACCELERATION, f"epsilon_{link}"),
            )
            for link in (self.model.frame, *links)
        }
        self.slides = {
            link: (
                sheet.s[link],
                along(sheet.v_slide[link], link),
                along(sheet.a_slide[link], link),
                or_zero(sheet.a_cor.get(link), kinds.ACCELERATION, f"a_cor_{link}"),
            )
            for link in links
            if link in sheet.s
        }
        no_moment = zero(kinds.MOMENT)
        self.reactions: dict[Pair, tuple[Vector, Vector]] = {
            pair: (reaction.force, no_moment if reaction.moment is None else reaction.moment)
            for pair, reaction in sheet.reactions.items()
        }
        self.efforts: dict[str, Scalar] = {}  # by driver
        for link, drive in sheet.drives.items():
            effort = sheet.efforts[link]
            self.efforts[link] = effort.z.named(effort.name or "") if drive.driver.turns else along(effort, link)

    @property
    def balancing(self) -> Scalar:
        """Of the only driver."""
        return self.efforts[self.sheet.drive.driver.link]

    def started_at(self, start: float) -> "Scheme":
        """With another start of its only driver. The equations do not depend on that, so they are not built again."""
        moved, (driver,) = copy.copy(self), self.model.drivers
        position = Scalar.leaf((start,), self.model.input.kind.unit).to(input_unit(self.model))
        moved.model = replace(self.model, drivers=(replace(driver, start=position),))
        return moved

    def pair(self, by: str, on: str) -> Pair:
        for pair in self.pairs:
            if (pair.first, pair.second) in ((by, on), (on, by)):
                return pair
        others = [pair.other(on) for pair in self.pairs if on in (pair.first, pair.second)]
        raise VecmechError(f"links {by} and {on} form no pair; link {on} is paired with {listed(others)}")

    def results(self, forces: bool) -> dict[Key, Quantity]:
        tables: dict[str, Any] = {"points": self.points, "links": self.links, "slides": self.slides}
        if forces:
            tables |= {"reactions": self.reactions, "efforts": {link: [each] for link, each in self.efforts.items()}}
        return {
            (table, entry, place): quantity
            for table, entries in tables.items()
            for entry, quantities in entries.items()
            for place, quantity in enumerate(quantities)
        }

    @property
    def margins(self) -> list[Scalar]:
        return [assembly.margin for assembly in self.sheet.assemblies]

    @cached_property
    def kinematics(self) -> Batch:
        return Batch(self.sheet, [*self.results(forces=False).values(), *self.margins])

    @cached_property
    def dynamics(self) -> Batch:
        flags = [caution.where for caution in self.sheet.cautions]
        loads = [action.vector for action in self.local_loads]
        return Batch(self.sheet, [*self.results(forces=True).values(), *self.margins, *flags, *loads])

    @cached_property
    def local_loads(self) -> list[Action]:
        """The loads on each link that has one with a window or a table, and so may be loaded at few positions."""
        links = dict.fromkeys(load.link for load in self.model.loads if load.window or load.diagrams)
        return [action for link in links for action in self.sheet.actions[link] if action.cause == "load"]

    @cached_property
    def at_unit_speeds(self) -> dict[str, AtUnitSpeed]:
        """For each driver, with the others at rest."""
        speeds = {link: drive.speed for link, drive in self.sheet.drives.items()}
        return {link: AtUnitSpeed(speeds[link], *(speeds[k] for k in speeds if k != link)) for link in speeds}

    @property
    def at_unit_speed(self) -> AtUnitSpeed:
        return self.at_unit_speeds[self.sheet.drive.driver.link]

    @cached_property
    def _at_steady_unit_speed(self) -> tuple[Substitution, Scalar]:
        sheet = self.sheet
        one = Scalar.leaf((1.0,), kinds.si_unit(sheet.speed.dimension))
        return Substitution([(sheet.speed, one), (sheet.acceleration, zero_like(sheet.acceleration))]), one

    def second_analogue(self, acceleration: Q) -> Q:
        """S″, from W = S″ω² + S′ε with ω = 1 and ε = 0."""
        redo, one = self._at_steady_unit_speed
        return redo(acceleration) / one**2


def _solver(sheet: Sheet, group: Group) -> Solver:
    if group.class_ == 1:
        return (Crank if isinstance(group.outer[0], Hinge) else Pusher)(sheet, group)
    if is_cylinder(group):
        return Cylinder(sheet, group)
    return Higher(sheet, group) if group.kind is None else _DYADS[group.kind](sheet, group)


def size_of(model: Model, value: Callable[[Vector], Array] = attrgetter("si")) -> Array:
    """The largest extent of a link, the frame included."""
    places = [
        np.array([value(place) for place in link.places.values()]) for link in model.links.values() if link.places
    ]
    size = np.max([np.linalg.norm(np.ptp(each, axis=0), axis=0) for each in places], axis=0, initial=0.0)
    return np.where(size == 0, 1.0, size)
