"""One entry of the register: a folder with `entry.json`, its digest, and the files that it vouches for."""

import datetime
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import atomic, permitted, shown_path
from guardband.base.version import __version__
from guardband.base.yaml_schema import schema_of
from guardband.workspace.seals import digest_of

FORMAT = 2
ENTRY, ENTRY_DIGEST, RECORD = "entry.json", "digest.txt", "record.zip"
REPORT, WITHDRAWAL, SIGNED = "report", "withdrawal", "signed"
_LARGEST = 16 << 20


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")


@dataclass(frozen=True, kw_only=True)
class RegisterEntry:
    """One entry of the register: the issue of a report, its withdrawal, or a signed copy of it.

    `schemas/entry.schema.json` describes each field but `entry_digest`, which is that of `entry.json`.
    """

    kind: str
    number: str
    date: datetime.date
    by: str
    opinions_by: str = ""
    client: str = ""
    contract: str = ""
    samples: list[str] = field(default_factory=list)
    policies: list[str] = field(default_factory=list)
    specifications: list[str] = field(default_factory=list)
    editions: dict[str, dict[str, str]] = field(default_factory=dict)
    terms: dict[str, str] = field(default_factory=dict)
    key: str = ""
    request: str = ""
    api_key: str = ""
    signers: list[str] = field(default_factory=list)
    amends: str = ""
    reason: str = ""
    accepted: list[dict[str, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    digest: str = ""
    document: str = ""
    files: dict[str, str] = field(default_factory=dict)
    position: int = 0
    previous: str = ""
    created: str = field(default_factory=_now)
    version: str = __version__
    entry_digest: str = ""


def folder_name(position: int) -> str:
    return f"{position:06}"


def entry_from(data: Mapping[str, Any]) -> RegisterEntry:
    return RegisterEntry(**{**data, "date": datetime.date.fromisoformat(data["date"])})


def contents_of(decisions: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The fields of an entry that its decisions settle."""
    return {
        "samples": list(dict.fromkeys(each["sample"] for each in decisions if each["sample"])),
        "policies": list(dict.fromkeys(f"{each['policy']}@{each['edition']}" for each in decisions if each["policy"])),
    }


def write_entry(entry: RegisterEntry, folder: Path) -> str:
    """Returns the entry's digest."""
    data = {"format": FORMAT} | asdict(entry)
    del data["entry_digest"]
    content = json.dumps(data, ensure_ascii=False, indent=2, default=str).encode(errors="replace") + b"\n"
    # An entry is for good, so one that could not be read again must never go in.
    Draft202012Validator(schema_of("entry")).validate(json.loads(content))
    for name, part in ((ENTRY_DIGEST, f"{digest_of(content)}\n".encode()), (ENTRY, content)):
        with atomic(folder / name) as file:
            file.write(part)
    return digest_of(content)


def read_entry(folder: Path) -> RegisterEntry:
    """Refuses an entry that is missing, unreadable or at odds with its own digest."""
    try:
        with permitted(folder / ENTRY).open("rb") as file, (folder / ENTRY_DIGEST).open("rb") as noted:
            content, digest = file.read(_LARGEST), noted.read(100).decode().strip()
        if digest != digest_of(content):
            is_converted = digest == digest_of(content.replace(b"\r\n", b"\n"))
            raise damage("register.line_ends_converted" if is_converted else "register.entry_altered", folder)
        data = json.loads(content)
        if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > FORMAT:
            raise refusal("yaml.later_format", Place(shown_path(folder / ENTRY)), version=data["format"])
        if not Draft202012Validator(schema_of("entry")).is_valid(data):
            raise ValueError(ENTRY)
        del data["format"]
        return entry_from(data | {"entry_digest": digest})
    except OSError as error:
        if not folder.exists():
            raise damage("register.entry_missing", folder) from None
        cause = f"{Path(error.filename or ENTRY).name}: {error.strerror}"
        raise damage("register.entry_unreadable", folder, cause=cause) from None
    except (ValueError, RecursionError):
        raise damage("register.entry_unreadable", folder, cause=ENTRY) from None


def damage(key: str, path: Path, **arguments: object) -> GuardbandError:
    return refusal(key, Place(shown_path(path)), Message("register.restore"), **arguments)
