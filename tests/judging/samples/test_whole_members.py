"""A calculated result drops nothing that its members say. Expected figures come from `uncertainties`, SciPy or by hand."""

import math
import random
from dataclasses import fields
from decimal import Decimal
from pathlib import Path

import pytest
from scipy import stats
from uncertainties import ufloat, umath

import guardband
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.judging.samples.combination import MEASUREMENT_RULES, UNCERTAINTY_RULES
from issued import issue, quick_documents
from laboratory import CATALOGUE, ROOT, codes, write

HEAD = "sample,parameter,result,uncertainty,unit"
CASES = ROOT / "tests" / "cases" / "criteria"


def specification(*entries, name="s.yaml"):
    return write(
        name, "format: 1\nid: s\nedition: 1\ntitle: Permit\nlimits:\n" + "".join(f"  - {each}\n" for each in entries)
    )


def evaluation(rows, *entries, head=HEAD, policy="simple-acceptance@1.1", **options):
    path = write("r.csv", "\n".join([head, *rows]) + "\n")
    return guardband.evaluate(path, limits=specification(*entries), policy=policy, lang="en", **options)


def last(rows, *entries, **options):
    return list(evaluation(rows, *entries, **options))[-1]


def test_every_attribute_of_a_measurement_has_a_rule():
    assert MEASUREMENT_RULES.keys() == {each.name for each in fields(Measurement)}
    assert UNCERTAINTY_RULES.keys() == {each.name for each in fields(Uncertainty)}


@pytest.mark.parametrize("reference", CATALOGUE.references())
def test_the_mean_or_sum_of_one_member_is_judged_exactly_as_that_member(reference):
    chance, policy = random.Random(reference), CATALOGUE.find(reference).policy
    unit = "dB" if policy.scale == "energy" else "lx" if "lighting" in reference else "mg/l"
    limit = {"upper": "50.0", "lower": ">=50.0"}.get(policy.limits[0], "48.0..52.0")
    spreads = ["1", "0.5", "2%", "10%", "+1.2/-1.6", "+1.2", ""]
    coverages = [",", "2,", "1.65,", "1,", "4.3,2", "2.6,5"]
    rows = [
        f"S{at},X,{Decimal(chance.randint(440, 560)) / 10},{chance.choice(spreads)},{unit},{chance.choice(coverages)},{chance.choice(['70', '95'])}"
        for at in range(40)
    ]
    ways = {"X": "", "Mean": 'from: "mean([X])", ', "Sum": "sum_of: [X], "}
    entries = [f'{{parameter: {name}, {way}limit: "{limit}", unit: {unit}}}' for name, way in ways.items()]
    found = {
        (each.sample, each.parameter): each
        for each in evaluation(rows, *entries, head=f"{HEAD},k,dof,Recovery", policy=reference)
    }
    for at, row in enumerate(rows):
        own = found[f"S{at}", "X"]
        for each in (found[f"S{at}", "Mean"], found[f"S{at}", "Sum"]):
            assert (each.verdict, each.outcome, each.reason) == (own.verdict, own.outcome, own.reason), row
            assert each.risk == (own.risk and pytest.approx(own.risk, rel=1e-9)), row


@pytest.mark.parametrize("policy", ["guard-band-four-state", "rounded-limit", "conformance-probability"])
def test_another_unit_or_other_trailing_zeros_change_no_verdict(policy):
    chance = random.Random(policy)
    entries = [
        '{parameter: A, limit: "-", unit: mg/l}',
        '{parameter: B, limit: {upper: "1.5 * [A]"}, unit: mg/l}',
        '{parameter: Sum, sum_of: [A, B], limit: "1.0", unit: mg/l}',
        '{parameter: Index, from: "[A] / 0.7 + [B] / 1.4", limit: "1"}',
    ]
    figures = [
        (f"S{at}", name, Decimal(chance.randint(30, 60)) / 100, Decimal(chance.randint(1, 8)) / 100)
        for at in range(60)
        for name in "AB"
    ]

    def verdicts(written):
        return [
            each.verdict
            for each in evaluation(
                [f"{sample},{name},{written(x, u, name)}" for sample, name, x, u in figures], *entries, policy=policy
            )
        ]

    plain = verdicts(lambda x, u, name: f"{x},{u},mg/l")
    assert {"pass", "fail"} <= set(plain)
    assert verdicts(lambda x, u, name: f"{x:.5f},{u:.4f},mg/l") == plain
    assert (
        verdicts(lambda x, u, name: f"{x * 1000:.0f},{u * 1000:.0f},µg/l" if name == "A" else f"{x},{u},mg/l") == plain
    )


