"""Colour, wildcards and an input that nobody types into. These run on every system."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from guardband.cli import console
from laboratory import our_policy, write

DECIDE = ("decide", "--policy", "zpd-3", "--result", "1", "--uncertainty", "1", "--limit", "5")


@pytest.fixture
def on_terminal(cli, monkeypatch):
    def call(*arguments, takes_colour):
        for stream in (sys.stdout, sys.stderr):
            monkeypatch.setattr(stream, "isatty", lambda: True)
        monkeypatch.setattr(console, "is_terminal", lambda stream: True)
        monkeypatch.setattr(console, "_takes_colour", lambda terminal: takes_colour)
        return cli(*arguments).out

    monkeypatch.delenv("NO_COLOR", raising=False)
    write("results.csv", "result,uncertainty,limit\n1,1,5")
    return call


@pytest.mark.parametrize("command", [DECIDE, ("evaluate", "results.csv", "--policy", "zpd-3"), ("check", "zpd-3")])
def test_colour_goes_only_to_a_terminal_that_takes_it(on_terminal, monkeypatch, command):
    assert "\x1b[" in on_terminal(*command, takes_colour=True)
    plain = on_terminal(*command, takes_colour=False)
    assert plain and "\x1b" not in plain
    monkeypatch.setenv("NO_COLOR", "1")
    assert on_terminal(*command, takes_colour=True) == plain


def test_wildcards_give_the_files_that_they_match():
    for name in ("b.yaml", "a.yaml", "a.txt"):
        write(f"2026 [old]/{name}", "")
    found = console.expand_wildcards(["zpd-3", "2026 [old]/*.yaml", "2026 [old]/?.txt", "none/*.yaml"])
    assert [Path(name).name for name in found] == ["zpd-3", "a.yaml", "b.yaml", "a.txt", "*.yaml"]


def test_check_expands_wildcards_itself(examples, cli):
    named = cli("check", *sorted(Path("contracts").glob("w*.yaml")))
    assert named.status == 0 and cli("check", Path("contracts", "w*.yaml")) == named
    assert cli("check", Path("contracts", "*.none")).status != 0


def test_seal_asks_nothing_when_there_is_no_input():
    our_policy()
    done = subprocess.run(
        [sys.executable, "-m", "guardband", "seal", "ours"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=os.environ | {"LOGNAME": "quality"},
    )
    assert done.returncode == 0 and "quality" in Path("policies/ours/1.seal").read_text(encoding="utf-8")
