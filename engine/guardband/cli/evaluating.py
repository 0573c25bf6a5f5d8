"""evaluate."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from guardband.api.arguments import make_request, open_catalogue
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.presenting import presenting
from guardband.cli.printing import warn
from guardband.cli.progress import progress
from guardband.judging.criteria import Criteria
from guardband.judging.job import Job
from guardband.outputs.job_text import summary_text
from guardband.outputs.presentation import Presentation
from guardband.outputs.terminal import paragraph
from guardband.saving import Output, format_of, stream_format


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
            from guardband.cli.concluding import write_conclusions

            with writer.recording(record):
                writer.summary = write_conclusions(job, form, output, presentation.item)
        elif output:
            writer.save(output, record)
        else:
            with writer.recording(record):
                _print(writer, form, brief)
    for notice in (*job.notices, *writer.warnings):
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
