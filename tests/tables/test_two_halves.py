"""A guess only proposes a layout, and reading obeys the layout."""

import random

import pytest

import guardband
from laboratory import write
from small_tables import LIMITS, brief, evaluated

# For each shape: its first lines, and a further row made of a name and three figures.
TABLES = {
    "long": (
        "Sample;Parameter;Result;U;Unit;Limit ¶ A;Lead;4;1;µg/l;10 ¶ B;Lead;14;1;µg/l;10",
        "{0};Lead;{1};1;µg/l;10",
    ),
    "long, with a flag": (
        "Sample;Parameter;Flag;Result;Limit;Comment ¶ A;Lead;;4;10; ¶ B;Lead;<;20;10;",
        "{0};Lead;;{1};10;",
    ),
    "wide": ("Sample;Lead [µg/l];U;Nitrate [mg/l];U ¶ A;4;1;60;3 ¶ B;12;1;20;3", "{0};{1};1;{2};{3}"),
    "crosstab": (
        "Parameter;Unit;A-1;U1;A-2;U2 ¶ Lead;µg/l;4;1;12;2 ¶ Nitrate;mg/l;48;1;48;5",
        "{0};mg/l;{1};1;{2};{3}",
    ),
    "readings": ("Sample;Nominal;Result;Unit;Limit ¶ A;-20;-20.1;°C;0.5 ¶ B;-40;-41.5;°C;0.5", "{0};-10;{1};°C;0.5"),
    "errors": ("Sample;Nominal;Result;Unit;Tolerance ¶ A;20;0.1;°C;0.5 ¶ B;40;-0.9;°C;0.5", "{0};10;{1};°C;0.5"),
    "unheaded unit": ("Sample;Parameter;Result;;Limit ¶ A;Lead;4;µg/l;10 ¶ B;Lead;14;µg/l;10", "{0};Lead;{1};{2};10"),
}
FIGURES = ["0", "1", "2", "3", "9.9", "10", "-10.2", "-13", "250", "9999", "<1", ">100", "n.d.", ""]
NAMES = ["C", "Zinc", "Total", "Mean", "Blank", "n", "S9", "Limit"]


def longer(name, seed):
    chance, (first, row) = random.Random(seed), TABLES[name]
    rows = [row.format(chance.choice(NAMES), *chance.choices(FIGURES, k=3)) for _ in range(chance.randint(1, 6))]
    return " ¶ ".join([first, *rows])


def first_rows(name, text):
    """The decisions on the first two rows, and what was told."""
    evaluation = evaluated(text, limits=name in ("wide", "crosstab"), lang="en")
    fields = ("row", "column", "sample", "parameter", "result", "uncertainty", "unit", "limit", "verdict")
    return [[getattr(each, field) for field in fields] for each in evaluation if each.row in (2, 3)], evaluation.notices


@pytest.mark.parametrize("name", TABLES)
def test_further_rows_never_change_how_the_others_are_read_unless_that_is_told(name):
    before, told = first_rows(name, TABLES[name][0])
    for seed in range(25):
        try:
            after, told_now = first_rows(name, longer(name, seed))
        except guardband.GuardbandError:
            continue
        assert after == before or set(told_now) - set(told), longer(name, seed)


@pytest.mark.parametrize("name", TABLES)
def test_a_saved_layout_gives_one_meaning_on_any_data(name):
    before, _ = first_rows(name, TABLES[name][0])
    guardband.inspect(
        "results.csv", limits=write("limits.csv", LIMITS) if name in ("wide", "crosstab") else None, save="ours"
    )
    judged = 0
    for seed in range(25):
        try:
            after, _ = first_rows(name, longer(name, seed))
        except guardband.GuardbandError as error:
            assert error.problems[0].code == "second_header"
            continue
        assert after == before, longer(name, seed)
        judged += 1
    assert judged > 10


def test_a_saved_layout_keeps_readings_that_are_all_far_off_from_passing_as_errors():
    evaluated(TABLES["readings"][0])
    assert guardband.inspect("results.csv", save="freezer")["layout"]["judged"] == "difference"
    assert brief(evaluated("Sample;Nominal;Result;Unit;Limit ¶ A;-20;0.1;°C;0.5 ¶ B;-40;0.2;°C;0.5")) == "f f"


