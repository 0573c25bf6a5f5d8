"""The `guardband` command, whose subcommands are imported only when they are run."""

from importlib import import_module
from pathlib import Path
from typing import Any

import click

from guardband.base.messages import say
from guardband.base.problems import did_you_mean, refusal
from guardband.base.version import __version__
from guardband.cli.options import Option, Session, language, option

_MODULES = {
    "decide": "decide_commands",
    "explain": "decide_commands",
    "evaluate": "file_commands",
    "inspect": "file_commands",
    "issue": "register_commands",
    "withdraw": "register_commands",
    "register": "register_commands",
    "list": "workspace_commands",
    "init": "workspace_commands",
    "new": "workspace_commands",
    "check": "workspace_commands",
    "show": "audit_commands",
    "diff": "audit_commands",
    "seal": "workspace_commands",
    "discard": "workspace_commands",
    "verify": "register_commands",
    "validate": "register_commands",
    "serve": "workspace_commands",
    "api": "api_commands",
}


class Command(click.Command):
    """A command whose help is translated.

    Its help is the message `help.command_NAME`, in the session's language.
    """

    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.help = say(f"help.command_{self.name}", ctx.ensure_object(Session).lang)
        super().format_help_text(ctx, formatter)

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        prefix = say("cli.usage", ctx.ensure_object(Session).lang) + ": "
        formatter.write_usage(ctx.command_path, " ".join(self.collect_usage_pieces(ctx)), prefix)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        lang = ctx.ensure_object(Session).lang
        records = [each.get_help_record(ctx) for each in self.get_params(ctx) if isinstance(each, Option)]
        with formatter.section(say("cli.options", lang)):
            formatter.write_dl([*filter(None, records), ("-h, --help", say("help.option_help", lang))])


class _MainCommand(Command, click.Group):
    """The `guardband` command itself, which finds and lists its subcommands."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Any:
        module = _MODULES.get(cmd_name)
        if module is None and not ctx.resilient_parsing:
            raise refusal("cli.no_command", None, did_you_mean(cmd_name, self.list_commands(ctx)), name=cmd_name)
        return module and getattr(import_module(f"guardband.cli.{module}"), f"{cmd_name}_command")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_options(ctx, formatter)
        lang = ctx.ensure_object(Session).lang
        with formatter.section(say("cli.commands", lang)):
            formatter.write_dl(
                [(name, say(f"help.command_{name}", lang).partition("\n")[0]) for name in self.list_commands(ctx)]
            )


@click.group(
    "guardband",
    cls=_MainCommand,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    invoke_without_command=True,
)
@option("--workspace", type=click.Path(path_type=Path), metavar="DIR")
@language
@click.version_option(__version__, message="guardband %(version)s", cls=Option)
@click.pass_context
def guardband(context: click.Context, workspace: Path | None) -> None:
    context.ensure_object(Session).workspace = workspace
    if context.invoked_subcommand is None:
        click.echo(context.get_help())
