"""Names as symbols: "omega_2" is ω₂, and "a_CB^n" has a subscript and a superscript."""

import re
import unicodedata

from vecmech.document.math import THIN, Math, Scripts, Token, Wrapped, row, word

_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
GREEK = {name: unicodedata.lookup("GREEK SMALL LETTER " + name.replace("lambda", "lamda")) for name in _NAMES.split()}
GREEK |= {name.capitalize(): letter.upper() for name, letter in GREEK.items()} | {"eps": "ε", "lam": "λ"}
_AXES = {"X": "i", "Y": "j", "Z": "k"}


def split_name(name: str) -> tuple[str, str, str]:
    """The base, in Greek where it is a Greek letter's name, the subscript and the superscript.

    >>> split_name("epsilon_2"), split_name("R_12^n")
    (('ε', '2', ''), ('R', '12', 'n'))
    """
    name = re.sub("^Delta_(?=[A-Za-z](_|$))", "Δ", name)
    match = re.fullmatch(r"(.[^_]*?)(?:_(.+?))?(?:\^([A-Za-z]{1,3}))?", name, re.DOTALL)
    base, below, above = match.groups("") if match else (name, "", "")
    return GREEK.get(base, base), below, above


def component_name(name: str, axis: int) -> str:
    """
    >>> component_name("omega", 2), component_name("a_CB^n", 0)
    ('omega_z', 'a_CBx^n')
    """
    above = split_name(name)[2]
    stem = name.removesuffix(f"^{above}")
    return stem + "_" * ("_" not in stem) + "xyz"[axis] + f"^{above}" * bool(above)


def _letters(text: str) -> Math:
    pieces: list[Math] = []
    for piece in re.findall(r"[0-9]+|[^\W\d_]+|.", text, re.DOTALL):
        last = pieces[-1] if pieces else None
        if piece == "_":
            pieces.append(THIN)
        elif piece in GREEK and len(piece) > 2:
            pieces.append(Token(GREEK[piece], "letter"))
        elif piece.isdigit() and isinstance(last, Token) and last.style == "letter":
            pieces[-1] = Scripts(last, word(piece))  # the point S3 is S₃
        elif piece.isalpha() and not (piece.islower() and len(piece) > 1):
            pieces.append(Token(piece, "letter"))
        else:
            pieces.append(word(piece))
    return row(*pieces)


def symbol(name: str, vector: bool) -> Math:
    base, below, above = split_name(_AXES.get(name, name) if vector else name)
    stem = base.rstrip("'′″") or base
    letters = Wrapped(_letters(stem), "arrow") if vector else _letters(stem)
    if primes := base[len(stem) :]:
        letters = row(letters, word(primes))
    if not below and not above:
        return letters
    return Scripts(letters, _letters(below) if below else None, _letters(above) if above else None)
