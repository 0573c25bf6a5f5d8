"""Build the folder for Windows, as a ZIP file, from an embeddable Python and the locked wheels."""

import argparse
import hashlib
import runpy
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path

from lock import HERE, LOCK, PIP_FOR_WINDOWS, PYTHON, ROOT, run

LIBRARY = f"python{PYTHON.replace('.', '')}"
VERSION = runpy.run_path(str(ROOT / "engine/guardband/base/version.py"))["__version__"]
_X86_64 = b"PE\0\0\x64\x86"
# Commands and addresses that hold the builder's own paths, and the libraries' tests, which are a third of their size.
_LEFT_OUT = ("bin", "*.dist-info/direct_url.json", "numpy/**/tests", "scipy/**/tests", "*.whl")


def unpack_python(archive: Path, folder: Path) -> None:
    """The Python looks for modules in its own folder alone, whatever else is installed on the computer."""
    wanted = f"{archive} is not the 64-bit embeddable package of Python {PYTHON}."
    if not zipfile.is_zipfile(archive):
        sys.exit(wanted)
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(archive) as package:
        package.extractall(name)
        paths = next(Path(name).rglob(f"{LIBRARY}._pth"), None)
        if paths is None or _X86_64 not in paths.with_name("python.exe").read_bytes()[:1024]:
            sys.exit(wanted)
        paths.write_text(f"{LIBRARY}.zip\n.\npackages\n", newline="\r\n")
        shutil.copytree(paths.parent, folder)


def install_packages(folder: Path) -> None:
    install = ("pip", "install", *PIP_FOR_WINDOWS, "--no-compile", "--upgrade", "--target", folder)
    run(*install, "--require-hashes", "--requirement", LOCK)
    with tempfile.TemporaryDirectory() as name:
        run("pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", name, ROOT)
        run(*install, *Path(name).glob("*.whl"))
    for path in [path for pattern in _LEFT_OUT for path in folder.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def add_own_files(folder: Path) -> None:
    for path in (HERE / "folder").iterdir():
        # The command interpreter loses its place in a script whose lines end otherwise.
        (folder / path.name).write_text(path.read_text(encoding="utf-8"), encoding="utf-8", newline="\r\n")
    # A register that the builder made while trying the examples is not for others.
    shutil.copytree(ROOT / "examples", folder / "examples", ignore=shutil.ignore_patterns("register", ".*"))
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(LOCK, folder / "python")


def build(python: Path, destination: Path) -> Path:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        unpack_python(python, folder / "python")
        install_packages(folder / "python" / "packages")
        add_own_files(folder)
        # Explorer unzips into a folder named after the file, so the file needs no folder of its own inside.
        return Path(shutil.make_archive(str(destination / f"guardband-{VERSION}-windows"), "zip", folder))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help=f"the embeddable package (64-bit) of Python {PYTHON}, a ZIP file")
    parser.add_argument("--into", type=Path, default=ROOT / "dist", metavar="DIR", help="dist/ unless given")
    arguments = parser.parse_args()
    built = build(arguments.python, arguments.into.resolve())
    print(f"{hashlib.sha256(built.read_bytes()).hexdigest()}  {built}")
