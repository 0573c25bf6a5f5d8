"""Downloads, uploads, contracts, issuing, and the routes of the first release."""

import csv
import html
import io
import re
from pathlib import Path

import docx
import pytest

import guardband
from guardband.base.messages import LANGUAGES
from guardband.requirements.contract import read_contract
from guardband.web.forms.sentence_form import with_sentences
from guardband.web.pages.usual_rule_page import questions
from guardband.web.pages.verdict_pages import remedy_for
from laboratory import ROOT, edit, write
from printed_text import missing

RULE = {"rule": "policy:simple-acceptance@1", "requirement": "PN-1"}
UNCONFIRMED = ["layout_unconfirmed", "policy_unapproved", "specification_unapproved", "contract_unapproved"]
CELLS = "sample,parameter,result,limit\nA1,Lead,5,10\nA1,Iron,300,200\nB2,Lead,6,10\n"


def run_of(ask, **fields):
    return ask("/evaluate", data=RULE | {"pasted": CELLS} | fields).json["address"]


def field(page, name):
    return re.search(rf'name="{name}" value="(\w+)"', page.text)[1]


def issue(ask, run, **fields):
    fields = {"action": "issue", "by": "Quality manager", "sample": ["A1", "B2"], **fields}
    fields["accept"] = [*UNCONFIRMED, *filter(None, [fields.get("accept")])]
    return ask(f"{run}/issue", data={"fingerprint": field(ask(f"{run}/issue"), "fingerprint"), **fields})


@pytest.mark.parametrize(
    ("query", "held", "told"),
    [
        ("", ["A1", "A1", "B2"], ""),
        ("search=b2", ["B2"], "only these samples: B2 (results: 1)"),
        ("sample=A1", ["A1", "A1"], "only these samples: A1 (results: 2)"),
        ("verdict=fail:statement", ["A1", "A1"], "results that the filter hides"),
        ("search=lead", ["A1", "A1", "B2"], "results that the filter hides"),
    ],
)
def test_a_download_holds_the_samples_that_the_filter_shows_and_says_so(ask, query, held, told):
    run = run_of(ask)
    bar = ask(f"{run}/rows?{query}").json["parts"]["downloads"]
    text = ask(html.unescape(re.search(r'href="([^"]*/csv[^"]*)"', bar)[1])).data.decode("utf-8-sig")
    assert [row["sample"] for row in csv.DictReader(io.StringIO(text))] == held and told in bar


def test_a_filter_that_shows_nothing_downloads_nothing(ask):
    assert ask(f"{run_of(ask)}/download/csv?search=zzz").status_code == 422


def test_a_document_quotes_the_digest_of_its_own_record(ask):
    run = run_of(ask)
    Path("record.zip").write_bytes(ask(f"{run}/download/record?sample=B2").data)
    verified = guardband.verify("record.zip")
    Path("own.docx").write_bytes(ask(f"{run}/download/docx?sample=B2").data)
    Path("whole.docx").write_bytes(ask(f"{run}/download/docx").data)
    quoted = [verified.digest[7:19] in docx.Document(name).element.xml for name in ("own.docx", "whole.docx")]
    assert verified.ok and quoted == [True, False]


def word_file():
    docx.Document().save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "told"),
    [(b"", "is empty"), (b"%PDF-1.7\n", "PDF"), (word_file(), "DOCX")],
    ids=["empty", "pdf", "docx"],
)
def test_an_upload_that_is_no_table_is_told_for_what_it_is(ask, content, told):
    shown = ask("/evaluate", data=RULE | {"file": (io.BytesIO(content), "results.csv")}).json["parts"]["results"]
    assert told in shown and "badge" not in shown


def test_only_the_last_files_are_kept_and_they_can_be_forgotten(ask, state):
    runs = [run_of(ask, pasted=f"result\tlimit\n{number}\t10") for number in range(8)]
    assert [ask(run).status_code for run in (runs[0], runs[-1])] == [422, 200]
    ask("/runs/forget", data={})
    assert list(state.rglob("content")) == []


def test_every_answer_leads_to_a_rule_that_can_be_chosen(ask):
    answers = [answer for question in questions().values() for answer in question["answers"]]
    assert {answer["next"] for answer in answers if "next" in answer} == set(list(questions())[1:])
    assert all(each[part].keys() == set(LANGUAGES) for each in answers for part in ("text", "hint"))
    for name in (answer["policy"] for answer in answers if "next" not in answer):
        assert ask(f"/choose/rules/{name}").status_code == 200
        assert "go" in ask(f"/choose/rules/{name}", data={"action": "use"}).json, name
        assert re.search(rf'value="policy:{name}@[\d.]+" selected', ask("/").text)


def test_the_chosen_rule_keeps_its_settings(ask):
    ask("/choose/rules/zpd-3", data={"action": "use", "set:r": "1,5"})
    assert 'name="set:r" value="1.5"' in ask("/").text


