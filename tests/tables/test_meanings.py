"""Columns and cells that change what a result, or its limit, means."""

import pytest

import guardband
from laboratory import decide, write
from small_tables import brief, doubts, evaluated

EN = "Sample;Parameter;Result;Unit;Limit;"
PL = "Próbka;Parametr;Wynik;Jednostka;NDS;"


def with_column(header, *cells, head=EN):
    """Each row is lead at 8 against 10."""
    return " ¶ ".join([head + header, *(f"S{at};Lead;8;µg/l;10;{cell}" for at, cell in enumerate(cells))])


@pytest.mark.parametrize(
    ("header", "cells", "results"),
    [
        ("Flag", ["U", "", "=", ">ULQ", "＞", "poniżej", "UJ"], "<8 8 8 >8 >8 <8 <8"),
        ("Lab Qualifiers", ["U,J", "J"], "<8 8"),
        ("Detect flag", ["N", "Y"], "<8 8"),
        ("Non-detect", ["TRUE", "FALSE"], "<8 8"),
        ("Wykryto", ["nie", "tak"], "<8 8"),
        ("Poniżej LOQ", ["x", ""], "<8 8"),
        ("Warunek wykrycia", ["nie wykryto", "powyżej zakresu", "wykryto"], "<8 >8 8"),
        ("Uwagi", ["poniżej granicy oznaczalności", "pobrano rano"], "<8 8"),
        ("ResultDetectionConditionText", ["Below Reporting Limit", ""], "<8 8"),
        ("IsBelowDetectionLimit", ["true", "false"], "<8 8"),
        ("Below LOQ?", ["yes", "no"], "<8 8"),
        ("Powyżej zakresu", ["tak", "nie"], ">8 8"),
        ("Below limit", ["yes", "no"], "8 8"),
        ("Info", ["Not detected", ""], "<8 8"),
        ("Previous result", ["Not detected", "7"], "8 8"),
        ("Assessment", ["below", "above"], "8 8"),
    ],
)
def test_flags_and_words_censor_a_result(header, cells, results):
    decisions = list(evaluated(with_column(header, *cells)))
    assert " ".join(each.result for each in decisions) == results
    assert [each.extra for each in decisions] == [{header: cell} for cell in cells]


@pytest.mark.parametrize(
    ("header", "cells", "answers"),
    [
        (
            "Status",
            ["Final", "Retracted", "superseded", "QX", ""],
            "p result_withdrawn result_withdrawn unknown_flag p",
        ),
        ("Status wyniku", ["zatwierdzony", "ANULOWANY", "wycofany", "niewazny"], "p" + " result_withdrawn" * 3),
        ("Ważny", ["tak", "nie"], "p result_withdrawn"),
        ("Validity", ["1", "0", "-1"], "p result_withdrawn unknown_flag"),
        ("Rejected", ["", "x", "no"], "p result_withdrawn p"),
        ("Qualifier", ["R", "B", "J"], "result_withdrawn unknown_qualifier p"),
        ("Komentarz", ["wynik wycofany: błąd rozcieńczenia", "powtórzenie"], "result_withdrawn p"),
        ("Anything", ["Result rejected - holding time", "fine"], "result_withdrawn p"),
        ("Decision", ["rejected", "accepted"], "p p"),
        ("Status akredytacji", ["A", "N"], "p p"),
        ("Ważność", ["2027-01-01", "2027-02-01"], "p p"),
        ("Sample type", ["Grab", "Field blank", "MS", "LCS"], "p" + " quality_control" * 3),
        ("Rodzaj próbki", ["woda", "próba ślepa", "wzorzec"], "p quality_control quality_control"),
        ("Type", ["Sample", "Blank", "Spike"], "p quality_control quality_control"),
        ("Remarks", ["spike", "blank"], "p p"),
        ("Weryfikacja", ["JK", "AB"], "p p"),
        ("Czy wynik jest ważny", ["tak", "nie"], "p result_withdrawn"),
        ("QC", ["N", "Y"], "p quality_control"),
    ],
)
def test_a_status_or_a_kind_of_row_withholds_the_verdict(header, cells, answers):
    assert brief(evaluated(with_column(header, *cells))) == answers


def test_a_status_far_down_a_long_file_of_free_text_is_seen():
    remarks = [f"bottle {number} of batch {chr(65 + number % 26)}" for number in range(1500)]
    assert doubts(evaluated(with_column("Log", *remarks, "withdrawn on 3 May"))) == ["column_unclear"]
    assert brief(list(evaluated(with_column("Log", *remarks, "withdrawn")))[-2:]) == "p result_withdrawn"


