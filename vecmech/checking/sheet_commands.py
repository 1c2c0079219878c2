"""`vecmech key` and `vecmech blank`: a class's answer key, and a sheet to fill in."""

import argparse
from pathlib import Path
from typing import Any

from vecmech.analysis.wording import input_unit
from vecmech.errors import VecmechError
from vecmech.files import harmless, write_new
from vecmech.linkage.command import Commands, add_command, add_output, wrote
from vecmech.mechanism import Mechanism
from vecmech.messages import message


def register(commands: Commands) -> None:
    about = "Write the right answers, with a row for each variant and position."
    key = add_command(commands, "key", write_key, "write the answer key for a class", about)
    key.add_argument("variants", nargs="?", type=Path, metavar="VARIANTS", help="a table of parameters, a row for each")
    _add_options(key, "an .xlsx or .csv file")

    about = "Write a sheet of names and units, which a student fills in for vecmech check."
    blank = add_command(commands, "blank", write_blank, "write a blank answer sheet", about)
    _add_options(blank, "a .txt, .xlsx or .csv file")


def _add_options(parser: argparse.ArgumentParser, output: str) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--at", action="append", metavar="VALUE", help="the driver's position (default: its start)")
    where.add_argument("--positions", type=int, metavar="N", help="equal steps of the driver instead")
    add_output(parser, output, required=True)


def write_key(mechanism: Mechanism, options: argparse.Namespace) -> int:
    from vecmech.checking.teaching import Variant, answer_key, read_variants
    from vecmech.document.writers.spreadsheet import write_table

    variants = read_variants(mechanism, options.variants) if options.variants else [Variant("1", mechanism)]
    write_table(options.output, answer_key(variants, options.positions, options.at), overwrite=options.overwrite)
    wrote(options.output)
    return 0


def write_blank(mechanism: Mechanism, options: argparse.Namespace) -> int:
    from vecmech.checking.teaching import input_heading, sheet_figures, sheet_positions
    from vecmech.document.writers.spreadsheet import beyond_doubt, write_table

    suffix = options.output.suffix.lower()
    if suffix not in (".txt", ".csv", ".xlsx"):
        raise VecmechError("a sheet is written as .txt, .xlsx or .csv; end the name with one", str(options.output))
    unit = input_unit(mechanism.model)
    positions = [round(x / unit.scale, 9) for x in sheet_positions(mechanism, options.positions, options.at)]
    asked = [
        (figure.name, str(own), message(f"checking.about_{figure.head}", id=figure.subscript))
        for figure, own in sheet_figures(mechanism)
    ]
    rows: list[list[Any]]
    if suffix == ".txt":
        remarks = [
            " ".join(harmless(mechanism.title).split()),
            message("checking.blank"),
            message("checking.blank_signs"),
        ]
        lines = [f"# {remark}" for remark in remarks if remark]
        for position in positions:
            number = beyond_doubt(f"{position:.12g}".replace(".", message("numbers.decimal")))
            lines += ["", f"at = {number} {unit}"]
            lines += [f"{name:<10} =         {own:<8} # {about}" for name, own, about in asked]
        write_new(options.output, "\n".join([*lines, ""]).encode(), overwrite=options.overwrite)
        wrote(options.output)
        return 0
    if len(positions) == 1:
        rows = [["name", "value", "unit", "note"], ["at", positions[0], str(unit), None]]
        rows += [[name, None, own, about] for name, own, about in asked]
    else:
        rows = [[input_heading(mechanism), *(f"{name}, {own}" for name, own, _ in asked)], *([x] for x in positions)]
    write_table(options.output, rows, overwrite=options.overwrite)
    wrote(options.output)
    return 0
