"""The tree of mathematics as Office Math, which Word edits as its own equations."""

from xml.sax.saxutils import escape

from vecmech.document.math import Fraction, Math, Row, Scripts, Token
from vecmech.document.text import printable

_NOTHING = Token("\u200b", "word")  # LibreOffice wants an operand on each side of a sign
# LibreOffice turns an equation into its own markup without escaping these, so a name gets their look-alikes.
_INERT = str.maketrans('"\\{}', "″∖❴❵")
_FORMS = {
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
    "bars": '<m:d><m:dPr><m:begChr m:val="|"/><m:endChr m:val="|"/></m:dPr><m:e>{}</m:e></m:d>',
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "arrow": '<m:acc><m:accPr><m:chr m:val="\u20d7"/></m:accPr><m:e>{}</m:e></m:acc>',
    "underline": '<m:bar><m:barPr><m:pos m:val="bot"/></m:barPr><m:e>{}</m:e></m:bar>',
}


def omml(math: Math, points: float) -> str:
    """The content of an m:oMath element, in letters of that size."""
    font = f'<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/><w:sz w:val="{round(2 * points)}"/>'

    def run(text: str, literal: bool) -> str:
        plain = "<m:rPr><m:nor/></m:rPr>" * literal
        text = escape(printable(text).translate(_INERT))
        return f'<m:r>{plain}<w:rPr>{font}</w:rPr><m:t xml:space="preserve">{text}</m:t></m:r>'

    def element(tag: str, inner: Math | None) -> str:
        return "" if inner is None else f"<m:{tag}>{written(inner)}</m:{tag}>"

    def written(math: Math) -> str:
        match math:
            case Token(text, "space"):
                return run("\u2009" if len(text) == 1 else "\u2003\u2003", literal=True)
            case Token(text, "letter") if text.isalpha():
                return "".join(run(letter, literal=False) for letter in text)
            case Token(text, "sign" | "prefix" | "number"):
                return run(text.replace("·", "⋅").replace("⟂", "⊥"), literal=False)
            case Token(text):
                return run(text, literal=True)
            case Row(items):
                opens = not items or (isinstance(items[0], Token) and items[0].style == "sign")
                return "".join(map(written, [_NOTHING] * opens + list(items)))
            case Scripts(base, below, above):
                tag = "s" + "Sub" * (below is not None) + "Sup" * (above is not None)
                return f"<m:{tag}>{element('e', base)}{element('sub', below)}{element('sup', above)}</m:{tag}>"
            case Fraction(above, below):
                return f"<m:f>{element('num', above)}{element('den', below)}</m:f>"
        return _FORMS[math.form].format(written(math.inner))

    return written(math)
