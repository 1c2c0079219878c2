"""`vecmech machine`."""

import argparse
from itertools import chain

from vecmech.document.shown import Look
from vecmech.dynamics.data import machine_data
from vecmech.dynamics.machine import Machine
from vecmech.dynamics.request import read_request
from vecmech.dynamics.section import machine_section, steps_section
from vecmech.linkage.base import Linkage
from vecmech.linkage.command import (
    Commands,
    add_command,
    add_flywheel,
    add_json,
    add_units,
    print_result,
)


def register(commands: Commands) -> None:
    about = "motor power, flywheel, true motion, peak reactions and shaking"
    parser = add_command(commands, "machine", run, about, f"Print a machine's {about}.")
    add_flywheel(parser)
    parser.add_argument("--positions", type=int, metavar="N", help="steps through the cycle (default: 12 to a turn)")
    add_units(parser)
    add_json(parser)


def run(mechanism: Linkage, options: argparse.Namespace) -> int:
    request, look = (options.fluctuation, options.flywheel), Look(options.units)
    machine = mechanism.consult(lambda analysis: Machine(analysis, read_request(*request), options.positions))
    section = chain(machine_section(machine, look), steps_section(machine, look))
    print_result(options, section, lambda: machine_data(machine))
    return int(not machine.passed)
