"""`vecmech worksheet`."""

import argparse
import sys

from vecmech.cli.options import Commands, add_mechanism, add_output, add_units, mechanism_of, shell_word
from vecmech.messages import message
from vecmech.render import terminal
from vecmech.render.notebook.writing import write_worksheet


def register(commands: Commands) -> None:
    about = "an editable step-by-step notebook for a mechanism"
    parser = commands.add_parser("worksheet", help=f"write {about}", description=f"Write {about}.")
    add_mechanism(parser)
    parser.add_argument("--at", metavar="VALUE", help='the input, such as "165 deg" (default: start)')
    add_units(parser)
    add_output(parser, "the notebook to write", required=True)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    path = options.output
    write_worksheet(mechanism_of(options), path, at=options.at, units=options.units, overwrite=options.overwrite)
    terminal.write([message("notebook.wrote", path=path, argument=shell_word(str(path)))], sys.stdout)
    return 0
