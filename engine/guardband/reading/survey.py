"""One pass over a table before any row is judged, for what only the whole file can tell."""

from collections.abc import Iterable, Iterator
from itertools import chain
from operator import itemgetter

from guardband.quantities.dates import orders_proved
from guardband.quantities.numerals import Marks, count_marks, declared_marks, marks_among, settled
from guardband.reading.formats.grid import NumberCell
from guardband.reading.meaning.doubts import Doubts
from guardband.reading.meaning.headers import NUMERIC_FIELDS
from guardband.reading.table import Row, Table


def survey(table: Table, doubts: Doubts) -> None:
    """Fill in the decimal mark, the order of dates and the count of rows, and let `doubts` see every row."""
    layout = table.layout
    numeric = [at for field, at in table.columns.items() if field in NUMERIC_FIELDS]
    points = commas = uncounted = 0
    marked: set[str] = set()
    orders: set[str] = set()
    for rows in _chunks(table):
        table.count += len(rows)
        typed = _typed_numbers(rows, numeric, bool(table.sheet))
        marked |= {mark for mark in ".," if mark in typed}
        # While only one mark has been seen, one proof of it is enough.
        if len(marked) > 1 or not (points or commas):
            more_points, more_commas = count_marks([typed])
            points, commas = points + more_points, commas + more_commas
        else:
            uncounted += len(rows)
        if "date" in table.columns:
            orders |= orders_proved("\n".join(map(itemgetter(table.columns["date"]), rows)))
        doubts.see(rows)
    doubts.conclude()
    if uncounted and len(marked) > 1:
        counts = [count_marks([_typed_numbers(rows, numeric, bool(table.sheet))]) for rows in _chunks(table)]
        points, commas = map(sum, zip(*counts, strict=True))
    # With nothing to go on, the separator tells: beside commas the mark is a point, beside semicolons a comma.
    usual = "." if table.sheet and not marked else {",": ".", ";": ","}.get(table.separator, "")
    table.marks = declared_marks(layout.decimal_mark) if layout.decimal_mark else marks_among(points, commas, usual)
    table.decimal_mark = layout.decimal_mark or (
        "" if table.sheet else "." if points > commas else "," if commas else usual
    )
    table.date_order = layout.date_order or (orders.pop() if len(orders) == 1 else "")
    if table.sheet and table.marks != Marks("."):
        blocks = table.blocks
        table.blocks = lambda: (_with_settled_numbers(block, numeric) for block in blocks())


def _chunks(table: Table) -> Iterator[list[list[str]]]:
    return ([row.cells for row in block] for block in table.blocks())


def _typed_numbers(rows: list[list[str]], numeric: list[int], in_workbook: bool) -> str:
    texts = chain.from_iterable(map(itemgetter(at), rows) for at in numeric)
    return "\n".join([text for text in texts if type(text) is not NumberCell] if in_workbook else texts)


def _with_settled_numbers(rows: Iterable[Row], numeric: list[int]) -> Iterator[Row]:
    for row in rows:
        row.cells = [
            settled(cell) if at in numeric and type(cell) is NumberCell else cell for at, cell in enumerate(row.cells)
        ]
        yield row
