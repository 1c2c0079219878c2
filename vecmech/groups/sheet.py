"""The sheet on which the groups work: all that is known so far, and the steps that found it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from vecmech.algebra.block import Block, Guarded
from vecmech.algebra.functions import scalar
from vecmech.algebra.given import Given, found_by
from vecmech.algebra.quantity import Q, Quantity, Scalar, Vector
from vecmech.algebra.seeded import Seeded
from vecmech.algebra.steps import Stage, Step
from vecmech.algebra.tape import Node, Tape
from vecmech.algebra.units import Unit
from vecmech.errors import VecmechError, listed
from vecmech.groups.roles import Role
from vecmech.model.pairs import Pair
from vecmech.model.parts import Driver, Model
from vecmech.model.structure import Group
from vecmech.names import unused

# Near a change point, rounding in an acceleration grows as the cube of the nearness. At this margin it is still
# below the four figures that are shown; nearer than that, rates and forces are not given.
DEAD = math.sin(math.radians(2 / 60)) ** 2
NEARLY_DEAD = math.sin(math.radians(1)) ** 2


@dataclass(frozen=True, eq=False)
class Action:
    """A force at a point of a link, or a moment on it, whose `at` is None."""

    link: str
    vector: Vector
    at: str | None
    cause: str  # "weight", "inertia", "load", "friction", "reaction" or "drive"
    pair: Pair | None = None


@dataclass(frozen=True, eq=False)
class PairReaction:
    """What a pair's first link does to its second."""

    force: Vector
    at: str  # the hinge, or the slider's origin
    moment: Vector | None  # a prismatic pair's, or a hinge's friction


@dataclass(frozen=True, eq=False)
class Drive:
    """The given motion in a driven pair."""

    driver: Driver
    pair: Pair
    position: Scalar
    speed: Scalar
    acceleration: Quantity  # a vector along z in a hinge

    def moved(self, link: str, start: Quantity | int, shift: Quantity) -> Any:
        """A value for one link of the pair: the driver gets the shift, and the other link its opposite."""
        return start + shift if link == self.driver.link else start - shift


@dataclass(frozen=True, eq=False)
class Caution:
    """A warning about the forces at the positions where a number is positive."""

    where: Scalar
    key: str  # of its sentence in loads.toml
    about: dict[str, str]


@dataclass(frozen=True, eq=False)
class Assembly:
    """What decides whether a group closes, and in which way."""

    group: Group
    sign: Scalar | None  # ±1, where it closes in two ways
    margin: Scalar  # a pure number: below 0 it cannot close, and 0 is a dead point
    block: Seeded | None = None  # a higher group's contours, whose seeds choose among their roots
    coordinates: tuple[str, ...] = ()  # the link that each unknown of that block places
    gaps: Callable[[], list[Scalar]] | None = None  # a dyad's lengths to spare; the least is 0 at a dead point

    @property
    def has_choice(self) -> bool:
        return self.sign is not None or self.block is not None


