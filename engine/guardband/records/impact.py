"""Finding the issued statements that another edition would have decided differently (ISO/IEC 17025, 7.10)."""

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date
from pathlib import Path, PureWindowsPath
from typing import Protocol

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import portable_name, shown_path
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision
from guardband.judging.pairs import decided_twice, verdict_changed
from guardband.judging.samples.conclusions import samples_of
from guardband.records.issued_reports import VALID, IssuedReport, ReportFilter, file_of, reports_in, stored_bytes
from guardband.records.record import Record, RecordedCatalogue, open_record
from guardband.records.register import Register, comparable
from guardband.records.register_entry import RECORD
from guardband.records.verification import Progress
from guardband.requirements.methods import read_methods
from guardband.requirements.specification import Specification
from guardband.requirements.specification_entry import PolicyChoice
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.documents import files_meant
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import names_a_file


class ComparedFile(Protocol):
    """A controlled document of any kind. A policy has its `edition`."""

    @property
    def kind(self) -> str: ...
    @property
    def path(self) -> Path: ...
    @property
    def edition(self) -> Edition | None: ...
    @property
    def document(self) -> ControlledDocument: ...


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

    `rows` go by client and report. `reports` counts those decided again, and `notices` name any that was not,
    and any sample whose conclusion alone would change.
    """

    rows: tuple[Affected, ...]
    reports: int
    notices: tuple[Message, ...]


def impact(
    catalogue: Catalogue, old: ComparedFile, new: ComparedFile, progress: Progress = lambda reports: nullcontext()
) -> Impact:
    """Every valid report that was issued under `old` is decided again from its record, with `new` in its place."""
    register = Register(catalogue.root)
    if not register.folder.is_dir():
        raise refusal("register.no_register", Place(shown_path(register.folder)))
    reference = old.document.reference
    issued = [report for report in reports_in(register.entries(), ReportFilter()) if _may_rest_on(report, old)]
    valid = [report for report in issued if report.status == VALID]
    rows: list[Affected] = []
    notices, done = [], 0
    for report in _counted(sorted(valid, key=lambda report: comparable(report.client)), progress):
        try:
            stored_bytes(register, report, RECORD)
            with open_record(file_of(register, report, RECORD)) as record:
                criteria = _ReplacedCriteria(record, catalogue, old, new)
                if not criteria.is_replaced:
                    issued.remove(report)
                    continue
                before, after = list(record.job()), list(record.job(criteria))
        except GuardbandError as error:
            notices.append(Message("register.not_compared", number=report.number, cause=error.problems[0].with_hint))
            continue
        own = [Affected(report, *pair) for pair in decided_twice(before, after) if verdict_changed(*pair)]
        rows += own
        notices += _conclusions(report, before, after, {each.before.sample or "" for each in own})
        notices += [Message("register.setting_dropped", number=report.number, name=name) for name in criteria.dropped]
        done += 1
    if not issued:
        notices.append(Message("register.none_under", reference=reference))
    if ended := sum(report.status != VALID for report in issued):
        notices.append(Message("register.ended_left_out", count=ended))
    return Impact(tuple(rows), done, tuple(notices))


def _counted(reports: list[IssuedReport], progress: Progress) -> Iterator[IssuedReport]:
    with progress(len(reports)) as advance:
        for report in reports:
            yield report
            if advance:
                advance(1)


def _may_rest_on(report: IssuedReport, old: ComparedFile) -> bool:
    """An entry does not name a plain table of methods, so only its record can tell."""
    if old.kind == "methods":
        return old.document.data is None or old.document.reference in report.editions.get("methods", ())
    named = {"policy": report.policies, "specification": report.specifications, "contract": [report.contract]}
    return old.document.reference in named[old.kind]


def _conclusions(
    report: IssuedReport, before: list[Decision], after: list[Decision], told: set[str]
) -> Iterator[Message]:
    """A sample's verdict may change though none of its results' does, as where one more becomes required."""
    verdicts = {sample.name: sample.verdict for sample in samples_of(before)}
    for sample in samples_of(after):
        if sample.name not in told and (old := verdicts.get(sample.name, sample.verdict)) != sample.verdict:
            was, now = (Message(f"terms.verdict_{each}") for each in (old, sample.verdict))
            yield Message(
                "diff.conclusion_changes", number=report.number, sample=sample.name or "–", before=was, after=now
            )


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
    """A record's criteria with `new` wherever the document `replaced` was used. The dates choose as they did.

    `is_replaced` tells whether it was used. `dropped` names the parameters that were set, and that the new policy
    does not have.
    """

    def __init__(self, record: Record, catalogue: Catalogue, replaced: ComparedFile, new: ComparedFile) -> None:
        reference, self.is_moved = replaced.document.reference, replaced.path.parent != new.path.parent
        self.record, self.workspace, self.reference, self.new = record, catalogue, reference, new
        self.dropped: dict[str, None] = {}
        self.is_replaced = new.kind != "methods"
        self._instead: dict[int, AppliedRule] = {}
        super().__init__(record.request, _WithWorkspace(record, catalogue), self._files_of)
        for (choice, _), prepared in self.prepared.items():
            for old in prepared:
                if new.edition and old.edition.policy.reference == reference:
                    self._instead[id(old)] = self._replacement(old, choice, new.edition)
        for document in self.method_lists if new.kind == "methods" else ():
            # A record gives its copy of a plain table a number, and a name that suits any system.
            is_table = document.data is None and document.id.partition("-")[2] == portable_name(reference)
            if is_table or document.reference == reference:
                self._lists[document], self.is_replaced = read_methods(new.path), True

    def _files_of(self, kind: str, reference: str) -> list[Path]:
        """Another contract may name limits that the record does not hold, even by the same path."""
        if self.new.kind == "contract" and kind == "contract":
            return [self.new.path]
        is_other_file = kind == "specification" and self.is_moved and names_a_file(reference)
        if self.new.kind == "contract" and (is_other_file or reference not in self.record.manifest["specifications"]):
            return files_meant(self.workspace, kind, reference, beside=self.new.path.parent)
        return self.record.files(kind, reference)

    @property
    def rules(self) -> list[AppliedRule]:
        return [self._instead.get(id(each), each) for each in super().rules]

    def applied(self, choice: PolicyChoice, source: str, day: date) -> AppliedRule:
        found = super().applied(choice, source, day)
        return self._instead.get(id(found), found)

    def _in_place_of(self, specification: Specification, reference: str) -> Specification:
        # A plain table goes by its file's name, which is not its member's.
        name = specification.reference if specification.edition else PureWindowsPath(reference).stem
        return (
            read_specification(self.new.path)
            if name == self.reference and self.new.kind == "specification"
            else specification
        )

    def _replacement(self, old: AppliedRule, choice: PolicyChoice, new: Edition) -> AppliedRule:
        self.dropped |= dict.fromkeys(name for name, _ in choice.settings if name not in new.policy.parameters)
        kept = tuple(setting for setting in choice.settings if setting[0] in new.policy.parameters)
        return self._apply(new, choice._replace(settings=kept), old.source)
