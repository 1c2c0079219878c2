"""Names of results as people spell them: ω3, w3, ε₃, vB, aⁿ_CB, F12, Mур."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import product

from vecmech.checking.figures import Askable
from vecmech.errors import VecmechError, listed, quoted, suggestion
from vecmech.names import skeleton

_LETTERS = {
    "phi": "phi φ fi theta θ",
    "omega": "omega ω w",
    "epsilon": "epsilon ε eps e alpha α",
    "a": "a w",
    "F": "F P",
    "M": "M T",
    "R": "R F P N",
}
_WORDS = {
    "in": "in i и ин ін",
    "b": "b bal ур у зр з r",
    "slide": "slide rel r",
    "cor": "cor k кор",
    "f": "f fr тр тер",
    "^P": "P",
    "^n": "n",
    "^t": "t τ tau",
    "^r": "r rel",
    "^k": "k c cor кор",
}
_GREEK = {"phi": "φ", "omega": "ω", "epsilon": "ε"}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def symbol(name: str) -> str:
    """A name as a sentence shows it.

    >>> symbol("epsilon_3"), symbol("a_CB^n")
    ('ε₃', 'a_CB^n')
    """
    head, bar, subscript = name.partition("_")
    if head in _GREEK and subscript.isdigit():
        return _GREEK[head] + subscript.translate(_LOWERED)
    return _GREEK.get(head, head) + bar + subscript


def _bare(typed: str) -> str:
    return re.sub(r"[\s_^.,{}()\\$]", "", skeleton(unicodedata.normalize("NFKC", typed)))


@lru_cache(maxsize=8192)  # the files of a class ask for the same names
def _bare_spellings(head: str, subscript: str, mark: str, axis: str) -> frozenset[str]:
    return frozenset(map(_bare, set(_spellings(head, subscript, mark, axis))))


def _spellings(head: str, own: str, mark: str, axis: str) -> Iterator[str]:
    letter, _, word = head.partition("_")
    letters = {case for each in _LETTERS.get(letter, letter).split() for case in (each, each.lower(), each.title())}
    letters |= {"Ф", "Φ"} if head == "F_in" else set()
    words = _WORDS.get(word or mark, "").split() or [""]
    balancing = own == "b" and letter in "FM" and not word
    subscripts = _WORDS["b"].split() if balancing else [own]
    for letter, word, subscript in product(letters, words, subscripts):
        yield letter + word + subscript + axis
        yield letter + subscript + word + axis
        yield letter + axis + word + subscript
    if head == "r":
        yield axis + own


class Names:
    def __init__(self, figures: Mapping[str, Askable]) -> None:
        self.figures = figures

    @cached_property
    def _indexes(self) -> tuple[dict[str, list[str]], ...]:
        """By spelling, and by spelling in any case."""
        exact: dict[str, list[str]] = {}
        folded: dict[str, list[str]] = {}
        for name, figure in self.figures.items():
            for spelling in _bare_spellings(figure.head, figure.subscript, figure.mark, figure.axis[1:]):
                exact.setdefault(spelling, []).append(name)
                folded.setdefault(spelling.casefold(), []).append(name)
        return exact, folded

    def meanings(self, typed: str) -> list[str]:
        if figure := self.figures.get(typed) or self.figures.get(skeleton(typed)):
            return [figure.name]
        exact, folded = self._indexes
        return list(dict.fromkeys(exact.get(_bare(typed)) or folded.get(_bare(typed).casefold(), [])))

    def find(self, typed: str) -> Askable:
        if len(names := self.meanings(typed)) == 1:
            return self.figures[names[0]]
        if names:
            raise VecmechError(f"{quoted(typed)} may mean {listed(names, 'or')}; write one of those")
        raise VecmechError(f"there is no result {quoted(typed)}; {self._suggestion(typed)}")

    def _suggestion(self, typed: str) -> str:
        usual = [name for name, figure in self.figures.items() if figure.usual]
        # If the letter is known, the link or the point is at fault.
        letter = re.match(r"[^\W\d_]*", unicodedata.normalize("NFKC", typed))
        heads = [head for head, text in _LETTERS.items() if letter and letter[0] in text.split()]
        alike = [name for name in usual if self.figures[name].head in heads[:1]]  # w with a number is ω
        if alike and re.fullmatch(r"[^\W\d_]+_?\d+", unicodedata.normalize("NFKC", typed)):
            return f"did you mean {listed(map(quoted, alike), 'or')}?"
        close = suggestion(skeleton(typed), self.figures)
        return close if close.endswith("?") else suggestion(typed, usual)
