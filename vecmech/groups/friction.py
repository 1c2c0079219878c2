"""Coulomb friction in hinges and guides. To the groups it is one more load, of a size that iteration has found."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from vecmech.algebra import kinds
from vecmech.algebra.functions import Z, cross
from vecmech.algebra.piecewise import sign
from vecmech.algebra.quantity import Quantity, Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.groups.applied import relative_omega, sliding, typical_rate
from vecmech.groups.iteration import APPROXIMATIONS, Iteration
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, Caution, Sheet
from vecmech.groups.statics import subscript
from vecmech.model.pairs import Pair
from vecmech.model.parts import FrictionData
from vecmech.model.structure import Group, Structure
from vecmech.names import joined

R = Stage.REACTIONS
ENDS = "′″"  # the marks of a guide's two contacts


@dataclass(eq=False)
class Rubbing:
    """A pair with friction."""

    pair: Pair
    f: Scalar
    radius: Scalar | None  # a hinge's
    ends: tuple[Scalar, Scalar] | None  # where a slider touches its guide, from its origin
    sense: Scalar  # of the relative motion: ±1, or 0 at rest
    N: Scalar  # the force that presses it
    forces: tuple[Quantity, ...] = ()  # at its contacts
    again: Scalar | None = None  # N as the reactions give it

    @property
    def about(self) -> dict[str, str]:
        return {"link": self.pair.second, "other": self.pair.first}


class Frictions:
    """All the friction of a mechanism."""

    def __init__(self, sheet: Sheet, structure: Structure) -> None:
        self.sheet, self.pairs = sheet, dict[Pair, Rubbing]()
        entries = {(entry.at, entry.slider): entry for entry in sheet.model.friction}
        for group in structure.sequence:
            sheet.group = group
            for pair in (*group.outer, *group.inner):
                if entry := entries.get((pair.at, pair.slider)):
                    self.pairs[pair] = _rubbing(sheet, pair, entry)

    def settle(self, reactions: Callable[[Sheet], None]) -> None:
        """Find each N, from a draft of the `reactions` in which it is left open."""
        sheet, rubbing = self.sheet, list(self.pairs.values())
        known: list[Quantity] = [result for step in sheet.steps for result in step.results]
        known += [action.vector for actions in sheet.actions.values() for action in actions]
        known += [assembly.margin for assembly in sheet.assemblies]
        draft = copy.copy(sheet)
        draft.steps, draft.names, draft.l, draft.reactions, draft.friction = [], set(sheet.names), dict(sheet.l), {}, {}
        draft.efforts = {}
        draft.actions = {link: list(actions) for link, actions in sheet.actions.items()}
        reactions(draft)
        contacts = [list(_contacts(draft, each)) for each in rubbing]
        iteration = Iteration({id(term): term for term in known}, [each.N for each in rubbing], contacts)

        sheet.group, symbols = None, [f"N_{subscript(pair)}" for pair in self.pairs]
        self.approximations: list[list[Scalar]] = []
        for k, mark in enumerate(APPROXIMATIONS):
            values = [sheet.let(f"{symbol}^{mark}", iteration.pressing(i, k)) for i, symbol in enumerate(symbols)]
            sheet.record(Role.FRICTION, "loads.next" if k else "loads.frictionless", *values, number=mark)
            self.approximations.append(values)
        for index, each in enumerate(rubbing):
            each.N = sheet.let(symbols[index], iteration.pressing(index))
        sheet.record(Role.FRICTION, "loads.settled", *(each.N for each in rubbing))
        self.jammed = iteration.jammed
        sheet.cautions.append(Caution(self.jammed, "jammed", {}))

    def put_on(self, sheet: Sheet, group: Group) -> None:
        """The friction in a group's pairs acts on both links of each, against their relative motion."""
        for pair, each in self.pairs.items():
            if pair not in (*group.outer, *group.inner):
                continue
            if pair.slider is None:
                symbol, at, friction = "M_f", None, -each.sense * each.f * each.radius * each.N * Z  # type: ignore[operator]
            else:
                sense = -each.sense if pair.slider == pair.second else each.sense
                symbol, at, friction = (
                    "F_f",
                    _origin(sheet, pair.slider),
                    sense * each.f * each.N * sheet.e[pair.slider],
                )
            purpose = "loads.guide_friction" if at else "loads.hinge_friction"
            friction = sheet.friction[pair] = sheet.define(
                Role.FRICTION, purpose, f"{symbol}_{subscript(pair)}", friction, **each.about
            )
            sheet.actions[pair.second].append(Action(pair.second, friction, at, "friction", pair))
            if pair.first != sheet.model.frame:
                name = f"{symbol}_{joined(pair.second, pair.first)}"
                back = sheet.define(R, "counteraction", name, -friction, link=pair.first, other=pair.second)
                sheet.actions[pair.first].append(Action(pair.first, back, at, "friction", pair))

    def confirm(self) -> None:
        """The reactions must give the N from which their friction came."""
        sheet = self.sheet
        sheet.group = None
        for pair, each in self.pairs.items():
            contacts, both = list(_contacts(sheet, each)), subscript(pair)
            if each.ends:
                contacts = [sheet.let(f"N{end}_{both}", force) for end, force in zip(ENDS, contacts, strict=True)]
                sheet.record(Role.FRICTION_CHECK, "loads.two_ends", *contacts, **each.about)
            each.forces = tuple(contacts)
            each.again = sheet.let(f"N_{both}^R", sum(map(abs, contacts[1:]), abs(contacts[0])))
            difference = sheet.let(f"Delta_{both}", each.N - each.again)
            sheet.record(Role.FRICTION_CHECK, "loads.confirmed", each.again, difference, **each.about)


