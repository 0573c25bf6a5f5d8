"""Describing a rule in plain language, from the very rule that will run."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from guardband.audit.check.promises import Breach, breaches, factors_in_use, variants
from guardband.audit.populations import PopulationTrial, global_breaches, typical_trial
from guardband.audit.probes import on_trial
from guardband.audit.provisions import covered_limits, declared_risk, provisions
from guardband.audit.symbols import legend, symbols_in
from guardband.audit.zone_spans import span, span_in_words, zone_term
from guardband.base.messages import say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Node
from guardband.core.policy.model import DECLARED, Expression, Parameter
from guardband.core.policy.parameters import BOUNDS, SHARES
from guardband.core.quantities.exact import Number
from guardband.core.quantities.number_text import localised, print_probability, print_share, rounded
from guardband.core.rules.rule import Rule
from guardband.core.wording.figures import print_value
from guardband.judging.labels import approval_text, period, verdict_label
from guardband.workspace.editions import Edition
from guardband.workspace.shipped_remarks import is_stale_description

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def _parameter(rule: Rule, parameter: Parameter, lang: str) -> str:
    value = rule.values[parameter.name]
    if value is None:
        head = say("show.no_default", lang, name=parameter.name)
    elif isinstance(value, Expression):
        head = f"{parameter.name} = {print_value(value, lang)}."
    else:
        head = f"{parameter.name} = {print_formula(Node('value', value=value), lang)}."
    allowed = [f"{_SIGNS[BOUNDS[bound]]} {_end(end, parameter.unit, lang)}" for bound, end in parameter.bounds]
    allowed += parameter.choices
    parts = (
        head,
        parameter.description[lang] or (parameter.label[lang] and f"({parameter.label[lang]})"),
        say("show.columns", lang, headers=parameter.columns) if parameter.columns else "",
        say("show.unit", lang, unit=parameter.unit) if parameter.unit else "",
        say("show.allowed", lang, values=allowed) if allowed else "",
    )
    return " ".join(filter(None, parts))


def _end(bound: Decimal, unit: str, lang: str) -> str:
    if unit in SHARES:
        return print_share(bound, lang)
    return f"{print_formula(Node('value', value=bound), lang)} {unit}".strip()


def broken_promises(
    rule: Rule, lang: str, *, every: bool = False, can_arise: Callable[[Breach], bool] = bool
) -> list[str]:
    """Where a declared risk does not hold, in the cases that `can_arise`."""
    policy = rule.policy
    own = filter(can_arise, breaches(policy, None if every else rule.settings))
    rules = variants(policy) if every else [on_trial(rule)]
    return [
        *(breach.message(zone_term(breach.zone, lang)).text(lang) for breach in own),
        *(trial.breach().text(lang) for trial in global_breaches(policy, rules, factors_in_use(policy))),
    ]


def _opening(rule: Rule, lang: str) -> str:
    """The policy's own description, unless it was written for the shipped rule that this one no longer is."""
    policy = rule.policy
    if not is_stale_description(policy.document.data, policy.description[lang]):
        return policy.description[lang]
    upper, verdict = policy.limits != ("lower",), verdict_label(rule.zones[0].zone.verdict, None, lang)
    first = say(
        f"show.opening_{'upper' if upper else 'lower'}", lang, verdict=verdict, span=span_in_words(rule, 0, upper, lang)
    )
    return " ".join([first, *(each.sentence for each in provisions(rule, lang) if each.topic == "precondition")])


