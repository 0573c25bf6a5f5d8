"""Mean, standard deviation and other functions of several results, exact wherever that is possible."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce

from guardband.core.quantities import exact
from guardband.core.quantities.exact import Number

_FINE = exact.context_of(60)

_TEN = Decimal(10)
# Rounding a 60-digit figure to this many gives back a short root exactly: the geometric mean of 2 and 8 is 4.
_KEPT_DIGITS = 50


def square_root(value: Number) -> Number:
    """Exact where the root is rational, so that 3-4-5 is a tie; otherwise 60 digits."""
    square = Fraction(value)
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    if root * root == square:
        return exact.divide(Decimal(root.numerator), Decimal(root.denominator))
    return _FINE.sqrt(exact.significant(value, 130))


def count_above(values: Sequence[Number], threshold: Number) -> Decimal:
    return Decimal(sum(value > threshold for value in values))


def total(values: Sequence[Number]) -> Number:
    return reduce(exact.add, values) if values else exact.ZERO


def mean(values: Sequence[Number]) -> Number:
    return exact.divide(total(values), Decimal(len(values)))


def deviation(values: Sequence[Number]) -> Number:
    """The standard deviation, with n − 1."""
    centre = mean(values)
    gaps = [exact.subtract(value, centre) for value in values]
    squares = total([exact.multiply(gap, gap) for gap in gaps])
    return square_root(exact.divide(squares, Decimal(len(values) - 1)))


def geometric_mean(values: Sequence[Number]) -> Decimal:
    return _exponential(mean(logarithms(values)))


def geometric_deviation(values: Sequence[Number]) -> Decimal:
    """exp of the standard deviation of the logarithms, with n − 1."""
    return _exponential(deviation(logarithms(values)))


def logarithms(values: Sequence[Number]) -> list[Decimal]:
    if any(value <= 0 for value in values):
        raise ValueError("only a number above zero has a logarithm")
    return [_FINE.ln(exact.significant(value, 130)) for value in values]


def _exponential(logarithm: Number) -> Decimal:
    return exact.tidy(exact.significant(_FINE.exp(exact.significant(logarithm, 130)), _KEPT_DIGITS))


def nearest_rank(values: Sequence[Number], share: Number) -> Number:
    """The percentile: the smallest value that at least this share of the values do not exceed."""
    if not 0 < share <= 1:
        raise ValueError("a percentile lies above 0 % and up to 100 %")
    return sorted(values)[math.ceil(Fraction(share) * len(values)) - 1]


def student_t(probability: Number, dof: Number) -> Decimal:
    """The quantile of Student's t distribution: 2.776 for 97.5 % and 4 degrees of freedom."""
    if not (0 < probability < 1 and dof > 0):
        raise ValueError("no such quantile")
    from scipy.special import stdtrit

    return exact.from_float(float(stdtrit(float(dof), float(probability))))


def exposures(levels: Sequence[Number]) -> list[Decimal]:
    """10^(L/10) of each level, as a share of the loudest one's."""
    top = max(levels)
    return [_FINE.power(10, exact.significant(exact.divide(exact.subtract(each, top), _TEN), 130)) for each in levels]


def energy_sum(levels: Sequence[Number]) -> Number:
    """10·log10 Σ 10^(L/10): 60 dB and 60 dB make 63.01 dB."""
    return exact.add(max(levels), _decibels(total(exposures(levels))))


def energy_mean(levels: Sequence[Number]) -> Number:
    """10·log10 of the mean of 10^(L/10)."""
    return exact.add(max(levels), _decibels(mean(exposures(levels))))


def _decibels(ratio: Number) -> Decimal:
    return exact.tidy(exact.significant(exact.multiply(_TEN, _FINE.log10(exact.significant(ratio, 130))), _KEPT_DIGITS))
