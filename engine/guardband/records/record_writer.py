"""Writing a record: one ZIP file that holds a job's input, its files, its options and its decisions."""

import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from guardband.base.messages import statement_texts
from guardband.base.problems import Place, refusal
from guardband.base.storage import is_device_name, portable_name, read_bytes
from guardband.base.version import __version__
from guardband.base.vocabulary import vocabulary_digest
from guardband.core.wording.templates import STAND_IN, stand_in_text
from guardband.judging.criteria import Criteria
from guardband.judging.job import Job
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.tables.file_layout import file_layout_data
from guardband.tables.layout_file import layout_data
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.editions import Edition
from guardband.workspace.letterhead import FOLDER
from guardband.workspace.seals import KINDS, digest_of, seal_path

MANIFEST, MANIFEST_DIGEST, DECISIONS = "manifest.json", "digest.txt", "decisions.jsonl"
CONTRACT, LAYOUT, FILE_LAYOUT, TEXTS = "contract.yaml", "layout.yaml", "table.json", "texts.json"
# The name under which the manifest has the list of methods. No specification can have it.
METHODS = "(methods)"
FORMAT = 3
LARGEST_UNPACKED = 4 << 30
LARGEST_PART = 100 << 20

Files = dict[str, bytes]


class RecordWriter:
    """Writes one record.

    `add` is given the job's decisions as JSON Lines. Without `finish`, what was written is no record.
    """

    def __init__(self, job: Job, file: BinaryIO) -> None:
        self._manifest, files = _manifest(job), _files(job)
        self._digests: dict[str, Any] = {}
        self._size = 0
        self._archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        try:
            with job.path.open("rb") as original:
                self._store(self._manifest["input"]["member"], iter(partial(original.read, 1 << 20), b""), large=True)
            for name, content in files.items():
                self._store(name, [content], large=False)
            self._begin(DECISIONS, large=True)
        except BaseException:
            self.close()
            raise

    def _begin(self, name: str, *, large: bool) -> None:
        self._member = self._archive.open(name, "w", force_zip64=large)
        self._digests[name] = self._digest = hashlib.sha256()

    def _store(self, name: str, blocks: Iterable[bytes], *, large: bool) -> None:
        self._begin(name, large=large)
        with self._member:
            for block in blocks:
                self.add(block)

    def add(self, block: bytes) -> None:
        self._size += len(block)
        if self._size > LARGEST_UNPACKED:
            raise refusal("record.too_large", gigabytes=LARGEST_UNPACKED >> 30)
        self._digest.update(block)
        self._member.write(block)

    def finish(self) -> str:
        """Returns the record's digest, which is its manifest's."""
        self._member.close()
        digests = {name: f"sha256:{digest.hexdigest()}" for name, digest in self._digests.items()}
        text = json.dumps(self._manifest | {"digests": digests}, ensure_ascii=False, indent=2)
        content = text.encode(errors="backslashreplace")
        self._archive.writestr(MANIFEST, content)
        self._archive.writestr(MANIFEST_DIGEST, digest_of(content) + "\n")
        self._archive.close()
        return digest_of(content)

    def close(self) -> None:
        """Lets go of an unfinished record, even on a full disk."""
        with suppress(OSError):
            if self._digests:
                self._member.close()
        with suppress(OSError):
            self._archive.close()


def _manifest(job: Job) -> dict[str, Any]:
    criteria, request, members = job.criteria, job.criteria.request, _list_members(job.criteria)
    options = {
        "policy": _policy_named(criteria),
        "contract": criteria.contract and CONTRACT,
        "limits": request.limits,
        "methods": METHODS if criteria.methods else None,
        "layout": LAYOUT,
        "settings": dict(request.settings),
        "columns": dict(request.columns),
        "lang": criteria.lang,
        "date": criteria.day.isoformat(),
        "date_assumed": criteria.date_assumed,
        **{name: getattr(request, name) for name in ("sheet", "encoding", "decimal_mark", "requirement", "samples")},
    }
    return {
        "format": FORMAT,
        "version": __version__,
        "vocabulary": vocabulary_digest(),
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "input": {"name": Path(job.name).name, "member": f"input/{_member_name(job.name)}"},
        "options": options,
        "policies": {
            choice.policy: [each.reference for each in editions]
            for (choice, chooser), editions in criteria.editions.items()
            if chooser != "option" or editions[1:]
        },
        "specifications": {
            name: [members[each] for each in editions] if editions[1:] else members[editions[0]]
            for name, editions in _lists(criteria).items()
        },
    }


