"""What a program can see of vecmech, as plain data. The recorder and the tests look through these same functions."""

import contextlib
import csv
import inspect
import io
import json
import math
import runpy
import shlex
import shutil
import sys
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from unittest import mock

import numpy as np
import openpyxl

import vecmech

HERE = Path(__file__).parent
CALLS = tomllib.loads((HERE / "inputs" / "calls.toml").read_text(encoding="utf-8"))
ANYTHING = "<anything>"  # must be there, but its wording or its make-up is free


def lay_out(record, folder):
    """Put in `folder` the files that the calls and the commands read."""
    for source in (HERE / "inputs", record / "files"):
        shutil.copytree(source, folder, dirs_exist_ok=True)


def described(value):
    if isinstance(value, vecmech.Scalar | vecmech.Vector):
        powers = sorted(value.units.dimensionality.items())
        dimension = "".join(f"{name[1].upper()}{power:g}" for name, power in powers)  # a force is L1M1T-2
        return {"of": dimension, "is": described(value.magnitude)}
    if isinstance(value, np.ndarray | np.generic):
        return described(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): described(item) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [described(item) for item in value]
    if callable(value):
        return {"signature": signature(value)}
    return ANYTHING


def signature(function):
    """Each parameter's name and kind, and its default if it has one."""
    return [
        [each.name, each.kind.name.lower().replace("positional_or_keyword", "either")]
        + [repr(each.default)] * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    ]


def variables_of(*scripts):
    variables = {}
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            for script in scripts:
                exec(script, variables)
    finally:
        vecmech.set_language("en")
    return variables


def quantities_of_notebook(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    variables = variables_of(*("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"))
    return {name: described(v) for name, v in variables.items() if isinstance(v, vecmech.Scalar | vecmech.Vector)}


def run(line):
    """The exit status, the output and the errors of `python -m vecmech`."""
    output, errors = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="") for _ in range(2))
    status = 0
    with (
        mock.patch.object(sys, "argv", ["vecmech", *shlex.split(line)]),
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(errors),
    ):
        try:
            runpy.run_module("vecmech", run_name="__main__")
        except SystemExit as end:
            status = end.code or 0
    for stream in (output, errors):
        stream.seek(0)
    return status, output.read(), errors.read()


def outcome(line):
    """A command's exit status, what it prints for programs, and what it writes."""
    words = shlex.split(line)
    status, output, _ = run(line)
    seen = {"status": status}
    if status != 2 and "--json" in words:
        seen["json"] = json.loads(output)
    if status != 2 and "--csv" in words:
        seen["csv"] = _columns_of_text(output)
    if status != 2 and "-o" in words:
        seen["file"] = _written(Path(words[words.index("-o") + 1]))
    return seen


def _written(path):
    """A table of results in full, and of any other file only that it is of its format."""
    if path.stem == "table" and path.suffix == ".csv":
        return _columns_of_text(path.read_text(encoding="utf-8-sig"))
    if path.stem == "table":
        return _columns(list(openpyxl.load_workbook(path).active.values))
    marks = {".pdf": b"%PDF", ".png": b"PNG", ".svg": b"<svg", ".html": b"<html", ".dxf": b"ENTITIES"}
    marks |= {".docx": b"word/document.xml", ".xlsx": b"xl/workbook.xml", ".ipynb": b'"cells"', ".toml": b"[frame]"}
    return path.stat().st_size > 0 and marks.get(path.suffix, b"") in path.read_bytes()


def _columns_of_text(text):
    separator = ";" if ";" in text.splitlines()[0] else ","
    rows = list(csv.reader(text.splitlines(), delimiter=separator))
    return {"separator": separator, "columns": _columns([rows[0], *([_number(c) for c in row] for row in rows[1:])])}


def _number(cell):
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return cell


def _columns(rows):
    return {head: [row[i] for row in rows[1:]] for i, head in enumerate(rows[0])}


def schema_keys():
    """The path of every key that the schema names for a mechanism file, such as links.*.slides.on."""
    schema = json.loads(run("schema")[1])

    def keys(node, path, inside):
        if not isinstance(node, dict):
            return
        if (reference := node.get("$ref")) and reference not in inside:
            target = schema
            for step in reference.split("/")[1:]:
                target = target[step]
            yield from keys(target, path, {*inside, reference})
        for name, child in [*node.get("properties", {}).items(), ("*", node.get("additionalProperties"))]:
            if name != "*":
                yield ".".join([*path, name])
            yield from keys(child, [*path, name], inside)
        for child in [node.get("items"), *node.get("anyOf", []), *node.get("oneOf", []), *node.get("allOf", [])]:
            yield from keys(child, path, inside)

    return sorted(set(keys(schema, [], set())))
