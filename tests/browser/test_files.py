"""From a file as it comes to a signed report, and every page in both languages."""

from datetime import date
from pathlib import Path

import pytest
from playwright.sync_api import expect

import guardband
from laboratory import ROOT, workbook, write

PASS, FAIL = "✓ zgodny", "✕ niezgodny"
CROSSTAB = [
    ["Wyniki badań wody, zlecenie 114"],
    [],
    ["Parametr", "Jednostka", "W-101", "W-102"],
    ["pH", None, 7.2, 6.1],
    ["Azotany", "mg/l", 12.5, 48],
    ["Żelazo", "µg/l", 90, 260],
]
LIMITS = [
    ["Parametr", "Wartość dopuszczalna", "Jednostka"],
    ["pH", "6,5-9,5"],
    ["Azotany", 50, "mg/l"],
    ["Żelazo", 0.2, "mg/l"],
]


def first_verdict_is_in_view(user):
    user.page.evaluate("scrollTo(0, 0)")
    expect(user.page.locator(".verdicts .badge").first).to_be_in_viewport(ratio=1)


def test_from_an_empty_folder_to_a_signed_report_in_under_25_clicks(user):
    user.follow("Przygotuj laboratorium")
    user.type("Nazwa laboratorium", "Laboratorium Badań Wody")
    user.type("Imię i nazwisko", "Kierownik jakości")
    user.press("Zapisz")
    user.follow("Nasze laboratorium")
    user.follow("Że jest zgodny")
    user.follow("Jest niezgodny")
    user.press("Stosuj tę zasadę")
    user.give("Upuść tu plik", workbook("wyniki.xlsx", CROSSTAB))
    user.sees("W pliku nie ma wartości granicznych", "#results")
    user.look("crosstab-without-limits")
    user.follow("Wpisz nowe wartości graniczne")
    user.type("Skąd pochodzą", "Wymagania dla wody")
    user.give("Wczytaj je z pliku", workbook("granice.xlsx", LIMITS))
    expect(user.field("Parametr, wiersz 3")).to_have_value("Żelazo")
    user.press("Zapisz")
    user.sees_verdicts(PASS, PASS, PASS, FAIL, PASS, FAIL)
    user.confirm_reading()
    first_verdict_is_in_view(user)
    user.look("crosstab")
    user.follow("Wydaj sprawozdanie")
    user.type("Klient", "Wodociągi")
    user.confirm_doubts()
    user.look("issue-doubt")
    user.press("Autoryzuj i wydaj")
    report = user.read_pdf("Pobierz sprawozdanie")
    for part in (
        "Laboratorium Badań Wody",
        "Kierownik jakości",
        f"1/{date.today().year}",
        "Wymagania dla wody",
        "W-102",
    ):
        assert part in report
    assert 15 < user.clicks < 25 and guardband.verify(register=True).ok


def test_a_table_is_corrected_by_pointing_and_never_asked_about_again(user):
    header = "Kod;Co;Odczyt 1;Odczyt 2;Próg;Znacznik\n"
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie")
    user.give("Upuść tu plik", write("eksport.csv", header + "S1;<b>Ołów</b>;40;4;10;qq\nS1;Kadm;1;7;5;\n"))
    expect(user.page.locator(".sheet")).to_contain_text("<b>Ołów</b>")
    user.look("table-not-understood")
    for column, role in (
        ("D", "Wynik"),
        ("E", "Wartość graniczna"),
        ("A", "Próbka"),
        ("B", "Parametr"),
        ("C", "Bez znaczenia"),
        ("F", "Oznaczenie wyniku"),
    ):
        user.point(f"Co zawiera kolumna {column}", role)
    user.choose("„qq” oznacza", "wartość zmierzoną")
    user.sees_verdicts(PASS, FAIL)
    user.look("table-corrected")
    user.page.get_by_role("button", name="Wyjaśnij").first.press("Enter")
    user.sees("<b>Ołów</b>", "dialog")
    user.look("explanation")
    user.page.keyboard.press("Escape")
    user.confirm_reading()
    first_verdict_is_in_view(user)
    user.follow("Zacznij nową ocenę")
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie")
    user.give("Upuść tu plik", write("następny.csv", header + "S2;Ołów;1;11;10;qq\n"))
    user.sees_verdicts(FAIL)
    expect(user.page.locator(".sheet")).to_be_hidden()
    expect(user.page.locator(".notices")).to_have_count(0)
    assert len(list(Path("layouts").iterdir())) == 1


PAGES = {
    "start": "", "laboratory": "laboratory/", "question": "choose/", "suggestion": "choose/rules/prescribed",
    "limits": "specifications/", "grid": "specifications/drinking-water@1", "rules": "policies/",
    "editor": "policies/nasza@1", "contracts": "contracts/", "contract": "contracts/bottler",
    "amendment": "contracts/bottler/amendment", "reports": "register/", "report": "register/1",
    "compare": "compare/?old=wsse-simple@1&new=wsse-simple@2", "failure": "nowhere",
}  # fmt: skip


@pytest.mark.parametrize(("lang", "width"), [("en", 1366), ("pl", 420)])
def test_every_page_in_english_and_in_a_narrow_window(examples, user, lang, width):
    guardband.new("nasza", source="zpd-3", sentences=True)
    guardband.issue("drinking-water.csv", contract="waterworks", by="Quality manager")
    home = user.page.url
    if lang == "en":
        user.press("English")
    user.page.set_viewport_size({"width": width, "height": 768})
    for name, path in PAGES.items():
        user.page.goto(home + path)
        user.look(f"{lang}-{name}")
    user.page.goto(home)
    user.page.locator("[name=rule]").select_option("contract:waterworks")
    user.page.locator("[name=file]").set_input_files(ROOT / "examples" / "drinking-water.csv")
    expect(user.page.locator(".verdicts")).to_be_visible()
    user.page.locator("#table").evaluate("table => table.open = true")
    user.look(f"{lang}-verdicts")
    # No figure is broken across lines.
    assert user.page.locator(".figure").evaluate_all(
        "all => all.every(cell => getComputedStyle(cell).whiteSpace == 'nowrap')"
    )
    user.page.locator("#downloads .primary").click()
    user.look(f"{lang}-issue")


def test_of_two_tables_each_is_judged_and_a_failed_check_is_settled_by_pointing(user):
    first = "Próbka;Parametr;Wynik;Limit;QC status\nA;Pb;2;5;Failed\nA;Cd;2;5;OK\n"
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie 1.1")
    user.give("Upuść tu plik", write("dwie.csv", first + "\nLimit;Parametr;Próbka;Wynik\n5;Pb;B;7\n"))
    user.sees("Wybierz jedną z listy „Tabela do oceny”")
    user.look("two-tables")
    user.choose("Tabela do oceny", "1: do wiersza 4")
    user.sees_verdicts("! błąd", PASS)
    user.choose("Co zawiera kolumna E", "Ważny")
    user.sees_verdicts("– bez stwierdzenia", PASS)
    user.page.reload()
    user.sees_verdicts("– bez stwierdzenia", PASS)
    user.choose("Tabela do oceny", "2: od wiersza 5")
    user.sees_verdicts(FAIL)
