"""The commands `show` and `diff`."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import click

import guardband
from guardband.api.arguments import open_catalogue
from guardband.api.workspace_functions import diff_with_progress
from guardband.audit.diff.comparison import Comparison
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.base.storage import write_text
from guardband.cli import options
from guardband.cli.console import REPORTS_SHOWN_FROM, progress, warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.reports.content.rule_documents import comparison_page
from guardband.reports.output import format_of, protect
from guardband.reports.render.audit_text import comparison_text
from guardband.reports.render.document_templates import DocumentTemplates


@click.command("show", cls=Command)
@click.argument("policy", metavar="P")
@options.settings
@options.output
@options.language
@click.pass_obj
def show_command(session: Session, policy: str, settings: dict[str, str], output: Path | None) -> None:
    text = guardband.show(policy, output=output, settings=settings, lang=session.chosen, workspace=session.workspace)
    click.echo(say("cli.written", session.lang, file=output) if output else text, err=bool(output))


@click.command("diff", cls=Command)
@click.argument("old")
@click.argument("new")
@option("--results", type=click.Path(path_type=Path), metavar="FILE")
@option("--register", is_flag=True)
@options.rule
@options.reading
@options.formats("text", "json", "html", "pdf")
@options.output
@options.language
@click.pass_obj
def diff_command(
    session: Session,
    /,
    old: str,
    new: str,
    results: Path | None,
    register: bool,
    form: str | None,
    output: Path | None,
    **reading: Any,
) -> int:
    if output:
        protect(output, results)
        if form not in (None, suffix := format_of(output, ("html", "pdf", "json"))):
            raise refusal("cli.format_conflict", format=form, file=output.name)
        form = suffix
    elif form == "pdf":
        raise refusal("diff.pdf_needs_file")
    if results is None and any(reading.values()):
        raise refusal("cli.needs_results")
    page = None if form == "json" else output
    comparison = diff_with_progress(
        partial(progress, lang=session.lang, shown_from=REPORTS_SHOWN_FROM),
        old,
        new,
        results=results,
        register=register,
        page=page,
        lang=session.lang,
        workspace=session.workspace,
        **reading,
    )
    if output and not page:
        write_text(output, _printed(comparison, form, session) + "\n")
    told = say("cli.written", session.lang, file=output) if output else _printed(comparison, form, session)
    click.echo(told, err=bool(output))
    for notice in comparison._notices:
        warn(notice.text(session.lang), session.lang)
    return 1 if comparison.differs else 0


def _printed(comparison: Comparison, form: str | None, session: Session) -> str:
    if form == "html":
        return comparison_page(DocumentTemplates(open_catalogue(session.workspace).root), comparison)
    if form == "json":
        return json.dumps(comparison.to_dict(), ensure_ascii=False, indent=2)
    return comparison_text(comparison)
