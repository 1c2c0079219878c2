"""The error and the warning that vecmech raises, and help in wording them."""

import difflib
import re
import sys
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

# vecmech, and the packages through which a call to it may pass.
_NOT_THE_USERS = {"vecmech", "contextlib", "functools", "numpy", "pint"}
# What would steer a terminal, reorder a line or spoil a document.
CONTROLS = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def _spelled_out(text: str) -> str:
    """A message shows a control character by its code, so that it can be found."""
    return CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


class VecmechError(Exception):
    """Something in the user's input cannot be used. The message names the cause and the cure.

    >>> scalar("5 m") + scalar("2 s")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    vecmech.errors.VecmechError: ...
    """

    def __init__(self, problem: str, place: str = "") -> None:
        problem, place = _spelled_out(problem), _spelled_out(place)
        super().__init__(f"{place}: {problem}" if place else problem)
        self.problem = problem
        self.place = place

    def _render_traceback_(self) -> list[str]:
        """In a notebook the message is all that helps, so IPython shows it without the stack."""
        return [f"VecmechError: {self}"]


class VecmechWarning(UserWarning):
    """The result stands, but the user should know something about it.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=VecmechWarning):
    ...     solution = load("parallelogram").solve()
    """

    def __str__(self) -> str:
        return _spelled_out(super().__str__())


def warn(message: object) -> None:
    """The warning points at the user's own line, however deep inside vecmech it arises."""
    warnings.warn(VecmechWarning(message), stacklevel=_users_level())


def _users_level() -> int:
    """The `stacklevel` at which the function that calls this one finds the user's code."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0] in _NOT_THE_USERS:
        frame, level = frame.f_back, level + 1
    return level


@contextmanager
def noted(told: Collection[str] = ()) -> Iterator[list[object]]:
    """Lists what the warnings inside say, so that a result can keep it. Each goes out once, unless it was `told`."""
    notes: list[object] = []
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", VecmechWarning)
            yield notes
    finally:
        for text, warning in {str(each.message): each.message for each in caught}.items():
            if isinstance(warning, VecmechWarning):
                notes += warning.args
            if text not in told:
                warnings.warn(warning, stacklevel=_users_level())


def divert_warnings(take: Callable[[str], None], wanted: Callable[[], bool] = lambda: True) -> None:
    """From now on, vecmech's warnings go to `take` whenever they are `wanted`. All others are shown as before."""
    show = warnings.showwarning

    def diverted(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, VecmechWarning) and wanted():
            take(str(message))
        else:
            show(message, category, *place, **more)

    warnings.showwarning = diverted


def unheard() -> AbstractContextManager[None]:
    """For work whose warnings the user has had already, or never asked for."""
    return warnings.catch_warnings(action="ignore", category=VecmechWarning)


@contextmanager
def located(place: str, joint: str = ".") -> Iterator[None]:
    """Put `place` before that of any error raised inside: keys are joined by dots, as in links.2.mass."""
    try:
        yield
    except VecmechError as error:
        raise VecmechError(error.problem, joint.join(filter(None, [place, error.place]))) from None


@contextmanager
def advice_on_memory() -> Iterator[None]:
    """It stays a MemoryError, because code that catches a VecmechError takes it for a fault of the mechanism."""
    try:
        yield
    except MemoryError as error:
        advice = "There is not enough memory. Ask for fewer positions or variants at a time, or close other programs."
        if advice not in getattr(error, "__notes__", ()):
            error.add_note(advice)
        raise


def at_most(count: int, limit: int, what: str, cure: str, place: str = "") -> None:
    """Hold one of the limits that docs/limits.md states."""
    if count > limit:
        raise VecmechError(f"has more than {limit:,} {what}, which is the limit; {cure}", place)


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or a list of them."""
    names = list(known)
    by_case = {name.casefold(): name for name in names}
    if close := difflib.get_close_matches(typed.casefold()[:100], by_case, n=1):
        return f'did you mean "{by_case[close[0]]}"?'
    return "choose from " + listed(names, "or") if names else "there are none"


def listed(items: Iterable[str], last: str = "and", most: int = 16, more: str = "{} more") -> str:
    """
    >>> listed(["1", "2", "3"])
    '1, 2 and 3'
    """
    words = list(items)
    if len(words) > most:
        words[most - 1 :] = [more.format(len(words) - most + 1)]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def places(positions: Collection[int]) -> str:
    return f"position{'s' * (len(positions) > 1)} {listed(map(str, positions), most=8)}"


def quoted(value: object) -> str:
    """A user's value as a message shows it: text in quotes, and never very long."""
    text = " ".join(str(value).splitlines())
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{text}"' if isinstance(value, str) else text
