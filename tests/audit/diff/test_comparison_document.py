import random
import re
import shlex
import shutil
from datetime import date
from pathlib import Path

import pytest
from jsonschema import validate
from pypdf import PdfReader

import guardband
from guardband.audit.diff.comparison_content import comparison_content, marked
from guardband.base.yaml_schema import schema_of
from issued import BY, issue, quick_documents
from laboratory import CATALOGUE, POLICY, ROOT, decide, edited, write
from printed_text import missing

FOUR_STATES = CATALOGUE.find("guard-band-four-state@1").policy.document.text


def editions(text, old=(), new=()):
    text = re.sub("(?m)^id: .*", "id: ours", text)
    write("policies/ours/1.yaml", edited(text, *old))
    write("policies/ours/2.yaml", edited(text, 'edition: "1"', 'edition: "2"', *new))
    return "ours@1", "ours@2"


@pytest.mark.parametrize(("lang", "old", "new"), [("pl", "0,8", "1,2"), ("en", "0.8", "1.2")])
def test_a_wider_guard_band_is_told_first_with_its_risk(cli, lang, old, new):
    pair = editions(FOUR_STATES, ("w: U", "w: 0.8 * U"), ("w: U", "w: 1.2 * U", "name: just", "name: only just"))
    comparison = guardband.diff(*pair, lang=lang, page="d.html")
    page = Path("d.html").read_text(encoding="utf-8")
    assert re.search(f"{old}U (to|na) {new}U", page.partition("<h1>")[2][:300]) and f"<ins>{new}</ins>U" in page
    assert not any(re.search(r"[“„](\d+)” (to|na) [“„]\1”", change.text) for change in comparison.changes)
    assert cli("diff", *pair, "--lang", lang, "-o", "d.pdf").status == 1
    printed = PdfReader("d.pdf").pages[0]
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
    content = comparison_content(comparison)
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


PRECONDITION = ("censored:", "require:\n  - {that: U < abs(limit) / 3, otherwise: uncertainty_too_large}\ncensored:")


def widened():
    text = edited(FOUR_STATES.partition("examples:")[0], *PRECONDITION, "upper, lower, two-sided", "upper")
    return editions(text, new=("w: U", "w: 1.5 * U", "/ 3", "/ 4", "limits:", 'valid_from: "2036-01-01"\nlimits:'))


def test_it_opens_with_two_sentences_and_one_example_for_each_cause(cli):
    comparison = guardband.diff(*widened())
    content = comparison_content(comparison)
    assert content["what_changed"] == (
        "The guard band (w): from U to 1.5U; the condition for making a statement: from “U is less than 1/3 of the "
        "limit” to “U is less than 1/4 of the limit”. The new edition applies from 2036-01-01."
    )
    assert content["effect"].startswith(
        "Neither side's; more results near the limit now get only a conditional verdict"
    )
    assert content["legend"] == "U is the result's expanded uncertainty."
    moves = comparison._gist.moves
    verdicts = [("pass", "conditional_pass"), ("fail", "conditional_fail"), ("pass", "no_statement")]
    assert [(move.before.verdict, move.after.verdict) for move in moves] == verdicts
    for move, expected in zip(moves, verdicts, strict=True):
        result, limit = move.probe.measurement, move.probe.limit.upper
        assert limit / 2 < result.value < limit * 2 and result.uncertainty.plus < limit / 3
        assert (
            tuple(cli(*shlex.split(each)[1:], "--format", "json").json["verdict"] for each in move.commands) == expected
        )


def test_the_picture_marks_just_the_results_that_change():
    guardband.diff(*widened(), page="d.html")
    picture = re.search("<svg.*?</svg>", Path("d.html").read_text(encoding="utf-8"))[0].partition("U = 15")[0]
    place = {text: float(x) for x, text in re.findall(r'<text x="([0-9.]+)"[^>]*>([0-9.]+)<', picture)}
    bars = re.findall(r'class="changed" x="([0-9.]+)" y="\d+" width="([0-9.]+)"', picture)
    # With L = 50 and U = 5, the edges go from 45 and 55 to 42.5 and 57.5.
    ends = [end for x, width in bars for end in (float(x), float(x) + float(width))]
    assert ends == pytest.approx([place[each] for each in ("42.5", "45", "55", "57.5")], abs=0.02)


@pytest.mark.parametrize(
    ("change", "opening"),
    [
        (
            ("default: 1", "default: 2"),
            "The consumer's, as it is harder to pass: some verdicts go from “pass” to “fail”.",
        ),
        (
            ("default: 1", "default: 0.5"),
            "The producer's, as it is easier to pass: some verdicts go from “fail” to “pass”.",
        ),
        (("upper, lower, two-sided", "upper"), "Neither side's: some results that had a verdict get no statement."),
        (("r * U", "r * r * U"), "The changes that were found need other values of the parameters than the defaults."),
        (("Our rule", "Our own rule"), "No verdict changes."),
    ],
)
def test_in_whose_favour(change, opening):
    assert comparison_content(guardband.diff(*editions(POLICY, new=change)))["effect"].startswith(opening)