def test_the_laboratorys_page_keeps_what_it_does_not_show(ask):
    edit(path := "lab/templates/reports/1/letterhead.yaml", "format: 1", "format: 1\nlaboratory: {pl: Nasze, en: Ours}")
    fields = {"stamp": field(ask("/laboratory/"), "stamp"), "laboratory": "Our own", "numbering": "L/[number]/[rok]"}
    assert ask("/laboratory/", data=fields | {"numbering": "[year]"}).status_code == 422
    assert "go" in ask("/laboratory/", data=fields).json
    text = Path(path).read_text(encoding="utf-8")
    assert all(part in text for part in ("{pl: Nasze, en: Our own}", "L/{number}/{year}", "# The head of every"))
    assert "has changed this since" in ask("/laboratory/", data=fields).json["parts"]["alert"]


def test_names_typed_with_commas_are_several_parameters(ask):
    rule = {"rules.0.policy": "zpd-3@1", "rules.0.other_parameters": "Żelazo, Mangan; 1,2-dichloroetan"}
    ask("/contracts/+", data={"client": "Bottler", "reference": "1", **rule})
    rules = read_contract(Path("lab/contracts/bottler.yaml")).periods[0].rules
    assert rules[0].parameters == ("Żelazo", "Mangan", "1,2-dichloroetan")


def test_a_contract_under_which_something_was_issued_is_only_amended(ask):
    terms = {"client": "Bottler", "reference": "1", "rules.0.policy": "simple-acceptance@1"}
    ask("/contracts/+", data=terms)
    stamp = {"stamp": field(ask("/contracts/bottler"), "stamp")}
    assert "go" in issue(ask, run_of(ask, rule="contract:bottler")).json
    assert [ask(f"/contracts/bottler/{task}", data=terms | stamp).status_code for task in ("delete", "terms/0")] == [
        422,
        422,
    ]
    assert "go" in ask("/contracts/bottler", data=terms | stamp | {"from": "2099-01-01"}).json


def test_the_first_releases_contract_form_still_works(ask):
    rule = {
        "parameter": "Lead; Iron",
        "limit": "upper",
        "columns": "Site = A | B",
        "policy": "zpd-3@1",
        "settings": "r = 2,5",
    }
    assert "go" in ask("/contracts/+", data={"client": "Paint shop", "reference": "U/9", **rule}).json
    amendment = rule | {"from": "2030-01-01", "stamp": field(ask("/contracts/paint-shop"), "stamp"), "settings": ""}
    assert "go" in ask("/contracts/paint-shop", data=amendment).json
    first, second = (period.rules[0] for period in read_contract(Path("lab/contracts/paint-shop.yaml")).periods)
    assert (first.parameters, first.columns) == (("Lead", "Iron"), (("Site", ("A", "B")),))
    assert (first.choice.settings, second.choice.settings) == ((("r", "2.5"),), ())
    assert ask("/contracts/paint-shop/0/0.pdf").data.startswith(b"%PDF")


def test_the_first_releases_corrections_and_comparison_still_work(ask):
    columns = {"corrected": "true", "column:a": "result", "column:b": "limit"}
    assert (
        'class="badge fail"'
        in ask("/evaluate", data=RULE | columns | {"pasted": "a\tb\n7\t5"}).json["parts"]["results"]
    )
    page = ask("/compare/", data={"old": "wsse-simple@1", "new": "wsse-simple@2", "action": "download"})
    assert page.mimetype == "text/html" and "wsse-simple@2" in page.text


def test_nothing_is_issued_that_differs_from_what_was_shown(ask):
    run = run_of(ask, limits="example-water@1", pasted="sample\tparameter\tresult\nA1\tpH\t9")
    shown = field(ask(f"{run}/issue"), "fingerprint")
    edit("lab/specifications/example-water.yaml", "9.5", "8.5")
    answer = ask(
        f"{run}/issue", data={"action": "issue", "by": "Quality manager", "sample": "A1", "fingerprint": shown}
    )
    assert "has changed meanwhile" in answer.text and guardband.register(workspace="lab") == []


def test_a_doubt_must_be_ticked_and_no_sample_is_not_all_of_them(ask):
    run = run_of(ask, pasted=CELLS + "B2,Lead,7,10\n")
    assert 'name="accept" value="parameter_repeated:' in ask(f"{run}/issue").text
    assert [
        issue(ask, run, **fields).status_code for fields in ({}, {"accept": "parameter_repeated", "sample": []})
    ] == [422, 422]
    assert "go" in issue(ask, run, accept="parameter_repeated").json


def test_a_report_is_withdrawn(ask):
    report = issue(ask, run_of(ask)).json["go"].partition("?")[0]
    assert ask(f"{report}/withdraw", data={"by": "Quality manager", "reason": ""}).status_code == 422
    ask(f"{report}/withdraw", data={"by": "Quality manager", "reason": "Wrong <client>"})
    assert "Wrong &lt;client&gt;" in ask(report).text and guardband.register(workspace="lab")[0].status == "withdrawn"


