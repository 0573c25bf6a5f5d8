"""A sanitary station's first report from an empty folder, and its next one."""

from datetime import date
from pathlib import Path

from playwright.sync_api import expect

import guardband
from guardband.base.yaml_document import read_document
from laboratory import EXAMPLES, workbook

STATION = EXAMPLES / "station"
BY = "Kierownik laboratorium"
LIMITS = read_document(STATION / "specifications/water.yaml").data["limits"]
METHODS = read_document(STATION / "methods/methods.yaml").data["methods"]
DETAILS = {
    "Adres klienta": "ul. Przykładowa 1",
    "Przegląd wyników": BY,
    "Stan przy przyjęciu": "bez zastrzeżeń",
    "Opis": "woda do spożycia",
    "Próbkobiorca": "pracownik laboratorium",
    "Metoda pobierania": "PN-ISO 5667-5",
}


def limits_in_excel():
    """A table has no place for words that conform, for sums and for formulas."""
    limits = [each["limit"] if isinstance(each["limit"], str) else "akceptowalny" for each in LIMITS]
    rows = [[each["parameter"], limit, each.get("unit")] for each, limit in zip(LIMITS, limits, strict=True)]
    return workbook("granice.xlsx", [["Parametr", "Wartość dopuszczalna", "Jednostka"], *rows])


def methods_in_excel():
    keys = ("parameter", "method", "unit", "loq", "uncertainty")
    rows = [[*map(each.get, keys), "tak" if each["accredited"] else "nie"] for each in METHODS]
    return workbook("metody.xlsx", [["Parametr", "Metoda", "Jednostka", "LOQ", "Niepewność", "Akredytacja"], *rows])


def fill_in_details(user, row, entry):
    if not (entry.get("counts") or entry.get("sum_of") or entry.get("from") or isinstance(entry["limit"], dict)):
        return
    user.press(f"Więcej, wiersz {row}")
    expect(user.page.get_by_role("button", name=f"Zwiń, wiersz {row}")).to_be_visible()
    if entry.get("counts"):
        user.unfold("Wyniki są zliczeniami")
        user.choose("Wyniki są liczbami drobnoustrojów", "tak")
    elif entry.get("sum_of"):
        for name in entry["sum_of"]:
            user.page.get_by_role("group", name="Sumowane parametry").get_by_label(name, exact=True).check()
        user.choose("Wynik poniżej granicy oznaczalności", "zero")
    elif entry.get("from"):
        user.unfold("oblicza się ze wzoru")
        user.type("Wzór na wynik", entry["from"])
        user.choose("Wynik poniżej granicy oznaczalności", "jako ta granica")
    else:
        user.type("Określenia zgodne", "akceptowalny")
        user.type("Określenia niezgodne", "nieakceptowalny")


def set_up(user):
    user.follow("Przygotuj laboratorium")
    user.type("Nazwa laboratorium", "Laboratorium Badań Wody")
    user.type("Adres", "ul. Wodna 2")
    user.type("Imię i nazwisko", BY)
    user.field("wydaje opinie").check()
    user.press("Zapisz")
    user.sees("Kto decyduje")
    user.go("Wartości graniczne")
    user.follow("Nowy wykaz metod")
    user.give("Wczytaj je z pliku", methods_in_excel())
    expect(user.field("Parametr, wiersz 40")).to_have_value("Chlor wolny")
    user.press("Zapisz")
    user.approve(by=None)
    user.go("Wartości graniczne")
    user.follow("Nowa lista")
    user.type("Skąd pochodzą", "Wymagania dla wody do spożycia")
    user.give("Wczytaj je z pliku", limits_in_excel())
    expect(user.field("Parametr, wiersz 41")).to_have_value("Suma THM")
    user.look("station-limits")
    for row, entry in enumerate(LIMITS, 1):
        fill_in_details(user, row, entry)
    user.press("Zapisz")
    user.approve(by=None)
    user.go("Zasady")
    user.page.locator("a[href$='wsse-simple@2.2']").click()
    user.follow("Stosuj tę zasadę")
    user.press("Stosuj tę zasadę")


def test_the_first_whole_report_needs_no_terminal_and_the_next_takes_six_clicks(user):
    home = user.page.url
    set_up(user)
    user.choose("Wartości graniczne", "Wymagania dla wody")
    user.give("Upuść tu plik", STATION / "water.csv")
    user.sees("Jak odczytano plik")
    user.look("station-reading")
    user.point("Co zawiera kolumna C", "Data")
    user.confirm_reading()
    user.look("station-verdicts")
    user.follow("Wydaj sprawozdanie")
    expect(user.page.locator("fieldset .badge")).to_contain_text(["opinia: zgodna"] * 2 + ["niezgodna"] * 3)
    user.type("Klient", "Przykładowe Wodociągi")
    user.choose("Postać dokumentu", "Pełne sprawozdanie")
    for label, text in DETAILS.items():
        user.type(label, text)
    user.look("station-issue")
    user.approve("Zatwierdź: Prosta", by=None)
    expect(user.page.locator("[name=accept]")).to_have_count(0)
    user.press("Autoryzuj i wydaj")
    first = user.read_pdf("Pobierz sprawozdanie")
    assert all(text in first for text in (*DETAILS.values(), "1205/W/26", "PN-EN ISO 9308-1", "Suma THM", BY))

    later = (STATION / "water.csv").read_bytes().replace(b"/W/26", b"/W/27").replace(b".12.2026", b".01.2027")
    Path("styczeń.csv").write_bytes(later)
    user.page.goto(home)
    user.clicks = 0
    user.give("Upuść tu plik", "styczeń.csv")
    user.follow("Wydaj sprawozdanie")
    user.page.get_by_role("button", name="Wypełnij jak w ostatnim").click()
    expect(user.field("Klient")).to_have_value("Przykładowe Wodociągi")
    user.look("station-next")
    user.press("Autoryzuj i wydaj")
    second = user.read_pdf("Pobierz sprawozdanie")
    assert user.clicks <= 6
    assert all(text in second for text in (*DETAILS.values(), "1205/W/27", f"2/{date.today().year}"))
    assert [each.accepted for each in guardband.register()] == [[], []] and guardband.verify(register=True).ok
