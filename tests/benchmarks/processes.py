"""Running one whole process, and measuring it."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

GUARDBAND = [sys.executable, "-m", "guardband"]
# As after any installation, Python may keep its compiled modules.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class Measured(NamedTuple):
    """`megabytes` is the peak of the largest process, workers included."""

    seconds: float
    megabytes: float
    status: int
    output: str
    processor_seconds: float


def measure(*command, before=None):
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=output, env=_ENVIRONMENT, preexec_fn=before
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read(100_000).decode(errors="replace")
        return Measured(seconds, usage.ru_maxrss / 1024, process.returncode, text, usage.ru_utime + usage.ru_stime)
