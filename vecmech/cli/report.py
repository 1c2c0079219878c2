"""`vecmech report`."""

import argparse
from inspect import signature
from pathlib import Path

from vecmech.linkage.command import Commands, add_command, add_flywheel, add_output, add_units, wrote
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.report.contents import chosen_chapters
from vecmech.report.writing import write_report


def register(commands: Commands) -> None:
    about = "the explanatory note, the workbook or the drawing sheet"
    parser = add_command(commands, "report", run, f"write {about}", f"Write {about}.")
    formats = "the note (.pdf, .docx, .html), the results (.xlsx) or the sheet (.dxf)"
    add_output(parser, formats, required=True)
    worked = 'an input to work in full, such as "165 deg"; may be repeated '
    worked += "(default: an ordinary position of the working stroke; in the workbook, start)"
    parser.add_argument("--at", action="append", metavar="VALUE", help=worked)
    parser.add_argument("--positions", type=int, metavar="N", help="steps in the cycle's tables (default 12 a turn)")
    known = ", ".join(chosen_chapters(None, None))
    parser.add_argument("--chapters", action="append", metavar="NAMES", help=f"write only some of: {known}")
    parser.add_argument(
        "--without", action="append", metavar="NAMES", help='leave chapters out, such as "series,marks"'
    )
    parser.add_argument(
        "--figures", type=int, default=4, metavar="N", help="significant figures in the note (default 4)"
    )
    parser.add_argument("--sheet", metavar="A1..A4", help="write a .pdf as the sheet, or set a .dxf's paper (A1)")
    parser.add_argument("--answers", type=Path, metavar="ANSWERS", help="a hand calculation to check in the note")
    parser.add_argument("--tolerance", default="5%", metavar="PERCENT", help="for the answers (default 5%%)")
    add_flywheel(parser)
    add_units(parser)


def run(mechanism: Mechanism, options: argparse.Namespace) -> int:
    given = {name: value for name, value in vars(options).items() if name in signature(write_report).parameters}
    passed = write_report(mechanism, options.output, **given)
    wrote(options.output, *[message("report.found_wrong")] * (not passed))
    return int(not passed)