def test_a_layout_gives_flags_their_meaning_or_leaves_the_column_alone():
    text = with_column("Status", "QX", "ZZ", "retracted")
    assert (
        brief(evaluated(text, layout="qualifiers: {QX: withdrawn, ZZ: harmless}"))
        == "result_withdrawn p result_withdrawn"
    )
    assert (
        brief(evaluated(text, layout="ignore: [Status]")) == brief(evaluated(text, columns={"status": ""})) == "p p p"
    )


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (
            "Wynik;Rodzaj limitu;NDS ¶ 3;minimum;5 ¶ 3;maks.;5 ¶ 3;docelowy;5 ¶ 3;min;≤5",
            "f p unknown_direction direction_contradicts",
        ),
        ("Wynik;Jednostka;Znak;NDS ¶ 3;mg/l;≥;5 ¶ 3;mg/l;≤;5", "f p"),
        ("Wynik;Jednostka;Znak;NDS ¶ 3;mg/l;>;5 ¶ 5;mg/l;<;5", "f f"),
        ("Result;Operator;Limit ¶ 3;>=;5 ¶ 3;<=;5", "f p"),
        ("Result;Operator;Limit ¶ 3;>;5 ¶ 3;<;5", "cell_unclear cell_unclear"),
        ("Operator;Result;Limit ¶ <;3;5 ¶ ;7;5", "censored_result f"),
        ("Result;Limit;Side ¶ 3;5;lower ¶ 3;5;upper", "f p"),
        ("Result;Limit;Unit;Typ ¶ 3;5;mg/l;nie mniej niż ¶ 3;5;mg/l;nie więcej niż", "f p"),
        ("Zed;Result;Unit;Limit ¶ min;3;mg/l;5 ¶ max;3;mg/l;5", "cell_unclear p"),
        ("Statistic;Result;Unit;Limit ¶ min;3;mg/l;5 ¶ max;3;mg/l;5", "p p"),
        ("Result;Operator;Limit ¶ 3;J. K.;5", "p"),
        ("Result;Unit;Comparison;Limit ¶ 3;mg/l;GE;5 ¶ 3;mg/l;LE;5", "f p"),
        ("Wynik;NDS;Uwagi ¶ 3;5;wartość minimalna ¶ 3;5;rano", "cell_unclear p"),
        ("Result;Required minimum ¶ 3;5", "f"),
        ("Wynik;Wymagane natężenie (nie mniej niż) ¶ 310;500", "f"),
        ("Parameter;Unit;Min spec;Max spec;Batch 1;Batch 2 ¶ Assay;%;98;102;97,5;99", "f p"),
        ("Result;Limit;Tide ¶ 3;5;low ¶ 3;5;high", "p p"),
        ("Sample;Iron [mg/l];Oxygen [mg/l] ¶ Limit;0,2;5 ¶ Limit type;max;min ¶ A;0,1;3", "p f"),
        ("Result;Limit type;Limit ¶ 3;health;5", "p"),
    ],
)
def test_the_direction_of_a_limit(text, answers):
    assert brief(evaluated(text)) == answers


def test_the_direction_in_a_polish_table_of_limits():
    limits = write("own.csv", "Parametr;Znak;Wartość dopuszczalna;Jednostka\nTlen;≥;5;mg/l\nOłów;≤;10;µg/l\n")
    evaluation = guardband.evaluate(
        write("r.csv", "Próbka;Parametr;Wynik;Jednostka\nA;Tlen;3;mg/l\nA;Ołów;3;µg/l\n"),
        limits=limits,
        policy="simple-acceptance",
    )
    assert brief(evaluation) == "f p" and "“Znak” was read as the side" in evaluation.notices[0]


@pytest.mark.parametrize(
    ("header", "row", "answer"),
    [
        ("Speciation", "Nitrate;20;mg/l;as N", "unit_mismatch"),
        ("Speciation", "Ammonium;0,6;mg/l;as N", "f"),
        ("W przeliczeniu na", "Ammonium;0,4;mg/l;N", "p"),
        ("W przeliczeniu na", "NO3;20;mg/l;NO3", "p"),
        ("Forma", "Azotany;20;mg/l;jako N", "unit_mismatch"),
        ("Basis", "Cadmium;0,5;mg/kg;dry weight", "p"),
        ("Basis", "Cadmium;0,5;mg/kg;wet", "unit_mismatch"),
        ("Podstawa", "Kadm;2;mg/kg;sucha masa", "f"),
        ("Basis", "Zinc;50;mg/kg;WHO", "p"),
        ("Form", "Nitrate;30;mg/l;N-NO3", "unit_mismatch"),
        ("Wyrażony jako", "Azotany;30;mg/l;azot", "unit_mismatch"),
        ("Reported on", "Zinc;50;mg/kg;dry", "unit_mismatch"),
        ("Conditions", "Nitrate;30;mg/l;dry", "p"),
        ("Basis", "Zinc;50;mg/kg;D", "unit_mismatch"),
        ("Basis", "Zinc;50;mg/kg;as received", "p"),
        ("Podstawa", "Zinc;50;mg/kg;Dz.U. 2017 poz. 2294", "p"),
    ],
)
def test_speciation_and_basis_are_part_of_the_unit(header, row, answer):
    assert brief(evaluated(f"Sample;Parameter;Result;Unit;{header} ¶ A;{row}", limits=True)) == answer


