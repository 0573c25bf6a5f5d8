"""validate."""

from pathlib import Path

import click

from guardband.api.validating import validate
from guardband.base.messages import say
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session
from guardband.cli.printing import print_problems
from guardband.outputs.terminal import paragraph, table
from guardband.validating.certificate import check_row, conclusion


@click.command("validate", cls=Command)
@options.output
@options.language
@click.pass_obj
def validate_command(session: Session, output: Path | None) -> int:
    lang = session.lang
    validation = validate(output, lang=lang, workspace=session.workspace)
    head = [say(f"validation.head_{name}", lang) for name in ("what", "count", "outcome")]
    rows = [check_row(check, lang) for check in validation.checks]
    click.echo(table(head, [[row["what"], row["count"], row["label"]] for row in rows]))
    print_problems(validation.problems, lang)
    click.secho(paragraph(conclusion(validation, lang)), fg="green" if validation.ok else "red")
    if output:
        click.echo(say("cli.written", lang, file=output), err=True)
    return 0 if validation.ok else 1
