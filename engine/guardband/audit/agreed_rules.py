"""The part of a client's agreement that sets out one rule: its meaning, a worked example, and its risks."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from guardband.audit.check.promises import Breach
from guardband.audit.description import broken_promises, describe, global_risk_items
from guardband.audit.largest_risks import largest_risks
from guardband.audit.ordinary_cases import ordinary_limit, ordinary_results, ordinary_uncertainties
from guardband.audit.parameter_names import name_in
from guardband.audit.probes import on_trial
from guardband.audit.provisions import provisions
from guardband.audit.symbols import LONGEST_INLINE, band_names, in_words, symbols_in
from guardband.audit.zone_spans import span_in_words
from guardband.base.messages import say
from guardband.base.problems import GuardbandError
from guardband.core.formulas.parser import Node
from guardband.core.policy.model import DECLARED, PASSING, Zone
from guardband.core.quantities import units
from guardband.core.quantities.exact import TWO, significant, tidy
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.quantities.number_text import print_limit, print_measurement, print_probability, print_uncertainty
from guardband.core.rules.evaluator import locate, unit_covered
from guardband.core.rules.rule import Rule, RuleZone
from guardband.core.wording.figures import print_value
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.labels import approval_text, settings_in_words, share_in_print
from guardband.requirements.specification_entry import Entry

# The topics that an expert checks, and that need not detain a client.
_FINE_PRINT = ("where", "coverage", "model", "ties")
# In a tolerance wider than so many U, the second limit adds nothing that a printed risk would show.
_WIDE = 6


class AgreedLimit(NamedTuple):
    """An entry that a rule may judge, with its method's uncertainty in the entry's unit, if that is known."""

    entry: Entry
    uncertainty: Uncertainty | None

    def spread_at(self, end: Decimal) -> Uncertainty | None:
        """The uncertainty of a result on this end of the limit. That of a level stays a share."""
        known = self.uncertainty
        if known is None or not known.relative or units.is_level(self.entry.unit):
            return known
        plus, minus = (each and tidy(significant(each * abs(end) / 100, 2)) for each in (known.plus, known.minus))
        return replace(known, plus=plus or Decimal(0), minus=plus if plus == minus else minus, relative=False)

    def is_refused_by(self, rule: Rule) -> bool:
        """Whether a result on the limit gets no statement for its kind of limit, its unit or its usual uncertainty."""
        entry, limit = self.entry, self.entry.limit and self.entry.limit.under(rule.policy.limits)
        kind = limit.kind if limit else entry.limit_kind
        if kind and kind not in rule.policy.limits:
            return True
        if limit is None or not (end := limit.upper or limit.lower) or entry.settings:
            return False
        with suppress(GuardbandError):
            own = Rule(rule.policy, rule.settings, unit=rule.unit_for(entry.unit)) if rule.unit else rule
            found = locate(own, Measurement(end, self.spread_at(end), entry.unit), limit)
            return found.reason == "unit_not_covered" or bool(found.unmet and self.spread_at(end))
        return False

    @property
    def may_be_narrow(self) -> bool:
        limit = self.entry.limit
        if limit is None or limit.lower is None or limit.upper is None:
            return self.entry.limit_kind == "two-sided"
        spread = self.spread_at(max(limit.lower, limit.upper, key=abs))
        return spread is None or limit.upper - limit.lower < _WIDE * spread.plus


@dataclass
class AgreedRule:
    """A rule of a contract, with the `limits` that it may judge. With `is_open`, results may bring other limits."""

    applied: AppliedRule
    limits: list[AgreedLimit]
    is_open: bool = False
    heading: str = ""

    @property
    def kinds(self) -> tuple[str, ...]:
        """Of the limits that the rule can meet under this contract."""
        covered = self.applied.rule.policy.limits
        met = {
            each.entry.limit.under(covered).kind if each.entry.limit else each.entry.limit_kind for each in self.limits
        }
        return covered if self.is_open else tuple(kind for kind in covered if kind in met) or covered

    def can_meet(self, breach: Breach) -> bool:
        """A narrow tolerance is told of in other words, and another coverage factor only if it is in use."""
        spreads = (each.uncertainty for each in self.limits if each.uncertainty)
        factors = {None, *self.applied.rule.policy.uncertainty.k_in_use}
        is_in_use = breach.k in factors or any(each.k and each.k < TWO for each in spreads)
        return is_in_use and not breach.narrow


class WorkedExample(NamedTuple):
    """A result in each zone that one limit and one uncertainty have. `borrowed` are the values that the rule lacked."""

    rule: Rule
    name: str
    limit: Limit
    results: dict[Zone, Measurement]
    borrowed: dict[str, str]


def _cases(agreed: AgreedRule, rule: Rule, lang: str) -> Iterator[tuple[str, str, Limit, Uncertainty]]:
    """The contract's own limits, the plainest first: name, unit, limit and uncertainty. Then a made-up one."""

    def oddness(each: AgreedLimit) -> tuple[object, ...]:
        entry, spread = each
        return (
            bool(entry.calculation or entry.when),
            entry.limit_kind != "upper",
            spread is None,
            not units.is_known(entry.unit),
        )

    for each in sorted(agreed.limits, key=oddness):
        entry = each.entry
        limit = entry.limit and entry.limit.under(rule.policy.limits)
        if limit and (end := limit.upper or limit.lower) and not (entry.counts or entry.settings):
            for spread in filter(None, (each.spread_at(end), *ordinary_uncertainties(rule.policy, limit))):
                yield name_in(entry, lang), entry.unit, limit, spread
    for limit in (ordinary_limit(rule.policy, kind) for kind in agreed.kinds):
        yield from (("", rule.unit, limit, spread) for spread in ordinary_uncertainties(rule.policy, limit))


