"""Numbers as people read them: rounded, and with the language's decimal mark."""

import math
from typing import Any

import numpy as np

from vecmech.document.math import Row, Scripts, Token, row, word
from vecmech.messages import message

MINUS = Token("−", "prefix")


def rounded(value: float, figures: int = 4) -> tuple[str, int]:
    """The digits, with the language's decimal mark, and the power of ten, which is 0 for any ordinary size.

    >>> rounded(-0.0), rounded(12345.6), rounded(0.09), rounded(2.5e-7)
    (('0', 0), ('12350', 0), ('0.09', 0), ('2.5', -7))
    """
    # As by hand, 14.715 rounds up, although the nearest float is a little below it.
    digits, exponent = f"{value * (1 + 1e-13 * (figures < 12)) + 0.0:.{figures - 1}e}".split("e")
    power = int(exponent)
    if -5 < power < 7:
        digits, power = f"{float(f'{digits}e{power}'):.{max(figures - 1 - power, 0)}f}", 0
    digits = digits.rstrip("0").rstrip(".") if "." in digits else digits
    return digits.replace(".", message("numbers.decimal")), power


def number_text(value: float, figures: int = 4) -> str:
    if not math.isfinite(value):
        return "—"
    digits, power = rounded(value, figures)
    return f"{digits}e{power}" if power else digits


def direction(degrees: Any, decimals: int = 2, period: float = 360) -> Any:
    """From 0° up to 360°. What would round to 360° at these decimals is 0°.

    >>> direction(np.array([-155.5, 359.999, 375.25])).tolist()
    [204.5, 0.0, 15.25]
    """
    wrapped = np.mod(degrees, period)
    return np.where(np.round(wrapped, decimals) == period, 0.0, wrapped)[()]


def figures_for(degrees: float, figures: int) -> int:
    """More than were asked for, if 359.98° would otherwise read as 360°."""
    return max(figures, 5) if 359.95 <= degrees < 360 else figures


def power_of_ten(digits: str, power: int) -> Row:
    """Such as 2.5·10⁻⁷."""
    exponent = row(*[MINUS] * (power < 0), Token(str(abs(power)), "number"))
    ten = row(word("·"), Scripts(Token("10", "number"), above=exponent))
    return row(Token(digits, "number"), *[ten] * bool(power))
