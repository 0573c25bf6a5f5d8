"""Running a command so that it always ends with a clear message and an exit status."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NoReturn

import click

from guardband.base.messages import LANGUAGES, Message, say
from guardband.base.problems import GuardbandError, Problem, did_you_mean
from guardband.cli.console import start_colour
from guardband.cli.group import guardband
from guardband.cli.options import Session

FAILED, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


def _language(arguments: Sequence[str]) -> str | None:
    words = [
        part
        for argument in arguments
        for part in (argument.split("=", 1) if argument.startswith("--lang=") else [argument])
    ]
    return next(
        (value for flag, value in reversed(list(pairwise(words))) if flag == "--lang" and value in LANGUAGES), None
    )


def _usage_problem(error: click.UsageError) -> Problem:
    command = error.ctx.command_path if error.ctx else "guardband"
    hint: Message | None = Message("cli.see_help", command=command)
    if isinstance(error, click.NoSuchOption):
        known = (
            [name for parameter in error.ctx.command.params for name in parameter.opts if name[0] == "-"]
            if error.ctx
            else []
        )
        return Problem(Message("cli.no_option", name=error.option_name), hint=did_you_mean(error.option_name, known))
    if isinstance(error, click.BadParameter) and error.param:
        name = error.param.opts[-1] if isinstance(error.param, click.Option) else error.param.human_readable_name
        if isinstance(error.param.type, click.Choice):
            hint = Message("terms.choose_from", names=list(error.param.type.choices))
        return Problem(
            Message("cli.missing" if isinstance(error, click.MissingParameter) else "cli.bad_value", name=name),
            hint=hint,
        )
    if isinstance(error, click.BadOptionUsage):
        return Problem(Message("cli.bad_value", name=error.option_name), hint=hint)
    return Problem(Message("cli.bad_usage", detail=error.message), hint=hint)


def run(arguments: Sequence[str]) -> int:
    session = Session(_language(arguments))
    try:
        # With None, click colours what goes to a terminal; with False, it takes the colour out of everything.
        colour = None if start_colour() else False
        with guardband.make_context("guardband", list(arguments), obj=session, color=colour) as context:
            status = guardband.invoke(context)
        sys.stdout.flush()
        return int(status or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except BrokenPipeError:
        return PIPE_CLOSED
    except (KeyboardInterrupt, click.Abort):
        click.echo("\n" + say("cli.interrupted", session.lang), err=True)
        return INTERRUPTED
    except GuardbandError as error:
        problems = error.problems
    except click.UsageError as error:
        problems = (_usage_problem(error),)
    except OSError as error:
        cause = " ".join(filter(None, (error.strerror, str(error.filename or "")))) or error
        problems = (Problem(Message("cli.system_error", cause=cause)),)
    except Exception as error:
        if os.environ.get("GUARDBAND_DEBUG"):
            raise
        problems = (Problem(Message("cli.internal_error", cause=repr(error)[:300])),)
    from guardband.reports.render.terminal import harmless

    for problem in problems:
        click.echo(harmless(problem.text(session.lang)), err=True)
    return FAILED


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Whatever the system's code page, data and Polish letters go out as UTF-8.
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Being told to stop unwinds like Ctrl-C, so that unfinished files are removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Importing and judging make many objects and hardly any cycles; at its usual pace the collector only costs time.
    gc.set_threshold(100_000, 10, 10)
    status = run(sys.argv[1:])
    gc.freeze()
    if status in (FAILED, PIPE_CLOSED):
        with suppress(OSError):
            sys.stdout.flush()
        # Python flushes once more as it exits, and would complain aloud of a closed pipe or a full disk.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
