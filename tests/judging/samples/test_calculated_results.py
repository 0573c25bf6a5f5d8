"""Expected figures are worked out by hand, or by the library `uncertainties`."""

import itertools
import math
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from uncertainties import ufloat, umath

import guardband
from laboratory import codes, our_policy, write

HEAD = "sample,parameter,result,uncertainty,unit"
MEMBERS = ['{parameter: A, limit: "-", unit: mg/l}', '{parameter: B, limit: "-", unit: mg/l}']
SUM = '{parameter: S, sum_of: [A, B], limit: "10", unit: mg/l%s}'


def specification(*entries):
    return write(
        "s.yaml", "format: 1\nid: s\nedition: 1\ntitle: S\nlimits:\n" + "".join(f"  - {each}\n" for each in entries)
    )


def evaluation(rows, *entries, head=HEAD, policy="simple-acceptance@1", **options):
    path = write("r.csv", "\n".join([head, *rows]) + "\n")
    return guardband.evaluate(path, limits=specification(*entries), policy=policy, **options)


def calculated(rows, *entries, **options):
    return [each for each in evaluation(rows, *entries, **options) if each.row is None]


@pytest.mark.parametrize(
    ("formula", "independent"),
    [
        ("[A] / 50 + [B] / 3", lambda a, b: a / 50 + b / 3),
        ("[A] * [B] - [A]", lambda a, b: a * b - a),
        ("100 * [B] / ([A] + [B])", lambda a, b: 100 * b / (a + b)),
        ("sqrt([A]^2 + [B]^2)", lambda a, b: umath.sqrt(a**2 + b**2)),
        ("10 * log10(10^([A] / 10) + 10^([B] / 10))", lambda a, b: 10 * umath.log10(10 ** (a / 10) + 10 ** (b / 10))),
        ("exp(-[B]) * ln([A]) + max([A], [B])", lambda a, b: umath.exp(-b) * umath.log(a) + a),
    ],
)
def test_propagated_uncertainties_agree_with_an_independent_library(formula, independent):
    rows = ["X,A,48,4,mg/l", "X,B,3100,10%,µg/l"]
    [found] = calculated(rows, *MEMBERS, f'{{parameter: F, from: "{formula}", limit: "1"}}')
    expected = independent(ufloat(48, 2), ufloat(3.1, 0.155))
    assert (float(found.result), float(found.uncertainty)) == pytest.approx((expected.n, 2 * expected.s), rel=1e-6)
    assert found.members == (2, 3) and "propagated" in found.statement


THREE = [ufloat(2, 0.1), ufloat(4, 0.2), ufloat(8, 0.45)]


def deviation(values):
    return umath.sqrt(sum((each - sum(values) / len(values)) ** 2 for each in values) / (len(values) - 1))


@pytest.mark.parametrize(
    ("function", "value", "uncertainty"),
    [
        ("count([A])", 3, None),
        ("count_above([A], 2000 µg/l)", 2, None),
        ("sum([A])", 14, math.sqrt(0.2**2 + 0.4**2 + 0.9**2)),
        ("mean([A])", 14 / 3, 0.5),
        ("percentile([A], 50%)", 4, 0.4),
        ("min([A])", 2, 0.2),
        ("max([A])", 8, 0.9),
        ("geometric_mean([A])", 4, 2 * (math.prod(THREE) ** (1 / 3)).s),
        ("geometric_sd([A])", 2, 2 * umath.exp(deviation([umath.log(each) for each in THREE])).s),
        ("sd([A])", math.sqrt(28 / 3), 2 * deviation(THREE).s),
    ],
)
def test_functions_of_several_results(function, value, uncertainty):
    rows = ["X,A,2,0.2,mg/l", "X,A,4,0.4,mg/l", "X,A,8,0.9,mg/l"]
    [found] = calculated(rows, MEMBERS[0], f'{{parameter: F, from: "{function}", limit: "100"}}')
    assert float(found.result) == pytest.approx(value)
    assert float(found.uncertainty or 0) == pytest.approx(uncertainty or 0, rel=1e-6)
    assert (found.uncertainty is None) == (uncertainty is None)


