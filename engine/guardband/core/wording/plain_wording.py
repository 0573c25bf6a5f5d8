"""A wording that is written as plain sentences with placeholders, in `sentences.yaml`.

The laboratory's sentence is printed word for word. Refusals, the mark of an opinion and the correction of a false
promise come from shipped templates, which are part of the wording and of its digest.
"""

import json
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

from guardband.base.messages import Message, say
from guardband.base.problems import Place, Problem, Unreadable, did_you_mean, refusal
from guardband.base.yaml_document import Document
from guardband.core.policy.model import Policy
from guardband.core.policy.parameters import read_value
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.rule import Rule
from guardband.core.wording.sentence_file import Placeholder, Sentence, read_sentences
from guardband.core.wording.templates import Finder, Wording, collapse, wording_folder

SENTENCES_FILE = "sentences.yaml"
# Digests rest on these templates, so other editions of them need another `format` of the file.
_FRAME, _OPINION_MARK = "general@1.1", "opinion-mark@1.1"
WHOLE_SENTENCES = {"rule_sentence": "rule@1.1", "risk_sentence": "risk@1.1", "uncertainty_sentence": "assumptions@1.1"}
# What an editor offers first. A sentence may use any name that a template may.
PLACEHOLDERS = ("parameter", "result", "limit", "requirement", "term", "guard_band", "declared_risk", *WHOLE_SENTENCES)


