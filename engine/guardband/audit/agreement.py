"""The content of the agreement that a client signs: which rule applies to what, and when."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from guardband.audit.agreed_rules import AgreedLimit, AgreedRule
from guardband.audit.diff.glossary import settings_in_words
from guardband.audit.parameter_names import name_in
from guardband.audit.symbols import guard_bands
from guardband.base.messages import say
from guardband.core.quantities import units
from guardband.core.quantities.measurement import Uncertainty
from guardband.core.quantities.number_text import write_value
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.judging.labels import amendment_name, period
from guardband.requirements.contract import Contract, ContractRule, Period, print_conditions
from guardband.requirements.methods import method_for
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, PolicyChoice, name_key, print_choice, print_when
from guardband.tables.formats.grid import column_letter
from guardband.workspace.controlled import succession


def timeline(contract: Contract, lang: str) -> list[dict[str, Any]]:
    today = contract.period_on(date.today())
    return [
        {
            "when": period(each.first, each.last, lang) or say("terms.always", lang),
            "amendment": amendment_name(contract, each, lang),
            "specification": each.specification,
            "current": each is today,
            "rules": [
                {
                    "conditions": print_conditions(rule, lang),
                    "policy": rule.choice.policy,
                    "choice": print_choice(rule.choice),
                }
                for rule in each.rules
            ],
        }
        for each in contract.periods
    ]


_CAPTIONS = ("opening", "scope", "risks", "symbols", "closing")


def agreement_content(
    criteria: Criteria, contract: Contract, laboratory: str
) -> tuple[dict[str, Any], list[AgreedRule]]:
    """All but the parts that set out each rule; and those rules."""
    lang, terms = criteria.lang, _Terms(criteria, contract)
    periods = [terms.of_period(each) for each in contract.periods]
    facts = {
        "agreement.laboratory": laboratory,
        "terms.client": contract.client,
        "details.client_address": contract.details.get("client_address", ""),
        "agreement.reference": contract.reference,
        "control.deciding_date": contract.deciding_date and say(f"details.{contract.deciding_date}", lang),
        "agreement.validity": period(contract.valid_from, contract.valid_until, lang)
        or say("agreement.no_dates", lang),
    }
    unpinned = any(editions[0].kind != "methods" for editions in criteria.followed)
    drafts = any(each.applied.edition.seal is None for each in terms.rules.values())
    content = {
        "title": say("agreement.title", lang),
        "mark": say("report.draft_mark", lang) if drafts else "",
        "facts": [[say(key, lang), text] for key, text in facts.items() if text],
        "captions": {name: say(f"agreement.{name}", lang) for name in _CAPTIONS},
        "scope_head": [
            say(key, lang) for key in ("agreement.number", "agreement.results", "terms.policy", "agreement.basis")
        ],
        "periods": periods,
        "remarks": [say("agreement.not_pinned", lang)] if unpinned else [],
    }
    return content, list(terms.rules.values())


class _Line(NamedTuple):
    """One line of a period's terms: the results, in words and as entries, and their rule from each day."""

    scope: str
    entries: list[Entry]
    source: str
    rules: dict[date, AppliedRule]


