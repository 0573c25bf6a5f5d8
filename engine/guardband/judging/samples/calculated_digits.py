"""Choosing how many digits of a calculated result are stored and printed."""

from dataclasses import replace
from decimal import Decimal

from guardband.core.quantities.exact import EXACT, ZERO, places_of, shift, significant, tidy
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.core.quantities.number_text import plain
from guardband.core.quantities.rounding import (
    MOST_PLACES_ADDED,
    fewest_places,
    rounded_uncertainty,
    width_of,
    with_places,
)
from guardband.core.rules.evaluator import locate
from guardband.core.rules.working import Working
from guardband.judging.basis import Basis

LEAST_DIGITS, MOST_DIGITS = 6, 15


def shortened(edge: Decimal | None) -> Decimal | None:
    if edge is None or (short := significant(edge, MOST_DIGITS)).same_quantum(edge):
        return edge
    return tidy(short)


def in_data(value: Decimal | None) -> str:
    assert value is not None
    short = tidy(significant(value, MOST_DIGITS))
    # Adding a zero with more places pads a figure, and never rounds it.
    return plain(EXACT.add(short, shift(ZERO, short.adjusted() + 1 - LEAST_DIGITS)))


def uncertainty_in_data(uncertainty: Uncertainty) -> str:
    if uncertainty.plus == uncertainty.minus:
        return in_data(uncertainty.plus)
    return f"+{in_data(uncertainty.plus)}" + ("" if uncertainty.minus is None else f"/-{in_data(uncertainty.minus)}")


def in_print(basis: Basis, working: Working, *, is_calculated: bool) -> Measurement:
    """U to two digits and the result to match; with more, where these would suggest another verdict or a tie.

    Unequal sides of U are rounded only if it `is_calculated`.
    """
    exact, limit, applied = working.measurement, working.limit, basis.applied
    value, spread = exact.value, exact.uncertainty
    assert value is not None

    def round_to(places: int) -> Measurement:
        shown = spread
        if spread and not spread.relative and (is_calculated or spread.plus == spread.minus):
            shown = rounded_uncertainty(spread, lambda side: with_places(side, places))
            shown = replace(shown, dof=spread.dof and tidy(significant(spread.dof, 3)))
        return Measurement(with_places(value, places), shown, exact.unit, exact.censored)

    def reads_true(shown: Measurement) -> bool:
        if limit is None or applied is None or working.kind is None:
            return True
        seems_tied = shown.value != value and shown.value in (limit.lower, limit.upper)
        return not seems_tied and locate(applied.rule, shown, limit).verdict == working.verdict

    width = width_of(spread, value)
    first = 1 - width.adjusted() if width else min(3 - value.adjusted(), max(places_of(value), 0))
    tried = range(first, first + MOST_PLACES_ADDED)
    return fewest_places(round_to, tried, reads_true) or round_to(tried[-1])
