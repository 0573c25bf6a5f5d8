"""Letting only a browser on this computer that knows the token reach the workbench."""

import secrets
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import parse_qs
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from guardband.base.messages import LANGUAGES, say
from guardband.base.storage import confined

_HEADERS = [
    ("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"),
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
]


class Guard:
    """Wraps the application, and turns away requests without the token.

    The token is the first part of every path. A cookie would also go to other ports of this computer.
    """

    def __init__(self, application: WSGIApplication, root: Path, token: str = "") -> None:
        self.application, self.root = application, root
        self.token = token or secrets.token_urlsafe(24)

    def _is_token(self, text: str) -> bool:
        return secrets.compare_digest(text.encode(), self.token.encode())

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        host = environ.get("HTTP_HOST", "")
        local = host in (f"{name}:{environ['SERVER_PORT']}" for name in ("127.0.0.1", "localhost"))
        own = local and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"
        first, _, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if own and self._is_token(first):
            environ["SCRIPT_NAME"], environ["PATH_INFO"] = f"/{self.token}", f"/{rest}"
            with confined(self.root):
                return self.application(
                    environ, lambda status, headers, *more: start_response(status, [*headers, *_HEADERS], *more)
                )
        if own and self._is_token(parse_qs(environ.get("QUERY_STRING", "")).get("token", [""])[0]):
            start_response("303 See Other", [("Location", f"/{self.token}/"), *_HEADERS])
            return []
        start_response("403 Forbidden", [("Content-Type", "text/html; charset=utf-8"), *_HEADERS])
        return [_way_in().encode()]


def _way_in() -> str:
    """The page for a browser without the token. It tells nothing of the workspace."""
    sections = "".join(
        f'<section lang="{lang}"><h2>{say("web.forbidden_title", lang)}</h2><p>{say("web.forbidden", lang)}</section>'
        for lang in LANGUAGES
    )
    return (
        f'<!doctype html><html lang="{LANGUAGES[0]}"><title>guardband</title><main><h1>guardband</h1>{sections}</main>'
    )