def uncertainties(evaluation):
    return [(each.sample, each.uncertainty) for each in evaluation]


@pytest.mark.parametrize(
    ("headers", "options"),
    [
        pytest.param(
            "A-1;X;A-2;Y", {"layout": "crosstab: {partners: {X: uncertainty, Y: uncertainty}}"}, id="by header"
        ),
        pytest.param("A-1;;A-2;", {"layout": 'crosstab: {partners: {"": uncertainty}}'}, id="without a header"),
        pytest.param("A-1;;A-2;", {"columns": {"uncertainty": "#C"}}, id="one is named by its letter"),
        pytest.param("A-1;NP1;A-2;NP2", {"columns": {"uncertainty": "NP1"}}, id="one is named by its header"),
        pytest.param("A-1;Niepewność 1;A-2;Niepewność 2", {}, id="numbered, in Polish"),
    ],
)
def test_each_sample_of_a_crosstab_has_its_own_uncertainty(headers, options):
    text = f"Parameter;{headers};Limit ¶ Lead;4;1;8;5;10"
    assert uncertainties(evaluated(text, **options)) == [("A-1", "1"), ("A-2", "5")]


def test_a_layout_can_name_the_result_that_a_column_belongs_to():
    layout = "crosstab: {partners: {X: {field: uncertainty, of: B}, Y: {field: uncertainty, of: A}}}"
    assert uncertainties(evaluated("Parameter;A;B;X;Y;Limit ¶ Lead;4;8;5;1;10", layout=layout)) == [
        ("A", "1"),
        ("B", "5"),
    ]


def test_a_saved_crosstab_serves_other_samples_and_more_of_them():
    evaluated("Parameter;A-1;U1;A-2;U2;Limit ¶ Lead;4;1;8;5;10")
    guardband.inspect("results.csv", save="ours")
    evaluation = evaluated("Parameter;B-1;U1;B-2;U2;B-3;U3;Limit ¶ Lead;4;1;8;2;9;3;10", lang="en")
    assert uncertainties(evaluation) == [("B-1", "1"), ("B-2", "2"), ("B-3", "3")] and len(evaluation.notices) == 1


def test_samples_called_u1_and_u2_stay_samples():
    assert [each.sample for each in evaluated("Parameter;Limit;U1;U2 ¶ Lead;10;4;8")] == ["U1", "U2"]


@pytest.mark.parametrize(
    ("types", "verdicts", "doubted"),
    [
        pytest.param(
            "Próbka|Próba ślepa|Matrycowa", "p quality_control unknown_flag", False, id="beside the ordinary word"
        ),
        pytest.param("Woda|Próba ślepa|Ścieki", "p quality_control p", False, id="real samples"),
        pytest.param("River|Method blank|Lake", "p quality_control p", True, id="unknown words"),
        pytest.param("River|Lake|Pond", "p p p", False, id="no controls"),
    ],
)
def test_beside_controls_a_type_of_sample_is_ordinary_only_if_known(types, verdicts, doubted):
    rows = (f"S{at};{kind};1;5" for at, kind in enumerate(types.split("|")))
    evaluation = evaluated(" ¶ ".join(["Sample;Sample type;Result;Limit", *rows]))
    assert brief(evaluation) == verdicts
    assert ("types_unknown" in [each.code for each in evaluation._job.strict_doubts]) == doubted


def test_a_carried_column_that_comes_to_hold_signs_is_a_doubt():
    evaluated("Sample;Parameter;Extra;Result;Limit ¶ A;Lead;;4;10")
    assert guardband.inspect("results.csv", save="ours")["layout"]["carried"] == ["Extra"]
    evaluation = evaluated("Sample;Parameter;Extra;Result;Limit ¶ A;Lead;<;20;10")
    assert [doubt.code for doubt in evaluation._job.doubts] == ["column_unused"]


def test_a_column_of_remarks_that_was_empty_when_confirmed_still_withdraws():
    evaluated("Sample;Result;Limit;Uwagi ¶ A;4;10;")
    guardband.inspect("results.csv", save="ours")
    assert brief(evaluated("Sample;Result;Limit;Uwagi ¶ A;4;10;wynik wycofany ¶ B;4;10;mętna")) == "result_withdrawn p"


