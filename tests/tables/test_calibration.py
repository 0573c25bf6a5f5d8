"""Calibration tables, and tolerances as they are written. The limits here were worked out by hand."""

from decimal import Decimal

import pytest

import guardband
from guardband.base.problems import Unreadable
from guardband.core.quantities.notation import read_limit
from laboratory import write
from small_tables import brief, doubts, evaluated


@pytest.mark.parametrize(
    ("text", "unit", "lower", "upper", "written"),
    [
        ("10 +0.05/-0.00", "mm", "10", "10.05", ""),
        ("10 +0,05/0", "mm", "10", "10.05", ""),
        ("10 -0.02/-0.05 mm", "", "9.95", "9.98", "mm"),
        ("10 mm +50/-20 µm", "mm", "9.98", "10.05", "mm"),
        ("10 (+0.05; -0.02) mm", "", "9.98", "10.05", "mm"),
        ("+0.5/-0.2", "°C", "-0.2", "0.5", ""),
        ("1 mA ± 350 nA", "A", "0.99965", "1.00035", "mA"),
        ("10 MHz ± 1 ppm", "Hz", "9.99999", "10.00001", "MHz"),
        ("10 V ±(0.1% + 2 mV)", "V", "9.988", "10.012", "V"),
        ("10 mg/l max.", "", None, "10", "mg/l"),
        ("10 min", "g/kg", "10", None, ""),
        ("10 min", "min", None, "10", "min"),
        ("5 lub więcej", "", "5", None, ""),
        ("(6,5-9,5)", "", "6.5", "9.5", ""),
        ("[6,5; 9,5]", "", "6.5", "9.5", ""),
        ("10²-10^4", "", "100", "10000", ""),
    ],
)
def test_a_limit_as_written(text, unit, lower, upper, written):
    limit, named = read_limit(text, unit=unit)
    assert (limit.lower, limit.upper, named) == (lower and Decimal(lower), upper and Decimal(upper), written)


@pytest.mark.parametrize("text", ["5 + 3", "0/25", "5 l/min", "0.1% FS", "±(2 V + 1 kg)", "±(1% + 2 digits)"])
def test_what_is_no_tolerance_or_lacks_a_value(text):
    with pytest.raises(Unreadable):
        read_limit(text, unit="V")


