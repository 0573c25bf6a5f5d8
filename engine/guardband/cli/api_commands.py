"""The command `api`: serving the HTTP API, and making, listing and revoking its keys."""

from contextlib import closing
from pathlib import Path

import click

from guardband.api.arguments import open_catalogue
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.cli import options
from guardband.cli.console import warn
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.http_api.keys import Keys
from guardband.reports.render.terminal import table

_HOST, _PORT = "127.0.0.1", 8025


@click.command("api", cls=Command)
@option("--host", metavar="ADDRESS")
@option("--port", type=click.IntRange(0, 65535), metavar="N")
@option("--new-key", metavar="NAME")
@option("--no-issue", is_flag=True)
@option("--revoke-key", metavar="NAME")
@option("--keys", "listed", is_flag=True)
@options.language
@click.pass_obj
def api_command(
    session: Session,
    host: str | None,
    port: int | None,
    new_key: str | None,
    no_issue: bool,
    revoke_key: str | None,
    listed: bool,
) -> None:
    tasks = ((host, port) != (None, None), new_key is not None, revoke_key is not None, listed)
    if sum(tasks) > 1 or (no_issue and new_key is None):
        raise refusal("cli.one_task")
    root, lang = open_catalogue(session.workspace).root, session.lang
    keys = Keys(root)
    if new_key is not None:
        click.echo(keys.add(new_key, may_issue=not no_issue))
        click.echo(say("service.key_made", lang, name=new_key), err=True)
    elif revoke_key is not None:
        keys.revoke(revoke_key)
        click.echo(say("service.key_revoked", lang, name=revoke_key))
    elif listed:
        rights = {True: say("service.right_issue", lang), False: say("service.right_judge", lang)}
        head = [say(key, lang) for key in ("service.key", "terms.date", "service.rights")]
        click.echo(table(head, [[key.name, key.created, rights[key.may_issue]] for key in keys.all()]))
    else:
        _serve(root, lang, host or _HOST, _PORT if port is None else port)


def _serve(root: Path, lang: str, host: str, port: int) -> None:
    from guardband.http_api.service import api_application, listening

    with closing(listening(api_application(root, lang), host, port)) as server:
        address = server.effective_host
        click.echo(f"http://{f'[{address}]' if ':' in address else address}:{server.effective_port}")
        click.echo(say("service.serving", lang, folder=root), err=True)
        if not (address.startswith("127.") or address == "::1"):
            warn(say("service.not_encrypted", lang), lang)
        if not Keys(root).all():
            warn(say("cli.no_keys", lang), lang)
        server.run()
