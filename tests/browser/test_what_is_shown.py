"""What a page shows is what is judged and issued."""

import re
from datetime import date

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import guardband
from issued import BY, RESULTS, approve, issue, quick_documents
from laboratory import write

PASS, FAIL = "✓ zgodny", "✕ niezgodny"
DATED_LIMITS = """\
format: 1
id: woda
edition: "1"
title: Woda
valid_from: "2019-01-01"
limits:
  - {parameter: Lead, limit: "10"}
"""
_DROP = """names => {
  const dataTransfer = new DataTransfer();
  for (const name of names) dataTransfer.items.add(new File(["sample,result,limit\\nX,9,5\\n"], name));
  document.querySelector("main").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def with_source(user):
    user.unfold("Więcej ustawień")
    with user.page.expect_response(re.compile("/evaluate")):
        user.type("Źródło wartości granicznych", "PN-1")
    user.settle()


def test_a_file_chosen_while_the_workbench_is_stopped_has_no_verdicts_until_it_is_judged(user, running):
    user.evaluate(RESULTS)
    user.sees_verdicts(PASS, PASS, FAIL)
    running.stop()
    user.give("Upuść tu plik", write("nowy.csv", "sample,result,limit\nC3,9,5\n"))
    user.sees("nie oceniono", "#results")
    running.start()
    expect(user.page.locator("#results a, .verdicts")).to_have_count(0)
    user.look("not-judged")
    user.press("Spróbuj ponownie")
    user.sees_verdicts(FAIL)


def test_an_amendments_date_and_language_end_with_it(user, monkeypatch):
    quick_documents(monkeypatch)
    write("specifications/woda/1.yaml", DATED_LIMITS)
    issue("sample,parameter,result\nA,Lead,3\n", client="Gmina", limits="woda", lang="en", date="2020-01-01")
    user.go("Sprawozdania")
    user.follow(f"1/{date.today().year}")
    user.press("Przygotuj korektę")
    expect(user.field("Data, jeśli nie dzisiejsza")).to_have_value("2020-01-01")
    user.sees("oceniono na dzień 2020-01-01", "#results")
    user.look("amending")
    user.follow("Wydaj sprawozdanie")
    user.type("Autoryzuje", BY)
    user.type("Przyczyna korekty", "Literówka")
    user.confirm_doubts()
    user.press("Autoryzuj i wydaj")
    user.sees("zostało wydane")
    user.go("Ocena wyników")
    for name in ("amends", "date", "lang"):
        expect(user.page.locator(f"#evaluate [name={name}]")).to_have_value("")


def test_the_chosen_samples_outlast_typing_and_a_reload_and_name_the_downloads(user):
    approve("simple-acceptance@1.1")
    user.page.reload()
    user.evaluate(RESULTS)
    user.choose("Pokaż jedną próbkę", "B2")
    user.sees_verdicts(FAIL)
    with_source(user)
    user.sees_verdicts(FAIL)
    assert "B2" in user.download(re.compile("^CSV$")).name
    user.follow("Wydaj sprawozdanie")
    user.field("A1").check()
    with user.page.expect_response(re.compile("/issue$")):
        user.field("B2").uncheck()
    user.page.reload()
    expect(user.field("B2")).not_to_be_checked()
    user.type("Klient", "Gmina")
    preview = user.read_pdf("Podgląd")
    assert "A1" in preview and "Gmina" in preview and "B2" not in preview and "NIE WYDANO" in preview.upper()
    assert guardband.register() == [] and not PdfReader("downloads/podglad.pdf").attachments
    user.type("Autoryzuje", BY)
    user.confirm_doubts()
    held = []
    user.page.route(re.compile("/issue$"), lambda route: held.append(route))
    user.page.get_by_role("button", name="Autoryzuj i wydaj").dblclick()
    user.sees("Trwa wydawanie", "#working")
    user.look_now("issuing")
    user.page.unroute(re.compile("/issue$"))
    user.sees("zostało wydane")
    assert [each.samples for each in guardband.register()] == [["A1"]]


def test_a_file_that_is_not_taken_is_said_to_be_so(user):
    user.evaluate(RESULTS)
    user.sees_verdicts(PASS, PASS, FAIL)
    user.page.evaluate(_DROP, ["a.csv", "b.csv"])
    user.sees("Upuszczono kilka plików", "#alert")
    user.sees("wyniki.csv", ".drop")
    user.look("two-files")
    user.page.evaluate(_DROP, ["a.csv"])
    user.sees_verdicts(FAIL)
    user.go("Umowy")
    user.page.wait_for_url("**/contracts/")
    user.page.evaluate(_DROP, ["a.csv"])
    user.sees("Pliku nie wczytano", "#alert")


def test_typing_and_refused_files_push_no_evaluation_out_of_the_recent_ones(user, monkeypatch):
    monkeypatch.setattr("guardband.web.runs.FILES_KEPT", 2)
    user.evaluate(RESULTS, "ważny.csv")
    user.sees_verdicts(PASS, PASS, FAIL)
    for number in range(3):
        user.give("Upuść tu plik", write(f"zły-{number}.csv", f"nic {number}\n"))
        user.sees(f"nic {number}", "#reading")
    for number in range(3):
        user.field("Albo wklej").fill(f"sample\tresult\tlimit\nP\t1{number}\t50")
        user.sees(f"1{number}", ".verdicts")
    user.follow("Zacznij nową ocenę")
    expect(user.page.locator("ul.plain li")).to_contain_text([str(date.today()), f"ważny.csv {date.today()}"])
    user.look("recent")


@pytest.mark.parametrize(
    ("result", "lead"),
    [
        ("20", "Wynik 20 ± 5 mieści się w wymaganiu ≤ 50, więc ocena to: zgodny."),
        ("48", "Wynik 48 ± 5 mieści się w wymaganiu ≤ 50, ale ta zasada wyznacza granicę pełnej zgodności ≤ 45"),
    ],
)
def test_an_explanation_opens_with_one_plain_sentence_and_its_statement_can_be_copied(user, result, lead):
    table = f"sample,result,uncertainty,limit\nA,{result},5,50\n"
    user.evaluate(table, rule="Akceptacja binarna z pasmem")
    user.page.get_by_role("button", name="Wyjaśnij").click()
    user.sees(lead, "dialog .lead")
    user.page.locator("dialog").get_by_role("button", name="Kopiuj").click()
    user.sees("Skopiowano", "dialog")
    user.look("lead")
    [decision] = guardband.evaluate("wyniki.csv", policy="guard-band-binary", lang="pl")
    assert user.page.evaluate("navigator.clipboard.readText()") == decision.statement


def test_a_signer_without_a_name_is_refused(user):
    user.go("Laboratorium")
    user.type("Nazwa laboratorium", "Nasze")
    user.type("Imię i nazwisko", BY)
    user.press("+ Kolejna osoba")
    user.page.get_by_label("wydaje opinie").last.check()
    user.press("Zapisz")
    user.sees("Osoba nr 2", "#alert")
    user.look("signer-without-name")
