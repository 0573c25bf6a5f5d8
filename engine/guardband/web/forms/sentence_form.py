"""A wording of plain sentences as the fields of a form, and back."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from guardband.base.messages import LANGUAGES, say
from guardband.base.yaml_document import Text
from guardband.core.quantities.number_text import write_value
from guardband.core.wording.templates import collapse
from guardband.web.forms.blanks import with_brackets, with_placeholders
from guardband.web.forms.setting_fields import with_point
from guardband.web.workbench import filled

Data = dict[str, Any]
_OPINION = "opinion"


@dataclass(frozen=True)
class Slot:
    """The place of one sentence in the form.

    Where a sentence goes. `name` starts its fields' names; `variants` are its texts, each with its `when`.
    """

    name: str
    verdict: str
    label: str
    variants: list[Data]
    is_opinion: bool


def _variants(written: Any) -> list[Data]:
    return written if isinstance(written, list) and written else [{"text": written or ""}]


def slots_of(policy: Data, sentences: Data, lang: str, page_lang: str) -> list[Slot]:
    """One for each sentence that the zones need, and for each that the file has."""
    slots = []
    for is_opinion in (False, True):
        own = sentences.get(lang, {})
        written = own.get(_OPINION, {}) if is_opinion else {key: own[key] for key in own if key != _OPINION}
        zones = [zone for zone in policy["zones"] if zone["verdict"] != "no_statement"]
        needed = [] if is_opinion and "censored" not in policy else zones
        keys = {(zone["outcome"] if zone["outcome"] in written else zone["verdict"]): zone for zone in needed}
        for key in dict.fromkeys([*keys, *written]):
            zone = keys.get(key, {"verdict": "no_statement"})
            label = (
                say(f"terms.verdict_{key}", page_lang)
                if key == zone["verdict"]
                else Text.of(zone.get("term"))[page_lang]
            )
            variants = [_shown(variant, page_lang) for variant in _variants(written.get(key))]
            name = ".".join(["sentence", lang, *([_OPINION] if is_opinion else []), key])
            slots.append(Slot(name, zone["verdict"], label or key, variants, is_opinion))
    return slots


def _shown(variant: Data, lang: str) -> Data:
    when = {name: write_value(value) for name, value in variant.get("when", {}).items()}
    return {"text": with_brackets(collapse(variant["text"]), lang), "when": when}


def _typed_variant(variant: Data, name: str, fields: Mapping[str, str]) -> Data:
    text = with_placeholders(collapse(fields[f"{name}.text"]))
    when = {
        key: value if given == write_value(value) else with_point(given)
        for key, value in variant.get("when", {}).items()
        if (given := fields.get(f"{name}.when.{key}", "").strip())
    }
    return filled({"when": when, "text": variant["text"] if text == collapse(variant["text"]) else text})


def _owner(sentences: Data, name: str) -> tuple[Data, str]:
    """The mapping that holds a slot's sentence, and its key there."""
    _, *steps, key = name.split(".")
    for step in steps:
        sentences = sentences.setdefault(step, {})
    return sentences, key


def with_sentences(sentences: Data, fields: Mapping[str, str]) -> Data:
    """An emptied sentence is removed, and so is a language left without any."""
    sentences = copy.deepcopy(sentences)
    for name in (
        key.removesuffix(".0.text") for key in fields if key.startswith("sentence.") and key.endswith(".0.text")
    ):
        owner, key = _owner(sentences, name)
        typed = [_typed_variant(each, f"{name}.{at}", fields) for at, each in enumerate(_variants(owner.get(key)))]
        kept = [variant for variant in typed if "text" in variant]
        owner[key] = kept[0]["text"] if len(kept) == 1 and "when" not in kept[0] else kept
    for lang in sentences.keys() & LANGUAGES:
        sentences[lang] = filled(sentences[lang] | {_OPINION: filled(sentences[lang].get(_OPINION, {}))})
    return filled(sentences)


def with_variant(sentences: Data, name: str, parameter: str, value: Any) -> Data:
    """A copy of the slot's last sentence goes before the others, for one value of a parameter."""
    sentences = copy.deepcopy(sentences)
    owner, key = _owner(sentences, name)
    variants = _variants(owner.get(key))
    owner[key] = [{"when": {parameter: value}, "text": variants[-1]["text"]}, *variants]
    return sentences
