"""Runs: the files that were evaluated, each with what was chosen for it, kept across restarts."""

import hashlib
import json
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from flask import request, url_for

from guardband.base.messages import say
from guardband.base.problems import GuardbandError, refusal
from guardband.web.private_folder import recall, remember, write_private
from guardband.web.workbench import typed, workbench

FILES_KEPT = 6
_CHOICES_KEPT = 100
_HALF = 12
_NOT_CHOICES = ("run", "earlier", "typing", "pasted", "action")
# A file that got verdicts has this mark in its folder.
_JUDGED = "judged"


@dataclass(frozen=True)
class Run:
    """One uploaded or pasted file, with the choices made for it.

    `choices` are the form's fields. Without a `name` there is no file, and at most one typed result.
    """

    name: str
    content: bytes
    choices: Mapping[str, str]

    @property
    def key(self) -> str:
        """The file's digest and then that of the choices, so that an address always means the same."""
        chosen = json.dumps([self.name, dict(self.choices)], sort_keys=True).encode()
        return "".join(hashlib.sha256(part).hexdigest()[:_HALF] for part in (self.content, chosen))

    def chosen(self, name: str) -> str:
        return self.choices.get(name, "")

    def with_choices(self, **choices: str) -> "Run":
        return replace(self, choices={**self.choices, **choices})


def runs_folder() -> Path:
    return workbench().private / "runs"


def _path(key: str) -> Path:
    return runs_folder() / key[:_HALF] / f"{key}.json"


def _newest_first(folder: Path, pattern: str) -> list[Path]:
    return sorted(folder.glob(pattern), key=lambda path: path.stat().st_mtime_ns, reverse=True)


def keep_run(run: Run, *, judged: bool = False) -> str:
    """Makes it the latest, and gives its key.

    The oldest are forgotten. Files that were `judged` are counted apart, so that no refused one pushes them out.
    """
    key = run.key
    path = _path(key)
    with workbench().saving:
        if not path.with_name("content").exists():
            write_private(path.with_name("content"), run.content)
        remember(path, name=run.name, choices=dict(run.choices))
        remember(runs_folder() / "latest.json", key=key, left=False)
        for old in _newest_first(path.parent, "*.json")[_CHOICES_KEPT:]:
            old.unlink()
        if judged:
            path.with_name(_JUDGED).touch()
        for old in (*_folders(judged=True)[FILES_KEPT:], *_folders(judged=False)[FILES_KEPT:]):
            shutil.rmtree(old, ignore_errors=True)
    return key


def _folders(*, judged: bool) -> list[Path]:
    return [folder for folder in _newest_first(runs_folder(), "*/") if (folder / _JUDGED).exists() == judged]


def forget_typed_over(earlier: Run, run: Run) -> None:
    """Cells that are being typed are one evaluation, however often the typing pauses."""
    if typed("typing") and earlier.chosen("pasted") and run.chosen("pasted") and earlier.content != run.content:
        with workbench().saving:
            shutil.rmtree(_path(earlier.key).parent, ignore_errors=True)


def keep_issue_form(key: str, fields: Mapping[str, list[str]]) -> None:
    """So that a reload shows what was ticked and typed."""
    with workbench().saving:
        remember(_path(key), issue_form=dict(fields))


def issue_form_of(key: str) -> dict[str, Any]:
    return dict(recall(_path(key)).get("issue_form", {}))


def kept_run(key: str) -> Run:
    stored = recall(_path(key)) if re.fullmatch("[0-9a-f]+", key) else {}
    if not stored:
        raise refusal("web.run_gone")
    return Run(stored["name"], _path(key).with_name("content").read_bytes(), stored["choices"])


def leave_run() -> None:
    """The user has gone to an empty first page, and that is now where work goes on."""
    remember(runs_folder() / "latest.json", left=True)


def latest_key() -> str:
    key: str = recall(runs_folder() / "latest.json").get("key", "")
    return key if key and _path(key).exists() else ""


def recent_files() -> dict[str, tuple[str, datetime]]:
    """Each judged file's name and when it was last opened, by the key of its last run."""
    with workbench().saving:
        last = [path for folder in _folders(judged=True) for path in _newest_first(folder, "*.json")[:1]]
        return {
            path.stem: (recall(path).get("name", ""), datetime.fromtimestamp(path.stat().st_mtime)) for path in last
        }


def forget_runs() -> None:
    with workbench().saving:
        shutil.rmtree(runs_folder(), ignore_errors=True)
        workbench().evaluations.clear()


def address_with(**choices: str) -> str:
    """Where the latest work goes on, with these choices changed."""
    key = latest_key()
    if not key or recall(runs_folder() / "latest.json").get("left"):
        return url_for("evaluating.start", limits=choices.get("limits"))
    return url_for("evaluating.resume", key=keep_run(kept_run(key).with_choices(**choices)))


def upload() -> tuple[bytes, str]:
    """Without a name, there is none. An empty file has one."""
    file = request.files.get("file")
    if file and file.filename:
        return file.read(), file.filename
    if typed("pasted").strip():
        return typed("pasted").encode(), say("web.pasted_name", workbench().lang)
    return b"", ""


def earlier_run() -> Run | None:
    """The one that the posted file takes the place of."""
    with suppress(GuardbandError):
        return kept_run(typed("earlier")) if typed("earlier") else None
    return None


def posted_run() -> Run:
    content, name = upload()
    if not name and typed("run"):
        earlier = kept_run(typed("run"))
        content, name = earlier.content, earlier.name
    choices = {key: typed(key) for key in request.form if key not in _NOT_CHOICES}
    return Run(name, content, choices | ({"pasted": "true"} if typed("pasted").strip() else {}))


def keep_beside(run: Run, layout: str) -> Path:
    """A layout that is not saved in the workspace, in a file that is forgotten along with the upload."""
    path = _path(run.key).with_name(f"{hashlib.sha256(layout.encode()).hexdigest()[:_HALF]}.yaml")
    if not path.exists():
        write_private(path, layout.encode())
    return path
