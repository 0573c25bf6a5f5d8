"""Editions, approval and contracts in the workbench."""

from datetime import date
from pathlib import Path

import pytest
from playwright.sync_api import expect

import guardband
from guardband.requirements.contract import read_contract
from issued import approve
from laboratory import POLICY, edit, edited, write

PASS, FAIL, NONE = "✓ zgodny", "✕ niezgodny", "– bez stwierdzenia"
BY = "Kierownik jakości"
LIMITS = 'format: 1\nid: woda\nedition: "1"\ntitle: Woda\nlimits:\n  - {parameter: Ołów, limit: "10", unit: µg/l}\n'
METHODS = 'format: 1\nid: metody\nedition: "1"\ntitle: Metody\nmethods:\n  - {parameter: Ołów, method: ISO 17294-2}\n'
CONTRACT = """\
format: 1
id: gmina
client: Gmina
reference: U/1
valid_until: "2026-12-31"
specification: woda@1
rules:
  - policy: simple-acceptance@1.1
amendments:
  - {from: "2026-10-01", reference: Aneks 1, rules: [{policy: guard-band-binary@1.1}]}
"""
RESULTS = "Próbka;Data;Parametr;Wynik;U;Jednostka\nA;2026-06-30;Ołów;7;1;µg/l\nB;2026-07-01;Ołów;7;1;µg/l\n"
# Each kind with editions: its page, its title, its first file, and a change.
KINDS = {
    "ours": ("Zasady", "Our rule", "policies/ours/{}.yaml", ("default: 1,", "default: 2,")),
    "woda": ("Wartości graniczne", "Woda", "specifications/woda/{}.yaml", ('"10"', '"5"')),
    "metody": ("Wartości graniczne", "Metody", "methods/metody/{}.yaml", ("17294-2", "11885")),
}


@pytest.fixture(autouse=True)
def laboratory(folder):
    for (_, _, path, _), text in zip(KINDS.values(), (POLICY, LIMITS, METHODS), strict=True):
        write(path.format(1), text)
    write("contracts/gmina.yaml", CONTRACT)
    write("wyniki.csv", RESULTS)


def open_contract(user):
    user.go("Umowy")
    user.follow("Gmina")


@pytest.mark.parametrize("name", KINDS)
def test_an_edition_is_approved_followed_from_the_latest_and_its_draft_deleted(user, name):
    page, title, path, change = KINDS[name]
    user.go(page)
    user.follow(f"{title}, wydanie 1")
    user.approve("atwierdź…")
    user.sees(f"obowiązuje Zatwierdzono {date.today()} ({BY})", ".life")
    user.look(f"approved-{name}")
    first = user.page.url
    edit(guardband.new(name)[0], *change)
    approve(name)
    user.page.reload()
    user.sees("zastąpiono", ".life")
    user.press("Utwórz następne wydanie z wydania 2")
    user.sees("wydanie 3", "h1")
    assert change[1] in Path(path.format(3)).read_text(encoding="utf-8")
    user.page.goto(first)
    user.press("Otwórz projekt wydania 3")
    user.sees("wydanie 3", "h1")
    user.press("Usuń projekt")
    expect(user.page.get_by_role("link", name=f"{title}, wydanie 2")).to_be_visible()
    expect(user.page.get_by_role("link", name=f"{title}, wydanie 1")).to_be_hidden()
    assert [Path(path.format(edition)).exists() for edition in (3, 4)] == [False, False]
    user.unfold("Zastąpione")
    expect(user.page.get_by_role("link", name=f"{title}, wydanie 1")).to_be_visible()
    user.look(f"list-{name}")


