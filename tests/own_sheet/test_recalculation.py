"""The cells follow a change, or say that they do not. Each test has a real kernel."""

import random

import nbformat
import pytest

from tests.support.front_end import opened

TIME = "import time\nprint(time.perf_counter_ns(), b)"


@pytest.fixture
def page(tmp_path):
    with opened(tmp_path) as page:
        yield page


def test_only_the_cells_that_depend_on_a_change_are_redone_with_all_their_outputs(page):
    plot = "import matplotlib.pyplot as plt\nplt.plot([0, 1], [0, v.si]);"
    page.run(data="a = 2 * u.m\nb = 5 * u.kg", v="v = a / (4 * u.s)", other=TIME, text="print(2 * v)", plot=plot)
    page.run(last="[v.si]", nothing="if v > 0.6 * u.m / u.s:\n    pass\nelse:\n    print('slow')")
    other, picture = page["other"], page["plot"]
    page.run(data="a = 3 * u.m\nb = 5 * u.kg;")
    assert [page[id] for id in ("v", "text", "last", "nothing")] == ["v = 0.75 m/s", "1.5 m/s", "[0.75]", ""]
    assert page["other"] == other and page["plot"] != picture and page["plot"].startswith("<picture")


def test_a_cell_that_cannot_be_redone_says_so_and_comes_back(page):
    page.run(data="a = 5 * u.m", root="h = sqrt(a**2 - (3 * u.m) ** 2)", area="S = h * 2 * u.m", end="print(S)")
    for mistake in ("a = 1 * u.m", "a = 5 m", "c = 5 * u.m"):
        page.run(data=mistake, new="h")
        assert "4 m" not in page["root"] and "Not recalculated: there is no value of h" in page["area"]
        assert "no value of S" in page["end"] and "h has no value, because its cell has failed" in page["new"]
        page.run(data="a = 3.75 * u.m")
        assert (page["end"], page["new"]) == ("S = 4.5 m^2", "h = 2.25 m")
        page.run(data="a = 5 * u.m")


def test_a_missing_name_is_taken_up_when_it_is_defined_and_dropped_when_its_cell_is_deleted(page):
    page.run(use="y = 2 * x")
    assert page["use"].startswith("VecmechError: line 1, y: x is not defined")
    page.run(data="x = 4")
    assert page["use"] == "y = 8"
    page.delete("data")
    page.run(other="z = 1")
    assert "x is not defined" in page["use"]


def test_a_name_that_is_used_twice_keeps_each_meaning_and_nothing_adds_up(page):
    page.run(first="x = 1", one="y = 10 * x", second="x = 2", two="z = 10 * x + y", step="z = z + 1")
    assert "Another cell defines x too" in page["second"] and page["step"] == "z = 31"
    page.run(first="x = 5", step="z = z + 1")
    assert [page[id] for id in ("one", "two", "step")] == ["y = 50", "z = 70", "z = 71"]


def test_a_block_may_be_run_again_without_its_declaration(page):
    page.run(x='x = unknown("x", "m")', find="x = Given(2 * x == 6 * u.m).find(x)", use="y = x / 3")
    page.run(find="x = Given(2 * x == 12 * u.m).find(x)")
    assert page["use"] == "y = 2 m"


def test_a_derivative_still_finds_its_variable_after_the_data_are_run_again(page):
    data = "t = 2 * u.s\nk = {} * u.m / u.s**2"
    page.run(data=data.format(3), s="s = k * t**2", v="v = derivative(s, t)")
    page.run(data=data.format(3), v="v = derivative(s, t)")
    assert page["v"] == "v = 12 m/s"
    page.run(data=data.format(4))
    assert page["v"] == "v = 16 m/s"


def test_a_value_that_stays_the_same_by_chance_still_passes_the_change_on(page):
    page.run(t="t = 0 * u.s", s="s = slider(2 * u.m / u.s) * t", v="v = derivative(s, t)")
    page.slide("s", 3)
    assert page["v"] == "v = 3 m/s"


