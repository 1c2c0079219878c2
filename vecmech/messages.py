"""The catalogue of sentences. A package keeps its own in `sentences/`, as TOPIC.LANGUAGE.toml."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from vecmech.errors import VecmechError, listed, quoted

LANGUAGES = ("en", "uk", "ru", "pl")
_for_now: ContextVar[str] = ContextVar("language")
# A notebook shows a value with no call to pass a language to, so there has to be a setting.
_settings = {"language": "en"}


def _known(language: str) -> str:
    if language not in LANGUAGES:
        raise VecmechError(f"there is no language {quoted(language)}; choose {listed(LANGUAGES, 'or')}")
    return language


def set_language(language: str) -> None:
    """From now on, show steps, tables, drawings and checks in this `language`: "en", "uk", "ru" or "pl".

    >>> set_language("pl")
    >>> show(load("whitworth").solve(at="165 deg").steps.result("AB"), units="SI")
    AB = 0,07071 m
    >>> set_language("en")
    """
    _settings["language"] = _known(language)


def current_language() -> str:
    return _for_now.get(_settings["language"])


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """Whatever is worded inside is in this language. None keeps the current one."""
    token = _for_now.set(current_language() if language is None else _known(language))
    try:
        yield
    finally:
        _for_now.reset(token)


@cache
def catalogues() -> dict[str, Path]:
    """The folder of each topic's sentences."""
    root = Path(__file__).parent
    files = (*root.glob("sentences/*.en.toml"), *root.glob("*/sentences/*.en.toml"))
    return {file.name.partition(".")[0]: file.parent for file in files}


@cache
def catalogue(topic: str, language: str = "en") -> dict[str, str]:
    path = catalogues()[topic] / f"{topic}.{language}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def message(key: str, /, **about: object) -> str:
    """The sentence "topic.key", as plain text. Whoever puts it into markup must escape it.

    >>> message("document.warning", text="link 3 has no mass")
    'Warning: link 3 has no mass.'
    """
    topic, name = key.split(".")
    return (catalogue(topic, current_language()).get(name) or catalogue(topic)[name]).format(**about)


class Sentence:
    """A `message` that is worded when it is shown, since the language may change till then."""

    def __init__(self, key: str, /, **about: object) -> None:
        self.key, self.about = key, about

    def __str__(self) -> str:
        return message(self.key, **self.about)


def sentences_of(topic: str) -> Callable[..., str]:
    """`message`, for keys that leave out this topic."""
    return lambda key, /, **about: message(key if "." in key else f"{topic}.{key}", **about)
