"""Whether the members that are known already put a result that cannot be calculated outside its limit."""

from collections.abc import Sequence
from decimal import Decimal

from guardband.core.quantities.exact import EXACT, ZERO
from guardband.core.quantities.measurement import ABOVE, BELOW, Limit, Measurement
from guardband.core.quantities.word_limits import WordLimit
from guardband.requirements.entries import Entry, Plan


def side_shown(entry: Entry, limit: Limit | None, known: Sequence[Measurement]) -> str:
    """`above`, `below`, or nothing. A formula may turn either way with what is missing, so it shows nothing."""
    if entry.plan:
        return "above" if _breaks(entry.plan, known, entry.names[0]) else ""
    if not (entry.calculation and limit and known):
        return ""
    lower, upper = limit.lower, limit.upper
    if entry.calculation.kind == "sum_of":
        least = Measurement(least_sum(known), censored=ABOVE if any(x.censored == ABOVE for x in known) else 0)
        return "above" if upper is not None and least.lies_above(upper) else ""
    if repeats := entry.calculation.repeats:
        if upper is not None and (any if repeats.take == "max" else all)(x.lies_above(upper) for x in known):
            return "above"
        if lower is not None and (any if repeats.take == "min" else all)(x.lies_below(lower) for x in known):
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
    beyond = plan.M is not None and any(each.lies_above(plan.M) for each in units)
    return beyond or sum(each.lies_above(m) for each in units) > plan.c
