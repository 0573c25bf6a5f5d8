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
    issued = ask(f"{run}/issue", data={"action": "issue", "by": "Manager", "sample": "S1", "fingerprint": fingerprint})
    ask("/runs/forget", data={})
    assert guardband.verify(register=True, workspace="lab").ok
    amended = ask(issued.json["go"].partition("?")[0] + "/amend", data={})
    assert verdicts(ask(amended.json["go"]).text) == ["fail"]
