"""The page "Compare"."""

from playwright.sync_api import expect

import guardband
from laboratory import edit, edited, write


def test_a_comparison_shows_the_issued_statements_that_would_change(user):
    guardband.new("nasza", source="guard-band-binary")
    guardband.seal("nasza", approver="Kierownik jakości")
    results = write("wyniki.csv", "Próbka;Parametr;Wynik;U;Limit\nW1;Żelazo;160;30;200\nW2;Żelazo;100;30;200\n")
    number = guardband.issue(results, policy="nasza", by="Kierownik", client="Wodociągi", requirement="PN-1").number
    guardband.new("nasza")
    edit("policies/nasza/2.yaml", "w: U", "w: 2 * U")
    user.go("Porównaj")
    user.field("Wcześniejsze").select_option("nasza@1")
    user.choose("Późniejsze", "(niezatwierdzona)")
    user.press("Porównaj")
    # 160 + 30 is within 200 and 160 + 60 is not; 100 + 60 still is.
    expect(user.page.locator("#changed-rows tbody tr")).to_have_count(1)
    for text in (number, "Wodociągi", "W1", "niezgodny"):
        user.sees(text, "#changed-rows")
    user.sees("Pasmo ochronne (w): z U na 2U", "#results")
    expect(user.page.locator("#results figure rect.changed")).to_have_count(1)
    expect(user.page.locator("#changed-verdict")).to_be_hidden()
    user.look("compare")
    user.page.locator("#changed-rows").get_by_role("link", name=number).click()
    user.sees(number, "h1")
    user.page.go_back()
    user.page.reload()
    user.sees("W1", "#changed-rows")
    assert number in user.read_pdf("Pobierz jako PDF")
    user.unfold("Wypróbuj je na pliku")
    user.give("Plik z wynikami", write("inne.csv", "Próbka;Wynik;U;Limit\nX9;150;30;200\n"))
    expect(user.page.locator("#results")).to_be_empty()
    user.press("Porównaj")
    user.sees("X9", "#changed-rows")


def test_two_lists_of_methods_are_compared(user):
    text = 'format: 1\nid: lab\nedition: "1"\ntitle: Metody\nmethods: [{parameter: Ołów, unit: µg/l, loq: "2"}]\n'
    write("methods/lab/1.yaml", text)
    write("methods/lab/2.yaml", edited(text, '"1"', '"2"', 'loq: "2"', 'loq: "0.5"'))
    user.go("Porównaj")
    user.field("Wcześniejsze").select_option("lab@1")
    user.field("Późniejsze").select_option("lab@2")
    user.press("Porównaj")
    user.sees("dolna granica zakresu: z 2 µg/l na 0,5 µg/l", "#results")
    user.sees("Oceny mogą się zmienić", "#results")
