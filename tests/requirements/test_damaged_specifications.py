"""Whatever a specification holds, it gives decisions or an error with its place."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import guardband
from laboratory import EXAMPLES, damaged, write

WORDS = [
    *"+-*/^(),% ", "[A]", "[B]", "[C]", "[F]", "[", "]", "0", "1.5", "1e99", " mg/l", " µg/l", " if ", " else ", " < ",
    "mean(", "sd(", "max(", "count_above(", "geometric_mean(", "round_up(", "sqrt(", "ln(",
]  # fmt: skip
SPECIFICATION = """format: 1
id: s
edition: 1
title: S
limits:
  - {parameter: A, limit: "-", unit: mg/l}
  - {parameter: B, limit: "-", unit: µg/l}
  - {parameter: F, unit: mg/l, %s}
"""
RESULTS = "sample,parameter,result,uncertainty,unit\nX,A,2,0.2,mg/l\nX,B,0,1,µg/l\nY,A,<1,,mg/l\nY,F,3,1,mg/l\n"


def decides_or_is_located(results, text):
    try:
        decisions = list(guardband.evaluate(results, limits=write("s.yaml", text), policy="simple-acceptance@1"))
    except guardband.GuardbandError as error:
        assert all(problem.place and problem.text("pl") for problem in error.problems)
    else:
        assert decisions and all(each.statement for each in decisions)


@settings(max_examples=150)
@given(
    st.sampled_from(['from: "%s", limit: "5"', 'limit: {upper: "%s"}', 'limit: {within: "%s", of: "[A]"}']),
    st.lists(st.sampled_from(WORDS), min_size=1, max_size=5).map("".join),
)
def test_any_formula(form, formula):
    decides_or_is_located(write("r.csv", RESULTS), SPECIFICATION % (form % formula))


@pytest.mark.parametrize("name", ["food", "mains-water", "multimeter", "solvents-in-air"])
@settings(max_examples=40)
@given(random=st.randoms(use_true_random=False))
def test_any_damage_to_an_example(name, random):
    text = (EXAMPLES / "specifications" / f"{name}.yaml").read_text(encoding="utf-8")
    decides_or_is_located(EXAMPLES / f"{name}.csv", damaged(text, random))
