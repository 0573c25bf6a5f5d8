"""A PDF that carries its own decisions: what is attached, what is not, and deciding it again."""

import io
import json
import shlex
import shutil
import zlib
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject

import guardband
from guardband.records.attached_decisions import faults_in, is_repeatable
from guardband.reports.attached_data import attached_data
from guardband.reports.output import Output
from guardband.reports.render import pdf
from guardband.reports.report import Issue
from issued import BY, issue
from laboratory import CATALOGUE, ROOT, codes, edit, write
from laboratory_cases import cases_in

EXAMPLES = (
    "drinking-water.csv --contract bottler",
    "lims-export.csv --contract bottler --layout lims-export",
    "multimeter.csv --contract instrument-owner",
    "food.csv --limits food --policy simple-acceptance",
    "wastewater.csv --limits wastewater --policy simple-acceptance",
    "noise.csv --limits noise --policy guard-band-four-state",
    "solvents-in-air.csv --limits solvents-in-air --policy guard-band-four-state",
    "dust-in-air.csv --limits dust-in-air --policy simple-acceptance",
)


def attachment_of(content):
    return json.loads(PdfReader(io.BytesIO(content)).attachments["guardband.json"][0])


def carrying(data):
    """A PDF that anyone could make."""
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.add_attachment("guardband.json", data if isinstance(data, bytes) else json.dumps(data).encode())
    writer.write("made.pdf")
    return "made.pdf"


def data_of(job):
    """What would be attached, without the time that setting the pages takes."""
    output = Output(job, issue=Issue("1", job.criteria.day, BY))
    output.record_digest = "sha256:" + "0" * 64
    return json.loads(attached_data(output._report()))


def data_for(rows, **options):
    return data_of(guardband.evaluate(rows, **options)._job)


@pytest.fixture
def data():
    return data_for([{"sample": "A", "result": "47", "uncertainty": "5", "limit": "50"}], policy="zpd-3@1.1")


def test_a_report_is_decided_again_with_no_workspace(examples, cli, monkeypatch, tmp_path_factory):
    report = guardband.issue("drinking-water.csv", contract="bottler", by=BY, samples="W/102")
    guardband.reprint(report.number, (elsewhere := tmp_path_factory.mktemp("client")) / "received.pdf")
    expected = [
        each.verdict for each in guardband.evaluate("drinking-water.csv", contract="bottler", samples=["W/102"])
    ]
    monkeypatch.chdir(elsewhere)
    found = guardband.verify("received.pdf", digest=report.digest[7:19])
    assert found.ok and found.decisions == 7 and [each["verdict"] for each in found.verdicts] == expected
    assert (found.report["number"], found.report["client"], found.signatures) == (report.number, report.client, [])
    run = cli("verify", "received.pdf")
    assert run.status == 0 and "W/102 Mangan 71 11 µg/l 50 zpd-3@1.1 fail" in (told := " ".join(run.out.split()))
    assert "The file is not signed. So this does not show who made it" in told
    assert cli("verify", "received.pdf", "--digest", "0" * 12).status == 1
    assert b"<pdfaid:part>3<" in PdfReader("received.pdf").root_object["/Metadata"].get_data()


def test_nothing_of_other_samples_clients_or_contracts_is_attached(examples):
    guardband.new("ours", source="zpd-3", sentences=True)
    for path in (Path("policies/ours/1.yaml"), next(Path("templates/ours").rglob("sentences.yaml"))):
        write(path, path.read_text(encoding="utf-8") + "\n# As agreed with SECRET Ltd.\n")
    guardband.seal("ours", approver=BY)
    edit("contracts/bottler.yaml", "  - when: {limit: upper}\n    policy: zpd-3@1.1", "  - when: {parameter: SECRET}\n    policy: zpd-4@1.1\n  - when: {limit: upper}\n    policy: ours@1")  # fmt: skip
    write("SECRET.csv", "sample,parameter,result,uncertainty,unit,loq,price,tap\nA,Mangan,7,1,µg/l,,SECRET,kitchen\nA,Żelazo,1.234,,µg/l,5,SECRET,kitchen\nSECRET,Azotany,1,1,mg/l,,,\n")  # fmt: skip
    report = guardband.issue("SECRET.csv", contract="bottler", by=BY, samples="A", show="tap", date="2026-05-01")
    data = attachment_of(guardband.reprint(report.number, "copy.pdf"))
    assert "SECRET" not in (text := json.dumps(data)) and "1.234" not in text and "Azotany" not in text
    assert [each["extra"] for each in data["decisions"]] == [{"tap": "kitchen"}] * 2
    assert [name for name in data["rules"] if name.startswith("policies")] == ["policies/ours/1.yaml"]
    assert "examples" not in json.loads(data["rules"]["policies/ours/1.yaml"]) and guardband.verify("copy.pdf").ok


