"""Keeping a signed copy from a report's page, and checking a report's PDF that was dropped on the first page."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, Response, abort, request, url_for

from guardband.base.messages import WORKBENCH
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.records.issued_reports import IssuedReport, stored_bytes
from guardband.records.register import Register
from guardband.records.verification import PDF_START
from guardband.web.runs import Run, kept_run
from guardband.web.workbench import download, page, swap, workbench

routes = Blueprint("signatures", __name__)
MOST_SHOWN = 500


def _issued(position: int) -> IssuedReport:
    return {each.position: each for each in workbench().reports()}.get(position) or abort(404)


@routes.post("/register/<int:position>/signed")
def keep(position: int) -> dict[str, Any]:
    from guardband.records.signed_copy import keep_signed_copy

    file, number = request.files.get("signed"), _issued(position).number
    if not (file and file.filename):
        raise refusal("web.choose_signed_file")
    keep_signed_copy(workbench().root, number, file.read(), Place(file.filename), workbench().lang)
    return swap(signatures=page("signed_copies.html", report=_issued(position), is_new=True))


@routes.get("/register/<int:position>/signed/<int:entry>")
def copy(position: int, entry: int) -> Response:
    kept = {each.position: each for each in _issued(position).signed_copies}.get(entry) or abort(404)
    return download(stored_bytes(Register(workbench().root), kept, kept.document), kept.document)


def checked_report(run: Run, trusted: Sequence[Any] = ()) -> str:
    """What takes the place of the verdicts. Empty for a file that is no PDF."""
    if not run.content.startswith(PDF_START):
        return ""
    from guardband.records.report_verification import facts_told, proof_told, verify_pdf

    lang = workbench().lang
    try:
        found = verify_pdf(run.content, Place(run.name), trusted=trusted)
    except GuardbandError as error:
        return page("checked_report.html", problems=error.problems)
    return page(
        "checked_report.html",
        found=found,
        problems=[*found.problems, *found.warnings],
        facts=facts_told(found, lang),
        proof=proof_told(found, lang, WORKBENCH) if found.ok else [],
        most=MOST_SHOWN,
        trusting=url_for("signatures.trust", key=run.key),
    )


@routes.post("/runs/<key>/trust")
def trust(key: str) -> dict[str, Any]:
    """The certificate serves for this one check, and is not kept."""
    from guardband.records.pdf_signatures import certificates_in

    file = request.files["certificate"]
    return swap(results=checked_report(kept_run(key), certificates_in(file.read(), file.filename or "-")))
