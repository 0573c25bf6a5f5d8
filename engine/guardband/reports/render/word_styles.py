"""The named styles of a Word document. A letterhead file that defines one of these names decides its look."""

from typing import Any, NamedTuple

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

TEXT, NOTE, STATEMENT, CONCLUSION = "Annex Text", "Annex Note", "Annex Statement", "Annex Conclusion"
CELL, HEAD, VERDICT, SIGNATURE = "Annex Cell", "Annex Table Head", "Annex Verdict", "Annex Signature"
RESULTS, FACTS = "Annex Results", "Annex Facts"
_NAVY, _MUTED, _RULE = "123C66", "4B5865", "CFD7DF"


class _NamedStyle(NamedTuple):
    """The look of one named style.

    In points. `outline` is a heading's level, from 1.
    """

    size: float | None = None
    before: float = 0
    after: float = 0
    bold: bool = False
    colour: str = ""
    outline: int = 0


_PARAGRAPHS = {
    "Title": _NamedStyle(14, 10, 8, bold=True, colour=_NAVY),
    "Heading 1": _NamedStyle(12, 16, 4, bold=True, colour=_NAVY, outline=1),
    "Heading 2": _NamedStyle(10, 8, 3, bold=True, outline=2),
    TEXT: _NamedStyle(after=3),
    NOTE: _NamedStyle(8, 2, 2, colour=_MUTED),
    STATEMENT: _NamedStyle(after=4),
    CONCLUSION: _NamedStyle(before=8, after=8),
    CELL: _NamedStyle(8.5, 1.5, 1.5),
    HEAD: _NamedStyle(8, 1.5, 1.5, bold=True),
    VERDICT: _NamedStyle(8.5, 1.5, 1.5, bold=True),
    SIGNATURE: _NamedStyle(8, 40, 8, colour=_MUTED),
}


def element(tag: str, *children: Any, **attributes: str) -> Any:
    made: Any = OxmlElement(tag, {qn(f"w:{name}"): value for name, value in attributes.items()})
    made.extend(children)
    return made


def _line(side: str, eighths: int, colour: str, space: int = 0) -> Any:
    return element(f"w:{side}", val="single", sz=str(eighths), space=str(space), color=colour)


def _add_paragraph_style(document: Any, name: str, look: _NamedStyle) -> None:
    style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=not name.startswith("Annex"))
    style.base_style, style.quick_style = document.styles.default(WD_STYLE_TYPE.PARAGRAPH), True
    style.font.size, style.font.bold = look.size and Pt(look.size), look.bold or None
    if look.colour:
        style.font.color.rgb = RGBColor.from_string(look.colour)
    # Word wants a paragraph's properties in a fixed order, in which borders and shading come early.
    properties, layout = style.element.get_or_add_pPr(), style.paragraph_format
    if name == CONCLUSION:
        properties.extend(
            [element("w:pBdr", _line("left", 18, _NAVY, 6)), element("w:shd", val="clear", fill="F3F6F9")]
        )
    elif name == SIGNATURE:
        properties.append(element("w:pBdr", _line("top", 4, "000000", 2)))
        layout.right_indent = Mm(50)
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before), Pt(look.after), 1
    if look.outline:
        layout.keep_with_next = True
        properties.append(element("w:outlineLvl", val=str(look.outline - 1)))


def _add_table_style(document: Any, name: str) -> None:
    style = document.styles.add_style(name, WD_STYLE_TYPE.TABLE).element
    margins = element("w:tblCellMar", *(element(f"w:{side}", w="70", type="dxa") for side in ("left", "right")))
    if name == FACTS:
        style.append(element("w:tblPr", margins))
        return
    style.append(
        element("w:tblPr", element("w:tblBorders", _line("bottom", 4, _RULE), _line("insideH", 4, _RULE)), margins)
    )
    shaded = element("w:tcPr", element("w:shd", val="clear", fill="E9EEF3"))
    style.append(element("w:tblStylePr", shaded, type="firstRow"))


def add_missing(document: Any) -> dict[str, str]:
    """Returns each style's id by its name."""
    known = {style.name for style in document.styles}
    for name, look in _PARAGRAPHS.items():
        if name not in known:
            _add_paragraph_style(document, name, look)
    for name in {RESULTS, FACTS} - known:
        _add_table_style(document, name)
    return {name: document.styles[name].style_id for name in (*_PARAGRAPHS, RESULTS, FACTS)}


def make_plain(document: Any, language: str) -> None:
    """For a document with no letterhead file: the library's own looks give way to the annex's."""
    for name in _PARAGRAPHS.keys() & {style.name for style in document.styles}:
        document.styles[name].delete()
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Arial", Pt(9.5), Pt(2)
    normal.element.get_or_add_rPr().append(element("w:lang", val=language))
    add_missing(document)
