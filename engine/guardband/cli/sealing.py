"""seal."""

import getpass
import sys
from contextlib import suppress

import click

from guardband.api.arguments import open_catalogue
from guardband.base.messages import say
from guardband.cli import options
from guardband.cli.console import is_terminal
from guardband.cli.group import Command
from guardband.cli.options import Session, option
from guardband.cli.printing import warn
from guardband.records.sealing import seal_edition, sealable


@click.command("seal", cls=Command)
@click.argument("policy", metavar="P")
@option("--approver", "--by", "approver", metavar="NAME")
@options.language
@click.pass_obj
def seal_command(session: Session, policy: str, approver: str | None) -> None:
    catalogue = open_catalogue(session.workspace)
    if approver is None and not sealable(catalogue, policy).seal:
        if sys.stdin and is_terminal(sys.stdin):
            approver = click.prompt(say("cli.approver", session.lang), err=True)
        else:
            with suppress(OSError, KeyError, ImportError):
                approver = getpass.getuser()
                warn(say("cli.account_used", session.lang, name=approver), session.lang)
    seal, is_new = seal_edition(catalogue, policy, approver or "")
    click.echo(say("cli.sealed" if is_new else "workspace.already_sealed", session.lang, **vars(seal)))
