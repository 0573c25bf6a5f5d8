"""Listing the policies, specifications and contracts of a workspace, broken ones included."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from guardband.base.problems import GuardbandError
from guardband.base.storage import SHIPPED
from guardband.requirements.contract import read_contract
from guardband.requirements.specification_loader import read_specification
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import files_of_kind
from guardband.workspace.seals import refuse_altered, specification_seal


@dataclass(frozen=True)
class Listed:
    """One line of the list.

    `type` is `policy`, `specification` or `contract`. A contract's `title` is its client.
    """

    type: str
    id: str
    edition: str
    path: Path
    title: str = ""
    valid_from: date | None = None
    valid_until: date | None = None
    shipped: bool = False
    sealed: bool = False
    problem: str = ""

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}" if self.edition else self.id


def _read(catalogue: Catalogue, kind: str, reference: str, path: Path, lang: str, shown_in: str) -> Listed:
    name, _, number = reference.partition("@")
    try:
        if kind == "policy":
            edition = catalogue.trusted(catalogue.load(path))
            policy = edition.policy
            about = (policy.title[lang], policy.valid_from, policy.valid_until)
            return Listed(kind, name, number, path, *about, shipped=edition.shipped, sealed=bool(edition.seal))
        if kind == "specification":
            refuse_altered(catalogue.root, specification := read_specification(path))
            sealed = bool(specification_seal(catalogue.root, specification))
            return Listed(kind, name, number, path, specification.title[lang], sealed=sealed)
        contract = read_contract(path)
        return Listed(kind, name, number, path, contract.client, contract.valid_from, contract.valid_until)
    except GuardbandError as error:
        shipped = path.is_relative_to(SHIPPED / "policies")
        return Listed(kind, name, number, path, shipped=shipped, problem=error.problems[0].text(lang, shown_in))


def listing(
    catalogue: Catalogue,
    lang: str,
    kinds: tuple[str, ...] = ("policy", "specification", "contract"),
    shown_in: str = "",
) -> list[Listed]:
    found = []
    for kind in kinds:
        if kind == "policy":
            files = [(reference, catalogue.paths(reference)[0]) for reference in catalogue.references()]
        else:
            files = [
                (reference, path) for reference, paths in files_of_kind(catalogue.root, kind).items() for path in paths
            ]
        found += [_read(catalogue, kind, reference, path, lang, shown_in) for reference, path in files]
    return found
