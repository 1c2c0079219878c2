"""Generated worksheets."""

import json
import re

import nbformat
import numpy as np
import pytest

from tests.support import driven_chains
from tests.support.chains import description, random_chain
from tests.support.mechanisms import example
from tests.support.notebooks import run
from tests.support.shell import variables_after
from vecmech import Mechanism, Scalar, Vector, load, write_worksheet
from vecmech.algebra.source import namer_for
from vecmech.model.examples import examples

pytestmark = pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")


def code_of(mechanism, folder, **options):
    write_worksheet(mechanism, folder / "sheet.ipynb", **options)
    notebook = nbformat.read(folder / "sheet.ipynb", 4)
    nbformat.validate(notebook)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


def assert_gives(code, solution):
    """Every result of every step is in a variable, under its own symbol."""
    variables = variables_after(code)
    namer = namer_for(variables)
    values = {namer(value): value.si for value in variables.values() if isinstance(value, Scalar | Vector)}
    results = [result for step in solution.steps for result in step.results]
    for result in results:
        largest = max(np.abs(other.si).max() for other in results if other.dimension == result.dimension)
        assert values[result.name] == pytest.approx(result.si, abs=1e-8 * max(largest, 1e-3)), result.name


@pytest.mark.parametrize("name", examples())
def test_the_worksheet_of_an_example_runs_in_jupyter_and_gives_what_solve_gives(cli, tmp_path, name):
    assert cli("worksheet", name, "-o", "sheet.ipynb")[0] == 0
    data = json.loads(cli("solve", name, "--positions", 1, "--json")[1])
    forces = [f"R_{reaction['by']}{reaction['on']}.si.tolist()" for reaction in data["reactions"]]
    notebook = nbformat.read(tmp_path / "sheet.ipynb", 4)
    expected = {
        f"{'M' if kind == 'moment' else 'F'}_b{'' if data['balancing'] else '_' + driver['link']}_P.si": values[0]
        for driver in data["drivers"]
        for kind, values in driver["balancing"].items()
    }
    balancing, *reactions = run(notebook, tmp_path, f"[{', '.join(expected)}]", *forces)
    assert balancing == pytest.approx(list(expected.values()), rel=1e-8, abs=1e-9)
    assert np.array(reactions) == pytest.approx(
        np.array([r["force"][0] for r in data["reactions"]]), rel=1e-8, abs=1e-7
    )


@pytest.mark.parametrize("seed", range(700, 712))
def test_the_worksheet_of_any_chain_gives_every_result(tmp_path, seed):
    keys = description(random_chain(seed))
    mechanism = Mechanism(**keys)
    assert_gives(code_of(mechanism, tmp_path), mechanism.solve(at=keys["driver"]["start"]))


@pytest.mark.parametrize(("arm", "kinds", "cuts"), [("RPR", [], ""), ("R", ["RRR"], "P"), ("P", ["RRP"], "R")])
def test_the_worksheet_of_a_chain_with_several_drivers_gives_every_result(tmp_path, arm, kinds, cuts):
    mechanism = Mechanism(**driven_chains.description(driven_chains.driven_chain(5, kinds, cuts, arm), 0.001))
    assert_gives(code_of(mechanism, tmp_path, at="0.001 s"), mechanism.solve(at="0.001 s"))


def test_after_a_change_of_the_time_or_of_a_law_the_rates_follow(tmp_path):
    code = code_of(load("excavator"), tmp_path, at="2 s")
    assert code.count('"2 s"') == code.count('"0.25 m"') == 1
    changed = load("excavator").with_parameters(lift="0.1 m").solve(at="4.5 s")
    assert_gives(code.replace('"2 s"', '"4.5 s"').replace('"0.25 m"', '"0.1 m"'), changed)


