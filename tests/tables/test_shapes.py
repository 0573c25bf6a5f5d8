"""Long tables, wide ones and crosstabs, found without a layout; and which of their rows are results."""

import random

import pytest

import guardband
from guardband import GuardbandError
from laboratory import codes, write
from small_tables import brief, doubts, evaluated
from spreadsheets import WRITERS, xlsx

# Every table below says this, in its own way.
RESULTS = [
    ("A1", "48", "4", "mg/l", "conditional_pass"),
    ("A1", "3", "1", "µg/l", "pass"),
    ("B2", "20", "2", "mg/l", "pass"),
    ("B2", "14", "2", "µg/l", "fail"),
]
SAME = {
    "U after each": "Sample;Nitrate [mg/l];U;Lead [µg/l];U ¶ A1;48;4;3;1 ¶ B2;20;2;14;2",
    "U by name": "Sample;Nitrate (mg/l);Lead (µg/l);U Nitrate;Lead U ¶ A1;48;3;4;1 ¶ B2;20;14;2;2",
    "U in brackets": "Próbka;Azotany, mg/l;U(Azotany);Ołów, µg/l;Niepewność ołowiu ¶ A1;48;4;3;1 ¶ B2;20;2;14;2",
    "with suffixes": "id;Site;NO3_result;NO3_unit;NO3_U;Pb_result;Pb_unit;Pb_U ¶ 1;A1;48;mg/l;4;3;µg/l;1 ¶ 2;B2;20;mg/l;2;14;µg/l;2",
    "a row of units": "Sample;Nitrate;±;Lead;± ¶ ;mg/l;mg/l;µg/l;µg/l ¶ A1;48;4;3;1 ¶ B2;20;2;14;2",
    "labelled rows": "Parametr;Azotany;Ołów ¶ Jednostka;mg/l;µg/l ¶ Metoda;IC;ICP ¶ LOD;0,1;0,1 ¶ A1;48 ± 4;3 ± 1 ¶ B2;20 ± 2;14 ± 2",
    "names over parts": "Próbka;Azotany [mg/l];;Ołów [µg/l]; ¶ ;Wynik;Niepewność;Wynik;Niepewność ¶ A1;48;4;3;1 ¶ B2;20;2;14;2",
    "three rows": ";Nitrate;;Lead; ¶ Sample;Result;U;Result;U ¶ ;mg/l;mg/l;µg/l;µg/l ¶ 1;2;3;4;5 ¶ A1;48;4;3;1 ¶ B2;20;2;14;2",
    "names under Results": "Lp.;Próbka;Wyniki badań; ¶ ;;Azotany [mg/l];Ołów [µg/l] ¶ 1;A1;48 ± 4;3 ± 1 ¶ 2;B2;20 ± 2;14 ± 2",
    "summaries": "Sample;Depth [m];Nitrate [mg/l];Lead [µg/l];Remarks ¶ A1;2;48 ± 4;3 ± 1;ok ¶ B2;3;20 ± 2;14 ± 2; ¶ Średnia roczna;;34;8,5; ¶ Max;;48;14;",
    "U first": "U Lead;Lead [µg/l];U Nitrate;Nitrate [mg/l];Sample ¶ 1;3;4;48;A1 ¶ 2;14;2;20;B2",
    "long, a column of ±": "Sample;Parameter;Result;;;Unit ¶ A1;NO3;48;±;4;mg/l ¶ A1;Pb;3;±;1;µg/l ¶ B2;NO3;20;±;2;mg/l ¶ B2;Pb;14;±;2;µg/l",
    "crosstab": "Report 17 ¶  ¶ Parameter;Unit;Method;A1;B2 ¶ Nitrate;mg/l;IC;48 ± 4;20 ± 2 ¶ Metals;;;; ¶ Lead;µg/l;ICP;3 ± 1;14 ± 2",
    "crosstab, U after each": "Lp.;Parametr;Jednostka;A1;U;B2;U;Wartość dopuszczalna ¶ 1;Azotany;mg/l;48;4;20;2;50 ¶ 2;Ołów;µg/l;3;1;14;2;10",
    "crosstab, names over parts": "Parametr;Jednostka;A1;;B2; ¶ ;;wynik;niepewność;wynik;niepewność ¶ Azotany;mg/l;48;4;20;2 ¶ Ołów;µg/l;3;1;14;2",
    "crosstab, names above": ";Sample ID;A1;;B2; ¶ ;Date;2026-03-02;;2026-03-03; ¶ Analyte;Unit;Result;U;Result;U ¶ Nitrate;mg/l;48;4;20;2 ¶ Lead;µg/l;3;1;14;2",
    "crosstab, names below": "Oznaczenie;Jednostka;Numer próbki;;NDS ¶ ;;A1;B2; ¶ 1;2;3;4;5 ¶ Azotany;mg/l;48 ± 4;20 ± 2;50 ¶ Ołów;µg/l;3 ± 1;14 ± 2;10",
    "crosstab under Results": "Parametr;Jednostka;Wyniki badań; ¶ ;;A1;B2 ¶ Azotany;mg/l;48 ± 4;20 ± 2 ¶ Ołów;µg/l;3 ± 1;14 ± 2",
    "crosstab, no headers over the samples": "Client ID;;Spring;Pond ¶ Lab ID;;A1;B2 ¶ Matrix;;Water;Water ¶ Parameter;Units;; ¶ Nitrate;mg/l;48 ± 4;20 ± 2 ¶ Lead;µg/l;3 ± 1;14 ± 2",
    "crosstab, dates in the header": ";;A1;B2 ¶ Wskaźnik;Jedn.;01.02.2026;01.02.2026 ¶ Azotany;mg/l;48 ± 4;20 ± 2 ¶ Ołów;µg/l;3 ± 1;14 ± 2",
    "crosstab, names in brackets": "Parameter;Unit;Result (A1);U (A1);Result (B2);U (B2) ¶ Nitrate;mg/l;48;4;20;2 ¶ Lead;µg/l;3;1;14;2",
    "crosstab, no corner": ";A1;B2;Mean ¶ Date;2026-03-02;2026-03-03; ¶ Nitrate [mg/l];48 ± 4;20 ± 2;34 ¶ Lead [µg/l];3 ± 1;14 ± 2;8,5 ¶ Analyst;JK;AB;",
    "crosstab, Sample in the corner": "Sample;;A1;B2 ¶ Nitrate;mg/l;48 ± 4;20 ± 2 ¶ Lead;µg/l;3 ± 1;14 ± 2",
    "crosstab, U by name": "Analyte;Unit;A1;B2;U A1;U B2 ¶ Nitrate;mg/l;48;20;4;2 ¶ Lead;µg/l;3;14;1;2",
    "long, two rows": "Próbka;Parametr;Wynik badania;;Jednostka ¶ ;;wartość;niepewność; ¶ A1;NO3;48;4;mg/l ¶ A1;Pb;3;1;µg/l ¶ B2;NO3;20;2;mg/l ¶ B2;Pb;14;2;µg/l",
    "long, lower row": "Sample;Parameter;Measured data;; ¶ ;;Result;U;Unit ¶ A1;NO3;48;4;mg/l ¶ A1;Pb;3;1;µg/l ¶ B2;NO3;20;2;mg/l ¶ B2;Pb;14;2;µg/l",
    "long, numbered": "Nr lab.;Badanie;Stężenie;±;J.m. ¶ 1;2;3;4;5 ¶ A1;NO3;48;4;mg/l ¶ j.w.;Pb;3;1;µg/l ¶ B2;NO3;20;2;mg/l ¶ -\"-;Pb;14;2;µg/l",
    "long, named once": "Sample;Parameter;Result;U;Unit ¶ A1;NO3;48;4;mg/l ¶ ;Pb;3;1;µg/l ¶ B2;NO3;20;2;mg/l ¶ ;Pb;14;2;µg/l",
}  # fmt: skip


