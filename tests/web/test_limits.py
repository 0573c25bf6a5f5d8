"""The grid of limits, and matching a parameter."""

import html
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest

import guardband
from guardband.base.yaml_document import read_document
from guardband.web.forms.limit_grid import fields_of, with_fields
from laboratory import EXAMPLES, ROOT, write

SPECIFICATIONS = [ROOT / "tests/cases/samples/limits.yaml", *sorted(EXAMPLES.glob("specifications/**/*.yaml"))]

ZINC = {"parameter": "Zinc"}


def rows(*items):
    return {f"rows.{at}.{name}": text for at, item in enumerate(items) for name, text in item.items()}


def items_in(answer):
    return [
        item
        for text in re.findall(r'\.kept" value="([^"]*)"', answer.json["parts"]["grid"])
        if (item := json.loads(html.unescape(text)))
    ]


def save(ask, *items):
    return ask("/specifications/+", data={"title": "Water limits", "action": "save", **rows(*items)})


@pytest.mark.parametrize("path", SPECIFICATIONS, ids=lambda path: path.stem)
def test_an_untouched_grid_changes_nothing(ask, path):
    data, copy = read_document(path).data, write("lab/specifications/copy.yaml", path.read_text(encoding="utf-8"))
    assert all(with_fields(item, fields_of(item, "en"), "en") == item for item in data["limits"])
    page = ask(address := f"/specifications/{data['id']}@{data['edition']}").text
    fields = {
        name: html.unescape(value)
        for name, value in re.findall(r'name="(rows[^"]+|inflected[^"]+|stamp|title)" value="([^"]*)"', page)
    }
    assert "go" in ask(address, data=fields | {"action": "save"}).json
    assert Path(copy).read_text(encoding="utf-8") == path.read_text(encoding="utf-8")


def test_a_workbook_is_read_by_its_headers_and_means_the_same_in_the_grid(ask):
    book = openpyxl.Workbook()
    for row in (
        ["Jednostka", "Parametr", "Grupa", "Granica dolna", "Granica górna", "Metoda"],
        [None, "pH", None, 6.5, 9.5, "PN-1"],
        ["mg/l", "Tlen", None, 5, None, "PN-2"],
        ["mg/kg", "Ołów", "I", None, 200, "PN-3"],
        ["mg/kg", "Ołów", "IV", None, 600, "PN-3"],
    ):
        book.active.append(row)
    book.save("limits.xlsx")
    answer = ask(
        "/specifications/+",
        data={"action": "import", "table": (io.BytesIO(Path("limits.xlsx").read_bytes()), "limits.xlsx")},
    )
    assert "Metoda" in answer.json["parts"]["told"]
    assert "go" in save(ask, *({"kept": json.dumps(item)} for item in items_in(answer))).json
    results = write(
        "results.csv",
        "parameter,result,unit,Grupa\npH,6.4,,\npH,7,,\nTlen,4,mg/l,\nOłów,300,mg/kg,I\nOłów,300,mg/kg,IV\n",
    )
    decisions = guardband.evaluate(results, policy="simple-acceptance", limits="water-limits", workspace="lab")
    assert [each.verdict for each in decisions] == ["fail", "pass", "fail", "fail", "pass"]


@pytest.mark.parametrize(
    ("cells", "place", "expected"),
    [
        (
            "Iron\t200\nLead\t10\n",
            "0:0",
            [ZINC, {"parameter": "Iron", "limit": "200"}, {"parameter": "Lead", "limit": "10"}],
        ),
        ("Lead\t10\nzinc\t5\n", "0:0", [{"parameter": "zinc", "limit": "5"}, {"parameter": "Lead", "limit": "10"}]),
        ('"Iron,\ntotal"\t200\n', "0:0", [ZINC, {"parameter": "Iron, total", "limit": "200"}]),
        ("5\n6\n", "0:1", [{"parameter": "Zinc", "limit": "5"}, {"limit": "6"}]),
        (
            "Unit\tParameter\tLimit\nmg/l\tIron\t0.2\n",
            "0:0",
            [ZINC, {"parameter": "Iron", "limit": "0.2", "unit": "mg/l"}],
        ),
    ],
)
def test_pasted_cells(ask, cells, place, expected):
    assert (
        items_in(ask("/specifications/+", data={"action": f"paste:{place}", "cells": cells, **rows(ZINC)})) == expected
    )


@pytest.mark.parametrize(
    ("item", "told"),
    [
        ({"parameter": "pH", "limit": "6.5", "unit": "9.5"}, "is a number, not a unit"),
        ({"parameter": "Iron"}, "has no limit"),
        ({"limit": "5"}, "names no parameter"),
        ({"parameter": "Lead", "limit": "5"}, "already in an earlier row"),
        ({"parameter": "Iron", "limit": "five"}, "“five”"),
        ({"parameter": "Sum", "limit": "5", "sum_of": "Sum\nLead"}, "Sum → Sum"),
    ],
)
def test_a_faulty_row_is_marked_and_nothing_is_saved(ask, item, told):
    grid = save(ask, {"parameter": "Lead", "limit": "10"}, {}, item).json["parts"]["grid"]
    assert re.findall(r'<tr class="(\w*)"', grid) == ["", "faulty", ""] and told in grid
    assert not Path("lab/specifications/water-limits").exists()


def test_words_of_ones_own_and_a_condition(ask):
    odour = {
        "parameter": "Odour",
        "limit.pass": "none; faint",
        "limit.fail": "strong",
        "header": "Use",
        "values": "A; B",
    }
    assert "go" in save(ask, odour).json
    assert read_document(Path("lab/specifications/water-limits/1.yaml")).data["limits"] == [
        {"parameter": "Odour", "limit": {"pass": ["none", "faint"], "fail": ["strong"]}, "when": {"Use": ["A", "B"]}}
    ]


def test_a_sealed_edition_is_never_changed_and_a_match_makes_the_next(ask):
    save(ask, {"parameter": "Iron", "limit": "200"})
    stamp = re.search(r'name="stamp" value="(\w+)"', ask("/specifications/water-limits@1").text)[1]
    assert "go" in ask("/specifications/water-limits@1/seal", data={"stamp": stamp, "approver": "Quality manager"}).json
    before = (first := Path("lab/specifications/water-limits/1.yaml")).read_bytes()
    changed = {"title": "x", "stamp": stamp, "action": "save", **rows({"parameter": "Iron", "limit": "300"})}
    assert ask("/specifications/water-limits@1", data=changed).status_code == 422
    chosen = {"rule": "policy:simple-acceptance@1", "limits": "water-limits@1", "pasted": "parameter\tresult\nFe\t250"}
    address = ask("/evaluate", data=chosen).json["address"]
    matched = ask(f"{address}/match", data={"name": "Fe", "known": "Iron", "specification": "water-limits@1"}).json
    assert 'class="badge fail"' in ask(matched["go"]).text and first.read_bytes() == before
    assert "Fe" in first.with_name("2.yaml").read_text(encoding="utf-8")


def test_a_parameter_that_has_its_own_results_is_not_suggested(ask):
    save(ask, {"parameter": "Nitrate", "limit": "50"})
    chosen = {"rule": "policy:simple-acceptance@1", "limits": "water-limits@1"}
    shown = ask("/evaluate", data=chosen | {"pasted": "parameter\tresult\nNitrate\t5\nNitrite\t1"}).json["parts"][
        "results"
    ]
    assert "“Nitrite” is not among the limits" in shown and 'value="Nitrate" selected' not in shown
