"""What the cases do not hold. Figures are worked out by hand, or with SciPy."""

import math
from decimal import Decimal

import pytest
from scipy import stats

from laboratory import decide, our_policy


@pytest.mark.parametrize(
    ("policy", "given", "options", "reason"),
    [
        ("ntl-result", ("n.d.", None, None), {"unit": "mg"}, "limit_missing"),
        ("ntl-result", ("n.d.", None, ">=5"), {"unit": "mg"}, "not_numeric"),
        ("ntl-result", ("<1", None, ">=5"), {"unit": "mg"}, "limit_not_covered"),
        ("ntl-result", ("<1", None, "5"), {"unit": "mg"}, "unit_not_covered"),
        ("ntl-result", ("<9", None, "5"), {"unit": "dB(A)"}, "censored_result"),
        ("wsse-simple", ("<9", None, "5"), {}, "limit_outside_range"),
        ("wsse-simple", ("<1", "0.1", "5"), {"ulq": "4"}, "limit_outside_range"),
        ("wsse-simple", ("<1", "0.1", "5"), {"loq": "6"}, "limit_outside_range"),
        ("wsse-simple", ("<1", None, "5"), {}, "uncertainty_missing"),
        ("wsse-simple", ("0.5", "0.1", "5"), {"loq": "1"}, "uncertainty_missing"),
        ("wsse-simple", ("0", "0", "0"), {}, "uncertainty_too_large"),
        ("wsse-simple@2.1", ("-4", "1", "-10..2"), {}, "uncertainty_too_large"),
        (
            "guarded-rejection",
            ("0", "1", "5"),
            {"settings": {"distribution": "lognormal"}},
            "distribution_not_applicable",
        ),
    ],
)
def test_the_first_reason_that_applies_is_given(policy, given, options, reason):
    decision = decide(policy, *given, **options)
    assert (decision.verdict, decision.reason, decision.kind, decision.risk) == ("no_statement", reason, None, None)


def test_a_number_below_the_range_is_judged_at_its_end_with_the_ends_own_uncertainty():
    own = decide("wsse-guard-band", "0.02", "0.001", "0.30", loq="0.25", loq_uncertainty="0.10")
    assert (own.result, own.measured, own.uncertainty) == ("<0.25", "0.02", "0.10")
    assert (own.verdict, own.kind, own.notes) == ("conditional_pass", "opinion", ("below_loq",))
    relative = decide("wsse-guard-band", "900", "10%", "100", ulq="200")
    assert (relative.result, relative.verdict, relative.acceptance_upper) == (">200", "fail", 80)
    assert decide("zpd-1", "0.25", None, "1", loq="0.25").verdict == "pass"
    assert decide("zpd-1", "0.24", None, "1", loq="0.25").reason == "censored_result"


def test_an_edge_that_lands_on_the_limit_follows_the_limit():
    assert decide("wsse-guard-band", "5", "0", "5").verdict == "pass"
    strict = decide("wsse-guard-band", "5", "0", "<5")
    assert (strict.verdict, strict.risk, strict.notes) == ("fail", 0, ("uncertainty_zero", "strict_limit_decided"))
    assert "strict_limit_decided" not in decide("zpd-3", "5", "1", "<5").notes
    assert decide("conformance-probability", "5", "1", "<5", settings={"p": "0.5"}).verdict == "fail"


@pytest.mark.parametrize(
    ("k", "acceptance"), [("1.59", None), ("1.6", 45), ("2.99", 45), ("4", Decimal("47.5")), ("1", 40)]
)
def test_only_a_k_outside_the_span_is_rescaled(k, acceptance):
    decision = decide("zpd-3", "30", "5", "50", k=k)
    assert ("uncertainty_rescaled" in decision.notes) == (k not in ("1.6", "2.99"))
    assert decision.acceptance_upper == (
        acceptance or pytest.approx(50 - Decimal(10) / Decimal(k), abs=Decimal("1e-10"))
    )


def test_the_acceptance_limit_of_an_asymmetric_uncertainty_is_the_same_on_either_side():
    assert {decide("guard-band-binary", x, "+1.2/-0.8", "55").acceptance_upper for x in ("50", "60")} == {
        Decimal("53.8")
    }
    both = decide("guard-band-binary", "7", "+0.3/-0.1", "6..9")
    assert (both.acceptance_lower, both.acceptance_upper) == (Decimal("6.1"), Decimal("8.7"))


