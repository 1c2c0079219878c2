"""`vecmech cycle`."""

import argparse

from vecmech.cycle.data import cycle_data
from vecmech.cycle.figures import Cycle
from vecmech.document.shown import Look
from vecmech.linkage.base import Linkage
from vecmech.linkage.command import Commands, add_command, add_json, add_units, print_result


def register(commands: Commands) -> None:
    about = "extremes, stroke, time ratio, dwells and pressure angles"
    parser = add_command(commands, "cycle", run, about, f"Print a mechanism's {about}.")
    parser.add_argument("--of", metavar="LINK", help='the output: a link\'s ID, or "3.angle", or a coordinate, "E.x"')
    parser.add_argument(
        "--direction", metavar="+|-", help="how the output moves in the working stroke (default: loaded, or slower)"
    )
    parser.add_argument("--drift", metavar="VALUE", help='the range that counts as rest, such as "0.5 mm"')
    add_units(parser)
    add_json(parser)


def run(mechanism: Linkage, options: argparse.Namespace) -> int:
    cycle = mechanism.consult(lambda analysis: Cycle(analysis, options.of, options.direction, options.drift))
    print_result(options, cycle.__section__(Look(options.units)), lambda: cycle_data(cycle))
    return 0
