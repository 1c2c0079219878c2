"""The tree of mathematics as MathML, which browsers set without a script."""

from html import escape

from vecmech.document.math import Fraction, Math, Row, Scripts, Token, row
from vecmech.document.text import printable

_FORMS = {
    "brackets": '<mrow><mo stretchy="{tall}">(</mo>{inner}<mo stretchy="{tall}">)</mo></mrow>',
    "bars": '<mrow><mo stretchy="{tall}" form="prefix">|</mo>{inner}<mo stretchy="{tall}" form="postfix">|</mo></mrow>',
    "root": "<msqrt>{inner}</msqrt>",
    "arrow": '<mover accent="true">{inner}<mo class="arrow" stretchy="false">→</mo></mover>',
    "underline": '<mrow class="known">{inner}</mrow>',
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
    tall = any(isinstance(item, Fraction) for item in row(math.inner).items)
    return _FORMS[math.form].format(inner=mathml(math.inner), tall=str(tall).lower())
