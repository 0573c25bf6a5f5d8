"""Whether the members that are known already put a result that cannot be calculated outside its limit."""

from collections.abc import Sequence
from decimal import Decimal

from guardband.quantities.exact import EXACT, ZERO
from guardband.quantities.model import ABOVE, BELOW, Limit, Measurement
from guardband.quantities.presence import WordLimit
from guardband.requirements.entries import Entry, Plan


def side_shown(entry: Entry, limit: Limit | None, known: Sequence[Measurement]) -> str:
    """`above`, `below`, or nothing. A formula may turn either way with what is missing, so it shows nothing."""
    if entry.plan:
        return "above" if _breaks(entry.plan, known, entry.names[0]) else ""
    if not (entry.calculation and limit and known):
        return ""
    if entry.calculation.kind == "sum_of":
        return "above" if limit.upper is not None and least_sum(known) > limit.upper else ""
    if repeats := entry.calculation.repeats:
        if limit.upper is not None and (any if repeats.take == "max" else all)(_above(x, limit.upper) for x in known):
            return "above"
        if limit.lower is not None and (any if repeats.take == "min" else all)(_below(x, limit.lower) for x in known):
            return "below"
    return ""


def least_sum(known: Sequence[Measurement]) -> Decimal:
    """What these members add up to, whatever the others are."""
    total = ZERO
    for each in known:
        if each.value is not None and each.censored != BELOW:
            total = EXACT.add(total, each.value)
    return total


def _breaks(plan: Plan, units: Sequence[Measurement], name: str) -> bool:
    if isinstance(m := plan.m, WordLimit):
        return sum(m.judge(each.words, each.unit, name)[0] == "fail" for each in units) > plan.c
    beyond = plan.M is not None and any(_above(each, plan.M) for each in units)
    return beyond or sum(_above(each, m) for each in units) > plan.c


def _above(result: Measurement, level: Decimal) -> bool:
    return result.value is not None and result.censored != BELOW and result.value > level


def _below(result: Measurement, level: Decimal) -> bool:
    return result.value is not None and result.censored != ABOVE and result.value < level
