"""Rounding figures for print. Results are judged unrounded, and no printed figure may suggest another verdict.

Every figure is found the same way: round it to its usual decimal places, and add places until it reads true.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import TypeVar

from guardband.core.quantities.exact import EXACT, ZERO, Number, multiply, places_of, shift, significant, to_places
from guardband.core.quantities.measurement import Uncertainty

Rounded = TypeVar("Rounded")

MOST_PLACES_ADDED = 15
_SHORT = 8


def fewest_places(
    round_to: Callable[[int], Rounded], places: Iterable[int], reads_true: Callable[[Rounded], bool]
) -> Rounded | None:
    """The first rounding, of those to each of `places`, that reads true. None if there is none."""
    return next((figure for figure in map(round_to, places) if reads_true(figure)), None)


def rounded_apart(value: Decimal, places: int, others: Sequence[Number], rounding: str = ROUND_HALF_UP) -> Decimal:
    """Round to `places`, or to as many more as keep the value on its own side of each of the `others`."""
    figure = fewest_places(
        lambda more: to_places(value, more, rounding),
        range(places, places_of(value)),
        lambda figure: sides_of(figure, others) == sides_of(value, others),
    )
    return value if figure is None else figure


def sides_of(value: Number, others: Iterable[Number | None]) -> list[int]:
    """For each of the `others` that is given: 1 if the value is above it, −1 if below, and 0 if equal."""
    return [(value > other) - (value < other) for other in others if other is not None]


def places_for(value: Decimal, digits: int) -> int:
    """The decimal places that show this many significant digits. 0.0996 to two digits is 0.10, which has two."""
    return digits - 1 - significant(value, digits, ROUND_HALF_UP).adjusted()


def is_short(value: Decimal) -> bool:
    """Whether a figure has so few digits that it is printed whole."""
    return len(EXACT.normalize(value).as_tuple().digits) <= _SHORT


def with_places(value: Decimal, places: int) -> Decimal:
    """Exactly these places, for a calculated figure: 1.5 to two places is 1.50, and 1234 to −2 is 1200."""
    return EXACT.add(to_places(value, places, ROUND_HALF_UP), ZERO)


def at_most_places(value: Decimal, places: int) -> Decimal:
    """No more than these places, for a figure that was typed: no digit is made up, and 1.23e3 keeps its exponent."""
    if places >= places_of(value):
        return value
    return with_places(value, places) if places_of(value) >= 0 else to_places(value, places, ROUND_HALF_UP)


def rounded_uncertainty(uncertainty: Uncertainty, round_side: Callable[[Decimal], Decimal]) -> Uncertainty:
    plus, minus = round_side(uncertainty.plus), uncertainty.minus
    return replace(uncertainty, plus=plus, minus=plus if minus == uncertainty.plus else minus and round_side(minus))


def width_of(uncertainty: Uncertainty | None, value: Decimal) -> Decimal:
    """The `+` side of an uncertainty in the result's unit, which sets the result's decimal places. Zero if none."""
    if uncertainty is None:
        return ZERO
    if uncertainty.relative:
        return shift(significant(multiply(uncertainty.plus, value.copy_abs()), 20), -2)
    return uncertainty.plus
