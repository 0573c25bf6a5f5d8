"""A disk that fills up while an output is written."""

import subprocess
import sys
from pathlib import Path

import pytest

from laboratory import EXAMPLES

_WITH_SMALL_FILES = """\
import resource, signal
from guardband.cli import main
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="A limit on the size of files stands in for a full disk.")
@pytest.mark.parametrize("name", ["out.xlsx", "out.docx", "out.csv"])
def test_there_is_a_message_and_neither_a_traceback_nor_a_file(name):
    arguments = ["evaluate", EXAMPLES / "drinking-water.csv", "--policy", "zpd-3", "--lang", "en", "-o", name]
    run = subprocess.run([sys.executable, "-B", "-c", _WITH_SMALL_FILES, *arguments], capture_output=True, text=True)
    assert run.returncode == 2 and "File too large" in run.stderr and "Traceback" not in run.stderr
    assert list(Path().iterdir()) == []
