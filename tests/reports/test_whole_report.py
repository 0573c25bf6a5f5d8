"""The two forms of a document, what a whole report tells, and what is checked before a number is used."""

import shutil
import struct
import zipfile
import zlib
from pathlib import Path

import pytest
from pypdf import PdfReader

import guardband
from issued import BY, RESULTS, approve, issue, quick_documents
from laboratory import EXAMPLES, codes, write
from printed_text import missing, page_marks, squeezed, text_of

DETAILS = {"condition": "prawidłowy", "reviewed_by": "Kierownik pracowni"}
LETTERHEAD = "templates/reports/1/letterhead.yaml"


def pdf_of(report):
    return str(Path("register", f"{report.position:06}", report.document))


@pytest.fixture
def station():
    shutil.copytree(EXAMPLES / "station", ".", dirs_exist_ok=True)
    approve("wsse-simple@2.2", "water", "methods", "waterworks", by="Kierownik laboratorium")

    def report(**options):
        asked = {"contract": "waterworks", "by": "Kierownik laboratorium", "form": "report", "details": DETAILS}
        return pdf_of(guardband.issue("water.csv", **asked | options, strict=True))

    return report


def test_five_samples_take_seven_pages_and_the_first_tells_which_failed(station):
    pages = PdfReader(name := station()).pages
    assert len(pages) <= 7 and squeezed(
        "Przedszkole, łazienka niezgodny Wymagania niespełnione: Mętność; Żelazo."
    ) in squeezed(pages[0].extract_text())
    assert not missing(
        name,
        "Adres klienta ul. Przykładowa 1",
        "Data pobrania: 07.12.2026",
        "Data badań: 07-11.12.2026",
        "Metoda pobierania: PN-ISO 5667-5",
        "Jon amonu PN-ISO 7150-1:2002 < 0,050 (0,050 ± 0,0090) mg/l",
        "Zapach 1)",
        "1) Wynik nieobjęty zakresem akredytacji.",
        "nieobjęte zakresem akredytacji: Zapach; Smak; Chlor wolny.",
        "można powielać tylko w całości",
        "Koniec sprawozdania",
    )
    text = text_of(name)
    assert text.count("rozkładnormalny") == 1 and "ałącznik" not in text and "wsse-simple" not in text


@pytest.mark.parametrize("sample", ["1201/W/26", "1204/W/26"])
def test_one_sample_takes_two_pages(station, sample):
    assert len(PdfReader(station(samples=sample)).pages) <= 2


@pytest.mark.parametrize("extension", ["pdf", "docx", "html"])
def test_an_annex_names_its_report_on_every_page(extension):
    evaluation = guardband.evaluate(write("r.csv", RESULTS), policy="zpd-3", lang="en")
    evaluation.save(name := f"r.{extension}", annex_to="L/77")
    assert set(page_marks(name)) == {"WORKING COPY, not issued · belongs to report no. L/77"}
    assert not missing(name, "Annex to test report no. L/77", "End of the annex")


def test_samples_stand_side_by_side():
    evaluation = guardband.evaluate(write("r.csv", RESULTS), policy="simple-acceptance", lang="en")
    evaluation.save("r.html", side_by_side=True)
    assert not missing("r.html", "A1 B2 Nitrate mg/l ≤ 50 47.5 ± 5 a) 61.3 ± 5; fail b) Iron µg/l ≤ 200 64 ± 10 a) –")


def test_a_strict_report_names_the_details_that_it_lacks(monkeypatch):
    approve()
    quick_documents(monkeypatch)
    with pytest.raises(guardband.GuardbandError) as error:
        issue(form="report", strict=True, accept="layout_unconfirmed", client="C", details={"place": "Tap"})
    [cause] = error.value.causes
    assert cause.code == "details_missing" and "(received_on)" in cause.text("en") and "(place)" not in cause.text("en")
    assert "received_on" in " ".join(issue(form="report").notices)


@pytest.mark.parametrize(
    ("options", "code"),
    [({"form": "report", "annex_to": "1"}, "annex_to_needs_annex"), ({"details": {"plaec": "x"}}, "no_such_detail")],
)
def test_options_that_cannot_be_meant_use_no_number(options, code):
    with pytest.raises(guardband.GuardbandError) as error:
        issue(**options)
    assert codes(error) == [code] and guardband.register() == []


def test_who_answers_for_a_result_or_a_detail_is_marked():
    rows = "".join(
        f"S,{name},1,0.1,5,{mark},{remark}\n"
        for name, mark, remark in (("A", "A", ""), ("B", "N/P", "diluted"), ("C", "K", ""), ("D", "X7", ""))
    )
    evaluation = guardband.evaluate(
        write("r.csv", "Sample,Parameter,Result,U,Limit,Accredited,Remarks\n" + rows), policy="zpd-1", lang="en"
    )
    evaluation.save("r.html", form="report", details={"place": "Well", "from_client": "place", "sampled_by": "client"})
    assert not missing(
        "r.html",
        "A 1 ± 0.1",
        "B 1, 2, 3)",
        "1) Outside the scope of accreditation. 2) Tested by an external provider. 3) Remarks: diluted 4) Supplied by the client.",
        "5) Status of the method: X7.",
        "outside the scope of accreditation for: B.",
        "Well (as given by the client)",
        "the results apply to it as received",
    )


def test_an_amendment_keeps_the_form_and_shows_both_names_of_a_renamed_sample():
    first = issue(form="report", details={"place": "Tap 4"}, lang="en")
    second = issue(RESULTS.replace("A1", "A7"), amends=first.number, reason="Mislabelled")
    assert not missing(pdf_of(second), "This report replaces report no.", "Sample A1 A7", "Place of sampling: Tap 4")
    assert guardband.verify(register=True).ok


