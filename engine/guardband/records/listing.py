"""Listing a workspace's controlled documents with their states, broken ones included."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from guardband.base.problems import GuardbandError
from guardband.base.storage import SHIPPED
from guardband.base.yaml_document import Document, read_document
from guardband.records.issued_under import IssuedUnder, references_in
from guardband.requirements.contract import build_contract
from guardband.requirements.methods import build_methods, read_methods
from guardband.requirements.specification_loader import build_specification
from guardband.workspace.catalogue import SUFFIXES, Catalogue
from guardband.workspace.controlled import EXPIRED, SUPERSEDED, ControlledDocument, state_of
from guardband.workspace.documents import document_at, named_by_others, successor_of
from guardband.workspace.editions import Edition
from guardband.workspace.lookup import files_of_kind, tables_of_methods
from guardband.workspace.seals import KINDS, approval_path
from guardband.workspace.usual_rule import usual_rule


@dataclass(frozen=True)
class Listed:
    """One line of the list.

    `type` is `policy`, `specification`, `methods` or `contract`. A contract's `title` is its client. `sealed` is true
    of a shipped rule too, but only the laboratory is an `approver`. `state` is today's; see `workspace/controlled.py`.
    A document is `own` if the laboratory wrote, approved or used it, and `in_use` while it may also be chosen.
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
    state: str = ""
    approver: str = ""
    approved_on: date | None = None
    superseded_by: str = ""
    superseded_from: date | None = None
    digest: str = ""
    own: bool = True
    in_use: bool = True

    @property
    def reference(self) -> str:
        return f"{self.id}@{self.edition}" if self.edition else self.id


def listing(
    catalogue: Catalogue, lang: str, kinds: Iterable[str] = KINDS, shown_in: str = "", *, only_own: bool = False
) -> list[Listed]:
    found = []
    for kind in kinds:
        used = _policies_used(catalogue) if kind == "policy" else set()
        for reference, path in _files(catalogue, kind):
            name, _, edition = reference.partition("@")
            shipped = path.is_relative_to(SHIPPED / "policies")
            if (
                only_own
                and shipped
                and not (reference in used or approval_path(catalogue.root, name, edition).exists())
            ):
                continue
            try:
                read = read_document(path) if kind != "policy" and path.suffix.lower() in SUFFIXES else None
                document = document_at(catalogue, kind, path, read)
                title = _title(catalogue, document, read, lang)
                found.append(replace(listed(catalogue, document, used), title=title))
            except GuardbandError as error:
                problem = error.problems[0].text(lang, shown_in)
                found.append(Listed(kind, name, edition, path, shipped=shipped, problem=problem))
    return found


def _files(catalogue: Catalogue, kind: str) -> Iterator[tuple[str, Path]]:
    """A workspace's copy of a shipped rule stands for both."""
    for reference, paths in files_of_kind(catalogue, kind).items():
        yield from ((reference, path) for path in (paths[:1] if kind == "policy" else paths))
    yield from ((path.stem, path) for path in (tables_of_methods(catalogue) if kind == "methods" else ()))


def _policies_used(catalogue: Catalogue) -> set[str]:
    """Those that a contract or a specification names, the usual rule, and those that a report was issued under."""
    issued = (name for each in IssuedUnder(catalogue.root).reports for name in references_in(each, "policy"))
    named = {*named_by_others(catalogue, "policy"), usual_rule(catalogue.root)[0], *issued}
    return named | {catalogue.references(name)[-1] for name in named if name in catalogue.index}


def _title(catalogue: Catalogue, document: ControlledDocument, read: Document | None, lang: str) -> str:
    """Refuses a document that could not be used. A policy and a plain table have not been `read`."""
    document.refuse_altered()
    if isinstance(document, Edition):
        return catalogue.trusted(document).policy.title[lang]
    if read is None:
        return read_methods(document.path).title[lang]
    if document.kind == "contract":
        return build_contract(read, document.path).client
    return (build_methods if document.kind == "methods" else build_specification)(read, document.path).title[lang]


def listed(catalogue: Catalogue, document: ControlledDocument, used: Container[str] = ()) -> Listed:
    """Without its title. `used` has the references of the shipped rules that the laboratory uses."""
    approval, successor = document.approval, successor_of(catalogue, document)
    state = state_of(document, successor, date.today())
    own = not document.shipped or bool(approval) or document.reference in used
    return Listed(
        document.kind,
        document.id,
        document.edition,
        document.path,
        valid_from=document.valid_from,
        valid_until=document.valid_until,
        shipped=document.shipped,
        sealed=bool(approval if document.kind == "contract" else document.seal),
        state=state,
        approver=approval.approver if approval else "",
        approved_on=approval.date if approval else None,
        superseded_by=successor.reference if successor else "",
        superseded_from=successor.valid_from if successor else None,
        digest=document.digest,
        own=own,
        in_use=own and state not in (SUPERSEDED, EXPIRED),
    )


def to_choose_from(items: list[Listed]) -> list[Listed]:
    """Those in use. A laboratory that has no rule yet gets the latest edition of each shipped one."""
    latest = {each.id: each for each in items if each.shipped}
    has_rule = any(each.in_use and each.type == "policy" for each in items)
    return [each for each in items if each.in_use or (not has_rule and latest.get(each.id) is each)]