def _member_name(name: str) -> str:
    return portable_name(Path(name).name.lstrip(".-") or "results")


def _policy_named(criteria: Criteria) -> str | None:
    """With its edition, unless the results' dates choose among several."""
    if not criteria.option:
        return None
    first, *others = criteria.editions[criteria.option, "option"]
    return first.id if others else first.reference


def _lists(criteria: Criteria) -> dict[str, list[ControlledDocument]]:
    return criteria.limit_lists | ({METHODS: criteria.method_lists} if criteria.method_lists else {})


def _list_members(criteria: Criteria) -> dict[ControlledDocument, str]:
    documents = dict.fromkeys(each for editions in _lists(criteria).values() for each in editions)
    return {each: f"{KINDS[each.kind]}/{at}-{_member_name(each.path.name)}" for at, each in enumerate(documents, 1)}


def _files(job: Job) -> Files:
    """Everything used, laid out as a workspace. The layout is written as JSON, which is YAML too."""
    criteria = job.criteria
    editions = list(dict.fromkeys(each for named in criteria.editions.values() for each in named))
    files = _wordings(criteria, editions) | dict(_policies(editions))
    for document, member in _list_members(criteria).items():
        files |= {member: read_bytes(document.path, LARGEST_PART), **_seal(document, member)}
    if criteria.contract and criteria.contract_document:
        files |= {CONTRACT: criteria.contract.document.text.encode(), **_seal(criteria.contract_document, CONTRACT)}
    for name, path in DocumentTemplates(criteria.catalogue.root).files.items():
        if name.startswith("conclusion") and name.endswith(f".{job.lang}.j2"):
            files[(FOLDER / name).as_posix()] = read_bytes(path, LARGEST_PART)
    data = {
        LAYOUT: layout_data(job.table.layout),
        FILE_LAYOUT: file_layout_data(job.table.layout.file),
        TEXTS: statement_texts(job.lang) | {STAND_IN: stand_in_text(job.lang)},
    }
    for name, each in data.items():
        files[name] = json.dumps(each, ensure_ascii=False, indent=1).encode(errors="backslashreplace")
    return files


def _wordings(criteria: Criteria, editions: list[Edition]) -> Files:
    """A template is found by its path, so it cannot be given another name here."""
    files: Files = {}
    for wording in (*(each for edition in editions for each in edition.wordings.values()), *criteria.wordings):
        for name, text in wording.files.items():
            if device := next(filter(is_device_name, name.split("/")), None):
                raise refusal("record.device_name", name=device)
            if files.setdefault(name, text.encode()) != text.encode():
                raise refusal("workspace.template_clash", reference="@".join(name.split("/")[1:3]))
    return files


def _policies(editions: list[Edition]) -> Iterator[tuple[str, bytes]]:
    digests: dict[str, str] = {}
    for edition in editions:
        policy = edition.policy
        stem = f"policies/{portable_name(policy.id)}/{portable_name(policy.edition)}"
        if digests.setdefault(stem, edition.digest) != edition.digest:
            raise refusal("workspace.clash", Place(policy.document.name), reference=policy.reference, other=stem)
        yield f"{stem}.yaml", policy.document.text.encode()
        yield from _seal(edition, f"{stem}.yaml").items()


def _seal(document: ControlledDocument, member: str) -> Files:
    """The latest, which for a shipped rule is the laboratory's approval if there is one."""
    seal = document.seal
    return {seal_path(Path(member)).as_posix(): read_bytes(seal.path, LARGEST_PART)} if seal else {}