@dataclass(eq=False)
class Sheet:
    """Symbols are the textbook's. Points and places are keyed by name, links and sliders by ID."""

    model: Model
    size: float  # a typical length of the mechanism, in metres
    tape: Tape = field(default_factory=Tape)
    inputs: list[Scalar] = field(default_factory=list)  # the model's input, the assembly signs, then the seeds
    seeds: list[Scalar] = field(default_factory=list)  # where higher groups' iterations start
    steps: list[Step] = field(default_factory=list)
    names: set[str] = field(default_factory=lambda: {"X", "Y", "Z"})
    group: Group | None = None  # the one being worked on
    assemblies: list[Assembly] = field(default_factory=list)
    drives: dict[str, Drive] = field(default_factory=dict)  # by their drivers

    r: dict[str, Vector] = field(default_factory=dict)
    v: dict[str, Vector] = field(default_factory=dict)
    a: dict[str, Vector] = field(default_factory=dict)
    l: dict[tuple[str, str], Vector] = field(default_factory=dict)  # from one place to another
    arms: dict[tuple[str, str], Quantity | None] = field(default_factory=dict)  # see geometry.arm

    anchor: dict[str, str] = field(default_factory=dict)  # the place from which a link's others are found
    phi: dict[str, Scalar] = field(default_factory=dict)
    omega: dict[str, Vector | None] = field(default_factory=dict)  # None for a link that cannot turn
    epsilon: dict[str, Vector | None] = field(default_factory=dict)

    alpha: dict[str, Scalar | None] = field(default_factory=dict)  # a guide's angle in its link, unless 0
    e: dict[str, Vector] = field(default_factory=dict)  # the unit vector along a slider's guide
    s: dict[str, Scalar] = field(default_factory=dict)
    v_slide: dict[str, Vector] = field(default_factory=dict)
    a_slide: dict[str, Vector] = field(default_factory=dict)
    a_cor: dict[str, Vector] = field(default_factory=dict)

    actions: dict[str, list[Action]] = field(default_factory=dict)
    on_frame: list[Action] = field(default_factory=list)  # by springs, dampers and the gas in a cylinder
    resisting: list[Scalar] = field(default_factory=list)  # the power of each load that only resists
    cautions: list[Caution] = field(default_factory=list)
    friction: dict[Pair, Vector] = field(default_factory=dict)  # on each rubbing pair's second link
    reactions: dict[Pair, PairReaction] = field(default_factory=dict)
    efforts: dict[str, Vector] = field(default_factory=dict)  # by driver: its balancing moment or force
    at_pin: tuple[Action, Vector] | None = None  # a crank's balancing force, and the frame's reaction with it

    @property
    def drive(self) -> Drive:
        """The only one."""
        if len(self.drives) > 1:
            raise VecmechError(
                f"this needs one driver, but links {listed(self.drives)} all drive; "
                f'for each one\'s own results, use solution.driver("{next(iter(self.drives))}")'
            )
        return next(iter(self.drives.values()))

    def drive_in(self, pair: Pair) -> Drive:
        return next(drive for drive in self.drives.values() if drive.pair == pair)

    @property
    def speed(self) -> Scalar:
        return self.drive.speed

    @property
    def acceleration(self) -> Quantity:
        return self.drive.acceleration

    @property
    def balancing(self) -> Vector:
        return self.efforts[self.drive.driver.link]

    def name(self, symbol: str) -> str:
        """Reserve a symbol. It gets a prime if another quantity has it."""
        stem, caret, mark = symbol.rpartition("^") if symbol[-2:] in ("^n", "^t", "^b", "^q") else (symbol, "", "")
        while stem + caret + mark in self.names:
            stem = unused(stem, {stem})
        self.names.add(stem + caret + mark)
        return stem + caret + mark

    def let(self, symbol: str, value: Q) -> Q:
        return value.named(self.name(symbol))

    def record(self, role: Role | Stage, key: str, *results: Quantity, **about: str) -> None:
        """A step with no role gives its stage instead. `key` names its sentence, in steps.toml or as "topic.key"."""
        stage, own = (role.stage, role) if isinstance(role, Role) else (role, None)
        self.steps.append(Step(key if "." in key else f"steps.{key}", about, results, stage, self.group, own))

    def define(self, role: Role | Stage, key: str, symbol: str, value: Q, **about: str) -> Q:
        result = self.let(symbol, value)
        self.record(role, key, result, **about)
        return result

    def datum(self, role: Role | Stage, key: str, symbol: str, value: Q, **about: str) -> Q:
        """A value from the description, under its symbol. A parameter keeps its own."""
        return value if value.name else self.define(role, key, symbol, value, **about)

    def find(self, role: Role | Stage, key: str, given: Given, *unknowns: Quantity, **about: str) -> Any:
        found = given.find(*unknowns)
        self.record(role, key, *(found if len(unknowns) > 1 else [found]), **about)
        return found

    def find_unless_dead(self, role: Role | Stage, key: str, given: Given, *unknowns: Quantity, **about: str) -> Any:
        """For a block that a dead point of the group makes singular."""
        assembly = next(each for each in self.assemblies if each.group is self.group)
        if not assembly.has_choice:
            return self.find(role, key, given, *unknowns, **about)
        block = Guarded(given.relations, unknowns, fit=False, extra=[assembly.margin, scalar(DEAD, "")])
        return self.answers(role, key, block, **about)

    def answers(self, role: Role | Stage, key: str, block: Block, **about: str) -> Any:
        found = found_by(block)
        self.record(role, key, *(found if len(block.unknowns) > 1 else [found]), **about)
        return found

    def seed(self, unit: Unit) -> Scalar:
        self.seeds.append(Scalar.leaf((self.tape.input(),), unit))
        self.inputs.append(self.seeds[-1])
        return self.seeds[-1]

    def input(self, role: Role, key: str, symbol: str, unit: Unit, **about: str) -> Scalar:
        """A datum that has its own value at each position."""
        value = Scalar.leaf((self.tape.input(),), unit)
        self.inputs.insert(len(self.inputs) - len(self.seeds), value)
        return self.datum(role, key, symbol, value, **about)

    @property
    def input_nodes(self) -> list[Node]:
        return [value.parts[0] for value in self.inputs]