def test_a_basis_against_a_limit_whose_header_names_one():
    text = "Wynik;Jednostka;Podstawa;Limit [mg/kg s.m.] ¶ 90;mg/kg;świeża masa;100 ¶ 1;mg/kg;sucha masa;2"
    assert brief(evaluated(text)) == "unit_mismatch p"


def test_a_basis_in_the_results_header():
    assert (
        brief(evaluated("Sample;Parameter;Result (dry weight);Unit ¶ A;Zinc;5;mg/kg ¶ A;Cadmium;2;mg/kg", True))
        == "unit_mismatch f"
    )


@pytest.mark.parametrize(
    ("columns", "cells", "uncertainty"),
    [
        ("U;U unit", "20;%", "20%"),
        ("U;Uncertainty unit", "0,002;mg/l", "2"),
        ("Niepewność;Jednostka niepewności", "20;%", "20%"),
        ("Niepewność;Jednostka", "0,002;mg/l", "2"),
        ("Niepewność;Rodzaj niepewności", "2;bezwzględna", "2"),
        ("Niepewność;Rodzaj niepewności", "20;względna", "share_or_percent"),
        ("U;Uncertainty unit", "20;percent", "20%"),
        ("U;U type", "2;expanded", "2"),
        ("U;How", "2;SD", "unknown_uncertainty_kind"),
        ("+/-;Method", "2;ICP", "2"),
        ("U;Method", "[6, 11];count", "+3/-2"),
        ("U;Method", "9-11;count", "outside_interval"),
    ],
)
def test_the_unit_and_the_kind_of_an_uncertainty(columns, cells, uncertainty):
    [decision] = evaluated(f"Result;Unit;Limit;{columns} ¶ 8;µg/l;10;{cells}")
    assert (decision.reason or decision.uncertainty) == uncertainty


@pytest.mark.parametrize("columns", ["LOQ;LOQ unit", "Granica oznaczalności;Jednostka LOQ", "LOQ;Unit"])
def test_the_unit_of_an_loq(columns):
    assert brief(evaluated(f"Result;Unit;Limit;{columns} ¶ 0,008;mg/l;0,005;0,5;µg/l")) == "f"


def test_a_placeholder_under_a_flag_takes_the_detection_limit():
    text = "Result;Flag;Unit;Limit;MDL;MDL unit ¶ 0;ND;µg/l;10;0,002;mg/l ¶ ;<;µg/l;10;0,002;mg/l ¶ 0;U;µg/l;10;; ¶ 1;;µg/l;10;5;µg/l"
    assert [each.reason if each.verdict == "error" else each.result for each in evaluated(text)] == [
        "<2",
        "<2",
        "placeholder_bound",
        "1",
    ]


@pytest.mark.parametrize(
    ("cells", "answer"),
    [
        ("-999;mg/l", "missing_code"), ("-9999,0;°C", "missing_code"), ("-99;µg/m3", "missing_code"),
        ("-999,9;", "missing_code"), ("-888;mg/kg", "missing_code"), ("-99;°C", "p"), ("-999;mV", "p"), ("-0,5;mg/l", "p"),
    ],
)  # fmt: skip
def test_codes_for_a_missing_value(cells, answer):
    assert brief(evaluated(f"Result;Unit;Limit ¶ {cells};5")) == answer


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (with_column("Analyst", "JK", "AB"), []),
        (with_column("Whatever", "a long remark", "12"), []),
        (with_column("Status", "Wysłany", "Zafakturowany"), ["column_unclear"]),
        (with_column("Uwagi", "powtórzenie, bo pierwszy wynik odrzucono"), ["column_unclear"]),
        (with_column("Approved", "yes", "no"), ["column_unused"]),
        (with_column("Remark", "out of range"), ["column_unclear"]),
        (with_column("Dilution factor", "10", "1"), ["factor_unused"]),
        (with_column("Dilution factor", "1"), []),
        (with_column("Expressed as", "N"), ["basis_unstated"]),
        ("Analyte;Limit;S1;Blank ¶ Lead;5;3;4", ["shape_guessed", "not_samples"]),
        ("Sample;Result;Z;Limit ¶ A;1;H;5 ¶ B;1;;5", ["column_unclear"]),
        ("Sample;Result;Error;Limit ¶ A;1;0,1;5", ["column_unused"]),
        ("Sample;Result;Limit ¶ A;9999;min. 5", ["nines"]),
        ("Sample;Result;Limit ¶ Method blank;1;5 ¶ A;1;5", ["not_samples"]),
        ("Sample;Result;Limit ¶ A;1;5 ¶ B;2;5 ¶ P95;2;5", ["not_samples"]),
        ("Sample;Result;Limit ¶ A;1;5 ¶ P50;2;5 ¶ p99,8;2;5", ["not_samples"]),
        ("Analyte;Limit;S1;P90 ¶ Lead;5;3;4", ["shape_guessed", "not_samples"]),
        ("Sample;Result;Limit ¶ P12;1;5 ¶ P95;2;5", []),
        ("Parameter;Result;Limit ¶ Lead;1;5", ["no_sample"]),
    ],
)
def test_doubts_of_a_file(text, codes):
    assert doubts(evaluated(text)) == codes


