"""Writing decisions as an XLSX workbook. A cell holds the figure judged, and shows the one printed."""

import io
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, BinaryIO

import xlsxwriter

from guardband.base.messages import Message, say
from guardband.base.version import __version__
from guardband.core.quantities.measurement import Limit
from guardband.core.wording.figures import acceptance_in_print
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.judging.labels import cells, corrected, note_texts
from guardband.reports.content.amendments import change_text, changes
from guardband.reports.content.calibration import point_of, print_tolerance
from guardband.reports.content.details import standing_notices
from guardband.reports.content.report_facts import applied_rules, job_facts, page_mark
from guardband.reports.content.result_table import CELL_FILLS, verdict_cell
from guardband.reports.presentation import INPUTS
from guardband.reports.render.worksheet import HEAD, LONGEST_CELL, RIGHT, TEXT, Cell, Look, Worksheet, number
from guardband.reports.report import Report
from guardband.tables.formats.grid import NumberCell, column_letter

_COLUMNS = {
    "row": 9, "sample": 12, "parameter": 19, "result": 12, "uncertainty": 13, "unit": 11, "limit": 13, "verdict": 16,
    "outcome": 16, "acceptance_lower": 12, "acceptance_upper": 12, "conformity": 21, "computed_risk": 11,
    "declared_risk": 14, "policy": 16, "edition": 10, "date": 11, "statement": 70, "notes": 24,
}  # fmt: skip
_FOLDED = ("outcome", "edition")
_OF_POINTS = ("indication_error", "tolerance", "ratio")
_RULE_COLUMNS = {"title": 40, "id": 24, "edition": 10, "settings": 44, "source": 26, "status": 16, "digest": 40}
_PROBABILITY = Look(right=True, number_format='[<0.000001]"<0.0001%";[>0.999]">99.9%";0.0###%')
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_EMPTY: Cell = (None, TEXT)
_MOST_NAMED = 10


@lru_cache(maxsize=256)
def _painted(fill: str) -> Look:
    return Look(bold=True, fill=CELL_FILLS[fill])


def _quantities(decision: Decision, judged: Trace | None, lang: str) -> tuple[Cell, Cell, Cell, Cell]:
    """The result, uncertainty, unit and limit. What is not one plain number is text."""
    result = uncertainty = limit = None
    if judged and (trace := trace_of(decision)):
        exact, printed, ends = judged.working.measurement, trace.working.measurement, trace.working.limit
        if exact.value is not None and printed.value is not None and not exact.censored:
            result = number(exact.value, printed.value)
        spread = exact.uncertainty
        if spread and printed.uncertainty and spread.plus == spread.minus:
            ambiguous = spread.relative and "%" in exact.unit
            uncertainty = None if ambiguous else number(spread.plus, printed.uncertainty.plus, percent=spread.relative)
        if ends and ends.lower is None and ends.upper is not None:
            limit = number(ends.upper, ends.upper, sign="<" if ends.upper_strict else "≤")
        elif ends and ends.lower is not None and ends.upper is None:
            limit = number(ends.lower, ends.lower, sign=">" if ends.lower_strict else "≥")
        if result and uncertainty and limit:
            return result, uncertainty, (exact.unit, TEXT), limit
    texts = cells(decision, lang)
    return (
        result or (texts["result"], RIGHT),
        uncertainty or (texts["uncertainty"], RIGHT),
        (texts["unit"], TEXT),
        limit or (texts["limit"], RIGHT),
    )


def _figure(value: Decimal | None, sign: str = "") -> Cell:
    return _EMPTY if value is None else number(value, value, sign=sign) or (f"{sign} {value}".strip(), RIGHT)


def _acceptance(limit: Limit | None) -> tuple[Cell, Cell]:
    if limit is None:
        return _EMPTY, _EMPTY
    return _figure(limit.lower, ">" * limit.lower_strict), _figure(limit.upper, "<" * limit.upper_strict)


def _notes(decision: Decision, change: str, lang: str) -> str:
    label, value = corrected(decision, lang)
    return " ".join(filter(None, (value and f"{label}: {value}.", *note_texts(decision, lang), change)))


def _carried(text: str) -> Cell:
    is_number = isinstance(text, NumberCell) and _PLAIN_NUMBER.fullmatch(text)
    return (number(Decimal(text), Decimal(text)) if is_number else None) or (str(text), TEXT)


