"""Issuing and withdrawing reports: the gate, the number, the document, the record and the register's entry."""

import datetime
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from guardband.base.messages import DOCUMENT, Message, default_language, some_of
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import atomic, portable_name, shown_path
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decision import Decision, trace_of
from guardband.judging.document_doubts import documents_used
from guardband.judging.job import Job
from guardband.records.amendment import amendment_of, as_issued, is_for_another_client
from guardband.records.document_options import following, keep_options, options_to_follow
from guardband.records.gate import Cause, NotIssued, causes_in, fault
from guardband.records.issued_reports import (
    IssuedReport,
    ReportFilter,
    report_keyed,
    report_numbered,
    reports_in,
    valid_report,
    valid_reports_on,
)
from guardband.records.issued_under import IssuedUnder, grounds_in
from guardband.records.record import DAMAGE
from guardband.records.register import DEFAULT_PATTERN, Register, comparable, number_after
from guardband.records.register_entry import RECORD, REPORT, WITHDRAWAL, RegisterEntry, contents_of
from guardband.records.saved_output import write_record
from guardband.records.verification import verify_record
from guardband.records.withdrawal_notice import withdrawal_notice
from guardband.reports.content.details import printed_details
from guardband.reports.content.document_faults import document_faults
from guardband.reports.output import Output
from guardband.reports.presentation import Presentation, settled
from guardband.reports.report import Issue, Report
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.letterhead import LETTERHEAD, letterhead_of
from guardband.workspace.seals import digest_of

if TYPE_CHECKING:
    from guardband.records.pdf_signatures import SigningKey

_MOST_NAMED = 10
_LONGEST = {"by": 200, "opinions_by": 200, "number": 60, "client": 300, "amends": 60, "reason": 2000}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b-\u200f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufeff]")


@dataclass(frozen=True, kw_only=True)
class Order:
    """What a person says in issuing a report, or in withdrawing one. `accept` holds the codes of doubts.

    A second order with the same `key` gets the first one's report. One that came by the HTTP API has the digest of
    its `request`, and the name of its `api_key`.
    """

    by: str
    opinions_by: str | None = None
    number: str | None = None
    client: str | None = None
    accept: tuple[str, ...] = ()
    amends: str | None = None
    reason: str | None = None
    strict: bool = False
    key: str = ""
    request: str = ""
    api_key: str = ""
    signing_key: "SigningKey | None" = None

    def tidied(self) -> "Order":
        texts = {name: text for name in _LONGEST if (text := getattr(self, name)) is not None}
        tidy: dict[str, Any] = {name: " ".join(_UNPRINTABLE.sub(" ", text).split()) for name, text in texts.items()}
        return replace(self, **tidy)


def next_number(root: Path, entries: Sequence[RegisterEntry] | None = None, day: datetime.date | None = None) -> str:
    used = (entry.number for entry in (Register(root).entries() if entries is None else entries))
    pattern = letterhead_of(root).numbering or DEFAULT_PATTERN
    return number_after(used, pattern, day or datetime.date.today(), Place(shown_path(root / LETTERHEAD)))


def job_to_issue(source: Path | BinaryIO, request: Request, catalogue: Catalogue, order: Order) -> Job:
    """An amendment keeps to the original's language and chosen samples, unless it is given its own."""
    for original in _originals(catalogue.root, order):
        then, _ = as_issued(Register(catalogue.root), original)
        request = replace(request, samples=request.samples or then.samples, lang=request.lang or then.lang)
    return Job(Criteria(request, catalogue), source)


def causes_of(job: Job, order: Order, presentation: Presentation | None = None) -> list[Cause]:
    """All that would stop this report now. Nothing is written."""
    Output(job).check_size("pdf")
    order, decisions = order.tidied(), list(job)
    return _standing(job, decisions, order, _found(job, decisions, order, presentation or Presentation()))


def _originals(root: Path, order: Order) -> list[IssuedReport]:
    return reports_in(Register(root).entries(), ReportFilter(number=order.amends)) if order.amends else []


