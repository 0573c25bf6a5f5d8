"""Sharing work among the cores, and getting its parts back in order."""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import cycle
from typing import TYPE_CHECKING, TypeVar

from guardband.problems import GuardbandError, refusal

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

MOST_WORKERS = 4
Part = TypeVar("Part")
# Given `share` and `shares`: every `shares`-th part of the work, starting with the `share`-th. No part is None.
Work = Callable[[int, int], Iterable[Part]]


def workers_for(wanted: bool) -> int:
    """Workers are forked, so only a program with a single thread may want them, and only on Linux."""
    if sys.platform == "linux" and wanted:
        return min(len(os.sched_getaffinity(0)), MOST_WORKERS)
    return 1


def in_turns(work: Work[Part], workers: int) -> Generator[Part, None, None]:
    """Close it to stop the workers early."""
    yield from _forked(work, workers) if workers > 1 else work(0, 1)


def _serve(work: Work[Part], share: int, shares: int, pipe: "Connection", inherited: list["Connection"]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()
    with suppress(BrokenPipeError):
        try:
            for part in work(share, shares):
                pipe.send(part)
            pipe.send(None)
        except GuardbandError as error:
            pipe.send(error)


def _forked(work: Work[Part], workers: int) -> Generator[Part, None, None]:
    import fcntl
    import multiprocessing

    # Forked workers inherit the compiled policies, so they cannot differ from the ones that were checked.
    context = multiprocessing.get_context("fork")
    pipes: list[Connection] = []
    processes = []
    try:
        for share in range(workers):
            receiving, sending = context.Pipe(duplex=False)
            pipes.append(receiving)
            with suppress(OSError):
                # Room for a few parts lets a worker run ahead of its turn.
                fcntl.fcntl(sending.fileno(), fcntl.F_SETPIPE_SZ, 1 << 20)
            process = context.Process(target=_serve, args=(work, share, workers, sending, pipes), daemon=True)
            process.start()
            processes.append(process)
            sending.close()
        for pipe in cycle(pipes):
            try:
                part = pipe.recv()
            except EOFError:
                raise refusal("cli.worker_died") from None
            if part is None:
                return
            if isinstance(part, GuardbandError):
                raise part
            yield part
    finally:
        for process in processes:
            process.kill()
            process.join()
