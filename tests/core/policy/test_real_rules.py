"""Rules that laboratories use, each written in YAML alone, with a true statement and a true risk."""

from decimal import Decimal
from pathlib import Path
from statistics import NormalDist

import pytest

import guardband
from guardband.core.rules.classes import worst_class
from guardband.judging.decision import trace_of
from laboratory import ROOT, codes, decide, edited, judged, write

RULES = {path.stem: str(path) for path in Path(__file__).with_name("rules").glob("*.yaml")}
PHI = NormalDist().cdf
LIMITS = 'format: 1\nid: ours\nedition: "1"\ntitle: Ours\nlimits:\n'


def under(rule, entries, rows, header="sample,parameter,result,uncertainty,unit"):
    limits = write("limits.yaml", LIMITS + "".join(f"  - {entry}\n" for entry in entries))
    return judged("\n".join([header, *rows]) + "\n", policy=RULES.get(rule, rule), limits=limits)


@pytest.mark.parametrize("name", sorted(RULES))
def test_each_passes_check_and_can_be_shown(name):
    assert [problem.text("en") for problem in guardband.check(RULES[name]).problems] == []
    for lang in ("pl", "en"):
        assert "None" not in guardband.show(RULES[name], output="rule.html", lang=lang)
        assert "<rect" in Path("rule.html").read_text(encoding="utf-8")


def test_recovery_from_a_column():
    file = ROOT / "tests" / "cases" / "samples" / "recovery.csv"
    found = list(guardband.evaluate(file, policy="recovery-corrected"))
    assert [each.verdict for each in found] == ["fail", "pass", "pass", "no_statement"]
    corrected, plain, tie, empty = found
    assert corrected.result == "1.9" and corrected.values["corrected"] == pytest.approx(1.9 / 0.7)
    assert "1.9 µg/kg ± 20 % (corrected for recovery: 2.71 µg/kg ± 20 %) does not meet" in corrected.statement
    assert corrected.risk == pytest.approx(PHI((2 - 1.9 / 0.7) / (0.19 / 0.7)))
    assert "95 %, so the result was not corrected" in plain.statement
    assert tie.risk == pytest.approx(PHI(2))
    assert empty.reason == "parameter_missing" and "not given: recovery" in empty.statement


def test_recovery_scales_an_absolute_uncertainty_exactly():
    # 2.0/0.75 − 0.5/0.75 is 2, though neither term has an end.
    rows = "Wynik;U;Limit;Odzysk (%)\n2,0;0,5;2,0;75\n2,0000000001;0,5;2,0;75,0 %\n"
    tie, past = judged(rows, policy="recovery-corrected", lang="pl")
    assert (tie.verdict, past.verdict) == ("pass", "fail")
    assert "(po korekcie o odzysk: 2,67 ± 0,67)" in past.statement
    assert "po odjęciu U: 2,0000000001." in past.statement


@pytest.mark.parametrize("cell", ["0.85", "70-80", "about 70", "70 mg", "-70", "0", "limit", "<50"])
def test_a_recovery_that_is_not_understood_gives_no_verdict(cell):
    [decision] = judged(f"result,U,limit,Recovery\n1.9,0.4,2.0,{cell}\n", policy="recovery-corrected")
    assert decision.verdict == "error" and "Recovery" in decision.statement


def test_reproducibility_with_a_unit():
    entry = '{parameter: Density, limit: "991.0", unit: kg/m³, set: {R: 1.5 kg/m³}}'
    rows = ["A,Density,1.2,,kg/l", "B,Density,991.885,1.0,kg/m³", "C,Density,991.886,1.0,kg/m³"]
    far, on_edge, past = under("reproducibility", [entry], rows)
    assert [each.verdict for each in (far, on_edge, past)] == ["fail", "pass", "fail"]
    assert "constant_without_unit" not in far.notes
    assert "w = −0.885 kg/m³" in on_edge.statement and "≤ 991.885 kg/m³" in on_edge.statement
    assert (on_edge.risk, past.risk) == pytest.approx((PHI(0.885 / 0.5), PHI(-0.886 / 0.5)))


@pytest.mark.parametrize("formula", ["10% * limit + 1 mg/kg", "2 mg/kg * sqrt(limit / 10 mg/kg)"])
def test_reproducibility_as_a_function_of_the_limit(formula):
    entry = f'{{parameter: S, limit: "10", unit: mg/kg, set: {{R: {formula}}}}}'
    found = under("reproducibility", [entry], ["A,S,11.18,,mg/kg", "B,S,11180,,µg/kg", "C,S,11181,,µg/kg"])
    assert [each.verdict for each in found] == ["pass", "pass", "fail"]
    assert not any("constant_without_unit" in each.notes for each in found)


def test_bare_numbers_are_in_the_unit_of_the_parameter():
    text = edited(Path(RULES["reproducibility"]).read_text(encoding="utf-8"), "above: 0,", "above: 0, unit: mg/kg,")
    entries = ['{parameter: S, limit: "10", unit: mg/kg, set: {R: 0.1 * limit + 1}}']
    entries.append('{parameter: T, limit: "10", unit: mg/kg, set: {R: 2}}')
    rows = ["A,S,11180,,µg/kg", "B,S,11181,,µg/kg", "A,T,11180,,µg/kg", "B,T,11181,,µg/kg"]
    found = under(str(write("own.yaml", text)), entries, rows)
    assert [(each.verdict, each.notes) for each in found] == [(v, ("limit_converted",)) for v in ("pass", "fail") * 2]


