"""`vecmech solve`."""

import argparse
import json
import sys

from vecmech.analysis.data import solution_data
from vecmech.analysis.section import SOUND
from vecmech.analysis.solution import Solution
from vecmech.analysis.wording import system_of
from vecmech.document.shown import Look
from vecmech.document.writers import terminal
from vecmech.errors import VecmechError, warn
from vecmech.linkage.command import (
    Commands,
    add_command,
    add_json,
    add_output,
    add_units,
    wrote,
)
from vecmech.mechanism import Mechanism
from vecmech.messages import message


def register(commands: Commands) -> None:
    about = "structure, kinematics, reactions and power balance"
    parser = add_command(commands, "solve", run, about, f"Print a mechanism's {about}.")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--positions", type=int, metavar="N", help="equal steps of the driver (default 12)")
    where.add_argument("--at", action="append", metavar="VALUE", help='an input, such as "165 deg"; may be repeated')
    add_units(parser)
    form = parser.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--csv", action="store_true", help="print CSV instead of tables")
    add_output(parser, "write a row for each position to a .csv or .xlsx file, instead of printing tables")


def _rows(solution: Solution, options: argparse.Namespace) -> None:
    from vecmech.analysis.columns import all_columns
    from vecmech.document.writers.spreadsheet import csv_text, rows_of, write_table

    rows = rows_of(all_columns(solution, options.units or system_of(solution.scheme.model)))
    if options.output:
        write_table(options.output, rows, overwrite=options.overwrite)
    if options.csv:
        print(*(terminal.printable(line, sys.stdout) for line in csv_text(rows).splitlines()), sep="\n")
    elif not options.json:
        wrote(options.output)


def run(mechanism: Mechanism, options: argparse.Namespace) -> int:
    try:
        solution = mechanism.solve(options.positions, at=options.at)
    except VecmechError:
        if mechanism.structure.class_ > 2 and not (options.json or options.csv):
            terminal.write(mechanism.structure.__section__(Look()), sys.stdout)
        raise
    if options.csv or options.output:
        _rows(solution, options)
    if options.json:
        print(json.dumps(solution_data(solution), allow_nan=False))
    elif not (options.csv or options.output):
        terminal.write(solution.__section__(Look(options.units)), sys.stdout)
    if (worst := solution.verify().worst) >= SOUND:
        warn(message("tables.failed", worst=f"{worst:.0e}"))
        return 1
    return 0
