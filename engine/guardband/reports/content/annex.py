"""The content of a test report or of its annex, as plain data.

Layouts that laboratories have copied read these keys, so none may go. The shipped layouts read `blocks`.
"""

from collections import Counter
from collections.abc import Callable
from typing import Any

from guardband.base.messages import area, say
from guardband.base.version import __version__
from guardband.judging.labels import TOGETHER, counts, verdict_label
from guardband.judging.samples.conclusions import Sample, samples_of
from guardband.reports.content.amendments import changes
from guardband.reports.content.blocks import outline
from guardband.reports.content.calibration import instruments
from guardband.reports.content.details import standing_notices
from guardband.reports.content.report_facts import applied_rules, coverage, job_facts, page_mark, title_of
from guardband.reports.content.result_table import CELL_FILLS
from guardband.reports.content.sample_section import DocumentMarks, sample_content, shown_value
from guardband.reports.diagrams.zone_diagrams import FILLS, decision_diagram
from guardband.reports.report import Report

_LONGEST_MARK = 3


def document_words(lang: str) -> dict[str, str]:
    """The fixed words of the layouts."""
    return {
        name: texts[lang]
        for group in ("terms", "report")
        for name, texts in area(group).items()
        if "{" not in texts[lang]
    }


def _totals(report: Report) -> list[str]:
    lang, judged = report.lang, [each for each in report.decisions if each.reason != TOGETHER]
    tally = Counter((each.verdict, each.kind) for each in judged if each.kind != "opinion")
    totals = [f"{label}: {number}" for _, _, label, number in counts(tally, lang)]
    if opinions := len(judged) - tally.total():
        totals.append(say("report.opinion_count", lang, count=opinions))
    return totals


def _described(report: Report, samples: list[Sample]) -> tuple[str, ...]:
    """The shown columns that have one value for each sample, as a sampling point has. A mark stays by its result."""
    rows = [[decision for decision in sample.decisions if decision.row] for sample in samples]
    if all(len(each) < 2 for each in rows):
        return ()
    return tuple(
        header
        for header in report.presentation.show
        if any(len(shown_value(decision, header)) > _LONGEST_MARK for decision in report.decisions)
        and all(len({shown_value(decision, header) for decision in each}) < 2 for each in rows)
    )


def annex(report: Report, advance: Callable[[int], None] | None = None, *, diagrams: bool = True) -> dict[str, Any]:
    lang = report.lang
    samples = [sample for sample in samples_of(report.printed) if report.shows(sample.decisions[0])]
    diagrams = diagrams and not report.presentation.side_by_side
    if report.is_calibration:
        samples, diagrams = instruments(report, samples), False
    described, marks, parts = _described(report, samples), DocumentMarks(report, samples), []
    for sample in samples:
        parts.append(part := sample_content(report, sample, described, marks))
        for result, decision in zip(part["results"], sample.decisions, strict=True) if diagrams else ():
            result["diagram"] = "" if decision.reason == TOGETHER else decision_diagram(decision, lang)
        if advance:
            advance(len(sample.decisions))
    words = document_words(lang) | {"sample": say(f"report.item_{report.presentation.item}", lang)}
    words |= {"end": report.say("end"), "method": say("details.method", lang)}
    if report.is_calibration:
        words |= {"result": words["indication_error"], "limit": words["tolerance"], "limit_short": words["tolerance"]}
    drawn = {zone.zone.verdict for each in report.job.criteria.rules for zone in each.rule.zones}
    content: dict[str, Any] = {
        "lang": lang,
        "words": words,
        "title": title_of(report),
        "mark": page_mark(report),
        "letterhead": report.layouts.letterhead(lang),
        "facts": job_facts(report),
        "changes": changes(report),
        "coverage": coverage(report),
        "counts": _totals(report),
        "notices": report.notices,
        "legend": [
            {"fill": fill, "label": verdict_label(verdict, None, lang)}
            for verdict, fill in FILLS.items()
            if verdict in drawn
        ],
        "fills": CELL_FILLS,
        "shown": [header for header in report.presentation.show if header not in described],
        "samples": parts,
        "has_opinions": any(part["opinions"] for part in parts),
        "rules": applied_rules(report.decisions, lang),
        "footer": f"guardband {__version__}",
    }
    content["blocks"] = outline(report, content, marks)
    # A layout that does not read the blocks gets these among the facts, and a sample's details in its heading.
    for part in parts:
        part["dates"] = "; ".join(filter(None, (part["dates"], part["about"])))
    further = {words["changes_short"]: " ".join(content["changes"]), words["uncertainty"]: content["coverage"]}
    further[words["scope"]] = " ".join(standing_notices(report, [])) if report.issue else ""
    content["facts"] += [[label, text] for label, text in further.items() if text]
    return content
