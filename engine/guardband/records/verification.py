"""Verifying a record: its digests, and its decisions against deciding everything again from the record alone."""

import hashlib
import json
import math
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from guardband.judging.criteria import Criteria
from guardband.judging.job import Job
from guardband.judging.request import Request
from guardband.messages import Message
from guardband.problems import GuardbandError, Place, Problem, refusal
from guardband.records.writing import DECISIONS, LARGEST_UNPACKED, MANIFEST, MANIFEST_DIGEST
from guardband.storage import cannot_read, shown_path
from guardband.workspace.catalogue import Catalogue, is_path
from guardband.workspace.editions import digest_of
from guardband.yamlfiles.document import LARGEST_FILE
from guardband.yamlfiles.schema import schema_of

# Given a number of rows: a context that gives a function to tell of rows done, or None.
Progress = Callable[[int], AbstractContextManager[Callable[[int], None] | None]]
MOST_MEMBERS = 5000
_MOST_TOLD = 1000
_SAFE_NAME = re.compile(r"(?:[A-Za-z0-9_][A-Za-z0-9_.-]*/){0,3}[A-Za-z0-9_][A-Za-z0-9_.-]*")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, OSError)
_REQUIRED = ("row", "result", "verdict", "statement")


@dataclass
class Verification:
    """`rows` are the numbers of the rows that differ; `problems` tell of the first thousand, and of all else."""

    digest: str = ""
    decisions: int = 0
    version: str = ""
    rows: list[int] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems

    def _fault(self, key: str, **arguments: object) -> None:
        if len(self.problems) < _MOST_TOLD:
            self.problems.append(Problem(Message(f"record.{key}", **arguments)))


def verify_record(
    path: Path, expected: str | None = None, progress: Progress = lambda rows: nullcontext()
) -> Verification:
    """`expected` is a digest noted elsewhere, or its first digits."""
    result, place = Verification(), Place(shown_path(path))
    try:
        file = path.open("rb")
    except OSError as error:
        raise cannot_read(path, error) from None
    with file, tempfile.TemporaryDirectory(prefix="guardband-") as name:
        if file.read(2) != b"PK":
            raise refusal("record.not_a_record", place)
        folder = Path(name).resolve()
        try:
            with zipfile.ZipFile(file) as archive:
                manifest = _unpack(archive, folder, place, result)
        except _DAMAGE as error:
            result._fault("damaged", cause=error)
            return result
        wanted = (expected or "").strip().lower().removeprefix("sha256:")
        if expected is not None and (len(wanted) < 12 or not result.digest.startswith(f"sha256:{wanted}")):
            result._fault("other_digest", digest=result.digest)
        try:
            job = _job(manifest, folder)
            with progress(job.table.count) as advance:
                _compare(job, folder / DECISIONS, result, advance)
        except GuardbandError as error:
            for problem in error.problems:
                result._fault("cannot_decide", cause=problem.sentence)
        except (KeyError, ValueError, OSError, RecursionError) as error:
            result._fault("damaged", cause=error)
    return result


def _unpack(archive: zipfile.ZipFile, folder: Path, place: Place, result: Verification) -> dict[str, Any]:
    members = archive.infolist()
    if not {MANIFEST, DECISIONS} & set(archive.namelist()):
        raise refusal("record.not_a_record", place)
    if (
        len(members) > MOST_MEMBERS
        or sum(member.file_size for member in members) > LARGEST_UNPACKED
        or archive.getinfo(MANIFEST).file_size > LARGEST_FILE
    ):
        raise refusal("record.too_large", place, gigabytes=LARGEST_UNPACKED >> 30)
    content = archive.read(MANIFEST)
    manifest: dict[str, Any] = json.loads(content)
    if isinstance(manifest, dict) and isinstance(manifest.get("format"), int) and manifest["format"] > 1:
        raise refusal("yaml.later_format", place, version=manifest["format"])
    if not Draft202012Validator(schema_of("record")).is_valid(manifest):
        raise ValueError(MANIFEST)
    result.digest, result.version = digest_of(content), manifest["version"]
    with archive.open(MANIFEST_DIGEST) as noted:
        if noted.read(100).decode().strip() != result.digest:
            result._fault("altered", member=MANIFEST)
    names = [member.filename for member in members if not member.is_dir()]
    for name in sorted(
        {name for name in names if names.count(name) > 1}
        | set(names) - {MANIFEST, MANIFEST_DIGEST, *manifest["digests"]}
    ):
        result._fault("foreign", member=name)
    for name, digest in manifest["digests"].items():
        if not _SAFE_NAME.fullmatch(name):
            raise ValueError(name)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        actual = hashlib.sha256()
        with archive.open(name) as member, (folder / name).open("wb") as copy:
            for block in iter(partial(member.read, 1 << 20), b""):
                actual.update(block)
                copy.write(block)
        if f"sha256:{actual.hexdigest()}" != digest:
            result._fault("altered", member=name)
    return manifest


