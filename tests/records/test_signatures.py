"""Signing a report, keeping a copy that was signed elsewhere, and checking signatures."""

import asyncio
import io
import os
import random
import re
import shutil
import socket
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfTimeStamper, SimpleSigner
from pyhanko.sign.fields import SigFieldSpec, append_signature_field
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko.sign.validation import DocumentSecurityStore

import guardband
from certificates import PASSWORD, holder, signed_elsewhere
from guardband.cli import register_commands
from guardband.records import pdf_signatures
from guardband.reports.render import pdf as typesetting
from issued import ARGUMENTS, BY, RESULTS, issue, rewrite_entry
from laboratory import ROOT, codes, write

STAMP = (380, 40, 560, 90)


def signed_report(by, **options):
    return guardband.reprint(issue(sign=by.p12, password=PASSWORD, **options).number, "signed.pdf")


def problems_of(content, **options):
    return [each.code for each in guardband.verify(write("checked.pdf", content), **options).problems]


def program(name):
    return shutil.which(name) or (pytest.fail if os.environ.get("CI") and name == "pdfsig" else pytest.skip)(f"{name} is not on PATH")  # fmt: skip


def test_a_report_is_signed_at_the_command_line_and_verified_without_the_network(cli, monkeypatch):
    authority = holder("Authority", use="key_cert_sign")
    key = holder("Kierownik jakości", authority)
    monkeypatch.setenv("GUARDBAND_KEY_PASSWORD", PASSWORD)
    monkeypatch.setattr(socket, "getaddrinfo", lambda *arguments, **named: pytest.fail("the network was asked"))
    issued = cli("issue", write("results.csv", RESULTS), *ARGUMENTS, "--sign", key.p12, "--format", "json").json
    assert issued["signers"] == ["Kierownik jakości"] and guardband.verify(register=True).ok
    run = cli("verify", issued["document"])
    assert run.status == 0 and "Signed by “Kierownik jakości”" in (told := " ".join(run.out.split()))
    assert (
        "not one that you have named as trusted" in told and "Not checked: whether the signature is a qualified" in told
    )
    for trusted in (authority.pem, key.pem, write("own.cer", key.certificate.public_bytes(Encoding.DER))):
        run = cli("verify", issued["document"], "--trust", holder("Other").pem, "--trust", trusted)
        assert run.status == 0 and "You trust this certificate" in " ".join(run.out.split())


def test_a_certificate_of_the_same_name_is_not_trusted_nor_is_an_unsigned_report():
    key = holder()
    assert problems_of(signed_report(key), trust=holder().pem) == ["none_trusted"]
    assert problems_of(guardband.reprint(issue().number), trust=[key.pem]) == ["none_trusted"]
    for arguments, code in (({"record": "signed.pdf", "trust": key.p12}, "not_a_certificate"), ({"register": True, "trust": key.pem}, "trust_needs_pdf")):  # fmt: skip
        with pytest.raises(guardband.GuardbandError) as error:
            guardband.verify(**arguments)
        assert codes(error.value) == [code]


def test_the_password_is_asked_for_at_a_terminal(cli, monkeypatch):
    monkeypatch.setattr(register_commands, "is_terminal", lambda stream: True)
    monkeypatch.setattr("click.termui.hidden_prompt_func", lambda question: PASSWORD)
    run = cli("issue", write("results.csv", RESULTS), *ARGUMENTS, "--sign", holder().p12)
    assert run.status == 0 and "Signed by: Quality manager" in run.out and PASSWORD not in run.out + run.err


def test_signing_works_inside_an_event_loop():
    async def as_in_a_notebook():
        return problems_of(signed_report(holder()))

    assert pdf_signatures._finished(asyncio.wait_for(as_in_a_notebook(), 60)) == []


@pytest.mark.parametrize(
    ("made", "password", "code"),
    [
        ({}, "wrong", "key_not_opened"),
        ({}, None, "key_not_opened"),
        ({"days": (-30, -1)}, PASSWORD, "certificate_not_valid"),
        ({"days": (1, 30)}, PASSWORD, "certificate_not_valid"),
        ({"use": "key_agreement"}, PASSWORD, "not_for_signing"),
    ],
    ids=["wrong password", "no password", "expired", "not yet valid", "not for signing"],
)
def test_a_key_that_cannot_sign_uses_no_number(made, password, code):
    with pytest.raises(guardband.GuardbandError) as error:
        issue(sign=holder(**made).p12, password=password)
    assert codes(error.value) == [code] and not Path("register").exists()


