"""Rows in memory, in place of a file."""

import csv
import datetime
from decimal import Decimal

import numpy
import pytest

import guardband
from issued import OPTIONS, approve, quick_documents
from laboratory import codes

ROW = {"sample": "A", "parameter": "Lead", "result": 7, "uncertainty": 1, "unit": "µg/l", "limit": 10}


def evaluated(*rows, **options):
    return guardband.evaluate(iter(rows), policy="simple-acceptance@1", **options)


def test_rows_give_what_their_file_gives(examples):
    with open("drinking-water.csv", encoding="utf-8") as file:
        from_rows = guardband.evaluate(csv.DictReader(file), contract="bottler")
    from_file = guardband.evaluate("drinking-water.csv", contract="bottler")
    assert [each.to_dict() for each in from_rows] == [each.to_dict() for each in from_file] and len(from_rows) == 17
    assert from_rows.conclusions() == from_file.conclusions() and from_rows.notices == []


@pytest.mark.parametrize("mark", [None, "point", "comma"])
@pytest.mark.parametrize(
    ("number", "text"), [(Decimal("1.200"), "1.200"), (1.234, "1.234"), (numpy.float64(2.5), "2.5")]
)
def test_a_programs_number_is_never_read_as_thousands(number, text, mark):
    (decision,) = evaluated(ROW | {"result": number, "sample": number}, decimal_mark=mark)
    assert (decision.result, decision.sample, decision.verdict, decision.notes) == (text, text, "pass", ())


def test_a_missing_value_is_an_empty_cell_and_a_missing_result_an_error():
    rows = (ROW | {"uncertainty": float("nan")}, ROW | {"parameter": "Iron", "result": None}, {"sample": "B", "parameter": "Lead", "result": "<5"})  # fmt: skip
    found = [(each.row, each.uncertainty, each.verdict) for each in evaluated(*rows)]
    assert found == [(2, None, "pass"), (3, "1", "error"), (4, None, "no_statement")]


def test_own_fields_come_back_whatever_they_hold():
    own = {"lims_id": 77, "batch": 'a;"b"\nc', "price": Decimal("1.200"), "logged": datetime.date(2026, 3, 2)}
    (decision,) = evaluation = evaluated(ROW | own)
    assert decision.extra == {name: str(value) for name, value in own.items()} and evaluation.notices == []


@pytest.mark.parametrize("key", ["uncertanty", "Wynik", "status", "op"])
def test_a_key_that_may_change_a_verdict_is_told(key):
    assert any(key in notice for notice in evaluated(ROW | {key: "<"}).notices)


def test_other_headers_are_read_as_in_a_file():
    (decision,) = evaluated({"Próbka": "A", "Parametr": "Ołów", "Wynik": "10,5", "NDS": 10})
    assert (decision.sample, decision.result, decision.verdict) == ("A", "10.5", "fail")


@pytest.mark.parametrize(("rows", "code"), [([], "none"), ([{}], "none"), (ROW, "not_a_mapping"), (5, "not_a_mapping")])
def test_what_is_no_rows_is_refused(rows, code):
    with pytest.raises(guardband.GuardbandError) as error:
        guardband.evaluate(rows, policy="simple-acceptance")
    assert codes(error) == [code]


def test_rows_that_name_their_fields_are_issued_strictly_and_others_need_a_layout(monkeypatch):
    quick_documents(monkeypatch)
    approve()
    report = guardband.issue([ROW | {"lims_id": 77}], **OPTIONS, strict=True)
    assert (report.samples, report.notices) == (["A"], []) and guardband.verify(register=True).decisions == 1
    with pytest.raises(guardband.GuardbandError) as error:
        guardband.issue([{"Próbka": "B", "Parametr": "Ołów", "Wynik": 1, "NDS": 10}], **OPTIONS, strict=True)
    assert codes(error) == ["layout_unconfirmed"]
