"""The digest and the seal of a specification."""

import json
from contextlib import suppress
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import read_bytes, shown_path
from guardband.base.yaml_document import read_document
from guardband.base.yaml_schema import date_at, valid_data
from guardband.requirements.specification import Specification
from guardband.workspace.editions import Seal, digest_of, seal_path

_LARGEST_TABLE = 100 << 20


def specification_digest(specification: Specification) -> str:
    """SHA-256 of every field but `examples`; for a plain table, of its bytes. Seals rest on this never changing."""
    if specification.document is None:
        return digest_of(read_bytes(specification.path, _LARGEST_TABLE))
    fields = {key: value for key, value in specification.document.data.items() if key != "examples"}
    return digest_of(json.dumps(fields, sort_keys=True, separators=(",", ":")).encode())


def read_specification_seal(path: Path) -> Seal:
    data = valid_data(document := read_document(path), "specification-seal")
    day = date_at(document, data, "date")
    document.raise_problems()
    assert day is not None
    return Seal(f"{data['specification']}@{data['edition']}", data["digest"], day, data["approver"], path)


def specification_seal(root: Path, specification: Specification) -> Seal | None:
    """By what a seal says, so that renaming or moving the file does not shed it."""
    beside = seal_path(specification.path)
    if (
        specification.document
        and beside.exists()
        and (seal := read_specification_seal(beside)).reference == specification.reference
    ):
        return seal
    for path in sorted((root / "specifications").rglob("*.seal")):
        with suppress(GuardbandError):
            if (seal := read_specification_seal(path)).reference == specification.reference:
                return seal
    return None


def refuse_altered(root: Path, specification: Specification) -> None:
    if (seal := specification_seal(root, specification)) and seal.digest != specification_digest(specification):
        hint = Message("requirements.start_next")
        raise refusal("workspace.altered", Place(shown_path(specification.path)), hint, **vars(seal))