def test_a_member_that_enters_twice_through_another_result_is_one_source():
    entries = (MEMBERS[0], SUM % "", '{parameter: F, from: "[S] - [A]", limit: "9", unit: mg/l}')
    found = calculated(["X,A,4,3,mg/l", "X,B,5,1,mg/l"], *entries)[1]
    assert (float(found.result), float(found.uncertainty), found.members) == (5, 1, (2, 3))


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(1, 9999), st.sampled_from([-3, 0, 3])), min_size=2, max_size=5), st.randoms())
def test_a_sum_on_its_limit_is_a_tie_in_any_order_and_units(members, random):
    units, limit = {-3: "g/l", 0: "mg/l", 3: "µg/l"}, Decimal(sum(value for value, _ in members)).scaleb(-2)
    names = [f"Part {letter}" for letter in "VWXYZ"[: len(members)]]
    rows = [
        f"{sample},{name},{Decimal(value).scaleb(power - 2):f},10%,{units[power]}"
        for sample in "PQ"
        for name, (value, power) in zip(names, members, strict=True)
    ]
    random.shuffle(rows)
    entries = [
        f'{{parameter: {name}, sum_of: [{", ".join(names)}], limit: "{written}", unit: mg/l}}'
        for name, written in (("On", limit), ("Strict", f"<{limit}"), ("Under", limit - Decimal("1e-9")))
    ]
    found = calculated(rows, *entries, decimal_mark="point")
    assert [each.verdict for each in found] == ["pass", "fail", "fail"] * 2
    assert len({each.uncertainty for each in found}) == 1


def test_a_mean_without_end_is_judged_exactly():
    # 25/3 and a fifth of it make 10, which is on the acceptance limit: it passes the first rule, and not the second.
    rows = [f"X,A,{value},20%,mg/l" for value in (8, 8, 9)]
    for more in ("", ", uncertainty: 20%"):
        entry = f'{{parameter: A, repeats: {{count: 3}}, limit: "10", unit: mg/l{more}}}'
        found = [
            calculated(rows, entry, policy=policy)[0].verdict
            for policy in ("guard-band-four-state@1", "wsse-guard-band@2")
        ]
        assert found == ["pass", "conditional_pass"]


def test_a_statement_gives_more_digits_where_two_would_mislead():
    [usual] = calculated(["X,A,4.123,0.3,mg/l", "X,B,2,0.4,mg/l"], SUM % "")
    [close] = calculated(["X,A,8.001,0.3,mg/l", "X,B,2,0.4,mg/l"], SUM % "")
    assert "(6.12 ± 0.50) mg/l meets" in usual.statement and "(10.001 ± 0.500) mg/l does not" in close.statement
    assert usual.notes == ()


@pytest.mark.parametrize("skip", ["", ", missing: skip"])
@pytest.mark.parametrize(
    ("rows", "answer"),
    [
        (["X,B,abc,1,mg/l,"], "member_missing"),
        (["X,B,,1,mg/l,"], "member_missing"),
        (["X,B,not tested,,,"], "member_missing"),
        (["X,B,1,1,mg/l,retracted"], "member_missing"),
        ([",B,9,1,mg/l,"], "member_missing"),
        (["X,,9,1,mg/l,"], "member_missing"),
        (["X,B,1,1,mg/l,", "X,B,2,1,mg/l,"], "member_repeated"),
        (["X,B,<1,,mg/l,"], "censored_result"),
        (["X,B,>1,,mg/l,"], "censored_result"),
        (["X,B,1,1,mg/kg,"], "unit_mismatch"),
        (["X,B,1,1,,"], "unit_missing"),
    ],
)
def test_a_doubtful_member_gives_no_verdict_and_no_conforming_sample(rows, answer, skip):
    found = evaluation(
        ["X,A,1,1,mg/l,", *rows], '{parameter: A, limit: "5", unit: mg/l}', SUM % skip, head=HEAD + ",Status"
    )
    assert [each.reason for each in found if each.row is None and each.sample == "X"] == [answer]
    assert found.conclusions()[0].verdict == "no_statement"


def test_a_retest_stands_in_for_a_withdrawn_member():
    rows = ["X,A,1,1,mg/l,", "X,B,20,1,mg/l,retracted", "X,B,2,1,mg/l,verified"]
    found = evaluation(rows, SUM % "", head=HEAD + ",Status")
    assert (float(list(found)[-1].result), list(found)[-1].members, found.conclusions()[0].verdict) == (
        3,
        (2, 4),
        "pass",
    )


def test_without_a_members_uncertainty_the_sum_has_none():
    [found] = calculated(["X,A,1,1,mg/l", "X,B,1,,mg/l"], SUM % "", policy="zpd-3@1")
    assert (found.uncertainty, found.reason) == (None, "uncertainty_missing")


