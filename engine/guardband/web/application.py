"""The workbench's Flask application: its pages, its template filters, and its error pages."""

from contextlib import ExitStack
from pathlib import Path

from flask import Flask, Response, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from guardband.base.messages import LANGUAGES, WORKBENCH, Message, say
from guardband.base.problems import GuardbandError, Problem
from guardband.base.storage import also_readable
from guardband.judging.labels import verdict_label
from guardband.records.master_list import dates_text, state_text
from guardband.web.display_names import with_names
from guardband.web.document_life import address_of
from guardband.web.forms.limit_grid import in_print
from guardband.web.message_text import problem_text, statement_text
from guardband.web.pages import (
    account_page,
    comparison_page,
    contract_pages,
    issue_page,
    laboratory_page,
    life_pages,
    policy_pages,
    report_pages,
    signature_pages,
    specification_pages,
    start_page,
    unknown_parameters,
    usual_rule_page,
    verdict_pages,
)
from guardband.web.private_folder import private_folder
from guardband.web.runs import runs_folder
from guardband.web.workbench import LARGEST_UPLOAD, Workbench, page, swap, typed, workbench
from guardband.workspace.seals import KINDS

_AREAS = (
    start_page, account_page, verdict_pages, unknown_parameters, issue_page, report_pages, laboratory_page,
    usual_rule_page, specification_pages, policy_pages, contract_pages, comparison_page, life_pages, signature_pages,
)  # fmt: skip
# The system's own table is not asked: on Windows it is the registry, where `.js` may be plain text.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_MOST_FIELDS = 200_000


def create_app(root: Path, lang: str, private: Path | None = None) -> Flask:
    app = Flask(__name__)
    app.config.update(
        MAX_CONTENT_LENGTH=LARGEST_UPLOAD, MAX_FORM_MEMORY_SIZE=LARGEST_UPLOAD, MAX_FORM_PARTS=_MOST_FIELDS
    )
    app.extensions["workbench"] = Workbench.resumed(root, lang, private or private_folder(root))
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        workbench=app.extensions["workbench"],
        largest_upload=LARGEST_UPLOAD,
        t=_say,
        verdict_label=verdict_label,
        address_of=address_of,
        folders=KINDS,
    )
    app.jinja_env.filters["statement_text"] = statement_text
    app.jinja_env.filters["problem_text"] = lambda problem: with_names(problem_text(problem, workbench().lang))
    app.jinja_env.filters["figure"] = lambda text: in_print(text or "", workbench().lang)
    app.jinja_env.filters["dates_text"] = lambda item: dates_text(item, workbench().lang)
    app.jinja_env.filters["state_text"] = lambda item: state_text(item, workbench().lang)
    app.jinja_env.filters["with_names"] = with_names
    app.jinja_env.filters["message_text"] = lambda message: message.text(workbench().lang, WORKBENCH)
    for area in _AREAS:
        app.register_blueprint(area.routes)
    app.register_blueprint(specification_pages.routes, name="methods", url_prefix="/methods")
    app.add_url_rule("/language", "language", _change_language, methods=["POST"])
    app.before_request(_admit_own_files)
    app.teardown_request(lambda error: g.get("readable", ExitStack()).close())
    app.after_request(_with_static_type)
    app.register_error_handler(Exception, _failed)
    return app


def _admit_own_files() -> None:
    """Corrections that are not saved yet lie outside the workspace, as do the engine's own files."""
    g.readable = ExitStack()
    for folder in (runs_folder(), Path(__file__).parents[1]):
        g.readable.enter_context(also_readable(folder))


def _say(key: str, **arguments: object) -> str:
    return say(key if "." in key else f"web.{key}", workbench().lang, **arguments)


def _change_language() -> ResponseReturnValue:
    if typed("lang") in LANGUAGES:
        workbench().change_language(typed("lang"))
    back = typed("back")
    return redirect(back if back.startswith(f"{request.script_root}/") else url_for("evaluating.start"))


def _with_static_type(response: Response) -> Response:
    if request.endpoint == "static" and response.status_code == 200:
        response.mimetype = _STATIC_TYPES[Path(request.path).suffix]
    return response


def _failed(error: Exception) -> ResponseReturnValue:
    if isinstance(error, GuardbandError):
        return _failure(error.problems, 422)
    if isinstance(error, RequestEntityTooLarge):
        return _failure((Problem(Message("web.too_large", megabytes=LARGEST_UPLOAD >> 20)),), 413)
    if isinstance(error, HTTPException):
        return _failure((Problem(Message("web.no_page")),), error.code or 400)
    return _failure((Problem(Message("web.internal_error", cause=repr(error)[:300])),), 500)


def _failure(problems: tuple[Problem, ...], status: int) -> ResponseReturnValue:
    """To a script, only the message: the page stays as it is, with all that was typed."""
    if request.headers.get("X-Fragment"):
        return swap(alert=page("problems.html", problems=problems)), status
    return page("failure.html", problems=problems), status
