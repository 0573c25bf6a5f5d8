import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, edit, judged, write

SPECIFICATION = """\
format: 1
id: water
edition: "1"
title: Water rules
limits:
  - {parameter: Żelazo, aliases: [Fe], limit: "200", unit: µg/l, uncertainty: "20", loq: "10"}
  - {parameter: Azotany, limit: "<50", unit: mg NO3/l}
  - {parameter: Twardość, limit: "500", unit: mg CaCO3/l}
  - {parameter: Twardość, limit: "5", unit: mmol/l}
  - {parameter: Co, limit: "1"}
  - {parameter: CO, limit: "9"}
"""
HEAD = "parameter;result;unit;limit\n"


@pytest.mark.parametrize(
    ("row", "answer"),
    [
        ("Fe;0,200;mg/l;", "pass"),
        ("ŻELAZO ;0,2001;mg/l;", "fail"),
        ("Fe;0,1;mg/l;0,2", "pass"),
        ("Azotany;50;mg NO3/l;", "fail"),
        ("Twardość;6;mmol/l;", "fail"),
        ("Twardość;6;mg CaCO3/l;", "pass"),
        ("Co;5;;", "fail"),
        ("CO;5;;", "pass"),
        ("Azotyny;1;mg/l;2", "pass"),
        ("Azotyny;1;mg/l;", "limit_missing"),
        ("co;5;;", "ambiguous_parameter"),
        ("Fe;0,1;mg/l;200", "limit_contradicts_specification"),
        ("Azotany;1;mg NO3/l;50", "limit_contradicts_specification"),
        ("Azotany;11;mg N/l;", "unit_mismatch"),
        ("Fe;0,3;;", "unit_missing"),
    ],
)
def test_limits_come_from_the_specification(row, answer):
    [decision] = judged(HEAD + row, limits=write("water.yaml", SPECIFICATION))
    assert (decision.reason or decision.verdict) == answer


def test_what_else_a_specification_gives():
    write("specifications/any.yaml", SPECIFICATION)
    plain, low, censored, unknown = judged(
        HEAD + "Fe;0,19;mg/l\nFe;4;µg/l\nFe;<LOQ;mg/l\nAzotan;1;", limits="water", policy="wsse-guard-band"
    )
    assert (plain.uncertainty, plain.limit, plain.verdict) == ("0.020", "0.200", "conditional_pass")
    assert "≤ 200 µg/l [≤ 0.200 mg/l] (Water rules)" in plain.statement
    # The method's absolute uncertainty is not the bound's own.
    assert [(each.result, each.reason) for each in (low, censored)] == [
        ("<10", "uncertainty_missing"),
        ("<0.010", "uncertainty_missing"),
    ]
    assert "“Azotany”" in unknown.statement
    [assumed] = judged("parameter;result\nFe;100", limits="water")
    assert "unit_assumed" in assumed.notes and "taken to be in the limit's unit" in assumed.statement


def test_less_than_can_be_declared_inclusive():
    write("water.yaml", SPECIFICATION + "less_than: inclusive\n")
    assert judged(HEAD + "Azotany;50;mg NO3/l;", limits="water.yaml")[0].verdict == "pass"
    assert judged(HEAD + "X;50;;<50", layout=write("l.yaml", "format: 1\nless_than: inclusive"))[0].verdict == "pass"


def test_a_specification_as_a_plain_table():
    write(
        "limits.csv",
        "Parametr;Inne nazwy;NDS;Jednostka;Wymaganie\nŻelazo;Fe|Iron;0,2;mg/l;Norma\npH;;6,5-9,5;;\n".encode("cp1250"),
    )
    iron, acid = judged(HEAD + "Iron;201;µg/l\npH;7;", limits="limits.csv")
    assert (iron.verdict, iron.requirement, acid.verdict) == ("fail", "Norma", "pass")
    write("limits.csv", "parameter,limit\nA,5\nB,five\nA,6")
    assert [(problem.code, problem.place.line) for problem in guardband.check("limits.csv").problems] == [
        ("unreadable_limit", 3),
        ("parameter_repeated", 4),
    ]


