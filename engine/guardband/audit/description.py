"""Describing a rule in plain language, from the very rule that will run."""

import re
from decimal import Decimal
from typing import Any

from guardband.audit.check.promises import breaches, factors_in_use, variants
from guardband.audit.populations import PopulationTrial, global_breaches, typical_trial
from guardband.audit.probes import on_trial
from guardband.base.messages import Message, area, say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Node
from guardband.core.policy.model import DECLARED, Expression, Parameter
from guardband.core.policy.parameters import BOUNDS, SHARES
from guardband.core.quantities.exact import Number
from guardband.core.quantities.number_text import localised, print_probability, print_share, print_uncertainty, rounded
from guardband.core.rules.rule import ALWAYS, Rule, RuleZone
from guardband.core.wording.figures import print_value
from guardband.core.wording.guard_bands import print_distance, print_edge
from guardband.judging.labels import approval_text, period, verdict_label
from guardband.workspace.editions import Edition

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_SYMBOLS = {"Pc": "Pc", "T": "T", "u": "u", "sides": "U[₊₋]"}


def _share(tree: Node, lang: str) -> str:
    if tree.op == "value" and not isinstance(tree.value, bool | str):
        return print_share(tree.value, lang)
    return print_formula(tree, lang)


def _bound(zone: RuleZone, ends_here: bool, upper: bool, lang: str) -> tuple[str, str, str]:
    """The variable, the sign and the edge: where a zone ends, or else where the next one starts."""
    assert zone.zone.until is not None
    on_limit = zone.edge != "conformity" and zone.tree.op == "value" and not zone.tree.value
    included = zone.includes_edge(on_limit=on_limit)
    smaller = ends_here == (upper and zone.edge != "conformity")
    sign = _SIGNS[("<" if smaller else ">") + ("=" if included == ends_here else "")]
    if zone.edge == "conformity":
        return "Pc", sign, _share(zone.tree, lang)
    return "x", sign, "L" if on_limit else print_edge(zone.zone.until, upper, lang)


def _span(rule: Rule, index: int, lang: str) -> str:
    upper, zone = rule.policy.limits != ("lower",), rule.zones[index]
    start = _bound(rule.zones[index - 1], False, upper, lang) if index else None
    end = _bound(zone, True, upper, lang) if zone.edge else None
    if start and end and start[0] == end[0]:
        turned = start[1].translate(str.maketrans("<≤>≥", ">≥<≤"))
        text = (
            f"{end[0]} = {end[2]}"
            if start[2] == end[2] and {start[1], end[1]} == {"≤", "≥"}
            else f"{start[2]} {turned} {' '.join(end)}"
        )
    else:
        text = f" {say('terms.and', lang)} ".join(" ".join(bound) for bound in (start, end) if bound)
    if zone.when and zone.zone.when:
        text = say("show.only_when", lang, text=text, condition=print_formula(rule.tree(zone.zone.when), lang))
    return say("show.or_otherwise", lang, text=text) if index and rule.zones[index - 1].when else text


def _promises(rule: Rule, zone: RuleZone, lang: str, every: bool) -> str:
    """With `every`, the promises for other parameter values too."""
    told = []
    for risk in zone.zone.declared_risks if every else [risk for _, risk, _ in zone.declared]:
        text = say(f"terms.{risk.bound}", lang, risk=_share(rule.tree(risk.formula), lang))
        condition = (risk.when.tree if every else rule.tree(risk.when)) if risk.when else None
        told.append(
            text if condition is None or condition.op == "value" else f"{text} ({print_formula(condition, lang)})"
        )
        if condition is None or condition.op == "value":
            break
    return "; ".join(told) or "–"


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


def _what_is_judged(rule: Rule, lang: str) -> list[str]:
    """The correction, the classes and the named values."""
    policy, told = rule.policy, []
    if correction := policy.correction:
        parts = {"factor": correction.factor, "offset": correction.offset}
        told.append(say("show.correction", lang, label=correction.label[lang]))
        told += [
            say(f"show.{key}", lang, formula=print_formula(rule.tree(each), lang))
            for key, each in parts.items()
            if each
        ]
    if policy.classes[lang]:
        told.append(say("show.classes", lang, name=policy.classes[lang]))
    for name in policy.let:
        label = f" ({policy.labels[name].text[lang]})" if name in policy.labels else ""
        tree = rule.named_tree(name)
        if policy.let_types[name] == "number":
            told.append(f"{name}{label} = {print_distance(rule, tree, lang)}")
        elif label or tree.op != "value":
            told.append(f"{name}{label} = {print_formula(tree, lang)}")
    return told


def _reason(code: str, lang: str) -> str:
    return say(f"diff.reason_{code}", lang) if f"reason_{code}" in area("diff") else code


