"""What the product says to its user, in Polish and English.

A key `area.name` is the entry `name` of `area.toml`, or of a file in the folder `area`. Statements of conformity are
not here: they belong to a policy's wording.
"""

import locale
import os
import sys
import tomllib
from decimal import Decimal
from functools import cache
from pathlib import Path

LANGUAGES = ("pl", "en")


@cache
def area(name: str) -> dict[str, dict[str, str]]:
    """Every message of one area, by name and language."""
    folder = Path(__file__).with_name(name)
    paths = sorted(folder.glob("*.toml")) or [folder.with_suffix(".toml")]
    return {key: texts for path in paths for key, texts in tomllib.loads(path.read_text(encoding="utf-8")).items()}


class Message:
    """A sentence whose language is chosen when it is shown. An argument may be a function of the language."""

    __slots__ = ("arguments", "key")

    def __init__(self, key: str, /, **arguments: object) -> None:
        self.key = key
        self.arguments = arguments

    @property
    def code(self) -> str:
        return self.key.partition(".")[2]

    def text(self, lang: str) -> str:
        pattern = area(self.key.partition(".")[0])[self.code][lang]
        return pattern.format_map({name: _shown(value, lang) for name, value in self.arguments.items()})

    def __repr__(self) -> str:
        return f"Message({self.key!r}, {self.arguments!r})"


def _shown(value: object, lang: str) -> str:
    if isinstance(value, Message):
        return value.text(lang)
    if callable(value):
        return str(value(lang))
    if isinstance(value, Decimal):
        return format(value, "f").replace(".", "," if lang == "pl" else ".")
    if isinstance(value, list | tuple):
        return ", ".join(_shown(item, lang) for item in value)
    return str(value)


def say(key: str, lang: str, /, **arguments: object) -> str:
    return Message(key, **arguments).text(lang)


def default_language() -> str:
    """Polish under a Polish locale, English otherwise."""
    names = [os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    chosen = next(filter(None, names), None)
    if chosen is None and sys.platform == "win32":
        chosen = locale.getlocale()[0]
    return "pl" if (chosen or "").lower().startswith(("pl", "polish")) else "en"
