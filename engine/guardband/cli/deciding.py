"""decide, explain and evaluate."""

import json
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import guardband
from guardband.api.arguments import make_request, open_catalogue
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.presenting import presenting
from guardband.cli.printing import print_json, warn
from guardband.cli.progress import progress
from guardband.judging.criteria import Criteria
from guardband.judging.decisions import Decision, language_of
from guardband.judging.job import Job
from guardband.messages import say
from guardband.outputs.presentation import Presentation
from guardband.outputs.terminal import decision_text, harmless, paragraph, summary_text
from guardband.problems import did_you_mean, refusal
from guardband.requirements.entries import name_key
from guardband.saving import Output, format_of, stream_format


def _decide(session: Session, given: dict[str, Any]) -> Decision:
    if given["limit"] is None and not (given["limits"] or given["contract"]) and given["policy"]:
        click.echo(say("cli.no_limit_given", session.lang), err=True)
    decision = guardband.decide(**given, lang=session.chosen, workspace=session.workspace)
    if decision.verdict == "error":
        click.echo(f"{say('terms.error', language_of(decision))}: {harmless(decision.statement)}", err=True)
    return decision


@click.command("decide", cls=Command)
@options.one_result(required=True)
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def decide_command(session: Session, /, form: str, **given: Any) -> int:
    decision = _decide(session, given)
    if form == "json":
        click.echo(json.dumps(decision.to_dict(), ensure_ascii=False))
    elif decision.verdict != "error":
        click.echo(decision_text(decision, language_of(decision), sys.stdout.isatty()))
    return 2 if decision.verdict == "error" else 0


@click.command("explain", cls=Command)
@options.one_result(required=False)
@option("--results", type=click.Path(path_type=Path), metavar="FILE")
@options.reading
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def explain_command(session: Session, /, form: str, results: Path | None, **given: Any) -> int:
    from guardband.outputs.plain_text import explanation_text

    reading = {name: given.pop(name) for name in ("layout", "columns", "sheet", "encoding")}
    if (results is None) == (given["result"] is None) or (results is None and any(reading.values())):
        raise refusal("cli.result_or_results")
    decision = _decide(session, given) if results is None else _one_in(results, session, given | reading)
    if form == "json":
        print_json(decision.to_dict() | {"steps": [asdict(step) for step in guardband.explain(decision)]})
    elif decision.verdict != "error" or results:
        click.echo(explanation_text(guardband.explain(decision)))
    return 2 if decision.verdict == "error" else 0


def _one_in(file: Path, session: Session, given: dict[str, Any]) -> Decision:
    """A calculated result stands for its repeats or units."""
    sample, parameter = given.pop("sample"), given.pop("parameter")
    if any(value for name, value in given.items() if name in options.FIGURES):
        raise refusal("cli.result_or_results")
    job = {name: value for name, value in given.items() if name not in options.FIGURES}
    evaluation = guardband.evaluate(
        file, **job, samples=sample and [sample], lang=session.chosen, workspace=session.workspace
    )
    decisions = [each for each in evaluation if sample in (None, each.sample)]
    found = [each for each in decisions if parameter is None or name_key(parameter) == name_key(each.parameter or "")]
    if not found:
        known = dict.fromkeys(each.parameter or "" for each in decisions)
        raise refusal("cli.no_such_result", None, did_you_mean(parameter or "", known), name=parameter)
    found = [each for each in found if each.reason != "judged_together"] or found
    if found[1:]:
        raise refusal("cli.several_results", count=len(found))
    return found[0]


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
