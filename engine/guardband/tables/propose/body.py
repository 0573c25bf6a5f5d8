"""Sorting the rows under a header into results, blank rows, repeated headers and a legend."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, pairwise
from operator import itemgetter

from guardband.base.names import fold
from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities.notation import read_result
from guardband.tables.file_layout import CUT_OFF, TOTAL
from guardband.tables.propose.first_rows import is_numbering
from guardband.tables.propose.table_outline import Outline
from guardband.tables.read.rows import RowBlock, RowRules, line_blocks
from guardband.tables.table import Row

_FOOTNOTE = re.compile(r"[*#†]|\(?[0-9a-z]\) ?\D")
_MOST_HELD = 1000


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


class Body:
    """Sorts the rows under a header. `values` are the columns that make a row one of results.

    `aside` gives the reason why a row is none, and `is_total` tells a total that is a result all the same. Where the
    column `parameter` is filled, neither is asked. After a pass, `kinds` has every row that is no ordinary result, and
    `skipped` the cells of the first that were passed over.
    """

    def __init__(
        self,
        outline: Outline,
        rules: RowRules,
        values: list[int],
        parameter: int | None,
        aside: Callable[[list[str]], str],
        is_total: Callable[[list[str]], bool],
    ) -> None:
        self.outline, self.rules, self.values, self.parameter = outline, rules, values, parameter
        self.aside, self.is_total = aside, is_total
        self.grid, self.last, self.width = outline.heading.top.grid, rules.layout.last_row or sys.maxsize, rules.width
        self.is_numbered = "numbering" in outline.header_rows.values()
        self.kinds: dict[int, str] = {}
        self.skipped: dict[int, tuple[str, list[str]]] = {}

    def blocks(self) -> Iterator[Iterable[Row]]:
        pending = _Pending()
        for lines, following in pairwise(chain(line_blocks(self.grid, self.rules.layout), [None])):
            assert lines is not None
            if not pending.held and self._all_results(block := RowBlock(lines, self.rules)):
                pending = _Pending(full=True, short=pending.short)
                yield block
            else:
                pending.unended = lines.rows[-1] if self.grid.unended and following is None else 0
                yield [row for line in lines for row in self._sorted(*line, pending)]
        self._skip("legend", *pending.held)

    def _all_results(self, block: RowBlock) -> bool:
        """A block that plainly holds only results is taken whole, without sorting its rows one by one."""
        if self.is_numbered or not (columns := block.plain_columns):
            return False
        results = columns[self.values[0]]
        if not (all(results) and "".join(map(itemgetter(0), results)).isdigit()):
            return False
        if self.parameter is not None:
            return all(columns[self.parameter])
        return not any(self.aside(cells) or self.is_total(cells) for _, cells in block.lines)

    def _skip(self, reason: str, *rows: Row) -> None:
        self.kinds.update((row.number, reason) for row in rows if row.number <= self.last)
        if len(self.skipped) < 2 * _MOST_HELD:
            self.skipped.update((row.number, (reason, row.cells)) for row in rows)

    def _sorted(self, number: int, line: list[str], pending: _Pending) -> Iterator[Row]:
        """A row with no result is held back: before more results it is an error, at the end it may be a legend."""
        if number > self.last:
            self._skip("after_last", *[Row(number, line)] * any(map(str.strip, line)))
            return
        cells, fault = self.rules.fitted(line)
        if fault is None and (self.parameter is None or not cells[self.parameter].strip()):
            if reason := self.aside(cells):
                if reason == "header":
                    self.outline.check_header(number, cells)
                self._skip(reason, Row(number, cells))
                return
            if self.is_total(cells):
                cells, self.kinds[number] = self.rules.as_total(cells), TOTAL
        if self.is_numbered and is_numbering(cells):
            self.kinds[number] = "numbering"
            return
        if fault is None and not cells[self.values[0]][:1].isdigit():
            filled = [cell.strip() for cell in cells if cell.strip()]
            if not filled or self.outline.repeats_header(number, cells):
                pending.apart = not filled
                self.kinds |= {number: "header"} if filled else {}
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
            self.kinds[number] = CUT_OFF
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
