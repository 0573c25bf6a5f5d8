"""One pass over a whole table before judging, to count its rows and find its decimal mark and date order."""

import re
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from guardband.core.quantities.dates import orders_proved
from guardband.core.quantities.fields import NUMERIC_FIELDS, POINT_FIELDS
from guardband.core.quantities.numerals import Marks, count_marks, declared_marks, marks_among, settled
from guardband.tables.formats.grid import NumberCell, Struck
from guardband.tables.formats.row_blocks import Columns
from guardband.tables.propose.body import PlainRows
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.repeats import KeyCounter, Repeated, Watch
from guardband.tables.propose.row_filters import dittos
from guardband.tables.table import Row, Table

_NINES = re.compile(r"^9999+(?:[.,][09]+)?$", re.MULTILINE)
_ROWS_WATCHED = 5000


@dataclass
class Survey:
    """What the pass over a table found.

    `profiles` are by column. `dittos` are the columns with marks for "as above"; `nines` a result such as 9999.
    """

    profiles: dict[int, Profile]
    dittos: set[int] = field(default_factory=set)
    may_repeat: bool = False
    struck: bool = False
    nines: str = ""


def survey(table: Table, watched: Collection[int], key: Sequence[int]) -> Survey:
    """Fills in the count, the decimal mark and the order of dates.

    `key` has the columns of the parameter, the sample, and whatever else tells two results apart.
    """
    seen, watch, marks = Survey({at: Profile() for at in watched}), Watch(), _MarkCount(table)
    names = [*table.sample_columns, *(at for name, at in table.columns.items() if name == "parameter")]
    others = [at for name, at in table.columns.items() if name in ("unit", "limit", "date")]
    orders: set[str] = set()
    table.count = 0
    for columns in _by_columns(table):
        table.count += len(columns[0])
        typed = marks.see(columns)
        if "9999" in typed and "result" in table.columns and not seen.nines:
            seen.nines = "".join(_NINES.findall("\n".join(columns[table.columns["result"]]))[:1])
        if "date" in table.columns:
            orders |= orders_proved("\n".join(set(columns[table.columns["date"]])))
        for at, profile in seen.profiles.items():
            profile.see(columns[at])
        # A ditto mark that first comes late, in a column other than the names, is an error of its row.
        for at in names if table.count > _ROWS_WATCHED else names + others:
            seen.dittos.update(() if dittos().isdisjoint(columns[at]) else names + others)
        seen.struck = seen.struck or (bool(table.sheet) and Struck in set(map(type, chain.from_iterable(columns))))
        if key:
            watch.see(columns[key[1]], zip(*(columns[at] for at in key), strict=True))
    marks.settle()
    table.date_order = table.layout.date_order or (orders.pop() if len(orders) == 1 else "")
    seen.may_repeat = watch.may_repeat()
    return seen


def _by_columns(table: Table) -> Iterator[Columns]:
    for block in table.blocks():
        yield block.columns if isinstance(block, PlainRows) else list(zip(*(row.cells for row in block), strict=True))


def repeats_in(table: Table, key: Callable[[list[str]], Hashable], counts: Callable[[Row], bool] | None) -> Repeated:
    tally = KeyCounter()
    for block in table.blocks():
        tally.add([key(row.cells) for row in filter(counts, block)])
    return tally.repeated()


def _numeric(table: Table) -> list[int]:
    return list({at for name, at in table.columns.items() if name in NUMERIC_FIELDS or name in POINT_FIELDS})


class _MarkCount:
    """How many numbers prove a decimal point, and how many a comma."""

    def __init__(self, table: Table) -> None:
        self.table, self.numeric = table, _numeric(table)
        self.points = self.commas = 0
        self.marked: set[str] = set()
        self.complete = True

    def _typed(self, columns: Columns) -> str:
        numeric = [columns[at] for at in self.numeric]
        if self.table.sheet:
            return "\n".join([text for column in numeric for text in column if type(text) is str])
        return "\n".join(map("\n".join, numeric))

    def see(self, columns: Columns) -> str:
        typed = self._typed(columns)
        self.marked.update(mark for mark in ".," if mark in typed)
        # While only one mark has been seen, one proof of it is enough.
        if len(self.marked) > 1 or not (self.points or self.commas):
            points, commas = count_marks([typed])
            self.points, self.commas = self.points + points, self.commas + commas
        else:
            self.complete = False
        return typed

    def settle(self) -> None:
        table, declared, points, commas = self.table, self.table.layout.decimal_mark, self.points, self.commas
        if not self.complete and len(self.marked) > 1:
            counts = [count_marks([self._typed(columns)]) for columns in _by_columns(table)]
            points, commas = map(sum, zip(*counts, strict=True))
        # With nothing to go on, the separator tells: beside commas the mark is a point, beside semicolons a comma.
        usual = "." if table.sheet and not self.marked else {",": ".", ";": ","}.get(table.separator, "")
        table.marks = declared_marks(declared) if declared else marks_among(points, commas, usual)
        commonest = "." if points > commas else "," if commas else usual
        table.decimal_mark = declared or ("" if table.sheet else commonest)


def settle_number_cells(table: Table) -> None:
    """Among text with decimal commas, a workbook's own 2.500 must not come to look like thousands."""
    if not table.sheet or table.marks == Marks("."):
        return
    blocks, numeric = table.blocks, _numeric(table)

    def with_settled(row: Row) -> Row:
        row.cells = [_settled(cell) if at in numeric else cell for at, cell in enumerate(row.cells)]
        return row

    table.blocks = lambda: (map(with_settled, block) for block in blocks())


def _settled(cell: str) -> str:
    if type(cell) is not NumberCell or settled(cell) == cell:
        return cell
    number = NumberCell(settled(cell))
    number.shown = cell.shown
    return number