def test_levels_add_and_average_as_exposures():
    levels = [ufloat(48, 0.5), ufloat(50, 0.6), ufloat(62, 0.4)]
    exact = 10 * umath.log10(sum(10 ** (each / 10) for each in levels))
    found = last(
        ["S,A,48,1,dB", "S,B,50,1.2,dB", "S,C,62,0.8,dB"], '{parameter: L, sum_of: [A, B, C], limit: "85", unit: dB}'
    )
    assert (float(found.result), float(found.uncertainty)) == pytest.approx((exact.n, 2 * exact.s))


@pytest.mark.parametrize(
    ("scale", "result", "doubted"),
    [("", 55, True), ("scale: linear, ", 55, False), ("scale: energy, ", 10 * math.log10((10**5 + 10**6) / 2), False)],
)
def test_under_another_policy_a_mean_of_levels_is_arithmetic_with_a_doubt(scale, result, doubted):
    found = last(
        ["S,L,50,1,dB", "S,L,60,1,dB"], f'{{parameter: L, repeats: {{count: 2}}, {scale}limit: "85", unit: dB}}'
    )
    assert float(found.result) == pytest.approx(result) and ("levels_averaged" in found.notes) == doubted


def test_that_doubt_stops_only_a_strict_report(monkeypatch):
    quick_documents(monkeypatch)
    limits, rows = (
        specification('{parameter: L, repeats: {count: 2}, limit: "85", unit: dB}'),
        f"{HEAD}\nS,L,50,1,dB\nS,L,60,1,dB\n",
    )
    assert any("averaged as plain figures" in notice for notice in issue(rows, limits=limits).notices)
    with pytest.raises(guardband.GuardbandError) as error:
        issue(rows, limits=limits, client="Another", strict=True, accept="layout_unconfirmed")
    assert codes(error) == ["policy_unapproved", "specification_unapproved", "levels_averaged"]


MEMBERS = ('{parameter: A, limit: "-", unit: mg/l}', '{parameter: B, limit: "-", unit: mg/l}')


def test_a_member_that_is_subtracted_turns_its_sides():
    found = last(
        ["S,A,9,+3/-5,mg/l", "S,B,2,+12/-4,mg/l"],
        *MEMBERS,
        '{parameter: D, from: "[A] - [B]", limit: "50", unit: mg/l}',
    )
    # 3-4-5 and 5-12-13.
    assert found.uncertainty == "+5.00000/-13.0000"


def test_degrees_of_freedom_combine_by_welch_satterthwaite():
    rows = ["S,A,5,0.9,mg/l,3,4", "S,B,4,0.8,mg/l,2,9"]
    found = last(
        rows,
        '{parameter: T, sum_of: [A, B], limit: "10", unit: mg/l}',
        head=f"{HEAD},k,dof",
        policy="conformance-probability",
    )
    dof = 0.5**4 / (0.3**4 / 4 + 0.4**4 / 9)
    assert found.probability_of_conformity == pytest.approx(stats.t.cdf(1 / 0.5, dof))


@pytest.mark.parametrize(
    ("header", "second", "answer"),
    [
        ("Recovery", "70.0", "fail"),
        ("Recovery [%]", "70", "fail"),
        ("Recovery", "72", "member_settings_differ"),
        ("Recovery", "", "member_settings_differ"),
    ],
)
def test_recoveries_never_fall_back_to_the_general_setting(header, second, answer):
    rows, entry = (
        ["S,X,1.9,20%,µg/kg,70", f"S,X,1.9,20%,µg/kg,{second}"],
        '{parameter: X, repeats: {count: 2}, limit: "2.0", unit: µg/kg}',
    )
    found = last(rows, entry, head=f"{HEAD},{header}", policy="recovery-corrected", settings={"recovery": "100%"})
    assert (found.reason or found.verdict) == answer


@pytest.mark.parametrize(
    ("formula", "answer"), [("[Inner] + [B]", "limit_outside_range"), ("0.1 * [Inner] + [B]", "pass")]
)
def test_an_loq_that_alone_would_break_the_limit_counts_through_another_result(formula, answer):
    inner = "{parameter: Inner, sum_of: [A], below_loq: zero, unit: mg/l, informative: true}"
    found = last(
        ["S,A,<5,,mg/l", "S,B,0.1,0.01,mg/l"],
        *MEMBERS,
        inner,
        f'{{parameter: T, from: "{formula}", limit: "2", unit: mg/l}}',
    )
    assert (found.reason or found.verdict) == answer


