"""Correcting a table by pointing, and remembering that."""

import io
import re
from pathlib import Path

import pytest

import guardband

RULE = {"rule": "policy:simple-acceptance@1", "requirement": "PN-1"}
WIDE = "Nr,Alpha,Beta\nxx,10,2\nS1,5,3\n"


def evaluated(ask, text, pointed):
    return ask("/evaluate", data=RULE | pointed | {"file": (io.BytesIO(text.encode()), "export.csv")}).json


def verdicts(html):
    return re.findall(r'class="badge (\w+)', html.partition('class="verdicts"')[2])


@pytest.mark.parametrize(
    ("text", "pointed", "expected"),
    [
        ("a,b\n7,5\n", {"column:a": "result", "column:b": "limit"}, ["fail"]),
        ("result,limit,b\n7,5,4\n", {"column:b": "result", "column:result": "ignore"}, ["pass"]),
        (WIDE, {"column:Nr": "sample", "column:Alpha": "wide", "row:2": "limit"}, ["pass", "fail"]),
        ("What,Top,One,Two\nLead,10,5,12\n", {"column:What": "parameter", "column:Top": "limit", "column:One": "crosstab"}, ["pass", "fail"]),
        ("result,limit\nx,y\nlimit,result\n7,5\n", {"row:3": "header_row"}, ["pass"]),
        ("result,limit,flag\n7,10,qq\n", {"flag:qq": "above"}, ["no_statement"]),
    ],
)  # fmt: skip
def test_what_was_pointed_at_is_used_and_then_remembered(ask, text, pointed, expected):
    answer = evaluated(ask, text, pointed)
    assert verdicts(answer["parts"]["results"]) == expected
    assert verdicts(ask(ask("/layouts", data=RULE | pointed | answer["values"]).json["go"]).text) == expected
    decisions = guardband.evaluate(io.BytesIO(text.encode()), policy="simple-acceptance", workspace="lab")
    assert [each.verdict for each in decisions] == expected


def test_a_remembered_layout_is_corrected_in_its_place(ask):
    text = "a,b,c\n7,5,9\n"
    for pointed, expected in (({"column:a": "result", "column:b": "limit"}, "fail"), ({"column:c": "limit"}, "pass")):
        ask("/layouts", data=RULE | pointed | evaluated(ask, text, pointed)["values"])
        assert verdicts(evaluated(ask, text, {})["parts"]["results"]) == [expected]
    assert len(list(Path("lab/layouts").iterdir())) == 1


def test_a_correction_that_cannot_be_can_be_taken_back(ask):
    parts = evaluated(ask, "result,limit\n7,5\n", {"column:result": "result", "column:limit": "result"})["parts"]
    assert "Two columns are set to" in parts["results"] and parts["reading"].count('value="result" selected') == 2


def test_corrections_that_were_not_remembered_are_in_the_record_and_in_an_amendment(ask, state):
    run = evaluated(ask, "n,a,b\nS1,7,5\n", {"column:n": "sample", "column:a": "result", "column:b": "limit"})[
        "address"
    ]
    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', ask(f"{run}/issue").text)[1]
    asked = {"action": "issue", "by": "Manager", "sample": "S1", "accept": "policy_unapproved"}
    issued = ask(f"{run}/issue", data=asked | {"fingerprint": fingerprint})
    ask("/runs/forget", data={})
    assert guardband.verify(register=True, workspace="lab").ok
    amended = ask(issued.json["go"].partition("?")[0] + "/amend", data={})
    assert verdicts(ask(amended.json["go"]).text) == ["fail"]


HEAD = "Sample,Parameter,Result,Limit"
TWO_TABLES = f"{HEAD}\nA,Pb,2,5\nA,Cd,3,5\n\nSecond series\nLimit,Parameter,Sample,Result\n5,Pb,B,7\n"


