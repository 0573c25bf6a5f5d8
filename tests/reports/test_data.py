import csv
import io
import json
import os
import sys
from pathlib import Path

import pytest
from jsonschema import validate

import guardband
from guardband.base.yaml_schema import schema_of
from guardband.reports import stream as streaming
from laboratory import EXAMPLE_POLICIES, write
from spreadsheets import xlsx


def saved(content, separator, encoding="utf-8-sig", **options):
    guardband.evaluate(write("in.csv", content), policy="guard-band-binary", **options).save("out.csv")
    return list(
        csv.DictReader(io.StringIO(Path("out.csv").read_bytes().decode(encoding), newline=""), delimiter=separator)
    )


@pytest.mark.parametrize("name", EXAMPLE_POLICIES)
def test_every_format_holds_the_same_decisions(cli, examples, name):
    runs = {
        form: cli("evaluate", name, "--policy", EXAMPLE_POLICIES[name], "--format", form).out
        for form in ("json", "jsonl", "csv")
    }
    decisions = json.loads(runs["json"])
    assert decisions == [json.loads(line) for line in runs["jsonl"].splitlines()]
    rows = list(csv.DictReader(io.StringIO(runs["csv"]), delimiter=runs["csv"][3]))
    for decision, row in zip(decisions, rows, strict=True):
        validate(decision, schema_of("decision"))
        assert list(row) == [*list(decision)[:-1], *decision["extra"]]
        assert all(
            row[field] == str(decision[field] or "")
            for field in ("row", "sample", "verdict", "statement", "policy_digest", "policy_source")
        )
        assert float(row["risk"].replace(",", ".") or 0) == pytest.approx(decision["risk"] or 0, rel=1e-11)


def test_csv_follows_the_input_and_keeps_polish_letters():
    [row] = saved("Parametr;Wynik;U;NDS\nŻelazo;-0,50;0,10;-1,5..1,5".encode("cp1250"), ";")
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfrow;")
    assert [row[name] for name in ("parameter", "result", "limit", "acceptance_lower", "values")] == [
        "Żelazo",
        "-0,50",
        "'-1,5..1,5",
        "-1,40",
        "w=0,1",
    ]
    assert saved('result,uncertainty,limit\n"0,5","0,1",1', ",")[0]["acceptance_upper"] == "0,9"
    assert saved("result\tuncertainty\tlimit\n0.5\t0.1\t1", "\t", "utf-16")[0]["result"] == "0.5"
    assert (
        saved(xlsx({"A": [["result", "U", "limit", "depth"], [0.5, 0.1, 1, 2.5]]}), ";", lang="pl")[0]["depth"] == "2,5"
    )


def test_no_text_becomes_a_formula():
    first, second = saved(
        "sample;parameter;result;uncertainty;limit;=x;verdict\n=1+1;@A;1;+1/-2;5;-2+3;-2,5\n+x;B;=A1;;5;;", ";"
    )
    assert [first[name] for name in ("sample", "parameter", "uncertainty", "'=x", "input_verdict")] == [
        "'=1+1",
        "'@A",
        "'+1/-2",
        "'-2+3",
        "-2,5",
    ]
    assert first["statement"].startswith("'@A") and second["result"] == "'=A1"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux uses several processes")
@pytest.mark.parametrize("form", ["csv", "json", "table"])
def test_several_processes_give_the_same_bytes_in_the_same_order(cli, monkeypatch, form):
    write("r.csv", "result,uncertainty,limit\n" + "".join(f"{n % 97},{n % 7 or 'x'},50\n" for n in range(1100)))
    alone = cli("evaluate", "r.csv", "--policy", "zpd-3", "--format", form)
    monkeypatch.setattr(streaming, "PARALLEL_FROM", 1)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2})
    assert cli("evaluate", "r.csv", "--policy", "zpd-3", "--format", form) == alone
    assert alone.status == 1 and "Results: 1100" in alone.err
