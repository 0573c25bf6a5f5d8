"""One sample's section of a document: its details, its conclusion and the rows of its table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from guardband.base.messages import say
from guardband.core.quantities.number_text import localised, print_result
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import TOGETHER, cells, corrected, note_texts, verdict_label
from guardband.judging.samples.conclusions import Sample
from guardband.reports.content.calibration import input_title, point_cells, point_labels, point_names
from guardband.reports.content.details import (
    item_details,
    label_of,
    method_of,
    row_remarks,
    status_notes,
    status_of,
    with_source,
)
from guardband.reports.content.marked_statements import (
    Statement,
    figures_left_out,
    how_it_came_about,
    statements_on,
    whole_texts,
)
from guardband.reports.content.result_table import verdict_cell
from guardband.reports.content.sample_conclusions import at_a_glance, conclusion_text, result_names
from guardband.reports.diagrams.error_plot import error_plots
from guardband.reports.presentation import INPUTS
from guardband.reports.report import Report


class DocumentMarks:
    """What ties a document's results to its texts: a letter for each statement, and a number for each note."""

    def __init__(self, report: Report, samples: list[Sample]) -> None:
        self.names: dict[int, str] = {}
        for decisions in (sample.decisions for sample in samples):
            labels = point_labels(report, decisions) if report.is_calibration else {}
            self.names |= (
                point_names(decisions, labels, report.lang) if labels else result_names(decisions, report.lang)
            )
        decisions = [each for sample in samples for each in sample.decisions]
        self.statements = statements_on(report.job.criteria, decisions, self.names)
        self.statement_on = {id(each): statement for statement in self.statements for each in statement.decisions}
        self._notes: dict[str, int] = {}

    def number(self, note: str) -> int:
        return self._notes.setdefault(note, len(self._notes) + 1)


def sample_content(report: Report, sample: Sample, described: tuple[str, ...], marks: DocumentMarks) -> dict[str, Any]:
    """`described` are the shown columns that describe a sample, rather than each of its results."""
    lang, decisions, names = report.lang, sample.decisions, marks.names
    labels = point_labels(report, decisions) if report.is_calibration else {}
    details = item_details(report, decisions) if report.presentation.is_report else {}
    results, notes = [], dict[int, str]()
    for decision in decisions:
        result = _result(report, decision, names[id(decision)], described)
        own = {marks.number(text): text for text in _notes(report, decision, decisions, details)}
        statement = marks.statement_on.get(id(decision))
        result |= {"marks": ", ".join(map(str, sorted(own))), "letter": statement.mark if statement else ""}
        result |= figures_left_out(statement, decision, lang) if statement else {}
        results.append(result | (_point(report, decision, labels[id(decision)], result["name"]) if labels else {}))
        notes |= own
    return {
        "name": sample.name or say("report.no_sample", lang),
        "is_named": bool(sample.name),
        "plots": error_plots(report, decisions, labels) if labels else [],
        "dates": _heading_details(report, decisions, described),
        "details": details,
        "about": "; ".join(f"{label_of(report, name)}: {with_source(report, name, details[name])}" for name in details),
        "results": results,
        "notes": [f"{number}) {notes[number]}" for number in sorted(notes)],
        **_whole_statements(decisions, marks.statement_on, names),
        "conclusion": conclusion_text(sample, report.job, report.layouts, report.presentation.item or "sample", names),
        "glance": at_a_glance(sample, names, lang),
    }


def _whole_statements(
    decisions: list[Decision], statement_on: Mapping[int, Statement], names: Mapping[int, str]
) -> dict[str, list[str]]:
    """For the layouts of release 1.0.0, which print each sample's statements under its table."""
    groups: dict[Statement, list[Decision]] = {}
    for decision in (each for each in decisions if id(each) in statement_on):
        groups.setdefault(statement_on[id(decision)], []).append(decision)
    return {
        key: [text for each, own in groups.items() if each.kind == kind for text in whole_texts(each, own, names)]
        for key, kind in (("statements", "statement"), ("without", None), ("opinions", "opinion"))
    }


