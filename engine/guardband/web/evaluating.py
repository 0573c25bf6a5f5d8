"""Evaluate: a file or pasted cells, how its columns were understood, the verdicts, and the documents."""

import io
import secrets
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, request
from markupsafe import Markup

import guardband
from guardband.api.arguments import make_request
from guardband.documents.diagrams import decision_diagram
from guardband.formulas.operators import write_value
from guardband.judging.criteria import Criteria
from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.judging.opening import layout_for
from guardband.messages import say
from guardband.outputs.labels import cells, counts, verdict_label
from guardband.problems import GuardbandError, refusal
from guardband.quantities.names import fold
from guardband.reading.formats.grid import column_letter
from guardband.reading.formats.workbooks import workbook_grids
from guardband.reading.meaning.headers import FIELDS, candidates, positions
from guardband.reading.opening import find_heading
from guardband.saving import Output
from guardband.web.workbench import download, named, page, swap, typed, workbench
from guardband.workspace.lookup import files_of_kind

routes = Blueprint("evaluating", __name__)
MOST_ROWS = 100_000
PAGE = 100
_RUNS_KEPT = 3


@dataclass
class Run:
    job: Job
    decisions: list[Decision]
    output: Output
    record: bytes = b""


@routes.get("/")
def start() -> str:
    return page(
        "evaluate.html",
        items=workbench().listed("contract", "policy", "specification"),
        layouts=files_of_kind(workbench().root, "layout"),
    )


def upload() -> tuple[bytes, str]:
    file = request.files.get("file")
    if file and file.filename:
        return file.read(), file.filename
    return typed("pasted").encode() if typed("pasted").strip() else b"", say("web.pasted_name", workbench().lang)


def _chosen_columns() -> dict[str, str]:
    """The user's corrections. Once there are any, every field is as the page shows it."""
    if not typed("corrected"):
        return {}
    columns = dict.fromkeys(FIELDS, "")
    for key, field in request.form.items():
        if key.startswith("column:") and field in columns:
            if columns[field]:
                raise refusal("web.field_twice", field=say(f"terms.{field}", workbench().lang))
            columns[field] = key.removeprefix("column:")
    return columns


def _reading(content: bytes, name: str, criteria: Criteria) -> str:
    """The columns as they were found, shown even when they are not enough to judge by."""
    layout = layout_for(criteria)
    layout = replace(layout, columns={}) if typed("corrected") else layout
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        (path := Path(folder, "upload")).write_bytes(content)
        heading = find_heading(path, name, layout, "result", [])
        sheets = [grid.sheet for grid in workbook_grids(path, name) or ()]
    headers = heading.headers
    fields = {at: field for field, found in candidates(headers, layout.columns, layout.ignore).items() for at in found}
    rows = [row for number, row in heading.top.items() if number > heading.row]
    columns = []
    for at, header in enumerate([] if criteria.request.layout else headers):
        key = header if header and len(positions(headers, header)) == 1 else f"#{column_letter(at)}"
        samples = list(dict.fromkeys(row[at].strip() for row in rows if at < len(row) and row[at].strip()))[:3]
        if header or samples:
            field = typed(f"column:{key}") if typed("corrected") else fields.get(at, "")
            columns.append({"key": key, "header": header or column_letter(at), "field": field, "samples": samples})
    return page(
        "reading.html", columns=columns, fields=FIELDS, sheets=sheets, sheet=heading.grid.sheet, form=request.form
    )


