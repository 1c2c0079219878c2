"""The tree of mathematics as Office Math, which Word edits as its own equations."""

from xml.sax.saxutils import escape

from vecmech.document.math import ACCENTS, FENCES, Fraction, Math, Matrix, Row, Scripts, Token, Wrapped, flat, sign
from vecmech.document.text import printable

_NOTHING = Token("\u200b", "word")  # LibreOffice wants an operand on each side of a sign
# LibreOffice turns an equation into its own markup without escaping these, so a name gets their look-alikes.
_INERT = str.maketrans('"\\{}', "″∖❴❵")
_ENDS_A_TERM = [sign(mark) for mark in "=+−<>≤≥≈"]
_FORMS = {
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "bar": '<m:bar><m:barPr><m:pos m:val="top"/></m:barPr><m:e>{}</m:e></m:bar>',
    "underline": '<m:bar><m:barPr><m:pos m:val="bot"/></m:barPr><m:e>{}</m:e></m:bar>',
}
for _form, (_opening, _closing) in FENCES.items():
    _ends = f'<m:begChr m:val="{_opening}"/><m:endChr m:val="{_closing}"/>'
    _FORMS[_form] = f"<m:d><m:dPr>{_ends}</m:dPr><m:e>{{}}</m:e></m:d>"
for _form, _mark in ACCENTS.items():
    _FORMS.setdefault(_form, f'<m:acc><m:accPr><m:chr m:val="{_mark}"/></m:accPr><m:e>{{}}</m:e></m:acc>')


def _is_large(math: Math) -> bool:
    base = math.base if isinstance(math, Scripts) else math
    return isinstance(base, Token) and base.style == "large"


def omml(math: Math, points: float) -> str:
    """The content of an m:oMath element, in letters of that size."""
    font = f'<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/><w:sz w:val="{round(2 * points)}"/>'

    def run(text: str, literal: bool) -> str:
        plain = "<m:rPr><m:nor/></m:rPr>" * literal
        text = escape(printable(text).translate(_INERT))
        return f'<m:r>{plain}<w:rPr>{font}</w:rPr><m:t xml:space="preserve">{text}</m:t></m:r>'

    def element(tag: str, inner: Math | None) -> str:
        return "" if inner is None else f"<m:{tag}>{written(inner)}</m:{tag}>"

    def large(operator: Math, operand: Row) -> str:
        """An integral or a sum holds its operand."""
        limits = operator if isinstance(operator, Scripts) else Scripts(operator)
        sides = {"sub": limits.below, "sup": limits.above}
        hidden = "".join(f'<m:{side}Hide m:val="1"/>' for side, limit in sides.items() if limit is None)
        settings = f'<m:naryPr><m:chr m:val="{flat(limits.base)}"/><m:limLoc m:val="subSup"/>{hidden}</m:naryPr>'
        scripts = "".join(element(side, limit) or f"<m:{side}/>" for side, limit in sides.items())
        return f"<m:nary>{settings}{scripts}{element('e', operand)}</m:nary>"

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
            case Row(items) if (at := next((k for k, item in enumerate(items) if _is_large(item)), None)) is not None:
                end = next((k for k in range(at + 2, len(items)) if items[k] in _ENDS_A_TERM), len(items))
                before, after = (written(Row(part)) if part else "" for part in (items[:at], items[end:]))
                return before + large(items[at], Row(items[at + 1 : end])) + after
            case Row(items):
                opens = not items or (isinstance(items[0], Token) and items[0].style == "sign")
                ends = bool(items) and isinstance(items[-1], Token) and items[-1].style in ("sign", "prefix")
                return "".join(map(written, [_NOTHING] * opens + list(items) + [_NOTHING] * ends))
            case Scripts(base, below, above):
                tag = "s" + "Sub" * (below is not None) + "Sup" * (above is not None)
                return f"<m:{tag}>{element('e', base)}{element('sub', below)}{element('sup', above)}</m:{tag}>"
            case Fraction(above, below):
                return f"<m:f>{element('num', above)}{element('den', below)}</m:f>"
            case Matrix(rows, flush_left):
                side = f'<m:count m:val="{len(rows[0])}"/><m:mcJc m:val="{"left" if flush_left else "center"}"/>'
                body = "".join(f"<m:mr>{''.join(element('e', cell) for cell in cells)}</m:mr>" for cells in rows)
                return f"<m:m><m:mPr><m:mcs><m:mc><m:mcPr>{side}</m:mcPr></m:mc></m:mcs></m:mPr>{body}</m:m>"
            case Wrapped(inner, "bold"):
                return written(inner).replace("<m:r><w:rPr>", '<m:r><m:rPr><m:sty m:val="bi"/></m:rPr><w:rPr>')
        return _FORMS[math.form].replace("{}", written(math.inner))

    return written(math)
