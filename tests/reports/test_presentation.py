"""The annex as a client reads it: no codes, exceedances that show, chosen columns, and figures fit to print."""

from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import guardband
from guardband import GuardbandError
from guardband.judging.labels import beyond_limit
from guardband.reports.printed_figures import as_printed
from guardband.tables.account import NOTICE, remark
from guardband.tables.table_file import telling
from laboratory import ROOT, codes, decide, write
from printed_text import FORMATS, missing, squeezed, text_of
from spreadsheets import xlsx

SAMPLES = ROOT / "tests/cases/samples"
HEAD = "sample,parameter,result,uncertainty,limit"
METHODS = f"{HEAD},Method,Site\nS1,Lead,1,1,10,ISO 17294,Kitchen tap\nS1,Nitrate,2,1,50,ISO 10304,Kitchen tap\n"


def saved(content, name="r.html", options=None, **presentation):
    evaluation = guardband.evaluate(write("r.csv", content), **{"policy": "wsse-guard-band@2"} | (options or {}))
    evaluation.save(name, **presentation)
    return evaluation


@pytest.mark.parametrize("extension", FORMATS)
def test_a_client_reads_no_parameter_ids_or_codes(examples, extension):
    guardband.evaluate("drinking-water.csv", contract="waterworks").save(name := f"r.{extension}")
    assert "_" not in text_of(name) and "@" not in text_of(name)
    assert not missing(name, "Laboratorium jest zobowiązane do stwierdzenia zgodności: tak.", "gotowa")


@pytest.mark.parametrize(
    ("result", "limit", "side"),
    [
        (">100", "10", "above"), (">10", "10", "above"), (">5", "10", ""), ("<100", "10", ""), ("10", "10", ""),
        ("11", "10", "above"), ("<1", ">=5", "below"), ("<5", ">=5", "below"), (">1", ">=5", ""), ("4", "5-9", "below"),
        ("x", "10", ""),
    ],
)  # fmt: skip
def test_a_result_is_beyond_its_limit_only_where_that_is_certain(result, limit, side):
    assert beyond_limit(decide("zpd-3", result, None, limit)) == side


@pytest.mark.parametrize("extension", ["html", "pdf", "docx"])
def test_an_exceedance_without_a_statement_looks_like_one(extension):
    saved(f"{HEAD}\nS,Lead,>100,15,10\nS,Iron,900,,200\nS,Zinc,1,,200\n", name := f"r.{extension}")
    assert not missing(
        name, "≤ 10 above the limit; opinion: fail", "≤ 200 above the limit; no statement", "≤ 200 no statement"
    )
    assert "Lead;Iron." in text_of(name).partition("Conclusion.")[2]


def test_chosen_columns_stand_in_the_table_or_describe_the_sample():
    saved(METHODS, show=["method", "Site"])
    assert not missing("r.html", "Sample: S1 Site: Kitchen tap", "Parameter Method Result", "Lead ISO 17294 1")
    saved(METHODS)
    assert "ISO17294" not in text_of("r.html")


def test_a_column_that_is_not_there_is_refused_unless_the_letterhead_asks_for_it():
    with pytest.raises(GuardbandError) as error:
        saved(METHODS, show=["Metod"])
    assert codes(error) == ["no_such_column"] and "Did you mean “Method”?" in str(error.value)
    write("templates/reports/1/letterhead.yaml", "format: 1\nannex: {show: [Accredited, Method], item: point}\n")
    saved(METHODS)
    assert not missing("r.html", "Lead ISO 17294", "Measuring point: S1", "The measuring point conforms")


def test_a_file_of_measuring_points_is_said_to_be_one():
    saved(
        "Punkt pomiarowy;Wynik;U;Limit\nP1;1;0,1;5\n", options={"lang": "pl", "columns": {"sample": "Punkt pomiarowy"}}
    )
    assert not missing("r.html", "Punkt pomiarowy: P1", "Punkt pomiarowy spełnia") and "Próbka" not in text_of("r.html")


def test_the_source_of_the_limits_is_named_or_its_absence_told():
    rows = f"{HEAD},requirement\nS,Lead,1,1,10,Regulation 7\n"
    assert saved(rows).warnings == [] and not missing("r.html", "Source of the limits Regulation 7 Results file")
    [warning] = saved(rows + "S,Zinc,1,1,10,\n").warnings
    assert "7.8.6.2" in warning and not missing("r.html", "Regulation 7; NOT NAMED for: Zinc")


def test_the_coverage_is_named_only_where_it_holds():
    saved(f"{HEAD},k\nS,Lead,1,1,10,2\n")
    assert not missing("r.html", "with k = 2 and a coverage probability of about 95 %")
    saved(f"{HEAD},k\nS,Lead,1,1,10,2\nS,Zinc,1,1,10,3\n")
    assert not missing("r.html", "The uncertainty given is the expanded uncertainty U. ", "± 1 (k = 3)")


