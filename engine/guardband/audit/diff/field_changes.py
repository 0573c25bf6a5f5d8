"""Comparing two files field by field, by the meaning of their values."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from guardband.audit.diff.comparison import Change, Detail
from guardband.audit.diff.field_classes import classes_of, unlisted
from guardband.audit.diff.glossary import keyword_in_words
from guardband.base.messages import LANGUAGES, Message, area, say
from guardband.base.yaml_document import Text
from guardband.core.formulas.formula_text import print_formula
from guardband.core.formulas.parser import Formula, Node, names_in
from guardband.core.formulas.simplifier import simplify
from guardband.core.quantities.number_text import localised, write_value

Shown = str | Message | Callable[[str], str]
_ALIKE = 0.6


class Field(NamedTuple):
    """One field of a file, ready to be compared.

    `meaning` is what is compared, `shown` what is told. `plain` gives the label and the value without codes.

    `path` is the field's in `field_classes.py`. `untried` is any part of the meaning that the search does not try.
    """

    path: str
    category: str
    label: Shown
    meaning: object
    shown: Shown
    plain: Callable[[str], tuple[str, str]]
    untried: object = None


Fields = dict[object, Field]


def changed_fields(
    old: Fields, new: Fields, lang: str, is_open: Callable[[Field | None, Field | None], bool] = lambda *_: False
) -> Iterator[Change]:
    """A change that `is_open`, as nothing has shown what it does, counts as one of verdict whatever its field."""

    def change(key: object, field: Field, before: Field | None, after: Field | None) -> Change:
        found = _change(field._replace(category="verdict") if is_open(before, after) else field, before, after, lang)
        return replace(found, _detail=found._detail._replace(path=field.path, key=key))

    added = {key: field for key, field in new.items() if key not in old}
    for key, before in old.items():
        after = new.get(key) or added.pop(_reworded(before, added), None)
        if after is None or before.meaning != after.meaning:
            yield change(key, after or before, before, after)
    for key, field in added.items():
        yield change(key, field, None, field)


def _reworded(removed: Field, added: Fields) -> object:
    """The key of the item that took this one's place in a list of texts, such as the interpretations."""
    for key, field in added.items():
        if isinstance(removed.meaning, Text) and repr(field.label) == repr(removed.label):
            words = [(_text(removed.shown, lang).split(), _text(field.shown, lang).split()) for lang in LANGUAGES]
            if any(SequenceMatcher(None, old, new).ratio() > _ALIKE for old, new in words):
                return key
    return None


def _change(field: Field, before: Field | None, after: Field | None, lang: str) -> Change:
    """A change that cannot be seen in the reader's language is told in the one where it can."""
    label, language = _label(field.label, lang), ""
    # In English the sentence keeps the file's own key, which a program may look for.
    key_as_written = field.label if lang == "en" and isinstance(field.label, str) else ""
    if isinstance(field.label, Message) and field.label.code == "in_language":
        language = str(field.label.arguments["lang"])
    old, new = (_text(each.shown, lang) if each else "" for each in (before, after))
    subject = field.plain(lang)[0]
    if old == new and before and after:
        language = next((each for each in LANGUAGES if _text(before.shown, each) != _text(after.shown, each)), "")
        if not language:
            return Change(field.category, say("diff.content_changed", lang, field=label), _detail=Detail(subject))
        label = say("diff.in_language", lang, field=label, lang=language)
        subject = say("diff.in_language", lang, field=subject, lang=language)
        old, new = _text(before.shown, language), _text(after.shown, language)
    key = {(True, True): "changed", (True, False): "removed", (False, True): "added"}[bool(before), bool(after)]
    text = say(f"diff.{key}", lang, field=key_as_written or label, before=old, after=new, value=old or new)
    was, now = (each.plain(language or lang)[1] if each else "" for each in (before, after))
    # Two things that differ only in their codes can be told apart by nothing else.
    sides = (old, new) if was == now else (was, now)
    return Change(field.category, text, _detail=Detail(subject, *sides, language=language))


def _text(shown: Shown, lang: str) -> str:
    if isinstance(shown, Message):
        return shown.text(lang)
    return shown(lang) if callable(shown) else shown


