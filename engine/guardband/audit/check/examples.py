"""Running the examples that a policy carries."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Problem
from guardband.core.formulas.parser import read_share
from guardband.core.quantities.exact import places_of, significant, to_places
from guardband.core.quantities.number_text import write_value
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import decide_typed
from guardband.judging.decision import Decision, trace_of
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition

_SHORT = 6
_FIGURES = ("risk", "probability_of_conformity", "acceptance_lower", "acceptance_upper")


def _other_values(expected: dict[str, str], actual: dict[str, Any]) -> Iterator[tuple[str, object, object]]:
    for name, text in expected.items():
        figure, found = read_share(text), actual.get(name)
        number = Decimal(repr(found)) if isinstance(found, float) else None
        if number is None or to_places(number, places_of(figure), ROUND_HALF_UP) != figure:
            yield "values", f"{name} = {text}", Message("terms.none") if number is None else significant(number, _SHORT)


def differences(expect: dict[str, Any], decision: Decision) -> Iterator[tuple[str, object, object]]:
    for name, expected in expect.items():
        actual = getattr(decision, name)
        if name == "values":
            yield from _other_values(expected, actual)
            continue
        if name == "notes":
            agrees = set(expected) <= set(actual)
        elif name in _FIGURES and actual is not None:
            figure, actual = read_share(expected), Decimal(str(actual))
            # Only a figure without end may be written shorter than it is.
            endless = len(actual.as_tuple().digits) > _SHORT or not name.startswith("acceptance")
            agrees = figure == (to_places(actual, places_of(figure), ROUND_HALF_UP) if endless else actual)
            actual = significant(actual, _SHORT)
        else:
            agrees = actual == expected
        if not agrees:
            yield name, expected, Message("terms.none") if actual in (None, ()) else actual


def decide_example(catalogue: Catalogue, policy: Path, example: dict[str, Any], lang: str) -> Decision:
    settings = {name: write_value(value) for name, value in example.get("set", {}).items()}
    return decide_typed(Criteria(Request(str(policy), settings=settings, lang=lang), catalogue), example["given"])


def run_examples(catalogue: Catalogue, edition: Edition) -> tuple[list[Problem], set[str]]:
    """The problems, and the outcomes that the examples reach."""
    document, problems, reached = edition.policy.document, [], set()
    for at, example in enumerate(document.data.get("examples", ())):
        try:
            decisions = {lang: decide_example(catalogue, edition.path, example, lang) for lang in edition.wordings}
        except GuardbandError as error:
            problems += [
                Problem(problem.message, problem.place or document.place("examples", at, "set"), problem.hint)
                for problem in error.problems
            ]
            continue
        decision = decisions["en"]
        if trace_of(decision) is None:
            cause = {lang: each.statement for lang, each in decisions.items()}
            problems.append(
                Problem(Message("check.example_unreadable", cause=cause.get), document.place("examples", at, "given"))
            )
            continue
        reached.add(decision.outcome or "")
        for name, expected, actual in list(differences(example["expect"], decision))[:1]:
            message = Message("check.example_fails", field=name, expected=expected, actual=actual)
            problems.append(
                Problem(message, document.place("examples", at, "expect", name), Message("check.update_example"))
            )
    return problems, reached
