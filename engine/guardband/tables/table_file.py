"""Opening a file as a table: proposing its layout, reading it by that layout, and giving an account of both."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError
from guardband.base.storage import shown_path
from guardband.tables.account import DOUBT, NOTICE, Expected, Remark, remark
from guardband.tables.formats.files import grids_of
from guardband.tables.layout import Layout
from guardband.tables.propose.account_builder import account_of
from guardband.tables.propose.first_rows import Top
from guardband.tables.propose.header_row import Heading, best_heading, saved_heading, sheet_remarks, tops_of
from guardband.tables.propose.proposer import propose
from guardband.tables.propose.table_outline import outline_of
from guardband.tables.read.table_reader import read_grid
from guardband.tables.table import Table


def usable(table: Table) -> Table:
    if table.account and table.account.problems:
        raise GuardbandError(*table.account.problems)
    return table


def read_table(path: Path, name: str, layout: Layout, expected: Expected, saved: Sequence[Layout] = ()) -> Table:
    """What stops a job is left in the table's account. One of the `saved` layouts may take the place of `layout`."""
    notices: list[Message] = []
    grids = grids_of(path, name, notices, encoding=layout.encoding, separator=layout.separator)
    tops = tops_of(grids, name, layout)
    heading = saved_heading(tops, layout)
    heading, found = (heading, []) if heading else _found_by_itself(tops, saved)
    if heading and heading.layout.encoding != layout.encoding:
        return telling(read_table(path, name, heading.layout, expected), found)
    heading = heading or best_heading(tops, name, layout, expected)
    proposal = propose(outline_of(heading, name, expected), expected)
    table = read_grid(heading.top.grid, name, proposal.layout, expected.headers)
    remarks = [*(Remark(NOTICE, each) for each in notices), *found, *sheet_remarks(heading, grids)]
    table.account = account_of(proposal, table, [grid.sheet for grid in grids if grid.sheet], remarks)
    return table


def telling(table: Table, remarks: Sequence[Remark]) -> Table:
    """The table, with these remarks first in its account."""
    assert table.account is not None
    table.account = replace(table.account, remarks=(*remarks, *table.account.remarks))
    return table


def _found_by_itself(tops: list[Top], saved: Sequence[Layout]) -> tuple[Heading | None, list[Remark]]:
    fitting = [heading for layout in saved if (heading := saved_heading(tops, layout))]
    names = [shown_path(heading.layout.path) for heading in fitting if heading.layout.path]
    told = [remark(DOUBT, "layouts_fit", names=names)] if names[1:] else []
    return (fitting[0] if fitting else None), told + [remark(NOTICE, "layout_found", name=each) for each in names[:1]]
