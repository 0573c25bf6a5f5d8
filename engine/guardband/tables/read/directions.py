"""What a row's other cells say of its limit: "min" or "max", or a nominal value."""

from dataclasses import replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.quantities.exact import EXACT, ZERO
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.number_text import write_limit
from guardband.core.quantities.tolerances import symmetric


def directed(limit: Limit, text: str, direction: str | None) -> Limit:
    """A bare number on the side that `text` means. A limit that names its own side must agree."""
    if direction is None and limit.bare:
        raise Unreadable("notation.unknown_direction", field="direction", text=text)
    if direction is None:
        return limit
    if limit.bare and direction != "both":
        return {
            "lower": Limit(lower=limit.upper),
            "over": Limit(lower=limit.upper, lower_strict=True),
            "upper": Limit(upper=limit.upper),
            "under": Limit(upper=limit.upper, upper_strict=True),
            "around": symmetric(limit),
        }[direction]
    if limit.kind != {"over": "lower", "under": "upper", "both": "two-sided", "around": "two-sided"}.get(
        direction, direction
    ):
        raise Unreadable("notation.direction_contradicts", field="direction", limit=write_limit(limit), text=text)
    return limit


def of_the_error(limit: Limit, nominal: Decimal) -> Limit:
    """Limits that lie nearer to the nominal value than to zero are the reading's, and are moved to be the error's."""
    ends = [end for end in (limit.lower, limit.upper) if end is not None]
    moved = [EXACT.subtract(end, nominal) for end in ends]
    if EXACT.add(moved[0], moved[-1]).copy_abs() >= EXACT.add(ends[0], ends[-1]).copy_abs():
        return limit
    lower, upper = (
        None if end is None else EXACT.add(EXACT.subtract(end, nominal), ZERO) for end in (limit.lower, limit.upper)
    )
    return replace(limit, lower=lower, upper=upper, bare=False)
