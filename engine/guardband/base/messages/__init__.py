"""What the product says to its user, in Polish and English.

A key `area.name` is the entry `name` of `area.toml`, or of a file in the folder `area`. Statements of conformity are
not here: they belong to a policy's wording.

A message has the texts `name.en` and `name.pl`. Where these advise an option of the command line, it also has
`name.workbench.en` and so on, which name the page's controls, and perhaps `name.document.en`, without advice.
"""

import locale
import os
import re
import sys
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

LANGUAGES = ("pl", "en")
# Where a message is read, if not at a terminal or by a program.
WORKBENCH, DOCUMENT = "workbench", "document"


@cache
def area(name: str) -> dict[str, dict[str, Any]]:
    """Every message of one area, by name and language."""
    folder = Path(__file__).with_name(name)
    paths = sorted(folder.glob("*.toml")) or [folder.with_suffix(".toml")]
    return {key: texts for path in paths for key, texts in tomllib.loads(path.read_text(encoding="utf-8")).items()}


# The messages that become a part of statements, by how their keys begin.
_IN_STATEMENTS = ("reasons.", "terms.", "policy.acceptance_interval", "policy.is_given", "risks.function_")
_kept: ContextVar[Mapping[tuple[str, str], str]] = ContextVar("kept texts", default=MappingProxyType({}))


def statement_texts(lang: str) -> dict[str, str]:
    """Every message that a statement may hold, by its key, for a record to keep."""
    areas = dict.fromkeys(start.partition(".")[0] for start in _IN_STATEMENTS)
    texts = {f"{name}.{code}": texts[lang] for name in areas for code, texts in area(name).items()}
    return {key: text for key, text in texts.items() if key.startswith(_IN_STATEMENTS)}


@contextmanager
def using_texts(texts: Mapping[str, str], lang: str) -> Iterator[None]:
    """Within this, a record's texts stand in for the product's own."""
    token = _kept.set({(key, lang): text for key, text in texts.items()})
    try:
        yield
    finally:
        _kept.reset(token)


def kept_text(key: str, lang: str) -> str | None:
    return _kept.get().get((key, lang))


class Message:
    """A sentence whose language is chosen when it is shown. An argument may be a function of the language."""

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    @property
    def code(self) -> str:
        return self.key.partition(".")[2]

    def text(self, lang: str, shown_in: str = "") -> str:
        """`shown_in` is `WORKBENCH` or `DOCUMENT`, for a message that has other words there."""
        texts = area(self.key.partition(".")[0])[self.code]
        arguments = {name: _shown(value, lang, shown_in) for name, value in self.arguments.items()}
        if kept := kept_text(self.key, lang):
            # It comes from a file, so it gets plain blanks and none of the powers of `format`.
            return re.sub(r"{(\w+)}", lambda blank: arguments.get(blank[1], ""), kept)
        pattern: str = texts.get(shown_in, texts)[lang]
        return pattern.format_map(arguments)

    def __repr__(self) -> str:
        return f"Message({self.key!r}, {self.arguments!r})"


def _shown(value: object, lang: str, shown_in: str) -> str:
    if isinstance(value, Message):
        return value.text(lang, shown_in)
    if callable(value):
        return str(value(lang))
    if isinstance(value, Decimal):
        return format(value, "f").replace(".", "," if lang == "pl" else ".")
    if isinstance(value, list | tuple):
        return ", ".join(_shown(item, lang, shown_in) for item in value)
    return str(value)


def say(key: str, lang: str, /, **arguments: object) -> str:
    return Message(key, **arguments).text(lang)


def some_of(names: Sequence[str], most: int = 10) -> list[str]:
    """The first few of a list that a message names, with “…” for the rest."""
    return [*names[:most], *(["…"] if names[most:] else [])]


def default_language() -> str:
    """Polish under a Polish locale, English otherwise."""
    names = [os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    chosen = next(filter(None, names), None)
    if chosen is None and sys.platform == "win32":
        chosen = locale.getlocale()[0]
    return "pl" if (chosen or "").lower().startswith(("pl", "polish")) else "en"
