from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from guardband.base.problems import Unreadable
from guardband.core.quantities.dates import read_date
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.quantities.notation import read_limit, read_result, read_uncertainty
from guardband.core.quantities.number_text import (
    print_limit,
    print_measurement,
    print_probability,
    write_limit,
    write_result,
    write_uncertainty,
)
from guardband.core.quantities.units import places_between
from laboratory import decide


@pytest.mark.parametrize(
    ("text", "result", "uncertainty", "unit"),
    [
        ("1\u00a0250,5", "1250.5", None, None),
        ("1.250,5", "1250.5", None, None),
        ("1,250.5", "1250.5", None, None),
        ("0,50", "0.50", None, None),
        ("050", "50", None, None),
        ("1,5·10^-3", "0.0015", None, None),
        ("2,40 x 10³", "2.40e3", None, None),
        ("(7,2 ± 0,2) mg/l", "7.2", "0.2", "mg/l"),
        ("7,2 ± 5%", "7.2", "5%", None),
        ("(45 ± 2) %", "45", "2", "%"),
        ("54,0 (+1,2; -1,6) dB", "54.0", "+1.2/-1.6", "dB"),
        ("54,0 +1,2", "54.0", "+1.2", None),
        ("5,4 !", "5.4", None, None),
        ("5,4*", "5.4", None, None),
        ("POWYŻEJ 300", ">300", None, None),
        ("ponizej 0,13", "<0.13", None, None),
        ("< 0,20 (0,20 ± 0,05)", "<0.20", "0.05", None),
        ("B.N.Z.", "B.N.Z.", None, None),
    ],
)
def test_results(text, result, uncertainty, unit):
    decision = decide("zpd-1", text, None, "1e6")
    assert (decision.result, decision.uncertainty, decision.unit) == (result, uncertainty, unit)
    assert decision.verdict != "error"


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("<= 50", "<=50"),
        ("maks. 0,5", "<=0.5"),
        ("do 1,0", "<=1.0"),
        ("≥ 500", ">=500"),
        (">500", ">500"),
        ("6,5 – 9,5", "6.5..9.5"),
        ("-1..1", "-1..1"),
        ("-5--3", "-5..-3"),
        ("±0,5", "-0.5..0.5"),
        ("10 ± 0,5", "9.5..10.5"),
        ("-10 ± 10%", "-11..-9"),
        (">1..<2", ">1..<2"),
        ("0", "0"),
        ("–", None),
    ],
)
def test_limits(text, limit):
    assert decide("simple-acceptance", "1", None, text).limit == limit


@pytest.mark.parametrize(
    ("field", "text", "reason"),
    [
        ("result", "1l", "unreadable_result"),
        ("result", "12O", "unreadable_result"),
        ("result", "5 tys.", "unreadable_result"),
        ("result", "1,2,3", "unreadable_result"),
        ("result", "≤ 5", "unreadable_result"),
        ("result", "5+3", "unreadable_result"),
        ("result", "٣", "unknown_words"),
        ("result", "Infinity", "unknown_words"),
        ("result", "", "result_missing"),
        ("result", "1 2", "several_values"),
        ("result", "25³", "fused_footnote"),
        ("result", "07.maj", "date_not_number"),
        ("result", "2026-05-07", "date_not_number"),
        ("result", "#DZIEL/0!", "spreadsheet_error"),
        ("result", "<0,2 (0,3 ± 0,1)", "bounds_differ"),
        ("result", "<LOQ", "bound_missing"),
        ("result", "1e999999999", "number_too_long"),
        ("result", "1" * 41, "number_too_long"),
        ("result", "1" * 201, "cell_too_long"),
        ("limit", "250(3)", "fused_footnote"),
        ("limit", "(2)", "fused_footnote"),
        ("limit", "6-9-2026", "date_not_number"),
        ("uncertainty", "-0,2", "negative_uncertainty"),
        ("k", "0", "not_positive"),
    ],
)
def test_what_is_doubtful_is_an_error(field, text, reason):
    given = {"result": "1", "uncertainty": "0,1", "limit": "5", field: text}
    decision = decide("simple-acceptance", **given)
    assert (decision.verdict, decision.reason) == ("error", reason)


