"""A share of the limit that is subtracted from the result, as for a validated emission."""

from pathlib import Path

import pytest

from guardband.base.problems import GuardbandError
from guardband.core import load_policy

POLICY = """
format: 1
id: validated
edition: "1"
title: Validated value
limits: [%s]
correction: {offset: -20%% * limit, label: validated}
zones:
  - {outcome: meets, verdict: pass, until: {inside: 0, edge: included}}
  - {outcome: exceeds, verdict: fail}
wording: general@1.1
"""


def policy(limits):
    Path("p.yaml").write_text(POLICY % limits, encoding="utf-8")
    return load_policy("p.yaml")


@pytest.mark.parametrize(
    ("result", "limit", "compared", "verdict"),
    [
        ("230", "200", "190", "pass"),
        ("240", "200", "200", "pass"),
        ("241", "200", "201", "fail"),
        ("61", "50", "51.0", "fail"),
    ],
)
def test_the_value_that_was_compared_is_printed(result, limit, compared, verdict):
    judged = policy("upper").judge(result=result, limit=limit)
    assert judged.verdict == verdict
    assert f"{result} (validated: {compared})" in judged.statement("en")


def test_it_is_refused_where_there_may_be_two_limits():
    with pytest.raises(GuardbandError, match="one-sided"):
        policy("upper, two-sided").judge(result="1", limit="2")