def _label(label: Shown, lang: str) -> str:
    """A plain label ends in a key of the file, as `Nitrate: below_loq` does. It is put in words where we have them."""
    if not isinstance(label, str):
        return _text(label, lang)
    owner, colon, key = label.rpartition(": ")
    name = key.replace(".", "_")
    if f"key_{name}" in area("diff"):
        return owner + colon + say(f"diff.key_{name}", lang)
    return label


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
    if callable(value):
        return value("en")
    return tuple(map(_meaning, value)) if isinstance(value, tuple) else value


def _shown(value: Any, lang: str) -> str:
    if isinstance(value, tuple):
        between = "; " if lang != "en" and all(isinstance(item, tuple) and len(item) > 2 for item in value) else " "
        return between.join(_shown(item, lang) for item in value if item is not None and item != "")
    if isinstance(value, Text):
        return value[lang]
    if lang == "en":
        # The files' own keywords are English, and a program may look for them here.
        return value.text if isinstance(value, Formula) else write_value(value)
    if isinstance(value, Formula):
        is_figure = value.tree.op == "value" and not isinstance(value.tree.value, bool | str)
        return localised(value.text, lang) if is_figure else print_formula(value.tree, lang)
    if isinstance(value, Decimal):
        return localised(write_value(value), lang)
    return keyword_in_words(write_value(value), lang)


def _plain(value: Any, lang: str, names: Mapping[str, str]) -> str:
    """As `_shown`, but in words in either language."""
    if isinstance(value, tuple):
        between = "; " if all(isinstance(item, tuple) and len(item) > 2 for item in value) else " "
        return between.join(_plain(item, lang, names) for item in value if item is not None and item != "")
    if isinstance(value, Formula) and (value.tree.op != "value" or isinstance(value.tree.value, bool | str)):
        used = {word for name in names_in(value.tree) for word in re.findall(r"\w+", name)}
        told = {word: names.get(word) or keyword_in_words(word, lang) for word in used if word in names or "_" in word}
        return re.sub(r"\w+", lambda found: told.get(found[0], found[0]), print_formula(value.tree, lang))
    if isinstance(value, bool | str):
        keyword = write_value(value)
        words = keyword_in_words(keyword, lang)
        return names.get(keyword, keyword) if words == keyword else words
    return _shown(value, lang)


def _plain_label(label: Shown, lang: str, names: Mapping[str, str]) -> str:
    if not isinstance(label, Message):
        return _label(label, lang)
    arguments: dict[str, Any] = dict(label.arguments)
    if "name" in arguments:
        name = _text(arguments["name"], lang)
        arguments["name"] = names.get(name, name)
    if "field" in arguments:
        arguments["field"] = _plain_label(arguments["field"], lang, names)
    return say(label.key, lang, **arguments)


class Collector:
    """Gathers the fields of one file of this `kind`. It starts with those of its `data` that no class lists.

    `glossary` gives, in a language, words for the names that the file makes up.
    """

    def __init__(self, kind: str, data: object, glossary: Callable[[str], Mapping[str, str]] = lambda lang: {}) -> None:
        self.fields: Fields = {}
        self.kind, self.glossary = kind, glossary
        for place, value in unlisted(kind, data):
            self.add(place, place, str(value))

    def add(
        self,
        path: str,
        label: Shown,
        value: Any,
        key: object = None,
        meaning: object = None,
        words: Shown = "",
        untried: object = None,
    ) -> None:
        """`words` stand for the value where the two sides are set beside each other."""
        if value is None or value in ((), "", Text()):
            return
        if isinstance(value, Text) and key is None:
            # Told one language at a time, or a change in the other would look like no change.
            for lang in ("pl", "en"):
                self.add(path, Message("diff.in_language", field=label, lang=lang), value[lang], (repr(label), lang))
            return
        shown = value if callable(value) else lambda lang: _shown(value, lang)
        if isinstance(label, Message) and label.code == "in_language":
            shown = value

        def plain(lang: str) -> tuple[str, str]:
            names = self.glossary(lang)
            told = _text(words or shown, lang) if words or shown is value else _plain(value, lang, names)
            return _plain_label(label, lang, names), told

        self.fields[repr(label) if key is None else key] = Field(
            path,
            classes_of(self.kind).get(path, "verdict"),
            label,
            _meaning(value) if meaning is None else meaning,
            shown,
            plain,
            untried,
        )


def field_label(key: str, /, **arguments: object) -> Message:
    return Message(f"diff.field_{key}", **arguments)
