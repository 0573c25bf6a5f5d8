"""inspect."""

import sys
from typing import Any

import click

from guardband.api.inspecting import inspect
from guardband.base.messages import say
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import print_json
from guardband.outputs.accounts import account_text
from guardband.outputs.terminal import paragraph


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
