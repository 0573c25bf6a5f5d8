"""Writing the annex as a Word document, with real tables and named styles."""

import io
import re
from typing import Any, BinaryIO

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.table import CT_Tbl
from docx.shared import Emu, Mm
from docx.table import Table

from guardband.reports.content.result_table import shares
from guardband.reports.render import word_styles as styles
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.word_pages import blank_document, mark_pages, text_width
from guardband.reports.render.word_styles import element

Block = dict[str, Any]
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FIGURES = ("result", "nominal", "reading", "ratio")
_LABEL_SHARE = 0.27
# Generous, as the letterhead decides the font.
_LETTER = Mm(1.8)
_PICTURE = (
    '#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg", width: 176mm)'
)


class _Writer:
    """Adds the annex's blocks to a Word document, with a method for each kind of block.

    Everything goes in before the paragraph `last`: python-docx would search the whole document for its end, each time.
    """

    def __init__(self, document: Any, fills: dict[str, str]) -> None:
        self.document, self.fills, self.width = document, fills, text_width(document)
        self.styles, self.last = styles.add_missing(document), document.add_paragraph()

    def write(self, paragraph: Any, text: str, style: str, *, keep: bool = False) -> Any:
        # By its id: python-docx searches all the styles for a name, each time.
        paragraph._p.style = self.styles[style]
        if keep:
            paragraph.paragraph_format.keep_with_next = True
        if not text.isprintable():
            paragraph.add_run(_ILLEGAL.sub("\ufffd", text))
        elif text:
            paragraph.add_run()._r.add_t(text)
        return paragraph

    def add(self, text: str, style: str, *, keep: bool = False) -> Any:
        return self.write(self.last.insert_paragraph_before(), text, style, keep=keep)

    def grid(self, widths: list[float], style: str) -> Any:
        table: Any = Table(CT_Tbl.new_tbl(0, len(widths), Emu(self.width)), self.document)
        self.last._p.addprevious(table._tbl)
        table._tbl.tblStyle_val, table.autofit = self.styles[style], False
        for column, share in zip(table.columns, widths, strict=True):
            column.width = Emu(int(self.width * share / sum(widths)))
        return table

    def heading(self, block: Block) -> None:
        self.add(block["text"], f"Heading {block['level'] - 1}")
        if block["detail"]:
            self.add(block["detail"], styles.NOTE, keep=True)

    def facts(self, block: Block) -> None:
        table = self.grid([_LABEL_SHARE, 1 - _LABEL_SHARE], styles.FACTS)
        for pair in block["pairs"]:
            for cell, text in zip(table.add_row().cells, pair, strict=True):
                self.write(cell.paragraphs[0], text, styles.CELL)

    def text(self, block: Block) -> None:
        self.add(block["text"], styles.TEXT, keep=block["keep"])

    def note(self, block: Block) -> None:
        for line in block["lines"]:
            self.add(line, styles.NOTE, keep=block["keep"])

    def items(self, block: Block) -> None:
        for item in block["items"]:
            self.add(item, styles.STATEMENT, keep=block["keep"])

    def table(self, block: Block) -> None:
        table = self.grid(
            shares([column["range"] for column in block["columns"]], self.width / _LETTER), styles.RESULTS
        )
        head = [column | {"text": column["title"], "span": 1, "fill": "", "marks": ""} for column in block["columns"]]
        self.row(table, head, styles.HEAD, keep=True).append(element("w:tblHeader"))
        for row in block["rows"]:
            self.row(table, row["cells"], styles.CELL, keep=block["keep"])

    def row(self, table: Any, items: list[Block], style: str, *, keep: bool) -> Any:
        """Returns the row's properties."""
        row = table.add_row()
        cells = iter(row.cells)
        for item in items:
            cell = next(cells)
            for _ in range(item["span"] - 1):
                cell = cell.merge(next(cells))
            stated = item["name"] == "label" and item["fill"] not in ("", "none")
            paragraph = self.write(cell.paragraphs[0], item["text"], styles.VERDICT if stated else style, keep=keep)
            if item["name"] in _FIGURES:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if item["marks"]:
                paragraph.add_run(f"\xa0{item['marks']})").font.superscript = True
            if item["fill"] not in ("", "none"):
                cell._tc.get_or_add_tcPr().append(element("w:shd", val="clear", fill=self.fills[item["fill"]][1:]))
        properties = row._tr.get_or_add_trPr()
        properties.append(element("w:cantSplit"))
        return properties

    def figure(self, block: Block) -> None:
        import typst

        picture = typst.compile(_PICTURE.encode(), format="png", ppi=200, sys_inputs={"svg": str(block["svg"])})
        assert isinstance(picture, bytes)
        paragraph = self.add("", styles.TEXT, keep=True)
        paragraph.paragraph_format.space_before = Mm(3)
        paragraph.add_run().add_picture(io.BytesIO(picture), min(self.width, Mm(176)) - Mm(7))
        self.add(block["text"], styles.NOTE)

    def conclusion(self, block: Block) -> None:
        paragraph = self.add(block["title"], styles.CONCLUSION)
        paragraph.runs[0].bold = True
        paragraph.add_run(" " + _ILLEGAL.sub("\ufffd", block["text"]))

    def signature(self, block: Block) -> None:
        self.add(block["text"], styles.SIGNATURE, keep=block["keep"])

    def end(self, block: Block) -> None:
        self.add(block["text"], styles.NOTE).alignment = WD_ALIGN_PARAGRAPH.CENTER


def write_word(layouts: DocumentTemplates, content: dict[str, Any], file: BinaryIO) -> None:
    """The content must have no diagrams in its tables."""
    document = blank_document(layouts, content)
    writer = _Writer(document, content["fills"])
    mark_pages(document, content)
    writer.add(content["title"], "Title")
    for block in content["blocks"]:
        getattr(writer, "items" if block["kind"] == "list" else block["kind"])(block)
    document.element.body.remove(writer.last._p)
    document.save(packed := io.BytesIO())
    file.write(packed.getvalue())
