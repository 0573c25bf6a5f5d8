"""Plain words for the names in a policy's file, for a reader who never sees that file."""

from collections.abc import Iterable
from contextlib import suppress

from guardband.base.messages import area, say
from guardband.base.problems import GuardbandError
from guardband.core.policy.model import Parameter, Policy
from guardband.core.quantities.number_text import localised, write_value
from guardband.requirements.specification_entry import PolicyChoice, print_choice
from guardband.workspace.catalogue import Catalogue

_LONGEST_SYMBOL = 3


def keyword_in_words(keyword: str, lang: str) -> str:
    """One of the files' own keywords. Anything else stays as it is."""
    name = keyword.strip("()").replace(" ", "_")
    for key in (f"diff.word_{name}", f"terms.verdict_{name}", f"show.mode_{name}", f"diff.reason_{name}"):
        group, _, code = key.partition(".")
        if code in area(group):
            return keyword.replace(keyword.strip("()"), say(key, lang))
    return keyword


def _called(name: str, words: str, lang: str) -> str:
    """A symbol such as `w` or `TUR` is what the reader knows."""
    if len(name) <= _LONGEST_SYMBOL:
        return name
    return say("terms.quoted", lang, text=words.rstrip(".") or name.replace("_", " "))


def _parameter(parameter: Parameter, lang: str) -> str:
    return _called(parameter.name, parameter.label[lang] or parameter.description[lang], lang)


def glossary_of(policy: Policy, lang: str) -> dict[str, str]:
    labels = {name: label.text[lang] for name, label in policy.labels.items()}
    return {
        **{item.otherwise: say("terms.verdict_no_statement", lang) for item in policy.require},
        **{note.code: str(number) for number, note in enumerate(policy.notes, 1)},
        **{zone.outcome: zone.term[lang] or zone.outcome.replace("_", " ") for zone in policy.zones},
        **{name: _called(name, labels.get(name, ""), lang) for name in policy.let},
        **{name: _parameter(parameter, lang) for name, parameter in policy.parameters.items()},
    }


def settings_in_words(policy: Policy, settings: Iterable[tuple[str, str]], lang: str) -> list[str]:
    names = glossary_of(policy, lang)
    return [
        f"{names.get(name, name)} = {localised(value, lang) if value[-1].isdigit() else keyword_in_words(value, lang)}"
        for name, value in settings
        if value
    ]


def choice_in_words(choice: PolicyChoice, catalogue: Catalogue, lang: str) -> str:
    with suppress(GuardbandError):
        policy = catalogue.find_as_it_is(choice.policy).policy
        name = say("terms.edition_of", lang, id=policy.title[lang], edition=policy.edition)
        # Without an edition the choice follows the latest, which is not the same as naming it.
        name = name if "@" in choice.policy else policy.title[lang]
        written = sorted((key, write_value(value)) for key, value in choice.settings)
        return "; ".join([name, *settings_in_words(policy, written, lang)])
    return print_choice(choice)
