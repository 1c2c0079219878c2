import os

import pytest
from hypothesis import settings

from vecmech.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

collect_ignore = ["support"]  # it has no tests, and one of its peers is not there on every Python


def pytest_addoption(parser):
    parser.addoption("--fuzz", type=int, metavar="N", help="run N times as many cases in test_fuzz.py")


def pytest_configure(config):
    if times := config.getoption("--fuzz"):
        os.environ["FUZZ"] = str(times)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder, and gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