def test_a_declared_risk_is_exceeded_only_at_the_precision_printed():
    # 1 − Φ(1.958) is 2.511 %, printed as 2.5 %; 1 − Φ(1.95) is 2.559 %, printed as 2.6 %.
    assert decide("zpd-3", "45", "5", "50", k="1.958").notes == ()
    assert decide("zpd-3", "45", "5", "50", k="1.95").notes == ("declared_risk_exceeded",)
    assert decide("zpd-3", "45", "5", "50", settings={"r": "0.9"}).declared_risk is None


def test_decibels_are_judged_on_exposure():
    exposure = 10**5.45
    share = decide("ntl-result", "54.5", "30%", "55")
    assert share.risk == pytest.approx(stats.norm(exposure, 0.3 * exposure / 1.962).sf(10**5.5))
    exact = [decide("ntl-interval", x, "0", "55") for x in ("54.9", "55", "55.1")]
    assert [(each.probability_of_conformity, each.risk) for each in exact] == [(1, 0), (0.5, 0.5), (0, 0)]
    assert decide("ntl-result", "54.5", "1.2", "55", k="1").notes == ("k_ignored",)
    assert decide("ntl-result", "9000", "+4", "55").outcome == "exceeded"


def test_distributions_agree_with_scipy():
    def conformity(**options):
        return decide("conformance-probability", "10", "2", "8.5..11", **options).probability_of_conformity

    for model, options in [
        (stats.t(3, 10, 1), {"dof": "3"}),
        (stats.lognorm(0.1, scale=10), {"settings": {"distribution": "lognormal"}}),
        (stats.uniform(10 - math.sqrt(3), 2 * math.sqrt(3)), {"settings": {"distribution": "rectangular"}}),
    ]:
        assert conformity(**options) == pytest.approx(model.cdf(11) - model.cdf(8.5))


@pytest.mark.parametrize("ratio", [1, 1.5, 2, 4, 4.5, 5])
def test_method_6_follows_its_formula(ratio):
    decision = decide("z540-method-6", "0", "2", f"±{2 * ratio}")
    band = 2 * max(0, 1.04 - math.exp(0.38 * math.log(ratio) - 0.54))
    assert float(decision.acceptance_upper) == pytest.approx(2 * ratio - band)


@pytest.mark.parametrize(
    ("rounding", "result", "verdict"),
    [
        ("{mode: half_even, places: limit_places}", "0.25", "pass"),
        ("{mode: half_up, places: limit_places}", "0.25", "fail"),
        ("{mode: up, places: 2}", "0.2001", "fail"),
        ("{significant: 1}", "0.249", "pass"),
    ],
)
def test_the_rounding_is_the_policys_choice(rounding, result, verdict):
    our_policy("let:", f"rounding: {rounding}\nlet:", "{inside: w, edge: included}", "limit")
    assert decide("ours", result, None, "0.2").verdict == verdict


def test_a_converted_limit_keeps_its_place_for_rounding():
    assert [decide("rounded-limit", x, None, "10 µg/l", unit="mg/l").verdict for x in ("0.0104", "0.0105")] == [
        "pass",
        "fail",
    ]


def test_a_policy_has_its_own_reasons_and_a_zone_without_statement():
    our_policy(
        "  - outcome: bad",
        "  - outcome: unclear\n    verdict: no_statement\n    text: it is too close to call\n    until: {outside: w, edge: included}\n  - outcome: bad",
        "zones:",
        "require:\n  - {that: result >= 0, otherwise: negative_result}\nzones:",
    )
    unclear = decide("ours", "50", "5", "50")
    assert (unclear.verdict, unclear.outcome, unclear.reason, unclear.kind, unclear.risk) == (
        "no_statement",
        "unclear",
        "unclear",
        None,
        None,
    )
    assert "it is too close to call." in unclear.statement
    assert "x ≥ 0" in decide("ours", "-1", "5", "50").statement
    assert decide("ours", "-1", None, "50").reason == "uncertainty_missing"


def test_a_formula_that_fails_is_an_error_and_never_a_verdict():
    our_policy("r * U", "U / result")
    decision = decide("ours", "0", "1", "5")
    assert (decision.verdict, decision.reason) == ("error", "calculation_failed")
    assert "1.yaml:9" in decision.statement
    our_policy("r * U", "U / result", "zones:", "require:\n  - {that: result > 0, otherwise: zero}\nzones:")
    assert decide("ours", "0", "1", "5").reason == "zero"


def test_a_copy_with_another_guard_band_changes_verdict_and_statement():
    our_policy("r * U", "2.5 * r * U")
    decision = decide("ours", "40", "5", "50", lang="pl")
    assert (decision.verdict, decide("guard-band-binary", "40", "5", "50").verdict) == ("fail", "pass")
    assert "w = 2,5U" in decision.statement
