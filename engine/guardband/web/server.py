"""The local server."""

import logging
import threading
import webbrowser
from pathlib import Path
from typing import Any

from flask import Flask, redirect, request, url_for
from flask.typing import ResponseReturnValue
from waitress.server import create_server
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from guardband.messages import LANGUAGES, Message, say
from guardband.problems import GuardbandError, Problem, refusal
from guardband.web import comparing, contracts, evaluating, policies
from guardband.web.guard import Guard
from guardband.web.workbench import LARGEST_UPLOAD, Workbench, page, swap, workbench


def _failure(problems: tuple[Problem, ...], status: int) -> ResponseReturnValue:
    """To a script, only the message: the page stays as it is, with all that was typed."""
    if request.headers.get("X-Fragment"):
        return swap(alert=page("problems.html", problems=problems)), status
    return page("failure.html", problems=problems), status


def create_app(root: Path, lang: str) -> Flask:
    app = Flask(__name__, template_folder="pages")
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_UPLOAD, MAX_FORM_MEMORY_SIZE=LARGEST_UPLOAD, MAX_FORM_PARTS=20_000)
    app.extensions["workbench"] = Workbench(root, lang)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        workbench=app.extensions["workbench"],
        largest_upload=LARGEST_UPLOAD,
        t=lambda key, **arguments: say(key if "." in key else f"web.{key}", workbench().lang, **arguments),
    )
    for module in (evaluating, policies, contracts, comparing):
        app.register_blueprint(module.routes)

    @app.post("/language")
    def language() -> ResponseReturnValue:
        if request.form.get("lang") in LANGUAGES:
            workbench().lang = request.form["lang"]
        back = request.form.get("back", "")
        return redirect(back if back.startswith(f"{request.script_root}/") else url_for("evaluating.start"))

    @app.errorhandler(Exception)
    def failed(error: Exception) -> ResponseReturnValue:
        if isinstance(error, GuardbandError):
            return _failure(error.problems, 422)
        if isinstance(error, RequestEntityTooLarge):
            return _failure((Problem(Message("web.too_large", megabytes=LARGEST_UPLOAD >> 20)),), 413)
        if isinstance(error, HTTPException):
            return _failure((Problem(Message("web.no_page")),), error.code or 400)
        return _failure((Problem(Message("cli.internal_error", cause=repr(error)[:300])),), 500)

    return app


class Server:
    def __init__(self, root: Path, lang: str, port: int = 0) -> None:
        self.root = root
        guard = Guard(create_app(root, lang), root)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        try:
            server: Any = create_server(guard, host="127.0.0.1", port=port, max_request_body_size=8 * LARGEST_UPLOAD)
        except OSError as error:
            raise refusal("cli.port_taken", port=port, cause=error.strerror) from None
        self.server = server
        self.address = f"http://127.0.0.1:{server.effective_port}/?token={guard.token}"

    def run(self, open_browser: bool) -> None:
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(self.address,), daemon=True).start()
        self.server.run()