def test_a_withdrawal_makes_a_notice_that_the_register_vouches_for():
    number = issue(client="Wodociągi", lang="pl").number
    notice = pdf_of(guardband.withdraw(number, by=BY, reason="Pomylono próbki").withdrawal)
    assert not missing(notice, "Zawiadomienie o wycofaniu", "Wodociągi", number, "Pomylono próbki", "A1; B2")
    write(notice, b"other")
    assert not guardband.verify(register=True).ok


def png():
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", 8, 8, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(bytes(72))) + chunk(b"IEND", b"")


def test_a_logo_in_cmyk_is_converted():
    write("templates/reports/1/logo.jpg", (Path(__file__).parents[1] / "fixtures" / "cmyk.jpg").read_bytes())
    write(LETTERHEAD, "format: 1\nlogo: logo.jpg\n")
    evaluation = guardband.evaluate(write("r.csv", RESULTS), policy="zpd-1", requirement="R")
    for name in ("r.docx", "r.pdf"):
        evaluation.save(name)
    assert b"pdfaid" in Path("r.pdf").read_bytes() and evaluation.warnings == []


def test_a_logo_that_is_cut_off_is_refused():
    write(LETTERHEAD, "format: 1\nlogo: logo.png\n")
    write("templates/reports/1/logo.png", png())
    assert guardband.check().problems == ()
    write("templates/reports/1/logo.png", png()[:45])
    assert codes(guardband.check()) == ["logo_unreadable"]


@pytest.mark.parametrize("character", ["\u202e", "\U0010fffd"])
def test_a_character_that_cannot_be_printed_stops_a_strict_report(character):
    approve()
    with pytest.raises(guardband.GuardbandError) as error:
        issue(RESULTS.replace("Iron", f"Ir{character}on"), strict=True, accept="layout_unconfirmed")
    [cause] = error.value.causes
    assert f"U+{ord(character):04X}" in cause.text("en") and "Ir□on" in cause.text("en") and guardband.register() == []


def test_a_conclusion_that_always_conforms_is_found_and_never_issued_on_a_failing_sample(monkeypatch):
    quick_documents(monkeypatch)
    write("templates/reports/1/conclusion.en.j2", "The sample conforms.")
    assert set(codes(guardband.check())) == {"conclusion_unclear"}
    with pytest.raises(guardband.GuardbandError, match="reads the same"):
        issue(lang="en", accept="conclusion_unclear")
    report = issue(lang="en", samples="A1")
    with zipfile.ZipFile(Path(pdf_of(report)).with_name("record.zip")) as record:
        assert record.read("templates/reports/1/conclusion.en.j2") == b"The sample conforms."


METHODS = "format: 1\nid: m\nedition: 1\nmethods:\n  - {parameter: Nitrate, method: %s, accredited: %s}\n"


def test_what_the_list_does_not_show_as_accredited_is_marked_under_any_template():
    write("methods/m.yaml", METHODS % ("IC", "true"))
    write("templates/reports/1/conclusion.en.j2", "{{ verdict }}.")
    guardband.evaluate(write("r.csv", RESULTS), policy="zpd-1", lang="en").save("r.html")
    assert not missing(
        "r.html",
        "Iron 1)",
        "1) Not shown as accredited",
        "pass. The conclusion rests on results that are not shown as accredited for: Iron.",
    )


def test_one_opinion_for_all_is_found():
    write(
        "templates/reports/1/conclusion.en.j2", "{{ verdict }}.{% if opinion %} In our opinion it conforms.{% endif %}"
    )
    assert codes(guardband.check()) == ["conclusion_unclear"]


def test_a_detail_that_was_given_is_printed_or_told():
    rows = "Sample,Parameter,Result,U,Limit,Deviations,Place\nS,A,1,0.1,5,late,Tap\n"
    evaluation = guardband.evaluate(write("r.csv", rows), policy="zpd-1", lang="en")
    evaluation.save("r.html", form="report", details={"deviations": "warm", "place": "Well"})
    assert not missing("r.html", "Deviations from the method: late; warm")
    assert any("not printed: Place of sampling." in each for each in evaluation.warnings)


def test_an_amendment_tells_each_changed_detail_and_inherits_no_reviewer_or_other_clients_address():
    write("methods/m.yaml", METHODS % ("IC", "true"))
    details = {"place": "Tap", "reviewed_by": "First reviewer", "client_address": "1 Old Road"}
    first = issue(form="report", client="One", details=details, lang="en")
    write("methods/m.yaml", METHODS % ("PB-7", "false"))
    second = issue(amends=first.number, reason="Method", details={"place": "Well"})
    assert not missing(
        pdf_of(second), "Place of sampling Tap Well", "Method for Nitrate IC PB-7; Outside the scope", "1 Old Road"
    )
    third = issue(amends=second.number, reason="Client", client="Two")
    assert "Firstreviewer" not in text_of(pdf_of(second)) and "OldRoad" not in text_of(pdf_of(third))


def test_the_figures_that_a_shared_statement_leaves_out_stand_in_the_table():
    rows = "Sample,Parameter,Result,U,Limit\nA,Zinc,9.5,1,10\nB,Zinc,9.75,1,10\n"  # Φ(1) and Φ(0.5)
    guardband.evaluate(write("r.csv", rows), policy="conformance-probability", lang="en").save("r.html")
    assert not missing("r.html", "Probability of conformity", "84.1 % fail", "69.1 % fail")
