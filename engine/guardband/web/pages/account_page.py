"""The part "How the file was read": the table with its columns' roles, and remembering them."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from flask import Blueprint, url_for

from guardband.base.messages import WORKBENCH, say
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, refusal
from guardband.base.storage import permitted
from guardband.judging.decision import Decision, error_of
from guardband.judging.inspection import Inspection, inspect_table
from guardband.judging.job import read_results
from guardband.tables.account import DOUBT, Account, Column
from guardband.tables.headers import FIELDS, FURTHER_FIELDS
from guardband.tables.layout_file import layout_data
from guardband.tables.propose.columns import HEADER, LAYOUT, SPECIFICATION
from guardband.web.evaluations import criteria_of, file_criteria
from guardband.web.forms.layout_form import (
    BESIDE,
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
_TITLE_ROWS_AT_EACH_END, _MOST_BAD_ROWS = 10, 10
# The evidence for a column's role that is no guess.
_SURE = ("", LAYOUT, HEADER, SPECIFICATION)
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

    `role` is a key of the messages `account.row_…`, or empty for results. A title `is_folded` away.
    """

    number: int
    cells: list[str]
    role: str
    label: str
    is_folded: bool = False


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


def _guess(column: Column) -> str:
    """The evidence for a role that was guessed; empty for one that is sure."""
    return "" if column.role not in ("field", "results") or column.rests_on in _SURE else column.rests_on


def _rows(run: Run, account: Account, bad: set[int]) -> Iterator[ShownRow]:
    """The rows above the results, the first results, and later ones with a `bad` cell."""
    lang, is_untouched = workbench().lang, not pointed(run, "row:")
    given = account.layout.wide.rows if account.layout.wide else {}
    fields, results = {row: field for field, row in given.items()}, 0
    middle = range(_TITLE_ROWS_AT_EACH_END + 1, account.header_row - _TITLE_ROWS_AT_EACH_END)
    far = middle if account.header_row > _MOST_ROWS - _RESULT_ROWS_SHOWN else ()
    rows = (
        (number, cells) for number, cells in account.top.items() if any(map(str.strip, cells)) and number not in far
    )
    for at, (number, cells) in enumerate(rows):
        role = account.left_out.get(number, "")
        field = next((fields[key] for key in (number, *cells[:3]) if role and key in fields), "")
        key = f"web.row_{role or 'results'}" if role in ("", "after_last") else f"account.row_{role}"
        label = role_label(field, lang) if field else say(key, lang)
        results += not role
        if number in bad or (at < _MOST_ROWS and (role or results <= _RESULT_ROWS_SHOWN)):
            yield ShownRow(number, cells, role, label, role == "title" and is_untouched and not account.problems)


def _options(roles: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(role, role_label(role, workbench().lang)) for role in roles]


def _meanings(names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(name, say(f"web.means_{name.replace('-', '_')}", workbench().lang)) for name in names]


def _unread(run: Run, *reasons: str) -> list[Decision]:
    """Only the verdicts tell of these faults, since a limit in words or a contract's dates decide what is one."""
    evaluation = workbench().evaluations.get(run.key)
    return [each for each in evaluation.decisions if each.reason in reasons] if evaluation else []


def _bad_cells(run: Run, inspection: Inspection) -> dict[tuple[int, str], str]:
    """Why each cannot be read, by its row and its column's letter. A row that is spoilt as a whole has no letter."""
    lang, evaluation = workbench().lang, workbench().evaluations.get(run.key)
    if evaluation is None:
        return {place: message.text(lang, WORKBENCH) for place, message in inspection.bad_cells.items()}
    errors = ((each, error_of(each)) for each in evaluation.decisions if each.row)
    return {(each.row, each.column or ""): error.text(lang, WORKBENCH) for each, error in errors if error}


def _meant(known: Mapping[str, str], asked: Iterable[str]) -> dict[str, str]:
    """Values by what the layout says they mean, and then those that are asked about, which mean nothing yet."""
    return dict(known) | dict.fromkeys(islice((each for each in asked if each not in known), _MOST_VALUES), "")


