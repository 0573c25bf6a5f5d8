"""The commands `issue`, `withdraw`, `register`, `verify` and `validate`."""

import os
import sys
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from guardband.api.arguments import make_request, open_catalogue
from guardband.api.register_functions import (
    KEY_PASSWORD,
    keep_signed,
    register,
    reprint,
    signing_key,
    validate,
    verify,
    withdraw,
)
from guardband.base.messages import say
from guardband.base.problems import Problem, refusal, warning
from guardband.base.storage import shown_path
from guardband.cli import options
from guardband.cli.console import REPORTS_SHOWN_FROM, is_terminal, print_json, print_problems, progress, warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option, presenting
from guardband.records.gate import NotIssued
from guardband.records.issued_reports import VALID, file_of, report_numbered
from guardband.records.register import Register
from guardband.records.register_text import report_text, reports_csv, reports_table, standing_text, verdicts_table
from guardband.records.register_verification import verify_register
from guardband.records.validation.certificate import check_row, conclusion
from guardband.records.verification import is_pdf, verify_record
from guardband.reports.presentation import Presentation
from guardband.reports.render.terminal import harmless, paragraph, table

if TYPE_CHECKING:
    from guardband.records.report_verification import ReportVerification


@click.command("issue", cls=Command)
@click.argument("file")
@options.rule
@options.reading
@option("--by", required=True, metavar="NAME")
@option("--opinions-by", metavar="NAME")
@option("--number", metavar="TEXT")
@option("--client", metavar="TEXT")
@options.samples
@option("--accept", multiple=True, metavar="CODE")
@option("--strict", is_flag=True)
@option("--sign", type=click.Path(path_type=Path), metavar="KEY.p12")
@option("--amends", metavar="NUMBER")
@option("--reason", metavar="TEXT")
@options.language
@options.formats("text", "json", default="text")
@presenting
@click.pass_obj
def issue_command(session: Session, /, file: str, form: str, presentation: Presentation, **given: Any) -> None:
    from guardband.records.issue import Order, issue_report, job_to_issue, presentation_to_issue

    if key := given.pop("sign"):
        given["signing_key"] = signing_key(key, _password(key, session.lang))
    order = Order(**{each.name: given.pop(each.name) for each in fields(Order) if each.name in given})
    request, catalogue = make_request(**given, lang=session.chosen), open_catalogue(session.workspace)
    job = job_to_issue(sys.stdin.buffer if file == "-" else Path(file), request, catalogue, order)
    lang = session.chosen = job.lang
    try:
        report = issue_report(job, order, presentation_to_issue(job, order, presentation))
    except NotIssued as error:
        if form == "json":
            print_json({"causes": [cause.to_dict(lang) for cause in error.causes]})
        click.echo(say("register.not_issued", lang), err=True)
        raise
    for notice in report.notices:
        warn(notice, lang)
    document = shown_path(file_of(Register(catalogue.root), report, report.document))
    if form == "json":
        print_json(report.to_dict() | {"document": document})
    else:
        click.secho(harmless(say("register.issued", lang, number=report.number, file=document)), fg="green")
        click.echo(report_text(report, lang))


def _password(key: Path, lang: str) -> str | None:
    """Asked for only at a terminal, so that a script never waits for it."""
    if KEY_PASSWORD in os.environ or not (is_terminal(sys.stdin) and key.is_file()):
        return None
    question = say("signed.password", lang, file=key)
    return str(click.prompt(question, default="", show_default=False, hide_input=True, err=True))


@click.command("withdraw", cls=Command)
@click.argument("number")
@option("--by", required=True, metavar="NAME")
@option("--reason", required=True, metavar="TEXT")
@options.language
@click.pass_obj
def withdraw_command(session: Session, number: str, by: str, reason: str) -> None:
    report = withdraw(number, by=by, reason=reason, workspace=session.workspace)
    click.echo(harmless(say("register.withdrew", session.lang, number=report.number)))
    assert report.withdrawal is not None
    for notice in report.withdrawal.notices:
        warn(notice, session.lang)
    if name := report.withdrawal.document:
        path = file_of(Register(open_catalogue(session.workspace).root), report.withdrawal, name)
        click.echo(harmless(say("register.notice_written", session.lang, file=shown_path(path))))


