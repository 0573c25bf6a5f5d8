"""What the user asked for, and the policies, contract and specifications that this names."""

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

from guardband.base.messages import Message, default_language
from guardband.base.problems import GuardbandError, Problem, Unreadable, refusal
from guardband.core.rules.rule import Rule
from guardband.core.wording.statements import StatementWriter
from guardband.core.wording.templates import Wording
from guardband.judging.applied_rule import AppliedRule
from guardband.requirements.contract import Contract, Period, read_contract
from guardband.requirements.methods import read_methods
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import Entry, PolicyChoice
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import ControlledDocument, edition_order, in_force, succession
from guardband.workspace.documents import document_at, files_meant
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import find_file, lists_of_methods


@dataclass(frozen=True)
class Request:
    """The options of one command or call, as the user gave them.

    A record always has a `day`, so it tells by `date_assumed` that the user gave none.
    """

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
    date_assumed: bool = False


# The wordings that serve beside those of the policies.
REFUSALS, CALCULATED, FINDINGS = "refusals@1", "calculated@1.2", "findings@1.2"


class Criteria:
    """Everything that a request names, loaded at once so that a fault in any of it stops the job before it starts.

    `find` gives the files for a kind and a reference, in place of the workspace and the disk.

    A bare id may mean several editions, among which a result's date chooses. `limit_lists` has the specifications' by
    the reference that named them, `method_lists` those of the list of methods, and `editions` each chosen policy's.
    """

    def __init__(
        self,
        request: Request,
        catalogue: Catalogue,
        find: Callable[[str, str], list[Path]] | None = None,
        default_lang: str = "",
    ) -> None:
        if (request.policy and request.contract) or not (request.policy or request.contract or request.limits):
            raise refusal("requirements.policy_or_contract")
        self.request, self.catalogue, self._find = request, catalogue, find
        self.day = request.day or date.today()
        self.date_assumed = request.date_assumed or not request.day
        self.notices: list[Message] = []
        self.doubts: list[Message] = []
        self.contract: Contract | None = None
        self.contract_document: ControlledDocument | None = None
        if request.contract:
            self.contract = read_contract(path := self.file("contract", request.contract))
            self.contract_document = document_at(catalogue, "contract", path, self.contract.document)
        self.lang = request.lang or (self.contract and self.contract.language) or default_lang or default_language()
        self._lists: dict[ControlledDocument, Specification] = {}
        self.limit_lists = self._limit_lists()
        self.methods_name = self._methods_name()
        self.method_lists = self._opened("methods", self.methods_name) if self.methods_name else []
        self.option = PolicyChoice(request.policy, tuple(request.settings.items()), None) if request.policy else None
        self.editions: dict[tuple[PolicyChoice, str], list[Edition]] = {}
        self.prepared: dict[tuple[PolicyChoice, str], list[AppliedRule]] = {}
        self._unfit: dict[tuple[PolicyChoice, Edition], Message] = {}
        self._prepare_all()
        if not self.prepared and not all(
            entry.words or entry.plan or entry.any_of or entry.informative for entry in self._entries
        ):
            raise refusal("requirements.policy_or_contract")

    @cached_property
    def specifications(self) -> list[Specification]:
        return [each for document, each in self._lists.items() if document.kind == "specification"]

    @property
    def methods(self) -> list[Specification]:
        return [self._lists[each] for each in self.method_lists]

    def document_of(self, listed: Specification) -> ControlledDocument:
        return next(document for document, each in self._lists.items() if each is listed)

    @cached_property
    def followed(self) -> list[Sequence[ControlledDocument]]:
        """For each document that is named by its bare id, the editions that this may mean."""
        named: dict[str, Sequence[ControlledDocument]] = {**self.limit_lists}
        policies = ((choice.policy, editions) for (choice, _), editions in self.editions.items())
        pairs = [*named.items(), (self.methods_name, self.method_lists), *policies]
        return [editions for name, editions in pairs if editions and name == editions[0].id]

    @cached_property
    def dates_choose(self) -> bool:
        """Whether results of different days may fall under different terms or editions."""
        named: list[Sized] = [*self.limit_lists.values(), self.method_lists, *self.editions.values()]
        return any(len(each) > 1 for each in named) or bool(self.contract and self.contract.periods[1:])

    @cached_property
    def is_dated(self) -> bool:
        """Whether the results' own dates are read."""
        return self.needs_dates or self.dates_choose

    @cached_property
    def needs_dates(self) -> bool:
        """Whether a date that cannot be read spoils its row. Where only a policy has dates, it is merely noted."""
        return bool(self.contract) or any(each.is_dated for each in self._lists)

    @property
    def _entries(self) -> list[Entry]:
        return [entry for each in self.specifications for entry in each.entries]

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
            *(header for each in self._lists.values() for header in each.headers),
        ]

    @property
    def parameters(self) -> list[str]:
        """Every parameter's name that the specifications know."""
        return list(dict.fromkeys(name for entry in self._entries for name in (*entry.names, *entry.members)))

    @property
    def rules(self) -> list[AppliedRule]:
        return [each for editions in self.prepared.values() for each in editions]

    def file(self, kind: str, reference: str) -> Path:
        return self._find(kind, reference)[0] if self._find else find_file(self.catalogue, kind, reference)

    @property
    def _approved_only(self) -> bool:
        """A contract that has been approved never follows a draft."""
        return bool(self.contract_document and self.contract_document.seals)

    def _files(self, kind: str, reference: str, period: Period | None = None) -> list[Path]:
        """`period` is the contract's, if that names them."""
        if self._find:
            return self._find(kind, reference)
        if period and self.contract:
            place, folder = period.specification_place, self.contract.path.parent
            return files_meant(self.catalogue, kind, reference, place, folder, approved_only=self._approved_only)
        return files_meant(
            self.catalogue, kind, reference, approved_only=kind == "methods" and not self.request.methods
        )

    def agreed_limits(self, period: Period) -> list[ControlledDocument]:
        """The editions that the contract names, whatever the request put in their place."""
        paths = self._files("specification", period.specification, period)
        return [document_at(self.catalogue, "specification", path) for path in paths]

    def _opened(self, kind: str, reference: str, period: Period | None = None) -> list[ControlledDocument]:
        known = {document.path: document for document in self._lists if document.kind == kind}
        return [known.get(path) or self._open(kind, reference, path) for path in self._files(kind, reference, period)]

    def _open(self, kind: str, reference: str, path: Path) -> ControlledDocument:
        found = read_methods(path) if kind == "methods" else read_specification(path)
        document = document_at(self.catalogue, kind, path, found.document)
        if not self.catalogue.trusting:
            document.refuse_altered()
        self._lists[document] = found = self._in_place_of(found, reference) if kind == "specification" else found
        self.notices += [Message("notation.in_field", field=path.name, cause=told) for told in found.notices]
        self.doubts += [Message("requirements.limits_in_doubt", name=path.name, cause=told) for told in found.doubts]
        return document

    def _in_place_of(self, specification: Specification, reference: str) -> Specification:
        """A comparison puts another edition here, and the dates still choose as they did."""
        return specification

    def _limit_lists(self) -> dict[str, list[ControlledDocument]]:
        periods = [period for period in self.contract.periods if period.specification] if self.contract else []
        if not (name := self.request.limits):
            return {each.specification: self._opened("specification", each.specification, each) for each in periods}
        editions = self._opened("specification", name)
        if periods:
            self.notices.insert(0, Message("requirements.limits_replaced", name=in_force(editions, self.day).reference))
        return {name: editions}

    def _methods_name(self) -> str:
        """A workspace's only list is used without being named. A record names the one that it holds."""
        if self.request.methods or self._find:
            return self.request.methods or ""
        lists = lists_of_methods(self.catalogue)
        self.notices += [Message("requirements.several_lists", names=lists)] if lists[1:] else []
        return lists[0] if len(lists) == 1 else ""

    def limits_in(self, period: Period | None) -> list[ControlledDocument]:
        return self.limit_lists.get(self.request.limits or (period.specification if period else ""), [])

    def specifications_in(self, period: Period | None) -> list[Specification]:
        return [self._lists[each] for each in self.limits_in(period)]

    def specification_on(self, day: date, period: Period | None) -> Specification | None:
        editions = self.limits_in(period)
        return self._lists[in_force(editions, day)] if editions else None

    def methods_on(self, day: date) -> Specification | None:
        return self._lists[in_force(self.method_lists, day)] if self.method_lists else None

    def is_list_in_force(self, listed: Specification, day: date) -> bool:
        """An edition does not come back into force when its successor ends."""
        document = self.document_of(listed)
        editions = next(each for each in (*self.limit_lists.values(), self.method_lists) if document in each)
        later = (each for each in editions if edition_order(each.edition) > edition_order(document.edition))
        return document.covers(day) and all(day < (each.valid_from or date.min) for each in later)

    def terms_on(self, day: date) -> tuple[object, ...]:
        """Equal for two days on which the same terms and editions apply."""
        period = self.contract.period_on(day) if self.contract else None
        policies = (in_force(each, day) for each in self.editions.values())
        return period, self.specification_on(day, period), self.methods_on(day), *policies

    def _prepare_all(self) -> None:
        wanted = [(self.option, "option")] if self.option else []
        for period in self.contract.periods if self.contract else ():
            wanted += [(rule.choice, "contract") for rule in period.rules]
        for specification in self.specifications:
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
        """Every edition that a contract may choose must take its parameters. Without one, only today's must."""
        known = self.catalogue.candidates(choice.policy, choice.place, approved_only=self._approved_only)
        first, last = (self.contract.valid_from, self.contract.valid_until) if self.contract else (None, None)
        self.editions[choice, source] = editions = list(
            dict.fromkeys(each for _, each in succession(known, first, last))
        )
        prepared = []
        for edition in editions:
            try:
                prepared.append(self._apply(edition, choice, source))
            except GuardbandError as error:
                if self.contract or edition is in_force(editions, self.day):
                    raise
                self._unfit[choice, edition] = error.problems[0].message
        return prepared

    def _apply(self, edition: Edition, choice: PolicyChoice, source: str) -> AppliedRule:
        rule, notes = Rule(edition.policy, dict(choice.settings), choice.place), []
        if source == "contract" and (
            own := {name: value for name, value in self.request.settings.items() if name in rule.values}
        ):
            agreed, rule = rule, Rule(edition.policy, dict(choice.settings) | own)
            notes += ["contract_overridden"] if agreed.values != rule.values else []
        return AppliedRule(edition, rule, StatementWriter(edition.wordings[self.lang], rule), source, tuple(notes))

    def applied(self, choice: PolicyChoice, source: str, day: date) -> AppliedRule:
        edition = in_force(self.editions[choice, source], day)
        if cause := self._unfit.get((choice, edition)):
            raise Unreadable("control.edition_unfit", reference=edition.reference, cause=cause)
        return next(each for each in self.prepared[choice, source] if each.edition is edition)