def presentation_to_issue(job: Job, order: Order, asked: Presentation) -> Presentation:
    """An amendment keeps to the original's form and details, unless it is given its own."""
    root, order = job.criteria.catalogue.root, order.tidied()
    for original in _originals(root, order):
        is_same = not is_for_another_client(original, client_of(job, order))
        asked = following(asked, options_to_follow(Register(root), original, for_its_client=is_same))
    return asked


def client_of(job: Job, order: Order) -> str:
    """An amendment that names none is for the original's."""
    originals, contract = _originals(job.criteria.catalogue.root, order), job.criteria.contract
    return contract.client if contract else order.client or "".join(each.client for each in originals)


def _register_doubts(job: Job, decisions: list[Decision], order: Order, client: str) -> Iterator[Cause]:
    """What the earlier entries say against this report."""
    root, today = job.criteria.catalogue.root, datetime.date.today()
    entries = Register(root).entries()
    originals = reports_in(entries, ReportFilter(number=order.amends)) if order.amends else []
    samples = dict.fromkeys(each.sample for each in decisions if each.sample)
    doubts = [
        Message("register.amends_other_client", number=each.number)
        for each in originals
        if is_for_another_client(each, client)
    ]
    rivals: dict[str, list[str]] = {}
    for name, reports in valid_reports_on(reports_in(entries, ReportFilter(client=client)), client, samples).items():
        for report in (each for each in reports if each not in originals):
            rivals.setdefault(report.number, []).append(name)
    doubts += [Message("register.already_reported", number=each, samples=some_of(rivals[each])) for each in rivals]
    if entries and today < entries[-1].date:
        doubts.append(Message("register.date_goes_back", today=today, date=entries[-1].date))
    issued, changes = IssuedUnder(root, entries), []
    for document in documents_used(job.criteria, decisions, job.table.layout.date_order):
        # Whoever approved a contract was told of the reports that it touches.
        changes += [] if document.kind == "contract" and document.approval else issued.changes(document, last=1)
    return (Cause(doubt, acceptable=True, strict_only=True) for doubt in (*changes, *doubts[-_MOST_NAMED:]))


def _found(job: Job, decisions: list[Decision], order: Order, presentation: Presentation) -> list[Cause]:
    """What the decisions and their document give cause for, whoever signs."""
    report = Report(job, decisions, settled(presentation, job, decisions))
    typed = (text or "" for text in (order.by, order.opinions_by, order.number, order.reason))
    client = client_of(job, order)
    of_document = (
        Cause(each.message, each.hint, acceptable=not each.is_false, strict_only=not each.is_false)
        for each in document_faults(report, client, *typed)
    )
    return [*causes_in(job, decisions), *_register_doubts(job, decisions, order, client), *of_document]


def issue_report(job: Job, order: Order, presentation: Presentation | None = None) -> IssuedReport:
    """The report is in the register whole, or not at all."""
    order, register = order.tidied(), Register(job.criteria.catalogue.root)
    try:
        return _issued_anew(job, order, Output(job, presentation=presentation), register)
    except NotIssued:
        if first := report_keyed(register.entries(), order.key):
            return first
        raise


def _issued_anew(job: Job, order: Order, output: Output, register: Register) -> IssuedReport:
    output.check_size("pdf")
    decisions, entries = list(job), register.entries()
    found = _found(job, decisions, order, output.presentation)
    if causes := _standing(job, decisions, order, found):
        raise NotIssued(*causes)
    with register.drafting() as draft:
        _keep_record(output, draft / RECORD)
        used = {each.reference for each in documents_used(job.criteria, decisions, job.table.layout.date_order)}
        grounds = grounds_in((draft / RECORD).read_bytes(), used)
        begun = replace(_entry(job, decisions, order, found), digest=output.record_digest or "", **grounds._asdict())

        def compose(now: list[RegisterEntry]) -> RegisterEntry:
            """Another report may have come in since the gate was passed."""
            if now[len(entries) :]:
                again = _found(job, decisions, order, output.presentation)
                if late := _standing(job, decisions, order, again):
                    raise NotIssued(*late)
                return _compose(output, decisions, order, replace(begun, **_told(job, order, again)), now, draft)
            return _compose(output, decisions, order, begun, now, draft)

        entry = register.append(draft, compose)
    return IssuedReport(**vars(entry))


