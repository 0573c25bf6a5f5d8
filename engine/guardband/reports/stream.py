"""What a stream of decisions looks like."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from guardband.base.workers import shared_out, workers_for
from guardband.judging.decision import Decision
from guardband.judging.job import Block, Job
from guardband.judging.labels import TOGETHER, Tally
from guardband.reports.render.json_lines import json_line, json_object


@dataclass(frozen=True)
class Format:
    """A stream of UTF-8: `head`, the `lines` of the decisions with `between` two of them, and `tail`.

    In a file it starts with `file_mark`, and is in `file_encoding`.
    """

    lines: Callable[[list[Decision]], list[bytes]]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""


def line_by_line(line: Callable[[Decision], bytes]) -> Callable[[list[Decision]], list[bytes]]:
    return lambda decisions: [line(each) for each in decisions]


JSON_LINES = Format(line_by_line(json_line))
JSON_ARRAY = Format(line_by_line(json_object), "[\n", ",\n", "\n]\n")


PARALLEL_FROM = 10_000
ERRORS_TOLD = 10


@dataclass
class Summary:
    """`errors` says why the first few unreadable rows are so."""

    errors: list[str] = field(default_factory=list)
    verdicts: Tally = field(default_factory=Counter)
    notes: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, decisions: list[Decision]) -> "Summary":
        summary = cls()
        summary.count(decisions)
        return summary

    def count(self, decisions: list[Decision]) -> None:
        self.verdicts.update([(each.verdict, TOGETHER if each.reason == TOGETHER else each.kind) for each in decisions])
        for each in decisions:
            for note in each.notes:
                self.notes[note] += 1
            if each.verdict == "error" and len(self.errors) < ERRORS_TOLD:
                self.errors.append(each.statement)

    def add(self, other: "Summary") -> None:
        self.verdicts += other.verdicts
        self.notes += other.notes
        self.errors += other.errors[: ERRORS_TOLD - len(self.errors)]


class _WrittenBlock(NamedTuple):
    """`recorded` holds the same decisions as a record keeps them."""

    content: bytes
    recorded: bytes
    summary: Summary


def _write_block(form: Format, encoding: str, recording: bool, batches: Block) -> _WrittenBlock:
    summary, between = Summary(), form.between.encode()
    lines: list[bytes] = []
    recorded: list[bytes] = []
    for decisions in batches:
        summary.count(decisions)
        if decisions:
            lines.append(between.join(form.lines(decisions)))
        if recording:
            recorded.append(b"".join(JSON_LINES.lines(decisions)))
        # Let go before the next batch is made, which then finds this memory in the processor's cache.
        del decisions
    content = between.join(lines)
    content = content if encoding == "utf-8" else content.decode().encode(encoding)
    return _WrittenBlock(content, b"".join(recorded), summary)


def stream(
    job: Job,
    form: Format,
    summary: Summary,
    *,
    to_file: bool,
    parallel: bool = False,
    advance: Callable[[int], None] | None = None,
    record: Callable[[bytes], None] | None = None,
) -> Iterator[bytes]:
    """`summary` is filled in along the way, and `record` is given the decisions as JSON Lines.

    `parallel` forks, so it is for a program with a single thread.
    """
    encoding = form.file_encoding if to_file else "utf-8"
    workers = workers_for(parallel and job.table.count >= PARALLEL_FROM)
    before = ((form.file_mark if to_file else "") + form.head).encode(encoding, "replace")
    with closing(shared_out(partial(_write_block, form, encoding, bool(record)), job.blocks(), workers)) as blocks:
        for content, recorded, part in blocks:
            summary.add(part)
            if record:
                record(recorded)
            if advance:
                advance(part.verdicts.total())
            if content:
                yield before + content
                before = form.between.encode(encoding)
    yield form.tail.encode(encoding)