@pytest.mark.parametrize("extension", ["html", "pdf", "docx"])
def test_figures_print_as_the_workbook_showed_them(extension):
    evaluation = guardband.evaluate(ROOT / "tests/cases/inputs/digits.xlsx", policy="zpd-3@1")
    evaluation.save(name := f"r.{extension}")
    assert not missing(name, "Lead 9.3 ± 1.2 µg/l", "(9.3 ± 1.2) µg/l") and "333" not in text_of(name)
    assert [decision.result for decision in evaluation] == ["9.33333333333333"]


def test_a_workbook_holds_the_figure_that_was_judged_and_shows_the_printed_one():
    guardband.evaluate(ROOT / "tests/cases/inputs/digits.xlsx", policy="zpd-3@1").save("r.xlsx")
    sheet = openpyxl.load_workbook("r.xlsx").active
    assert (sheet["D2"].value, sheet["D2"].number_format) == (9.33333333333333, "0.0")
    assert "(9.3 ± 1.2)" in sheet["R2"].value
    # 12 − 1.2133…, cut towards the safe side.
    assert (sheet["K2"].value, sheet["K2"].number_format) == (10.78, "0.00")


def printed(result, uncertainty, limit, policy="zpd-3@1", **options):
    file = write("r.xlsx", xlsx({"A": [["result", "U", "limit"], [result, uncertainty, limit]]}))
    job = guardband.evaluate(file, policy=policy)._job
    [decision] = job
    shown = as_printed(decision, job.table, **options)
    assert shown.verdict == decision.verdict
    return shown.result, shown.uncertainty


@pytest.mark.parametrize(
    ("cells", "policy", "expected"),
    [
        (((9.46, "0.0"), (0.234, "0.00"), "50"), "zpd-3@1", ("9.5", "0.23")),
        # 10.0 would be on the limit, and so conform.
        (((10.04, "0.0"), (0.5, "0.0"), "10"), "zpd-1@1", ("10.04", "0.5")),
        # 9.0 + 1.0 would be on the limit, where 9.02 + 1.03 is beyond it.
        (((9.021, "0.0"), (1.031, "0.0"), "10"), "zpd-3@1", ("9.02", "1.03")),
        # An uncertainty never prints as zero.
        (((5.123, "0"), (0.0412, "0"), "50"), "zpd-3@1", ("5.12", "0.04")),
        ((28 / 3, 3.64 / 3, "50"), "zpd-3@1", ("9.3", "1.2")),
        ((28 / 3, None, "50"), "zpd-1@1", ("9.33333", None)),
        (((0.1 / 3, '"<"0.000'), None, "50"), "zpd-1@1", ("<0.033", None)),
        ((9.4567, 0.234, "50"), "zpd-3@1", ("9.4567", "0.234")),
    ],
)
def test_more_digits_are_given_where_the_shown_ones_would_mislead(cells, policy, expected):
    assert printed(*cells, policy) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("9.4567", "0.234", "50"), ("9.46", "0.23")),
        (("1843", "123", "2500"), ("1840", "120")),
        (("1.23456", "0.0996", "50"), ("1.23", "0.10")),
        (("212.46", "12.5%", "500"), ("212", "13%")),
        (("7.4", "0.254", "50"), ("7.4", "0.25")),
        (("51.84", "+1.24/-1.66", "60"), ("51.8", "+1.2/-1.7")),
    ],
)
def test_on_request_u_has_two_digits_and_the_result_matches(cells, expected):
    assert printed(*cells, two_digits=True) == expected


@settings(max_examples=15)
@given(
    st.lists(
        st.tuples(st.integers(-300, 300), st.integers(-300, 300), st.sampled_from([-1, 0, 1])), min_size=20, max_size=20
    )
)
def test_the_printed_figures_get_the_same_verdict(near_edges):
    rows = [(10 + edge + Decimal(x).scaleb(-4), 1 + Decimal(u).scaleb(-4)) for x, u, edge in near_edges]
    content = "result,U,limit\n" + "".join(f"{x},{u},10\n" for x, u in rows)
    job = guardband.evaluate(write("r.csv", content), policy="guard-band-four-state@1", decimal_mark="point")._job
    for decision in job:
        shown = as_printed(decision, job.table, two_digits=True)
        again = decide("guard-band-four-state@1", shown.result, shown.uncertainty, "10", decimal_mark="point")
        assert again.verdict == decision.verdict


