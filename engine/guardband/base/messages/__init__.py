"""What the product says to its user, in Polish and English.

A key `area.name` is the entry `name` of `area.toml`, or of a file in the folder `area`. Statements of conformity are
not here: they belong to a policy's wording.

A message has the texts `name.en` and `name.pl`. Where these advise an option of the command line, it also has
`name.workbench.en` and so on, which name the page's controls, and perhaps `name.document.en`, without advice.
"""

import locale
import os
import sys
import tomllib
from decimal import Decimal
from functools import cache
from pathlib import Path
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
        pattern: str = texts.get(shown_in, texts)[lang]
        return pattern.format_map({name: _shown(value, lang, shown_in) for name, value in self.arguments.items()})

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


def default_language() -> str:
    """Polish under a Polish locale, English otherwise."""
    names = [os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    chosen = next(filter(None, names), None)
    if chosen is None and sys.platform == "win32":
        chosen = locale.getlocale()[0]
    return "pl" if (chosen or "").lower().startswith(("pl", "polish")) else "en"