def test_sentences_are_changed_varied_and_emptied():
    before = {"format": "1", "pl": {"pass": [{"when": {"r": "1"}, "text": "a"}, {"text": "b"}]}, "en": {"pass": "c"}}
    fields = {
        "sentence.pl.pass.0.text": "[Wynik] [x]",
        "sentence.pl.pass.0.when.r": "1,5",
        "sentence.pl.pass.1.text": "b",
    }
    fields |= {
        "sentence.en.pass.0.text": " ",
        "sentence.pl.opinion.pass.0.text": "o",
        "sentence.pl.opinion.fail.0.text": "",
    }
    assert with_sentences(before, fields) == {
        "format": "1",
        "pl": {"pass": [{"when": {"r": "1.5"}, "text": "{{ result }} [x]"}, {"text": "b"}], "opinion": {"pass": "o"}},
    }


def test_users_text_stays_text_on_every_page(ask):
    text = '<x-mine a="1">{{ 7 * 7 }}\''
    person = {"people.0.name": text, "people.0.role": text, "people.0.statements": "true"}
    ask("/laboratory/", data={"stamp": field(ask("/laboratory/"), "stamp"), "laboratory": text, "lines": text} | person)
    limits = {"title": text, "action": "save", "rows.0.parameter": text, "rows.0.limit": "5"}
    specification = ask("/specifications/+", data=limits).json["go"]
    reference = re.search(r"specifications/([^?]+)", specification)[1]
    rule = {"rules.0.policy": "simple-acceptance@1", "rules.0.parameter": text, "specification": reference}
    contract = ask("/contracts/+", data={"client": text, "reference": text} | rule).json["go"]
    policy = ask("/policies/", data={"title": text, "source": "zpd-3"}).json["go"]
    cells = f"sample\tparameter\tresult\n{text}\t{text}\t7\n"
    run = run_of(ask, rule=f"contract:{contract.rpartition('/')[2]}", pasted=cells)
    report = issue(ask, run, by=text, sample=text).json["go"]
    lists = ["/", "/laboratory/", "/specifications/", "/policies/", "/contracts/", "/register/", "/compare/"]
    for address in (*lists, specification, contract, f"{contract}/amendment", policy, run, f"{run}/issue", report):
        page = ask(address).text
        assert "&lt;x-mine" in page and "{{ 7 * 7 }}" in page and "<x-mine" not in page, address


def test_the_page_shows_the_figures_that_the_documents_print(ask):
    content = (ROOT / "tests/cases/inputs/digits.xlsx").read_bytes()
    shown = ask("/evaluate", data=RULE | {"file": (io.BytesIO(content), "digits.xlsx")}).json["parts"]["results"]
    figures = re.findall(r'class="figure">([^<]*)', shown)
    assert any("9.3" in each for each in figures) and not any("9.3333" in each for each in figures)


def test_the_page_of_reports_works_while_an_entry_is_damaged(ask):
    source = write("lab/r.csv", "sample,parameter,result,uncertainty,limit\nS,A,1,0.1,5\n")
    for number in ("N/1", "N/2"):
        guardband.issue(source, policy="zpd-1", requirement="R", by="Q", number=number, workspace="lab")
    entry = Path("lab/register/000001/entry.json")
    entry.write_bytes(entry.read_bytes().replace(b'"Q"', b'"X"'))
    listed = ask("/register/").text
    assert all(part in listed for part in ("report N/1", ">N/2</a>", "Verify the register", "is damaged"))
    assert ask("/register/2/document").data.startswith(b"%PDF")


def test_a_whole_report_takes_its_details_from_the_form_and_an_amendment_what_the_form_shows(ask):
    run, details = run_of(ask), {"form": "report", "detail:place": "Well 4", "from_client": "place"}
    assert "Date of receipt" in issue(ask, run, **details).text
    report = issue(ask, run, accept="details_missing", **details).json["go"].partition("?")[0]
    assert not missing(write("1.pdf", ask(f"{report}/document").data).name, "Well 4 (as given by the client)")
    number = guardband.register(workspace="lab")[0].number
    issue(ask, run, accept="details_missing", form="report", amends=number, reason="No place")
    assert not missing(write("2.pdf", ask("/register/2/document").data).name, "Place of sampling Well 4 not reported")


@pytest.mark.parametrize(
    ("result", "uncertainty", "told"),
    [("<0.01", "0.002", ["opinion"]), ("<0.01", None, ["opinion", "that end of the range"]), ("<5", "1", [])],
)
def test_a_remedy_is_offered_only_where_it_works_and_with_all_that_it_needs(result, uncertainty, told):
    decision = guardband.decide(policy="guard-band-binary", result=result, uncertainty=uncertainty, limit="0.5")
    remedy = remedy_for(decision, "en", under_contract=False)
    assert [part for part in ("opinion", "that end of the range") if part in remedy] == told
