"""Opening a file as a table, with an account of what each of its parts was taken for."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError
from guardband.base.storage import shown_path
from guardband.tables.account import Expected, Remarks
from guardband.tables.formats.files import grids_of
from guardband.tables.layout import Layout
from guardband.tables.propose.first_rows import Top
from guardband.tables.propose.header_row import Heading, best_heading, saved_heading, tell_of_sheets, tops_of
from guardband.tables.propose.table_builder import TableBuilder
from guardband.tables.propose.table_outline import outline_of
from guardband.tables.table import Table


def open_table(
    path: Path, name: str, layout: Layout, *, anchor: str = "result", unneeded: tuple[str, ...] = ()
) -> Table:
    """`anchor` is the field that every row must have. A field in `unneeded` may have several candidates."""
    return usable(read_table(path, name, layout, Expected(anchor, unneeded)))


def usable(table: Table) -> Table:
    if table.account and table.account.problems:
        raise GuardbandError(*table.account.problems)
    return table


def read_table(path: Path, name: str, layout: Layout, expected: Expected, saved: Sequence[Layout] = ()) -> Table:
    """What stops a job is left in the table's account. One of the `saved` layouts may take the place of `layout`."""
    findings = Remarks()
    grids = grids_of(path, name, findings.notices, encoding=layout.encoding, separator=layout.separator)
    tops = tops_of(grids, name, layout)
    heading = saved_heading(tops, layout) or _found_by_itself(tops, saved, findings)
    if heading and heading.layout.encoding != layout.encoding:
        table = read_table(path, name, heading.layout, expected)
        table.notices.insert(0, findings.notices[-1])
        return table
    heading = heading or best_heading(tops, name, layout, expected)
    tell_of_sheets(heading, grids, findings)
    table = TableBuilder(outline_of(heading, name, expected), expected, findings).table()
    assert table.account is not None
    table.account = replace(table.account, sheets=tuple(grid.sheet for grid in grids if grid.sheet))
    return table


def _found_by_itself(tops: list[Top], saved: Sequence[Layout], findings: Remarks) -> Heading | None:
    fitting = [heading for layout in saved if (heading := saved_heading(tops, layout))]
    names = [shown_path(heading.layout.path) for heading in fitting if heading.layout.path]
    if names[1:]:
        findings.doubts.append(Message("reading.layouts_fit", names=names))
    if names:
        findings.notices.append(Message("reading.layout_found", name=names[0]))
    return fitting[0] if fitting else None
