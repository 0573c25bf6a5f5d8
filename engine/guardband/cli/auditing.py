"""diff, seal and verify."""

import getpass
import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from guardband import api
from guardband.cli import options
from guardband.cli.authoring import print_problems
from guardband.cli.deciding import warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.progress import progress
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pages import comparison_content, comparison_page
from guardband.messages import say
from guardband.outputs.plain_text import comparison_text
from guardband.problems import refusal
from guardband.records.sealing import seal_edition
from guardband.records.verification import verify_record
from guardband.saving import format_of, protect
from guardband.storage import write_text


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
    comparison = api.diff(old, new, results=results, lang=session.lang, workspace=session.workspace, **reading)
    content = comparison_content(comparison)
    if form == "html":
        text = comparison_page(DocumentLayouts(api.open_catalogue(session.workspace).root), comparison)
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


@click.command("seal", cls=Command)
@click.argument("policy", metavar="P")
@option("--approver", "--by", "approver", metavar="NAME")
@options.language
@click.pass_obj
def seal_command(session: Session, policy: str, approver: str | None) -> None:
    catalogue = api.open_catalogue(session.workspace)
    if approver is None and not catalogue.find(policy).seal:
        if sys.stdin.isatty():
            approver = click.prompt(say("cli.approver", session.lang), err=True)
        else:
            with suppress(OSError, KeyError):
                approver = getpass.getuser()
                warn(say("cli.account_used", session.lang, name=approver), session.lang)
    seal, is_new = seal_edition(catalogue, policy, approver or "")
    click.echo(say("cli.sealed" if is_new else "workspace.already_sealed", session.lang, **vars(seal)))


@click.command("verify", cls=Command)
@click.argument("record", type=click.Path(path_type=Path))
@option("--digest", metavar="SHA256")
@options.language
@click.pass_obj
def verify_command(session: Session, record: Path, digest: str | None) -> int:
    found, lang = verify_record(record, digest, lambda rows: progress(rows, session.lang)), session.lang
    print_problems(found.problems, lang)
    if found.ok:
        click.secho(say("record.verified", lang, count=found.decisions, version=found.version), fg="green")
        click.echo(say("record.written", lang, file=record, digest=found.digest))
    else:
        click.secho(say("record.failed", lang, count=len(found.rows)), fg="red")
    return 0 if found.ok else 1
