"""Writing a record: one ZIP file that holds a job's input, its files, its options and its decisions."""

import hashlib
import json
import zipfile
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import BinaryIO

from guardband.judging.job import Job
from guardband.problems import Place, refusal
from guardband.storage import is_device_name, portable_name, read_bytes
from guardband.version import __version__
from guardband.workspace.catalogue import template_path
from guardband.workspace.editions import digest_of

MANIFEST, MANIFEST_DIGEST, DECISIONS = "manifest.json", "digest.txt", "decisions.jsonl"
FORMAT = 2
LARGEST_UNPACKED = 4 << 30
LARGEST_PART = 100 << 20


def _member_name(name: str) -> str:
    return portable_name(Path(name).name.lstrip(".-") or "results")


def _files(job: Job) -> tuple[dict[str, bytes], dict[str, str]]:
    """Everything used, laid out as a workspace; and the member of each specification."""
    criteria = job.criteria
    files: dict[str, bytes] = {}
    editions = dict.fromkeys(each.edition for each in criteria.rules)
    wordings = [wording for edition in editions for wording in edition.wordings.values()]
    for wording in wordings + ([criteria.refusals.wording] if criteria.contract else []):
        for reference, text in wording.texts.items():
            if files.setdefault(template_path(reference, wording.lang).as_posix(), text.encode()) != text.encode():
                raise refusal("workspace.template_clash", reference=reference)
    for edition in editions:
        stem = f"policies/{portable_name(edition.policy.id)}/{portable_name(edition.policy.edition)}"
        if (
            f"{stem}.yaml" in files
            and len({each.digest for each in editions if each.policy.reference == edition.policy.reference}) > 1
        ):
            raise refusal(
                "workspace.clash", Place(edition.policy.document.name), reference=edition.policy.reference, other=stem
            )
        files[f"{stem}.yaml"] = edition.policy.document.text.encode()
        if edition.seal:
            files[f"{stem}.seal"] = read_bytes(edition.seal.path, LARGEST_PART)
    if criteria.contract:
        files["contract.yaml"] = criteria.contract.document.text.encode()
    if job.table.layout.path:
        files["layout.yaml"] = read_bytes(job.table.layout.path, LARGEST_PART)
    members = {}
    for number, (reference, specification) in enumerate(criteria.specifications.items(), 1):
        members[reference] = f"specifications/{number}-{_member_name(specification.path.name)}"
        files[members[reference]] = read_bytes(specification.path, LARGEST_PART)
    for part in (part for name in files for part in name.split("/") if is_device_name(part)):
        raise refusal("record.device_name", name=part)
    return files, members


def write_record(job: Job, decisions: Iterable[bytes], file: BinaryIO) -> str:
    """`decisions` are the job's JSON Lines. Returns the record's digest, which is its manifest's."""
    criteria, request = job.criteria, job.criteria.request
    files, specifications = _files(job)
    source = f"input/{_member_name(job.name)}"
    digests, total = {}, 0
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, job.path.open("rb") as original:
        parts = {
            source: iter(partial(original.read, 1 << 20), b""),
            **{name: [content] for name, content in files.items()},
            DECISIONS: decisions,
        }
        for name, blocks in parts.items():
            digest = hashlib.sha256()
            with archive.open(name, "w", force_zip64=name in (source, DECISIONS)) as member:
                for block in blocks:
                    if (total := total + len(block)) > LARGEST_UNPACKED:
                        raise refusal("record.too_large", gigabytes=LARGEST_UNPACKED >> 30)
                    digest.update(block)
                    member.write(block)
            digests[name] = f"sha256:{digest.hexdigest()}"
        options = {
            "policy": criteria.option
            and criteria.applied(criteria.option, "option", criteria.day).rule.policy.reference,
            "contract": criteria.contract and "contract.yaml",
            "limits": request.limits,
            "layout": job.table.layout.path and "layout.yaml",
            "settings": dict(request.settings),
            "columns": dict(request.columns),
            "lang": criteria.lang,
            "date": criteria.day.isoformat(),
            **{name: getattr(request, name) for name in ("sheet", "encoding", "decimal_mark", "requirement")},
            "samples": list(request.samples),
        }
        manifest = {
            "format": FORMAT,
            "version": __version__,
            "created": datetime.now(UTC).isoformat(timespec="seconds"),
            "input": {"name": Path(job.name).name, "member": source},
            "options": options,
            "policies": {
                choice.policy: [each.rule.policy.reference for each in prepared]
                for (choice, chooser), prepared in criteria.prepared.items()
                if chooser != "option"
            },
            "specifications": specifications,
            "digests": digests,
        }
        content = json.dumps(manifest, ensure_ascii=False, indent=2).encode(errors="backslashreplace")
        archive.writestr(MANIFEST, content)
        archive.writestr(MANIFEST_DIGEST, digest_of(content) + "\n")
    return digest_of(content)
