"""The Python API for the evidence: `issue`, `withdraw`, `register`, `reprint`, `verify` and `validate`."""

import datetime
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from guardband.api.arguments import Name, language, make_request, open_catalogue
from guardband.base.problems import Place, refusal
from guardband.base.storage import atomic, read_bytes, shown_path
from guardband.records.issued_reports import (
    IssuedReport,
    ReportFilter,
    latest_signed,
    report_numbered,
    reports_in,
    stored_bytes,
)
from guardband.records.register import Register
from guardband.records.register_entry import RECORD

if TYPE_CHECKING:
    from guardband.api.rows_in_memory import Results
    from guardband.records.issue import Order
    from guardband.records.pdf_signatures import SigningKey
    from guardband.records.register_verification import RegisterVerification
    from guardband.records.validation.installation_checks import Validation
    from guardband.records.verification import Verification


Day = datetime.date | str
KEY_PASSWORD = "GUARDBAND_KEY_PASSWORD"


def issue(
    file: "Results",
    *,
    by: str,
    opinions_by: str | None = None,
    number: str | None = None,
    client: str | None = None,
    samples: Iterable[str] | str | None = None,
    accept: Iterable[str] | str = (),
    amends: str | None = None,
    reason: str | None = None,
    workspace: Name | None = None,
    strict: bool = False,
    sign: Name | None = None,
    password: str | None = None,
    **options: Any,
) -> IssuedReport:
    """Make the official document and keep it in the register.

    `options` are those of `evaluate`, and those of `Evaluation.save` that present a document.
    `sign` is a PKCS#12 file, whose `password` is GUARDBAND_KEY_PASSWORD unless it is given.
    What the gate finds raises a `GuardbandError` with `causes`, each of which has a `code` and may be `acceptable`.
    """
    from guardband.records.issue import Order

    codes = (accept,) if isinstance(accept, str) else tuple(accept)
    order = Order(
        by=by,
        opinions_by=opinions_by,
        number=number,
        client=client,
        accept=codes,
        amends=amends,
        reason=reason,
        strict=strict,
        signing_key=None if sign is None else signing_key(sign, password),
    )
    return issue_as_ordered(file, order, workspace, options | {"samples": samples})


def signing_key(file: Name, password: str | None) -> "SigningKey":
    from guardband.records.pdf_signatures import SigningKey

    return SigningKey(Path(file), os.environ.get(KEY_PASSWORD, "") if password is None else password)


def issue_as_ordered(file: "Results", order: "Order", workspace: Name | None, options: dict[str, Any]) -> IssuedReport:
    from guardband.api.rows_in_memory import opened
    from guardband.records.issue import issue_report, job_to_issue, presentation_to_issue
    from guardband.reports.presentation import presentation_from

    presentation = presentation_from(options)
    with opened(file, make_request(**options)) as (source, request):
        job = job_to_issue(source, request, open_catalogue(workspace), order)
    return issue_report(job, order, presentation_to_issue(job, order, presentation))


def withdraw(number: str, *, by: str, reason: str, workspace: Name | None = None) -> IssuedReport:
    """Add to the register that a report no longer stands. The report itself stays.

    A notice for the client is kept with the entry: its name is the `document` of the report's `withdrawal`.
    """
    from guardband.records.issue import withdraw_report

    return withdraw_report(open_catalogue(workspace).root, number, by=by, reason=reason)


def register(
    number: str | None = None,
    *,
    sample: str | None = None,
    client: str | None = None,
    policy: str | None = None,
    specification: str | None = None,
    date_from: Day | None = None,
    date_to: Day | None = None,
    workspace: Name | None = None,
    signed: Name | None = None,
) -> list[IssuedReport]:
    """The issued reports that meet every condition, oldest first. The dates are those of issue, and inclusive.

    `signed` is a copy of the report `number` that was signed with other software. It is checked and kept first.
    """
    if signed is not None:
        keep_signed(number, Path(signed), workspace)
    search = ReportFilter(
        number=number,
        sample=sample,
        client=client,
        policy=policy,
        specification=specification,
        date_from=make_request(date=date_from).day,
        date_to=make_request(date=date_to).day,
    )
    return reports_in(Register(open_catalogue(workspace).root).entries(), search)


