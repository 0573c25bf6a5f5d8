"""The rule that the workbench starts with, kept in the workspace's `workbench.json`."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from guardband.base.problems import GuardbandError
from guardband.base.storage import write_text
from guardband.base.yaml_document import read_text

_FILE, _FORMAT = "workbench.json", 1


def usual_rule(root: Path) -> tuple[str, dict[str, str]]:
    """The policy's reference and its settings. Both are empty where none was chosen, or the file cannot be read."""
    with suppress(GuardbandError, ValueError, LookupError, TypeError):
        if (data := json.loads(read_text(root / _FILE)))["format"] == _FORMAT:
            return str(data["policy"]), dict(data.get("set", {}))
    return "", {}


def save_usual_rule(root: Path, reference: str, settings: Mapping[str, str]) -> None:
    data = {"format": _FORMAT, "policy": reference, "set": settings}
    write_text(root / _FILE, json.dumps(data, ensure_ascii=False, indent=2) + "\n")
