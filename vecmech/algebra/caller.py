"""The user's code that has called into the algebra: where it stands, and what it does with the result."""

import dis
import linecache
import re
import sys
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, takewhile
from pathlib import PurePath
from types import CodeType, FrameType

from vecmech.errors import quoted

_PASSED = "caller copies extremes functions misuse numpy_functions quantity traced turns"
_ON_THE_WAY = {f"vecmech.algebra.{name}" for name in _PASSED.split()}
_FACTORS: dict[tuple[int, int], tuple[CodeType, bool]] = {}  # a loop asks of the same place again and again


def calling_frame() -> FrameType:
    """Of the code that wrote the operator or called the function, be that the user's or vecmech's."""
    frame = sys._getframe(1)
    while frame.f_back and ((module := module_of(frame)) in _ON_THE_WAY or module.startswith(("pint.", "numpy."))):
        frame = frame.f_back
    return frame


def module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def is_plotting() -> bool:
    return module_of(calling_frame()).startswith("matplotlib.")


def is_users(frame: FrameType) -> bool:
    return not module_of(frame).startswith("vecmech.")


@dataclass(frozen=True, slots=True)
class CallSite:
    """One operation in the user's code."""

    code: CodeType
    offset: int
    line: int

    @classmethod
    def of(cls, frame: FrameType) -> "CallSite":
        return cls(frame.f_code, frame.f_lasti, frame.f_lineno)

    def __str__(self) -> str:
        file = PurePath(self.code.co_filename)
        script = f" of {file.name}" if file.suffix == ".py" and not file.stem.isdigit() else ""  # a cell has a number
        text = linecache.getline(self.code.co_filename, self.line).strip()
        return f"line {self.line}{script}" + f", {quoted(text)}" * bool(text)

    def _later(self) -> Iterator[dis.Instruction]:
        every = _instructions(self.code)
        return islice(every, bisect(every, self.offset, key=lambda each: each.offset), None)

    def names(self) -> set[str]:
        """The variables and the attributes that its operands read."""
        *earlier, own = (each for each in _instructions(self.code) if each.offset <= self.offset)
        operands = takewhile(lambda each: _start(each) >= _start(own), reversed(earlier))
        return {name for each in operands if "LOAD_" in each.opname for name in re.findall(r"\w+", each.argrepr)}

    def target(self) -> str | None:
        """The variable that its statement assigns."""
        return next((each.argrepr.split(",")[0] for each in self._later() if each.opname.startswith("STORE_")), None)

    def is_a_factor(self) -> bool:
        """Whether the next thing that is done to its result is to multiply or divide it."""
        if (known := _FACTORS.get(key := (id(self.code), self.offset))) is None:
            if len(_FACTORS) > 4096:
                _FACTORS.clear()
            known = _FACTORS[key] = self.code, self._is_a_factor()  # the code is kept, so that its id stays its own
        return known[1]

    def _is_a_factor(self) -> bool:
        above = 0  # values on Python's stack, over the result
        for each in self._later():
            if each.opname == "BINARY_OP" and above <= 1:
                return each.argrepr in ("*", "/")
            effect = dis.stack_effect(each.opcode, each.arg)
            above += effect
            if above <= 0 and each.opname != "EXTENDED_ARG":
                break
        return False

    def reaches(self, other: "CallSite") -> bool:
        """Whether its result can have gone there. One that is only printed or plotted is dropped with its statement."""
        for each in self._later():
            if self.code is other.code and self.offset < other.offset <= each.offset:
                return True
            if each.opname.startswith(("STORE_", "RETURN_", "YIELD_", "LIST_APPEND")):
                return True
            if each.opname.startswith(("POP_TOP", "POP_JUMP", "PRINT_EXPR")):
                break
        return False


def _start(instruction: dis.Instruction) -> tuple[int, int]:
    """The line and the column at which its expression begins."""
    place = instruction.positions or dis.Positions()
    return place.lineno or 0, place.col_offset or 0


@lru_cache(maxsize=32)
def _instructions(code: CodeType) -> tuple[dis.Instruction, ...]:
    return tuple(dis.get_instructions(code))
