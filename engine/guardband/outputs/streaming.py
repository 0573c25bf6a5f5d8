"""A job's output, a block at a time and in the input's order. Memory does not grow with the file."""

import os
import signal
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import chain, cycle
from operator import attrgetter
from typing import TYPE_CHECKING

from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.outputs.data import Format
from guardband.outputs.labels import Tally
from guardband.problems import GuardbandError, refusal

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

PARALLEL_FROM = 10_000
MOST_WORKERS = 4
ERRORS_TOLD = 10


@dataclass
class Summary:
    """`errors` says why the first few unreadable rows are so."""

    errors: list[str] = field(default_factory=list)
    verdicts: Tally = field(default_factory=Counter)
    notes: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, decisions: list[Decision]) -> "Summary":
        verdicts = Counter(map(attrgetter("verdict", "kind"), decisions))
        errors = [each.statement for each in decisions if each.verdict == "error"]
        return cls(errors[:ERRORS_TOLD], verdicts, Counter(chain.from_iterable(map(attrgetter("notes"), decisions))))

    def add(self, other: "Summary") -> None:
        self.verdicts += other.verdicts
        self.notes += other.notes
        self.errors += other.errors[: ERRORS_TOLD - len(self.errors)]


_Block = tuple[bytes, Summary]


def _blocks(job: Job, form: Format, encoding: str, share: int = 0, shares: int = 1) -> Generator[_Block, None, None]:
    """Every `shares`-th block. Each worker reads the whole file, which costs less than passing rows around."""
    between = form.between.encode()
    for number, decisions in enumerate(job.blocks(share, shares)):
        opening = between if decisions and (number or share) else b""
        content = opening + between.join(map(form.line, decisions))
        yield content if encoding == "utf-8" else content.decode().encode(encoding), Summary.of(decisions)


def _work(blocks: Iterator[_Block], pipe: "Connection", inherited: list["Connection"]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()
    with suppress(BrokenPipeError):
        try:
            for block in blocks:
                pipe.send(block)
            pipe.send(None)
        except GuardbandError as error:
            pipe.send(error)


def _in_parallel(job: Job, form: Format, encoding: str, workers: int) -> Generator[_Block, None, None]:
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
                # Room for a few blocks lets a worker run ahead of its turn.
                fcntl.fcntl(sending.fileno(), fcntl.F_SETPIPE_SZ, 1 << 20)
            process = context.Process(
                target=_work, args=(_blocks(job, form, encoding, share, workers), sending, pipes), daemon=True
            )
            process.start()
            processes.append(process)
            sending.close()
        for pipe in cycle(pipes):
            try:
                block = pipe.recv()
            except EOFError:
                raise refusal("cli.worker_died") from None
            if block is None:
                return
            if isinstance(block, GuardbandError):
                raise block
            yield block
    finally:
        for process in processes:
            process.kill()
            process.join()


def stream(
    job: Job,
    form: Format,
    summary: Summary,
    *,
    to_file: bool,
    parallel: bool = False,
    advance: Callable[[int], None] | None = None,
) -> Iterator[bytes]:
    """`summary` is filled in along the way. `parallel` forks, so it is for a program with a single thread."""
    encoding = form.file_encoding if to_file else "utf-8"
    workers = 1
    if sys.platform == "linux" and parallel and job.table.count >= PARALLEL_FROM:
        workers = min(len(os.sched_getaffinity(0)), MOST_WORKERS)
    head = ((form.file_mark if to_file else "") + form.head).encode(encoding, "replace")
    with closing(_in_parallel(job, form, encoding, workers) if workers > 1 else _blocks(job, form, encoding)) as blocks:
        for content, part in blocks:
            summary.add(part)
            if advance:
                advance(part.verdicts.total())
            yield head + content if head else content
            head = b""
    yield form.tail.encode(encoding)
