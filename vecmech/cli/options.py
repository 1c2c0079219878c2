"""Options that several commands share."""

import argparse
import os
import re
import shlex
import sys
from pathlib import Path
from typing import Any

from vecmech.errors import VecmechError, at_most, quoted
from vecmech.files import check_new
from vecmech.mechanism import Mechanism, load
from vecmech.messages import message
from vecmech.render import terminal
from vecmech.render.figures import SYSTEMS

_MOST_POSITIONS = 100_000  # each is a row of output
Commands = Any  # what `add_subparsers` returns; argparse has no public name for it


def add_mechanism(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a mechanism file, or the name of a bundled example")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help='change a parameter: --set "AB=75 mm"'
    )


def add_units(parser: argparse.ArgumentParser) -> None:
    def in_any_case(typed: str) -> str:
        return next((system for system in SYSTEMS if system.lower() == typed.lower()), typed)

    about = "display units; by default, those that suit the file"
    parser.add_argument("--units", type=in_any_case, choices=SYSTEMS, help=about)


def add_json(parser: Any) -> None:
    """To a parser, or to a group of its options."""
    parser.add_argument("--json", action="store_true", help="print JSON in SI instead of tables")


def add_flywheel(parser: argparse.ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--fluctuation", metavar="DELTA", help="size the flywheel for this, such as 0.05, 5%% or 1/20")
    either.add_argument("--flywheel", metavar="INERTIA", help='find the fluctuation with this, such as "2 kg*m^2"')


def add_output(parser: argparse.ArgumentParser, about: str, *, required: bool = False) -> None:
    parser.add_argument("-o", "--output", type=_path, required=required, metavar="OUT", help=about)
    parser.add_argument("--overwrite", action="store_true", help="replace OUT if it exists")


def wrote(path: Path, *remarks: str) -> None:
    terminal.write([" ".join([message("report.wrote", path=path), *remarks])], sys.stdout)


def shell_word(text: str) -> str:
    """As one argument of a command that is to be copied. Double quotes serve in every shell, unless it expands them."""
    if re.fullmatch(r"[\w./:-]+" if os.sep == "/" else r"[\w./\\:-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`!]', text) else f'"{text}"'


def _path(typed: str) -> Path:
    """Windows shells leave a ~ to the program."""
    return Path(os.path.expanduser(typed))  # noqa: PTH111  # Path's own raises if it is nobody's home


def mechanism_of(options: argparse.Namespace) -> Mechanism:
    """The mechanism of FILE and --set. An OUT that cannot be written is refused first, before any long work."""
    if getattr(options, "output", None):
        check_new(options.output, overwrite=options.overwrite)
    count = getattr(options, "positions", None) or 0
    at_most(count, _MOST_POSITIONS, "positions", "ask for fewer, or call solve from Python", "--positions")
    mechanism, values = load(options.file), {}
    for setting in options.set:
        name, equals, value = setting.partition("=")
        if not equals:
            raise VecmechError(f"{quoted(setting)} has no equals sign; {_how_to_set(mechanism, setting)}", "--set")
        values[name.strip()] = value
    return mechanism.with_parameters(**values) if values else mechanism


def _how_to_set(mechanism: Mechanism, typed: str) -> str:
    """With what was typed, as far as that goes, and otherwise with a parameter and a value of this mechanism."""
    if not mechanism.parameters:
        return "this mechanism has no [parameters], so leave --set out"
    name, *rest = re.split(r"[\s:]+", typed.strip(), maxsplit=1)
    if name not in mechanism.parameters:
        name, rest = next(iter(mechanism.parameters)), []
    present = mechanism.parameters[name]
    value = "".join(rest) or f"{present.magnitude:.6g} {present.unit}".strip()
    return f"write it like --set {shell_word(f'{name}={value}')}"
