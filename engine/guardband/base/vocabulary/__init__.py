"""The words that the reader looks for in files: a folder a language, a TOML file a section, all read together.

Case and diacritics do not count. In a word, `*` stands for any further letters, and a dot may be left out.
"""

import hashlib
import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path


@cache
def groups(section: str) -> dict[str, list[str]]:
    """The lists of one section by their names, each with the words of every language."""
    merged: dict[str, list[str]] = {}
    for path in sorted(Path(__file__).parent.glob(f"*/{section}.toml")):
        for name, listed in tomllib.loads(path.read_text(encoding="utf-8")).items():
            merged.setdefault(name, []).extend(listed)
    return merged


def _letter(char: str) -> str:
    bare = "l" if char == "ł" else unicodedata.normalize("NFD", char)[0]
    return {"*": r"\w*", ".": r"\.?"}.get(char) or (re.escape(char) if bare == char else f"[{char}{bare}]")


def _any_of(reference: re.Match[str]) -> str:
    words = sorted(groups(reference[1])[reference[2]], key=len, reverse=True)
    return "(?:" + "|".join("".join(map(_letter, word.lower())) for word in words) + ")"


@cache
def regex(pattern: str) -> re.Pattern[str]:
    """In `pattern`, `@section.name` stands for any word of that list. Most runs need only a few patterns."""
    return re.compile(re.sub(r"@(\w+)\.(\w+)", _any_of, pattern), re.IGNORECASE)


def meaning(section: str, text: str) -> str | None:
    """The name of the first list that has this whole text as a word."""
    return next((name for name in groups(section) if regex(f"@{section}.{name}").fullmatch(text)), None)


def mentions(words: str, text: str) -> bool:
    """Whether the text has a word of the list `section.name` anywhere."""
    return bool(regex(rf"(?<![^\W\d_])@{words}(?![^\W\d_])").search(text))


@cache
def vocabulary_digest() -> str:
    """It changes whenever a word does."""
    paths = sorted(Path(__file__).parent.glob("*/*.toml"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in paths).encode()).hexdigest()
