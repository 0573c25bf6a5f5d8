"""A grid: a sheet or a text file as numbered rows of text cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from guardband.base.messages import Message
from guardband.tables.formats.row_blocks import Line, LineBlock

_LINES_AT_ONCE = 100


class NumberCell(str):
    """A workbook's number as text. Its point is a decimal point, whatever the text cells around it use.

    Where its format hides digits, `shown` is the rounded text that the workbook showed, written in the same way.
    """

    shown = ""


class Unclear(str):
    """A cell that cannot be taken for a value. Its text reads as no number or unit, and `cause` says why."""

    cause: Message


class Struck(str):
    """A cell that is struck through, whole."""

    __slots__ = ()


class Merge(NamedTuple):
    """Merged cells: row numbers, and columns from 0, with both ends included."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet of a workbook, or text under one separator.

    `blocks` gives its lines from a row on, so many at a time, and starts afresh each time.
    `unended` is for text whose last line has no line end, as when a file was cut off. `conditional` is for a workbook
    whose conditional formatting may strike a cell through or put a sign before it; the conditions are not worked out.
    """

    blocks: Callable[[int, int], Iterator[LineBlock]]
    separator: str = ""
    encoding: str = ""
    sheet: str = ""
    hidden: bool = False
    merges: Callable[[], Sequence[Merge]] = tuple
    unended: bool = False
    conditional: bool = False

    def lines(self) -> Iterator[Line]:
        return chain.from_iterable(self.blocks(1, _LINES_AT_ONCE))


def unclear(text: str, key: str, /, **arguments: object) -> Unclear:
    cell = Unclear(text)
    cell.cause = Message(key, **arguments)
    return cell


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