@click.command("register", cls=Command)
@click.argument("number", required=False)
@option("--sample", metavar="NAME")
@option("--client", metavar="TEXT")
@option("--policy", metavar="P")
@option("--specification", metavar="S")
@option("--from", "date_from", metavar="DATE")
@option("--to", "date_to", metavar="DATE")
@option("--signed", type=click.Path(path_type=Path), metavar="FILE.pdf")
@option("--signed-copy", is_flag=True)
@options.output
@options.language
@options.formats("text", "json", "csv", default="text")
@click.pass_obj
def register_command(session: Session, /, number: str | None, output: Path | None, form: str, **search: Any) -> None:
    lang, signed, signed_copy = session.lang, search.pop("signed"), search.pop("signed_copy")
    if signed_copy and not output:
        raise refusal("signed.needs_pdf_output")
    if signed:
        copy = keep_signed(number, signed, session.workspace, lang).signed_copies[-1]
        for notice in copy.notices:
            warn(notice, lang)
        path = file_of(Register(open_catalogue(session.workspace).root), copy, copy.document)
        click.echo(harmless(say("signed.kept", lang, number=copy.number, file=shown_path(path))), err=True)
    if number is None:
        reports = register(**search, workspace=session.workspace)
    else:
        reports = [report_numbered(Register(open_catalogue(session.workspace).root).entries(), number)]
    if output:
        if number is None and len(reports) != 1:
            raise refusal("register.choose_one", count=len(reports))
        reprint(reports[0].number, output, workspace=session.workspace, signed_copy=signed_copy)
        if reports[0].status != VALID:
            warn(f"{reports[0].number}: {standing_text(reports[0], lang)}", lang)
        click.echo(say("cli.written", lang, file=output), err=True)
    if form == "json":
        print_json([report.to_dict() for report in reports])
    elif form == "csv":
        click.echo(reports_csv(reports, lang), nl=False)
    elif number or output:
        click.echo(report_text(reports[0], lang))
    else:
        click.echo(reports_table(reports, lang))


_NOTES_SHOWN = 10


@click.command("verify", cls=Command)
@click.argument("record", type=click.Path(path_type=Path), required=False)
@option("--register", is_flag=True)
@option("--digest", metavar="SHA256")
@option("--trust", type=click.Path(path_type=Path), multiple=True, metavar="CERTIFICATE")
@options.language
@click.pass_obj
def verify_command(
    session: Session, record: Path | None, register: bool, digest: str | None, trust: tuple[Path, ...]
) -> int:
    if register == (record is not None):
        raise refusal("record.record_or_register")
    if record and (trust or is_pdf(record)):
        ok = _pdf(cast("ReportVerification", verify(record, digest=digest, trust=trust)), session.lang)
    elif trust:
        raise refusal("signed.trust_needs_pdf")
    else:
        ok = _record(record, digest, session.lang) if record else _register(session, digest)
    return 0 if ok else 1


def _pdf(found: "ReportVerification", lang: str) -> bool:
    """The verdicts of a file that fails are not printed, so that nobody goes by them."""
    from guardband.records.report_verification import facts_told, proof_told

    for line in facts_told(found, lang):
        click.echo(paragraph(line))
    if found.ok:
        click.echo(f"\n{verdicts_table(found.verdicts, lang)}\n")
    print_problems([*found.warnings, *found.problems], lang)
    first, *more = proof_told(found, lang) if found.ok else [say("signed.failed", lang)]
    click.secho(paragraph(first), fg="green" if found.ok else "red")
    for line in more:
        click.echo(paragraph(line))
    return found.ok


def _record(path: Path, digest: str | None, lang: str) -> bool:
    found = verify_record(path, digest, partial(progress, lang=lang), parallel=True)
    print_problems([*_in_short(found.warnings), *found.problems], lang)
    if found.ok:
        key = "record.verified_with_corrections" if found.warnings else "record.verified"
        click.secho(say(key, lang, count=found.decisions, version=found.version), fg="green")
        if found.corrected:
            click.secho(paragraph(say("record.verdicts_corrected", lang, count=len(found.corrected))), fg="yellow")
        click.echo(say("record.written", lang, file=path, digest=found.digest))
    else:
        click.secho(say("record.failed", lang, count=len(found.rows)), fg="red")
    return found.ok


def _in_short(warnings: list[Problem]) -> list[Problem]:
    """A note that is added to hundreds of rows must not bury a corrected verdict."""
    notes = [each for each in warnings if each.code == "note_added"]
    more = [warning("record.more_notes")] if notes[_NOTES_SHOWN:] else []
    return [*notes[:_NOTES_SHOWN], *more, *(each for each in warnings if each.code != "note_added")]


def _register(session: Session, digest: str | None) -> bool:
    root, lang = open_catalogue(session.workspace).root, session.lang
    found = verify_register(root, digest, partial(progress, lang=lang, shown_from=REPORTS_SHOWN_FROM), parallel=True)
    print_problems([*found.warnings, *found.problems], lang)
    if found.ok:
        counts = {"entries": found.entries, "reports": found.reports, "decisions": found.decisions}
        click.secho(paragraph(say("register.verified", lang, **counts)), fg="green")
        if found.digest:
            click.echo(say("register.newest", lang, digest=found.digest))
            click.echo(paragraph(say("register.note_it", lang)))
    else:
        click.secho(say("register.failed", lang, count=len(found.problems)), fg="red")
    return found.ok


@click.command("validate", cls=Command)
@options.output
@options.language
@click.pass_obj
def validate_command(session: Session, output: Path | None) -> int:
    lang = session.lang
    validation = validate(output, lang=lang, workspace=session.workspace)
    head = [say(f"validation.head_{name}", lang) for name in ("what", "count", "outcome")]
    rows = [check_row(check, lang) for check in validation.checks]
    click.echo(table(head, [[row["what"], row["count"], row["label"]] for row in rows]))
    print_problems(validation.problems, lang)
    click.secho(paragraph(conclusion(validation, lang)), fg="green" if validation.ok else "red")
    if output:
        click.echo(say("cli.written", lang, file=output), err=True)
    return 0 if validation.ok else 1