def test_lead_goes_from_10_to_5_on_a_given_day(user):
    approve("woda")
    user.go("Wartości graniczne")
    user.follow("Woda")
    user.press("Utwórz następne wydanie")
    user.sees("wydanie 2", "h1")
    user.type("Wartość graniczna, wiersz 1", "5")
    user.field("Obowiązuje od").fill("2026-07-01")
    user.press("Zapisz")
    user.sees("Zapisano")
    user.press("Zatwierdź…")
    user.sees("dotyczy wyników od 2026-07-01", "dialog")
    user.sees("≤ 5 µg/l", "dialog")
    user.look("review-limits")
    user.type("Osoba zatwierdzająca", BY)
    user.press("Zatwierdź")
    user.sees("Zatwierdzono", ".life")
    user.go("Ocena wyników")
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie 1.1")
    user.choose("Wartości graniczne", "Woda, wydanie obowiązujące")
    user.give("Upuść tu plik", "wyniki.csv")
    user.sees_verdicts(PASS, FAIL)
    user.choose("Wartości graniczne", "Woda, wydanie 1")
    user.sees_verdicts(PASS, PASS)
    user.sees("jest zastąpione przez „Woda, wydanie 2”", "#results")


def test_a_shipped_rule_and_the_rest_are_approved_by_a_signatory_on_the_way_to_a_report(user):
    write("templates/reports/1/letterhead.yaml", f"format: 1\nlaboratory: Nasze\nsignatories:\n  - name: {BY}\n")
    user.page.reload()
    user.choose("Zasada lub umowa", "Gmina")
    user.give("Upuść tu plik", "wyniki.csv")
    user.follow("Wydaj sprawozdanie")
    user.page.locator("[name=sample][value=B]").uncheck()
    user.settle()
    user.look("issue-unapproved")
    waiting = user.page.get_by_role("button", name="Zatwierdź: ")
    for left in range(4, 0, -1):
        expect(waiting).to_have_count(left)
        waiting.first.click()
        expect(user.field("Osoba zatwierdzająca").locator("option")).to_have_text([BY])
        user.press("Zatwierdź")
    expect(waiting).to_have_count(0)
    user.confirm_doubts()
    user.press("Autoryzuj i wydaj")
    assert "(zasada zatwierdzona)" in user.read_pdf("Pobierz sprawozdanie")
    [report] = guardband.register()
    assert report.samples == ["A"] and [each["code"] for each in report.accepted] == ["layout_unconfirmed"]


def test_lists_offer_what_is_used_and_the_rest_after_one_click(user):
    offered = user.field("Zasada lub umowa").locator("option:not([hidden])")
    user.page.reload()
    expect(offered).to_have_count(5)  # "Choose", the contract, our rule, and the two that the contract names
    user.press("Pokaż wszystkie")
    assert offered.count() > 40
    user.go("Zasady")
    expect(user.page.locator(".documents tbody tr")).to_have_count(3)
    expect(user.page.locator(".listing a").first).to_be_hidden()
    master = user.read_pdf("Wykaz dokumentów")
    assert all(name in master for name in ("woda@1", "metody@1", "ours@1", "Gmina")) and "zpd" not in master


def test_matching_a_name_under_a_contract_goes_to_the_latest_edition_and_makes_one_draft(user):
    approve("woda")
    write("specifications/woda/2.yaml", edited(LIMITS, '"1"', '"2"', '"10"', '"5"'))
    approve("woda")
    user.page.reload()
    user.choose("Zasada lub umowa", "Gmina")
    user.give("Upuść tu plik", write("wyniki.csv", RESULTS.replace("Ołów", "Pb", 1).replace("Ołów", "Plumbum")))
    for at in range(2):
        user.sees_verdicts(NONE, NONE)
        user.page.locator("[name=known]").nth(at).select_option("Ołów")
        user.page.get_by_role("button", name="Tak, zapamiętaj").nth(at).click()
        user.sees("nie oceniono ich ponownie")
        user.sees("wydanie 3", "h1")
        user.go("Ocena wyników")
    text = Path("specifications/woda/3.yaml").read_text(encoding="utf-8")
    assert all(part in text for part in ('"5"', "Pb", "Plumbum")) and not Path("specifications/woda/4.yaml").exists()


