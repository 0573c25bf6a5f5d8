"""Lock the wheels of the folder for Windows, each with its hash. Run it after changing the project's dependencies.

uv chooses the versions, since pip would read markers such as `sys_platform` for the system that it runs on.
"""

import hashlib
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LOCK = HERE / "wheels.lock"
PYTHON = "3.11"
PIP_FOR_WINDOWS = ("--quiet", "--no-deps", "--only-binary=:all:", "--platform=win_amd64", f"--python-version={PYTHON}")
UV_FOR_WINDOWS = ("--quiet", "--only-binary=:all:", "--python-platform=windows", f"--python-version={PYTHON}")
# Later ones do not run under Wine 8.0, and the folder should hold what was tried.
HELD_BACK = ("numpy==1.26.4", "scipy==1.11.4")


def run(module: str, *arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", module, *arguments], check=False).returncode:
        sys.exit(f"{module} failed.")


def line_of(wheel: Path) -> str:
    name, version, *_ = wheel.name.split("-")
    return f"{name.lower().replace('_', '-')}=={version} --hash=sha256:{hashlib.sha256(wheel.read_bytes()).hexdigest()}"


def lock(scratch: Path) -> list[str]:
    held, versions = scratch / "held.txt", scratch / "versions.txt"
    held.write_text("\n".join(HELD_BACK))
    run("uv", "pip", "compile", *UV_FOR_WINDOWS, ROOT / "pyproject.toml", "--constraints", held, "-o", versions)
    run("pip", "download", *PIP_FOR_WINDOWS, "--requirement", versions, "--dest", scratch)
    return sorted(map(line_of, scratch.glob("*.whl")))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        lines = lock(Path(name))
    heading = f"# For Python {PYTHON} on 64-bit Windows. Written by lock.py."
    LOCK.write_text("\n".join([heading, *lines, ""]), newline="\n")
    print(f"{LOCK}: {len(lines)} wheels")
