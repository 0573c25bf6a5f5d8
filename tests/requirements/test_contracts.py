from datetime import datetime

import pytest

import guardband
from guardband import GuardbandError
from laboratory import POLICY, edit, edited, judged, write
from spreadsheets import xlsx

CONTRACT = """\
format: 1
id: c
client: Client
reference: 7/2026
valid_from: "2026-01-01"
valid_until: "2026-12-31"
rules:
  - when: {parameter: [Lead, Zinc], columns: {Site: [well, tap]}}
    policy: zpd-1@1
  - when: {limit: upper}
    policy: zpd-3@1
    set: {r: 1.5}
  - when: {limit: two-sided}
    policy: zpd-4@1
amendments:
  - from: "2026-07-01"
    rules:
      - policy: simple-acceptance@1
"""
HEAD = "parameter;result;uncertainty;limit;Site;date\n"


@pytest.fixture(autouse=True)
def contract(folder):
    return write("contracts/c.yaml", CONTRACT)


@pytest.mark.parametrize(
    ("row", "answer"),
    [
        ("lead;44;5;50;Tap;2026-01-01", "zpd-1"),
        ("Lead;44;5;50;lake;30.06.2026", "zpd-3"),
        ("pH;7;1;6-9;;1 marca 2026 r.", "zpd-4"),
        ("Lead;44;5;50;tap;01.07.2026", "simple-acceptance"),
        ("Lead;44;5;50;tap;31.12.2026", "simple-acceptance"),
        ("Light;44;5;>=50;;2026-02-01", "no_matching_rule"),
        ("Light;44;5;;;2026-02-01", "limit_missing"),
        ("Lead;44;5;50;;2025-12-31", "outside_contract"),
        ("Lead;44;5;50;;2027-01-01", "outside_contract"),
        ("Lead;44;5;50;;", "zpd-3"),
        ("Lead;44;5;50;;03/07/2026", "ambiguous_date"),
        ("Lead;44;5;50;;spring", "unreadable_date"),
    ],
)
def test_the_contract_chooses_by_row_and_date(row, answer):
    [decision] = judged(HEAD + row, contract="c", date="2026-03-01")
    assert (decision.reason or decision.policy) == answer
    assert decision.policy_source == (None if decision.reason else "contract")
    assert "7/2026" in decision.statement or answer not in ("outside_contract", "no_matching_rule")


def test_other_dates_settle_a_slashed_one_and_workbook_dates_count():
    assert judged(HEAD + "A;1;1;50;;03/07/2026\nA;1;1;50;;25/07/2026", contract="c")[0].date == "2026-07-03"
    book = xlsx({"A": [["result", "limit", "Data pobrania"], [1, 5, (datetime(2026, 8, 1, 9, 30), "dd.mm.yyyy")]]})
    assert judged(book, contract="c")[0].policy == "simple-acceptance"


def test_a_column_that_a_rule_needs_must_be_there():
    given = {"contract": "c", "date": "2026-03-01", "parameter": "Lead", "result": 44, "uncertainty": 5, "limit": 50}
    assert guardband.decide(**given).reason == "column_missing"
    assert guardband.decide(**given, extra={"site": "tap"}).verdict == "pass"
    overridden = guardband.decide(**given, extra={"Site": ""}, settings={"r": 1})
    assert (overridden.verdict, overridden.notes) == ("pass", ("contract_overridden",))


def test_an_unpinned_policy_is_taken_in_the_edition_of_the_rows_date():
    write("policies/ours/1.yaml", POLICY)
    write("policies/ours/2.yaml", edited(POLICY, '"1"', '"2"') + 'valid_from: "2026-10-01"\n')
    edit("contracts/c.yaml", "simple-acceptance@1", "ours")
    assert [each.edition for each in judged(HEAD + "A;1;1;5;;2026-09-30\nA;1;1;5;;2026-10-01", contract="c")] == [
        "1",
        "2",
    ]


def test_two_clients_get_different_verdicts_and_a_prescribed_rule_comes_first(examples):
    waterworks, bottler = (
        list(guardband.evaluate("drinking-water.csv", contract=name)) for name in ("waterworks", "bottler")
    )
    assert [(first.verdict, second.verdict) for first, second in zip(waterworks, bottler, strict=True)][10] == (
        "conditional_pass",
        "fail",
    )
    assert {(each[7].policy, each[7].policy_source) for each in (waterworks, bottler)} == {
        ("prescribed", "specification")
    }
    assert "wynik" in waterworks[0].statement and "result" in bottler[0].statement


@pytest.mark.parametrize(
    ("change", "code", "line"),
    [
        (("{limit: two-sided}", "{limit: upper, parameter: Lead}"), "rule_shadowed", 13),
        (("{limit: upper}", "{parameter: Zinc, columns: {site: TAP}}"), "rule_shadowed", 10),
        (("zpd-4@1", "zpd-3@1"), "kind_not_covered", 13),
        (("zpd-4@1", "zpd-4"), "not_pinned", 14),
        (("zpd-4@1", "zpd-4@7"), "no_edition", 14),
        (("r: 1.5", "r: -1"), "out_of_bounds", 11),
        (("r: 1.5", "r: 1,5"), "decimal_comma", 12),
        (("2026-01-01", "2025-01-01", "zpd-1@1", "ntl-result@02"), "not_in_force", 9),
        (("2026-07-01", "2027-07-01"), "amendment_date", 16),
        (("rules:", "specification: nothing@1\nrules:"), "no_specification", 7),
    ],
)
def test_check_finds(change, code, line):
    assert guardband.check("c").problems == ()
    edit("contracts/c.yaml", *change)
    assert [(problem.code, problem.place.line) for problem in guardband.check("c").problems] == [(code, line)]


def test_a_fault_in_any_rule_stops_the_job_before_it_starts():
    edit("contracts/c.yaml", "zpd-4@1", "zpd-9@1")
    with pytest.raises(GuardbandError, match=r"c\.yaml:14"):
        judged(HEAD + "A;1;1;5;;", contract="c")


def test_a_rule_for_carbon_monoxide_leaves_cobalt_alone():
    edit("contracts/c.yaml", "{parameter: [Lead, Zinc], columns: {Site: [well, tap]}}", "{parameter: CO}")
    limits = write("limits.csv", "parameter,limit\nCo,0.02\nCO,23")
    decisions = judged("parameter,result,uncertainty\nCo,1,1\nCO,1,1", contract="c", limits=limits, date="2026-03-01")
    assert [each.policy for each in decisions] == ["zpd-3", "zpd-1"]
