"""Typing and pasting limits."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from laboratory import write

PASS, FAIL, NONE = "✓ zgodny", "✕ niezgodny", "– bez stwierdzenia"


@pytest.fixture(autouse=True)
def new_list(user):
    user.follow("Wpisz nowe wartości graniczne")
    user.type("Skąd pochodzą", "Woda")


def paste(user, cells):
    with user.page.expect_response("**/specifications/*"):
        user.paste("Parametr, wiersz 1", cells)
    user.settle()


def rows(user):
    """Parameter, limit and unit."""
    cells = user.page.locator("[data-cell]").evaluate_all("all => all.map(each => each.value)")
    return [tuple(cells[at : at + 3]) for at in range(0, len(cells), 5) if cells[at]]


def marked(user):
    return user.page.locator("[data-cell]:is(.error, .warning)").evaluate_all("all => all.map(each => each.value)")


def test_a_paste_arrives_whatever_comes_first_and_its_bad_cells_are_marked(user):
    paste(user, "pH\t6,5-9,5\t\nŻelazo\t200\tµg/l\n")
    paste(user, "E. coli\t0\tjtk/100 ml\nMangan\t5O\tµg/l\nBor\t1\tmg/ll\n")
    paste(user, "Barwa\t15\nSód\t200\n")
    paste(user, "Parametr\tLimit\tJednostka\nKadm\t5,,0\tµg/l\nNikiel\t20\tµg/l\n")
    assert [row[0] for row in rows(user)] == [
        "pH",
        "Żelazo",
        "E. coli",
        "Mangan",
        "Bor",
        "Barwa",
        "Sód",
        "Kadm",
        "Nikiel",
    ]
    assert marked(user) == ["5O", "mg/ll", "5,,0"]
    user.look("grid-marks")
    user.press("Zapisz")
    user.sees("Popraw zaznaczone wiersze", "#alert")
    assert ".yaml" not in user.page.locator("main").inner_text()


def test_a_sum_is_calculated_and_stays_with_its_row_when_cells_are_pasted_over_it(user):
    paste(user, "Chloroform + Bromoform\t20\tµg/l\nChloroform\t30\tµg/l\nBromoform\t-\tµg/l\n")
    user.sees("Suma: Chloroform + Bromoform", "#grid")
    paste(user, "Selen\t10\tµg/l\nChloroform\t25\tµg/l\n")
    assert rows(user) == [
        ("Chloroform + Bromoform", "20", "µg/l"),
        ("Chloroform", "25", "µg/l"),
        ("Bromoform", "-", "µg/l"),
        ("Selen", "10", "µg/l"),
    ]
    user.sees("mają teraz nowe wartości: Chloroform")
    user.look("grid-merged")
    user.press("Zapisz")
    expect(user.field("Wartości graniczne").locator(":checked")).to_contain_text("Woda")
    user.evaluate("Próbka;Parametr;Wynik;Jednostka\nW;Chloroform;15;µg/l\nW;Bromoform;8;µg/l\nW;Selen;2;µg/l\n")
    # 15 + 8 is above 20.
    user.sees_verdicts(PASS, NONE, PASS, FAIL)


def test_a_name_like_a_sum_is_marked_until_its_members_are_ticked(user):
    user.give("Wczytaj je z pliku", write("granice.csv", "Parametr;Limit\nChloroform;30\nSuma THM;20\n"))
    user.sees("To wygląda na sumę", "#grid")
    assert marked(user) == ["Suma THM"]
    user.field("Parametr, wiersz 3").press_sequentially("Bromoform")
    for key in ("Tab", "-", "Shift+Tab", "ArrowUp", *["Tab"] * 5, "Enter"):
        user.page.keyboard.press(key)
    members = user.page.get_by_role("group", name="Sumowane parametry").get_by_role("checkbox")
    expect(members).to_have_count(2)
    for box in members.all():
        box.press("Space")
    user.press("Zwiń, wiersz 2")
    user.sees("Suma: Chloroform + Bromoform", "#grid")
    assert marked(user) == []


def test_a_sums_members_follow_its_name_or_the_difference_is_marked(user):
    paste(user, "Chloroform + Bromoform\t20\nChloroform\t30\nBromoform\t30\nJodoform\t30\n")
    user.type("Parametr, wiersz 1", "Chloroform + Bromoform + Jodoform")
    user.press("+ Kolejne wiersze")
    user.sees("Suma: Chloroform + Bromoform + Jodoform", "#grid")
    user.type("Parametr, wiersz 1", "Chloroform + Bromofrom")
    user.press("+ Kolejne wiersze")
    user.sees("Nazwa wymienia inne parametry", "#grid")


def test_a_typed_sum_that_is_not_calculated_is_told_on_saving_and_at_approval(user):
    for row, name in enumerate(("Azotany", "Azotyny", "Azotany i azotyny", "THM (suma)"), 1):
        user.type(f"Parametr, wiersz {row}", name)
        user.type(f"Wartość graniczna, wiersz {row}", "1")
    user.page.get_by_role("button", name="Zapisz").dblclick(delay=20)
    user.sees("Zapisano")
    assert marked(user) == ["Azotany i azotyny", "THM (suma)"] and len(list(Path("specifications").iterdir())) == 1
    user.page.get_by_role("button", name="Zatwierdź…").press("Enter")
    user.sees("THM (suma)", "dialog")
    user.page.keyboard.press("Escape")
    expect(user.page.get_by_role("button", name="Zatwierdź…")).to_be_focused()


def test_a_double_click_removes_one_row_and_an_impossible_date_is_not_saved(user):
    paste(user, "Ołów\t10\nKadm\t5\nNikiel\t20\n")
    user.press("Usuń, wiersz 1")
    expect(user.field("Parametr, wiersz 1")).to_have_value("Kadm")
    user.page.mouse.down(click_count=2)
    user.page.mouse.up(click_count=2)
    user.field("Obowiązuje od").press_sequentially("02302027")
    user.press("Zapisz")
    user.sees("„Obowiązuje od” nie ma pełnej, istniejącej daty", "#alert")
    assert [row[0] for row in rows(user)] == ["Kadm", "Nikiel"] and not Path("specifications").exists()
