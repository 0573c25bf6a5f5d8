import json
import shutil
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from guardband.cli.runner import run
from laboratory import EXAMPLES

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def folder(tmp_path, tmp_path_factory, monkeypatch):
    """Every test starts in an empty folder, under an English locale."""
    monkeypatch.chdir(tmp_path)
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "C.UTF-8")
    monkeypatch.setenv("GUARDBAND_DEBUG", "1")
    monkeypatch.setenv("GUARDBAND_STATE", str(tmp_path_factory.getbasetemp() / "state"))
    return tmp_path


@pytest.fixture
def examples(folder):
    """The folder becomes a copy of the example workspace."""
    return shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsysbinary):
    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        captured = capsysbinary.readouterr()
        return Run(status, captured.out.decode(), captured.err.decode())

    return call
