"""Running the folders of `tests/cases` that have a `cases.toml`: small files with their right answers."""

import shlex
import shutil
import tomllib
from decimal import Decimal, InvalidOperation

import pytest

from laboratory import ROOT


def cases_in(name):
    folder = ROOT / "tests" / "cases" / name
    cases = tomllib.loads((folder / "cases.toml").read_text(encoding="utf-8"))["case"]
    return [pytest.param(case | {"folder": folder}, id=case["run"]) for case in cases]


def agrees(actual, expected):
    """`a|b` allows either, and a figure is compared to the digits written."""
    try:
        return Decimal(actual).quantize(Decimal(expected)) == Decimal(expected)
    except (InvalidOperation, TypeError):
        return actual in expected.split("|")


def check_case(case, cli):
    shutil.copytree(case["folder"], ".", dirs_exist_ok=True)
    policy = [] if "--policy" in case["run"] else ["--policy", "guard-band-four-state@1"]
    run = cli("evaluate", *shlex.split(case["run"]), *policy, "--format", "json")
    assert run.status in (0, 1), run.err
    decisions = run.json
    verdicts = [each["verdict"] for each in decisions]
    if "gives" in case:
        expected = case["gives"].split()
        assert len(verdicts) == len(expected) and all(map(agrees, verdicts, expected)), verdicts
    assert len(decisions) == case.get("count", len(decisions))
    for wanted in case.get("has", ()):
        assert any(all(agrees(each[name], value) for name, value in wanted.items()) for each in decisions), wanted