def test_a_result_with_nothing_quantified_is_printed_as_such_in_every_document():
    judged = evaluation(
        ["S,A,<0.01,,mg/l", "S,B,<0.01,,mg/l"],
        '{parameter: T, sum_of: [A, B], below_loq: zero, limit: "1", unit: mg/l}',
        policy="zpd-3",
    )
    judged.save("r.html")
    page = Path("r.html").read_text(encoding="utf-8")
    assert page.count("not quantified") >= 2 and "0.00000" not in page and "%" not in list(judged)[-1].statement


def test_a_count_is_told_in_words_and_claims_no_uncertainty():
    found = last(
        ["S,A,30,,mg/l", "S,A,10,,mg/l"],
        MEMBERS[0],
        '{parameter: N, from: "count_above([A], 25)", limit: "2"}',
        policy="guard-band-four-state",
    )
    assert (found.verdict, found.result, found.uncertainty, found.risk) == ("pass", "1", None, None)
    assert "the number of results for A above 25" in found.statement
    assert not any(claim in found.statement for claim in ("±", "k =", "normal", "count_above"))


def test_a_statement_under_a_calculated_limit_says_how_it_came_about():
    rows = ["S,A,20,1,mg/l,2026-01-05", "S,Copper,4,1,µg/l,2026-03-05"]
    found = last(rows, MEMBERS[0], '{parameter: Copper, limit: {upper: "[A] / 4"}, unit: µg/l}', head=f"{HEAD},date")
    assert "≤ 5 µg/l (calculated under: Permit)" in found.statement and found.requirement == "Permit"
    assert found.statement.endswith("The upper limit is calculated as [A]/4. The values used: A = 20 mg/l.")
    assert found.notes == ("member_dates_differ",)


def test_a_calculated_limit_keeps_its_places_for_a_rule_that_rounds():
    found = last(
        ["S,A,5,1,mg/l", "S,B,10.4,1,mg/l"],
        MEMBERS[0],
        '{parameter: B, limit: {upper: "2.0 * [A]"}, unit: mg/l}',
        policy="rounded-limit",
    )
    assert (found.limit, found.verdict) == ("<=10.0", "fail")


def test_a_result_without_end_ties_with_a_limit_without_end():
    found = last(
        ["S,A,10,1,mg/l", "S,B,10,1,mg/l"],
        *MEMBERS,
        '{parameter: T, from: "[A] / 3", limit: {upper: "[B] / 3"}, unit: mg/l}',
    )
    assert found.verdict == "pass"


def test_a_required_result_is_asked_only_of_samples_that_meet_its_conditions():
    entries = [
        '{parameter: Lead, when: {Matrix: water}, limit: "10", unit: µg/l, required: true}',
        '{parameter: Iron, limit: "200", unit: µg/l}',
    ]
    judged = evaluation(["W,Iron,5,1,µg/l,water", "S,Iron,5,1,µg/l,soil"], *entries, head=f"{HEAD},Matrix")
    assert [(each.sample, each.reason) for each in judged if each.parameter == "Lead"] == [
        ("W", "result_missing")
    ] and len(judged) == 3


def test_an_informative_result_never_holds_back_a_conclusion():
    entries = [
        "{parameter: T, sum_of: [A, B], unit: mg/l, informative: true}",
        "{parameter: pH, informative: true}",
        '{parameter: A, limit: "9", unit: mg/l}',
    ]
    judged = evaluation(["S,A,5,1,mg/l", "S,pH,7,0.1,"], *entries)
    assert [each.reason for each in judged] == [None, "informative", "member_missing"] and judged.conclusions()[
        0
    ].verdict == "pass"


@pytest.mark.parametrize(
    ("member", "told"), [("Chloroform + Bromoform", "member_lists_several"), ("Chloroforn", "member_misspelt")]
)
def test_a_badly_written_member_is_told_by_check_and_is_a_doubt(member, told):
    entries = [
        f'{{parameter: THM, sum_of: ["{member}"], limit: "100", unit: µg/l}}',
        *(f'{{parameter: {name}, limit: "100", unit: µg/l}}' for name in ("Chloroform", "Bromoform")),
    ]
    judged = evaluation(["S,Chloroform,25,5,µg/l", "S,Bromoform,90,9,µg/l"], *entries)
    assert any(f"needs “{member}”" in notice for notice in judged.notices) and told in codes(guardband.check("s.yaml"))
    assert "+" not in member or judged.conclusions()[0].verdict == "no_statement"


