"""Wording the conclusion on a sample."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass

from guardband.base.messages import say
from guardband.core.policy.model import PASSING, VERDICTS
from guardband.core.wording.templates import collapse
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.judging.labels import beyond_limit, verdict_label
from guardband.judging.samples.conclusions import MOST_STRAYS, Sample, samples_in
from guardband.reports.content.details import status_of
from guardband.reports.presentation import Presentation, samples_are_points, settled
from guardband.reports.render.document_templates import DocumentTemplates

_MOST_AT_A_GLANCE = 8


@dataclass(frozen=True)
class Conclusion:
    """The verdict on a whole sample. `outcome` is its class, under a policy whose outcomes are classes.

    `opinion` is the verdict when opinions are counted too; None where none is needed or possible.
    """

    sample: str | None
    verdict: str
    statement: str
    outcome: str | None = None
    opinion: str | None = None

    def to_dict(self) -> dict[str, str | None]:
        """The object that `evaluate --conclusions --format json` prints."""
        return asdict(self)


def conclusions_of(
    job: Job, see: Callable[[list[Decision]], None] = lambda decisions: None, item: str | None = None
) -> Iterator[Conclusion]:
    """`see` is shown the decisions of each sample."""
    layouts = DocumentTemplates(job.criteria.catalogue.root)
    item = settled(Presentation(item=item), job).item or "sample"
    if item == "instrument" and samples_are_points(job.table):
        item = "point"
    for sample in samples_in(job):
        see(sample.decisions)
        outcome = worst[1].outcome if sample.complete and (worst := sample.worst_class) else None
        text = conclusion_text(sample, job, layouts, item)
        yield Conclusion(sample.name or None, sample.verdict, text, outcome, sample.opinion)


def place_of(decision: Decision, lang: str) -> str:
    if decision.row is None and not decision.members:
        return say("requirements.not_in_the_file", lang)
    if decision.row is None:
        return say("requirements.calculated", lang, rows=decision.members)
    column = decision.column if decision.verdict != "error" else None
    return say("report.row", lang, row=f"{decision.row}/{column}" if column else decision.row)


def result_names(decisions: list[Decision], lang: str) -> dict[int, str]:
    """By each decision's `id`, a name that no other result of the sample has."""
    repeated = Counter(decision.parameter for decision in decisions)
    calculated = Counter(decision.parameter for decision in decisions if decision.row is None)
    names = {}
    for decision in decisions:
        name, where = decision.parameter, place_of(decision, lang)
        is_alone = (calculated if decision.row is None else repeated)[name] == 1
        names[id(decision)] = where if not name else name if is_alone else f"{name} ({where})"
    return names


def conclusion_text(
    sample: Sample, job: Job, layouts: DocumentTemplates, item: str = "sample", names: dict[int, str] | None = None
) -> str:
    """`item` is what the sample is called: a `sample`, a measuring `point` or an `instrument`."""
    lang = job.lang
    names, decisions = names or result_names(sample.decisions, lang), sample.counted
    grounds = sample.stated("fail") or [
        each for each in decisions if each.kind == "statement" or (each.kind and sample.opinion)
    ]
    has_marks = job.criteria.methods or "accredited" in job.table.layout.describes
    statuses = [(each, status_of(job, each, sample.decisions)) for each in grounds if has_marks]
    unstated = [each for each in decisions if each.kind != "statement"]
    groups = {
        "covered": sample.stated(*VERDICTS),
        "passed": sample.stated("pass"),
        "passed_beyond": [each for each in sample.stated(*PASSING) if beyond_limit(each)],
        "conditional_pass": sample.stated("conditional_pass"),
        "conditional_fail": sample.stated("conditional_fail"),
        "failed": sample.stated("fail"),
        "opinions": [each for each in decisions if each.kind == "opinion"],
        "failing_opinions": [each for each in decisions if each.kind == "opinion" and each.verdict not in PASSING],
        "not_accredited": [each for each, status in statuses if status.accredited is False],
        "not_listed": [each for each, status in statuses if status.is_unlisted and status.accredited is not False],
        "without_statement": [each for each in decisions if each.verdict == "no_statement"],
        "unreadable": [each for each in decisions if each.verdict == "error"],
        **{
            side: [each for each in unstated if each.reason != "result_withdrawn" and beyond_limit(each) == side]
            for side in ("above", "below")
        },
    }
    rows = [str(each.row) for each in sample.strays]
    policy, zone = sample.worst_class or (None, None)
    context = {
        **{name: [names[id(each)] for each in group] for name, group in groups.items()},
        "classes": policy.classes[lang] if policy else "",
        "worst_class": zone.term[lang] or zone.outcome if zone else "",
        "item": item,
        "sample": sample.name,
        "verdict": sample.verdict,
        "opinion": sample.opinion or "",
        "complete": sample.complete,
        "total": len(decisions),
        "unassigned": [*dict.fromkeys(rows[:MOST_STRAYS]), *(["…"] if rows[MOST_STRAYS:] else [])],
    }
    parts = ["conclusion", "conclusion-ending"] if sample.opinion or statuses else ["conclusion"]
    return collapse(" ".join(layouts.render(f"{part}.{lang}.j2", context, len(decisions)) for part in parts))


def at_a_glance(sample: Sample, names: dict[int, str], lang: str) -> dict[str, str]:
    """The conclusion in a word, with the key of its `fill`, and the results that it turns on."""
    label = (
        say("report.no_conclusion", lang)
        if sample.verdict == "no_statement"
        else verdict_label(sample.verdict, None, lang)
    )
    others = [each for each in sample.counted if each.kind != "statement"]
    groups = {
        "glance_failed": sample.stated("fail"),
        "glance_conditional": sample.stated("conditional_fail", "conditional_pass"),
        "glance_failing_opinions": [each for each in others if each.kind and each.verdict not in PASSING],
        "glance_without": [each for each in others if not each.kind],
    }
    told = [
        say(
            f"report.{key}",
            lang,
            names="; ".join(
                [names[id(each)] for each in group[:_MOST_AT_A_GLANCE]] + ["…"] * (len(group) > _MOST_AT_A_GLANCE)
            ),
        )
        for key, group in groups.items()
        if group
    ]
    counts = {"passed": len(sample.stated("pass")), "total": len(sample.counted)}
    opinions = sum(1 for each in others if each.verdict in PASSING)
    told = told or [
        say("report.glance_opinions" if opinions else "report.glance_passed", lang, **counts, count=opinions)
    ]
    return {
        "label": verdict_label(sample.opinion, "opinion", lang) if sample.opinion else label,
        "fill": ("beyond" if sample.opinion not in PASSING else "none") if sample.opinion else sample.verdict,
        "text": " ".join(told),
    }
