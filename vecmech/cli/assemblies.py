"""`vecmech assemblies`."""

import argparse

from vecmech.analysis.assemblies_section import assemblies_data
from vecmech.document.drawing.picture import Picture
from vecmech.document.shown import Look
from vecmech.errors import warn
from vecmech.linkage.command import Commands, add_command, add_json, add_output, print_result
from vecmech.mechanism import Mechanism
from vecmech.plans.assemblies import assemblies_drawing


def register(commands: Commands) -> None:
    about = "every assembly at the start, and the [near] lines that select each"
    parser = add_command(commands, "assemblies", run, about, f"List {about}.")
    add_json(parser)
    add_output(parser, "draw them side by side: .png, .svg or .pdf")


def run(mechanism: Mechanism, options: argparse.Namespace) -> int:
    found = mechanism.assemblies()
    if options.output and found:
        Picture(assemblies_drawing(found)).save(options.output, overwrite=options.overwrite)
    elif options.output:
        warn(f"there is no assembly to draw, so {options.output} was not written")
    print_result(options, found.__section__(Look()), lambda: assemblies_data(found))
    for note in found.notes if options.json else ():
        warn(note)
    return 0