def essentials(decisions):
    found = [(each.sample, each.result, each.uncertainty, each.unit, each.verdict) for each in decisions]
    return sorted(found, key=lambda each: (each[0] or "", each[3] or ""))


def judged_as(content, **options):
    return essentials(evaluated(content, limits=True, policy="guard-band-four-state", **options))


@pytest.mark.parametrize("name", SAME)
def test_a_shape_is_found_and_its_saved_layout_settles_it(name):
    assert judged_as(SAME[name]) == RESULTS
    guardband.inspect("results.csv", limits="limits.csv", save="ours")
    evaluation = evaluated("A new title ¶  ¶ " + SAME[name], limits=True, policy="guard-band-four-state")
    assert essentials(evaluation) == RESULTS
    assert "layouts/ours.yaml" in evaluation.notices[0].replace("\\", "/") and not doubts(evaluation)


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Sample;Iron [mg/l];Zinc [mg/l] ¶ Limit;0,2;3 ¶ A;0,3;1", "f p"),
        ("Próbka;Żelazo;Tlen ¶ A;0,3;4 ¶ B;0,1;6 ¶ Limit (min.);;5 ¶ Limit (maks.);0,2;", "f f p p"),
        ("Sample;Iron;Limit;Zinc;Limit ¶ ;mg/l;mg/l;mg/l;mg/l ¶ A;0,3;0,2;1;3", "f p"),
        ("Parameter;Unit;Limit;J;K;L ¶ Iron;mg/l;0,2;0,3;0,1;0,1", "f p p"),
        ("Parametr;Wartość dopuszczalna;;101;102 ¶ ;min.;maks.;; ¶ pH;6,5;9,5;6;7", "f p"),
        ("Parameter;Result;Limit; ¶ ;;min;max ¶ pH;6;6,5;9,5", "f"),
    ],
)
def test_limits_in_the_table_itself(text, answers):
    assert brief(evaluated(text)) == answers


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Sample;Lead;Flag;Nitrate;Flag ¶ A;20;U;60;", "censored_result f"),
        ("Sample;Flag;Lead;Flag;Nitrate ¶ A;<;20;;60", "censored_result f"),
        ("Sample;;Lead;;Nitrate ¶ A;<;20;=;60", "censored_result f"),
        ("Sample;Lead;Qualifier;Nitrate ¶ A;20;<;60", "censored_result f"),
        (
            "Sample;Qualifier;Date;Lead;Nitrate ¶ A;<;2026-01-01;20;60 ¶ B;;2026-01-01;20;60",
            "cell_unclear cell_unclear f f",
        ),
        ("Sample;Lead;Q;Nitrate;Q ¶ A;20;U;60;", "censored_result f"),
        ("Analyte;Units;S1;Qual;S2;Qual ¶ Lead;µg/l;20;U;20;", "censored_result f"),
        ("Analyte;Units;S1;S2 ¶ Status;;final;rejected ¶ Lead;µg/l;3;4", "p result_withdrawn"),
        ("Analyte;Units;S1;S2 ¶ Lead;µg/l;3;4 ¶ Status;;final;rejected", "p result_withdrawn"),
        ("Rodzaj próbki;;woda;ślepa ¶ Parametr;Jednostka;S1;S2 ¶ Ołów;µg/l;3;4", "p quality_control"),
        ("Sample;Lead;Nitrate ¶ Basis;;as N ¶ Unit;µg/l;mg/l ¶ A;3;20", "p unit_mismatch"),
        ("Parameter;Unit;Lot A;Lot B;X;Y ¶ Nitrate;mg/l;48;60;1;2", "p f p p"),
        ("Sample;Lead [µg/l];K [mg/l];U [µg/l];Iron [mg/l] ¶ A;3;4;5;6", "p" + " limit_missing" * 3),
        ("Sample;Status;Lead;Nitrate ¶ A;rejected;3;4 ¶ B;final;3;4", "result_withdrawn result_withdrawn p p"),
        ("Sample;Lead;Nitrate;Unit ¶ A;0,02;4;mg/l", "f p"),
        ("Results in mg/l ¶ Sample;Lead;Nitrate ¶ A;0,02;4", "f p"),
        ("Sample;Lead [µg/l];Nitrate as N [mg/l] ¶ A;3;20", "p limit_missing"),
        ("Sample;Lead;Nitrate ¶ ;µg/l;mg N/l ¶ A;3;20", "p unit_mismatch"),
        ("Parameter;Unit;WHO limit;LOD;A1;A2 ¶ Lead;µg/l;10;0,1;3;14", "p f"),
        ("Sample;Parameter;Result;Unit ¶ A;Lead;3;µg/l ¶ Total;;115;µg/l", "p f"),
        ("Sample;Parameter;Result;Unit ¶ A;Lead;3;µg/l ¶ Wartość średnia;Lead;30;µg/l", "p"),
        ("Sample;Parameter;Result;Unit;Limit ¶ A;Lead;3;µg/l;10 ¶ Mean;Lead;30;µg/l;10", "p f"),
        ("Parameter;Unit;A1;A2 ¶ Lead;µg/l;3;14 ¶ Razem;;3;14", "p f"),
        ("Sample;Parameter;Result;U;Unit ¶ ;;-;-; ¶ A;Lead;3;1;µg/l", "p"),
        ("Sample;Parameter;Result;Unit ¶ A;Lead;3;µg/l ¶ Razem;;115;µg/l", "p"),
    ],
)
def test_what_stands_beside_the_results(text, answers):
    assert brief(evaluated(text, limits=True)) == answers


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Parameter;Unit;Amount ¶ Lead;µg/l;3", "column_missing"),
        ("Sample;Parameter;Amount;Weight ¶ A;Lead;3;4", "column_missing"),
        ("Parameter;Unit;1;7 ¶ Lead;µg/l;3;4 ¶ Parameter;Unit;8;9 ¶ Lead;µg/l;3;4", "second_header"),
        (";A1;A2 ¶ Lead;3;4 ¶ ;A3;A4 ¶ Lead;3;4", "second_header"),
        ("Sample;Nitrate;Lead ¶ A;48;3 ¶  ¶ Site;Zinc;pH ¶ B;48;3", "second_header"),
        ("Site;Test;Concentration ¶ A;Lead;3 ¶ Concentration;Test;Site ¶ 3;Lead;7", "second_header"),
        ("Sample;Lead ¶ Unit;µg/l ¶ A;3 ¶ Unit;mg/l ¶ B;3", "second_header"),
        ("Parameter;Row;A1;A2 ¶ Lead;Result;3;4 ¶ Lead;Uncertainty;1;1", "column_missing"),
        ("Parameter;Unit;A1;A2 ¶ Lead;µg/l;3;4 ¶ Parameter;Unit;A3;A4 ¶ Lead;µg/l;3;4", "second_header"),
    ],
)
def test_what_is_no_such_shape_is_refused(text, code):
    with pytest.raises(GuardbandError) as error:
        evaluated(text, limits=True)
    assert codes(error) == [code]


