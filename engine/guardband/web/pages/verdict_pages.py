"""The pages of a file's verdicts: filtering, explaining and downloading them."""

import io
import re
from collections import Counter
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, request, url_for
from markupsafe import Markup

import guardband
from guardband.base.messages import Message, say
from guardband.base.names import fold
from guardband.base.problems import refusal
from guardband.core.formulas.parser import names_in
from guardband.core.quantities import units
from guardband.core.rules.evaluator import locate
from guardband.judging.decision import Decision, language_of, trace_of
from guardband.judging.document_doubts import documents_used, life_doubts
from guardband.judging.labels import cells, counts, note_texts, settings_text
from guardband.judging.samples.conclusions import Sample, samples_of
from guardband.records.saved_output import write_record
from guardband.reports.content.calibration import point_cells, point_labels, point_names
from guardband.reports.content.sample_conclusions import conclusion_text
from guardband.reports.diagrams.zone_diagrams import decision_diagram
from guardband.reports.presentation import Presentation, samples_are_points, settled
from guardband.reports.printed_figures import as_printed
from guardband.reports.report import Report
from guardband.web.display_names import edition_name
from guardband.web.evaluations import EvaluatedRun, evaluation_of, policy_of, settings_of
from guardband.web.forms.setting_fields import SettingField, setting_fields
from guardband.web.lead_sentence import lead_sentence
from guardband.web.pages.unknown_parameters import unknown_parameters
from guardband.web.workbench import download, filled, page, swap, workbench

routes = Blueprint("verdicts", __name__, url_prefix="/runs/<key>")
PAGE = 100
MOST_SAMPLES_LISTED = 1000


@dataclass(frozen=True)
class Selection:
    """What the filter shows, by position, and the `samples` that a download holds: with none, it holds everything.

    A download holds whole samples, as a conclusion drawn from some of a sample's results would be false.
    """

    shown: list[tuple[int, Decision]]
    samples: tuple[str, ...]
    downloaded: int


def verdict_filter() -> dict[str, Any]:
    return filled({name: request.args.get(name, "") for name in ("verdict", "sample", "search")})


def selection_of(evaluation: EvaluatedRun) -> Selection:
    decisions, wanted = evaluation.decisions, verdict_filter()
    words = fold(wanted.get("search", ""))
    shown = [
        (at, each)
        for at, each in enumerate(decisions)
        if wanted.get("verdict") in (None, f"{each.verdict}:{each.kind}")
        and wanted.get("sample") in (None, each.sample)
        and (not words or words in fold(each.sample or "") or words in fold(each.parameter or ""))
    ]
    samples = dict.fromkeys(each.sample for _, each in shown if each.sample)
    held = sum(not each.sample or each.sample in samples for each in decisions)
    if not samples or held == len(decisions) or is_one_instrument(evaluation):
        return Selection(shown, (), len(decisions))
    return Selection(shown, tuple(samples), held)


def drafts_among(decisions: list[Decision]) -> dict[str, str]:
    """The names of the rules that were used without being approved, by reference."""
    applied = (trace.basis.applied for trace in map(trace_of, decisions) if trace)
    editions = dict.fromkeys(each.edition for each in applied if each and not each.edition.seal)
    return {edition.policy.reference: edition_name(edition, workbench().lang) for edition in editions}


def _superseded(evaluation: EvaluatedRun) -> list[Message]:
    job = evaluation.job
    doubts = life_doubts(job.criteria, documents_used(job.criteria, evaluation.decisions, job.table.layout.date_order))
    return [message for message, _ in doubts if message.code == "edition_superseded"]


def shown_decision(decision: Decision) -> dict[str, Any]:
    lang = workbench().lang
    return {
        "decision": decision,
        "cells": cells(decision, lang),
        "diagram": decision_diagram(decision, lang),
        "notes": note_texts(decision, lang),
    }


def _steps(decision: Decision) -> list[tuple[str, str]]:
    """Titles and texts, without the codes that the engine adds for those who read the policy's file."""
    trace, lang = trace_of(decision), language_of(decision)
    instead = {f" ({decision.reason})": ""}
    if trace and trace.basis.applied:
        rule = trace.basis.applied.rule
        instead |= {f" ({code})": "" for code in (rule.policy.reference, *(zone.outcome for zone in rule.policy.zones))}
        changed = (each for each in setting_fields(rule.policy, rule.settings, lang) if each.changed)
        if codes := settings_text(rule.settings, lang):
            instead[f"; {codes}"] = "".join(f"; {each.label}: {each.shown}" for each in changed)
    codes = "|".join(map(re.escape, instead))
    steps = guardband.explain(decision)[:-1]
    return [(step.title, re.sub(codes, lambda found: instead[found[0]], step.text)) for step in steps]


