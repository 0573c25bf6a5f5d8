"""Telling rows of results from blank rows, repeated headers and a legend. No row is passed over in silence."""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from guardband.messages import Message
from guardband.problems import Unreadable
from guardband.quantities.names import fold
from guardband.quantities.notation import read_result
from guardband.reading.formats.grid import Grid, Unsplit
from guardband.reading.table import Entry

_LEGEND = re.compile(r"(?:legenda?|legende|objasnienia|uwagi|uwaga|przypisy|notes?|key|abbreviations)\b")
_FOOTNOTE = re.compile(r"[*#†]|\(?[0-9a-z]\) ?\D")
_TOTALS = ("total", "total:", "sum", "razem", "razem:", "suma", "suma:", "ogolem")
_MOST_HELD = 1000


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

    def entries(self) -> Iterator[Entry]:
        """A row with no result is held back: before more results it is an error, at the end it may be a legend."""
        first, last, width, anchor = self.first, self.last or sys.maxsize, self.width, self.values[0]
        held: list[Entry] = []
        parameter = self.parameter
        apart = legend = False
        for number, cells in self.grid.lines():
            if number < first:
                continue
            if number > last:
                if any(map(str.strip, cells)) and len(self.skipped) < _MOST_HELD:
                    self.skipped[number] = cells
                continue
            fault = None
            if len(cells) != width or type(cells) is Unsplit:
                cells, fault = self._fitted(cells)
            if parameter is not None and not cells[parameter] and fold(next(filter(None, cells), "")) in _TOTALS:
                self.skipped[number] = cells
                continue
            if fault is None and not cells[anchor][:1].isdigit():
                filled = [cell.strip() for cell in cells if cell.strip()]
                if not filled or self.repeats_header(number, cells):
                    apart = not filled
                    self._settle_titles(held, bool(filled))
                    continue
                starts_note = len(filled) <= 2 and (_LEGEND.match(fold(filled[0])) or _FOOTNOTE.match(filled[0]))
                if not self._has_result(cells, words=not legend) and len(set(filled)) <= 2 and len(held) < _MOST_HELD:
                    legend = legend or bool(starts_note)
                    if (
                        legend
                        or (apart and len(filled) == 1)
                        or (apart and held)
                        or (len(filled) == 1 and self._is_prose(cells))
                    ):
                        held.append((number, cells, None, None))
                        continue
            if held:
                yield from self._not_a_legend(held)
            apart = legend = False
            yield number, cells, None, fault
        self.skipped.update(entry[:2] for entry in held)

    def _settle_titles(self, held: list[Entry], at_header: bool) -> None:
        """What stands between one page's results and the next page's header is that page's footer and title."""
        if at_header:
            self.skipped.update(entry[:2] for entry in held)
            held.clear()

    def _not_a_legend(self, held: list[Entry]) -> Iterator[Entry]:
        for entry in held:
            if _FOOTNOTE.match(next(cell.strip() for cell in entry[1] if cell.strip())):
                self.skipped[entry[0]] = entry[1]
            else:
                yield entry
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
