"""What an amended report changes, found from the original's entry and record."""

from typing import Any

from guardband.judging.criteria import Request
from guardband.judging.decision import Decision
from guardband.records.issued_reports import IssuedReport, file_of, stored_bytes
from guardband.records.record import open_record
from guardband.records.register import Register, comparable
from guardband.records.register_entry import RECORD, RegisterEntry
from guardband.reports.output import Output
from guardband.reports.presentation import columns_printed, settled
from guardband.reports.report import changes_between, renamed_samples


def as_issued(register: Register, report: IssuedReport) -> tuple[Request, list[dict[str, Any]]]:
    """What was asked and what was decided, from a record that is as it was written."""
    stored_bytes(register, report, RECORD)
    with open_record(file_of(register, report, RECORD)) as record:
        return record.request, list(record.decisions())


def is_anothers(original: RegisterEntry, client: str) -> bool:
    return bool(original.client) and comparable(original.client) != comparable(client)


def amendment_of(output: Output, decisions: list[Decision], original: IssuedReport) -> dict[str, Any]:
    """The fields of an `Issue` that tell what an amendment changes."""
    job, register = output.job, Register(output.job.criteria.catalogue.root)
    chosen, before, now = (
        job.criteria.request.samples,
        as_issued(register, original)[1],
        [each.to_dict() for each in decisions],
    )
    renamed = renamed_samples(before, now)
    before = [each | {"sample": renamed.get(each["sample"], each["sample"])} for each in before]
    # A sample that is no longer chosen may be another client's, so even its removal is not spelt out.
    before = [each for each in before if not chosen or each["sample"] in chosen]
    shown = columns_printed(settled(output.presentation, job, decisions), job)
    return {
        "changed": changes_between(before, now, shown),
        "renamed": tuple(renamed.items()),
    }


def changed_details(
    before: dict[str, str], now: dict[str, str], was_anothers: bool
) -> tuple[tuple[str, str, str], ...]:
    """A result that was added or taken out is told by itself. Another client's details are never printed."""
    keys = (key for key in before | now if not key.startswith("method:") or (key in before and key in now))
    changed = (key for key in keys if before.get(key) != now.get(key))
    return tuple((key, "…" if was_anothers else before.get(key, ""), now.get(key, "")) for key in changed)