def test_the_files_own_row_is_judged_and_a_disagreement_is_told():
    rows = [
        f"{sample},{row},1,mg/l"
        for sample, total in (("X", "12.3"), ("Y", "9"))
        for row in ("A,6.11", "B,6.22", f"S,{total}")
    ]
    found = evaluation(rows, SUM % "")
    assert [(each.row, each.verdict) for each in found if each.parameter == "S"] == [(4, "fail"), (7, "pass")]
    assert found.notices == ["Row 7 gives 9 for “S”, and was judged so; but its members give 12.33."]
    assert len(found) == 6


def test_members_come_from_a_wide_table_too():
    layout = write("l.yaml", 'format: 1\nwide: {from: "A [mg/l]"}')
    found = calculated(["X,4,7000", "Y,4,1000"], SUM % "", head="sample,A [mg/l],B [µg/l]", layout=layout)
    assert [(each.sample, each.verdict, each.members) for each in found] == [("X", "fail", (2,)), ("Y", "pass", (3,))]


@pytest.mark.parametrize(
    ("counts", "answer"),
    [
        ("<50 50 1", "satisfactory"),
        ("51 1 1", "acceptable"),
        ("500 1 1", "acceptable"),
        (">500 1 1", "unsatisfactory"),
        ("51 51 1", "unsatisfactory"),
        ("<100 1 1", "censored_result"),
        (">100 1 1", "censored_result"),
        ("1 1", "member_missing"),
        ("1 1 1 1", "member_repeated"),
    ],
)
def test_a_plan(counts, answer):
    entry = '{parameter: A, plan: {n: 3, c: 1, m: "50", M: "500"}, unit: cfu/g}'
    [found] = calculated([f"X,A,{count},,cfu/g" for count in counts.split()], entry, policy=None)
    assert (found.outcome or found.reason, found.risk) == (answer, None)


def test_a_plan_in_words():
    rows = [
        f"{sample},A,{word} w 25 g,,"
        for sample, words in (("X", ["nie wykryto"] * 2), ("Y", ["nieobecne", "wykryto"]))
        for word in words
    ]
    found = evaluation(rows, "{parameter: A, plan: {n: 2, c: 0, m: absent in 25 g}}")
    assert [each.verdict for each in found.conclusions()] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("limit", "result", "unit", "answer"),
    [
        ("absent in 25 g", "nie wykryto w 0,1 kg", "", "pass"),
        ("absent in 25 g", "Negative/25g", "", "pass"),
        ("nieobecne w 25 g", "nie wykryto", "w 10 g", "portion_differs"),
        ("absent in 25 g", "absent in 25 ml", "", "portion_differs"),
        ("absent in 25 g", "present in 1 g", "", "fail"),
        ("absent in 25 g", "present in 125 g", "", "portion_differs"),
        ("absent in 25 g", "n.d.", "", "words_not_listed"),
        ("absent", "0", "", "pass"),
        ("absent", "0", "mg/l", "words_not_listed"),
        ("absent", "", "", "result_missing"),
        ("tak", "No", "", "fail"),
    ],
)
def test_a_limit_in_words(limit, result, unit, answer):
    [found] = evaluation([f'X,A,"{result}",,{unit}'], f"{{parameter: A, limit: {limit}}}")
    assert (found.reason or found.verdict, found.risk) == (answer, None)


def test_a_portion_that_is_assumed_is_noted_and_said():
    [found] = evaluation(["X,A,absent,,"], "{parameter: A, limit: absent in 25 g}")
    assert found.notes == ("portion_assumed",) and "taken to be" in found.statement


def test_a_limit_is_chosen_by_a_column_and_never_past_one_that_is_absent():
    entries = ('{parameter: A, when: {Kind: [peak]}, limit: "2", unit: mg/l}', '{parameter: A, limit: "9", unit: mg/l}')
    assert [
        each.verdict for each in evaluation(["X,A,5,1,mg/l,PEAK", "X,A,5,1,mg/l,shift"], *entries, head=HEAD + ",Kind")
    ] == ["fail", "pass"]
    assert [each.reason for each in evaluation(["X,A,5,1,mg/l"], *entries)] == ["limit_missing"]


def test_a_limit_is_chosen_by_the_results_own_column():
    entries = [
        f'{{parameter: A, when: {{result: {name}}}, limit: "{limit}"}}' for name, limit in (("TWA", 2), ("STEL", 9))
    ]
    found = [
        evaluation(["X,A,1,8"], *entries, head="sample,parameter,TWA,STEL", columns={"result": name})
        for name in ("TWA", "STEL")
    ]
    assert [each.limit for each in itertools.chain(*found)] == ["2", "9"]