def withdraw_report(root: Path, number: str, *, by: str, reason: str) -> IssuedReport:
    order, register = Order(by=by, reason=reason).tidied(), Register(root)
    causes = [*_text_causes(order, "by", "reason"), *_signer_causes(root, order.by, "statements")]
    if causes := causes + list(_original_causes(register.entries(), number)):
        raise NotIssued(*causes)

    def compose(entries: list[RegisterEntry]) -> RegisterEntry:
        report, today = valid_report(entries, number), datetime.date.today()
        entry = RegisterEntry(kind=WITHDRAWAL, number=report.number, date=today, by=order.by, reason=order.reason or "")
        return _with_notice(root, report, entry, draft)

    with register.drafting() as draft:
        register.append(draft, compose)
    return report_numbered(register.entries(), number)


def _with_notice(root: Path, report: IssuedReport, withdrawal: RegisterEntry, draft: Path) -> RegisterEntry:
    """A report must be withdrawn even if no notice can be made. The entry then says why."""
    lang = default_language()
    with suppress(GuardbandError, *DAMAGE):
        lang = as_issued(Register(root), report)[0].lang or lang
    try:
        notice = withdrawal_notice(root, report, withdrawal, lang)
    except GuardbandError as error:
        return replace(withdrawal, notices=[problem.text(lang) for problem in error.problems])
    name = f"withdrawal-{portable_name(report.number)}.pdf"
    with atomic(draft / name) as file:
        file.write(notice)
    return replace(withdrawal, document=name, files={name: digest_of(notice)})


def _keep_record(output: Output, path: Path) -> None:
    """An entry is for good, so its record is proved first: a file may have been saved while it was being used."""
    with atomic(path) as file:
        write_record(output, file)
    if problems := verify_record(path).problems:
        raise refusal("register.record_unsound", cause=problems[0].with_hint)


def _standing(job: Job, decisions: list[Decision], order: Order, found: list[Cause]) -> list[Cause]:
    root = job.criteria.catalogue.root
    causes = [*_text_causes(order, "by"), *_signer_causes(root, order.by, "statements")]
    if _has_opinions(decisions):
        causes += _signer_causes(root, order.opinions_by or order.by, "opinions")
    if bool(order.amends) != bool(order.reason):
        causes.append(fault("register.amends_with_reason"))
    if (contract := job.criteria.contract) and order.client and comparable(order.client) != comparable(contract.client):
        causes.append(fault("register.other_client", client=contract.client))
    causes += _register_causes(Register(root).entries(), order)
    is_strict = order.strict or letterhead_of(root).strict
    unaccepted = (cause for cause in found if not (cause.acceptable and cause.code in order.accept))
    return causes + [cause for cause in unaccepted if is_strict or not cause.strict_only]


def _has_opinions(decisions: list[Decision]) -> bool:
    return any(decision.kind == "opinion" for decision in decisions)


def _text_causes(order: Order, *needed: str) -> Iterator[Cause]:
    for name, most in _LONGEST.items():
        text, option = getattr(order, name), "--" + name.replace("_", "-")
        if (name in needed and not text) or (name in ("number", "amends") and text == ""):
            yield fault("register.text_missing", option=option)
        elif len(text or "") > most:
            yield fault("register.text_too_long", option=option, most=most)


def _signer_causes(root: Path, name: str, right: str) -> Iterator[Cause]:
    """Anyone may sign in a laboratory that lists no signatories."""
    listed = letterhead_of(root).signatories
    entitled = [each.name for each in listed if getattr(each, right)]
    if listed and name and name not in entitled:
        hint = Message("terms.choose_from", names=entitled) if entitled else None
        yield fault(f"register.not_for_{right}", hint, name=name, file=LETTERHEAD.as_posix())


