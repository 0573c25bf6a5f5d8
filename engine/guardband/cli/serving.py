"""serve."""

import click

from guardband.api.arguments import open_catalogue
from guardband.base.messages import say
from guardband.cli import options
from guardband.cli.group import Command
from guardband.cli.options import Session, option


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
