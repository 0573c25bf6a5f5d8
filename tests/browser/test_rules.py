"""Writing and approving rules."""

from pathlib import Path

from playwright.sync_api import expect

import guardband
from laboratory import CATALOGUE, edit


def open_copy(user, source):
    user.go("Zasady")
    user.field("Zacznij od").select_option(CATALOGUE.find(source).policy.reference)
    user.type("Nazwa Twojej zasady", "Nasza zasada")
    user.look("policies")
    user.press("Skopiuj i edytuj")
    user.sees("Nasza zasada, wydanie 1", "h1")
    user.sees("projekt", ".life .tag")


def statement(**given):
    return guardband.decide(policy="nasza-zasada", lang="pl", **given).statement


def test_a_rule_and_its_sentences_are_written_reviewed_and_approved(user):
    open_copy(user, "guard-band-binary")
    user.type("Pasmo ochronne w", "1,5 * U")
    user.sees("dają teraz inną odpowiedź", "#findings")
    user.look("editor")
    user.press("Zapisz")
    user.sees("Nie zapisano", "#alert")
    user.press("Zobacz nowe odpowiedzi")
    # 0.19 ± 0.1 against 0.3 passes with w = U, and fails with w = 1.5 U.
    first = user.page.locator(".example.failing").first
    expect(first).to_contain_text("Wynik: 0,19")
    expect(first.locator("blockquote .badge")).to_have_text("✕ niezgodny")
    user.look("editor-examples")
    failing = user.page.locator(".example.failing").count()
    first.get_by_role("button", name="Przyjmij tę odpowiedź").click()
    expect(user.page.locator(".example.failing")).to_have_count(failing - 1)
    user.page.get_by_role("button", name="Przyjmij").last.click()
    user.sees("Błędy: 0", "#findings")
    user.page.get_by_label("Wynik", exact=True).fill("0,1")
    user.press("Zachowaj jako przykład")
    user.press("Zdania")
    user.press("Wpisz własne zdania")
    user.type("Gdy wynik jest: zgodny (po polsku)", "Badanie: „dobre”, ")
    user.press("[wynik]")
    user.page.keyboard.type(" mieści się w [Wartość graniczna].")
    user.type("Gdy wynik jest: niezgodny (po polsku)", "Wynik [wynik] jest zły.")
    user.sees("Badanie: „dobre”, 0,1 ± 0,1 mieści się w ≤ 0,3.", "#trial")
    user.look("editor-sentences")
    user.press("Zapisz i zatwierdź…")
    user.sees("jest zły", "dialog")
    user.sees("Nie wydano stwierdzenia", "dialog")
    user.sees("Ostrzeżenia", "dialog")
    user.look("review")
    assert not Path("policies/nasza-zasada/1.seal").exists()
    user.type("Osoba zatwierdzająca", "Kierownik jakości")
    user.press("Zatwierdź")
    user.sees("(Kierownik jakości)")
    user.look("approved")
    assert statement(result="1", uncertainty="1", limit="10") == "Badanie: „dobre”, 1 ± 1 mieści się w ≤ 10."
    assert "Nie wydano stwierdzenia" in statement(result=">100", limit="10")
    assert "w: 1.5 * U" in Path("policies/nasza-zasada/1.yaml").read_text(encoding="utf-8")
    assert "Nasza zasada" in user.read_pdf("Opis zasady")
    user.press("Utwórz następne wydanie")
    user.sees("wydanie 2", "h1")


