"""Telling what this release corrects from what was altered.

A recorded decision stands if the input gives it when read and worded as release 1.0.0 did. Where that reading cannot be
had again, the input must show the sign of a known misreading, and the decision must follow from its own figures.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import groupby, zip_longest
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Problem
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.records.differences import Stored, differing, told
from guardband.records.first_release.misreadings import (
    Rereading,
    is_misread,
    was_taken_for_a_result,
    was_taken_for_a_total,
)
from guardband.records.first_release.rereading import as_first_read, rows_left_out
from guardband.records.first_release.sentences import RecordedFigures, first_sentence
from guardband.records.record import Record
from guardband.tables.table import Row

FIELDS = (
    "row", "sample", "parameter", "unit", "result", "uncertainty", "limit", "policy", "edition", "verdict", "outcome",
    "kind", "reason", "acceptance_lower", "acceptance_upper", "probability_of_conformity", "risk", "declared_risk",
    "values", "notes", "statement", "k", "measured", "requirement", "date", "column", "settings", "policy_source",
    "policy_digest", "extra",
)  # fmt: skip
LATER_NOTES = frozenset((
    "uncertainty_zero", "uncertainty_implausible", "parameter_repeated", "number_ambiguous", "date_has_offset",
    "constant_without_unit", "setting_unused",
))  # fmt: skip

Decided = tuple[Row, Decision]


class Finding(NamedTuple):
    """What was found about one decision. `problem` is None where nothing differs."""

    row: int
    problem: Problem | None


class _Cursor:
    """A job's decisions, asked for by the rising numbers of their rows. Rows not asked for are not decided."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._groups = ((number, list(rows)) for number, rows in groupby(job.table.rows(), lambda row: row.number))
        self.ahead = next(self._groups, None)

    def at(self, number: int) -> list[Decided]:
        rows: list[Row] = []
        while self.ahead and self.ahead[0] <= number:
            rows = self.ahead[1] if self.ahead[0] == number else []
            self.ahead = next(self._groups, None)
        return [(row, self.job.decider.decide(row)) for row in rows]


class Corrections:
    """Sorts a record's differences into corrections by a later release, and alterations.

    A record is `vouched` for by a digest noted elsewhere. Then it is unaltered, and all else is a correction.
    """

    def __init__(self, record: Record, *, vouched: bool) -> None:
        self.record, self.vouched = record, vouched
        self.warnings: list[Problem] = []
        try:
            self.job = record.job()
        except GuardbandError as error:
            self.job = self._first.job
            self.warnings = [_warning(Message("record.refused_now", cause=each.with_hint)) for each in error.problems]

    @cached_property
    def _first(self) -> _Cursor:
        if (first := next(self.record.decisions(), None)) is None:
            raise ValueError("no decisions")
        return _Cursor(as_first_read(self.record, first))

    @cached_property
    def _left_out(self) -> dict[int, list[str]]:
        return rows_left_out(self._first.job)

    def __iter__(self) -> Iterator[Finding]:
        if self.job.by_sample:
            raise ValueError("release 1.0.0 calculated no results")
        now = _Cursor(self.job)
        for number, group in groupby(self.record.decisions(), lambda each: int(each["row"])):
            yield from self._unrecorded(now, before=number)
            yield from self._row(number, list(group), now.at(number))
        yield from self._unrecorded(now, before=math.inf)

    def _unrecorded(self, now: _Cursor, before: float) -> Iterator[Finding]:
        while now.ahead and now.ahead[0] < before:
            yield from self._row(now.ahead[0], [], now.at(now.ahead[0]))

    def _row(self, number: int, recorded: list[Stored], now: list[Decided]) -> Iterator[Finding]:
        """A row of a wide table holds several results."""
        first = None
        for then, again in _paired(recorded, now):
            if then and again and _agree(then, again[1], self.job):
                yield Finding(number, _correction(then, again[1]))
                continue
            first = self._first.at(number) if first is None else first
            reread = next((other for own, other in _paired(recorded, first) if own is then), None) if then else None
            if self.vouched or self._stands(then, again, reread, bool(first)):
                yield Finding(number, _correction(then, again and again[1]))
            else:
                yield Finding(number, Problem(_fault(then, again and again[1])))

    def _stands(self, then: Stored | None, again: Decided | None, reread: Decided | None, row_is_read: bool) -> bool:
        job = self._first.job
        if then is None:
            return not row_is_read or bool(again and was_taken_for_a_total(job, again[0]))
        if reread and _agree(then, reread[1], job):
            return True
        if reread:
            explained = is_misread(Rereading(then, reread[1], reread[0], job))
        else:
            explained = was_taken_for_a_result(then, self._left_out.get(then["row"], []))
        if not explained or then["verdict"] == "error":
            return explained
        return RecordedFigures(self.record, job.criteria).give(then, reread and reread[1])


def _paired(recorded: list[Stored], now: list[Decided]) -> Iterator[tuple[Stored | None, Decided | None]]:
    if len(recorded) == len(now) or not (recorded and now):
        yield from zip_longest(recorded, now)
        return
    by_column = {each[1].column: each for each in now}
    yield from ((then, by_column.pop(then["column"], None)) for then in recorded)
    yield from ((None, each) for each in by_column.values())


def _agree(then: Stored, decision: Decision, job: Job) -> bool:
    """But for notes that have been added, and a sentence that has been corrected."""
    notes = [note for note in decision.notes if note in then["notes"] or note not in LATER_NOTES]
    names = differing(then, decision.to_dict() | {"notes": notes}, FIELDS)
    if names == ["statement"] and (trace := trace_of(decision)):
        trace.working.notes, all_notes = tuple(notes), trace.working.notes
        sentence, trace.working.notes = first_sentence(job.criteria, trace.basis, trace.working), all_notes
        return bool(sentence == then["statement"])
    return not names


def _warning(message: Message) -> Problem:
    return Problem(message, severity="warning")


def _correction(then: Stored | None, decision: Decision | None) -> Problem | None:
    """The gravest of what this release says otherwise."""
    if decision is None:
        return _warning(Message("record.row_no_result_now", row=then and then["row"]))
    now = Message(f"terms.verdict_{decision.verdict}")
    if then is None:
        return _warning(Message("record.row_judged_now", row=decision.row, again=now, statement=decision.statement))
    names = differing(then, again := decision.to_dict(), FIELDS)
    if "verdict" in names:
        key = "record.row_read_now" if then["verdict"] == "error" else "record.verdict_corrected"
        before = Message(f"terms.verdict_{then['verdict']}")
        return _warning(Message(key, row=decision.row, recorded=before, again=now, statement=decision.statement))
    if read := [name for name in names if name not in ("statement", "notes")]:
        return _warning(told("record.reading_corrected", then, again, read))
    if "statement" in names:
        return _warning(told("record.sentence_corrected", then, again, ["statement"]))
    added = [Message(f"notes.{note}") for note in decision.notes if note in LATER_NOTES and note not in then["notes"]]
    return _warning(Message("record.note_added", row=decision.row, notes=added)) if added else None


def _fault(then: Stored | None, decision: Decision | None) -> Message:
    if then is None or decision is None:
        return (
            Message("record.row_extra", row=then["row"])
            if then
            else Message("record.row_absent", row=decision and decision.row)
        )
    again = decision.to_dict()
    return told("record.row_differs", then, again, differing(then, again, FIELDS))
