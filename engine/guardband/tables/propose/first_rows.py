"""The first rows of a grid, in which its header and its shape are looked for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.notation import is_words, read_result
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.row_blocks import Unsplit
from guardband.tables.propose.header_words import read_header

ROWS_SEARCHED = 200
MOST_COLUMNS = 2000
_FIGURE = re.compile(
    r"[<>≤≥(]? ?[-+−]? ?[.,]?[0-9]+(?:[ .,'][0-9]+)*(?:$| ?[±+(\[*!%×^⁰¹²³⁴⁵⁶⁷⁸⁹]|[eE][-+]?[0-9]| ?x ?10| \S+$)"
)
_ROMAN = [tens + ones for tens in ("", "X") for ones in ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")]
_DATE = re.compile(r"[0-9]{4}[-./][0-9]{1,2}[-./][0-9]{1,2}|[0-9]{1,2}[-./][0-9]{1,2}[-./][0-9]{2,4}\b")


def tidy(cells: Sequence[str]) -> list[str]:
    return [" ".join(cell.replace("\ufeff", "").split()) for cell in cells]


def is_date(cell: str) -> bool:
    return bool(_DATE.match(cell))


def is_figure(cell: str) -> bool:
    """Whether it looks like a measured value. This is evidence of a table's shape, and no reading of the cell."""
    return bool(_FIGURE.match(cell)) and not is_date(cell)


def is_result(cell: str) -> bool:
    return is_figure(cell) or cell.startswith(("<", ">")) or is_words(cell)


def is_unit(cell: str) -> bool:
    """A lone letter is more likely a name or a flag than metres or amperes."""
    return (len(cell) > 1 and cell not in ("pH", "N/A") and units.is_known(cell.strip("()"))) or cell == "%"


def unit_in(cell: str) -> str:
    """Of `mg/l`, `[mg/l]`, `(mg/l)` or `Content in mg/l`."""
    bare = cell[1:-1] if cell[:1] + cell[-1:] in ("()", "[]") else cell
    return bare if units.is_known(bare) else read_header(cell).unit


def is_numbering(cells: Sequence[str]) -> bool:
    """The row `1 2 3 …` that forms have under their header."""
    if not next(filter(None, cells), "").rstrip(").- ").endswith(("0", "1", "I")):
        return False
    filled = [regex("^@rows.column ?").sub("", cell).strip("().- ") for cell in cells if cell]
    series = [_ROMAN[: len(filled)], *([str(at + start) for at in range(len(filled))] for start in (0, 1))]
    return len(filled) > 2 and filled in series


@dataclass(frozen=True)
class Top:
    """The first rows of one grid, with merged cells spread out."""

    grid: Grid
    raw: dict[int, list[str]]

    @classmethod
    def of(cls, grid: Grid, reach: int = 0) -> "Top":
        lines = takewhile(lambda line: line[0] <= reach + ROWS_SEARCHED, grid.lines())
        return cls(grid, dict(islice(lines, 10_000)))

    @cached_property
    def rows(self) -> dict[int, list[str]]:
        """Those that hold anything, tidied."""
        split = ((number, cells) for number, cells in self.raw.items() if type(cells) is not Unsplit)
        return {number: tidy(cells[:MOST_COLUMNS]) for number, cells in split if any(map(str.strip, cells))}

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows.values()), default=0)

    def row(self, number: int, width: int = 0) -> list[str]:
        width = width or self.width
        return (self.rows.get(number, []) + [""] * width)[:width]

    def numbered(self, row: int | str) -> int:
        """Of a row given by its number or by its label; 0 if none has that label."""
        if isinstance(row, int):
            return row
        return next(
            (number for number, cells in self.rows.items() if fold(next(filter(None, cells), "")) == fold(row)), 0
        )

    def under(self, number: int) -> Iterator[tuple[int, list[str]]]:
        return ((other, self.row(other)) for other in self.rows if other > number)

    def over(self, number: int) -> list[int]:
        """The rows that stand right on top of this one, the nearest first."""
        return list(takewhile(self.rows.__contains__, range(number - 1, max(number - 9, 0), -1)))

    def column(self, at: int, under: int) -> list[str]:
        """The cells that are filled."""
        return [cells[at] for number, cells in self.rows.items() if number > under and cells[at : at + 1] > [""]]

    def spread(self, number: int) -> list[str]:
        """With each heading over all its columns: those merged or, where none are, those up to the next heading."""
        cells = self.row(number)
        merged = [each for each in self.grid.merges() if each.top <= number <= each.bottom and each.right > each.left]
        for at in range(1, len(cells)):
            if not cells[at] and (not merged or any(each.left < at <= each.right for each in merged)):
                cells[at] = cells[at - 1]
        return cells

    def numbers_columns(self, number: int) -> bool:
        """In a narrow table of nothing but figures, `1, 2, 3` is a result like the next."""
        if not is_numbering(self.row(number)):
            return False
        following = next(self.under(number), (0, ["2"]))[1]
        return self.width > 4 or not (following[0] == "2" or all(map(is_figure, following)))


def figure_in(text: str) -> float | None:
    try:
        value = read_result(text).value
    except Unreadable:
        return None
    return None if value is None else float(value)