def test_a_report_that_is_set_in_parts_keeps_its_attachment(monkeypatch):
    parts, join = [], pdf.join_parts
    monkeypatch.setattr(pdf, "PART", 1500)
    monkeypatch.setattr(pdf, "join_parts", lambda done, frames: parts.extend(done) or join(done, frames))
    guardband.reprint(issue().number, "long.pdf")
    assert len(parts) > 1 and guardband.verify("long.pdf").decisions == 3


def test_a_working_copy_has_nothing_attached(examples, cli):
    guardband.evaluate("drinking-water.csv", contract="bottler").save("trial.pdf")
    run = cli("verify", "trial.pdf")
    assert run.status == 2 and "carries no decisions" in run.err and not PdfReader("trial.pdf").attachments


def assert_sound(arguments, cli, monkeypatch):
    attached = []
    monkeypatch.setattr(Output, "write", lambda self, name, file: attached.append(data_of(self.job)))
    cli("evaluate", *shlex.split(arguments.replace("--conclusions", "")), "-o", "out.pdf")
    (data,) = attached
    found = guardband.verify(carrying(data))
    assert [each.text("en") for each in found.problems + found.warnings] == []
    return found


@pytest.mark.parametrize("arguments", EXAMPLES)
def test_every_example_comes_out_again(arguments, examples, cli, monkeypatch):
    assert assert_sound(arguments, cli, monkeypatch).decisions > 0


@pytest.mark.parametrize("case", [*cases_in("samples"), *cases_in("criteria"), *cases_in("calibration")])
def test_sums_plans_words_and_calibrations_come_out_again(case, cli, monkeypatch):
    shutil.copytree(case["folder"], ".", dirs_exist_ok=True)
    policy = "" if "--policy" in case["run"] else " --policy guard-band-four-state@1"
    found = assert_sound(case["run"] + policy, cli, monkeypatch)
    assert all(is_repeatable(each) for each in found.verdicts if each["kind"] and each["row"])


def test_counts_and_words_come_out_again_and_a_wrong_one_is_found():
    limits = """format: 1
id: water
edition: "1"
title: Water
limits:
  - {parameter: E. coli, limit: "0", unit: cfu/100 ml, counts: true}
  - {parameter: Salmonella, limit: absent in 25 g}
"""
    write("specifications/water.yaml", limits)
    results = {"E. coli": ("0", "3", "not detected"), "Salmonella": ("absent in 25 g", "present in 25 g")}
    rows = [{"sample": text, "parameter": name, "result": text, "unit": "cfu/100 ml" * (name == "E. coli")} for name in results for text in results[name]]  # fmt: skip
    data = data_for(rows, policy="zpd-3", limits="water")
    assert [each["grounds"]["by"] for each in data["decisions"]] == ["count"] * 3 + ["words"] * 2
    assert faults_in(data) == []
    for each in data["decisions"]:
        each["verdict"] = {"pass": "fail", "fail": "pass"}[each["verdict"]]
    assert [each.code for each in faults_in(data)] == ["row_differs"] * 5


