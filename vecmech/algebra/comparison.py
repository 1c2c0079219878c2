"""Whether an equation or an inequality between known values holds."""

from typing import Any

import numpy as np

from vecmech.algebra.operations import NOISE
from vecmech.algebra.quantity import AGREEMENT, Relation
from vecmech.algebra.rounding import Rounding
from vecmech.algebra.tape import Node
from vecmech.messages import message

_SMALL = 1e-6  # in SI; no difference above this is searched for rounding


def where_it_holds(relation: Relation) -> Any:
    """True or false, at each position. Sides that differ only by rounding are equal."""
    left, right = relation.args
    difference = left.make("sub", relation.args, left.dimension)
    gap, size = abs(difference).si, abs(left).si + abs(right).si
    equal = gap <= (AGREEMENT if relation.op == "==" else NOISE) * np.nan_to_num(size, posinf=0)
    if np.any(~equal & (gap < _SMALL)):  # beside a zero, only the way that a side was computed tells
        equal = equal | ~Rounding().cleaned(difference).any(axis=-1)
    if relation.op == "==":
        return equal
    beyond = difference.si * (1 if relation.op.startswith(">") else -1) > 0
    return beyond | equal if relation.op.endswith("=") else beyond & ~equal


def verdict_on(relation: Relation) -> str:
    """Whether it holds, in words. One that holds an unknown has none."""
    if relation.free or any(isinstance(part, Node) for side in relation.args for part in side.parts):
        return ""
    holds = where_it_holds(relation)
    key = "holds" if np.all(holds) else "holds_at" if np.any(holds) else "fails"
    return message(f"algebra.{key}", some=np.count_nonzero(holds), count=np.size(holds))
