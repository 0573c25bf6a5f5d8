"""The file's table with what each part was taken for, and remembering that for the next such file."""

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from flask import Blueprint, url_for

from guardband.judging.inspection import Inspection, inspect_table
from guardband.judging.opening import read_results
from guardband.messages import say
from guardband.problems import GuardbandError
from guardband.reading.account import Account, Column
from guardband.reading.layout import layout_data
from guardband.reading.meaning.headers import FIELDS, FURTHER_FIELDS
from guardband.web.corrections import (
    UNCERTAINTY_KINDS,
    is_corrected,
    pointed,
    read_upload,
    role_label,
    without,
    without_pointing,
)
from guardband.web.evaluations import file_criteria
from guardband.web.runs import Run, keep_run, posted_run
from guardband.web.workbench import filled, free_id, page, workbench
from guardband.workspace.layouts import save_layout
from guardband.workspace.lookup import files_of_kind

routes = Blueprint("layouts", __name__)
_RESULT_ROWS_SHOWN, _MOST_ROWS, _MOST_COLUMNS, _MOST_VALUES = 8, 40, 100, 20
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
    """`role` is a key of the messages `account.row_…`, or empty for results."""

    number: int
    cells: list[str]
    role: str
    label: str


def _inspection(run: Run) -> Inspection | None:
    """Where a correction makes the file unreadable, the table is shown without it, so that it can be taken back."""
    for attempt in (run, without_pointing(run), without(run)):
        with suppress(GuardbandError), tempfile.TemporaryDirectory(prefix="guardband-") as folder:
            (path := Path(folder, "upload")).write_bytes(run.content)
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
    for number, cells in islice(account.top.items(), _MOST_ROWS):
        role = account.left_out.get(number, "")
        field = next((fields[key] for key in (number, *cells[:3]) if role and key in fields), "")
        label = role_label(field, lang) if field else say(f"account.row_{role}" if role else "web.row_results", lang)
        results += not role
        if role or results <= _RESULT_ROWS_SHOWN:
            yield ShownRow(number, cells, role, label)


def _options(roles: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(role, role_label(role, workbench().lang)) for role in roles]


def _table(run: Run, inspection: Inspection) -> dict[str, Any]:
    account, lang = inspection.account, workbench().lang
    flags = [*pointed(run, "flag:"), *inspection.unknown("unknown_flag", "unknown_qualifier")]
    kinds = [*pointed(run, "kind:"), *inspection.unknown("unknown_uncertainty_kind")]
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
        "row_roles": _options(("header_row", "first_row", *_ROW_ROLES[account.shape])),
        "flags": list(dict.fromkeys(flags))[: len(pointed(run, "flag:")) + _MOST_VALUES],
        "kinds": list(dict.fromkeys(kinds))[: len(pointed(run, "kind:")) + _MOST_VALUES],
        "unclear": unclear,
        "faulty": faulty,
        "unfolded": faulty or unclear or flags or kinds or is_corrected(run),
        "remembered": bool(inspection.table.layout.path) and filled(run.choices) == filled(without(run).choices),
    }


def account_part(run: Run, *, failed: bool) -> str:
    inspection = _inspection(run)
    return page(
        "reading.html",
        chosen=run.chosen,
        failed=failed,
        flag_meanings=_options(_FLAG_MEANINGS),
        uncertainty_kinds=_options(tuple(UNCERTAINTY_KINDS)),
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
    plain, found = without(run).with_choices(layout=""), None
    with suppress(GuardbandError):
        found = read_upload(plain, file_criteria(plain))[0].layout.path
    with workbench().saving:
        taken = {*files_of_kind(root, "layout"), *(path.stem for path in root.glob("layouts/*"))}
        is_update = found is not None and found == root / "layouts" / f"{found.stem}.yaml"
        name = found.stem if found and is_update else free_id(Path(run.name).stem, taken, "layout")
        save_layout(root, name, layout_data(account.layout), replace=is_update)
    return {"go": url_for("evaluating.resume", key=keep_run(plain))}