def _how(rule: Rule, lang: str) -> list[str]:
    policy, treatment = rule.policy, rule.policy.uncertainty
    told = [say("show.mirror", lang)] if len(policy.limits) > 1 or policy.limits == ("two-sided",) else []
    told.append(say("show.declared_value" if DECLARED in policy.limits else "show.ties", lang))
    told += _what_is_judged(rule, lang)
    for zone in (each.zone for each in rule.zones):
        if zone.risk:
            formula = _share(rule.tree(zone.risk), lang)
            told.append(say("show.risk_formula", lang, zone=zone.term[lang] or zone.outcome, formula=formula))
    if policy.rounding and rule.rounding:
        digits = print_formula(rule.tree(policy.rounding.digits), lang)
        key = digits if digits == "limit_places" else "significant" if policy.rounding.significant else "places"
        place = say(f"show.{key}", lang, digits=digits)
        told.append(say("show.rounding", lang, place=place, mode=say(f"show.mode_{rule.rounding[0]}", lang)))
    for precondition, when, _ in rule.require:
        if rule.tree(precondition.that) == ALWAYS:
            continue
        that, reason = print_formula(rule.tree(precondition.that), lang), precondition.text[lang]
        text = say("show.precondition", lang, condition=that, reason=reason or _reason(precondition.otherwise, lang))
        if when and precondition.when:
            condition = print_formula(rule.tree(precondition.when), lang)
            text = say("show.only_when", lang, text=text.rstrip("."), condition=condition)
        told.append(text)
    told.append(say("show.opinions" if rule.gives_opinions else "show.no_opinions", lang))
    model = rule.model
    if model.k:
        told.append(say("show.fixed_k", lang, k=model.k))
    elif model.coverage and model.coverage[0] == model.coverage[1]:
        told.append(say("show.only_k", lang, k=model.coverage[0]))
    elif model.coverage:
        told.append(
            say("show.coverage", lang, first=model.coverage[0], below=model.coverage[1], otherwise=model.coverage[2])
        )
    told += (
        [say("show.default", lang, uncertainty=print_uncertainty(treatment.default, lang))] if treatment.default else []
    )
    keys = [
        model.distribution,
        model.student and model.distribution != "rectangular" and "student",
        model.energy and "energy",
        model.at_limit and "at_limit",
    ]
    if DECLARED in policy.limits:
        return told
    return [*told, " ".join(say(f"show.{key}", lang) for key in keys if key)]


def _broken_promises(rule: Rule, lang: str, every: bool) -> list[Message]:
    policy = rule.policy
    own = breaches(policy, None if every else rule.settings)
    rules = variants(policy) if every else [on_trial(rule)]
    return [
        *(breach.message(breach.zone.term[lang] or breach.zone.outcome) for breach in own),
        *(trial.breach() for trial in global_breaches(policy, rules, factors_in_use(policy))),
    ]


def describe(edition: Edition, rule: Rule, lang: str, *, every: bool = False) -> dict[str, Any]:
    """Plain data for the terminal, the page and the PDF alike. `every` covers other parameter values too."""
    policy = edition.policy
    facts = {
        "terms.policy": say("terms.edition_of", lang, id=policy.id, edition=policy.edition),
        "diff.field_issuer": policy.issuer[lang],
        "terms.validity": period(policy.valid_from, policy.valid_until, lang),
        "show.applies_to": ", ".join(
            [
                *(
                    say("show.limit_value" if kind == DECLARED else f"terms.limit_{kind}", lang)
                    for kind in policy.limits
                ),
                *policy.units,
            ]
        ),
        "diff.field_references": "; ".join(text[lang] for text in policy.references),
        "terms.status": approval_text(edition, lang),
        "terms.digest": edition.digest,
    }
    broken = _broken_promises(rule, lang, every)
    sections = {
        "how": _how(rule, lang),
        "parameters": [_parameter(rule, parameter, lang) for parameter in policy.parameters.values()],
        "global_risk": global_risk_items(rule, lang),
        "broken": [message.text(lang) for message in broken],
        **{
            name: [text[lang] for text in getattr(policy, name)]
            for name in ("assumptions", "changes", "interpretations")
        },
    }
    zones = [
        {
            "span": _span(rule, index, lang),
            "term": zone.zone.term[lang] or zone.zone.outcome,
            "verdict": zone.zone.verdict,
            "label": verdict_label(zone.zone.verdict, None, lang),
            "declared": _promises(rule, zone, lang, every),
        }
        for index, zone in enumerate(rule.zones)
    ]
    printed = " ".join([*(zone["span"] for zone in zones), *sections["how"]])
    symbols = [
        say(f"show.symbol_{key}", lang) for key, sign in _SYMBOLS.items() if re.search(rf"\b{sign}(?!\w)", printed)
    ]
    where = "show.where_lower" if policy.limits == ("lower",) else "show.where_upper"
    where = "show.where_declared" if DECLARED in policy.limits else where
    return {
        "title": policy.title[lang],
        "description": policy.description[lang],
        "facts": [[say(key, lang), text] for key, text in facts.items() if text],
        "zone_head": [say(key, lang) for key in (where, "terms.outcome", "terms.verdict", "terms.declared_risk")],
        "zones": zones,
        "symbols": "; ".join([say("show.symbols", lang), *symbols]) + ".",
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


def global_risk_items(rule: Rule, lang: str) -> list[str]:
    """For a rule's description; nothing where it makes no global promise."""
    if rule.policy.global_risk is None:
        return []
    trial = typical_trial(on_trial(rule)[1])
    example = [say("risks.for_example", lang, case=trial.case()), *choices(trial, lang)] if trial else []
    return [promise_text(rule, lang), *example]
