"""Counts, the list of methods, and the opinion on a whole sample: a sanitary station's daily work."""

import pytest

import guardband
from issued import issue, quick_documents
from laboratory import EXAMPLES, codes, write

STATION = EXAMPLES / "station"
HEAD = "Sample,Parameter,Result,U,Unit,Limit"
LISTED = "format: 1\nid: m\nedition: 1\nmethods:\n"
LEAD = "  - {parameter: Lead, method: %s, unit: µg/l, loq: '1.0', uncertainty: %s}\n"


def station(name, policy, **options):
    return guardband.evaluate(STATION / name, limits=STATION / "specifications/water.yaml", policy=policy, **options)


def judged(rows, head=HEAD, policy="wsse-simple", **options):
    return guardband.evaluate(write("r.csv", "\n".join([head, *rows]) + "\n"), policy=policy, lang="en", **options)


def test_clean_water_gets_an_opinion_as_a_whole():
    found = station("water.csv", "wsse-simple", columns={"date": "Data pobrania"}).conclusions()
    assert [(each.verdict, each.opinion) for each in found] == [("no_statement", "pass")] * 2 + [("fail", None)] * 3


def test_the_stations_counts_need_no_uncertainty():
    found = {(each.sample[:4], each.parameter): each for each in station("water.csv", "wsse-simple")}
    none = found["1201", "Escherichia coli"]
    assert (none.verdict, none.risk, none.declared_risk) == ("pass", None, None)
    assert found["1201", "Ogólna liczba mikroorganizmów w 22 °C"].verdict == "pass"
    assert found["1204", "Bakterie grupy coli"].verdict == "fail"
    assert found["1205", "Benzo(a)piren"].reason == "uncertainty_too_large"


def test_the_list_of_methods_supplies_each_uncertainty():
    methods = STATION / "methods/methods.yaml"
    assert [each.opinion for each in station("bare.csv", "wsse-guard-band", methods=methods).conclusions()] == ["pass"]
    found = station("bare.csv", "zpd-3", methods=methods, settings={"opinions": True})
    assert [(each.verdict, each.kind) for each in found if each.parameter == "Ołów"] == [("pass", "opinion")]


def test_the_lower_limit_sets_the_precondition_only_where_the_uncertainty_reaches_it():
    rows = [
        f"{at},Hardness,{figures},mg/l,60-500" for at, figures in enumerate(("272,22", "65,22", "499,40", "300,170"))
    ]
    assert [each.verdict for each in judged(rows)] == ["pass", "no_statement", "pass", "no_statement"]


@pytest.mark.parametrize(
    ("result", "unit", "answer"),
    [
        ("0", "jtk/100 ml", "pass"),
        ("4", "jtk/100 ml", "fail"),
        (">300", "jtk/100 ml", "fail"),
        ("<1", "jtk/100 ml", "words_not_listed"),
        ("0", "jtk/1 ml", "portion_differs"),
        ("0", "mg/l", "words_not_listed"),
    ],
)
def test_a_count_answers_a_limit_of_absence(result, unit, answer):
    [found] = judged([f"A,E. coli,{result},,{unit},nieobecne w 100 ml"])
    assert (found.reason or found.verdict) == answer


@pytest.mark.parametrize(
    ("result", "limit", "answer"),
    [
        ("0", "0", "pass"),
        ("not detected", "100", "pass"),
        ("0", "<1", "pass"),
        ("1", "0", "fail"),
        (">300", "0", "fail"),
        ("detected", "0", "fail"),
        ("not detected in 1 ml", "0", "portion_differs"),
        ("detected", "100", "not_numeric"),
        ("<1", "0", "limit_outside_range"),
        ("35", "100", "uncertainty_missing"),
        ("0", ">=5", "uncertainty_missing"),
    ],
)
def test_only_none_found_and_some_against_none_need_no_rule(result, limit, answer):
    write("methods/m.yaml", LISTED + "  - {parameter: E. coli, counts: true}\n")
    [found] = judged([f"A,E. coli,{result},,cfu/100 ml,{limit}"])
    assert (found.reason or found.verdict, found.risk) == (answer, None)