def test_after_a_change_of_the_data_everything_follows(tmp_path):
    code = code_of(load("whitworth"), tmp_path, at="165 deg")
    keys = example("whitworth")
    keys["links"]["4"]["points"]["E"], keys["links"]["5"]["mass"], keys["driver"]["speed"] = "300 mm", "50 kg", "0 rpm"
    for old, new in {"165 deg": "20 deg", "270 mm": "300 mm", "45 kg": "50 kg", "48 rpm": "0 rpm"}.items():
        assert code.count(old) == 1
        code = code.replace(old, new)
    assert_gives(code, Mechanism(**keys).solve(at="20 deg"))


def test_a_parameter_stays_a_variable_and_its_formulas_stay_formulas(tmp_path):
    mechanism = load("offset-slider-crank")
    code = code_of(mechanism, tmp_path)
    assert "AS2 = l / 3" in code
    assert_gives(code.replace('"200 mm"', '"240 mm"'), mechanism.with_parameters(l="240 mm").solve(at="60 deg"))


def test_odd_names_stay_text(tmp_path):
    text = json.dumps(example("four-bar"))
    for old, new in {"B": 'a"); b = 1 #', "C": "$\\x$", "P": "Б 1", "D": "lambda", "2": "<i>'"}.items():
        text = text.replace(f'"{old}"', json.dumps(new))
    keys = json.loads(text) | {"title": "<script>alert(1)</script>\n# $x$", "parameters": {"u": "1 m", "show": 2}}
    mechanism = Mechanism(**keys)
    assert_gives(code_of(mechanism, tmp_path), mechanism.solve(at=0))
    prose = [cell.source for cell in nbformat.read(tmp_path / "sheet.ipynb", 4).cells if cell.cell_type == "markdown"]
    assert not re.search(r"[<$\\]", re.sub("</?span>", "", " ".join(prose)))


def test_a_worksheet_is_replaced_only_when_asked(cli, tmp_path):
    (tmp_path / "mine.ipynb").write_text("mine")
    status, _, err = cli("worksheet", "four-bar", "-o", "mine.ipynb")
    assert status == 2 and "already exists" in err and (tmp_path / "mine.ipynb").read_text() == "mine"
    assert cli("worksheet", "four-bar", "-o", "mine.ipynb", "--overwrite")[0] == 0
    assert "Given" in (tmp_path / "mine.ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parallelogram", "--at=0", "-o", "a.ipynb"], "is at a dead point at 0°"),
        (["double-slider", "--at=1 m", "-o", "a.ipynb"], "does not assemble at 1000 mm"),
        (["four-bar", "-o", "a.txt"], "must end in .ipynb"),
        (["four-bar", "-o", "missing/a.ipynb"], "there is no folder"),
    ],
)
def test_what_cannot_be_written_leaves_no_file(cli, tmp_path, arguments, message):
    status, _, err = cli("worksheet", *arguments)
    assert status == 2 and message in err and not list(tmp_path.iterdir())


@pytest.mark.parametrize(("name", "law"), [("five-bar", "= 45 deg"), ("excavator", "= 0.45 m")])
def test_a_driver_that_stands_still_has_its_worksheet(tmp_path, name, law):
    keys = example(name)
    keys["driver"][1] = {key: keys["driver"][1][key] for key in ("link", "on") if key in keys["driver"][1]} | {
        "law": law
    }
    mechanism = Mechanism(**keys)
    solution = mechanism.solve(at="0.1 s")
    assert solution.drivers[1].speed.si == solution.drivers[1].acceleration.si == 0
    assert_gives(code_of(mechanism, tmp_path, at="0.1 s"), solution)


@pytest.mark.parametrize("source", [*examples(), *range(700, 706)])
def test_the_data_may_be_written_with_pints_units(tmp_path, source):
    mechanism = load(source) if isinstance(source, str) else Mechanism(**description(random_chain(source)))
    code = code_of(mechanism, tmp_path)
    edited = re.sub(r'= scalar\("(\S+) ([^"]+)"\)(?= +#)', r'= \1 * u("\2")', code)
    before, after = variables_after(code), variables_after(edited)
    vectors = [name for name, value in before.items() if isinstance(value, Vector)]
    assert edited != code and vectors
    for name in vectors:
        assert after[name].si == pytest.approx(before[name].si, rel=1e-9, abs=1e-8), name
