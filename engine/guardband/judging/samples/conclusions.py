"""The conclusion on a sample. Its verdict rests on statements alone; opinions count only towards its opinion."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from guardband.core.policy.model import VERDICTS, Policy, Zone
from guardband.core.rules.classes import worst_class
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.requirements.specification_entry import name_key

MOST_STRAYS = 20
_MOST_KEPT = 1000
_SPOILT = ("extra_cells", "broken_quotes")


@dataclass(frozen=True)
class Sample:
    """One sample's decisions, and the verdict on the sample as a whole.

    `strays` are decisions that cannot be assigned to any sample, and so may belong to this one.
    """

    name: str
    decisions: list[Decision]
    strays: list[Decision]

    def stated(self, *verdicts: str) -> list[Decision]:
        return [each for each in self.counted if each.kind == "statement" and each.verdict in verdicts]

    @cached_property
    def counted(self) -> list[Decision]:
        """The decisions that bear on the conclusion.

        Left out are members that are judged together, alternatives of `any_of`, informative results, quality controls,
        and results withdrawn in favour of others.
        """
        aside = _set_aside(self.decisions)
        kept = [each for each in self.decisions if each.reason != "quality_control" and id(each) not in aside]
        valid = {_requirement(each) for each in kept if each.reason != "result_withdrawn"}
        return [
            each
            for each in kept
            if each.reason != "judged_together"
            and not (each.reason == "result_withdrawn" and _requirement(each) in valid)
        ]

    @property
    def complete(self) -> bool:
        return not self.strays and {each.kind for each in self.counted} == {"statement"}

    @property
    def worst_class(self) -> tuple[Policy, Zone] | None:
        """Under a policy whose outcomes are classes."""
        traces = filter(None, map(trace_of, self.stated(*VERDICTS)))
        zones = [
            (each.basis.applied.rule.policy, each.working.zone)
            for each in traces
            if each.basis.applied and each.working.zone
        ]
        worst = worst_class(zones)
        return next((pair for pair in zones if pair[1] is worst), None)

    @property
    def verdict(self) -> str:
        """One failing result is enough to fail; anything else needs a statement on every result."""
        if self.stated("fail"):
            return "fail"
        if not self.complete:
            return "no_statement"
        return next(filter(self.stated, ("conditional_fail", "conditional_pass")), "pass")

    @property
    def opinion(self) -> str | None:
        """The verdict when opinions count too. None where the statements settle it, or a result has neither."""
        if self.verdict != "no_statement":
            return None
        verdicts = {each.verdict for each in self.counted}
        if "fail" not in verdicts and (self.strays or not all(each.kind for each in self.counted)):
            return None
        return next(
            (each for each in ("fail", "conditional_fail", "conditional_pass", "pass") if each in verdicts), None
        )


def _set_aside(decisions: list[Decision]) -> set[int]:
    """The ids of the informative results, and of the alternatives that a decision under `any_of` took into account."""
    traces = [trace_of(each) for each in decisions]
    specifications = {trace.basis.specification for trace in traces if trace and trace.basis.specification}
    aside = {
        id(each)
        for each, trace in zip(decisions, traces, strict=True)
        if trace and trace.basis.entry and trace.basis.entry.informative
    }
    for specification in (each for each in specifications if each.has_results_aside):
        keys = [specification.key(each.parameter or "") for each in decisions]
        covered = {
            (specification.key(name), row)
            for each, key in zip(decisions, keys, strict=True)
            if each.row is None and id(each) not in aside
            for entry in specification.calculated.get(key, ())
            for name in entry.any_of
            for row in each.members
        }
        for each, key in zip(decisions, keys, strict=True):
            rows = (each.row,) if each.row else each.members
            is_alternative = rows and all((key, row) in covered for row in rows)
            if (is_alternative or key in specification.informative) and each.reason not in _SPOILT:
                aside.add(id(each))
    return aside


def _requirement(decision: Decision) -> object:
    """Equal for results of one parameter under one limit."""
    trace = trace_of(decision)
    return trace.basis.entry if trace and trace.basis.entry else (name_key(decision.parameter or ""), decision.limit)


def _is_stray(decision: Decision) -> bool:
    """In a spoilt row the cells may have slipped, so that even the sample is in doubt."""
    return decision.row is not None and (not decision.sample or decision.reason in _SPOILT)


def _sample(name: str, decisions: list[Decision], strays: list[Decision]) -> Sample:
    others = (each for each in strays if (each.sample or "") != name and each.reason != "quality_control")
    return Sample(name, decisions, list(islice(others, MOST_STRAYS + 1)))


def samples_of(decisions: Iterable[Decision]) -> list[Sample]:
    """In the order of their first rows, each with its first few strays."""
    groups: dict[str, list[Decision]] = {}
    strays = []
    for decision in decisions:
        groups.setdefault(decision.sample or "", []).append(decision)
        if _is_stray(decision):
            strays.append(decision)
    return [_sample(name, group, strays) for name, group in groups.items()]


def samples_in(job: Job) -> Iterator[Sample]:
    """The same as `samples_of(job)`, but each sample is let go as soon as its last row has been decided."""
    labels, left, strays = job.decider.reader.labels, Counter[str](), list[Decision]()
    for row in job.table.rows():
        left[name := labels(row)[0] or ""] += 1
        if (row.fault or not name) and len(strays) < _MOST_KEPT and _is_stray(decision := job.decider.decide(row)):
            strays.append(decision)
    waiting, groups = deque(left), dict[str, list[Decision]]()
    for row in job.table.rows():
        decision = job.decider.decide(row)
        groups.setdefault(decision.sample or "", []).append(decision)
        left[decision.sample or ""] -= 1
        while waiting and not left[waiting[0]]:
            name = waiting.popleft()
            yield _sample(name, groups.pop(name) + (job.by_sample.decide(name) if job.by_sample else []), strays)
