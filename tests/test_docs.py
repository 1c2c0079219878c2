"""The manual's examples run, its links lead somewhere, and it names the whole API.

A fenced block whose language is followed by a file's name is saved as that file before the page's examples run.
"""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

import vecmech
from tests.support.shell import variables_after
from vecmech.cli.lab import copy_worksheets

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    """Each one's language, its file's name or "", and its text."""
    return re.findall(r"^```(\w*) ?(\S*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@each_page
@pytest.mark.filterwarnings("ignore::vecmech.VecmechWarning")
def test_a_pages_examples_run(page, cli, tmp_path):
    copy_worksheets(tmp_path)
    variables = {}
    for _, name, text in blocks(page):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
    cells = [text for language, _, text in blocks(page) if language == "python"]
    if is_sheet := any("%load_ext vecmech" in text for text in cells):
        variables_after(*cells)
    for language, _, text in blocks(page):
        if language == "python" and not is_sheet:
            exec(text, variables)
        elif language == "toml" and "frame" in tomllib.loads(text):
            assert vecmech.Mechanism(**tomllib.loads(text)).solve().verify().worst < 1e-10
        elif language == "sh":
            for command in re.findall(r"(?:^|uv run )vecmech (?!lab)(.*)", text, re.MULTILINE):
                assert cli(*shlex.split(command, comments=True))[0] == ("exit status 1" in command), command


@each_page
def test_a_synopsis_has_only_options_that_its_command_has(page, capsys):
    for command, rest in (m.groups() for kind, _, text in blocks(page) if not kind and (m := _SYNOPSIS.match(text))):
        with pytest.raises(SystemExit):
            vecmech.cli.main([command, "--help"])
        assert set(re.findall(r"--[\w-]+", rest)) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


_SYNOPSIS = re.compile(r"vecmech (\w+)(.*)", re.DOTALL)


@each_page
def test_a_page_is_in_the_readme_and_its_links_lead_somewhere(page):
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], file


def test_the_api_page_names_all_that_is_exported():
    modules = [vecmech, vecmech.draw, vecmech.checking, vecmech.synthesis, vecmech.methods, vecmech.dynamics]
    exported = {name for module in modules for name in module.__all__}
    exported |= {name for name in dir(vecmech.Mechanism) if not name.startswith("_")}
    assert not exported - set(re.findall(r"`(\w+)`", (ROOT / "docs" / "api.md").read_text(encoding="utf-8")))
