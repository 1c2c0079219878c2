"""The tree of mathematics as MathML, which browsers set without a script."""

from html import escape

from vecmech.document.math import FENCES, Fraction, Math, Matrix, Row, Scripts, Token, row
from vecmech.document.text import printable

_FORMS = {
    "root": "<msqrt>{inner}</msqrt>",
    "arrow": '<mover accent="true">{inner}<mo class="arrow" stretchy="false">→</mo></mover>',
    "underline": '<mrow class="known">{inner}</mrow>',
    "bar": '<mrow class="overlined">{inner}</mrow>',
    "bold": '<mrow class="bold">{inner}</mrow>',
}
_FORMS |= {
    form: f'<mover accent="true">{{inner}}<mo stretchy="false">{mark}</mo></mover>'
    for form, mark in {"dot": "˙", "ddot": "¨", "hat": "ˆ", "tilde": "˜"}.items()
}


def mathml(math: Math) -> str:
    """One element. Letters are made italic by the page's style, so that a letter of any script can be."""
    match math:
        case Token(text, "space"):
            return f'<mspace width="{0.17 if len(text) == 1 else 1.5}em"></mspace>'
        case Token(text, style):
            tag, settings = {
                "letter": ("mi", ' mathvariant="normal"'),
                "number": ("mn", ""),
                "sign": ("mo", ' form="infix"'),
                "large": ("mo", ' class="large" largeop="true" movablelimits="false"'),
                "prefix": ("mo", ' form="prefix"'),
            }.get(style, ("mtext", ""))
            return f"<{tag}{settings}>{escape(printable(text))}</{tag}>"
        case Row(items):
            return f"<mrow>{''.join(map(mathml, items))}</mrow>"
        case Scripts(base, below, above):
            tag = "m" + "sub" * (below is not None) + "sup" * (above is not None)
            return f"<{tag}>{''.join(mathml(part) for part in (base, below, above) if part is not None)}</{tag}>"
        case Fraction(above, below):
            return f"<mfrac>{mathml(above)}{mathml(below)}</mfrac>"
        case Matrix(rows, flush_left):
            body = "".join(f"<mtr>{''.join(f'<mtd>{mathml(cell)}</mtd>' for cell in cells)}</mtr>" for cells in rows)
            return f'<mtable class="{"left" * flush_left}">{body}</mtable>'
    if math.form not in FENCES:
        return _FORMS[math.form].format(inner=mathml(math.inner))
    tall = str(any(isinstance(item, Fraction | Matrix) for item in row(math.inner).items)).lower()
    ends = zip(FENCES[math.form], ("prefix", "postfix"), strict=True)
    opening, closing = (f'<mo stretchy="{tall}" form="{form}">{mark}</mo>' * bool(mark) for mark, form in ends)
    return f"<mrow>{opening}{mathml(math.inner)}{closing}</mrow>"
