"""Turning a wide table or a crosstab into one result a row."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import takewhile

from guardband.tables.file_layout import CellSource, FileLayout
from guardband.tables.formats.grid import Grid, Struck, Unclear
from guardband.tables.layout import Layout
from guardband.tables.table import Blocks, Row


def added_fields(file: FileLayout) -> list[str]:
    """The fields that are appended to the cells of each row, once for every result that it holds."""
    if not file.results:
        return []
    fields = dict.fromkeys(name for sources in file.results.values() for name in sources)
    return ["result", *fields, *["parameter", "unit"] * file.splits_names]


def used_columns(file: FileLayout) -> set[int]:
    """The columns of results, and those that belong to one of them."""
    sources = (source for each in file.results.values() for source in each.values())
    return {*file.results, *(source.column for source in sources if source.column is not None)}


def unpivoted(blocks: Blocks, grid: Grid, layout: Layout, shared: Mapping[str, int]) -> Blocks:
    """A field that some results have beside them may have a `shared` column for the others."""
    file, added = layout.file, added_fields(layout.file)
    last = max((source.row for each in file.results.values() for source in each.values()), default=0)
    lines = dict(takewhile(lambda line: line[0] <= last, grid.lines()))

    def plan_for(source: CellSource, at: int) -> CellSource:
        text = next(iter(lines.get(source.row, [])[at : at + 1]), source.text)
        return source._replace(text=Struck(text) if source.struck else text)

    fields = added[1 : -2 if file.splits_names else None]
    plans = [
        (at, [plan_for(sources.get(name, CellSource(shared.get(name))), at) for name in fields])
        for at, sources in file.results.items()
    ]

    def split(name: str) -> tuple[str, str]:
        said = layout.meaning(" ".join(name.split()))
        return (said.name, said.unit) if said.name else (name, "")

    def results(rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            cells = row.cells
            filled = [] if row.fault else [plan for plan in plans if cells[plan[0]].strip()]
            if not filled:
                yield Row(row.number, cells + [""] * len(added), None, row.fault)
            named = split(cells[shared.get("parameter", 0)]) if file.splits_names else ()
            for at, sources in filled:
                yield Row(row.number, [*cells, cells[at], *[_cell(cells, each) for each in sources], *named], at)

    return lambda: map(results, blocks())


def _cell(cells: list[str], source: CellSource) -> str:
    """A partner's figure takes its own column's unit along, which may be percent."""
    cell = "" if source.column is None else cells[source.column]
    if source.unit and cell.strip()[-1:].isdigit() and type(cell) is not Unclear:
        return type(cell)(f"{cell} {source.unit}")
    return cell if cell.strip() else source.text