@pytest.mark.parametrize(
    ("source", "target", "places"),
    [
        ("µg/l", "mg/l", -3),
        ("μg/L", "ug/l", 0),
        ("mg/dm³", "mg/l", 0),
        ("ng/ml", "µg/l", 0),
        ("mg/m3", "mg/m³", 0),
        ("mg/m³", "mg/l", -3),
        ("MG/L", "ΜG/L", 3),
        ("mg·l⁻¹", "g/l", -3),
        ("mS/m", "µS/cm", 1),
        ("µg/g", "mg/kg", 0),
        ("µg N/l", "mg N/l", -3),
        ("mgCaCO₃/l", "mg CaCO3/l", 0),
        ("jtk/100 ml", "JTK/100ml", 0),
        ("dB(A)", "dBA", 0),
        ("MPa", "mPa", 9),
        ("pH", "-", 0),
    ],
)
def test_units_convert_exactly(source, target, places):
    assert places_between(source, target) == places


@pytest.mark.parametrize(
    "pair",
    [
        ("mg N/l", "mg NO3/l"),
        ("mg N/l", "mg/l"),
        ("mg/l", "mg/kg"),
        ("mg/kg", "%"),
        ("mmol/l", "mg/l"),
        ("dB", "dB(A)"),
        ("jtk/ml", "jtk/100 ml"),
        ("mM", "mm"),
        ("Mg/m³", "mg/m³"),
        ("Mg", "kg"),
        ("MS/m", "S/m"),
        ("MWh", "mWh"),
        ("mOhm", "MOhm"),
        ("MW h", "mW h"),
        ("ms", "mS"),
    ],
)
def test_other_units_do_not(pair):
    with pytest.raises(Unreadable):
        places_between(*pair)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-25",
        "25.03.2026",
        "25.3.2026 r.",
        "25-03-2026",
        "25/03/2026",
        "03/25/2026",
        "2026.03.25",
        "25 marca 2026",
        "25 III 2026",
        "Mar 25, 2026",
        "2026-03-25T08:00:00",
        "25.03.2026 8:15",
    ],
)
def test_dates(text):
    assert read_date(text) == date(2026, 3, 25)


@pytest.mark.parametrize("text", ["01/02/2026", "30.02.2026", "25.03.26", "25.XIII.2026", "46000", "soon"])
def test_doubtful_dates(text):
    with pytest.raises(Unreadable):
        read_date(text)


@pytest.mark.parametrize(
    ("probability", "printed"),
    [
        (0, "< 0,0001 %"),
        (1e-12, "< 0,0001 %"),
        (0.00135, "0,14 %"),
        (0.02275, "2,3 %"),
        (0.99951, "> 99,9 %"),
        (1, "> 99,9 %"),
    ],
)
def test_a_probability_is_never_printed_as_none_or_all(probability, printed):
    assert print_probability(probability, "pl") == printed


PIECES = [
    *"0123456789",
    *"  ,.-+±<>≤%()/;eE×^*!⁻³÷'",
    "10",
    "..",
    "od ",
    " do ",
    "mg/l",
    "max",
    "LOQ",
    "−",
    "\n",
    "\u00a0",
    "999999",
    *"[]",
    " of reading",
    " digits",
    "ppm",
    " nA",
    "absent in ",
]


@settings(max_examples=1500)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.text(max_size=12)))
def test_no_cell_crashes_a_parser(text):
    for read in (read_result, read_uncertainty, read_limit, read_date):
        with suppress(Unreadable):
            assert read(text) is not None


numbers = st.builds(
    lambda digits, power: Decimal(f"{digits}e{power}"), st.integers(-(10**12), 10**12), st.integers(-30, 20)
)
sizes = numbers.map(Decimal.copy_abs)


@settings(max_examples=300)
@given(
    numbers,
    st.sampled_from([-1, 0, 1]),
    st.tuples(sizes, st.none() | sizes, st.booleans()).map(lambda parts: Uncertainty(*parts)),
    st.sampled_from(["pl", "en"]),
)
def test_a_result_written_and_read_back_loses_nothing(value, censored, uncertainty, lang):
    reading = read_result(write_result(Measurement(value, censored=censored)))
    assert repr((reading.value, reading.censored)) == repr((value, censored))
    assert repr(read_uncertainty(write_uncertainty(uncertainty))[0]) == repr(uncertainty)
    printed = read_result(print_measurement(Measurement(value, uncertainty), lang))
    assert repr((printed.value, printed.uncertainty)) == repr((value, uncertainty))


@settings(max_examples=300)
@given(st.none() | numbers, st.none() | numbers, st.booleans(), st.booleans(), st.sampled_from(["pl", "en"]))
def test_a_limit_written_and_read_back_loses_nothing(first, second, strict_below, strict_above, lang):
    if first == second:
        return
    lower, upper = (first, second) if None in (first, second) else sorted((first, second))
    limit = Limit(lower, upper, strict_below and lower is not None, strict_above and upper is not None)
    assert repr(read_limit(write_limit(limit))[0]) == repr(read_limit(print_limit(limit, lang))[0]) == repr(limit)
