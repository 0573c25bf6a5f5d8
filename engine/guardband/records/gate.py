"""The gate: the faults and doubts that stop a report from being issued."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from guardband.base.messages import Message, some_of
from guardband.base.problems import GuardbandError, Problem
from guardband.judging.decision import NOTES_OF_DOUBT, Decision
from guardband.judging.document_doubts import documents_used, life_doubts, outside_agreement
from guardband.judging.job import Job
from guardband.workspace.controlled import ControlledDocument, in_force

_ROWS_NAMED = 20


@dataclass(frozen=True)
class Cause:
    """One reason why a report cannot be issued yet.

    An `acceptable` cause is a doubt, which a person may accept by its `code`. Any other must be mended.
    One that is `strict_only` stops only a strict report; with any other it is kept as a warning.
    `document` is the one that it is about.
    """

    message: Message
    hint: Message | None = None
    rows: tuple[int, ...] = ()
    acceptable: bool = False
    strict_only: bool = False
    document: ControlledDocument | None = None

    @property
    def code(self) -> str:
        return self.message.code

    @property
    def problem(self) -> Problem:
        """With the way to accept it on the command line."""
        if not self.acceptable:
            return Problem(self.message, hint=self.hint)
        how = Message("register.accept", code=self.code)
        return Problem(self.message, hint=Message("terms.both", first=self.hint, second=how) if self.hint else how)

    def text(self, lang: str, shown_in: str = "") -> str:
        return Problem(self.message, hint=self.hint).sentence(lang, shown_in)

    def to_dict(self, lang: str) -> dict[str, Any]:
        return {"code": self.code, "text": self.text(lang), "acceptable": self.acceptable, "rows": list(self.rows)}


class NotIssued(GuardbandError):
    """The gate stopped a report.

    `causes` holds all that stands in the way.
    """

    def __init__(self, *causes: Cause) -> None:
        super().__init__(*(cause.problem for cause in causes))
        self.causes = causes


def fault(key: str, hint: Message | None = None, rows: Iterable[int] = (), /, **arguments: object) -> Cause:
    return Cause(Message(key, **arguments), hint, tuple(rows))


def causes_in(job: Job, decisions: Sequence[Decision]) -> list[Cause]:
    """Those that must be mended come first."""
    return [cause for find in _CHECKS for cause in find(job, decisions)]


def _rows(decisions: Iterable[Decision]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(decision.row for decision in decisions if decision.row))


def _named(decisions: Sequence[Decision]) -> list[str]:
    """A calculated result has no row, and goes by its parameter."""
    return some_of(list(dict.fromkeys(str(each.row or each.parameter) for each in decisions)), _ROWS_NAMED)


def _unreadable(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    for decision in decisions:
        if decision.verdict == "error":
            yield fault("register.unreadable_row", None, _rows([decision]), cause=decision.statement)


def _without_sample(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    """Such a row may be a chosen sample's, or another client's."""
    strays = [each for each in decisions if not each.sample and each.verdict != "error"]
    if strays and job.criteria.request.samples:
        yield fault("register.row_without_sample", None, _rows(strays), rows=_named(strays))


def _documents(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    """No report is issued under the draft of a policy. Any other doubt about a document may be accepted."""
    used = documents_used(job.criteria, decisions, job.table.layout.date_order)
    for message, document in life_doubts(job.criteria, used):
        if message.code == "policy_unapproved" and not document.seal:
            yield Cause(Message("register.policy_unsealed", reference=document.reference), document=document)
        else:
            yield Cause(message, acceptable=True, strict_only=True, document=document)


def _not_agreed(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    outside = {
        "control.limits_not_agreed": outside_agreement(job.criteria, decisions),
        "control.contract_not_in_force": [each for each in decisions if each.reason == "outside_contract"],
    }
    for key, found in outside.items():
        if found:
            where = Message("register.in_rows", rows=_named(found))
            yield Cause(Message(key), where, _rows(found), acceptable=True, strict_only=True)


def _without_source(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    if unnamed := [each for each in decisions if each.limit and not each.requirement and each.verdict != "error"]:
        yield fault("register.limit_without_source", None, _rows(unnamed), rows=_named(unnamed))


def _doubts(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    for doubt in job.doubts:
        yield Cause(doubt, acceptable=True)


def _notes(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    for code in NOTES_OF_DOUBT:
        if noted := [each for each in decisions if code in each.notes]:
            where = Message("register.in_rows", rows=_named(noted))
            is_strict = _is_strict_only(code, job, noted)
            yield Cause(Message(f"notes.{code}"), where, _rows(noted), acceptable=True, strict_only=is_strict)


def _is_strict_only(note: str, job: Job, noted: Sequence[Decision]) -> bool:
    """Whether release 1.1.0 would have issued these results without this note."""
    if note == "member_dates_differ":
        return all(each.row for each in noted)
    if note in ("date_assumed", "date_has_offset"):
        return not (job.criteria.contract and "date" in job.table.columns)
    if note == "edition_not_in_force" and not job.criteria.contract:
        today = job.criteria.day
        return all(in_force(each, today).covers(today) for each in job.criteria.editions.values())
    return note in ("levels_averaged", "method_unclear", "list_not_in_force")


def _strict_doubts(job: Job, decisions: Sequence[Decision]) -> Iterator[Cause]:
    unconfirmed = [] if job.table.layout.path else [Message("reading.layout_unconfirmed")]
    for doubt in (*unconfirmed, *job.strict_doubts):
        yield Cause(doubt, acceptable=True, strict_only=True)


_CHECKS: tuple[Callable[[Job, Sequence[Decision]], Iterator[Cause]], ...] = (
    _unreadable, _without_sample, _documents, _not_agreed, _without_source, _doubts, _notes, _strict_doubts,
)  # fmt: skip
