"""The commands `list`, `init`, `new`, `check`, `seal`, `discard` and `serve`."""

import getpass
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import click

import guardband
from guardband.api.arguments import open_catalogue
from guardband.base.messages import say
from guardband.base.storage import shown_path
from guardband.cli import options
from guardband.cli.console import expand_wildcards, is_terminal, print_json, print_problems, warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.records.approval import approve, discard, document_named
from guardband.records.listing import to_choose_from
from guardband.records.master_list import listing_text
from guardband.reports.render.terminal import harmless


def _as_data(value: object) -> str | bool | None:
    return value if isinstance(value, bool) else str(value) if value else None


@click.command("list", cls=Command)
@option("--all", "everything", is_flag=True)
@options.output
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def list_command(session: Session, everything: bool, output: Path | None, form: str) -> None:
    items = guardband.list_workspace(lang=session.lang, workspace=session.workspace, output=output, all=everything)
    if output:
        click.echo(say("cli.written", session.lang, file=output), err=True)
    if form == "json":
        print_json([{name: _as_data(value) for name, value in asdict(item).items()} for item in items])
    elif not output:
        shown = items if everything else to_choose_from(items)
        click.echo(listing_text(shown, session.lang))
        if hidden := len(items) - len(shown):
            click.echo("\n" + say("cli.more_listed", session.lang, count=hidden), err=True)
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
    click.echo(say("cli.policy_ready" if templates else "cli.list_ready", session.lang, reference=reference, **files))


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


@click.command("seal", cls=Command)
@click.argument("policy", metavar="P")
@option("--approver", "--by", "approver", metavar="NAME")
@options.language
@click.pass_obj
def seal_command(session: Session, policy: str, approver: str | None) -> None:
    catalogue = open_catalogue(session.workspace)
    document = document_named(catalogue, policy)
    if approver is None and not document.approval:
        if sys.stdin and is_terminal(sys.stdin):
            approver = click.prompt(say("cli.approver", session.lang), err=True)
        else:
            with suppress(OSError, KeyError, ImportError):
                approver = getpass.getuser()
                warn(say("cli.account_used", session.lang, name=approver), session.lang)
    approval = approve(catalogue, document, approver or "")
    for problem in approval.warnings:
        warn(problem.sentence(session.lang), session.lang)
    click.echo(
        say("cli.sealed" if approval.is_new else "workspace.already_sealed", session.lang, **approval.seal.facts)
    )


@click.command("discard", cls=Command)
@click.argument("draft", metavar="P")
@options.language
@click.pass_obj
def discard_command(session: Session, draft: str) -> None:
    catalogue = open_catalogue(session.workspace)
    deleted = discard(catalogue, document := document_named(catalogue, draft))
    click.echo(say("cli.discarded", session.lang, reference=document.reference, files=list(map(shown_path, deleted))))


@click.command("serve", cls=Command)
@option("--port", type=click.IntRange(0, 65535), default=0, metavar="N")
@option("--no-browser", is_flag=True)
@options.language
@click.pass_obj
def serve_command(session: Session, port: int, no_browser: bool) -> None:
    from guardband.web.server import Server

    server = Server(open_catalogue(session.workspace).root, session.lang, port, lang_given=bool(session.chosen))
    click.echo(server.address)
    click.echo(
        say("cli.serving" if server.server else "web.running_already", session.lang, folder=server.root), err=True
    )
    server.run(open_browser=not no_browser)
