"""A controlled document in the workbench: whether it may still be edited, and the draft that takes changes."""

from pathlib import Path
from typing import Any

from flask import url_for

from guardband.records.issued_under import IssuedUnder
from guardband.web.policy_drafts import saved_draft
from guardband.web.workbench import named, page, stamp_of, swap, typed, workbench
from guardband.workspace.controlled import ControlledDocument
from guardband.workspace.documents import document_at, newest
from guardband.workspace.new_files import start_list, start_policy

_PAGES = {"policy": "policies.editor", "specification": "specifications.editor", "methods": "methods.editor"}


def document_of(kind: str, reference: str) -> ControlledDocument:
    return newest(workbench().catalogue(), kind, named(reference) or "")


def address_of(kind: str, reference: str, **arguments: Any) -> str:
    if kind == "contract":
        return url_for("contracts.detail", name=reference, **arguments)
    return url_for(_PAGES[kind], reference=reference, **arguments)


def is_locked(kind: str, reference: str, path: Path) -> bool:
    """An edition no longer changes once it is sealed, or a report was issued under it. Its file may be broken."""
    catalogue, (name, _, edition) = workbench().catalogue(), reference.partition("@")
    is_kept = catalogue.seals_of(kind, name, edition, path) or not path.resolve().is_relative_to(catalogue.root)
    return bool(is_kept or IssuedUnder(catalogue.root).naming(kind, reference))


def next_draft(document: ControlledDocument) -> ControlledDocument:
    """The draft that comes after this edition: the one there is, or else a new copy of the latest edition."""
    catalogue, kind, name = workbench().catalogue(), document.kind, document.id
    latest = newest(catalogue, kind, name)
    if latest.edition != document.edition and not is_locked(kind, latest.reference, latest.path):
        return latest
    if kind == "policy":
        return document_at(workbench().catalogue(), kind, next(iter(start_policy(catalogue, name, name).files)))
    return document_at(catalogue, kind, start_list(catalogue, kind, name, name))


def watched_files(document: ControlledDocument) -> list[Path]:
    """Those that must be as they were shown, when the document is saved, approved or deleted."""
    if document.kind != "policy":
        return [document.path]
    return saved_draft(document.reference).watched()


def conflict(paths: list[Path], form: str) -> dict[str, Any] | None:
    """The answer to a save over files that have changed since they were shown; None if saving may go on.

    Saving again changes nothing. Only the answer's own button overwrites, and only the files as they are now.
    """
    stamp = stamp_of(paths)
    if typed("stamp") == stamp or typed("overwrite") == stamp:
        return None
    return swap(alert=page("conflict.html", form=form, stamp=stamp))


def locked_meanwhile(kind: str, reference: str, path: Path, form: str) -> tuple[dict[str, Any], int] | None:
    """The answer to a save over an edition that can no longer change. It offers to make the next edition of it."""
    return (swap(alert=page("locked.html", form=form)), 422) if is_locked(kind, reference, path) else None