def test_every_missing_field_is_named_at_once():
    with pytest.raises(GuardbandError) as error:
        evaluated("Alpha;Beta ¶ x;1", limits=True)
    assert "--column result=… --column parameter=…" in str(error.value)


def test_a_total_with_a_limit_belongs_to_the_sample_above():
    _, total = evaluated("Sample;Parameter;Result;Limit ¶ A;Lead;3;10 ¶ Sum;;115;100")
    assert (total.sample, total.parameter, total.verdict) == ("A", "Sum", "fail")


def test_a_sample_may_be_named_above_the_table():
    assert [each.sample for each in evaluated("Nr próbki: 17/26 ¶ Parametr;Wynik;NDS ¶ Ołów;3;10")] == ["17/26"]


@pytest.mark.parametrize(
    ("ending", "answers"), [("B;7;6", "p cut_off"), ("B;7;6\n", "p p"), ("B;7;6;9", "p p"), ("B;7;6\nC;7;6", "p p p")]
)
def test_a_file_that_ends_within_a_row(ending, answers):
    assert brief(evaluated(f"Sample;Result;Lower;Upper\nA;7;6;9\n{ending}".encode())) == answers


def test_a_merged_heading_speaks_only_for_its_own_columns():
    rows = [["", "Metals (µg/l)", "", ""], ["Sample", "Lead", "Total", "Nitrate"], ["A", 3, 200, 60]]
    assert brief(evaluated(xlsx({"S": rows}, merged=["B1:C1"]), limits=True)) == "p f unit_missing"


