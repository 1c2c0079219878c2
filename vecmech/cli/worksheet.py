"""`vecmech worksheet`."""

import argparse
import sys

from vecmech.document.writers import terminal
from vecmech.linkage.command import Commands, add_command, add_output, add_units, shell_word
from vecmech.mechanism import Mechanism
from vecmech.messages import message
from vecmech.worksheet.writing import write_worksheet


def register(commands: Commands) -> None:
    about = "an editable step-by-step notebook for a mechanism"
    parser = add_command(commands, "worksheet", run, f"write {about}", f"Write {about}.")
    parser.add_argument("--at", metavar="VALUE", help='the input, such as "165 deg" (default: start)')
    add_units(parser)
    add_output(parser, "the notebook to write", required=True)


def run(mechanism: Mechanism, options: argparse.Namespace) -> int:
    path = options.output
    write_worksheet(mechanism, path, at=options.at, units=options.units, overwrite=options.overwrite)
    terminal.write([message("notebook.wrote", path=path, argument=shell_word(str(path)))], sys.stdout)
    return 0
