"""Where the workbench says a thing differently from the engine, it has the message `web.instead_of_AREA_CODE`."""

import re
from functools import cache
from string import Formatter
from typing import NamedTuple

from guardband.base.messages import LANGUAGES, Message, area, say

_PREFIX = "instead_of_"


class _Original(NamedTuple):
    """One of the engine's messages in one language. `words` are the longest stretch that it always has."""

    key: str
    words: str
    pattern: re.Pattern[str]


def instead(message: Message, lang: str) -> str:
    """Empty for a message that the workbench says as the engine does."""
    name = _PREFIX + message.key.replace(".", "_")
    return say(f"web.{name}", lang, **message.arguments) if name in area("web") else ""


def _original(key: str, template: str) -> _Original:
    parts, pattern, seen = list(Formatter().parse(template)), "", set()
    for at, (words, blank, _, _) in enumerate(parts, 1):
        pattern += re.escape(words)
        if blank:
            anything = ".*" if at == len(parts) else ".{0,1000}?"
            pattern += f"(?P={blank})" if blank in seen else f"(?P<{blank}>{anything})"
            seen.add(blank)
    # Without this, a message that opens with a quotation would start at any earlier one.
    pattern = re.sub(r"^([“„]\(\?P<\w+>)\.", r"\1(?:(?!”\\): ).)", pattern)
    return _Original(key, max((words for words, *_ in parts), key=len), re.compile(pattern, re.DOTALL))


@cache
def _originals() -> list[_Original]:
    """Where a message opens with a bare blank, nothing tells where it starts."""
    keys = {key: key.removeprefix(_PREFIX).partition("_") for key in area("web") if key.startswith(_PREFIX)}
    templates = ((key, area(name)[code][lang]) for key, (name, _, code) in keys.items() for lang in LANGUAGES)
    return [_original(key, template) for key, template in templates if not template.startswith("{")]


def reworded_within(text: str, lang: str) -> str:
    """For a text that is already put together, such as a row's error or a doubt kept in the register."""
    for key, words, pattern in _originals():
        if words in text and (found := pattern.search(text)):
            text = text[: found.start()] + say(f"web.{key}", lang, **found.groupdict()) + text[found.end() :]
    return text
