"""Verifying a record: checking its digests, and making its decisions again from the record alone."""

import json
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Problem, warning
from guardband.base.workers import shared_out, workers_for
from guardband.judging.job import Decisions
from guardband.records.corrections import corrections
from guardband.records.differences import differing, told
from guardband.records.record import DAMAGE, Record, open_record, recorded_decision
from guardband.reports.content.report_facts import CHECK_CODE_DIGITS
from guardband.reports.stream import json_line

# Given a number of rows: a context that gives a function to tell of rows done, or None.
Progress = Callable[[int], AbstractContextManager[Callable[[int], None] | None]]
PARALLEL_FROM = 10_000
PDF_START, LARGEST_PDF = b"%PDF-", 100 << 20
_MOST_TOLD = 1000
_OF_VERDICTS = ("verdict_corrected", "row_read_now", "row_judged_now", "row_no_result_now")


@dataclass
class Verification:
    """What verifying one record found.

    `rows` are the numbers of the rows that differ; `problems` tell of the first thousand, and of all else.

    `warnings` tell what this release says otherwise than the one that wrote the record, and `corrected` are the rows
    whose verdict it corrects. They fail nothing.
    """

    digest: str = ""
    decisions: int = 0
    version: str = ""
    rows: list[int] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    corrected: list[int] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems

    def _fault(self, key: str, **arguments: object) -> None:
        self._add(Problem(Message(f"record.{key}", **arguments)))

    def _add(self, problem: Problem) -> None:
        found = self.problems if problem.severity == "error" else self.warnings
        if len(found) < _MOST_TOLD:
            found.append(problem)


def is_pdf(path: Path) -> bool:
    """By its content. Why a file cannot be read is told when it is opened as a record."""
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(PDF_START)) == PDF_START
    return False


def matches(digest: str, noted: str) -> bool:
    """`noted` may be the digest's first digits."""
    digits = noted.strip().lower().removeprefix("sha256:")
    return len(digits) >= CHECK_CODE_DIGITS and digest.startswith(f"sha256:{digits}")


def verify_record(
    path: Path,
    expected: str | None = None,
    progress: Progress = lambda rows: nullcontext(),
    *,
    parallel: bool = False,
    further: Callable[[Record], list[Problem]] = lambda record: [],
) -> Verification:
    """`expected` is a digest noted elsewhere. `parallel` forks, so it is for a program with a single thread.

    A record that is sound is also given, while it is open, to the `further` check.
    """
    result = Verification()
    try:
        with open_record(path) as record:
            result.digest, result.version = record.digest, record.manifest["version"]
            result.problems += map(Problem, record.faults)
            if expected is not None and not matches(record.digest, expected):
                result._fault("other_digest", digest=record.digest)
            try:
                if record.is_of_this_release:
                    _decide_again(record, result, progress, parallel)
                else:
                    _allow_for_corrections(record, result, progress)
            except GuardbandError as error:
                for problem in error.problems:
                    result._fault("cannot_decide", cause=problem.with_hint)
            result.problems += further(record) if result.ok else []
    except DAMAGE as error:
        result._fault("damaged", cause=error)
    return result


def _allow_for_corrections(record: Record, result: Verification, progress: Progress) -> None:
    criteria, job = record.criteria(), None
    try:
        job = record.job(criteria)
    except GuardbandError as error:
        result.warnings += [warning("record.refused_now", cause=each.with_hint) for each in error.problems]
    lesser: list[Problem] = []
    with progress(job.count() if job else 0) as advance:
        for row, problem in corrections(record, job):
            result.decisions += 1
            if advance:
                advance(1)
            if problem and problem.severity == "error":
                result.rows.append(row)
                result._add(problem)
            elif problem and problem.code in _OF_VERDICTS:
                result.corrected.append(row)
                result._add(problem)
            elif problem and len(lesser) < _MOST_TOLD:
                lesser.append(problem)
    result.warnings[:0] = lesser


def _decide_again(record: Record, result: Verification, progress: Progress, parallel: bool) -> None:
    job = record.job()
    workers = workers_for(parallel and job.table.count >= PARALLEL_FROM)
    with progress(job.count()) as advance, closing(shared_out(_lines, job.blocks(), workers)) as blocks:
        for recorded, again in zip_longest(record.lines(), _counted(blocks, advance)):
            result.decisions += 1
            if recorded != again:
                _compare(recorded and recorded_decision(recorded), again and json.loads(again), result)


def _lines(block: Decisions) -> list[bytes]:
    """As a record holds them, so that most need only be compared as bytes."""
    return [json_line(decision) for decision in block]


def _counted(blocks: Iterator[list[bytes]], advance: Callable[[int], None] | None) -> Iterator[bytes]:
    for block in blocks:
        yield from block
        if advance:
            advance(len(block))


def _compare(recorded: Any, again: Any, result: Verification) -> None:
    if recorded is None or again is None:
        result.rows.append(row := (recorded or again)["row"] or 0)
        result._fault("row_absent" if recorded is None else "row_extra", row=row)
    elif names := differing(recorded, again, {**again, **recorded}):
        result.rows.append(again["row"] or 0)
        result._add(Problem(told("record.row_differs", recorded, again, names)))