def test_a_calculated_limit_takes_a_column_before_a_result_and_converts_either():
    entries = (MEMBERS[0], '{parameter: C, limit: {upper: "5 if [A] < 0.05 g/l else [A] / 3"}, unit: µg/l}')
    by_result = evaluation(
        ["X,C,9,1,µg/l", "X,A,0.049,1%,g/l", "Y,C,9,1,µg/l", "Y,A,50,1,mg/l", "Z,C,1,1,µg/l", "Z,A,<60,,mg/l"], *entries
    )
    assert [each.limit or each.reason for each in by_result if each.parameter == "C"] == [
        "<=5",
        "<=16.666666",
        "member_missing",
    ]
    by_column = evaluation(["X,C,9,1,µg/l,0.06", "Y,C,9,1,µg/l,"], *entries, head=HEAD + ",A [g/l]")
    assert [each.limit or each.reason for each in by_column] == ["<=20", "member_missing"]


def test_conclusions_and_chosen_samples(cli):
    evaluation(["X,A,4,1,mg/l", "Y,A,9,1,mg/l", "Z,A,1,1,mg/l", "X,B,4,1,mg/l", "Y,B,4,1,mg/l"], SUM % "")
    job = ("evaluate", "r.csv", "--limits", "s.yaml", "--policy", "zpd-1@1", "--format", "json")
    assert [(each["sample"], each["verdict"]) for each in cli(*job, "--conclusions").json] == [
        ("X", "pass"),
        ("Y", "fail"),
        ("Z", "no_statement"),
    ]
    assert [(each["row"], each["members"]) for each in cli(*job, "--sample", "Y").json] == [
        (3, []),
        (6, []),
        (None, [3, 6]),
    ]
    assert "Did you mean" in cli(*job, "--sample", "y").err


def test_a_record_of_calculated_results_verifies():
    rows = ["X,A,4,1,mg/l", "X,B,4,1,mg/l", "X,W,absent,,"]
    evaluation(rows, SUM % "", "{parameter: W, limit: absent}").save(record="record.zip")
    assert (guardband.verify("record.zip").problems, guardband.verify("record.zip").decisions) == ([], 4)


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        ('{parameter: F, from: "[A] + [Q]", limit: "1"}', "member_unknown"),
        ('{parameter: F, from: "[A] + [F]", limit: "1"}', "circular"),
        ('{parameter: F, from: "[A] + [Copper]", limit: "1"}', "units_not_added"),
        ('{parameter: F, from: "[A] + 1 nA", limit: "1", unit: mg/l}', "constant_in_other_unit"),
        ('{parameter: F, from: "A + 1", limit: "1"}', "needs_brackets"),
        ('{parameter: F, from: "2", limit: "1"}', "no_members"),
        ('{parameter: F, sum_of: [A, B], limit: "1", unit: mg/kg}', "units_not_added"),
        ('{parameter: F, sum_of: [A, a], limit: "1", unit: mg/l}', "repeated_item"),
        ('{parameter: F, sum_of: [A, Coper], limit: "1", unit: mg/l}', "member_misspelt"),
        ('{parameter: F, limit: "1", missing: skip}', "only_with"),
        ('{parameter: F, limit: {upper: "1", within: "2"}}', "limit_form"),
        ("{parameter: F, limit: {pass: [absent], fail: [nie wykryto]}}", "word_in_both"),
        ('{parameter: F, plan: {n: 2, c: 3, m: "1"}}', "plan_impossible"),
        ('{parameter: Copper, when: {Soil: I, Depth: top}, limit: "1", unit: µg/l}', "entry_shadowed"),
        ('{parameter: A, when: {Soil: I}, limit: "1", unit: mg/l}', "parameter_repeated"),
        ("{parameter: F}", "missing_key"),
    ],
)
def test_check_finds_the_fault_and_its_line(entry, code):
    path = specification(MEMBERS[0], '{parameter: Copper, when: {Soil: [I, II]}, limit: "1", unit: µg/l}', entry)
    assert [(problem.code, problem.place.line) for problem in guardband.check(path).problems] == [(code, 8)]