@pytest.mark.parametrize("extension", ["html", "docx"])
@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("nitrate.csv", ["Nitrate and nitrite 1) 1.060 ± 0.082 ≤ 1", "1) The result is calculated as"]),
        ("repeats.csv", ["Aflatoxin (row 2) 1) 3.3 ± 20 % µg/kg judged together", "3.05 ± 0.61 µg/kg ≤ 2.5"]),
        ("plan.csv", ["20; 40; 30; 100; 200 cfu/g n = 5; c = 2; m = 50 cfu/g; M = 500 cfu/g pass"]),
        ("words.csv", ["Salmonella not detected in 25 g absent in 25 g pass"]),
    ],
)
def test_documents_know_what_a_specification_can_say(extension, name, phrases):
    evaluation = guardband.evaluate(SAMPLES / name, limits=SAMPLES / "limits.yaml", policy="guard-band-four-state@1")
    evaluation.save(output := f"r.{extension}")
    assert not missing(output, *phrases)
    for each in (each for each in evaluation if each.members and not each.kind):
        assert not missing(output, each.statement.partition(" Decision rule")[0].partition(" is made")[2])
    assert not [
        each for each in evaluation if each.reason == "judged_together" and squeezed(each.statement) in text_of(output)
    ]


def test_the_terminal_gives_the_table_after_the_conclusion_then_each_sentence_once(cli):
    write("r.csv", f"{HEAD},Method\n" + "".join(f"S,P{n},{n}.456,1.234,50,M{n}\n" for n in range(20)))
    out = cli("evaluate", "r.csv", "--policy", "zpd-3@1", "--round", "--show", "Method", "--item", "point").out
    text = " ".join(out.split())
    assert text.startswith("Measuring point: S Conclusion.") and "21 P19 M19 19.5 ± 1.2 ≤ 50" in text
    assert text.count("the result conforms") == 1
    assert text.index("Row Parameter Method Result") < text.index("P19 M19") < text.index("the result conforms")


def test_a_long_file_streams_at_the_terminal(cli, monkeypatch):
    monkeypatch.setattr("guardband.reports.output.MOST_ON_SCREEN", 2)
    write("r.csv", f"{HEAD}\nS,A,9.33333333333333,1.21333333333333,50\nS,B,1,1,50\nS,C,900,,50\n")
    out = cli("evaluate", "r.csv", "--policy", "zpd-3@1").out
    assert "Conclusion" not in out and "333" not in out and "above the limit; no statement" in out


def test_a_corrected_result_stands_beside_the_reported_one_under_one_rule():
    rows = "sample,parameter,result,uncertainty,limit,Recovery\nS,A,4.0,0.8,5,80%\nS,B,4.0,0.8,5,50%\n"
    saved(rows, options={"policy": "recovery-corrected@1"})
    assert not missing("r.html", "4.0 ± 0.8 5.0 ± 1.0 ≤ 5", "4.0 ± 0.8 8.0 ± 1.6 ≤ 5")
    assert text_of("r.html").count("Therule'scheckcode") == 1


def test_a_column_that_chose_the_limit_is_shown_unasked(examples):
    guardband.evaluate("solvents-in-air.csv", limits="solvents-in-air", policy="zpd-3@1").save("r.html")
    assert not missing("r.html", "Aceton (row 2) zmiana 212", "Aceton (row 3) 15 min 1240")


def test_an_undated_result_gets_no_date_and_a_remark_no_advice_on_options(examples):
    evaluation = guardband.evaluate("multimeter.csv", contract="instrument-owner", lang="en")
    telling(evaluation._job.table, [remark(NOTICE, "sheets_skipped", sheet="A", others="B")])
    evaluation.save("r.html")
    assert "Date:" not in text_of("r.html") and "--" not in text_of("r.html")
    assert not missing("r.html", "Only the sheet “A” was read.")


@pytest.mark.parametrize(("result", "printed"), [("9", "≤ 33.3333 "), ("33.33331", "≤ 33.33333 ")])
def test_a_calculated_limit_is_shortened_as_far_as_the_verdict_allows(result, printed):
    evaluation = saved(f"{HEAD}\nS1,Iron,{result},0.5,33.3333333333333\n", options={"policy": "simple-acceptance"})
    [decision] = evaluation
    assert decision.limit == "33.3333333333333"
    assert printed in as_printed(decision, evaluation._job.table).statement.replace(". ", " ")
    assert "33.3333333333333" not in text_of("r.html")


def test_a_conclusion_tells_of_a_result_accepted_beyond_its_limit():
    content = f"{HEAD},Recovery\nS1,AFB1,2.4,20%,2.0,95\nS1,OTA,1.0,20%,2.0,95\n"
    [conclusion] = saved(content, options={"policy": "recovery-corrected"}).conclusions()
    assert conclusion.verdict == "pass" and "though outside the limit itself: AFB1." in conclusion.statement


def test_a_share_is_printed_as_a_percentage():
    saved(f"{HEAD}\nS1,Lead,1,1,10\n", options={"policy": "conformance-probability", "settings": {"p": "0.99"}})
    assert "0.99" not in text_of("r.html") and ":99%." in text_of("r.html")
