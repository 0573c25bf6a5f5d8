"""Comparing two files field by field, by what their values mean."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from guardband.formulas.operators import write_value
from guardband.formulas.parsing import Formula, Node
from guardband.formulas.simplifying import simplify
from guardband.messages import Message
from guardband.yamlfiles.values import Text

Shown = str | Message | Callable[[str], str]


class Field(NamedTuple):
    """`meaning` is what is compared, `shown` what is told."""

    category: str
    label: Shown
    meaning: object
    shown: Shown


Fields = dict[object, Field]


def changed_fields(old: Fields, new: Fields) -> Iterator[tuple[str, Message]]:
    for key in old | new:
        before, after = old.get(key), new.get(key)
        if before and after:
            if before.meaning != after.meaning:
                yield after.category, Message("diff.changed", field=after.label, before=before.shown, after=after.shown)
        elif field := before or after:
            yield (
                field.category,
                Message("diff.removed" if before else "diff.added", field=field.label, value=field.shown),
            )


def _canonical(node: Node) -> Node:
    """`1.0*U` is `U`, and `U*r` is `r*U`."""
    node = simplify(node, lambda name: Node("name", value=name))
    args = tuple(map(_canonical, node.args))
    if node.op in ("+", "*", "and", "or", "min", "max", "==", "!="):
        args = tuple(sorted(args, key=repr))
    return Node(node.op, args, node.value.normalize() if isinstance(node.value, Decimal) else node.value)


def _meaning(value: Any) -> object:
    if isinstance(value, Formula):
        return _canonical(value.tree)
    return tuple(map(_meaning, value)) if isinstance(value, tuple) else value


def _shown(value: Any, lang: str) -> str:
    if isinstance(value, tuple):
        return " ".join(_shown(item, lang) for item in value if item is not None and item != "")
    if isinstance(value, Text):
        return value[lang]
    return value.text if isinstance(value, Formula) else write_value(value)


class Collector:
    def __init__(self) -> None:
        self.fields: Fields = {}

    def add(self, category: str, label: Shown, value: Any, key: object = None, meaning: object = None) -> None:
        if value is None or value in ((), "", Text()):
            return
        if isinstance(value, Text) and key is None:
            # Told one language at a time, or a change in the other would look like no change.
            for lang in ("pl", "en"):
                self.add(
                    category, Message("diff.in_language", field=label, lang=lang), value[lang], (repr(label), lang)
                )
            return
        shown = value if callable(value) else lambda lang: _shown(value, lang)
        self.fields[repr(label) if key is None else key] = Field(
            category, label, _meaning(value) if meaning is None else meaning, shown
        )


def field_label(key: str, /, **arguments: object) -> Message:
    return Message(f"diff.field_{key}", **arguments)