@pytest.mark.parametrize(
    "files",
    [
        {"methods/m.yaml": LISTED + LEAD % ("ICP", "5%") + LEAD % ("AAS", "30%")},
        {"methods/m.csv": "Parameter,Method,Unit,LOQ,U\nLead,ICP,µg/l,1.0,5%\nLead,AAS,µg/l,1.0,30%\n"},
    ],
)
def test_the_rows_own_method_chooses_and_none_borrows_anothers_figures(files):
    for name, content in files.items():
        write(name, content)
    rows = [
        f"{at},Lead,9,{own},µg/l,10,{method}"
        for at, (own, method) in enumerate([("", "ICP"), ("", "AAS"), ("", "XRF"), ("", ""), ("2", "ICP")])
    ]
    found = list(judged(rows, f"{HEAD},Method", "guard-band-binary"))
    assert [(each.uncertainty, each.verdict) for each in found] == [
        ("5%", "pass"),
        ("30%", "fail"),
        (None, "no_statement"),
        (None, "no_statement"),
        ("2", "fail"),
    ]
    assert ["method_unclear" in each.notes for each in found] == [False, False, True, True, False]


def test_the_specification_comes_before_the_list_and_its_units_are_converted():
    write("methods/m.yaml", LISTED + LEAD % ("ICP", "'0.5'"))
    limits = write("l.csv", "Parameter,Limit,Unit,U\nLead,10,µg/l,2\n")
    assert [each.uncertainty for each in judged(["A,Lead,9,,µg/l,"], limits=limits)] == ["2"]
    [found] = judged(["A,Lead,0.009,,mg/l,0.010"])
    assert (found.uncertainty, found.notes) == ("0.0005", ("uncertainty_from_methods",))


def test_of_several_lists_none_is_used_unasked():
    write("methods/m.yaml", LISTED + LEAD % ("ICP", "5%"))
    write("methods/n.yaml", LISTED.replace("id: m", "id: n") + LEAD % ("ICP", "9%"))
    unasked = judged(["A,Lead,9,,µg/l,10"])
    assert [each.uncertainty for each in unasked] == [None] and "several lists" in unasked.notices[0]
    assert [each.uncertainty for each in judged(["A,Lead,9,,µg/l,10"], methods="n")] == ["9%"]


def test_check_finds_a_method_that_is_listed_twice():
    write("methods/m.yaml", LISTED + LEAD % ("ICP", "5%") * 2)
    assert codes(guardband.check()) == ["parameter_repeated"]


def test_a_record_keeps_its_list_of_methods(monkeypatch):
    quick_documents(monkeypatch)
    listed = write("methods/m.yaml", LISTED + LEAD % ("ICP", "5%"))
    issue(f"{HEAD}\nA,Lead,9,,µg/l,10\n", policy="guard-band-binary")
    listed.unlink()
    assert guardband.verify(register=True).ok


def test_the_uncertainty_at_the_loq_serves_a_bound_without_the_loq_being_repeated():
    found = guardband.decide(policy="wsse-simple", result="<0.010", limit="0.05", loq_uncertainty="0.002")
    assert (found.verdict, found.kind) == ("pass", "opinion")


@pytest.mark.parametrize(
    ("second", "verdict", "opinion"),
    [
        (["B,2,1"], "pass", None),
        (["B,<1,0.2"], "no_statement", "pass"),
        (["B,>100,10"], "no_statement", "fail"),
        (["B,>100,10", "C,2,"], "no_statement", "fail"),
        (["B,<1,0.2", "C,2,"], "no_statement", None),
        (["B,<1,0.2", "C,9.5,1"], "no_statement", "conditional_pass"),
        (["B,<1,0.2", "C,50,1"], "fail", None),
    ],
)
def test_the_opinion_on_a_sample(second, verdict, opinion):
    [found] = judged([f"S,{row},mg/l,10" for row in ("A,1,0.1", *second)], policy="wsse-guard-band").conclusions()
    assert (found.verdict, found.opinion) == (verdict, opinion)
    assert ("Opinion and interpretation" in found.statement) == bool(opinion)


def test_a_method_for_another_kind_of_unit_leaves_the_row_as_it_is():
    write("methods/m.yaml", LISTED + LEAD % ("ICP", "5%"))
    [found] = judged(["Soil,Lead,20,2,mg/kg,100"])
    assert (found.verdict, found.uncertainty, found.notes) == ("pass", "2", ("method_unclear",))
