"""A description as the text of a mechanism file."""

import re
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pint

from vecmech.algebra.quantity import Vector
from vecmech.algebra.reading import read
from vecmech.errors import CONTROLS, VecmechError, at_most, located
from vecmech.model.description import LARGEST_FILE, prepared
from vecmech.model.fields import ValueReader
from vecmech.model.laws import TABULAR, TableFile, read_rows
from vecmech.model.reader import KEYS


def written(description: Mapping[str, Any], folder: Path | None = None) -> str:
    """Texts and formulas stay as they were typed. A quantity is written to its last digit, in its own unit.

    A table's file keeps its name if that still finds the same table from `folder`. Otherwise its rows are written out.
    """
    import tomlkit

    values = ValueReader(description)
    mark = values.decimal or "."

    def portable(key: str, law: Any) -> Any:
        if callable(law):
            raise VecmechError(f"a load's {key} is a Python function, which a file cannot hold; give it as a table")
        file = law.get("table") if isinstance(law, Mapping) else None
        if not isinstance(file, TableFile):
            return law
        if folder is not None and file.is_found_from(folder):
            return {**law, "table": str(file)}
        rows = read_rows(law, TABULAR[key], values)
        columns = (rows.x, *rows.branches)
        cells = [[column.at(index) for column in columns] for index in range(rows.x.count or 0)]
        return {**{name: entry for name, entry in law.items() if name != "columns"}, "table": cells}

    drivers = description["driver"]
    if any(callable(driver.get("law")) for driver in ([drivers] if isinstance(drivers, Mapping) else drivers)):
        raise VecmechError("a driver's law is a Python function, which a file cannot hold; give it as a formula")
    if "loads" in description:
        loads = [{key: portable(key, entry) for key, entry in load.items()} for load in description["loads"]]
        description = {**description, "loads": loads}

    def value(entry: Any) -> Any:
        if isinstance(entry, Mapping):
            inline = tomlkit.inline_table()
            inline.update(filled(entry))
            return inline
        if isinstance(entry, Vector):
            entry = [entry.x, entry.y]
        if isinstance(entry, list | tuple) or (isinstance(entry, pint.Quantity) and np.ndim(entry.magnitude)):
            items = tomlkit.array()
            items.extend(value(each) for each in entry)
            return items.multiline(len(items) > 3)
        if isinstance(entry, str | bool | int):
            return entry
        return float(entry) if isinstance(entry, Real) else _quantity(entry, mark)

    def filled(entries: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): value(entry) for key, entry in entries.items()}

    document = tomlkit.document()
    for key in sorted(description, key=KEYS.index):
        entry = description[key]
        if key == "links":
            document[key] = {str(link): filled(entries) for link, entries in entry.items()}
        elif isinstance(entry, list):
            if entry:
                document[key] = [filled(entries) for entries in entry]
        else:
            document[key] = filled(entry) if isinstance(entry, Mapping) else value(entry)
    text = re.sub("[\ud800-\udfff]", " ", tomlkit.dumps(document))  # TOML has no code for half of a surrogate pair
    text = CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", text)  # these stand only inside quotes
    with located("the saved file could not be loaded again", ": "):
        at_most(len(text.encode(errors="replace")), LARGEST_FILE, "bytes", "save it beside its tables' files")
        prepared(description, Path())
    return text


def _quantity(entry: Any, mark: str) -> str | float:
    quantity = read(entry)
    if not quantity.unit.factors:
        return float(quantity.si)
    # The fewest digits that give the same number in SI.
    texts = (f"{quantity.magnitude + 0.0:.{digits}g}" for digits in (15, 16, 17))
    exact = (text for text in texts if float(text) * quantity.unit.scale == quantity.si)
    return f"{next(exact, repr(float(quantity.magnitude))).replace('.', mark)} {quantity.unit}"
