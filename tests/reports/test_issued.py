"""What ISO/IEC 17025 7.8.2.1 and 7.8.8 ask of an issued report, under the shipped layouts and under released copies."""

import re
import shutil
from datetime import date
from pathlib import Path

import pytest

import guardband
from guardband.records.saved_output import save_output
from guardband.reports.output import Output
from guardband.reports.report import AmendedResult, Issue, changes_between
from guardband.tables.account import NOTICE, remark
from guardband.tables.table_file import telling
from issued import issue
from laboratory import ROOT, our_policy, write
from printed_text import FORMATS, missing, page_marks, squeezed, text_of

RELEASED = ROOT / "tests/releases/1.0.0/workspace/templates/reports/1"
HEAD = "sample,date,parameter,result,uncertainty,unit,limit\n"
ROWS = "S1,2026-03-02,Lead,4.0,1.0,µg/l,10\nS1,2026-03-02,Zinc,<2,0.5,µg/l,10\n"
LONG = "".join(f"S{n},2026-03-02,Iron,4.0,1.0,µg/l,10\n" for n in range(2, 9))
LAYOUTS = [*((name, ()) for name in FORMATS), ("pdf", ("*",)), ("html", ("*",))]
# A laboratory keeps the copies that it edits, and deletes the rest.
MIXED = [("pdf", ("page.typ",)), ("pdf", ("annex.typ",)), ("html", ("style.css.j2",)), ("html", ("annex.html.j2",))]


def keep_released(patterns):
    Path("templates/reports/1").mkdir(parents=True)
    for path in (path for pattern in patterns for path in RELEASED.glob(pattern)):
        shutil.copy(path, "templates/reports/1")


def job_of(rows, name="r.csv", **options):
    options = {"policy": "wsse-guard-band@2", "requirement": "Regulation 7"} | options
    return guardband.evaluate(write(name, HEAD + rows), **options)._job


def stored(rows):
    return [decision.to_dict() for decision in job_of(rows)]


def issued(job, extension, **facts):
    writer = Output(job, issue=Issue("12/2026", date(2026, 4, 1), "Quality manager", **facts))
    save_output(writer, Path(f"r.{extension}"), Path("record.zip"))
    return f"r.{extension}", writer.record_digest


@pytest.mark.parametrize(("extension", "copies"), LAYOUTS + MIXED)
def test_an_issued_report_says_what_it_is_and_who_answers_for_it(extension, copies):
    keep_released(copies)
    write("templates/reports/1/letterhead.yaml", "format: 1\nsignatories: [{name: Quality manager, role: Head}]\n")
    name, digest = issued(job_of(ROWS + LONG), extension, opinions_by="Technical manager", client="Waterworks")
    assert not missing(
        name,
        "Annex number 12/2026",
        "Date of issue 2026-04-01",
        "2026-03-02",
        "Client Waterworks",
        "Source of the limits Regulation 7",
        "Statements authorised by Quality manager, Head",
        "Opinions authorised by Technical manager",
        "The results relate only to the items tested.",
        digest[7:19],
    )
    marks = page_marks(name)
    assert set(marks) == {"Annex no. 12/2026"} and (extension != "pdf" or len(marks) > 1)


@pytest.mark.parametrize(("extension", "copies"), LAYOUTS)
def test_an_amendment_names_the_original_and_marks_what_changed(extension, copies):
    keep_released(copies)
    original = stored(
        ROWS.replace("4.0", "40") + "S1,2026-03-02,Tin,1,1,µg/l,10\nOTHER,2026-03-02,Tin,7.77,1,µg/l,10\n"
    )
    job = job_of(ROWS + "S1,2026-03-02,Iron,1,1,µg/l,10\n")
    changed = changes_between(original, (decision.to_dict() for decision in job))
    name, _ = issued(job, extension, amends="9/2026", reason="A slipped point", changed=changed)
    assert not missing(
        name,
        "This annex replaces annex no. 9/2026.",
        "A slipped point",
    )
    text = re.sub(r"–before:|;now:", "", text_of(name))
    for row in (
        "S1, Lead result 40 ± 1.0 µg/l; limit ≤ 10; fail result 4.0 ± 1.0 µg/l; limit ≤ 10; pass",
        "S1, Iron not reported result 1 ± 1 µg/l",
        "S1, Tin result 1 ± 1 µg/l; limit ≤ 10; pass taken out",
        "OTHER reported taken out, with all its results",
    ):
        assert squeezed(row) in text
    assert "S1,Zinc" not in text and "7.77" not in text


