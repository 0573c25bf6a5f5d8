"""Trying a policy's wording on every outcome, opinion and refusal, in every language."""

from collections.abc import Iterator
from dataclasses import replace

from guardband.checking.probes import Probe
from guardband.checking.zones import Exploration
from guardband.decision.rule import Rule
from guardband.decision.working import REASONS, Working
from guardband.messages import Message
from guardband.problems import GuardbandError, Problem
from guardband.quantities.writing import print_limit
from guardband.wording.sentences import StatementWriter, Subject
from guardband.wording.templates import Wording
from guardband.workspace.editions import Edition


def word(wording: Wording, rule: Rule, probe: Probe, found: Working, parameter: str = "") -> str:
    limit, unit = print_limit(probe.limit, wording.lang), probe.measurement.unit
    subject = Subject(parameter, limit, parameter, unit=unit, limit_kind=probe.limit.kind)
    return StatementWriter(wording, rule).sentence(found, subject)


def _faults(wording: Wording, rule: Rule, probe: Probe, found: Working) -> Iterator[Message]:
    """A sentence must change with whatever it has to tell."""
    word(wording, rule, probe, found, "X")
    text = word(wording, rule, probe, found)
    if found.zone is None or found.kind is None:
        return
    for other in rule.policy.zones:
        twin = replace(found, zone=other, verdict=other.verdict)
        if other.verdict not in (found.verdict, "no_statement") and word(wording, rule, probe, twin) == text:
            yield Message("check.same_sentence", outcomes=sorted((found.zone.outcome, other.outcome)))
    if found.kind == "opinion" and word(wording, rule, probe, replace(found, kind="statement")) == text:
        yield Message("check.opinion_unmarked")
    if found.declared_risk is not None and found.risk is not None:
        kept, broken = (replace(found, notes=notes) for notes in ((), ("declared_risk_exceeded",)))
        promised = word(wording, rule, probe, kept)
        if promised != word(
            wording, rule, probe, replace(kept, declared_risk=found.declared_risk / 2)
        ) and promised == word(wording, rule, probe, broken):
            yield Message("check.correction_missing")


def wording_problems(edition: Edition, exploration: Exploration) -> list[Problem]:
    problems: dict[str, Problem] = {}
    sorts = {}
    for rule, probe, working in exploration.specimens.values():
        sort = (working.zone_index, working.reason, working.kind, working.notes, probe.measurement.uncertainty is None)
        sorts[sort] = (rule, probe, working)
    specimens = list(sorts.values())
    for rule, probe, _ in specimens[:1]:
        reasons = (*REASONS, *(precondition.otherwise for precondition in edition.policy.require))
        specimens += [(rule, probe, Working(probe.measurement, probe.limit).refused(reason)) for reason in reasons]
    for wording in edition.wordings.values():
        place = wording.sandbox.place(wording.reference, 1)
        for specimen in specimens:
            try:
                found = [Problem(message, place) for message in _faults(wording, *specimen)]
            except GuardbandError as error:
                found = list(error.problems)
            problems |= {problem.text("en"): problem for problem in found}
            if any(problem.code == "too_costly" for problem in found):
                break
    return list(problems.values())
