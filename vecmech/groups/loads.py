"""What acts on a link besides its pairs: its weight, its inertia loads, and the applied loads."""

from vecmech.algebra.functions import Y
from vecmech.algebra.quantity import Scalar
from vecmech.groups.applied import Applied
from vecmech.groups.geometry import is_nothing
from vecmech.groups.roles import Role
from vecmech.groups.sheet import Action, Sheet


def load_link(sheet: Sheet, link: str, g: Scalar | None) -> None:
    body, actions = sheet.model.links[link], sheet.actions[link]
    if body.mass is not None and body.centre is not None and not is_nothing(body.mass):
        m, S = sheet.datum(Role.MASS, "mass", f"m_{link}", body.mass, link=link), body.centre
        if g is not None:
            G = sheet.define(Role.WEIGHT, "weight", f"G_{link}", -m * g * Y, link=link, point=S)
            actions.append(Action(link, G, S, "weight"))
        F_in = sheet.define(Role.INERTIA_FORCE, "inertia_force", f"F_in_{link}", -m * sheet.a[S], link=link, point=S)
        actions.append(Action(link, F_in, S, "inertia"))

    epsilon = sheet.epsilon[link]
    if body.inertia is not None and epsilon is not None and not is_nothing(body.inertia):
        J = sheet.datum(Role.MASS, "inertia", f"J_{link}", body.inertia, link=link)
        M_in = sheet.define(Role.INERTIA_MOMENT, "inertia_moment", f"M_in_{link}", -J * epsilon, link=link)
        actions.append(Action(link, M_in, None, "inertia"))

    for number, load in enumerate(sheet.model.loads, 1):
        if load.link == link:
            Applied(sheet, load, number).state()
