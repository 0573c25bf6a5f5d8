"""Sorting the rows under a header into results, blank rows, repeated headers and a legend."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise, starmap
from operator import itemgetter

from guardband.base.messages import Message
from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities.notation import read_result
from guardband.tables.formats.row_blocks import Columns, LineBlock, Unsplit
from guardband.tables.propose.first_rows import is_numbering
from guardband.tables.propose.table_outline import Outline
from guardband.tables.table import Row

_FOOTNOTE = re.compile(r"[*#†]|\(?[0-9a-z]\) ?\D")
_MOST_HELD = 1000
_BLOCK = 500


@dataclass
class _Pending:
    """Rows without a result, held back until it is clear whether they are a legend or belong to the table.

    There have been `full` rows of results, or `short` ones. `unended` is the number of a last line without a line end.
    """

    held: list[Row] = field(default_factory=list)
    apart: bool = False
    legend: bool = False
    full: bool = False
    short: bool = False
    unended: int = 0


@dataclass(frozen=True)
class PlainRows:
    """A block whose every line is a row of results. It costs nothing until it is looked into."""

    block: LineBlock
    width: int

    @cached_property
    def columns(self) -> Columns:
        """There are none where the lines differ in length, and so are not plain after all."""
        return self.block.columns(self.width) or ()

    def __iter__(self) -> Iterator[Row]:
        return starmap(Row, self.block)


@dataclass
class Body:
    """The rows under a header. `values` are the columns that make a row one of results.

    `aside` gives the reason why a row is none, and `restated` a total as the result that it is. `skipped` has each row
    that was passed over, with its reason.
    """

    outline: Outline
    values: list[int]
    parameter: int | None
    aside: Callable[[list[str]], str]
    restated: Callable[[list[str]], list[str]]
    skipped: dict[int, tuple[str, list[str]]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        outline = self.outline
        self.grid, self.last = outline.heading.top.grid, outline.heading.layout.last_row or sys.maxsize
        self.width, self.longest = len(outline.headers), outline.longest_row
        self.is_numbered = "numbering" in outline.header_rows.values()
        # The blocks that the first pass found plain. Like all its findings, this holds while the file is unchanged.
        self._plain: set[range] = set()

    def blocks(self, results_in_a_row: int = 1) -> Iterator[Iterable[Row]]:
        blocks = self.grid.blocks(self.outline.first, _BLOCK // results_in_a_row or 1)
        pending = _Pending()
        for block, following in pairwise(chain(blocks, [None])):
            assert block is not None
            plain, last = PlainRows(block, self.width), block.rows[-1]
            if block.rows in self._plain or (not pending.held and last <= self.last and self._all_results(plain)):
                self._plain.add(block.rows)
                pending = _Pending(full=True, short=pending.short)
                yield plain
            else:
                pending.unended = last if self.grid.unended and following is None else 0
                if rows := [row for line in block for row in self._sorted(*line, pending)]:
                    yield rows
        self._skip("legend", *pending.held)

    def _all_results(self, plain: PlainRows) -> bool:
        """A block that plainly holds only results is taken whole, without sorting its rows one by one."""
        if self.is_numbered or not plain.columns:
            return False
        results = plain.columns[self.values[0]]
        if not (all(results) and "".join(map(itemgetter(0), results)).isdigit()):
            return False
        if self.parameter is not None:
            return all(plain.columns[self.parameter])
        return not any(self.aside(cells) or self.restated(cells) != cells for _, cells in plain.block)

    def _skip(self, reason: str, *rows: Row) -> None:
        if len(self.skipped) < 2 * _MOST_HELD:
            self.skipped.update((row.number, (reason, row.cells)) for row in rows)

    def _sorted(self, number: int, line: list[str], pending: _Pending) -> Iterator[Row]:
        """A row with no result is held back: before more results it is an error, at the end it may be a legend."""
        if number > self.last:
            self._skip("after_last", *[Row(number, line)] * any(map(str.strip, line)))
            return
        cells, fault = self._fitted(line)
        if fault is None and (self.parameter is None or not cells[self.parameter].strip()):
            if reason := self.aside(cells):
                if reason == "header":
                    self.outline.check_header(number, cells)
                self._skip(reason, Row(number, cells))
                return
            cells = self.restated(cells)
        if self.is_numbered and is_numbering(cells):
            return
        if fault is None and not cells[self.values[0]][:1].isdigit():
            filled = [cell.strip() for cell in cells if cell.strip()]
            if not filled or self.outline.repeats_header(number, cells):
                pending.apart = not filled
                self._settle_titles(pending.held, bool(filled))
                return
            if not self._has_result(cells, words=not pending.legend) and len(set(filled)) <= 2:
                pending.legend |= bool(
                    len(filled) <= 2 and (regex(r"@rows.legend\b").match(fold(filled[0])) or _FOOTNOTE.match(filled[0]))
                )
                alone = len(filled) == 1 and (pending.apart or self._is_prose(cells))
                if len(pending.held) < _MOST_HELD and (pending.legend or alone or (pending.apart and pending.held)):
                    pending.held.append(Row(number, cells))
                    return
        yield from self._not_a_legend(pending.held)
        pending.apart = pending.legend = False
        if len(line) < self.width and number == pending.unended and pending.full and not pending.short:
            fault = fault or Message("notation.cut_off", count=len(line), expected=self.width)
        pending.full, pending.short = True, pending.short or len(line) < self.width
        yield Row(number, cells, None, fault)

    def _settle_titles(self, held: list[Row], at_header: bool) -> None:
        """What stands between one page's results and the next page's header is that page's footer and title."""
        if at_header:
            self._skip("title", *held)
            held.clear()

    def _not_a_legend(self, held: list[Row]) -> Iterator[Row]:
        for row in held:
            if _FOOTNOTE.match(next(cell.strip() for cell in row.cells if cell.strip())):
                self._skip("legend", row)
            else:
                yield row
        held.clear()

    def _fitted(self, cells: list[str]) -> tuple[list[str], Message | None]:
        fault = None
        if type(cells) is Unsplit:
            fault = Message("notation.broken_quotes")
        elif any(map(str.strip, cells[self.width :])) or (
            len(cells) > self.longest and self.grid.separator == "," and any(map(str.strip, cells))
        ):
            fault = Message("notation.extra_cells", count=len(cells), expected=self.width)
            cells = [*cells[: self.width - 1], (self.grid.separator or " | ").join(cells[self.width - 1 :])]
        return (cells + [""] * self.width)[: self.width], fault

    def _has_result(self, cells: list[str], words: bool) -> bool:
        for text in (cells[at].strip() for at in self.values):
            try:
                reading = read_result(text)
            except Unreadable:
                if re.match(r"[-+<>(]? ?[0-9]+(?![0-9)])|#[A-Z]|=", text):
                    return True
            else:
                if words or reading.value is not None:
                    return True
        return False

    def _is_prose(self, cells: list[str]) -> bool:
        return len(cells[0].split()) >= 4 or " – " in cells[0] or " - " in cells[0] or ": " in cells[0]