def worked_example(agreed: AgreedRule, lang: str) -> WorkedExample | None:
    """None for a rule that lacks values, and has no example of its own to take them from."""
    borrowed, general = on_trial(agreed.applied.rule)
    for name, unit, limit, spread in _cases(agreed, general, lang):
        with suppress(GuardbandError):
            if limit.kind not in general.policy.limits or (
                name and general.policy.units and not (unit and unit_covered(general, unit))
            ):
                continue
            rule = Rule(general.policy, general.settings, unit=general.unit_for(unit)) if general.unit else general
            between, on_edges = ordinary_results([rule], spread, limit)
            results: dict[Zone, Measurement] = {}
            for value in (*reversed(between), *on_edges):
                if zone := locate(rule, measurement := Measurement(value, spread, unit), limit).zone:
                    results.setdefault(zone, measurement)
            if rule.zones[0].zone in results and len(results) > 1:
                return WorkedExample(rule, name, limit, results, borrowed)
    return None


def agreed_rule(agreed: AgreedRule, example: WorkedExample | None, lang: str) -> dict[str, Any]:
    edition, rule = agreed.applied.edition, agreed.applied.rule
    described, largest = describe(edition, rule, lang), largest_risks(rule)
    upper = (example.limit.kind if example else agreed.kinds[0]) != "lower"
    zones = [
        told
        | {"span": span_in_words(rule, at, upper, lang), "example": _result(example, zone.zone, lang)}
        | _risks(rule, zone, told["declared"], largest, lang)
        for at, (told, zone) in enumerate(zip(described["zones"], rule.zones, strict=True))
    ]
    main, fine = _sentences(agreed, lang)
    may_be_narrow = agreed.is_open or any(each.may_be_narrow for each in agreed.limits)
    sections = {
        "how": [each for each in main if each not in described["description"]],
        "risks": [
            *([say("agreement.index", lang)] if any(zone.risk for zone in rule.zones) else []),
            *global_risk_items(rule, lang, alternatives=False),
            *broken_promises(rule, lang, can_arise=agreed.can_meet),
            *([say("agreement.narrow", lang)] if may_be_narrow and "two-sided" in agreed.kinds else []),
        ],
        "fine_print": [*fine, *(say("agreement.assumed", lang, text=each[lang]) for each in rule.policy.assumptions)],
    }
    # One that names the file's parameters is written for whoever sets them.
    is_technical = any("_" in name and name in described["description"] for name in rule.policy.parameters)
    description = "" if is_technical else described["description"]
    texts = [agreed.heading, description, *(zone["span"] for zone in zones), *main, *fine]
    where = "show.where_declared" if agreed.kinds == (DECLARED,) else f"show.where_{'upper' if upper else 'lower'}"
    head = ("terms.outcome", "terms.verdict", "agreement.risk_kind", "terms.declared_risk", "agreement.largest_risk")
    name = say("terms.edition_of", lang, id=edition.id, edition=edition.edition)
    return {
        "heading": agreed.heading,
        "description": description,
        "example": _introduction(example, lang) if example else "",
        "facts": [[say("terms.policy", lang), name], [say("terms.status", lang), approval_text(edition, lang)]],
        "zone_head": [say(key, lang) for key in (where, *head)],
        "zones": zones,
        "symbols": symbols_in(texts, lang) + _parameters_in(description, rule, lang),
        "sections": [
            {"name": name, "title": say(f"agreement.section_{name}", lang), "items": items}
            for name, items in sections.items()
            if items
        ],
    }


