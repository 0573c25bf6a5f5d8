"""The pages of a Word document: the laboratory's own letterhead file, or A4 with its name and logo."""

import io
import re
import zipfile
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt

from guardband.base.problems import Place, refusal
from guardband.base.storage import read_bytes, shown_path
from guardband.reports.render import word_styles as styles
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.reports.render.word_styles import element

LARGEST_WORD_FILE = 20 * 1024 * 1024
_LARGEST_UNPACKED = 5 * LARGEST_WORD_FILE
_LANGUAGES = {"pl": "pl-PL", "en": "en-GB"}
_CONTROLS = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_USUAL_WIDTH = Mm(160)


def blank_document(layouts: DocumentTemplates, content: dict[str, Any]) -> Any:
    document = _own(layouts) if layouts.laboratory.word_file else _plain(layouts, content)
    properties, now = document.core_properties, datetime.now(UTC)
    properties.title, properties.language = content["title"], _LANGUAGES[content["lang"]]
    properties.author = properties.last_modified_by = content["letterhead"]["laboratory"][:255]
    properties.comments, properties.created, properties.modified = content["footer"], now, now
    return document


def _own(layouts: DocumentTemplates) -> Any:
    """Whatever stands in the file's body is kept, and the annex follows it."""
    path = layouts.files[layouts.laboratory.word_file]
    content = io.BytesIO(read_bytes(path, LARGEST_WORD_FILE))
    try:
        with zipfile.ZipFile(content) as archive:
            if sum(member.file_size for member in archive.infolist()) > _LARGEST_UNPACKED:
                raise ValueError
        document: Any = docx.Document(content)
        text_width(document)
    except (zipfile.BadZipFile, LookupError, ValueError, SyntaxError, AttributeError):
        raise refusal("report.bad_word_file", Place(shown_path(path))) from None
    body = document.element.body
    if len(document.paragraphs) == 1 and not document.tables and not body.xpath("w:p/w:r"):
        body.remove(body[0])
    return document


def _plain(layouts: DocumentTemplates, content: dict[str, Any]) -> Any:
    document: Any = docx.Document()
    section, head = document.sections[0], content["letterhead"]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(17)
    section.top_margin = section.bottom_margin = Mm(20)
    section.header_distance = section.footer_distance = Mm(9)
    styles.make_plain(document, _LANGUAGES[content["lang"]])
    if logo := layouts.logo():
        document.add_paragraph().add_run().add_picture(io.BytesIO(logo), height=Mm(15))
    if head["laboratory"]:
        document.add_paragraph().add_run(_CONTROLS.sub(" ", head["laboratory"])).bold = True
    for line in head["lines"]:
        document.add_paragraph(_CONTROLS.sub(" ", line), styles.NOTE)
    return document


def text_width(document: Any) -> int:
    section = document.sections[-1]
    if section.page_width is None:
        return _USUAL_WIDTH
    return int(section.page_width - (section.left_margin or 0) - (section.right_margin or 0))


def mark_pages(document: Any, content: dict[str, Any]) -> None:
    """The mark and the page's number are added to every header and footer in use, the letterhead's own too."""
    for at, section in enumerate(document.sections):
        kinds = [""] + ["first_page_"] * section.different_first_page_header_footer
        kinds += ["even_page_"] * document.settings.odd_and_even_pages_header_footer
        for kind in kinds:
            header, footer = getattr(section, f"{kind}header"), getattr(section, f"{kind}footer")
            if content["mark"] and not (at and header.is_linked_to_previous):
                paragraph = _last_line(header, WD_ALIGN_PARAGRAPH.CENTER)
                paragraph.add_run(_CONTROLS.sub("\ufffd", content["mark"])).bold = True
            if not (at and footer.is_linked_to_previous) and not _numbers_pages(header, footer):
                _number_pages(_last_line(footer, WD_ALIGN_PARAGRAPH.RIGHT), content["words"])


def _last_line(margin: Any, alignment: WD_ALIGN_PARAGRAPH) -> Any:
    unused = margin.paragraphs and not margin.paragraphs[-1]._p.xpath("*[not(self::w:pPr)]")
    paragraph = margin.paragraphs[-1] if unused else margin.add_paragraph()
    paragraph.style, paragraph.alignment = styles.NOTE, alignment
    paragraph.paragraph_format.space_after = Pt(4)
    return paragraph


def _numbers_pages(*margins: Any) -> bool:
    return any(not margin.is_linked_to_previous and "NUMPAGES" in margin._element.xml for margin in margins)


def _number_pages(paragraph: Any, words: dict[str, str]) -> None:
    for text, code in ((f"{words['page']} ", "PAGE"), (f" {words['of']} ", "NUMPAGES")):
        paragraph.add_run(text)
        field = element("w:fldSimple", instr=code)
        field.append(paragraph.add_run("1")._r)
        paragraph._p.append(field)
