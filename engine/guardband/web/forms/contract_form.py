"""A contract's rules as the fields of a form, and back."""

from contextlib import suppress
from typing import Any

from flask import request
from werkzeug.datastructures import MultiDict

from guardband.base.names import fold
from guardband.base.problems import GuardbandError, refusal
from guardband.base.yaml_document import as_tuple
from guardband.core.policy.model import Policy
from guardband.core.quantities.number_text import write_value
from guardband.requirements.contract import names_listed_in
from guardband.requirements.specification_loader import read_specification
from guardband.web.display_names import names_of, with_bare_ids
from guardband.web.forms.limit_grid import conditions_of, typed_conditions
from guardband.web.forms.setting_fields import changed_settings, prefixed, setting_fields, with_point
from guardband.web.workbench import filled, named, page, typed_rows, workbench
from guardband.workspace.lookup import find_file

RuleData = dict[str, Any]
_TRUTHS = {"true": True, "false": False}


def _policy(reference: str) -> Policy | None:
    with suppress(GuardbandError):
        return workbench().catalogue().find(named(reference) or "").policy
    return None


def _one_or_more(texts: list[str]) -> str | list[str]:
    given = list(dict.fromkeys(text.strip() for text in texts if text.strip()))
    return given[0] if len(given) == 1 else given


def _rule(
    names: list[str], limits: list[str], columns: dict[str, Any], policy: str, settings: dict[str, str]
) -> RuleData:
    when = filled({"parameter": _one_or_more(names), "limit": _one_or_more(limits), "columns": columns})
    values = {name: _TRUTHS.get(value, value) for name, value in settings.items()}
    return filled({"when": when, "policy": policy, "set": values})


def _typed_rule(row: MultiDict[str, str]) -> RuleData:
    reference = row.get("policy", "")
    policy = _policy(reference) if row.get("parameters_of") == reference else None
    names = [*row.getlist("parameter"), *names_listed_in(row.get("other_parameters", ""))]
    settings = changed_settings(policy, prefixed(row, "set:")) if policy else {}
    return _rule(names, row.getlist("limit"), typed_conditions(row), reference, settings)


def _pairs(text: str) -> dict[str, str]:
    pairs = [part.partition("=") for part in text.split(";") if part.strip()]
    if any(not name.strip() or not equals for name, equals, _ in pairs):
        raise refusal("web.needs_pairs", text=text)
    return {name.strip(): value.strip() for name, _, value in pairs}


def _rule_in_texts(parameter: str, limit: str, columns: str, policy: str, settings: str) -> RuleData:
    """The fields that the first release's form sends."""
    matched = {header: _one_or_more(values.split("|")) for header, values in _pairs(columns).items()}
    values = {name: with_point(value) for name, value in _pairs(settings).items()}
    return _rule(parameter.split(";"), limit.split(), matched, policy, values)


def typed_rules() -> list[RuleData]:
    texts = map(request.form.getlist, ("parameter", "limit", "columns", "policy", "settings"))
    return [*map(_typed_rule, typed_rows("rules")), *(_rule_in_texts(*row) for row in zip(*texts, strict=True))]


def with_action(rules: list[RuleData], action: str) -> list[RuleData]:
    """A new rule comes first, since it is an exception to the others."""
    verb, _, number = action.partition(":")
    rules, at = list(rules), int(number or 0)
    if verb == "add":
        rules.insert(0, {})
    elif verb == "remove":
        del rules[at : at + 1]
    elif verb == "up" and at:
        rules.insert(at - 1, rules.pop(at))
    return rules or [{}]


def _known_names(specification: str) -> dict[str, str]:
    """Each parameter's own name, by every name that it has."""
    with suppress(GuardbandError):
        folder = workbench().root / "contracts"
        entries = read_specification(
            find_file(workbench().catalogue(), "specification", specification, None, folder)
        ).entries
        return {name: entry.names[0] for entry in entries for name in entry.names}
    return {}


def _row(rule: RuleData, known: dict[str, str]) -> dict[str, Any]:
    when, policy = rule.get("when", {}), _policy(rule.get("policy", ""))
    folded = {fold(name): own for name, own in known.items()}
    picked = [known.get(name) or folded.get(fold(name), name) for name in as_tuple(when.get("parameter", []))]
    given = {name: write_value(value) for name, value in rule.get("set", {}).items()}
    return {
        "picked": picked,
        "offered": list(dict.fromkeys([*known.values(), *picked])),
        "limits": as_tuple(when.get("limit", [])),
        "conditions": conditions_of(when.get("columns", {})),
        "policy": rule.get("policy", ""),
        "fields": setting_fields(policy, given, workbench().lang) if policy else [],
    }


def rules_part(rules: list[RuleData], specification: str) -> str:
    known = _known_names(specification) if specification else {}
    rows = [_row(rule, known) for rule in rules]
    return page("contract_rules.html", rows=rows, known=set(known.values()), items=with_bare_ids(names_of("policy")))
