"""The page "Laboratory": its name, its logo, and the people who sign."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import product
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request, url_for
from werkzeug.datastructures import MultiDict

from guardband.base.messages import LANGUAGES, say
from guardband.base.problems import GuardbandError, refusal
from guardband.base.storage import atomic, read_bytes, write_text
from guardband.base.yaml_document import parse_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.base.yaml_schema import valid_data
from guardband.records.register import DEFAULT_PATTERN, number_after
from guardband.web.controls import typed_into_form
from guardband.web.document_life import conflict
from guardband.web.pages.usual_rule_page import usual_choices
from guardband.web.workbench import (
    LARGEST_UPLOAD,
    filled,
    page,
    reworded,
    shown_text,
    stamp_of,
    typed,
    typed_line,
    typed_rows,
    workbench,
)
from guardband.workspace.letterhead import FOLDER, LETTERHEAD, letterhead_of
from guardband.workspace.logo import LARGEST_LOGO, logo_as_png
from guardband.workspace.new_files import add_schemas

routes = Blueprint("laboratory", __name__, url_prefix="/laboratory")
_BLANK = "# yaml-language-server: $schema=../../../schemas/letterhead.schema.json\nformat: 1\n"
# For each field of the letterhead that names a file: the file's name by its first bytes.
_FILES = {
    "logo": {b"\x89PNG\r\n\x1a\n": "logo.png", b"\xff\xd8\xff": "logo.jpg"},
    "word_file": {b"PK\x03\x04": "letterhead.docx"},
}
_BLANKS = ("number", "year", "month", "day")


def is_named() -> bool:
    with suppress(GuardbandError):
        return bool(letterhead_of(workbench().root).laboratory[workbench().lang])
    return True


def _path() -> Path:
    return workbench().root / LETTERHEAD


def _saved() -> tuple[str, dict[str, Any]]:
    text = read_text(_path()) if _path().exists() else _BLANK
    data = valid_data(document := parse_document(text, _path().name), "letterhead")
    document.raise_problems()
    return text, data


@routes.get("/")
def form() -> str:
    _, data = _saved()
    people = [
        {**person, "role": shown_text(person.get("role")), "was": at, "statements": person.get("statements", True)}
        for at, person in enumerate(data.get("signatories", ()))
    ]
    return page(
        "laboratory.html",
        data=data,
        name=shown_text(data.get("laboratory")),
        lines="\n".join(map(shown_text, data.get("lines", ()))),
        people=people,
        numbering=bracketed(data.get("numbering", DEFAULT_PATTERN)),
        stamp=stamp_of([_path()]),
    )


@routes.get("/logo")
def logo() -> Response:
    name = _saved()[1].get("logo") or abort(404)
    content = read_bytes(workbench().root / FOLDER / name, LARGEST_UPLOAD)
    return Response(content, mimetype="image/png" if name.endswith(".png") else "image/jpeg")


def _people(saved: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """Only a row that is new and untouched is passed over."""
    for number, row in enumerate(typed_rows("people"), 1):
        if row.get("name"):
            yield _person(row, saved)
        elif row.get("was") or row.get("role") or "opinions" in row:
            raise refusal("web.signer_without_name", number=number)


def _person(row: MultiDict[str, str], saved: list[dict[str, Any]]) -> dict[str, Any]:
    old = {str(at): person for at, person in enumerate(saved)}.get(row.get("was", ""), {})
    person = filled({"name": " ".join(row["name"].split()), "role": reworded(old.get("role"), row.get("role", ""))})
    return person | {right: right in row for right in ("statements", "opinions")}


def bracketed(pattern: str) -> str:
    """A pattern of numbers with its blanks in the page's words."""
    for blank in _BLANKS:
        pattern = pattern.replace(f"{{{blank}}}", f"[{say(f'web.numbering_{blank}', workbench().lang)}]")
    return pattern


def _numbering() -> str:
    pattern = typed_line("numbering") or DEFAULT_PATTERN
    for blank, lang in product(_BLANKS, LANGUAGES):
        pattern = pattern.replace(f"[{say(f'web.numbering_{blank}', lang)}]", f"{{{blank}}}")
    try:
        number_after((), pattern.replace("[", "{"), date.today())
    except GuardbandError:
        raise refusal("web.bad_numbering") from None
    return "" if pattern == DEFAULT_PATTERN else pattern


def _typed_data(old: dict[str, Any]) -> dict[str, Any]:
    lines = {shown_text(line): line for line in old.get("lines", ())}
    annex = {
        "item": typed("item").replace("sample", ""),
        "round": bool(typed("round")),
        "show": [line.strip() for line in typed("show").splitlines() if line.strip()],
    }
    fields = {
        "laboratory": reworded(old.get("laboratory"), typed_line("laboratory")),
        "lines": [lines.get(line, line) for line in map(str.strip, typed("lines").splitlines()) if line],
        "signatories": list(_people(old.get("signatories", []))),
        "numbering": _numbering(),
        "annex": filled(old.get("annex", {}) | annex),
    }
    return filled(old | fields | {key: "" for key in _FILES if typed(f"remove_{key}")})


def _uploads() -> dict[str, tuple[str, bytes]]:
    found = {}
    for key, names in _FILES.items():
        if (file := request.files.get(key)) and file.filename:
            content = file.read()
            name = next((name for start, name in names.items() if content.startswith(start)), None)
            if name is None:
                raise refusal(f"web.bad_{key}", name=file.filename)
            if key == "logo" and len(content) > LARGEST_LOGO:
                raise refusal("web.bad_logo", name=file.filename)
            found[key] = ("logo.png", logo_as_png(content, file.filename)) if key == "logo" else (name, content)
    return found


@routes.post("/")
def save() -> dict[str, Any]:
    with workbench().saving:
        if refused := conflict([_path()], "letterhead"):
            return refused
        if not typed_line("laboratory"):
            raise refusal("web.laboratory_missing")
        (text, old), uploads = _saved(), _uploads()
        data = _typed_data(old) | {key: name for key, (name, _) in uploads.items()}
        document = parse_document(text := with_data(text, data, "letterhead"), _path().name)
        with typed_into_form(document):
            valid_data(document, "letterhead")
        _path().parent.mkdir(parents=True, exist_ok=True)
        for name, content in uploads.values():
            with atomic(_path().with_name(name)) as file:
                file.write(content)
        write_text(_path(), text)
        add_schemas(workbench().root)
    first_visit = "laboratory" not in old and not usual_choices()
    return {"go": url_for("choosing.question") if first_visit else url_for(".form", saved=1)}
