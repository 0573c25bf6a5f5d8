"""The part "How the file was read": the table with its columns' roles, and remembering them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from flask import Blueprint, url_for

from guardband.base.messages import say
from guardband.base.problems import GuardbandError, refusal
from guardband.judging.decision import Decision
from guardband.judging.inspection import Inspection, inspect_table
from guardband.judging.job import read_results
from guardband.tables.account import DOUBT, Account, Column
from guardband.tables.headers import FIELDS, FURTHER_FIELDS
from guardband.tables.layout_file import layout_data
from guardband.web.evaluations import criteria_of, file_criteria
from guardband.web.forms.layout_form import (
    UNCERTAINTY_KINDS,
    is_corrected,
    on_disk,
    pointed,
    read_upload,
    role_label,
    tables_of,
    without,
    without_pointing,
)
from guardband.web.runs import Run, keep_run, posted_run
from guardband.web.stacked_tables import Span
from guardband.web.workbench import filled, free_id, page, workbench
from guardband.workspace.lookup import files_of_kind
from guardband.workspace.saved_layouts import save_layout

routes = Blueprint("layouts", __name__)
_RESULT_ROWS_SHOWN, _MOST_ROWS, _MOST_COLUMNS, _MOST_VALUES = 8, 40, 100, 20
_TITLE_ROWS_AT_EACH_END = 10
_USUAL_ROLES = ("sample", "parameter", "result", "uncertainty", "unit", "limit", "date", "wide", "crosstab", "ignore")
_ROW_ROLES = {
    "long": (),
    "wide": ("parameter", "unit", "limit", "lower", "upper", "uncertainty", "loq", "fields"),
    "crosstab": ("sample", "date", "unit", "fields"),
}
_FLAG_MEANINGS = ("below", "above", "exact", "estimated", "withdrawn", "control", "harmless")
_ENCODINGS = ("utf-8", "windows-1250", "iso-8859-2", "windows-1252")
# Neither of these is a fault in how the file was read.
_NOT_OF_READING = ("no_limits", "no_rows")


@dataclass(frozen=True)
class ShownRow:
    """One row of the file as the page shows it.

    `role` is a key of the messages `account.row_…`, or empty for results.
    """

    number: int
    cells: list[str]
    role: str
    label: str


def _inspection(run: Run) -> Inspection | None:
    """Where a correction makes the file unreadable, the table is shown without it, so that it can be taken back."""
    for attempt in (run, without_pointing(run), without(run)):
        with suppress(GuardbandError), on_disk(run) as path:
            return inspect_table(read_results(file_criteria(attempt), path, run.name), workbench().lang)
    return None


def _taken_for(column: Column, lang: str) -> str:
    if column.role != "field":
        return say(f"web.taken_{column.role}", lang, name=column.of)
    label = role_label(column.field, lang)
    return say("account.role_partner", lang, field=label, name=column.of) if column.of else label


def _rows(account: Account, lang: str) -> Iterator[ShownRow]:
    given = account.layout.wide.rows if account.layout.wide else {}
    fields, results = {row: field for field, row in given.items()}, 0
    middle = range(_TITLE_ROWS_AT_EACH_END + 1, account.header_row - _TITLE_ROWS_AT_EACH_END)
    far = middle if account.header_row > _MOST_ROWS - _RESULT_ROWS_SHOWN else ()
    rows = (
        (number, cells) for number, cells in account.top.items() if any(map(str.strip, cells)) and number not in far
    )
    for number, cells in islice(rows, _MOST_ROWS):
        role = account.left_out.get(number, "")
        field = next((fields[key] for key in (number, *cells[:3]) if role and key in fields), "")
        key = f"web.row_{role or 'results'}" if role in ("", "after_last") else f"account.row_{role}"
        label = role_label(field, lang) if field else say(key, lang)
        results += not role
        if role or results <= _RESULT_ROWS_SHOWN:
            yield ShownRow(number, cells, role, label)


def _options(roles: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(role, role_label(role, workbench().lang)) for role in roles]


def _meanings(names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(name, say(f"web.means_{name.replace('-', '_')}", workbench().lang)) for name in names]


def _unread(run: Run, *reasons: str) -> list[Decision]:
    """Only the verdicts tell of these faults, since a limit in words or a contract's dates decide what is one."""
    evaluation = workbench().evaluations.get(run.key)
    return [each for each in evaluation.decisions if each.reason in reasons] if evaluation else []


def _no_numbers(run: Run, inspection: Inspection) -> list[str]:
    """What may stand for a missing result."""
    unread = dict.fromkeys(each.result for each in _unread(run, "unknown_words", "missing_code") if each.result)
    nines = (str(each.arguments["text"]) for each in inspection.table.told(DOUBT) if each.code == "nines")
    return list(dict.fromkeys([*pointed(run, "word:"), *islice(unread, _MOST_VALUES), *nines]))