def test_the_account_says_what_each_guess_rests_on():
    evaluated("Sample;Compound;Result;;Limit;Shelf ¶ A;Lead;4;µg/l;10;top")
    account = guardband.inspect("results.csv", columns={"limit": "Limit"})
    assert [each["rests_on"] for each in account["columns"]] == [
        "header",
        "likely_header",
        "header",
        "values",
        "layout",
        None,
    ]


@pytest.mark.parametrize("limit", ["najwyżej 0,30", "co najwyżej 0,30"])
def test_at_most_in_polish(limit):
    assert guardband.decide(policy="simple-acceptance", result="0,31", limit=limit).verdict == "fail"


@pytest.mark.parametrize(
    ("lang", "typed", "noted"), [("pl", "1.200", True), ("pl", "1,200", False), ("en", "1.200", False)]
)
def test_a_typed_number_that_may_group_thousands_in_its_language_gets_a_note(lang, typed, noted):
    assert (
        "number_ambiguous" in guardband.decide(policy="simple-acceptance", result=typed, limit="5", lang=lang).notes
    ) == noted


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        pytest.param("Parameter,Unit,L1,U1 ¶ Nitrate,mg/l,40,55", "p f", id="one sample is called U1"),
        pytest.param(
            "Parameter,Unit,L1,U1,L2,U2 ¶ Nitrate,mg/l,40,55,30,60", "p f p f", id="U1 and U2 are no uncertainties"
        ),
        pytest.param(
            "Parameter,Unit,BH1,BH2,Spring ¶ Date,,2026-05-01,2026-05-01, ¶ Lead,µg/l,3,4,17",
            "p p f",
            id="a sample without a date",
        ),
        pytest.param(
            "Parameter,Unit,In,Out ¶ Lead,µg/l,1,12 ¶ Nitrate,mg/l,2,3 ¶ Oxygen,mg/l,3,6",
            "p f p p f p",
            id="results that happen to be 1, 2, 3",
        ),
    ],
)
def test_a_sample_is_not_lost(text, verdicts):
    assert brief(evaluated(text, limits=True)) == verdicts


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        pytest.param("Sample,Nominal,Result,Unit,Limit ¶ F,-20,-12.0,°C,2", "f", id="the only reading is far off"),
        pytest.param(
            "Sample,Nominal,Result,Unit,Limit ¶ F,-20,-0.1,°C,0.5 ¶ F,-30,-3,°C,0.5", "p f", id="errors below zero"
        ),
        pytest.param(
            "Sample,Parameter,Result (min),Limit (min) ¶ A,Time,45,30 ¶ B,Time,20,30",
            "f p",
            id="minutes in both headers",
        ),
    ],
)
def test_the_side_of_a_bare_limit(text, verdicts):
    assert brief(evaluated(text)) == verdicts


def test_a_second_sample_in_a_title_stops_the_job():
    table = "Parameter,Result,Limit ¶ Lead,5,10"
    with pytest.raises(guardband.GuardbandError, match="another sample, “W2”"):
        evaluated(f"Sample: W1,, ¶ {table} ¶ ,, ¶ Sample: W2,, ¶ {table}")


def test_a_row_of_units_that_a_saved_layout_does_not_know_is_read():
    evaluated("Sample,Lead,Nitrate ¶ W1,2,3", limits=True)
    guardband.inspect("results.csv", limits="limits.csv", save="ours")
    assert brief(evaluated("Sample,Lead,Nitrate ¶ ,mg/l,µg/l ¶ W1,0.020,900", limits=True)) == "f p"


def test_stations_in_headings_over_several_columns_name_the_samples():
    text = "Data;Rynek;;Dworzec; ¶ ;Lead;Nitrate;Lead;Nitrate ¶ ;µg/l;mg/l;µg/l;mg/l ¶ 2026-01-05;61;40;2;30"
    assert [each.sample for each in evaluated(text, limits=True)] == ["Rynek / 2026-01-05"] * 2 + [
        "Dworzec / 2026-01-05"
    ] * 2