def _job(parts: dict[str, str]) -> Job | None:
    """None while the results or the rule are not chosen. Parts of the page go into `parts` as they become known."""
    kind, _, reference = typed("rule").partition(":")
    catalogue, lang = workbench().catalogue(), workbench().lang
    policy = catalogue.find(named(reference) or "").policy if kind == "policy" else None
    same_policy = typed("parameters_of") == reference
    if not same_policy:
        parts["parameters"] = page("parameters.html", policy=policy, reference=reference, write_value=write_value)
    content, name = upload()
    if not content or not reference:
        parts |= {"results": page("waiting.html", has_results=bool(content)), "reading": ""}
        return None
    chosen: dict[str, Any] = {key: named(typed(key)) for key in ("limits", "layout")}
    chosen |= {key: typed(key) or None for key in ("date", "sheet", "decimal_mark", "lang")}
    chosen["policy" if policy else "contract"] = named(reference)
    settings = {key: typed(f"set:{key}") for key in policy.parameters} if policy and same_policy else {}
    options = make_request(**chosen, settings=settings)
    criteria = Criteria(options, catalogue, default_lang=lang)
    parts["reading"] = _reading(content, name, criteria)
    if not options.layout and (columns := _chosen_columns()):
        criteria = Criteria(replace(options, columns=columns), catalogue, default_lang=lang)
    job = Job(criteria, io.BytesIO(content), name)
    if job.table.count > MOST_ROWS:
        raise refusal("web.too_many_rows", most=MOST_ROWS)
    return job


@routes.post("/evaluate")
def evaluate() -> dict[str, Any]:
    parts: dict[str, str] = {}
    runs, key, lang = workbench().runs, secrets.token_hex(8), workbench().lang
    try:
        if (job := _job(parts)) is None:
            return swap(**parts)
        runs[key] = run = Run(job, list(job), Output(job))
    except GuardbandError as error:
        # In place of the verdicts, so that earlier ones never stand under a new choice.
        return swap(
            results=page("problems.html", problems=error.problems, help=say("web.correct_above", lang)), **parts
        )
    for old in list(runs)[:-_RUNS_KEPT]:
        runs.pop(old, None)
    tally = Counter((decision.verdict, decision.kind) for decision in run.decisions)
    filters = [
        {"value": f"{verdict}:{kind}", "verdict": verdict, "label": label, "count": count}
        for verdict, kind, label, count in counts(tally, lang)
    ]
    return swap(results=page("results.html", key=key, run=run, filters=filters, rows=Markup(_rows(key, run))), **parts)


def _run(key: str) -> Run:
    if key not in workbench().runs:
        raise refusal("web.run_gone")
    run: Run = workbench().runs[key]
    return run


def _rows(key: str, run: Run) -> str:
    lang, wanted, words = workbench().lang, request.args.get("verdict", ""), fold(request.args.get("search", ""))
    found = [
        (at, decision)
        for at, decision in enumerate(run.decisions)
        if wanted in ("", f"{decision.verdict}:{decision.kind}")
        and (not words or words in fold(decision.sample or "") or words in fold(decision.parameter or ""))
    ]
    start = max(0, request.args.get("start", 0, type=int))
    rows = [
        {
            "at": at,
            "decision": decision,
            "cells": cells(decision, lang),
            "label": verdict_label(decision.verdict, decision.kind, lang),
            "diagram": decision_diagram(decision, lang),
        }
        for at, decision in found[start : start + PAGE]
    ]
    return page("rows.html", key=key, rows=rows, start=start, total=len(found), size=PAGE)


@routes.get("/runs/<key>/rows")
def rows(key: str) -> dict[str, Any]:
    return swap(rows=_rows(key, _run(key)))


@routes.get("/runs/<key>/rows/<int:at>")
def explanation(key: str, at: int) -> dict[str, Any]:
    for decision in _run(key).decisions[at : at + 1]:
        diagram = decision_diagram(decision, workbench().lang)
        return swap(
            dialog=page("explanation.html", decision=decision, steps=guardband.explain(decision), diagram=diagram)
        )
    raise refusal("web.run_gone")


@routes.get("/runs/<key>/download/<any(pdf, xlsx, csv, record):name>")
def document(key: str, name: str) -> Response:
    run, file = _run(key), io.BytesIO()
    stem = Path(run.job.name).stem
    if name != "record":
        run.output.write(name, file)
        return download(file.getvalue(), f"{stem}-{say('web.file_verdicts', run.job.lang)}.{name}")
    if not run.record:
        run.output.write_record(file)
        run.record = file.getvalue()
    return download(run.record, f"{stem}-{say('web.file_record', run.job.lang)}.zip")
