"""The options that say how a document or a table is presented."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from guardband.cli.options import option, together
from guardband.outputs.presentation import ITEMS, Presentation

_OPTIONS = together(
    option("--show", multiple=True, metavar="HEADER"),
    option("--item", type=click.Choice(ITEMS)),
    option("--round", is_flag=True, default=None),
)


def presenting(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command is given these options as one `presentation`."""

    @wraps(command)
    def with_presentation(*arguments: Any, show: tuple[str, ...], item: str | None, **given: Any) -> Any:
        presentation = Presentation(show, item, given.pop("round") or None)
        return command(*arguments, presentation=presentation, **given)

    return _OPTIONS(with_presentation)
