import csv
import io

import pytest

import guardband
from guardband import GuardbandError
from laboratory import EXAMPLE_POLICIES, EXAMPLES, codes, judged, write
from spreadsheets import xls, xlsx

HEAD = "Parametr;Wynik;Niepewność;Jednostka;NDS\n"
VERDICTS = {
    # Worked out by hand from the examples' figures.
    "drinking-water.csv": "p p p p p p p p cp p cp p p cf f p n",
    "workplace-air.csv": "p p f f n",
    "lighting.csv": "p p f p p n",
    "environmental-noise.csv": "p p p f f p",
}
NAMES = {"p": "pass", "cp": "conditional_pass", "cf": "conditional_fail", "f": "fail", "n": "no_statement"}


def rows_of(name):
    text = (EXAMPLES / name).read_text(encoding="utf-8")
    return list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ","))


def verdicts(content, name):
    assert [each.verdict for each in judged(content, policy=EXAMPLE_POLICIES[name])] == [
        NAMES[each] for each in VERDICTS[name].split()
    ]


@pytest.mark.parametrize("name", VERDICTS)
@pytest.mark.parametrize(
    ("encoding", "separator", "mark", "end", "case"),
    [
        ("utf-8", ",", ".", "\n", str),
        ("utf-8-sig", ";", ",", "\r\n", str),
        ("utf-16", "\t", ",", "\r\n", str),
        ("utf-16-be", "\t", ".", "\n", str.lower),
        ("cp1250", ";", ",", "\r\n", str),
        ("iso-8859-2", "|", ",", "\r", str),
        ("utf-8", ",", ",", "\n", str.upper),
        ("utf-8", ";", ".", "\n", str.title),
    ],
)
def test_an_example_saved_another_way_gives_the_same_verdicts(name, encoding, separator, mark, end, case):
    stream = io.StringIO()
    rows = [
        [case(cell) if cell[-1:].isalpha() else cell.replace(",", ".").replace(".", mark) for cell in row]
        for row in rows_of(name)
    ]
    csv.writer(stream, delimiter=separator, lineterminator=end).writerows(rows)
    text = stream.getvalue()
    verdicts((text.replace("³", "3").replace("µ", "u") if encoding[0] in "ci" else text).encode(encoding), name)


@pytest.mark.parametrize("name", VERDICTS)
@pytest.mark.parametrize("book", [xlsx, xls])
def test_an_example_saved_as_a_workbook_gives_the_same_verdicts(name, book):
    def cell(text):
        try:
            return float(text.replace(",", ".")) if text[:1] != "+" else text
        except ValueError:
            return text

    verdicts(book({"Wyniki": [[cell(text) for text in row] for row in rows_of(name)]}), name)


@pytest.mark.parametrize(
    ("encoding", "parameter"),
    [("cp1250", "Związki"), ("iso-8859-2", "Związki"), ("cp1250", "Miedź"), ("iso-8859-2", "Mętność")],
)
def test_the_two_polish_code_pages_are_told_apart(encoding, parameter):
    [decision] = judged(f"Parametr;Wynik;NDS\n{parameter};1;5".encode(encoding))
    assert decision.parameter == parameter


def test_a_plus_minus_sign_tells_windows_1250():
    assert judged("Wynik;NDS\n7,2 ± 0,2;9".encode("cp1250"))[0].uncertainty == "0.2"


def test_titles_blank_rows_repeated_headers_and_a_legend():
    text = f"sep=;\nWyniki badań\n\n{HEAD}A;1;;;5\n;;;;\n{HEAD.upper()}B;9;;;5\n* metoda nieakredytowana\nC;nw;;;5\n\nLegenda\nnw;nie wykryto\n"
    evaluation = guardband.evaluate(write("r.csv", text), policy="zpd-1")
    assert [(each.row, each.verdict) for each in evaluation] == [(5, "pass"), (8, "fail"), (10, "no_statement")]
    assert evaluation.notices[0] == "Rows taken as titles, notes, totals or a legend, and not judged: 9, 12, 13."


def test_no_unreadable_row_is_dropped_or_hides_another():
    rows = ["A;;;mg/l;5", "B", 'C;"1;;;5', "D;1;;;5", "E;1;;;5;6", "F;abc;;;5", 'G;1;;;"5"', "H"]
    decisions = judged(HEAD + "\n".join(rows))
    reasons = [
        "result_missing",
        "result_missing",
        "broken_quotes",
        None,
        "extra_cells",
        "unknown_words",
        None,
        "result_missing",
    ]
    assert [each.reason for each in decisions] == reasons
    assert decisions[5].statement.startswith("Row 7, column B (“Wynik”): “abc”")
    assert (decisions[5].result, decisions[5].column) == ("abc", "B")


def test_an_unquoted_decimal_comma_between_commas_is_caught():
    decisions = judged("result,uncertainty,limit,remark\n7,64,50,,\n7.64,1,50,\n")
    assert [each.reason for each in decisions] == ["extra_cells", None]