def explained(decision: Decision) -> dict[str, Any]:
    return shown_decision(decision) | {
        "lead": lead_sentence(decision),
        "steps": _steps(decision),
        "drafts": drafts_among([decision]),
    }


def _changed_settings(evaluation: EvaluatedRun) -> list[SettingField]:
    policy = policy_of(evaluation.run)
    fields = setting_fields(policy, settings_of(evaluation.run, policy), workbench().lang) if policy else []
    return [field for field in fields if field.changed]


def results_part(evaluation: EvaluatedRun) -> str:
    decisions, key = evaluation.decisions, evaluation.run.key
    tally = Counter((decision.verdict, decision.kind) for decision in decisions)
    filters = [
        {"value": f"{verdict}:{kind}", "verdict": verdict, "label": label, "count": count}
        for verdict, kind, label, count in counts(tally, workbench().lang)
    ]
    samples = list(dict.fromkeys(each.sample for each in decisions if each.sample))
    return page(
        "results.html",
        key=key,
        evaluation=evaluation,
        filters=filters,
        wanted=verdict_filter(),
        samples=samples if 1 < len(samples) <= MOST_SAMPLES_LISTED and not is_one_instrument(evaluation) else [],
        drafts=drafts_among(decisions),
        superseded=_superseded(evaluation),
        settings=_changed_settings(evaluation),
        day=evaluation.run.chosen("date"),
        repeats_points=repeats_points(evaluation),
        unknown=unknown_parameters(decisions),
        **{name: Markup(html) for name, html in _filtered_parts(key, evaluation).items()},
    )


def _printed(evaluation: EvaluatedRun, shown: list[tuple[int, Decision]]) -> list[tuple[int, Decision]]:
    """With the figures that the documents print. An explanation's steps keep those that were judged."""
    job = evaluation.job
    two_digits = bool(settled(Presentation(), job).round)
    return [(at, as_printed(decision, job.table, two_digits=two_digits)) for at, decision in shown]


def _filtered_parts(key: str, evaluation: EvaluatedRun) -> dict[str, str]:
    selection, start = selection_of(evaluation), max(0, request.args.get("start", 0, type=int))
    samples = () if is_one_instrument(evaluation) else dict.fromkeys(each.sample for each in evaluation.decisions)
    order = {name: at for at, name in enumerate(samples)}
    shown = sorted(selection.shown, key=lambda pair: order.get(pair[1].sample, 0))[start : start + PAGE]
    judged, lang = [decision for _, decision in shown], workbench().lang
    under_contract = bool(evaluation.job.criteria.contract)
    about = [
        {
            "group": group,
            "point": group.points.get(id(each)),
            "remedy": remedy_for(each, lang, under_contract=under_contract),
        }
        for each, group in zip(judged, groups_of(evaluation, judged), strict=True)
    ]
    printed = _printed(evaluation, shown)
    rows = page(
        "rows.html",
        key=key,
        rows=[shown_decision(each) | {"at": at} | more for (at, each), more in zip(printed, about, strict=True)],
        start=start,
        total=len(selection.shown),
        size=PAGE,
    )
    return {"rows": rows, "downloads": page("downloads.html", key=key, selection=selection, wanted=verdict_filter())}


@routes.get("/rows")
def rows(key: str) -> dict[str, Any]:
    address = url_for("evaluating.resume", key=key, start=request.args.get("start"), **verdict_filter())
    return swap(**_filtered_parts(key, evaluation_of(key))) | {"address": address}


@routes.get("/rows/<int:at>")
def explanation(key: str, at: int) -> dict[str, Any]:
    evaluation = evaluation_of(key)
    for decision in evaluation.decisions[at : at + 1]:
        [(_, printed)] = _printed(evaluation, [(at, decision)])
        return swap(dialog=page("explanation.html", **explained(decision) | {"decision": printed}))
    raise refusal("web.run_gone")


@routes.get("/download/<any(pdf, docx, xlsx, csv, record):name>")
def document(key: str, name: str) -> Response:
    evaluation, file = evaluation_of(key), io.BytesIO()
    selection = selection_of(evaluation)
    if not selection.shown:
        raise refusal("web.nothing_matches")
    output, lang = evaluation.output_for(selection.samples), evaluation.job.lang
    stem = _file_stem(evaluation, selection)
    if name != "record":
        output.write(name, file)
        return download(file.getvalue(), f"{stem}-{say('web.file_verdicts', lang)}.{name}")
    if selection.samples not in evaluation.records:
        write_record(output, file)
        evaluation.records[selection.samples] = file.getvalue()
    return download(evaluation.records[selection.samples], f"{stem}-{say('web.file_record', lang)}.zip")


