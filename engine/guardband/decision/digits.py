"""The digits with which an edge is printed."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from guardband.decision.case import LOWER, UPPER, Side
from guardband.decision.rule import RuleZone
from guardband.decision.working import Working
from guardband.policy.model import DECLARED
from guardband.quantities.exact import EXACT, TWO, Number, add, divide, places_of, subtract, tidy, to_places
from guardband.quantities.model import Limit

_WHOLE_DIGITS = 8
_LEAST_DIGITS = 4
_BAND_DIGITS = 3


def rounded_apart(value: Decimal, places: int, others: Sequence[Number], rounding: str = ROUND_HALF_UP) -> Decimal:
    """To this many decimal places, or as many more as keep it on its own side of each of the `others`."""
    for more in range(places, places_of(value)):
        cut = to_places(value, more, rounding)
        if all((cut < other, cut > other) == (value < other, value > other) for other in others):
            return cut
    return value


def is_short(value: Decimal) -> bool:
    return len(str(value)) <= _WHOLE_DIGITS or len(EXACT.normalize(value).as_tuple().digits) <= _WHOLE_DIGITS


def edge_in_print(edge: Decimal, limit: Decimal, sign: int, apart: Iterable[Number] = ()) -> Decimal:
    """A short edge whole. A long one cut towards the safe side, to three digits of its distance from the limit.

    It gets as many more as tell it from the limit, and from each figure in `apart`.
    """
    if edge == limit or is_short(edge):
        return tidy(edge)
    places = max(_BAND_DIGITS - 1 - EXACT.subtract(edge, limit).adjusted(), _LEAST_DIGITS - 1 - edge.adjusted())
    return tidy(rounded_apart(edge, places, (limit, *apart), ROUND_FLOOR if sign == UPPER else ROUND_CEILING))


def includes(zone: RuleZone, side: Side, on_limit: bool) -> bool:
    """Whether a result on the zone's edge belongs to the zone. An edge that lands on the limit follows the limit."""
    limit = side.case.limit
    if not on_limit or limit.kind == DECLARED:
        return zone.included
    return zone.edge != "before_limit" and not (limit.upper_strict if side.sign == UPPER else limit.lower_strict)


def acceptance_in_print(working: Working) -> Limit | None:
    """The acceptance limits as they are printed; strict where the edge itself is not accepted."""
    lower, upper = working.acceptance_lower, working.acceptance_upper
    if (lower is None and upper is None) or working.accepting is None:
        return None
    apart = [side.result for side in working.sides]
    if lower is not None and upper is not None:
        # The ends must not cross; and the result's mirror image gives both the same digits.
        total = add(lower, upper)
        apart += [divide(total, TWO), subtract(total, apart[0])]
    ends, strict = {}, {LOWER: False, UPPER: False}
    for side in working.sides:
        if (edge := upper if side.sign == UPPER else lower) is not None:
            ends[side.sign] = edge_in_print(edge, side.limit, side.sign, apart)
            strict[side.sign] = not includes(working.accepting, side, edge == side.limit)
    return Limit(ends.get(LOWER), ends.get(UPPER), strict[LOWER], strict[UPPER])
