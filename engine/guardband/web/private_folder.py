"""The user's own folder for the workbench's state, outside the workspace, which may be shared."""

import hashlib
import json
import os
import secrets
from pathlib import Path
from typing import Any

from platformdirs import user_state_path

from guardband.base.problems import Place, refusal

FORMAT = 1


def private_folder(root: Path) -> Path:
    """One for each workspace. On Windows it lies in the user's profile, which others cannot read."""
    home = Path(os.environ.get("GUARDBAND_STATE") or user_state_path("guardband", appauthor=False))
    folder = home / hashlib.sha256(os.fsencode(os.path.normcase(root.resolve()))).hexdigest()[:16]
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        folder.chmod(0o700)
    except OSError as error:
        raise refusal("files.cannot_write", Place(str(folder)), cause=error.strerror) from None
    return folder


def write_private(path: Path, content: bytes) -> None:
    """Whole or not at all, and readable by its owner alone from the first byte."""
    draft = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(content)
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise refusal("files.cannot_write", Place(str(path)), cause=error.strerror) from None


def remember(path: Path, **values: Any) -> None:
    write_private(path, json.dumps({**recall(path), **values, "format": FORMAT}).encode())


def recall(path: Path) -> dict[str, Any]:
    """Empty where the file is missing, damaged or from a later release: all that it holds can be made again."""
    try:
        values = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return values if isinstance(values, dict) and values.get("format") == FORMAT else {}
