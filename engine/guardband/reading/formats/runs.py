"""Neighbouring lines of a grid, taken together: looking at them by columns is far quicker than one by one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice, repeat

# The row's number as a spreadsheet would show it, and its cells.
Line = tuple[int, list[str]]
Columns = Sequence[Sequence[str]]


class Unsplit(list[str]):
    """A line whose cells cannot be told apart."""


@dataclass(frozen=True)
class CellRun:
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
class TextRun:
    """Lines without quotes. They are split only when looked into, so a worker passes over another's cheaply."""

    rows: range
    texts: list[str]
    separator: str

    def __iter__(self) -> Iterator[Line]:
        return zip(self.rows, map(str.split, self.texts, repeat(self.separator)), strict=True)

    def columns(self, width: int) -> Columns | None:
        """The same as a `CellRun` gives. All is split at once, with each line's end as one more cell."""
        cells = f"{self.separator}\n{self.separator}".join([*self.texts, ""]).split(self.separator)[:-1]
        if cells[width :: width + 1] != ["\n"] * len(self.texts):
            return None
        return [cells[at :: width + 1] for at in range(width)]


Run = CellRun | TextRun


def runs_of(lines: Callable[[], Iterator[Line]], first: int, size: int) -> Iterator[Run]:
    remaining = dropwhile(lambda line: line[0] < first, lines())
    while run := list(islice(remaining, size)):
        yield CellRun(run)
