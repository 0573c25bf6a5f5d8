"""What a column is seen to hold, and what it is used for."""

from typing import NamedTuple

from guardband.reading.meaning.columns import Columns
from guardband.reading.meaning.flags import FLAG_FIELDS


class Seen(NamedTuple):
    """One column: the list of likely headers that its own is in, and its different values."""

    at: int
    header: str
    likely: str
    values: list[str]
    has_blanks: bool


class Use(NamedTuple):
    """`how` is `field`, `carried`, `doubt`, `errors` (in rows with these `values`) or the key of a message."""

    how: str
    fields: tuple[str, ...] = ()
    values: tuple[str, ...] = ()


CARRIED = Use("carried")


def may_take(name: str, columns: Columns) -> bool:
    """A field that was given no column stays without. There may be several columns of flags."""
    names = (name, "qualifier") if name == "flag" else (name,)
    is_dismissed = any(columns.layout.columns.get(each) == () for each in names)
    return not is_dismissed and (name in FLAG_FIELDS or columns.is_open(name))
