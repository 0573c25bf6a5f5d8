"""A quality manager's tasks, in Polish."""

from datetime import date
from pathlib import Path

import openpyxl
from playwright.sync_api import expect

import guardband
from guardband.requirements.contract import read_contract
from laboratory import ROOT, write

PASS, FAIL, NONE = "✓ zgodny", "✕ niezgodny", "– bez stwierdzenia"
YEAR = date.today().year
RESULTS = """\
Próbka;Parametr;Wynik;U;Jednostka
W1;Żelazo;120;20;µg/l
W1;Mangan;61;9;µg/l
W2;Żelazo;190;30;µg/l
W2;Mangan;12;2;µg/l
"""
LIMITS = """\
format: 1
id: woda
edition: "1"
title: Wymagania dla wody
limits:
  - {parameter: Żelazo, limit: "200", unit: µg/l}
  - {parameter: Mangan, limit: "50", unit: µg/l}
  - {parameter: Azotany, limit: "50", unit: mg/l}
"""


def evaluate(user, rule="Prosta akceptacja, wydanie", results=RESULTS):
    write("specifications/woda/1.yaml", LIMITS)
    user.page.reload()
    user.choose("Zasada lub umowa", rule)
    user.choose("Wartości graniczne", "Wymagania dla wody")
    user.give("Upuść tu plik", write("wyniki.csv", results))


def issue(user, client="Wodociągi"):
    user.follow("Wydaj sprawozdanie")
    user.type("Klient", client)
    user.type("Autoryzuje", "Kierownik jakości")
    user.confirm_doubts()
    user.press("Autoryzuj i wydaj")
    user.sees("zostało wydane")


def test_the_first_visit_names_the_laboratory_and_chooses_a_rule(user):
    user.look("start")
    user.follow("Przygotuj laboratorium")
    user.type("Nazwa laboratorium", "Laboratorium <b>Wody</b>")
    user.type("Imię i nazwisko", "Kierownik jakości")
    user.press("+ Kolejna osoba")
    user.page.keyboard.type("Kierownik techniczny")
    user.page.get_by_label("wydaje opinie").last.check()
    user.give("Logo", write("logo.png", "not a picture"))
    user.press("Zapisz")
    user.sees("„logo.png” nie jest obrazem", "#alert")
    user.give("Logo", ROOT / "docs" / "report.png")
    user.look("laboratory")
    user.press("Zapisz")
    user.follow("Nasze laboratorium")
    user.sees("48 ± 5")
    user.look("question")
    user.follow("warunkowo zgodny")
    user.sees("Akceptacja niebinarna", "h1")
    user.look("suggestion")
    user.press("Stosuj tę zasadę")
    expect(user.field("Zasada lub umowa").locator(":checked")).to_contain_text("Akceptacja niebinarna")
    expect(user.page.get_by_text("Przygotuj laboratorium")).to_have_count(0)
    user.go("Laboratorium")
    expect(user.field("Nazwa laboratorium")).to_have_value("Laboratorium <b>Wody</b>")
    expect(user.page.get_by_label("wydaje opinie").last).to_be_checked()
    expect(user.page.get_by_role("img", name="Logo")).not_to_have_js_property("naturalWidth", 0)


def test_one_result_typed_on_the_first_page(user):
    for name, text in {"parameter": "Ołów", "result": "9,5", "uncertainty": "1", "unit": "µg/l", "limit": "10"}.items():
        user.page.locator(f"[name='one.{name}']").fill(text)
    user.sees("wybierz z listy zasadę", "#one")
    user.choose("Zasada lub umowa", "Akceptacja niebinarna")
    expect(user.page.locator("#one .badge")).to_have_text("(✓) warunkowo zgodny")
    user.sees("9,5", "#one blockquote")
    user.look("one-result")
    user.page.reload()
    expect(user.page.locator("#one .badge")).to_have_text("(✓) warunkowo zgodny")
    user.page.locator("[name='one.result']").fill("9,5,5")
    expect(user.page.locator("#one .badge")).to_have_text("! błąd")


