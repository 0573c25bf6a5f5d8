"""The meaning of flags, statuses and remarks beside a result: below the range, withdrawn, a control."""

from collections.abc import Iterable
from typing import NamedTuple

from guardband.base.problems import Unreadable
from guardband.core.quantities.measurement import ABOVE, BELOW
from guardband.tables.layout import Layout

SIDES = {"below": BELOW, "above": ABOVE, "exact": 0}

UNKNOWN = "unknown"
_WITHHELD = {"withdrawn": "result_withdrawn", "control": "quality_control"}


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


def marking_of(flags: Iterable[Flag], layout: Layout) -> Marking:
    said: set[str] = set()
    unknown = None
    for flag in flags:
        found = _meanings(flag, layout)
        unknown = unknown or (flag if UNKNOWN in found else None)
        said.update(found)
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


def _meanings(flag: Flag, layout: Layout) -> tuple[str, ...]:
    """The layout's `qualifiers` hold in every column of flags, and come first."""
    if flag.text in layout.qualifiers:
        return (layout.qualifiers[flag.text],)
    if not flag.text.strip("-–— "):
        return ()
    return layout.value(flag.field, flag.text) or (UNKNOWN,)
