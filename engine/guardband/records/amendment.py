"""What an amended report changes, found from the original's entry and record."""

from typing import Any

from guardband.judging.criteria import Request
from guardband.records.document_options import printed_in
from guardband.records.issued_reports import IssuedReport, file_of, stored_bytes
from guardband.records.record import open_record
from guardband.records.register import Register, comparable
from guardband.records.register_entry import RECORD, RegisterEntry
from guardband.reports.presentation import columns_printed
from guardband.reports.report import Report, changes_between, renamed_samples


def as_issued(register: Register, report: IssuedReport) -> tuple[Request, list[dict[str, Any]]]:
    """What was asked and what was decided, from a record that is as it was written."""
    stored_bytes(register, report, RECORD)
    with open_record(file_of(register, report, RECORD)) as record:
        return record.request, list(record.decisions())


def is_for_another_client(original: RegisterEntry, client: str) -> bool:
    return bool(original.client) and comparable(original.client) != comparable(client)


def amendment_of(report: Report, original: IssuedReport, client: str, printed: dict[str, str]) -> dict[str, Any]:
    """The fields of an `Issue` that tell what an amendment changes. `printed` are its `printed_details`."""
    job, register = report.job, Register(report.job.criteria.catalogue.root)
    chosen, (_, before) = job.criteria.request.samples, as_issued(register, original)
    now = [each.to_dict() for each in report.judged]
    renamed = renamed_samples(before, now)
    before = [each | {"sample": renamed.get(each["sample"], each["sample"])} for each in before]
    # A sample that is no longer chosen may be another client's, so even its removal is not spelt out.
    before = [each for each in before if not chosen or each["sample"] in chosen]
    return {
        "changed": changes_between(before, now, columns_printed(report.presentation, job)),
        "renamed": tuple(renamed.items()),
        "changed_details": _changed_details(printed_in(register, original), printed),
        "client_changed": comparable(client) != comparable(original.client),
        "was_for_another_client": is_for_another_client(original, client),
    }


def _changed_details(before: dict[str, str], now: dict[str, str]) -> tuple[tuple[str, str, str], ...]:
    """The method of a result that was added or taken out is left out, as that result is listed by itself."""
    keys = (key for key in before | now if not key.startswith("method:") or (key in before and key in now))
    return tuple((key, before.get(key, ""), now.get(key, "")) for key in keys if before.get(key) != now.get(key))
