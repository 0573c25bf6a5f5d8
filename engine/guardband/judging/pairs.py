"""Pairing the decisions that were made on the same results twice: under two rules, or in two issues of a report."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from itertools import zip_longest
from typing import TypeVar

from guardband.judging.decision import Decision, trace_of

Item = TypeVar("Item")


def paired(
    old: Iterable[Item], new: Iterable[Item], key: Callable[[Item], Hashable]
) -> Iterator[tuple[Item | None, Item | None]]:
    """Items of one key pair up in their order. Those left over come last, with None for the other side.

    Only the items that still wait for a partner are held, so two long streams in the same order take little memory.
    """
    waiting: dict[Hashable, tuple[deque[Item], deque[Item]]] = {}
    for items in zip_longest(old, new):
        for side, item in enumerate(items):
            if item is None:
                continue
            both = waiting.setdefault(key(item), (deque(), deque()))
            both[side].append(item)
            if all(both):
                yield both[0].popleft(), both[1].popleft()
            if not any(both):
                del waiting[key(item)]
    for before, after in waiting.values():
        yield from ((each, None) for each in before)
        yield from ((None, each) for each in after)


def decided_twice(old: Iterable[Decision], new: Iterable[Decision]) -> Iterator[tuple[Decision, Decision]]:
    """Both decisions on each result of a file. One that only one side calculates has no statement on the other.

    A sample may have several calculated results of one name, so those pair first by their members, then by the
    conditions of their entries, and only then by their order.
    """
    for mark in (_members, _conditions, lambda each: None):
        pairs = paired(old, new, partial(_key, mark))
        left: tuple[list[Decision], list[Decision]] = [], []
        for before, after in pairs:
            if before and after:
                yield before, after
            else:
                left[before is None].extend(filter(None, (before, after)))
        old, new = left
    yield from ((each, _without_statement(each)) for each in old)
    yield from ((_without_statement(each), each) for each in new)


def _key(mark: Callable[[Decision], Hashable], decision: Decision) -> Hashable:
    return decision.row, decision.sample, decision.parameter, None if decision.row else mark(decision)


def _members(decision: Decision) -> Hashable:
    return decision.members or _conditions(decision)


def _conditions(decision: Decision) -> Hashable:
    trace = trace_of(decision)
    return trace.basis.entry.when if trace and trace.basis.entry else ()


def verdict_changed(before: Decision, after: Decision) -> bool:
    """A statement that becomes an opinion counts as a change too."""
    return (before.verdict, before.kind) != (after.verdict, after.kind)


def _without_statement(other: Decision) -> Decision:
    return Decision(
        row=other.row, sample=other.sample, parameter=other.parameter, result=other.result, verdict="no_statement"
    )
