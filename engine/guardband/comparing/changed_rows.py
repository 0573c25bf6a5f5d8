"""Real results, decided under both sides of a comparison."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.comparing.changes import ChangedRow, Comparison
from guardband.judging.criteria import Criteria
from guardband.judging.decisions import Decision
from guardband.judging.job import Job
from guardband.judging.request import Request
from guardband.workspace.catalogue import Catalogue

_ROLES = {"policy": "policy", "contract": "contract", "specification": "limits"}


def with_results(comparison: Comparison, catalogue: Catalogue, results: Path, request: Request) -> Comparison:
    # Nothing decided here is issued, so an altered or loose copy may be tried.
    lenient = Catalogue(catalogue.root, trusting=True)
    chosen: list[dict[str, Any]] = [{_ROLES[side.kind]: str(side.path)} for side in comparison._sides]
    first, second = (Job(Criteria(replace(request, lang=comparison.lang, **each), lenient), results) for each in chosen)
    rows, unread = [], 0
    for before, after in _paired(first, second):
        unread += before.verdict == after.verdict == "error"
        if (before.verdict, before.kind) != (after.verdict, after.kind):
            rows.append(ChangedRow(before, after))
    notices = (*first.notices, *([Message("diff.rows_unread", count=unread)] if unread else []))
    return replace(comparison, rows=tuple(rows), _notices=notices)


def _paired(old: Iterable[Decision], new: Iterable[Decision]) -> Iterator[tuple[Decision, Decision]]:
    """Two specifications may calculate different results, so a decision waits until the other side has its like."""
    waiting: dict[object, tuple[list[Decision], list[Decision]]] = {}
    for pair in zip_longest(old, new):
        for side, decision in enumerate(pair):
            if decision is None:
                continue
            key = (decision.row, decision.sample, decision.parameter)
            both = waiting.setdefault(key, ([], []))
            both[side].append(decision)
            if all(both):
                yield both[0].pop(0), both[1].pop(0)
            if not any(both):
                del waiting[key]
    for before, after in waiting.values():
        yield from ((each, _undecided(each)) for each in before)
        yield from ((_undecided(each), each) for each in after)


def _undecided(other: Decision) -> Decision:
    return Decision(
        row=other.row, sample=other.sample, parameter=other.parameter, result=other.result, verdict="no_statement"
    )