def _origin(sheet: Sheet, slider: str) -> str:
    slides = sheet.model.links[slider].slides
    assert slides is not None
    return slides.origin


def _rubbing(sheet: Sheet, pair: Pair, entry: FrictionData) -> Rubbing:
    both, about = subscript(pair), {"link": pair.second, "other": pair.first}

    def datum(purpose: str, symbol: str, value: Scalar, role: Role = Role.LOAD_DATUM) -> Scalar:
        return sheet.datum(role, f"loads.{purpose}", f"{symbol}_{both}", value, **about)

    f, ends = datum("coefficient", "f", entry.coefficient, Role.FRICTION_COEFFICIENT), None
    radius = None if entry.radius is None else datum("radius", "r_f", entry.radius)
    if pair.slider is None:
        omega, typical = relative_omega(sheet, pair.second, pair.first), typical_rate(sheet, True)
        sense = sign(omega.z if isinstance(omega, Vector) else 0 * typical, typical)
        sense = sheet.define(Role.LOAD_FACTOR, "loads.turning", f"nu_{both}", sense, **about)
    else:
        sense = sign(sliding(sheet, pair.slider), typical_rate(sheet, False))
        sense = sheet.define(Role.LOAD_FACTOR, "loads.sliding", f"nu_{both}", sense, link=pair.slider)
        if entry.length is not None:
            half = datum("slider_length", "L", entry.length) / 2
            ends = -half, half
        elif entry.ends:
            first, last = (
                datum("guide_end", f"s{k}", end) - sheet.s[pair.slider] for k, end in zip(ENDS, entry.ends, strict=True)
            )
            ends = first, last
    if ends:
        ends = sheet.let(f"x′_{both}", ends[0]), sheet.let(f"x″_{both}", ends[1])
        sheet.record(Role.LOAD_FACTOR, "loads.contacts", *ends, link=pair.slider or "")
    sheet.cautions.append(Caution((1 - abs(sense)) * f, "at_rest", about))
    return Rubbing(pair, f, radius, ends, sense, Scalar.leaf((sheet.tape.input(),), kinds.FORCE.unit))


def _contacts(sheet: Sheet, rubbing: Rubbing) -> Iterator[Quantity]:
    """A guide's force and moment are two normal forces at its ends, if it has any."""
    reaction, slider = sheet.reactions[rubbing.pair], rubbing.pair.slider
    if slider is None or reaction.moment is None:
        yield reaction.force
        return
    normal = cross(sheet.e[slider], reaction.force).z
    if rubbing.ends is None:
        yield normal
    else:
        (x_1, x_2), moment = rubbing.ends, reaction.moment.z
        yield (x_2 * normal - moment) / (x_2 - x_1)
        yield (moment - x_1 * normal) / (x_2 - x_1)
