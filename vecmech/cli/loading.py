"""The mechanism that a command's FILE and --set describe."""

import argparse
import re

from vecmech.errors import VecmechError, at_most, quoted
from vecmech.files import check_new
from vecmech.linkage.command import shell_word
from vecmech.mechanism import Mechanism, load

_MOST_POSITIONS = 100_000  # each is a row of output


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
