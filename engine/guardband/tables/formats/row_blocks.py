"""Blocks of neighbouring rows, which are the unit of surveying a file and of sharing out work."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice, repeat

# The row's number as a spreadsheet would show it, and its cells.
Line = tuple[int, list[str]]
Columns = Sequence[Sequence[str]]


class Unsplit(list[str]):
    """A line whose cells cannot be told apart."""


@dataclass(frozen=True)
class CellBlock:
    """Neighbouring rows that are already split into cells."""

    lines: list[Line]

    @property
    def rows(self) -> range:
        return range(self.lines[0][0], self.lines[-1][0] + 1)

    def __iter__(self) -> Iterator[Line]:
        return iter(self.lines)

    def columns(self, width: int) -> Columns | None:
        """None unless every line has this many cells."""
        rows = [cells for _, cells in self.lines]
        if set(map(len, rows)) != {width} or Unsplit in set(map(type, rows)):
            return None
        return list(zip(*rows, strict=True))


@dataclass(frozen=True)
class TextBlock:
    """Lines without quotes. They are split only when looked into, so a worker passes over another's cheaply."""

    rows: range
    texts: list[str]
    separator: str

    def __iter__(self) -> Iterator[Line]:
        return zip(self.rows, map(str.split, self.texts, repeat(self.separator)), strict=True)

    def columns(self, width: int) -> Columns | None:
        """The same as a `CellBlock` gives. All is split at once, with each line's end as one more cell."""
        separator, count, step = self.separator, len(self.texts), width + 1
        cells = f"{separator}\n{separator}".join([*self.texts, ""]).split(separator, count * step)
        *columns, ends = (cells[at:-1:step] for at in range(step))
        return columns if ends == ["\n"] * count else None


LineBlock = CellBlock | TextBlock


def blocks_of(lines: Callable[[], Iterator[Line]], first: int, size: int) -> Iterator[LineBlock]:
    remaining = dropwhile(lambda line: line[0] < first, lines())
    while block := list(islice(remaining, size)):
        yield CellBlock(block)