@pytest.mark.parametrize(
    ("separator", "others", "cell", "read"),
    [
        (";", "0,5", "2.500", None),
        (";", "0,5", "1,250", "1.250"),
        (";", "0.5", "1,250", None),
        (";", "0.5", "2.500", "2.500"),
        (";", "0,5", "<0.100", "<0.100"),
        (";", "1", "2.500", None),
        (",", "1", "2.500", "2.500"),
        (",", "1", '"1,250"', None),
        ("\t", "1", "1,250", None),
    ],
)
def test_a_number_that_may_be_thousands(separator, others, cell, read):
    decision = judged(separator.join(["result", f"limit\n{cell}", "5000\n" + others, "5000\n"]))[0]
    assert decision.result == read if read else decision.reason == "ambiguous_number"


def test_a_mark_seen_late_in_the_file_counts_and_an_option_settles_it():
    text = "result;limit\n2.500;5\n0.5;5\n" + "1;5\n" * 3000 + "0,5;5\n" * 9
    assert judged(text)[0].reason == "ambiguous_number"
    assert [judged(text, decimal_mark=mark)[0].result for mark in ("comma", "point")] == ["2500", "2.500"]


@pytest.mark.parametrize(
    ("header", "uncertainty", "k"),
    [
        ("NIEPEWNOSC POMIARU*", "2", None),
        ("Niepewność [%]", "2%", None),
        ("U, %", "2%", None),
        ('"Niepewność\nrozszerzona¹⁾"', "2", None),
        ("Niepewność (k=2, 95 %)", "2", "2"),
        ("U (95%) 1)", "2", None),
        ("Niepewność standardowa", "2", "1"),
        ("Niepewność [µg/l]", "0.002", None),
    ],
)
def test_what_a_header_says_of_its_cells(header, uncertainty, k):
    [decision] = judged(f"Wynik badania [mg/l];{header};Wartość dopuszczalna (µg/l)\n40;2;50000")
    assert (decision.uncertainty, decision.k, decision.unit, decision.limit) == (uncertainty, k, "mg/l", "50.000")


def test_a_row_of_totals_gets_no_verdict_and_a_doubtful_code_page_is_told():
    text = "Próbka;Parametr;Wynik;NDS\nČ;Suma;1;5\nRazem;;1;"
    evaluation = guardband.evaluate(write("r.csv", text.encode("cp1250")), policy="zpd-1")
    assert [each.parameter for each in evaluation] == ["Suma"]
    assert "--encoding" in evaluation.notices[0] and evaluation.notices[1].endswith("not judged: 3.")


def test_units_in_a_second_header_row():
    [decision] = judged("Parametr;Wynik;Niepewność;NDS\n;[mg/l];%;-\nA;40;2;50")
    assert (decision.unit, decision.uncertainty) == ("mg/l", "2%")


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        ("Wynik;Value;NDS\n1;2;3", "two_candidates", "“Wynik” (#A), “Value” (#B)"),
        ("Pomiar;NDS\n1;3", "column_missing", "“Pomiar”, “NDS”"),
        ("Wynik A;NDS\n1;3", "column_missing", "“Wynik A”"),
        ("Wynik;Norma\n1;3", "no_limits", "“Wynik”, “Norma”"),
        ("Wynik;NDS\n1;3\nNDS;Wynik\n3;1", "second_header", "results.csv:3"),
        ("Wynik [mg/l];NDS\n1;3\nWynik [µg/l];NDS\n1;3", "second_header", "results.csv:3"),
        ("Wynik;NDS\n", "no_rows", ""),
        ("", "empty", ""),
        (b"%PDF-1.4\x00\x01\x02" + b"x" * 99, "not_a_table", ""),
        ("Wynik;NDS;Żelazo\n".encode() + b"1;3;\xb3", "bad_bytes", "results.csv:2"),
        (b"PK\x03\x04 broken", "bad_workbook", ""),
        ("Wynik;NDS\n1;" + "9" * 200_000, "line_too_long", "results.csv:2"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_file_that_cannot_be_judged_says_why(content, code, words):
    with pytest.raises(GuardbandError) as error:
        judged(content)
    assert codes(error) == [code] and words in str(error.value)


def test_columns_can_be_named_and_the_others_travel_on():
    text = "Raport 1\nWynik;Value;;NDS;Uwagi;Uwagi\n1;9;<;20;a;b\nx;nw;;20;c;d"
    first, second = judged(text, columns={"result": "#B", "qualifier": "#C"})
    assert (first.result, first.extra) == ("<9", {"Wynik": "1", "Uwagi": "a", "Uwagi_": "b"})
    assert second.reason == "not_numeric"


def test_lower_and_upper_columns():
    decisions = judged("result;lower;upper;limit\n7;6,5;9,5;\n7;8;;\n7;>7;9;\n7;9;6;\n7;6;9;6-8\n7;<6;;")
    assert [each.limit if each.verdict != "error" else each.reason for each in decisions] == [
        "6.5..9.5",
        ">=8",
        ">7..9",
        "limits_reversed",
        "limits_differ",
        "wrong_side",
    ]
