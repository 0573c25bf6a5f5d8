"""Whatever a job uses is in its record, and only what was chosen is in its document."""

import shutil
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader

import guardband
from guardband.records import register_verification as chain
from guardband.records import verification
from issued import RESULTS, issue, quick_documents, rewrite_record
from laboratory import codes, edited, write


def pages_of(number):
    guardband.reprint(number, "copy.pdf")
    return [" ".join(page.extract_text().split()) for page in PdfReader("copy.pdf").pages]


def test_the_document_bears_what_makes_it_official_and_nothing_of_other_samples():
    many = "".join(f"A1,Metal {number},1,0.1,mg/l,5\n" for number in range(60))
    report = issue(RESULTS + many + "\nNote: B2 came from Rival Ltd\n", samples="A1", number="SB/7", client="Dairy")
    pages = pages_of("SB/7")
    text = " ".join(pages)
    assert len(pages) > 1 and all("SB/7" in page for page in pages)
    assert all(part in text for part in (date.today().isoformat(), "Dairy", "Quality manager", "only to the items"))
    assert report.digest[7:19] in text.replace(" ", "")
    assert not any(part in text for part in ("B2", "61.3", "Rival"))


def test_an_amendment_names_the_original_the_reason_and_the_change():
    issue(number="First/1", lang="pl")
    issue(edited(RESULTS, "47.5", "52.5"), number="2", amends="first/1", reason="Misread display", samples="A1")
    text = " ".join(pages_of("2"))
    assert all(part in text for part in ("First/1", "Misread display", "47,5", "52,5")) and "B2" not in text


def test_a_guess_stops_a_report_until_a_layout_settles_it_and_the_record_holds_that(monkeypatch):
    quick_documents(monkeypatch)
    wide = "Sample,Lead [mg/l],Iron [mg/l]\nA1,0.004,0.1\nB2,0.02,0.1\n"
    limits = write("limits.csv", "parameter,limit,unit\nLead,0.01,mg/l\nIron,0.2,mg/l\n")
    with pytest.raises(guardband.GuardbandError) as error:
        issue(wide, limits=limits)
    assert [(cause.code, cause.acceptable) for cause in error.value.causes] == [("shape_guessed", True)]
    guardband.inspect("results.csv", limits=limits, save="ours")
    report = issue(wide, limits=limits)
    shutil.rmtree("layouts")
    assert report.accepted == [] and b"layout.yaml" in guardband.reprint(report.number, record=True)
    assert guardband.verify(register=True).decisions == 4


def test_no_output_is_written_into_an_entry(monkeypatch, cli):
    quick_documents(monkeypatch)
    issue(number="1")
    assert cli("evaluate", "results.csv", "--policy", "rss", "-o", "register/000001/report-1.pdf").status == 2
    assert guardband.verify(register=True).ok


def test_workers_find_what_one_process_finds(monkeypatch):
    def change(members):
        members["decisions.jsonl"] = members["decisions.jsonl"].replace(b'"result": "1207"', b'"result": "7"')

    rows = write("rows.csv", "result,limit\n" + "".join(f"{number},5000\n" for number in range(1500)))
    guardband.evaluate(rows, policy="simple-acceptance").save(record="record.zip")
    rewrite_record("record.zip", "altered.zip", change)
    monkeypatch.setattr(verification, "PARALLEL_FROM", 1)
    found = verification.verify_record(Path("altered.zip"), parallel=True)
    assert (found.decisions, found.rows) == (1500, [1209])

    quick_documents(monkeypatch)
    for number in "123":
        issue(number=number)
    rewrite_record("record.zip", "register/000002/record.zip", change)
    monkeypatch.setattr(chain, "_PARALLEL_FROM", 1)
    shared = chain.verify_register(Path(), parallel=True)
    assert codes(shared) == ["file_altered", "in_report", "in_report"] and "1209" in shared.problems[-1].text("pl")
