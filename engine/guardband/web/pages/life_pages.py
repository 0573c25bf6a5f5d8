"""What the pages of all controlled documents share: the state, approval, the next edition, and deleting a draft."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, url_for
from markupsafe import Markup

from guardband.audit.check.checker import check_file
from guardband.audit.diff.comparer import compare
from guardband.base.messages import WORKBENCH, say
from guardband.base.problems import GuardbandError, Problem, refusal
from guardband.records.approval import approve, discard, obstacles, why_kept
from guardband.records.issued_under import IssuedUnder
from guardband.records.listing import listed, listing
from guardband.records.master_list import master_list
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.web.display_names import names_by_reference
from guardband.web.document_life import address_of, document_of, is_locked, next_draft, watched_files
from guardband.web.pages.policy_views import policy_review
from guardband.web.policy_drafts import saved_draft
from guardband.web.workbench import download, page, stamp_of, swap, typed, typed_line, workbench
from guardband.workspace.controlled import ControlledDocument, edition_order
from guardband.workspace.documents import editions_of
from guardband.workspace.letterhead import letterhead_of
from guardband.workspace.seals import KINDS

routes = Blueprint("life", __name__)
_KINDS = {folder: kind for kind, folder in KINDS.items()}
_DOCUMENT = f"/<any({', '.join(_KINDS)}):folder>/<reference>"
_MOST_CHANGES = 40
_UNFILLED = "unfilled_blank"


def _address(endpoint: str, document: ControlledDocument) -> str:
    return url_for(f"life.{endpoint}", folder=KINDS[document.kind], reference=document.reference)


def life_part(document: ControlledDocument) -> Markup:
    catalogue, issued = workbench().catalogue(), IssuedUnder(workbench().root)
    editions = editions_of(catalogue, document.kind, document.id)
    latest = editions[-1] if editions and editions[-1].edition != document.edition else None
    html = page(
        "life.html",
        document=document,
        item=listed(catalogue, document),
        locked=document.kind != "contract" and is_locked(document.kind, document.reference, document.path),
        later_draft=latest if latest and not is_locked(latest.kind, latest.reference, latest.path) else None,
        latest=latest,
        reports=len(issued.naming(document.kind, document.reference)),
        deletable=why_kept(catalogue, document, issued) is None,
        stamp=stamp_of(watched_files(document)),
        addresses={name: _address(name, document) for name in ("review", "start_next", "delete")},
    )
    return Markup(html)


def _earlier(document: ControlledDocument) -> ControlledDocument | None:
    editions = editions_of(workbench().catalogue(), document.kind, document.id)
    earlier = [each for each in editions if edition_order(each.edition) < edition_order(document.edition)]
    return next((each for each in reversed(earlier) if not each.shipped or each.approval), None)


def _is_shown(problem: Problem, is_policy: bool, is_sound: bool) -> bool:
    """Errors hide the warnings, and a rule's review has its own list of those."""
    if not is_sound:
        return problem.severity == "error"
    return problem.code == "reaches_back" or not (is_policy or problem.code == "changed_since_approval")


def review_part(document: ControlledDocument) -> str:
    """What the approver should read: when it applies, what it changes, and the warnings."""
    catalogue, lang, earlier = workbench().catalogue(), workbench().lang, _earlier(document)
    problems = obstacles(catalogue, document, IssuedUnder(workbench().root))
    problems = [replace(each, severity="error") if each.code == _UNFILLED else each for each in problems]
    is_sound = not any(each.severity == "error" for each in problems)
    changes = []
    if earlier and is_sound and document.kind == "specification":
        found = compare(catalogue, earlier.reference, document.reference, lang).changes
        changes = [each.text for each in found if each.category == "verdict"]
    is_policy = document.kind == "policy" and is_sound
    return page(
        "review.html",
        document=document,
        name=names_by_reference(document.kind).get(document.reference, document.reference),
        earlier=earlier,
        changes=changes[:_MOST_CHANGES],
        more_changes=len(changes[_MOST_CHANGES:]),
        of_policy=Markup(policy_review(saved_draft(document.reference))) if is_policy else "",
        problems=[each for each in problems if _is_shown(each, is_policy, is_sound)],
        is_sound=is_sound,
        signatories=letterhead_of(workbench().root).signatories,
        stamp=stamp_of(watched_files(document)),
        address=_address("seal", document),
        back=typed("back_to"),
    )


@routes.post(f"{_DOCUMENT}/review")
def review(folder: str, reference: str) -> dict[str, Any]:
    return swap(dialog=review_part(document_of(_KINDS[folder], reference)))


def _as_shown(folder: str, reference: str) -> ControlledDocument:
    document = document_of(_KINDS[folder], reference)
    if typed("stamp") != stamp_of(watched_files(document)):
        raise refusal("web.changed_since_shown")
    return document


def approve_as_typed(document: ControlledDocument) -> None:
    """At the command line a blank that is left unfilled is a warning. Here it stops the approval."""
    catalogue = workbench().catalogue()
    if unfilled := [each for each in check_file(catalogue, document.path, document.kind) if each.code == _UNFILLED]:
        raise GuardbandError(*(replace(each, severity="error", place=None) for each in unfilled))
    approve(catalogue, document, typed_line("approver"))


@routes.post(f"{_DOCUMENT}/seal")
def seal(folder: str, reference: str) -> dict[str, Any]:
    """Of the very files that were reviewed. `back_to` names a form of the page that the work goes on in."""
    with workbench().saving:
        approve_as_typed(document := _as_shown(folder, reference))
    workbench().evaluations.clear()
    if form := typed("back_to"):
        return swap() | {"refresh": form}
    return {"go": address_of(document.kind, document.reference)}


@routes.post(f"{_DOCUMENT}/next")
def start_next(folder: str, reference: str) -> dict[str, Any]:
    with workbench().saving:
        document = document_of(_KINDS[folder], reference)
        if document.kind == "contract":
            raise refusal("control.contract_has_no_editions")
        return {"go": address_of(document.kind, next_draft(document).reference)}


@routes.post(f"{_DOCUMENT}/delete")
def delete(folder: str, reference: str) -> dict[str, Any]:
    with workbench().saving:
        discard(workbench().catalogue(), _as_shown(folder, reference))
    return {"go": url_for("specifications.index" if folder == "methods" else f"{folder}.index")}


@routes.get("/master-list.pdf")
def master() -> Response:
    lang = workbench().lang
    items = listing(workbench().catalogue(), lang, shown_in=WORKBENCH, only_own=True)
    content = master_list(DocumentTemplates(workbench().root), items, lang, "pdf")
    return download(content, f"{say('web.file_master_list', lang)}.pdf")
