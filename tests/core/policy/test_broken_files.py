"""One small file for each slip, with the place and the words that must come of it."""

from pathlib import Path

import pytest

import guardband

BROKEN = Path(__file__).with_name("broken")
EXPECTED = {
    "tab": (12, 1, "There is a tab here"),
    "indented-too-far": (12, 6, "not indented like its neighbours"),
    "indented-too-little": (15, 4, "not indented like its neighbours"),
    "misspelt-key": (12, 5, "There is no field “verdikt” here. Did you mean “verdict”?"),
    "duplicate-key": (5, 1, "“title” is given twice; it is also in line 4"),
    "decimal-comma-in-braces": (7, 30, "Write 1.5, not 1,5"),
    "decimal-comma-in-formula": (9, 6, "Write 1.5, not 1,5"),
    "decimal-comma-in-risk": (16, 20, "Write 2.5, not 2,5"),
    "unknown-name": (9, 10, "uses “Uu”, which is not defined. Did you mean “U”?"),
    "x-for-result": (9, 12, "Did you mean “result”?"),
    "unknown-function": (9, 6, "no function “sqr”. Did you mean “sqrt”?"),
    "product-without-star": (9, 6, "Write 2 * U"),
    "single-equals": (11, 12, "To compare, write =="),
    "open-parenthesis": (9, 6, "A bracket is missing"),
    "missing-template": (
        16,
        10,
        "no wording “generall@1” (it would be in templates/generall/1/pl.j2). Did you mean “general@1”?",
    ),
    "wording-without-edition": (16, 10, "such as general@1"),
    "missing-key": (1, 1, "The field “title” is missing"),
    "misspelt-verdict": (12, 14, "Did you mean “pass”?"),
    "polish-verdict": (15, 14, "Choose from: pass, conditional_pass"),
    "colon-in-text": (4, 12, "Put the whole text in quotes"),
    "no-space-after-colon": (2, 1, "with a colon and a space"),
    "open-quote": (3, 10, "never closed"),
    "open-bracket": (5, 9, "The bracket opened here is not closed"),
    "word-for-list": (5, 9, "Write a list"),
    "empty-value": (4, 1, "“title” is empty"),
    "percent-sign-forgotten": (16, 20, "add the sign, as in 2.5%"),
    "zone-without-end": (11, 5, "needs “until”"),
    "last-zone-with-end": (16, 12, "The last zone takes all remaining results"),
    "edge-without-tie": (13, 5, "The field “edge” is missing"),
    "inside-and-outside": (13, 12, "Give exactly one of: inside, outside, conformity"),
    "outcome-twice": (14, 14, "Two zones have the outcome “fine”"),
    "verdicts-reversed": (15, 14, "from the safest to the worst"),
    "circular-value": (9, 10, "in a circle: w → w"),
    "condition-for-number": (13, 21, "has a yes-or-no condition where it needs a number"),
    "default-out-of-bounds": (7, 30, "must be > 0"),
    "polish-date": (5, 13, "year-month-day"),
    "impossible-date": (5, 13, "cannot be “2026-02-30”"),
    "id-with-spaces": (2, 5, "Use small letters"),
    "later-format": (1, 9, "from a later release"),
    "yes-for-true": (9, 12, "Write true or false"),
    "python-in-formula": (9, 6, "cannot be read"),
    "bare-greater-than": (4, 8, "starts with “>” must be in quotes"),
    "windows-1250": (4, 10, "not saved as UTF-8"),
    "no-break-space": (2, 4, "Type an ordinary space"),
    "empty": (1, 1, "The file is empty"),
}


@pytest.mark.parametrize("path", sorted(BROKEN.iterdir()), ids=lambda path: path.stem)
def test_a_slip_gets_one_plain_message_at_its_place(path):
    line, column, words = EXPECTED[path.stem]
    [problem] = guardband.check(path).problems
    assert words in problem.sentence("en")
    assert (problem.place.line, problem.place.column) == (line, column)
    assert problem.sentence("pl") != problem.sentence("en")
