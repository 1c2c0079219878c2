"""`vecmech solve`."""

import argparse
import json
import sys

from vecmech.analysis.solution import Solution
from vecmech.cli.options import Commands, add_json, add_mechanism, add_output, add_units, mechanism_of, wrote
from vecmech.errors import VecmechError, warn
from vecmech.messages import message
from vecmech.render import terminal
from vecmech.render.data import solution_data
from vecmech.render.figures import system_of
from vecmech.render.tables import SOUND, solution_pieces, structure_pieces


def register(commands: Commands) -> None:
    about = "structure, kinematics, reactions and power balance"
    parser = commands.add_parser("solve", help=about, description=f"Print a mechanism's {about}.")
    add_mechanism(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--positions", type=int, metavar="N", help="equal steps of the driver (default 12)")
    where.add_argument("--at", action="append", metavar="VALUE", help='an input, such as "165 deg"; may be repeated')
    add_units(parser)
    form = parser.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--csv", action="store_true", help="print CSV instead of tables")
    add_output(parser, "write a row for each position to a .csv or .xlsx file, instead of printing tables")
    parser.set_defaults(run=run)


def _rows(solution: Solution, options: argparse.Namespace) -> None:
    from vecmech.render.report.columns import all_columns, rows_of
    from vecmech.tables.writing import csv_text, write_table

    rows = rows_of(all_columns(solution, options.units or system_of(solution._scheme.model)))
    if options.output:
        write_table(options.output, rows, overwrite=options.overwrite)
    if options.csv:
        print(*(terminal.printable(line, sys.stdout) for line in csv_text(rows).splitlines()), sep="\n")
    elif not options.json:
        wrote(options.output)


def run(options: argparse.Namespace) -> int:
    mechanism = mechanism_of(options)
    try:
        solution = mechanism.solve(options.positions, at=options.at)
    except VecmechError:
        if mechanism.structure.class_ > 2 and not (options.json or options.csv):
            terminal.write(structure_pieces(mechanism.structure), sys.stdout)
        raise
    if options.csv or options.output:
        _rows(solution, options)
    if options.json:
        print(json.dumps(solution_data(solution), allow_nan=False))
    elif not (options.csv or options.output):
        terminal.write(solution_pieces(solution, options.units), sys.stdout)
    if (worst := solution.verify().worst) >= SOUND:
        warn(message("tables.failed", worst=f"{worst:.0e}"))
        return 1
    return 0