def _register_causes(entries: list[RegisterEntry], order: Order) -> Iterator[Cause]:
    for report in reports_in(entries, ReportFilter(number=order.number)) if order.number else ():
        yield fault("register.number_used", number=report.number, date=report.date)
    if first := report_keyed(entries, order.key):
        yield fault("register.number_used", number=first.number, date=first.date)
    if order.amends:
        yield from _original_causes(entries, order.amends)


def _original_causes(entries: list[RegisterEntry], number: str) -> Iterator[Cause]:
    try:
        valid_report(entries, number)
    except GuardbandError as error:
        yield from (Cause(problem.message, problem.hint) for problem in error.problems)


def _told(job: Job, order: Order, found: list[Cause]) -> dict[str, Any]:
    """An entry's accepted doubts, and its warnings."""
    accepted = [cause for cause in found if cause.code in order.accept]
    warnings = [cause.text(job.lang) for cause in found if cause.code not in order.accept]
    return {
        "accepted": [
            {"code": cause.code, "text": cause.text(job.lang, DOCUMENT), "by": order.by} for cause in accepted
        ],
        "notices": [notice.text(job.lang) for notice in job.notices if notice not in job.doubts] + warnings,
    }


def _entry(job: Job, decisions: list[Decision], order: Order, found: list[Cause]) -> RegisterEntry:
    """All that does not depend on what the register holds."""
    contract = job.criteria.contract
    bases = dict.fromkeys(trace.basis for trace in map(trace_of, decisions) if trace)
    return RegisterEntry(
        kind=REPORT,
        number="",
        date=datetime.date.today(),
        by=order.by,
        opinions_by=(order.opinions_by or order.by) if _has_opinions(decisions) else "",
        client=contract.client if contract else order.client or "",
        contract=contract.id if contract else "",
        specifications=list(dict.fromkeys(each.specification.reference for each in bases if each.specification)),
        reason=order.reason or "",
        key=order.key,
        request=order.request,
        api_key=order.api_key,
        signers=[order.signing_key.signer] if order.signing_key else [],
        **_told(job, order, found),
        **contents_of([decision.to_dict() for decision in decisions]),
    )


def _compose(
    output: Output,
    decisions: list[Decision],
    order: Order,
    entry: RegisterEntry,
    entries: list[RegisterEntry],
    draft: Path,
) -> RegisterEntry:
    root = output.job.criteria.catalogue.root
    entry = replace(entry, number=order.number or next_number(root, entries, entry.date))
    report = Report(output.job, decisions, settled(output.presentation, output.job, decisions))
    printed = printed_details(report)
    amendment: dict[str, Any] = {}
    if order.amends:
        original = valid_report(entries, order.amends)
        entry = replace(entry, amends=original.number, client=entry.client or original.client)
        amendment = amendment_of(report, original, entry.client, printed)
    output.issue = Issue(
        **{
            name: getattr(entry, name) for name in ("number", "date", "by", "opinions_by", "client", "amends", "reason")
        },
        accepted=tuple(dict.fromkeys(each["code"] for each in entry.accepted)),
        **amendment,
    )
    for outdated in draft.glob("*.pdf"):
        outdated.unlink()
    document = f"report-{portable_name(entry.number)}.pdf"
    output.write("pdf", pdf := BytesIO())
    with atomic(draft / document) as file:
        file.write(order.signing_key.sign(pdf.getvalue()) if order.signing_key else pdf.getvalue())
    files = {
        name: digest_of((draft / name).read_bytes())
        for name in (document, RECORD, *keep_options(output.presentation, printed, draft))
    }
    notices = [*entry.notices, *(warning.text(output.job.lang) for warning in output.warnings)]
    return replace(entry, document=document, files=files, notices=notices)
