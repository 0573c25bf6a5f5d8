"""The page "Compare": two editions, and the results or issued statements whose verdict would change."""

import tempfile
from pathlib import Path

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue
from markupsafe import Markup

import guardband
from guardband.api.workspace_functions import diff_with_progress
from guardband.audit.diff.comparison import Comparison
from guardband.audit.diff.comparison_content import comparison_content
from guardband.base.messages import WORKBENCH
from guardband.base.problems import GuardbandError, refusal
from guardband.reports.content.comparison_blocks import comparison_blocks
from guardband.reports.content.rule_documents import comparison_document
from guardband.reports.render.document_templates import DocumentTemplates
from guardband.web.display_names import names_by_reference, names_of
from guardband.web.runs import upload
from guardband.web.workbench import download, named, page, swap, typed, workbench

routes = Blueprint("comparing", __name__, url_prefix="/compare")
ROWS_SHOWN = 500
_KINDS = ("policy", "specification", "methods", "contract")
_DOWNLOADS = {"download": "html", "pdf": "pdf"}


@routes.get("/")
def start() -> str:
    old, new = (named(request.args.get(side)) or "" for side in ("old", "new"))
    return page(
        "compare.html",
        items=names_of(*_KINDS),
        kinds=_KINDS,
        chosen={"old": old, "new": new},
        results=Markup(_shown(old, new) if old and new else ""),
    )


def _comparison(old: str, new: str) -> Comparison:
    """On the file that was given, else on whatever was issued under the earlier."""
    (content, name), root, lang = upload(), workbench().root, workbench().lang
    if not name:
        has_reports = bool(workbench().reports())
        return diff_with_progress(workbench().counting, old, new, lang=lang, workspace=root, register=has_reports)
    if not content.strip():
        raise refusal("web.empty_upload", name=name)
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        (results := Path(folder, "results" + Path(name).suffix[:6])).write_bytes(content)
        policy = named(typed("policy")) if old in names_by_reference("specification", "methods") else None
        limits = named(typed("limits"))
        return guardband.diff(old, new, results=results, lang=lang, workspace=root, limits=limits, policy=policy)


def _shown(old: str, new: str) -> str:
    """A fault takes the place of an earlier comparison."""
    try:
        comparison = _comparison(old, new)
    except GuardbandError as error:
        return page("problems.html", problems=error.problems)
    content = comparison_content(comparison, WORKBENCH)
    return page(
        "comparison.html",
        **comparison_blocks(comparison, content, ROWS_SHOWN),
        title=content["title"],
        is_cut=len(content["rows"]) > ROWS_SHOWN,
        most=ROWS_SHOWN,
    )


@routes.post("/")
def run() -> ResponseReturnValue:
    old, new = named(typed("old")), named(typed("new"))
    if not old or not new:
        raise refusal("web.choose_two")
    if kind := _DOWNLOADS.get(typed("action")):
        content = comparison_document(DocumentTemplates(workbench().root), _comparison(old, new), kind)
        return download(content, f"{old}--{new}.{kind}")
    return swap(results=_shown(old, new)) | {"address": url_for(".start", old=old, new=new)}