class PlainWording(Wording):
    """A wording that picks one of a laboratory's own sentences, and fills in its placeholders."""

    verbatim = True

    def __init__(self, reference: str, lang: str, document: Document, find: Finder) -> None:
        self.document, self.sentences = document, read_sentences(document, lang)
        super().__init__(_FRAME, lang, find)
        self.reference = reference
        self.sandbox.sources[reference] = (document.name, document.text)
        for placeholder in (each for sentence in self.sentences for each in sentence.placeholders):
            tested = placeholder.names if placeholder.otherwise is not None else placeholder.names[:-1]
            self.computed.update(tested, (name.partition(".")[0] for name in placeholder.names if "." in name))

    def place_of(self, sentence: Sentence, word: str = "") -> Place:
        """Where the sentence starts, or the first `word` in it."""
        start = self.document.place(*sentence.steps)
        for line in range(start.line - 1, len(self.document.lines)) if word and word in sentence.text else ():
            column = self.document.lines[line].find(word, start.column - 1 if line < start.line else 0)
            if column >= 0:
                return self.document.at(line, column)
        return start

    @property
    def _language(self) -> Place:
        return self.document.place(*(self.sentences[0].steps[:1] if self.sentences else ()), key=True)

    def unknown_names(self, known: Collection[str]) -> list[Problem]:
        return self._unknown([*known, *WHOLE_SENTENCES], lambda name: not name.startswith(("parameters.", "values.")))

    def _unknown(self, known: list[str], concerns: Callable[[str], bool]) -> list[Problem]:
        return [
            Problem(Message("wording.undefined", name=name), self.place_of(sentence, name), did_you_mean(name, known))
            for sentence in self.sentences
            for name in sentence.names
            if concerns(name) and name not in known
        ]

    def misfits(self, policy: Policy) -> Iterator[Problem]:
        keys = {sentence.key for sentence in self.sentences if sentence.kind == "statement"}
        for zone in policy.zones:
            if zone.verdict != "no_statement" and not keys & {zone.outcome, zone.verdict}:
                message = Message("wording.sentence_missing", outcome=zone.outcome, verdict=zone.verdict)
                yield Problem(message, self._language)
        known = [*(f"parameters.{name}" for name in policy.parameters), *(f"values.{name}" for name in policy.let)]
        yield from self._unknown(known, lambda name: name.startswith(("parameters.", "values.")))
        for sentence in self.sentences:
            yield from self._unfit_conditions(sentence, policy)

    def _unfit_conditions(self, sentence: Sentence, policy: Policy) -> Iterator[Problem]:
        for name, value in sentence.when.items():
            place = self.document.place(*sentence.steps[:-1], "when", name, key=True)
            if name not in policy.parameters:
                message = Message("policy.unknown_parameter", policy=policy.reference, name=name)
                yield Problem(message, place, did_you_mean(name, policy.parameters))
                continue
            try:
                read_value(policy.parameters[name], write_value(value))
            except Unreadable as error:
                yield Problem(error.message, place)

    @property
    def texts(self) -> dict[str, str]:
        return {part: text for part, text in super().texts.items() if part != self.reference}

    @property
    def files(self) -> dict[str, str]:
        return super().files | {(wording_folder(self.reference) / SENTENCES_FILE).as_posix(): self.document.text}

    @property
    def file_name(self) -> str:
        return SENTENCES_FILE

    def essence(self) -> dict[str, str]:
        ordered = sorted(self.sentences, key=lambda sentence: (sentence.kind, sentence.key))
        own = [[sentence.kind, sentence.key, sentence.when, sentence.text] for sentence in ordered]
        return super().essence() | {self.reference: json.dumps(own, sort_keys=True)}

    def whole(self, reference: str | None = None) -> str:
        return self.document.text

    def sentence_for(self, context: Mapping[str, Any], rule: Rule | None) -> Sentence | None:
        """The first that suits, the outcome's before the verdict's. A refusal has none, and an opinion need not."""
        if rule is None or context["verdict"] == "no_statement":
            return None
        for key in (context["outcome"], context["verdict"]):
            for sentence in self.sentences:
                if (sentence.kind, sentence.key) == (context["kind"], key) and sentence.suits(rule):
                    return sentence
        if context["kind"] == "opinion":
            return None
        chosen = {name for sentence in self.sentences for name in sentence.when}
        settings = [f"{name} = {value}" for name, value in rule.settings.items() if name in chosen]
        raise refusal("wording.no_sentence_suits", self._language, outcome=context["outcome"], settings=settings)

    def render(self, context: Mapping[str, Any], rule: Rule | None = None) -> str:
        return self.as_written(context, rule)

    def as_written(self, context: Mapping[str, Any], rule: Rule | None = None) -> str:
        if (sentence := self.sentence_for(context, rule)) is None:
            return self._part(_FRAME, context)
        pieces = [piece if isinstance(piece, str) else self._filled(piece, context) for piece in sentence.pieces]
        text = collapse("".join(pieces))
        if not pieces[0] and text.startswith((":", ",")):
            # The sentence opens with the parameter's name, and this result has none.
            text = text[1:].lstrip()
            text = text[:1].upper() + text[1:]
        if sentence.kind == "opinion":
            mark = self._part(_OPINION_MARK, context)
            text = text if text.casefold().startswith(mark.casefold().rstrip(".")) else f"{mark} {text}"
        if "declared_risk_exceeded" in context["notes"] and "risk_sentence" not in sentence.names:
            text = f"{text} {self._part(WHOLE_SENTENCES['risk_sentence'], context)}"
        return text

    def _filled(self, placeholder: Placeholder, context: Mapping[str, Any]) -> str:
        names = placeholder.names
        if placeholder.otherwise is None and names[-1].startswith("requirement"):
            # Where nothing names the requirement, a statement names the limit itself.
            names += ("limit",)
        for name in names:
            if value := self._value(name, context):
                return str(value)
        return placeholder.otherwise or ""

    def _value(self, name: str, context: Mapping[str, Any]) -> object:
        if name in WHOLE_SENTENCES:
            return self._part(WHOLE_SENTENCES[name], context)
        group, _, member = name.partition(".")
        try:
            value = context[group][member] if member else context[group]
        except KeyError:
            raise refusal("wording.undefined", self._language, name=name) from None
        return say(f"terms.{write_value(value)}", self.lang) if isinstance(value, bool) else value
