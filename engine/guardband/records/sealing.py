"""Sealing an edition."""

import json
from datetime import date

from guardband.checking.check import check_file
from guardband.problems import GuardbandError, refusal
from guardband.storage import write_text
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Seal, seal_path


def seal_edition(catalogue: Catalogue, reference: str, approver: str) -> tuple[Seal, bool]:
    """The seal, and whether it is new. An edition with errors is not sealed, and a seal is never replaced."""
    edition = catalogue.find(reference)
    if edition.seal:
        return edition.seal, False
    if not (approver := " ".join(approver.split())[:200]):
        raise refusal("workspace.approver_missing")
    if errors := [problem for problem in check_file(catalogue, edition.path) if problem.severity == "error"]:
        raise GuardbandError(*errors)
    policy = edition.policy
    seal = Seal(policy.reference, edition.digest, date.today(), approver, seal_path(edition.path))
    fields = {"policy": policy.id, "edition": policy.edition, "digest": seal.digest}
    fields |= {"date": seal.date.isoformat(), "approver": approver}
    lines = "".join(f"{key}: {json.dumps(value, ensure_ascii=False)}\n" for key, value in fields.items())
    write_text(seal.path, f"format: 1\n{lines}", replace=False)
    return seal, True