def _file_stem(evaluation: EvaluatedRun, selection: Selection) -> str:
    """A download of some samples is named after them, and not after a file that may be another client's too."""
    names = [re.sub(r"[^\w.-]+", "-", name)[:40] for name in selection.samples]
    return ("_".join(names) if len(names) <= 3 else f"{names[0]}--{names[-1]}") or Path(evaluation.run.name).stem


@dataclass(frozen=True)
class VerdictGroup:
    """The verdicts on one sample, or on one instrument.

    `points` has each shown point's name and nominal value, by its decision's `id`; a sample has none.
    """

    name: str
    verdict: str
    conclusion: str
    points: dict[int, tuple[str, str]]


def _report(evaluation: EvaluatedRun) -> Report:
    job, decisions = evaluation.job, evaluation.decisions
    return Report(job, decisions, settled(Presentation(), job, decisions))


def is_one_instrument(evaluation: EvaluatedRun) -> bool:
    """Whether what the file has in place of samples are the points of one instrument, which stay together."""
    return samples_are_points(evaluation.job.table) and _report(evaluation).is_calibration


def repeats_points(evaluation: EvaluatedRun) -> bool:
    """A sign that what is taken for one instrument may be several."""
    decisions = evaluation.decisions
    return is_one_instrument(evaluation) and len({(each.sample, each.parameter) for each in decisions}) < len(decisions)


def groups_of(evaluation: EvaluatedRun, shown: list[Decision]) -> list[VerdictGroup]:
    """That of each decision shown. It is concluded on all its results, whatever the filter hides."""
    report, ids = _report(evaluation), set(map(id, shown))
    if is_one_instrument(evaluation):
        return [_group(report, Sample("", evaluation.decisions, []), ids)] * len(shown)
    names = {each.sample or "" for each in shown}
    groups = {each.name: _group(report, each, ids) for each in samples_of(evaluation.decisions) if each.name in names}
    return [groups[each.sample or ""] for each in shown]


def _group(report: Report, sample: Sample, shown: set[int]) -> VerdictGroup:
    item, decisions = report.presentation.item or "sample", sample.decisions
    if not report.is_calibration:
        text = conclusion_text(sample, report.job, report.layouts, item) if sample.name else ""
        return VerdictGroup(sample.name, sample.verdict if text else "", text, {})
    labels = point_labels(report, decisions)
    text = conclusion_text(sample, report.job, report.layouts, item, point_names(decisions, labels, report.lang))
    points = {
        id(each): (labels[id(each)], point_cells(report, each)["nominal"]) for each in decisions if id(each) in shown
    }
    return VerdictGroup(sample.name, sample.verdict, text, points)


def remedy_for(decision: Decision, lang: str, *, under_contract: bool) -> str:
    """Opinions are offered only after trying that they would give one, and with all that they need."""
    trace = trace_of(decision)
    if trace is None or decision.kind:
        return ""
    entry, applied, measurement = trace.basis.entry, trace.basis.applied, trace.working.measurement
    if decision.reason == "limit_missing" and entry and measurement.value is None:
        return say("web.remedy_words", lang)
    if (
        decision.reason == "uncertainty_missing"
        and units.is_count(decision.unit or "")
        and not trace.basis.requirement.counts
    ):
        return f"{say('web.remedy_uncertainty', lang)} {say('web.remedy_counts', lang)}"
    if decision.reason == "uncertainty_missing":
        return say("web.remedy_bound" if measurement.censored else "web.remedy_uncertainty", lang)
    if decision.reason != "censored_result" or not applied or under_contract or applied.rule.gives_opinions:
        return ""
    policy = applied.rule.policy
    switches = names_in(policy.opinion_when.tree) if policy.opinion_when else ()
    labels = [each.label for each in setting_fields(policy, {}, lang) if each.name in switches]
    giving = copy(applied.rule)
    giving.gives_opinions = True
    then = locate(giving, measurement, trace.basis.requirement.limit)
    if not labels or not (then.kind or then.reason == "uncertainty_missing"):
        return ""
    return say("web.remedy_opinions", lang, setting=labels[0]) + (
        "" if then.kind else f" {say('web.remedy_bound', lang)}"
    )
