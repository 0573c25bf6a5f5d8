"""The content of the annex to a test report, as plain data for its HTML and PDF layouts."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from itertools import islice
from typing import Any

from guardband.documents.diagrams import FILLS, decision_diagram
from guardband.documents.layouts import Stationery
from guardband.judging.decisions import Decision, working
from guardband.judging.job import Job
from guardband.judging.request import Applied
from guardband.messages import area, say
from guardband.outputs.labels import amendment_name, cells, counts, note_texts, settings_text, verdict_label
from guardband.version import __version__
from guardband.wording.templates import collapse

# Rows whose cells may have slipped, so that even their sample is in doubt.
_SPOILT = ("extra_cells", "broken_quotes")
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
    used: dict[tuple[object, ...], Applied] = {}
    for decision in decisions:
        if (found := working(decision)) and (applied := found[0].applied):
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
    lang, contract = job.lang, job.terms.contract
    settings = [found[0] for found in map(working, decisions) if found]
    used = {id(setting.specification): setting.specification for setting in settings if setting.specification}
    periods = (
        {id(contract.period_on(date.fromisoformat(day))) for day in {each.date for each in settings}}
        if contract
        else set()
    )
    amendments = (
        [amendment_name(contract, period, lang) for period in contract.periods[1:] if id(period) in periods]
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
        "terms.date": job.terms.day.isoformat(),
        "report.record": record or "",
    }
    return [[say(key, lang), text] for key, text in facts.items() if text]


def _where(decision: Decision, lang: str) -> str:
    column = decision.column if decision.verdict != "error" else None
    return say("report.row", lang, row=f"{decision.row}/{column}" if column else decision.row)


def _names(decisions: list[Decision], lang: str) -> dict[int, str]:
    """A name for each result that no other result of the sample has."""
    repeated = Counter(decision.parameter for decision in decisions)
    names = {}
    for decision in decisions:
        where = _where(decision, lang)
        names[id(decision)] = (
            where
            if not decision.parameter
            else decision.parameter
            if repeated[decision.parameter] == 1
            else f"{decision.parameter} ({where})"
        )
    return names


def _grouped(decisions: list[Decision], names: dict[int, str], lang: str) -> list[str]:
    """Results that share a sentence but for their names get it once."""
    groups: dict[object, list[Decision]] = {}
    shared: dict[object, str | None] = {}
    for decision in decisions:
        setting, found = working(decision) or (None, None)
        assert setting and found and setting.applied
        writer = setting.applied.writer
        if (key := (id(writer), writer.kind_of(found, setting.subject._replace(parameter="", limit="")))) not in shared:
            shared[key] = writer.shared_sentence(found, setting.subject._replace(parameter=_NAMES))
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
        return text if name == decision.parameter else f"({_where(decision, lang)}) {text}"
    return f"{name} – {text}"


def _result(decision: Decision, name: str, marks: dict[str, int], lang: str) -> dict[str, Any]:
    _, found = working(decision) or (None, None)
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


def _sample(
    name: str, decisions: list[Decision], doubtful: list[str], stationery: Stationery, lang: str
) -> dict[str, Any]:
    names = _names(decisions, lang)
    stated, opinions, others = (
        [decision for decision in decisions if decision.kind == kind] for kind in ("statement", "opinion", None)
    )
    marks: dict[str, int] = {}

    def listed(group: Iterable[Decision]) -> list[str]:
        return [names[id(decision)] for decision in group]

    conclusion = {
        "sample": name,
        "total": len(decisions),
        "covered": listed(stated),
        **{
            verdict: listed(decision for decision in stated if decision.verdict == verdict)
            for verdict in ("conditional_pass", "conditional_fail")
        },
        "passed": listed(decision for decision in stated if decision.verdict == "pass"),
        "failed": listed(decision for decision in stated if decision.verdict == "fail"),
        "opinions": listed(opinions),
        "without_statement": listed(decision for decision in others if decision.verdict != "error"),
        "unreadable": listed(decision for decision in others if decision.verdict == "error"),
        "unassigned": doubtful,
        "complete": len(stated) == len(decisions) and not doubtful,
    }
    return {
        "name": name or say("report.no_sample", lang),
        "dates": ", ".join(dict.fromkeys(decision.date for decision in decisions if decision.date)),
        "results": [_result(decision, names[id(decision)], marks, lang) for decision in decisions],
        "notes": [f"{number}) {text}" for text, number in marks.items()],
        "statements": _grouped(stated, names, lang),
        "without": [_own(decision, names, lang) for decision in others],
        "opinions": _grouped(opinions, names, lang),
        "conclusion": collapse(stationery.render(f"conclusion.{lang}.j2", conclusion, len(decisions))),
    }


def annex(
    job: Job, decisions: list[Decision], stationery: Stationery, record: str | None, advance: Callable[[int], None]
) -> dict[str, Any]:
    lang = job.lang
    samples: dict[str, list[Decision]] = {}
    for decision in decisions:
        samples.setdefault(decision.sample or "", []).append(decision)
    # A row that names no sample may belong to any of them.
    stray = [decision for decision in decisions if not decision.sample or decision.reason in _SPOILT]
    parts = []
    for name, group in samples.items():
        rows = [str(decision.row) for decision in islice((each for each in stray if (each.sample or "") != name), 21)]
        parts.append(_sample(name, group, [*dict.fromkeys(rows[:20]), *(["…"] if rows[20:] else [])], stationery, lang))
        advance(len(group))
    drawn = {
        zone.zone.verdict for prepared in job.terms.prepared.values() for each in prepared for zone in each.rule.zones
    }
    return {
        "lang": lang,
        "words": document_words(lang),
        "title": say("report.title", lang),
        "letterhead": stationery.letterhead(lang),
        "facts": job_facts(job, decisions, record),
        "counts": [
            f"{label}: {number}"
            for _, _, label, number in counts(
                Counter((each.verdict, each.kind) for each in decisions if each.kind != "opinion"), lang
            )
        ]
        + [
            say("report.opinion_count", lang, count=number)
            for number in [sum(each.kind == "opinion" for each in decisions)]
            if number
        ],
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
