"""A policy's parameters as the fields of a form."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from guardband.audit.diff.glossary import settings_in_words
from guardband.base.messages import area, say
from guardband.core.policy.model import Parameter, Policy
from guardband.core.quantities.number_text import write_value


@dataclass(frozen=True)
class SettingField:
    """The form field for one parameter of a policy.

    `options` are values with their labels; without any, the value is typed.
    """

    name: str
    label: str
    value: str
    options: list[tuple[str, str]]
    changed: bool

    @property
    def shown(self) -> str:
        return dict(self.options).get(self.value, self.value)


def _default(parameter: Parameter) -> str:
    return "" if parameter.default is None else write_value(parameter.default)


def with_point(text: str) -> str:
    return re.sub(r"^(-?[0-9]+),([0-9]+)", r"\1.\2", text)


def with_decimal_points(formula: str) -> str:
    """In a form's own field a comma between digits can only be a decimal one."""
    return re.sub(r"(?<=[0-9]),(?=[0-9])", ".", formula)


def with_mark(figures: str, lang: str) -> str:
    """With the language's decimal mark."""
    return re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", figures) if lang == "pl" else figures


def _options(parameter: Parameter, lang: str) -> list[tuple[str, str]]:
    if parameter.type == "boolean":
        return [(value, say(f"terms.{value}", lang)) for value in ("true", "false")]
    return choice_options(parameter.choices, lang)


def choice_options(choices: Iterable[str], lang: str) -> list[tuple[str, str]]:
    """The engine's own choices have words; a policy's are shown as it wrote them."""
    return [(choice, area("web").get(f"choice_{choice}", {}).get(lang, choice)) for choice in choices]


def changed_settings(policy: Policy, given: Mapping[str, str]) -> dict[str, str]:
    """Those of the policy's own parameters that are not at their defaults."""
    changed = {}
    for name, parameter in policy.parameters.items():
        value = given.get(name, _default(parameter)).strip()
        value = value if parameter.type == "text" else with_point(value)
        if value != _default(parameter):
            changed[name] = value
    return changed


def setting_fields(policy: Policy, given: Mapping[str, str], lang: str) -> list[SettingField]:
    changed, fields = changed_settings(policy, given), []
    for name, parameter in policy.parameters.items():
        value = changed.get(name, _default(parameter))
        if parameter.type == "number" and not re.search("[(a-z]", value):
            value = with_mark(value, lang)
        label = parameter.description[lang].rstrip(".") or name
        fields.append(SettingField(name, label, value, _options(parameter, lang), name in changed))
    return fields


def with_settings_in_words(text: str, policy: Policy, lang: str) -> str:
    """The engine's findings tell a setting as `opinions = true`."""

    def worded(found: re.Match[str]) -> str:
        return settings_in_words(policy, [(found[1], found[2])], lang)[0] if found[1] in policy.parameters else found[0]

    return re.sub(r"\b(\w+) = (\w+)", worded, text)


def prefixed(fields: Mapping[str, str], prefix: str) -> dict[str, str]:
    return {key.removeprefix(prefix): value for key, value in fields.items() if key.startswith(prefix)}
