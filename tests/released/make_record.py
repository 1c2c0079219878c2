"""Record a released commit: `python tests/released/make_record.py COMMIT` writes the folder tests/released/COMMIT."""

import argparse
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import warnings
from importlib import import_module
from pathlib import Path
from unittest import mock

HERE = Path(__file__).resolve().parent
MODULES = ["vecmech", *(f"vecmech.{name}" for name in ("draw", "checking", "synthesis", "methods", "dynamics"))]
FREE_KEYS = {"warnings", "missing", "problem", "residual"}  # sentences, and rounding errors
SAMPLES = {"--direction": "+", "--sheet": "A3", "--set": "r=1", "--tolerance": "2%"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    commit = _git("rev-parse", "--verify", f"{parser.parse_args().commit}^{{commit}}").decode()[:7]
    with tempfile.TemporaryDirectory() as temporary:
        code, record, work = (Path(temporary).resolve() / name for name in ("code", "record", "work"))
        with tarfile.open(fileobj=io.BytesIO(_git("archive", commit))) as archive:
            archive.extractall(code, filter="data")
        work.mkdir()
        call = "import sys, tests.released.make_record as m; m.record(*map(m.Path, sys.argv[1:]))"
        # The commit has tests of its own, which would hide these.
        shutil.rmtree(code / "tests", ignore_errors=True)
        paths = os.pathsep.join([str(code), str(HERE.parents[1])])
        done = subprocess.run(
            [sys.executable, "-c", call, code, record], cwd=work, env=os.environ | {"PYTHONPATH": paths}
        )
        if done.returncode:
            sys.exit("Nothing was recorded.")
        shutil.rmtree(HERE / commit, ignore_errors=True)
        shutil.copytree(record, HERE / commit)
    print(f"Recorded {HERE / commit}")


def _git(*arguments):
    done = subprocess.run(["git", *arguments], cwd=HERE.parents[1], stdout=subprocess.PIPE)
    if done.returncode:
        sys.exit("Nothing was recorded.")
    return done.stdout


def record(code, folder):
    """Runs in an empty folder, in a process that imports vecmech from `code`."""
    from tests.released import observing

    _require_code_from(code)
    warnings.simplefilter("ignore")
    calls, files = observing.CALLS, folder / "files"
    shutil.copytree(code / "worksheets" / "mechanisms", files / "examples")
    observing.lay_out(folder, Path())
    observing.variables_of(calls["saving"])
    shutil.copytree("saved", files / "saved")

    def outcomes(lines):
        return {line: _freed(observing.outcome(line)) for line in lines}

    examples = sorted(path.stem for path in (files / "examples").iterdir())
    parts = {
        "names": {name: _names(import_module(name), observing) for name in MODULES},
        "results": {topic: _results(entry, observing) for topic, entry in calls["results"].items()},
        "flags": _flags(observing),
        "schema": observing.schema_keys(),
        "examples": outcomes(f"solve examples/{name}.toml --positions 3 --json" for name in examples),
        "commands": outcomes(calls["commands"]),
        "notebooks": {p.as_posix(): observing.quantities_of_notebook(p) for p in sorted(Path("saved").glob("*.ipynb"))},
    }
    _require_code_from(code)
    for name, part in parts.items():
        (folder / f"{name}.json").write_text(_text(_rounded(part)) + "\n", encoding="utf-8", newline="\n")


def _require_code_from(code):
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == "vecmech" and not Path(module.__file__).resolve().is_relative_to(code):
            sys.exit(f"{name} was imported from {module.__file__}, which is not the commit's code.")


def _names(module, observing):
    """Only vecmech makes the objects of the other classes, so their constructors are not held."""
    made_by_users = "Mechanism", "Given", "SliderCrank", "VecmechError"
    values = {name: getattr(module, name) for name in module.__all__}
    return {
        name: observing.ANYTHING
        if name == "u" or (isinstance(value, type) and name not in made_by_users)
        else observing.described(value)
        for name, value in values.items()
    }


def _results(entry, observing):
    variables, found = observing.variables_of(entry["script"]), {}
    expressions = [f"{owner}.{name}" for owner, names in entry.get("attributes", {}).items() for name in names.split()]
    for expression in [*expressions, *entry.get("values", [])]:
        value = eval(expression.removesuffix("?"), variables)
        found[expression.removesuffix("?")] = (
            observing.ANYTHING if expression[-1] == "?" else observing.described(value)
        )
    return found


def _flags(observing):
    """For each command, every spelling of an option, with each of its choices or with a sample value."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit) as parse:
        observing.run("--help")
    commands = next(action.choices for action in parse.call_args.args[0]._actions if action.choices)
    return {
        name: [
            f"{flag} {value}".strip()
            for action in parser._actions
            if action.dest != "help"
            for flag in action.option_strings
            for value in action.choices or ["" if action.nargs == 0 else SAMPLES.get(flag, "1")]
        ]
        for name, parser in commands.items()
    }


def _freed(value, key=""):
    from tests.released.observing import ANYTHING

    if key in FREE_KEYS and value is not None:
        return ANYTHING
    if isinstance(value, dict):
        return {name: _freed(item, name) for name, item in value.items()}
    return [_freed(item) for item in value] if isinstance(value, list) else value


def _rounded(value):
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    if isinstance(value, float):
        value = float(f"{value:.8g}") if abs(value) > 1e-10 else 0.0
        return int(value) if value.is_integer() else value
    return value


def _text(value, indent=""):
    """JSON with short things on one line, so that it is small and a diff can be read."""
    line = json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)
    if len(line) <= 320 or not isinstance(value, dict | list):
        return line
    inner = indent + " "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _text(item, inner) for item in value) + "]"
    lines = (f"{inner}{json.dumps(key, ensure_ascii=False)}:{_text(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + "}"


if __name__ == "__main__":
    main()
