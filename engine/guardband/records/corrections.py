"""Comparing a record that another release wrote with what this release makes of the same input."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from guardband.base.messages import Message, area
from guardband.base.problems import Problem
from guardband.judging.decision import Decision
from guardband.judging.job import Job
from guardband.judging.pairs import paired
from guardband.records.differences import Stored, differing, row_of, told
from guardband.records.record import Record
from guardband.records.recorded_figures import RecordedFigures


class Finding(NamedTuple):
    """What was found about one decision. `problem` is None where nothing differs."""

    row: int
    problem: Problem | None


def corrections(record: Record, job: Job | None) -> Iterator[Finding]:
    """A difference is a warning if the recorded decision is sound by itself, and else an error.

    `job` is None where this release refuses the input.
    """
    figures = RecordedFigures(record)
    across = bool(job and job.table.layout.wide)

    def place(item: tuple[Stored, Decision | None]) -> Hashable:
        data = item[0]
        return (data["row"], across and data["column"]) if data["row"] else (data["sample"], data["parameter"])

    recorded: Iterable[tuple[Stored, Decision | None]] = ((each, None) for each in record.decisions())
    for before, after in paired(recorded, ((each.to_dict(), each) for each in job or ()), place):
        then, (again, decision) = before and before[0], after or (None, None)
        names = differing(then, again, then) if then and again else []
        row = (then or again or {})["row"] or 0
        if then and again and not names:
            yield Finding(row, None)
        elif then and not figures.bear_out(then, decision):
            fault = told("record.row_differs", then, again, names) if again else Message("record.row_unsound", row=row)
            yield Finding(row, Problem(fault))
        else:
            yield Finding(row, Problem(_correction(then, again, names), severity="warning") if job else None)


def _correction(then: Stored | None, again: Stored | None, names: list[str]) -> Message:
    """The gravest of what this release says otherwise."""
    row = row_of(again or then or {})
    if again is None:
        return Message("record.row_no_result_now", row=row)
    now = {"row": row, "again": Message(f"terms.verdict_{again['verdict']}"), "statement": again["statement"]}
    if then is None:
        return Message("record.row_judged_now", **now)
    if "verdict" in names:
        key = "record.row_read_now" if then["verdict"] == "error" else "record.verdict_corrected"
        return Message(key, recorded=Message(f"terms.verdict_{then['verdict']}"), **now)
    if read := [name for name in names if name not in ("statement", "notes")]:
        return told("record.reading_corrected", then, again, read)
    added = [Message(f"notes.{note}") for note in again["notes"] if note not in then["notes"] and note in area("notes")]
    if "statement" in names or not added:
        return told(
            "record.sentence_corrected" if "statement" in names else "record.reading_corrected", then, again, names[-1:]
        )
    return Message("record.note_added", row=row, notes=added)
