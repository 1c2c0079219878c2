"""A mechanism's description, once it has been read and checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.errors import VecmechError
from vecmech.names import joined


@dataclass(frozen=True, eq=False)
class Slides:
    """A prismatic pair, seen from its slider."""

    on: str  # the link that carries the guide
    through: str  # a place of that link, from which the slide is measured
    origin: str  # the slider's place that stays on the guide
    angle: Scalar  # of the guide, to that link's x axis


@dataclass(frozen=True, eq=False)
class Link:
    id: str
    name: str | None
    points: tuple[str, ...]  # those that the user named
    places: Mapping[str, Vector]  # in its own axes: the points, and places that were given by coordinates
    mass: Scalar | None = None
    centre: str | None = None
    inertia: Scalar | None = None
    slides: Slides | None = None


@dataclass(frozen=True)
class WorkingStroke:
    output: str
    direction: int | None  # ±1, the way the output's position changes; None for the slower stroke


@dataclass(frozen=True, eq=False)
class MotionLaw:
    time: Scalar  # many instants of the duration
    position: Scalar  # an expression of that time


@dataclass(frozen=True, eq=False)
class Driver:
    """With a law, its speed, acceleration and start are those at t = 0."""

    link: str
    on: str  # the other link of the driven pair
    turns: bool  # a crank, and not a slider
    speed: Scalar
    acceleration: Scalar
    start: Scalar
    end: Scalar | None
    working_stroke: WorkingStroke | None = None  # the start is its beginning, once `Mechanism` has found that
    law: MotionLaw | None = None


@dataclass(frozen=True, eq=False)
class Input:
    """What tells one position from another: the only driver's angle or slide, or the time."""

    symbol: str
    kind: kinds.Kind
    start: Scalar
    end: Scalar | None
    sense: int  # ±1, the way in which it changes

    @property
    def turns(self) -> bool:
        return self.kind is kinds.ANGLE


@dataclass(frozen=True)
class Coordinate:
    """A link's angle, or its position on its guide."""

    link: str
    is_angle: bool
    turned: bool = False  # the angle that the crank has turned since the start, whichever way


@dataclass(frozen=True, eq=False)
class LoadDiagram:
    """A load's values at some positions."""

    against: Coordinate
    x: Scalar
    branches: tuple[Scalar, ...]  # one, or one for while x grows and one for while it falls
    angle: Scalar  # a force's direction


Law = LoadDiagram | Callable[[Any], Any]  # a function is given the motion at one position


@dataclass(frozen=True, eq=False)
class Window:
    against: Coordinate
    low: Scalar
    high: Scalar


@dataclass(frozen=True, eq=False)
class Piston:
    pressure: Scalar | Law
    bore: Scalar
    direction: int  # ±1, the way along the guide in which the pressure pushes


@dataclass(frozen=True, eq=False)
class Spring:
    """A spring, a damper, or both side by side."""

    on: str  # the link at its other end
    to: str | None  # the place there; None in torsion, and along a guide
    torsion: bool
    stiffness: Scalar | None
    free: Scalar | None
    damping: Scalar | None


@dataclass(frozen=True, eq=False)
class Load:
    link: str
    force: Vector | Law | None
    at: str | None
    moment: Scalar | Law | None
    piston: Piston | None = None
    spring: Spring | None = None
    own_axes: bool = False  # the force turns with the link
    resists: bool = False
    window: Window | None = None  # it acts only there
    turns: int = 1  # of the crank, after which it repeats
    turned: bool = False  # it takes the angle turned since the start in place of the crank's own
    may_mean_turned: bool = False  # its angles are read as the crank's, but nothing says that they are meant so

    @property
    def diagrams(self) -> list[LoadDiagram]:
        laws = self.force, self.moment, self.piston and self.piston.pressure
        return [law for law in laws if isinstance(law, LoadDiagram)]

    @property
    def may_jump(self) -> bool:
        steps = any(law.branches[1:] or (law.x.si[1:] == law.x.si[:-1]).any() for law in self.diagrams)
        return self.resists or self.window is not None or steps


@dataclass(frozen=True, eq=False)
class FrictionData:
    """In a hinge, or in a slider's guide."""

    coefficient: Scalar
    at: str | None = None
    radius: Scalar | None = None
    slider: str | None = None
    length: Scalar | None = None  # of the slider, with its origin in the middle
    ends: tuple[Scalar, Scalar] | None = None  # or of the guide, measured as the slide's position is


@dataclass(frozen=True, eq=False)
class Model:
    title: str
    gravity: Scalar | None
    parameters: Mapping[str, Scalar]
    frame: str
    links: Mapping[str, Link]  # the frame too
    drivers: tuple[Driver, ...]
    near: Mapping[str, Vector]
    loads: tuple[Load, ...]
    friction: tuple[FrictionData, ...] = ()
    duration: Scalar | None = None  # with it, the input is time
    decimal: str | None = None  # the decimal mark of its description, for the lines that a message suggests
    remarks: tuple[object, ...] = ()  # the warnings about how its description was read: texts and sentences

    @property
    def notes(self) -> tuple[str, ...]:
        """The remarks in words."""
        return tuple(map(str, self.remarks))

    @property
    def is_plain(self) -> bool:
        """Whether it is the textbook's: one driver on the frame, whose position is the input."""
        return self.duration is None and self.drivers[0].on == self.frame

    @property
    def driver(self) -> Driver:
        """For all that holds only for a plain mechanism, and so refuses any other."""
        if self.is_plain:
            return self.drivers[0]
        cause = "moves in time" if self.duration is not None else "is driven between two moving links"
        raise VecmechError(
            f"this needs one driver on the frame and no duration, but the mechanism {cause}; "
            "use solve, which takes any drivers"
        )

    def subscript(self, driver: Driver) -> str:
        """Of its symbols. An angle against a moving link names both."""
        return joined(driver.link, driver.on) if driver.turns and driver.on != self.frame else driver.link

    @cached_property
    def input(self) -> Input:
        if self.duration is not None:
            return Input("t", kinds.TIME, Scalar.leaf((0.0,), self.duration.unit), self.duration, 1)
        (driver,) = self.drivers
        symbol, kind = ("phi", kinds.ANGLE) if driver.turns else ("s", kinds.LENGTH)
        sense = -1 if driver.speed.si < 0 else 1
        return Input(f"{symbol}_{self.subscript(driver)}", kind, driver.start, driver.end, sense)

    @property
    def turns(self) -> int:
        """Of the crank in one cycle of the loads: 1, or 2 as in a four-stroke engine."""
        return max((load.turns for load in self.loads), default=1)

    def loaded_places(self, link: str) -> list[str | None]:
        ends = [load.spring.to for load in self.loads if load.spring and load.spring.on == link]
        return [*(load.at for load in self.loads if load.link == link), *ends]

    @property
    def points(self) -> list[str]:
        return list(dict.fromkeys(point for link in self.links.values() for point in link.points))

    @property
    def moving_links(self) -> list[Link]:
        return [link for link in self.links.values() if link.id != self.frame]
