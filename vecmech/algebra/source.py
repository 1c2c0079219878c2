"""An expression as the Python that makes it, for messages and for notebook cells."""

import inspect
import itertools
import re
from collections.abc import Callable, Mapping
from typing import Any

from vecmech.algebra.tape import Node, is_zero
from vecmech.algebra.term import Term
from vecmech.document.symbols import component_name
from vecmech.errors import at_most

Namer = Callable[[Any], str | None]
RELATION, SUM, PRODUCT, SIGN, POWER, ATOM = range(6)
_INFIX = {"add": ("+", SUM), "sub": ("-", SUM), "mul": ("*", PRODUCT), "div": ("/", PRODUCT)}
_CHAINED = tuple(_INFIX)
_INFIX |= {sign: (sign, RELATION) for sign in ("==", "<", "<=", ">", ">=")}
_ZERO_FITS = ("==", "<", "<=", ">", ">=", "vec", "sign", "negative", "within", "where")  # where a plain 0 needs no unit
_DEEPEST = 200
_MOST_TERMS = 150
_LONGEST_SUM = 100  # Python's compiler recurses over a + b + c, but not over a list


def variables_in(namespace: Mapping[str, Any]) -> Namer:
    """Gives the variable that holds a scalar or a vector."""
    variables: dict[int, tuple[Term, str]] = {}  # the term is kept, so that its id stays its own
    for variable, value in list(namespace.items()):
        if isinstance(value, Term) and hasattr(value, "width") and not variable.startswith("_"):
            variables.setdefault(id(value), (value, variable))
    return lambda term: variables.get(id(term), (None, None))[1]


def users_namespace(*libraries: str) -> dict[str, Any]:
    """The variables of the code that has called into this package, perhaps by way of some `libraries`."""
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("vecmech", *libraries):
        frame = frame.f_back
    return {**frame.f_globals, **frame.f_locals} if frame else {}


def source(term: Term, namer: Namer | None = None) -> str:
    """`namer` gives the name to write for a term, or None to write it out.

    Without one, this is for a message: a term with no name has that of the user's variable.
    """
    return _written(term, namer or _abridged(variables_in(users_namespace())), 0)[0]


def program_source(term: Term, namer: Namer) -> str:
    """To be run, so nothing is left out however long it is."""
    return _written(term, namer, 0, whole=True)[0]


def outline(term: Term) -> str:
    """With its own names only."""
    return source(term, _abridged(lambda _: None))


def _abridged(variable: Namer) -> Namer:
    """Written out in full, an expression that reuses its parts can be endless."""
    asked = itertools.count()
    return lambda term: term.name or variable(term) or ("..." if next(asked) > _MOST_TERMS else None)


def _written(term: Any, namer: Namer, depth: int, whole: bool = False) -> tuple[str, int]:
    def inner(index: int, least: int = RELATION) -> str:
        arg = term.args[index]
        if term.op in _ZERO_FITS and arg.op == "value" and not namer(arg) and all(map(is_zero, arg.parts)):
            return "0"
        text, binding = _written(arg, namer, depth + 1, whole)
        return text if binding >= least else f"({text})"

    op = term.op
    if name := namer(term):
        return name, ATOM
    if depth > _DEEPEST:
        if whole:
            at_most(depth, _DEEPEST, "operations inside one another", "simplify it", "a formula")
        return "...", ATOM
    if getattr(term, "origin", None) and isinstance(term.origin[0], str) and not whole:
        text, binding = _written(term.origin[1], namer, depth + 1)
        return f"{text if binding == ATOM else f'({text})'}.{term.origin[0]}()", ATOM
    if op in ("value", "routine"):
        return _literal(term)
    if op == "lookup":
        table = term.data[0]
        period = [_literal(table.x.leaf((table.period,), table.x.unit))[0]] * bool(table.period)
        return f"{table.function}({', '.join([inner(0), _column(table.x), _column(table.y), *period])})", ATOM
    if op == "where":
        return f"where({inner(0, SUM)} {term.data[0]} {inner(1, SUM)}, {inner(2)}, {inner(3)})", ATOM
    if op == "at_unit_speed" and term.args[1:]:
        return f"{inner(0)}, at_rest=[{', '.join(map(inner, range(1, len(term.args))))}]", ATOM
    if op in ("same", "guard", "at_unit_speed"):
        return _written(term.args[0], namer, depth + 1, whole)
    if op in _CHAINED:
        return _chain(term, namer, depth, whole)
    if op in _INFIX:
        sign, binding = _INFIX[op]
        return f"{inner(0, binding)} {sign} {inner(1, binding + 1)}", binding
    if op == "neg":
        return f"-{inner(0, SIGN)}", SIGN
    if op == "pow":
        return f"{inner(0, ATOM)}**{term.data[0]:.12g}", POWER
    if op == "sqrt_difference":
        return f"sqrt({inner(0, SUM)} - {inner(1, PRODUCT)})", ATOM
    if op in ("angle", "direction", "component"):
        return f"{inner(0, ATOM)}.{'xyz'[term.data[0]] if term.data else op}", ATOM
    if op == "rotated":
        return f"{inner(0, ATOM)}.rotated({inner(1)})", ATOM
    if op == "vec" and inner(2) == "0":
        return f"vec({inner(0)}, {inner(1)})", ATOM
    return f"{op}({', '.join(inner(index) for index in range(len(term.args)))})", ATOM


