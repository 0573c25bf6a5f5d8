"""The text of a document, whatever its format."""

import html
import re
from pathlib import Path

import docx
import openpyxl
from pypdf import PdfReader

FORMATS = ("pdf", "html", "docx", "xlsx")


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages_of(name):
    return [page.extract_text() for page in PdfReader(name).pages]


def text_of(name):
    """Without white space, since lines break anywhere; and without the PDF's footers, which interrupt sentences."""
    if name.endswith(".pdf"):
        return re.sub(r"guardband[0-9.]+(Page|Strona)\d+(of|z)\d+", "", squeezed("".join(pages_of(name))))
    if name.endswith(".docx"):
        return squeezed("".join(text.text or "" for text in docx.Document(name).element.body.xpath(".//w:t")))
    if name.endswith(".xlsx"):
        rows = (row for sheet in openpyxl.load_workbook(name) for row in sheet.iter_rows(values_only=True))
        return squeezed("".join(str(cell) for row in rows for cell in row if cell is not None))
    source = Path(name).read_text(encoding="utf-8")
    return squeezed(html.unescape(re.sub(r"<(style|svg).*?</\1>|<[^>]*>", "", source, flags=re.DOTALL)))


def missing(name, *phrases):
    """Those that the document does not have."""
    text = text_of(name)
    return [phrase for phrase in phrases if squeezed(phrase) not in text]


def page_marks(name):
    """What the top of each printed page bears. Only a PDF has pages; the other formats say it once for all."""
    if name.endswith(".pdf"):
        return [page.splitlines()[-1] for page in pages_of(name)]
    if name.endswith(".docx"):
        return [section.header.paragraphs[-1].text for section in docx.Document(name).sections]
    if name.endswith(".xlsx"):
        return [(sheet.oddHeader.center.text or "").removeprefix("&B") for sheet in openpyxl.load_workbook(name)]
    found = re.search(r'@top-center \{ content: "(.*?)";', Path(name).read_text(encoding="utf-8"))
    return [re.sub(r"\\([0-9a-f]{6})", lambda code: chr(int(code[1], 16)), found[1]) if found else ""]
