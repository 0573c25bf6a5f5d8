"""verify."""

from pathlib import Path

import click

from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import print_problems
from guardband.cli.progress import progress
from guardband.messages import say
from guardband.records.verification import verify_record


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
