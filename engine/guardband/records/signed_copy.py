"""Keeping a copy of a report that was signed with other software, as an entry of the register."""

import datetime
from pathlib import Path

from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import atomic, portable_name
from guardband.records.issued_reports import IssuedReport, report_numbered, stored_bytes
from guardband.records.pdf_changes import adds_only_signatures, stamps_in
from guardband.records.pdf_signatures import signatures_in
from guardband.records.register import Register
from guardband.records.register_entry import SIGNED, RegisterEntry
from guardband.workspace.seals import digest_of


def keep_signed_copy(root: Path, number: str, copy: bytes, place: Place, lang: str) -> IssuedReport:
    """A copy that the register holds already is not kept again. The entry's `notices` are in `lang`."""
    register = Register(root)
    report = report_numbered(register.entries(), number)
    if any(digest_of(copy) in each.files.values() for each in report.signed_copies):
        return report
    issued = stored_bytes(register, report, report.document)
    if not copy.startswith(issued):
        raise refusal("signed.another_document", place, number=report.number)
    signatures, found = signatures_in(copy)
    if len(signatures) <= len(report.signers) and not found:
        raise refusal("signed.no_new_signature", place)
    if not adds_only_signatures(issued, copy):
        raise refusal("signed.more_than_signatures", place, number=report.number)
    found += stamps_in(copy)
    if errors := [each for each in found if each.severity == "error"]:
        raise GuardbandError(*errors)
    name, signers = f"signed-{portable_name(report.number)}.pdf", [each.signer for each in signatures]
    entry = RegisterEntry(
        kind=SIGNED,
        number=report.number,
        date=datetime.date.today(),
        by=signers[-1] or "–",
        signers=signers,
        notices=[each.sentence(lang) for each in found],
        document=name,
        files={name: digest_of(copy)},
    )
    with register.drafting() as draft:
        with atomic(draft / name) as file:
            file.write(copy)
        register.append(draft, lambda entries: entry)
    return report_numbered(register.entries(), number)
