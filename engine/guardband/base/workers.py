"""Sharing work among processor cores, and getting the answers back in order."""

import os
import signal
import sys
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count, islice
from typing import TYPE_CHECKING, Any, TypeVar

from guardband.base.problems import refusal

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

MOST_WORKERS = 4
_TICKETS_EACH = 3
_TICKET_SIZE = 8
Task = TypeVar("Task")
Part = TypeVar("Part")


def workers_for(wanted: bool) -> int:
    """Workers are forked, so only a program with a single thread may want them, and only on Linux."""
    if sys.platform == "linux" and wanted:
        return min(len(os.sched_getaffinity(0)), MOST_WORKERS)
    return 1


def shared_out(work: Callable[[Task], Part], tasks: Iterable[Task], workers: int) -> Generator[Part, None, None]:
    """The part of each task, in order. No part may be None. Close it to stop the workers early.

    Each worker goes through its own copy of `tasks`, which costs less than sending them, and does those whose tickets
    it draws. So an iterator that reads a file must not have been started, and passing over a task should cost little.
    """
    yield from _forked(partial(_serve, work, tasks), workers) if workers > 1 else (work(task) for task in tasks)


def _serve(
    work: Callable[[Task], Part],
    tasks: Iterable[Task],
    tickets: "Connection",
    answers: "Connection",
    parents_ends: list["Connection"],
) -> None:
    """Answers each ticket with its number and that task's part, an error, or None if there is no such task."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # With these closed, the pipes end when the parent does, and so does the worker.
    for end in parents_ends:
        end.close()
    # Tickets only rise, so one pass over the tasks serves them all.
    remaining = enumerate(tasks)
    with suppress(BrokenPipeError):
        # One `read` takes a whole ticket, though others read too. `recv` would read twice.
        while ticket := os.read(tickets.fileno(), _TICKET_SIZE):
            wanted = int.from_bytes(ticket)
            answers.send((wanted, _answer(work(task) for number, task in remaining if number == wanted)))


def _answer(parts: Iterator[Part]) -> Part | Exception | None:
    try:
        return next(parts, None)
    except Exception as error:
        # A traceback is not sent with its error.
        error.add_note(traceback.format_exc())
        return error


def _forked(serve: Callable[..., None], workers: int) -> Generator[Any, None, None]:
    import fcntl
    import multiprocessing

    # Forked workers inherit the compiled policies, so they cannot differ from the ones that were checked.
    context = multiprocessing.get_context("fork")
    drawn, issued = context.Pipe(duplex=False)
    pipes: list[Connection] = []
    processes = []
    try:
        for _ in range(workers):
            receiving, sending = context.Pipe(duplex=False)
            pipes.append(receiving)
            with suppress(OSError):
                # With room for a few parts, a worker need not wait until they are taken.
                fcntl.fcntl(sending.fileno(), fcntl.F_SETPIPE_SZ, 1 << 20)
            process = context.Process(target=serve, args=(drawn, sending, [issued, *pipes]), daemon=True)
            process.start()
            processes.append(process)
            sending.close()
        yield from _in_order(issued, pipes)
    finally:
        for process in processes:
            process.kill()
            process.join()
        for pipe in (drawn, issued, *pipes):
            pipe.close()


def _in_order(tickets: "Connection", pipes: list["Connection"]) -> Iterator[Any]:
    """Only a few tickets are out at a time, which bounds the parts that wait for an earlier one."""
    from multiprocessing.connection import wait

    unissued = (number.to_bytes(_TICKET_SIZE) for number in count())
    os.write(tickets.fileno(), b"".join(islice(unissued, _TICKETS_EACH * len(pipes))))
    arrived: dict[int, Any] = {}
    for number in count():
        while number not in arrived:
            ready = wait(pipes)
            try:
                arrived.update(pipe.recv() for pipe in pipes if pipe in ready)
            except (EOFError, OSError):
                raise refusal("cli.worker_died") from None
        part = arrived.pop(number)
        if part is None:
            return
        if isinstance(part, Exception):
            raise part
        os.write(tickets.fileno(), next(unissued))
        yield part
