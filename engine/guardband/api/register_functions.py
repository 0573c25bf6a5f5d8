"""The Python API for the evidence: `issue`, `withdraw`, `register`, `reprint`, `verify` and `validate`."""

import datetime
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, overload

from guardband.api.arguments import Name, language, make_request, open_catalogue
from guardband.base.problems import refusal
from guardband.base.storage import atomic
from guardband.records.issued_reports import IssuedReport, ReportFilter, report_numbered, reports_in, stored_bytes
from guardband.records.register import Register
from guardband.records.register_entry import RECORD

if TYPE_CHECKING:
    from guardband.records.register_verification import RegisterVerification
    from guardband.records.validation.installation_checks import Validation
    from guardband.records.verification import Verification


Day = datetime.date | str


def issue(
    file: Name | BinaryIO,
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
    **options: Any,
) -> IssuedReport:
    """Make the official document and keep it in the register.

    `options` are those of `evaluate`, and those of `Evaluation.save` that present a document.
    What the gate finds raises a `GuardbandError` with `causes`, each of which has a `code` and may be `acceptable`.
    """
    from guardband.records.issue import Order, issue_report, job_to_issue, presentation_to_issue
    from guardband.reports.presentation import presentation_from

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
    )
    source = Path(file) if isinstance(file, str | os.PathLike) else file
    presentation = presentation_from(options)
    request = make_request(samples=samples, **options)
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
) -> list[IssuedReport]:
    """The issued reports that meet every condition, oldest first. The dates are those of issue, and inclusive."""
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


def reprint(number: str, output: Name | None = None, *, record: bool = False, workspace: Name | None = None) -> bytes:
    """The very bytes that were issued: the PDF, or the record if `record` is set or `output` ends in .zip."""
    kept = Register(open_catalogue(workspace).root)
    report = report_numbered(kept.entries(), number)
    path = None if output is None else Path(output)
    if path:
        from guardband.reports.output import format_of

        record = format_of(path, ("zip",) if record else ("pdf", "zip")) == "zip"
    content = stored_bytes(kept, report, RECORD if record else report.document)
    if path:
        with atomic(path, replace=not record) as file:
            file.write(content)
    return content


@overload
def verify(record: Name, *, digest: str | None = None) -> "Verification": ...
@overload
def verify(
    *, digest: str | None = None, register: Literal[True], workspace: Name | None = None
) -> "RegisterVerification": ...


def verify(
    record: Name | None = None, *, digest: str | None = None, register: bool = False, workspace: Name | None = None
) -> "Verification | RegisterVerification":
    """Check the digests of a record, or of the workspace's whole `register`, and decide the results again.

    `digest` is one that was noted elsewhere: the record's, or one that the register must hold.
    """
    from guardband.records.register_verification import verify_register
    from guardband.records.verification import verify_record

    if register == (record is not None):
        raise refusal("record.record_or_register")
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
