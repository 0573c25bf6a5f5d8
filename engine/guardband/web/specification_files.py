"""Saving a specification from the workbench: checked first, and never changed once it is in use."""

from pathlib import Path
from typing import Any

from guardband.audit.check.requirement_checks import specification_problems
from guardband.base.problems import GuardbandError, Problem
from guardband.base.storage import write_text
from guardband.base.yaml_document import parse_document, read_text
from guardband.base.yaml_editor import with_data
from guardband.base.yaml_schema import valid_data
from guardband.requirements.specification import Specification
from guardband.requirements.specification_loader import build_specification
from guardband.web.workbench import named, workbench
from guardband.workspace.editions import Seal
from guardband.workspace.lookup import files_of_kind, find_file
from guardband.workspace.new_files import add_schemas, next_edition
from guardband.workspace.seals import specification_seal

BLANK = "# yaml-language-server: $schema=../../schemas/specification.schema.json\nformat: 1\n"


def path_of(reference: str) -> Path:
    return find_file(workbench().root, "specification", named(reference) or "")


def saved(path: Path) -> tuple[str, dict[str, Any]]:
    """Its text and its data. A fault in a value does not stop it, so that the grid can mend that."""
    document = parse_document(text := read_text(path), path.name)
    return text, valid_data(document, "specification")


def reference_of(data: dict[str, Any]) -> str:
    return f"{data['id']}@{data['edition']}"


def seal_of(path: Path, data: dict[str, Any]) -> Seal | None:
    """Without reading the entries, which may be faulty."""
    return specification_seal(workbench().root, Specification(data["id"], path, data["edition"]))


def why_locked(path: Path, data: dict[str, Any]) -> str:
    """`sealed`, `issued`, or empty for an edition that may still be changed."""
    if seal_of(path, data):
        return "sealed"
    return "issued" if any(reference_of(data) in each.specifications for each in workbench().reports()) else ""


def new_path(data: dict[str, Any]) -> Path:
    return workbench().root / "specifications" / str(data["id"]) / f"{data['edition']}.yaml"


def as_next_edition(data: dict[str, Any]) -> dict[str, Any]:
    known = (reference.partition("@") for reference in files_of_kind(workbench().root, "specification"))
    return data | {"edition": next_edition([edition for name, _, edition in known if name == data["id"]])}


def errors_by_entry(path: Path, text: str) -> list[tuple[int | None, Problem]]:
    """Each with the position of its entry, or None where it is the whole file's.

    A failing example is none of them: the grid has no way to change it, and the page tells of it after saving.
    """
    document = parse_document(text, path.name)
    try:
        problems = specification_problems(workbench().catalogue(), build_specification(document, path))
    except GuardbandError as error:
        problems = list(error.problems)
    starts = [document.place("limits", at).line for at in range(len(document.data.get("limits", ())))]
    errors = (problem for problem in problems if problem.severity == "error" and "example" not in problem.code)
    return [(_entry_at(starts, problem), problem) for problem in errors]


def _entry_at(starts: list[int], problem: Problem) -> int | None:
    line = problem.place.line if problem.place else 0
    return max((at for at, start in enumerate(starts) if start <= line), default=None)


def write(path: Path, text: str, data: dict[str, Any], *, replace: bool) -> None:
    text = with_data(text, data, "specification")
    build_specification(parse_document(text, path.name), path)
    write_text(path, text, replace=replace)
    add_schemas(workbench().root)
