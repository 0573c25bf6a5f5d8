"""The page for issuing a report: its samples, its signers, and what stands in its way."""

import hashlib
from dataclasses import replace
from typing import Any

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from werkzeug.datastructures import MultiDict

from guardband.base.messages import say
from guardband.base.problems import GuardbandError, Problem, refusal
from guardband.judging.decision import Decision
from guardband.judging.samples.conclusions import samples_of
from guardband.records.document_options import kept_options, options_to_follow
from guardband.records.gate import Cause
from guardband.records.issue import Order, causes_of, issue_report, next_number
from guardband.records.issued_reports import VALID, IssuedReport, report_keyed
from guardband.records.preview import preview
from guardband.records.register import Register, comparable
from guardband.reports.presentation import ITEM_DETAILS, JOB_DETAILS, Presentation
from guardband.web.display_names import names_by_reference
from guardband.web.evaluations import EvaluatedRun, evaluate_run, evaluation_of
from guardband.web.pages.verdict_pages import is_one_instrument, selection_of, verdict_filter
from guardband.web.runs import issue_form_of, keep_issue_form, keep_run, kept_run
from guardband.web.workbench import download, filled, page, swap, typed, workbench
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.letterhead import letterhead_of
from guardband.workspace.seals import KINDS

routes = Blueprint("issuing", __name__, url_prefix="/runs/<key>/issue")
# The form's own fields ask for these, so they are not told while it is being filled in.
_ASKED_BY_THE_FORM = ("text_missing", "amends_with_reason")
_UNAPPROVED = ("policy_unsealed", *(f"{kind}_unapproved" for kind in KINDS))
_DETAILS = (*JOB_DETAILS, *ITEM_DETAILS, "method")
# The details that a report never takes over from the last one.
_OF_ONE_JOB = ("sampled_on", "received_on", "tested_on", "deviations", "remarks")
Form = MultiDict[str, str]


def _fingerprint(decisions: list[Decision]) -> str:
    return hashlib.sha256(repr([(each.verdict, each.statement) for each in decisions]).encode()).hexdigest()


def _results_key(evaluation: EvaluatedRun) -> str:
    """The same for one file with the same verdicts and statements. It begins the key of each report on them."""
    return hashlib.sha256(evaluation.run.content + _fingerprint(evaluation.decisions).encode()).hexdigest()[:24]


def _request_key(evaluation: EvaluatedRun, ticked: list[str], order: Order, presentation: Presentation) -> str:
    """The same for a request that is sent again, from whichever window, for as long as its report is valid."""
    contract = evaluation.job.criteria.contract
    client = comparable(contract.client if contract else order.client or "")
    asked = [sorted(ticked), client, order.amends or "", presentation.is_report, presentation.annex_to or ""]
    stem = f"{_results_key(evaluation)}-{hashlib.sha256(repr(asked).encode()).hexdigest()[:24]}"
    ended = sum(each.key.startswith(stem) and each.status != VALID for each in workbench().reports())
    return f"{stem}-{ended}"


def _sample_names(evaluation: EvaluatedRun) -> list[str]:
    return list(dict.fromkeys(each.sample for each in evaluation.decisions if each.sample))


def _narrowed(evaluation: EvaluatedRun, ticked: list[str]) -> tuple[str, ...]:
    """Empty for the whole file."""
    names = _sample_names(evaluation)
    if names and not ticked:
        raise refusal("web.choose_samples")
    return () if set(ticked) == set(names) else tuple(ticked)


def _earlier(samples: list[str], amends: str | None) -> list[IssuedReport]:
    """The valid reports that this one may replace: those on any of its samples."""
    valid = (report for report in workbench().reports() if report.status == VALID)
    return [report for report in valid if report.number == amends or not set(samples).isdisjoint(report.samples)]


def _line(fields: Form, name: str) -> str:
    return " ".join(fields.get(name, "").split())


def _presentation(fields: Form) -> Presentation:
    """A field that is left empty leaves the detail to the contract or the letterhead."""
    details = {name: _line(fields, f"detail:{name}") for name in _DETAILS}
    details["from_client"] = ", ".join(fields.getlist("from_client"))
    return Presentation(
        form=fields.get("form") or None,
        annex_to=_line(fields, "annex_to") or None,
        side_by_side=bool(fields.get("side_by_side")),
        details={name: text for name, text in details.items() if text},
    )


def _order(fields: Form) -> Order:
    texts: dict[str, Any] = {
        name: _line(fields, name) or None for name in ("opinions_by", "number", "client", "amends")
    }
    reason = _line(fields, "reason") if texts["amends"] else None
    return Order(by=_line(fields, "by"), accept=tuple(fields.getlist("accept")), reason=reason, strict=True, **texts)


def _fields_like(report: IssuedReport, presentation: Presentation) -> Form:
    """The form as it was filled in for this report."""
    fields = {"client": report.client, "form": presentation.form, "annex_to": presentation.annex_to}
    fields |= {f"detail:{name}": text for name, text in presentation.details.items()}
    found = MultiDict(filled(fields | {"side_by_side": "true" * presentation.side_by_side}))
    found.setlist("from_client", presentation.details.get("from_client", "").replace(",", " ").split())
    return found


def _first_fields(evaluation: EvaluatedRun, original: IssuedReport | None) -> Form:
    """An amendment starts from its original. A filter on the verdicts chooses the samples."""
    fields: Form = MultiDict()
    if original:
        fields = _fields_like(original, options_to_follow(Register(workbench().root), original))
        fields["amends"] = original.number
    names, is_whole = _sample_names(evaluation), is_one_instrument(evaluation)
    usual = [name for name in names if is_whole or original is None or name in original.samples]
    fields.setlist("sample", list(selection_of(evaluation).samples) or usual)
    return fields