def _parameters_in(description: str, rule: Rule, lang: str) -> list[tuple[str, str]]:
    """The values of the parameters that a description speaks of by their symbols, as in "at least p"."""
    named = (
        each
        for name, each in rule.policy.parameters.items()
        if len(name) == 1 and name in re.findall(r"\w+", description)
    )
    values = ((each, share_in_print(rule, each, lang) or print_value(rule.values[each.name], lang)) for each in named)
    return [(each.name, str(value)) for each, value in values if rule.values[each.name] is not None]


def _sentences(agreed: AgreedRule, lang: str) -> tuple[list[str], list[str]]:
    """How the rule decides: the main points, and the fine print."""
    rule, limits = agreed.applied.rule, [each.entry.limit for each in agreed.limits if each.entry.limit]
    deciding = rule.names_behind(formula.tree for formula in rule.policy.deciding)
    is_strict = agreed.is_open or any(each.lower_strict or each.upper_strict for each in limits)
    main, fine = list[str](), list[str]()
    for each in provisions(rule, lang, agreed.kinds):
        # The table of zones has a short guard band written out.
        is_in_table = each.name in band_names(rule) and len(each.value) <= LONGEST_INLINE
        is_idle = {"named": is_in_table or each.name not in deciding, "index": True, "ties": not is_strict}
        if each.sentence and not is_idle.get(each.topic):
            (fine if each.topic in _FINE_PRINT else main).append(each.sentence)
    for name in rule.missing:
        main.append(say("agreement.given_per_result", lang, what=in_words(rule, Node("name", value=name), lang)))
    return main, list(dict.fromkeys(fine))


def _introduction(example: WorkedExample, lang: str) -> str:
    first = next(iter(example.results.values()))
    assert first.uncertainty
    spread = print_uncertainty(first.uncertainty, lang, first.unit).removeprefix("± ")
    figures = {
        "limit": print_limit(example.limit, lang, first.unit),
        "uncertainty": spread if "%" in spread else f"{spread} {first.unit}".strip(),
    }
    key = "agreement.example" if example.name else "agreement.made_up_example"
    return say(key, lang, name=example.name, **figures) + _borrowed(example, lang)


def _borrowed(example: WorkedExample, lang: str) -> str:
    values = settings_in_words(example.rule, lang, only=example.borrowed) if example.borrowed else ""
    return f" {say('show.caption_borrowed', lang, values=values)}" if values else ""


def _result(example: WorkedExample | None, zone: Zone, lang: str) -> str:
    found = example and example.results.get(zone)
    return print_measurement(replace(found, uncertainty=None), lang) if found else "–"


def _risks(rule: Rule, zone: RuleZone, declared: str, largest: dict[Zone, float], lang: str) -> dict[str, str]:
    if zone.zone.verdict == "no_statement":
        return {"risk_kind": "–", "largest": "–"}
    risk = print_probability(largest[zone.zone], lang) if zone.zone in largest else ""
    return {
        "risk_kind": say(f"agreement.false_{'acceptance' if zone.zone.verdict in PASSING else 'rejection'}", lang),
        "declared": say("agreement.not_declared", lang) if declared == "–" else declared,
        "largest": (say("agreement.for_example", lang, risk=risk) if rule.missing else risk) if risk else "–",
    }
