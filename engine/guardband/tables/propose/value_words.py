"""What the words in a cell mean: a flag, a status, a type of sample, or the side of a limit."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from guardband.base.names import fold
from guardband.base.vocabulary import regex

# The phrases that mean the same in any column.
_PHRASES = {
    "below": "(?:<|@flags.below)(?: ?(?:@flags.filler )?@flags.lower_end)?",
    "above": "(?:>|@flags.above)(?: ?(?:@flags.filler )?@flags.upper_end)?",
    "withdrawn": "@flags.withdrawn(?: @flags.cause .+)?",
    "control": "@flags.control(?: ?#?[0-9]+|-.+)?",
}


_SOUND = {"harmless": "@flags.short_sound|[*!]+", "estimated": "@flags.provisional|@flags.short_estimated"}

_NUMBERED = "(?:[- ]?#?[0-9]+[a-z]?)?"


_CODES = {"exact": "==?", "below": "@flags.short_below", "above": "@flags.short_above"}

_CODES |= {"withdrawn": "@flags.short_withdrawn", **_SOUND}


class _Kind(NamedTuple):
    """How one kind of flag column is read.

    The further `codes` of one kind of column, what its `yes` and `no` mean, and what any other text does.
    """

    codes: Mapping[str, str]
    yes: str | None = None
    no: str | None = None
    otherwise: str | None = None


_KINDS = {
    "flag": _Kind(_CODES, no="harmless"),
    "detected": _Kind(_CODES, "harmless", "below"),
    "not_detected": _Kind(_CODES, "below", "harmless"),
    "over_range": _Kind(_CODES, "above", "harmless"),
    "status": _Kind(_SOUND),
    "valid": _Kind({"withdrawn": "@flags.failed", **_SOUND}, "harmless", "withdrawn"),
    "withdrawn": _Kind(_SOUND, "withdrawn", "harmless"),
    "sample_type": _Kind({"control": f"@flags.short_control{_NUMBERED}"}, otherwise="harmless"),
    "control": _Kind(
        {"control": f"(?:@flags.short_control|@flags.standard){_NUMBERED}"}, "control", otherwise="harmless"
    ),
    "remark": _Kind({}, otherwise="harmless"),
}


def _meaning(text: str, kind: _Kind) -> str | None:
    for name, pattern in (*_PHRASES.items(), *kind.codes.items()):
        if regex(f"(?:@flags.filler )*(?:{pattern})(?: @flags.filler)?[.!]?").fullmatch(text):
            return name
    if regex("@flags.yes").fullmatch(text):
        return kind.yes
    return kind.no if regex("@flags.no").fullmatch(text) else None


@lru_cache(maxsize=4096)
def meanings(text: str, field: str) -> frozenset[str | None]:
    """Of a cell in a column of this field; None stands for what is not known. A cell may hold several flags."""
    kind, text = _KINDS[field], fold(text[:300]).removeprefix("'").replace("_", " ")
    if not text.strip("-–— "):
        return frozenset()
    if whole := _meaning(text, kind):
        return frozenset([whole])
    parts = [part.strip() for part in re.split(r"[;,:()/]| [-–—] ", text) if part.strip()]
    # In free text only the opening words are a statement about this result: "retest, as the first was rejected".
    return frozenset(_meaning(part, kind) or kind.otherwise for part in (parts[:1] if kind.otherwise else parts))


_DIRECTIONS = ("lower", "upper", "over", "under", "both", "around")


def direction_of(text: str) -> str | None:
    words = fold(re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)).removeprefix("'").replace("_", " ")
    form = "(?:@directions.filler )*@directions.{}(?: @directions.filler)*"
    return next((name for name in _DIRECTIONS if regex(form.format(name)).fullmatch(words)), None)
