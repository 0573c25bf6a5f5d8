"""Every operator and function that a formula may use."""

import math
import operator
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from guardband.core.formulas import global_risk, statistics
from guardband.core.quantities import exact
from guardband.core.quantities.exact import Number

Value = Decimal | Fraction | bool | str
_LARGEST_WHOLE_POWER = 64
_MOST_PLACES = 150
_TWO, _SEVERAL = ("number", "number"), ("numbers",)


class Operator(NamedTuple):
    """An operator or function: how to apply it, the types that it takes, and the type that it gives."""

    apply: Callable[..., Any]
    takes: tuple[str, ...] = ("number",)
    gives: str = "number"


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
    return Operator(lambda value: exact.from_float(function(float(value))))


def _to_places(rounding: str) -> Operator:
    return Operator(lambda value, places: exact.to_places(value, whole(places), rounding), _TWO)


def _to_significant(rounding: str) -> Operator:
    return Operator(lambda value, digits: exact.significant(value, whole(digits), rounding), _TWO)


FUNCTIONS = {
    "abs": Operator(exact.magnitude),
    "min": Operator(min, _TWO),
    "max": Operator(max, _TWO),
    "sqrt": Operator(statistics.square_root),
    "round": _to_places(ROUND_HALF_UP),
    "exp": _in_floats(math.exp),
    "ln": _in_floats(math.log),
    "log10": _in_floats(math.log10),
    "normal_cdf": _in_floats(lambda z: math.erfc(-z / math.sqrt(2)) / 2),
}
# A policy may have given these names to its own values before they were functions, and still may.
RESERVED = frozenset(FUNCTIONS)
FUNCTIONS |= {
    "round_up": _to_places(ROUND_CEILING),
    "round_down": _to_places(ROUND_FLOOR),
    "significant": _to_significant(ROUND_HALF_UP),
    "significant_up": _to_significant(ROUND_CEILING),
    "significant_down": _to_significant(ROUND_FLOOR),
    "count": Operator(lambda values: Decimal(len(values)), _SEVERAL),
    "count_above": Operator(statistics.count_above, ("numbers", "number")),
    "sum": Operator(statistics.total, _SEVERAL),
    "mean": Operator(statistics.mean, _SEVERAL),
    "sd": Operator(statistics.deviation, _SEVERAL),
    "geometric_mean": Operator(statistics.geometric_mean, _SEVERAL),
    "geometric_sd": Operator(statistics.geometric_deviation, _SEVERAL),
    "energy_sum": Operator(statistics.energy_sum, _SEVERAL),
    "energy_mean": Operator(statistics.energy_mean, _SEVERAL),
    "percentile": Operator(statistics.nearest_rank, ("numbers", "number")),
    "student_t": Operator(statistics.student_t, _TWO),
}
# These are given one more argument than is written: the name `GAUGE`, for the row's limits and uncertainty.
GAUGE = "the gauge"
OF_POPULATIONS = {
    "population": Operator(global_risk.population, ("text", "number", "number"), "population"),
    "centred_population": Operator(global_risk.centred_population, gives="population"),
    "conforming_share": Operator(global_risk.conforming_share, ("population",)),
    "global_false_accept": Operator(global_risk.false_accept, ("number", "population")),
    "global_false_reject": Operator(global_risk.false_reject, ("number", "population")),
    "global_guard_band": Operator(global_risk.guard_band, ("number", "population")),
}
FUNCTIONS |= OF_POPULATIONS
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
OPERATORS = {
    "+": Operator(exact.add, _TWO),
    "-": Operator(exact.subtract, _TWO),
    "*": Operator(exact.multiply, _TWO),
    "/": Operator(exact.divide, _TWO),
    "^": Operator(_power, _TWO),
    "negative": Operator(exact.negate),
    "not": Operator(operator.not_, ("boolean",), "boolean"),
    **{sign: Operator(compare, _TWO, gives="boolean") for sign, compare in COMPARISONS.items()},
    **FUNCTIONS,
}
