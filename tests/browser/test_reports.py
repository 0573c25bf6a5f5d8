"""Issuing a report only once, and the pages of the register."""

import re
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect

import guardband
from guardband.records import register_verification
from issued import BY, RESULTS, approve, issue, quick_documents
from laboratory import edit, write


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    quick_documents(monkeypatch)


def to_issue(user, content=RESULTS):
    approve("simple-acceptance@1.1")
    user.page.reload()
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie 1.1")
    user.unfold("Więcej ustawień")
    user.type("Źródło wartości granicznych", "PN-1")
    user.give("Upuść tu plik", write("wyniki.csv", content))
    user.follow("Wydaj sprawozdanie")
    fill_in(user)


def fill_in(user, client="Mleczarnia"):
    with user.page.expect_response(re.compile("/issue$")):
        user.type("Klient", client)
    user.type("Autoryzuje", BY)
    user.confirm_doubts()


def test_a_lost_answer_and_a_reload_give_the_first_report_back(user):
    to_issue(user)
    address = user.page.url

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    user.page.route(re.compile("/issue$"), lose_the_answer, times=1)
    user.press("Autoryzuj i wydaj")
    user.sees("nie odpowiada", "#alert")
    user.press("Autoryzuj i wydaj")
    user.sees("nie powstało drugie")
    user.page.goto(address)
    user.sees("Te same wyniki zostały już wydane")
    user.type("Klient", "mleczarnia")
    expect(user.page.get_by_role("button", name="Autoryzuj i wydaj")).to_have_count(0)
    user.look("issued-already")
    user.follow("Otwórz sprawozdanie")
    [report] = guardband.register()
    user.sees(report.number, "h1")


def test_a_second_window_gets_the_first_report_until_that_is_withdrawn(user):
    to_issue(user)
    other = user.in_another_tab()
    fill_in(other)
    user.press("Autoryzuj i wydaj")
    user.sees("zostało wydane")
    other.press("Autoryzuj i wydaj")
    other.sees("nie powstało drugie")
    guardband.withdraw(guardband.register()[0].number, by=BY, reason="Pomyłka")
    other.page.go_back()
    fill_in(other)
    other.press("Autoryzuj i wydaj")
    other.sees("zostało wydane i")
    assert [each.status for each in guardband.register()] == ["withdrawn", "valid"]


def test_the_opposite_verdict_on_a_reported_sample_and_another_clients_amendment_must_be_confirmed(user):
    issue(client="Mleczarnia", number="R/1")
    to_issue(user, RESULTS.replace("61.3", "41.3"))
    expect(user.field("ma już ważne sprawozdanie R/1")).to_have_attribute("required", "")
    user.type("Klient", "Browar")
    user.choose("Zastępuje", "R/1")
    expect(user.page.locator("[value^=amends_other_client]")).not_to_be_checked()


def test_a_reports_page_has_its_verdicts_its_history_and_its_samples_reports(user):
    first = issue(client="Mleczarnia", number="R/1")
    issue(client="Mleczarnia", number="R/2", amends="R/1", reason="Zła próbka", samples="A1")
    user.go("Sprawozdania")
    user.follow("R/1")
    expect(user.page.locator("#issued-verdicts .badge")).to_have_text(["✓ zgodny", "✓ zgodny", "✕ niezgodny"])
    expect(user.page.locator("#history li")).to_contain_text(["wydano jako R/1", "R/2 (Quality manager): Zła próbka"])
    for text in ("nie mają ważnego sprawozdania dla tego klienta: B2", "Ważne sprawozdanie dla próbki A1: R/2"):
        user.sees(text, "#history")
    user.sees("także inne próbki")
    for code, answer in ((first.digest[7:19], "Podany kod się zgadza"), ("0" * 12, "To nie jest kod kontrolny")):
        user.type("Kod kontrolny z egzemplarza", code)
        expect(user.page.locator("#verified")).to_be_empty()
        user.press("Sprawdź")
        user.sees(answer, "#verified")
    user.look("report-history")


def test_reports_are_paged_filtered_by_status_and_verified_against_a_noted_digest(user, monkeypatch):
    monkeypatch.setattr("guardband.web.pages.report_pages.PAGE", 2)
    reports = [issue(number=f"R/{number}") for number in (1, 2, 3)]
    guardband.withdraw("R/2", by=BY, reason="Pomyłka")
    user.go("Sprawozdania")
    listed = user.page.locator("#found td a")
    expect(listed).to_have_text(["R/3", "R/2"])
    user.press("Starsze")
    expect(listed).to_have_text(["R/1"])
    user.choose("Stan", "ważne")
    expect(listed).to_have_text(["R/3", "R/1"])
    for digest, answer in ((reports[2].entry_digest, "Podany kod się zgadza"), ("f" * 64, "wykazało niezgodności")):
        user.type("Suma kontrolna zanotowana", digest)
        user.press("Sprawdź rejestr")
        user.sees(answer, "#verified")
    user.look("register-paged")


def test_verifying_the_register_shows_how_far_it_has_come(user, monkeypatch):
    for number in (1, 2):
        issue(number=f"R/{number}")
    seen, verify_report = threading.Event(), register_verification.verify_report

    def waiting_at_the_second(register, report):
        assert report.position == 1 or seen.wait(30)
        return verify_report(register, report)

    monkeypatch.setattr(register_verification, "verify_report", waiting_at_the_second)
    user.go("Sprawozdania")
    user.press("Sprawdź rejestr")
    expect(user.page.locator("progress")).to_have_js_property("position", 0.5)
    seen.set()
    user.sees("Rejestr jest nienaruszony")


@pytest.mark.parametrize("indexed", [False, True])
def test_an_altered_entry_is_named_and_the_rest_still_works(user, monkeypatch, indexed):
    monkeypatch.setattr("guardband.records.register.INDEX_EVERY", 1 if indexed else 50)
    for number in (1, 2, 3):
        issue(number=f"R/{number}")
    guardband.register()
    edit(Path("register/000002/entry.json"), BY, "Someone else")
    user.go("Sprawozdania")
    user.press("Sprawdź rejestr")
    user.sees("R/2", "#verified")
    user.look("register-damaged")
    for number, answer in [("R/3", "takie, jak je wydano"), *[("R/2", "wykazało niezgodności")] * indexed]:
        user.go("Sprawozdania")
        user.follow(number)
        user.press("Sprawdź")
        user.sees(answer, "#verified")