def test_results_are_paired_whatever_their_order():
    first, second, third = (f"S,2026-03-02,Lead,{value},1,µg/l,10\n" for value in (1, 2, 3))
    original = stored(first + second)
    assert changes_between(original, stored(second + first)) == ()
    assert changes_between(original, stored(third + first)) == (AmendedResult(0, original[1]),)
    assert changes_between(original, stored(second)) == (AmendedResult(None, original[0]),)


@pytest.mark.parametrize(("extension", "copies"), LAYOUTS)
def test_nothing_of_other_samples_reaches_the_document(extension, copies):
    keep_released(copies)
    others = "RIVAL,2026-03-03,Arsenic,91.1,1,µg/l,10\n,2026-03-03,Nickel,92.2,1,µg/l,10\nRIVAL,2026-03-03,Boron,93,3,1,µg/l,10\n"
    job = job_of(ROWS + others, "RIVAL-and-others.csv", samples=["S1"])
    telling(job.table, [remark(NOTICE, "sheets_skipped", sheet="a", others="RIVAL")])
    text = text_of(issued(job, extension)[0])
    assert "Lead" in text
    assert [
        word for word in ("RIVAL", "Arsenic", "Nickel", "Boron", "91.1", "92.2", "2026-03-03") if word in text
    ] == []
    assert extension == "xlsx" or squeezed("may belong to this one: 5, 6.") in text


@pytest.mark.parametrize(("extension", "copies"), LAYOUTS)
def test_a_draft_rule_is_marked_on_every_page(extension, copies):
    keep_released(copies)
    our_policy()
    name = f"r.{extension}"
    save_output(Output(job_of(ROWS + LONG, policy="ours")), Path(name))
    assert set(page_marks(name)) == {"WORKING COPY, not issued · DRAFT: the decision rule has not been approved"}
    assert not missing(name, "Draft. It rests on a decision rule that the laboratory has not approved.")


def test_a_number_is_never_markup():
    number = '"};</style><b>#x &P'
    for extension in ("html", "pdf", "docx"):
        save_output(Output(job_of(ROWS), issue=Issue(number, date(2026, 4, 1), "Q")), Path(f"r.{extension}"))
        assert set(page_marks(f"r.{extension}")) == {f"Annex no. {number}"}


def amended(first, second, **options):
    original = issue(first, **options | {"client": "Dairy"})
    guardband.reprint(issue(second, amends=original.number, reason="A slip", **options).number, output="r.pdf")
    return "r.pdf"


def test_an_amendment_marks_a_changed_nominal_value_and_client():
    table = "Point,Nominal,Reading,U,Unit,Tolerance\n1,{0},{0}.4,0.1,V,0.5\n"
    assert not missing(amended(table.format(10), table.format(20)), "Nominal: 10; Reading: 10.4")
    name = amended(table.format(10), table.format(20), client="Brewery")
    assert not missing(name, "The client's name has changed.")
    assert missing(name, "Dairy") and missing(name, "10.4")


def test_an_amendment_quotes_a_calculated_result_as_it_was_printed():
    entry = '{parameter: S, from: "[A] / 3", limit: "1"}'
    limits = write("s.yaml", f"format: 1\nid: s\nedition: 1\ntitle: S\nlimits: [{entry}]\n")
    table = "sample,parameter,result,uncertainty\nX,A,{},0.25\n"
    assert not missing(amended(table.format("2.74"), table.format("2.5"), limits=limits), "result 0.913 ± 0.083;")
