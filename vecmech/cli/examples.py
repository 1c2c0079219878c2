"""`vecmech examples`."""

import argparse
import os
import sys
from pathlib import Path

from vecmech import names
from vecmech.document.blocks import Table
from vecmech.document.writers import terminal
from vecmech.files import write_new
from vecmech.linkage.command import Commands, add_output, shell_word
from vecmech.mechanism import load
from vecmech.model.examples import examples


def register(commands: Commands) -> None:
    about = "list the bundled mechanisms, or copy one out to edit"
    parser = commands.add_parser("examples", help=about, description=about.capitalize() + ".")
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to copy")
    add_output(parser, "where to (default NAME.toml)")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    known = examples()
    if options.name is None:
        rows = []
        for name, path in known.items():
            mechanism = load(path)
            groups = [group.kind or group.symbol for group in mechanism.structure.groups]
            rows.append([name, mechanism.title, " ".join(groups)])
        table = Table("", ["name", "title", "groups"], rows)
        terminal.write([table, "To copy one out: vecmech examples NAME"], sys.stdout)
        return 0
    source = known[names.find(options.name.lower().removesuffix(".toml"), known, "there is no example")]
    target = options.output or Path(source.name)
    target = target / source.name if os.path.isdir(target) else target  # noqa: PTH112
    write_new(target, source.read_bytes(), overwrite=options.overwrite)
    terminal.write([f"Wrote {target}. Edit it, then run: vecmech solve {shell_word(str(target))}"], sys.stdout)
    return 0
