import shutil
from datetime import date
from pathlib import Path

import pytest
from pypdf import PdfReader

import guardband
from guardband.records.validation import installation_checks as checks
from guardband.records.validation import reference_cases as references
from guardband.records.validation.reference_cases import read_cases, try_case
from issued import issue, quick_documents
from laboratory import CATALOGUE, codes, edit, our_policy, write


@pytest.fixture
def few_cases(monkeypatch, folder):
    """Only the published examples, from a copy."""
    monkeypatch.setattr(references, "FOLDER", shutil.copytree(references.FOLDER, folder / "cases"))
    monkeypatch.setattr(checks, "REFERENCES", ("published",))
    monkeypatch.setattr(checks, "run_examples", lambda catalogue, edition: ([], set()))


def test_the_certificate_tells_versions_comparisons_and_where_to_sign(examples, cli):
    run = cli("validate", "-o", "certificate.pdf")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("certificate.pdf").pages).split())
    assert run.status == 0 and "FAIL" not in text
    for part in (date.today().isoformat(), guardband.__version__, "scipy", "7.11.2", "156", "0.919243", "signature"):
        assert part in text


def test_a_case_that_fails_makes_it_fail(few_cases, cli):
    edit("cases/published.csv", "0.919243", "0.919244")
    run = cli("validate", "-o", "protokol.html", "--lang", "pl")
    page = Path("protokol.html").read_text(encoding="utf-8")
    assert run.status == 1 and "NEGATYWNY" in page
    assert all("oczekiwano „0.919244”, a otrzymano „0.919243”" in text for text in (page, run.out))


@pytest.mark.parametrize(
    "wrong", [{"verdict": "fail"}, {"kind": "opinion"}, {"reason": "x"}, {"risk": "0.022752"}, {"policy": "gone"}]
)
def test_each_answer_of_a_case_is_compared(wrong):
    assert try_case(CATALOGUE, read_cases("lab-rules")[0] | wrong).differences


def test_the_workspaces_examples_and_register_count(few_cases, monkeypatch):
    quick_documents(monkeypatch)
    issue(number="1")
    assert {check.name: check.count for check in guardband.validate().checks}["register"] == 1
    write("register/000001/report-1.pdf", "another")
    example = "examples:\n- {name: Wrong, given: {result: 9, uncertainty: 1, limit: 5}, expect: {verdict: pass}}"
    our_policy("wording:", f"{example}\nwording:")
    assert codes(guardband.validate()) == ["example_fails", "file_altered"]
