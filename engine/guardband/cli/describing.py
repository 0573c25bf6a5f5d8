"""show and diff."""

import json
from pathlib import Path
from typing import Any

import click

import guardband
from guardband.api.arguments import open_catalogue
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import warn
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pages import comparison_content, comparison_page
from guardband.messages import say
from guardband.outputs.plain_text import comparison_text
from guardband.problems import refusal
from guardband.saving import format_of, protect
from guardband.storage import write_text


@click.command("show", cls=Command)
@click.argument("policy", metavar="P")
@options.settings
@options.output
@options.language
@click.pass_obj
def show_command(session: Session, policy: str, settings: dict[str, str], output: Path | None) -> None:
    text = guardband.show(policy, output=output, settings=settings, lang=session.lang, workspace=session.workspace)
    click.echo(say("cli.written", session.lang, file=output) if output else text, err=bool(output))


@click.command("diff", cls=Command)
@click.argument("old")
@click.argument("new")
@option("--results", type=click.Path(path_type=Path), metavar="FILE")
@options.rule
@options.reading
@options.formats("text", "json", "html")
@options.output
@options.language
@click.pass_obj
def diff_command(
    session: Session, /, old: str, new: str, results: Path | None, form: str | None, output: Path | None, **reading: Any
) -> int:
    if output:
        protect(output, results)
        if form not in (None, suffix := format_of(output, ("html", "json"))):
            raise refusal("cli.format_conflict", format=form, file=output.name)
        form = suffix
    if results is None and any(reading.values()):
        raise refusal("cli.needs_results")
    comparison = guardband.diff(old, new, results=results, lang=session.lang, workspace=session.workspace, **reading)
    content = comparison_content(comparison)
    if form == "html":
        text = comparison_page(DocumentLayouts(open_catalogue(session.workspace).root), comparison)
    elif form == "json":
        text = json.dumps(comparison.to_dict(), ensure_ascii=False, indent=2)
    else:
        text = comparison_text(content)
    if output:
        write_text(output, text + "\n")
    click.echo(say("cli.written", session.lang, file=output) if output else text, err=bool(output))
    for notice in content["notices"]:
        warn(notice, session.lang)
    return 1 if comparison.differs else 0