def test_limits_are_pasted_summed_matched_and_given_a_next_edition(user):
    results = "Próbka;Parametr;Wynik;Jednostka\nW1;Zelazo og.;120;µg/l\nW1;Chloroform;15;µg/l\nW1;Bromoform;8;µg/l\nW1;Salmonella;nie wykryto w 25 g;\n"
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie")
    user.give("Upuść tu plik", write("wyniki.csv", results))
    user.sees("Wpisz nowe wartości graniczne", "#results")
    user.look("no-limits")
    user.follow("Wpisz nowe wartości graniczne")
    user.type("Skąd pochodzą", "Wymagania dla wody")
    user.paste(
        "Parametr, wiersz 1",
        "Żelazo\t200\tµg/l\r\nChloroform\t30\tµg/l\r\nSalmonella\tnieobecne w 25 g\t\r\nSuma THM\t2O\tµg/l\r\nBromoform\t-\t\r\n",
    )
    expect(user.field("Parametr, wiersz 4")).to_have_value("Suma THM")
    user.press("Więcej, wiersz 4")
    for name in ("Chloroform", "Bromoform"):
        user.page.get_by_role("group", name="Sumowane parametry").get_by_label(name).check()
    user.look("grid")
    user.press("Zapisz")
    expect(user.page.locator(".faulty input").first).to_have_value("Suma THM")
    user.look("grid-fault")
    user.type("Wartość graniczna, wiersz 4", "20")
    user.press("Zapisz")
    # 15 + 8 is above 20.
    user.sees_verdicts(NONE, PASS, NONE, PASS, FAIL)
    user.look("unknown-parameter")
    user.press("Tak, zapamiętaj")
    user.sees_verdicts(PASS, PASS, NONE, PASS, FAIL)
    issue(user)
    user.go("Wartości graniczne")
    user.look("specifications")
    user.follow("Wymagania dla wody")
    expect(user.field("Parametr, wiersz 1")).not_to_be_editable()
    user.look("grid-locked")
    user.press("Utwórz następne wydanie")
    user.sees("wydanie 2", "h1")
    user.type("Wartość graniczna, wiersz 4", "25")
    user.press("Zapisz")
    user.sees("Zapisano")
    user.press("Oceń wyniki według tej listy")
    user.sees_verdicts(PASS, PASS, NONE, PASS, PASS)


def test_a_contract_is_made_by_picking_corrected_printed_and_deleted(user):
    write("specifications/woda/1.yaml", LIMITS)
    guardband.new("nasza", source="guard-band-binary")
    user.go("Umowy")
    user.follow("Nowa umowa")
    user.type("Klient", "Rozlewnia")
    user.type("Numer umowy", "U/9")
    user.choose("Wartości graniczne", "Wymagania dla wody")
    user.settle()
    user.choose("Zasada podejmowania decyzji", "Prosta akceptacja, wydanie")
    user.settle()
    user.press("+ Wyjątek dla niektórych wyników")
    user.sees("Pozycja 2")
    user.choose("Zasada podejmowania decyzji", "niezatwierdzona")
    user.settle()
    for name in ("Żelazo", "Azotany"):
        user.field(name).check()
    user.look("contract-new")
    user.press("Zapisz umowę")
    user.sees("niezatwierdzona", "#timeline")
    user.follow("Popraw umowę")
    user.field("Azotany").uncheck()
    user.field("Mangan").check()
    user.press("Zapisz umowę")
    expect(user.page.locator("#timeline td:first-child .tag")).to_have_text(["Żelazo", "Mangan"])
    assert read_contract(Path("contracts/rozlewnia.yaml")).periods[0].rules[0].parameters == ("Żelazo", "Mangan")
    user.look("contract")
    agreement = user.read_pdf("Uzgodnienie do podpisu")
    assert all(part in agreement for part in ("Rozlewnia", "U/9", "Żelazo", "Prosta akceptacja"))
    user.follow("Dodaj aneks")
    user.field("Obowiązuje od").fill("2099-01-01")
    user.press("Zapisz aneks")
    user.sees("2099", "#timeline")
    user.go("Ocena wyników")
    user.choose("Zasada lub umowa", "Rozlewnia")
    user.give("Upuść tu plik", write("wyniki.csv", RESULTS))
    # 190 + 30 is above 200.
    user.sees_verdicts(PASS, FAIL, FAIL, PASS)
    user.sees("jest niezatwierdzona", "#results")
    user.follow("Wydaj sprawozdanie")
    expect(user.page.get_by_role("button", name="Autoryzuj i wydaj")).to_be_disabled()
    user.look("issue-refused")
    user.go("Umowy")
    user.follow("Rozlewnia")
    user.press("Usuń projekt")
    user.sees("Nie ma jeszcze umów")


