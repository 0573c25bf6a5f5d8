"""Reading `sentences.yaml`: a laboratory's sentences, with placeholders and no logic."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from jinja2 import nodes

from guardband.base.messages import LANGUAGES
from guardband.base.problems import GuardbandError, refusal
from guardband.base.yaml_document import Document, Steps
from guardband.base.yaml_schema import valid_data
from guardband.core.policy.parameters import read_value
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.rule import Rule
from guardband.core.wording.sandbox import Sandbox
from guardband.core.wording.templates import collapse


@dataclass(frozen=True)
class Placeholder:
    """A blank in a sentence.

    `{{ a or b or "words" }}`: the first of `names` that is not empty, else the words.
    """

    names: tuple[str, ...]
    otherwise: str | None = None


@dataclass(frozen=True)
class Sentence:
    """One of a laboratory's sentences, with the cases that it is for.

    `kind` is `statement` or `opinion`; `key` an outcome or a verdict; `when` the parameters' values it is for.
    """

    kind: str
    key: str
    when: Mapping[str, object]
    text: str
    pieces: tuple[str | Placeholder, ...]
    steps: Steps

    @property
    def placeholders(self) -> list[Placeholder]:
        return [piece for piece in self.pieces if isinstance(piece, Placeholder)]

    @property
    def names(self) -> list[str]:
        return [name for placeholder in self.placeholders for name in placeholder.names]

    def suits(self, rule: Rule) -> bool:
        parameters = rule.policy.parameters
        return all(
            name in parameters and read_value(parameters[name], write_value(value)) == rule.values[name]
            for name, value in self.when.items()
        )


class _HasLogic(Exception):
    """A sentence does more than fill in placeholders."""


def read_sentences(document: Document, lang: str) -> list[Sentence]:
    """Where the file has one language, its sentences serve for both."""
    data = valid_data(document, "sentences")
    given = next((each for each in (lang, *LANGUAGES) if each in data), None)
    if given is None:
        raise refusal("wording.no_language", document.place())
    statements = {key: value for key, value in data[given].items() if key != "opinion"}
    sentences = [
        *_sentences(document, "statement", statements, (given,)),
        *_sentences(document, "opinion", data[given].get("opinion", {}), (given, "opinion")),
    ]
    document.raise_problems()
    return sentences


def _sentences(document: Document, kind: str, written: dict[str, Any], steps: Steps) -> Iterator[Sentence]:
    for key, value in written.items():
        if isinstance(value, str):
            yield _sentence(document, kind, key, {"text": value}, (*steps, key))
        else:
            for at, variant in enumerate(value):
                yield _sentence(document, kind, key, variant, (*steps, key, at, "text"))


def _sentence(document: Document, kind: str, key: str, written: dict[str, Any], steps: Steps) -> Sentence:
    text = collapse(written["text"])
    pieces: tuple[str | Placeholder, ...] = ()
    if not text:
        document.complain(steps, "yaml.no_value", name=key)
    try:
        pieces = _pieces(text)
    except _HasLogic:
        document.complain(steps, "wording.no_logic")
    except GuardbandError:
        document.complain(steps, "wording.bad_placeholder")
    if any(isinstance(piece, str) and set(piece) & set("{}") for piece in pieces):
        document.complain(steps, "wording.bad_placeholder")
    return Sentence(kind, key, written.get("when", {}), text, pieces, steps)


def _pieces(text: str) -> tuple[str | Placeholder, ...]:
    if "{%" in text or "{#" in text:
        raise _HasLogic
    outputs = [node for node in Sandbox().parse("", "", text) if isinstance(node, nodes.Output)]
    return tuple(
        node.data if isinstance(node, nodes.TemplateData) else _placeholder(node)
        for output in outputs
        for node in output.nodes
    )


def _placeholder(node: nodes.Node) -> Placeholder:
    match node:
        case nodes.Name(name=name):
            return Placeholder((name,))
        case nodes.Getattr(node=nodes.Name(name=group), attr=name):
            return Placeholder((f"{group}.{name}",))
        case nodes.Const(value=str(words)):
            return Placeholder((), words)
        case nodes.Or(left=left, right=right):
            first, second = _placeholder(left), _placeholder(right)
            return Placeholder(first.names + second.names, second.otherwise) if first.otherwise is None else first
    raise _HasLogic