@pytest.mark.parametrize(
    ("text", "error", "limit"),
    [
        ("Nominal;Reading;Unit;Tolerance ¶ 10;9.97;V;0.02", "-0.03", "-0.02..0.02"),
        ("Nominal;Reference value;Indication;MPE ¶ 10;10.01;10.04;≤0.05", "0.03", "-0.05..0.05"),
        ("Wymiar nominalny;Wartość zmierzona;Tolerancja ¶ 10;9,99;+0,05/-0,00", "-0.01", "0.00..0.05"),
        ("Nominal;Measured;Lower limit;Upper limit ¶ 10;10.02;9.99;10.05", "0.02", "-0.01..0.05"),
        ("Nominal;Measured;Lower limit;Upper limit ¶ 10;10.02;-0.01;0.05", "0.02", "-0.01..0.05"),
        ("Nominal;Reading;Tolerance ¶ 10;10.02;10 ± 0.05", "0.02", "-0.05..0.05"),
        ("Nominal;Reading;Tol +;Tol - ¶ 10;10.02;0.05;0.01", "0.02", "-0.01..0.05"),
        ("Nominal;Result;Upper tolerance;Lower tolerance ¶ 10;10.02;10.05;9.99", "0.02", "-0.01..0.05"),
        ("Nominał;Odczyt;Odchyłka górna;Odchyłka dolna ¶ 10;10,02;+0,05;+0,01", "0.02", "0.01..0.05"),
        ("Nominal;Reading;Tolerance (+/-) ¶ 10;10.02;0.05", "0.02", "-0.05..0.05"),
        ("Nominal;Result;Tolerance ¶ 10;10.02;0.05", "0.02", "-0.05..0.05"),
        ("Nominal;Result;Limit ¶ 10;10.02;±0.05", "0.02", "-0.05..0.05"),
        ("Nominal;Result;Tolerance ¶ 10;0.02;0.05", "0.02", "-0.05..0.05"),
        ("Nominal;Result;Limit ¶ 10;10.02;9.9-10.1", "10.02", "9.9..10.1"),
        ("Point;Deviation;Limit ¶ 1;-0.9;0.5", "-0.9", "-0.5..0.5"),
        ("Wzorzec [mm];Wskazanie [mm];Błąd dopuszczalny [µm] ¶ 10,000;10,015;20", "0.015", "-0.02..0.02"),
        ("Wzorzec [mm];Wskazanie [mm];Błąd [µm];Błąd dopuszczalny [µm] ¶ 10,000;10,015;15;20", "15", "-20..20"),
        ("Nominal;Reading;Tolerance ¶ 1 V;1002 mV;5 mV", "2", "-5..5"),
        ("Nominal;Reading;Unit;Tolerance [%] ¶ 200;201;V;1", "1", "-2..2"),
        ("Nominal;Reading;Unit;Error [%];MPE [%] ¶ 200;201;V;0.5;1", "0.5", "-1..1"),
        (
            "Range;Nominal;Reading;Unit;Tolerance ¶ 20;10;10.02;V;±(0.05% of reading + 0.01% of range + 2 digits)",
            "0.02",
            "-0.02701..0.02701",
        ),
        (
            "Wzorzec;Wskazanie;Rozdzielczość;Jednostka;Błąd dopuszczalny ¶ 10;10;0,01;V;0,5% w.w. + 2 cyfry",
            "0",
            "-0.07..0.07",
        ),
    ],
)
def test_a_table_gives_the_error_and_its_tolerance(text, error, limit):
    [decision] = evaluated(text)
    assert decision.result == error, decision.statement
    assert list(map(Decimal, decision.limit.split(".."))) == list(map(Decimal, limit.split("..")))
    guardband.inspect("results.csv", save="ours")
    assert [each.statement for each in evaluated(text)] == [decision.statement]


def test_a_relative_uncertainty_is_a_share_of_the_reading():
    [decision] = evaluated("Nominal;Reading;U;Unit;Tolerance ¶ 100;100.4;0.2%;V;0.5", policy="guard-band-four-state")
    assert (decision.uncertainty, decision.verdict) == ("0.2008", "conditional_pass")
    assert decision.extra["Nominal"] == "100" and decision.extra["Reading"] == "100.4"


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Nominal;Reading;Error;Tolerance ¶ 10;10.30;0.03;0.05 ¶ 10;10.03;-0.03;0.05", "error_disagrees p"),
        ("Nominal;Reading;Tolerance ¶ ;10.3;0.5 ¶ x;10.3;0.5 ¶ 10;;0.5", "not_a_number unknown_words result_missing"),
        ("Nominal;Reading;Unit;Tolerance ¶ 10;10.3;V;1% FS", "tolerance_needs"),
        ("Error;U;Unit;Tolerance ¶ 0.1;1%;V;0.5", "share_of_what"),
    ],
)
def test_what_a_point_lacks_is_an_error(text, answers):
    assert brief(evaluated(text)) == answers


def test_a_digit_without_a_resolution_is_a_doubt():
    assert doubts(evaluated("Nominal;Reading;Unit;Tolerance ¶ 10;10.02;V;1% + 2 dgt")) == ["digit_assumed"]


@pytest.mark.parametrize(
    "limit", ['"±0.02"', '"0.02"', '{within: "0.2% * [Nominal]"}', '{within: "0.02", of: "[Nominal]"}']
)
def test_a_specifications_tolerance(limit):
    limits = write(
        "l.yaml", f'format: 1\nid: l\nedition: "1"\ntitle: L\nlimits:\n  - {{parameter: DC, unit: V, limit: {limit}}}\n'
    )
    results = write("r.csv", "Parameter,Nominal,Reading,Unit\nDC,10,10.01,V\nDC,10,9.97,V\n")
    assert brief(guardband.evaluate(results, limits=limits, policy="simple-acceptance")) == "p f"


