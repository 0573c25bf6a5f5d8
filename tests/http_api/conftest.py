"""The example workspace, its approval, a key to it, and its HTTP API."""

import subprocess
import sys

import pytest

from guardband.http_api.keys import Keys
from issued import approve


@pytest.fixture
def approved(examples):
    approve("bottler", "drinking-water@1", "zpd-3@1.1", "zpd-4@1.1", "prescribed@1")


@pytest.fixture
def key(examples, folder):
    return Keys(folder.resolve()).add("lims", may_issue=True)


@pytest.fixture
def start(key):
    """Starts `guardband api` on this computer, and gives its process and its address."""
    started = []

    def start_server():
        command = [sys.executable, "-m", "guardband", "api", "--port", "0"]
        started.append(process := subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return process, process.stdout.readline().strip()

    yield start_server
    for process in started:
        process.kill()
        process.communicate()
