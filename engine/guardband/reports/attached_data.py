"""The data that an issued PDF carries: its own decisions, and all that is needed to make them again.

Nothing is taken from the input file, the contract or the specification but what one of these decisions used.
"""

import json
from collections.abc import Iterator
from typing import Any

from guardband.base.storage import portable_name
from guardband.base.version import __version__
from guardband.base.yaml_document import parse_document
from guardband.core.quantities.measurement import MeasuringRange
from guardband.core.quantities.number_text import typed
from guardband.core.wording.sandbox import without_comments
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.reports.presentation import columns_printed
from guardband.reports.report import Report
from guardband.workspace.editions import Edition

ATTACHMENT, FORMAT = "guardband.json", 1
# How a verdict came about. The last cannot be repeated from one decision's own figures.
BY_RULE, BY_COUNT, BY_WORDS, BY_OTHERS = "rule", "count", "words", "other_results"


def attached_data(report: Report) -> bytes:
    """As `schemas/attachment.schema.json` describes it."""
    assert report.issue is not None
    decisions, printed = list(filter(report.shows, report.judged)), columns_printed(report.presentation, report.job)
    rules = (trace.basis.applied for trace in map(trace_of, decisions) if trace)
    editions = dict.fromkeys(each.edition for each in rules if each)
    facts = {name: getattr(report.issue, name) or None for name in ("number", "by", "client", "amends")}
    data = {
        "format": FORMAT,
        "version": __version__,
        "report": facts | {"date": report.issue.date.isoformat(), "digest": report.record},
        "decisions": [_decision(each, printed) for each in decisions],
        "rules": {name: text for edition in editions for name, text in _files(edition)},
    }
    return json.dumps(data, ensure_ascii=False).encode(errors="replace")


def _decision(decision: Decision, printed: list[str]) -> dict[str, Any]:
    """The document withholds the file's other columns, and a number outside the measuring range. So does this."""
    trace = trace_of(decision)
    extra = {header: text for header, text in decision.extra.items() if header in printed}
    grounds = _grounds(trace) if trace and decision.kind else None
    return decision.to_dict() | {"extra": extra, "measured": None, "grounds": grounds}


def _grounds(trace: Trace) -> dict[str, Any]:
    """What a verdict rests on beside the decision's own fields."""
    working, words = trace.working, trace.basis.requirement.words
    if trace.derivation and (trace.derivation.entry.plan or trace.derivation.entry.any_of):
        return {"by": BY_OTHERS}
    if words:
        portion = words.portion and [typed(words.portion.amount), *words.portion.kind]
        return {"by": BY_WORDS, "passing": sorted(words.passing), "failing": sorted(words.failing), "portion": portion}
    if not working.sides:
        return {"by": BY_COUNT}
    spread, ends = working.sides[0].case.uncertainty, working.measurement.range or MeasuringRange()
    figures = {"dof": spread.dof if spread else None, "loq": ends.loq, "ulq": ends.ulq}
    return {"by": BY_RULE} | {name: typed(figure) for name, figure in figures.items() if figure is not None}


def _files(edition: Edition) -> Iterator[tuple[str, str]]:
    """What the edition's digest covers. Its comments and examples may tell of other clients, and are left out."""
    policy = edition.policy
    yield f"policies/{portable_name(policy.id)}/{portable_name(policy.edition)}.yaml", _fields(policy.document.data)
    for wording in edition.wordings.values():
        for name, text in wording.files.items():
            yield name, without_comments(text) if name.endswith(".j2") else _fields(parse_document(text, name).data)


def _fields(data: dict[str, Any]) -> str:
    """As JSON, which is YAML too."""
    return json.dumps({key: value for key, value in data.items() if key != "examples"}, ensure_ascii=False, indent=1)
