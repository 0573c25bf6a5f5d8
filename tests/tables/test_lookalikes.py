"""Columns and words that look like something else, and would turn a verdict if taken for it."""

import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, write
from small_tables import brief, doubts, evaluated

HEAD = "Sample;Parameter;Result;Unit;Limit;"


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Vs limit", "below", "above"),
        ("Względem normy", "poniżej", "powyżej"),
        ("Limit check", "<", ">"),
        ("Comparison", "below limit", "above limit"),
    ],
)
def test_where_a_result_lies_is_not_the_side_of_its_limit(header, first, second):
    table = f"{HEAD}{header} ¶ A;Lead;3;µg/l;5;{first} ¶ B;{{}};7;µg/l;5;{second}"
    assert brief(evaluated(table.format("Lead"))) == "p f"
    assert brief(evaluated(table.format("Cadmium"))) == "p cell_unclear"


def test_one_limit_does_not_change_sides_with_the_layer_of_soil():
    evaluation = evaluated(f"{HEAD}Horizon ¶ A;Lead;3;mg/kg;5;upper ¶ B;Lead;7;mg/kg;5;lower")
    assert (brief(evaluation), doubts(evaluation)) == ("p f", ["column_unused"])


@pytest.mark.parametrize(
    ("header", "first", "second", "answers"),
    [
        ("Condition", "must exceed", "must not exceed", "f p"),
        ("Limit type", "L", "U", "f p"),
        ("Warunek", "nie niższa niż", "nie wyższa niż", "f p"),
        ("Rule", "greater than or equal to", "less than or equal to", "f p"),
        ("Is minimum", "yes", "no", "cell_unclear p"),
        ("Ważny", "FAŁSZ", "PRAWDA", "result_withdrawn p"),
        ("Uwagi", "Wynik unieważniony przez kierownika", "", "result_withdrawn p"),
        ("Comment", "Invalid due to a fault", "", "result_withdrawn p"),
        ("Comment", "Result exceeds calibration range", "", "censored_result p"),
        ("Uwagi", "powyżej górnej granicy zakresu pomiarowego metody", "", "censored_result p"),
        ("Time unit", "min", "", "p p"),
        ("Jednostka czasu", "min", "min", "p p"),
        ("Miara", "min", "", "cell_unclear p"),
        ("Miara", "min", "max", "f p"),
        ("Typ próbki", "kontrolna", "przeglądowa", "p p"),
        ("QC status", "Failed", "Passed", "cell_unclear p"),
        ("Status walidacji", "negatywny", "zatwierdzony", "cell_unclear p"),
        ("Validity", "failed", "ok", "result_withdrawn p"),
        ("Zatwierdzony", "NIE", "TAK", "cell_unclear p"),
        ("Min", "4", "", "cell_unclear p"),
        ("Text result", ">3", "3", "cell_unclear p"),
        ("QC sample type", "MS", "N", "quality_control p"),
    ],
)
def test_a_further_column_changes_the_answer(header, first, second, answers):
    assert brief(evaluated(f"{HEAD}{header} ¶ A;Oxygen;3;mg/l;5;{first} ¶ A;Lead;3;mg/l;5;{second}")) == answers


@pytest.mark.parametrize(
    ("row", "answer"),
    [
        ("Protein, min.;9;%;10", "f"),
        ("Zawartość białka, nie mniej niż;9;%;10", "f"),
        ("Protein, min.;9;%;max. 10", "p"),
        ("Setting time, min;9;min;10", "p"),
        ("Loss after 30 min;9;%;10", "p"),
        ("Błąd wskazania przy 20 °C;-0,9;°C;0,5", "f"),
    ],
)
def test_a_name_may_give_the_side_of_a_bare_limit(row, answer):
    assert brief(evaluated(f"Parameter;Result;Unit;Limit ¶ {row}")) == answer


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("Parameter;Result;Min;Max ¶ Oxygen;3;5; ¶ Lead;3;;5", "f p"),
        ("Sample;Lead;Cadmium ¶ Guideline;50;20 ¶ Limit;5;2 ¶ A;3;3", "p f"),
        ("Parameter;Result_mg_L;Limit_ug_per_L ¶ Lead;0,004;3", "f"),
        ("Nominal;Result;Unit;Limit ¶ 10;9,1;V;0,5 ¶ 10;10,1;V;0,5", "f p"),
        ("Parametr;Wymagania;;P1;P2 ¶ ;min.;maks.;; ¶ Białko;10;;12;9 ¶ Woda;;14;12;15", "p f p f"),
        ("Temperatura wzorca;Temperatura wskazywana;Błąd dopuszczalny ¶ 20;19,1;0,5 ¶ 40;40,1;0,5", "f p"),
        ("Obciążenie [g];Błąd [g];MPE [e] ¶ 100;0,2;1", "unit_mismatch"),
        ("Nominal;Reading;Unit;Tolerance;Tolerance type ¶ 10;10,2;V;1;% ¶ 10;10,4;V;0,5;abs", "cell_unclear p"),
    ],
)
def test_limits_under_other_headers(table, answers):
    assert brief(evaluated(table)) == answers


