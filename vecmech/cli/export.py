"""`vecmech export`."""

import argparse
from pathlib import Path

from vecmech.export.running import export
from vecmech.linkage.command import Commands, add_output, add_units, wrote
from vecmech.messages import LANGUAGES


def register(commands: Commands) -> None:
    about = "write a notebook as PDF, DOCX or HTML"
    description = f"{about[0].upper()}{about[1:]}. This runs its code, so export only a notebook that you trust."
    parser = commands.add_parser("export", help=about, description=description)
    parser.add_argument("notebook", type=Path, metavar="SHEET.ipynb", help="the notebook, which is not changed")
    add_output(parser, "the document: a .pdf, .docx or .html", required=True)
    parser.add_argument("--code", action="store_true", help="print the code of the cells too")
    parser.add_argument("--lang", choices=LANGUAGES, help="the language of the output; by default, the notebook's own")
    add_units(parser)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    chosen = {"code": options.code, "language": options.lang, "units": options.units, "overwrite": options.overwrite}
    export(options.notebook, options.output, **chosen)
    wrote(options.output)
    return 0
