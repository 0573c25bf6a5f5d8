"""Telling rows of results from blank rows, repeated headers and a legend. No row is passed over in silence."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, islice, starmap
from operator import itemgetter

from guardband.messages import Message
from guardband.problems import Unreadable
from guardband.quantities.names import fold
from guardband.quantities.notation import read_result
from guardband.reading.formats.grid import Grid, Line, Unsplit
from guardband.reading.table import Row
from guardband.vocabulary import regex

_FOOTNOTE = re.compile(r"[*#†]|\(?[0-9a-z]\) ?\D")
_MOST_HELD = 1000
_BLOCK = 500


@dataclass
class _Pending:
    """Rows without a result that are `held` back; whether they stand `apart` after a blank row, or open a `legend`."""

    held: list[Row] = field(default_factory=list)
    apart: bool = False
    legend: bool = False


@dataclass
class Body:
    """The rows under a header. `values` are the columns that make a row one of results."""

    grid: Grid
    first: int
    last: int | None
    width: int
    longest: int
    values: list[int]
    parameter: int | None
    repeats_header: Callable[[int, list[str]], bool]
    skipped: dict[int, list[str]] = field(default_factory=dict)

    def blocks(self, results_in_a_row: int = 1) -> Iterator[Iterable[Row]]:
        lines = dropwhile(lambda line: line[0] < self.first, self.grid.lines())
        pending = _Pending()
        while block := list(islice(lines, _BLOCK // results_in_a_row or 1)):
            if not pending.held and self._all_results(block):
                pending = _Pending()
                yield starmap(Row, block)
            elif rows := [row for line in block for row in self._sorted(*line, pending)]:
                yield rows
        self.skipped.update((row.number, row.cells) for row in pending.held)

    def _all_results(self, block: list[Line]) -> bool:
        """Looking at a block by columns takes a fraction of the time of sorting its rows one by one."""
        rows = [cells for _, cells in block]
        return (
            block[-1][0] <= (self.last or sys.maxsize)
            and set(map(len, rows)) == {self.width}
            and Unsplit not in set(map(type, rows))
            and "".join([cells[self.values[0]][:1] or " " for cells in rows]).isdigit()
            and (self.parameter is None or all(map(itemgetter(self.parameter), rows)))
        )

    def _sorted(self, number: int, cells: list[str], pending: _Pending) -> Iterator[Row]:
        """A row with no result is held back: before more results it is an error, at the end it may be a legend."""
        if number > (self.last or sys.maxsize):
            if any(map(str.strip, cells)) and len(self.skipped) < _MOST_HELD:
                self.skipped[number] = cells
            return
        cells, fault = self._fitted(cells)
        if self.parameter is not None and not cells[self.parameter] and _is_total(cells):
            self.skipped[number] = cells
            return
        if fault is None and not cells[self.values[0]][:1].isdigit():
            filled = [cell.strip() for cell in cells if cell.strip()]
            if not filled or self.repeats_header(number, cells):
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
        yield Row(number, cells, None, fault)

    def _settle_titles(self, held: list[Row], at_header: bool) -> None:
        """What stands between one page's results and the next page's header is that page's footer and title."""
        if at_header:
            self.skipped.update((row.number, row.cells) for row in held)
            held.clear()

    def _not_a_legend(self, held: list[Row]) -> Iterator[Row]:
        for row in held:
            if _FOOTNOTE.match(next(cell.strip() for cell in row.cells if cell.strip())):
                self.skipped[row.number] = row.cells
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


def _is_total(cells: list[str]) -> bool:
    return bool(regex("@rows.total:?").fullmatch(fold(next(filter(None, cells), ""))))
