import re
import shutil
from html import unescape
from pathlib import Path
from statistics import NormalDist

import pytest
from pypdf import PdfReader

import guardband
from guardband import GuardbandError
from laboratory import CATALOGUE, ROOT, codes, our_policy, write


def contract(rules, more=""):
    return write("c.yaml", f"format: 1\nid: c\nclient: Dairy <b>\nreference: U/5\n{more}rules:\n{rules}")


def agreement(reference, **options):
    guardband.show(reference, output="a.html", **options)
    body = Path("a.html").read_text(encoding="utf-8").rpartition("</style>")[2]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def test_one_document_covers_the_whole_contract(examples):
    text = agreement("bottler")
    for part in (
        "Client Example Bottling Plant Contract or order U/31/2026 In force from 2026-01-01",
        "1. Escherichia coli Rule A: Prescribed rule prescribed by the specification",
        "2. Nitrate Rule B: Acceptance with a guard band, upper limit (w = 1.5U) agreed with the client",
        "A result that no line covers gets no statement",
        "For the laboratory: date, signature For the client: date, signature",
    ):
        assert part in text
    assert "DRAFT" not in text


def test_the_contracts_language_serves_unless_another_is_asked_for(examples, cli):
    assert cli("show", "waterworks", "-o", "a.pdf").status == 0
    pages = [page.extract_text() for page in PdfReader("a.pdf").pages]
    assert "Od 2026-07-01; Aneks nr 1" in pages[0] and "W imieniu klienta" in pages[-1]
    assert all("U/12/2026" in page for page in pages)
    assert "From 2026-07-01; Aneks nr 1" in agreement("waterworks", lang="en")


def test_a_rule_that_declares_no_risk_still_states_it():
    text = agreement(contract("  - {policy: zpd-3@1, set: {r: 1.2}}"))
    tail = 100 * NormalDist().cdf(-2.4)
    assert f"false acceptance not declared {tail:.2f} %" in text
    assert f"false rejection not declared {100 - tail:.1f} %" in text
    assert "Dairy <b>" in text and "names no specification" in text and "no line covers" not in text


def test_a_band_that_grows_in_a_narrow_tolerance_is_tried_there():
    """Method 6 has no band where the tolerance is wide, which alone would give 50 %. At TUR 2 it is 0.28U: 71 %."""
    text = agreement(contract("  - {policy: z540-method-6@1}"))
    assert float(re.search(r"false rejection not declared (\S+) %", text)[1]) >= 71


def test_global_risks_and_rules_that_wait_for_a_value_state_their_risks():
    text = agreement(contract("  - {policy: global-risk, set: {in_tolerance: 80%}}\n  - {policy: recovery-corrected}"))
    assert "w = U: false acceptance" in text
    assert f"false acceptance not declared {100 * NormalDist().cdf(2):.1f} % (for example values)" in text


def test_every_symbol_is_defined_and_a_draft_is_marked():
    our_policy("  w: r * U", "  a: u * k\n  w: max(r * U, a + half_width / 9)", "upper, lower, two-sided", "two-sided")
    text = agreement(contract("  - {policy: ours@1}"))
    for definition in (
        "x the result",
        "L the limit",
        "U the result's",
        "u the standard",
        "k the coverage",
        "T half",
        "a a value",
        "w the guard band",
    ):
        assert definition in text
    assert text.startswith("DRAFT")


def test_an_edition_that_takes_over_is_set_out_too():
    first = our_policy().read_text()
    write("policies/ours/2.yaml", first.replace('"1"', '"2"\nvalid_from: "2026-07-01"').replace("r * U", "2 * U"))
    text = agreement(contract("  - {policy: ours}", 'valid_from: "2026-01-01"\n'))
    assert "Rule A: Our rule (w = U); from 2026-07-01: Rule B: Our rule (w = 2U)" in text
    assert "does not fix the edition" in text


@pytest.mark.parametrize("lang", ["pl", "en"])
def test_every_shipped_policy_can_be_agreed(lang):
    names = list(CATALOGUE.index)[lang == "pl" :: 2]
    text = agreement(contract("".join(f"  - {{policy: {name}}}\n" for name in names)), lang=lang)
    assert all(CATALOGUE.find(name).digest in text for name in names)


def test_released_layouts_serve_for_both_documents():
    shutil.copytree(ROOT / "tests/releases/1.0.0/workspace", ".", dirs_exist_ok=True)
    guardband.show("bottler", output="a.pdf")
    guardband.diff("ours", "guard-band-binary@1", page="d.pdf")
    assert "Example Bottling Plant" in PdfReader("a.pdf").pages[0].extract_text()
    assert "Before: ours@1" in PdfReader("d.pdf").pages[0].extract_text()
    assert "Which rule applies to what" in agreement("bottler")


def test_what_cannot_be_agreed_writes_nothing():
    with pytest.raises(GuardbandError) as error:
        guardband.show(contract("  - {policy: zpd-3}"), output="a.html", settings={"r": "2"})
    assert codes(error) == ["no_settings"]
    with pytest.raises(GuardbandError, match=r"c\.yaml:6"):
        guardband.show(contract("  - {policy: absent}"), output="a.html")
    assert not Path("a.html").exists()
