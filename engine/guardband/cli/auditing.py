"""verify."""

from functools import partial
from pathlib import Path

import click

from guardband.api.arguments import open_catalogue
from guardband.base.messages import say
from guardband.base.problems import Problem, refusal, warning
from guardband.base.version import __version__
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import print_problems
from guardband.cli.progress import progress
from guardband.outputs.terminal import paragraph
from guardband.records.chain import verify_register
from guardband.records.verification import verify_record

_NOTES_SHOWN = 10
_OF_ROWS = ("row_differs", "row_absent", "row_extra")


@click.command("verify", cls=Command)
@click.argument("record", type=click.Path(path_type=Path), required=False)
@option("--register", is_flag=True)
@option("--digest", metavar="SHA256")
@options.language
@click.pass_obj
def verify_command(session: Session, record: Path | None, register: bool, digest: str | None) -> int:
    if register == (record is not None):
        raise refusal("record.record_or_register")
    ok = _record(record, digest, session.lang) if record else _register(session, digest)
    return 0 if ok else 1


def _record(path: Path, digest: str | None, lang: str) -> bool:
    found = verify_record(path, digest, partial(progress, lang=lang), parallel=True)
    print_problems([*_in_short(found.warnings), *found.problems], lang)
    if found.ok:
        key = "record.verified_with_corrections" if found.warnings else "record.verified"
        click.secho(say(key, lang, count=found.decisions, version=found.version), fg="green")
        if found.corrected:
            click.secho(paragraph(say("record.verdicts_corrected", lang, count=len(found.corrected))), fg="yellow")
        click.echo(say("record.written", lang, file=path, digest=found.digest))
    else:
        click.secho(say("record.failed", lang, count=len(found.rows)), fg="red")
        if digest is None and found.version != __version__ and all(each.code in _OF_ROWS for each in found.problems):
            click.echo(paragraph(say("record.give_digest", lang, version=found.version)))
    return found.ok


def _in_short(warnings: list[Problem]) -> list[Problem]:
    """A note that is added to hundreds of rows must not bury a corrected verdict."""
    notes = [each for each in warnings if each.code == "note_added"]
    more = [warning("record.more_notes")] if notes[_NOTES_SHOWN:] else []
    return [*notes[:_NOTES_SHOWN], *more, *(each for each in warnings if each.code != "note_added")]


def _register(session: Session, digest: str | None) -> bool:
    root, lang = open_catalogue(session.workspace).root, session.lang
    found = verify_register(root, digest, partial(progress, lang=lang), parallel=True)
    print_problems([*found.warnings, *found.problems], lang)
    if found.ok:
        counts = {"entries": found.entries, "reports": found.reports, "decisions": found.decisions}
        click.secho(paragraph(say("register.verified", lang, **counts)), fg="green")
        if found.digest:
            click.echo(say("register.newest", lang, digest=found.digest))
            click.echo(paragraph(say("register.note_it", lang)))
    else:
        click.secho(say("register.failed", lang, count=len(found.problems)), fg="red")
    return found.ok
