"""What the user asked for, and the files that it names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from guardband.decision.rule import Rule
from guardband.messages import Message, default_language
from guardband.problems import GuardbandError, Place, Problem, refusal
from guardband.reading.layout import DECIMAL_MARKS, Layout, build_layout
from guardband.requirements.contract import Contract, Period, build_contract
from guardband.requirements.specification import Choice, Specification, read_specification
from guardband.wording.sentences import Writer
from guardband.workspace.catalogue import Catalogue, in_force
from guardband.workspace.editions import Edition
from guardband.workspace.shelves import locate
from guardband.yamlfiles.document import read_document

# The wording for rows that a contract leaves without any policy.
WITHOUT_POLICY = "refusals@1"


@dataclass(frozen=True)
class Request:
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


class Applied(NamedTuple):
    """An edition ready to judge and word. `source` is `option`, `contract` or `specification`."""

    edition: Edition
    rule: Rule
    writer: Writer
    source: str
    notes: tuple[str, ...]


class Terms:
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
        if bool(request.policy) == bool(request.contract):
            raise refusal("requirements.policy_or_contract")
        self.request, self.catalogue, self._find = request, catalogue, find
        self.day = request.day or date.today()
        self.notices: list[Message] = []
        self.contract: Contract | None = None
        if request.contract:
            path = self._locate("contract", request.contract)
            self.contract = build_contract(read_document(path), path)
        self.lang = request.lang or (self.contract and self.contract.language) or default_lang or default_language()
        self.layout_path = self._locate("layout", request.layout) if request.layout else None
        self.layout = self._layout()
        self.specifications = self._specifications()
        self.option = Choice(request.policy, tuple(request.settings.items()), None) if request.policy else None
        self.prepared: dict[tuple[Choice, str], list[Applied]] = {}
        self._prepare_all()
        self.without_policy = Writer(catalogue.wording(WITHOUT_POLICY, self.lang), None) if self.contract else None

    def _locate(self, kind: str, reference: str, place: Place | None = None, beside: Path | None = None) -> Path:
        return (
            self._find(kind, reference) if self._find else locate(self.catalogue.root, kind, reference, place, beside)
        )

    def _layout(self) -> Layout:
        request = self.request
        layout = build_layout(read_document(self.layout_path)) if self.layout_path else Layout()
        return replace(
            layout,
            columns={
                **layout.columns,
                **{name: (header,) if header else () for name, header in request.columns.items()},
            },
            sheet=request.sheet or layout.sheet,
            encoding=request.encoding or layout.encoding,
            decimal_mark=DECIMAL_MARKS.get(request.decimal_mark or "") or layout.decimal_mark,
        )

    def _specifications(self) -> dict[str, Specification]:
        periods = [period for period in self.contract.periods if period.specification] if self.contract else []
        if self.request.limits:
            paths = {self.request.limits: self._locate("specification", self.request.limits)}
        else:
            folder = self.contract.path.parent if self.contract else None
            paths = {
                period.specification: self._locate(
                    "specification", period.specification, period.specification_place, folder
                )
                for period in periods
            }
        found = {reference: read_specification(path) for reference, path in paths.items()}
        if self.request.limits and periods:
            self.notices.append(Message("requirements.limits_replaced", name=found[self.request.limits].reference))
        self.notices += [
            Message("notation.in_field", field=each.path.name, cause=notice)
            for each in found.values()
            for notice in each.notices
        ]
        return found

    def specification_in(self, period: Period | None) -> Specification | None:
        return self.specifications.get(self.request.limits or (period.specification if period else ""))

    def _prepare_all(self) -> None:
        wanted = [(self.option, "option")] if self.option else []
        for period in self.contract.periods if self.contract else ():
            wanted += [(rule.choice, "contract") for rule in period.rules]
        for specification in self.specifications.values():
            wanted += [(entry.prescribes, "specification") for entry in specification.entries if entry.prescribes]
        problems: list[Problem] = []
        for choice, source in dict.fromkeys(wanted):
            try:
                self.prepared[choice, source] = self._prepare(choice, source)
            except GuardbandError as error:
                problems += [
                    problem
                    for problem in error.problems
                    if problem.text("en") not in (known.text("en") for known in problems)
                ]
        agreed = [
            each.rule.values
            for (_, source), editions in self.prepared.items()
            if source == "contract"
            for each in editions
        ]
        for name in self.request.settings if self.contract and not problems else ():
            if not any(name in values for values in agreed):
                problems.append(Problem(Message("requirements.setting_unused", name=name)))
        if problems:
            raise GuardbandError(*problems)

    def _prepare(self, choice: Choice, source: str) -> list[Applied]:
        editions = self.catalogue.candidates(choice.policy, choice.place)
        if self.contract is None:
            editions = [in_force(editions, self.day)]
        elif len(editions) > 1:
            # Only editions that some day of the contract can choose need to accept its parameters.
            first, last = self.contract.valid_from or date.min, self.contract.valid_until or date.max
            turns = [
                day
                for each in editions
                for day in (each.policy.valid_from, _after(each.policy.valid_until))
                if day and first < day <= last
            ]
            editions = list(dict.fromkeys(in_force(editions, day) for day in (first, *turns)))
        return [self._apply(edition, choice, source) for edition in editions]

    def _apply(self, edition: Edition, choice: Choice, source: str) -> Applied:
        rule, notes = Rule(edition.policy, dict(choice.settings), choice.place), []
        if source == "contract" and (
            own := {name: value for name, value in self.request.settings.items() if name in rule.values}
        ):
            agreed, rule = rule, Rule(edition.policy, dict(choice.settings) | own)
            notes += ["contract_overridden"] if agreed.values != rule.values else []
        return Applied(edition, rule, Writer(edition.wordings[self.lang], rule), source, tuple(notes))

    def applied(self, choice: Choice, source: str, day: date) -> Applied:
        candidates = {each.edition: each for each in self.prepared[choice, source]}
        return candidates[in_force(candidates, day)]


def _after(day: date | None) -> date | None:
    return date.fromordinal(day.toordinal() + 1) if day and day < date.max else None