def test_a_report_is_issued_for_one_sample_amended_found_and_verified(user):
    evaluate(user)
    user.sees_verdicts(PASS, FAIL, PASS, PASS)
    user.field("Próbka lub parametr").fill("w2")
    user.sees("tylko te próbki: W2", "#holds")
    user.look("filtered")
    cells = [cell for row in openpyxl.load_workbook(user.download("Excel")).active.values for cell in row]
    assert "W2" in cells and "W1" not in cells
    user.follow("Wydaj sprawozdanie")
    expect(user.field("W1")).not_to_be_checked()
    user.type("Klient", "Wodociągi <i>")
    user.type("Autoryzuje", "Kierownik jakości")
    user.confirm_doubts()
    user.look("issue")
    user.press("Autoryzuj i wydaj")
    first = user.read_pdf("Pobierz sprawozdanie")
    assert all(part in first for part in (f"1/{YEAR}", "Kierownik jakości", "W2")) and "W1" not in first
    user.press("Przygotuj korektę")
    user.sees(f"korektę sprawozdania 1/{YEAR}")
    user.give("Upuść tu plik", write("poprawione.csv", RESULTS.replace("190", "290")))
    user.sees_verdicts(PASS, FAIL, FAIL, PASS)
    user.follow("Wydaj sprawozdanie")
    user.type("Autoryzuje", "Kierownik jakości")
    user.type("Przyczyna korekty", "Błąd przepisania")
    user.confirm_doubts()
    user.look("issue-amendment")
    user.press("Autoryzuj i wydaj")
    second = user.read_pdf("Pobierz sprawozdanie")
    assert all(part in second for part in (f"2/{YEAR}", f"1/{YEAR}", "Błąd przepisania", "290")) and "W1" not in second
    user.press("Sprawdź")
    user.sees("takie, jak je wydano")
    user.look("report")
    user.go("Sprawozdania")
    for label, text, count in (
        ("Próbka lub numer", "W1", 0),
        ("Próbka lub numer", "w2", 2),
        ("Klient", "inny", 0),
        ("Klient", "wodoc", 2),
    ):
        user.field(label).fill(text)
        expect(user.page.locator("#found td a")).to_have_count(count)
    user.choose("Wydane według", "Wymagania dla wody, wydanie 1")
    expect(user.page.locator("#found .tag")).to_have_text(["ważne", "zastąpione"])
    user.sees("Wodociągi <i>", "#found")
    user.press("Sprawdź rejestr")
    user.sees("Rejestr jest nienaruszony")
    user.look("register")
    next(Path("register").glob("000001/*.pdf")).unlink()
    user.press("Sprawdź rejestr")
    user.sees("Sprawdzenie wykazało niezgodności")


def test_work_outlasts_a_reload_another_page_another_language_and_a_restart(user, running):
    evaluate(user)
    user.page.get_by_role("radio", name="niezgodny").check()
    user.sees_verdicts(FAIL)
    user.page.reload()
    user.sees_verdicts(FAIL)
    user.go("Umowy")
    user.page.go_back()
    user.sees_verdicts(FAIL)
    user.press("English")
    user.sees_verdicts("✕ fail")
    user.go("Contracts")
    user.go("Evaluate")
    user.sees_verdicts("✓ pass", "✕ fail", "✓ pass", "✓ pass")
    bookmark = user.page.url
    user.go("Limits")
    user.follow("Wymagania dla wody")
    user.type("Limit, row 2", "70")
    running.stop()
    user.press("Save")
    user.sees("does not answer", "#alert")
    running.start()
    user.press("Save")
    user.sees("Saved")
    user.page.goto(bookmark)
    user.sees_verdicts("✓ pass", "✓ pass", "✓ pass", "✓ pass")
    user.page.goto(f"http://127.0.0.1:{running.server.port}/")
    user.sees("Open guardband")
    assert "Wymagania" not in user.page.content()
    user.look("way-in")


def test_ten_thousand_rows_come_a_page_at_a_time(user):
    user.give(
        "Upuść tu plik",
        write("large.csv", "sample,result,limit\n" + "".join(f"S{n},{n},9000\n" for n in range(10_000))),
    )
    user.choose("Zasada lub umowa", "Prosta akceptacja, wydanie")
    user.sees("1–100 z 10000", ".pager")
    user.press("Następne")
    user.sees("101–200", ".pager")
    user.field("Próbka lub parametr").fill("s9999")
    user.sees_verdicts(FAIL)
