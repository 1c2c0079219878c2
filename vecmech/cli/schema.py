"""`vecmech schema`."""

import argparse
import sys
from importlib.resources import files

from vecmech.files import write_new
from vecmech.linkage.command import Commands, add_output, wrote


def register(commands: Commands) -> None:
    about = "the JSON Schema of mechanism files, for an editor's hints"
    parser = commands.add_parser("schema", help=f"print {about}", description=f"Print {about}.")
    add_output(parser, "write it to a file, such as mechanism.schema.json")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    schema = (files("vecmech.model") / "mechanism.schema.json").read_text(encoding="utf-8")
    if options.output:
        write_new(options.output, schema.encode(), overwrite=options.overwrite)
        wrote(options.output)
    else:
        sys.stdout.write(schema)
    return 0
