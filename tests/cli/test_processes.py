"""What only a real process shows: pipes, signals and a full disk."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from laboratory import write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and devices")
EVALUATE = [sys.executable, "-m", "guardband", "evaluate", "--policy", "zpd-3"]


@pytest.fixture
def large():
    write("out.csv", "earlier")
    return write("large.csv", "result,uncertainty,limit\n" + "1,1,5\n" * 150_000)


def test_standard_input_and_utf_8_whatever_the_locale():
    content = "Parametr;Wynik;U;NDS\nŻelazo;1;1;5".encode("utf-16")
    done = subprocess.run(
        [*EVALUATE, "-", "--format", "jsonl"],
        input=content,
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert done.returncode == 0 and "Żelazo" in done.stdout.decode()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_run_stopped_halfway_leaves_the_earlier_output_and_no_record(large, folder, name):
    stop = getattr(signal, name)
    command = [*EVALUATE, large, "-o", "out.csv", "--record", "record.zip"]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=restore, env=os.environ | {"TMPDIR": str(folder)}
    ) as process:
        while process.poll() is None and not any(path.stat().st_size > 10_000 for path in Path().glob(".*.partial")):
            time.sleep(0.01)
        process.send_signal(stop)
        assert b"Traceback" not in process.stderr.read()
    assert Path("out.csv").read_text() == "earlier" and not Path("record.zip").exists()
    if stop != signal.SIGKILL:
        assert process.returncode == 130 and sorted(os.listdir()) == ["large.csv", "out.csv"]


def test_a_closed_pipe_ends_quietly(large):
    with subprocess.Popen(
        [*EVALUATE, large, "--format", "csv"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_a_full_disk_is_told_and_replaces_nothing(large):
    import resource

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2 << 20, 2 << 20))

    done = subprocess.run([*EVALUATE, large, "-o", "out.csv"], capture_output=True, text=True, preexec_fn=little_room)
    assert done.returncode == 2 and "cannot be written" in done.stderr and "Traceback" not in done.stderr
    assert Path("out.csv").read_text() == "earlier" and sorted(os.listdir()) == ["large.csv", "out.csv"]
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*EVALUATE, large], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1


def test_a_terminal_gets_colour_and_a_progress_bar(large):
    import pty

    def on_terminal(*arguments):
        own, other = pty.openpty()
        with (
            subprocess.Popen([*EVALUATE, *arguments], stdout=other, stderr=other, env={**os.environ, "NO_COLOR": ""}),
            open(own, "rb", 0) as screen,
        ):
            os.close(other)
            shown = b""
            while b"Results: " not in shown:
                shown += screen.read(4096)
            return shown

    assert b"\x1b[32m\x1b[1mpass" in on_terminal(write("one.csv", "result,uncertainty,limit\n1,1,5"))
    assert b"100%" in on_terminal(write("more.csv", "result,uncertainty,limit\n" + "1,1,5\n" * 20_000), "-o", "out.csv")