def _point(report: Report, decision: Decision, label: str, name: str) -> dict[str, Any]:
    found = point_cells(report, decision)
    titles = {field: input_title(report, field) for field in (*INPUTS, "ratio")}
    beside = [f"{title}: {found[field]}" for field, title in titles.items() if found.get(field)]
    names = {"point": label, "parameter": decision.parameter or "", "name": "; ".join([name, *beside])}
    return {**found, **names} | ({"in_words": False} if "result" in found else {})


def shown_value(decision: Decision, header: str) -> str:
    cell = decision.extra.get(header, "")
    return (getattr(cell, "shown", "") or cell).strip()


def _heading_details(report: Report, decisions: list[Decision], described: tuple[str, ...]) -> str:
    """A date goes by its own name. Under a contract an undated row has that of the assessment, which is not printed."""
    table, typed = report.job.table, report.job.decider.reader.typed
    rows = [trace.row if (trace := trace_of(each)) else None for each in decisions]
    dated = [each for each, row in zip(decisions, rows, strict=True) if row and typed(row, "date") not in ("", "-")]
    what = next((what for what, at in table.described.items() if at == table.columns.get("date")), "")
    label = label_of(report, what) if what.endswith("_on") else say("report.results_date", report.lang)
    details = {
        label: [] if what and report.presentation.is_report else [decision.date or "" for decision in dated],
        **{header: [shown_value(decision, header) for decision in decisions] for header in described},
    }
    texts = {label: ", ".join(filter(None, dict.fromkeys(values))) for label, values in details.items()}
    return "; ".join(f"{label}: {text}" for label, text in texts.items() if text)


def _notes(report: Report, decision: Decision, sample: list[Decision], details: dict[str, str]) -> list[str]:
    """The uncertainty in the laboratory's own list of methods is the usual one, and needs no note."""
    lang = report.lang
    own = zip(decision.notes, note_texts(decision, lang), strict=True)
    notes = status_notes(status_of(report.job, decision, sample), lang)
    notes += [text for code, text in own if code != "uncertainty_from_methods"]
    notes += row_remarks(report, decision, details) if report.presentation.is_report else []
    notes += (calculation := how_it_came_about(report.job.criteria, decision))
    if decision.members and not calculation:
        notes.append(say("report.calculated_note", lang))
    if decision.reason == TOGETHER:
        notes.append(say("report.together_note", lang))
    if id(decision) in report.originals:
        notes.append(say("report.changed_note" if report.originals[id(decision)] else "report.added_note", lang))
    return notes


def _result(report: Report, decision: Decision, name: str, described: tuple[str, ...]) -> dict[str, Any]:
    """`name` has the further columns too, for a layout that knows nothing of them."""
    lang, trace = report.lang, trace_of(decision)
    measurement = trace.working.measurement if trace else None
    shown = {header: shown_value(decision, header) for header in report.presentation.show if header not in described}
    verdict, label = verdict_cell(decision, lang)
    texts, in_words = (
        cells(decision, lang),
        bool(measurement and measurement.words and not measurement.uncertainty),
    )
    if measurement and measurement.uncertainty and (k := measurement.uncertainty.k) not in (None, 2):
        texts["uncertainty"] += f" (k = {localised(str(k), lang)})"
    if measurement and measurement.censored and measurement.uncertainty and measurement.value is not None:
        bound = print_result(replace(measurement, censored=0), lang)
        texts |= {"result": f"{texts['result']} ({bound} {texts['uncertainty']})", "uncertainty": ""}
        in_words = True
    if decision.reason == TOGETHER:
        texts["limit"] = ""
    corrected_as, value = corrected(decision, lang)
    method = method_of(report, decision) if report.presentation.is_report else ""
    beside = shown | {corrected_as: value, say("details.method", lang): method}
    return {
        **texts,
        "corrected_as": corrected_as,
        "corrected": value,
        "row": str(decision.row or ""),
        "name": "; ".join([name, *(f"{header}: {text}" for header, text in beside.items() if text)]),
        "parameter": name,
        "method": method,
        "shown": list(shown.values()),
        "in_words": in_words,
        "verdict": verdict,
        "label": label,
        "passes": decision.verdict == "pass" and label == verdict_label("pass", decision.kind, lang),
        "changed": id(decision) in report.originals,
        "diagram": "",
    }