def _span_label(number: int, span: Span) -> str:
    key = "web.table_between" if all(span) else "web.table_from" if span.header else "web.table_until"
    return say(key, workbench().lang, number=number, header=span.header, last=span.last)


def _is_a_part(run: Run, account: Account) -> bool:
    """Rows that were counted in one file would leave out results of the next."""
    is_own = "last_row" in pointed(run, "row:").values() or run.chosen("base_layout")
    return bool(run.chosen("table") or (account.layout.last_row and is_own))


def _table(run: Run, inspection: Inspection) -> dict[str, Any]:
    account, lang = inspection.account, workbench().lang
    flags = [*pointed(run, "flag:"), *inspection.unknown("unknown_flag", "unknown_qualifier")]
    kinds = [*pointed(run, "kind:"), *inspection.unknown("unknown_uncertainty_kind")]
    words = _no_numbers(run, inspection)
    asks_date_order = bool(run.chosen("date_order") or _unread(run, "ambiguous_date"))
    faulty = any(problem.code not in _NOT_OF_READING for problem in account.problems)
    unclear = sum(column.role == "unclear" for column in account.columns)
    columns = [each for at, each in enumerate(account.columns) if at < _MOST_COLUMNS or each.role == "unclear"]
    return {
        "account": account,
        "count": inspection.table.count,
        "columns": [(column, _taken_for(column, lang)) for column in columns],
        "rows": list(_rows(account, lang)),
        "usual_roles": _options(_USUAL_ROLES),
        "other_roles": _options(tuple(name for name in (*FIELDS, *FURTHER_FIELDS) if name not in _USUAL_ROLES)),
        "row_roles": _options(("header_row", "first_row", "last_row", *_ROW_ROLES[account.shape])),
        "flags": list(dict.fromkeys(flags))[: len(pointed(run, "flag:")) + _MOST_VALUES],
        "kinds": list(dict.fromkeys(kinds))[: len(pointed(run, "kind:")) + _MOST_VALUES],
        "words": words,
        "asks_date_order": asks_date_order,
        "is_a_part": _is_a_part(run, account),
        "likely_roles": {each.at: _options((each.field,)) for each in columns if each.role == "unclear" and each.field},
        "unclear": unclear,
        "faulty": faulty,
        "unfolded": faulty or unclear or flags or kinds or words or asks_date_order or is_corrected(run),
        "remembered": bool(inspection.table.layout.path) and filled(run.choices) == filled(without(run).choices),
    }


def account_part(run: Run, *, failed: bool) -> str:
    inspection, spans = _inspection(run), []
    if inspection is None or run.chosen("table"):
        with suppress(GuardbandError):
            spans = tables_of(run, criteria_of(run))
    if inspection is None and spans and not run.chosen("table"):
        # The first table is shown, though nothing is judged until one is chosen.
        inspection = _inspection(run.with_choices(table=str(spans[0])))
    return page(
        "reading.html",
        chosen=run.chosen,
        failed=failed,
        tables=[(str(span), _span_label(number, span)) for number, span in enumerate(spans, 1)],
        flag_meanings=_meanings(_FLAG_MEANINGS),
        word_meanings=_meanings(("no_number",)),
        date_orders=_meanings(("day-first", "month-first")),
        uncertainty_kinds=_meanings(tuple(UNCERTAINTY_KINDS)),
        encodings=[(name, name) for name in _ENCODINGS],
        **(_table(run, inspection) if inspection else {}),
    )


@routes.post("/layouts")
def remember() -> dict[str, Any]:
    """In place of the layout that was found for this file, if one was."""
    run, root = posted_run(), workbench().root
    _, account = read_upload(run, file_criteria(run))
    if stopping := [problem for problem in account.problems if problem.code not in _NOT_OF_READING]:
        raise GuardbandError(*stopping)
    if _is_a_part(run, account):
        raise refusal("web.part_not_remembered")
    plain, found = without(run).with_choices(layout=""), None
    with suppress(GuardbandError):
        found = read_upload(plain, file_criteria(plain))[0].layout.path
    with workbench().saving:
        taken = {*files_of_kind(workbench().catalogue(), "layout"), *(path.stem for path in root.glob("layouts/*"))}
        is_update = found is not None and found == root / "layouts" / f"{found.stem}.yaml"
        name = found.stem if found and is_update else free_id(Path(run.name).stem, taken, "layout")
        save_layout(root, name, layout_data(account.layout), replace=is_update)
    return {"go": url_for("evaluating.resume", key=keep_run(plain))}
