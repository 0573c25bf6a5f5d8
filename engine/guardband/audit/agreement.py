"""The content of the agreement that a client signs: which rule applies to what, and when."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from guardband.audit.agreed_rules import agreed_rule
from guardband.audit.symbols import guard_bands
from guardband.base.messages import say
from guardband.core.quantities.number_text import write_value
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.judging.labels import amendment_name, period, settings_text
from guardband.requirements.contract import Contract, ContractRule, Period, print_conditions
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, PolicyChoice, print_choice, print_when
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


def agreement_content(criteria: Criteria, contract: Contract, laboratory: str) -> dict[str, Any]:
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
    drafts = any(applied.edition.seal is None for applied, _ in terms.rules.values())
    return {
        "title": say("agreement.title", lang),
        "mark": say("report.draft_mark", lang) if drafts else "",
        "facts": [[say(key, lang), text] for key, text in facts.items() if text],
        "captions": {name: say(f"agreement.{name}", lang) for name in _CAPTIONS},
        "scope_head": [
            say(key, lang) for key in ("agreement.number", "agreement.results", "terms.policy", "agreement.basis")
        ],
        "periods": periods,
        "remarks": [say("agreement.not_pinned", lang)] if unpinned else [],
        "rules": [agreed_rule(applied, name, lang) for applied, name in terms.rules.values()],
    }


class _Terms:
    """Writes out the terms of a contract, period by period.

    `rules` are those named so far, each with its heading. One policy with other values is another rule.
    """

    def __init__(self, criteria: Criteria, contract: Contract) -> None:
        self.criteria, self.contract, self.lang = criteria, contract, criteria.lang
        self.rules: dict[object, tuple[AppliedRule, str]] = {}

    def of_period(self, terms: Period) -> dict[str, Any]:
        lang, editions = self.lang, self.criteria.limits_in(terms)
        days = [day for day, _ in succession(editions, terms.first, terms.last)] if editions else []
        lists = [self.criteria.specification_on(day, terms) for day in days]
        entries = [entry for each in lists if each for entry in each.entries]
        lines = [
            [scope, self._rules_in(terms, choice, source), say(f"agreement.source_{source}", lang)]
            for scope, choice, source in self._choices(terms, entries)
        ]
        heading = "; ".join(
            filter(None, (period(terms.first, terms.last, lang), amendment_name(self.contract, terms, lang)))
        )
        remarks = [say("agreement.first_match", lang)] if lines[1:] else []
        remarks += [] if any(rule.takes_all for rule in terms.rules) else [say("agreement.uncovered", lang)]
        return {
            "heading": heading[:1].upper() + heading[1:] if self.contract.periods[1:] else "",
            "requirements": _requirements(dict(zip(days, lists, strict=True)), lang),
            "lines": [[f"{number}.", *line] for number, line in enumerate(lines, 1)],
            "remarks": [*remarks, *self._exceptions(entries)],
        }

    def _choices(self, terms: Period, entries: list[Entry]) -> Iterator[tuple[str, PolicyChoice, str]]:
        """In the order in which they are tried: what the specification prescribes comes first."""
        prescribed: dict[object, list[Entry]] = {}
        for entry in entries:
            if entry.prescribes and not (entry.words or entry.plan):
                prescribed.setdefault((entry.prescribes.policy, entry.prescribes.settings), []).append(entry)
        for group in prescribed.values():
            assert group[0].prescribes
            yield _names(group), group[0].prescribes, "specification"
        for at, rule in enumerate(terms.rules):
            everything = say("agreement.other_results" if at or prescribed else "agreement.every_result", self.lang)
            yield _scope(rule, self.lang) or everything, rule.choice, "contract"

    def _exceptions(self, entries: list[Entry]) -> Iterator[str]:
        """Where the specification makes a result's rule other than the table says."""
        lang = self.lang
        if alone := [entry for entry in entries if entry.words or entry.plan]:
            yield say("agreement.without_rule", lang, names=_names(alone))
        known = {name: each for rule in self.criteria.rules for name, each in rule.rule.policy.parameters.items()}
        for entry in entries:
            labels = {name: known[name].label[lang] or name for name in entry.settings if name in known}
            if settings := {label: write_value(entry.settings[name]) for name, label in labels.items()}:
                yield say("agreement.own_settings", lang, name=_names([entry]), settings=settings_text(settings, lang))

    def _rules_in(self, terms: Period, choice: PolicyChoice, source: str) -> str:
        """Where no edition is named, one may take over from another within the period."""
        days = [day for day, _ in succession(self.criteria.editions[choice, source], terms.first, terms.last)]
        return _in_turn({day: self._name(self.criteria.applied(choice, source, day)) for day in days}, self.lang)

    def _name(self, applied: AppliedRule) -> str:
        key = (applied.edition.digest, tuple(applied.rule.settings.items()))
        if key not in self.rules:
            title, letter = applied.edition.policy.title[self.lang], column_letter(len(self.rules))
            bands = guard_bands(applied.rule, self.lang)
            name = say("agreement.rule", self.lang, letter=letter, title=title)
            self.rules[key] = applied, f"{name} ({'; '.join(bands)})" if bands else name
        return self.rules[key][1]


def _in_turn(names: dict[date, str], lang: str) -> str:
    """The first name, and each later one with the day from which it applies."""
    (_, first), *later = names.items()
    return "; ".join([first, *(say("agreement.from_day", lang, day=day, rule=name) for day, name in later)])


def _scope(rule: ContractRule, lang: str) -> str:
    limits = f" {say('terms.or', lang)} ".join(say(f"agreement.limit_{kind}", lang) for kind in rule.limits)
    return "; ".join(filter(None, (", ".join(rule.parameters), limits, print_when(rule.columns))))


def _names(entries: list[Entry]) -> str:
    named = (entry.names[0] + (f" ({print_when(entry.when)})" if entry.when else "") for entry in entries)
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