def _chain(term: Any, namer: Namer, depth: int, whole: bool) -> tuple[str, int]:
    """A sum or a product is as deep on its left as it is long, so that side is taken in a loop."""
    links = [term]
    while (first := links[-1].args[0]).op in _CHAINED and not namer(first):
        links.append(first)
    text, binding = _written(first, namer, depth + 1, whole)
    for op, run in itertools.groupby(reversed(links), lambda link: link.op):
        sign, own = _INFIX[op]
        rights = [_written(link.args[1], namer, depth + 1, whole) for link in run]
        if whole and op == "add" and len(rights) > _LONGEST_SUM:
            text, binding = f"sum([{', '.join([text, *(right for right, _ in rights)])}])", ATOM
        else:
            left = text if binding >= own else f"({text})"
            text = f" {sign} ".join([left, *(right if tight > own else f"({right})" for right, tight in rights)])
            binding = own
    return text, binding


def _column(values: Any) -> str:
    return f'scalar([{", ".join(f"{number + 0.0:.12g}" for number in values.magnitude)}], "{values.unit}")'


def _literal(term: Any) -> tuple[str, int]:
    if term.count or any(isinstance(part, Node) for part in term.parts):
        return f"<{'vectors' if term.width == 3 else 'values'} in {str(term.unit) or 'no unit'}>", ATOM
    figures = [f"{part / term.unit.scale + 0.0:.12g}" for part in term.parts]
    if term.width == 3:
        arguments = figures[: 3 if term.parts[2] else 2] + [f'"{term.unit}"'] * bool(term.unit.factors)
        return f"vec({', '.join(arguments)})", ATOM
    text = figures[0]
    for symbol, power in term.unit.symbols:
        unit = "u." + {"in": "inch", "%": "percent"}.get(symbol, symbol)
        text += f" {'*' if power > 0 else '/'} {unit}" + f"**{abs(power):g}" * (abs(power) != 1)
    return text, PRODUCT if term.unit.factors else SIGN if text.startswith("-") else ATOM


def name_from_variable(variable: str) -> str:
    """
    >>> name_from_variable("a_CB_n"), name_from_variable("M_b")
    ('a_CB^n', 'M_b')
    """
    return re.sub(r"^([^_]+_.+)_([ntbqP])$", r"\1^\2", variable)


def namer_for(namespace: Mapping[str, Any]) -> Namer:
    """A quantity with no name of its own takes that of the variable which holds it."""
    variable = variables_in(namespace)
    return lambda term: term.name or name_from_variable(variable(term) or "") or None


def symbol_name(quantity: Any, namer: Namer) -> str:
    """Its name; that of a vector's size or component comes from the vector's."""
    if (name := namer(quantity)) or quantity.op not in ("same", "abs", "component"):
        return name or ""
    whole = symbol_name(quantity.args[0], namer)
    if not whole or (quantity.op == "abs" and quantity.args[0].width == 1):
        return ""
    if quantity.op != "component" or quantity.data[0] == 2:
        return whole
    return component_name(whole, quantity.data[0])
