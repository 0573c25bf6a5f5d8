import random
import re
from pathlib import Path

import pytest
from jsonschema import validate
from pypdf import PdfReader

import guardband
from guardband.audit.diff.comparison_content import comparison_sides, marked
from guardband.base.yaml_schema import schema_of
from issued import issue, quick_documents
from laboratory import CATALOGUE, POLICY, decide, edited, write

FOUR_STATES = CATALOGUE.find("guard-band-four-state@1").policy.document.text


def editions(text, old=(), new=()):
    text = re.sub("(?m)^id: .*", "id: ours", text)
    write("policies/ours/1.yaml", edited(text, *old))
    write("policies/ours/2.yaml", edited(text, 'edition: "1"', 'edition: "2"', *new))
    return "ours@1", "ours@2"


@pytest.mark.parametrize(("lang", "old", "new"), [("pl", "0,8", "1,2"), ("en", "0.8", "1.2")])
def test_a_wider_guard_band_is_marked_first_and_fits_a_page(cli, lang, old, new):
    pair = editions(FOUR_STATES, ("w: U", "w: 0.8 * U"), ("w: U", "w: 1.2 * U", "name: just", "name: only just"))
    comparison = guardband.diff(*pair, lang=lang, page="d.html")
    page = Path("d.html").read_text(encoding="utf-8")
    assert re.findall("<(?:del|ins)>(.*?)<", page)[0] == old and f"w = <ins>{new}</ins>U" in page
    assert not any(re.search(r"[“„](\d+)” (to|na) [“„]\1”", change.text) for change in comparison.changes)
    assert cli("diff", *pair, "--lang", lang, "-o", "d.pdf").status == 1
    [printed] = PdfReader("d.pdf").pages
    # Φ(−1.6) and Φ(−2.4): the risk on the acceptance limit.
    assert re.search(r"5[.,]5%.*0[.,]82%", "".join(printed.extract_text().split()))


def test_the_old_sentence_is_one_that_the_old_edition_prints():
    for name, word in (("first", "Guarded"), ("second", "Protected")):
        for lang in ("pl", "en"):
            write(f"templates/{name}/1/{lang}.j2", word + " by {{ guard_band }}: {{ verdict }}.")
    pair = editions(
        POLICY, ("general", "first", "default: 1", "default: 0.8"), ("general", "second", "default: 1", "default: 1.2")
    )
    change = next(each for each in guardband.diff(*pair).changes if each._detail.language == "en")
    result, uncertainty, limit = re.fullmatch(r"result (\S+) ± (\S+), limit (.*)", change._detail.example).groups()
    old, new = (decide(each, result, uncertainty, limit).statement for each in pair)
    assert f"“{old}” becomes “{new}”" in change.text and "0.8" in old and "1.2" in new


def test_the_polish_document_keeps_english_out_and_still_tells_of_it():
    text = POLICY + "interpretations:\n  - {pl: Tak rozumiemy remis., en: This is how we read a tie.}\n"
    pair = editions(
        text,
        new=(
            "read a tie",
            "read any tie",
            "included",
            "excluded",
            "let:",
            "uncertainty: {distribution: rectangular}\nlet:",
        ),
    )
    comparison = guardband.diff(*pair, lang="pl")
    content = comparison_sides(comparison)
    lines = [line for table in content["tables"] for line in table["lines"]]
    words = " ".join(
        line["subject"] + " " + "".join(piece["text"] for piece in line["old"] + line["new"]) for line in lines
    )
    assert "prostokątny" in words and not re.search("tie|until|inside|cluded|uncertainty|rectangular", words)
    assert "teksty angielskie: Interpretacja." in content["elsewhere"]
    assert any("„This is how we read any tie.”" in change.text for change in comparison.changes)


def test_marking_loses_no_text_and_what_is_unmarked_is_common():
    chance = random.Random(1)
    for _ in range(300):
        old, new = ("".join(chance.choices(["w", " ", "0,8", "1", "U", "\n", "zgodny"], k=8)) for _ in range(2))
        sides = marked(old, new)
        assert ["".join(piece["text"] for piece in side) for side in sides] == [old, new]
        assert len({"".join(piece["text"] for piece in side if not piece["marked"]) for side in sides}) == 1


def test_the_register_names_the_reports_that_would_change(cli, monkeypatch):
    quick_documents(monkeypatch)
    issue(number="7/2026")
    arguments = ("diff", "simple-acceptance@1", "guard-band-four-state@1", "--register")
    found = cli(*arguments, "--format", "json").json
    validate(found, schema_of("diff"))
    # Only 47.5 ± 5 lies within U of its limit.
    assert [(row["number"], row["row"], row["before"], row["after"]) for row in found["rows"]] == [
        ("7/2026", 2, "pass", "conditional_pass")
    ]
    assert found["reports"] == 1 and "7/2026" in cli(*arguments).out
    assert cli(*arguments, "--results", "results.csv").status == 2


def test_a_result_that_only_one_specification_calculates_is_a_change():
    limits = 'format: 1\nid: s\nedition: "1"\ntitle: S\nlimits:\n  - {parameter: A, limit: "5"}\n  - {parameter: B, limit: "5"}\n'
    old, new = write("a.yaml", limits), write("b.yaml", limits + '  - {parameter: Sum, sum_of: [A, B], limit: "7"}\n')
    results = write("r.csv", "sample,parameter,result\nS,A,4\nS,B,4\n")
    [(before, after)] = guardband.diff(old, new, results=results, policy="simple-acceptance@1").rows
    assert (after.row, after.parameter, before.verdict, after.verdict) == (None, "Sum", "no_statement", "fail")
