"""What a global risk is calculated from: a population of items, and the measurement that sorts them."""

from decimal import Decimal
from typing import NamedTuple

from guardband.core.quantities.exact import Number


class Gauge(NamedTuple):
    """The measurement that sorts the items: the limits, and a normal error with the standard deviation `u`."""

    lower: Decimal | None
    upper: Decimal | None
    u: Number


class Population(NamedTuple):
    """The true values of the items that come to be measured."""

    shape: str
    mean: Number
    sd: Number


class Sorting(NamedTuple):
    """A population and a gauge as floats. Limits count from the mean, so that 10 MHz ± 0.01 Hz loses no digits."""

    shape: str
    mean: float
    sd: float
    lower: float
    upper: float
    u: float
