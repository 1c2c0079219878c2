"""What a step of a linkage's analysis is for. The checker, the plans and the worksheets find their steps by these."""

from enum import Enum, auto

from vecmech.algebra.steps import Stage


class Role(Enum):
    """Each belongs to one stage. A step that no code looks for needs none."""

    PARAMETER = auto(), Stage.DATA
    FIXED_POINT = auto(), Stage.DATA
    ASSEMBLY_SIGN = auto(), Stage.DATA
    ASSEMBLY_ROOT = auto(), Stage.DATA  # which of a higher group's roots
    INPUT = auto(), Stage.DATA  # the driver's position, or the time
    DRIVER_SPEED = auto(), Stage.DATA
    DRIVER_ACCELERATION = auto(), Stage.DATA
    GRAVITY = auto(), Stage.DATA
    MASS = auto(), Stage.DATA  # or a moment of inertia
    CONSTANT_LOAD = auto(), Stage.DATA
    LOAD_DATUM = auto(), Stage.DATA  # such as a bore or a stiffness
    FRICTION_COEFFICIENT = auto(), Stage.DATA

    POINT_POSITION = auto(), Stage.POSITIONS
    GUIDE_CROSSING = auto(), Stage.POSITIONS  # where an arc crosses a guide

    SPEED_BY_LAW = auto(), Stage.VELOCITIES
    VELOCITY_EQUATION = auto(), Stage.VELOCITIES
    MEETING_VELOCITY = auto(), Stage.VELOCITIES  # of the point that both sides of that equation lead to

    ACCELERATION_BY_LAW = auto(), Stage.ACCELERATIONS
    CORIOLIS = auto(), Stage.ACCELERATIONS
    ACCELERATION_EQUATION = auto(), Stage.ACCELERATIONS
    MEETING_ACCELERATION = auto(), Stage.ACCELERATIONS

    WEIGHT = auto(), Stage.LOADS
    INERTIA_FORCE = auto(), Stage.LOADS
    INERTIA_MOMENT = auto(), Stage.LOADS
    VARYING_LOAD = auto(), Stage.LOADS
    LOAD_FUNCTION = auto(), Stage.LOADS  # the value of the user's Python function
    ANGLE_TURNED = auto(), Stage.LOADS
    LOAD_FACTOR = auto(), Stage.LOADS  # such as an area, a switch or a sense of sliding

    PIVOT_WITH_FORCE = auto(), Stage.REACTIONS  # the crank's reaction if a force balances it
    FRICTION = auto(), Stage.REACTIONS
    FRICTION_CHECK = auto(), Stage.CHECK

    @property
    def stage(self) -> Stage:
        return self.value[1]


LOAD_DATA = {Role.LOAD_DATUM, Role.FRICTION_COEFFICIENT}
VARYING_LOADS = {Role.VARYING_LOAD, Role.LOAD_FUNCTION}
