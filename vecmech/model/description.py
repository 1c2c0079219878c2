"""A description in its plain form: within the limits, with small letters in its keys, and its table files found."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vecmech.errors import VecmechError, at_most, located, quoted
from vecmech.files import read_text
from vecmech.model.laws import with_table_files
from vecmech.model.syntax import DEEPEST, parsed

LARGEST_FILE = 500_000  # bytes
_MOST = {"links": 500, "parameters": 1000, "loads": 500, "friction": 1000, "driver": 100}
_MOST_POINTS = 2000
_MOST_ROWS = 4000  # typed into the description, in all its tables
_NAMED_BY_THE_USER = ("parameters", "links", "points", "near")


def read_description(path: Path) -> dict[str, Any]:
    content = read_text(path, LARGEST_FILE)
    with located(str(path), ": "):
        return prepared(parsed(content), path.parent)


def prepared(description: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A copy, so that the caller may go on changing their own. A key whose value is None is left out."""
    plain = _plain(description, False, 0)
    for key, most in _MOST.items():
        at_most(_count(plain.get(key)), most, "entries", "split the mechanism", key)
    links = plain.get("links")
    bodies = [plain.get("frame"), *(links.values() if isinstance(links, dict) else ())]
    points = sum(_count(body.get("points")) for body in bodies if isinstance(body, dict))
    at_most(points, _MOST_POINTS, "points in all", "keep those that you need", "links")
    loads = [load for load in plain["loads"] if isinstance(load, dict)] if isinstance(plain.get("loads"), list) else []
    rows = sum(_count(law.get("table")) for load in loads for law in load.values() if isinstance(law, dict))
    at_most(rows, _MOST_ROWS, "typed rows", "keep the tables in CSV files", "loads")
    return with_table_files(plain, folder)


def _count(value: object) -> int:
    return len(value) if isinstance(value, dict | list) else 0


def _plain(value: object, has_names: bool, depth: int) -> Any:
    if isinstance(value, int) and abs(value) > 1e30:
        raise VecmechError("is not a number that can be computed with; give an ordinary one")
    if not isinstance(value, Mapping | list | tuple):
        return value
    if depth > DEEPEST:
        raise VecmechError(f"is nested more than {DEEPEST} deep; compare it with an example")
    if not isinstance(value, Mapping):
        return [_plain(entry, False, depth + 1) for entry in value]
    entries: dict[str, Any] = {}
    for typed, entry in value.items():
        key = str(typed) if has_names else str(typed).lower()
        if entry is not None:
            if key in entries:
                raise VecmechError(f"the key {quoted(key)} is given twice; keep one")
            with located(key):
                entries[key] = _plain(entry, not has_names and key in _NAMED_BY_THE_USER, depth + 1)
    return entries
