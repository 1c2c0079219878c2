import ast
import html
import re
import string

import nbformat
import pytest
from matplotlib import style
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.text import Text

from tests.support.shell import variables_after
from vecmech import VecmechError, draw, load, methods, scalar, show, synthesis, vec, write_worksheet
from vecmech.analysis.data import solution_data
from vecmech.cycle.data import cycle_data
from vecmech.document.drawing import plotting
from vecmech.document.drawing.chart import Chart
from vecmech.document.drawing.lettering import FONTS
from vecmech.document.drawing.shapes import Label
from vecmech.live_view.widget import View
from vecmech.messages import LANGUAGES, catalogue, catalogues, in_language, set_language

TOPICS = sorted(catalogues())

EXAMPLES = ["double-slider", "dwell", "norton-four-bar", "parallelogram", "whitworth"]
# Latin words that belong on a page in any language: functions, Greek letters as code spells them, and US units.
SYMBOLS = (
    "sin cos tan asin acos atan sqrt abs arg rot max min "
    "alpha beta gamma delta epsilon eta theta kappa lambda mu pi phi psi sigma omega in lb lbf"
)
INDEX = r"(?:[_^]|\\text\{)(?:cor|ij|slide|series)"  # a word that is part of a symbol, as in v_slide


def leaks(text, *own):
    """The English words and decimal points in Ukrainian or Russian text, less the user's `own` words."""
    text = html.unescape(text)
    for words in own:
        text = text.replace(words, "")
    text = re.sub(INDEX + r"|\\(begin|end|unicode){\w+}|\\\\\[4pt]|\\[A-Za-z]+|</?span>", " ", text)
    words = set(re.findall(r"[A-Z]?[a-z]{2,}", text)) - set(SYMBOLS.split())
    return sorted(words | set(re.findall(r"\d\.\d+", text)))


def words_on(picture):
    drawing = picture.drawing
    if isinstance(drawing, Chart):
        with style.context(["default", plotting.STYLE]):
            figure = plotting.figure_of(drawing)
            for axes in figure.axes:  # this fills in the ticks
                axes.get_xticklabels(which="both"), axes.get_yticklabels(which="both")
        return "\n".join(text.get_text() for text in figure.findobj(Text))
    labels = [shape.text for shape in drawing.shapes if isinstance(shape, Label)]
    return "\n".join([drawing.title, *drawing.captions, *labels, *map(" ".join, drawing.legend)])


@pytest.fixture
def ukrainian():
    """Every language takes the same way through the code, and among Cyrillic letters a leak is plain to see."""
    with in_language("uk"):
        yield


def fields(sentence):
    return {name for _, name, _, _ in string.Formatter().parse(sentence) if name}


@pytest.mark.parametrize("topic", TOPICS)
@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_no_message_is_missing_and_each_has_the_same_blanks(language, topic):
    english, translated = catalogue(topic), catalogue(topic, language)
    assert set(translated) == set(english)
    assert [key for key in english if not translated[key] or fields(translated[key]) != fields(english[key])] == []
    assert [
        key for key in english if translated[key] == english[key] and re.search("[a-z]{4} [a-z]{4}", english[key])
    ] == []


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "[1.5, -2, 0] kN·m"),
        ("uk", "[1,5; -2; 0] кН·м"),
        ("ru", "[1,5; -2; 0] кН·м"),
        ("pl", "[1,5; -2; 0] kN·m"),
    ],
)
def test_numbers_and_units_are_written_as_each_school_writes_them(capsys, language, text):
    show(vec(1.5, -2, "kN*m"), language=language)
    assert capsys.readouterr().out == text + "\n"


@pytest.mark.parametrize(("language", "speed"), [("uk", "об/хв"), ("ru", "об/мин"), ("pl", "obr/min")])
def test_steps_have_no_english_and_no_decimal_point(language, speed):
    with in_language(language):
        text = load("marghitu-shaper").solve(at="45 deg").steps._repr_markdown_()
    assert speed in text and "20{,}94" in text
    assert not re.search(r"\d\.\d|\b(the|of|link)\b", text, re.IGNORECASE)


def test_the_command_speaks_the_language_but_json_does_not(cli):
    out = cli("solve", "marghitu-shaper", "--at=45 deg", "--lang", "uk")[1]
    assert "111,5" in out and "кривошип" in out and "kind" not in out
    assert cli("solve", "four-bar", "--json", "--lang", "uk") == cli("solve", "four-bar", "--json")


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_a_generated_worksheet_sets_its_language_and_still_runs(tmp_path, capsys):
    write_worksheet(load("norton-four-bar"), tmp_path / "a.ipynb", language="pl")
    code = "\n".join(c.source for c in nbformat.read(tmp_path / "a.ipynb", 4).cells if c.cell_type == "code")
    variables_after(code)
    assert "243,2" in capsys.readouterr().out


