"""Opening a record: checking its files against their digests, and rebuilding the job that it describes."""

import hashlib
import json
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from guardband.base.messages import Message, using_texts
from guardband.base.problems import Place, refusal
from guardband.base.storage import SHIPPED, also_readable, cannot_read, is_device_name, read_bytes, shown_path
from guardband.base.version import __version__
from guardband.base.vocabulary import vocabulary_digest
from guardband.base.yaml_document import LARGEST_FILE, as_tuple
from guardband.base.yaml_schema import schema_of
from guardband.core.wording.templates import Wording
from guardband.judging.criteria import CALCULATED, FINDINGS, REFUSALS, Criteria, Request
from guardband.judging.decision import OUTPUT_FIELDS
from guardband.judging.job import Job
from guardband.records.record_writer import (
    DECISIONS,
    FILE_LAYOUT,
    FORMAT,
    LARGEST_PART,
    LARGEST_UNPACKED,
    LAYOUT,
    MANIFEST,
    MANIFEST_DIGEST,
    TEXTS,
)
from guardband.tables.file_layout import file_layout_from
from guardband.tables.layout import Layout
from guardband.tables.layout_file import layout_from
from guardband.workspace.catalogue import Catalogue, is_path
from guardband.workspace.editions import Edition
from guardband.workspace.seals import digest_of

MOST_MEMBERS = 5000
# What a record that is cut short, or was put together by hand, makes the libraries raise.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    ArithmeticError,
    ValueError,
    TypeError,
    AttributeError,
    RuntimeError,
    OSError,
)
_SAFE_NAME = re.compile(r"(?:[A-Za-z0-9_][A-Za-z0-9_.-]*/){0,3}[A-Za-z0-9_][A-Za-z0-9_.-]*")
_REQUIRED = tuple(name for name in OUTPUT_FIELDS if name != "members")
_LONGEST_LINE = 16 << 20


class RecordedCatalogue(Catalogue):
    """A record's files alone, in which a name means the editions that it meant then."""

    def __init__(self, record: "Record") -> None:
        super().__init__(record.folder, shipped=False)
        self.record, self.meanings = record, record.manifest["policies"]

    def wording(self, reference: str, lang: str) -> Wording:
        """An earlier release kept no wording for what it could not judge yet."""
        folder = self.root.joinpath("templates", *reference.split("@"))
        if not self.record.is_of_this_release and reference in (REFUSALS, CALCULATED, FINDINGS) and not folder.is_dir():
            return Catalogue(SHIPPED).wording(reference, lang)
        return super().wording(reference, lang)

    def candidates(self, reference: str, place: Place | None = None, *, approved_only: bool = False) -> list[Edition]:
        return [self.trusted(self.load(path)) for path in self.paths(reference, place)]

    def paths(self, reference: str, place: Place | None = None) -> list[Path]:
        return [
            path
            for pinned in self.meanings.get(reference) or [reference]
            for path in Catalogue.paths(self, pinned, place)
        ]


@dataclass(frozen=True)
class Record:
    """A record that has been opened.

    Unpacked into `folder`. `faults` tell of members that are not as they were written.
    """

    manifest: dict[str, Any]
    digest: str
    folder: Path
    members: dict[str, Path]
    faults: list[Message]

    @property
    def is_of_this_release(self) -> bool:
        """Whether this release wrote it, with the same vocabulary. Then all must come out again exactly."""
        return (self.manifest["version"], self.manifest.get("vocabulary")) == (__version__, vocabulary_digest())

    @property
    def request(self) -> Request:
        options = dict(self.manifest["options"])
        if options["policy"] and is_path(options["policy"]):
            raise ValueError(options["policy"])
        day, samples = date.fromisoformat(options.pop("date")), tuple(options.pop("samples", ()))
        return Request(day=day, samples=samples, **options)

    def catalogue(self) -> Catalogue:
        return RecordedCatalogue(self)

    def files(self, kind: str, reference: str) -> list[Path]:
        named = self.manifest["specifications"][reference] if kind in ("specification", "methods") else reference
        return [self.members[each] for each in as_tuple(named)]

    def criteria(self) -> Criteria:
        return Criteria(self.request, self.catalogue(), self.files)

    def data(self, member: str) -> Any:
        return json.loads(read_bytes(self.members[member], LARGEST_PART))

    def layout(self) -> Layout | None:
        """None for a record from before they held a complete one."""
        if int(self.manifest["format"]) < 3:
            return None
        return replace(layout_from(self.data(LAYOUT)), file=file_layout_from(self.data(FILE_LAYOUT)))

    def job(self, criteria: Criteria | None = None) -> Job:
        """The recorded input, under the recorded criteria unless others are given."""
        source = self.manifest["input"]
        criteria = criteria or self.criteria()
        return Job(criteria, self.members[source["member"]], source["name"], self.layout())

    def lines(self) -> Iterator[bytes]:
        with self.members[DECISIONS].open("rb") as file:
            yield from iter(partial(file.readline, _LONGEST_LINE), b"")

    def decisions(self) -> Iterator[dict[str, Any]]:
        return map(recorded_decision, self.lines())