class _Recorded(Catalogue):
    """A record's files alone, in which a name means the editions that it meant then."""

    def __init__(self, folder: Path, meanings: dict[str, list[str]]) -> None:
        super().__init__(folder, shipped=False)
        self.meanings = meanings

    def paths(self, reference: str, place: Place | None = None) -> list[Path]:
        return [
            path
            for pinned in self.meanings.get(reference) or [reference]
            for path in Catalogue.paths(self, pinned, place)
        ]


def _job(manifest: dict[str, Any], folder: Path) -> Job:
    options = dict(manifest["options"])
    members: dict[str, Path] = {name: folder / name for name in manifest["digests"]}
    paths: dict[str, Path] = {name: members[name] for name in (options["contract"], options["layout"]) if name}
    specifications: dict[str, Path] = {
        reference: members[name] for reference, name in manifest["specifications"].items()
    }
    if options["policy"] and is_path(options["policy"]):
        raise ValueError(options["policy"])
    request = Request(day=date.fromisoformat(options.pop("date")), **options)

    def find(kind: str, reference: str) -> Path:
        return (specifications if kind == "specification" else paths)[reference]

    criteria = Criteria(request, _Recorded(folder, manifest["policies"]), find)
    return Job(criteria, members[manifest["input"]["member"]], manifest["input"]["name"])


def _same(recorded: Any, again: Any) -> bool:
    """The last digits of a probability may differ between two computers' mathematics libraries."""
    if isinstance(recorded, float) and isinstance(again, float):
        return math.isclose(recorded, again, rel_tol=1e-9, abs_tol=1e-15)
    if isinstance(recorded, dict) and isinstance(again, dict):
        return recorded.keys() == again.keys() and all(_same(value, again[key]) for key, value in recorded.items())
    return bool(recorded == again)


def _recorded(path: Path) -> Iterator[dict[str, Any]]:
    with path.open("rb") as file:
        for line in iter(partial(file.readline, 16 << 20), b""):
            if not isinstance(decision := json.loads(line), dict) or any(name not in decision for name in _REQUIRED):
                raise ValueError(DECISIONS)
            yield decision


def _compare(job: Job, path: Path, result: Verification, advance: Callable[[int], None] | None) -> None:
    for recorded, decision in zip_longest(_recorded(path), job):
        result.decisions += 1
        if advance:
            advance(1)
        if recorded is None or decision is None:
            result.rows.append(row := recorded["row"] if recorded else decision.row or 0)
            result._fault("row_absent" if recorded is None else "row_extra", row=row)
            continue
        again = decision.to_dict()
        # Why a row cannot be read is the product's own message, which a later release may word better.
        names = [name for name in recorded if not (name == "statement" and decision.verdict == "error")]
        if differing := [name for name in names if not _same(recorded[name], again.get(name))]:
            name = "verdict" if "verdict" in differing else differing[0]
            result.rows.append(decision.row or 0)
            values = {"recorded": recorded[name], "again": again.get(name)}
            result._fault("row_differs", row=decision.row, field=name, fields=differing, **values)