@pytest.mark.parametrize(
    ("tolerance", "answer"),
    [("-0.05", "tolerance_one_signed"), ("+0.05", "tolerance_one_signed"), ("-0.05/0", "p"), ("+0.05/0", "f")],
)
def test_a_tolerance_with_one_sign_is_not_guessed_at(tolerance, answer):
    assert brief(evaluated(f"Nominal,Reading,Unit,Tolerance ¶ 20,19.98,mm,{tolerance}")) == answer


@pytest.mark.parametrize(("tolerance", "answer"), [("+0.05/-0.00", "error_disagrees"), ("0.05", "p")])
def test_an_error_of_the_other_sign_serves_only_a_symmetric_tolerance(tolerance, answer):
    assert brief(evaluated(f"Nominal,Reading,Error,Unit,Tolerance ¶ 10.000,9.970,0.030,mm,{tolerance}")) == answer


@pytest.mark.parametrize(
    ("headers", "codes"),
    [("Serial number;Point", []), ("Nr fabryczny;Punkt pomiarowy", []), ("Przyrząd;Lp.", ["sample_guessed"])],
)
def test_each_instrument_of_a_file_has_its_own_conclusion(headers, codes):
    rows = "TH-1;1;0;0,1;0,5 ¶ TH-1;2;50;50,1;0,5 ¶ TH-2;1;0;0,9;0,5 ¶ TH-2;2;50;50,1;0,5"
    evaluation = evaluated(f"{headers};Nominal;Reading;Tolerance ¶ {rows}")
    assert [(each.sample, each.verdict) for each in evaluation.conclusions()] == [("TH-1", "pass"), ("TH-2", "fail")]
    assert doubts(evaluation) == codes


@pytest.mark.parametrize(
    ("rows", "answers"),
    [
        ("5;1;≤ 8 ¶ 100;90;max. 105 ¶ 100;90;≥ 95", "p p f"),
        ("100;200;105 ¶ 100;90;105", "f p"),
        ("100;90;max. 105 ¶ 100;99,4;±0,5", "p f"),
    ],
)
def test_a_maximum_beside_a_nominal_value_bounds_the_reading_on_one_side(rows, answers):
    assert brief(evaluated(f"Wartość nominalna;Wartość zmierzona;Wartość dopuszczalna ¶ {rows}")) == answers


@pytest.mark.parametrize(
    ("tolerance", "result", "verdict"), [("≤ 60", "65", "fail"), ("40-70", "65", "pass"), ("±20", "15", "pass")]
)
def test_a_reading_named_as_the_result_stays_it_against_limits_of_its_own(tolerance, result, verdict):
    table = f"Nominal,Reading,Unit,Tolerance ¶ 50,65,ml,{tolerance}"
    [decision] = evaluated(table, columns={"result": "Reading", "limit": "Tolerance"})
    assert (decision.result, decision.verdict) == (result, verdict)


def test_a_tolerance_in_a_smaller_unit_is_not_taken_for_a_limit_of_the_reading():
    assert brief(evaluated("Nominal [V];Reading [V];Tolerance [mV] ¶ 100;100,05;60 ¶ 100;99,9;60")) == "p f"


def test_a_tolerance_as_large_as_the_nominal_value_is_asked_about_once():
    table = "Nominal,Reading,Unit,Tolerance ¶ 50,65,ml,≤ 60"
    with pytest.raises(guardband.GuardbandError, match="--column result="):
        evaluated(table)
    guardband.inspect("results.csv", columns={"result": "Reading"}, save="volumes")
    assert brief(evaluated(table)) == "f"