@pytest.mark.parametrize(
    ("text", "pointed", "expected"),
    [
        (f"{HEAD},QC status\nA,Pb,2,5,Failed\nA,Cd,2,5,OK\n", {"column:QC status": "ignore"}, ["pass", "pass"]),
        (f"{HEAD},QC status\nA,Pb,2,5,Failed\nA,Cd,2,5,OK\n", {"column:QC status": "valid"}, ["no_statement", "pass"]),
        (f"{HEAD},Min\nA,Pb,2,5,1\nA,Cd,2,5,3\n", {"column:Min": "lower", "column:Limit": "upper"}, ["pass", "fail"]),
        (f"{HEAD},Min\nA,Pb,2,5,1\nA,Cd,2,5,3\n", {"column:Min": "lower"}, ["pass", "fail"]),
        (f"{HEAD},Min\nA,Pb,2,5,1\nA,Cd,2,5,3\n", {"column:Min": "ignore"}, ["pass", "pass"]),
        (f"{HEAD},Flag\nA,Pb,2,5,qq\n", {"flag:qq": "harmless"}, ["pass"]),
        (f"{HEAD}\nA,Pb,2,5\nA,Cd,spilt,5\n", {"word:spilt": "no_number"}, ["pass", "no_statement"]),
        (f"{HEAD}\nA,Pb,2,5\nA,Cd,-999,5\n", {"word:-999": "no_number"}, ["pass", "no_statement"]),
        (f"{HEAD}\nA,Pb,2,5\nA,Cd,9999,5\n", {"word:9999": "no_number"}, ["pass", "no_statement"]),
    ],
)  # fmt: skip
def test_a_fault_in_a_row_names_a_control_that_is_there_and_cures_it(ask, text, pointed, expected):
    results = evaluated(ask, text, {})["parts"]["results"]
    assert "How the file was read" in results and not re.search(r"layout|--[a-z]|guardband [a-z]", results)
    chosen = {}
    for name, value in pointed.items():
        reading = evaluated(ask, text, chosen)["parts"]["reading"]
        assert f'value="{value}"' in reading.partition(f'name="{name}"')[2].partition("</select>")[0]
        chosen[name] = value
    answer = evaluated(ask, text, pointed)
    assert verdicts(answer["parts"]["results"]) == expected
    assert verdicts(ask(ask("/layouts", data=RULE | pointed | answer["values"]).json["go"]).text) == expected


def test_of_several_tables_one_is_chosen(ask):
    parts = evaluated(ask, TWO_TABLES, {})["parts"]
    assert "Table to judge" in parts["results"] and not verdicts(parts["results"]) and "Cd" in parts["reading"]
    tables = re.findall(r'value="(\d+-\d+)"[^>]*>([^<]+)', parts["reading"])
    assert [label for _, label in tables] == ["1: up to row 5", "2: from row 6"]
    for (table, _), expected in zip(tables, (["pass", "pass"], ["fail"]), strict=True):
        parts = evaluated(ask, TWO_TABLES, {"table": table})["parts"]
        assert verdicts(parts["results"]) == expected and "2: from row 6" in parts["reading"]


def test_a_table_far_down_the_file_is_shown(ask):
    text = TWO_TABLES.replace("A,Cd,3,5\n", "".join(f"A,P{at},3,5\n" for at in range(300)))
    parts = evaluated(ask, text, {"table": "305-0"})["parts"]
    assert verdicts(parts["results"]) == ["fail"] and 'name="row:306"' in parts["reading"]


@pytest.mark.parametrize(("text", "part"), [(TWO_TABLES, {"table": "0-5"}), (f"{HEAD}\nA,Pb,2,5\nA,Cd,9,5\n", {"row:2": "last_row"})])  # fmt: skip
def test_a_part_of_a_file_is_not_remembered(ask, text, part):
    answer = evaluated(ask, text, part)
    assert set(verdicts(answer["parts"]["results"])) == {"pass"} and "Remember for" not in answer["parts"]["reading"]
    assert ask("/layouts", data=RULE | part | answer["values"]).status_code == 422


def test_a_remembered_layout_holds_for_one_of_several_tables(ask):
    head, pointed = "Sample,Result,Limit,b\nA,7,5,4\n", {"column:b": "result", "column:Result": "ignore"}
    ask("/layouts", data=RULE | pointed | evaluated(ask, head, pointed)["values"])
    text = head + "\nb,Limit,Sample,Result\n7,5,B,7\n"
    table = re.search(r'value="(0-\d+)"', evaluated(ask, text, {})["parts"]["reading"])[1]
    assert verdicts(evaluated(ask, text, {"table": table})["parts"]["results"]) == ["pass"]