def describe(edition: Edition, rule: Rule, lang: str, *, every: bool = False) -> dict[str, Any]:
    """Plain data for the terminal, the page and the PDF alike. `every` covers other parameter values too."""
    policy = edition.policy
    facts = {
        "terms.policy": say("terms.edition_of", lang, id=policy.id, edition=policy.edition),
        "diff.field_issuer": policy.issuer[lang],
        "terms.validity": period(policy.valid_from, policy.valid_until, lang),
        "show.applies_to": ", ".join([*covered_limits(rule, lang), *policy.units]),
        "diff.field_references": "; ".join(text[lang] for text in policy.references),
        "terms.status": approval_text(edition, lang),
        "terms.digest": edition.digest,
    }
    sections = {
        "how": [each.sentence for each in provisions(rule, lang) if each.sentence],
        "parameters": [_parameter(rule, parameter, lang) for parameter in policy.parameters.values()],
        "global_risk": global_risk_items(rule, lang),
        "broken": broken_promises(rule, lang, every=every),
        **{
            name: [text[lang] for text in getattr(policy, name)]
            for name in ("assumptions", "changes", "interpretations")
        },
    }
    zones = [
        {
            "span": span(rule, index, lang),
            "term": zone_term(zone.zone, lang),
            "verdict": zone.zone.verdict,
            "label": verdict_label(zone.zone.verdict, None, lang),
            "declared": declared_risk(rule, zone, lang, every=every) or "–",
        }
        for index, zone in enumerate(rule.zones)
    ]
    printed = [*(zone["span"] for zone in zones), *sections["how"]]
    where = "show.where_lower" if policy.limits == ("lower",) else "show.where_upper"
    where = "show.where_declared" if DECLARED in policy.limits else where
    return {
        "title": policy.title[lang],
        "description": _opening(rule, lang),
        "facts": [[say(key, lang), text] for key, text in facts.items() if text],
        "zone_head": [say(key, lang) for key in (where, "terms.outcome", "terms.verdict", "terms.declared_risk")],
        "zones": zones,
        "symbols": legend(symbols_in(printed, lang), lang),
        "sections": [
            {"name": name, "title": say(f"show.section_{name}", lang), "items": items}
            for name, items in sections.items()
            if items
        ],
    }


_MULTIPLES = tuple(map(Decimal, ("0", "0.25", "0.5", "0.75", "1")))


def promise_text(rule: Rule, lang: str) -> str:
    promise = rule.policy.global_risk
    assert promise is not None
    figure = rule.constant(promise.at_most)
    promised = print_formula(promise.at_most.tree, lang) if figure is None else print_share(figure, lang)
    text = say("risks.promise", lang, promised=promised)
    return text if promise.population else f"{text} {say('risks.any_population', lang)}"


def print_multiple(multiple: Number, lang: str) -> str:
    """A guard band in units of U: `0`, `0,25U`, `U`."""
    figure = localised(rounded(multiple, 3), lang)
    return {"0": "0", "1": "U"}.get(figure, f"{figure}U")


def _line(multiple: Number, risks: tuple[float, float], lang: str) -> str:
    accept, reject = (print_probability(risk, lang) for risk in risks)
    return say("risks.at_band", lang, band=print_multiple(multiple, lang), accept=accept, reject=reject)


def choices(trial: PopulationTrial, lang: str) -> list[str]:
    """A line for each of a few guard bands, with the rule's own among them."""
    lines: dict[Number, str] = {each: _line(each, trial.risks_at(each), lang) for each in _MULTIPLES}
    lines[trial.multiple] = say("risks.chosen", lang, text=_line(trial.multiple, trial.risks, lang))
    return [lines[multiple] for multiple in sorted(lines)]


def global_risk_items(rule: Rule, lang: str, *, alternatives: bool = True) -> list[str]:
    """Nothing where the rule makes no global promise. `alternatives` are other guard bands than its own."""
    if rule.policy.global_risk is None:
        return []
    trial = typical_trial(on_trial(rule)[1])
    if trial is None:
        return [promise_text(rule, lang)]
    case = say("risks.for_example", lang, case=trial.case())
    lines = [case, *choices(trial, lang)] if alternatives else [f"{case} {_line(trial.multiple, trial.risks, lang)}."]
    return [promise_text(rule, lang), *lines]
