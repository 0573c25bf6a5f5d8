"""Seals: the files that say who approved a controlled document, when, and with which content."""

import hashlib
import json
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from guardband.base.problems import refusal
from guardband.base.storage import write_text
from guardband.base.yaml_document import read_document
from guardband.base.yaml_schema import date_at, valid_data

# The kinds of controlled document, each with its folder in a workspace.
KINDS = {"policy": "policies", "specification": "specifications", "methods": "methods", "contract": "contracts"}
# The approver in the seals of shipped rules. Such a seal shows that a file is as shipped, and approves nothing.
PROJECT = "the guardband project"


@dataclass(frozen=True)
class Seal:
    """The record of an approval: which document, with which digest, when and by whom.

    A contract has no editions, so the `edition` of its seals counts its approvals.
    """

    kind: str
    id: str
    edition: str
    digest: str
    date: date
    approver: str
    path: Path

    @property
    def reference(self) -> str:
        return self.id if self.kind == "contract" else f"{self.id}@{self.edition}"

    @property
    def facts(self) -> dict[str, object]:
        """For the blanks of a message."""
        return vars(self) | {"reference": self.reference}


def digest_of(content: bytes) -> str:
    return "sha256:" + hashlib.sha256(content).hexdigest()


def digest_of_data(data: object) -> str:
    """The same whatever the order of fields. Seals and records rest on this never changing."""
    return digest_of(json.dumps(data, sort_keys=True, separators=(",", ":")).encode())


def seal_path(path: Path) -> Path:
    return path.with_suffix(".seal")


def approval_path(root: Path, name: str, edition: str) -> Path:
    """Where a laboratory's approval of a shipped rule is kept."""
    return root / KINDS["policy"] / name / f"{edition}.approval.seal"


def read_seal(path: Path) -> Seal:
    data = valid_data(document := read_document(path), "seal")
    day = date_at(document, data, "date")
    document.raise_problems()
    assert day is not None
    kinds = [kind for kind in KINDS if kind in data]
    if len(kinds) != 1:
        raise refusal("yaml.missing_key", document.place(), key="policy")
    return Seal(kinds[0], data[kinds[0]], data["edition"], data["digest"], day, data["approver"], path)


def write_seal(seal: Seal) -> None:
    """A seal is never replaced."""
    fields = {seal.kind: seal.id, "edition": seal.edition, "digest": seal.digest}
    fields |= {"date": seal.date.isoformat(), "approver": seal.approver}
    lines = "".join(f"{key}: {json.dumps(value, ensure_ascii=False)}\n" for key, value in fields.items())
    write_text(seal.path, f"format: 1\n{lines}", replace=False)
