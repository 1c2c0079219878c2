"""Markdown and LaTeX, as people type them."""

from pathlib import Path

import pytest

from vecmech import VecmechError
from vecmech.document.blocks import Equation, Heading, Listing, Table
from vecmech.document.math import linear
from vecmech.document.pages import paged
from vecmech.document.saving import content_of
from vecmech.document.text import plain, styles_of
from vecmech.export.prose import markdown_blocks
from vecmech.export.tex import lines_of_tex

FORMULAS = {
    r"v_B = \omega_1 \cdot l_{AB}^2": ["v_B = ω_1 · l_AB^2"],
    r"-\frac{a - b}{\sqrt{2}} \le 1{,}5": ["-(a − b)/(√(2)) ≤ 1,5"],
    r"\tg\alpha + \sin^2 x = 30^\circ": ["tg α + sin^2 x = 30°"],
    r"\left( x \right] \left| y \right| f'": ["(x]|y|f′"],
    r"v_{ср} = 5\ \text{м/с}": ["v_ср = 5 м/с"],
    r"\sqrt[3]{x}": ["(x)^1/3"],
    r"\int_0^{2\pi} M d\varphi = \sum_i \mathbf{F}_i": ["∫_0^2πMdφ = ∑_iF_i"],
    r"\begin{pmatrix} 1 & 2 \\ 3 \end{pmatrix}": ["(1, 2; 3, )"],
    r"\begin{cases} a & x < 0 \\ b & x > 0 \end{cases}": ["{a, x < 0; b, x > 0"],
    r"\begin{aligned} a &= b \\ &= c \end{aligned}": ["a = b", " = c"],
    r"\vec a \\ \dot s \ddot s \bar x \hat y \tilde z \underline{w} \tag{1}": ["a", "ssxyzw    (1)"],
    r"{}^2 x^{} \frac{}{} + \text{} = \sum": ["^2x^()/() +  = ∑"],
}


@pytest.mark.parametrize("latex", FORMULAS)
def test_a_formula_keeps_all_its_parts(latex):
    assert list(map(linear, lines_of_tex(latex))) == FORMULAS[latex]


@pytest.mark.parametrize("suffix", ["pdf", "docx", "html"])
def test_every_writer_sets_every_formula(suffix):
    blocks = markdown_blocks("\n\n".join(f"$${latex}$$\n\nIn line: ${latex}$." for latex in FORMULAS), Path())
    assert sum(isinstance(block, Equation) for block in blocks) == len(FORMULAS)
    assert len(content_of(paged(blocks, "", numbered=False), Path(f"a.{suffix}"), None)) > 10_000


@pytest.mark.parametrize("latex", [r"\frac{a", r"\unknown x", "x^", r"\left( x", "x" * 5001, "{" * 2000 + "}" * 2000])
def test_a_formula_that_cannot_be_set_whole_is_refused(latex):
    with pytest.raises(VecmechError):
        lines_of_tex(latex)


def test_lists_keep_their_numbers_and_their_depth():
    blocks = markdown_blocks("3. a\n   - b $x_1$\n\n   more\n4. **c** *d*\n\n> e", Path())
    assert [(each.marker, each.depth, plain(each.text)) for each in blocks] == [
        ("3.", 1, "a"),
        ("–", 2, "b x_1"),
        ("", 1, "more"),
        ("4.", 1, "c d"),
        ("", 1, "e"),
    ]
    assert list(map(styles_of, blocks[3].text)) == [("bold",), (), ("italic",)]


def test_headings_tables_code_and_html_keep_their_content():
    text = (
        "## A $v$\n\n| a | b |\n|---|---|\n| $x$ | 2 |\n\n```\n  x = $1$\n```\n\n<center>m<sup>2</sup>, $y_1$</center>"
    )
    text += "\n\n<table><tr><td rowspan=2>p<td>q<tr><td>$r$</table>\n\nIt costs \\$5, or `$6$`.<br>Next"
    heading, table, code, centred, merged, *prose = markdown_blocks(text, Path())
    assert isinstance(heading, Heading) and (heading.level, plain(heading.text)) == (2, "A v")
    assert isinstance(table, Table) and [*map(plain, table.headers), *map(plain, table.rows[0])] == ["a", "b", "x", "2"]
    assert isinstance(code, Listing) and code.lines == ["  x = $1$"] and plain(centred.text) == "m2, y_1"
    assert [[*map(plain, row)] for row in (merged.headers, *merged.rows)] == [["p", "q"], ["", "r"]]
    assert [plain(each.text) for each in prose] == ["It costs $5, or $6$.", "Next"]


@pytest.mark.parametrize(
    "text", ["Thus $$a = b$$ holds.", "Thus\n$$\na = b\n$$\nholds.", "Thus \\\\[a = b\\\\] holds."]
)
def test_a_displayed_formula_may_stand_inside_a_paragraph(text):
    before, formula, after = markdown_blocks(text, Path())
    assert (plain(before.text), linear(formula.lines[0]), plain(after.text)) == ("Thus", "a = b", "holds.")