def test_faults_in_a_specification_are_located():
    write("water.yaml", SPECIFICATION)
    edit("water.yaml", '"<50"', "9-5", "Co,", "Fe,")
    assert [(problem.code, problem.place.line) for problem in guardband.check("water.yaml").problems] == [
        ("limits_reversed", 7),
        ("parameter_repeated", 10),
    ]


def test_qualifiers_and_kinds_of_uncertainty():
    layout = """\
format: 1
columns: {parameter: P, result: V, qualifier: Q, uncertainty: UN, uncertainty_kind: HOW}
constants: {unit: mg/l, limit: "1"}
qualifiers: {Q: below}
uncertainty_kinds:
  "%": {relative: true, k: 1}
  U2: {k: 2}
"""
    text = "P,V,Q,UN,HOW\nA,0.8,,15,%\nA,0.8,,0.15,U2\nA,0.5,Q,10,%\nA,0.5,<,,\nA,0.5,,1,SD\nA,0.5,X,,\nA,>0.5,Q,,"
    decisions = judged(text, layout=write("l.yaml", layout), policy="wsse-guard-band")
    assert [each.reason or (each.verdict, each.kind) for each in decisions] == [
        ("conditional_pass", "statement"),
        ("pass", "statement"),
        ("pass", "opinion"),
        "uncertainty_missing",
        "unknown_uncertainty_kind",
        "unknown_qualifier",
        "qualifier_contradicts",
    ]


def test_the_wide_example(examples):
    decisions = list(
        guardband.evaluate("lims-export.csv", layout="lims-export", limits="drinking-water", policy="wsse-guard-band")
    )
    assert len(decisions) == 11
    assert [(each.row, each.column, each.parameter, each.verdict) for each in decisions if each.verdict != "pass"] == [
        (5, "D", "NO3", "conditional_pass"),
        (5, "F", "Fe", "conditional_fail"),
        (6, "G", "Mn", "no_statement"),
    ]
    assert decisions[0].sample == "Z-17 / Studnia 1"


def test_a_wide_table_with_partner_columns_and_a_row_of_limits():
    layout = write(
        "l.yaml", 'format: 1\nwide:\n  from: A [mg/l]\n  rows: {limit: 2}\n  beside: {uncertainty: "U {parameter}"}'
    )
    decisions = judged("sample;A [mg/l];U A [%];B;U B\n;10;;5;\nS;9;20;x;1\nT;;;;", layout=layout, policy="zpd-3")
    assert [(each.parameter, each.unit, each.uncertainty, each.reason or each.verdict) for each in decisions] == [
        ("A", "mg/l", "20%", "fail"),
        ("B", None, "1", "unknown_words"),
        (None, None, None, "result_missing"),
    ]
    assert decisions[1].statement.startswith("Row 3, column D (“B”)")


def test_footnotes_and_placeholders_that_a_layout_names():
    layout = write("l.yaml", 'format: 1\nfootnotes: ["1)", "(3)"]\nwords: ["9999"]')
    first, second, third = judged("result;limit\n7,6±0,21);250(3)\n(7,6 ± 0,21);250\n9999;250", layout=layout)
    assert (first.uncertainty, first.limit, second.uncertainty, third.reason) == ("0.2", "250", "0.21", "not_numeric")


def test_a_layout_that_does_not_fit_the_file():
    with pytest.raises(GuardbandError) as error:
        judged(HEAD + "A;1;;5", layout=write("l.yaml", "format: 1\ncolumns: {sample: Kod}"))
    assert codes(error) == ["no_such_header"]


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [("Lead,10,ISO 11885\n", "pass"), ("Lead,10,ISO 11885\nLead,5,ICP-OES\n", "fail")],
)
def test_a_method_chooses_a_limit_only_where_a_parameter_has_several(limits, verdict):
    results = write("r.csv", "sample,parameter,result,Method\nA,Lead,7,ICP-OES\n")
    table = write("limits.csv", f"parameter,limit,Method\n{limits}")
    assert [each.verdict for each in guardband.evaluate(results, limits=table, policy="simple-acceptance")] == [verdict]
