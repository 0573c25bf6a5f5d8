"""Printing warnings, problems, JSON and a progress bar, and making the Windows console behave like others."""

import glob
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

import click

from guardband.base.messages import say
from guardband.base.problems import Problem
from guardband.reports.render.terminal import harmless, paragraph

if sys.platform == "win32":
    import ctypes
    import msvcrt

    _ESCAPE_CODES = 0x0004  # ENABLE_VIRTUAL_TERMINAL_PROCESSING

    def _handle(stream: TextIO) -> ctypes.c_void_p:
        return ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))

    def _mode(stream: TextIO) -> int | None:
        mode = ctypes.c_ulong()
        return mode.value if ctypes.windll.kernel32.GetConsoleMode(_handle(stream), ctypes.byref(mode)) else None

    def is_terminal(stream: TextIO) -> bool:
        """`isatty` alone is true of the null device too."""
        return stream.isatty() and _mode(stream) is not None

    def _takes_colour(terminal: TextIO) -> bool:
        """The classic console prints colour codes as text until it is asked not to, and an old one refuses."""
        return bool(ctypes.windll.kernel32.SetConsoleMode(_handle(terminal), (_mode(terminal) or 0) | _ESCAPE_CODES))

else:

    def is_terminal(stream: TextIO) -> bool:
        return stream.isatty()

    def _takes_colour(terminal: TextIO) -> bool:
        return True


def start_colour() -> bool:
    """Whether colour may be sent to the terminal, if there is one."""
    terminals = filter(is_terminal, filter(None, (sys.stdout, sys.stderr)))
    return not os.environ.get("NO_COLOR") and all(map(_takes_colour, terminals))


def expand_wildcards(names: Iterable[str]) -> list[str]:
    """`*` and `?` give the files that they match. A name that matches nothing stays, to be reported as missing."""
    return [found for name in names for found in _matches(name) or [name]]


def _matches(name: str) -> list[str]:
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return []
    # Brackets are ordinary letters in a Windows name.
    return sorted(glob.glob(name.replace("[", "[[]")))


def print_json(data: object) -> None:
    click.echo(json.dumps(data, ensure_ascii=False, indent=2))


def warn(text: str, lang: str) -> None:
    click.secho(paragraph(f"{say('terms.warning', lang)}: {text}", "  ", ""), err=True, fg="yellow")


def print_problems(problems: list[Problem] | tuple[Problem, ...], lang: str) -> None:
    for problem in problems:
        first, _, rest = harmless(problem.text(lang)).partition("\n")
        click.echo(
            click.style(first, fg="red" if problem.severity == "error" else "yellow") + (f"\n{rest}\n" if rest else "")
        )


SHOWN_FROM, REPORTS_SHOWN_FROM = 5000, 10


@contextmanager
def progress(rows: int, lang: str, shown_from: int = SHOWN_FROM) -> Iterator[Callable[[int], None] | None]:
    """Gives a function to tell of rows done, or None where no bar is shown."""
    if rows < shown_from or not is_terminal(sys.stderr):
        yield None
        return
    with click.progressbar(
        length=rows, label=say("cli.progress", lang), file=sys.stderr, update_min_steps=shown_from // 50
    ) as bar:
        yield bar.update
        bar.make_step(rows - bar.pos)
        bar.render_progress()
