"""Names of points, links and parameters."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from vecmech.errors import VecmechError, quoted, suggestion

_LOOK_ALIKES = str.maketrans("АВСЕНІЈКМОРЅТХУасеіјорѕхуΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABCEHIJKMOPSTXYaceijopsxyABEZHIKMNOPTYXo")


def skeleton(name: str) -> str:
    """What a name looks like: the Cyrillic В and the Latin B have one skeleton."""
    return unicodedata.normalize("NFC", name.strip()).translate(_LOOK_ALIKES)


def find(typed: object, known: Collection[str], what: str) -> str:
    """The known name that `typed` looks like. `what` is the start of the error: "there is no point"."""
    text = str(typed)
    if text in known:
        return text
    wanted = skeleton(text)
    for name in known:
        if skeleton(name) == wanted:
            return name
    raise VecmechError(f"{what} {quoted(text)}; {suggestion(text, known)}")


def in_order(ids: Iterable[str]) -> list[str]:
    """
    >>> in_order(["10", "2", "rod"])
    ['2', '10', 'rod']
    """
    return sorted(ids, key=sort_key)


def sort_key(name: str) -> tuple[str, str]:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name), name


def unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "'"
    return name


def joined(*ids: str) -> str:
    """IDs as a subscript: "12", but "1,12"."""
    return ("" if all(len(id) == 1 for id in ids) else ",").join(ids)
