"""`corrected/` holds records that release 1.0.0 wrote, most from the files of the same names in `tests/cases/`.
Those named `1.1.0-…` were written by that release.

The verdicts that are expected now are those of the `cases.toml` there.
"""

import json
from pathlib import Path

import pytest

import guardband
from guardband.records.record import open_record
from guardband.records.recorded_figures import RecordedFigures
from issued import rewrite_record
from laboratory import codes, write

FOLDER = Path(__file__).with_name("corrected")
# For each row that gets a warning: its code.
TOLD = {
    "limit-type": {2: "verdict_corrected", 3: "reading_corrected"},
    "retest": {2: "verdict_corrected", 4: "verdict_corrected"},
    "sentinel": {2: "verdict_corrected", 3: "verdict_corrected"},
    "ditto": {3: "reading_corrected", 5: "reading_corrected"},
    "sum-row": {4: "row_judged_now"},
    "summary": {4: "row_no_result_now"},
    "cobalt": {2: "verdict_corrected"},
    "oxygen": {2: "verdict_corrected"},
    "cut-off": {3: "verdict_corrected"},
    "powers": dict.fromkeys((2, 3, 4), "row_read_now"),
    "struck": {2: "verdict_corrected", 3: "verdict_corrected"},
    "symbol-font-micro": {2: "verdict_corrected"},
    "hidden-first-sheet": {2: "verdict_corrected"},
    "permissible-error": {2: "verdict_corrected", 3: "reading_corrected"},
    "digits": {2: "sentence_corrected"},
    "refusal-worded-as-verdict": {2: "sentence_corrected"},
}


def altered(name, change):
    digest = rewrite_record(FOLDER / f"{name}.zip", "altered.zip", change)
    return "altered.zip", digest


def in_decision(row, edit):
    def change(members):
        decisions = [json.loads(line) for line in members["decisions.jsonl"].splitlines()]
        kept = [edit(each) if each["row"] == row else each for each in decisions]
        members["decisions.jsonl"] = "".join(f"{json.dumps(each)}\n" for each in kept if each).encode()

    return change


def in_member(start, old, new):
    def change(members):
        (name,) = (name for name in members if name.startswith(start))
        assert old.encode() in members[name]
        members[name] = members[name].replace(old.encode(), new.encode(), 1)

    return change


@pytest.mark.parametrize("name", TOLD)
def test_a_correction_is_told_and_the_record_verifies(name):
    found = guardband.verify(FOLDER / f"{name}.zip")
    assert found.problems == []
    assert {each.message.arguments["row"]: each.code for each in found.warnings} == TOLD[name]


def test_a_limit_in_words_needs_no_wording_from_the_record():
    found = guardband.verify(FOLDER / "presence.zip")
    assert found.ok and found.corrected


@pytest.mark.parametrize(("lang", "words"), [("en", "from “pass” to “fail”"), ("pl", "poprawia ocenę z")])
def test_a_corrected_verdict_is_told_as_that(cli, lang, words):
    run = cli("verify", FOLDER / "permissible-error.zip", "--lang", lang)
    assert run.status == 0 and words in run.out and "7.10" in run.out


EDITS = {
    "verdict": lambda each: each | {"verdict": "fail" if each["verdict"] == "pass" else "pass"},
    "statement": lambda each: each | {"statement": each["statement"] + " Approved."},
}


@pytest.mark.parametrize("name", [each for each in TOLD if each not in ("sum-row", "powers")])
def test_a_corrected_row_that_was_altered_too_fails(name):
    row = min(TOLD[name])
    for field, edit in EDITS.items():
        found = guardband.verify(altered(name, in_decision(row, edit))[0])
        if field == "statement" and name in ("summary", "refusal-worded-as-verdict"):
            # These are refusals, whose words an earlier record does not hold.
            assert row in [each.message.arguments["row"] for each in found.warnings]
        else:
            assert row in found.rows, field


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("sum-row", in_decision(3, lambda each: each | {"verdict": "error"})),
        ("powers", in_decision(2, EDITS["verdict"])),
        ("permissible-error", in_member("input", "0,9", "0,8")),
        ("digits", in_member("input", ".002", ".003")),
        ("summary", in_member("input", "B,Lead,6", "B,Lead,18")),
        ("summary", in_member("input", "B,Lead,6,1,10\n", "\n")),
        ("summary", in_decision(3, lambda each: each | {"result": "3.3"})),
        ("summary", in_decision(3, lambda each: each | {"limit": "<=2"})),
    ],
)
def test_an_alteration_is_not_taken_for_a_correction(name, change):
    assert set(codes(guardband.verify(altered(name, change)[0]))) & {"row_differs", "row_unsound"}


@pytest.mark.parametrize(
    ("name", "change", "row"),
    [
        ("limit-type", in_decision(2, lambda each: None), 2),
        ("sum-row", in_decision(3, lambda each: None), 3),
        ("summary", in_decision(3, lambda each: each | {"sample": "Another"}), 3),
        ("summary", in_member("input", "B,Lead,6", "B,Lead,<6"), 3),
        ("summary", in_member("input", "6,1,10", "6,1,>=10"), 3),
        ("oxygen", in_member("specifications", "5", "6"), 2),
        ("powers", in_member("input", "10⁵", "10³"), 2),
    ],
)
def test_an_alteration_that_could_be_a_misreading_is_told_and_fails_against_the_noted_digest(name, change, row):
    path, _ = altered(name, change)
    assert row in [each.message.arguments["row"] for each in guardband.verify(path).warnings]
    assert codes(guardband.verify(path, digest=guardband.verify(FOLDER / f"{name}.zip").digest)) == ["other_digest"]


@pytest.mark.parametrize(
    "path", sorted(FOLDER.parent.glob("*/workspace/records/*.zip")), ids=lambda path: f"{path.parts[-4]} {path.stem}"
)
def test_every_kept_decision_follows_from_its_own_figures_and_no_other_verdict_does(path):
    with open_record(path) as record:
        figures = RecordedFigures(record)
        for decision in record.decisions():
            assert figures.bear_out(decision, None), decision
            assert decision["risk"] is None or not figures.bear_out(EDITS["verdict"](decision), None)


def test_a_record_of_this_release_is_allowed_no_corrections():
    results = write("digits.csv", "result,uncertainty,limit,unit\n10000000.002,0.004,9999999.99..10000000.01,Hz\n")
    guardband.evaluate(results, policy="rss@1").save(record="new.zip")
    earlier = guardband.verify(FOLDER / "digits.zip").warnings[0].message.arguments["recorded"]
    rewrite_record("new.zip", "altered.zip", in_decision(2, lambda each: each | {"statement": earlier}))
    assert guardband.verify("new.zip").ok and codes(guardband.verify("altered.zip")) == ["row_differs"]


def test_a_tie_that_the_recorded_digits_hide_is_a_correction_and_no_fault():
    found = guardband.verify(FOLDER / "1.1.0-sevenths.zip")
    assert found.ok and [each.code for each in found.warnings] == ["verdict_corrected"]
