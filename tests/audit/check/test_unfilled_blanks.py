"""Blanks of a paper form that were pasted into a sentence."""

import pytest

import guardband
from laboratory import write


@pytest.mark.parametrize(
    ("words", "blanks"),
    [
        ("meets …… (requirement)", ["…… (requirement)"]),
        ("of ... meets <standard>", ["...", "<standard>"]),
        ("of … meets [the standard] ____", ["…", "[the standard]", "____"]),
        ("meets annex 2 …… (requirement) or 3 ____", ["…… (requirement)", "____"]),
        ("lies within 1 … 5, or 1…5, in [mol] or [mg/l]", []),
    ],
)
def test_check_names_each_blank(words, blanks):
    guardband.new("ours", source="simple-acceptance", sentences=True)
    write("templates/ours/1/sentences.yaml", f'format: 1\nen:\n  pass: "The result {words}, so yes"\n  fail: No.\n')
    found = [
        each.message.arguments["text"] for each in guardband.check("ours").warnings if each.code == "unfilled_blank"
    ]
    assert sorted(found) == sorted(blanks)
