"""Acceptance limits, edges and guard bands in print."""

import re
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import guardband
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import judge
from guardband.core.wording.figures import FIGURES, acceptance_in_print
from guardband.judging.decision import trace_of
from guardband.reports.diagrams.zone_diagrams import rule_diagram
from laboratory import decide, our_policy, rule

CLOCK = ("rss@1", "10000000.002", "0.004", "9999999.99..10000000.01")


def test_ten_megahertz_keeps_the_digits_that_matter():
    # √(0.01² − 0.004²) = 0.00916515…
    decision = decide(*CLOCK, unit="Hz")
    assert "Acceptance interval: 9999999.990835–10000000.009165 Hz." in decision.statement
    assert any("L − w = 10000000.009165," in step.text for step in guardband.explain(decision))
    found = trace_of(decision).working
    labels = re.findall(">([^<]+)</text>", rule_diagram(rule("rss@1"), "en", found.measurement, found.limit)[0])
    assert {"L = 10000000.01", "10000000.009165", "9999999.990835"} <= set(labels)


@given(st.integers(-3, 9), st.integers(1, 950), st.integers(2, 11), st.integers(-3, 3))
def test_a_printed_limit_is_on_the_safe_side_and_agrees_with_the_verdict(power, share, places, step):
    centre, spread = Decimal(10) ** power, Decimal(share) / 1000
    limit, uncertainty = Limit(centre - 1, centre + 1), Uncertainty(spread, spread)
    edge = judge(rule("rss@1"), Measurement(centre, uncertainty), limit).acceptance_upper
    result = round(edge, places) + Decimal(step).scaleb(-places - 1)
    found = judge(rule("rss@1"), Measurement(result, uncertainty), limit)
    printed = acceptance_in_print(found)
    assert limit.lower < found.acceptance_lower <= printed.lower < printed.upper <= edge < limit.upper
    assert (printed.lower <= result <= printed.upper) == (found.verdict == "pass")


@pytest.mark.parametrize(
    ("edge", "uncertainty", "limit", "printed"),
    [
        ("excluded", "5", "50", "< 45"),
        ("included", "5", "50", "≤ 45"),
        ("included", "5", "<50", "≤ 45"),
        ("excluded", "5", ">=20", "> 25"),
        ("excluded", "5", "20..50", "> 25 … < 45"),
        ("included", "0", "<50", "< 50"),
        ("excluded", "0", "50", "≤ 50"),
    ],
)
def test_an_acceptance_limit_has_its_own_sign(edge, uncertainty, limit, printed):
    our_policy("included", edge)
    assert FIGURES["acceptance"](trace_of(decide("ours", "30", uncertainty, limit)).working, "en") == printed


def test_a_guard_band_is_never_its_own_negative():
    our_policy("r * U", "significant_up(limit + 1.645 * u, 2) - limit", "inside", "outside")
    decision = decide("ours", "10.9", "1.0", "10")
    assert "w = −(significant_up(L + 1.645u, 2) − L)." in decision.statement
    assert decision.statement.endswith("Acceptance interval: ≤ 11.")
