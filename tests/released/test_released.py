"""Programs and files that were made with a released version still work, and give the same numbers.

These tests use the public interface alone. If one fails, mend the code: never edit them or a record to pass.
"""

import json
import shutil
import subprocess
import sys
import sysconfig
from importlib import import_module
from pathlib import Path

import pytest

from tests.released import observing
from tests.released.comparing import breaks

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
RECORDS = sorted(path.parent for path in observing.HERE.glob("*/names.json"))


def recorded(record, part):
    return json.loads((record / f"{part}.json").read_text(encoding="utf-8"))


def each(part):
    cases = [
        pytest.param(record, key, old, id=f"{record.name} {key}")
        for record in RECORDS
        for key, old in recorded(record, part).items()
    ]
    return pytest.mark.parametrize(("record", "key", "old"), cases)


@pytest.fixture
def folder(record, tmp_path, monkeypatch):
    observing.lay_out(record, tmp_path)
    monkeypatch.chdir(tmp_path)


def assert_kept(old, new):
    found = breaks(old, new)
    assert not found, "\n".join(found[:30])


def test_the_first_release_is_on_record():
    assert "be2aa58" in [record.name for record in RECORDS]


@each("names")
def test_a_module_keeps_its_names_and_their_signatures(record, key, old):
    module = import_module(key)
    exported = {name: getattr(module, name) for name in old if name in module.__all__}
    assert_kept(
        old,
        {
            name: None if old[name] == observing.ANYTHING else observing.described(value)
            for name, value in exported.items()
        },
    )


@each("results")
def test_results_keep_their_attributes_methods_and_numbers(record, key, old, folder):
    variables = observing.variables_of(observing.CALLS["results"][key]["script"])
    values = {expression: eval(expression, variables) for expression in old}
    assert_kept(old, {e: None if old[e] == observing.ANYTHING else observing.described(v) for e, v in values.items()})


@each("flags")
def test_a_command_takes_every_flag_and_choice_that_it_took(record, key, old, folder):
    """Each call names an input that is not there, so the command stops as soon as it has read its options."""

    def refused(flag):
        return "usage:" in observing.run(f"{key} {observing.CALLS['stopped'][key]} {flag}")[2]

    assert refused("--no-such-flag")
    assert [flag for flag in old if refused(flag)] == []
    assert observing.run(f"{key} -h")[0] == observing.run(f"{key} --help")[0] == 0


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.name)
def test_the_schema_keeps_its_keys(record):
    assert set(recorded(record, "schema")) - set(observing.schema_keys()) == set()


@each("examples")
def test_an_example_gives_the_same_numbers_from_its_old_file_and_by_its_name(record, key, old, folder):
    assert_kept(old, observing.outcome(key))
    assert_kept(old, observing.outcome(key.replace("examples/", "").replace(".toml", "")))


@each("commands")
def test_a_command_keeps_its_status_keys_and_numbers(record, key, old, folder):
    assert_kept(old, observing.outcome(key))


@each("notebooks")
def test_a_generated_notebook_runs_and_gives_the_same_numbers(record, key, old, folder):
    assert_kept(old, observing.quantities_of_notebook(Path(key)))


def test_the_command_is_installed_under_its_name(tmp_path):
    command = shutil.which("vecmech", path=sysconfig.get_path("scripts"))
    done = subprocess.run([command, "schema"], cwd=tmp_path, capture_output=True, check=True)
    assert "links" in json.loads(done.stdout)["properties"]


def test_the_recorder_refuses_code_that_is_not_the_commits(tmp_path):
    call = "import sys, tests.released.make_record as m; m.record(m.Path(sys.argv[1]), m.Path(sys.argv[1]))"
    done = subprocess.run([sys.executable, "-c", call, tmp_path], cwd=observing.HERE.parents[1], capture_output=True)
    assert b"not the commit's code" in done.stderr
    assert (done.returncode, list(tmp_path.iterdir())) == (1, [])


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a=0, b=1, d=3, c=2, *, e=4, **more: 0, True),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, d=3, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, b=5, *, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_a_signature_may_only_grow(new, kept):
    assert (not breaks(observing.described(lambda a, b=1, *, c=2: 0), observing.described(new))) == kept


@pytest.mark.parametrize(
    ("new", "kept"),
    [
        ({"x": [1.0, 1e-15], "ok": True, "added": 0}, True),
        ({"x": [1.00001, 0], "ok": True}, False),
        ({"x": [1, None], "ok": True}, False),
        ({"x": [1], "ok": True}, False),
        ({"x": [1, 0], "ok": 1}, False),
        ({"x": [1, 0]}, False),
    ],
)
def test_data_may_only_gain_keys(new, kept):
    assert (not breaks({"x": [1, 0], "ok": True}, new)) == kept
