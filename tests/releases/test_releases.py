"""What each release stored must open, and what it answered must be answered again. Never edit the kept folders."""

import csv
import io
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

import guardband
from releases.keep import without_folders

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.jsonl"))
WITH_REGISTER = [release for release in RELEASES if (release / "workspace" / "register").is_dir()]
ANSWERS = [
    pytest.param(release, answer := json.loads(line), id=f"{release.name} {answer['call']}")
    for release in RELEASES
    for line in (release / "answers.jsonl").read_text(encoding="utf-8").splitlines()
]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def workspace(release, folder):
    return shutil.copytree(release / "workspace", folder, dirs_exist_ok=True)


def repeated_cadmium(answer):
    """Sample S1 has CD in rows 3 and 4, which now get a note of doubt."""
    for decision in answer[1:3]:
        notes = decision["notes"]
        decision["notes"] = [*notes, REPEATED] if isinstance(notes, list) else f"{notes} {REPEATED}".strip()


def without_quoted_sentences(answer):
    """Release 1.0.0 quoted an old sentence that neither edition prints."""
    answer["changes"] = [each for each in answer["changes"] if not each["text"].startswith("The sentences (")]


def chosen_for_this_report(answer):
    """The words for a rule that neither a contract nor a specification chose."""
    for step in answer["steps"]:
        step["text"] = step["text"].replace("chosen by the user", "chosen for this report")


def without_how_the_limit_came_about(answer):
    """A statement under a calculated limit now tells its formula, and no longer gives the figure as the requirement's."""
    for decision in answer:
        told = re.sub(r" (The tolerance is calculated|Tolerancję obliczono) .*", "", decision["statement"])
        assert told != decision["statement"]
        decision["statement"] = re.sub("(calculated under|wartość obliczona według): ", "", told)


REPEATED = "parameter_repeated"
VILLAGE = "evaluate monitoring.csv --layout monitoring --contract village --date 2026-10-01 --format"
EXPLAIN = (
    "explain --policy ours@1 --result 47.5 --uncertainty 5 --limit 50 --unit mg/l --parameter Azotany --format json"
)
# Every answer that has changed on purpose, by release and call: what is done to the kept answer, and to the new one.
CHANGED = {
    **{
        ("1.1.0", f"evaluate multimeter.csv --contract instrument-owner --date 2026-10-01 --format {form}"): (
            None,
            without_how_the_limit_came_about,
        )
        for form in ("json", "csv")
    },
    ("1.0.0", EXPLAIN): (chosen_for_this_report, None),
    ("1.0.0", f"{VILLAGE} json"): (repeated_cadmium, None),
    ("1.0.0", f"{VILLAGE} csv"): (repeated_cadmium, None),
    ("1.0.0", "diff ours@1 guard-band-binary@1 --results drinking-water.csv --format json"): (
        without_quoted_sentences,
        without_quoted_sentences,
    ),
}


def as_data(call, output):
    if "--format json" in call:
        return json.loads(output)
    return list(csv.DictReader(io.StringIO(output), delimiter=";" if output.startswith("row;") else ","))


def released_part(now, then):
    """Fields may be added, and a probability's last digits depend on the computer."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: released_part(now[name], then[name]) for name in then if name in now and name != "place"}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return [released_part(*pair) for pair in zip(now, then, strict=True)]
    return pytest.approx(now, rel=1e-9) if isinstance(now, float) else now


@pytest.mark.parametrize(("release", "answer"), ANSWERS)
def test_a_call_gives_what_it_gave(release, answer, workspace, cli):
    run = cli(*shlex.split(answer["call"]))
    now, then = as_data(answer["call"], without_folders(run.out)), as_data(answer["call"], answer["output"])
    for change, data in zip(CHANGED.get((release.name, answer["call"]), (None, None)), (then, now), strict=True):
        if change:
            change(data)
    assert (run.status, released_part(now, then)) == (answer["status"], released_part(then, then))


def test_the_workspace_opens_whole(workspace):
    assert guardband.check().errors == ()
    listed = {item.reference: item for item in guardband.list_workspace()}
    assert listed["ours@1"].sealed and {"village", "wells@3"} <= listed.keys()
    assert not any(item.problem for item in listed.values())


# For each release: how many records were kept, and the warnings that verifying them gives today.
RECORDS = {
    "1.0.0": (6, [("village.zip", "note_added")] * 2),
    "1.1.0": (11, [("calibration.zip", "sentence_corrected")] * 6),
}


def test_its_records_verify(release, workspace):
    count, warnings = RECORDS[release.name]
    found = {path.name: guardband.verify(path) for path in workspace.glob("records/*.zip")}
    assert len(found) == count and {name: each.problems for name, each in found.items() if not each.ok} == {}
    assert [(name, problem.code) for name, each in found.items() for problem in each.warnings] == warnings


@pytest.mark.parametrize("release", WITH_REGISTER, ids=lambda path: path.name)
class TestItsRegister:
    def test_verifies(self, workspace):
        found = guardband.verify(register=True)
        assert (found.entries, found.reports, found.problems) == (6, 5, [])
        assert [each.sentence("en").partition(":")[0] for each in found.warnings] == ["Report C/1"] * 6

    def test_knows_what_became_of_each_report(self, workspace):
        assert {report.number: report.status for report in guardband.register()} == {
            "R/1": "replaced",
            "R/2": "valid",
            "R/1a": "valid",
            "C/1": "valid",
            "R/3": "withdrawn",
        }

    def test_reprints_the_bytes_that_were_issued(self, workspace):
        assert guardband.reprint("R/2") == (workspace / "register/000002/report-R_2.pdf").read_bytes()

    def test_takes_an_amendment_of_an_old_report(self, workspace):
        guardband.issue(
            "drinking-water.csv", contract="bottler", number="R/1b", amends="R/1a", reason="Retested", by="Manager"
        )
        assert guardband.register("R/1a")[0].replaced_by == "R/1b"
        assert guardband.verify(register=True).ok


@pytest.mark.parametrize(
    ("lang", "conclusion"), [("pl", "Próbka nie spełnia wymagań"), ("en", "The sample does not conform")]
)
def test_its_copied_document_layouts_render(workspace, lang, conclusion):
    evaluation = guardband.evaluate("monitoring.csv", layout="monitoring", contract="village", lang=lang)
    for name in ("annex.html", "annex.pdf"):
        evaluation.save(name)
    for name in ("rule.html", "rule.pdf"):
        guardband.show("ours", output=name, lang=lang)
    guardband.diff("ours", "guard-band-binary@1", page="diff.html", lang=lang)
    texts = {path.name: path.read_text(encoding="utf-8") for path in workspace.glob("*.html")}
    texts |= {
        path.name: " ".join(page.extract_text() for page in PdfReader(path).pages) for path in workspace.glob("*.pdf")
    }
    assert all(conclusion in " ".join(texts[name].split()) for name in ("annex.html", "annex.pdf"))
    assert all("ours" in text for text in texts.values()) and len(texts) == 5
