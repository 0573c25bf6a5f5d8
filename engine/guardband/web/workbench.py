"""What the workbench's pages share: the workspace, the language, reading forms and sending answers."""

import hashlib
import io
import re
import threading
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import Any

from flask import Response, abort, current_app, has_request_context, render_template, request, send_file
from werkzeug.datastructures import MultiDict

from guardband.base.messages import LANGUAGES
from guardband.base.names import fold
from guardband.base.storage import read_bytes
from guardband.base.yaml_document import LARGEST_FILE, Text
from guardband.records.issued_reports import IssuedReport, ReportFilter, reports_in
from guardband.records.register import Register
from guardband.web.private_folder import recall, remember
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.lookup import names_a_file

LARGEST_UPLOAD = 20 << 20
_LANGUAGE = "language.json"


@dataclass
class Workbench:
    """The state of the running workbench.

    One person works here, so the language and the recent evaluations are the server's. `saving` guards writes.

    `private` is that person's own folder, outside the workspace.
    """

    root: Path
    chosen_lang: str
    private: Path
    evaluations: dict[str, Any] = field(default_factory=dict)
    saving: threading.RLock = field(default_factory=threading.RLock)
    progress: dict[str, int] = field(default_factory=dict)

    @property
    def lang(self) -> str:
        """A page that is open keeps its language, whatever is chosen in another tab."""
        of_page = request.headers.get("X-Language", "") if has_request_context() else ""
        return of_page if of_page in LANGUAGES else self.chosen_lang

    @contextmanager
    def counting(self, total: int) -> Iterator[Callable[[int], None]]:
        """Keeps the `progress` of a long task, which the page asks for while it waits."""
        self.progress = counts = {"done": 0, "total": total}
        try:
            yield lambda done: counts.update(done=counts["done"] + done)
        finally:
            self.progress = {}

    @classmethod
    def resumed(cls, root: Path, lang: str, private: Path) -> "Workbench":
        """In the language that was last chosen, else in `lang`."""
        chosen = recall(private / _LANGUAGE).get("lang")
        return cls(root.resolve(), chosen if chosen in LANGUAGES else lang, private)

    def change_language(self, lang: str) -> None:
        self.chosen_lang = lang
        self.evaluations.clear()
        remember(self.private / _LANGUAGE, lang=lang)

    def catalogue(self, drafts: dict[Path, str] | None = None) -> Catalogue:
        return Catalogue(self.root, drafts=drafts)

    def reports(self) -> list[IssuedReport]:
        return reports_in(Register(self.root).readable()[0], ReportFilter())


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


def typed_line(name: str) -> str:
    return " ".join(typed(name).split())


def typed_rows(prefix: str) -> list[MultiDict[str, str]]:
    """The fields `prefix.N.name`, as a row for each N, in the order of the page."""
    rows: dict[str, MultiDict[str, str]] = {}
    for key, values in request.form.lists():
        if found := re.fullmatch(rf"{prefix}\.([0-9]+)\.(.+)", key, re.DOTALL):
            rows.setdefault(found[1], MultiDict()).setlist(found[2], [value.strip() for value in values])
    return list(rows.values())


def shown_text(value: Any) -> str:
    return Text.of(value)[workbench().lang]


def reworded(old: Any, text: str) -> Any:
    """A text that is kept in two languages changes only in the page's."""
    if text == shown_text(old):
        return old
    return old | {workbench().lang: text} if text and isinstance(old, dict) else text


def filled(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def free_id(title: str, taken: Container[str], otherwise: str) -> str:
    """An id made from what the user called a thing, who never has to see it."""
    stem = "-".join(re.findall("[a-z0-9]+", fold(title)))[:50].rstrip("-")
    # The names that Windows keeps for devices are all this short.
    stem = stem if len(stem) > 4 else f"{otherwise}-{stem}".rstrip("-")
    return next(name for name in chain([stem], (f"{stem}-{number}" for number in count(2))) if name not in taken)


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
