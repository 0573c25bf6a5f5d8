"""Every editor saves in the same way, and none loses what was typed in it or in another tab."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

import guardband
from issued import approve
from laboratory import POLICY, write

LIMITS = 'format: 1\nid: woda\nedition: "1"\ntitle: Woda\nlimits:\n  - {parameter: Ołów, limit: "10", unit: µg/l}\n'
METHODS = 'format: 1\nid: metody\nedition: "1"\nmethods:\n  - {parameter: Ołów, method: ISO 17294-2}\n'
CONTRACT = "format: 1\nid: gmina\nclient: Gmina\nreference: U/1\nrules:\n  - policy: simple-acceptance@1.1\n"
# By its address: the file, its text, a field, and the button.
EDITORS = {
    "specifications/woda@1": ("specifications/woda/1.yaml", LIMITS, "Parametr, wiersz 1", "Zapisz"),
    "methods/metody@1": ("methods/metody/1.yaml", METHODS, "Metoda, wiersz 1", "Zapisz"),
    "policies/ours@1": ("policies/ours/1.yaml", POLICY, "Tytuł (po polsku)", "Zapisz"),
    "contracts/gmina/terms/0": ("contracts/gmina.yaml", CONTRACT, "Numer umowy", "Zapisz umowę"),
    "laboratory/": (
        "templates/reports/1/letterhead.yaml",
        "format: 1\nlaboratory: L\n",
        "Nazwa laboratorium",
        "Zapisz",
    ),
}


def opened(user, address):
    path, text, field, button = EDITORS[address]
    write(path, text)
    user.page.goto(user.page.url + address)
    return Path(path), field, button


def saved(user, button):
    with user.page.expect_response(lambda answer: answer.request.method == "POST"):
        user.press(button)
    user.settle()


def holds(path, text):
    return text in path.read_text(encoding="utf-8")


@pytest.mark.parametrize("address", EDITORS)
def test_another_tabs_work_is_overwritten_only_on_purpose(user, address):
    path, field, button = opened(user, address)
    other = user.in_another_tab()
    other.type(field, "Tamto")
    saved(other, button)
    user.type(field, "Moje")
    user.page.get_by_role("button", name=button, exact=True).dblclick()
    user.sees("zmienił to ktoś inny", "#alert")
    saved(user, button)
    user.sees("zmienił to ktoś inny", "#alert")
    user.look("conflict")
    assert holds(path, "Tamto")
    saved(user, "Zastąp ją moją")
    assert holds(path, "Moje")


@pytest.mark.parametrize("address", list(EDITORS)[:3])
def test_typing_goes_into_the_next_edition_when_someone_has_approved_meanwhile(user, address):
    path, field, button = opened(user, address)
    user.type(field, "Moje")
    approve(address.partition("/")[2])
    user.press(button)
    user.sees("to wydanie zatwierdzono", "#alert")
    user.look("approved-meanwhile")
    user.press("Zapisz jako następne wydanie")
    user.sees("wydanie 2", "h1")
    expect(user.field(field)).to_have_value("Moje")
    assert holds(path.with_stem("2"), "Moje") and not holds(path, "Moje") and not guardband.check().errors


@pytest.mark.parametrize("address", ["specifications/woda@1", "policies/ours@1"])
def test_saved_is_not_said_of_unsaved_edits(user, address):
    path, field, button = opened(user, address)
    user.type(field, "Pierwsze")
    user.press(button)
    expect(user.page.get_by_text("Zapisano")).to_be_visible()
    user.type(field, "Drugie")
    expect(user.page.get_by_text("Zapisano")).to_have_count(0)
    if address.startswith("policies"):
        assert "Drugie" in user.read_pdf("Opis zasady")
    saved(user, button)
    assert holds(path, "Drugie")


def test_a_list_that_another_tab_deleted_is_saved_anew(user):
    path, field, button = opened(user, "specifications/woda@1")
    user.type(field, "Moje")
    path.unlink()
    user.press(button)
    user.sees("Zapisano")
    expect(user.field(field)).to_have_value("Moje")


def test_a_page_saves_in_its_own_language_whatever_another_tab_has_chosen(user):
    path = Path(write("templates/reports/1/letterhead.yaml", "format: 1\nlaboratory: {pl: Woda, en: Water}\n"))
    user.go("Laboratorium")
    user.type("Nazwa laboratorium", "Wody")
    (other := user.in_another_tab()).press("English")
    other.sees("Your laboratory", "h1")
    saved(user, "Zapisz")
    assert holds(path, "{pl: Wody, en: Water}")
