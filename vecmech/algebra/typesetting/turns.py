"""Formulas of angles that are printed within one turn."""

from collections.abc import Mapping

import numpy as np

from vecmech.algebra import kinds
from vecmech.algebra.functions import scalar
from vecmech.algebra.quantity import Quantity
from vecmech.document.numbers import direction

_HAIR = 1e-9  # of a turn


def with_turns(result: Quantity, periods: Mapping[str, float]) -> Quantity:
    """A result whose formula has the whole turns that its printed numbers need, as in 205° + 170° − 360° = 15°."""

    def printed(term: Quantity) -> float:
        if term.name in periods or (term.name is None and term.op == "angle"):
            return float(direction(np.degrees(term.si), period=periods.get(term.name or "", 360)))
        signs = {"add": (1, 1), "sub": (1, -1), "neg": (-1,), "same": (1,)}.get(term.op)
        if term.name is None and signs:
            return sum(sign * printed(arg) for sign, arg in zip(signs, term.args, strict=True))
        return float(np.degrees(term.si))

    def turned(term: Quantity, turns: float) -> Quantity:
        if not np.isfinite(turns) or not turns:
            return term
        whole = scalar(360 * abs(turns), "deg")
        return term + whole if turns > 0 else term - whole

    if not periods or result.op != "same" or not result.name or result.count is not None:
        return result
    formula = result.args[0]
    if formula.op == "within" and kinds.is_angle(formula.args[0].unit) and formula.args[3].si:
        angle, low, _, period = formula.args
        cycles = np.ceil((np.radians(printed(low) - printed(angle))) / period.si - _HAIR)
        angle = turned(angle, cycles * round(period.si / (2 * np.pi)))
        return formula.rebuilt([angle, *formula.args[1:]]).named(result.name)
    if result.name not in periods or formula.op in ("value", "found", "routine"):
        return result
    whole = turned(formula, np.round((printed(result) - printed(formula)) / 360))
    return result if whole is formula else whole.named(result.name)
