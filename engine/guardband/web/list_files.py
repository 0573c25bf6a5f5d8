"""Reading and saving a specification or a list of methods for the grid that edits it."""

from pathlib import Path
from typing import Any

from guardband.audit.check.requirement_checks import specification_problems
from guardband.base.problems import GuardbandError, Problem
from guardband.base.storage import write_text
from guardband.base.yaml_document import parse_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.base.yaml_schema import valid_data
from guardband.requirements.methods import build_methods
from guardband.requirements.specification_loader import build_specification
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


def errors_by_entry(kind: str, path: Path, text: str) -> list[tuple[int | None, Problem]]:
    """Each with the position of its entry, or None where it is the whole file's.

    A failing example is none of them: the grid has no way to change it, and the page tells of it after saving.
    """
    document = parse_document(text, path.name)
    try:
        built = _BUILDERS[kind](document, path)
        problems = specification_problems(workbench().catalogue(), built) if kind == "specification" else []
    except GuardbandError as error:
        problems = list(error.problems)
    starts = [document.place(ENTRIES[kind], at).line for at in range(len(document.data.get(ENTRIES[kind], ())))]
    errors = (problem for problem in problems if problem.severity == "error" and "example" not in problem.code)
    return [(_entry_at(starts, problem), problem) for problem in errors]


def _entry_at(starts: list[int], problem: Problem) -> int | None:
    line = problem.place.line if problem.place else 0
    return max((at for at, start in enumerate(starts) if start <= line), default=None)


def write(kind: str, path: Path, text: str, data: dict[str, Any], *, replace: bool = True) -> None:
    text = with_data(text, data, kind)
    _BUILDERS[kind](parse_document(text, path.name), path)
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
