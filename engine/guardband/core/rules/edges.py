"""Finding the result at which a zone ends: the acceptance limits, and the edges that diagrams draw."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from guardband.core.quantities.exact import (
    Number,
    add,
    from_float,
    significant,
    subtract,
    tidy,
    to_places,
)
from guardband.core.quantities.measurement import UPPER
from guardband.core.rules.case import Case, Side, surplus
from guardband.core.rules.rule import Rule

_GOLDEN = (math.sqrt(5) - 1) / 2
_DIGITS = 12


def edge_at(rule: Rule, side: Side, index: int) -> Decimal | None:
    """The end of one zone at one limit, for this row's own U. A figure without end is cut towards the safe side."""
    zone, position, case = rule.zones[index], side.edges[index], side.case
    if position is None:
        return None
    inward = ROUND_FLOOR if side.sign == UPPER else ROUND_CEILING
    if zone.edge == "conformity":
        return _solve(side, position, inward)
    if (
        case.even is None
        and case.uncertainty
        and (case.uncertainty.plus != case.uncertainty.minus or case.model.energy)
    ):
        # A result on the edge may face the limit with the other side of its uncertainty than this one does.
        for upward in (side.sign == UPPER, side.sign != UPPER):
            turned = Side(case, side.limit, side.sign, side.result)
            turned.upward = upward
            if (position := zone.position(turned)) >= 0:
                break
    assert position is not None
    edge = subtract(side.limit, position) if side.sign == UPPER else add(side.limit, position)
    if type(edge) is Decimal and (position is case.even or len(str(position)) <= 15):
        return edge
    return _cut(edge, significant(position, _DIGITS), _DIGITS, inward)


def _cut(edge: Number, scale: Decimal, digits: int, inward: str) -> Decimal:
    cut = to_places(edge, digits - scale.adjusted(), inward)
    return edge if isinstance(edge, Decimal) and edge == cut else tidy(cut)


def _solve(side: Side, probability: Number, inward: str) -> Decimal | None:
    """The result at which the probability of conformity is the threshold, with a relative U following the result.

    Bisection, rather than SciPy's root finders, whose import alone takes longer than a whole `decide`.
    """
    case, limit = side.case, float(side.limit)
    assert case.uncertainty is not None
    figure = max(case.uncertainty.plus, case.uncertainty.minus or 0)
    scale = float(figure) * (abs(limit) / 100 if case.uncertainty.relative and not case.model.energy else 1)
    if not scale:
        return side.limit

    def excess(x: float) -> float:
        if x <= 0 and case.model.distribution == "lognormal":
            return math.nan
        return surplus(Case(case.model, from_float(x), 0, case.uncertainty, case.limit), probability)

    good: float | None
    bad: float | None
    if excess(limit) >= 0:
        good, bad = limit, _walk(lambda x: excess(x) < 0, limit, side.sign * scale, case)
    elif case.limit.lower is None or case.limit.upper is None:
        good, bad = _walk(lambda x: excess(x) >= 0, limit, -side.sign * scale, case), limit
    else:
        good, bad = _likely_point(excess, float(case.limit.lower), float(case.limit.upper)), limit
    if good is None or bad is None:
        return None
    for _ in range(200):
        middle = (good + bad) / 2
        if abs(good - bad) < scale * 1e-11 or middle in (good, bad):
            break
        good, bad = (middle, bad) if excess(middle) >= 0 else (good, middle)
    return _cut(from_float(good), from_float(scale), 8, inward)


def _walk(arrived: Callable[[float], bool], start: float, step: float, case: Case) -> float | None:
    """Step ever further from the limit; on the lognormal's axis, never past zero."""
    for count in range(60):
        reach = step * 1.5**count / 4
        shrinking = case.model.distribution == "lognormal" and step < 0 < start
        x = start * math.exp(reach / start) if shrinking else start + reach
        if shrinking and x < start * 1e-60:
            break
        if arrived(x):
            return x
    return None


def _likely_point(excess: Callable[[float], float], lower: float, upper: float) -> float | None:
    """Golden-section search for any result between two limits that reaches the threshold."""
    for _ in range(80):
        left, right = upper - _GOLDEN * (upper - lower), lower + _GOLDEN * (upper - lower)
        at_left, at_right = excess(left), excess(right)
        if at_left >= 0 or at_right >= 0:
            return left if at_left >= 0 else right
        lower, upper = (lower, right) if at_left > at_right else (left, upper)
    return None
