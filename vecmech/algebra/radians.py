"""A plain number in a formula is no angle: whoever types 60 for one means degrees, and must not get radians."""

from collections.abc import Iterable

from vecmech.algebra.quantity import Scalar
from vecmech.algebra.source import source
from vecmech.algebra.tape import is_zero
from vecmech.algebra.term import Term, walk
from vecmech.algebra.turns import is_circle
from vecmech.errors import VecmechError

_SUMS = ("add", "sub", "neg", "same")


def _is_radian_measure(term: Term) -> bool:
    """Whether a factor is an angle, a rate, π or an inverse sine, or is geometry or mechanics, as in v t / r."""
    factors = walk([term], lambda each: each.op in ("sin", "cos", "tan"))
    divisors = [each.args[1] for each in walk([term]) if each.op == "div"]
    return any(_says_radians(each, any(each is other for other in divisors)) for each in factors)


def _says_radians(term: Term, divides: bool) -> bool:
    if term.op == "value" and isinstance(term, Scalar):
        dimension = term.dimension
        measured = bool(dimension.length or dimension.mass or dimension.time < 0)
        return measured or (not divides and (term.unit.angle > 0 or is_circle(term) or all(map(is_zero, term.parts))))
    return term.op in ("asin", "acos", "atan", "atan2")


def _terms(value: Scalar) -> list[Term]:
    sums = [term for term in walk([value], lambda term: term.op not in _SUMS) if term.op in _SUMS]
    return [arg for term in sums for arg in term.args if arg.op not in _SUMS] or [value]


def _is_plain(term: Term) -> bool:
    return not any(isinstance(leaf, Scalar) and leaf.op == "value" and leaf.unit.factors for leaf in walk([term]))


def _is_in_degrees(term: Term) -> bool:
    return isinstance(term, Scalar) and term.op == "value" and not term.unit.factors and term.parts[0] in (90, 180, 360)


def _refuse(terms: Iterable[Term]) -> None:
    for term in terms:
        if not _is_radian_measure(term):
            raise VecmechError(f'{source(term)} is a plain number where an angle is needed; give it "deg" or "rad"')


def check_sum(value: Scalar) -> None:
    """One in which some term has a unit of angle. A sine may stand beside its angle, as in the cycloid's φ − sin φ."""
    _refuse(term for term in _terms(value) if term.op not in ("sin", "cos", "tan"))


def check_argument(value: Scalar) -> None:
    """Of a sine. A quotient such as t / T may be meant in radians, but 360 t / T or a plain number hardly."""
    _refuse(term for term in _terms(value) if _is_plain(term) or any(map(_is_in_degrees, walk([term]))))


def check_law(value: Scalar) -> None:
    check_argument(value)
    if not any(map(_is_radian_measure, _terms(value))):
        _refuse([value])


def check_speed(value: Scalar) -> None:
    """N / 1 min and 1 / T count turns to a person, and radians to the algebra. v / r is in radians to both."""
    if not all(map(_is_radian_measure, _terms(value))):
        raise VecmechError(f'{source(value)} may count turns or radians; write it like "= N * 1 rpm" or "= 1 rev / T"')
