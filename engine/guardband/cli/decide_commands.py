"""The commands `decide` and `explain`."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import guardband
from guardband.base.messages import say
from guardband.base.problems import did_you_mean, refusal
from guardband.cli import options
from guardband.cli.console import print_json
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.judging.decision import Decision, language_of
from guardband.reports.render.terminal import decision_text, harmless
from guardband.requirements.specification_entry import name_key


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
    from guardband.reports.render.audit_text import explanation_text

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
