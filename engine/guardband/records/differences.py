"""Finding the fields in which a recorded decision differs from one that was made again."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from guardband.base.messages import Message

Stored = Mapping[str, Any]


def _same(recorded: Any, again: Any) -> bool:
    """The last digits of a probability may differ between two computers' mathematics libraries."""
    if isinstance(recorded, float) and isinstance(again, float):
        return math.isclose(recorded, again, rel_tol=1e-9, abs_tol=1e-15)
    if isinstance(recorded, dict) and isinstance(again, dict):
        return recorded.keys() == again.keys() and all(_same(value, again[key]) for key, value in recorded.items())
    return bool(recorded == again)


def differing(recorded: Stored, again: Stored, names: Iterable[str]) -> list[str]:
    """Why a row cannot be read is the product's own message, which a later release may word better."""
    return [
        name
        for name in names
        if not _same(recorded.get(name), again.get(name)) and not (name == "statement" and again["verdict"] == "error")
    ]


def told(key: str, recorded: Stored, again: Stored, names: list[str]) -> Message:
    """The message `key` about the verdict if that is among the `names` that differ, or else about the first."""
    name = "verdict" if "verdict" in names else names[0]
    values = {"recorded": _shown(recorded.get(name)), "again": _shown(again.get(name))}
    return Message(key, row=row_of(again), field=name, fields=names, **values)


def row_of(decision: Stored) -> object:
    """A calculated result has no row, and goes by its sample and parameter."""
    return decision["row"] or " / ".join(filter(None, (decision["sample"], decision["parameter"])))


def _shown(value: object) -> object:
    return "" if value is None else value
