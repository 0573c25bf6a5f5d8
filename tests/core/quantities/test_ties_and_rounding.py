from decimal import Decimal

import pytest

from guardband.core.quantities.measurement import ABOVE, BELOW, UPPER, Limit, Measurement
from guardband.core.quantities.rounding import rounded_apart

FIVE = Decimal(5)


@pytest.mark.parametrize(
    ("strict", "censored", "outside"),
    [
        pytest.param(False, 0, False, id="5 meets at most 5"),
        pytest.param(True, 0, True, id="5 is not below 5"),
        pytest.param(True, BELOW, False, id="less than 5 is below 5"),
        pytest.param(False, ABOVE, True, id="more than 5 is not at most 5"),
    ],
)
def test_a_tie_on_the_limit(strict, censored, outside):
    assert Limit(upper=FIVE, upper_strict=strict).excludes(Measurement(FIVE, censored=censored), UPPER) is outside


@pytest.mark.parametrize(
    ("value", "printed"), [("4.74", "4.7"), ("4.96", "4.96"), ("5.0004", "5.0004"), ("5.00", "5.0")]
)
def test_a_rounded_figure_stays_on_its_side_of_the_limit(value, printed):
    assert str(rounded_apart(Decimal(value), 1, [FIVE])) == printed
