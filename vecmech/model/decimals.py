"""Numbers such as 7,071, which have two readings. A description's other values tell which is meant."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from vecmech.algebra import kinds
from vecmech.algebra.kinds import Kind
from vecmech.algebra.quantity import Scalar
from vecmech.algebra.reading import read
from vecmech.errors import VecmechError, listed, unheard, warn
from vecmech.numerals import decimal_mark, doubtful_numbers, settled

_NO_VALUES = ("title", "name", "id", "link", "on", "working_stroke", "against", "columns", "slider")
_APART = 30  # a value so many times beyond all others of its kind is out of scale
_NEAR = 4  # one within so many times of them fits
# In SI, more than a mechanism is likely to have: beside much smaller values, and by itself.
_HUGE = {
    kinds.LENGTH: (10, 50),
    kinds.MASS: (1e4, 1e6),
    kinds.INERTIA: (1e3, 1e6),
    kinds.FORCE: (5e6, 1e8),
    kinds.MOMENT: (1e6, 1e8),
    kinds.PRESSURE: (1e9, 1e9),
    kinds.ANGLE: (17, 17),
    kinds.VELOCITY: (300, 300),
    kinds.ACCELERATION: (1e3, 5e3),
    kinds.ANGULAR_VELOCITY: (5e3, 2e4),
}
_LEAST_MODULUS = 2e10  # Pa; a parameter such as "210,000 MPa" is no pressure, but a modulus
_FASTEST_IN_RADIANS = 2.1e3  # per second, which is 20,000 rpm; whoever means more gives it in rpm


def with_texts(value: object, change: Callable[[str], str]) -> Any:
    """A copy of a description or of a part, in which each text that may hold a quantity is changed."""
    if isinstance(value, Mapping):
        return {key: entry if _is_a_name(key, entry) else with_texts(entry, change) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [with_texts(entry, change) for entry in value]
    return change(value) if isinstance(value, str) else value


def _is_a_name(key: str, entry: object) -> bool:
    return key in _NO_VALUES or (key == "table" and isinstance(entry, str))


def typed_texts(description: Mapping[str, Any]) -> list[str]:
    texts: list[str] = []

    def keep(text: str) -> str:
        texts.append(text)
        return text

    with_texts(description, keep)
    return texts


def with_values(description: Mapping[str, Any], parameters: Mapping[str, Any]) -> dict[str, Any]:
    """With other values of some parameters. Their decimal marks do not change what the other numbers mean."""

    def changed(old: Mapping[str, Any]) -> dict[str, Any]:
        return {**old, "parameters": {**old.get("parameters", {}), **parameters}}

    before, after = (decimal_mark(typed_texts(each)) for each in (description, changed(description)))
    if before == after:
        return changed(description)

    def as_before(text: str) -> str:
        text = settled(text, ",", before == ",")
        return settled(text, ".", True) if after == "," else text

    return changed(with_texts(description, as_before))


def _kind(value: Scalar) -> Kind | None:
    return kinds.ANGLE if kinds.is_angle(value.unit) else kinds.kind_of(value.dimension)


class UsualSizes:
    """The sizes of a description's values, by their kinds. `mark` is the one that is in doubt."""

    def __init__(self, texts: Iterable[str], mark: str, decimal: str | None) -> None:
        self._mark = mark
        self._sizes: dict[Kind | None, list[float]] = {}
        for text in dict.fromkeys(texts):
            with suppress(VecmechError), unheard():
                value, numbers = read(text, None, decimal), doubtful_numbers(text, mark)
                kind, size = _kind(value), abs(value.si)
                is_ordinary = mark == "," and _are_round(numbers) and kind in _HUGE and size < _HUGE[kind][0]
                if size and (is_ordinary or not numbers):
                    self._sizes.setdefault(kind, []).append(size)

    def judge(self, numbers: Sequence[str], whole: Scalar, fraction: Scalar) -> None:
        """Of a value that is `whole` if the mark in its `numbers` is that of thousands, and else is `fraction`."""
        numbers = list(dict.fromkeys(numbers))
        quotes = listed(f'"{number}"' for number in numbers)
        wholes, fractions = (listed(number.replace(self._mark, mark) for number in numbers) for mark in ("", "."))
        if self._mark == "," and self._is_absurd(whole, abs(fraction.si), _are_round(numbers)):
            raise VecmechError(
                f"{quotes} may mean {fractions} or {wholes}: the other numbers have a decimal point, but "
                f"{whole:} is out of scale; write {fractions}, or {wholes} if that is meant"
            )
        if self._mark == "." and _kind(whole) is kinds.LENGTH and self._only_fits(abs(whole.si), abs(fraction.si)):
            surely = listed(f"{number}0" for number in numbers)
            warn(
                f"{quotes} is read as a fraction, but {fraction:} is out of scale with the other lengths; "
                f"write {wholes} if the point marks thousands, or else {surely}"
            )

    def _is_absurd(self, whole: Scalar, fraction: float, is_round: bool) -> bool:
        """Masses and forces differ widely in one mechanism, so a round thousand is believed unless it is huge."""
        kind, size = _kind(whole), abs(whole.si)
        if kind not in _HUGE or (kind is kinds.PRESSURE and size > _LEAST_MODULUS):
            return False
        if kind is kinds.ANGULAR_VELOCITY and whole.unit.scale == 1 and size > _FASTEST_IN_RADIANS:
            return True
        is_believed = is_round and kind is not kinds.LENGTH
        others, (huge, huge_alone) = self._sizes.get(kind, []), _HUGE[kind]
        if size > _APART * max(others, default=0) and size > (huge_alone if is_believed or not others else huge):
            return True
        return not is_round and kind in (kinds.LENGTH, kinds.MASS) and self._only_fits(fraction, size, kind)

    def _only_fits(self, fitting: float, odd: float, kind: Kind = kinds.LENGTH) -> bool:
        if not (others := self._sizes.get(kind)):
            return False
        least, most = min(others), max(others)
        return least / _NEAR**2 <= fitting <= most * _NEAR**2 and not least / _APART <= odd <= most * _APART


def _are_round(numbers: Iterable[str]) -> bool:
    """A fraction is seldom written with a last zero, and a thousand mostly is."""
    return all(number.endswith("0") for number in numbers)
