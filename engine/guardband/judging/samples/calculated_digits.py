"""The digits that a calculated result is given with, once it has been judged unrounded."""

from decimal import ROUND_HALF_UP, Decimal

from guardband.core.quantities.exact import EXACT, ONE, ZERO, context_of, places_of, shift, significant, tidy
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.core.quantities.number_text import plain
from guardband.core.rules.evaluator import locate
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis

LEAST_DIGITS, MOST_DIGITS = 6, 15
_ROUNDING = context_of(5000)


def _to_places(value: Decimal, places: int) -> Decimal:
    """Adding zero writes out an exponent, as in 1.2E+3."""
    return EXACT.add(value.quantize(shift(ONE, -places), ROUND_HALF_UP, _ROUNDING), ZERO)


def shortened(edge: Decimal | None) -> Decimal | None:
    if edge is None or (short := significant(edge, MOST_DIGITS)).same_quantum(edge):
        return edge
    return tidy(short)


def in_data(value: Decimal | None) -> str:
    assert value is not None
    short = tidy(significant(value, MOST_DIGITS))
    # Adding a zero with more places pads a figure, and never rounds it.
    return plain(EXACT.add(short, shift(ZERO, short.adjusted() + 1 - LEAST_DIGITS)))


def in_print(basis: Basis, working: Working) -> Measurement:
    """U to two digits and the result to match; with more, where these would suggest another verdict or a tie."""
    exact, limit = working.measurement, working.limit
    value, spread = exact.value, exact.uncertainty
    assert value is not None
    absolute = spread is not None and not spread.relative and spread.plus == spread.minus
    width = spread.plus * (abs(value) / 100 if spread.relative else 1) if spread else Decimal(0)
    first = 1 - width.adjusted() if width else min(3 - value.adjusted(), max(places_of(value), 0))
    for places in range(first, first + MOST_DIGITS):
        shown = Measurement(_to_places(value, places), spread, exact.unit, exact.censored)
        if spread and absolute:
            figure = _to_places(spread.plus, places)
            shown.uncertainty = Uncertainty(figure, figure, k=spread.k)
        if limit is None or basis.applied is None or working.kind is None:
            break
        seems_tied = shown.value != value and shown.value in (limit.lower, limit.upper)
        if not seems_tied and locate(basis.applied.rule, shown, limit).verdict == working.verdict:
            break
    return shown
