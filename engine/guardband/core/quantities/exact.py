"""Arithmetic that never rounds: decimals while they suffice, fractions when they do not."""

import operator
from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context, Decimal, DivisionByZero, Inexact, InvalidOperation, Overflow
from fractions import Fraction
from functools import lru_cache
from typing import Any

Number = Decimal | Fraction
ZERO, ONE, TWO = Decimal(0), Decimal(1), Decimal(2)

# A context of our own, so that a host program's decimal settings cannot move a tie.
EXACT = Context(320, ROUND_HALF_EVEN, -2000, 2000, 1, 0, [], [Inexact, InvalidOperation, DivisionByZero, Overflow])
_MOST_BITS = 8000


def _operation(
    decimal: Callable[[Any, Any], Decimal], rational: Callable[[Any, Any], Fraction]
) -> Callable[[Number, Number], Number]:
    def apply(left: Number, right: Number) -> Number:
        try:
            return decimal(left, right)
        except (TypeError, Inexact):
            value = rational(Fraction(left), Fraction(right))
        if value.numerator.bit_length() + value.denominator.bit_length() > _MOST_BITS:
            raise OverflowError
        return value

    return apply


add = _operation(EXACT.add, operator.add)
subtract = _operation(EXACT.subtract, operator.sub)
multiply = _operation(EXACT.multiply, operator.mul)
divide = _operation(EXACT.divide, operator.truediv)


def negate(value: Number) -> Number:
    return EXACT.minus(value) if type(value) is Decimal else -value


def magnitude(value: Number) -> Number:
    return negate(value) if value < 0 else value


def shift(value: Decimal, places: int) -> Decimal:
    """Move the decimal point, keeping the digits."""
    return EXACT.scaleb(value, places)


@lru_cache(maxsize=256)
def as_float(constant: Number) -> float:
    """For a policy's own figures, which come up on every row; converting a Decimal is slow."""
    return float(constant)


def tidy(value: Decimal) -> Decimal:
    """Without trailing zeros or an exponent."""
    return EXACT.add(EXACT.normalize(value), ZERO)


def from_float(value: float) -> Decimal:
    number = Decimal(repr(value))
    if not number.is_finite():
        raise OverflowError
    return number


@lru_cache(maxsize=512)
def context_of(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Every setting is given, since any that is left out would be taken from the host program's default context."""
    return Context(digits, rounding, -999_999, 999_999, 1, 0, [], [InvalidOperation, DivisionByZero, Overflow])


def significant(value: Number, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """At most this many significant digits."""
    context = context_of(digits, rounding)
    if isinstance(value, Decimal):
        return context.plus(value)
    return context.divide(Decimal(value.numerator), Decimal(value.denominator))


def root(value: Number, digits: int) -> Decimal:
    """Exact where the square root has no more digits than these."""
    return context_of(digits).sqrt(value if isinstance(value, Decimal) else significant(value, 2 * digits + 10))


def to_places(value: Number, places: int, rounding: str) -> Decimal:
    """Round to this many decimal places; a negative count rounds to tens, hundreds and so on."""
    context = context_of(1000, rounding)
    return context.plus(context.quantize(significant(value, 900), shift(ONE, -places)))


def places_of(value: Decimal) -> int:
    """How many decimal places were written: 2 for 0.50, 0 for 50, −2 for 1.5e3."""
    return -int(value.as_tuple().exponent)


def as_decimal(value: Number) -> Decimal | None:
    """The same number as a decimal, if it has an end."""
    if isinstance(value, Decimal):
        return value
    quotient = divide(Decimal(value.numerator), Decimal(value.denominator))
    return quotient if isinstance(quotient, Decimal) else None
