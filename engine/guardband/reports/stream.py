"""Writing decisions a block at a time, so that memory does not grow with the file; and their JSON form."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from guardband.base.workers import shared_out, workers_for
from guardband.judging.decision import Decision
from guardband.judging.job import Decisions, Job
from guardband.judging.labels import TOGETHER, Tally


@dataclass(frozen=True)
class Format:
    """How decisions are written as a stream of text.

    It has a `head`, the `lines` of the decisions with `between` two of them, and a `tail`. In a file it starts with
    `file_mark` and is in `file_encoding`; elsewhere it is in UTF-8.
    """

    lines: Callable[[list[Decision]], list[str]]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""


def json_object(decision: Decision) -> str:
    text = _JSON.encode(decision.to_dict())
    # Some readers of JSON Lines would take these for line ends.
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")


def json_line(decision: Decision) -> bytes:
    """A decision as a record keeps it."""
    return f"{json_object(decision)}\n".encode(errors="replace")


_JSON = json.JSONEncoder(ensure_ascii=False, allow_nan=False)


JSON_LINES = Format(lambda decisions: [json_object(each) + "\n" for each in decisions])
JSON_ARRAY = Format(lambda decisions: [json_object(each) for each in decisions], "[\n", ",\n", "\n]\n")


PARALLEL_FROM = 10_000
ERRORS_TOLD = 10


@dataclass
class Summary:
    """The counts of verdicts and notes in a job.

    `errors` says why the first few unreadable rows are so.
    """

    errors: list[str] = field(default_factory=list)
    verdicts: Tally = field(default_factory=Counter)
    notes: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, decisions: list[Decision]) -> "Summary":
        return cls(
            [each.statement for each in decisions if each.verdict == "error"][:ERRORS_TOLD],
            Counter((each.verdict, TOGETHER if each.reason == TOGETHER else each.kind) for each in decisions),
            Counter(note for each in decisions for note in each.notes),
        )

    def add(self, other: "Summary") -> None:
        self.verdicts += other.verdicts
        self.notes += other.notes
        self.errors += other.errors[: ERRORS_TOLD - len(self.errors)]


class _WrittenBlock(NamedTuple):
    """The output for one block of rows.

    `recorded` holds the same decisions as a record keeps them.
    """

    content: bytes
    recorded: bytes
    summary: Summary


def _write_block(form: Format, encoding: str, recording: bool, block: Decisions) -> _WrittenBlock:
    decisions = list(block)
    content = form.between.join(form.lines(decisions) if decisions else ()).encode(encoding, "replace")
    recorded = b"".join([json_line(each) for each in decisions]) if recording else b""
    return _WrittenBlock(content, recorded, Summary.of(decisions))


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
