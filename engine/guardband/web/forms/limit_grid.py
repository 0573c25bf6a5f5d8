"""The entries of a specification or a list of methods as the rows of a grid and back, and importing them."""

import copy
import csv
import io
import json
import re
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from werkzeug.datastructures import MultiDict

from guardband.base.descriptions import status_in
from guardband.base.messages import Message, say
from guardband.base.problems import GuardbandError, Place, Unreadable, refusal
from guardband.base.storage import confined
from guardband.base.yaml_document import Text, as_tuple
from guardband.core.quantities.notation import is_blank, read_limit
from guardband.core.quantities.number_text import typed, write_limit, write_uncertainty
from guardband.core.quantities.word_limits import read_word_limit
from guardband.requirements.limit_table import table_of_limits
from guardband.requirements.methods import read_methods
from guardband.requirements.specification_entry import Entry
from guardband.requirements.specification_loader import read_specification
from guardband.web.forms.policy_form import formula_of
from guardband.web.forms.setting_fields import with_mark
from guardband.web.workbench import filled, workbench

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
    return formula_of(text) if name in _FORMULAS else text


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
    return _filled(item)


def _filled(item: Item) -> Item:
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
    """`kept` is the entry that the row was made from, with the keys that the page does not show."""
    item = with_fields(json.loads(row.get("kept") or "{}"), row, lang)
    if "header" in row:
        item = _filled(item | {"when": typed_conditions(row)})
    return item


def with_cells(kind: str, items: list[Item], pasted: str, row: int, column: int, lang: str) -> list[Item]:
    """As in a spreadsheet: the cells go to the right and down from where they were pasted."""
    items = list(items)
    for at, cells in enumerate(csv.reader(io.StringIO(pasted.rstrip("\n")), delimiter="\t"), row):
        texts = [" ".join(cell.split()) for cell in cells]
        if any(texts[len(COLUMNS[kind]) - column :]):
            raise refusal("web.too_many_columns")
        items += [{}] * (at + 1 - len(items))
        items[at] = with_fields(items[at], dict(zip(COLUMNS[kind][column:], texts, strict=False)), lang)
    return items


def unjudged_words(item: Item) -> str:
    """A limit in words, such as “acceptable”, that the engine takes for no limit at all."""
    text = item.get("limit")
    if isinstance(text, str) and text[:1].isalpha() and not is_blank(text) and not read_word_limit(text):
        with suppress(Unreadable):
            return "" if read_limit(text)[0] else text
    return ""


def slip_in(kind: str, item: Item) -> Message | None:
    """The slips of filling in a grid, in the grid's own words."""
    if not item.get("parameter"):
        return Message("web.row_needs_parameter")
    if isinstance(item.get("accredited"), str):
        return Message("requirements.yes_or_no", text=item["accredited"])
    if kind == "specification" and not any(map(item.get, ("limit", "plan", "any_of", "informative"))):
        return Message("web.row_needs_limit")
    if item.get("unit", "1") != "1" and re.fullmatch(r"[<>≤≥=+−\s0-9.,-]*[0-9]", item["unit"]):
        return Message("web.unit_is_a_number", unit=item["unit"])
    return None


Imported = tuple[list[Item], list[Message]]


def imported(kind: str, content: bytes, name: str) -> Imported:
    if not content.strip():
        raise refusal("web.empty_upload", name=name)
    with tempfile.TemporaryDirectory(prefix="guardband-") as folder, confined(Path(folder)):
        (path := Path(folder, "limits.txt")).write_bytes(content)
        try:
            specification = read_methods(path) if kind == "methods" else read_specification(path)
            written = _limits_as_written(path)
        except GuardbandError as error:
            placed = (replace(each, place=Place(name, each.place.line if each.place else 0)) for each in error.problems)
            raise GuardbandError(*placed) from None
    if kind == "methods":
        return [_method_item(entry) for entry in specification.entries], specification.doubts
    conditions = _telling_apart(specification.entries)
    unused = dict.fromkeys(header for entry in specification.entries for header, _ in entry.cells)
    notices = [Message("web.column_not_imported", header=header) for header in unused if header not in conditions]
    items = [_item(entry, conditions, written.get(entry.place.line, "")) for entry in specification.entries]
    return items, [*specification.notices, *notices]


def _limits_as_written(path: Path) -> dict[int, str]:
    """By row. An entry does not keep words that the engine takes for no limit, such as “acceptable”."""
    table = table_of_limits(path)
    at = table.columns.get("limit")
    return {} if at is None else {row.number: " ".join(row.cells[at].split()) for row in table.rows()}


def imported_cells(kind: str, cells: str) -> Imported | None:
    """None for cells without a row of headers."""
    try:
        return imported(kind, cells.encode(), "")
    except GuardbandError as error:
        if all(problem.place and problem.place.line > 1 for problem in error.problems):
            raise
        return None


def _telling_apart(entries: list[Entry]) -> set[str]:
    """The other columns in which two entries of one parameter differ."""
    first: dict[str, Entry] = {}
    pairs = ((first.setdefault(entry.names[0], entry), entry) for entry in entries)
    return {header for one, other in pairs for header, _ in set(one.cells) ^ set(other.cells)}


def _item(entry: Entry, conditions: set[str], written: str) -> Item:
    ends = entry.range
    uncertainties = {
        "uncertainty": entry.uncertainty,
        "loq_uncertainty": ends.loq_uncertainty,
        "ulq_uncertainty": ends.ulq_uncertainty,
    }
    numbers = {"loq": ends.loq, "ulq": ends.ulq, "k": next((each.k for each in uncertainties.values() if each), None)}
    figures = {
        "limit": write_limit(entry.limit) if entry.limit else written or "-",
        **{key: write_uncertainty(value) for key, value in uncertainties.items() if value},
        **{key: typed(value) for key, value in numbers.items() if value is not None},
    }
    item = {
        "parameter": entry.names[0],
        "aliases": list(entry.names[1:]),
        "when": {header: values[0] for header, values in entry.cells if header in conditions},
        **{key: in_print(text, workbench().lang) for key, text in figures.items()},
        "unit": entry.unit,
        "requirement": entry.title[workbench().lang],
    }
    return filled(item | ({"limit": entry.words.text} if entry.words else {}))


def _method_item(entry: Entry) -> Item:
    item = _item(entry, set(), "") | {"when": {header: values[0] for header, values in entry.when}, "limit": ""}
    said = {name: getattr(entry, name) for name in ("method", "accredited", "subcontracted", "counts")}
    return _filled(item | said)


def in_print(figures: str, lang: str) -> str:
    """Figures as data has them, with the language's decimal mark, and a dash in a range where no end is signed."""
    figures = re.sub(r"^([0-9.]*[0-9])\.\.(?=[0-9])", r"\1–", figures)
    return with_mark(figures.replace("<=", "≤ ").replace(">=", "≥ "), lang)
