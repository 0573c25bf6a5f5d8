"""Decisions as an XLSX workbook."""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, BinaryIO

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from guardband.documents.annex import applied_rules, job_facts
from guardband.documents.diagrams import FILLS
from guardband.judging.decisions import Decision, trace_of
from guardband.judging.job import Job
from guardband.messages import say
from guardband.outputs.labels import cells, note_texts, verdict_label
from guardband.quantities.exact import places_of, shift
from guardband.reading.formats.grid import NumberCell

_COLUMNS = {
    "row": 9, "sample": 14, "parameter": 26, "result": 16, "uncertainty": 14, "unit": 12, "limit": 20, "verdict": 24,
    "outcome": 26, "acceptance_lower": 20, "acceptance_upper": 20, "conformity": 22, "computed_risk": 13,
    "declared_risk": 15, "policy": 24, "edition": 11, "date": 12, "statement": 110, "notes": 50,
}  # fmt: skip
_RULE_COLUMNS = {"title": 48, "id": 26, "edition": 10, "settings": 30, "source": 30, "status": 16, "digest": 76}
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PROBABILITY = '[<0.000001]"<0.0001%";[>0.999]">99.9%";0.0###%'
_PAINTS = {verdict: PatternFill("solid", fgColor=fill[1:]) for verdict, fill in FILLS.items()}
_HEAD = {
    "font": Font("Calibri", 11, bold=True, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor="123C66"),
    "alignment": Alignment(wrap_text=True, vertical="center"),
}
_BOLD = Font("Calibri", 11, bold=True)
_PLAIN = Alignment(vertical="top")
# In points. A spreadsheet allows no taller row.
_LINE, _TALLEST = 15, 409
_RIGHT, _WRAPPED = Alignment("right", "top", wrap_text=True, indent=1), Alignment("left", "top", wrap_text=True)


class _Sheet:
    def __init__(self, book: Workbook, title: str, widths: Iterable[int]) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.sheet.page_setup.orientation = "landscape"
        self.widths, self.rows = list(widths), 0
        for at, width in enumerate(self.widths, 1):
            self.sheet.column_dimensions[get_column_letter(at)].width = width

    def append(self, row: list[Any]) -> None:
        """The row gets a height, as LibreOffice leaves it one line high and lets wrapped text overlap the next."""
        lines = [
            sum(math.ceil(len(part) / (0.9 * width)) or 1 for part in cell.value.split("\n"))
            for cell, width in zip(row, self.widths, strict=False)
            if isinstance(cell.value, str) and cell.alignment.wrap_text
        ]
        self.rows += 1
        self.sheet.row_dimensions[self.rows].height = min(_LINE * max(lines, default=1) + 3, _TALLEST)
        self.sheet.append(row)

    def cell(self, value: Any, **look: Any) -> Any:
        cell: Any = WriteOnlyCell(
            self.sheet, _ILLEGAL.sub("\ufffd", value) or None if isinstance(value, str) else value
        )
        is_text = isinstance(cell.value, str)
        if is_text:
            # Otherwise =1+1 would become a formula, and #N/A an error.
            cell.data_type = "s"
        look = {
            "alignment": _WRAPPED if is_text else _RIGHT,
            "quotePrefix": is_text and cell.value[0] in "=+-@",
            **look,
        }
        for name, setting in look.items():
            setattr(cell, name, setting)
        return cell

    def number(self, value: Decimal | None, otherwise: str = "", percent: bool = False) -> Any:
        """A real number showing its typed digits; text where a spreadsheet would lose some."""
        if value is None or len(value.as_tuple().digits) > 15 or not -20 < places_of(value) < 25:
            return self.cell(otherwise or ("" if value is None else str(value)), alignment=_RIGHT)
        decimals = "." + "0" * places_of(value) if places_of(value) > 0 else ""
        return self.cell(shift(value, -2) if percent else value, number_format=f"0{decimals}{'%' * percent}")


def _row(sheet: _Sheet, decision: Decision, lang: str) -> list[Any]:
    shown, found = cells(decision, lang), trace.working if (trace := trace_of(decision)) else None
    measurement, limit = (found.measurement, found.limit) if found else (None, None)
    spread = measurement and measurement.uncertainty
    symmetric = (
        spread if spread and spread.plus == spread.minus and not (spread.relative and "%" in shown["unit"]) else None
    )
    single = limit if limit and limit.kind != "two-sided" else None
    limit_cell = sheet.number(
        (single.lower if single.upper is None else single.upper) if single else None, shown["limit"]
    )
    if single and not isinstance(limit_cell.value, str):
        limit_cell.number_format = (
            f'"{shown["limit"][0]} "{limit_cell.number_format};"{shown["limit"][0]} -"{limit_cell.number_format}'
        )
    return [
        sheet.cell(decision.row),
        *map(sheet.cell, (decision.sample, decision.parameter)),
        sheet.number(measurement.value if measurement and not measurement.censored else None, shown["result"]),
        sheet.number(
            symmetric.plus if symmetric else None, shown["uncertainty"], bool(symmetric and symmetric.relative)
        ),
        sheet.cell(shown["unit"]),
        limit_cell,
        sheet.cell(verdict_label(decision.verdict, decision.kind, lang), fill=_PAINTS[decision.verdict], font=_BOLD),
        sheet.cell(decision.reason or (found and found.zone and found.zone.term[lang]) or decision.outcome),
        *map(sheet.number, (decision.acceptance_lower, decision.acceptance_upper)),
        *(
            sheet.cell(share, number_format=_PROBABILITY)
            for share in (decision.probability_of_conformity, decision.risk, decision.declared_risk)
        ),
        *map(sheet.cell, (decision.policy, decision.edition, decision.date, decision.statement)),
        sheet.cell(" ".join(note_texts(decision, lang))),
        *(
            sheet.number(Decimal(text))
            if type(text) is NumberCell and re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", text)
            else sheet.cell(str(text))
            for text in decision.extra.values()
        ),
    ]


def write_workbook(
    job: Job, decisions: list[Decision], record: str | None, file: BinaryIO, advance: Callable[[int], None]
) -> None:
    lang, book = job.lang, Workbook(write_only=True)
    others = list(job.table.other_columns)
    results = _Sheet(book, say("report.sheet_results", lang), [*_COLUMNS.values(), *[18] * len(others)])
    results.sheet.freeze_panes = "A2"
    results.sheet.auto_filter.ref = f"A1:{get_column_letter(len(_COLUMNS) + len(others))}{len(decisions) + 1}"
    results.append(
        [results.cell(title, **_HEAD) for title in [*(say(f"terms.{name}", lang) for name in _COLUMNS), *others]]
    )
    for decision in decisions:
        results.append(_row(results, decision, lang))
        advance(1)
    rules = _Sheet(book, say("report.sheet_rules", lang), _RULE_COLUMNS.values())
    titles = {"id": "policy", "source": "chosen"}
    rules.append([rules.cell(say(f"terms.{titles.get(name, name)}", lang), **_HEAD) for name in _RULE_COLUMNS])
    for rule in applied_rules(decisions, lang):
        rules.append([rules.cell(rule[name]) for name in _RULE_COLUMNS])
    rules.append([])
    for label, text in job_facts(job, decisions, record):
        rules.append([rules.cell(label, font=_BOLD), rules.cell(text, alignment=_PLAIN)])
    for notice in job.notices:
        rules.append([rules.cell(notice.text(lang), alignment=_PLAIN)])
    book.save(file)
