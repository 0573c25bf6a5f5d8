"""A progress bar for long runs, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from guardband.base.messages import say
from guardband.cli.console import is_terminal

SHOWN_FROM = 5000


@contextmanager
def progress(rows: int, lang: str) -> Iterator[Callable[[int], None] | None]:
    """Gives a function to tell of rows done, or None where no bar is shown."""
    if rows < SHOWN_FROM or not is_terminal(sys.stderr):
        yield None
        return
    with click.progressbar(length=rows, label=say("cli.progress", lang), file=sys.stderr, update_min_steps=100) as bar:
        yield bar.update
        bar.make_step(rows - bar.pos)
        bar.render_progress()