def _kind_name(relative: bool, k: Decimal) -> str:
    names = (name for name, each in UNCERTAINTY_KINDS.items() if (each["relative"], each["k"]) == (relative, str(k)))
    return next(names, f"k = {k}" + ", %" * relative)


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
    layout, bad = account.layout, _bad_cells(run, inspection)
    flags = _meant(
        layout.qualifiers, [*pointed(run, "flag:"), *inspection.unknown("unknown_flag", "unknown_qualifier")]
    )
    kinds = _meant(
        {text: _kind_name(*kind) for text, kind in layout.uncertainty_kinds.items()},
        [*pointed(run, "kind:"), *inspection.unknown("unknown_uncertainty_kind")],
    )
    typed_words = _no_numbers(run, inspection)
    words = _meant(dict.fromkeys(sorted(layout.words - set(map(fold, typed_words))), "no_number"), typed_words)
    is_open = not all((*flags.values(), *kinds.values(), *words.values())) or _unread(run, "ambiguous_date")
    faulty = any(problem.code not in _NOT_OF_READING for problem in account.problems)
    unclear = sum(column.role == "unclear" for column in account.columns)
    columns = [each for at, each in enumerate(account.columns) if at < _MOST_COLUMNS or each.role == "unclear"]
    beside = () if account.shape == "long" else tuple(BESIDE + field for field in ("uncertainty", "qualifier", "limit"))
    return {
        "account": account,
        "count": inspection.table.count,
        "columns": [(each, _taken_for(each, lang), _guess(each)) for each in columns],
        "rows": list(_rows(run, account, set(islice(dict.fromkeys(row for row, _ in bad), _MOST_BAD_ROWS)))),
        "bad": bad,
        "usual_roles": _options((*_USUAL_ROLES[:4], *beside, *_USUAL_ROLES[4:])),
        "other_roles": _options(tuple(name for name in (*FIELDS, *FURTHER_FIELDS) if name not in _USUAL_ROLES)),
        "row_roles": _options(("header_row", "first_row", "last_row", *_ROW_ROLES[account.shape])),
        "flags": flags,
        "kinds": kinds,
        "words": words,
        "asks_date_order": bool(layout.date_order or _unread(run, "ambiguous_date")),
        "is_a_part": _is_a_part(run, account),
        "likely_roles": {each.at: _options((each.field,)) for each in columns if each.role == "unclear" and each.field},
        "unclear": unclear,
        "faulty": faulty,
        "unfolded": faulty or unclear or is_open or is_corrected(run),
        "remembered": bool(inspection.table.layout.path) and filled(run.choices) == filled(without(run).choices),
    }


def with_corrections_of(earlier: Run, run: Run) -> Run:
    """A file that takes another's place is read as that one was corrected, if it has the same headers."""
    if not (is_corrected(earlier) or earlier.chosen("base_layout")) or earlier.chosen("table") or not run.content:
        return run
    with suppress(GuardbandError):
        layout = read_upload(earlier, file_criteria(earlier))[1].layout
        # The new file may have been saved in another format, and have more rows.
        anew = replace(layout, encoding=None, separator=None, sheet=None, decimal_mark=None, last_row=None)
        choices = {"base_layout": json.dumps(layout_data(anew)), "decimal_mark": earlier.chosen("decimal_mark")}
        carried = run.with_choices(**choices, carried="yes")
        if read_upload(carried, file_criteria(carried))[1].layout.headers == layout.headers:
            return carried
    return run.with_choices(carried="no")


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


@routes.post("/layouts/forget")
def forget() -> dict[str, Any]:
    """Issued reports are not touched, as each one's record holds its own layout."""
    run = posted_run()
    path = read_upload(run, file_criteria(without(run)))[0].layout.path
    with workbench().saving:
        if path and path.is_relative_to(workbench().root / "layouts"):
            permitted(path, writing=True).unlink(missing_ok=True)
    return {"go": url_for("evaluating.resume", key=keep_run(without(run).with_choices(layout="")))}
