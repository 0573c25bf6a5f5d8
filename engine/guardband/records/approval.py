"""Approving a controlled document of any kind, and deleting a draft."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from guardband.audit.check.checker import check_file
from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, refusal
from guardband.base.storage import permitted, shown_path
from guardband.base.yaml_document import read_text
from guardband.core.wording.templates import wording_folder
from guardband.records.issued_under import IssuedUnder
from guardband.records.register import Register
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.documents import named_by_others, newest
from guardband.workspace.editions import Edition
from guardband.workspace.letterhead import LETTERHEAD, letterhead_of
from guardband.workspace.lookup import identify
from guardband.workspace.seals import KINDS, PROJECT, Seal, approval_path, seal_path, write_seal

_LONGEST_NAME = 200
# The warnings that `seal` repeats to the approver.
_TOLD = ("terms_moved", "reaches_back", "unfilled_blank")


@dataclass(frozen=True)
class Approval:
    """A document's seal, whether it was written just now, and what the approver should know."""

    seal: Seal
    is_new: bool
    warnings: tuple[Problem, ...] = ()


def document_named(catalogue: Catalogue, reference: str) -> ControlledDocument:
    """Of any kind. A bare id stands for the latest edition."""
    kind, path = identify(catalogue, reference)
    return newest(catalogue, kind if kind in KINDS else "policy", str(path) if path else reference)


def obstacles(catalogue: Catalogue, document: ControlledDocument, issued: IssuedUnder) -> list[Problem]:
    """The errors that stand in the way of approval, and the warnings that do not."""
    place = Place(shown_path(document.path))
    if document.data is None:
        return [Problem(Message("requirements.table_not_sealed"), place)]
    found = check_file(catalogue, document.path, document.kind)
    if any(problem.severity == "error" for problem in found):
        return found
    for change in (*issued.changes(document), *issued.reached_by(document)):
        if change.code in _TOLD:
            found.append(Problem(change, place, severity="warning"))
        else:
            found.append(Problem(change, place, Message(f"control.restore_{change.code}", id=document.id)))
    return found


def approve(catalogue: Catalogue, document: ControlledDocument, approver: str) -> Approval:
    """One that is approved already keeps its seal."""
    document.refuse_altered()
    if document.approval:
        return Approval(document.approval, is_new=False)
    name, issued = _signatory(catalogue.root, approver), IssuedUnder(catalogue.root)
    found = obstacles(catalogue, document, issued)
    if errors := [problem for problem in found if problem.severity == "error"]:
        raise GuardbandError(*errors)
    edition, path = _next_seal(catalogue.root, document)
    write_seal(seal := Seal(document.kind, document.id, edition, document.digest, date.today(), name, path))
    return Approval(seal, is_new=True, warnings=tuple(each for each in found if each.code in _TOLD))


def _signatory(root: Path, typed: str) -> str:
    """Anyone may approve in a laboratory that lists no signatories."""
    name, listed = " ".join(typed.split())[:_LONGEST_NAME], [each.name for each in letterhead_of(root).signatories]
    if name in ("", PROJECT):
        raise refusal("workspace.approver_missing")
    if listed and name not in listed:
        hint = Message("terms.choose_from", names=listed)
        raise refusal("control.not_a_signatory", None, hint, name=name, file=LETTERHEAD.as_posix())
    return name


def _next_seal(root: Path, document: ControlledDocument) -> tuple[str, Path]:
    """The new seal's `edition` and its file."""
    if document.kind != "contract":
        path = approval_path(root, document.id, document.edition) if document.seals else seal_path(document.path)
        return document.edition, path
    number = 1 + max((int(seal.edition) for seal in document.seals if seal.edition.isdecimal()), default=0)
    return str(number), document.path.with_suffix(f".{number}.seal")


def why_kept(catalogue: Catalogue, document: ControlledDocument, issued: IssuedUnder) -> Message | None:
    """Why this document cannot be deleted. None for a draft that nothing rests on."""
    reference = document.reference
    if document.shipped or document.data is None or catalogue.root / KINDS[document.kind] not in document.path.parents:
        return Message("control.not_own", reference=reference)
    if document.seals:
        return Message("control.kept_approved", reference=reference)
    if issued.naming(document.kind, reference):
        return Message("control.kept_issued", reference=reference)
    names = named_by_others(catalogue, document.kind)
    is_only_edition = len(catalogue.index_of(document.kind).get(document.id, ())) < 2
    if users := names.get(reference) or (is_only_edition and names.get(document.id)):
        return Message("control.kept_named", reference=reference, names=users)
    return None


def discard(catalogue: Catalogue, document: ControlledDocument) -> list[Path]:
    """Deletes a draft, and a policy's wording if nothing else uses it. Returns the files deleted."""
    issued = IssuedUnder(catalogue.root, Register(catalogue.root).entries())
    if reason := why_kept(catalogue, document, issued):
        raise GuardbandError(Problem(reason))
    paths = [document.path, *(_own_wording(catalogue, document) if isinstance(document, Edition) else ())]
    for path in paths:
        try:
            permitted(path, writing=True).unlink()
        except OSError as error:
            raise refusal("files.cannot_write", Place(shown_path(path)), cause=error.strerror) from None
        for folder in (each for each in path.parents[:2] if catalogue.root in each.parent.parents):
            with suppress(OSError):
                folder.rmdir()
    return paths


def _own_wording(catalogue: Catalogue, edition: Edition) -> Iterator[Path]:
    wording = edition.policy.document.data["wording"]
    folder = catalogue.root / wording_folder(wording)
    others = [*catalogue.root.glob("policies/**/*.y*ml"), *catalogue.root.glob("templates/**/*.j2")]
    if not any(wording in read_text(path) for path in others if path != edition.path and path.parent != folder):
        yield from (
            path
            for path in sorted(folder.glob("*"))
            if path.name in {each.file_name for each in edition.wordings.values()}
        )
