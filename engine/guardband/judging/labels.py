"""The labels, in either language, for a decision's verdict, notes, figures and settings."""

from collections import Counter
from collections.abc import Container
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import lru_cache

from guardband.base.messages import area, say
from guardband.core.policy.model import DECLARED, VERDICTS, Parameter, Policy
from guardband.core.policy.parameters import SHARES
from guardband.core.quantities.measurement import LOWER, UPPER
from guardband.core.quantities.number_text import (
    plain,
    print_limit,
    print_measurement,
    print_result,
    print_share,
    print_uncertainty,
    typed,
)
from guardband.core.rules.rule import Rule
from guardband.core.wording.figures import judged_in_print
from guardband.judging.decision import Decision, trace_of
from guardband.requirements.contract import Contract, Period
from guardband.workspace.controlled import ControlledDocument, state_of

# How many decisions have each verdict and kind. Those that are judged `TOGETHER` are a kind of their own.
Tally = Counter[tuple[str, str | None]]
TOGETHER = "judged_together"
# These rows are not the sample's result for their parameter, so it means nothing where they lie.
_NOT_COMPARED = (TOGETHER, "result_withdrawn", "quality_control")


@lru_cache(maxsize=64)
def verdict_label(verdict: str, kind: str | None, lang: str) -> str:
    if kind == TOGETHER:
        return say("report.together", lang)
    label = say(f"terms.verdict_{verdict}", lang)
    return say("terms.as_opinion", lang, verdict=label) if kind == "opinion" else label


def counts(tally: Tally, lang: str) -> list[tuple[str, str | None, str, int]]:
    """Verdict, kind, label and count; opinions apart from statements."""
    order = sorted(tally, key=lambda key: (key[1] == "opinion", VERDICTS.index(key[0])))
    return [(verdict, kind, verdict_label(verdict, kind, lang), tally[verdict, kind]) for verdict, kind in order]


def note_text(code: str, policy: Policy | None, lang: str) -> str:
    own = next((note.text[lang] for note in policy.notes if note.code == code), "") if policy else ""
    return own or (say(f"notes.{code}", lang) if code in area("notes") else code)


def note_texts(decision: Decision, lang: str) -> list[str]:
    trace = trace_of(decision)
    policy = trace.basis.applied.rule.policy if trace and trace.basis.applied else None
    return [note_text(code, policy, lang) for code in decision.notes]


def cells(decision: Decision, lang: str) -> dict[str, str]:
    """A decision's quantities in print. Those of an unreadable row are as typed."""
    if (trace := trace_of(decision)) is None:
        texts = {name: getattr(decision, name) or "" for name in ("result", "uncertainty", "limit", "unit")}
        return texts | {"measurement": " ".join(filter(None, (texts["result"], texts["unit"])))}
    measurement, limit = trace.working.measurement, trace.working.limit
    return {
        "result": print_result(measurement, lang),
        "uncertainty": print_uncertainty(measurement.uncertainty, lang, measurement.unit)
        if measurement.uncertainty
        else "",
        "limit": print_limit(limit, lang, number=plain if "limit_converted" in decision.notes else typed)
        if limit
        else trace.basis.requirement.printed,
        "unit": measurement.unit,
        "measurement": print_measurement(measurement, lang),
    }


def beyond_limit(decision: Decision) -> str:
    """`above` or `below` where the result, or the corrected one, lies outside its limit, whatever the verdict.

    A censored result counts only where every value that it may stand for lies outside.
    """
    trace = trace_of(decision)
    if trace is None or decision.reason in _NOT_COMPARED:
        return ""
    if trace.derivation and trace.derivation.side:
        return trace.derivation.side
    limit, measurement = trace.working.limit, trace.working.judged or trace.working.measurement
    if limit is None or limit.kind == DECLARED:
        return ""
    return "above" if limit.excludes(measurement, UPPER) else "below" if limit.excludes(measurement, LOWER) else ""


def with_side(label: str, decision: Decision, lang: str) -> str:
    """A result outside its limit must look so, even where no statement says it."""
    side = "" if decision.kind == "statement" else beyond_limit(decision)
    return f"{say(f'report.{side}_limit', lang)}; {label}" if side else label


def lacks_source(decision: Decision) -> bool:
    """Whether it has a limit, and nothing names the document that sets it."""
    return bool(decision.limit and not decision.requirement and trace_of(decision))


def corrected(decision: Decision, lang: str) -> tuple[str, str]:
    """What the policy calls the value that it judged in place of the result, and that value in print; or blanks."""
    trace = trace_of(decision)
    if trace is None or trace.working.judged_as is None:
        return "", ""
    label, judged = trace.working.judged_as[lang], judged_in_print(trace.working)
    return label[:1].upper() + label[1:], print_measurement(replace(judged, unit=""), lang)


def period(first: date | None, last: date | None, lang: str) -> str:
    key = "period" if first and last else "period_from" if first else "period_until"
    return say(f"terms.{key}", lang, first=first, last=last) if first or last else ""


def settings_text(settings: dict[str, str], lang: str) -> str:
    words = {"true": say("terms.true", lang), "false": say("terms.false", lang)}
    return "; ".join(
        f"{name} = {words.get(value) or _figure(value, lang)}" for name, value in settings.items() if value
    )


def settings_in_words(rule: Rule, lang: str, only: Container[str] | None = None) -> str:
    """For a client, who knows a parameter by its description and not by its name."""
    names = rule.settings if only is None else only
    parameters = (each for each in rule.policy.parameters.values() if each.name in names and rule.settings[each.name])
    return " ".join(
        f"{_described(each, lang)}: {share_in_print(rule, each, lang) or _setting(rule.settings[each.name], lang)}."
        for each in parameters
    )


def share_in_print(rule: Rule, parameter: Parameter, lang: str) -> str:
    """The value as a percentage, if the parameter is a share: by its unit, or as it must stay below 1."""
    value, bounds = rule.values[parameter.name], dict(parameter.bounds)
    is_share = parameter.unit in SHARES or (not parameter.unit and 0 < bounds.get("below", 2) <= 1)
    return print_share(value, lang) if is_share and isinstance(value, Decimal) else ""


def first_clause(description: str) -> str:
    """What a parameter is. The rest is mostly for whoever sets it."""
    return description.partition("; ")[0].rstrip(".")


def _described(parameter: Parameter, lang: str) -> str:
    words = parameter.label[lang] or first_clause(parameter.description[lang]) or parameter.name.replace("_", " ")
    return words[0].upper() + words[1:] if " " in words or len(words) > 3 else words


def _setting(value: str, lang: str) -> str:
    if value in ("true", "false"):
        return say(f"terms.{value}", lang)
    for key in (f"report.choice_{value}", f"show.mode_{value}"):
        group, _, name = key.partition(".")
        if name in area(group):
            return say(key, lang)
    return _figure(value, lang).replace("_", " ")


def _figure(text: str, lang: str) -> str:
    return text.replace(".", ",") if lang == "pl" and text.lstrip("-").replace(".", "", 1).isdigit() else text


def amendment_name(contract: Contract, terms: Period, lang: str) -> str:
    """Empty for the terms as first agreed."""
    return (
        "" if terms is contract.periods[0] else terms.amendment or say("terms.amendment_from", lang, date=terms.first)
    )


def approval_text(document: ControlledDocument, lang: str) -> str:
    """Who in the laboratory approved it, and when; or that nobody has."""
    if seal := document.approval:
        return say("control.approved_on", lang, date=seal.date, approver=seal.approver)
    return say(f"control.only_{state_of(document, None, date.min)}", lang)
