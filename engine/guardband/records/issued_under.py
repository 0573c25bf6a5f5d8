"""What each report was issued under, and whether those editions and contract terms have changed since."""

import io
import json
import zipfile
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from guardband.base.messages import Message, some_of
from guardband.base.problems import GuardbandError, Place, Problem
from guardband.base.storage import shown_path
from guardband.base.yaml_document import as_tuple, decode, parse_document
from guardband.records.issued_reports import VALID, IssuedReport, ReportFilter, reports_in, stored_bytes
from guardband.records.record import DAMAGE
from guardband.records.record_writer import CONTRACT, DECISIONS, MANIFEST, METHODS
from guardband.records.register import Register
from guardband.records.register_entry import RECORD, RegisterEntry
from guardband.requirements.contract import Contract, Period, build_contract, read_contract
from guardband.workspace.catalogue import SUFFIXES
from guardband.workspace.controlled import ControlledDocument, digest_of_fields, edition_order
from guardband.workspace.seals import digest_of_data


class Grounds(NamedTuple):
    """What a report rests on: each edition's digest by kind and reference, and that of the contract's terms by day."""

    editions: dict[str, dict[str, str]]
    terms: dict[str, str]


def terms_digest(contract: Contract, period: Period | None) -> str:
    return digest_of_data(contract.terms(period)) if period else ""


def grounds_in(record: bytes, used: Container[str]) -> Grounds:
    """A record also holds lists that no result's date chose, so `used` has the references of those that count."""
    editions: dict[str, dict[str, str]] = {}
    with zipfile.ZipFile(io.BytesIO(record)) as archive:
        decisions = [json.loads(line) for line in archive.read(DECISIONS).splitlines()]
        for each in (each for each in decisions if each["policy"]):
            editions.setdefault("policy", {})[f"{each['policy']}@{each['edition']}"] = each["policy_digest"]
        for name, members in json.loads(archive.read(MANIFEST))["specifications"].items():
            for member in (each for each in as_tuple(members) if each.lower().endswith(SUFFIXES)):
                reference, digest = _edition_in(archive.read(member))
                if reference in used:
                    editions.setdefault("methods" if name == METHODS else "specification", {})[reference] = digest
        if CONTRACT not in archive.namelist():
            return Grounds(editions, {})
        contract = _contract_in(archive.read(CONTRACT))
    days = sorted({each["date"] for each in decisions if each["verdict"] != "error" and each["date"]})
    terms = {day: terms_digest(contract, contract.period_on(date.fromisoformat(day))) for day in days}
    return Grounds(editions, {day: digest for day, digest in terms.items() if digest})


@lru_cache(maxsize=64)
def _edition_in(content: bytes) -> tuple[str, str]:
    data = parse_document(decode(content, ""), "").data
    return f"{data['id']}@{data['edition']}", digest_of_fields(data)


@lru_cache(maxsize=64)
def _contract_in(content: bytes) -> Contract:
    return build_contract(parse_document(decode(content, CONTRACT), CONTRACT), Path(CONTRACT))