def test_a_specification_is_sealed_with_its_examples_passing(examples):
    path = examples / "specifications" / "mains-water.yaml"
    text = path.read_text(encoding="utf-8")
    write(path, text.replace("conclusion: fail", "conclusion: pass"))
    with pytest.raises(guardband.GuardbandError) as error:
        guardband.seal("mains-water", approver="Quality manager")
    assert codes(error) == ["example_fails"]
    write(path, text)
    guardband.seal("mains-water", approver="Quality manager")
    assert [item.id for item in guardband.list_workspace() if item.type == "specification" and item.sealed] == [
        "mains-water"
    ]
    assert guardband.check("specifications").errors == ()
    path.unlink()
    write(path.with_name("renamed.yaml"), text.replace('limit: "100"', 'limit: "200"'))
    with pytest.raises(guardband.GuardbandError) as error:
        guardband.evaluate("mains-water.csv", limits="mains-water", policy="zpd-1")
    assert codes(error) == ["altered"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[Azotyny] / 3", "[Azotyny] / 4"),
        ("Bromoform, ", ""),
        ("below_loq: loq", "below_loq: half"),
        ("    missing: skip\n", ""),
        ("Miejsce: stacja uzdatniania", "Miejsce: ujęcie"),
        ("fail: [nieakceptowalny, ", "fail: ["),
    ],
)
def test_diff_tells_each_change_that_moves_verdicts(examples, old, new):
    path = examples / "specifications" / "mains-water.yaml"
    changed = write("changed.yaml", path.read_text(encoding="utf-8").replace(old, new))
    assert {change.category for change in guardband.diff(path, changed).changes} == {"verdict"}


def test_a_sum_with_two_limits_is_drawn_apart_from_the_rows_of_each():
    entries = [
        SUM.replace("10", limit) % f", when: {{Period: {period}}}"
        for period, limit in (("shift", "10"), ("peak", "50"))
    ]
    rows = ["X,A,4,1,mg/l,shift", "X,A,30,1,mg/l,peak", "X,B,5,1,mg/l,shift", "X,B,25,1,mg/l,peak"]
    found = calculated(rows, *entries, head=HEAD + ",Period")
    assert [(float(each.result), each.limit, each.members) for each in found] == [(9, "10", (2, 4)), (55, "50", (3, 5))]


def test_a_sample_is_in_its_worst_class_and_only_at_best_so_while_a_result_is_lacking():
    our_policy(
        "limits:",
        "classes: quality class\nlimits:",
        "outcome: fine",
        "outcome: first",
        "outcome: bad",
        "outcome: second",
    )
    rows = ["X,A,1,1,mg/l", "X,B,7,1,mg/l", "Y,A,1,1,mg/l", "Y,B,?,1,mg/l"]
    whole, partial = evaluation(
        rows, '{parameter: A, limit: "5"}', '{parameter: B, limit: "5"}', policy="ours"
    ).conclusions()
    assert (whole.outcome, partial.outcome) == ("second", None)
    assert "Quality class, by the worst result: second." in whole.statement and "at best first." in partial.statement


def test_a_withdrawn_result_is_not_excused_by_one_under_another_limit():
    entries = [
        f'{{parameter: A, when: {{P: {period}}}, limit: "{limit}", unit: mg/l}}'
        for period, limit in (("shift", 6), ("peak", 18))
    ]
    found = evaluation(
        ["X,A,1,1,mg/l,shift,verified", "X,A,25,1,mg/l,peak,retracted"], *entries, head=HEAD + ",P,Status"
    )
    assert found.conclusions()[0].verdict == "no_statement"


def test_a_withdrawn_one_among_any_number_of_results_gives_no_verdict():
    rows = ["X,A,5,1,mg/l,verified", "X,A,50,1,mg/l,retracted"]
    [found] = calculated(
        rows, MEMBERS[0], '{parameter: F, from: "mean([A])", limit: "9", unit: mg/l}', head=HEAD + ",Status"
    )
    assert found.reason == "member_missing"


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        ('{parameter: F, from: "[A]", limit: "1000", unit: µg/l}', "units_not_added"),
        ('{parameter: F, limit: {upper: "[A] + 1"}, unit: µg/l}', "units_not_added"),
        ('{parameter: F, from: "100 % - [Water]", limit: "45", unit: "%"}', "percentage_points"),
        ('{parameter: F, limit: {upper: "1 if [Water] > 50% else 2"}}', "percentage_points"),
    ],
)
def test_a_formula_that_would_misread_units_stops_the_job(entry, code):
    with pytest.raises(guardband.GuardbandError) as error:
        evaluation(["X,A,5,1,mg/l"], MEMBERS[0], '{parameter: Water, limit: "-", unit: "%"}', entry)
    assert codes(error) == [code]