def test_check_warns_of_a_name_without_a_unit():
    assert "member_without_unit" in codes(guardband.check(CASES / "hardness-unit.yaml"))


@pytest.mark.parametrize(
    "key",
    [
        "required: true",
        "informative: true",
        "at_least: 3",
        "correlated: true",
        "scale: energy",
        'interval: {lower: "min([A])", upper: "max([A])"}',
    ],
)
def test_diff_tells_each_new_key_as_a_change_of_verdicts(key):
    entry = '{parameter: M, from: "mean([A])", %slimit: "5", unit: mg/l}'
    old, new = (
        specification(MEMBERS[0], entry % "", name="old.yaml"),
        specification(MEMBERS[0], entry % f"{key}, ", name="new.yaml"),
    )
    assert {change.category for change in guardband.diff(old, new).changes} == {"verdict"}


@pytest.mark.parametrize(
    "name",
    ["limit-or-reduction", "year", "required", "day-evening-night", "decibels", "loq-above-limit", "confidence-limits"],
)
def test_the_new_results_are_explained_printed_and_recorded(name):
    judged = guardband.evaluate(
        CASES / f"{name}.csv", limits=CASES / f"{name}.yaml", policy="simple-acceptance", lang="pl"
    )
    assert all(guardband.explain(each) for each in judged)
    for extension in ("html", "docx", "xlsx", "csv"):
        judged.save(f"r.{extension}")
    judged.save(record="r.zip")
    assert guardband.verify("r.zip").ok


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("decibels", "S / LAeq"),
        ("recoveries", "A / Aflatoxin"),
        ("loq-above-limit", "HIGH / Residue"),
        ("numbered-u", "Row 4"),
    ],
)
def test_a_record_of_release_1_1_0_verifies_and_names_what_is_corrected(name, said):
    found = guardband.verify(ROOT / "tests" / "releases" / "corrected" / f"1.1.0-{name}.zip")
    assert found.ok and any(said in each.sentence("en") for each in found.warnings if each.code == "verdict_corrected")


def conclusion(rows, *entries, **options):
    [found] = evaluation(rows, *entries, **options).conclusions()
    return found.verdict


OUT = '{parameter: Out, limit: "15", unit: mg/l%s}'
REDUCTION, IRON = '{parameter: Red, limit: ">=90", unit: "%"}', '{parameter: Iron, limit: "1", unit: mg/l}'
EITHER = "{parameter: BOD, any_of: [Out, Red]%s}"


@pytest.mark.parametrize(
    ("rows", "out", "either", "verdict"),
    [
        (["Out,5,1,mg/l,A", "Out,50,1,mg/l,B"], "", ", when: {Point: A}", "fail"),
        (["Out,50,1,mg/l,A", "Iron,0.1,0.01,mg/l,A"], "", ", informative: true", "fail"),
        (["Red,95,1,%,A"], ", required: true", "", "no_statement"),
        (["Out,50,1,mg/l,", "Red,95,1,%,"], "", ", when: {Point: A}", "no_statement"),
        (["Out,5x,1,mg/l,A", "Red,95,1,%,A"], "", "", "pass"),
    ],
)
def test_an_alternative_is_left_out_of_the_conclusion_only_where_any_of_took_it_in(rows, out, either, verdict):
    rows = [f"S,{row}" for row in rows]
    assert conclusion(rows, OUT % out, REDUCTION, IRON, EITHER % either, head=f"{HEAD},Point") == verdict


def test_an_informative_result_that_cannot_be_calculated_holds_nothing_back():
    ratio = '{parameter: Ratio, from: "[Out] / [Iron]", informative: true}'
    assert conclusion(["S,Out,5,1,mg/l", "S,Iron,0,0.1,mg/l"], OUT % "", IRON, ratio) == "pass"