def test_an_unknown_language_is_refused():
    with pytest.raises(VecmechError, match="choose en, uk, ru or pl"):
        set_language("ua")


def test_the_search_for_leaks_finds_them():
    assert leaks(r"Хід of $\dfrac{1{,}5}{2.25}\text{mm}$ \sin φ, Shaper", "Shaper") == ["2.25", "mm", "of"]


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_the_catalogues_have_no_decimal_point_and_no_letter_that_a_drawing_lacks(language):
    text = " ".join(sentence for topic in TOPICS for sentence in catalogue(topic, language).values())
    assert re.findall(r"\d\.\d", text) == []
    drawn = " ".join(
        sentence for topic in ("drawings", "methods", "numbers") for sentence in catalogue(topic, language).values()
    )
    glyphs = {code for name in FONTS for code in get_font(findfont(FontProperties(family=[name]))).get_charmap()}
    assert {letter for letter in drawn if ord(letter) not in glyphs} == set()


@pytest.mark.parametrize(("language", "foreign"), [("uk", "[ыэъё]"), ("ru", "[іїєґ]"), ("pl", "[а-яіїєґ]")])
def test_a_catalogue_keeps_to_its_own_alphabet(language, foreign):
    mixed = "[a-z][а-яіїєґ]|[а-яіїєґ][a-z]"
    sentences = [sentence for topic in TOPICS for sentence in catalogue(topic, language).values()]
    assert [s for s in sentences if re.search(f"{foreign}|{mixed}", s.replace("\n", " "), re.IGNORECASE)] == []


@pytest.mark.parametrize(
    ("language", "formula", "names"),
    [
        ("en", "II(2,3) kind 3", "frame, crank, block, slotted link, rod, ram"),
        ("uk", "II(2,3) 3-го виду", "стояк, кривошип, камінь, куліса, шатун, повзун"),
        ("ru", "II(2,3) 3-го вида", "стойка, кривошип, камень, кулиса, шатун, ползун"),
        ("pl", "II(2,3) postać 3", "podstawa, korba, kamień, jarzmo, łącznik, suwak"),
    ],
)
def test_groups_and_links_have_the_schools_names(language, formula, names):
    solution = load("whitworth").solve()
    with in_language(language):
        assert formula in solution.structure.formula
        assert ", ".join(solution.link(link).name for link in range(6)) == names


def test_any_other_name_of_a_link_stays_as_it_was_typed(tmp_path, ukrainian):
    load("whitworth").save(path := tmp_path / "own.toml")
    path.write_text(path.read_text(encoding="utf-8").replace('"ram"', '"kind"'), encoding="utf-8")
    assert load(path).solve().link(5).name == "kind"


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_commands_leak_nothing(cli, example):
    for command in (["solve", "--positions=2"], ["cycle"]):
        status, out, _ = cli(*command, example, "--lang=uk")
        assert status == 0 and re.search("[а-я]", out)
        assert leaks(out, load(example).title, "(drift)") == []  # the name of an option


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
@pytest.mark.parametrize("example", ["dwell", "shaper", "double-slider"])
def test_steps_that_were_solved_in_english_leak_nothing(example):
    solution = load(example).solve()
    with in_language("ru"):
        assert leaks(solution.steps._repr_markdown_() + solution.verify()._repr_markdown_()) == []


def test_a_figure_that_is_missing_is_explained_in_the_language_but_its_error_is_english(ukrainian):
    cycle = load("four-bar").cycle("1")
    assert "ланка 1 робить повний оберт" in cycle._repr_markdown_()
    with pytest.raises(VecmechError, match=r"^link 1 turns fully"):
        _ = cycle.stroke


def test_drawings_leak_nothing(ukrainian):
    mechanism = load("whitworth")
    solution, turn = mechanism.solve(at="165.5 deg"), mechanism.solve(positions=24)
    pictures = [each(solution) for each in (draw.scheme, draw.structure, draw.velocity_plan, draw.acceleration_plan)]
    pictures += [each(solution, link) for each in (draw.free_body, draw.force_plan) for link in (1, 3)]
    pictures += [draw.lever(solution), draw.polar_diagram(turn.reaction(0, 1).force)]
    assert leaks("\n".join(map(words_on, pictures))) == []


def test_a_graph_keeps_the_language_in_which_it_was_made():
    turn = load("whitworth").solve(positions=24)
    with in_language("uk"):
        graph = draw.graph(turn.input, turn.point("B").velocity, turn.point("E").velocity)
    text = words_on(graph)
    assert "швидкість, м/с" in text and "0,25" in text
    assert leaks(text) == []