def test_a_function_follows_the_data_that_it_reads_wherever_they_stand(page):
    page.run(f="def f(x):\n    return k * x", data="k = 2", use="y = f(10)", magic="%time w = 3 * k", w="w + 0")
    page.run(data="k = 3")
    assert (page["use"], page["w"]) == ("y = 30", "9")


def test_a_cell_that_changes_a_list_or_runs_a_command_is_not_run_unasked(page):
    page.run(data="k = 2", made="rows = []", added="rows.append(k)", use="print(sum(rows))", shell="!echo {k}")
    page.run(data="k = 3")
    assert "changes rows in place" in page["added"] and "no value of rows" in page["use"]
    assert "Out of date" in page["shell"]
    page.run(made="rows = []", added="rows.append(k)")
    assert page["use"] == "3"


def test_switched_off_the_cells_say_that_they_are_out_of_date(page):
    page.run(data="a = 1", b="b = 2 * a", c="c = b + 1", mode="%vecmech recalculate=off")
    page.run(data="a = 2")
    assert "Out of date" in page["b"] and "Not recalculated" in page["c"]
    page.run(b="b = 2 * a")
    assert page["b"] == "b = 4" and "Out of date" in page["c"]
    page.run(mode="%vecmech recalculate=on")
    assert page["c"] == "c = 5"


def test_a_slider_keeps_its_place_until_its_cell_is_run_by_hand(page):
    cell = "r = slider(40 * u.mm, 20, 60)\nl = k * r"
    page.run(k="k = 3", slider=cell, use="s = r + l")
    page.slide("r", 50)
    assert page["use"] == "s = 200 mm" and "r = 50 mm" in page["slider"]
    page.run(k="k = 4")
    assert page["use"] == "s = 250 mm"
    page.run(slider=cell)
    assert page["use"] == "s = 200 mm"


def test_results_that_the_kernel_cannot_reach_are_said_to_be_old(tmp_path):
    output = nbformat.v4.new_output("stream", text="2")
    cell = nbformat.v4.new_code_cell("print(2 * a)", id="use", outputs=[output])
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "mine.ipynb")
    with opened(tmp_path, "mine.ipynb") as page:
        for _ in ("saved with the file", "shown before the page was loaded again"):
            page.run(data="a = 3")
            while "from an earlier run" not in page["data"]:
                page.take()
            page.run(use="print(2 * a)")
            page.wait(0.8)
            assert (page["data"], page["use"]) == ("a = 3", "6")
            page.reload()


def test_running_it_all_again_is_silent_about_the_extension(page):
    page.run(start="%load_ext vecmech\nx = 2 * u.m  # in the same cell")
    assert page["start"] == "x = 2 m"


def test_after_any_changes_a_sheet_shows_what_python_gives_from_the_top(page):
    """Names are reused, as they are in real sheets. An edit changes a cell's numbers, and no cell is moved."""
    rng, cells, defined = random.Random(14), {}, []
    for index in range(25):
        name, uses = rng.choice("abcdefgh"), rng.sample(defined, min(len(defined), rng.choice([0, 1, 2])))
        cells[f"c{index}"] = f"{name} = {' + '.join(['{}', *uses])}\nprint({name})"
        defined = sorted({*defined, name})
    numbers = dict.fromkeys(cells, 1)
    page.run(**{id: code.format(1) for id, code in cells.items()})
    data = [id for id, code in cells.items() if "+" not in code]
    for id in rng.choices(data, k=15):
        numbers[id] = rng.randrange(100)
        page.run(**{id: cells[id].format(numbers[id])})
        expected = []
        exec("\n".join(code.format(numbers[id]) for id, code in cells.items()), {"print": expected.append})
        assert [int(page[id].split("\n")[1]) for id in cells] == expected
