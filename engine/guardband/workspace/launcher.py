"""Writing the file "Open guardband", which starts the workbench when it is double-clicked."""

import shlex
import sys
from pathlib import Path

from guardband.base.storage import write_text

_SERVE = "-m guardband serve"
# No current folder may shadow the installed package.
_PYTHON_OPTIONS = "-P"


def _windows(python: str) -> str:
    """`pushd` takes a network path too. The window stays open after a fault, so that its message can be read."""
    lines = (
        "@echo off",
        "chcp 65001 >nul",
        'pushd "%~dp0"',
        f'"{python.replace("%", "%%")}" {_PYTHON_OPTIONS} {_SERVE}',
        "if errorlevel 1 pause",
    )
    return "".join(f"{line}\r\n" for line in lines)


def _shell(python: str) -> str:
    return f'#!/bin/sh\ncd "$(dirname "$0")" && exec {shlex.quote(python)} {_PYTHON_OPTIONS} {_SERVE}\n'


_LAUNCHERS = {"win32": ("Open guardband.cmd", _windows), "darwin": ("Open guardband.command", _shell)}


def write_launcher(root: Path, platform: str = sys.platform) -> list[Path]:
    """The files written: none where the launcher is there already."""
    name, script = _LAUNCHERS.get(platform, ("Open guardband.sh", _shell))
    path = root / name
    if path.exists():
        return []
    write_text(path, script(sys.executable), replace=False)
    path.chmod(path.stat().st_mode | 0o100)
    return [path]
