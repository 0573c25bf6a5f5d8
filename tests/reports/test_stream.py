"""Rows are written in blocks, and none of that may show."""

import csv
import io

import pytest

import guardband
from guardband.judging.decider import Decider
from guardband.judging.decision import Decision

# Against 50, with U = 5.
VERDICTS = {"45": "pass", "abc": "error", "47": "conditional_pass", "52": "conditional_fail", "56": "fail", "<1": "no_statement", "1,2,3": "error"}  # fmt: skip


def test_an_unreadable_row_keeps_its_place_and_spoils_no_other(tmp_path):
    results = list(VERDICTS) * 160
    source, target = tmp_path / "results.csv", tmp_path / "judged.csv"
    rows = (f"S{at};lead;{result};5;50\n" for at, result in enumerate(results))
    source.write_text("sample;parameter;result;uncertainty;limit\n" + "".join(rows), encoding="utf-8")
    guardband.evaluate(source, policy="guard-band-four-state", lang="en", workspace=tmp_path).save(target)
    written = csv.DictReader(io.StringIO(target.read_text(encoding="utf-8-sig")), delimiter=";")
    assert [(row["row"], row["sample"], row["result"], row["verdict"]) for row in written] == [
        (str(at + 2), f"S{at}", result, VERDICTS[result]) for at, result in enumerate(results)
    ]


def test_each_cell_of_a_csv_line_stands_under_its_own_header(tmp_path):
    source, target = tmp_path / "results.csv", tmp_path / "judged.csv"
    source.write_text("sample,parameter,result,uncertainty,unit,limit\nS1,lead,47,5,mg/l,50\n", encoding="utf-8")
    evaluation = guardband.evaluate(source, policy="guard-band-four-state", lang="en", workspace=tmp_path)
    evaluation.save(target)
    (written,) = csv.DictReader(io.StringIO(target.read_text(encoding="utf-8-sig")))
    texts = {name: value for name, value in next(iter(evaluation)).to_dict().items() if isinstance(value, str)}
    assert len(texts) > 10
    assert {name: written[name] for name in texts} == texts


@pytest.mark.parametrize("at", [0, 57, 99, 100])
@pytest.mark.parametrize(("typed", "read"), [("=A1", "'=A1"), ('"a;b"', "a;b"), ('5" pipe', '5" pipe')])
def test_one_awkward_cell_in_a_column_is_written_safely(tmp_path, at, typed, read):
    names = [typed if number == at else f"S{number}" for number in range(150)]
    source, target = tmp_path / "results.csv", tmp_path / "judged.csv"
    rows = (f"{name};lead;4,5;0,5;5;{name}\n" for name in names)
    source.write_text("sample;parameter;result;uncertainty;limit;shelf\n" + "".join(rows), encoding="utf-8")
    guardband.evaluate(source, policy="guard-band-four-state", lang="en", workspace=tmp_path).save(target)
    written = csv.DictReader(io.StringIO(target.read_text(encoding="utf-8-sig")), delimiter=";")
    assert [(row["sample"], row["acceptance_upper"], row["shelf"]) for row in written] == [
        (name, "4,5", name) for name in (read if number == at else f"S{number}" for number in range(150))
    ]


@pytest.mark.parametrize(
    ("owner", "step", "output"),
    [(Decider, "word", "judged.csv"), (Decision, "to_dict", "judged.json"), (Decision, "to_dict", "judged.jsonl")],
)
def test_a_fault_of_ours_is_never_taken_for_the_end_of_the_rows(tmp_path, monkeypatch, owner, step, output):
    sound, calls = getattr(owner, step), iter(range(50))
    monkeypatch.setattr(owner, step, lambda *arguments: (next(calls), sound(*arguments))[1])
    source = tmp_path / "results.csv"
    source.write_text("result,limit\n" + "4,5\n" * 100, encoding="utf-8")
    with pytest.raises(RuntimeError, match="StopIteration"):
        guardband.evaluate(source, policy="simple-acceptance", workspace=tmp_path).save(tmp_path / output)
    assert not (tmp_path / output).exists()
