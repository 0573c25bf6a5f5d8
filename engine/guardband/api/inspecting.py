"""Showing how a file is read, and saving that as a layout."""

import os
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any, BinaryIO

from guardband.api.arguments import Name, language, make_request, open_catalogue
from guardband.base.problems import GuardbandError
from guardband.base.storage import cannot_read, shown_path
from guardband.judging.inspection import Inspection, inspect_table
from guardband.judging.opening import expected_by, read_as_asked
from guardband.outputs.accounts import left_to_complete
from guardband.requirements.specification_files import read_specification
from guardband.tables.layout import layout_data
from guardband.workspace.layouts import layout_path, save_layout
from guardband.workspace.lookup import find_file


def inspect(
    file: Name | BinaryIO,
    *,
    limits: Name | None = None,
    layout: Name | None = None,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal_mark: str | None = None,
    save: str | None = None,
    lang: str | None = None,
    workspace: Name | None = None,
) -> dict[str, Any]:
    """The account of a file: its shape, what each column is, the rows that are no results, and the first results.

    What would stop `evaluate` is listed under `problems`. `save` writes the account as the layout of that name.
    """
    request = make_request(
        limits=limits, layout=layout, columns=columns, sheet=sheet, encoding=encoding, decimal_mark=decimal_mark
    )
    root = open_catalogue(workspace).root
    specifications = [read_specification(find_file(root, "specification", request.limits))] if request.limits else []
    layouts = find_file(root, "layout", request.layout) if request.layout else root / "layouts"
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder:
        name = _copy(file, path := Path(folder, "results"))
        inspection = inspect_table(
            read_as_asked(path, name, request, expected_by(specifications), layouts), language(lang)
        )
    data = inspection.to_dict() | {"saved": None, "complete": not left_to_complete(inspection)}
    return data | {"saved": shown_path(_save(inspection, root, save))} if save else data


def _copy(file: Name | BinaryIO, path: Path) -> str:
    """A pipe can be read only once. Returns the file's name."""
    source = Path(file) if isinstance(file, str | os.PathLike) else file
    name = shown_path(source) if isinstance(source, Path) else "-"
    try:
        with (
            path.open("wb") as copy,
            source.open("rb") if isinstance(source, Path) else nullcontext(source) as original,
        ):
            shutil.copyfileobj(original, copy)
    except OSError as error:
        raise cannot_read(Path(name), error) from None
    return name


def _save(inspection: Inspection, root: Path, name: str) -> Path:
    """A layout is replaced only by an account that was made with it, and so has all that it said."""
    account = inspection.account
    if stopping := [problem for problem in account.problems if problem.code not in ("no_limits", "no_rows")]:
        raise GuardbandError(*stopping)
    used = inspection.table.layout.path
    is_update = used is not None and used.resolve() == layout_path(root, name).resolve()
    return save_layout(root, name, layout_data(account.layout), replace=is_update, ending=left_to_complete(inspection))
