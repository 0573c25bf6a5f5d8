"""The kinds of the laboratory cases, as other laboratories write them."""

import io

import openpyxl
import pytest
from openpyxl.styles import Font

import guardband
from guardband import GuardbandError
from laboratory import write
from small_tables import LIMITS, brief, doubts, evaluated

WIDE = "Site;Lead (µg/l) ¶ A;4 ¶ B;12 ¶ "


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        (WIDE + "n;2 ¶ Mean;8", "p f"),
        (WIDE + "Średnia;8 ¶ N;2 ¶ Wariancja;32 ¶ Maksimum 8h;11 ¶ Kompletność [%];100", "p f"),
        (WIDE + "No. of samples;2 ¶ %RSD;70 ¶ 95%ile;11 ¶ Geomean;7", "p f"),
        (WIDE + "LOD;0.1 ¶ Dilution factor;20 ¶ Drinking water standard;10", "p f"),
        (WIDE + "N;2", "p f p"),
        (WIDE + "N;14 ¶ Mean;10", "p f f"),
        ("Parameter;Unit;EQL;S1;S2;n;Mean;RPD % ¶ Lead;µg/l;1;4;12;2;8;100", "p f"),
        ("Parameter;Unit;N;S ¶ Lead;µg/l;2;12", "p f"),
        ("Sample;Parameter;Result;Unit ¶ A;Lead;12;µg/l ¶ Mean;Lead;12;µg/l ¶ n;Lead;1;µg/l", "f"),
        ("Lp.;Parametr;Jednostka;P1;P2 ¶ I;II;III;IV;V ¶ 1;Ołów;µg/l;4;12", "p f"),
        ("Próbka;Ołów [µg/l];Azotany [mg/l] ¶ kol. 1;kol. 2;kol. 3 ¶ A;4;60", "p f"),
    ],
)
def test_only_samples_are_judged_among_statistics(table, answers):
    assert brief(evaluated(table, limits=True)) == answers


@pytest.mark.parametrize(
    ("header", "first", "second", "answers"),
    [
        ("Sample type", "Standard", "Unknown", "quality_control p"),
        ("Type", "Standard", "Sample", "quality_control p"),
        ("SampType", "MBLK", "SAMP", "quality_control p"),
        ("Typ", "kontrolna", "próbka", "quality_control p"),
        ("Sample type", "Standard", "Standard", "f p"),
        ("Turnaround", "Standard", "Unknown", "f p"),
        ("Aktualny", "NIE", "TAK", "result_withdrawn p"),
        ("Uwagi", "nie uwzględniać", "", "result_withdrawn p"),
    ],
)
def test_a_column_says_which_rows_count(header, first, second, answers):
    table = f"Sample;Parameter;Result;Unit;{header} ¶ A;Lead;50;µg/l;{first} ¶ B;Lead;3;µg/l;{second}"
    assert brief(evaluated(table, limits=True)) == answers


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("Sample;Sample type;Lead (µg/l) ¶ A;Standard;4 ¶ B;River;4", "column_unused"),
        ("Parametr;Jednostka;P1 (anulowana);P2 ¶ Ołów;µg/l;4;4", "named_withdrawn"),
        ("Lead in mg/l;; ¶ Sample;Parameter;Result ¶ A;Lead;4 ¶ A;Nitrate;4", "units_in_titles"),
    ],
)
def test_what_may_change_a_verdict_is_a_doubt(table, doubt):
    evaluation = evaluated(table, limits=True)
    assert brief(evaluation) == "p p"
    assert doubt in doubts(evaluation)


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("Sample;Lead (µg/l);Lead <LOQ;Nitrate (mg/l);Nitrate <LOQ ¶ A;20;yes;3;no", "censored_result p"),
        ("Sample;Lead (µg/l);Valid;Nitrate (mg/l);Valid ¶ A;0;0;2;1", "result_withdrawn p"),
        ("Parameter;Unit;S1;Valid;S2;Valid ¶ Lead;µg/l;14;N;3;Y", "result_withdrawn p"),
        ("Parameter;Unit;S1;S2 ¶ Sample type;;Unknown;Standard ¶ Lead;µg/l;4;50", "p quality_control"),
        ("Sample;Nitrate;Lead ¶ ;mg/l;µg/l ¶ ;as N; ¶ A;20;3", "unit_mismatch p"),
        ("Parametr;Jednostka;P1;P2 ¶ Ołów;µg/l;=2*7;3", "formula_without_value p"),
    ],
)
def test_results_across_the_page_keep_their_own_marks(table, answers):
    assert brief(evaluated(table, limits=True)) == answers


