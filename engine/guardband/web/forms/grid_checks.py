"""What is wrong or doubtful in the rows of the grid, each at its cell."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Problem, Unreadable
from guardband.base.vocabulary import groups
from guardband.base.yaml_document import parse_document
from guardband.core.quantities import units
from guardband.core.quantities.notation import is_blank, read_limit
from guardband.core.quantities.word_limits import read_word_limit
from guardband.web.controls import steps_at
from guardband.web.forms.limit_grid import Item
from guardband.web.list_files import ENTRIES, errors_in

_PLUS = re.compile(r" ?\+ ?")


class Mark(NamedTuple):
    """A problem in one row. `cell` is the column at fault, and is empty where that is the row's details."""

    cell: str
    problem: Problem


def _error(cell: str, key: str, **arguments: object) -> Mark:
    return Mark(cell, Problem(Message(key, **arguments)))


def _warning(cell: str, key: str, **arguments: object) -> Mark:
    return Mark(cell, Problem(Message(key, **arguments), severity="warning"))


def with_sums(items: list[Item]) -> list[Item]:
    """A row named `A + B`, where A and B are rows too, is their sum."""
    names = {fold(item["parameter"]): item["parameter"] for item in items if item.get("parameter")}

    def as_sum(item: Item) -> Item:
        parts = [names.get(fold(part)) for part in _PLUS.split(item.get("parameter", ""))]
        return item | {"sum_of": parts} if parts[1:] and all(parts) and not _is_calculated(item) else item

    return list(map(as_sum, items))


def _is_calculated(item: Item) -> bool:
    return any(map(item.get, ("sum_of", "from", "any_of")))


def _slips(kind: str, item: Item) -> Iterator[Mark]:
    """The slips of filling in a grid, in the grid's own words."""
    if not item.get("parameter"):
        yield _error("parameter", "web.row_needs_parameter")
    elif kind == "specification" and not any(map(item.get, ("limit", "plan", "any_of", "informative"))):
        yield _error("limit", "web.row_needs_limit")
    if isinstance(item.get("accredited"), str):
        yield _error("accredited", "requirements.yes_or_no", text=item["accredited"])
    if item.get("unit", "1") != "1" and re.fullmatch(r"[<>≤≥=+−\s0-9.,-]*[0-9]", item["unit"]):
        yield _error("unit", "web.unit_is_a_number", unit=item["unit"])
    for member in (each for each in item.get("sum_of", ()) if " + " in each):
        yield _error("", "web.member_lists_several", name=member)


def unjudged_words(item: Item) -> str:
    """A limit in words, such as “acceptable”, that the engine takes for no limit at all."""
    text = item.get("limit")
    if isinstance(text, str) and text[:1].isalpha() and not is_blank(text) and not read_word_limit(text):
        with suppress(Unreadable):
            return "" if read_limit(text)[0] else text
    return ""


def doubts_about(kind: str, item: Item) -> Iterator[Mark]:
    """What may be meant, and so does not stop saving."""
    name, unit = item.get("parameter", ""), item.get("unit", "")
    if words := unjudged_words(item):
        yield _warning("limit", "web.words_not_judged", text=words)
    if unit and not units.is_none(unit) and not units.is_known(unit):
        yield _warning("unit", "web.unit_unknown", unit=unit)
    first, *others = fold(name).split() or [""]
    is_like_a_sum = " + " in name or name.startswith(("Σ", "∑")) or (others and first in groups("rows")["total"])
    if kind == "specification" and is_like_a_sum and not _is_calculated(item):
        yield _warning("parameter", "web.sum_not_calculated")


def errors_by_row(kind: str, path: Path, items: list[Item]) -> dict[int, list[Mark]]:
    """By the row's position. Empty rows have none."""
    marks = {at: slips for at, item in enumerate(items) if item and (slips := list(_slips(kind, item)))}
    sound = [at for at, item in enumerate(items) if item and at not in marks]
    if not sound:
        return marks
    data = {"format": "1", "id": "grid", "edition": "1", "title": "-", ENTRIES[kind]: [items[at] for at in sound]}
    document = parse_document(json.dumps(data, ensure_ascii=False, indent=1), path.name)
    for problem in errors_in(kind, path, document):
        position, cell = (*steps_at(document, problem.place)[1:], 0, "")[:2]
        cell = "parameter" if problem.code == "parameter_repeated" else cell or ""
        row = sound[position] if isinstance(position, int) else sound[0]
        marks.setdefault(row, []).append(Mark(str(cell), replace(problem, place=None)))
    return marks
