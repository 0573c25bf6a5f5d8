"""The conclusion on a sample in words, and the names by which it knows the results."""

from collections import Counter

from guardband.documents.layouts import DocumentLayouts
from guardband.judging.conclusions import MOST_STRAYS, Sample
from guardband.judging.decisions import Decision
from guardband.messages import say
from guardband.policy.model import VERDICTS
from guardband.wording.templates import collapse


def place_of(decision: Decision, lang: str) -> str:
    column = decision.column if decision.verdict != "error" else None
    return say("report.row", lang, row=f"{decision.row}/{column}" if column else decision.row)


def result_names(decisions: list[Decision], lang: str) -> dict[int, str]:
    """A name for each result that no other result of the sample has."""
    repeated = Counter(decision.parameter for decision in decisions)
    names = {}
    for decision in decisions:
        name, where = decision.parameter, place_of(decision, lang)
        names[id(decision)] = where if not name else name if repeated[name] == 1 else f"{name} ({where})"
    return names


def conclusion_text(sample: Sample, layouts: DocumentLayouts, lang: str) -> str:
    names, decisions = result_names(sample.decisions, lang), sample.decisions
    groups = {
        "covered": sample.stated(*VERDICTS),
        "passed": sample.stated("pass"),
        "conditional_pass": sample.stated("conditional_pass"),
        "conditional_fail": sample.stated("conditional_fail"),
        "failed": sample.stated("fail"),
        "opinions": [each for each in decisions if each.kind == "opinion"],
        "without_statement": [each for each in decisions if each.verdict == "no_statement"],
        "unreadable": [each for each in decisions if each.verdict == "error"],
    }
    rows = [str(each.row) for each in sample.strays]
    context = {
        **{name: [names[id(each)] for each in group] for name, group in groups.items()},
        "sample": sample.name,
        "verdict": sample.verdict,
        "complete": sample.complete,
        "total": len(decisions),
        "unassigned": [*dict.fromkeys(rows[:MOST_STRAYS]), *(["…"] if rows[MOST_STRAYS:] else [])],
    }
    return collapse(layouts.render(f"conclusion.{lang}.j2", context, len(decisions)))
