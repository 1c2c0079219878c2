"""Taking typed text apart into its answers, each a chain of equal things. No figure may be lost on the way."""

import re
from collections.abc import Iterable, Iterator

from vecmech.algebra import kinds
from vecmech.algebra.senses import SENSE
from vecmech.algebra.units import parse_unit
from vecmech.errors import VecmechError, at_most
from vecmech.numerals import split_number
from vecmech.tables.cells import LONGEST_CELL, is_unit

_LAST_NAME = re.compile(r"(?<![^\s,⇒|])(?P<name>[^\W\d](?:[^\s,·*/+×−⇒|-]|,\d)*(?: \d+)?)\s*:?$")
_SEPARATOR = re.compile(r"(?<!\d),|,(?!\d)|\t|⇒|\|\s|\s(?:and|и|і|й|та|а|i|oraz)\s")
_LEAD = re.compile(r"^(?:\d+(?:\.\d+)*[.)]\s*|[•·*–—-]\s+|[^\d_]+:\s+)")  # "1.", a bullet, or "The rod's speed:"
# Only these may be passed over beside an answer. Other words might give its sense, or another figure.
_JOINING = (
    "and so hence then thus therefore where with while и а тогда отсюда откуда где при следовательно значит итак "
    "і й та тоді звідки звідси отже де i oraz więc zatem stąd gdzie wtedy"
)
_FILLER = re.compile(rf"(?:[\s,.:⇒|]|\(\d+(?:\.\d+)*\)|(?:{'|'.join(_JOINING.split())})(?=[\s,:]))*", re.I)
_EQUATION_NUMBER = re.compile(r"[\s,.]+\(\d+(?:\.\d+)*\)$")
_OPERATORS = tuple("·⋅*×/:+−-^")


def is_blank(value: str) -> bool:
    value = value.lstrip("?_.… ")
    return not value or value in "-–—" or is_unit(value)


def statements(lines: Iterable[str]) -> list[tuple[int, str]]:
    """Each with the number of its line. What begins with an equals sign, or is only a sense, goes on from before."""
    found: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        for text in filter(None, map(str.strip, re.sub("=>|->|→", "⇒", line).split(";"))):
            goes_on = text[0] in "=≈" and "==" not in text and re.search(r"\d", text)
            if found and (goes_on or ("=" in found[-1][1] and SENSE.fullmatch(text))):
                found[-1] = found[-1][0], f"{found[-1][1].rstrip('=≈ .')} {text}"
                at_most(len(found[-1][1]), LONGEST_CELL, "characters in one answer", "shorten it", f"line {number}")
            else:
                found.append((number, text))
    return found


def chains(statement: str) -> Iterator[list[str]]:
    """Each answer's name, what it is said to equal, and last its value.

    >>> list(chains("1. v_B = ω·l = 0,36 m/s, and so v_E = 0,2 m/s (2.5)"))
    [['v_B', 'ω·l', '0,36 m/s'], ['v_E', '0,2 m/s']]
    """
    name, *sides = (side.strip() for side in re.split(":?=|≈", statement))
    while sides and is_blank(sides[-1]) and any(map(is_value, sides[-3:-1])):  # as after a last "="
        sides.pop()
    name = _LEAD.sub("", name)
    chain = [name[filler.end() :] if (filler := _FILLER.match(name)) else name]
    for index, side in enumerate(sides, 1):
        if index < len(sides) and (parts := _value_and_name(side)):
            yield [*chain, parts[0]]
            chain = [parts[1]]
        else:
            chain.append(_EQUATION_NUMBER.sub("", side))
    yield chain


def _value_and_name(side: str) -> tuple[str, str] | None:
    """What stands between two equals signs, if it is the end of one answer and the beginning of the next."""
    if is_value(side) or not (last := _LAST_NAME.search(side)):
        return None
    head = side[: last.start()]
    for end in reversed([word.end() for word in re.finditer(r"[^\s,⇒|]+", head)][:12]):
        if is_value(value := head[:end].rstrip(".:")):
            if head[end:].strip().startswith(_OPERATORS):
                return None
            # Anything else in between stays with the value, which is then refused.
            return (value if _FILLER.fullmatch(head, end) else head.strip()), last["name"]
    for separator in _SEPARATOR.finditer(head):
        if (value := head[: separator.start()]).count("(") == value.count(")"):
            return (value if _FILLER.fullmatch(head, separator.start()) else head).strip(), last["name"]
    return (head.strip(), last["name"]) if head.strip().rstrip(".") in ("0", "?") else None


def is_value(text: str) -> bool:
    """A number with a unit of a kind that mechanics knows. "5 m/s v_E" is not one, whatever v_E may mean as a unit."""
    try:
        rest = split_number(re.sub(r"(?<=\d)[.,](?=\d)", "", SENSE.sub("", text.strip())))[1]
        return bool(re.fullmatch(r"°[\d'′\"″]*", rest) or (rest and kinds.kind_of(parse_unit(rest).dimension)))
    except VecmechError:
        return False


def _numbers(text: str) -> Iterator[tuple[str, str]]:
    """Each with the word that follows it."""
    for match in re.finditer(r"(?<![\w.,])(\d+(?:[.,]\d+)?)(?![.,]?\d)(?=\s*(\S*))", text):
        yield match[1], match[2].rstrip(".,:)]") or match[2].strip(".)]")


def holds_a_value(text: str) -> bool:
    return any(word.startswith("°") or is_unit(word) for _, word in _numbers(text))


def looks_like_an_answer(text: str, in_title: bool) -> bool:
    """A heading may be passed over, but an answer never. Above the answers, "Homework 2" is a heading."""
    if holds_a_value(text):
        return True
    last = [number for number, word in _numbers(text) if word in ("", "|")]
    return bool(last) and not (in_title and last[0].isdigit() and not re.match(r"\s*\S*[_\d]\S*\s", text))