def test_zones_preconditions_and_the_files_themselves(user):
    open_copy(user, "guard-band-binary")
    user.page.get_by_role("button", name="Strefa przed tą").last.click()
    expect(user.page.get_by_role("group", name="Strefa 3")).to_be_visible()
    zone = user.page.get_by_role("group", name="Strefa 2")
    zone.get_by_label("Ocena").select_option("conditional_pass")
    zone.get_by_label("Nazwa (po polsku)").fill("leży na pograniczu")
    zone.get_by_label("Strefa kończy się").select_option("limit")
    user.press("+ Warunek wstępny")
    user.type("Musi być spełnione", "U < limit / 2")
    user.page.get_by_label("Wynik", exact=True).fill("0,25")
    user.sees("warunkowo spełnia", "#trial")
    user.press("Dla zaawansowanych")
    text = (yaml := user.field("Plik zasady")).input_value()
    assert "that: U < limit / 2" in text and "leży na pograniczu" in text and "# From the safest zone" in text
    yaml.fill(text.replace("zones:", "zone:"))
    user.sees("Czy chodziło o „zones”?", "#findings")
    user.look("editor-files")
    yaml.fill(text)
    user.press("Zobacz nowe odpowiedzi")
    user.page.get_by_role("button", name="Przyjmij").last.click()
    user.sees("Błędy: 0", "#findings")
    edit("policies/nasza-zasada/1.yaml", "format: 1", "format: 1  # someone else")
    user.press("Zapisz")
    user.sees("zmienił to ktoś inny", "#alert")
    user.press("Zastąp ją moją")
    user.sees("Zapisano", "#state")
    assert "warunkowo spełnia" in statement(result="48", uncertainty="5", limit="50")


def test_a_blank_that_nothing_fills_in_stops_the_approval_until_it_is_replaced(user):
    open_copy(user, "simple-acceptance")
    user.press("Zdania")
    user.press("Wpisz własne zdania")
    user.type("Gdy wynik jest: zgodny (po polsku)", "Wynik [wynik] spełnia …… (wymaganie).")
    user.type("Gdy wynik jest: niezgodny (po polsku)", "Wynik [wynik] nie spełnia [norma].")
    expect(user.page.locator("#unfilled .note")).to_have_count(2)
    user.look("unfilled-blanks")
    user.press("Zapisz i zatwierdź…")
    user.sees("Nic nie wypełni", "dialog")
    expect(user.page.get_by_role("button", name="Zatwierdź", exact=True)).to_have_count(0)
    user.page.keyboard.press("Escape")
    for left in (1, 0):
        user.page.get_by_role("button", name="Wstaw [wymaganie]").first.click()
        expect(user.page.locator("#unfilled .note")).to_have_count(left)
    assert "wymaganie" not in user.page.locator("#findings").text_content()
    user.approve("Zapisz i zatwierdź…")
    assert statement(result="1", limit="5", requirement="PN-1") == "Wynik 1 spełnia PN-1."
    assert statement(result="7", limit="5", requirement="PN-1") == "Wynik 7 nie spełnia PN-1."


def test_the_editor_reads_formulas_as_it_prints_them_and_speaks_no_code(user):
    open_copy(user, "guard-band-binary")
    user.type("Pasmo ochronne w", "1,5 U")
    user.press("+ Warunek wstępny")
    expect(user.field("Musi być spełnione")).to_have_value("U < |L| / 3")
    for condition, result, told in (("U < L/3", "0,1", "niepewność"), ("x > 0", "-1", "warun")):
        user.type("Musi być spełnione", condition)
        user.page.get_by_label("Wynik", exact=True).fill(result)
        user.sees("Nie wydano stwierdzenia", "#trial")
        user.sees(told, "#trial")
    assert "niepewność" not in user.page.locator("#trial blockquote").inner_text()
    user.type("Musi być spełnione", "")
    user.sees("Warunek 1", "#findings")
    user.look("editor-empty-field")
    shown = user.page.locator("main").inner_text()
    assert not any(word in shown for word in ("abs(", ".yaml", "wcięci", "require"))


def test_an_untouched_copy_warns_of_nothing_unusual_and_shows_no_inner_name(user):
    open_copy(user, "simple-acceptance")
    expect(user.page.get_by_text("99,9")).to_be_hidden()
    user.unfold("Tylko w szczególnych przypadkach")
    expect(user.page.get_by_text("99,9").first).to_be_visible()
    user.page.goto(user.page.url.replace("nasza-zasada@1", "global-risk@1"))
    fields = [each.input_value() for each in user.page.locator("#fields input:visible:not([name^=description])").all()]
    assert "in_tolerance" not in user.page.locator("main").inner_text() + " ".join(fields)
    user.sees("zgodny", "#trial .badge")
