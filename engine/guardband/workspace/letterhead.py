"""The laboratory's name, lines and logo."""

from pathlib import Path
from typing import Any

from guardband.yamlfiles.document import read_document
from guardband.yamlfiles.schema import valid_data


def read_letterhead(path: Path) -> dict[str, Any]:
    data: dict[str, Any] = valid_data(document := read_document(path), "letterhead")
    if "logo" in data and not (path.parent / data["logo"]).is_file():
        document.complain(("logo",), "files.not_found")
    document.raise_problems()
    return data
