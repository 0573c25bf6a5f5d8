"""An edition of a policy with its wording, its digest and its seal."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from guardband.base.yaml_document import read_document
from guardband.base.yaml_schema import date_at, valid_data
from guardband.core.policy.model import Policy
from guardband.core.wording.templates import Wording, collapse


@dataclass(frozen=True)
class Seal:
    """The record of an approval: which edition, with which digest, when and by whom."""

    reference: str
    digest: str
    date: date
    approver: str
    path: Path


@dataclass(frozen=True, eq=False)
class Edition:
    """One edition of a policy as it was found in a file, with its wording in each language."""

    policy: Policy
    wordings: Mapping[str, Wording]
    path: Path
    shipped: bool
    seal: Seal | None

    @cached_property
    def digest(self) -> str:
        """SHA-256 of every field but `examples`, and of the wording. Seals and records rest on this never changing."""
        fields = {key: value for key, value in self.policy.document.data.items() if key != "examples"}
        content = {
            "policy": _without_layout(fields),
            "wording": {lang: wording.essence() for lang, wording in self.wordings.items()},
        }
        return digest_of(json.dumps(content, sort_keys=True, separators=(",", ":")).encode())


def digest_of(content: bytes) -> str:
    return "sha256:" + hashlib.sha256(content).hexdigest()


def _without_layout(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _without_layout(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_without_layout(item) for item in data]
    return collapse(data) if isinstance(data, str) else data


def seal_path(policy_path: Path) -> Path:
    return policy_path.with_suffix(".seal")


def read_seal(path: Path) -> Seal:
    data = valid_data(document := read_document(path), "seal")
    day = date_at(document, data, "date")
    document.raise_problems()
    assert day is not None
    return Seal(f"{data['policy']}@{data['edition']}", data["digest"], day, data["approver"], path)
