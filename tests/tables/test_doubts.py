"""What a header, an unused column or a remark says must be understood, told of, or stop the job."""

import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, decide, judged, write

SPECIFICATION = "parameter,limit,unit\nFe,200,µg/l\nNO3,50,mg/l"


@pytest.mark.parametrize(
    "side", ["(min.)", "(minimalna)", "(dolna)", "(nie mniej niż)", "(lower)", "(≥)", "[at least]", "min"]
)
def test_a_header_that_says_minimum_gives_a_lower_limit(side):
    assert judged(f"Wynik;Limit {side}\n300;500")[0].limit == ">=500"


@pytest.mark.parametrize(
    "header",
    ["NDS (15 min)", "NDSCh 15 min", "Limit [min]", "Limit (l/min)", "Limit (od 2024)", "Limit (dolny zbiornik)"],
)
def test_other_uses_of_those_words_do_not(header):
    assert judged(f"Wynik;{header}\n300;500", columns={"limit": header})[0].limit == "500"


def test_a_column_named_by_the_user_still_speaks_for_its_cells():
    assert judged("Wynik;Wartość minimalna\n320;500", columns={"limit": "Wartość minimalna"})[0].verdict == "fail"


@pytest.mark.parametrize(
    ("header", "cell", "unit", "answer"),
    [
        *((f"U ({words})", "15", "mg/l", "15%") for words in ("w %", "% wyniku", "procent", "percent", "% rel.")),
        ("U (rel.)", "0,15", "mg/l", "share_or_percent"),
        ("Niepewność względna", "15", "mg/l", "share_or_percent"),
        ("Niepewność względna", "15%", "%", "15%"),
        ("Niepewność bezwzględna", "15", "mg/l", "15"),
        ("Niepewność bezwzględna [%]", "0,5", "%", "0.5"),
        ("Niepewność [%]", "0,5", "%", "ambiguous_percent"),
        ("U", "0,5%", "%", "ambiguous_percent"),
        ("U", "5% wzgl.", "%", "5%"),
        ("U", "0,5", "%", "0.5"),
    ],
)
def test_relative_and_absolute_uncertainties(header, cell, unit, answer):
    [decision] = judged(f"Wynik;{header};Jednostka;NDS\n14,0;{cell};{unit};15")
    assert (decision.reason or decision.uncertainty) == answer


def test_a_share_of_a_percentage_is_printed_as_one():
    assert "14,0 % ± 5 % wzgl." in decide("zpd-3", "14,0", "5% rel.", "15", unit="%", lang="pl").statement


@pytest.mark.parametrize(("words", "k"), [("1σ", "1"), ("SD", "1"), ("p=68%", "1"), ("3 sigma", "3"), ("95 %", None)])
def test_a_header_gives_the_coverage(words, k):
    assert judged(f"Result;Uncertainty ({words});Limit\n1;1;5")[0].k == k


@pytest.mark.parametrize(
    ("content", "code"),
    [
        *((f"Wynik ({words});NDS\n3;500", "header_scaled") for words in ("x1000", "×10³", "tys.", "log10")),
        ("Wynik;Jednostka;Limit;JN\n5;mg/l;100;µg/l", "units_unread"),
        ("Wynik;JW;Limit;JN\n5;mg/l;100;µg/l", "units_unread"),
        ("Wynik;Lower limit;Max\n60;7;50", "limit_unread"),
        ("Parametr;Wynik;Limit\n;mg/l;mg/l\nA;1;2\nParametr;Wynik;Limit\n;mg/l;µg/l\nB;1;2", "second_header"),
    ],
)
def test_what_would_give_wrong_verdicts_stops_the_job(content, code):
    with pytest.raises(GuardbandError) as error:
        judged(content)
    assert codes(error) == [code]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("Wynik (ppm);Limit (ppt)\n5;100", "unit_mismatch"),
        ("Wynik (jtk w 1 ml);Limit (jtk w 100 ml)\n5;100", "unit_mismatch"),
        ("Parametr;Wynik;Jedn. w.\nFe;0,3;mg/l", "unit_missing"),
        ("Parametr;Wynik;Jednostka;Wymaganie\nNO3;32;mg/l;≤ 25", "requirement_is_limit"),
        ("Parametr;Wynik;Jednostka;Limit\nMg;;mg/l;", "result_missing"),
        ("Parametr;Wynik;Limit\npH;-;-", "limit_missing"),
    ],
)
def test_or_gives_the_row_no_verdict(content, reason):
    [decision] = judged(content, limits=write("limits.csv", SPECIFICATION))
    assert decision.reason == reason


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Wynik (surowy);NDS\n1;5", "“surowy” was not understood"),
        ("Wynik;U (99%);NDS\n1;1;5", "“99%” was not understood"),
        ("Wynik;u;NDS\n1;1;5", "taken as the expanded"),
        ("Wynik;Niepewność łączna;NDS\n1;1;5", "--column uncertainty="),
        ("Nasza próbka;Wynik;NDS\nA;1;5", "--column sample="),
        ("Wynik;U*;NDS\n1;1;5\n* niepewność względna w %", "Row 3 says"),
        ("Podano dla k=1\nWynik;U;NDS\n1;1;5", "Row 1 says"),
    ],
)
def test_what_only_might_is_told(content, words):
    assert words in " ".join(guardband.evaluate(write("r.csv", content), policy="zpd-1").notices)


def test_under_a_contract_no_date_goes_unseen(examples):
    text = "Parametr;Wynik;U;Jednostka;Data z protokołu\nNO3;48;5;mg/l;2026-03-01\nNO3;48;5;mg/l;"
    with pytest.raises(GuardbandError) as error:
        judged(text, contract="waterworks")
    assert codes(error) == ["dates_unread"]
    dated, undated = judged(text, contract="waterworks", columns={"date": "#E"}, date="2026-08-01")
    assert (dated.verdict, undated.verdict, undated.notes) == ("pass", "conditional_pass", ("date_assumed",))


def test_a_wide_table_may_repeat_its_header_but_not_change_it():
    options = {
        "layout": write("l.yaml", "format: 1\nwide: {from: NO3, rows: {unit: 2}}"),
        "limits": write("limits.csv", SPECIFICATION),
    }
    page = "Sample;NO3;Fe\n;mg/l;µg/l\nA;45;4\n"
    assert len(judged(page * 2, **options)) == 4
    for other in (page.replace("NO3;Fe", "Fe;NO3"), page.replace("µg", "mg")):
        with pytest.raises(GuardbandError) as error:
            judged(page + other, **options)
        assert codes(error) == ["second_header"]
    options["layout"] = write("l.yaml", 'format: 1\nwide: {from: "NO3 [mg/l]"}')
    assert [each.verdict for each in judged("Sample;NO3 [mg/l];Fe [mg/l]\nA;40;0,3", **options)] == ["pass", "fail"]


def test_a_layouts_absolute_uncertainty_is_no_bounds_own():
    layout = write("l.yaml", 'format: 1\nconstants: {uncertainty: "0.1"}')
    assert [each.reason for each in judged("result;limit\n1;2\n<1;2", layout=layout, policy="wsse-guard-band")] == [
        None,
        "uncertainty_missing",
    ]
