"""Compare: two editions, and the results whose verdict would change."""

import tempfile
from pathlib import Path

from flask import Blueprint
from flask.typing import ResponseReturnValue

from guardband.api.arguments import make_request
from guardband.comparing.diff import compare
from guardband.documents.layouts import DocumentLayouts
from guardband.documents.pages import comparison_content, comparison_page, comparison_sides
from guardband.problems import refusal
from guardband.web.evaluating import upload
from guardband.web.workbench import download, named, page, swap, typed, workbench

routes = Blueprint("comparing", __name__, url_prefix="/compare")
ROWS_SHOWN = 500


@routes.get("/")
def start() -> str:
    return page("compare.html", items=workbench().listed("policy", "contract", "specification"))


@routes.post("/")
def run() -> ResponseReturnValue:
    old, new = named(typed("old")), named(typed("new"))
    if not old or not new:
        raise refusal("web.choose_two")
    content, name = upload()
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        (results := Path(folder, "results" + Path(name).suffix[:6])).write_bytes(content)
        reading = make_request(limits=named(typed("limits")))
        comparison = compare(workbench().catalogue(), old, new, workbench().lang, results if content else None, reading)
    if typed("action") == "download":
        return download(comparison_page(DocumentLayouts(workbench().root), comparison).encode(), f"{old}--{new}.html")
    return swap(
        results=page(
            "comparison.html", **comparison_content(comparison), **comparison_sides(comparison), most=ROWS_SHOWN
        )
    )
