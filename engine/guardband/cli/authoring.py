"""list, show, init, new, check and serve."""

from dataclasses import asdict
from pathlib import Path

import click

from guardband import api
from guardband.cli import options
from guardband.cli.deciding import print_json
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.messages import say
from guardband.outputs.plain_text import listing_text
from guardband.outputs.terminal import harmless
from guardband.problems import Problem
from guardband.storage import shown_path


def _as_data(value: object) -> str | bool | None:
    return value if isinstance(value, bool) else str(value) if value else None


@click.command("list", cls=Command)
@options.language
@options.formats("text", "json", default="text")
@click.pass_obj
def list_command(session: Session, form: str) -> None:
    items = api.list_workspace(lang=session.lang, workspace=session.workspace)
    if form == "json":
        print_json([{name: _as_data(value) for name, value in asdict(item).items()} for item in items])
    else:
        click.echo(listing_text(items, session.lang))
    for problem in filter(None, (item.problem for item in items)):
        click.echo(harmless(problem), err=True)


@click.command("show", cls=Command)
@click.argument("policy", metavar="P")
@options.settings
@options.output
@options.language
@click.pass_obj
def show_command(session: Session, policy: str, settings: dict[str, str], output: Path | None) -> None:
    text = api.show(policy, output=output, settings=settings, lang=session.lang, workspace=session.workspace)
    click.echo(say("cli.written", session.lang, file=output) if output else text, err=bool(output))


@click.command("init", cls=Command)
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@option("--documents", is_flag=True)
@options.language
@click.pass_obj
def init_command(session: Session, folder: Path, documents: bool) -> None:
    written = api.init(folder, documents=documents)
    click.echo(say("cli.workspace_ready", session.lang, folder=folder, count=len(written)))


@click.command("new", cls=Command)
@click.argument("name", metavar="ID")
@option("--from", "source", metavar="P")
@options.language
@click.pass_obj
def new_command(session: Session, name: str, source: str | None) -> None:
    policy, *templates = api.new(name, source=source, workspace=session.workspace)
    reference = f"{name}@{policy.stem}"
    files = {"policy": shown_path(policy), "templates": list(map(shown_path, templates))}
    click.echo(say("cli.policy_ready", session.lang, reference=reference, **files))


def print_problems(problems: list[Problem] | tuple[Problem, ...], lang: str) -> None:
    for problem in problems:
        first, _, rest = harmless(problem.text(lang)).partition("\n")
        click.echo(
            click.style(first, fg="red" if problem.severity == "error" else "yellow") + (f"\n{rest}\n" if rest else "")
        )


@click.command("check", cls=Command)
@click.argument("targets", metavar="[P|PATH]...", nargs=-1)
@option("--strict", is_flag=True)
@options.language
@click.pass_obj
def check_command(session: Session, targets: tuple[str, ...], strict: bool) -> int:
    findings = api.check(*targets, workspace=session.workspace)
    print_problems(findings.problems, session.lang)
    counts = {name: len(getattr(findings, name)) for name in ("files", "errors", "warnings")}
    click.echo(say("check.summary", session.lang, **counts), err=True)
    return 1 if findings.errors or (strict and findings.warnings) else 0


@click.command("serve", cls=Command)
@option("--port", type=click.IntRange(0, 65535), default=0, metavar="N")
@option("--no-browser", is_flag=True)
@options.language
@click.pass_obj
def serve_command(session: Session, port: int, no_browser: bool) -> None:
    from guardband.web.server import Server

    server = Server(api.open_catalogue(session.workspace).root, session.lang, port)
    click.echo(server.address)
    click.echo(say("cli.serving", session.lang, folder=server.root), err=True)
    server.run(open_browser=not no_browser)
