"""The commands `evaluate` and `inspect`."""

import json
import os
import sys
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from guardband.api.arguments import make_request, open_catalogue
from guardband.api.file_functions import inspect
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.base.storage import atomic
from guardband.cli import options
from guardband.cli.console import print_json, progress, warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option, presenting
from guardband.judging.criteria import Criteria
from guardband.judging.job import Job
from guardband.judging.labels import verdict_label
from guardband.records.saved_output import recording, save_output
from guardband.reports.content.sample_conclusions import Conclusion, conclusions_of
from guardband.reports.output import Output, format_of, protect, stream_format
from guardband.reports.presentation import Presentation
from guardband.reports.render.account_text import account_text
from guardband.reports.render.csv_lines import csv_line
from guardband.reports.render.job_text import summary_text
from guardband.reports.render.terminal import coloured, harmless, paragraph
from guardband.reports.stream import Summary


@click.command("evaluate", cls=Command)
@click.argument("file")
@options.rule
@options.reading
@options.language
@options.formats("table", "csv", "json", "jsonl")
@options.samples
@option("--conclusions", is_flag=True)
@option("--brief", is_flag=True)
@options.output
@option("--record", type=click.Path(path_type=Path), metavar="FILE")
@presenting
@click.pass_obj
def evaluate_command(
    session: Session,
    /,
    file: str,
    form: str | None,
    conclusions: bool,
    brief: bool,
    output: Path | None,
    record: Path | None,
    presentation: Presentation,
    **given: Any,
) -> int:
    if output and form and form != format_of(output):
        raise refusal("cli.format_conflict", format=form, file=output.name)
    criteria = Criteria(make_request(**given, lang=session.chosen), open_catalogue(session.workspace))
    session.chosen = criteria.lang
    job = Job(criteria, sys.stdin.buffer if file == "-" else Path(file))
    rows = job.table.count
    with progress(rows if output or not sys.stdout.isatty() else 0, job.lang) as advance:
        writer = Output(job, parallel=True, advance=advance, presentation=presentation)
        if conclusions:
            with recording(writer, record):
                writer.summary = write_conclusions(job, form, output, presentation.item)
        elif output:
            save_output(writer, output, record)
        else:
            with recording(writer, record):
                _print(writer, form, brief)
    for notice in (*job.notices, *job.strict_doubts, *writer.warnings):
        warn(notice.text(job.lang), job.lang)
    for error in writer.summary.errors if output or conclusions or form not in (None, "table") else ():
        click.echo(paragraph(f"{say('terms.error', job.lang)}: {error}", "  ", ""), err=True)
    click.echo(summary_text(job, writer.summary), err=True)
    if output:
        click.echo(say("cli.written", job.lang, file=output), err=True)
    if record:
        click.echo(say("record.written", job.lang, file=record, digest=writer.record_digest), err=True)
    return 1 if writer.summary.verdicts["error", None] else 0


def _print(writer: Output, form: str | None, brief: bool) -> None:
    colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    if form and form != "table":
        blocks = writer.blocks(stream_format(writer.job, form), to_file=False)
    else:
        blocks = writer.text(colour=colour, brief=brief)
    for block in blocks:
        click.echo(block.decode() if colour else block, nl=False)


def write_conclusions(job: Job, form: str | None, output: Path | None, item: str | None) -> Summary:
    summary = Summary()
    conclusions = conclusions_of(job, lambda decisions: summary.add(Summary.of(decisions)), item)
    if output is None:
        for text in _texts(job, conclusions, form or "table"):
            click.echo(text, nl=False)
        return summary
    form = format_of(output, ("csv", "json", "jsonl"))
    protect(output, job.source, *(each.path for each in job.criteria.specifications))
    with atomic(output) as file:
        file.write("\ufeff".encode() if form == "csv" else b"")
        file.writelines(text.encode(errors="replace") for text in _texts(job, conclusions, form))
    return summary


def _texts(job: Job, conclusions: Iterator[Conclusion], form: str) -> Iterator[str]:
    lang = job.lang
    if form == "table":
        for each in conclusions:
            name, label = (
                harmless(each.sample or say("report.no_sample", lang)),
                verdict_label(each.opinion or each.verdict, each.opinion and "opinion", lang),
            )
            yield f"{name}: {coloured(label, each.opinion or each.verdict)}\n{paragraph(each.statement, '  ')}\n\n"
    elif form == "csv":
        yield csv_line(job.table, lang, [field.name for field in fields(Conclusion)])
        yield from (csv_line(job.table, lang, each.to_dict().values()) for each in conclusions)
    elif form == "jsonl":
        yield from (json.dumps(each.to_dict()) + "\n" for each in conclusions)
    else:
        for at, each in enumerate(conclusions):
            yield ("[\n" if not at else ",\n") + json.dumps(each.to_dict(), ensure_ascii=False)
        yield "\n]\n"


@click.command("inspect", cls=Command)
@click.argument("file")
@option("--limits", metavar="FILE")
@options.reading
@option("--decimal-mark", type=click.Choice(["point", "comma"]))
@option("--save", metavar="NAME")
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def inspect_command(session: Session, /, file: str, form: str, **given: Any) -> int:
    lang = session.lang
    data = inspect(sys.stdin.buffer if file == "-" else file, **given, lang=lang, workspace=session.workspace)
    if form == "json":
        print_json(data)
    else:
        click.echo(account_text(data, lang) + "\n")
        _tell(data, lang)
    # A file without limits is understood all the same: they may come with the job.
    return 1 if any(problem["code"] != "no_limits" for problem in data["problems"]) else 0


def _tell(data: dict[str, Any], lang: str) -> None:
    for notice in data["notices"]:
        click.echo(paragraph(notice, "  ", ""))
    for doubt in data["doubts"]:
        if doubt["code"] != "shape_guessed":
            click.secho(paragraph(f"{say('terms.warning', lang)}: {doubt['text']}", "  ", ""), fg="yellow")
    for problem in data["problems"]:
        severity = "warning" if problem["code"] == "no_limits" else "error"
        click.secho(paragraph(f"{say(f'terms.{severity}', lang)}: {problem['text']}", "  ", ""), fg="red")
    if data["saved"]:
        click.echo(paragraph(say("account.saved", lang, file=data["saved"])))
        click.echo("" if data["complete"] else paragraph(say("account.saved_open", lang)) + "\n", nl=False)
    elif not data["layout_file"]:
        click.echo(paragraph(say("account.next", lang)))