class _Terms:
    """Writes out the terms of a contract, period by period.

    `rules` are all that it names. One policy with other values is another rule.
    """

    def __init__(self, criteria: Criteria, contract: Contract) -> None:
        self.criteria, self.contract, self.lang = criteria, contract, criteria.lang
        self.rules: dict[object, AgreedRule] = {}
        self._lines = {each: list(self._lines_of(each)) for each in contract.periods}
        for terms, lines in self._lines.items():
            for line in lines:
                for day, applied in line.rules.items():
                    agreed = self.rules.setdefault(_key(applied), AgreedRule(applied, []))
                    agreed.limits += [AgreedLimit(each, self._uncertainty(each, day)) for each in line.entries]
                    agreed.is_open |= not terms.specification
        for at, agreed in enumerate(self.rules.values()):
            agreed.heading = say(
                "agreement.rule", self.lang, letter=column_letter(at), title=self._title(agreed.applied)
            )

    def of_period(self, terms: Period) -> dict[str, Any]:
        lang, lines = self.lang, self._lines[terms]
        heading = "; ".join(
            filter(None, (period(terms.first, terms.last, lang), amendment_name(self.contract, terms, lang)))
        )
        remarks = [say("agreement.first_match", lang)] if lines[1:] else []
        remarks += [] if any(rule.takes_all for rule in terms.rules) else [say("agreement.uncovered", lang)]
        remarks += self._not_judged(lines)
        return {
            "heading": heading[:1].upper() + heading[1:] if self.contract.periods[1:] else "",
            "requirements": _requirements(self._lists(terms), lang),
            "lines": [
                [
                    f"{number}.",
                    line.scope,
                    _in_turn({day: self.rules[_key(each)].heading for day, each in line.rules.items()}, lang),
                    say(f"agreement.source_{line.source}", lang),
                ]
                for number, line in enumerate(lines, 1)
            ],
            "remarks": [*remarks, *self._exceptions(self._entries(terms))],
        }

    def _not_judged(self, lines: list[_Line]) -> list[str]:
        entries = [
            entry
            for line in lines
            for day, applied in line.rules.items()
            for entry in line.entries
            if AgreedLimit(entry, self._uncertainty(entry, day)).is_refused_by(applied.rule)
        ]
        return [say("agreement.not_judged", self.lang, names=_names(entries, self.lang))] if entries else []

    def _lists(self, terms: Period) -> dict[date, Specification | None]:
        editions = self.criteria.limits_in(terms)
        days = [day for day, _ in succession(editions, terms.first, terms.last)] if editions else []
        return {day: self.criteria.specification_on(day, terms) for day in days}

    def _entries(self, terms: Period) -> list[Entry]:
        return [entry for each in self._lists(terms).values() if each for entry in each.entries]

    def _lines_of(self, terms: Period) -> Iterator[_Line]:
        """In the order in which they are tried: what the specification prescribes comes first."""
        entries, lang = self._entries(terms), self.lang
        prescribed: dict[object, list[Entry]] = {}
        for entry in entries:
            if entry.prescribes and not (entry.words or entry.plan):
                prescribed.setdefault((entry.prescribes.policy, entry.prescribes.settings), []).append(entry)
        for group in prescribed.values():
            assert group[0].prescribes
            yield self._line(terms, _names(group, lang), group, group[0].prescribes, "specification")
        left = [each for each in entries if each.limit_kind and not (each.prescribes or each.informative)]
        for at, rule in enumerate(terms.rules):
            everything = say("agreement.other_results" if at or prescribed else "agreement.every_result", lang)
            # Only a result can say whether it meets a condition on its columns.
            own = [each for each in left if replace(rule, columns=()).matches(each.names, each.limit_kind, str)]
            left = left if rule.columns else [each for each in left if each not in own]
            yield self._line(terms, _scope(rule, entries, lang) or everything, own, rule.choice, "contract")

    def _line(self, terms: Period, scope: str, entries: list[Entry], choice: PolicyChoice, source: str) -> _Line:
        """Where no edition is named, one may take over from another within the period."""
        days = [day for day, _ in succession(self.criteria.editions[choice, source], terms.first, terms.last)]
        return _Line(scope, entries, source, {day: self.criteria.applied(choice, source, day) for day in days})

    def _listed(self, entry: Entry, day: date) -> Entry | None:
        methods = self.criteria.methods_on(max(day, self.criteria.day))
        return method_for(methods, entry.names, "", entry.unit, {})[0] if methods else None

    def _uncertainty(self, entry: Entry, day: date) -> Uncertainty | None:
        listed = None if entry.uncertainty else self._listed(entry, day)
        if listed is None or listed.uncertainty is None:
            return entry.uncertainty
        return listed.uncertainty.shifted(units.places_between(listed.unit, entry.unit) if listed.unit else 0)

    def _exceptions(self, entries: list[Entry]) -> Iterator[str]:
        """Where the specification makes a result's rule other than the table says."""
        lang = self.lang
        if alone := [entry for entry in entries if entry.words or entry.plan]:
            yield say("agreement.without_rule", lang, names=_names(alone, lang))
        if counted := [entry for entry in entries if entry.counts]:
            yield say("agreement.counts", lang, names=_names(counted, lang))
        known = {name: each.rule.policy for each in self.criteria.rules for name in each.rule.policy.parameters}
        for entry in entries:
            written = [(name, write_value(value)) for name, value in entry.settings.items() if name in known]
            if settings := [told for each in written for told in settings_in_words(known[each[0]], [each], lang)]:
                yield say("agreement.own_settings", lang, name=_names([entry], lang), settings="; ".join(settings))

    def _title(self, applied: AppliedRule) -> str:
        """With whatever tells it from another rule of the same title."""
        policy, lang = applied.edition.policy, self.lang
        marks, own = guard_bands(applied.rule, lang), applied.rule.settings.items()
        others = [each.applied for each in self.rules.values() if _key(each.applied) != _key(applied)]
        twins = [
            each
            for each in others
            if (each.rule.policy.title[lang], guard_bands(each.rule, lang)) == (policy.title[lang], marks)
        ]
        if any(each.edition.digest != applied.edition.digest for each in twins):
            marks.append(say("terms.edition_of", lang, id=policy.id, edition=policy.edition))
        same = [each.rule.settings.items() for each in twins if each.edition.digest == applied.edition.digest]
        marks += settings_in_words(policy, [item for item in own if any(item not in each for each in same)], lang)
        return f"{policy.title[lang]} ({'; '.join(marks)})" if marks else policy.title[lang]


def _key(applied: AppliedRule) -> object:
    return applied.edition.digest, tuple(applied.rule.settings.items())


def _in_turn(names: dict[date, str], lang: str) -> str:
    """The first name, and each later one with the day from which it applies."""
    (_, first), *later = names.items()
    return "; ".join([first, *(say("agreement.from_day", lang, day=day, rule=name) for day, name in later)])


def _scope(rule: ContractRule, entries: list[Entry], lang: str) -> str:
    known = {name_key(name): name_in(entry, lang) for entry in entries for name in entry.names}
    names = dict.fromkeys(known.get(name_key(name), name) for name in rule.parameters)
    limits = f" {say('terms.or', lang)} ".join(say(f"agreement.limit_{kind}", lang) for kind in rule.limits)
    return "; ".join(filter(None, (", ".join(names), limits, print_when(rule.columns))))


def _names(entries: list[Entry], lang: str) -> str:
    named = (name_in(entry, lang) + (f" ({print_when(entry.when)})" if entry.when else "") for entry in entries)
    return ", ".join(dict.fromkeys(named))


def _requirements(lists: dict[date, Specification | None], lang: str) -> str:
    names = {day: _list_name(each, lang) for day, each in lists.items() if each}
    return (
        say("agreement.requirements", lang, name=_in_turn(names, lang))
        if names
        else say("agreement.no_requirements", lang)
    )


def _list_name(specification: Specification, lang: str) -> str:
    if not specification.edition:
        return specification.path.name
    edition = say("terms.edition_of", lang, id=specification.id, edition=specification.edition)
    return f"{specification.title[lang]} ({edition})"
