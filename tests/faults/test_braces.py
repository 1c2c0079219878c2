"""A missing brace is blamed on its own line, although tomllib finds it further down from Python 3.15 on."""

import pytest

from vecmech import VecmechError, load


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[frame]\npoints = { A = 0,\n\n[links.1]\n", "line 2, .*close the brace"),
        ("[frame]\npoints = { A = 0\nid = 0\n[links.1]\npoints = { A = 0 }\n", "line 2, .*close the brace"),
        ("[frame]\npoints = { A = [0, 0]\n# the end\n", "line 2, .*close the brace"),
        ("[[loads]]\nmoment = { table = [\n[0, 1],\n]\n[driver]\n", "line 4, .*each bracket here or above is closed"),
        ("gravity = 9,8\n[frame]\npoints = { A = 0\n", "line 1, .*write 9.8"),
    ],
)
def test_the_line_and_the_cure_are_the_same_on_every_python(tmp_path, text, words):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    with pytest.raises(VecmechError, match=words):
        load(tmp_path / "a.toml")
