"""The register's reports as a table, as CSV, and one by one; and a report's verdicts."""

import csv
import io
from collections.abc import Sequence

from guardband.base.messages import say
from guardband.judging.labels import TOGETHER, verdict_label
from guardband.records.differences import Stored
from guardband.records.issued_reports import IssuedReport
from guardband.reports.render.terminal import paragraph, table

_COLUMNS = (
    "number", "date", "by", "client", "samples", "policies", "status", "specifications", "contract", "opinions_by",
    "amends", "reason", "replaced_by", "digest",
)  # fmt: skip
_SAMPLES_SHOWN = 5
_FIGURES = ("sample", "parameter", "result", "uncertainty", "unit")


def standing_text(report: IssuedReport, lang: str) -> str:
    """Whether the report stands, and if not, why."""
    if ended := report.withdrawal:
        return say("register.withdrawn_on", lang, date=ended.date, by=ended.by, reason=ended.reason)
    if report.replaced_by:
        return say("register.replaced_with", lang, number=report.replaced_by)
    return say("register.status_valid", lang)


def report_text(report: IssuedReport, lang: str) -> str:
    facts = [
        ("register.number", report.number),
        ("register.date", report.date.isoformat()),
        ("terms.status", standing_text(report, lang)),
        ("register.amends", report.amends and f"{report.amends} ({report.reason})"),
        ("register.by", report.by),
        ("register.opinions_by", report.opinions_by),
        ("terms.client", report.client),
        ("register.samples", ", ".join(report.samples)),
        ("terms.policy", ", ".join(report.policies)),
        ("terms.specification", ", ".join(report.specifications)),
        *(("register.accepted", f"{each['text']} ({each['code']}; {each['by']})") for each in report.accepted),
        ("signed.signers", "; ".join(report.signers)),
        *(("signed.copy", f"{each.date} ({'; '.join(each.signers)})") for each in report.signed_copies),
        ("service.key", report.api_key),
        ("register.digest", report.digest),
    ]
    return "\n".join(paragraph(f"{say(key, lang)}: {text}", "  ", "") for key, text in facts if text)


def _row(report: IssuedReport, lang: str) -> list[str]:
    samples = report.samples[:_SAMPLES_SHOWN]
    if more := len(report.samples) - len(samples):
        samples.append(f"+{more}")
    status = standing_text(report, lang) if report.replaced_by else say(f"register.status_{report.status}", lang)
    names = ", ".join(samples), ", ".join(report.policies)
    return [report.number, report.date.isoformat(), report.by, report.client, *names, status]


def reports_table(reports: Sequence[IssuedReport], lang: str) -> str:
    total = say("register.found", lang, count=len(reports))
    if not reports:
        return total
    keys = ("register.number", "terms.date", "register.by", "terms.client", "register.samples", "terms.policy")
    head = [say(key, lang) for key in (*keys, "terms.status")]
    return f"{table(head, [_row(report, lang) for report in reports])}\n{total}"


def verdicts_table(decisions: Sequence[Stored], lang: str) -> str:
    """Of decisions as a record or a PDF holds them."""
    head = [say(f"terms.{name}", lang) for name in (*_FIGURES, "limit_short", "policy", "verdict")]
    rows = [
        [
            *(each[name] or "" for name in (*_FIGURES, "limit")),
            f"{each['policy']}@{each['edition']}" if each["policy"] else "",
            verdict_label(each["verdict"], each["reason"] if each["reason"] == TOGETHER else each["kind"], lang),
        ]
        for each in decisions
    ]
    return table(head, rows)


def _cell(value: str | list[str] | None) -> str:
    """A spreadsheet must not take a name for a formula."""
    text = " | ".join(value) if isinstance(value, list) else value or ""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def reports_csv(reports: Sequence[IssuedReport], lang: str) -> bytes:
    """With the separator that a spreadsheet expects in that language."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if lang == "pl" else ",")
    writer.writerow(_COLUMNS)
    writer.writerows([_cell(data[name]) for name in _COLUMNS] for data in map(IssuedReport.to_dict, reports))
    return text.getvalue().encode(errors="replace")
