"""The HTTP API's Flask application and its server: who is let in, and how every error becomes an RFC 9457 problem."""

import json
import logging
import socket
from functools import partial
from http import HTTPStatus
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from flask import Flask, Response, g, request
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask
from werkzeug.exceptions import HTTPException

from guardband.base.messages import default_language
from guardband.base.problems import GuardbandError, Problem, refusal
from guardband.base.storage import confined
from guardband.http_api.bodies import JSON, LARGEST_BODY, Refused, in_body, refused
from guardband.http_api.keys import Keys
from guardband.http_api.openapi import PDF, PREFIX, PROBLEM, openapi
from guardband.http_api.routes import ROUTES, Route
from guardband.records.gate import NotIssued

_THREADS = 16
_PASSING_FAULTS = ("busy", "cannot_write")


def api_application(root: Path, lang: str) -> Flask:
    """Problems are told in `lang`, unless the request has its own."""
    app, keys = Flask(__name__, static_folder=None), Keys(root)
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_BODY, PROVIDE_AUTOMATIC_OPTIONS=False)
    app.url_map.merge_slashes = False
    app.add_url_rule(f"{PREFIX}/openapi.json", "openapi", lambda: Response(_json(openapi()), mimetype=JSON))
    for route in ROUTES:
        rule, view = PREFIX + route.path.replace("{entry}", "<int:entry>"), partial(_answer, root, keys, route)
        app.add_url_rule(rule, f"{route.method} {route.path}", view, methods=[route.method])
    app.register_error_handler(Exception, partial(_failed, lang))
    return app


def _json(data: object) -> bytes:
    return json.dumps(data, ensure_ascii=False, default=str).encode(errors="replace")


def _answer(root: Path, keys: Keys, route: Route, **in_path: int) -> Response:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    g.key = keys.find(secret.strip()) if scheme.lower() == "bearer" else None
    if g.key is None:
        raise refused(401, "service.key_needed")
    if route.issues and not g.key.may_issue:
        raise refused(403, "service.may_not_issue", name=g.key.name)
    if route.method == "GET":
        given = route.arguments.checked(route.arguments.from_texts(request.args))
    elif request.query_string:
        raise refused(400, "service.arguments_in_body")
    else:
        given = in_body(route.arguments, route.upload)
    g.lang = given.get("lang")
    with confined(root):
        answer = route.answer(root, **given, **in_path)
    if route.gives == "pdf":
        return Response(answer, mimetype=PDF)
    return Response(_json(answer), 201 if route.issues else 200, mimetype=JSON)


def _failed(lang: str, error: Exception) -> Response:
    headers: dict[str, str] = {}
    if isinstance(error, HTTPException):
        headers, error = dict(error.get_headers()), _by_status(error.code or 400)
    elif not isinstance(error, GuardbandError):
        logging.getLogger(__name__).error(request.path, exc_info=error)
        error = _by_status(500)
    usual = 503 if error.problems[0].code in _PASSING_FAULTS else 422
    status = error.status if isinstance(error, Refused) else usual
    headers |= {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return Response(_problem(status, error, g.get("lang") or lang), status, headers, content_type=PROBLEM)


def _by_status(status: int) -> Refused:
    keys = {404: "service.not_found", 405: "service.not_found", 413: "service.too_large", 500: "service.internal_error"}
    return refused(status, keys.get(status, "service.malformed"), megabytes=LARGEST_BODY >> 20)


def _problem(status: int, error: GuardbandError, lang: str) -> bytes:
    if isinstance(error, NotIssued):
        problems = [cause.to_dict(lang) for cause in error.causes]
    else:
        problems = [_as_data(problem, lang) for problem in error.problems]
    facts = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    return _json(facts | {"detail": problems[0]["text"], "problems": problems})


def _as_data(problem: Problem, lang: str) -> dict[str, Any]:
    return {"code": problem.code, "text": problem.sentence(lang), "place": str(problem.place or "") or None}


class _EarlyRefusal(ErrorTask):
    """What waitress refuses by itself, such as a body that is announced as too large, is a problem like any other."""

    def execute(self) -> None:
        asked: Any = self.request
        status = HTTPStatus(asked.error.code)
        body = _problem(status, _by_status(status), default_language())
        answer = f"{status.value} {status.phrase}", [("Content-Type", PROBLEM)], body
        asked.error = SimpleNamespace(to_response=lambda ident: answer)
        super().execute()


class _Channel(HTTPChannel):
    """One connection."""

    error_task_class = _EarlyRefusal


def listening(app: Flask, host: str, port: int) -> Any:
    """The server, which is ready for `run`."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        place = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, ValueError, TypeError) as error:
        raise refusal("cli.cannot_listen", host=host, port=port, cause=getattr(error, "strerror", error)) from None
    server: Any = create_server(
        app, sockets=[place], threads=_THREADS, max_request_body_size=LARGEST_BODY + 1, ident="guardband"
    )
    server.channel_class = _Channel
    return server
