"""Approving an edition of a policy or a specification: checking it, then writing its seal."""

import json
from datetime import date
from pathlib import Path
from typing import NamedTuple

from guardband.audit.check.checker import check_file
from guardband.base.problems import GuardbandError, Place, refusal
from guardband.base.storage import shown_path, write_text
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Seal, seal_path
from guardband.workspace.lookup import identify
from guardband.workspace.seals import refuse_altered, specification_digest, specification_seal


class Sealable(NamedTuple):
    """A policy or a specification that can be sealed, with its digest and any seal that it has."""

    kind: str
    reference: str
    path: Path
    digest: str
    seal: Seal | None


def sealable(catalogue: Catalogue, reference: str) -> Sealable:
    kind, path = identify(catalogue, reference)
    if kind != "specification" or path is None:
        edition = catalogue.find(reference)
        return Sealable("policy", edition.policy.reference, edition.path, edition.digest, edition.seal)
    specification = read_specification(path)
    if specification.document is None:
        raise refusal("requirements.table_not_sealed", Place(shown_path(path)))
    refuse_altered(catalogue.root, specification)
    digest, seal = specification_digest(specification), specification_seal(catalogue.root, specification)
    return Sealable(kind, specification.reference, path, digest, seal)


def seal_edition(catalogue: Catalogue, reference: str, approver: str) -> tuple[Seal, bool]:
    """The seal, and whether it is new. An edition with errors is not sealed, and a seal is never replaced."""
    found = sealable(catalogue, reference)
    if found.seal:
        return found.seal, False
    if not (approver := " ".join(approver.split())[:200]):
        raise refusal("workspace.approver_missing")
    if errors := [problem for problem in check_file(catalogue, found.path) if problem.severity == "error"]:
        raise GuardbandError(*errors)
    seal = Seal(found.reference, found.digest, date.today(), approver, seal_path(found.path))
    fields = dict(zip((found.kind, "edition"), found.reference.split("@"), strict=True))
    fields |= {"digest": seal.digest, "date": seal.date.isoformat(), "approver": approver}
    lines = "".join(f"{key}: {json.dumps(value, ensure_ascii=False)}\n" for key, value in fields.items())
    write_text(seal.path, f"format: 1\n{lines}", replace=False)
    return seal, True
