"""What Python and numpy would try on a quantity as if it were plain numbers. Most would ignore the unit or go wrong."""

import difflib
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn

import numpy as np

from vecmech.algebra.caller import is_plotting
from vecmech.errors import VecmechError

_NUMBERS = "take its numbers first, with .to(unit).magnitude"
_OPERATORS: dict[Any, Callable[[Any, Any], Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
    np.matmul: operator.matmul,
    np.equal: operator.eq,
    np.not_equal: operator.ne,
    np.less: operator.lt,
    np.less_equal: operator.le,
    np.greater: operator.gt,
    np.greater_equal: operator.ge,
}


class NotNumbers(VecmechError, TypeError):
    """Libraries try such things on any object, and expect a TypeError from one that declines."""


class NoSuchName(VecmechError, AttributeError):
    """Libraries ask any object for attributes, and expect an AttributeError from one that lacks them."""


class Spelled:
    """Answers a name from Mathcad, numpy or pint with the way to write it here."""

    _spellings: ClassVar[dict[str, str]] = {}  # by the names, with spaces between them

    if not TYPE_CHECKING:  # or any attribute would pass the check of types

        def __getattr__(self, name: str) -> NoReturn:
            if name.startswith("_"):
                raise AttributeError(name)
            if name == "to_numpy" and hasattr(self, "width") and is_plotting():
                from vecmech.algebra.axis_units import plotted

                return lambda: plotted(self)
            raise NoSuchName(f"a {type(self).__name__} has no .{name}{self._cure(name)}")

    def _cure(self, name: str) -> str:
        own = [each for each in dir(type(self)) if not each.startswith("_")]
        cures = [cure for names, cure in self._spellings.items() if name.lower() in names.split()]
        cures += [f"write .{close}" for close in difflib.get_close_matches(name.lower(), own, 1, 0.75)]
        return f"; {cures[0]}" if cures else ""


class NoArray(Spelled):
    _spellings: ClassVar[dict[str, str]] = {
        "m m_as value values numbers tolist item shape round": _NUMBERS,
        "sum std cumsum": "write np.sum(s), np.std(s) or np.cumsum(s)",
        "norm length len mag modulus abs": "write abs(q)",
        "dot": "write dot(a, b)",
        "cross": "write cross(a, b)",
        "max min mean argmax argmin": "a scalar has, such as v.size or v.x",
        "x y z angle direction rotated": "a vector has, such as polar(size, angle)",
        "unit_vector normalize normalized": "write v.direction",
        "ito to_base_units": 'write .to(unit), such as .to("mm")',
        "diff derivative": "write derivative(s, t)",
    }

    def __bool__(self) -> bool:
        """A quantity is true whatever its value and its length; compare it to ask about those."""
        return True

    @property
    def _is_a_number(self) -> bool:
        """One pure number with no unit, such as exp(x), which may stand wherever a float does."""
        return False

    def __array__(self: Any, dtype: Any = None, **_: object) -> Any:
        if self._is_a_number:
            return np.array(float(self), dtype)
        if hasattr(self, "width") and is_plotting() and dtype in (None, object):  # for a list of them, or error bars
            return np.fromiter(map(self.at, range(self.count or 1)), object).reshape(-1 if self.count else ())
        raise NotNumbers(f"a quantity, or a comparison of two, is not an array; {_NUMBERS}")

    def __array_function__(self, function: Any, _: object, arguments: Any, options: Any) -> Any:
        from vecmech.algebra.numpy_functions import applied

        if (result := applied(function, arguments, options)) is not NotImplemented:
            return result
        if self._is_a_number and any(each is self for each in arguments):
            return function(*(np.array(each) if each is self else each for each in arguments), **options)
        raise NotNumbers(f"numpy's {function.__name__} cannot take this quantity, or a comparison of two; {_NUMBERS}")

    def __array_ufunc__(self, function: Any, method: str, *operands: Any, **options: Any) -> Any:
        """An array on the left of an operator comes here."""
        if function in _OPERATORS and method == "__call__" and not options:
            from vecmech.algebra.quantity import operand

            return _OPERATORS[function](*map(operand, operands))
        return self.__array_function__(
            function if method == "__call__" else getattr(function, method), (), operands, options
        )

    def __getitem__(self, _: object) -> Any:
        raise NotNumbers(f"a quantity has no index; use .at(position), or .x and .y, or {_NUMBERS}")

    def __iter__(self) -> NoReturn:
        raise NotNumbers(f"a quantity is not a list; use .at(position) or .max(), or .x and .y, or {_NUMBERS}")

    def __round__(self: Any, digits: int | None = None) -> Any:
        if self._is_a_number:
            return round(float(self), digits)
        raise NotNumbers(f"rounding a quantity depends on its unit; use show(..., figures=3), or {_NUMBERS}")

    def __xor__(self, _: object) -> NoReturn:
        raise NotNumbers("in Python ^ is no power; write a**2, or cross(a, b) for a vector product")

    def __len__(self) -> int:
        raise NotNumbers("only a scalar has a len; write abs(v) for a vector's size, or len(v.x) for its positions")

    def __matmul__(self, _: Any) -> Any:
        raise NotNumbers("@ is the scalar product of two vectors; make each with vec(...), or multiply a scalar with *")

    def __mod__(self, _: object) -> NoReturn:
        raise NotNumbers(f"a quantity has no %, // or int(), which would depend on its unit; {_NUMBERS}")

    def __int__(self: Any) -> int:
        return int(float(self)) if self._is_a_number else self % 1

    def __and__(self, _: object) -> NoReturn:
        raise NotNumbers("& and | do not join comparisons; put commas in Given(a == b, c > 0), or use within(x, a, b)")

    __rmatmul__, __or__ = __matmul__, __and__
    __rmod__ = __floordiv__ = __rfloordiv__ = __mod__
