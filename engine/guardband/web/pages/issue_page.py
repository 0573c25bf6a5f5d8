"""The page for issuing a report: its samples, its signers, and what stands in its way."""

import hashlib
from dataclasses import replace
from typing import Any

from flask import Blueprint, request, url_for
from markupsafe import Markup

from guardband.base.problems import GuardbandError, Problem, refusal
from guardband.judging.decision import Decision
from guardband.judging.samples.conclusions import samples_of
from guardband.records.document_options import options_to_follow
from guardband.records.gate import Cause
from guardband.records.issue import Order, causes_of, issue_report, next_number
from guardband.records.issued_reports import VALID, IssuedReport, report_keyed
from guardband.records.register import Register, comparable
from guardband.reports.presentation import ITEM_DETAILS, JOB_DETAILS, Presentation
from guardband.web.display_names import names_by_reference
from guardband.web.evaluations import EvaluatedRun, evaluate_run, evaluation_of
from guardband.web.pages.verdict_pages import is_one_instrument, selection_of
from guardband.web.runs import keep_run, kept_run
from guardband.web.workbench import page, swap, typed, typed_line, workbench
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.letterhead import letterhead_of
from guardband.workspace.seals import KINDS

routes = Blueprint("issuing", __name__, url_prefix="/runs/<key>/issue")
# The form's own fields ask for these, so they are not told while it is being filled in.
_ASKED_BY_THE_FORM = ("text_missing", "amends_with_reason")
_UNAPPROVED = ("policy_unsealed", *(f"{kind}_unapproved" for kind in KINDS))
_DETAILS = (*JOB_DETAILS, *ITEM_DETAILS, "method")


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


def _typed_presentation() -> Presentation:
    """A field that is left empty leaves the detail to the contract or the letterhead."""
    details = {name: typed_line(f"detail:{name}") for name in _DETAILS}
    details["from_client"] = ", ".join(request.form.getlist("from_client"))
    return Presentation(
        form=typed("form") or None,
        annex_to=typed_line("annex_to") or None,
        side_by_side=bool(typed("side_by_side")),
        details={name: text for name, text in details.items() if text},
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
def form(key: str) -> str:
    evaluation = evaluate_run(kept_run(key))
    decisions, names = evaluation.decisions, _sample_names(evaluation)
    original = next((each for each in workbench().reports() if each.number == evaluation.run.chosen("amends")), None)
    kept = options_to_follow(Register(workbench().root), original) if original else Presentation()
    is_whole = is_one_instrument(evaluation)
    ticked = list(selection_of(evaluation).samples) or [
        name for name in names if is_whole or original is None or name in original.samples
    ]
    return page(
        "issue.html",
        key=key,
        evaluation=evaluation,
        samples=[sample for sample in samples_of(decisions) if sample.name],
        ticked=set(ticked),
        is_whole=is_whole,
        original=original,
        kept=kept,
        details=_DETAILS,
        may_be_clients=ITEM_DETAILS,
        signatories=letterhead_of(workbench().root).signatories,
        has_opinions=any(each.kind == "opinion" for each in decisions),
        clients=sorted({report.client for report in workbench().reports() if report.client}),
        number=next_number(workbench().root),
        fingerprint=_fingerprint(decisions),
        gate=Markup(
            _gate(
                evaluation,
                ticked,
                Order(by="", amends=original.number, client=original.client) if original else Order(by=""),
                kept,
            )
        ),
    )


@routes.post("")
def issue(key: str) -> dict[str, Any]:
    texts: dict[str, Any] = {name: typed_line(name) or None for name in ("opinions_by", "number", "client", "amends")}
    reason = typed_line("reason") if texts["amends"] else None
    order = Order(
        by=typed_line("by"), accept=tuple(request.form.getlist("accept")), reason=reason, strict=True, **texts
    )
    ticked = request.form.getlist("sample")
    if typed("action") != "issue":
        return swap(gate=_gate(evaluation_of(key), ticked, order, _typed_presentation()))
    evaluation = evaluate_run(kept_run(key))
    if typed("fingerprint") != _fingerprint(evaluation.decisions):
        raise refusal("web.changed_since_shown")
    order = replace(order, key=_request_key(evaluation, ticked, order, _typed_presentation()))
    first = report_keyed(Register(workbench().root).entries(), order.key)
    report = first or issue_report(evaluation.job_for(_narrowed(evaluation, ticked)), order, _typed_presentation())
    keep_run(evaluation.run.with_choices(amends=""))
    return {"go": url_for("reports.report", position=report.position, issued="before" if first else "now")}
