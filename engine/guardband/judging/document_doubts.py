"""Doubts about the documents that a job rests on: whether each is approved, in force, and what was agreed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import GuardbandError, Unreadable
from guardband.core.quantities.dates import read_date
from guardband.judging.basis import Basis
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision, trace_of
from guardband.requirements.contract import ContractRule, Period, names_listed_in
from guardband.requirements.specification import Specification
from guardband.workspace.controlled import (
    SUPERSEDED,
    ControlledDocument,
    edition_order,
    in_force,
    state_of,
)
from guardband.workspace.documents import editions_of, successor_of

_LIKENESS = 0.8


class DocumentDoubt(NamedTuple):
    """A doubt, with the document that it is about."""

    message: Message
    document: ControlledDocument


def day_in(text: str | None, criteria: Criteria, order: str) -> date:
    """A result's own date where it can be read, else the day of evaluation."""
    with suppress(Unreadable):
        return read_date(text or "", order)
    return criteria.day


def documents_used(
    criteria: Criteria, decisions: Iterable[Decision], order: str
) -> dict[ControlledDocument, set[date]]:
    """Each with the dates of the results that were judged by it. `order` is that of day and month in dates."""
    used: dict[ControlledDocument, set[date]] = {}
    for basis, text in dict.fromkeys((trace.basis, each.date) for each in decisions if (trace := trace_of(each))):
        day = basis.day if criteria.is_dated else day_in(text, criteria, order)
        lists = (criteria.document_of(each) for each in (basis.specification, basis.methods) if each)
        for document in filter(
            None, (basis.applied.edition if basis.applied else None, *lists, criteria.contract_document)
        ):
            used.setdefault(document, set()).add(day)
    return used


def life_doubts(criteria: Criteria, used: dict[ControlledDocument, set[date]]) -> Iterator[DocumentDoubt]:
    for document, days in used.items():
        successor = successor_of(criteria.catalogue, document)
        if successor and state_of(document, successor, max(days)) == SUPERSEDED:
            facts = {"reference": document.reference, "other": successor.reference, "day": successor.valid_from}
            cause = Message("control.superseded_from" if successor.valid_from else "control.superseded_by", **facts)
            yield DocumentDoubt(Message("control.edition_superseded", cause=cause), document)
        # Where the results' dates were read, each decision has its own note of this.
        if not criteria.is_dated and document.covers(criteria.day) and not all(map(document.covers, days)):
            yield DocumentDoubt(Message("notes.edition_not_in_force"), document)
        if not document.approval:
            yield DocumentDoubt(_unapproved(document), document)


def _unapproved(document: ControlledDocument) -> Message:
    if document.data is None:
        return Message("control.table_unapproved", name=document.path.name)
    return Message(f"control.{document.kind}_unapproved", reference=document.reference)


def waiting_drafts(criteria: Criteria, last_day: Callable[[], date]) -> Iterator[Message]:
    """The drafts that would be in force for some result by their date, had they been approved."""
    for meant in criteria.followed:
        for draft in editions_of(criteria.catalogue, meant[0].kind, meant[0].id):
            if draft.valid_from and not draft.seals and all(each.edition != draft.edition for each in meant):
                used = in_force(meant, draft.valid_from)
                is_later = edition_order(used.edition) < edition_order(draft.edition)
                if is_later and draft.valid_from != used.valid_from and draft.valid_from <= last_day():
                    yield Message(
                        "control.draft_waiting", reference=draft.reference, day=draft.valid_from, other=used.reference
                    )


def drafts_in_use(criteria: Criteria) -> Iterator[Message]:
    """Without dates a bare id means the latest edition of the limits, even a draft that follows an approved one."""
    for latest in (each[-1] for each in criteria.followed if each[-1].kind != "policy" and not each[-1].seals):
        if approved := [each for each in editions_of(criteria.catalogue, latest.kind, latest.id) if each.approval]:
            yield Message("control.draft_in_use", reference=latest.reference, other=approved[-1].reference)


def outside_agreement(criteria: Criteria, decisions: Sequence[Decision]) -> list[Decision]:
    """The results that were judged against other limits than the contract names."""

    @cache
    def agreed_limits(period: Period) -> list[ControlledDocument]:
        with suppress(GuardbandError):
            return criteria.agreed_limits(period)
        return []

    @cache
    def is_outside(basis: Basis) -> bool:
        if not (basis.period and basis.period.specification and basis.specification and basis.requirement.written):
            return False
        if basis.entry is None or not criteria.request.limits:
            return basis.entry is None
        agreed = agreed_limits(basis.period)
        return not agreed or in_force(agreed, basis.day).digest != criteria.document_of(basis.specification).digest

    return [each for each in decisions if (trace := trace_of(each)) and is_outside(trace.basis)]


def idle_exceptions(criteria: Criteria, cells_of: Callable[[str], set[str]]) -> Iterator[Message]:
    """A contract's exceptions that cannot do what they seem to. `cells_of` gives the values in a field or a column."""
    for period in criteria.contract.periods if criteria.contract else ():
        for number, rule in enumerate(period.rules, 1):
            if rule.takes_all and period.rules[number:]:
                yield Message("control.exception_takes_all", number=number)
            for name in _idle_names(rule, criteria.specifications_in(period), cells_of):
                yield Message("control.exception_unmatched", number=number, name=name)


def _idle_names(rule: ContractRule, lists: list[Specification], cells_of: Callable[[str], set[str]]) -> Iterator[str]:
    """A name that is not in the file is in doubt only if the limits lack it too, or if the file has one like it."""
    unknown = [name for name in rule.parameters if not any(each.knows(name) for each in lists)]
    for header, names in (("parameter", unknown), *rule.columns):
        for name in names:
            present = set(map(fold, cells_of(header)))
            is_listing = not present.isdisjoint(map(fold, names_listed_in(name)))
            is_lacking = header == "parameter" and (lists or get_close_matches(fold(name), present, 1, _LIKENESS))
            if fold(name) not in present and (is_listing or is_lacking):
                yield name
