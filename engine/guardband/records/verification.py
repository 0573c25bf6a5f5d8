"""Verifying a record: its digests, and its decisions against deciding everything again from the record alone."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from guardband.judging.job import Job
from guardband.judging.workers import in_turns, workers_for
from guardband.messages import Message
from guardband.problems import GuardbandError, Problem
from guardband.records.lines import json_line
from guardband.records.opening import DAMAGE, Record, open_record, recorded_decision

# Given a number of rows: a context that gives a function to tell of rows done, or None.
Progress = Callable[[int], AbstractContextManager[Callable[[int], None] | None]]
PARALLEL_FROM = 10_000
_MOST_TOLD = 1000
_FEWEST_DIGITS = 12


@dataclass
class Verification:
    """`rows` are the numbers of the rows that differ; `problems` tell of the first thousand, and of all else.

    `warnings` tell what this release would say otherwise than the one that wrote the record. They fail nothing.
    """

    digest: str = ""
    decisions: int = 0
    version: str = ""
    rows: list[int] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems

    def _fault(self, key: str, **arguments: object) -> None:
        if len(self.problems) < _MOST_TOLD:
            self.problems.append(Problem(Message(f"record.{key}", **arguments)))


def matches(digest: str, noted: str) -> bool:
    """`noted` may be the digest's first digits."""
    digits = noted.strip().lower().removeprefix("sha256:")
    return len(digits) >= _FEWEST_DIGITS and digest.startswith(f"sha256:{digits}")


def verify_record(
    path: Path,
    expected: str | None = None,
    progress: Progress = lambda rows: nullcontext(),
    *,
    parallel: bool = False,
) -> Verification:
    """`expected` is a digest noted elsewhere. `parallel` forks, so it is for a program with a single thread."""
    result = Verification()
    try:
        with open_record(path) as record:
            result.digest, result.version = record.digest, record.manifest["version"]
            result.problems += map(Problem, record.faults)
            if expected is not None and not matches(record.digest, expected):
                result._fault("other_digest", digest=record.digest)
            _decide_again(record, result, progress, parallel)
    except DAMAGE as error:
        result._fault("damaged", cause=error)
    return result


def _decide_again(record: Record, result: Verification, progress: Progress, parallel: bool) -> None:
    try:
        job = record.job()
        workers = workers_for(parallel and job.table.count >= PARALLEL_FROM)
        with progress(job.count()) as advance, closing(in_turns(partial(_lines, job), workers)) as blocks:
            for recorded, again in zip_longest(record.lines(), _counted(blocks, advance)):
                result.decisions += 1
                if recorded != again:
                    _compare(recorded and recorded_decision(recorded), again and json.loads(again), result)
    except GuardbandError as error:
        for problem in error.problems:
            result._fault("cannot_decide", cause=problem.sentence)


def _lines(job: Job, share: int, shares: int) -> Iterator[list[bytes]]:
    """As a record holds them, so that most need only be compared as bytes."""
    return (list(map(json_line, block)) for block in job.blocks(share, shares))


def _counted(blocks: Iterator[list[bytes]], advance: Callable[[int], None] | None) -> Iterator[bytes]:
    for block in blocks:
        yield from block
        if advance:
            advance(len(block))


def _same(recorded: Any, again: Any) -> bool:
    """The last digits of a probability may differ between two computers' mathematics libraries."""
    if isinstance(recorded, float) and isinstance(again, float):
        return math.isclose(recorded, again, rel_tol=1e-9, abs_tol=1e-15)
    if isinstance(recorded, dict) and isinstance(again, dict):
        return recorded.keys() == again.keys() and all(_same(value, again[key]) for key, value in recorded.items())
    return bool(recorded == again)


def _compare(recorded: Any, again: Any, result: Verification) -> None:
    if recorded is None or again is None:
        result.rows.append(row := (recorded or again)["row"] or 0)
        result._fault("row_absent" if recorded is None else "row_extra", row=row)
        return
    # Why a row cannot be read is the product's own message, which a later release may word better.
    names = [name for name in recorded if not (name == "statement" and again["verdict"] == "error")]
    if differing := [name for name in names if not _same(recorded[name], again.get(name))]:
        name = "verdict" if "verdict" in differing else differing[0]
        result.rows.append(again["row"] or 0)
        values = {"recorded": recorded[name], "again": again.get(name)}
        result._fault("row_differs", row=again["row"] or again["parameter"], field=name, fields=differing, **values)
