"""Trying a policy's wording on every outcome, opinion and refusal, in every language."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from guardband.audit.check.placeholders import SentenceTrial, placeholder_problems, try_sentence, unfilled_blanks
from guardband.audit.check.zone_checks import Exploration, stale_remarks
from guardband.audit.probes import Probe, other_values, trials
from guardband.base.messages import LANGUAGES, Message
from guardband.base.problems import GuardbandError, Problem, did_you_mean, warning
from guardband.base.yaml_document import read_document
from guardband.core.policy.model import FAILING, PASSING, Policy
from guardband.core.quantities.number_text import print_limit, write_value
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import REASONS, Working
from guardband.core.wording.plain_wording import PlainWording
from guardband.core.wording.statements import NAMES, StatementWriter, Subject
from guardband.core.wording.templates import Wording, reads_like_a_verdict
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition

Specimen = tuple[Rule, Probe, Working]


def _subject(wording: Wording, probe: Probe, parameter: str) -> Subject:
    limit, unit = print_limit(probe.limit, wording.lang), probe.measurement.unit
    return Subject(parameter, limit, parameter, unit=unit, limit_kind=probe.limit.kind)


def word(wording: Wording, rule: Rule, probe: Probe, found: Working, parameter: str = "") -> str:
    return StatementWriter(wording, rule).sentence(found, _subject(wording, probe, parameter))


def _names(wording: Wording, rule: Rule, probe: Probe, found: Working) -> dict[str, Any]:
    return StatementWriter(wording, rule).names(found, _subject(wording, probe, ""))


def _faults(wording: Wording, rule: Rule, probe: Probe, found: Working) -> Iterator[Message]:
    """A sentence must change with whatever it has to tell."""
    word(wording, rule, probe, found, "X")
    text = word(wording, rule, probe, found)
    if found.zone is None or found.kind is None:
        names = _names(wording, rule, probe, found)
        if not wording.verbatim and reads_like_a_verdict(
            wording.as_written(names), names, wording.as_written, rule.policy
        ):
            yield Message("sentences.refusal_like_verdict", reason=found.reason)
        return
    for other in (each.zone for each in rule.zones):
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
    found = list(exploration.specimens.values())
    problems = list(stale_remarks(edition))
    specimens = _one_of_each_sort(edition, found)
    verdicts = [] if edition.shipped else [each for each in (*found, *_other_settings(edition, found)) if each[2].kind]
    for wording in edition.wordings.values():
        errors = _errors(wording, specimens)
        problems += errors or _warnings(wording, verdicts)
        if isinstance(wording, PlainWording):
            problems += unfilled_blanks(wording)
            problems += unused_sentences(wording, edition.policy)
            problems += uncorrected_results(wording, edition.policy)
    # Sentences that serve both languages are told of once, as is a warning that several zones give.
    told = {each.text("en") if each.severity == "error" else (each.place, each.code): each for each in problems}
    return list(told.values())


def _one_of_each_sort(edition: Edition, found: list[Specimen]) -> list[Specimen]:
    sorts: dict[object, Specimen] = {}
    for rule, probe, working in found:
        sort = (working.zone_index, working.reason, working.kind, working.notes, probe.measurement.uncertainty is None)
        sorts[sort] = (rule, probe, working)
    specimens = list(sorts.values())
    for rule, probe, _ in specimens[:1]:
        reasons = (*REASONS, *(precondition.otherwise for precondition in edition.policy.require))
        specimens += [(rule, probe, Working(probe.measurement, probe.limit).refused(reason)) for reason in reasons]
    return specimens


def _errors(wording: Wording, specimens: list[Specimen]) -> list[Problem]:
    place = wording.sandbox.place(wording.reference, 1)
    problems: dict[str, Problem] = {}
    for specimen in specimens:
        try:
            found = [Problem(message, place) for message in _faults(wording, *specimen)]
        except GuardbandError as error:
            found = [each for each in error.problems if each.code != "no_sentence_suits" or not specimen[1].settings]
        problems |= {problem.text("en"): problem for problem in found}
        if any(problem.code == "too_costly" for problem in found):
            break
    others = [problem for problem in problems.values() if problem.code != "refusal_like_verdict"]
    reasons = [problem.message.arguments["reason"] for problem in problems.values() if problem not in others]
    # Where not even the verdicts differ, that is the thing to mend.
    if reasons and not any(problem.code == "same_sentence" for problem in others):
        message = Message("sentences.refusal_like_verdict", reason=sorted(map(str, reasons)))
        others.append(Problem(message, place, Message("sentences.stands_in")))
    return others


def _warnings(wording: Wording, verdicts: list[Specimen]) -> list[Problem]:
    tried, lenient = [], []
    failures: dict[str, Problem] = {}
    for rule, probe, working in verdicts:
        try:
            tried.append(trial := try_sentence(wording, rule, probe, _names(wording, rule, probe, working)))
        except GuardbandError as error:
            failures |= {each.code: replace(each, severity="warning") for each in error.problems}
            continue
        if accepts_beyond_the_limit(working):
            lenient.append(trial)
    problems = [*failures.values(), *placeholder_problems(wording, tried)]
    if isinstance(wording, PlainWording):
        problems += unexplained_passes(wording, lenient)
    return problems


def _other_settings(edition: Edition, found: list[Specimen]) -> Iterator[Specimen]:
    """A result in each zone, under values that only the sentences name, and under one that nothing names."""
    for name, value in _other_values(edition) if found else ():
        usual = found[0][1]
        settings = dict(usual.settings) | {name: value}
        with suppress(GuardbandError):
            rule = Rule(edition.policy, settings)
            probes = trials(rule, usual.measurement.uncertainty, usual.limit, settings)
            for probe in {located.zone_index: probe for probe, located in probes}.values():
                yield rule, probe, judge(rule, probe.measurement, probe.limit)


def _other_values(edition: Edition) -> list[tuple[str, str]]:
    plain = [wording for wording in edition.wordings.values() if isinstance(wording, PlainWording)]
    conditions = [sentence.when for wording in plain for sentence in wording.sentences]
    values = [(name, write_value(value)) for when in conditions for name, value in when.items()]
    for name, parameter in edition.policy.parameters.items():
        if isinstance(usual := parameter.default, Decimal):
            named = {*other_values(edition.policy, name), *(value for each, value in values if each == name)}
            larger = (write_value((usual or 1) * times) for times in range(2, len(named) + 3))
            values.append((name, next(value for value in larger if value not in named)))
            values.append((name, write_value((usual or Decimal(1)) * Decimal("0.9"))))
    return list(dict.fromkeys(values))


# Each tells the reader that the rule draws its line elsewhere than at the limit.
_EXPLAINING = (
    "acceptance", "guard_band", "guard_band_value", "labelled", "rule_sentence", "least_conformity",
    "most_nonconformity", "values",
)  # fmt: skip


def sentence_file_problems(catalogue: Catalogue, path: Path) -> list[Problem]:
    """The file alone. Whether it suits a policy is checked with that policy."""
    document = read_document(path)
    wordings = [PlainWording("this-file@0", lang, document, catalogue.files.template) for lang in LANGUAGES]
    return [problem for wording in wordings for problem in wording.unknown_names(NAMES)]


def unused_sentences(wording: PlainWording, policy: Policy) -> Iterator[Problem]:
    deciding = [zone.outcome for zone in policy.zones if zone.verdict != "no_statement"]
    refusing = ["no_statement", *(zone.outcome for zone in policy.zones if zone.outcome not in deciding)]
    known = [*deciding, *PASSING, *FAILING]
    closed = set()
    for sentence in wording.sentences:
        steps = sentence.steps[: 3 if sentence.kind == "opinion" else 2]
        place = wording.document.place(*steps, key=True)
        if sentence.key in refusing:
            yield warning("sentences.refusal_supplied", place, key=sentence.key)
        elif sentence.key not in known:
            yield warning("sentences.unknown_outcome", place, did_you_mean(sentence.key, known), key=sentence.key)
        elif steps in closed:
            yield warning("sentences.never_chosen", wording.place_of(sentence))
        if not sentence.when:
            closed.add(steps)


def uncorrected_results(wording: PlainWording, policy: Policy) -> Iterator[Problem]:
    for sentence in wording.sentences if policy.correction else ():
        names = set(sentence.names)
        if names & {"value", "reported"} and not names & {"result", "judged"}:
            yield warning("sentences.correction_unsaid", wording.place_of(sentence))


def accepts_beyond_the_limit(working: Working) -> bool:
    limit = working.limit
    pairs = ((limit.upper, working.acceptance_upper), (working.acceptance_lower, limit.lower)) if limit else ()
    return working.verdict == "pass" and any(low is not None and high is not None and low < high for low, high in pairs)


def unexplained_passes(wording: PlainWording, trials: Sequence[SentenceTrial]) -> Iterator[Problem]:
    """`trials` are of passes by a rule that accepts results beyond the limit."""
    for sentence in (trial.sentence for trial in trials if trial.sentence):
        if not any(name.partition(".")[0] in _EXPLAINING for name in sentence.names):
            yield warning("sentences.pass_unexplained", wording.place_of(sentence), Message("sentences.add_acceptance"))
