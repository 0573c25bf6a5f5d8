"""What all workbook readers share: filling a sheet, and the limits on its size."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

from guardband.base.problems import GuardbandError, Place, refusal
from guardband.tables.formats.grid import Grid, Merge
from guardband.tables.formats.row_blocks import Line, blocks_of

LARGEST_UNPACKED = 100 * 1024 * 1024
MOST_CELLS = 3_000_000
MOST_ROWS = 1_048_576
MOST_SHEETS = 2000


class TooLarge(Exception):
    """A limit on size is passed."""


class Allowance:
    """The cells that may still be made. A few bytes can ask for millions, by repeating, merging or skipping."""

    def __init__(self) -> None:
        self.left = MOST_CELLS

    def spend(self, cells: int) -> None:
        self.left -= max(0, cells)
        if self.left < 0:
            raise TooLarge


class Sheet:
    """A workbook's sheet while it is being filled.

    Rows are counted from 1 and columns from 0. Sheets that are read together share one `allowance`.
    """

    def __init__(self, allowance: Allowance | None = None) -> None:
        self.allowance = allowance or Allowance()
        self.rows: dict[int, list[str]] = {}
        self.merges: list[Merge] = []

    def put(self, row: int, column: int, text: str) -> None:
        if not text:
            return
        if row > MOST_ROWS:
            raise TooLarge
        if row < 1 or column < 0:
            raise ValueError(f"row {row}, column {column + 1}")
        cells = self.rows.setdefault(row, [])
        self.allowance.spend(column + 1 - len(cells))
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = text

    def merge(self, row: int, column: int, *, rows: int, columns: int) -> None:
        if rows > 1 or columns > 1:
            self.allowance.spend(rows)
            self.merges.append(Merge(row, row + max(rows, 1) - 1, column, column + max(columns, 1) - 1))

    def filled(self) -> "Sheet":
        """A cell merged down over several rows speaks for each of them. What a merge hides is not there."""
        for top, bottom, left, right in self.merges:
            text = (self.rows.get(top, [])[left : left + 1] or [""])[0]
            for row in (row for row in range(top, bottom + 1) if row in self.rows):
                covered = self.rows[row][left : right + 1]
                self.rows[row][left : right + 1] = [""] * len(covered)
                self.put(row, left, text)
        return self


def sheet_grid(name: str, title: str, load: Callable[[], Sheet], *, hidden: bool = False) -> Grid:
    """The sheet is loaded when it is first looked at. `name` is the file's."""

    @cache
    def sheet() -> Sheet:
        with guarded(name):
            return load().filled()

    def lines() -> Iterator[Line]:
        previous = 0
        for number, cells in sorted(sheet().rows.items()):
            if number > previous + 1:
                yield number - 1, []
            yield (previous := number), cells

    return Grid(partial(blocks_of, lines), sheet=title or "?", hidden=hidden, merges=lambda: sheet().merges)


def loaded_grid(name: str, title: str, sheet: Sheet, *, hidden: bool = False) -> Grid:
    sheet.allowance.spend(MOST_CELLS // MOST_SHEETS)
    return sheet_grid(name, title, lambda: sheet, hidden=hidden)


def opened_archive(content: bytes) -> zipfile.ZipFile:
    """No member is unpacked beyond the size that it declares, so the sum of these is a true limit."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise TooLarge
    return archive


@contextmanager
def guarded(name: str) -> Iterator[None]:
    """Whatever goes wrong inside is told as a fault of the file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except GuardbandError:
        raise
    except TooLarge:
        raise refusal(
            "formats.workbook_too_large", Place(name), megabytes=LARGEST_UNPACKED >> 20, cells=MOST_CELLS
        ) from None
    except Exception as error:  # The readers raise nearly anything on a damaged file.
        raise refusal("formats.bad_workbook", Place(name), cause=str(error)[:200] or type(error).__name__) from None


def elements(content: bytes) -> Iterator[tuple[str, Element]]:
    """Each element at its `start` and at its `end`, with no namespace in its names. Entities are refused."""
    for count, (event, element) in enumerate(iterparse(io.BytesIO(content), events=("start", "end"))):
        if count > 4 * MOST_CELLS:
            raise TooLarge
        if event == "start":
            element.tag = _local(element.tag)
            element.attrib = {_local(name): value for name, value in element.attrib.items()}
        yield event, element


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def count_in(element: Element, attribute: str, default: int = 1) -> int:
    count = int(element.get(attribute, default))
    if count < 0:
        raise ValueError(f"{attribute}={count}")
    return count
