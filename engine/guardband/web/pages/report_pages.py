"""The pages for issued reports: finding, opening, verifying, amending and withdrawing them."""

import json
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from markupsafe import Markup

from guardband.api.arguments import make_request
from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Problem
from guardband.base.storage import portable_name
from guardband.base.yaml_document import read_document
from guardband.records.amendment import as_issued
from guardband.records.issue import withdraw_report
from guardband.records.issued_reports import (
    IssuedReport,
    ReportFilter,
    file_of,
    history_of,
    reports_in,
    stored_bytes,
    valid_reports_on,
)
from guardband.records.issued_under import references_in
from guardband.records.record import open_record
from guardband.records.register import Register
from guardband.records.register_entry import RECORD, read_entry
from guardband.records.register_verification import verify_register, verify_report
from guardband.records.verification import matches
from guardband.web.display_names import names_by_reference, names_of
from guardband.web.runs import Run, keep_run
from guardband.web.workbench import download, filled, page, swap, typed_line, workbench
from guardband.workspace.letterhead import letterhead_of
from guardband.workspace.seals import KINDS

routes = Blueprint("reports", __name__, url_prefix="/register")
PAGE, MOST_VERDICTS = 50, 500
_SEARCH = ("sample", "client", "edition", "status", "date_from", "date_to")


def _search() -> dict[str, Any]:
    return filled({name: request.args.get(name, "").strip() for name in _SEARCH})


def _references(report: IssuedReport) -> list[str]:
    return [reference for kind in KINDS for reference in references_in(report, kind)]


def _found() -> str:
    """A part of a sample's name or of a number is enough, as the list follows the typing."""
    wanted = _search()
    words, edition = fold(wanted.pop("sample", "")), wanted.pop("edition", "")
    status, start = wanted.pop("status", ""), max(0, request.args.get("start", 0, type=int))
    wanted |= {name: make_request(date=wanted.get(name)).day for name in ("date_from", "date_to")}
    entries, problems = Register(workbench().root).readable()
    reports = [
        each
        for each in reversed(reports_in(entries, ReportFilter(**wanted)))
        if (not words or any(words in fold(name) for name in (each.number, *each.samples)))
        and (not edition or edition in _references(each))
        and status in ("", each.status)
    ]
    return page(
        "register_rows.html",
        reports=reports[start : start + PAGE],
        start=start,
        size=PAGE,
        wanted=_search(),
        total=len(reports),
        searching=bool(_search()),
        problems=problems,
    )


@routes.get("/")
def index() -> str | dict[str, Any]:
    if request.headers.get("X-Fragment"):
        return swap(found=_found()) | {"address": url_for(".index", start=request.args.get("start"), **_search())}
    issued = workbench().reports()
    used = {reference for each in issued for reference in _references(each)}
    items = [replace(item, offered=True) for item in names_of(*KINDS) if item.reference in used]
    return page(
        "register.html",
        found=Markup(_found()),
        wanted=_search(),
        items=items,
        any_issued=bool(Register(workbench().root).names()),
    )


def _report(position: int) -> IssuedReport:
    found = next((each for each in workbench().reports() if each.position == position), None)
    if found is None and position in (register := Register(workbench().root)).positions():
        try:
            read_entry(register.folder_of(position))
        except GuardbandError as error:
            raise GuardbandError(*(register.with_number(each, position) for each in error.problems)) from None
    return found or abort(404)


@routes.get("/<int:position>")
def report(position: int) -> str:
    found, reports = _report(position), workbench().reports()
    try:
        decisions, problems = as_issued(Register(workbench().root), found)[1], []
    except GuardbandError as error:
        decisions, problems = [], list(error.problems)
    return page(
        "report.html",
        report=found,
        history=history_of(reports, found),
        covering=valid_reports_on(reports, found.client, found.samples),
        decisions=decisions[:MOST_VERDICTS],
        total=len(decisions),
        problems=problems,
        names=names_by_reference(*KINDS),
        signatories=letterhead_of(workbench().root).signatories,
    )


@routes.get("/<int:position>/<any(document, record):part>")
def stored(position: int, part: str) -> Response:
    found = _report(position)
    name = found.document if part == "document" else RECORD
    content = stored_bytes(Register(workbench().root), found, name)
    return download(content, name if part == "document" else f"{portable_name(found.number)}-{RECORD}")


@routes.post("/verify")
def verify_all() -> dict[str, Any]:
    return swap(
        verified=page(
            "verified.html",
            result=verify_register(workbench().root, typed_line("digest") or None),
            whole=True,
            noted=typed_line("digest"),
        )
    )


@routes.post("/<int:position>/verify")
def verify(position: int) -> dict[str, Any]:
    found, noted = _report(position), typed_line("digest")
    result = verify_report(Register(workbench().root), found)
    if noted and not any(matches(digest, noted) for digest in (found.digest, found.entry_digest)):
        result.problems.append(Problem(Message("web.other_check_code", number=found.number)))
    return swap(verified=page("verified.html", result=result, noted=noted))


@routes.post("/<int:position>/withdraw")
def withdraw(position: int) -> dict[str, Any]:
    withdraw_report(workbench().root, _report(position).number, by=typed_line("by"), reason=typed_line("reason"))
    return {"go": url_for(".report", position=position)}


@routes.get("/<int:position>/notice")
def notice(position: int) -> Response:
    withdrawal = _report(position).withdrawal
    if not (withdrawal and withdrawal.document):
        abort(404)
    return download(stored_bytes(Register(workbench().root), withdrawal, withdrawal.document), withdrawal.document)


def _limits_for_amending(report: IssuedReport, asked: str, known: dict[str, str]) -> str:
    """The edition that was used; where the results' dates chose among several, the id that follows them."""
    used = [each for each in report.specifications if asked and each in known]
    return asked if used[1:] else "".join(used)


@routes.post("/<int:position>/amend")
def amend(position: int) -> dict[str, Any]:
    """Back to the file and the choices that the report was issued from, so that any of them can be corrected."""
    found, register = _report(position), Register(workbench().root)
    stored_bytes(register, found, RECORD)
    with open_record(file_of(register, found, RECORD)) as record:
        asked, source = record.request, record.manifest["input"]
        is_dated = record.criteria().is_dated
        content = record.members[source["member"]].read_bytes()
        layout = read_document(record.members[asked.layout]).data if asked.layout else {}
    known = names_by_reference("policy", "specification")
    policy = asked.policy or ""
    choices = {
        "amends": found.number,
        "rule": f"contract:{found.contract}" if found.contract else policy and f"policy:{policy}",
        "parameters_of": policy,
        "limits": _limits_for_amending(found, asked.limits or "", known),
        "date": asked.day.isoformat() if asked.day and is_dated else "",
        "base_layout": layout and json.dumps(layout),
        **{name: getattr(asked, name) for name in ("lang", "requirement", "sheet", "encoding", "decimal_mark")},
        **{f"column:{header}": field for field, header in asked.columns.items() if header},
        **{f"set:{name}": value for name, value in asked.settings.items()},
    }
    run = Run(source["name"].replace("\\", "/").rpartition("/")[2], content, filled(choices))
    return {"go": url_for("evaluating.resume", key=keep_run(run))}
