"""list, init, new and check."""

from dataclasses import asdict
from pathlib import Path

import click

import guardband
from guardband.base.messages import say
from guardband.base.storage import shown_path
from guardband.cli import options
from guardband.cli.console import expand_wildcards
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import print_json, print_problems
from guardband.outputs.plain_text import listing_text
from guardband.outputs.terminal import harmless


def _as_data(value: object) -> str | bool | None:
    return value if isinstance(value, bool) else str(value) if value else None


@click.command("list", cls=Command)
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def list_command(session: Session, form: str) -> None:
    items = guardband.list_workspace(lang=session.lang, workspace=session.workspace)
    if form == "json":
        print_json([{name: _as_data(value) for name, value in asdict(item).items()} for item in items])
    else:
        click.echo(listing_text(items, session.lang))
    for problem in filter(None, (item.problem for item in items)):
        click.echo(harmless(problem), err=True)


@click.command("init", cls=Command)
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@option("--documents", is_flag=True)
@options.language
@click.pass_obj
def init_command(session: Session, folder: Path, documents: bool) -> None:
    written = guardband.init(folder, documents=documents)
    click.echo(say("cli.workspace_ready", session.lang, folder=folder, count=len(written)))


@click.command("new", cls=Command)
@click.argument("name", metavar="ID")
@option("--from", "source", metavar="P")
@option("--sentences", is_flag=True)
@options.language
@click.pass_obj
def new_command(session: Session, name: str, source: str | None, sentences: bool) -> None:
    policy, *templates = guardband.new(name, source=source, sentences=sentences, workspace=session.workspace)
    reference = f"{name}@{policy.stem}"
    files = {"policy": shown_path(policy), "templates": list(map(shown_path, templates))}
    click.echo(say("cli.policy_ready", session.lang, reference=reference, **files))


@click.command("check", cls=Command)
@click.argument("targets", metavar="[P|PATH]...", nargs=-1)
@option("--strict", is_flag=True)
@options.language
@click.pass_obj
def check_command(session: Session, targets: tuple[str, ...], strict: bool) -> int:
    findings = guardband.check(*expand_wildcards(targets), workspace=session.workspace)
    print_problems(findings.problems, session.lang)
    counts = {name: len(getattr(findings, name)) for name in ("files", "errors", "warnings")}
    click.echo(say("check.summary", session.lang, **counts), err=True)
    return 1 if findings.errors or (strict and findings.warnings) else 0