@pytest.mark.parametrize("matrices", [("well", "tap"), ("tap", "well"), ("",)])
def test_a_result_is_required_if_any_row_may_meet_its_conditions(matrices):
    rows = [f"S,Iron,0.1,0.01,mg/l,{matrix}" for matrix in matrices]
    entry = OUT % ", required: true, when: {Matrix: tap}"
    assert last(rows, IRON, entry, head=f"{HEAD},Matrix").reason == "result_missing"


def test_members_that_the_file_reports_in_one_row_are_not_skipped():
    total = '{parameter: T, sum_of: [A, B, C], missing: skip, limit: "0.03", unit: mg/l}'
    both = '{parameter: A + B, limit: "0.5", unit: mg/l}'
    assert last(["S,A + B,0.2,0.02,mg/l", "S,C,0.01,0.002,mg/l"], total, both).reason == "member_missing"


def test_no_limit_is_calculated_from_a_result_that_was_never_quantified():
    hardness = "{parameter: H, sum_of: [Ca, Mg], below_loq: half, unit: mg/l, informative: true}"
    copper = '{parameter: Cu, limit: {upper: "5 if [H] < 50 else 22"}, unit: µg/l}'
    first, *_ = evaluation(["S,Cu,20,1,µg/l", "S,Ca,<100,,mg/l", "S,Mg,<10,,mg/l"], hardness, copper)
    assert first.reason == "member_missing"


SUM_OF_TWO = '{parameter: T, sum_of: [A, B], below_loq: %s, limit: "%s", unit: %s}'


def test_an_loq_is_corrected_before_it_is_held_against_the_limit():
    rows = ["S,A,1,10%,mg/l,70", "S,B,<3.5,,mg/l,70"]  # 3.5 / 0.7 = 5
    found = last(rows, SUM_OF_TWO % ("zero", 4, "mg/l"), head=f"{HEAD},Recovery", policy="recovery-corrected")
    assert found.reason == "limit_outside_range"


def test_half_of_a_level_is_half_of_its_exposure():
    found = last(["S,A,44,1,dB", "S,B,<44,,dB"], SUM_OF_TWO % ("half", 45, "dB"))
    assert (found.verdict, float(found.result)) == ("fail", pytest.approx(44 + 10 * math.log10(1.5)))


def test_an_loq_counts_in_a_count_and_through_another_result():
    count = '{parameter: N, from: "count_above([X], 50)", below_loq: zero, limit: "2"}'
    assert last(["S,X,<100,,mg/l"] * 3, '{parameter: X, limit: "-", unit: mg/l}', count).reason == "limit_outside_range"
    rows = ["S,In,100,1,mg/l", "S,A,<8,,mg/l", "S,B,5,1,mg/l"]  # It may be 87.
    reduction = '{parameter: R, from: "100 * (1 - [T] / [In])", limit: ">=90"}'
    entries = ('{parameter: In, limit: "-", unit: mg/l}', SUM_OF_TWO % ("zero", 50, "mg/l"), reduction)
    assert last(rows, *entries).reason == "limit_outside_range"


@pytest.mark.parametrize(
    "entries",
    [
        [
            "{parameter: I, sum_of: [A, B], unit: mg/l, informative: true, set: {recovery: 70%}}",
            '{parameter: T, from: "[I]", unit: mg/l, limit: "4"}',
        ],
        [
            *(f'{{parameter: {name}, limit: "4", unit: mg/l, set: {{recovery: "[Rec]"}}}}' for name in "AB"),
            SUM_OF_TWO % ("zero", 4, "mg/l"),
        ],
    ],
)
def test_a_members_setting_reaches_the_result(entries):
    rows = ["S,Rec,70,,%", "S,A,2,10%,mg/l", "S,B,1.9,10%,mg/l"]  # 3.9 / 0.7 = 5.57
    recovery = '{parameter: Rec, informative: true, unit: "%"}'
    found = last(rows, recovery, *entries, policy="recovery-corrected", settings={"recovery": "100%"})
    assert found.verdict == "fail" and "5.57" in found.statement


def test_a_result_that_rests_on_an_interval_claims_no_risk_either():
    inner = '{parameter: I, from: "[X]", interval: {lower: "[X] - 1", upper: "[X] + 1"}, limit: "10", unit: mg/l}'
    outer = '{parameter: J, from: "2 * [I]", limit: "20", unit: mg/l}'
    found = last(["S,X,8,1,mg/l"], '{parameter: X, limit: "-", unit: mg/l}', inner, outer, policy="guard-band-binary")
    assert (found.verdict, found.risk) == ("pass", None) and "95 %" not in found.statement
