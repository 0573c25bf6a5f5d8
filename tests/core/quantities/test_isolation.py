"""A host program's decimal settings change no answer."""

import pickle
import re
import subprocess
import sys
from pathlib import Path

import guardband
from laboratory import ROOT


def answers(settings):
    command = [sys.executable, Path(__file__).with_name("host_program.py"), settings]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def test_traps_precision_and_rounding_change_no_answer(examples):
    usual = answers("usual")
    # The root of 1235.1² − 0.7² is 1235.0998016…
    assert "'verdict': 'pass'" in usual[0] and "'acceptance_upper': '1235.0998016" in usual[0]
    assert answers("strict") == usual
    assert answers("lax") == usual


def test_no_context_is_made_from_the_hosts_default():
    sources = (ROOT / "engine").rglob("*.py")
    assert [path.name for path in sources if re.search(r"\bContext\(prec", path.read_text(encoding="utf-8"))] == []


def test_a_function_of_the_api_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(guardband.decide)) is guardband.decide
