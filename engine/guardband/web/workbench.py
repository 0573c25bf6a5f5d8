"""What the workbench's pages share: the workspace, the language, and the ways of answering."""

import hashlib
import io
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flask import Response, abort, current_app, render_template, request, send_file

from guardband.outputs.listing import Listed, listing
from guardband.problems import refusal
from guardband.storage import read_bytes
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import names_a_file
from guardband.yamlfiles.document import LARGEST_FILE

LARGEST_UPLOAD = 20 << 20


@dataclass
class Workbench:
    """One person works here, so the language and the recent evaluations are the server's. `saving` guards writes."""

    root: Path
    lang: str
    runs: dict[str, Any] = field(default_factory=dict)
    saving: threading.Lock = field(default_factory=threading.Lock)

    def catalogue(self, drafts: dict[Path, str] | None = None) -> Catalogue:
        return Catalogue(self.root, drafts=drafts)

    def listed(self, *kinds: str) -> list[Listed]:
        return listing(self.catalogue(), self.lang, kinds)


def workbench() -> Workbench:
    found: Workbench = current_app.extensions["workbench"]
    return found


def named(reference: str | None) -> str | None:
    """The browser names things by id, never by path."""
    if reference and names_a_file(reference):
        abort(404)
    return reference or None


def typed(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n")


def page(template: str, **context: Any) -> str:
    return render_template(template, **context)


def swap(values: dict[str, str] | None = None, /, **parts: str) -> dict[str, Any]:
    """An answer to the page's script: new content for elements by id, and new values for fields by name."""
    return {"parts": {"alert": "", **parts}, "values": values or {}}


def download(content: bytes, name: str) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


def stamp_of(paths: Iterable[Path]) -> str:
    """Changes whenever any of these files does."""
    contents = (read_bytes(path, LARGEST_FILE) if path.exists() else b"" for path in paths)
    return hashlib.sha256(b"\x00".join(contents)).hexdigest()


def require_unchanged(paths: Iterable[Path]) -> None:
    if typed("stamp") != stamp_of(paths):
        raise refusal("web.changed_on_disk")
