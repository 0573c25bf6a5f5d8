"""What the user asked for, and the policies, contract and specifications that this names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

from guardband.base.messages import Message, default_language
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.core.rules.rule import Rule
from guardband.core.wording.statements import StatementWriter
from guardband.core.wording.templates import Wording
from guardband.judging.applied_rule import AppliedRule
from guardband.requirements.contract import Contract, Period, read_contract
from guardband.requirements.methods import read_methods
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, PolicyChoice
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue, in_force
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import find_file, lists_of_methods
from guardband.workspace.seals import refuse_altered


@dataclass(frozen=True)
class Request:
    """The options of one command or call, as the user gave them."""

    policy: str | None = None
    contract: str | None = None
    limits: str | None = None
    layout: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    lang: str | None = None
    day: date | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal_mark: str | None = None
    requirement: str | None = None
    samples: tuple[str, ...] = ()
    methods: str | None = None


# The wordings that serve beside those of the policies.
REFUSALS, CALCULATED, FINDINGS = "refusals@1", "calculated@1.2", "findings@1.2"


class Criteria:
    """Everything that a request names, loaded at once so that a fault in any of it stops the job before it starts.

    `find` gives the file for a kind and a reference, in place of the workspace and the disk.
    """

    def __init__(
        self,
        request: Request,
        catalogue: Catalogue,
        find: Callable[[str, str], Path] | None = None,
        default_lang: str = "",
    ) -> None:
        if (request.policy and request.contract) or not (request.policy or request.contract or request.limits):
            raise refusal("requirements.policy_or_contract")
        self.request, self.catalogue, self._find = request, catalogue, find
        self.day = request.day or date.today()
        self.notices: list[Message] = []
        self.doubts: list[Message] = []
        self.contract: Contract | None = None
        if request.contract:
            path = self.file("contract", request.contract)
            self.contract = read_contract(path)
        self.lang = request.lang or (self.contract and self.contract.language) or default_lang or default_language()
        self.specifications = self._specifications()
        self.methods = self._methods()
        self.option = PolicyChoice(request.policy, tuple(request.settings.items()), None) if request.policy else None
        self.prepared: dict[tuple[PolicyChoice, str], list[AppliedRule]] = {}
        self._prepare_all()
        if not self.prepared and not all(
            entry.words or entry.plan or entry.any_of or entry.informative for entry in self._entries
        ):
            raise refusal("requirements.policy_or_contract")

    @property
    def _entries(self) -> list[Entry]:
        return [entry for each in self.specifications.values() for entry in each.entries]

    def wording(self, reference: str) -> Wording:
        return self.catalogue.wording(reference, self.lang)

    @property
    def wordings(self) -> list[Wording]:
        """Those that a record must hold beside the policies' own."""
        return [self.wording(reference) for reference in (REFUSALS, CALCULATED, FINDINGS)]

    @cached_property
    def refusals(self) -> StatementWriter:
        """For the rows that are left without any policy."""
        return StatementWriter(self.wording(REFUSALS), None)

    @property
    def headers(self) -> list[str]:
        """The columns by which a rule or a limit is chosen, or that give them values."""
        rules = [rule for period in self.contract.periods for rule in period.rules] if self.contract else []
        return [
            *(header for rule in rules for header, _ in rule.columns),
            *(header for each in self.rules for header in each.headers),
            *(header for each in self.specifications.values() for header in each.headers),
            *(self.methods.headers if self.methods else ()),
        ]

    @property
    def parameters(self) -> list[str]:
        """Every parameter's name that the specifications know."""
        return list(dict.fromkeys(name for entry in self._entries for name in (*entry.names, *entry.members)))

    @property
    def rules(self) -> list[AppliedRule]:
        return [each for editions in self.prepared.values() for each in editions]

    def file(self, kind: str, reference: str, place: Place | None = None, beside: Path | None = None) -> Path:
        return (
            self._find(kind, reference)
            if self._find
            else find_file(self.catalogue.root, kind, reference, place, beside)
        )

    def _specifications(self) -> dict[str, Specification]:
        periods = [period for period in self.contract.periods if period.specification] if self.contract else []
        if self.request.limits:
            paths = {self.request.limits: self.file("specification", self.request.limits)}
        else:
            folder = self.contract.path.parent if self.contract else None
            paths = {
                period.specification: self.file(
                    "specification", period.specification, period.specification_place, folder
                )
                for period in periods
            }
        found = {reference: read_specification(path) for reference, path in paths.items()}
        for specification in () if self.catalogue.trusting else found.values():
            refuse_altered(self.catalogue.root, specification)
        if self.request.limits and periods:
            self.notices.append(Message("requirements.limits_replaced", name=found[self.request.limits].reference))
        for each in found.values():
            self.notices += [Message("notation.in_field", field=each.path.name, cause=told) for told in each.notices]
            self.doubts += [
                Message("requirements.limits_in_doubt", name=each.path.name, cause=told) for told in each.doubts
            ]
        return found

    def _methods(self) -> Specification | None:
        """A workspace's only list is used without being named. A record names the one that it holds."""
        reference = self.request.methods
        if not reference and not self._find:
            lists = lists_of_methods(self.catalogue.root)
            self.notices += [Message("requirements.several_lists", names=lists)] if lists[1:] else []
            reference = lists[0] if len(lists) == 1 else None
        if not reference:
            return None
        methods = read_methods(self.file("methods", reference))
        self.doubts += [Message("notation.in_field", field=methods.path.name, cause=told) for told in methods.doubts]
        return methods

    def specification_in(self, period: Period | None) -> Specification | None:
        return self.specifications.get(self.request.limits or (period.specification if period else ""))

    def _prepare_all(self) -> None:
        wanted = [(self.option, "option")] if self.option else []
        for period in self.contract.periods if self.contract else ():
            wanted += [(rule.choice, "contract") for rule in period.rules]
        for specification in self.specifications.values():
            wanted += [(entry.prescribes, "specification") for entry in specification.entries if entry.prescribes]
        faults: dict[str, Problem] = {}
        for choice, source in dict.fromkeys(wanted):
            try:
                self.prepared[choice, source] = self._prepare(choice, source)
            except GuardbandError as error:
                faults |= {problem.text("en"): problem for problem in error.problems}
        problems = list(faults.values())
        agreed = {name for each in self.rules if each.source == "contract" for name in each.rule.values}
        if not self.option and not problems:
            unused = [name for name in self.request.settings if name not in agreed]
            problems = [Problem(Message("requirements.setting_unused", name=name)) for name in unused]
        if problems:
            raise GuardbandError(*problems)

    def _prepare(self, choice: PolicyChoice, source: str) -> list[AppliedRule]:
        editions = self.catalogue.candidates(choice.policy, choice.place)
        if self.contract is None:
            editions = [in_force(editions, self.day)]
        elif len(editions) > 1:
            # Only editions that some day of the contract can choose need to accept its parameters.
            first, last = self.contract.valid_from or date.min, self.contract.valid_until or date.max
            days = [day for each in editions for day in (each.policy.valid_from, _after(each.policy.valid_until))]
            turns = [day for day in days if day and first < day <= last]
            editions = list(dict.fromkeys(in_force(editions, day) for day in (first, *turns)))
        return [self._apply(edition, choice, source) for edition in editions]

    def _apply(self, edition: Edition, choice: PolicyChoice, source: str) -> AppliedRule:
        rule, notes = Rule(edition.policy, dict(choice.settings), choice.place), []
        if source == "contract" and (
            own := {name: value for name, value in self.request.settings.items() if name in rule.values}
        ):
            agreed, rule = rule, Rule(edition.policy, dict(choice.settings) | own)
            notes += ["contract_overridden"] if agreed.values != rule.values else []
        return AppliedRule(edition, rule, StatementWriter(edition.wordings[self.lang], rule), source, tuple(notes))

    def applied(self, choice: PolicyChoice, source: str, day: date) -> AppliedRule:
        candidates = {each.edition: each for each in self.prepared[choice, source]}
        return candidates[in_force(candidates, day)]


def _after(day: date | None) -> date | None:
    return date.fromordinal(day.toordinal() + 1) if day and day < date.max else None
