from pathlib import Path

import pytest

import guardband
from guardband.base.storage import confined
from guardband.records.impact import impact
from guardband.workspace.catalogue import Catalogue
from issued import BY, issue, quick_documents
from laboratory import edit, edited, our_policy, write

WATER = """\
format: 1
id: water
edition: "1"
title: Water
limits:
  - {parameter: Nitrate, limit: "50", unit: mg/l}
  - {parameter: Iron, limit: "200", unit: µg/l}
"""
RESULTS = "sample,parameter,result,uncertainty,unit\nA1,Nitrate,47.5,5,mg/l\nA1,Iron,64,10,µg/l\nB2,Nitrate,44,5,mg/l\n"


@pytest.fixture(autouse=True)
def water(monkeypatch):
    quick_documents(monkeypatch)
    write("specifications/water-1.yaml", WATER)


def report(number, **options):
    return issue(RESULTS, **{"number": number, "limits": "water@1"} | options)


def affected(old, new):
    found = impact(Catalogue(Path()), *guardband.diff(old, new)._sides)
    rows = [(each.report.number, each.before.row, each.before.verdict, each.after.verdict) for each in found.rows]
    return rows, found.reports, [notice.code for notice in found.notices]


def test_another_policy_by_client_and_report_among_the_valid_ones():
    for number, client in (("1", "Waterworks"), ("2", "Dairy"), ("3", "Dairy")):
        report(number, client=client)
    report("4", samples="B2")
    report("5", policy="rss@1")
    guardband.withdraw("3", by=BY, reason="Wrong sample")
    # 47.5 + 5 is above 50; 44 + 5 is not.
    rows = [("2", 2, "pass", "fail"), ("1", 2, "pass", "fail")]
    with confined(Path()):
        assert affected("simple-acceptance@1", "guard-band-binary@1") == (rows, 3, ["ended_left_out"])
        assert guardband.verify(register=True).ok
    assert affected("zpd-1@1", "rss@1") == ([], 0, ["none_under"])


def test_parameters_stay_as_they_were_set_and_a_lost_one_is_told():
    our_policy()
    report("1", policy="zpd-3@1", settings={"r": 1.5})
    # 44 + 1.5 × 5 is above 50 under both, as 44 + 5 would not be.
    assert affected("zpd-3@1", "ours") == ([], 1, [])
    rows = [("1", 2, "fail", "pass"), ("1", 4, "fail", "pass")]
    assert affected("zpd-3@1", "simple-acceptance@1") == (rows, 1, ["setting_dropped"])


def test_a_contract_changes_only_where_it_chose_the_old_edition():
    rules = "rules:\n- {when: {columns: {sample: B2}}, policy: rss@1}\n- {policy: simple-acceptance@1}"
    write("contracts/c.yaml", f"format: 1\nid: c\nclient: Dairy\nreference: U/1\nspecification: water@1\n{rules}")
    issue(edited(RESULTS, "44", "47.5"), policy=None, contract="c", number="1")
    assert affected("simple-acceptance@1", "guard-band-binary@1")[0] == [("1", 2, "pass", "fail")]
    write("contracts/d.yaml", edited(Path("contracts/c.yaml").read_text(), "id: c", "id: d", "B2", "A1"))
    # The rule for two limits alone goes from the one sample to the other.
    changed = [("1", 2, "pass", "no_statement"), ("1", 3, "pass", "no_statement"), ("1", 4, "no_statement", "pass")]
    assert affected("c", "d") == (changed, 1, []) and affected("d", "c") == ([], 0, ["none_under"])


def test_another_specification_with_a_limit_a_rule_and_a_sum_of_its_own():
    report("1")
    later = edited(WATER, '"1"', '"2"', '"200",', '"70", prescribes: {policy: guard-band-binary@1},')
    write("specifications/water-2.yaml", later + "  - {parameter: Total, sum_of: [Nitrate], limit: '45', unit: mg/l}")
    assert affected("water@1", "water@2")[0] == [
        ("1", 3, "pass", "fail"),
        ("1", None, "no_statement", "fail"),
        ("1", None, "no_statement", "pass"),
    ]


def test_a_plain_table_of_limits():
    report("1", limits=write("limits 2026.csv", "parameter,limit,unit\nNitrate,50,mg/l\nIron,200,µg/l\n"))
    write("next.csv", "parameter,limit,unit\nNitrate,45,mg/l\nIron,200,µg/l\n")
    assert affected("limits 2026.csv", "next.csv")[0] == [("1", 2, "pass", "fail")]


def test_a_report_that_cannot_be_decided_again_is_named():
    report("1")
    write("register/000001/record.zip", "spoilt")
    assert affected("simple-acceptance@1", "rss@1") == ([], 0, ["not_compared"])


def test_a_record_holds_a_specifications_seal_and_outlives_the_workspace():
    guardband.seal("water@1", approver=BY)
    number = report("1").number
    edit("specifications/water-1.yaml", '"50"', '"5"')
    assert b"specifications/1-water-1.seal" in guardband.reprint(number, record=True)
    assert guardband.verify(register=True).ok


def test_two_columns_of_one_name_are_both_decided_again():
    write("specifications/water-2.yaml", edited(WATER, '"1"', '"2"', '"200"', '"100"'))
    table = "sample,Iron [µg/l],Iron [µg/l]\nA1,150,50\n"
    issue(table, number="1", limits="water@1", accept=["parameter_repeated", "shape_guessed"])
    assert affected("water@1", "water@2")[0] == [("1", 2, "pass", "fail")]


def test_a_conclusion_that_changes_alone_is_told():
    report("1")
    write("specifications/water-2.yaml", edited(WATER, '"1"', '"2"', '"200",', '"200", required: true,'))
    [notice] = guardband.diff("water@1", "water@2", register=True)._notices
    assert notice.text("en") == "Report 1: the conclusion on the sample B2 would go from “pass” to “no statement”."


def test_a_plain_table_of_methods():
    table = "parameter,method,unit,loq\nIron,ICP,µg/l,20\n"
    report("1", methods=write("lab methods.csv", table))
    report("2")
    old, new = write("methods/lab methods.csv", table), write("methods/next.csv", edited(table, "20", "80"))
    assert affected(old, new) == ([("1", 3, "pass", "no_statement")], 1, [])
