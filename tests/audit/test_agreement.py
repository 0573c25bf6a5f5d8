import re
import shutil
from html import unescape
from pathlib import Path
from statistics import NormalDist

import pytest
from pypdf import PdfReader

import guardband
from guardband import GuardbandError
from laboratory import CATALOGUE, ROOT, codes, edited, our_policy, write
from printed_text import missing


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
    assert f"false acceptance {tail:.2f} %" in text
    assert f"false rejection {100 - tail:.1f} %" in text
    assert "Dairy <b>" in text and "names no specification" in text and "no line covers" not in text


def test_a_band_that_grows_in_a_narrow_tolerance_is_tried_there():
    """Method 6 has no band where the tolerance is wide, which alone would give 50 %. At TUR 2 it is 0.28U: 71 %."""
    text = agreement(contract("  - {policy: z540-method-6@1}"))
    assert float(re.search(r"false rejection (\S+) %", text)[1]) >= 71


def test_global_risks_and_rules_that_wait_for_a_value_state_their_risks():
    text = agreement(contract("  - {policy: global-risk, set: {in_tolerance: 80%}}\n  - {policy: recovery-corrected}"))
    assert "w = 0.211U: false acceptance 2.0 %, false rejection 9.5 %" in text
    assert f"false acceptance {100 * NormalDist().cdf(2):.1f} % (for example values)" in text