def test_the_pdf_names_both_editions_and_gives_an_old_pass_its_own_colour():
    pair = widened()
    guardband.seal(pair[0], approver=BY)
    for name in ("d.pdf", "d.html"):
        guardband.diff(*pair, page=name)
    first = f"Before Guard band with four outcomes (ours, edition 1) approved on {date.today()} by {BY}"
    assert not missing("d.pdf", first, "(ours, edition 2) draft, not approved from 2036-01-01")
    page = Path("d.html").read_text(encoding="utf-8")
    assert set(re.findall(r'<td class="([^"]*)"[^>]*>(?:<del>)?pass<', page)) == {"label pass"}
    assert "Some results" not in page.partition("<details>")[0]


LIMITS = """\
format: 1
id: s
edition: "1"
title: S
limits:
  - {parameter: Lead, limit: "10", unit: µg/l, when: {Place: tap}}
  - {parameter: Nitrite, limit: "500", unit: µg/l}
  - {parameter: pH, limit: 6.5-9.5}
  - {parameter: Taste, limit: {pass: [fine, flat], fail: [foul]}}
  - {parameter: Index, from: "[Nitrite] / 3000", limit: "1"}
"""


@pytest.mark.parametrize(
    ("change", "verdicts", "effect"),
    [
        (('"10"', '"5"'), ["pass", "fail"], "stricter"),
        (('"10"', '"<10"'), ["pass", "fail"], "stricter"),
        (('"10", unit: µg/l', '"0.02", unit: mg/l'), ["fail", "pass"], "milder"),
        (("6.5-9.5", "7-10"), ["pass", "fail"], "stricter at one end, milder at the other"),
        (("fine, flat], fail: [", "fine], fail: [flat, "), ["pass", "fail"], "stricter"),
        (('"500"', '"<=500"'), ["fail", "no_statement"], "may change verdicts"),
        (
            ('"500", unit: µg/l', '"0.500", unit: mg/l'),
            ["pass", "fail"],
            "may change verdicts; this alters what the formula for Index gives, as it now gets the figures in the new unit",
        ),
        (("  - {parameter: pH, limit: 6.5-9.5}\n", ""), ["fail", "no_statement"], "dropped"),
    ],
)
def test_a_changed_limit_has_a_witness_that_decide_confirms(cli, change, verdicts, effect):
    comparison = guardband.diff(write("a.yaml", LIMITS), write("b.yaml", edited(LIMITS, *change)))
    validate(comparison.to_dict(), schema_of("diff"))
    [found], [table] = comparison.changes, comparison_content(comparison)["tables"]
    again = [cli(*shlex.split(command)[1:], "--format", "json").json["verdict"] for command in found.commands]
    assert again == [found.before, found.after] == verdicts and table["lines"][0]["effect"] == effect


def test_limits_stand_in_a_table_with_the_day_from_which_the_new_apply():
    later = edited(LIMITS, '"500"', '"300"', "limits:", 'valid_from: "2036-01-12"\nlimits:')
    guardband.diff(write("a.yaml", LIMITS), write("b.yaml", later), page="d.html", lang="pl")
    assert not missing(
        "d.html", "Parametr Było Jest (od 2036-01-12)", "Nitrite ≤ 500 µg/l ≤ 300 µg/l zaostrzenie 400 µg/l"
    )


def test_an_amendment_is_told_by_what_it_does_from_its_day():
    text = "format: 1\nid: c\nclient: C\nreference: U\nrules: [{policy: zpd-3@1}]\n"
    amended = text + 'amendments: [{from: "2026-07-01", rules: [{policy: zpd-3@1, set: {r: 2}}]}]'
    content = comparison_content(guardband.diff(write("a.yaml", text), write("b.yaml", amended)))
    assert content["what_changed"].startswith("From 2026-07-01, the guard band (w): from U to 2U")
    assert content["effect"].startswith("The consumer's") and "other changes" not in content["effect"]


def test_one_path_in_two_contracts_may_name_two_files():
    text = "format: 1\nid: c\nclient: C\nreference: U\nspecification: s.yaml\nrules: [{policy: zpd-3@1}]\n"
    write("a/s.yaml", LIMITS)
    write("b/s.yaml", edited(LIMITS, '"500"', '"300"'))
    assert [each.category for each in guardband.diff(write("a/c.yaml", text), write("b/c.yaml", text)).changes] == [
        "verdict"
    ]


@pytest.mark.parametrize(("release", "name"), [("1.0.0", "d.html"), ("1.1.0", "d.html"), ("1.1.0", "d.pdf")])
def test_a_copied_layout_opens_with_the_same_sentences(release, name):
    shutil.copytree(ROOT / "tests/releases" / release / "workspace/templates/reports", "templates/reports")
    lists = write("a.yaml", LIMITS), write("b.yaml", edited(LIMITS, '"500"', '"<=500"'))
    for pair in (editions(POLICY, new=("default: 1", "default: 2")), lists):
        content = comparison_content(guardband.diff(*pair, page=name))
        assert not missing(name, content["what_changed"], content["effect"])


def test_a_new_line_of_a_contract_is_told_alone():
    text = "format: 1\nid: c\nclient: C\nreference: U\nrules: [%s{policy: zpd-3@1}]\n"
    pair = (
        write("a.yaml", text % ""),
        write("b.yaml", text % "{when: {parameter: Lead}, policy: simple-acceptance@1}, "),
    )
    content = comparison_content(guardband.diff(*pair))
    assert content["what_changed"] == "The rule (Lead), which is new: “Simple acceptance, edition 1”."
    assert content["effect"].startswith("Verdicts may change")
