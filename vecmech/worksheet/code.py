"""Steps as Python statements in vecmech's own algebra."""

import builtins
import json
import keyword
import re
import unicodedata
from collections.abc import Iterator, Sequence

import vecmech
from vecmech.algebra.block import Block
from vecmech.algebra.quantity import Quantity
from vecmech.algebra.source import name_from_variable, program_source
from vecmech.algebra.term import Term, walk

WIDTH = 96  # characters that fit a notebook's cell
_RESERVED = {
    *vecmech.__all__,
    *keyword.kwlist,
    *dir(builtins),
    "In",
    "Out",
    "links",
    "approximations",
    "contact_forces",
}


def text(value: str) -> str:
    """A Python literal, whatever the text holds."""
    return json.dumps(value, ensure_ascii=False)


class Script:
    """Gives each named quantity a variable, and writes the statement that makes it."""

    def __init__(self) -> None:
        self._variables: dict[int, str] = {}
        self._kept: list[Quantity] = []  # so that their ids stay their own
        self._taken = set(_RESERVED)

    def variable(self, term: Quantity) -> str | None:
        if term.op == "value" and term.name in ("X", "Y", "Z") and term.width == 3:
            return term.name
        return self._variables.get(id(term))

    def branch(self) -> "Script":
        """For the body of a function: it sees these variables, and keeps its own to itself."""
        inner = Script()
        inner._variables, inner._kept, inner._taken = dict(self._variables), list(self._kept), set(self._taken)
        return inner

    def source(self, term: Term) -> str:
        return program_source(term, self.variable)

    def declare(self, *terms: Quantity) -> str:
        """One variable for them all: an unknown and its answer share theirs."""
        name = unicodedata.normalize("NFKC", (terms[0].name or "").replace("′", "1").replace("″", "2"))
        name = re.sub("'{4,}", lambda primes: f"_{len(primes[0])}", name)  # as the many loads of one link have
        variable = "".join(char if ("a" + char).isidentifier() else "_" for char in name.replace(",", "_"))
        variable = variable if variable.isidentifier() and variable[0] != "_" else "q" + variable
        while variable in self._taken:
            variable += "_"
        self._taken.add(variable)
        self._kept += terms
        self._variables |= {id(term): variable for term in terms}
        return variable

    def statements(self, results: Sequence[Quantity]) -> Iterator[str]:
        for result in results:
            # A value that was named in Python, or pi, has no step of its own.
            for term in walk([result], lambda term: self.variable(term) is not None):
                if term.name and term.op != "unknown" and self.variable(term) is None:
                    yield from self._block(term.args[0], results) if term.op == "found" else [self._definition(term)]

    def _definition(self, quantity: Quantity) -> str:
        inner, unit = quantity, None
        while inner.op == "same" and self.variable(inner) is None:
            if inner.unit != inner.args[0].unit and unit is None:
                unit = inner.unit
            inner = inner.args[0]
        alias = self.variable(inner) is not None
        code = self.source(inner)
        if inner.width == 1 and inner.op == "value" and not alias:
            number, unit = f"{inner.magnitude + 0.0:.12g}", None
            code = f"scalar({text(f'{number} {inner.unit}') if inner.unit.factors else number})"
        elif inner.width == 1 and not any(self.variable(term) for term in walk([inner])):
            code = f"scalar({code})"
        variable = self.declare(quantity)
        calls = [f".to({text(str(unit))})"] * (unit is not None)
        calls += [f".named({text(quantity.name or '')})"] * (alias or name_from_variable(variable) != quantity.name)
        if calls:
            code = (code if len(_terms(code, " ")) == 1 and code[0] != "-" else f"({code})") + "".join(calls)
        line = f"{variable} = {code}"
        if len(line) <= WIDTH or (calls and "sum([" not in code):
            return line
        return "\n".join([f"{variable} = (", *_wrapped(code), ")"])

    def _block(self, block: Block, results: Sequence[Quantity]) -> Iterator[str]:
        answers = {result.data[0]: result for result in results if result.op == "found" and result.args[0] is block}
        variables = [self.declare(sought, answers[index]) for index, sought in enumerate(block.unknowns)]
        for index, (variable, sought) in enumerate(zip(variables, block.unknowns, strict=True)):
            options = [text(sought.name or ""), text(str(sought.unit))]
            if sought.args:
                options.append(f"{sought.data[0].form}={self.source(sought.args[0])}")
            elif sought.width == 3:
                options.append(f"components={sought.data[0].slots}")
            if block.rows is None:
                options.append(f"guess={_guess(answers[index].to(sought.unit))}")
            yield f"{variable} = unknown({', '.join(options)})"
        names, equations = ", ".join(variables), [self.source(relation) for relation in block.relations]
        line = f"{names} = Given({', '.join(equations)}).find({names})"
        if len(line) <= WIDTH:
            yield line
        else:
            body = ["\n".join(_wrapped(equation)) + "," for equation in equations]
            yield "\n".join([f"{names} = Given(", *body, f").find({names})"])


def _guess(answer: Quantity) -> str:
    if answer.width == 1:
        return f"{round(answer.magnitude, 9) + 0.0:.4g}"
    x, y = (f"{round(part, 9) + 0.0:.4g}" for part in answer.magnitude[:2].tolist())
    return f"vec({x}, {y}, {text(str(answer.unit))})"


def _terms(code: str, before: str = r" (?:\+|-|==) ") -> list[str]:
    """The code, cut before each of these signs that is outside all brackets."""
    cuts = [
        m.start() for m in re.finditer(before, code) if code.count("(", 0, m.start()) == code.count(")", 0, m.start())
    ]
    return [code[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]


def _wrapped(code: str) -> list[str]:
    lines = ["    "]
    for term in re.split("(?<=,)", code) if "sum([" in code else _terms(code):
        if len(lines[-1]) + len(term) >= WIDTH and lines[-1].strip():
            lines.append("   ")
        lines[-1] += term
    return lines
