"""A drive: the given motion in one pair, and the moment or the force that keeps it up."""

from dataclasses import dataclass
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.differentiation import rate_of
from vecmech.algebra.functions import Z, cross
from vecmech.algebra.quantity import Scalar, Vector
from vecmech.algebra.steps import Stage
from vecmech.algebra.term import Substitution
from vecmech.algebra.unknowns import unknown
from vecmech.groups.geometry import span
from vecmech.groups.motion import A, Sliding, V
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, Drive, Sheet
from vecmech.model.pairs import Pair
from vecmech.model.parts import Driver
from vecmech.names import joined


def give_motion(sheet: Sheet, driver: Driver, pair: Pair, t: Scalar | None) -> Drive:
    """With a time `t`, the motion follows the driver's law. Without one, its position is the sheet's input."""
    about, tag = {"link": driver.link, "other": driver.on}, sheet.model.subscript(driver)
    symbols = ("phi", "n", "epsilon") if driver.turns else ("s", "v", "a")
    names = [f"{symbol}_{tag}" for symbol in symbols]
    if not driver.turns:
        keys = "slider_position", "slider_speed", "slider_acceleration"
    elif driver.on == sheet.model.frame:
        keys = "crank_angle", "crank_speed", "crank_acceleration"
    else:
        keys = "drivers.angle", "drivers.speed", "drivers.acceleration"
    if driver.law is None or t is None:
        unit = kinds.ANGLE.unit if driver.turns else driver.start.unit
        position = sheet.input(Role.INPUT, keys[0], names[0], unit, **about)
        speed = sheet.define(Role.DRIVER_SPEED, keys[1], names[1], driver.speed, **about)
        rate = driver.acceleration
    else:
        law = Substitution([(driver.law.time, t)])(driver.law.position)
        position = sheet.define(Stage.POSITIONS, "drivers.law", names[0], law, **about)
        speed = rate_of(position, t)
        speed = sheet.define(
            Role.SPEED_BY_LAW, "drivers.first", names[1], speed.to("rpm") if driver.turns else speed, **about
        )
        rate = rate_of(speed, t)
    role, key = (Role.DRIVER_ACCELERATION, keys[2]) if t is None else (Role.ACCELERATION_BY_LAW, "drivers.second")
    acceleration = sheet.define(role, key, names[2], rate * Z if driver.turns else rate, **about)
    return Drive(driver, pair, position, speed, acceleration)


def turning_rates(sheet: Sheet, drive: Drive) -> tuple[Vector, Vector]:
    """The driver's ω and ε, relative to the link that it turns on."""
    driver, omega = drive.driver, (drive.speed * Z).to("rad/s")
    purpose = "crank_velocity" if driver.on == sheet.model.frame else "drivers.velocity"
    symbol = f"omega_{sheet.model.subscript(driver)}"
    assert isinstance(drive.acceleration, Vector)
    return sheet.define(V, purpose, symbol, omega, link=driver.link, other=driver.on), drive.acceleration


def turn_with(sheet: Sheet, drive: Drive, link: str, stage: Stage, relative: Vector) -> None:
    """A link's ω or ε, from that of the other link of a driven hinge."""
    symbol, rates = ("omega", sheet.omega) if stage is V else ("epsilon", sheet.epsilon)
    other = drive.pair.other(link)
    if other == sheet.model.frame:
        rates[link] = relative
    else:
        rate = drive.moved(link, 0 if (known := rates[other]) is None else known, relative)
        rates[link] = sheet.define(stage, "drivers.turns_on", f"{symbol}_{link}", rate, link=link, other=other)


@dataclass(eq=False)
class Pushed(Sliding):
    """A link slides on another at the given rate."""

    drive: Drive

    def unknown_velocity(self) -> Vector:
        return self._along(V, "v", self.drive.speed)

    def unknown_acceleration(self) -> Vector:
        self.coriolis()
        return self._along(A, "a", self.drive.acceleration)

    def _along(self, stage: Stage, symbol: str, rate: Any) -> Vector:
        slider = self.guide.slider
        return self.guide.sheet.define(
            stage, "along_guide", f"{symbol}_slide_{slider}", rate * self.guide.e, link=slider
        )


class Turned:
    """A link turns on another at the given rate, and carries a point round their hinge."""

    def __init__(self, sheet: Sheet, drive: Drive, link: str) -> None:
        self.sheet, self.drive, self.link = sheet, drive, link
        self._velocities: dict[str, Vector] = {}
        self._accelerations: dict[str, Vector] = {}

    def unknown_velocity(self) -> Vector:
        self.omega, self.epsilon = turning_rates(self.sheet, self.drive)
        return self.omega

    def unknown_acceleration(self) -> Vector:
        return self.epsilon

    def take_velocity(self, omega: Vector) -> None:
        turn_with(self.sheet, self.drive, self.link, V, omega)

    def take_acceleration(self, epsilon: Vector) -> None:
        turn_with(self.sheet, self.drive, self.link, A, epsilon)

    def _arm(self, point: str) -> Vector:
        return span(self.sheet, self.drive.pair.at or "", point, Stage.POSITIONS)

    def _relative(self, point: str) -> Vector:
        if point not in self._velocities:
            about = {"link": self.drive.driver.link, "other": self.drive.driver.on, "point": point}
            v = cross(self.omega, self._arm(point))
            self._velocities[point] = self.sheet.define(V, "drivers.relative_velocity", f"v_rel_{point}", v, **about)
        return self._velocities[point]

    def add_velocity(self, total: Any, omega: Vector, point: str) -> Any:
        return self.drive.moved(self.link, total, self._relative(point))

    def add_acceleration(self, total: Any, epsilon: Vector, point: str) -> Any:
        """Seen from the link that it is driven on, the point runs round a circle; that link's turning adds Coriolis."""
        sheet, driver, v = self.sheet, self.drive.driver, self._relative(point)
        if point not in self._accelerations:
            a = cross(self.omega, v) + cross(epsilon, self._arm(point))
            a = a if (carrier := sheet.omega[driver.on]) is None else a + 2 * cross(carrier, v)
            about = {"link": driver.link, "other": driver.on, "point": point}
            self._accelerations[point] = sheet.define(A, "drivers.relative_acceleration", f"a_rel_{point}", a, **about)
        return self.drive.moved(self.link, total, self._accelerations[point])


def unknown_effort(sheet: Sheet, drive: Drive) -> Vector:
    """What the drive applies to its driver: a moment, or a force along the guide at the slider's origin."""
    link, turns = drive.driver.link, drive.driver.turns
    name = sheet.name(("M_b" if turns else "F_b") + f"_{link}" * (len(sheet.drives) > 1))
    return unknown(name, "N*m", along=Z) if turns else unknown(name, "N", along=sheet.e[link])


def apply_effort(sheet: Sheet, drive: Drive, effort: Vector) -> None:
    """Keep it, and put it on the driver; the other link of the pair feels it reversed."""
    driver, slides = drive.driver, sheet.model.links[drive.driver.link].slides
    at = None if driver.turns or slides is None else slides.origin
    sheet.efforts[driver.link] = effort
    if driver.on == sheet.model.frame:
        sheet.actions[driver.link].append(Action(driver.link, effort, at, "drive"))
        return
    name = f"{'M_b' if driver.turns else 'F_b'}_{joined(driver.link, driver.on)}"
    back = sheet.define(Stage.REACTIONS, "drivers.back", name, -effort, link=driver.link, other=driver.on)
    for link, vector in ((driver.link, effort), (driver.on, back)):
        sheet.actions[link].append(Action(link, vector, at, "drive", drive.pair))
