"""The gist of a change between two contracts: what applies on each day under the one and under the other."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from guardband.audit.diff.causes import changed_provisions, moves_of, ordinary_probe
from guardband.audit.diff.compared_fields import limits_meant, results_meant, specification_name
from guardband.audit.diff.comparison import Change, Detail, Gist, Move
from guardband.audit.diff.glossary import choice_in_words
from guardband.audit.diff.verdict_changes import changes_between
from guardband.base.messages import say
from guardband.base.problems import GuardbandError
from guardband.core.rules.rule import Rule
from guardband.requirements.contract import Contract, ContractRule, Period, print_conditions
from guardband.requirements.specification_entry import print_choice
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import in_force
from guardband.workspace.documents import files_meant

_OF_PERIODS = ("specification", "rules.policy")


def _periods(old: Contract, new: Contract) -> Iterator[tuple[date | None, Period, Period]]:
    """The terms of both, from their common start and from each later day on which either changes."""
    start = max(each.valid_from or date.min for each in (old, new))
    later = {period.first for each in (old, new) for period in each.periods if period.first and period.first > start}
    for day in (start, *sorted(later)):
        before, after = old.period_on(day), new.period_on(day)
        if before and after:
            yield None if day == start else day, before, after


class _ContractGist:
    """Gathers what changed, day by day. A difference that lasts through an amendment is told once."""

    def __init__(self, contracts: tuple[Contract, Contract], catalogue: Catalogue, lang: str) -> None:
        self.contracts, self.lang = contracts, lang
        self.catalogue = Catalogue(catalogue.root, trusting=True)
        self.details: dict[tuple[str, str, str], Detail] = {}
        self.moves: list[Move] = []
        self.has_more = self.is_set_elsewhere = False

    def _add(self, day: date | None, subject: str, old: str, new: str) -> bool:
        """Tells whether it is new."""
        is_new = (subject, old, new) not in self.details
        dated = say("diff.on_day", self.lang, subject=subject, day=day) if day else subject
        self.details.setdefault((subject, old, new), Detail(dated, old, new))
        return is_new

    def take(self, day: date | None, before: Period, after: Period) -> None:
        lang, catalogue, periods = self.lang, self.catalogue, (before, after)
        if limits_meant(self.contracts[0], before) != limits_meant(self.contracts[1], after):
            old, new = (specification_name(each.specification, catalogue, lang) for each in periods)
            self._add(day, say("diff.the_specification", lang), old, new)
            self.has_more = True
        if list(map(results_meant, before.rules)) != list(map(results_meant, after.rules)):
            self._take_lines(day, periods)
            return
        for pair in zip(before.rules, after.rules, strict=True):
            if print_choice(pair[0].choice) != print_choice(pair[1].choice):
                self._take_rule(day, pair)
                self.is_set_elsewhere |= self._sets_parameters(after)

    def _sets_parameters(self, period: Period) -> bool:
        with suppress(GuardbandError):
            paths = files_meant(
                self.catalogue, "specification", period.specification, beside=self.contracts[1].path.parent
            )
            return any(entry.settings for path in paths for entry in read_specification(path).entries)
        return False

    def _take_lines(self, day: date | None, periods: tuple[Period, Period]) -> None:
        """Where the lines are for other results, or stand in another order."""
        lang, self.has_more = self.lang, True
        before, after = (
            {
                print_conditions(rule, lang): choice_in_words(rule.choice, self.catalogue, lang)
                for rule in reversed(each.rules)
            }
            for each in periods
        )
        for scope in reversed(after | before):
            if before.get(scope) != after.get(scope):
                self._add(day, f"{say('diff.the_rule', lang)} ({scope})", before.get(scope, ""), after.get(scope, ""))
        if [each for each in before if each in after] != [each for each in after if each in before]:
            self._add(day, say("diff.the_order", lang), "", "")

    def _take_rule(self, day: date | None, pair: tuple[ContractRule, ContractRule]) -> None:
        lang, moves = self.lang, list[Move]()
        scope = "" if pair[0].takes_all else f" ({print_conditions(pair[0], lang)})"
        old, new = (choice_in_words(each.choice, self.catalogue, lang) for each in pair)
        details = [Detail(say("diff.the_rule", lang), old, new)]
        with suppress(GuardbandError):
            before, after = (self._rule(each, day) for each in pair)
            probes = ((each, ordinary_probe(each, pair[0].limits)) for each in changes_between(before, after))
            moves = moves_of([(each, probe) for each, probe in probes if probe], 0, lang)
            if pair[0].choice.policy == pair[1].choice.policy:
                details = changed_provisions(before, after, lang) or details
        added = [self._add(day, each.subject + scope, each.old, each.new) for each in details]
        self.moves += [move._replace(cause=move.cause + scope) for move in moves] if any(added) else []
        self.has_more |= not moves

    def _rule(self, rule: ContractRule, day: date | None) -> Rule:
        edition = in_force(self.catalogue.candidates(rule.choice.policy), day or date.today())
        return Rule(edition.policy, dict(rule.choice.settings))


def contract_gist(contracts: tuple[Contract, Contract], changes: list[Change], catalogue: Catalogue, lang: str) -> Gist:
    found, deciding = (
        _ContractGist(contracts, catalogue, lang),
        [each._detail for each in changes if each.category == "verdict"],
    )
    for day, before, after in _periods(*contracts):
        found.take(day, before, after)
    others = [each for each in deciding if each.path not in _OF_PERIODS or not found.details]
    gist = Gist((*found.details.values(), *others), tuple(found.moves), found.has_more or bool(others))
    return gist._replace(caveats=("diff.other_settings",) * found.is_set_elsewhere)
