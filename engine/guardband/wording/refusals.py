"""Telling whether a template words a refusal like a verdict, as “if fail … else …” does.

The refusal is set beside its twins: what the template says of the very same result under each of the rule's verdicts.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from guardband.base.problems import GuardbandError
from guardband.policy.model import Policy

Render = Callable[[Mapping[str, Any]], str]
# Stands for a twin's term, which is there to be tested for but must not set the twin apart.
_UNSEEN = "\x01"
_BREAK = re.compile(r"[.:;,!?()\[\]„“”\"–—]|\s-\s")
_EXPLANATIONS = ("reason_text", "condition", "reason")


def reads_like_a_verdict(text: str, context: Mapping[str, Any], render: Render, policy: Policy) -> bool:
    """True where `text` is a twin, or says all that a twin says, including what sets that verdict apart."""
    said = _clauses(text, [context[name] for name in _EXPLANATIONS])
    for kind in ("statement", "opinion") if context["censored"] else ("statement",):
        twins = [_clauses(twin, []) for twin in _twins({**context, "kind": kind}, render, policy)]
        if _clauses(text, []) in twins:
            return True
        if any(twin <= said and not all(twin <= other for other in twins) for twin in twins):
            return True
    return False


def _twins(context: Mapping[str, Any], render: Render, policy: Policy) -> Iterator[str]:
    unexplained = {**context, **dict.fromkeys(_EXPLANATIONS, ""), "term": context["term"] or _UNSEEN}
    for zone in policy.zones:
        if zone.verdict != "no_statement":
            with suppress(GuardbandError):
                yield render(unexplained | {"verdict": zone.verdict, "outcome": zone.outcome}).replace(_UNSEEN, "")


def _clauses(text: str, explanations: list[str]) -> set[str]:
    for explanation in filter(None, explanations):
        text = text.replace(explanation, ".")
    return {" ".join(clause.split()) for clause in _BREAK.split(text)} - {""}
