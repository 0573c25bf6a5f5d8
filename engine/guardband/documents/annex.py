"""The content of the annex to a test report, as plain data for its HTML and PDF layouts."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from guardband.documents.conclusions import conclusion_text, place_of, result_names
from guardband.documents.diagrams import FILLS, decision_diagram
from guardband.documents.layouts import DocumentLayouts
from guardband.judging.applied import AppliedRule
from guardband.judging.conclusions import Sample, samples_of
from guardband.judging.decisions import Decision, trace_of
from guardband.judging.job import Job
from guardband.messages import area, say
from guardband.outputs.labels import amendment_name, cells, counts, note_texts, settings_text, verdict_label
from guardband.version import __version__
from guardband.wording.sentences import facts_of

_NAMES = "\ue000"


def document_words(lang: str) -> dict[str, str]:
    """The fixed words of the layouts."""
    return {
        name: texts[lang]
        for group in ("terms", "report")
        for name, texts in area(group).items()
        if "{" not in texts[lang]
    }


def applied_rules(decisions: Iterable[Decision], lang: str) -> list[dict[str, str]]:
    used: dict[tuple[object, ...], AppliedRule] = {}
    for decision in decisions:
        if (trace := trace_of(decision)) and (applied := trace.basis.applied):
            used.setdefault((applied.edition.digest, *applied.rule.settings.items(), applied.source), applied)
    return [
        {
            "title": applied.rule.policy.title[lang],
            "id": applied.rule.policy.id,
            "edition": applied.rule.policy.edition,
            "settings": settings_text(applied.rule.settings, lang),
            "source": say(f"terms.source_{applied.source}", lang),
            "status": say("terms.sealed" if applied.edition.seal else "terms.draft", lang),
            "digest": applied.edition.digest,
        }
        for applied in used.values()
    ]


def job_facts(job: Job, decisions: list[Decision], record: str | None) -> list[list[str]]:
    lang, contract = job.lang, job.criteria.contract
    bases = dict.fromkeys(trace.basis for trace in map(trace_of, decisions) if trace)
    used = {id(basis.specification): basis.specification for basis in bases if basis.specification}
    periods = {id(basis.period) for basis in bases}
    amendments = (
        [amendment_name(contract, each, lang) for each in contract.periods[1:] if id(each) in periods]
        if contract
        else []
    )
    facts = {
        "terms.client": contract.client if contract else "",
        "terms.contract": "; ".join([contract.reference, *amendments]) if contract else "",
        "terms.specification": "; ".join(
            f"{each.title[lang]} ({each.reference})" if each.title[lang] else each.reference for each in used.values()
        ),
        "report.source": job.name.replace("\\", "/").rpartition("/")[2]
        + (f" ({job.table.sheet})" if job.table.sheet else ""),
        "terms.date": job.criteria.day.isoformat(),
        "report.record": record or "",
    }
    return [[say(key, lang), text] for key, text in facts.items() if text]


def _grouped(decisions: list[Decision], names: dict[int, str], lang: str) -> list[str]:
    """Results that share a sentence but for their names get it once."""
    groups: dict[object, list[Decision]] = {}
    shared: dict[object, str | None] = {}
    for decision in decisions:
        trace = trace_of(decision)
        assert trace and trace.basis.applied
        writer, subject = trace.basis.applied.writer, trace.basis.subject._replace(parameter=_NAMES, limit="", unit="")
        if (key := (writer, facts_of(trace.working, subject))) not in shared:
            shared[key] = writer.shared_sentence(key[1])
        groups.setdefault(shared[key] or id(decision), []).append(decision)
    return [
        sentence.replace(_NAMES, "; ".join(names[id(decision)] for decision in group))
        if isinstance(sentence, str) and len(group) > 1
        else _own(group[0], names, lang)
        for sentence, group in groups.items()
    ]


def _own(decision: Decision, names: dict[int, str], lang: str) -> str:
    """A statement that does not tell which row it is about is told so."""
    name, text = names[id(decision)], decision.statement
    if decision.parameter and decision.parameter in text:
        return text if name == decision.parameter else f"({place_of(decision, lang)}) {text}"
    return f"{name} – {text}"


def _result(decision: Decision, name: str, marks: dict[str, int], lang: str) -> dict[str, Any]:
    found = trace.working if (trace := trace_of(decision)) else None
    stated = decision.kind == "statement"
    term = found.zone.term[lang] if found and found.zone and stated else ""
    return {
        **cells(decision, lang),
        "name": name,
        "in_words": bool(found and found.measurement.value is None and not found.measurement.uncertainty),
        "verdict": decision.verdict if stated else "none",
        "label": say("report.see_opinions", lang)
        if decision.kind == "opinion"
        else term or verdict_label(decision.verdict, None, lang),
        "marks": ", ".join(str(marks.setdefault(text, len(marks) + 1)) for text in note_texts(decision, lang)),
        "diagram": decision_diagram(decision, lang),
    }


def _sample(sample: Sample, layouts: DocumentLayouts, lang: str) -> dict[str, Any]:
    name, decisions, names = sample.name, sample.decisions, result_names(sample.decisions, lang)
    stated, opinions, others = (
        [decision for decision in decisions if decision.kind == kind] for kind in ("statement", "opinion", None)
    )
    marks: dict[str, int] = {}
    return {
        "name": name or say("report.no_sample", lang),
        "dates": ", ".join(dict.fromkeys(decision.date for decision in decisions if decision.date)),
        "results": [_result(decision, names[id(decision)], marks, lang) for decision in decisions],
        "notes": [f"{number}) {text}" for text, number in marks.items()],
        "statements": _grouped(stated, names, lang),
        "without": [_own(decision, names, lang) for decision in others],
        "opinions": _grouped(opinions, names, lang),
        "conclusion": conclusion_text(sample, layouts, lang),
    }


def annex(
    job: Job, decisions: list[Decision], layouts: DocumentLayouts, record: str | None, advance: Callable[[int], None]
) -> dict[str, Any]:
    lang = job.lang
    parts = []
    for sample in samples_of(decisions):
        parts.append(_sample(sample, layouts, lang))
        advance(len(sample.decisions))
    tally = Counter((each.verdict, each.kind) for each in decisions if each.kind != "opinion")
    totals = [f"{label}: {number}" for _, _, label, number in counts(tally, lang)]
    if opinions := len(decisions) - tally.total():
        totals.append(say("report.opinion_count", lang, count=opinions))
    drawn = {zone.zone.verdict for each in job.criteria.rules for zone in each.rule.zones}
    return {
        "lang": lang,
        "words": document_words(lang),
        "title": say("report.title", lang),
        "letterhead": layouts.letterhead(lang),
        "facts": job_facts(job, decisions, record),
        "counts": totals,
        "notices": [notice.text(lang) for notice in job.notices],
        "legend": [
            {"fill": fill, "label": verdict_label(verdict, None, lang)}
            for verdict, fill in FILLS.items()
            if verdict in drawn
        ],
        "fills": FILLS | {"none": "#ffffff"},
        "samples": parts,
        "has_opinions": any(part["opinions"] for part in parts),
        "rules": applied_rules(decisions, lang),
        "footer": f"guardband {__version__}",
    }
