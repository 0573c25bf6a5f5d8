"""Writing a report in each format of document. Each writer imports its own library, and returns its warnings."""

from collections.abc import Callable
from typing import BinaryIO

from guardband.base.messages import Message
from guardband.documents.annex import annex
from guardband.documents.report import Report

Advance = Callable[[int], None]


def _pdf(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.documents.pdf import typeset

    warnings: list[Message] = []
    file.write(typeset(report.layouts, "annex.typ", annex(report, advance), len(report.decisions), warnings))
    return warnings


def _html(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    page = report.layouts.page("annex.html.j2", annex(report, advance), len(report.decisions))
    file.write(page.encode(errors="replace"))
    return []


def _docx(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.documents.word import write_word

    write_word(report.layouts, annex(report, advance, diagrams=False), file)
    return []


def _xlsx(report: Report, file: BinaryIO, advance: Advance) -> list[Message]:
    from guardband.documents.workbook import write_workbook

    return write_workbook(report, file, advance)


WRITERS = {"pdf": _pdf, "html": _html, "docx": _docx, "xlsx": _xlsx}