def test_the_view_leaks_nothing(ukrainian):
    def texts(part):
        if isinstance(part, dict):
            return [text for key, each in part.items() if key in ("title", "unit", "notes") for text in texts(each)]
        return [part] if isinstance(part, str) else [text for each in part for text in texts(each)]

    view = View(load("double-slider"), None, None)
    scene = view.picture.scene
    shown = texts([scene, scene["input"], *scene["drawings"], *scene["graphs"], *scene["numbers"]])
    assert scene["decimal"] == "," and "План швидкостей" in shown
    assert leaks(" ".join([*shown, *scene["words"].values()])) == []


def _diagram():
    return methods.diagram(load("offset-slider-crank"), "s_3")


def _path():
    return methods.marked_path(load("slider-crank"), "E", marks=12)


METHODS = {
    "series": lambda: methods.SliderCrank(r="50 mm", l="200 mm", speed="1500 rpm").slider(at="45.5 deg"),
    "harmonics": lambda: methods.harmonics(load("whitworth"), lambda solution: solution.link(3).angle, count=3),
    "differentiation": lambda: _diagram().differentiate(),
    "integration": lambda: methods.acceleration_law("sine", "40.5 deg", "0.2 s").integrate().integrate(),
    "differences": lambda: _diagram().central_differences(),
    "step": lambda: _diagram().step_errors(),
    "table": lambda: methods.read_diagram(
        {"t": scalar([0, 0.5, 1], "s"), "S": scalar([0, 1.5, 4], "mm")}
    ).differentiate(),
    "contours": lambda: methods.contours(load("whitworth"), at="165.5 deg"),
    "path": _path,
    "marks": lambda: _path().errors("0.3 mm", most=24),
}


@pytest.mark.parametrize("name", METHODS)
def test_a_method_that_was_run_in_english_leaks_nothing(name):
    result = METHODS[name]()
    with in_language("uk"):
        assert leaks(result._repr_markdown_() + words_on(result.draw())) == []
        assert leaks("\n".join(line for line in repr(result).splitlines() if not is_code(line))) == []


def is_code(line):
    """In plain text, a formula is given as Python."""
    return line.startswith("    ") and ("(" in line or "==" in line)


def test_a_scale_per_millimetre_keeps_its_brackets(ukrainian):
    assert "(м/с)/мм" in words_on(_path().hodograph())


DESIGNS = {
    "slider-crank": lambda: synthesis.slider_crank("100.5 mm", 1.1, rod_ratio=4),
    "crank-rocker": lambda: synthesis.crank_rocker("40 deg", 1.1, rocker="100 mm", frame="120 mm"),
    "shaper": lambda: synthesis.shaper("180 mm", 1.5, pivots="200 mm"),
    "whitworth": lambda: synthesis.whitworth("180 mm", 3, pivots="50 mm"),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_a_design_leaks_nothing_and_saves_the_same_numbers(name, tmp_path):
    DESIGNS[name]().save(tmp_path / "en.toml")
    with in_language("uk"):
        design = DESIGNS[name]()
        design.save(tmp_path / "uk.toml")
        assert leaks(design._repr_markdown_() + design.steps._repr_markdown_()) == []
        assert leaks("\n".join(line for line in repr(design.steps).splitlines() if not is_code(line))) == []
    english, local = ((tmp_path / f"{each}.toml").read_text(encoding="utf-8").splitlines() for each in ("en", "uk"))
    assert english[0].startswith("title") and english[1:] == local[1:]


@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_data_for_programs_is_the_same_in_every_language():
    def data():
        mechanism = load("double-slider")
        return solution_data(mechanism.solve(at=["10.5 mm", "900.5 mm"])), cycle_data(mechanism.cycle())

    with in_language("uk"):
        local = data()
    assert local == data() and local[0]["warnings"] and local[1]["missing"]


@pytest.mark.parametrize("example", ["whitworth", "dwell"])
def test_a_worksheet_leaks_nothing_and_has_the_same_code(example, tmp_path):
    def cells(language, kind):
        path = tmp_path / f"{language}.ipynb"
        if not path.exists():
            write_worksheet(load(example), path, at="100.5 deg", language=language)
        return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]

    english, local = "\n".join(cells("en", "code")[1:]), "\n".join(cells("uk", "code")[1:])
    assert ast.dump(ast.parse(local)) == ast.dump(ast.parse(english))
    prose = "\n".join([*cells("uk", "markdown"), *re.findall("#.*", local)])
    assert leaks(prose, load(example).title, "Run → Run All Cells") == []


def test_lines_to_paste_into_a_file_keep_the_decimal_point(cli):
    english, local = (
        re.findall(r'\w+ = \[".*?"]', cli("assemblies", "four-bar", "--lang", each)[1]) for each in ("en", "uk")
    )
    assert local == english and re.search(r"\d\.\d+ mm", local[0])
