"""The pages for issued reports: finding, opening, verifying, amending and withdrawing them."""

import json
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from markupsafe import Markup

from guardband.api.arguments import make_request
from guardband.base.names import fold
from guardband.base.storage import portable_name
from guardband.base.yaml_document import read_document
from guardband.records.issue import withdraw_report
from guardband.records.issued_reports import IssuedReport, ReportFilter, file_of, reports_in, stored_bytes
from guardband.records.record import open_record
from guardband.records.register import Register
from guardband.records.register_entry import RECORD
from guardband.records.register_verification import verify_register, verify_report
from guardband.web.display_names import names_by_reference, names_of
from guardband.web.runs import Run, keep_run
from guardband.web.workbench import download, filled, page, swap, typed_line, workbench
from guardband.workspace.letterhead import letterhead_of

routes = Blueprint("reports", __name__, url_prefix="/register")
MOST_SHOWN = 200
_SEARCH = ("sample", "client", "edition", "date_from", "date_to")


def _search() -> dict[str, Any]:
    return filled({name: request.args.get(name, "").strip() for name in _SEARCH})


def _found() -> str:
    """A part of a sample's name or of a number is enough, as the list follows the typing."""
    wanted = _search()
    words, edition = fold(wanted.pop("sample", "")), wanted.pop("edition", "")
    wanted |= {name: make_request(date=wanted.get(name)).day for name in ("date_from", "date_to")}
    entries, problems = Register(workbench().root).readable()
    reports = [
        each
        for each in reversed(reports_in(entries, ReportFilter(**wanted)))
        if (not words or any(words in fold(name) for name in (each.number, *each.samples)))
        and (not edition or edition in (*each.policies, *each.specifications))
    ]
    return page(
        "register_rows.html",
        reports=reports[:MOST_SHOWN],
        total=len(reports),
        searching=bool(_search()),
        problems=problems,
    )


@routes.get("/")
def index() -> str | dict[str, Any]:
    if request.headers.get("X-Fragment"):
        return swap(found=_found()) | {"address": url_for(".index", **_search())}
    issued = workbench().reports()
    used = {reference for each in issued for reference in (*each.policies, *each.specifications)}
    items = [item for item in names_of("policy", "specification") if item.reference in used]
    return page(
        "register.html",
        found=Markup(_found()),
        wanted=_search(),
        items=items,
        any_issued=bool(Register(workbench().root).names()),
    )


def _report(position: int) -> IssuedReport:
    return next((each for each in workbench().reports() if each.position == position), None) or abort(404)


@routes.get("/<int:position>")
def report(position: int) -> str:
    return page(
        "report.html",
        report=_report(position),
        positions={each.number: each.position for each in workbench().reports()},
        names=names_by_reference("policy", "specification"),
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
    return swap(verified=page("verified.html", result=verify_register(workbench().root), whole=True))


@routes.post("/<int:position>/verify")
def verify(position: int) -> dict[str, Any]:
    return swap(verified=page("verified.html", result=verify_report(Register(workbench().root), _report(position))))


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


@routes.post("/<int:position>/amend")
def amend(position: int) -> dict[str, Any]:
    """Back to the file and the choices that the report was issued from, so that any of them can be corrected."""
    found, register = _report(position), Register(workbench().root)
    stored_bytes(register, found, RECORD)
    with open_record(file_of(register, found, RECORD)) as record:
        asked, source = record.request, record.manifest["input"]
        content = record.members[source["member"]].read_bytes()
        layout = read_document(record.file("layout", asked.layout)).data if asked.layout else {}
    known = names_by_reference("policy", "specification")
    policy = next((each for each in found.policies if (asked.policy or "") in (each, each.partition("@")[0])), "")
    choices = {
        "amends": found.number,
        "rule": f"contract:{found.contract}" if found.contract else policy and f"policy:{policy}",
        "parameters_of": policy,
        "limits": next((each for each in found.specifications if asked.limits and each in known), ""),
        "date": asked.day.isoformat() if asked.day and found.contract else "",
        "base_layout": layout and json.dumps(layout),
        **{name: getattr(asked, name) for name in ("lang", "requirement", "sheet", "encoding", "decimal_mark")},
        **{f"column:{header}": field for field, header in asked.columns.items() if header},
        **{f"set:{name}": value for name, value in asked.settings.items()},
    }
    run = Run(source["name"].replace("\\", "/").rpartition("/")[2], content, filled(choices))
    return {"go": url_for("evaluating.resume", key=keep_run(run))}
