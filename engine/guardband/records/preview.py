"""A report as it would be issued, without a number and without an entry in the register."""

import datetime
import io

from guardband.base.messages import say
from guardband.judging.job import Job
from guardband.records.amendment import amendment_of
from guardband.records.issue import Order, client_of
from guardband.records.issued_reports import valid_report
from guardband.records.register import Register
from guardband.reports.content.details import printed_details
from guardband.reports.output import Output
from guardband.reports.presentation import Presentation, settled
from guardband.reports.report import Issue, Report


def preview(job: Job, order: Order, presentation: Presentation) -> bytes:
    """The PDF. Where its number would be, every page says that it is not issued."""
    order, decisions = order.tidied(), list(job)
    client, amendment = client_of(job, order), {}
    if order.amends:
        report = Report(job, decisions, settled(presentation, job, decisions))
        original = valid_report(Register(job.criteria.catalogue.root).entries(), order.amends)
        amendment = amendment_of(report, original, client, printed_details(report))
    issue = Issue(
        number=say("report.preview", job.lang),
        date=datetime.date.today(),
        by=order.by or "…",
        opinions_by=order.opinions_by or "",
        client=client,
        amends=order.amends or "",
        reason=order.reason or "",
        accepted=order.accept,
        **amendment,
    )
    Output(job, issue=issue, presentation=presentation).write("pdf", file := io.BytesIO())
    return file.getvalue()
