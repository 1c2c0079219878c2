"""`load_table`, which brings a user's table into the algebra."""

from pathlib import Path
from typing import Any

from vecmech.algebra.tabulation import table_of
from vecmech.errors import VecmechError, quoted
from vecmech.tables.cells import is_value
from vecmech.tables.table import read_table


def load_table(path: str | Path, *columns: str) -> Any:
    """The columns of the CSV or XLSX file at `path`, as scalars with the units of their headings.

    It unpacks as those `columns` that you name, or else as all that hold numbers. One name gives that scalar alone.

    >>> _ = open("moments.csv", "w").write("phi [deg];M [N*m]\\n0;12,5\\n30;40\\n")
    >>> phi, M = load_table("moments.csv")
    >>> M
    M = [12.5, 40] N*m
    """
    if not isinstance(path, str | Path) or not all(isinstance(name, str) for name in columns):
        raise VecmechError(f'{quoted(path)} needs a path and headings, as in load_table("moments.csv", "phi", "M")')
    data = read_table(path)
    numeric = (
        each.name for each in data.columns if each.unit or any(is_value(row.at(each.index)) for row in data.rows)
    )
    scalars = [data.column(name).named(name) for name in columns or filter(None, numeric)]
    if not scalars:
        raise VecmechError(
            'has no column of numbers with a heading; put a row of headings such as "phi, deg" above the numbers',
            str(path),
        )
    return scalars[0] if len(columns) == 1 else table_of(scalars)
