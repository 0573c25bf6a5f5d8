"""Keeping a signed copy from a report's page, and checking a PDF that is dropped on the first page."""

from playwright.sync_api import expect

import guardband
from certificates import holder, signed_elsewhere
from issued import issue
from laboratory import write


def test_a_signed_copy_is_kept_from_the_reports_page(user):
    report = issue()
    user.go("Sprawozdania")
    user.follow(report.number)
    original = user.download("Pobierz sprawozdanie")
    user.press("Zachowaj w rejestrze")
    user.sees("Najpierw wybierz", "#alert")
    user.give("Podpisany plik PDF", original)
    user.press("Zachowaj w rejestrze")
    user.sees("nie dodano podpisu", "#alert")
    signed = signed_elsewhere(original.read_bytes(), holder("Kierownik jakości"), (380, 40, 560, 90))
    user.give("Podpisany plik PDF", write("podpisany.pdf", signed))
    user.press("Zachowaj w rejestrze")
    user.sees("Podpisany egzemplarz jest w rejestrze", "#signatures")
    user.look("signed-copy")
    user.page.reload()
    user.sees("widoczny znak na stronie 1", "#signatures")
    assert user.download("Pobierz podpisany egzemplarz").read_bytes() == signed
    assert guardband.verify(register=True).entries == 2


def test_a_dropped_report_is_decided_again_and_its_signature_checked(user):
    key, original = holder("Kierownik jakości"), guardband.reprint(issue().number, "wydany.pdf")
    user.give("Upuść tu plik", "wydany.pdf")
    user.sees("Plik nie jest podpisany", "#results")
    expect(user.page.locator("#results .badge")).to_have_text(["✓ zgodny", "✓ zgodny", "✕ niezgodny"])
    user.give("Upuść tu plik", write("podpisany.pdf", signed := signed_elsewhere(original, key)))
    user.sees("nie wskazano jako zaufanego", "#results")
    user.look("checked-report")
    user.give("Zaufany certyfikat", holder().pem)
    user.sees("nie ma podpisu opartego na żadnym", "#results")
    user.give("Zaufany certyfikat", key.pem)
    user.sees("Ten certyfikat należy do zaufanych", "#results")
    user.give("Upuść tu plik", write("zmieniony.pdf", signed.replace(b"(Card", b"(Cart")))
    user.sees("plik zmieniono po podpisaniu", "#results")
    expect(user.page.locator("#results .badge")).to_have_count(0)
    user.look("checked-report-altered")
