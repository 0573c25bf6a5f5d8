from decimal import Decimal

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import guardband
from guardband import GuardbandError
from guardband.base.yaml_schema import schema_of
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import judge
from guardband.core.rules.rule import Rule
from laboratory import CATALOGUE, POLICY, codes, damaged, edited, our_policy, parsed

CASE = Measurement(Decimal(3), Uncertainty(Decimal(1), Decimal(1))), Limit(Decimal(0), Decimal(5))


def test_all_problems_come_at_once_with_their_lines(cli):
    our_policy("title:", "titel:", "default: 1,", "default: 1,5,", "r * U", "r * V", "general@1", "nothing@1")
    run = cli("check", "--lang", "pl")
    assert run.status == 1
    assert [line.split(":")[1] for line in run.out.splitlines() if "błąd" in line] == ["4", "7", "9", "16"]
    assert "      w: r * V\n             ^" in run.out


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_an_editor_finds_no_fault_in_a_shipped_policy(reference):
    data = yaml.safe_load(CATALOGUE.find(reference).policy.document.text)
    assert list(Draft202012Validator(schema_of("policy")).iter_errors(data)) == []


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a: " + "[" * 500 + "]" * 500, "too_complex"),
        (
            "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9)),
            "too_complex",
        ),
        ("a: &a [*a]", "needs_quotes"),
        ("a: !!python/object/apply:os.getcwd []", "needs_quotes"),
        ("a: " + "x" * (1 << 20), "too_large"),
        (edited(POLICY, "r * U", "U + " * 200 + "U"), "formula_too_long"),
        (edited(POLICY, "r * U", "-" * 400 + "U"), "formula_too_long"),
        (edited(POLICY, "r * U", "1e999999999"), "number_too_long"),
        (
            edited(POLICY, "r * U", "v0\n" + "".join(f"  v{n}: v{n + 1}\n" for n in range(40)) + "  v40: U"),
            "chain_too_long",
        ),
    ],
    ids=lambda value: value[-24:],
)
def test_input_past_a_limit_is_refused(text, code):
    with pytest.raises(GuardbandError) as error:
        parsed(text)
    assert code in codes(error)


@pytest.mark.parametrize("setting", [{"r": "0"}, {"r": "wide"}, {"rr": "1"}, {"r": "NaN"}])
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(GuardbandError, match="parameter"):
        guardband.decide(policy="zpd-3", result="1", settings=setting)


def loads_or_is_located(text):
    try:
        found = judge(Rule(parsed(text)), *CASE)
    except GuardbandError as error:
        assert all(problem.place and problem.text("pl") for problem in error.problems)
    else:
        assert found.verdict


WORDS = [
    "U",
    "r",
    "w",
    "result",
    "limit",
    "conformity",
    "0",
    "1",
    "2.5",
    "%",
    "1e9",
    "(",
    ")",
    "+",
    "-",
    "*",
    "/",
    "^",
    "<",
    "==",
    " if ",
    " else ",
    " and ",
    "not ",
    "min(",
    "sqrt(",
    "ln(",
    ",",
    ".",
    "'a'",
    "true",
    " ",
    "[",
    "lambda",
    "_",
    "ż",
    "\\",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=8).map("".join))
def test_any_formula_gives_a_value_or_a_located_error(formula):
    loads_or_is_located(edited(POLICY, "r * U", "'" + formula.replace("'", "''") + "'"))


@settings(max_examples=400)
@given(
    st.sampled_from(["zpd-3", "ntl-result", "wsse-lighting", "rounded-limit", "guarded-rejection"]),
    st.randoms(use_true_random=False),
)
def test_any_damaged_policy_gives_a_value_or_a_located_error(reference, random):
    loads_or_is_located(
        damaged(CATALOGUE.find(reference).policy.document.text.partition("interpretations:")[0], random)
    )
