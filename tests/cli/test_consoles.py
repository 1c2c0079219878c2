"""Every command on consoles that are not UTF-8, and the flags that the commands share."""

import io
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from vecmech.cli import main
from vecmech.document.writers.terminal import printable

ENCODINGS = ["cp1251", "cp1250", "cp866", "cp437", "ascii"]
RUNS = {
    "solve": ["whitworth", "--positions=2"],
    "assemblies": ["four-bar"],
    "cycle": ["whitworth"],
    "machine": ["scotch-yoke", "--fluctuation=0.05", "--positions=2"],
    "check": ["whitworth", "відповіді.txt"],
    "key": ["four-bar", "-o", "ключ.csv", "--overwrite"],
    "blank": ["four-bar", "-o", "łącznik.txt", "--overwrite"],
    "worksheet": ["scotch-yoke", "-o", "аркуш.ipynb", "--overwrite"],
    "report": ["scotch-yoke", "-o", "звіт.xlsx", "--overwrite", "--positions=2"],
    "export": ["зошит.ipynb", "-o", "аркуш.html", "--overwrite"],
    "examples": [],
    "schema": [],
    "lab": ["зошити"],
}
WITHOUT_A_MECHANISM = ("examples", "schema", "lab", "export")


@pytest.fixture
def console(tmp_path, monkeypatch):
    """Runs a command on a stream that raises at a character which it cannot carry."""
    monkeypatch.chdir(tmp_path)
    Path("відповіді.txt").write_text("at = 165 deg\nω3 = 3,55 rad/s\nε3 = 15,2 rad/s²\n", encoding="utf-8")
    Path("зошит.ipynb").write_text('{"cells": [{"cell_type": "markdown", "source": "ω"}]}', encoding="utf-8")
    popen = subprocess.Popen

    def without_jupyter(command, **options):
        return popen([sys.executable, "-c", ""] if "jupyterlab" in command else command, **options)

    monkeypatch.setattr(subprocess, "Popen", without_jupyter)
    monkeypatch.setattr("signal.signal", lambda *_: None)

    def run(encoding, *arguments):
        stream, status = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n"), 0
        with monkeypatch.context() as patch, suppress(SystemExit):
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            status = main(arguments)
        stream.seek(0)
        return status, stream.read()

    return run


def test_these_are_all_the_commands(console):
    assert set(re.findall(r"^    (\w+)", console("ascii", "-h")[1], re.MULTILINE)) == set(RUNS)


def content(text):
    return re.findall(r"\d+[.,]\d+", text), text.count("?"), text.count("\n")


@pytest.mark.parametrize("command", RUNS)
def test_a_command_prints_its_numbers_and_no_codes_on_any_console(console, command):
    assert "usage" in console("ascii", command, "-h")[1]
    for encoding, language in zip(ENCODINGS, ["pl", "uk", "uk", "ru", "en"], strict=True):
        arguments = [command, *RUNS[command], *([] if command in WITHOUT_A_MECHANISM else ["--lang", language])]
        status, text = console(encoding, *arguments)
        assert status == (command == "check")  # whose answers are wrong
        assert text.strip() and not re.search(r"\\[ux][0-9a-f]{2}", text), text
        if "-o" not in arguments and encoding in ("cp437", "ascii"):  # where the most is spelled out
            assert content(text) == content(console("utf-8", *arguments)[1])


@pytest.mark.parametrize(
    ("encoding", "text", "shown"),
    [
        ("ascii", "ω₃ = −2·10⁻⁵ rad/s², 30°", "omega3 = -2*10^-5 rad/s^2, 30deg"),
        ("cp866", "ξ = Φ²/h, ϑ", "xi = Phi^2/h, theta"),
        ("cp437", "10⁻² m²", "10^-2 m²"),
        ("cp866", "Швидкість", "Швидкiсть"),
        ("cp1251", "Prędkość", "Predkosc"),
        ("cp1250", "Prędkość, Шатун", "Prędkość, Shatun"),
        ("ascii", "B, Б and С", "B, \\u0411 and C"),
    ],
)
def test_what_a_console_lacks_is_spelled_out(encoding, text, shown):
    assert printable(text, io.TextIOWrapper(io.BytesIO(), encoding)) == shown


def test_an_error_is_all_in_english_whatever_the_language(cli):
    Path("a.txt").write_text("at = 12,5 deg\nv_B = 1 m/s", encoding="utf-8")
    errors = cli("check", "four-bar", "a.txt", "--at=1.5 deg", "--at=2 deg", "--lang", "uk")[2]
    assert "is at 12.5°, but the check was asked at 1.5° and 2°" in errors


@pytest.mark.parametrize("command", RUNS)
def test_the_shared_flags_mean_the_same_in_every_command(console, command):
    usage = console("ascii", command, "-h")[1]
    assert ("-o OUT" in usage) == ("--output" in usage) == ("--overwrite" in usage)
    assert ("--set" in usage) == (command not in WITHOUT_A_MECHANISM)
    assert ("--lang" in usage) == ("--set" in usage or command == "export")
    if "-o OUT" in usage:
        Path("mine.csv").write_text("mine", encoding="utf-8")
        arguments = ["four-bar"] if command == "examples" else RUNS[command][: 1 + (command == "check")]
        status, text = console("ascii", command, *arguments, "-o", "mine.csv")
        assert (status, Path("mine.csv").read_text(encoding="utf-8")) == (2, "mine") and "already exists" in text
