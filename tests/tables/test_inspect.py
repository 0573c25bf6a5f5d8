"""The account of a file, and the layout that is saved from it."""

from pathlib import Path

import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, edit, write
from small_tables import brief, doubts, evaluated
from spreadsheets import Styled, xlsx

MONITORING = """\
STATN,PARAM,MUNIT,Value,QFLAG,UNCRT,METCU
A,CD,ug/l,0.05,Q,19,%
B,CD,ug/l,0.15,,20,%
C,CD,ug/l,0.15,,0.03,U2
"""


def test_the_account_as_data(cli):
    write("r.csv", "Report 7\nSample;Lead [µg/l];U;Remarks\nA;<3;1;ok\nMean;3;;\n")
    run = cli("inspect", "r.csv", "--format", "json")
    account = run.json
    assert (run.status, account["shape"], account["header_row"], account["count"]) == (0, "wide", 2, 1)
    assert [(each["role"], each["field"], each["of"]) for each in account["columns"]] == [
        ("field", "sample", None),
        ("results", "result", "Lead"),
        ("field", "uncertainty", "Lead"),
        ("carried", None, None),
    ]
    assert [each["reason"] for each in account["rows_left_out"]] == ["title", "header", "summary"]
    assert [account["results"][0][name] for name in ("sample", "result", "uncertainty", "unit")] == [
        "A",
        "<3",
        "1",
        "µg/l",
    ]


@pytest.mark.parametrize(("lang", "words"), [("en", "--column result=…"), ("pl", "Nie rozpoznano")])
def test_a_file_that_cannot_be_judged_is_still_shown(cli, lang, words):
    write("r.csv", "Sample;Amount\nA;3\n")
    run = cli("inspect", "r.csv", "--lang", lang)
    assert run.status == 1 and "Amount" in run.out and words in " ".join(run.out.split())
    assert cli("inspect", "r.csv", "--save", "ours").status == 2 and not Path("layouts").exists()


def test_the_saved_layout_says_what_is_left_to_complete():
    write("m.csv", MONITORING)
    limits = write("l.csv", "parameter,limit,unit\nCD,0.2,µg/l\n")
    assert not guardband.inspect("m.csv", limits=limits, columns={"sample": "STATN"}, save="sea")["complete"]
    edit(
        "layouts/sea.yaml",
        *('# qualifiers: {"Q": MEANING}', 'qualifiers: {"Q": below}', "# uncertainty_kinds", "uncertainty_kinds"),
        *("RELATIVE, k: K", "true, k: 1", "RELATIVE, k: K", "false, k: 2"),
    )
    evaluation = guardband.evaluate("m.csv", limits=limits, policy="wsse-guard-band")
    assert [(each.result, each.uncertainty, each.k, each.verdict) for each in evaluation] == [
        ("<0.05", "19%", "1", "pass"),
        ("0.15", "20%", "1", "conditional_pass"),
        ("0.15", "0.03", "2", "pass"),
    ]
    assert not doubts(evaluation)


def test_saving_brings_a_layout_up_to_date_but_never_replaces_another():
    write("r.csv", "Well;Code;Result;Limit\nA;1;3;5\n")
    guardband.inspect("r.csv", save="ours")
    edit("layouts/ours.yaml", "format: 1", "format: 1\n# Checked.\ntitle: Wells\nwords: [dry]")
    guardband.inspect("r.csv", columns={"sample": "Code"}, save="ours")
    text = Path("layouts/ours.yaml").read_text(encoding="utf-8")
    assert all(part in text for part in ("# Checked.", "title: Wells", "words: [dry]", "sample: Code"))
    with pytest.raises(GuardbandError) as error:
        guardband.inspect(write("other.csv", "Result;Limit\n3;5\n"), save="ours")
    assert codes(error) == ["layout_exists"]


def test_only_a_layout_with_headers_is_found_by_itself_and_a_named_one_comes_first():
    text = "Sample;Result;Limit ¶ A;7;5 ¶ B;3;5"
    write("layouts/old.yaml", "format: 1\nskip: {Sample: [A]}\n")
    assert brief(evaluated(text)) == "f p"
    write("layouts/new.yaml", "format: 1\nheaders: [sample, RESULT, Limit]\nskip: {Sample: [A]}\n")
    assert brief(evaluated(text)) == "p"
    assert brief(evaluated(text, layout="skip: {Sample: [B]}")) == "f"
    write("layouts/twin.yaml", "format: 1\nheaders: [Sample, Result, Limit]\n")
    assert doubts(evaluated(text)) == ["layouts_fit"]


def test_a_broken_layout_that_might_have_been_found_is_told():
    write("layouts/ours.yaml", "format: 1\nheaders: [Sample, Result, Limit]\nqualifiers: {Q: MEANING}\n")
    assert doubts(evaluated("Sample;Result;Limit ¶ A;7;5")) == ["layout_broken"]


def test_what_is_struck_through_gives_no_verdict():
    rows = [
        ["Sample", "Result", "Limit"],
        ["A", Styled(3, struck=True), 5],
        ["B", 3, Styled(5, struck=True)],
        ["C", 3, 5],
    ]
    assert brief(evaluated(xlsx({"S": rows}))) == "result_withdrawn struck_through p"
