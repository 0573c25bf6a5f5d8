"""Reading and saving a specification or a list of methods for the grid that edits it."""

from pathlib import Path
from typing import Any

from guardband.audit.check.requirement_checks import specification_problems
from guardband.base.problems import GuardbandError, Problem
from guardband.base.storage import write_text
from guardband.base.yaml_document import Document, parse_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.base.yaml_schema import valid_data
from guardband.requirements.methods import build_methods
from guardband.requirements.specification_loader import build_specification
from guardband.web.controls import typed_into_form
from guardband.web.workbench import workbench
from guardband.workspace.new_files import add_schemas

# The key that holds each kind's entries.
ENTRIES = {"specification": "limits", "methods": "methods"}
_BUILDERS = {"specification": build_specification, "methods": build_methods}


def blank_text(kind: str) -> str:
    return f"# yaml-language-server: $schema=../../schemas/{kind}.schema.json\nformat: 1\n"


def saved(kind: str, path: Path) -> tuple[str, dict[str, Any]]:
    """Its text and its data. A fault in a value does not stop it, so that the grid can mend that."""
    document = parse_document(text := read_text(path), path.name)
    return text, valid_data(document, kind)


def errors_in(kind: str, path: Path, document: Document) -> list[Problem]:
    """A failing example is none of them: the grid has no way to change it, and the page tells of it after saving."""
    try:
        built = _BUILDERS[kind](document, path)
        problems = specification_problems(workbench().catalogue(), built) if kind == "specification" else []
    except GuardbandError as error:
        problems = list(error.problems)
    return [problem for problem in problems if problem.severity == "error" and "example" not in problem.code]


def write(kind: str, path: Path, text: str, data: dict[str, Any], *, replace: bool = True) -> None:
    text = with_data(text, data, kind)
    with typed_into_form(document := parse_document(text, path.name)):
        _BUILDERS[kind](document, path)
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
