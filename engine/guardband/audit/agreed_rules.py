"""The part of a client's agreement that sets out one rule: its zones, risks and symbols."""

from typing import Any

from guardband.audit.check.promises import cases
from guardband.audit.description import describe
from guardband.audit.probes import on_trial, trials
from guardband.audit.symbols import named_values, symbols_in
from guardband.base.messages import say
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import names_in
from guardband.core.policy.model import PASSING, Zone
from guardband.core.quantities.measurement import Limit, Uncertainty
from guardband.core.quantities.number_text import print_probability
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule, RuleZone
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.labels import settings_in_words

# The rest of a description is about the policy's history and sources, which the client does not agree to.
_SECTIONS = ("how", "global_risk", "broken", "assumptions")
_WIDTH = {"half_width", "lower", "upper"}


def agreed_rule(applied: AppliedRule, heading: str, lang: str) -> dict[str, Any]:
    rule = applied.rule
    described, largest = describe(applied.edition, rule, lang), largest_risks(rule)
    zones = [
        told | _risks(zone, told["declared"], largest, lang)
        for told, zone in zip(described["zones"], rule.zones, strict=True)
    ]
    for zone in zones if rule.missing else ():
        if zone["largest"] != "–":
            zone["largest"] = say("agreement.for_example", lang, risk=zone["largest"])
    values = named_values(rule, lang)
    # The symbols define these.
    definitions = tuple(start for name in values for start in (f"{name} = ", f"{name} ("))
    sections = [
        section
        | {"items": [item for item in section["items"] if section["name"] != "how" or not item.startswith(definitions)]}
        for section in described["sections"]
        if section["name"] in _SECTIONS
    ]
    prose = [item for section in sections for item in section["items"]]
    formulas = [text for zone in zones for text in (zone["span"], zone["declared"])] + _formulas(rule, lang)
    formulas += [name for name in values if name in rule.policy.labels]
    # A value that a row may give is not the contract's alone.
    from_rows = [
        say(
            "agreement.from_row",
            lang,
            what=each.label[lang] or each.description[lang].rstrip(".") or name,
            headers=each.columns,
        )
        for name, each in rule.policy.parameters.items()
        if each.columns
    ]
    settings = " ".join([settings_in_words(rule, lang), *from_rows]).strip()
    return {
        "heading": heading,
        "description": described["description"],
        "facts": described["facts"] + ([[say("agreement.settings", lang), settings]] if settings else []),
        "zone_head": [
            *described["zone_head"][:3],
            *(say(key, lang) for key in ("agreement.risk_kind", "terms.declared_risk", "agreement.largest_risk")),
        ],
        "zones": zones,
        "symbols": symbols_in(formulas, [*prose, settings, described["description"]], rule, lang),
        "sections": sections,
    }


def _formulas(rule: Rule, lang: str) -> list[str]:
    """Those that the description quotes inside its sentences."""
    quoted = [formula for item, _, _ in rule.require for formula in (item.that, item.when)]
    quoted += [zone.zone.risk for zone in rule.zones]
    quoted += [correction.factor, correction.offset] if (correction := rule.policy.correction) else []
    return [print_formula(rule.tree(formula), lang) for formula in quoted if formula]


def largest_risks(rule: Rule) -> dict[Zone, float]:
    """The worst of trial results on and beside every edge, for uncertainties from small to large.

    A rule that waits for values from each result is tried with those of its first example.
    """
    largest: dict[Zone, float] = {}
    _, rule = on_trial(rule)
    for limit, uncertainty in () if rule.lacks else _cases(rule):
        for probe, _ in trials(rule, uncertainty, limit, {}):
            found = judge(rule, probe.measurement, limit)
            if found.zone and found.risk is not None:
                largest[found.zone] = max(found.risk, largest.get(found.zone, 0))
    return largest


def _cases(rule: Rule) -> list[tuple[Limit, Uncertainty]]:
    """Narrow tolerances, down to U on each side, count only for a rule that goes by the tolerance's width."""
    found = list(cases(rule, narrow=False))
    edges = [zone.until.formula for zone in rule.policy.zones if zone.until and zone.until.formula]
    names = {name for formula in (*rule.policy.let.values(), *edges) for name in names_in(formula.tree)}
    if rule.policy.global_risk or names & _WIDTH:
        found += [
            (limit, uncertainty)
            for limit, uncertainty in cases(rule, narrow=True)
            if limit.lower is not None and limit.upper is not None and 2 * uncertainty.plus <= limit.upper - limit.lower
        ]
    return found


def _risks(zone: RuleZone, declared: str, largest: dict[Zone, float], lang: str) -> dict[str, str]:
    if zone.zone.verdict == "no_statement" and not zone.risk:
        return {"risk_kind": "–", "largest": "–"}
    kind = "false_acceptance" if zone.zone.verdict in PASSING else "false_rejection"
    return {
        "risk_kind": say("agreement.own_risk" if zone.risk else f"agreement.{kind}", lang),
        "declared": say("agreement.not_declared", lang) if declared == "–" else declared,
        "largest": print_probability(largest[zone.zone], lang) if zone.zone in largest else "–",
    }