def test_a_used_contract_is_extended_and_its_unused_amendment_corrected(user):
    number = guardband.issue("wyniki.csv", contract="gmina", by=BY).number
    approve("gmina")
    open_contract(user)
    user.sees(f"według tych warunków: {number}", "#timeline")
    expect(user.page.get_by_role("button", name="Usuń projekt")).to_have_count(0)
    user.follow("Zmień daty lub dane")
    expect(user.field("Klient")).not_to_be_editable()
    user.field("Obowiązuje do").fill("2099-12-31")
    user.type("Adres klienta", "ul. Długa 1")
    user.look("contract-fixed")
    user.press("Zapisz umowę")
    user.sees("Do ponownego zatwierdzenia jest projektem")
    user.follow("Popraw aneks")
    user.choose("Zasada podejmowania decyzji", "Our rule, wydanie obowiązujące")
    user.settle()
    user.press("Zapisz aneks")
    user.approve()
    user.sees("obowiązuje", ".life .tag")
    user.look("contract-used")
    contract = read_contract(Path("contracts/gmina.yaml"))
    assert [each.rules[0].choice.policy for each in contract.periods] == ["simple-acceptance@1.1", "ours"]
    assert (contract.valid_until, contract.details) == (date(2099, 12, 31), {"client_address": "ul. Długa 1"})


def test_back_dating_and_rewriting_are_told_with_the_reports(user):
    number = guardband.issue("wyniki.csv", contract="gmina", by=BY).number
    open_contract(user)
    user.follow("Popraw aneks")
    user.field("Obowiązuje od").fill("2026-07-01")
    for _ in range(2):
        user.press("Zapisz aneks")
        user.sees(f"w chwili wydania: {number}", "#alert")
    assert Path("contracts/gmina.yaml").read_text(encoding="utf-8") == CONTRACT
    user.look("back-dated")
    user.press("Mimo to zapisz")
    user.sees("Od 2026-07-01", "#timeline")
    user.sees(f"w chwili wydania: {number}")
    edit("contracts/gmina.yaml", "simple-acceptance@1.1", "rss@1.1")
    user.page.reload()
    user.press("Zatwierdź…")
    user.sees(f"według których wydano sprawozdania: {number}", "dialog")
    expect(user.page.locator("dialog [name=approver]")).to_have_count(0)


def test_an_exception_must_name_something_and_commas_part_names(user):
    user.go("Umowy")
    user.follow("Nowa umowa")
    user.type("Klient", "Rozlewnia")
    user.type("Numer umowy", "U/9")
    user.choose("Data rozstrzygająca", "Data przyjęcia")
    user.choose("Zasada podejmowania decyzji", "Prosta akceptacja, wydanie 1.1")
    user.settle()
    user.press("+ Wyjątek dla niektórych wyników")
    user.sees("Pozycja 2")
    user.choose("Zasada podejmowania decyzji", "Our rule, wydanie 1")
    user.settle()
    user.press("Zapisz umowę")
    user.sees("Pozycja 1 nie wskazuje", "#alert")
    user.type("Nazwy parametrów", "żelazo,mangan")
    user.press("Zapisz umowę")
    expect(user.page.locator("#timeline td:first-child .tag")).to_have_text(["żelazo", "mangan"])
    assert read_contract(Path("contracts/rozlewnia.yaml")).deciding_date == "received_on"


def test_other_limits_than_the_contracts_must_be_confirmed_and_are_printed(user):
    write("specifications/inne/1.yaml", edited(LIMITS, "woda", "inne", "Woda", "Inne", '"10"', '"20"'))
    user.page.reload()
    user.choose("Zasada lub umowa", "Gmina")
    user.choose("Wartości graniczne", "Inne")
    user.give("Upuść tu plik", "wyniki.csv")
    user.follow("Wydaj sprawozdanie")
    user.type("Autoryzuje", BY)
    expect(user.field("innych wartości granicznych niż wskazane w umowie")).to_have_attribute("required", "")
    user.confirm_doubts()
    user.press("Autoryzuj i wydaj")
    assert "inne niż wskazane w umowie" in user.read_pdf("Pobierz sprawozdanie")


def test_a_contract_keeps_limits_that_it_names_by_a_path(user):
    edit("contracts/gmina.yaml", "woda@1", "../specifications/woda/1.yaml")
    open_contract(user)
    user.follow("Popraw umowę")
    user.field("Obowiązuje do").fill("2099-12-31")
    user.press("Zapisz umowę")
    user.sees("2099", "#timeline")
    assert read_contract(Path("contracts/gmina.yaml")).periods[0].specification == "../specifications/woda/1.yaml"
