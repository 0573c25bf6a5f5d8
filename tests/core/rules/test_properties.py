import decimal
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import judge
from laboratory import CATALOGUE, rule, verdict

ORDER = ["pass", "conditional_pass", "conditional_fail", "fail"]
ANY_LIMIT = [name for name in CATALOGUE.references() if len(CATALOGUE.find(name).policy.limits) == 3]
numbers = st.builds(lambda digits, places: Decimal(digits).scaleb(-places), st.integers(-9999, 9999), st.integers(0, 4))
sizes = numbers.map(abs)
spreads = st.one_of(
    sizes.map(lambda size: Uncertainty(size, size)), st.tuples(sizes, sizes).map(lambda pair: Uncertainty(*pair))
)
steps = st.sampled_from(
    [Decimal(step) for step in ("-2", "-1.0001", "-1", "-0.5", "0", "0.0001", "0.9999", "1", "1.5")]
)


@given(numbers, sizes.filter(bool), steps, st.booleans())
def test_ties_agree_with_exact_fractions(limit, u, step, strict):
    x = limit + step * u
    exact, edge, band = Fraction(x), Fraction(limit), Fraction(u)
    within = exact < edge if strict else exact <= edge
    rest = "conditional_pass" if within else "conditional_fail" if exact <= edge + band else "fail"
    case = Measurement(x, Uncertainty(u, u)), Limit(upper=limit, upper_strict=strict)
    assert verdict("guard-band-four-state", *case) == ("pass" if exact <= edge - band else rest)
    assert verdict("wsse-guard-band", *case) == ("pass" if exact < edge - band else rest)
    assert verdict("zpd-3", *case, r="1.5") == ("pass" if exact <= edge - Fraction(3, 2) * band else "fail")


@given(sizes.filter(bool), st.sampled_from([-1, 0, 1]))
def test_a_tie_behind_a_division_is_exact(third, nudge):
    u = third + nudge * Decimal("1e-20")
    found = verdict("wsse-simple", Measurement(Decimal(0), Uncertainty(u, u)), Limit(upper=3 * third))
    assert found == ("pass" if nudge < 0 else "no_statement")


@given(numbers, sizes.filter(bool))
def test_a_tie_behind_a_rescaled_uncertainty_is_exact(limit, u):
    spread = Uncertainty(3 * u, 3 * u, k=Decimal(3))
    assert verdict("zpd-3", Measurement(limit - 2 * u, spread), Limit(upper=limit)) == "pass"
    assert verdict("zpd-3", Measurement(limit - 2 * u + Decimal("1e-20"), spread), Limit(upper=limit)) == "fail"


@pytest.mark.parametrize("policy", ANY_LIMIT)
@given(numbers, spreads, steps, st.booleans(), st.sampled_from([-1, 0, 0, 1]), st.one_of(st.none(), sizes.filter(bool)))
def test_a_lower_limit_mirrors_an_upper_one(policy, limit, spread, step, strict, censored, width):
    x, lower = limit + step * spread.plus, None if width is None else limit - width
    upper = judge(rule(policy), Measurement(x, spread, "", censored), Limit(lower, limit, False, strict))
    mirrored = Measurement(-x, Uncertainty(spread.minus, spread.plus), "", -censored)
    other = judge(rule(policy), mirrored, Limit(-limit, None if lower is None else -lower, strict, False))
    assert (other.verdict, other.kind, other.reason, other.notes) == (
        upper.verdict,
        upper.kind,
        upper.reason,
        upper.notes,
    )
    assert other.risk == (None if upper.risk is None else pytest.approx(upper.risk, abs=1e-12))


@pytest.mark.parametrize("policy", CATALOGUE.references())
@given(numbers, spreads, steps, sizes, st.booleans())
def test_a_worse_result_never_gets_a_better_verdict(policy, end, spread, step, worse, strict):
    kind = CATALOGUE.find(policy).policy.limits[0]
    sign = -1 if kind == "lower" else 1
    limit = (
        Limit(lower=end, lower_strict=strict)
        if kind == "lower"
        else Limit(end - 100_000 if kind == "two-sided" else None, end, False, strict)
    )
    x = end + step * spread.plus
    first, second = (verdict(policy, Measurement(value, spread), limit) for value in (x, x + sign * worse))
    # A precondition may hold for one side of an asymmetric uncertainty and not for the other.
    assert "no_statement" in (first, second) or ORDER.index(first) <= ORDER.index(second)


@given(numbers, sizes.filter(bool), numbers, sizes, st.sampled_from(["1.65", "2", "2.5"]))
def test_risks_agree_with_scipy(x, u, lower, width, k):
    found = judge(
        rule("guard-band-four-state"), Measurement(x, Uncertainty(u, u, k=Decimal(k))), Limit(lower, lower + width)
    )
    normal = stats.norm(float(x), float(u) / float(k))
    inside = normal.cdf(float(lower + width)) - normal.cdf(float(lower))
    assert found.risk == pytest.approx(1 - inside if found.verdict.endswith("pass") else inside, abs=1e-8)


@pytest.mark.parametrize("distribution", ["normal", "lognormal", "rectangular"])
@pytest.mark.parametrize("policy", ["conformance-probability", "guarded-rejection"])
@given(
    st.integers(1, 30),
    st.booleans(),
    st.sampled_from([Limit(upper=Decimal(100)), Limit(lower=Decimal(100)), Limit(Decimal(100), Decimal(400))]),
)
def test_a_solved_acceptance_limit_is_where_the_verdict_turns(policy, distribution, size, relative, limit):
    spread, chosen = Uncertainty(Decimal(size), Decimal(size), relative), rule(policy, distribution=distribution)
    found = judge(chosen, Measurement(Decimal(150), spread), limit)
    ends = [(end, way) for end, way in ((found.acceptance_lower, -1), (found.acceptance_upper, 1)) if end is not None]
    assert len(ends) == 1 + (limit.kind == "two-sided")
    for end, way in ends:
        assert judge(chosen, Measurement(end, spread), limit).verdict == "pass"
        assert judge(chosen, Measurement(end + way * Decimal("1e-5"), spread), limit).verdict == "fail"


def test_the_host_programs_decimal_settings_move_no_tie():
    with decimal.localcontext(prec=2):
        case = (
            Measurement(Decimal("1234.5"), Uncertainty(Decimal("0.6"), Decimal("0.6"))),
            Limit(upper=Decimal("1235.0")),
        )
        assert verdict("zpd-3", *case) == "fail"
