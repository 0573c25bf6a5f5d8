"""Edits whose effect is easy to miss, or to put on the wrong side."""

import pytest

import guardband
from guardband.audit.diff.opening import in_whose_favour
from issued import BY, quick_documents
from laboratory import POLICY, edited, write
from printed_text import squeezed, text_of

LIMITS = """\
format: 1
id: water
edition: "1"
title: Water
limits:
  - {parameter: Light, limit: "500", aliases: ["Lux, E"]}
  - {parameter: Lead, limit: "10", when: {Point: tap / well}}
  - {parameter: Sum, limit: "5", sum_of: ["A; B", C]}
  - {parameter: pH, limit: 6.5-9.5}
  - {parameter: Pyrene, limit: "1", uncertainty: 35%}
"""
CONTRACT = "format: 1\nid: c\nclient: C\nreference: U/1\nlanguage: en\nspecification: {}\nrules:\n  - policy: {}\n"


def compared(text, *changes):
    return guardband.diff(write("a.yaml", text), write("b.yaml", edited(text, *changes)), lang="en")


def test_a_limit_without_a_sign_is_tried_where_only_one_rule_takes_it_for_a_minimum():
    found = compared(edited(POLICY, "[upper, lower, two-sided]", "[lower]"), "[lower]", "[upper, lower]")
    witnesses = {(each.before, each.after): each.witness for each in found.changes if each.witness}
    for verdicts in (("pass", "fail"), ("fail", "pass")):
        assert (
            tuple(guardband.decide(policy=name, **witnesses[verdicts]).verdict for name in ("a.yaml", "b.yaml"))
            == verdicts
        )
    assert "stricter for some results and milder for others" in in_whose_favour(found)


@pytest.mark.parametrize(
    "change", [('["Lux, E"]', "[Lux, E]"), ("tap / well", "[tap, well]"), ('"A; B"', "A, B")], ids=lambda each: each[0]
)
def test_one_name_that_reads_like_two_differs_from_those_two(change):
    assert "verdict" in [each.category for each in compared(LIMITS, *change).changes]


@pytest.mark.parametrize(
    ("text", "changes", "told"),
    [
        (LIMITS, ('"500"', '"300"'), "under a rule for lower limits it is the other way round"),
        (LIMITS, ('"10"', '"10.2"'), "in either direction"),
        (LIMITS, ("limits:", 'limits:\n  - {parameter: Tin, limit: "1", required: true}'), "in either direction"),
        (POLICY, ("default: 1,", "default: 2,", "r * U", "0.75 * r * U"), "sets a parameter of the rule"),
        (POLICY + 'valid_from: "2027-01-01"\n', ("2027", "2026"), "may come under another edition"),
    ],
    ids=["no sign", "digits", "required", "a set parameter", "dates"],
)
def test_the_opening_says_where_it_may_not_hold(text, changes, told):
    assert told in in_whose_favour(compared(text, *changes))


def test_the_register_is_decided_by_the_file_that_the_same_path_means_from_another_folder(monkeypatch):
    quick_documents(monkeypatch)
    for folder, limit in ((".", '"500"'), ("next", '"400"')):
        write(f"{folder}/specifications/s.yaml", edited(LIMITS, '"500"', limit))
        write(f"{folder}/contracts/c.yaml", CONTRACT.format("../specifications/s.yaml", "simple-acceptance@1"))
    guardband.issue(write("r.csv", "sample,parameter,result\nS,Light,470\n"), contract="c", by=BY)
    rows = guardband.diff("c", "next/contracts/c.yaml", register=True).rows
    assert [(before.verdict, after.verdict) for before, after in rows] == [("pass", "fail")]


@pytest.mark.parametrize(("policy", "names"), [("zpd-3@1.1", ": pH."), ("wsse-simple@2.2", ": Pyrene.")])
def test_an_agreement_names_the_parameters_that_its_rule_cannot_judge(policy, names, cli):
    write("specifications/s.yaml", LIMITS)
    write("contracts/c.yaml", CONTRACT.format("water@1", policy))
    assert cli("show", "c", "-o", "c.html").status == 0
    assert squeezed(f"the method's uncertainty{names}") in squeezed(text_of("c.html"))


def test_an_agreement_does_not_blame_a_prescribed_rule_for_entries_without_a_limit(cli):
    more = '  - {parameter: Either, any_of: [Light, Pyrene]}\n  - {parameter: Calcium, limit: "-"}\n'
    write("specifications/s.yaml", LIMITS + more + "prescribes: {policy: simple-acceptance@1}\n")
    write("contracts/c.yaml", CONTRACT.format("water@1", "zpd-3@1.1"))
    assert cli("show", "c", "-o", "c.html").status == 0
    assert squeezed("gives no statement on these") not in squeezed(text_of("c.html"))
