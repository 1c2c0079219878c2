"""A plain number that is taken from a quantity no longer follows it, so a derivative would treat it as a constant.

Python cannot say where a float came from. So the latest takings are kept, and a number that enters a calculation
afterwards is compared with them.
"""

import math
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from vecmech.algebra.caller import CallSite, calling_frame, is_users
from vecmech.algebra.kinds import is_angle
from vecmech.algebra.source import source, users_namespace, variables_in
from vecmech.algebra.term import Term, walk
from vecmech.algebra.turns import hidden_circles, is_round
from vecmech.errors import VecmechError, warn

_MOST_TAKINGS, _NEAREST_TERMS = 256, 50
_FUNCTIONS = "exp expm1 log log2 log10 log1p sqrt cbrt sin cos tan asin acos atan sinh cosh tanh degrees erf"
_CURES = {
    "pow": "write exp(b * ln(a)) for a**b",
    "lookup": "interpolate between the two rows by a formula",
}
_USE_OURS = "compute with the quantity itself, and with vecmech's exp, ln, sqrt, sin and the like"


@dataclass(frozen=True, slots=True, eq=False)
class Taking:
    site: CallSite
    number: float | None  # None for an array or a vector
    by_float: bool  # as the functions of `math` take their arguments
    terms: tuple[weakref.ref[Term], ...]  # weak, so that a large result can be freed


_latest: list[tuple[Taking, ...]] = [()]


def note_taking(quantity: Any, numbers: Any, by_float: bool = False) -> None:
    frame = calling_frame()
    if is_users(frame):
        terms = [quantity]
        for term in terms:
            terms += term.args[: _NEAREST_TERMS - len(terms)]
        number = float(numbers) if isinstance(numbers, float) else None
        taking = Taking(CallSite.of(frame), number, by_float, tuple(map(weakref.ref, terms)))
        if by_float and is_angle(quantity.unit) and "radians" in taking.site.names():
            warn(f"{source(quantity)} is in radians already when it becomes a plain number; leave math.radians out")
        _latest[0] = (taking, *_latest[0][: _MOST_TAKINGS - 1])


def note_entry(value: Any, numbers: Any) -> Any:
    """A scalar that has just been made from plain numbers."""
    if (_latest[0] or value.count) and not isinstance(numbers, int):
        frame = calling_frame()
        if is_users(frame) and not any(numbers is typed for typed in frame.f_code.co_consts):
            value.entry = CallSite.of(frame), _latest[0]
    return value


def check_follows(value: Any, variable: Any, function: str) -> None:
    """Refuse a value of which a part was surely cut off from the variable, and warn where that is likely."""

    def depends(*terms: Term | None) -> bool:
        return any(term is variable for term in walk(term for term in terms if term is not None))

    @cache
    def was_of_it(taking: Taking) -> bool:
        return depends(*(each() for each in taking.terms))

    doubts: list[tuple[bool, str, str]] = []
    # To a variable that runs over the positions, one position's value is a constant, and so are a table and a fit.
    terms = list(walk([value], lambda t: t is variable or bool(variable.count and getattr(t, "over_all_positions", 0))))
    named = {id(term.args[0]): term for term in terms if term.op == "same" and term.name}

    def called(term: Term) -> str:
        return source(named.get(id(term), term))

    for term in terms:
        is_constant = variable.count and (term.op == "lookup" or (term.op == "value" and not term.count))
        if not is_constant and depends(*term.copied):
            cure = _CURES.get(term.op, _USE_OURS if term.count else "compute it at that one position alone")
            doubts.append((True, f"{called(term)} holds only the numbers of {source(term.copied[0])}", cure))
        for each in (term, *term.copied):
            doubts += (
                _doubts(each, variable, was_of_it, id(each) in named) if each.entry and each is not variable else []
            )
    if doubts:
        is_sure, cause, cure = max(doubts, key=lambda doubt: doubt[0])
        problem = f"{cause}, so {function} would take it for a constant and not follow {called(variable)}; {cure}"
        problem += ". If it is meant to be a constant, add partial=True"
        if is_sure:
            raise VecmechError(problem)
        warn(problem)


def _doubts(
    term: Any, variable: Any, depends: Callable[[Taking], bool], named: bool
) -> Iterator[tuple[bool, str, str]]:
    site, takings = term.entry
    part = term.parts[0]
    varies = isinstance(part, np.ndarray) and bool(np.any(part != part[0]))
    if variable.count and not varies:
        return
    number = float(np.ravel(part)[0]) / term.unit.scale
    takings = [taking for taking in takings if taking.site.reaches(site)]
    others = [taking.number for taking in takings if not depends(taking) and taking.number]
    is_explained = not is_round(number) and any(not is_round(other) and is_round(number / other) for other in others)
    for taking in filter(depends, takings):
        is_sure = not varies and not is_explained and _is_function_of(term, number, site, taking)
        if is_sure or varies or (not is_explained and _may_come_from(term, number, site, taking)):
            verb = "was" if is_sure else "may have been"
            yield is_sure, f"{source(term)} {verb} computed from a plain number, taken in {taking.site}", _USE_OURS
    # An array with a unit and a variable of its own is a second range, as for a second driver.
    if variable.count and not (term.unit.factors and (named or variables_in(users_namespace())(term))):
        yield False, f"an array of plain numbers varies over the positions in {site}", _USE_OURS


def _is_function_of(term: Any, number: float, site: CallSite, taking: Taking) -> bool:
    """Whether a function of `math` made it. A round result, such as exp(0), may be chance."""
    for name in _FUNCTIONS.split() if taking.by_float and term.count is None else ():
        with suppress(ValueError, OverflowError):
            result = getattr(math, name)(taking.number)
            if is_round(result) or is_round(number) or hidden_circles(term):
                made = result == number and not term.unit.factors and _is_beside(site, taking)
            else:
                made = any(map(is_round, (number / result, number - result, number + result)))
            if made:
                return True
    return False


def _may_come_from(term: Any, number: float, site: CallSite, taking: Taking) -> bool:
    typed = (each for each in site.code.co_consts if isinstance(each, int | float) and abs(each) < 1e300)
    if term.unit.factors and any(math.isclose(each, number, rel_tol=1e-14) for each in typed):
        return False
    same = taking.number is not None and math.isclose(abs(number), abs(taking.number), rel_tol=1e-14)
    direct = _is_beside(site, taking) or taking.site.target() in site.names()
    return same or direct or not (is_round(number) or hidden_circles(term))


def _is_beside(site: CallSite, taking: Taking) -> bool:
    """Whether it entered in the line of the taking."""
    return site.code is taking.site.code and site.line == taking.site.line
