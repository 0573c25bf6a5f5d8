"""Constants with and without units, and what else in a policy does not fit together."""

from decimal import Decimal

import pytest

import guardband
from laboratory import ROOT, codes, decide, judged, our_policy

BARE = "constant_without_unit"


def found(*changes):
    return [problem.code for problem in guardband.check(our_policy(*changes)).problems if "example" not in problem.code]


@pytest.mark.parametrize(
    ("formula", "bare"),
    [
        ("0.5", True),
        ("r", True),
        ("U + 0.5", True),
        ("max(U, 0.5)", True),
        ("U if result < 10 else 2 * U", True),
        ("0.1 * sqrt(abs(limit))", True),
        ("0.5 mg/l + U", False),
        ("max(0, r * U, 5% * limit)", False),
        ("sqrt(U^2 + (0.01 * limit)^2)", False),
        ("U if U < 0.2 * abs(limit) else 2 * U", False),
    ],
)
def test_a_bare_constant_is_warned_of_and_noted_under_a_converted_limit(formula, bare):
    assert (BARE in found("r * U", formula)) == bare
    assert (BARE in decide("ours", "400", "10", "5 mg/l", unit="µg/l").notes) == bare
    assert BARE not in decide("ours", "0.4", "0.01", "5 mg/l", unit="mg/l").notes


def test_one_named_unit_leaves_no_doubt():
    assert found("r * U", "0.5", "parameters:", "units: [mg/l]\nparameters:") == []


def test_a_constant_is_converted_or_there_is_no_statement():
    our_policy("r * U", "0.5 mg/l")
    assert [decide("ours", result, None, "5000", unit="µg/l").verdict for result in ("4500", "4501")] == [
        "pass",
        "fail",
    ]
    assert [decide("ours", "1", None, "5", unit=unit).reason for unit in ("V", None)] == [
        "unit_not_covered",
        "unit_missing",
    ]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("r * U", "2 U", "formula_broken"),
        ("r * U", "0.1 L", "formula_broken"),
        ("r * U", "1 mg/l + 1 V", "constant_in_other_unit"),
        ("r * U", '"[Nitrate] * U"', "unknown_name"),
        ("r * U", "mean(U)", "wrong_type"),
        ("r * U", "U if given(U) else 0", "not_a_parameter"),
        ("r * U", "global_guard_band(2%, 0.9)", "wrong_type"),
        ("[upper, lower, two-sided]", "[upper, value]", "declared_value_alone"),
        ("let:", "correction: {factor: 1 / result, label: x}\nlet:", "name_not_here"),
        ("let:", "correction: {factor: r - 1, label: x}\nlet:", "bad_factor"),
        ("let:", "uncertainty: {distribution: lognormal}\nglobal_risk: {at_most: 2%}\nlet:", "global_risk_is_normal"),
        ("default: 1, ", "", "no_trial_values"),
    ],
)
def test_a_slip_is_found(old, new, code):
    assert found(old, new) == [code]


@pytest.mark.parametrize("name", ["U_plus", "at_upper", "mean", "count", "population", "significant"])
def test_a_stored_policy_keeps_a_name_that_has_since_got_a_meaning(name):
    our_policy("  w: r * U", f"  {name}: 3 * U\n  w: {name}")
    assert decide("ours", "1", "1", "5").acceptance_upper == 2


def test_an_edge_at_a_value_for_two_limits():
    our_policy("{inside: w,", "{at: upper - w if at_upper else lower + 2 * w,")
    decision = decide("ours", "5", "1", "0..10")
    assert (decision.acceptance_lower, decision.acceptance_upper) == (2, 9)


def test_an_offset_leaves_the_uncertainty_as_it_was():
    our_policy("let:", "correction: {offset: -0.5 mg/l, label: less the blank}\nlet:")
    decision = decide("ours", "5000", "10%", "5000", unit="µg/l")
    assert decision.verdict == "pass" and "(less the blank: (4500 ± 500) µg/l)" in decision.statement
    assert decide("ours", "5001", "10%", "5000", unit="µg/l").verdict == "fail"


def test_zero_uncertainty_under_a_guard_band_keeps_its_verdict_and_gets_a_note():
    file = ROOT / "tests" / "cases" / "inputs" / "zero-u.csv"
    zero, usual = guardband.evaluate(file, policy="guard-band-binary")
    assert (zero.verdict, zero.notes, usual.verdict) == ("pass", ("uncertainty_zero",), "fail")
    assert "uncertainty_zero" not in usual.notes
    assert not any(each.notes for each in guardband.evaluate(file, policy="simple-acceptance"))
    assert decide("guard-band-binary", "0", "0", "5").notes == ()
    assert decide("conformance-probability", "1", "0", "5").notes == ("uncertainty_zero",)


def test_a_parameter_may_measure_something_else_than_the_result():
    parameter = "  t: {type: number, unit: °C, column: Temperature}\n  r:"
    our_policy(
        "  r:", parameter, "  w: r * U", "  over: t - 20 °C\n  w: 1 mg/l if over > 5 °C else 0.1 mg/l * (t / 20 °C)"
    )
    rows = "result,limit,unit,Temperature [°C]\n4,5,mg/l,26\n4,5,mg/l,10\n4,5000,µg/l,26\n4,5,mg/l,\n"
    assert [each.acceptance_upper for each in judged(rows, policy="ours")] == [4, Decimal("4.95"), 4000, None]


def test_an_example_may_expect_a_named_value():
    example = 'examples: [{name: x, given: {result: "1", uncertainty: "0.25", limit: "5"}, expect: {values: {w: %s}}}]\nwording:'
    for figure, fails in (("0.25", False), ("0.3", False), ("0.26", True)):
        assert ("example_fails" in codes(guardband.check(our_policy("wording:", example % figure)))) == fails
