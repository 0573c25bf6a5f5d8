"""The entries of a specification or a list of methods as the rows of a grid and back."""

import copy
import json
import re
from collections.abc import Mapping
from typing import Any

from werkzeug.datastructures import MultiDict

from guardband.base.descriptions import status_in
from guardband.base.messages import say
from guardband.base.problems import refusal
from guardband.base.yaml_document import Text, as_tuple
from guardband.web.forms.setting_fields import with_decimal_points, with_mark
from guardband.web.workbench import filled

Item = dict[str, Any]
# A field's name is its path in the entry, joined with a dot.
COLUMNS = {
    "specification": ("parameter", "limit", "unit", "uncertainty", "aliases"),
    "methods": ("parameter", "method", "unit", "uncertainty", "loq", "ulq", "accredited", "aliases"),
}
_LISTS = {"aliases": "; ", "sum_of": "\n", "any_of": "\n", "limit.pass": "; ", "limit.fail": "; "}
_FORMULAS = ("from", "limit.upper", "limit.lower", "limit.within", "limit.of", "interval.lower", "interval.upper")
_TICKS = ("correlated", "required", "informative", "counts", "subcontracted")
DETAILS = (
    "sum_of", "below_loq", "missing", "limit.pass", "limit.fail", *_FORMULAS, "repeats.count", "repeats.take",
    "repeats.differ_at_most", "plan.n", "plan.c", "plan.m", "plan.M", "loq", "loq_uncertainty", "ulq", "k",
    "requirement", "any_of", "at_least", "scale", "ulq_uncertainty", *_TICKS,
)  # fmt: skip


def fields_of(item: Item, lang: str) -> dict[str, str]:
    return {name: _text(item, name, lang) for name in (*COLUMNS["specification"], *COLUMNS["methods"], *DETAILS)}


def _text(item: Item, name: str, lang: str) -> str:
    key, _, part = name.partition(".")
    value = item.get(key, "")
    if part:
        value = value.get(part, "") if isinstance(value, dict) else ""
    if name in _TICKS:
        return "true" * bool(value)
    if isinstance(value, bool):
        return say("terms.true" if value else "terms.false", lang)
    if isinstance(value, dict):
        return Text.of(value)[lang] if name == "requirement" else ""
    return _LISTS[name].join(map(str, value)) if isinstance(value, list) else str(value)


def _value(name: str, text: str) -> Any:
    if name in _TICKS:
        return bool(text)
    if name == "accredited" and (known := status_in({name: text}).accredited) is not None:
        return known
    if name in _LISTS:
        return [part.strip() for part in text.split(_LISTS[name][0]) if part.strip()]
    return with_decimal_points(text) if name in _FORMULAS else text


def with_fields(item: Item, fields: Mapping[str, str], lang: str) -> Item:
    """A limit in the details takes the place of the one in the cell, and the other way round."""
    before, item = fields_of(item, lang), copy.deepcopy(item)
    for name, shown in before.items():
        text = fields.get(name, shown).replace("\r\n", "\n")
        if text == shown:
            continue
        key, _, part = name.partition(".")
        value, old = _value(name, text), item.get(key)
        if part:
            others, plain = (old, "") if isinstance(old, dict) else ({}, old)
            value = filled(others | {part: value}) or plain
        elif name == "requirement" and value and isinstance(old, dict):
            value = old | {lang: value}
        item[key] = value
        if name == "requirement":
            # Those were forms of the earlier name.
            item.pop("inflected", None)
    return filled_item(item)


def filled_item(item: Item) -> Item:
    """“Not accredited” is an answer, unlike any other “no”."""
    return {key: value for key, value in item.items() if value or (key == "accredited" and value is False)}


def conditions_of(given: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Each header with its values, as a form shows them."""
    return [(header, "; ".join(as_tuple(values))) for header, values in given.items()]


def typed_conditions(row: MultiDict[str, str]) -> dict[str, Any]:
    conditions: dict[str, Any] = {}
    for header, text in zip(row.getlist("header"), row.getlist("values"), strict=True):
        values = [part.strip() for part in text.split(";") if part.strip()]
        if bool(header) != bool(values):
            raise refusal("web.half_a_condition", text=header or text)
        if header:
            conditions[header] = values if values[1:] else values[0]
    return conditions


def typed_item(row: MultiDict[str, str], lang: str) -> Item:
    """`kept` is the entry that the row was made from, keys not shown included. `picks` names its ticked lists."""
    picked = {name: "\n".join(row.getlist(f"{name}.member")) for name in row.getlist("picks") if name in _LISTS}
    item = with_fields(json.loads(row.get("kept") or "{}"), {**row.to_dict(), **picked}, lang)
    if "header" in row:
        item = filled_item(item | {"when": typed_conditions(row)})
    return item


def in_print(figures: str, lang: str) -> str:
    """Figures as data has them, with the language's decimal mark, and a dash in a range where no end is signed."""
    figures = re.sub(r"^([0-9.]*[0-9])\.\.(?=[0-9])", r"\1–", figures)
    return with_mark(figures.replace("<=", "≤ ").replace(">=", "≥ "), lang)
