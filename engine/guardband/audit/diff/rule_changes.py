"""Wording the differences between two policies' verdicts, risks and sentences, each with an example."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import SequenceMatcher

from guardband.audit.check.wording_checks import word
from guardband.audit.check.zone_checks import explore
from guardband.audit.diff.comparison import Change, Detail
from guardband.audit.diff.glossary import settings_in_words
from guardband.audit.diff.verdict_changes import VerdictChange
from guardband.audit.probes import Probe, on_trial, symmetric, trials, typical
from guardband.base.messages import area, say
from guardband.base.problems import GuardbandError
from guardband.core.policy.model import Policy
from guardband.core.quantities.exact import ONE
from guardband.core.quantities.measurement import ABOVE, BELOW, UPPER, Limit
from guardband.core.quantities.number_text import (
    localised,
    print_limit,
    print_measurement,
    print_probability,
    write_limit,
)
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working
from guardband.core.wording.guard_bands import print_edge
from guardband.core.wording.sandbox import without_comments
from guardband.core.wording.templates import Wording, collapse
from guardband.workspace.editions import Edition

MOST_SENTENCES = 6
_SIGNS = {0: "", BELOW: "< ", ABOVE: "> "}
_SCOPES = {0: "diff.some_results", BELOW: "diff.below_range", ABOVE: "diff.above_range"}
Specimen = tuple[Rule, Probe, Working]


def example_in_words(probe: Probe, lang: str, policy: Policy | None = None) -> str:
    """With a `policy`, its parameters are told in words, and else by the names that set them."""
    measurement, uncertainty = probe.measurement, probe.measurement.uncertainty
    coverage = (("k", uncertainty.k), ("dof" if lang == "en" else "ν", uncertainty.dof)) if uncertainty else ()
    named = (*coverage, *(() if policy else probe.settings))
    more = [f"{name} = {_setting(str(value), lang)}" for name, value in named if value]
    more += settings_in_words(policy, probe.settings, lang) if policy else []
    return say(
        "diff.example" if uncertainty else "diff.example_without_uncertainty",
        lang,
        result=_SIGNS[measurement.censored] + print_measurement(measurement, lang, censor=False),
        limit=_limit_in_words(probe.limit, lang),
        more="".join(f", {item}" for item in more),
    )


def _limit_in_words(limit: Limit, lang: str) -> str:
    if limit.bare and limit.kind == "upper":
        return say("diff.without_sign", lang, limit=localised(write_limit(limit), lang))
    return print_limit(limit, lang)


def _setting(value: str, lang: str) -> str:
    if lang == "en":
        return value
    if value in ("true", "false"):
        return say(f"terms.{value}", lang)
    return localised(value, lang) if value[-1].isdigit() else value


def verdict_in_words(found: Working, lang: str, *, coded: bool = False) -> str:
    """With `coded`, a reason for no statement keeps the code that `decide` gives it."""
    verdict = say(f"terms.verdict_{found.verdict}", lang)
    if found.reason:
        known = not coded and f"reason_{found.reason}" in area("diff")
        own = found.reason if coded else found.reason.replace("_", " ")
        reason = say(f"diff.reason_{found.reason}", lang) if known else own
        return say("diff.with_reason", lang, verdict=verdict, reason=reason)
    return say("terms.as_opinion", lang, verdict=verdict) if found.kind == "opinion" else verdict


def verdict_change(
    change: VerdictChange, ordinary: Probe, exhaustive: bool, names: tuple[str, str], lang: str
) -> Change:
    """A program gets the plainest witness, and a reader the `ordinary` example."""
    scope = say(_SCOPES[change.probe.measurement.censored], lang)
    if change.tie:
        edge = print_edge(change.tie[0], change.tie[1] == UPPER, lang)
        scope = say("diff.only_on_edge" if exhaustive else "diff.on_edge", lang, scope=scope, edge=edge)
    before, after, example = (
        verdict_in_words(change.before, lang),
        verdict_in_words(change.after, lang),
        example_in_words(change.probe, lang),
    )
    was, now = (verdict_in_words(each, lang, coded=lang == "en") for each in (change.before, change.after))
    return Change(
        category="verdict",
        text=say("diff.verdict", lang, scope=scope, before=was, after=now, example=example),
        witness=change.probe.options(),
        before=change.before.verdict,
        after=change.after.verdict,
        commands=tuple(map(change.probe.command, names)),
        _detail=Detail(scope.rstrip(","), before, after, example_in_words(ordinary, lang, change.rules[1].policy)),
    )


def risk_changes(old: Policy, new: Policy, lang: str) -> Iterator[Change]:
    """The largest change in computed risk among a few results that keep their verdict."""
    rules = on_trial(Rule(old))[1], on_trial(Rule(new))[1]
    for kind in (kind for kind in old.limits if kind in new.limits):
        limit, usual = typical(old, kind)
        odd = [replace(usual, k=ONE), replace(usual, dof=ONE * 4), symmetric(ONE * 10, relative=True)]
        for uncertainty in (usual, *odd, symmetric(ONE * 0)):
            probes = (probe for probe, _ in trials(rules[0], uncertainty, limit, {}))
            if moved := [(probe, risks) for probe in probes if (risks := _moved_risks(rules, probe))]:
                probe, risks = max(moved, key=lambda each: abs(each[1][0] - each[1][1]))
                before, after = (print_probability(risk, lang) for risk in risks)
                example = example_in_words(probe, lang)
                text = say("diff.computed_risk", lang, example=example, before=before, after=after)
                detail = Detail(say("terms.computed_risk", lang), before, after, example_in_words(probe, lang, new))
                yield Change("risk", text, _detail=detail)
                return


def _moved_risks(rules: tuple[Rule, Rule], probe: Probe) -> tuple[float, float] | None:
    before, after = (judge(rule, probe.measurement, probe.limit) for rule in rules)
    if before.verdict != after.verdict or before.risk is None or after.risk is None:
        return None
    return None if math.isclose(before.risk, after.risk, rel_tol=1e-9, abs_tol=1e-12) else (before.risk, after.risk)


def wording_changes(old: Edition, new: Edition, lang: str) -> Iterator[Change]:
    reworded = [each for each in old.wordings if _essence(old.wordings[each]) != _essence(new.wordings[each])]
    specimens = list(explore(new.policy, "").specimens.values()) if reworded else []
    # The plainest first: statements before opinions and refusals, and the parameters at their defaults.
    specimens.sort(key=lambda each: (each[2].kind != "statement", bool(each[1].settings), len(each[2].notes)))
    for language in reworded:
        subject = say("diff.sentences", lang, lang=language)
        found = list(_sentences(old, new.wordings[language], specimens).values())
        for probe, before, after in found[:MOST_SENTENCES]:
            example = example_in_words(probe, lang)
            text = say("diff.sentence", lang, lang=language, example=example, before=before, after=after)
            detail = Detail(subject, before, after, example_in_words(probe, lang, new.policy), language)
            yield Change("wording", text, _detail=detail)
        if not found or found[MOST_SENTENCES:]:
            key = "diff.more_sentences" if found else "diff.template"
            text = say(key, lang, lang=language, count=len(found) - MOST_SENTENCES)
            yield Change("wording", text, _detail=Detail(subject, language=language))


def _essence(wording: Wording) -> str:
    return collapse(without_comments(wording.whole()))


def _sentences(old: Edition, wording: Wording, specimens: list[Specimen]) -> dict[object, tuple[Probe, str, str]]:
    """What each edition really prints for one input, where the words differ though the verdict does not.

    Sentences that change in the same words count as one.
    """
    found: dict[object, tuple[Probe, str, str]] = {}
    earlier = old.wordings[wording.lang]
    for rule, probe, working in specimens:
        with suppress(GuardbandError):
            old_rule = Rule(old.policy, dict(probe.settings))
            was = judge(old_rule, probe.measurement, probe.limit)
            if (was.verdict, was.kind, was.reason) == (working.verdict, working.kind, working.reason):
                before, after = word(earlier, old_rule, probe, was), word(wording, rule, probe, working)
                # The old wording on the new working differs from the new sentence only where the wording does.
                for edit in _edits(_tried(earlier, (rule, probe, working)) or before, after) if before != after else ():
                    found.setdefault(edit, (probe, before, after))
    return {sentence[1:]: sentence for sentence in found.values()}


def _tried(wording: Wording, specimen: Specimen) -> str:
    with suppress(GuardbandError):
        return word(wording, *specimen)
    return ""


def _edits(before: str, after: str) -> list[tuple[str, str]]:
    old, new = before.split(), after.split()
    return [
        (_without_figures(old[start:end]), _without_figures(new[new_start:new_end]))
        for step, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
        if step != "equal"
    ]


def _without_figures(words: list[str]) -> str:
    return re.sub(r"[-−<>≤≥]* ?[0-9][0-9.,]*", "0", " ".join(words))