def recorded_decision(line: bytes) -> dict[str, Any]:
    if not isinstance(decision := json.loads(line), dict) or any(name not in decision for name in _REQUIRED):
        raise ValueError(DECISIONS)
    return decision


@contextmanager
def open_record(path: Path) -> Iterator[Record]:
    """Refuses a file that is no record, and raises one of `DAMAGE` for a broken one."""
    place = Place(shown_path(path))
    try:
        file = path.open("rb")
    except OSError as error:
        raise cannot_read(path, error) from None
    with file, tempfile.TemporaryDirectory(prefix="guardband-", ignore_cleanup_errors=True) as name:
        if file.read(2) != b"PK":
            raise refusal("record.not_a_record", place)
        with zipfile.ZipFile(file) as archive:
            record = _unpack(archive, Path(name).resolve(), place)
        lang = record.manifest["options"]["lang"]
        with also_readable(record.folder), using_texts(record.data(TEXTS) if TEXTS in record.members else {}, lang):
            yield record


def _unpack(archive: zipfile.ZipFile, folder: Path, place: Place) -> Record:
    manifest, digest = _manifest(archive, place)
    with archive.open(MANIFEST_DIGEST) as noted:
        faults = [] if noted.read(100).decode().strip() == digest else [Message("record.altered", member=MANIFEST)]
    names = [member.filename for member in archive.infolist() if not member.is_dir()]
    repeated = {name for name in names if names.count(name) > 1}
    unlisted = set(names) - {MANIFEST, MANIFEST_DIGEST, *manifest["digests"]}
    faults += [Message("record.foreign", member=name) for name in sorted(repeated | unlisted)]
    members = {name: place_for(name, folder) for name in manifest["digests"]}
    for name, path in members.items():
        if _extract(archive, name, path) != manifest["digests"][name]:
            faults.append(Message("record.altered", member=name))
    return Record(manifest, digest, folder, members, faults)


def _manifest(archive: zipfile.ZipFile, place: Place) -> tuple[dict[str, Any], str]:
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
    if isinstance(manifest, dict) and isinstance(manifest.get("format"), int) and manifest["format"] > FORMAT:
        raise refusal("yaml.later_format", place, version=manifest["format"])
    if not Draft202012Validator(schema_of("record")).is_valid(manifest):
        raise ValueError(MANIFEST)
    return manifest, digest_of(content)


def place_for(name: str, folder: Path) -> Path:
    """Release 1.0.0 let a member bear a device's name. Only a template must keep its own, where a system allows."""
    if not _SAFE_NAME.fullmatch(name):
        raise ValueError(name)
    if name.startswith("templates/") and os.name != "nt":
        return folder / name
    return folder.joinpath(*(f"_{part}" if is_device_name(part) else part for part in name.split("/")))


def _extract(archive: zipfile.ZipFile, name: str, path: Path) -> str:
    """Returns the member's digest."""
    path.parent.mkdir(parents=True, exist_ok=True)
    digest = hashlib.sha256()
    with archive.open(name) as member, path.open("wb") as copy:
        for block in iter(partial(member.read, 1 << 20), b""):
            digest.update(block)
            copy.write(block)
    return f"sha256:{digest.hexdigest()}"
