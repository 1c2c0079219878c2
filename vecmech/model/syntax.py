"""A mechanism file's TOML, and the likely cure for a mistake in it."""

import re
import tomllib
from typing import Any

from vecmech.errors import VecmechError, quoted
from vecmech.numerals import doubtful_numbers

DEEPEST = 10  # tables and lists inside one another
# A text may lack its closing quotes, so that one pass finds them all.
_TEXT = r'''"""(?s:.*?)(?:"""|\Z)|'{3}(?s:.*?)(?:'{3}|\Z)|"(?:\\.|[^"\\\n])*"?|'[^'\n]*'?|#.*'''
_ODD_SPACE = "[\u00a0\u2000-\u200f\u202f\u2060\u3000\ufeff\x1a]"
_VALUE = r"(?:=|(?<==)\s*\[|\[(?=[^=]*$)|,(?=[^=]*(?:\]|$)))"  # what a value may stand after
_BARE = r"[^\s\"'\[\]{},=][^\"\[\]{},=]*"


def parsed(content: str) -> dict[str, Any]:
    """Between keys and values, a space that was copied from a web page counts as a plain one."""
    content = re.sub(f"({_TEXT})|{_ODD_SPACE}", lambda match: match[1] or " ", content)
    _check_depth(content)
    try:
        return tomllib.loads(content)
    except ValueError as error:
        raise VecmechError(_problem(str(error), content.split("\n"))) from None


def _without_texts(content: str) -> str:
    return re.sub(_TEXT, lambda match: "" if match[0][0] == "#" else '""' + "\n" * match[0].count("\n"), content)


def _check_depth(content: str) -> None:
    """tomllib recurses into brackets, and takes quadratic time over a key like a.a.a.a."""
    depth, dots, line = 0, 0, 1
    for mark in re.findall(r"[][{}.,=\n]", _without_texts(content)):
        depth = max(depth + (mark in "[{") - (mark in "]}"), 0)
        dots, line = (dots + 1) * (mark == "."), line + (mark == "\n")
        if max(depth, dots) > DEEPEST:
            raise VecmechError(f"line {line}: is nested more than {DEEPEST} deep; close the brackets up to here")


def _problem(message: str, lines: list[str]) -> str:
    place = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", message)
    if not place:
        return "holds a number of too many digits; give an ordinary one, in quotes with its unit"
    number = int(place[1] or max(index for index, line in enumerate(lines, 1) if line.strip()))
    cause = message[: place.start()]
    # From Python 3.15 on, braces may span lines, so tomllib notices a missing one only further down.
    if (unclosed := _lacks_brace("\n".join(lines))) and (unclosed < number or (unclosed == number and not place[1])):
        number, cause = unclosed, "Unclosed inline table"
    line = lines[number - 1]
    return f"line {number}, {quoted(line.strip())}: {cause[:1].lower()}{cause[1:200]}; {_cure(line[:1000], cause)}"


def _lacks_brace(content: str) -> int | None:
    """The first line at whose end a brace is due that never comes."""
    opened: list[tuple[str, list[int]]] = []  # each bracket, and the lines that end directly inside it
    line = 1
    for mark in re.findall(r"[][{}\n]", _without_texts(content) + "\n"):
        if mark == "\n":
            if opened:
                opened[-1][1].append(line)
            line += 1
        elif mark in "[{":
            opened.append((mark, []))
        elif opened:
            opened.pop()
    return min((ends[0] for mark, ends in opened if mark == "{" and ends), default=None)


def _cure(line: str, cause: str) -> str:
    code = _without_texts(line).strip()
    if re.search("twice|overwrite|Duplicate|mutate|redefine", cause):
        return "keep only one of the two"
    if re.search("[“”«»„‘’]", code):
        return 'use plain quotes, "like these"'
    if "\\" in line and re.search(r"\\|hex|Unicode", cause):
        return "write a path with / instead of \\"
    if re.search("Illegal character '.n'|Unterminated", cause):
        return "close its quotes"
    if name := re.search(r"(?:^|[{,.\[])\s*(?=\w*[^\W\x00-\x7f])([^\W\d]\w*)(?=\s*=|\]$)", code):
        return f'a name in other letters than A to Z needs quotes: "{name[1]}"'
    if truth := re.search(r"=\s*(True|False|TRUE|FALSE)\b", code):
        return f"write {truth[1].lower()}, in small letters"
    if comma := re.fullmatch(r"[^=]+=\s*(-?[0-9]+,[0-9]+)", code):
        if doubtful_numbers(comma[1], ","):
            return f"write {comma[1].replace(',', '.')} or {comma[1].replace(',', '')}, in quotes if it has a unit"
        return f'write {comma[1].replace(",", ".")}, or put it in quotes with any unit: "{comma[1]}"'
    for bare in re.finditer(rf"(?:=\s*=|{_VALUE})\s*((?:[-+−]?[0-9]+,(?=[0-9]))?{_BARE})(?=[,\]}}]|$)", code):
        value = bare[1].strip()
        if "=" in code and not re.fullmatch(r"true|false|[-+]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?", value):
            is_formula = re.match(r"=\s*=", bare[0]) or re.match(r"-?[^\W\d]\w*\s*[-+*/^(]", value)
            return f'put the value in quotes: "{"= " * bool(is_formula)}{value}"'
    if re.match(r"\w+\s*:", code):
        return "write = instead of :"
    if code.count("{") > code.count("}"):
        return "close the brace on the same line"
    if re.search(r'(?:""|[0-9\]}])\s+(?:""|\w+\s*=)', code):
        return "put a comma between the values"
    if code.endswith("="):
        return "give the value, or remove the line"
    if "Unclosed" in cause or re.search(r",\s*}", code):
        return "check the commas, and that each bracket here or above is closed"
    return "check its quotes, commas and brackets, or start a remark with #"
