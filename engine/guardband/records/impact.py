"""Finding the issued statements that another edition would have decided differently (ISO/IEC 17025, 7.10)."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path, PureWindowsPath
from typing import Protocol

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import shown_path
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision
from guardband.judging.pairs import decided_twice, verdict_changed
from guardband.records.issued_reports import VALID, IssuedReport, ReportFilter, file_of, reports_in, stored_bytes
from guardband.records.record import Record, RecordedCatalogue, open_record
from guardband.records.register import Register, comparable
from guardband.records.register_entry import RECORD
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import PolicyChoice
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition


class ComparedFile(Protocol):
    """A policy with its `edition`, or a specification."""

    @property
    def kind(self) -> str: ...
    @property
    def path(self) -> Path: ...
    @property
    def edition(self) -> Edition | None: ...


@dataclass(frozen=True)
class Affected:
    """An issued result whose verdict would change.

    `before` is the decision that was issued.
    """

    report: IssuedReport
    before: Decision
    after: Decision


@dataclass(frozen=True)
class Impact:
    """All the issued results whose verdict would change.

    `rows` go by client and report. `reports` counts those decided again, and `notices` name any that was not.
    """

    rows: tuple[Affected, ...]
    reports: int
    notices: tuple[Message, ...]


def impact(catalogue: Catalogue, old: ComparedFile, new: ComparedFile) -> Impact:
    """Every valid report that was issued under `old` is decided again from its record, with `new` in its place."""
    register = Register(catalogue.root)
    if not register.folder.is_dir():
        raise refusal("register.no_register", Place(shown_path(register.folder)))
    reference, search = _search_for(old)
    issued = reports_in(register.entries(), search)
    valid = [report for report in issued if report.status == VALID]
    rows: list[Affected] = []
    notices, done = [], 0
    for report in sorted(valid, key=lambda report: comparable(report.client)):
        try:
            stored_bytes(register, report, RECORD)
            with open_record(file_of(register, report, RECORD)) as record:
                criteria = _ReplacedCriteria(record, catalogue, reference, new)
                pairs = decided_twice(record.job(), record.job(criteria))
                rows += [Affected(report, *pair) for pair in pairs if verdict_changed(*pair)]
        except GuardbandError as error:
            notices.append(Message("register.not_compared", number=report.number, cause=error.problems[0].with_hint))
            continue
        notices += [Message("register.setting_dropped", number=report.number, name=name) for name in criteria.dropped]
        done += 1
    if not issued:
        notices.append(Message("register.none_under", reference=reference))
    if len(valid) < len(issued):
        notices.append(Message("register.ended_left_out", count=len(issued) - len(valid)))
    return Impact(tuple(rows), done, tuple(notices))


def _search_for(old: ComparedFile) -> tuple[str, ReportFilter]:
    if old.edition:
        return old.edition.policy.reference, ReportFilter(policy=old.edition.policy.reference)
    if old.kind != "specification":
        raise refusal("register.impact_of_contracts")
    reference = read_specification(old.path).reference
    return reference, ReportFilter(specification=reference)


class _WithWorkspace(RecordedCatalogue):
    """A record's policies, with the workspace's behind them.

    Another specification may prescribe a policy that the record does not hold.
    """

    def __init__(self, record: Record, workspace: Catalogue) -> None:
        super().__init__(record)
        self.workspace = workspace

    def candidates(self, reference: str, place: Place | None = None, *, approved_only: bool = False) -> list[Edition]:
        name, _, edition = reference.partition("@")
        if reference in self.meanings or edition in self.index.get(name, ()):
            return super().candidates(reference, place)
        return self.workspace.candidates(reference, place, approved_only=approved_only)


class _ReplacedCriteria(Criteria):
    """A record's criteria with `new` wherever the edition `reference` was used. The dates choose as they did.

    `dropped` names the parameters that were set, and that the new policy does not have.
    """

    def __init__(self, record: Record, catalogue: Catalogue, reference: str, new: ComparedFile) -> None:
        self.reference, self.new = reference, new
        self.dropped: dict[str, None] = {}
        self._instead: dict[int, AppliedRule] = {}
        super().__init__(record.request, _WithWorkspace(record, catalogue), record.files)
        for (choice, _), prepared in self.prepared.items():
            for old in prepared:
                if new.edition and old.edition.policy.reference == reference:
                    self._instead[id(old)] = self._replacement(old, choice, new.edition)

    @property
    def rules(self) -> list[AppliedRule]:
        return [self._instead.get(id(each), each) for each in super().rules]

    def applied(self, choice: PolicyChoice, source: str, day: date) -> AppliedRule:
        found = super().applied(choice, source, day)
        return self._instead.get(id(found), found)

    def _in_place_of(self, specification: Specification, reference: str) -> Specification:
        # A plain table goes by its file's name, which is not its member's.
        name = specification.reference if specification.edition else PureWindowsPath(reference).stem
        return read_specification(self.new.path) if name == self.reference and not self.new.edition else specification

    def _replacement(self, old: AppliedRule, choice: PolicyChoice, new: Edition) -> AppliedRule:
        self.dropped |= dict.fromkeys(name for name, _ in choice.settings if name not in new.policy.parameters)
        kept = tuple(setting for setting in choice.settings if setting[0] in new.policy.parameters)
        return self._apply(new, choice._replace(settings=kept), old.source)