def test_every_symbol_is_defined_and_a_draft_is_marked():
    our_policy("  w: r * U", "  a: u * k\n  w: max(r * U, a + half_width / 9)", "upper, lower, two-sided", "two-sided")
    text = agreement(contract("  - {policy: ours@1}"))
    for definition in (
        "the limit less max(U, a + T/9)",
        "a = u·k",
        "U is the result's",
        "u is the standard",
        "k is the coverage",
        "T is half",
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
    assert all(CATALOGUE.find(name).digest[7:19] in text for name in names)
    assert not re.search(r"[a-z]_[a-z]|sha256|[0-9a-f]{13}|\bNone\b", text)


def test_released_layouts_serve_for_both_documents():
    shutil.copytree(ROOT / "tests/releases/1.0.0/workspace", ".", dirs_exist_ok=True)
    guardband.show("bottler", output="a.pdf")
    guardband.diff("ours", "guard-band-binary@1", page="d.pdf")
    assert "Example Bottling Plant" in PdfReader("a.pdf").pages[0].extract_text()
    assert "(ours, edition 1)" in PdfReader("d.pdf").pages[0].extract_text()
    assert "Which rule applies to what" in agreement("bottler")


def test_what_cannot_be_agreed_writes_nothing():
    with pytest.raises(GuardbandError) as error:
        guardband.show(contract("  - {policy: zpd-3}"), output="a.html", settings={"r": "2"})
    assert codes(error) == ["no_settings"]
    with pytest.raises(GuardbandError, match=r"c\.yaml:6"):
        guardband.show(contract("  - {policy: absent}"), output="a.html")
    assert not Path("a.html").exists()


def test_an_index_is_not_given_as_the_risk():
    text = agreement(contract("  - {policy: ntl-interval}"))
    assert "definitely not exceeded pass false acceptance 2.5 %" in text and "0.0001" not in text
    assert "risk index" in text and "exceedance" not in text
    assert "Risk index of “definitely not exceeded”" in guardband.show("ntl-interval")


@pytest.mark.parametrize("lang", ["pl", "en"])
def test_the_stations_agreement_is_short_and_works_through_one_of_its_limits(lang):
    shutil.copytree(ROOT / "examples/station", ".", dirs_exist_ok=True)
    guardband.show("waterworks", output="a.pdf", lang=lang)
    assert len(PdfReader("a.pdf").pages) <= 2
    text = agreement("waterworks", lang=lang)
    # The list of methods gives the colour 20 %, and keeps both two-sided limits far apart.
    assert re.search("Barwa, .* ≤ 15 mg Pt/l .* U (of|równej) 3 mg Pt/l", text) and not re.search(
        "close together|blisko siebie", text
    )
    assert not re.search("obliged|zobowiązane|two_sided", text)


SPECIFICATION = """\
format: 1
id: s
edition: "1"
title: S
limits:
  - {parameter: Żelazo, aliases: [Fe, Iron], limit: "200", unit: µg/l, uncertainty: 10%}
  - {parameter: Taste, aliases: [Smak], limit: {pass: [fine], fail: [foul]}}
"""


def test_the_example_is_decided_as_a_result_would_be():
    write("s.yaml", SPECIFICATION)
    reference = contract("  - {policy: guard-band-four-state@1.1}", "specification: s.yaml\n")
    rows = re.findall(r" (\d+) µg/l [a-z ]*?((?:conditional )?(?:pass|fail)) false", agreement(reference))
    assert len(rows) == 4
    for result, verdict in rows:
        decision = guardband.decide(contract=reference, parameter="Fe", result=result, uncertainty=20, unit="µg/l")
        assert decision.verdict == verdict.replace(" ", "_")


def test_a_warning_is_given_only_where_it_can_arise():
    def told(*changes):
        write("s.yaml", edited(SPECIFICATION, *changes))
        text = agreement(contract("  - {policy: guard-band-four-state@1.1}", "specification: s.yaml\n"))
        return [part for part in ("mirrored", "close together", "(k = 1.6)", "strict limit") if part in text]

    assert told() == []
    assert told('"200"', "20-200") == ["mirrored"] and told('"200"', "180-200") == ["mirrored", "close together"]
    assert told("10%", "10%, k: 1.65") == ["(k = 1.6)"] and told('"200"', '"<200"') == ["strict limit"]


def test_parameters_are_named_in_the_agreements_language():
    write("s.yaml", SPECIFICATION)
    reference = contract("  - {when: {parameter: Fe}, policy: zpd-3@1}", "specification: s.yaml\n")
    english, polish = agreement(reference, lang="en"), agreement(reference, lang="pl")
    assert "1. Iron" in english and "uncertainty: Taste." in english and "Żelazo" not in english
    assert "1. Żelazo" in polish and "ocenia się: Smak." in polish and "Iron" not in polish


def test_two_rules_with_one_title_are_told_apart():
    rules = "  - {when: {parameter: A}, policy: wsse-simple@2.2}\n  - {when: {parameter: B}, policy: simple-acceptance@1.1}\n"
    rules += "  - {when: {parameter: C}, policy: conformance-probability, set: {p: 0.9}}\n  - {policy: conformance-probability}"
    headings = set(re.findall(r"Rule [A-D]: (.*?) agreed with", agreement(contract(rules))))
    assert len(headings) == 4 and "Simple acceptance (wsse-simple, edition 2.2)" in headings


@pytest.mark.parametrize("name", ["a.pdf", "a.html"])
def test_the_copied_layout_of_an_agreement_gives_the_probability_too(name):
    shutil.copytree(ROOT / "tests/releases/1.1.0/workspace/templates/reports", "templates/reports")
    guardband.show(contract("  - {policy: ntl-interval}"), output=name)
    assert not missing(name, "definitely not exceeded pass false acceptance not declared 2.5 %", "risk index")


def test_a_copy_that_decides_otherwise_does_not_keep_the_shipped_description():
    path = guardband.new("ours", source="simple-acceptance")[0]
    assert "No uncertainty is needed" in guardband.show("ours")
    condition = "require: [{that: U < abs(limit) / 3, otherwise: uncertainty_too_large}]\ncensored:"
    write(path, edited(path.read_text(encoding="utf-8").partition("examples:")[0], "censored:", condition))
    for text in (" ".join(guardband.show("ours").split()), agreement(contract("  - {policy: ours}"))):
        assert "No uncertainty is needed" not in text and "only if U is less than 1/3 of the limit" in text
    assert [each.code for each in guardband.check("ours").problems].count("stale_description") == 2


def test_a_band_that_is_a_difference_keeps_its_brackets():
    assert "the limit less (T − √(T^2 − U^2))" in agreement(contract("  - {policy: rss}"))


def test_the_largest_risk_under_rounding_is_where_the_rounding_turns():
    """100.5 fails a limit of 100, though with a large U it conforms nearly as often as not."""
    risk = re.search(r"false rejection (\S+) %", agreement(contract("  - {policy: rounded-limit}")))[1]
    assert 49.5 < float(risk) <= 50