def _last_report(evaluation: EvaluatedRun) -> IssuedReport | None:
    """The latest that the form can be filled in from: under a contract, its own."""
    contract = evaluation.job.criteria.contract
    return next(
        (each for each in reversed(workbench().reports()) if each.contract == (contract.id if contract else "")), None
    )


def _unapproved(causes: list[Cause]) -> list[tuple[ControlledDocument, str]]:
    """The documents that can be approved on the spot, each with its name."""
    documents = [each.document for each in causes if each.document and each.code in _UNAPPROVED]
    return [(each, names_by_reference(each.kind).get(each.reference, each.reference)) for each in documents]


def _gate(evaluation: EvaluatedRun, ticked: list[str], order: Order, presentation: Presentation) -> str:
    """Doubts that are accepted stay in view, with their ticks."""
    causes: list[Cause] = []
    problems: list[Problem] = []
    try:
        asked = Order(
            by=order.by,
            opinions_by=order.opinions_by,
            number=order.number,
            client=order.client,
            amends=order.amends,
            strict=True,
        )
        causes = causes_of(evaluation.job_for(_narrowed(evaluation, ticked)), asked, presentation)
    except GuardbandError as error:
        problems = list(error.problems)
    problems += [each.problem for each in causes if not each.acceptable and each.code not in _ASKED_BY_THE_FORM]
    key = _request_key(evaluation, ticked, order, presentation)
    issued = [
        each for each in workbench().reports() if each.status == VALID and each.key.startswith(_results_key(evaluation))
    ]
    doubts: dict[str, list[Cause]] = {}
    for cause in (each for each in causes if each.acceptable):
        doubts.setdefault(cause.code, []).append(cause)
    return page(
        "issue_gate.html",
        problems=problems,
        doubts=doubts,
        order=order,
        ticked=ticked,
        earlier=_earlier(ticked, order.amends),
        unapproved=_unapproved(causes),
        issued=issued,
        first=next((each for each in issued if each.key == key), None),
    )


@routes.get("")
def form(key: str) -> ResponseReturnValue:
    """What was ticked and typed outlasts a reload. Coming from a filter, the form starts afresh."""
    evaluation = evaluate_run(kept_run(key))
    original = next((each for each in workbench().reports() if each.number == evaluation.run.chosen("amends")), None)
    if verdict_filter():
        keep_issue_form(key, _first_fields(evaluation, original).to_dict(flat=False))
        return redirect(url_for(".form", key=key))
    fields = MultiDict(issue_form_of(key)) or _first_fields(evaluation, original)
    ticked, decisions = fields.getlist("sample"), evaluation.decisions
    return page(
        "issue.html",
        key=key,
        evaluation=evaluation,
        samples=[sample for sample in samples_of(decisions) if sample.name],
        fields=fields,
        is_whole=is_one_instrument(evaluation),
        last=None if original else _last_report(evaluation),
        details=_DETAILS,
        may_be_clients=ITEM_DETAILS,
        signatories=letterhead_of(workbench().root).signatories,
        has_opinions=any(each.kind == "opinion" for each in decisions),
        clients=sorted({report.client for report in workbench().reports() if report.client}),
        number=next_number(workbench().root),
        fingerprint=_fingerprint(decisions),
        gate=Markup(_gate(evaluation, ticked, _order(fields), _presentation(fields))),
    )


def _fill_in_as_last(key: str, evaluation: EvaluatedRun) -> dict[str, Any]:
    """All but what is true of one job alone. What has been typed already stays."""
    fields: Form = MultiDict()
    if last := _last_report(evaluation):
        kept = kept_options(Register(workbench().root), last)
        details = {name: text for name, text in kept.details.items() if name not in _OF_ONE_JOB}
        fields = _fields_like(last, replace(kept, annex_to=None, details=details))
        fields.update(filled({"by": last.by, "opinions_by": last.opinions_by}))
    typed_in = {name: values for name, values in request.form.lists() if any(values) and name != "form"}
    keep_issue_form(key, fields.to_dict(flat=False) | typed_in | {"accept": []})
    return {"go": url_for(".form", key=key)}


@routes.post("")
def issue(key: str) -> ResponseReturnValue:
    order, presentation, action = _order(request.form), _presentation(request.form), typed("action")
    ticked, evaluation = request.form.getlist("sample"), evaluation_of(key)
    # A doubt is confirmed for the page that showed it, so a reload asks again.
    keep_issue_form(key, request.form.to_dict(flat=False) | {"accept": []})
    if action == "as_last":
        return _fill_in_as_last(key, evaluation)
    if action not in ("issue", "preview"):
        return swap(gate=_gate(evaluation, ticked, order, presentation))
    evaluation = evaluate_run(kept_run(key))
    if typed("fingerprint") != _fingerprint(evaluation.decisions):
        raise refusal("web.changed_since_shown")
    job = evaluation.job_for(_narrowed(evaluation, ticked))
    if action == "preview":
        return download(preview(job, order, presentation), f"{say('web.file_preview', job.lang)}.pdf")
    order = replace(order, key=_request_key(evaluation, ticked, order, presentation))
    first = report_keyed(Register(workbench().root).entries(), order.key)
    report = first or issue_report(job, order, presentation)
    if evaluation.run.chosen("amends"):
        # The original's date and language must not go on to the next file.
        keep_run(evaluation.run.with_choices(amends="", date="", lang=""))
    return {"go": url_for("reports.report", position=report.position, issued="before" if first else "now")}
