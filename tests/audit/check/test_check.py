import shlex

import pytest

import guardband
from laboratory import CATALOGUE, POLICY, edit, edited, our_policy, our_wording, write


def found(*targets):
    return {(problem.code, problem.severity) for problem in guardband.check(*targets).problems} - {
        ("zone_without_example", "warning")
    }


def test_the_shipped_policies_and_the_examples_have_no_errors_and_no_zone_without_example(examples):
    assert guardband.check().problems == ()
    assert {problem.code for problem in guardband.check(*CATALOGUE.references()).problems} == {"declared_risk_exceeded"}


@pytest.mark.parametrize(
    ("policy", "figure", "words"),
    [
        ("zpd-3", "97.7 %", "does_not_conform"),  # Φ(2)
        ("zpd-3", "4.9 %", "k = 1.65"),  # 1 − Φ(1.65)
        ("zpd-4", "4.6 %", "second tail"),  # 2 (1 − Φ(2))
        ("guard-band-binary", "97.7 %", "does_not_meet"),
    ],
)
def test_a_false_promise_is_found_with_an_input_that_shows_it(cli, policy, figure, words):
    [problem] = [
        each
        for each in guardband.check(policy).warnings
        if figure in each.sentence("en") and words in each.sentence("en")
    ]
    shown = cli(*shlex.split(problem.command)[1:], "--format", "json").json
    assert "declared_risk_exceeded" in shown["notes"] and f"{shown['risk'] * 100:.1f} %" == figure


def test_warnings_fail_only_under_strict(cli):
    assert [
        cli("check", *options).status
        for options in (["zpd-3"], ["zpd-3", "--strict"], ["zpd-1", "ntl-result", "--strict"])
    ] == [0, 1, 0]


def test_zones_out_of_order_or_unreachable():
    our_policy(
        "  - outcome: bad",
        "  - outcome: near\n    verdict: conditional_pass\n    until: {inside: 2 * w, edge: included}\n  - outcome: bad",
    )
    assert found() == {("zone_unreachable", "error"), ("edges_out_of_order", "warning")}


def test_examples_are_run_and_missing_ones_named():
    our_policy(
        "wording:",
        "examples:\n  - name: x\n    given: {result: 4, uncertainty: 2, limit: 5}\n    expect: {verdict: pass}\nwording:",
    )
    missing, failing = guardband.check().problems
    assert missing.sentence("en") == "No example reaches the zone “fine”."
    assert failing.place.line == 19 and "expects verdict: pass, but the policy gives fail" in failing.sentence("en")


def test_a_formula_that_can_fail_is_shown():
    our_policy("r * U", "limit / U")
    assert ("formula_fails", "warning") in found()


@pytest.mark.parametrize(
    ("template", "change", "code"),
    [
        ("{{ result }} is fine.", (), "same_sentence"),
        ("{{ verdict }}", ("zones:", "censored: {opinion_when: true}\nzones:"), "opinion_unmarked"),
        (
            "{{ verdict }} {{ declared_risk }}",
            ("    verdict: fail", "    verdict: fail\n    declared_risk: 100%"),
            "correction_missing",
        ),
        ('{% if verdict != "no_statement" %}{{ verdict }}{% endif %}', (), "says_nothing"),
        ('{{ verdict }}{% if verdict == "fail" %}{{ parameters.rr }}{% endif %}', (), "undefined"),
    ],
)
def test_wording_that_would_mislead(template, change, code):
    our_wording(template, *change)
    assert found() == {(code, "error")}


def test_an_examples_acceptance_limit_must_be_exact():
    guardband.new("ours", source="zpd-3")
    edit("policies/ours/1.yaml", "w: r * U", "w: 0.6 * r * U")
    assert any(
        "acceptance_upper: 0.2, but the policy gives 0.24" in each.sentence("en") for each in guardband.check().errors
    )


def test_a_guard_band_that_is_a_bare_percentage():
    our_policy("r * U", "10%")
    assert found() == {("bare_percentage", "warning")}


@pytest.mark.parametrize(("bound", "count"), [("200", 1), ("200%", 0), ("1", 0)])
def test_a_bound_of_a_percentage_without_its_sign_is_told(bound, count):
    text = edited(POLICY, "parameters:", f'parameters:\n  recovery: {{type: number, unit: "%", at_most: {bound}}}')
    found = guardband.check(write("ours.yaml", text)).warnings
    assert [each.code for each in found].count("bound_without_sign") == count
