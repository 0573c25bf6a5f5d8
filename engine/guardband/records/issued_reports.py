"""The issued reports with their status today, and searching among them."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import nearest, refusal
from guardband.base.storage import cannot_read, permitted
from guardband.records.register import Register, comparable
from guardband.records.register_entry import REPORT, SIGNED, WITHDRAWAL, RegisterEntry, damage
from guardband.workspace.seals import digest_of

VALID, REPLACED, WITHDRAWN = "valid", "replaced", "withdrawn"
_PRINTED = (
    "number", "date", "by", "client", "samples", "policies", "status", "specifications", "contract", "opinions_by",
    "amends", "reason", "replaced_by", "withdrawal", "accepted", "digest", "entry_digest", "signers", "api_key",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class IssuedReport(RegisterEntry):
    """An issued report with what became of it. `digest` is its record's, which the document prints."""

    replaced_by: str = ""
    withdrawal: RegisterEntry | None = None
    signed_copies: tuple[RegisterEntry, ...] = ()

    @property
    def status(self) -> str:
        if self.withdrawal:
            return WITHDRAWN
        return REPLACED if self.replaced_by else VALID

    def to_dict(self) -> dict[str, Any]:
        """The object that `register --format json` prints."""
        data = {name: getattr(self, name) for name in _PRINTED} | {"date": self.date.isoformat()}
        if ended := self.withdrawal:
            data["withdrawal"] = {"date": ended.date.isoformat(), "by": ended.by, "reason": ended.reason}
        data["signed_copies"] = [
            {"date": each.date.isoformat(), "signers": each.signers} for each in self.signed_copies
        ]
        return {name: None if value == "" else value for name, value in data.items()}


@dataclass(frozen=True)
class ReportFilter:
    """The conditions of a search in the register.

    `client` is a part of the name. `policy` and `specification` are an id, or `id@edition`.
    """

    number: str | None = None
    sample: str | None = None
    client: str | None = None
    policy: str | None = None
    specification: str | None = None
    date_from: datetime.date | None = None
    date_to: datetime.date | None = None

    def finds(self, entry: RegisterEntry) -> bool:
        return (
            (self.date_from or entry.date) <= entry.date <= (self.date_to or entry.date)
            and (self.number is None or _same(self.number, entry.number))
            and (not self.sample or any(_same(self.sample, name) for name in entry.samples))
            and (not self.client or comparable(self.client) in comparable(entry.client))
            and _among(self.policy, entry.policies)
            and _among(self.specification, entry.specifications)
        )


def _same(first: str, second: str) -> bool:
    return comparable(first) == comparable(second)


def _among(wanted: str | None, references: list[str]) -> bool:
    return not wanted or any(wanted in (each, each.partition("@")[0]) for each in references)


def reports_in(entries: Sequence[RegisterEntry], search: ReportFilter) -> list[IssuedReport]:
    """Oldest first."""
    replacements = {entry.amends: entry.number for entry in entries if entry.amends}
    withdrawals = {entry.number: entry for entry in entries if entry.kind == WITHDRAWAL}
    copies: dict[str, tuple[RegisterEntry, ...]] = {}
    for copy in (entry for entry in entries if entry.kind == SIGNED):
        copies[copy.number] = (*copies.get(copy.number, ()), copy)
    return [
        IssuedReport(
            **vars(entry),
            replaced_by=replacements.get(entry.number, ""),
            withdrawal=withdrawals.get(entry.number),
            signed_copies=copies.get(entry.number, ()),
        )
        for entry in entries
        if entry.kind == REPORT and search.finds(entry)
    ]


def report_numbered(entries: Sequence[RegisterEntry], number: str) -> IssuedReport:
    if found := reports_in(entries, ReportFilter(number=number)):
        return found[0]
    close = nearest(number, (entry.number for entry in entries))
    raise refusal(
        "register.no_report", None, Message("terms.did_you_mean", name=close) if close else None, number=number
    )


def report_keyed(entries: Sequence[RegisterEntry], key: str) -> IssuedReport | None:
    return next((report_numbered(entries, each.number) for each in entries if key and each.key == key), None)


def valid_report(entries: Sequence[RegisterEntry], number: str) -> IssuedReport:
    """Only such a one can be amended or withdrawn."""
    report = report_numbered(entries, number)
    if report.withdrawal:
        raise refusal("register.already_withdrawn", number=report.number, date=report.withdrawal.date)
    if report.replaced_by:
        raise refusal("register.already_replaced", number=report.number, other=report.replaced_by)
    return report


def history_of(reports: Sequence[IssuedReport], report: IssuedReport) -> list[IssuedReport]:
    """The report with those that it replaced and those that replaced it, oldest first."""
    by_number, history = {each.number: each for each in reports}, [report]
    while (earlier := by_number.get(history[0].amends)) and earlier not in history:
        history.insert(0, earlier)
    while (later := by_number.get(history[-1].replaced_by)) and later not in history:
        history.append(later)
    return history


def valid_reports_on(
    reports: Sequence[IssuedReport], client: str, samples: Iterable[str]
) -> dict[str, list[IssuedReport]]:
    """For each of a client's samples, the valid reports that cover it."""
    covering: dict[str, list[IssuedReport]] = {}
    for report in (each for each in reports if each.status == VALID and _same(each.client, client)):
        for name in dict.fromkeys(map(comparable, report.samples)):
            covering.setdefault(name, []).append(report)
    return {name: covering.get(comparable(name), []) for name in samples}


def latest_signed(report: IssuedReport) -> RegisterEntry:
    """The entry whose document is the newest signed copy. That is the report's own, if it was issued signed."""
    if not (report.signed_copies or report.signers):
        raise refusal("signed.no_copy", number=report.number)
    return (report, *report.signed_copies)[-1]


def file_of(register: Register, entry: RegisterEntry, name: str) -> Path:
    return permitted(register.folder_of(entry.position) / name)


def stored_bytes(register: Register, entry: RegisterEntry, name: str) -> bytes:
    """One of an entry's files, if it still is what was issued."""
    path = file_of(register, entry, name)
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        raise damage("register.file_missing", path, number=entry.number) from None
    except OSError as error:
        raise cannot_read(path, error) from None
    if digest_of(content) != entry.files.get(name):
        raise damage("register.file_altered", path, number=entry.number)
    return content