@pytest.mark.parametrize("rows", ["A;;45 ¶ U;;6 ¶ B;;4 ¶ U;;1", "A;;45 ¶ ±;;6 ¶ B;;4 ¶ ±;;1", "A;Result;45 ¶ A;U;6"])
def test_rows_of_uncertainties_are_not_judged_as_samples(rows):
    with pytest.raises(GuardbandError):
        evaluated(f"Sample;Row;Nitrate (mg/l) ¶ {rows}", limits=True)


def test_a_sample_whose_heading_is_struck_through_gets_no_statement():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Parameter", "Unit", "S1", "S2"])
    book.active.append(["Lead", "µg/l", 14, 3])
    book.active["C1"].font = Font(strike=True)
    book.save(file)
    path, limits = write("results.xlsx", file.getvalue()), write("limits.csv", LIMITS)
    assert brief(guardband.evaluate(path, limits=limits, policy="simple-acceptance")) == "result_withdrawn p"


@pytest.mark.parametrize(
    "table",
    [
        "All results in mg/l; ¶ ; ¶ Sample;Lead ¶ A;0.004 ¶ B;0.03",
        "Próbka;Ołów ¶ A;0,004 ¶ B;0,03 ¶ ; ¶ Wyniki podano w mg/l.;",
        "Zawartość metali [mg/l];; ¶ ;; ¶ Parametr;P1;P2 ¶ Ołów;0,004;0,03",
        "Units: mg/l;; ¶ Sample;Parameter;Result ¶ A;Lead;0.004 ¶ B;Lead;0.03",
    ],
)
def test_a_title_gives_the_unit_of_a_table_that_has_none(table):
    evaluation = evaluated(table, limits=True)
    assert brief(evaluation) == "p f"
    assert "unit_in_title" in doubts(evaluation)
    assert brief(evaluated(table, limits=True, columns={"unit": ""})) == "p p"


@pytest.mark.parametrize(
    "table",
    [
        "Parameter;Result;Limit;LimitType ¶ Oxygen;3;5;LowerLimit ¶ Lead;3;10;UpperLimit",
        "Parameter;Unit;;Limit;S1;S2 ¶ Oxygen;mg/l;>=;5;3;7",
        "Parametr;Uzyskany wynik;Wartość dopuszczalna wg rozporządzenia ¶ Ołów;12;10 ¶ Ołów;4;10",
        "Parametr;Wynik;Wymagania ¶ Tłuszcz;9;nie niższa niż 10 ¶ Nikiel;1;[<2]",
        "Test;Result;Specification ¶ Ash;3;between 0.5 and 2 ¶ Ash;1;between 0.5 and 2",
    ],
)
def test_limits_in_other_words(table):
    assert brief(evaluated(table)) == "f p"


def test_a_remark_in_a_table_of_limits_may_give_the_side():
    limits = write("own.csv", "Parameter;Limit;Comment\nOxygen;5;minimum value\nLead;10;\n")
    results = write("results.csv", "Parameter;Result\nOxygen;3\nLead;3\n")
    assert brief(guardband.evaluate(results, limits=limits, policy="simple-acceptance")) == "f p"


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("Wartość odniesienia [°C];Poprawka [°C];Błąd dopuszczalny [°C] ¶ 0;0,9;0,5 ¶ 50;-0,1;0,5", "f p"),
        ("Wskazanie;Poprawka;MPE ¶ 0,9;-0,9;0,5 ¶ 50;-0,1;0,5", "f p"),
        ("Nominal;Correction;Tolerance ¶ 10;0.04;+0.05/-0.00 ¶ 20;-0.04;+0.05/-0.00", "f p"),
        ("Nominal;Correction;U;Tolerance ¶ 10;0.1;+0.2/-0.1;0.5", "correction_one_sided"),
        ("Parameter;Reading;Correction;Limit ¶ pH;7.1;0.02;6.5-9.5", "p"),
    ],
)
def test_a_correction_is_the_error_with_the_opposite_sign(table, answers):
    assert brief(evaluated(table)) == answers


def test_a_specification_is_not_asked_for_twice():
    with pytest.raises(GuardbandError) as error:
        evaluated("Sample;Parameter;Amount ¶ A;Lead;3", limits=True)
    assert "--limits" not in str(error.value)
