"""Python's errors, each as one sentence that names the cause and the cure."""

import difflib
import re
from collections.abc import Collection, Mapping
from typing import Any

import pint

from vecmech.algebra.units import parse_unit, u
from vecmech.errors import VecmechError, quoted
from vecmech.names import skeleton

_SYNTAX = {
    r":=": "write = for Mathcad's :=, as in AB = 40 * u.mm",
    r"[−–×·⋅²³°]": "type the signs as -, * and **2, and degrees as 30 * u.deg",
    r"\d,\d": "write a number with a decimal point, as in 1.5",
    r"(?<![\w.])\d+\.?\d*\s*(?!e[-+]?\d)[^\W\d]": "put * between a number and its unit or factor, as in 40 * u.mm",
    r"Given\(.*[^=<>!]=[^=]": "write an equation with ==",
    r"^\s*\w+\(.*\)\s*=[^=]": "give the result a plain name, as in s = r * cos(phi), where phi may be a range",
    r"^[^=]*=\s*$": "to see a value, write its name alone",
}
_TYPES = {
    r"for \^": "in Python ^ is no power; write a**2",
    r"'(int|float|Traced\w+|Scalar|Vector)' object is not callable": (
        "a value stands right before a bracket; put * between them, and do not give a variable the name of a function"
    ),
    r"can't multiply sequence|'(list|range|tuple)' and|and '(list|range|tuple)'": (
        'a list has no arithmetic; make it a range with scalar([...], "mm"), or a vector with vec(...)'
    ),
}


def explained(error: BaseException, variables: Mapping[str, Any], withheld: Collection[str]) -> str:
    """`withheld` are the variables of the cells that have failed or are out of date."""
    text = " ".join(str(error).split())
    if variables.get("u", u) is not u and isinstance(error, AttributeError) and _is_unit(_attribute(text)):
        return "u no longer holds the units, since it was given a value; call that value u_12 or i"
    match error:
        case VecmechError():
            return text
        case NameError(name=str(name)):
            return _undefined(name, variables, withheld)
        case SyntaxError():
            code = re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", error.text or "")
            cures = (cure for pattern, cure in _SYNTAX.items() if re.search(pattern, code))
            return f"Python cannot read {quoted((error.text or '').strip())}; {next(cures, error.msg)}"
        case pint.UndefinedUnitError():
            return f"there is no unit {quoted(error.unit_names[0])}; use one such as u.mm, u.kN, u.deg or u.rpm"
        case pint.DimensionalityError():
            return f"{error.units1} and {error.units2} are units of different kinds; give each term its unit"
        case ZeroDivisionError():
            return "it divides by zero; check the data"
        case ModuleNotFoundError(name=str(name)):
            return f"the library {name} is not installed; check its name, or run %pip install {name.partition('.')[0]}"
        case FileNotFoundError(filename=str(name)):
            return f"there is no file {quoted(name)}; put it in the notebook's folder, or give its whole path"
        case TypeError() if cure := next((cure for pattern, cure in _TYPES.items() if re.search(pattern, text)), ""):
            return cure
        case ValueError() if "to unpack" in text:
            return "the names on the left are not as many as the values on the right; give each value one name"
    return f"{type(error).__name__}, {text[:300].rstrip('.')}; to see where, run %tb in a new cell"


def _attribute(text: str) -> str:
    return found[1] if (found := re.search(r"has no (?:\.|attribute ')(\w+)", text)) else ""


def _is_unit(name: str) -> bool:
    try:
        return bool(parse_unit(name).factors)
    except VecmechError:
        return False


def _undefined(name: str, variables: Mapping[str, Any], withheld: Collection[str]) -> str:
    if name in withheld:
        return f"{name} has no value, because its cell has failed or is out of date; mend that cell, and run it"
    known = [each for each in variables if not each.startswith("_") and each != name]
    if twin := next((each for each in known if skeleton(each) == skeleton(name)), None):
        return f"{name} is not defined, although {twin} is, which has letters of another alphabet; type both alike"
    if library := {"np": "numpy as np", "plt": "matplotlib.pyplot as plt", "math": "math"}.get(name):
        return f"{name} is not defined; write import {library} above"
    if name in ("g", "e"):
        meaning = 'g = scalar("9.81 m/s^2")' if name == "g" else "exp(x) for a power of e"
        return f"{name} is not defined; give it a value above, or write {meaning}"
    alike = [each for each in known if each.replace("_", "").lower() == name.replace("_", "").lower()]
    cures = [f"write {each}" for each in alike or difflib.get_close_matches(name, known, 1, 0.8)][:1]
    cures += [f"write u.{name} for the unit"] * (not cures and hasattr(u, name) and _is_unit(name))
    return f"{name} is not defined; {', or '.join([*cures, 'give it a value in a cell above, and run that'])}"
