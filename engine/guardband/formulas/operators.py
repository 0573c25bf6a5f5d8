"""Every operator and function that a formula may use."""

import math
import operator
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import NamedTuple

from guardband.quantities import exact
from guardband.quantities.exact import Number
from guardband.quantities.writing import rounded, typed

Value = Decimal | Fraction | bool | str
_LARGEST_WHOLE_POWER = 64
_MOST_PLACES = 150


class Operator(NamedTuple):
    apply: Callable[..., Value]
    arity: int
    takes: str = "number"
    gives: str = "number"


def write_value(value: object) -> str:
    """As `--set` takes it."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Decimal):
        return typed(value)
    return rounded(value, 12) if isinstance(value, Fraction) else str(value)


def _square_root(value: Number) -> Number:
    """Exact where the root is rational, so that 3-4-5 is a tie; otherwise 60 digits."""
    square = Fraction(value)
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    if root * root == square:
        return exact.divide(Decimal(root.numerator), Decimal(root.denominator))
    return Context(prec=60).sqrt(exact.significant(value, 130))


def _power(base: Number, exponent: Number) -> Number:
    if not (-_LARGEST_WHOLE_POWER <= exponent <= _LARGEST_WHOLE_POWER and exponent == int(exponent)):
        return exact.from_float(math.pow(base, exponent))
    product: Number = exact.ONE
    for _ in range(abs(int(exponent))):
        product = exact.multiply(product, base)
    return product if exponent >= 0 else exact.divide(exact.ONE, product)


def whole(places: Number) -> int:
    """A count of digits."""
    if not -_MOST_PLACES <= places <= _MOST_PLACES or places != int(places):
        raise ValueError(places)
    return int(places)


def _in_floats(function: Callable[[float], float]) -> Operator:
    return Operator(lambda value: exact.from_float(function(float(value))), 1)


FUNCTIONS = {
    "abs": Operator(exact.magnitude, 1),
    "min": Operator(min, 2),
    "max": Operator(max, 2),
    "sqrt": Operator(_square_root, 1),
    "round": Operator(lambda value, places: exact.to_places(value, whole(places), ROUND_HALF_UP), 2),
    "exp": _in_floats(math.exp),
    "ln": _in_floats(math.log),
    "log10": _in_floats(math.log10),
    "normal_cdf": _in_floats(lambda z: math.erfc(-z / math.sqrt(2)) / 2),
}
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
OPERATORS = {
    "+": Operator(exact.add, 2),
    "-": Operator(exact.subtract, 2),
    "*": Operator(exact.multiply, 2),
    "/": Operator(exact.divide, 2),
    "^": Operator(_power, 2),
    "negative": Operator(exact.negate, 1),
    "not": Operator(operator.not_, 1, "boolean", "boolean"),
    **{sign: Operator(compare, 2, gives="boolean") for sign, compare in COMPARISONS.items()},
    **FUNCTIONS,
}
