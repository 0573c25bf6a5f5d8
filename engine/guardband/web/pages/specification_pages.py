"""The pages for limits and for methods: the lists, and the grid for entering either.

The same routes serve both, under the names `specifications` and `methods`.
"""

import json
from pathlib import Path
from typing import Any

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

from guardband.audit.check.checker import check_file
from guardband.base.messages import Message
from guardband.base.problems import Problem, refusal
from guardband.records.issued_under import IssuedUnder
from guardband.web import list_files
from guardband.web.display_names import names_of
from guardband.web.document_life import conflict, document_of, is_locked, locked_meanwhile
from guardband.web.forms import limit_grid
from guardband.web.forms.grid_checks import Mark, doubts_about, errors_by_row, unjudged_words, with_sums
from guardband.web.forms.limit_grid import Item
from guardband.web.forms.limit_import import imported, merged, pasted_rows, with_cells
from guardband.web.list_files import ENTRIES, saved
from guardband.web.pages.life_pages import life_part
from guardband.web.runs import address_with
from guardband.web.workbench import (
    filled,
    free_id,
    page,
    reworded,
    shown_text,
    stamp_of,
    swap,
    typed,
    typed_line,
    typed_rows,
    workbench,
)
from guardband.workspace.new_files import edition_path, next_edition
from guardband.workspace.seals import KINDS

routes = Blueprint("specifications", __name__, url_prefix="/specifications")
_BLANK_ROWS = 5
_CASES = ("genitive", "instrumental", "locative")


def _kind() -> str:
    return "methods" if request.blueprint == "methods" else "specification"


@routes.get("/")
def index() -> str:
    return page("specifications.html", items=names_of("specification", "methods"))


def _grid(items: list[Item], *, opened: int = -1, errors: dict[int, list[Mark]] | None = None) -> str:
    rows = []
    for at, item in enumerate(items):
        marks = [*(errors or {}).get(at, ()), *doubts_about(_kind(), item)]
        rows.append(
            {
                "item": item,
                "kept": json.dumps(item),
                "fields": limit_grid.fields_of(item, workbench().lang),
                "conditions": limit_grid.conditions_of(item.get("when", {})),
                "unjudged": unjudged_words(item),
                "problems": [mark.problem for mark in marks],
                "marked": {mark.cell: mark.problem.severity for mark in reversed(marks)},
                "is_faulty": at in (errors or {}),
            }
        )
    return page("limit_grid.html", rows=rows, opened=opened, columns=limit_grid.COLUMNS[_kind()], kind=_kind())


@routes.get("/+")
def blank() -> str:
    return page("specification.html", kind=_kind(), data={}, title="", grid=Markup(_grid([{}] * _BLANK_ROWS)))


@routes.get("/<reference>")
def editor(reference: str) -> str:
    document = document_of(kind := _kind(), reference)
    _, data = saved(kind, path := document.path)
    locked = is_locked(kind, document.reference, path)
    return page(
        "specification.html",
        kind=kind,
        reference=document.reference,
        data=data,
        title=shown_text(data.get("title")),
        locked=locked,
        life=life_part(document),
        problems=[*IssuedUnder(workbench().root).warnings(document), *check_file(workbench().catalogue(), path, kind)],
        stamp=stamp_of([path]),
        grid=Markup(_grid(data[ENTRIES[kind]] + ([] if locked else [{}]))),
    )


@routes.post("/+")
@routes.post("/<reference>")
def edit(reference: str = "") -> ResponseReturnValue:
    """An action is a verb, then the row and the column that it was pressed in."""
    items = [limit_grid.typed_item(row, workbench().lang) for row in typed_rows("rows")]
    verb, *numbers = typed("action").split(":")
    row, column = (*map(int, numbers), 0, 0)[:2]
    kind, items = _kind(), with_sums(items)
    if verb in ("save", "save_as_next") or typed("overwrite"):
        with workbench().saving:
            return _save(reference, items, as_next=verb == "save_as_next")
    notices: list[Message] = []
    if verb == "import" and (file := request.files.get("table")) and file.filename:
        items, notices = merged(items, imported(kind, file.read(), file.filename))
    elif verb == "paste" and not column:
        items, notices = merged(items, pasted_rows(kind, typed("cells")))
    elif verb == "paste":
        items = with_cells(kind, items, typed("cells"), row, column)
    elif verb == "remove":
        del items[row : row + 1]
    items = with_sums(items) + [{}] * (_BLANK_ROWS if verb == "add" else not items or bool(items[-1]))
    errors = errors_by_row(kind, Path("grid"), items) if verb != "add" else {}
    # The details that were just opened may take the place of a limit.
    if verb == "open" and [mark.problem.code for mark in errors.get(row, ())] == ["row_needs_limit"]:
        del errors[row]
    told = page("problems.html", problems=[Problem(notice, severity="warning") for notice in notices])
    grid = _grid(items, opened=row if verb == "open" else -1, errors=errors)
    return swap({"table": "", "cells": ""}, grid=grid, told=told)


def _to_save(kind: str, reference: str) -> tuple[Path, str, dict[str, Any]]:
    """The file, its text, and its data with all that the form has above the grid."""
    if kind == "specification" and not typed_line("title"):
        raise refusal("web.title_missing")
    head: dict[str, Any] = {key: typed(key) for key in ("valid_from", "valid_until") if key in request.form}
    head["inflected"] = filled({case: typed_line(f"inflected.{case}") for case in _CASES})
    if reference:
        document = document_of(kind, reference)
        text, data = saved(kind, document.path)
        return document.path, text, filled(data | head | {"title": reworded(data.get("title"), typed_line("title"))})
    catalogue = workbench().catalogue()
    name = free_id(typed_line("title"), {name for each in KINDS for name in catalogue.index_of(each)}, ENTRIES[kind])
    data = {"format": "1", "id": name, "edition": "1", "title": typed_line("title")}
    return edition_path(catalogue.root, kind, name, "1"), list_files.blank_text(kind), filled(data | head)


def _save(reference: str, items: list[Item], *, as_next: bool) -> ResponseReturnValue:
    """`as_next` takes what was typed into a new edition, where this one can no longer be changed."""
    path, text, data = _to_save(kind := _kind(), reference)
    if reference and not as_next:
        document = document_of(kind, reference)
        if refused := locked_meanwhile(kind, document.reference, path, "limits") or conflict([path], "limits"):
            return refused
    if not (items := list(filter(None, items))):
        raise refusal("web.no_limits_typed")
    if errors := errors_by_row(kind, path, items):
        alert = page("problems.html", problems=[Problem(Message("web.grid_has_errors"))])
        return swap(grid=_grid([*items, {}], errors=errors), alert=alert)
    data[ENTRIES[kind]] = items
    if as_next:
        data["edition"] = next_edition(list(workbench().catalogue().index_of(kind)[data["id"]]))
        path = edition_path(workbench().root, kind, data["id"], data["edition"])
    list_files.write(kind, path, text, data, replace=bool(reference) and not as_next)
    reference = f"{data['id']}@{data['edition']}"
    if typed("for_results") and not check_file(workbench().catalogue(), path):
        return {"go": address_with(limits=reference)}
    return {"go": url_for(".editor", reference=reference, saved=1)}


@routes.post("/<reference>/use")
def use(reference: str) -> dict[str, Any]:
    return {"go": address_with(limits=document_of("specification", reference).reference)}
