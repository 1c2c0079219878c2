from fnmatch import fnmatch

import pytest

import vecmech

# What `--quick` leaves out: notebooks, browsers, whole documents, and searches over many mechanisms.
SLOW = """
    faults/* released/* report/* algebra/test_given* sweeping/* synthesis/* worksheet/* *worksheets*
    export/* own_sheet/*recalculation*
    algebra/test_typesetting* analysis/test_assemblies* analysis/test_friction* analysis/test_higher* *test_random*
    analysis/test_drivers* checking/test_answers* checking/test_display* checking/test_trial* cli/* dynamics/*
    plans/*forces* plans/*pictures* test_browser* test_docs.py test_fuzz* test_languages* test_sizes*
"""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")


def pytest_ignore_collect(collection_path, config):
    patterns = SLOW.split() if config.getoption("--quick") else []
    return any(fnmatch(collection_path.as_posix(), f"*/tests/{pattern}") for pattern in patterns) or None


@pytest.fixture(autouse=True)
def _examples_have_vecmechs_names_and_an_empty_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        public = {name: getattr(vecmech, name) for name in vecmech.__all__}
        request.node.dtest.globs = public | request.node.dtest.globs
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
