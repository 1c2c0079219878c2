"""A path in a command that the user is to copy."""

import re
import shlex
import sys
from pathlib import PurePath


def shell_word(path: PurePath) -> str:
    """The path as one argument, in sh and in PowerShell alike.

    >>> print(shell_word(PurePath("mine.toml")), shell_word(PurePath("my press (2).toml")))
    mine.toml "my press (2).toml"
    """
    text = path.as_posix()
    text = f"./{text}" if text.startswith("-") else text
    if re.fullmatch(r"[\w./:+-]+", text):
        return text
    if not re.search(r'[$`!\\"“”„]', text):
        return f'"{text}"'
    # Only here do the two shells differ: each has its own way to put an apostrophe inside single quotes.
    return "'" + re.sub("['‘’]", r"\g<0>\g<0>", text) + "'" if sys.platform == "win32" else shlex.quote(text)
