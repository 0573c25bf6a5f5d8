"""The scripts that build the folder for Windows, as far as they go without the network."""

import re
import tomllib
import zipfile
from importlib import import_module
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from laboratory import ROOT

SCRIPTS = ROOT / "scripts" / "windows"
WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "python_version": "3.11"}
# The machine types of the PE format.
AMD64, I386 = b"\x64\x86", b"\x4c\x01"


@pytest.fixture
def build(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return import_module("build")


def embeddable(machine=AMD64, library="python311"):
    with zipfile.ZipFile("python.zip", "w") as package:
        package.writestr("python.exe", b"MZ" + bytes(126) + b"PE\0\0" + machine)
        package.writestr(f"{library}._pth", f"{library}.zip\n.\n")
    return Path("python.zip")


def test_the_lock_has_a_hashed_wheel_for_every_dependency():
    _, *lines = (SCRIPTS / "wheels.lock").read_text().splitlines()
    locked = dict(re.fullmatch(r"([\w-]+)==(\S+) --hash=sha256:[0-9a-f]{64}", line).groups() for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        if not needed.marker or needed.marker.evaluate(WINDOWS):
            version = locked.get(canonicalize_name(needed.name))
            assert version and version in needed.specifier, f"{needed}: run scripts/windows/lock.py"


def test_the_python_looks_in_its_own_folder_alone(build):
    build.unpack_python(embeddable(), Path("python"))
    assert Path("python/python311._pth").read_bytes() == b"python311.zip\r\n.\r\npackages\r\n"


@pytest.mark.parametrize("other", [{"machine": I386}, {"library": "python313"}])
def test_a_python_that_the_wheels_do_not_fit_is_refused(build, other):
    with pytest.raises(SystemExit, match=r"64-bit embeddable package of Python 3\.11"):
        build.unpack_python(embeddable(**other), Path("python"))
    assert not Path("python").exists()


def test_the_launchers_get_the_line_ends_of_windows(build, folder):
    build.add_own_files(folder)
    launchers = [path.read_bytes() for path in folder.glob("*.cmd")]
    assert len(launchers) == 3 and all(text.count(b"\n") == text.count(b"\r\n") > 0 for text in launchers)