def test_cover_sheets_and_hidden_sheets_are_passed_over():
    sheets = {
        "Cover": [["Parameter", "Value"], ["Order", 17]],
        "Old": [["Sample", "Parameter", "Result"], ["A", "Lead", 1]],
        "Data": [["Sample", "Lead"], ["A", 20]],
    }
    assert brief(evaluated(xlsx(sheets, hidden=["Old"]), limits=True)) == "f"
    assert brief(evaluated(xlsx(sheets, hidden=["Old"]), limits=True, sheet="Old")) == "p"


def test_a_crosstabs_layout_serves_other_samples_and_no_other_shape():
    evaluated("Parameter;Unit;A1;A2;Limit ¶ Iron;mg/l;1;3;2")
    guardband.inspect("results.csv", save="report")
    evaluation = evaluated("Parameter;Unit;Well;Tap;B7;Limit ¶ Iron;mg/l;1;3;1;2")
    assert [(each.sample, each.verdict) for each in evaluation] == [("Well", "pass"), ("Tap", "fail"), ("B7", "pass")]
    assert not evaluated("Sample;Parameter;Unit;Result;Limit ¶ A;Iron;mg/l;1;2").notices


def _in_each_shape(results, samples, parameters):
    """`results` has a value and its U for each sample and parameter."""
    long = [[sample, name, *results[sample, name], unit] for sample in samples for name, unit in parameters]
    wide = [[sample, *(cell for name, _ in parameters for cell in results[sample, name])] for sample in samples]
    across = [
        [name, unit, *(cell for sample in samples for cell in results[sample, name])] for name, unit in parameters
    ]
    names = [cell for name, unit in parameters for cell in (f"{name} [{unit}]", "U")]
    return {
        "long": [["Sample", "Parameter", "Result", "U", "Unit"], *long],
        "wide": [["Próbka", *names], *wide],
        "wide under headings": [
            ["Sample", *(cell for name, _ in parameters for cell in (name, ""))],
            ["", *["Result", "U"] * len(parameters)],
            ["", *(unit for _, unit in parameters for _ in range(2))],
            *wide,
        ],
        "crosstab": [["Parametr", "Jednostka", *(cell for sample in samples for cell in (sample, "±"))], *across],
        "crosstab under headings": [
            ["", "", *(cell for sample in samples for cell in (sample, ""))],
            ["Analyte", "Unit", *["Result", "U"] * len(samples)],
            *across,
        ],
    }


