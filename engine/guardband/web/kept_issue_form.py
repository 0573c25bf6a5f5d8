"""Keeping what was typed on the page for issuing, until the report is issued.

It outlasts a reload, other choices for the file, and a repaired file with any of the same samples.
"""

from pathlib import Path

from werkzeug.datastructures import MultiDict

from guardband.web.evaluations import EvaluatedRun
from guardband.web.private_folder import recall, remember
from guardband.web.runs import folder_of, newest_first, runs_folder
from guardband.web.workbench import workbench

_FILE = "issue-form"


def keep_issue_form(evaluation: EvaluatedRun, fields: "MultiDict[str, str]") -> None:
    """A doubt is confirmed for the page that showed it, so no tick of one is kept."""
    kept, run = {name: values for name, values in fields.lists() if name != "accept"}, evaluation.run
    with workbench().saving:
        remember(folder_of(run) / _FILE, fields=kept, samples=evaluation.samples, amends=run.chosen("amends"))


def _paths(evaluation: EvaluatedRun) -> list[Path]:
    """Of this file, or of one with any of its samples; the newest first."""
    own, samples = folder_of(evaluation.run), set(evaluation.samples)
    paths = newest_first(runs_folder(), f"*/{_FILE}")
    return [path for path in paths if path.parent == own or samples & set(recall(path).get("samples", ()))]


def kept_issue_form(evaluation: EvaluatedRun, usual_samples: list[str]) -> "MultiDict[str, str] | None":
    """Where the file has other samples by now, the `usual_samples` are ticked."""
    with workbench().saving:
        forms = [each for each in map(recall, _paths(evaluation)) if each["amends"] == evaluation.run.chosen("amends")]
    if not forms:
        return None
    return MultiDict(
        forms[0]["fields"] | ({} if forms[0]["samples"] == evaluation.samples else {"sample": usual_samples})
    )


def forget_issue_form(evaluation: EvaluatedRun) -> None:
    with workbench().saving:
        for path in _paths(evaluation):
            path.unlink(missing_ok=True)
