"""Reading a grid by a complete layout. Nothing is guessed here, and no header's words are looked at."""

from collections.abc import Callable, Hashable, Sequence
from operator import itemgetter
from pathlib import Path
from typing import Any

from guardband.base.problems import Place, refusal
from guardband.core.quantities.fields import NUMERIC_FIELDS, POINT_FIELDS
from guardband.core.quantities.numerals import Marks
from guardband.tables.formats.files import grids_of
from guardband.tables.formats.grid import Grid
from guardband.tables.headers import FLAG_FIELDS, position
from guardband.tables.layout import Layout
from guardband.tables.read.repeats import KeyCounter, Watch
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.read.rows import (
    DITTO,
    RowBlock,
    RowRules,
    by_columns,
    filled_down,
    filtered,
    line_blocks,
    with_settled_numbers,
)
from guardband.tables.read.unpivot import added_fields, unpivoted, used_columns
from guardband.tables.table import Blocks, Table

_FIGURES = (*NUMERIC_FIELDS, *POINT_FIELDS, "detection_limit")


def read_file(path: Path, name: str, layout: Layout, asked: Sequence[str] = ()) -> Table:
    file = layout.file
    grids = grids_of(path, name, [], encoding=file.encoding or None, separator=file.separator or None)
    grid = next((grid for grid in grids if grid.sheet == file.sheet), None)
    if grid is None:
        raise refusal("reading.no_such_sheet", Place(name), sheet=file.sheet)
    return read_grid(grid, name, layout, asked)


def read_grid(grid: Grid, name: str, layout: Layout, asked: Sequence[str] = ()) -> Table:
    """Two results differ where they do in one of the `asked` columns."""
    table = table_of(grid, name, layout)
    key, watch = _key(table, asked), Watch()
    for columns in by_columns(table.blocks):
        table.count += len(columns[0])
        if key:
            watch.see(columns[key[1]], zip(*(columns[at] for at in key), strict=True))
    if watch.may_repeat():
        table.is_repeated = _repeats(table, itemgetter(*key))
    return table


def row_rules(layout: Layout, place: Place) -> RowRules:
    found = _columns(layout, place)
    return RowRules(layout, found.get("parameter", [None])[0], found.get("sample", ()))


def table_of(grid: Grid, name: str, layout: Layout, rows: Blocks | None = None) -> Table:
    """The table, not yet counted. `rows` stand in for the layout's own while these are still being sorted."""
    file, place = layout.file, Place(name, layout.header_row or 0)
    found, used, added = _columns(layout, place), used_columns(file), added_fields(file)
    shared = {field: columns[0] for field, columns in found.items()}
    for at, field in enumerate(added, len(file.names)):
        # A result keeps its row's flags and its row's label beside its column's own.
        found[field] = [at, *found.get(field, ())] if field in ("sample", *FLAG_FIELDS) else [at]
    columns = {field: own[0] for field, own in found.items() if field not in FLAG_FIELDS}
    headers = {field: file.names[at] for field, at in columns.items() if field in _FIGURES and at < len(file.names)}
    rules = row_rules(layout, place)
    table = Table(
        name,
        layout,
        headers=[*("" if at in used else text for at, text in enumerate(file.names)), *added],
        columns=columns,
        blocks=rows or (lambda: (RowBlock(lines, rules) for lines in line_blocks(grid, layout))),
        sample_columns=tuple(found.get("sample", ())),
        bound_columns=tuple(found.get("detection_limit", ())),
        hints={field: layout.meaning(header) for field, header in (headers | dict(file.labels)).items()},
        flags=tuple((field, at) for field in FLAG_FIELDS for at in found.get(field, ())),
    )
    blanks = {position(file.names, header, place) for header in layout.fill_down}
    if filled := blanks.union(file.ditto_columns):
        table.blocks = filled_down(table.blocks, filled, blanks, {DITTO, *file.dittos})
    if file.results:
        table.blocks = unpivoted(table.blocks, grid, layout, shared)
    table.blocks = filtered(table.blocks, table, [*file.names, *added], place)
    if file.sheet and layout.marks != Marks("."):
        table.blocks = with_settled_numbers(table.blocks, numeric_columns(table))
    return table


def numeric_columns(table: Table) -> list[int]:
    return sorted({at for field, at in table.columns.items() if field in NUMERIC_FIELDS or field in POINT_FIELDS})


def _columns(layout: Layout, place: Place) -> dict[str, list[Any]]:
    names = layout.file.names
    return {field: [position(names, key, place) for key in keys] for field, keys in layout.columns.items() if keys}


def _key(table: Table, asked: Sequence[str]) -> list[int]:
    """The columns in which no two results should agree. A place that is sampled on two days gives two samples."""
    has_samples = table.sample_columns or "sample" in table.layout.constants
    if table.calibration or not has_samples or not table.columns.keys() >= {"parameter", "result"}:
        return []
    parameter, others = table.columns["parameter"], [table.columns.get("date"), *map(table.asked_for, asked)]
    return [parameter, *(table.sample_columns or [parameter]), *(at for at in others if at is not None)]


def _repeats(table: Table, key: Callable[[list[str]], Hashable]) -> Callable[[list[str]], bool] | None:
    """A result that takes the place of a withdrawn one is no second result."""
    may_be_withdrawn = table.flags or table.layout.file.sheet or "qualifier" in table.columns
    stands, tally = ResultReader(table).stands if may_be_withdrawn else None, KeyCounter()
    for block in table.blocks():
        tally.add([key(row.cells) for row in filter(stands, block)])
    repeated = tally.repeated()
    return (lambda cells: key(cells) in repeated) if repeated else None
