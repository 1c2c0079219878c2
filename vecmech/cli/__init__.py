"""The `vecmech` command. Exit status: 0 done, 1 a check found something wrong, 2 bad input or no room to work."""

import argparse
import errno
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import vecmech
from vecmech.cli.streams import guarded_streams
from vecmech.errors import VecmechError, VecmechWarning
from vecmech.files import harmless
from vecmech.messages import in_language
from vecmech.topics import TOPICS

_COMMANDS = ("lab", "examples", "schema", "solve", "assemblies", "worksheet", "export", "report")  # each a module


class _CommandParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """It repeats arguments, which may be other people's file names."""
        super().error(harmless(message))


def _tell(label: str, text: object) -> None:
    line = f"{label}: {text}"
    if not (line.isascii() and line.isprintable()):  # a plain one needs no import, for which there may be no memory
        from vecmech.document.writers.terminal import printable

        line = printable(line, sys.stderr)
    print(line, file=sys.stderr, flush=True)


def _parser(wanted: str = "") -> argparse.ArgumentParser:
    """With every command, or only with the `wanted` one and its fellows: the others are slow to import."""
    parser = _CommandParser(prog="vecmech", description="Step-by-step analysis of planar linkages.")
    parser.add_argument("--version", action="version", version=f"vecmech {vecmech.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    homes = {name: f"cli.{name}" for name in _COMMANDS}
    homes |= {name: f"{topic}.commands" for topic, names in TOPICS.items() for name in names}
    for home in [homes[wanted]] if wanted in homes else [] if wanted == "--version" else dict.fromkeys(homes.values()):
        import_module(f"vecmech.{home}").register(commands)
    return parser


def _with_negative_inputs(arguments: Sequence[str]) -> list[str]:
    """argparse would take the value in `--at -30deg` for an option."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--at"] and re.match(r"-[0-9.]", argument):
            argument = f"{joined.pop()}={argument}"
        joined.append(argument)
    return joined


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = _with_negative_inputs(sys.argv[1:] if arguments is None else arguments) or ["-h"]
    options = argparse.Namespace()
    with guarded_streams():
        try:
            try:
                return _run(_parser(arguments[0]).parse_args(arguments, options))
            finally:
                sys.stdout.flush()
        except KeyboardInterrupt:
            return 130
        except Exception as error:
            if _lacks_memory(error):
                problem = None  # worded below, when the traceback has let go of the arrays
            elif isinstance(error, VecmechError):
                problem = str(error)
            elif isinstance(error, OSError):
                cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
                problem = f"{cause}; check that the folder exists and may be written to, and that the disk has room"
            elif type(error).__module__ == "lxml.etree" and str(error).startswith("IO_"):  # a workbook's scratch file
                problem = f"a temporary file cannot be written ({error}); make room on the disk"
                sys.unraisablehook = lambda _: None  # openpyxl's writer fails once more when it is collected
            else:
                raise
        _tell("error", problem or _memory_problem(getattr(options, "positions", None)))
        return 2


def _lacks_memory(error: Exception) -> bool:
    if isinstance(error, ImportError):  # a library is loaded when it is first needed, and may not fit
        return bool(re.search("failed to map segment|cannot allocate memory|paging file", str(error), re.IGNORECASE))
    return isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM)


def _memory_problem(positions: int | None) -> str:
    if positions is None:
        return "there is not enough memory for this; close other programs, or use a computer that has more"
    return (
        f"--positions: there is not enough memory for {positions:,} positions; ask for fewer, or close other programs"
    )


def _run(options: argparse.Namespace) -> int:
    told: list[str] = []

    def note(message: Warning | str, *_: object, **__: object) -> None:
        told.append(str(message))

    # JSON is for programs, so it has one language.
    language = "en" if getattr(options, "json", False) else getattr(options, "lang", None)
    with warnings.catch_warnings(), in_language(language):
        warnings.simplefilter("always", VecmechWarning)
        warnings.showwarning = note
        try:
            if "run_on" not in options:
                return int(options.run(options))
            from vecmech.cli.loading import mechanism_of

            return int(options.run_on(mechanism_of(options), options))
        finally:
            # After the output, where they are seen, and each once.
            sys.stdout.flush()
            for warning in dict.fromkeys(told):
                _tell("warning", warning)
