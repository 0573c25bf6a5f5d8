from decimal import Decimal

import pytest

from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from laboratory import POLICY, decide, edited, our_policy, parsed

CASE = Measurement(Decimal(3), Uncertainty(Decimal(1), Decimal(1))), Limit(Decimal(0), Decimal(5))


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1/3 * 3 + 2^-1", 1.5),
        ("-2^2", -4),
        ("2.5% * 200", 5),
        ("sqrt(1/9) * 3", 1),
        ("max(1, U, 2) × 050", 100),
        ("1 if 0 < U <= 1 and not r != 1 else 2", 1),
        ("round(2.5, 0) + half_width", 5.5),
        ("u * k - abs(lower - upper)", -4),
    ],
)
def test_formulas(formula, value):
    assert judge(Rule(parsed(edited(POLICY, "  w:", f"  v: {formula}\n  w:"))), *CASE).values[0] == ("v", value)


@pytest.mark.parametrize("formula", ["9^9^9^9", "(((result/7)^64)^64)^64", "exp(1e99)", "round(U, 1e50)"])
def test_a_formula_cannot_run_away(formula):
    our_policy("r * U", formula)
    assert decide("ours", "3", "1", "5").reason == "calculation_failed"
