"""Saving a table's layout in a workspace."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from guardband.base.problems import Place, refusal
from guardband.base.storage import read_bytes, shown_path, write_text
from guardband.base.yaml_document import LARGEST_FILE, parse_document
from guardband.base.yaml_editor import with_data
from guardband.tables.layout_file import build_layout
from guardband.workspace.lookup import check_id

_OPENING = "# yaml-language-server: $schema=../schemas/layout.schema.json\nformat: 1\n"


def layout_path(root: Path, name: str) -> Path:
    check_id(name)
    return root / "layouts" / f"{name}.yaml"


def layout_text(data: Mapping[str, Any], earlier: str = _OPENING) -> str:
    """`data` as YAML, with the title and the comments of the `earlier` text. Refused unless it is a sound layout."""
    old = parse_document(earlier, "layout").data
    title = {"title": old["title"]} if isinstance(old, dict) and "title" in old else {}
    text = with_data(earlier, title | json.loads(json.dumps(data), parse_int=str), "layout")
    build_layout(parse_document(text, "layout"))
    return text


def save_layout(root: Path, name: str, data: Mapping[str, Any], *, replace: bool = False, ending: str = "") -> Path:
    """With `headers` in its data, it is found by itself from now on. `ending` is a comment for the end of the file."""
    path = layout_path(root, name)
    if path.exists() and not replace:
        raise refusal("reading.layout_exists", Place(shown_path(path)))
    text = layout_text(data, read_bytes(path, LARGEST_FILE).decode("utf-8-sig") if path.exists() else _OPENING)
    said = set(text.splitlines())
    write_text(path, text + "".join(f"{line}\n" for line in ending.splitlines() if line not in said))
    return path