def test_what_a_specification_sets_is_never_guessed_at():
    entries = [
        '{parameter: Bare, limit: "991.0", unit: kg/m³, set: {R: 1.5}}',
        '{parameter: Absent, limit: "10", unit: mg/l}',
        '{parameter: Misspelt, limit: "10", unit: mg/l, set: {RR: 1 mg/l}}',
        '{parameter: Other, limit: "10", unit: mg/l, set: {R: 1 V}}',
        '{parameter: Negative, limit: "10", unit: mg/l, set: {R: 1 mg/l - limit}}',
        '{parameter: Share, limit: "10", unit: mg/l, set: {R: 5%}}',
        '{parameter: Water, limit: "10", unit: "%", set: {R: 1 %}}',
    ]
    rows = ["A,Bare,1.2,,kg/l", *(f"A,{name},5,,mg/l" for name in ("Absent", "Misspelt", "Other", "Negative", "Share"))]
    bare, absent, misspelt, other, negative, share, water = under(
        "reproducibility", entries, [*rows, "A,Water,10.5,,%"]
    )
    assert "constant_without_unit" in bare.notes
    assert absent.reason == "parameter_missing" and "reproducibility (R)" in absent.statement
    assert "setting_unused" in misspelt.notes
    assert (other.reason, negative.reason) == ("unit_not_covered", "parameter_out_of_bounds")
    assert (share.verdict, share.reason) == ("error", "share_of_what")
    assert (water.verdict, water.acceptance_upper) == ("pass", Decimal("10.59"))


def test_a_cap_on_one_side_of_the_uncertainty():
    refused = decide(RULES["wide-interval"], "60", "+2.8/-2.0", "55", unit="dB")
    assert "required: U₊ ≤ 2.7 dB" in refused.statement and refused.risk is None
    within = decide(RULES["wide-interval"], "54", "+2.7/-3.5", "55", unit="dB")
    assert within.risk == pytest.approx(PHI(-(10**0.1 - 1) / ((10**0.27 - 1) / 2)))


@pytest.mark.parametrize("wording", ["general@1", "general@1.1"])
def test_a_decision_limit_is_named_under_any_wording(wording):
    text = edited(Path(RULES["decision-limit"]).read_text(encoding="utf-8"), "general@1.1", wording)
    decision = decide(write("own.yaml", text), "10.9", "1.0", "10", unit="µg/kg")
    assert decision.verdict == "pass" and decision.values == {"DL": 11}
    assert "Decision limit: 11 µg/kg." in decision.statement and "w =" not in decision.statement
    assert decision.risk == pytest.approx(PHI(0.9 / 0.5))


def test_a_declared_value_has_no_probability():
    decision = decide(RULES["declared-value"], "12.3", "0.4", "12.0", unit="g")
    assert (decision.verdict, decision.probability_of_conformity, decision.risk) == ("pass", None, None)
    assert "requirement 12.0 g" in decision.statement and "> 11.6 … < 12.4 g" in decision.statement
    assert "≤" not in decision.statement and "isk" not in decision.statement
    assert decide(RULES["declared-value"], "12.3", None, "12.0").reason == "uncertainty_missing"


def test_bands_with_the_multiple():
    decision = decide(RULES["exposure-bands"], "1.25", "0.5", "3", unit="mg/m³", lang="pl")
    assert "Poziom narażenia: mały. Krotność NDS: 0,417." in decision.statement
    assert f"wynosi {100 * (PHI(1) - PHI(-3.8)):.1f} %".replace(".", ",") in decision.statement
    assert decision.risk == pytest.approx(PHI(-7))
    assert "Multiple of the limit: 1.0003." in decide(RULES["exposure-bands"], "3.001", None, "3").statement


def test_a_sample_is_in_its_worst_class():
    entries = [
        '{parameter: Nitrate, limit: "50", unit: mg/l, set: {I: 10 mg/l, II: 25 mg/l, IV: 100 mg/l}}',
        '{parameter: Nitrite, limit: "0.5", unit: mg/l, set: {I: 30 µg/l, II: 0.15 mg/l, IV: 1 mg/l}}',
    ]
    found = under("water-classes", entries, ["A,Nitrite,700,100,µg/l", "A,Nitrate,12,1,mg/l"])
    assert [each.outcome for each in found] == ["IV", "II"] and "Quality class: IV." in found[0].statement
    traces = [trace_of(each) for each in found]
    assert worst_class((each.basis.applied.rule.policy, each.working.zone) for each in traces).outcome == "IV"


def test_a_plain_factor_takes_no_unit():
    with pytest.raises(guardband.GuardbandError) as error:
        decide("zpd-3", "1", "1", "5", unit="mg", settings={"r": "2 mg"})
    assert codes(error) == ["needs_number"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("reproducibility", "0.59 *", "0.60 *"),
        ("wide-interval", "<= 2.7 dB", "<= 2.8 dB"),
        ("wide-interval", "U₊ <=", "U₋ <="),
        ("decision-limit", "1.645 *", "2.33 *"),
        ("declared-value", "edge: excluded", "edge: included"),
        ("exposure-bands", "until: limit", "until: {at: 1.1 * limit, edge: included}"),
    ],
)
def test_diff_finds_an_input_that_shows_a_change(name, old, new):
    changed = write("new.yaml", edited(Path(RULES[name]).read_text(encoding="utf-8"), old, new))
    witnesses = [change for change in guardband.diff(RULES[name], changed).changes if change.category == "verdict"]
    assert witnesses
    for change in witnesses:
        given = dict(change.witness)
        options = {"settings": given.pop("set", None), **given}
        again = [guardband.decide(policy=policy, **options).verdict for policy in (RULES[name], changed)]
        assert again == [change.before, change.after]