def test_units_that_only_may_be_misread():
    path = specification(MEMBERS[0], '{parameter: F, limit: {upper: "0.5 * [A]"}, unit: µg/l}')
    assert codes(guardband.check(path)) == ["unit_relabelled"]
    entries = (
        '{parameter: A, limit: "-"}',
        '{parameter: B, limit: "-"}',
        '{parameter: F, from: "[A] + [B]", limit: "1"}',
    )
    assert calculated(["X,A,0.5,0.1,mg/l", "X,B,0.002,0.001,g/l"], *entries)[0].reason == "units_not_added"


@pytest.mark.parametrize(
    ("entry", "result", "unit"),
    [
        ("limit: absent, unit: in 25 g", "absent in 10 g", ""),
        ("limit: nieobecne, unit: 25 g", "nie wykryto w 10 g próbki", ""),
        *(("limit: absent in 25 g", "absent", unit) for unit in ("w 10 g próbki", "per 10 grams", "/g", "in 2 swabs")),
    ],
)
def test_a_portion_counts_wherever_it_is_written(entry, result, unit):
    [found] = evaluation([f"X,A,{result},,{unit}"], f"{{parameter: A, {entry}}}")
    assert found.reason == "portion_differs"


def test_a_members_empty_cell_is_not_filled_from_another():
    rows = ["X,A,3,20%,mg/l,", "X,B,0.5,20%,mg/l,100"]
    [found] = calculated(rows, SUM % "", head=HEAD + ",Recovery [%]", policy="recovery-corrected")
    assert found.reason == "parameter_missing"


def test_an_own_total_below_the_members_at_hand_is_told():
    assert "its members give 5" in evaluation(["X,A,5,1,mg/l", "X,S,0.5,0.1,mg/l"], SUM % "").notices[0]


def test_a_column_of_limits_that_the_results_lack_is_told():
    limits = write("limits.csv", "Parameter,Matrix,Limit,Unit\nPb,soil,100,mg/kg\n")
    found = guardband.evaluate(write("r.csv", f"{HEAD}\nX,Pb,5,1,mg/kg\n"), limits=limits, policy="zpd-1")
    assert ["“Matrix”" in notice for notice in found.notices] == [True]


def test_the_general_limit_past_an_empty_cell_is_noted():
    entries = ('{parameter: A, when: {Food: infant}, limit: "2", unit: mg/l}', '{parameter: A, limit: "9", unit: mg/l}')
    found = evaluation(["X,A,5,1,mg/l,", "Y,A,5,1,mg/l,bread"], *entries, head=HEAD + ",Food")
    assert [each.notes for each in found] == [("condition_empty",), ()]


def test_each_kind_of_food_gets_its_own_plan_or_limit_and_no_other_decision():
    entries = (
        '{parameter: A, when: {Food: cheese}, plan: {n: 2, c: 0, m: "100"}, unit: cfu/g}',
        "{parameter: A, when: {Food: infant}, plan: {n: 2, c: 0, m: absent in 25 g}}",
        '{parameter: A, when: {Food: bread}, limit: "10", unit: cfu/g}',
    )
    rows = [*["X,A,20,,cfu/g,cheese"] * 2, *["Y,A,present in 25 g,,,infant"] * 2, "Z,A,5,,cfu/g,bread"]
    found = evaluation(rows, *entries, head=HEAD + ",Food")
    assert [each.verdict for each in found.conclusions()] == ["pass", "fail", "pass"] and len(found) == 7


def test_a_sum_for_the_shift_leaves_a_peak_alone():
    entries = ('{parameter: A, limit: "50", unit: mg/l}', SUM % ", when: {P: shift}")
    found = evaluation(["X,A,4,1,mg/l,shift", "X,B,4,1,mg/l,shift", "X,A,30,1,mg/l,peak"], *entries, head=HEAD + ",P")
    assert (len(found), found.conclusions()[0].verdict) == (4, "pass")


def test_a_subtotal_is_judged_together_and_its_treatment_of_censored_members_is_told():
    entries = (
        SUM.replace('"10"', '"-"') % ", below_loq: half",
        '{parameter: T, sum_of: [S, C], limit: "9", unit: mg/l}',
    )
    subtotal, total = calculated(["X,A,4,1,mg/l", "X,B,<2,,mg/l", "X,C,1,1,mg/l"], *entries)
    assert (subtotal.reason, float(total.result)) == (
        "judged_together",
        6,
    ) and "counts as half that limit" in total.statement
