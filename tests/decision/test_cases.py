from decimal import Decimal

import pytest

from laboratory import cases, decide


def decided(case):
    options = {name: case[name] for name in ("k", "dof") if case.get(name)}
    settings = dict(pair.split("=") for pair in case["set"].split())
    return decide(case["policy"], case["result"], case["uncertainty"], case["limit"], settings=settings, **options)


def to_its_last_digit(text):
    return pytest.approx(float(text), abs=0.51 * 10 ** Decimal(text).as_tuple().exponent)


@pytest.mark.parametrize("case", cases("lab-rules.csv"), ids=lambda case: " ".join(list(case.values())[:6]))
def test_laboratory_rule(case):
    decision = decided(case)
    assert (decision.verdict, decision.kind or "", decision.reason or "") == (
        case["verdict"],
        case["kind"],
        case["reason"],
    )
    assert decision.outcome == (case["outcome"] or decision.outcome)
    if case["risk"]:
        assert decision.risk == to_its_last_digit(case["risk"])
    if case["exceedance_risk"]:
        assert decision.values["exceedance_risk"] == to_its_last_digit(case["exceedance_risk"])


@pytest.mark.parametrize("case", cases("published.csv"), ids=lambda case: case["source"])
def test_published_example(case):
    decision = decided(case)
    assert decision.verdict == case["verdict"]
    if case["field"]:
        assert float(getattr(decision, case["field"])) == to_its_last_digit(case["expected"])
