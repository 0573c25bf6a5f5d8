"""Checking the template of the conclusion: its words must depend on the sample's verdict."""

from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Place, Problem
from guardband.base.storage import SHIPPED, shown_path
from guardband.base.yaml_document import read_text
from guardband.core.wording.sandbox import Sandbox
from guardband.core.wording.templates import collapse
from guardband.workspace.letterhead import FOLDER

_BUDGET = 20_000_000
_LISTS = (
    "covered", "passed", "passed_beyond", "conditional_pass", "conditional_fail", "failed", "opinions",
    "failing_opinions", "not_accredited", "not_listed", "without_statement", "unreadable", "above", "below",
    "unassigned",
)  # fmt: skip
# Where the second of a sample's two results is listed, under each verdict.
_LISTED_IN = {
    "pass": "passed",
    "conditional_pass": "conditional_pass",
    "conditional_fail": "conditional_fail",
    "fail": "failed",
    "no_statement": "without_statement",
}


def _context(verdict: str) -> dict[str, Any]:
    lists: dict[str, list[str]] = {name: ["A"] * (name in ("covered", "passed")) for name in _LISTS}
    lists[_LISTED_IN[verdict]].append("B")
    lists["covered"] += ["B"] * (verdict != "no_statement")
    fixed = {"classes": "", "worst_class": "", "opinion": "", "item": "sample", "sample": "1", "total": 2}
    return lists | fixed | {"verdict": verdict, "complete": verdict != "no_statement"}


def confused_verdicts(render: Callable[[dict[str, Any]], str]) -> Iterator[tuple[str, Message]]:
    """Each verdict that reads as a better one does, or says all that a pass says; with the message on it."""
    texts = {verdict: collapse(render(_context(verdict))) for verdict in _LISTED_IN}
    told = set()
    for better, worse in combinations(texts, 2):
        claims_a_pass = (better, worse) == ("pass", "fail") and texts[worse].startswith(texts[better])
        if worse not in told and (texts[better] == texts[worse] or claims_a_pass):
            told.add(worse)
            names = {"first": Message(f"terms.verdict_{better}"), "second": Message(f"terms.verdict_{worse}")}
            yield worse, Message("report.conclusion_unclear", **names)
    # A template may leave the opinion to the ending that is added, but not give one opinion for all.
    bare = _context("no_statement") | {"without_statement": [], "opinions": ["B"]}
    cases: tuple[dict[str, Any], ...] = ({}, {"opinion": "pass"}, {"opinion": "fail", "failing_opinions": ["B"]})
    none, passing, failing = (collapse(render(bare | each)) for each in cases)
    if passing == failing != none:
        first, second = (
            Message("terms.as_opinion", verdict=Message(f"terms.verdict_{each}")) for each in ("pass", "fail")
        )
        yield "opinion_fail", Message("report.conclusion_unclear", first=first, second=second)


def conclusion_problems(path: Path) -> list[Problem]:
    """The template may include the shipped parts, and others of its own folder."""
    sandbox = Sandbox()
    parts = {each.name: each for folder in (SHIPPED / FOLDER, path.parent) for each in folder.glob("*.j2")}
    for name, part in parts.items():
        if not name.endswith((".html.j2", ".css.j2")):
            sandbox.parse(name, shown_path(part), read_text(part))
    found = confused_verdicts(lambda context: sandbox.render(path.name, context, _BUDGET))
    return [Problem(message, Place(shown_path(path), 1)) for _, message in found]
