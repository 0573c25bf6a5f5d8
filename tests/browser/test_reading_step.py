"""Confirming how a file is read, and what becomes of the corrections."""

from pathlib import Path

from playwright.sync_api import expect

import guardband
from issued import BY, quick_documents
from laboratory import write

PASS, FAIL, ERROR = "✓ zgodny", "✕ niezgodny", "! błąd"
GUARD_BAND = "Akceptacja binarna z pasmem"
TWO_RESULTS = "Próbka;Parametr;Odczyt 1;Odczyt 2;Limit\nS1;Ołów;40;4;10\nS1;Kadm;1;{};5\n"


def choose_the_second_reading(user):
    user.point("Co zawiera kolumna D", "Wynik")
    user.point("Co zawiera kolumna C", "Bez znaczenia")


def test_a_new_export_shows_its_headers_first_rows_guesses_and_bad_cells(user):
    titles = "".join(f"Tytuł {number};;;\n" for number in range(7))
    rows = "".join(f"W-{number};Azotany;{'1O' if number == 15 else number};50\n" for number in range(1, 21))
    user.evaluate(f"{titles}Butelka;Parametr;Odczyt;Limit\n{rows}")
    sheet = user.page.locator(".sheet")
    for text in ("Butelka", "W-1", "W-6"):
        expect(sheet.get_by_role("cell", name=text, exact=True)).to_be_in_viewport(ratio=1)
    expect(sheet.get_by_text("Tytuł 3")).to_be_hidden()
    expect(sheet.locator("td.bad")).to_have_text(["! 1O"])
    expect(sheet.locator("th.guess")).to_contain_text(["domysł"])
    user.look("reading-step")
    user.field("Pokaż wiersze nad tabelą").check()
    expect(sheet.get_by_text("Tytuł 3")).to_be_visible()


def test_each_sample_has_the_uncertainty_on_its_right(user):
    table = "Parametr;Limit;A-1;U1;A-2;U2\nAzotany;50;20;1,5;48;5\nAzotyny;0,5;0,1;0,01;0,2;0,02\n"
    user.evaluate(table, rule=GUARD_BAND)
    user.point("Co zawiera kolumna C", "inna próbka")
    for column in "DF":
        user.point(f"Co zawiera kolumna {column}", "Niepewność wyniku po lewej")
    # 48 + 5 is above 50, though 48 + 1.5 is not.
    user.sees_verdicts(PASS, PASS, FAIL, PASS)
    user.look("uncertainty-beside")
    user.confirm_reading()
    decisions = guardband.evaluate(write("next.csv", table), policy="guard-band-binary")
    assert [(each.sample, each.verdict) for each in decisions if each.parameter == "Azotany"] == [
        ("A-1", "pass"),
        ("A-2", "fail"),
    ]


def test_a_remembered_flag_is_seen_changed_and_forgotten_and_so_is_the_layout(user):
    user.evaluate("Próbka;Parametr;Wynik;Flaga;Limit\nS1;Ołów;4;qq;10\n")
    user.point("„qq” oznacza", "wartość zmierzoną")
    user.confirm_reading()
    user.unfold("Jak odczytano plik")
    expect(user.field("„qq” oznacza").locator(":checked")).to_have_text("wartość zmierzoną")
    user.look("remembered")
    user.point("„qq” oznacza", "wynik wycofany")
    user.confirm_reading()
    user.sees_verdicts("– bez stwierdzenia")
    user.unfold("Jak odczytano plik")
    user.point("„qq” oznacza", "zapomnij")
    user.sees_verdicts(ERROR)
    user.confirm_reading()
    [layout] = Path("layouts").iterdir()
    assert "qq" not in layout.read_text(encoding="utf-8")
    user.press("Zapomnij sposób odczytu takich plików")
    user.sees("To nowy rodzaj pliku")
    assert not layout.exists()


def test_corrections_go_on_to_the_repaired_file_and_to_an_amendment(user, monkeypatch):
    quick_documents(monkeypatch)
    user.evaluate(TWO_RESULTS.format("7x"))
    choose_the_second_reading(user)
    user.sees_verdicts(PASS, ERROR)
    user.give("Upuść tu plik", write("poprawiony.csv", TWO_RESULTS.format(7)))
    user.sees_verdicts(PASS, FAIL)
    user.sees("z Twoimi poprawkami")
    user.look("corrections-kept")
    user.unfold("Więcej ustawień")
    with user.page.expect_response("**/evaluate"):
        user.type("Źródło wartości granicznych", "PN-1")
    user.follow("Wydaj sprawozdanie")
    user.type("Klient", "Gmina")
    user.type("Autoryzuje", BY)
    user.confirm_doubts()
    user.press("Autoryzuj i wydaj")
    user.press("Przygotuj korektę")
    user.sees("Przygotowujesz korektę")
    user.give("Upuść tu plik", write("korekta.csv", TWO_RESULTS.format(3)))
    user.sees_verdicts(PASS, PASS)
    user.give("Upuść tu plik", write("inny.csv", "Próbka;Parametr;Wynik;Limit\nS1;Ołów;40;10\n"))
    user.sees_verdicts(FAIL)
    user.sees("nie zastosowano do niego Twoich poprawek")