def _as_text(separator, mark):
    def writer(sheets):
        cells = ([str(cell).replace(".", mark) for cell in row] for row in sheets["S"])
        return "".join(separator.join(row) + "\r\n" for row in cells).encode()

    return writer


@pytest.mark.parametrize("seed", range(4))
def test_one_set_of_results_gives_the_same_decisions_in_every_shape_and_format(seed):
    chance = random.Random(seed)
    limits = {("Nitrate", "mg/l"): 50, ("Ołów", "µg/l"): 10, ("Zinc", "mg/kg"): 100}
    parameters = chance.sample(list(limits), chance.randint(2, 3))
    samples = [f"W-{number}" for number in chance.sample(range(100, 999), chance.randint(2, 4))]
    results, expected = {}, {}
    for sample in samples:
        for name, unit in parameters:
            limit = limits[name, unit]
            value, width = chance.randint(limit // 2, limit * 3 // 2) + 0.25, chance.randint(1, limit // 4) + 0.5
            results[sample, name] = (value, width)
            edges = (limit - width, limit, limit + width)
            verdict = ("pass", "conditional_pass", "conditional_fail", "fail")[sum(value > edge for edge in edges)]
            expected[sample, name] = (str(value), str(width), unit, verdict)
    write(
        "limits.csv",
        "parameter,limit,unit\n" + "".join(f"{name},{limit},{unit}\n" for (name, unit), limit in limits.items()),
    )
    writers = {**WRITERS, "csv": _as_text(",", "."), "polish csv": _as_text(";", ","), "tsv": _as_text("\t", ".")}
    for shape, rows in _in_each_shape(results, samples, parameters).items():
        for form, writer in writers.items():
            decisions = guardband.evaluate(
                write("r.dat", writer({"S": rows})), limits="limits.csv", policy="guard-band-four-state"
            )
            found = {
                (each.sample, each.parameter): (each.result, each.uncertainty, each.unit, each.verdict)
                for each in decisions
            }
            assert (found, len(decisions)) == (expected, len(expected)), (shape, form)


@pytest.mark.parametrize(
    ("headers", "uncertainties"), [("U;A1;A2", ["3", "3"]), ("A1;U;A2", ["3", None]), ("A1;A2;U [%]", ["3%", "3%"])]
)
def test_one_column_of_uncertainties_among_a_crosstabs_samples(headers, uncertainties):
    decisions = evaluated(f"Parameter;Unit;{headers} ¶ Nitrate;mg/l;3;3;3", limits=True)
    assert [each.uncertainty for each in decisions] == uncertainties


def test_figures_that_were_not_taken_for_results_are_a_doubt():
    evaluation = evaluated("Parameter;Unit;Inlet;Outlet;Reference ¶ Nitrate;mg/l;48;60;4", limits=True)
    assert doubts(evaluation) == ["shape_guessed", "figures_unjudged"]


def test_one_column_of_results_with_decimal_commas():
    assert brief(evaluated("Wynik ¶ 0,5 ¶ 1,5", layout='constants: {limit: "1"}')) == "p f"
