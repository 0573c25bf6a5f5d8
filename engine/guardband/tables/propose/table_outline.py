"""A table's outline: its headers, and the row where its results begin."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from guardband.base.names import fold
from guardband.base.problems import Place, refusal
from guardband.core.quantities import units
from guardband.core.quantities.notation import is_blank
from guardband.tables.account import Expected
from guardband.tables.headers import listed
from guardband.tables.layout import Layout
from guardband.tables.propose.first_rows import is_figure, is_result, tidy
from guardband.tables.propose.header_row import Heading, named_in
from guardband.tables.propose.header_words import read_header
from guardband.tables.propose.margins import label_of, said_by
from guardband.tables.propose.result_columns import ResultColumns
from guardband.tables.propose.stacked_headers import holds_units, stacked_headers, stacked_rows


@dataclass(frozen=True)
class Outline:
    """The headers of a table of any shape, and where its rows start.

    `header_rows` gives each row of the header, by its number, what it is: `header` or `numbering`.
    `sample` is a name that stands alone under the header of the results.
    """

    name: str
    heading: Heading
    anchor: str
    headers: list[str]
    header_rows: dict[int, str]
    first: int
    across: ResultColumns | None
    sample: str = ""

    @cached_property
    def titles(self) -> dict[int, list[str]]:
        """The rows above the results that are no part of the header."""
        rows = self.heading.top.rows
        return {number: rows[number] for number in rows if number < self.first and number not in self.header_rows}

    @cached_property
    def first_rows(self) -> list[list[str]]:
        top, last = self.heading.top, self.heading.layout.last_row
        rows = [top.row(number, len(self.headers)) for number in top.rows if self.first <= number <= (last or number)]
        rows = [cells for cells in rows if cells not in self._header_cells]
        return [cells for cells in rows if not self.across.aside(cells)] if self.across else rows

    @cached_property
    def _header_cells(self) -> list[list[str]]:
        return [self.heading.top.row(number, len(self.headers)) for number in self.header_rows]

    @property
    def longest_row(self) -> int:
        """Only a separator at the end of every row lets a row be longer than its header."""
        width = len(self.headers)
        rows = [cells for number, cells in self.heading.top.raw.items() if number >= self.first and len(cells) >= width]
        trailing = len(rows) > 2 and min(map(len, rows)) == width + 1 and not any(cells[-1].strip() for cells in rows)
        return width + trailing

    def check_header(self, number: int, cells: list[str]) -> None:
        """A row of a header among the results must be one that is known already."""
        numbers = self.across.numbers.values() if self.across else ()
        known = [*self._header_cells, *(self.heading.top.row(row, len(cells)) for row in numbers)]
        if tidy(cells) not in known:
            raise refusal("reading.second_header", Place(self.name, number), headers=listed(tidy(cells)))

    def repeats_header(self, number: int, cells: list[str]) -> bool:
        """Under a header with other columns or units the rows would be misread, so that stops the job."""
        cells = tidy(cells)
        if cells in self._header_cells:
            return True
        if self._heads_other_results(cells) if self.across else self._heads_other_fields(cells):
            raise refusal("reading.second_header", Place(self.name, number), headers=listed(cells))
        return not self.across and self._names_fields(cells)

    def _heads_other_results(self, cells: list[str]) -> bool:
        assert self.across is not None
        known = {fold(header) for header in self.heading.headers if header}
        filled = [cells[group.at] for group in self.across.groups if cells[group.at]]
        at = self.across.parameter
        if at is not None and cells[at] and fold(cells[at]) == fold(self.headers[at]):
            return True
        names = sum(fold(cell) in known and not is_figure(cell) for cell in cells)
        is_other = at is None and said_by(label_of(cells)) in ("sample", "place") and not any(map(is_figure, filled))
        if is_other or (at is None and any(map(self.across.expected.knows, filled))):
            return True
        return names > 1 or (bool(filled) and all(units.is_known(cell) and not is_blank(cell) for cell in filled))

    def _names_fields(self, cells: list[str]) -> bool:
        again = {} if any(cell[:1].isdigit() for cell in cells) else named_in(cells, self.heading.layout)
        return self.anchor in again and len(again) > 1

    def _heads_other_fields(self, cells: list[str]) -> bool:
        headers, layout = self.heading.top.row(self.heading.row, len(cells)), self.heading.layout
        if self._names_fields(cells):
            again = named_in(cells, layout)
            same_words = all(
                replace(read_header(cells[at[0]]), likely="") == replace(read_header(headers[at[0]]), likely="")
                for at in again.values()
            )
            return again != named_in(headers, layout) or not same_words
        if any(cell[:1].isdigit() for cell in cells):
            return False
        said = set(map(said_by, cells)) - {""}
        return ("result" in said and len(said) > 2) or holds_units(headers, cells, layout)


def outline_of(heading: Heading, name: str, expected: Expected) -> Outline:
    top, layout = heading.top, heading.layout
    across = ResultColumns(layout.wide, heading, expected, Place(name, heading.row)) if layout.wide else None
    if across and (own := across.own_uncertainty(layout) or across.with_row_of_units(layout)):
        return outline_of(replace(heading, layout=own), name, expected)
    sample = ""
    if across:
        headers, rows = across.headers, [heading.row, *across.block]
        # A row of limits may also stand under the results.
        rows += [number for number in across.numbers.values() if number < heading.row or not across.wide.grouped]
    else:
        rows = stacked_rows(top, heading.row, layout)
        headers = stacked_headers(top, rows)
        sample = _sample_under(headers, top.row(rows[-1] + 1, len(headers)), layout)
        rows += [rows[-1] + 1] if sample else []
    following = next((number for number in top.rows if number > max(rows)), 0)
    rows += [following] if top.numbers_columns(following) else []
    kinds = {number: "numbering" if top.numbers_columns(number) else "header" for number in sorted(rows)}
    return Outline(name, heading, expected.anchor, headers, kinds, max(max(rows) + 1, layout.first_row), across, sample)


def _sample_under(headers: list[str], cells: list[str], layout: Layout) -> str:
    """The code in a row that has nothing else, under the header of the results of a table without samples."""
    said, filled = list(map(said_by, headers)), [at for at, cell in enumerate(cells) if cell not in ("", headers[at])]
    if (
        len(filled) != 1
        or said[filled[0]] != "result"
        or "parameter" not in said
        or "sample" in (*said, *layout.columns)
    ):
        return ""
    return "" if is_result(cells[filled[0]]) or not re.search("[0-9]", cells[filled[0]]) else cells[filled[0]]