def test_a_certificate_that_expired_after_it_signed_is_a_warning(monkeypatch):
    class Later(datetime):
        @staticmethod
        def now(zone):
            return datetime.now(UTC) + timedelta(400)

    signed_report(key := holder())
    monkeypatch.setattr(pdf_signatures, "datetime", Later)
    found = guardband.verify("signed.pdf", trust=key.pem)
    assert found.ok and [each.code for each in found.warnings] == ["expired_since"]


def test_pdfsig_finds_the_signature_valid_and_one_changed_byte():
    content = bytearray(signed_report(holder(key=rsa.generate_private_key(65537, 2048))))
    told = subprocess.run([program("pdfsig"), "-nocert", "signed.pdf"], capture_output=True, text=True).stdout
    assert "Signature is Valid" in told and "Total document signed" in told and "ETSI.CAdES.detached" in told
    content[len(content) // 2] ^= 1
    told = subprocess.run(["pdfsig", "-nocert", write("changed.pdf", bytes(content))], capture_output=True, text=True)
    assert "Digest Mismatch" in told.stdout and "broken" in problems_of(bytes(content))


def test_one_changed_byte_is_found_wherever_it_is():
    content, chance = signed_report(holder()), random.Random(30)
    first_end = content.index(b"%%EOF")
    start, end = re.search(rb"/Contents <[0-9A-Fa-f]+>", content).span()
    marks = [content.rindex(word) + 2 for word in (b"/ByteRange", b"/AcroForm", b"/Sig", b"/Fields", b"startxref", b"%%EOF")]  # fmt: skip
    outside = [at for at in range(first_end, len(content)) if not start <= at < end]
    for at in (*marks, end - 3, len(content) - 1, *chance.sample(range(5, first_end), 8), *chance.sample(outside, 12)):
        assert problems_of(content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]), (
            at,
            content[at - 20 : at + 20],
        )
    assert problems_of(content + b"more")


def test_verapdf_passes_a_short_a_long_and_a_signed_report(monkeypatch):
    """It takes most of a minute, and runs where `verapdf` is on PATH."""
    verapdf, key = program("verapdf"), holder()
    short = guardband.reprint(issue().number, "short.pdf")
    write("copy.pdf", signed_elsewhere(short, key))
    signed_report(key)
    parts, join = [], typesetting.join_parts
    monkeypatch.setattr(typesetting, "join_parts", lambda done, frames: parts.extend(done) or join(done, frames))
    rows = RESULTS + "".join(f"S{at // 10},P{at % 10},{at % 70},5,mg/l,50\n" for at in range(1500))
    guardband.reprint(issue(rows).number, "long.pdf")
    guardband.reprint(issue(rows, sign=key.p12, password=PASSWORD).number, "long-signed.pdf")
    names = ["short.pdf", "signed.pdf", "copy.pdf", "long.pdf", "long-signed.pdf"]
    told = subprocess.run([verapdf, "--format", "text", *names], capture_output=True, text=True).stdout
    assert len(parts) > 2 and re.findall(r"^(\w+) .* (\w+)$", told, re.MULTILINE) == [("PASS", "3b")] * 5
    assert guardband.verify("long-signed.pdf", trust=key.pem).decisions == 1503


def test_a_copy_that_was_signed_elsewhere_is_kept_as_a_new_entry(cli):
    report, first, second = issue(), holder("First"), holder("Second")
    original = guardband.reprint(report.number)
    once = signed_elsewhere(original, first, STAMP)
    for _ in range(2):
        run = cli("register", report.number, "--signed", write("card.pdf", once))
        assert run.status == 0 and "visible stamp on page 1" in run.err and "(First)" in run.out
    (kept,) = guardband.register(report.number, signed=write("card.pdf", twice := signed_elsewhere(once, second)))
    assert [each["signers"] for each in kept.to_dict()["signed_copies"]] == [["First"], ["First", "Second"]]
    assert kept.status == "valid" and guardband.reprint(report.number) == original
    assert cli("register", report.number, "--signed-copy", "-o", "out.pdf").status == 0
    found = guardband.verify("out.pdf", trust=first.pem)
    assert found.ok and [each.trusted for each in found.signatures] == [True, False] and Path("out.pdf").read_bytes() == twice  # fmt: skip
    assert issue(client="Other").number.startswith("2/") and guardband.withdraw(report.number, by=BY, reason="Wrong")
    whole = guardband.verify(register=True)
    assert whole.ok and (whole.entries, whole.reports) == (5, 2)
    write(next(Path("register/000002").glob("signed-*.pdf")), twice)
    assert [each.code for each in guardband.verify(register=True).problems] == ["file_altered"]


