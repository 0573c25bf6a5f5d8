"""Whether a result that cannot be calculated is known to lie outside its limit all the same."""

from collections.abc import Sequence
from decimal import Decimal

from guardband.core.formulas.statistics import energy_sum, total
from guardband.core.quantities import units
from guardband.core.quantities.exact import significant
from guardband.core.quantities.measurement import ABOVE, BELOW, LOWER, UPPER, Limit, Measurement
from guardband.judging.samples.plans import breaks_plan
from guardband.requirements.specification_entry import Entry


def side_shown(entry: Entry, limit: Limit | None, known: Sequence[Measurement]) -> str:
    """`above`, `below`, or nothing. A formula may turn either way with what is missing, so it shows nothing."""
    if entry.plan:
        return "above" if breaks_plan(entry.plan, known, entry.names[0]) else ""
    if not (entry.calculation and limit and known):
        return ""
    if entry.calculation.kind == "sum_of":
        least = Measurement(least_sum(entry, known), censored=ABOVE if any(x.censored == ABOVE for x in known) else 0)
        return "above" if limit.excludes(least, UPPER) else ""
    if repeats := entry.calculation.repeats:
        if (any if repeats.take == "max" else all)(limit.excludes(each, UPPER) for each in known):
            return "above"
        if (any if repeats.take == "min" else all)(limit.excludes(each, LOWER) for each in known):
            return "below"
    return ""


def least_sum(entry: Entry, known: Sequence[Measurement]) -> Decimal:
    """What these members add up to, whatever the others are."""
    values = [each.value for each in known if each.value is not None and each.censored != BELOW]
    scale = entry.calculation.scale if entry.calculation else ""
    are_levels = scale == "energy" or (units.is_level(entry.unit) and not scale)
    return significant(energy_sum(values) if are_levels and values else total(values), 50)
