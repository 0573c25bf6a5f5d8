"""The meaning of flags, statuses and remarks beside a result: below the range, withdrawn, a control."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import mentions, regex
from guardband.core.quantities.measurement import ABOVE, BELOW

SIDES = {"below": BELOW, "above": ABOVE, "exact": 0}
_WITHHELD = {"withdrawn": "result_withdrawn", "control": "quality_control"}
# The phrases that mean the same in any column.
_PHRASES = {
    "below": "(?:<|@flags.below)(?: ?(?:@flags.filler )?@flags.lower_end)?",
    "above": "(?:>|@flags.above)(?: ?(?:@flags.filler )?@flags.upper_end)?",
    "withdrawn": "@flags.withdrawn(?: @flags.cause .+)?",
    "control": "@flags.control(?: ?#?[0-9]+|-.+)?",
}
_SOUND = {"harmless": "@flags.short_sound|[*!]+", "estimated": "@flags.provisional|@flags.short_estimated"}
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


FLAG_FIELDS = {
    "flag": _Kind(_CODES, no="harmless"),
    "detected": _Kind(_CODES, "harmless", "below"),
    "not_detected": _Kind(_CODES, "below", "harmless"),
    "over_range": _Kind(_CODES, "above", "harmless"),
    "status": _Kind(_SOUND),
    "valid": _Kind({"withdrawn": "@flags.failed", **_SOUND}, "harmless", "withdrawn"),
    "withdrawn": _Kind(_SOUND, "withdrawn", "harmless"),
    "sample_type": _Kind({"control": "@flags.short_control"}, otherwise="harmless"),
    "control": _Kind({"control": "@flags.short_control|@flags.standard"}, "control", otherwise="harmless"),
    "remark": _Kind({}, otherwise="harmless"),
}


class Flag(NamedTuple):
    """One cell of a flag column."""

    field: str
    header: str
    text: str


class Marking(NamedTuple):
    """What all the flags of a row say together.

    `side` is `BELOW`, `ABOVE`, 0 for "exact" or None. `withheld` is a reason for making no statement.
    """

    side: int | None = None
    withheld: str = ""
    estimated: bool = False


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
    kind, text = FLAG_FIELDS[field], fold(text[:300]).removeprefix("'").replace("_", " ")
    if not text.strip("-–— "):
        return frozenset()
    if whole := _meaning(text, kind):
        return frozenset([whole])
    parts = [part.strip() for part in re.split(r"[;,:()/]| [-–—] ", text) if part.strip()]
    # In free text only the opening words are a statement about this result: "retest, as the first was rejected".
    return frozenset(_meaning(part, kind) or kind.otherwise for part in (parts[:1] if kind.otherwise else parts))


def _is_failed_check(flag: Flag) -> bool:
    """Under `QC status`, once that is said to be about the result, `Failed` is no verdict of the laboratory's."""
    return bool(regex("@flags.failed").fullmatch(flag.text)) and mentions("flags.checks", fold(flag.header))


def marking_of(flags: Iterable[Flag], own: Mapping[str, str]) -> Marking:
    """`own` are the meanings that a layout gives, which come first."""
    said: set[str | None] = set()
    unknown = None
    for flag in flags:
        kind = "valid" if _is_failed_check(flag) else "flag" if flag.field == "qualifier" else flag.field
        found = {own[flag.text]} if flag.text in own else meanings(flag.text, kind)
        unknown = unknown or (flag if None in found else None)
        said |= found
    if withheld := next((reason for name, reason in _WITHHELD.items() if name in said), ""):
        return Marking(next((SIDES[name] for name in ("below", "above") if name in said), None), withheld)
    if unknown and unknown.field == "qualifier":
        raise Unreadable("notation.unknown_qualifier", field="qualifier", text=unknown.text)
    if unknown:
        raise Unreadable("notation.unknown_flag", field=unknown.field, text=unknown.text, header=unknown.header)
    sides = [side for name, side in SIDES.items() if name in said]
    if sides[1:]:
        raise Unreadable("notation.flags_differ")
    return Marking(sides[0] if sides else None, "", "estimated" in said)