class IssuedUnder:
    """The register's reports, asked about one document or another. It reads whatever entries can be read."""

    def __init__(self, root: Path, entries: Sequence[RegisterEntry] | None = None) -> None:
        self.register = Register(root)
        self.reports = reports_in(self.register.readable()[0] if entries is None else entries, ReportFilter())
        self._grounds: dict[int, Grounds] = {}

    def grounds(self, report: RegisterEntry) -> Grounds:
        """An entry of format 1 does not hold them, so its record is asked. `verify` tells of one that is damaged."""
        if report.editions or report.terms:
            return Grounds(report.editions, report.terms)
        if report.position not in self._grounds:
            self._grounds[report.position] = Grounds({}, {})
            with suppress(GuardbandError, *DAMAGE):
                record = stored_bytes(self.register, report, RECORD)
                self._grounds[report.position] = grounds_in(record, report.specifications)
        return self._grounds[report.position]

    def naming(self, kind: str, reference: str) -> list[IssuedReport]:
        """Oldest first, replaced and withdrawn ones too."""
        return [each for each in self.reports if reference in references_in(each, kind)]

    def with_other_content(self, document: ControlledDocument, last: int = 0) -> list[IssuedReport]:
        """The reports that were issued under this edition's name and another digest; among the `last` few, if given."""
        reports = self.naming(document.kind, document.reference)[-last:] if document.edition else []
        digests = (self.grounds(each).editions.get(document.kind, {}).get(document.reference) for each in reports)
        return [each for each, digest in zip(reports, digests, strict=True) if digest not in (None, document.digest)]

    def reached_by(self, edition: ControlledDocument) -> list[Message]:
        """Names the valid reports under earlier editions whose results this one would cover too.

        Only a report under a contract tells its results' dates. Any other goes by its date of issue.
        """
        numbers, first = [], (edition.valid_from or date.min).isoformat()
        for report in (each for each in self.reports if each.status == VALID and edition.edition):
            used = (reference.partition("@") for reference in references_in(report, edition.kind))
            is_earlier = any(
                name == edition.id and edition_order(other) < edition_order(edition.edition) for name, _, other in used
            )
            if is_earlier and max(report.terms, default=report.date.isoformat()) >= first:
                numbers.append(report.number)
        return (
            [Message("control.reaches_back", reference=edition.reference, numbers=some_of(numbers))] if numbers else []
        )

    def under_terms(self, contract: Contract, period: Period) -> list[IssuedReport]:
        """The reports on results that fall in this period, and were judged by its terms."""
        digest = terms_digest(contract, period)
        return [
            each
            for each in self.naming("contract", contract.id)
            if any(
                then == digest and contract.period_on(date.fromisoformat(day)) is period
                for day, then in self.grounds(each).terms.items()
            )
        ]

    def contract_changes(self, contract: Contract) -> Iterator[Message]:
        """Of valid reports: `terms_rewritten` if their terms are gone, `terms_moved` if those have other dates."""
        standing = {terms_digest(contract, period) for period in contract.periods}
        touched: dict[str, list[str]] = {}
        for report in (each for each in self.naming("contract", contract.id) if each.status == VALID):
            changed = {
                then
                for day, then in self.grounds(report).terms.items()
                if then != terms_digest(contract, contract.period_on(date.fromisoformat(day)))
            }
            if changed:
                touched.setdefault("terms_moved" if changed <= standing else "terms_rewritten", []).append(
                    report.number
                )
        for code, numbers in touched.items():
            yield Message(f"control.{code}", reference=contract.id, numbers=some_of(numbers))

    def changes(self, document: ControlledDocument, last: int = 0) -> list[Message]:
        """How a document differs from what was issued under it."""
        if document.kind == "contract":
            is_used = self.naming("contract", document.id)
            return list(self.contract_changes(read_contract(document.path))) if is_used else []
        numbers = some_of([each.number for each in self.with_other_content(document, last)])
        return [Message("control.edition_changed", reference=document.reference, numbers=numbers)] if numbers else []

    def warnings(self, document: ControlledDocument) -> list[Problem]:
        return [Problem(each, Place(shown_path(document.path)), severity="warning") for each in self.changes(document)]

    def names_with_two_digests(self) -> Iterator[Message]:
        numbers: dict[tuple[str, str], dict[str, list[str]]] = {}
        for report in self.reports:
            for kind, digests in self.grounds(report).editions.items():
                for reference, digest in digests.items():
                    numbers.setdefault((kind, reference), {}).setdefault(digest, []).append(report.number)
        for (_, reference), by_digest in numbers.items():
            if len(by_digest) > 1:
                parts = [
                    Message("control.digest_in", digest=digest.removeprefix("sha256:")[:12], numbers=some_of(each))
                    for digest, each in by_digest.items()
                ]
                yield Message("control.two_digests", reference=reference, parts=parts)


def references_in(report: RegisterEntry, kind: str) -> list[str]:
    named = {"policy": report.policies, "specification": report.specifications, "contract": [report.contract]}
    return named.get(kind) or list(report.editions.get(kind, ()))