@pytest.mark.parametrize(
    ("header", "first", "field", "answers"),
    [
        ("QC status", "Failed", "valid", "result_withdrawn"),
        ("Zatwierdzony", "NIE", "valid", "result_withdrawn"),
        ("Min", "4", "lower", "f"),
        ("Min", "2", "lower", "p"),
    ],
)
def test_the_remedy_for_an_unclear_cell_works(header, first, field, answers):
    table = f"{HEAD}{header} ¶ A;Oxygen;3;mg/l;5;{first}"
    assert f"--column {field}=#F" in next(iter(evaluated(table))).statement
    assert brief(evaluated(table, columns={field: "#F"})) == answers


@pytest.mark.parametrize("field", ["status", "flag"])
def test_a_failed_check_withholds_a_statement_under_any_such_field(field):
    table = f"{HEAD}QC status ¶ A;Lead;3;mg/l;5;Failed ¶ B;Lead;3;mg/l;5;Passed"
    assert brief(evaluated(table, columns={field: "QC status"})) == "result_withdrawn p"


def test_neither_of_two_rows_of_limits_is_picked():
    with pytest.raises(GuardbandError) as error:
        evaluated("Sample;Lead [µg/l];Zinc [µg/l] ¶ Guideline;50;20 ¶ Action level;5;2 ¶ A;3;3")
    assert codes(error) == ["no_limits"]


@pytest.mark.parametrize(
    "table",
    [
        "Sample;Nitrate [mg/l];Lead [µg/l] ¶ EU DWD;50;10 ¶ A;40;12 ¶ Recovery %;98;101",
        "Próbka;Azotany;Ołów ¶ Jednostka;mg/l;µg/l ¶ Norma;PN-EN ISO 10304;PN-EN ISO 17294 ¶ A;40;12",
        "Próbka;Azotany;Ołów ¶ Jednostka;mg/l;µg/l ¶ Norma;50;10 ¶ A;40;12",
        "Parameter;Unit;WHO guideline;A;B ¶ Nitrate;mg/l;50;40; ¶ Lead;µg/l;10;;12",
        "Sample;Nitrate_mg_L;Lead_ug_L ¶ A;40;12",
    ],
)
def test_only_samples_are_judged_among_limits_methods_and_recoveries(table):
    assert brief(evaluated(table, limits=True)) == "p f"


@pytest.mark.parametrize(("header", "cell"), [("Min", "2.{}"), ("Multiplier", "2{}"), ("Text result", "<1.{}")])
def test_an_unclear_column_spoils_its_rows_however_many_values_it_has(header, cell):
    rows = " ¶ ".join(f"S{n};Lead;1.{n};mg/l;9;{cell.format(n)}" for n in range(1, 1200))
    assert {each.verdict for each in evaluated(f"{HEAD}{header} ¶ {rows}", decimal_mark="point")} == {"error"}


def with_limits(text):
    results = write("r.csv", "Parameter,Result\nOxygen,3\n")
    return guardband.evaluate(results, limits=write("l.csv", text), policy="simple-acceptance")


@pytest.mark.parametrize(("header", "answer"), [("Miara", "f"), ("Comment", "f"), ("Time unit", "p")])
def test_a_lone_min_in_a_table_of_limits_is_its_side(header, answer):
    assert brief(with_limits(f"Parameter,Limit,{header}\nOxygen,5,min\nLead,10,\n")) == answer


def test_a_table_of_limits_with_an_unclear_side_is_refused_until_the_limit_says():
    table = "Parameter,Limit,Source,Info\nOxygen,{},Act,minimum\nLead,10,Act,see annex\nZinc,1,Act,old\n"
    with pytest.raises(GuardbandError) as error:
        with_limits(table.format("5"))
    assert codes(error) == ["side_unclear"]
    assert brief(with_limits(table.format("≥ 5"))) == "f"
