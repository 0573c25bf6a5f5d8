"""The formula functions for global risk over a population of items (JCGM 106:2012, 9.5).

The integrals are in `integrals`, which is imported on first use, since SciPy takes longer than a whole `decide`.
"""

from decimal import ROUND_CEILING, Decimal
from types import ModuleType

from guardband.core.formulas.gauge import Gauge, Population, Sorting
from guardband.core.quantities.exact import TWO, Number, add, divide, from_float, significant, subtract, tidy

SHAPES = ("normal", "gamma")
_GUARD_BAND_DIGITS = 9


def _integrals() -> ModuleType:
    from guardband.core.formulas import integrals

    return integrals


def population(shape: str, mean: Number, sd: Number, gauge: Gauge) -> Population:
    if shape not in SHAPES or sd <= 0 or (shape == "gamma" and mean <= 0):
        raise ValueError("no such population")
    return Population(shape, mean, sd)


def centred_population(in_tolerance: Number, gauge: Gauge) -> Population:
    """The normal population, midway between two limits, of which this share lies between them."""
    if gauge.lower is None or gauge.upper is None or not 0 < in_tolerance < 1:
        raise ValueError("no such population")
    half_width = divide(subtract(gauge.upper, gauge.lower), TWO)
    sd = float(half_width) / _integrals().coverage_factor(float(in_tolerance))
    return population("normal", add(gauge.lower, half_width), from_float(sd), gauge)


def _sorting(items: Population, gauge: Gauge) -> Sorting:
    lower = float("-inf" if gauge.lower is None else subtract(gauge.lower, items.mean))
    upper = float("inf" if gauge.upper is None else subtract(gauge.upper, items.mean))
    return Sorting(items.shape, float(items.mean), float(items.sd), lower, upper, float(gauge.u))


def conforming_share(items: Population, gauge: Gauge) -> Decimal:
    return from_float(_integrals().conforming(_sorting(items, gauge)))


def risks(items: Population, gauge: Gauge, lower_band: Number, upper_band: Number) -> tuple[float, float]:
    """False acceptance and false rejection, with these guard bands."""
    accept, reject = _integrals().risks(_sorting(items, gauge), float(lower_band), float(upper_band))
    return max(0.0, accept), max(0.0, reject)


def false_accept(guard_band: Number, items: Population, gauge: Gauge) -> Decimal:
    """The share of all items that are out of tolerance and are accepted."""
    return from_float(risks(items, gauge, guard_band, guard_band)[0])


def false_reject(guard_band: Number, items: Population, gauge: Gauge) -> Decimal:
    """The share of all items that are in tolerance and are rejected."""
    return from_float(risks(items, gauge, guard_band, guard_band)[1])


def guard_band(target: Number, items: Population, gauge: Gauge) -> Decimal:
    """The narrowest one, never negative, that keeps false acceptance at or under the target."""
    if not 0 < target < 1:
        raise ValueError("no such target")
    solved = from_float(_integrals().guard_band(_sorting(items, gauge), float(target)))
    return tidy(significant(solved, _GUARD_BAND_DIGITS, ROUND_CEILING))
