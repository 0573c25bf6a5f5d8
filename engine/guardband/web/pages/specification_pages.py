"""The pages for limits: the list, the grid for entering them, approval and the next edition."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, request, url_for
from markupsafe import Markup

import guardband
from guardband.audit.check.checker import check_file
from guardband.base.messages import Message
from guardband.base.problems import Problem, refusal
from guardband.base.yaml_editor import with_data
from guardband.web import specification_files
from guardband.web.display_names import names_of
from guardband.web.forms import limit_grid
from guardband.web.forms.limit_grid import Item, imported, imported_cells
from guardband.web.runs import address_with
from guardband.web.specification_files import BLANK, new_path, path_of, reference_of, saved, why_locked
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
from guardband.workspace.lookup import files_of_kind

routes = Blueprint("specifications", __name__, url_prefix="/specifications")
_BLANK_ROWS = 5
_CASES = ("genitive", "instrumental", "locative")


@routes.get("/")
def index() -> str:
    return page("specifications.html", items=names_of("specification"))


def _grid(items: list[Item], *, opened: int = -1, faults: dict[int, list[Problem]] | None = None) -> str:
    rows = [
        {
            "item": item,
            "kept": json.dumps(item),
            "fields": limit_grid.fields_of(item, workbench().lang),
            "conditions": limit_grid.conditions_of(item.get("when", {})),
            "unjudged": limit_grid.unjudged_words(item),
            "faults": (faults or {}).get(at, []),
        }
        for at, item in enumerate(items)
    ]
    return page("limit_grid.html", rows=rows, opened=opened, columns=limit_grid.COLUMNS)


@routes.get("/+")
def blank() -> str:
    return page("specification.html", data={}, title="", grid=Markup(_grid([{}] * _BLANK_ROWS)))


@routes.get("/<reference>")
def editor(reference: str) -> str:
    _, data = saved(path := path_of(reference))
    locked = why_locked(path, data)
    return page(
        "specification.html",
        reference=reference_of(data),
        data=data,
        title=shown_text(data["title"]),
        locked=locked,
        seal=specification_files.seal_of(path, data),
        problems=check_file(workbench().catalogue(), path),
        stamp=stamp_of([path]),
        grid=Markup(_grid(data["limits"] + ([] if locked else [{}]))),
    )


@routes.post("/+")
@routes.post("/<reference>")
def edit(reference: str = "") -> dict[str, Any]:
    """An action is a verb, then the row and the column that it was pressed in."""
    items = [limit_grid.typed_item(row, workbench().lang) for row in typed_rows("rows")]
    verb, *numbers = typed("action").split(":")
    row, column = (*map(int, numbers), 0, 0)[:2]
    if verb == "save":
        with workbench().saving:
            return _save(reference, items)
    notices: list[Message] = []
    if verb == "import" and (file := request.files.get("table")) and file.filename:
        found, notices = imported(file.read(), file.filename)
        items = [*filter(None, items), *found]
    elif verb == "paste" and not column and (table := imported_cells(typed("cells"))):
        items, notices = [*filter(None, items), *table[0]], table[1]
    elif verb == "paste":
        items = limit_grid.with_cells(items, typed("cells"), row, column, workbench().lang)
    elif verb == "remove":
        del items[row : row + 1]
    items += [{}] * (_BLANK_ROWS if verb == "add" else not items or bool(items[-1]))
    told = page("problems.html", problems=[Problem(notice, severity="warning") for notice in notices])
    return swap({"table": "", "cells": ""}, grid=_grid(items, opened=row if verb == "open" else -1), told=told)


def _to_save(reference: str) -> tuple[Path, str, dict[str, Any]]:
    if not typed_line("title"):
        raise refusal("web.title_missing")
    inflected = filled({case: typed_line(f"inflected.{case}") for case in _CASES})
    if reference:
        text, data = saved(path := path_of(reference))
        if why_locked(path, data):
            raise refusal("web.sealed_not_saved")
        return (
            path,
            text,
            filled(data | {"title": reworded(data["title"], typed_line("title")), "inflected": inflected}),
        )
    taken = {name.partition("@")[0] for name in files_of_kind(workbench().root, "specification")}
    name = free_id(typed_line("title"), {*taken, *workbench().catalogue().index}, "limits")
    data = {"format": "1", "id": name, "edition": "1", "title": typed_line("title")}
    return new_path(data), BLANK, filled(data | {"inflected": inflected})


def _save(reference: str, items: list[Item]) -> dict[str, Any]:
    path, text, data = _to_save(reference)
    if reference and typed("stamp") != (stamp := stamp_of([path])):
        return swap({"stamp": stamp}, alert=page("conflict.html"))
    if not (items := list(filter(None, items))):
        raise refusal("web.no_limits_typed")
    data["limits"] = items
    slips = [(at, Problem(slip)) for at, item in enumerate(items) if (slip := limit_grid.slip_in(item))]
    if errors := slips or specification_files.errors_by_entry(path, with_data(text, data, "specification")):
        faults: dict[int, list[Problem]] = {}
        for at, problem in errors:
            faults.setdefault(-1 if at is None else at, []).append(replace(problem, place=None))
        alert = page("problems.html", problems=[Problem(Message("web.grid_has_errors")), *faults.get(-1, [])])
        return swap(grid=_grid([*items, {}], faults=faults), alert=alert)
    specification_files.write(path, text, data, replace=bool(reference))
    if typed("for_results") and not check_file(workbench().catalogue(), path):
        return {"go": address_with(limits=reference_of(data))}
    return {"go": url_for(".editor", reference=reference_of(data), saved=1)}


@routes.post("/<reference>/use")
def use(reference: str) -> dict[str, Any]:
    return {"go": address_with(limits=reference_of(saved(path_of(reference))[1]))}


@routes.post("/<reference>/next")
def start_next(reference: str) -> dict[str, Any]:
    with workbench().saving:
        text, data = saved(path_of(reference))
        data = specification_files.as_next_edition(data)
        specification_files.write(new_path(data), text, data, replace=False)
    return {"go": url_for(".editor", reference=reference_of(data))}


@routes.post("/<reference>/seal")
def seal(reference: str) -> dict[str, Any]:
    with workbench().saving:
        if typed("stamp") != stamp_of([path_of(reference)]):
            raise refusal("web.changed_since_shown")
        if not typed_line("approver"):
            raise refusal("web.approver_missing")
        guardband.seal(reference, approver=typed_line("approver"), workspace=workbench().root)
    return {"go": url_for(".editor", reference=reference)}