def test_a_report_that_was_issued_signed_can_be_signed_by_a_second_person():
    content = signed_report(holder("First"))
    (report,) = guardband.register()
    assert guardband.reprint(report.number, signed_copy=True) == content
    with pytest.raises(guardband.GuardbandError, match="No signature has been added"):
        guardband.register(report.number, signed="signed.pdf")
    (report,) = guardband.register(report.number, signed=write("two.pdf", signed_elsewhere(content, holder("Second"))))
    assert report.signed_copies[0].signers == ["First", "Second"]
    rewrite_entry(2, number="9/1999")
    assert [each.code for each in guardband.verify(register=True).problems] == ["copy_of_nothing"]


def test_a_report_of_an_earlier_release_can_get_a_signed_copy():
    shutil.copytree(next(ROOT.glob("tests/releases/1.1.0/**/register")), "register")
    number = guardband.register()[0].number
    copy = write("card.pdf", signed_elsewhere(guardband.reprint(number), holder()))
    assert guardband.register(number, signed=copy)[0].signed_copies and guardband.verify(register=True).ok
    found = guardband.verify(copy)
    assert found.signatures[0].intact and [each.code for each in found.problems] == ["nothing_attached"]


def test_time_stamps_and_validation_data_may_follow_a_signature():
    report, key, clock = issue(), holder(), holder("Clock", key=rsa.generate_private_key(65537, 2048))
    clock = SimpleSigner.load_pkcs12(clock.p12, passphrase=PASSWORD.encode())
    stamper = PdfTimeStamper(DummyTimeStamper(clock.signing_cert, clock.signing_key))
    signed = io.BytesIO(signed_elsewhere(guardband.reprint(report.number), key))
    DocumentSecurityStore.add_dss(signed, None, certs=[clock.signing_cert])
    stamped = pdf_signatures._finished(
        stamper.async_timestamp_pdf(IncrementalPdfFileWriter(signed), "sha256")
    ).getvalue()
    assert guardband.register(report.number, signed=write("card.pdf", stamped))[0].signed_copies[0].notices == []
    assert problems_of(stamped, trust=key.pem) == []


def first_page(writer):
    reference, _ = writer.find_page_for_modification(0)
    writer.mark_update(reference)
    return reference.get_object()


def drawn_over(writer):
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"1 g 0 0 600 600 re f")))


def annotated(writer):
    note = {"/Subtype": generic.pdf_name("/FreeText"), "/Rect": generic.ArrayObject(map(generic.NumberObject, STAMP))}
    writer.register_annotation(first_page(writer).container_ref, writer.add_object(generic.DictionaryObject(note)))


def other_data(writer):
    stream = writer.root["/AF"][0]["/EF"].raw_get("/F")
    writer.objects[stream.generation, stream.idnum] = generic.StreamObject(stream_data=b"{}")


def cropped(writer):
    first_page(writer)["/CropBox"] = generic.ArrayObject(map(generic.NumberObject, (0, 400, 595, 842)))


def with_an_empty_field(writer):
    append_signature_field(writer, SigFieldSpec("Empty", box=STAMP))


CHANGES = (drawn_over, annotated, other_data, cropped, with_an_empty_field)


def changed(content, change):
    with write("source.pdf", content).open("rb") as source, Path("changed.pdf").open("wb") as target:
        change(writer := IncrementalPdfFileWriter(source))
        writer.write(target)
    return Path("changed.pdf").read_bytes()


def test_a_copy_with_anything_but_signatures_is_refused():
    report, other, key = issue(), issue(client="Other"), holder()
    original = guardband.reprint(report.number)
    good = signed_elsewhere(original, key)
    copies = [
        (original, "no_new_signature"),
        (b"not a PDF", "another_document"),
        (signed_elsewhere(guardband.reprint(other.number), key), "another_document"),
        (signed_elsewhere(original, key, box=(0, 0, 595, 500)), "page_covered"),
        (signed_elsewhere(original, holder(days=(-30, -1))), "certificate_not_valid"),
        (good.replace(b"(Card", b"(Cart"), "broken"),
        *((signed_elsewhere(original, key, change=change), "more_than_signatures") for change in CHANGES),
        *((changed(good, change), "more_than_signatures") for change in CHANGES),
    ]
    for at, (content, code) in enumerate(copies):
        with pytest.raises(guardband.GuardbandError) as error:
            guardband.register(report.number, signed=write("card.pdf", content))
        assert codes(error.value) == [code], at
    assert guardband.verify(register=True).entries == 2


def test_what_is_added_after_a_signature_is_found_even_if_someone_signs_it():
    content, stranger = signed_report(key := holder()), holder("Stranger")
    for change in CHANGES:
        for copy in (changed(content, change), signed_elsewhere(content, stranger, change=change)):
            assert {"changed_since", "page_covered"} & set(problems_of(copy, trust=key.pem)), change.__name__