def keep_signed(number: str | None, path: Path, workspace: Name | None, lang: str | None = None) -> IssuedReport:
    from guardband.records.signed_copy import keep_signed_copy
    from guardband.records.verification import LARGEST_PDF

    if number is None:
        raise refusal("signed.needs_number")
    root, place = open_catalogue(workspace).root, Place(shown_path(path))
    return keep_signed_copy(root, number, read_bytes(path, LARGEST_PDF), place, language(lang))


def reprint(
    number: str,
    output: Name | None = None,
    *,
    record: bool = False,
    workspace: Name | None = None,
    signed_copy: bool = False,
) -> bytes:
    """The very bytes that were issued: the PDF, or the record if `record` is set or `output` ends in .zip.

    With `signed_copy`, the PDF is the latest signed one.
    """
    kept = Register(open_catalogue(workspace).root)
    report = report_numbered(kept.entries(), number)
    path = None if output is None else Path(output)
    if path:
        from guardband.reports.output import format_of

        record = format_of(path, ("zip",) if record else ("pdf",) if signed_copy else ("pdf", "zip")) == "zip"
    entry = latest_signed(report) if signed_copy and not record else report
    content = stored_bytes(kept, entry, RECORD if record else entry.document)
    if path:
        with atomic(path, replace=not record) as file:
            file.write(content)
    return content


@overload
def verify(record: Name, *, digest: str | None = None, trust: Iterable[Name] | Name = ()) -> "Verification": ...
@overload
def verify(
    *, digest: str | None = None, register: Literal[True], workspace: Name | None = None
) -> "RegisterVerification": ...


def verify(
    record: Name | None = None,
    *,
    digest: str | None = None,
    register: bool = False,
    workspace: Name | None = None,
    trust: Iterable[Name] | Name = (),
) -> "Verification | RegisterVerification":
    """Check a record, an issued PDF or the workspace's whole `register`, and decide the results again.

    `digest` is one that was noted elsewhere: the record's, or one that the register must hold.
    `trust` names certificates, one of which must stand behind a signature of the PDF.
    """
    from guardband.records.register_verification import verify_register
    from guardband.records.verification import LARGEST_PDF, is_pdf, verify_record

    if register == (record is not None):
        raise refusal("record.record_or_register")
    trusted = [Path(trust)] if isinstance(trust, str | os.PathLike) else list(map(Path, trust))
    if record is not None and is_pdf(path := Path(record)):
        from guardband.records.pdf_signatures import certificates_at
        from guardband.records.report_verification import verify_pdf

        return verify_pdf(read_bytes(path, LARGEST_PDF), Place(shown_path(path)), digest, certificates_at(trusted))
    if trusted and (record is None or Path(record).exists()):
        raise refusal("signed.trust_needs_pdf")
    if record is None:
        return verify_register(open_catalogue(workspace).root, digest)
    return verify_record(Path(record), digest)


def validate(output: Name | None = None, *, lang: str | None = None, workspace: Name | None = None) -> "Validation":
    """Run the reference cases, and check the workspace and its register.

    `output` (.pdf or .html) gets the certificate, which says so too if the validation failed.
    """
    from guardband.records.validation.certificate import FORMATS, certificate
    from guardband.records.validation.installation_checks import validate_installation
    from guardband.reports.output import format_of

    catalogue, lang = open_catalogue(workspace), language(lang)
    if output is None:
        return validate_installation(catalogue)
    form = format_of(Path(output), FORMATS)
    with atomic(Path(output)) as file:
        validation = validate_installation(catalogue)
        file.write(certificate(validation, catalogue, form, lang))
    return validation