def _row(report: Report, decision: Decision, judged: Decision, others: list[str]) -> list[Cell]:
    lang, trace = report.lang, trace_of(decision)
    zone, change = trace and trace.working.zone, change_text(report, decision)
    fill, label = verdict_cell(decision, lang)
    fill = decision.verdict if decision.kind and fill == "none" else fill
    notes = _notes(decision, change, lang) if decision.notes or change or (trace and trace.working.judged) else ""
    named = _painted("changed") if change else TEXT
    return [
        (decision.row, RIGHT),
        (decision.sample, named),
        (decision.parameter, named),
        *_quantities(decision, trace_of(judged), lang),
        (label, _painted(fill)),
        (zone.term[lang] if zone else "", TEXT),
        *_acceptance(acceptance_in_print(trace.working) if trace else None),
        (decision.probability_of_conformity, _PROBABILITY),
        (decision.risk, _PROBABILITY),
        (decision.declared_risk, _PROBABILITY),
        (decision.policy, TEXT),
        (decision.edition, TEXT),
        (decision.date, TEXT),
        (decision.statement, TEXT),
        (notes, TEXT),
        *(_carried(decision.extra.get(header, "")) for header in others),
        *(_point(report, decision) if report.is_calibration else ()),
    ]


def _point(report: Report, decision: Decision) -> list[Cell]:
    if (point := point_of(report, decision)) is None:
        return []
    tolerance = print_tolerance(point.tolerance, report.lang) if point.tolerance else ""
    return [_figure(point.error), (tolerance, RIGHT), _figure(point.ratio)]


def _results(book: Any, report: Report, advance: Callable[[int], None]) -> Worksheet:
    """An issued report has only the input's columns that were chosen: the others are the laboratory's own."""
    lang, table = report.lang, report.job.table
    measured = [table.headers[at] for field, at in table.columns.items() if field in INPUTS]
    others = list(dict.fromkeys([*measured, *(report.presentation.show if report.issue else table.other_columns)]))
    of_points = [say(f"report.{name}", lang) for name in _OF_POINTS] if report.is_calibration else []
    widths = [*_COLUMNS.values(), *[14] * (len(others) + len(of_points))]
    sheet = Worksheet(book, say("report.sheet_results", lang), widths, lang)
    titles = {name: say(f"terms.{name}", lang) for name in _COLUMNS}
    titles["sample"] = say(f"report.item_{report.presentation.item}", lang)
    sheet.append((title, HEAD) for title in [*titles.values(), *others, *of_points])
    for decision, judged in zip(report.printed, report.judged, strict=True):
        if report.shows(decision):
            sheet.append(_row(report, decision, judged, others))
        advance(1)
    sheet.fold(*(list(_COLUMNS).index(name) for name in _FOLDED))
    sheet.sheet.freeze_panes(1, 0)
    sheet.sheet.repeat_rows(0)
    sheet.sheet.autofilter(f"A1:{column_letter(len(sheet.widths) - 1)}{sheet.rows}")
    return sheet


def _rules(book: Any, report: Report) -> Worksheet:
    lang, titles = report.lang, {"id": "policy", "source": "chosen"}
    sheet = Worksheet(book, say("report.sheet_rules", lang), _RULE_COLUMNS.values(), lang)
    sheet.append((say(f"terms.{titles.get(name, name)}", lang), HEAD) for name in _RULE_COLUMNS)
    for rule in applied_rules(report.decisions, lang):
        sheet.append((rule[name], TEXT) for name in _RULE_COLUMNS)
    sheet.append([])
    for label, text in job_facts(report):
        sheet.across(label, text)
    if report.issue:
        sheet.across(say("report.scope", lang), " ".join(standing_notices(report, [])))
    for key, texts in (("report.changes", changes(report)), ("report.notices", report.notices)):
        for at, text in enumerate(texts):
            sheet.across("" if at else say(key, lang), text)
    return sheet


def write_workbook(report: Report, file: BinaryIO, advance: Callable[[int], None]) -> list[Message]:
    """Returns warnings."""
    # Not straight into the file: an archive that a full disk has left open complains again when it is collected.
    with xlsxwriter.Workbook(packed := io.BytesIO(), {"in_memory": True}) as book:
        sheets = _results(book, report, advance), _rules(book, report)
        mark, laboratory = page_mark(report), report.layouts.laboratory.laboratory[report.lang]
        for sheet in sheets:
            sheet.margins(mark, laboratory or f"guardband {__version__}")
    file.write(packed.getvalue())
    cut = [cell for sheet in sheets for cell in sheet.cut]
    named = cut[:_MOST_NAMED] + ["…"] * (len(cut) > _MOST_NAMED)
    return [Message("report.cells_cut", most=LONGEST_CELL, cells=named)] if cut else []