def test_quality_control_is_offered_a_filter_that_works():
    text = with_column("Sample type", "Grab", "Method blank", "Grab")
    layout = evaluated(text).notices[-1].partition(" with ")[2].partition(" with ")[2]
    evaluation = evaluated(text, layout=layout)
    assert brief(evaluation) == "p p" and evaluation.notices[-1].endswith(": 1.")
    assert brief(evaluated(text, layout="skip: {Sample: [s0, S1]}")) == "p"


def test_one_parameter_twice_in_a_sample_is_noted_however_far_apart():
    rows = [f"S{number};Lead;1;5" for number in range(60_000)]
    evaluation = evaluated(" ¶ ".join(["Sample;Parameter;Result;Limit", *rows, "S1;Lead;2;5", "S1;Zinc;2;5"]))
    table = evaluation._job.table
    assert [row.number for row in table.rows() if table.is_repeated(row.cells)] == [3, 60_002]
    text = EN + "Status ¶ A;Lead;8;;10; ¶ A;Lead;8;;10; ¶ B;Lead;8;;10;retracted ¶ B;Lead;8;;10;"
    assert ["parameter_repeated" in each.notes for each in evaluated(text)] == [True, True, False, False]


@pytest.mark.parametrize(
    ("figures", "options", "notes"),
    [
        (("0.008", "15", "0.01"), {}, ("uncertainty_implausible",)),
        (("4", "150%", "10"), {}, ("uncertainty_implausible",)),
        (("0.1", "0.5", "10"), {}, ()),
        (("1,200", None, "500"), {}, ("number_ambiguous",)),
        (("1,200", "0,1", "500"), {}, ()),
        (("1,200", None, "500"), {"lang": "pl"}, ()),
    ],
)
def test_notes_of_doubt(figures, options, notes):
    assert decide("simple-acceptance", *figures, **options).notes == notes


@pytest.mark.parametrize(
    ("moment", "noted"),
    [
        ("2026-06-30T23:30:00Z", True),
        ("2026-06-30T12:00:00+02:00", False),
        ("2026-06-30 23:30", False),
        ("2026-05-20T23:30Z", False),
    ],
)
def test_a_time_with_an_offset_on_the_eve_of_an_amendment(examples, moment, noted):
    text = f"Sample;Date;Parameter;Result;U;Unit ¶ A;{moment};NO3;48;5;mg/l"
    [decision] = evaluated(text, policy=None, contract="waterworks")
    assert ("date_has_offset" in decision.notes) == noted


@pytest.mark.parametrize("second", [1, 499, 500, 1100])
def test_a_repeat_is_seen_across_the_blocks_of_a_file(second):
    names = ["Lead" if number in (0, second) else f"P{number}" for number in range(1200)]
    evaluation = evaluated(" ¶ ".join(["Sample;Parameter;Result;Limit", *(f"A;{name};1;5" for name in names)]))
    table = evaluation._job.table
    assert [row.number for row in table.rows() if table.is_repeated(row.cells)] == [2, second + 2]


def test_a_count_of_nothing_that_is_not_detected_stays_a_count():
    assert brief(evaluated("Wynik;Jednostka;NDS;Uwagi ¶ 0;jtk/100 ml;0;nie wykryto")) == "p"


def test_min_and_max_in_a_table_of_limits():
    limits = write("own.csv", "Jednostka;Parametr;Min;Max\nmg/l;Tlen;5;\n;pH;6,5;9,5\n")
    results = write("r.csv", "Parametr;Wynik;Jednostka\nTlen;3;mg/l\npH;7;\n")
    assert brief(guardband.evaluate(results, limits=limits, policy="simple-acceptance")) == "f p"


@pytest.mark.parametrize(("header", "cells"), [("Exponent", ["0", "5"]), ("Mnożnik", ["1", "1000"])])
def test_a_factor_in_another_column_is_an_error_of_its_row(header, cells):
    assert [each.verdict for each in evaluated(with_column(header, *cells))] == ["pass", "error"]