@pytest.mark.parametrize("name", sorted(CATALOGUE.index))
def test_every_shipped_rule_comes_out_again_at_its_own_examples(name):
    for example in CATALOGUE.find(name).policy.document.data["examples"][:3]:
        data = data_for([example["given"]], policy=name, settings=example.get("set"))
        assert data["decisions"][0]["verdict"] == example["expect"]["verdict"] and faults_in(data) == []


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"verdict": "pass"}, "row_differs"),
        ({"result": "4.7"}, "row_differs"),
        ({"limit": "500"}, "row_differs"),
        ({"settings": {"r": "0.1"}}, "row_differs"),
        ({"acceptance_upper": "46"}, "row_differs"),
        ({"policy_digest": "sha256:00"}, "row_differs"),
        ({"verdict": "pass", "grounds": None}, "row_unsound"),
        ({"uncertainty": "five"}, "row_unsound"),
        ({"policy": "/x", "edition": f"/..{ROOT.as_posix()}/policies/zpd-3/1.1.yaml"}, "row_unsound"),
        ({"grounds": {"by": "words"}}, "unreadable"),
        ({"verdict": "splendid"}, "unreadable"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, dict) else value,
)
def test_a_decision_that_does_not_follow_is_found(data, change, code, cli):
    assert data["decisions"][0]["verdict"] == "fail" and guardband.verify(carrying(data)).ok
    data["decisions"][0] |= change
    assert [each.code for each in guardband.verify(carrying(data)).problems] == [code]
    run = cli("verify", "made.pdf")
    assert run.status == 1 and "Do not rely on this file" in run.out and "Verdict" not in run.out


def test_a_verdict_that_is_not_decided_again_is_told(data, cli):
    data["decisions"][0] |= {"verdict": "pass", "grounds": {"by": "other_results"}, "row": None, "members": [2]}
    assert "were not decided again: 1" in " ".join(cli("verify", carrying(data)).out.split())


def test_a_rule_cannot_pass_for_a_ready_made_one(data):
    data["rules"]["policies/zpd-3/1.1.yaml"] = json.dumps(json.loads(data["rules"]["policies/zpd-3/1.1.yaml"]) | {"title": "Other"})  # fmt: skip
    assert "not_the_shipped_rule" in [each.code for each in guardband.verify(carrying(data)).problems]


def test_a_figure_that_another_release_calculated_otherwise_is_a_warning(data):
    data["decisions"][0]["risk"], data["version"] = 0.5, "1.1.9"
    found = guardband.verify(carrying(data))
    assert found.ok and [each.code for each in found.warnings] == ["figures_corrected"]


@pytest.mark.parametrize("name", ["policies/../../escaped.yaml", "/escaped.yaml", "templates/a/b/c/d/e.j2"])
def test_an_attached_file_stays_in_its_folder(data, name):
    data["rules"][name] = "x"
    assert [each.code for each in guardband.verify(carrying(data)).problems] == ["unreadable"]


@pytest.mark.parametrize("content", [b"", b"[" * 100_000, b'{"format": 1}', b"\xff\xfe{"], ids=len)
def test_a_damaged_attachment_fails_plainly(content):
    assert [each.code for each in guardband.verify(carrying(content)).problems] == ["unreadable"]


def test_an_attachment_that_unpacks_without_end_is_not_read(data):
    writer = PdfWriter(clone_from=carrying(zlib.compress(b" " * 80_000_000 + json.dumps(data).encode(), 1)))
    (file,) = writer.attachment_list
    file.pdf_object["/EF"]["/F"][NameObject("/Filter")] = NameObject("/FlateDecode")
    writer.write("small.pdf")
    assert Path("small.pdf").stat().st_size < 1 << 20
    assert [each.code for each in guardband.verify("small.pdf").problems] == ["unreadable"]


def test_a_later_format_asks_for_a_later_release(data):
    with pytest.raises(guardband.GuardbandError) as error:
        guardband.verify(carrying(data | {"format": 2}))
    assert codes(error.value) == ["later_format"]


@pytest.mark.parametrize("layouts", sorted(ROOT.glob("tests/releases/*/**/templates/reports/1/annex.typ")), ids=lambda path: path.relative_to(ROOT).parts[2])  # fmt: skip
def test_layouts_that_were_copied_from_a_release_carry_the_data_too(layouts):
    shutil.copytree(layouts.parent, "templates/reports/1", ignore=shutil.ignore_patterns("letterhead.yaml"))
    content = guardband.reprint(issue().number, "copy.pdf")
    assert guardband.verify("copy.pdf").decisions == 3 and b"<pdfaid:part>3<" in content
