"""A draft policy's examples with the answers that they get now, and accepting those answers."""

from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from guardband.audit.check.examples import decide_example, differences
from guardband.base.messages import LANGUAGES, area, say
from guardband.base.problems import GuardbandError
from guardband.base.yaml_editor import with_data
from guardband.judging.decision import Decision
from guardband.web.forms.setting_fields import with_mark
from guardband.web.policy_drafts import Draft, data_of
from guardband.workspace.catalogue import Catalogue
from guardband.workspace.editions import Edition

_TERMS = {"probability_of_conformity": "conformity"}


@dataclass(frozen=True)
class ExampleAnswer:
    """One example with the answer that the draft gives it.

    `decision` is None while the example cannot be decided. `changes` tell of the figures that differ.
    """

    example: dict[str, Any]
    given: str
    decision: Decision | None = None
    fails: bool = False
    changes: tuple[str, ...] = ()


def _term(name: str, lang: str) -> str:
    return str(area("terms").get(_TERMS.get(name, name), {}).get(lang, name))


def _given_text(given: Mapping[str, Any], lang: str) -> str:
    texts = {name: value for name, value in given.items() if isinstance(value, str)}
    return "; ".join(f"{_term(name, lang)}: {with_mark(value, lang)}" for name, value in texts.items())


def answers_to(
    examples: list[dict[str, Any]], catalogue: Catalogue, edition: Edition | None, lang: str
) -> list[ExampleAnswer]:
    return [_answer(example, catalogue, edition, lang) for example in examples]


def _answer(example: dict[str, Any], catalogue: Catalogue, edition: Edition | None, lang: str) -> ExampleAnswer:
    given = _given_text(example["given"], lang)
    with suppress(GuardbandError):
        if edition:
            decision = decide_example(catalogue, edition.path, example, lang)
            differing = list(differences(example["expect"], decision))
            changes = tuple(
                say("web.figure_changed", lang, name=_term(name, lang), old=with_mark(str(old), lang), new=new)
                for name, old, new in differing
                if isinstance(new, Decimal)
            )
            return ExampleAnswer(example, given, decision, bool(differing), changes)
    return ExampleAnswer(example, given)


def accept_answers(draft: Draft, positions: Container[int] | None) -> None:
    """Each failing example among these, or among all, gets the draft's answer and a name that is true of it."""
    catalogue, edition, _ = draft.tried()
    data = data_of(draft.text)
    for at, answer in enumerate(answers_to(data.get("examples", []) if edition else [], catalogue, edition, "en")):
        if (
            answer.fails
            and answer.decision
            and answer.decision.verdict != "error"
            and (not positions or at in positions)
        ):
            answer.example.update(example_of(answer.example["given"], answer.decision))
    draft.text = with_data(draft.text, data, "policy")


def example_of(given: Mapping[str, str], decision: Decision) -> dict[str, Any]:
    expect = {"verdict": decision.verdict} | ({"reason": decision.reason} if decision.reason else {})
    return {"name": {lang: _given_text(given, lang) for lang in LANGUAGES}, "given": dict(given), "expect": expect}
