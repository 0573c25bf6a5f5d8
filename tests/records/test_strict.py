"""New causes are warnings that the entry keeps, and stop only a strict report."""

import pytest

import guardband
from issued import ARGUMENTS, approve, issue, quick_documents
from laboratory import codes, write

ZUSTAND = "Sample,Parameter,Result,Limit,Zustand\nA,Lead,4,10,verworfen\n"


@pytest.fixture(autouse=True)
def quick(folder, monkeypatch):
    quick_documents(monkeypatch)
    approve()


def causes(content=ZUSTAND, **options):
    with pytest.raises(guardband.GuardbandError) as error:
        issue(content, **options)
    return codes(error)


def test_an_unknown_column_is_named_in_a_warning_that_the_entry_keeps(cli):
    run = cli("issue", write("results.csv", ZUSTAND), *ARGUMENTS)
    assert run.status == 0 and "“Zustand” (verworfen)" in " ".join(run.err.split())
    assert any("Zustand" in notice for notice in guardband.register()[0].notices)


def test_it_stops_a_strict_report_until_a_layout_lists_it(cli):
    assert causes(strict=True) == ["layout_unconfirmed", "columns_unknown"]
    assert cli("issue", "results.csv", *ARGUMENTS, "--strict").status == 2
    assert causes(strict=True, layout=write("empty.yaml", "format: 1\n")) == ["columns_unlisted"]
    assert issue(ZUSTAND, strict=True, layout=write("lists.yaml", "format: 1\ncarried: [Zustand]\n")).notices == []


def test_a_saved_layout_confirms_an_export_once():
    guardband.inspect(write("first.csv", ZUSTAND), save="ours")
    assert issue(ZUSTAND.replace("A,Lead,4", "B,Iron,14"), strict=True).samples == ["B"]


def test_the_letterhead_makes_every_report_strict():
    write("templates/reports/1/letterhead.yaml", "format: 1\nlaboratory: Ours\nstrict: true\n")
    assert causes() == ["layout_unconfirmed", "columns_unknown"]


def test_a_person_may_accept_a_new_cause_by_its_code():
    report = issue(ZUSTAND, strict=True, accept=["layout_unconfirmed", "columns_unknown"])
    assert [each["code"] for each in report.accepted] == ["layout_unconfirmed", "columns_unknown"]


@pytest.mark.parametrize(
    "content",
    [
        "Sample,Parameter,Result,Limit\nA,Lead,4,10\nA,Iron,60,200\nA,Total,64,210\n",
        "Parameter,Unit,Limit,W-1,W-2\nLead,µg/l,10,4,5\nIron,µg/l,200,60,70\nRazem,,210,64,75\n",
    ],
)
def test_a_row_of_totals_that_has_a_limit_is_told(content):
    assert "total_judged" in causes(content, strict=True)
    assert any("judged as a parameter" in notice for notice in issue(content, accept="shape_guessed").notices)
