"""issue, withdraw and register."""

import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from guardband.api.arguments import make_request, open_catalogue
from guardband.api.issuing import register, reprint, withdraw
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.base.storage import shown_path
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.presenting import presenting
from guardband.cli.printing import print_json, warn
from guardband.outputs.presentation import Presentation
from guardband.outputs.register import report_text, reports_csv, reports_table, standing_text
from guardband.outputs.terminal import harmless
from guardband.records.gate import NotIssued
from guardband.records.register import Register
from guardband.records.reports import VALID, file_of, report_numbered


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
@option("--amends", metavar="NUMBER")
@option("--reason", metavar="TEXT")
@options.language
@options.formats("text", "json", default="text")
@presenting
@click.pass_obj
def issue_command(session: Session, /, file: str, form: str, presentation: Presentation, **given: Any) -> None:
    from guardband.issuing import Order, issue_report, job_to_issue

    order = Order(**{each.name: given.pop(each.name) for each in fields(Order)})
    request, catalogue = make_request(**given, lang=session.chosen), open_catalogue(session.workspace)
    job = job_to_issue(sys.stdin.buffer if file == "-" else Path(file), request, catalogue, order)
    lang = session.chosen = job.lang
    try:
        report = issue_report(job, order, presentation)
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


@click.command("withdraw", cls=Command)
@click.argument("number")
@option("--by", required=True, metavar="NAME")
@option("--reason", required=True, metavar="TEXT")
@options.language
@click.pass_obj
def withdraw_command(session: Session, number: str, by: str, reason: str) -> None:
    report = withdraw(number, by=by, reason=reason, workspace=session.workspace)
    click.echo(harmless(say("register.withdrew", session.lang, number=report.number)))


@click.command("register", cls=Command)
@click.argument("number", required=False)
@option("--sample", metavar="NAME")
@option("--client", metavar="TEXT")
@option("--policy", metavar="P")
@option("--specification", metavar="S")
@option("--from", "date_from", metavar="DATE")
@option("--to", "date_to", metavar="DATE")
@options.output
@options.language
@options.formats("text", "json", "csv", default="text")
@click.pass_obj
def register_command(session: Session, /, number: str | None, output: Path | None, form: str, **search: Any) -> None:
    lang = session.lang
    if number is None:
        reports = register(**search, workspace=session.workspace)
    else:
        reports = [report_numbered(Register(open_catalogue(session.workspace).root).entries(), number)]
    if output:
        if number is None and len(reports) != 1:
            raise refusal("register.choose_one", count=len(reports))
        reprint(reports[0].number, output, workspace=session.workspace)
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
