"""One sample's section of the annex: its table of results, its statements and its conclusion."""

from typing import Any

from guardband.base.messages import say
from guardband.core.quantities.number_text import localised
from guardband.core.wording.statements import facts_of
from guardband.judging.decision import Decision, trace_of
from guardband.judging.labels import TOGETHER, cells, corrected, note_texts
from guardband.judging.samples.conclusions import Sample
from guardband.reports.content.amendments import change_text
from guardband.reports.content.calibration import input_title, point_cells, point_labels, point_names
from guardband.reports.content.result_table import verdict_cell
from guardband.reports.content.sample_conclusions import conclusion_text, result_names
from guardband.reports.diagrams.error_plot import error_plots
from guardband.reports.presentation import INPUTS
from guardband.reports.report import Report


def sample_content(report: Report, sample: Sample, described: tuple[str, ...]) -> dict[str, Any]:
    """`described` are the shown columns that describe a sample, rather than each of its results."""
    lang, decisions = report.lang, sample.decisions
    labels = point_labels(report, decisions) if report.is_calibration else {}
    names = point_names(decisions, labels, lang) if labels else result_names(decisions, lang)
    stated, opinions, others = (
        [decision for decision in decisions if decision.kind == kind] for kind in ("statement", "opinion", None)
    )
    marks: dict[str, int] = {}
    results = [_result(report, decision, names[id(decision)], described, marks) for decision in decisions]
    for result, decision in zip(results, decisions, strict=True) if labels else ():
        result |= _point(report, decision, labels[id(decision)], result["name"])
    return {
        "name": sample.name or say("report.no_sample", lang),
        "is_named": bool(sample.name),
        "plots": error_plots(report, decisions, labels) if labels else [],
        "dates": _details(report, decisions, described),
        "results": results,
        "notes": [f"{number}) {text}" for text, number in marks.items()],
        "statements": [_opened(text, lang) for text in grouped(stated, names)],
        "without": [_opened(own(decision, names), lang) for decision in others if decision.reason != TOGETHER],
        "opinions": grouped(opinions, names),
        "conclusion": conclusion_text(sample, report.layouts, lang, report.presentation.item or "sample", names),
    }


def _opened(text: str, lang: str) -> str:
    """A point's name gets a capital where it opens a statement. A parameter's, such as pH, never does."""
    return text[0].upper() + text[1:] if text.startswith(say("report.at_point", lang, point="")) else text


def _point(report: Report, decision: Decision, label: str, name: str) -> dict[str, Any]:
    found = point_cells(report, decision)
    titles = {field: input_title(report, field) for field in (*INPUTS, "ratio")}
    beside = [f"{title}: {found[field]}" for field, title in titles.items() if found.get(field)]
    names = {"point": label, "parameter": decision.parameter or "", "name": "; ".join([name, *beside])}
    return {**found, **names, "in_words": False}


def shown_value(decision: Decision, header: str) -> str:
    cell = decision.extra.get(header, "")
    return (getattr(cell, "shown", "") or cell).strip()


def _details(report: Report, decisions: list[Decision], described: tuple[str, ...]) -> str:
    """Under a contract an undated row has the date of the assessment, which is not the result's."""
    typed = report.job.decider.reader.typed
    rows = [trace.row if (trace := trace_of(each)) else None for each in decisions]
    dated = [each for each, row in zip(decisions, rows, strict=True) if row and typed(row, "date") not in ("", "-")]
    details = {
        say("report.results_date", report.lang): [decision.date or "" for decision in dated],
        **{header: [shown_value(decision, header) for decision in decisions] for header in described},
    }
    texts = {label: ", ".join(filter(None, dict.fromkeys(values))) for label, values in details.items()}
    return "; ".join(f"{label}: {text}" for label, text in texts.items() if text)


def _result(
    report: Report, decision: Decision, name: str, described: tuple[str, ...], marks: dict[str, int]
) -> dict[str, Any]:
    """`name` has the further columns too, for a layout that knows nothing of them."""
    lang, trace = report.lang, trace_of(decision)
    measurement = trace.working.measurement if trace else None
    shown = {header: shown_value(decision, header) for header in report.presentation.show if header not in described}
    change = change_text(report, decision)
    notes = [*note_texts(decision, lang), *filter(None, [change[:1].upper() + change[1:]])]
    if decision.reason == TOGETHER:
        notes.append(say("report.together_note", lang))
    if decision.row is None:
        notes.append(say("report.calculated_note", lang))
    verdict, label = verdict_cell(decision, lang, own_terms=True)
    texts = cells(decision, lang)
    if measurement and measurement.uncertainty and (k := measurement.uncertainty.k) not in (None, 2):
        texts["uncertainty"] += f" (k = {localised(str(k), lang)})"
    if decision.reason == TOGETHER:
        texts["limit"] = ""
    corrected_as, value = corrected(decision, lang)
    beside = shown | {corrected_as: value}
    return {
        **texts,
        "corrected_as": corrected_as,
        "corrected": value,
        "row": str(decision.row or ""),
        "name": "; ".join([name, *(f"{header}: {text}" for header, text in beside.items() if text)]),
        "parameter": name,
        "shown": list(shown.values()),
        "in_words": bool(measurement and measurement.value is None and not measurement.uncertainty),
        "verdict": verdict,
        "label": label,
        "changed": bool(change),
        "marks": ", ".join(str(marks.setdefault(text, len(marks) + 1)) for text in notes),
        "diagram": "",
    }


_NAMES = "\ue000"


def grouped(decisions: list[Decision], names: dict[int, str]) -> list[str]:
    """`names` are by the id of each decision."""
    groups: dict[object, list[Decision]] = {}
    shared: dict[object, str | None] = {}
    for decision in decisions:
        groups.setdefault(_shared(decision, shared) or id(decision), []).append(decision)
    return [
        sentence.replace(_NAMES, "; ".join(names[id(decision)] for decision in group))
        if isinstance(sentence, str) and len(group) > 1
        else own(group[0], names)
        for sentence, group in groups.items()
    ]


def _shared(decision: Decision, known: dict[object, str | None]) -> str | None:
    """The sentence with a blank for the names. None where no zone gave it, or it says more than the wording."""
    trace = trace_of(decision)
    if not trace or trace.derivation or not trace.basis.applied or not trace.working.zone:
        return None
    writer, subject = trace.basis.applied.writer, trace.basis.subject
    if writer.sentence(trace.working, subject) != decision.statement:
        return None
    facts = facts_of(trace.working, subject._replace(parameter=_NAMES, limit="", unit=""))
    if (writer, facts) not in known:
        known[writer, facts] = writer.shared_sentence(facts)
    return known[writer, facts]


def own(decision: Decision, names: dict[int, str]) -> str:
    """A statement that does not tell which result it is about is told so."""
    name, parameter, text = names[id(decision)], decision.parameter, decision.statement
    if parameter and parameter in text and name.startswith(parameter):
        place = name.removeprefix(parameter).strip(" ()")
        return f"{place[0].upper()}{place[1:]} – {text}" if place else text
    return f"{name} – {text}"
