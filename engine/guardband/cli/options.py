"""Options that several commands share, and the language that the command line speaks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from guardband.base.messages import LANGUAGES, area, default_language, say
from guardband.base.problems import refusal
from guardband.reports.presentation import FORMS, ITEMS, presentation_from, refuse_contradictions

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


@dataclass
class Session:
    """What all commands share: the language and the workspace.

    `chosen` is the language asked for, if any. It is known before the options are parsed, for their errors.
    """

    chosen: str | None = None
    workspace: Path | None = None

    @property
    def lang(self) -> str:
        return self.chosen or default_language()


class Option(click.Option):
    """An option whose help is translated.

    Its help is the message `help.option_COMMAND_NAME` or `help.option_NAME`, in the session's language.
    """

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        key = self.opts[-1].lstrip("-").replace("-", "_")
        if f"option_{ctx.command.name}_{key}" in area("help"):
            key = f"{ctx.command.name}_{key}"
        self.help = say(f"help.option_{key}", ctx.ensure_object(Session).lang)
        record = super().get_help_record(ctx)
        return record and (record[0], self.help)


def option(*names: str, **settings: Any) -> Decorator:
    return click.option(*names, cls=Option, **settings)


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _pairs(_context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not name or not equals:
            raise refusal("cli.needs_pair", option=parameter.opts[0], text=text, form=parameter.metavar)
        if pairs.setdefault(name, value) != value:
            raise refusal("cli.given_twice", option=parameter.opts[0], name=name)
    return pairs


def pairs(flag: str, name: str, metavar: str) -> Decorator:
    return option(flag, name, multiple=True, callback=_pairs, metavar=metavar)


def formats(*names: str, default: str | None = None) -> Decorator:
    return option("--format", "form", type=click.Choice(names), default=default)


language = option("--lang", type=click.Choice(LANGUAGES), expose_value=False)
settings = pairs("--set", "settings", "NAME=VALUE")
samples = option("--sample", "samples", multiple=True, metavar="NAME")
output = option("-o", "--output", type=click.Path(path_type=Path), metavar="FILE")
rule = together(
    option("--policy", metavar="P"),
    option("--contract", metavar="C"),
    option("--limits", metavar="FILE"),
    option("--methods", metavar="M"),
    settings,
    option("--date", metavar="DATE"),
    option("--requirement", metavar="TEXT"),
    option("--decimal-mark", type=click.Choice(["point", "comma"])),
)
reading = together(
    option("--layout", metavar="FILE"),
    pairs("--column", "columns", "FIELD=HEADER"),
    option("--sheet", metavar="NAME"),
    option("--encoding", metavar="NAME"),
)
# What `one_result` gives of the result itself, beside its labels and the rule.
FIGURES = (
    "result",
    "uncertainty",
    "limit",
    "k",
    "dof",
    "loq",
    "ulq",
    "loq_uncertainty",
    "ulq_uncertainty",
    "unit",
    "limit_unit",
    "extra",
)


def one_result(*, required: bool) -> Decorator:
    return together(
        option("--result", required=required, metavar="X"),
        option("--uncertainty", metavar="U"),
        option("--limit", metavar="L"),
        *(
            option(f"--{name}", metavar="X")
            for name in ("k", "dof", "loq", "ulq", "loq-uncertainty", "ulq-uncertainty")
        ),
        *(option(f"--{name}", metavar="TEXT") for name in ("unit", "limit-unit", "parameter", "sample")),
        pairs("--with", "extra", "HEADER=VALUE"),
        rule,
    )


_OPTIONS = together(
    option("--show", multiple=True, metavar="HEADER"),
    option("--item", type=click.Choice(ITEMS)),
    option("--round", is_flag=True, default=None),
    option("--form", "document_form", type=click.Choice(FORMS)),
    option("--annex-to", metavar="NUMBER"),
    option("--side-by-side", is_flag=True),
    pairs("--detail", "details", "NAME=TEXT"),
)


def presenting(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command is given these options as one `presentation`."""

    @wraps(command)
    def with_presentation(*arguments: Any, form: str | None, document_form: str | None, **given: Any) -> Any:
        given |= {"form": document_form, "round": given["round"] or None}
        refuse_contradictions(presentation := presentation_from(given))
        return command(*arguments, presentation=presentation, form=form, **given)

    return _OPTIONS(with_presentation)
