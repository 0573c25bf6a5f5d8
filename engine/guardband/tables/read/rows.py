"""The rows of a table as its layout describes them: cut to width, filled down, and filtered."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Place
from guardband.core.quantities.numerals import settled
from guardband.tables.file_layout import CUT_OFF, TOTAL
from guardband.tables.formats.grid import Grid, NumberCell
from guardband.tables.formats.row_blocks import Columns, LineBlock, Unsplit
from guardband.tables.headers import position
from guardband.tables.layout import Layout
from guardband.tables.table import Blocks, Row, Table

# It stands for the sample above, where a total's row names none.
DITTO = "〃"
_BLOCK = 500
_MOST_LISTED = 1000


@dataclass(frozen=True)
class RowRules:
    """How lines become rows. `parameter` and `samples` are the columns that a total's label goes to and comes from."""

    layout: Layout
    parameter: int | None
    samples: Sequence[int]

    @cached_property
    def width(self) -> int:
        return len(self.layout.file.names)

    @cached_property
    def special(self) -> list[int]:
        return sorted(self.layout.file.rows)

    def fitted(self, cells: list[str]) -> tuple[list[str], Message | None]:
        """A cell for every header, and why the line is spoilt, if it is."""
        fault, width, separator = None, self.width, self.layout.file.separator
        if type(cells) is Unsplit:
            fault = Message("notation.broken_quotes")
        elif any(map(str.strip, cells[width:])) or (
            len(cells) > self.layout.file.most_cells and separator == "," and any(map(str.strip, cells))
        ):
            fault = Message("notation.extra_cells", count=len(cells), expected=width)
            cells = [*cells[: width - 1], (separator or " | ").join(cells[width - 1 :])]
        return (cells + [""] * width)[:width], fault

    def as_total(self, cells: list[str]) -> list[str]:
        """`Total` in place of the sample's name is a parameter of the sample above."""
        label = next((cell.strip() for cell in cells if cell.strip()), "")
        cells = [DITTO if at in self.samples and cell.strip() in ("", label) else cell for at, cell in enumerate(cells)]
        cells[self.parameter or 0] = label
        return cells

    def row(self, number: int, line: list[str]) -> Row | None:
        kind = self.layout.file.rows.get(number)
        if kind not in (None, TOTAL, CUT_OFF) or number > (self.layout.last_row or number):
            return None
        cells, fault = self.fitted(line)
        if kind == CUT_OFF:
            fault = fault or Message("notation.cut_off", count=len(line), expected=self.width)
        if fault is None and not any(map(str.strip, cells)):
            return None
        return Row(number, self.as_total(cells) if kind == TOTAL else cells, None, fault)


@dataclass(frozen=True)
class RowBlock:
    """Neighbouring rows. They cost nothing until they are looked into."""

    lines: LineBlock
    rules: RowRules

    @cached_property
    def _is_ordinary(self) -> bool:
        rows, special = self.lines.rows, self.rules.special
        is_within = rows[-1] <= (self.rules.layout.last_row or rows[-1])
        return is_within and bisect_left(special, rows[0]) == bisect_left(special, rows.stop)

    @cached_property
    def plain_columns(self) -> Columns | None:
        """The cells by column, if every line is a row just as it stands."""
        columns = self.lines.columns(self.rules.width) if self._is_ordinary else None
        return columns if columns and any(all(map(str.strip, column)) for column in columns) else None

    def __iter__(self) -> Iterator[Row]:
        rules, width, is_ordinary = self.rules, self.rules.width, self._is_ordinary
        for number, cells in self.lines:
            if is_ordinary and len(cells) == width and type(cells) is list and cells[0].strip():
                yield Row(number, cells)
            elif row := rules.row(number, cells):
                yield row


def line_blocks(grid: Grid, layout: Layout) -> Iterator[LineBlock]:
    """From the first row of results. A block holds about as many results in a wide table as in a long one."""
    return grid.blocks(layout.file.first_row, _BLOCK // (len(layout.file.results) or 1) or 1)


def by_columns(blocks: Blocks) -> Iterator[Columns]:
    """Each block that has rows, as its columns."""
    for block in blocks():
        columns = block.plain_columns if isinstance(block, RowBlock) else None
        if columns := columns or list(zip(*(row.cells for row in block), strict=True)):
            yield columns


def filled_down(blocks: Blocks, columns: Collection[int], blanks: Collection[int], dittos: Collection[str]) -> Blocks:
    """A ditto mark in these columns stands for the cell above; so does an empty cell in those of `blanks`."""

    def filled() -> Iterator[list[Row]]:
        above = dict.fromkeys(columns, "")
        for block in blocks():
            rows = list(block)
            for row in (row for row in rows if not row.fault):
                row.cells = cells = list(row.cells)
                for at in columns:
                    if cells[at] in dittos or (at in blanks and not cells[at].strip()):
                        cells[at] = above[at]
                    above[at] = cells[at]
            yield rows

    return filled


def filtered(blocks: Blocks, table: Table, headers: Sequence[str], place: Place) -> Blocks:
    """By the layout's `only` and `skip`. A whole pass notes in the table what it left out."""
    tests = [
        (position(headers, header, place), frozenset(map(fold, values)), wanted)
        for wanted, chosen in ((True, table.layout.only), (False, table.layout.skip))
        for header, values in chosen.items()
    ]

    def keeps(row: Row) -> bool:
        # The cells of a spoilt row may be in the wrong columns, so it stays, as an error.
        return bool(row.fault) or all((fold(row.cells[at]) in values) == wanted for at, values, wanted in tests)

    def chosen() -> Iterator[list[Row]]:
        count = 0
        first: list[int] = []
        for block in map(list, blocks()):
            kept = list(filter(keeps, block))
            count += len(block) - len(kept)
            first += [row.number for row in block if not keeps(row)] if len(first) < _MOST_LISTED else []
            yield kept
        table.filtered_count, table.filtered = count, first

    return chosen if tests else blocks


def with_settled_numbers(blocks: Blocks, numeric: Collection[int]) -> Blocks:
    """Among text with decimal commas, a workbook's own 2.500 must not come to look like thousands."""

    def with_settled(row: Row) -> Row:
        row.cells = [_settled(cell) if at in numeric else cell for at, cell in enumerate(row.cells)]
        return row

    return lambda: (map(with_settled, block) for block in blocks())


def _settled(cell: str) -> str:
    if type(cell) is not NumberCell or settled(cell) == cell:
        return cell
    number = NumberCell(settled(cell))
    number.shown = cell.shown
    return number
