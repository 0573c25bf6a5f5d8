"""XLSX and XLS sheets as grids, each cell as the text that it shows."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, time
from functools import cache, partial
from pathlib import Path
from typing import Any

from guardband.problems import GuardbandError, Place, refusal
from guardband.reading.formats.grid import Grid, Line
from guardband.reading.formats.number_formats import shown

LARGEST_UNPACKED = 100 * 1024 * 1024
MOST_CELLS = 3_000_000
MOST_ROWS = 1_048_576

_RAISED = str.maketrans("0123456789-+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾")
Cells = dict[int, list[str]]
# Rows and columns from 0, the ends excluded.
Merge = tuple[int, int, int, int]


def workbook_grids(path: Path, name: str) -> list[Grid] | None:
    """One grid for each sheet; None where the file is no workbook, whatever its name says."""
    with path.open("rb") as file:
        signature = file.read(4)
    reader = {b"PK\x03\x04": _xlsx, b"\xd0\xcf\x11\xe0": _xls}.get(signature)
    if reader is None:
        return None
    if path.stat().st_size > LARGEST_UNPACKED:
        raise _too_large(name)
    sheets = _guarded(name, partial(reader, path.read_bytes(), name))
    return [Grid(partial(_lines, cache(partial(_guarded, name, load))), sheet=title) for title, load in sheets]


def _lines(load: Callable[[], Cells]) -> Iterator[Line]:
    previous = 0
    for number, cells in sorted(load().items()):
        if number > previous + 1:
            yield number - 1, []
        yield (previous := number), cells


def _too_large(name: str) -> GuardbandError:
    return refusal("formats.workbook_too_large", Place(name), megabytes=LARGEST_UNPACKED >> 20, cells=MOST_CELLS)


def _guarded(name: str, read: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return read()
    except GuardbandError:
        raise
    except Exception as error:  # The readers raise nearly anything on a damaged file.
        raise refusal("formats.bad_workbook", Place(name), cause=str(error)[:200] or type(error).__name__) from None


def _text(value: Any, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return shown(value, number_format)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")
    if isinstance(value, list):
        # Rich text: a raised footnote mark must not become one more digit.
        return "".join(
            str(run).translate(_RAISED)
            if getattr(getattr(run, "font", None), "vertAlign", "") == "superscript"
            else str(run)
            for run in value
        )
    return "" if value is None else str(value)


def _fill_merged(rows: Cells, merges: list[Merge], name: str) -> Cells:
    """A cell merged down over several rows speaks for each of them."""
    if sum((bottom - top) * (left + 1) for top, bottom, left, _ in merges) > MOST_CELLS:
        raise _too_large(name)
    for top, bottom, left, _ in merges:
        first = rows.get(top + 1, [])
        for cells in (rows[number] for number in range(top + 2, bottom + 1) if number in rows and left < len(first)):
            cells.extend([""] * (left + 1 - len(cells)))
            cells[left] = first[left]
    return rows


def _xlsx(content: bytes, name: str) -> list[tuple[str, Callable[[], Cells]]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise _too_large(name)
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, rich_text=True, keep_links=False)
    return [(sheet.title, partial(_xlsx_cells, sheet, name)) for sheet in book.worksheets]


def _xlsx_cells(sheet: Any, name: str) -> Cells:
    """Through openpyxl's own sheet parser: its streaming interface drops merged cells and raised text."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    with sheet._get_source() as source:
        xml = source.read()

    def parser(values: bool) -> Any:
        book = sheet.parent
        return WorkSheetParser(
            io.BytesIO(xml), sheet._shared_strings, values, book.epoch, book._date_formats, rich_text=True
        )

    rows: Cells = {}
    count = 0

    def put(cell: dict[str, Any], text: str) -> None:
        nonlocal count
        cells = rows.setdefault(cell["row"], [])
        if (count := count + max(0, cell["column"] - len(cells))) > MOST_CELLS or cell["row"] > MOST_ROWS:
            raise _too_large(name)
        cells.extend([""] * (cell["column"] - len(cells)))
        cells[cell["column"] - 1] = text

    values, valueless = parser(True), set()
    for cell in (cell for _, row in values.parse() for cell in row):
        if text := _text(cell["value"], ReadOnlyCell(sheet, **cell).number_format or ""):
            put(cell, text)
        elif cell["data_type"] != "str":
            valueless.add((cell["row"], cell["column"]))
    for _, row in parser(False).parse() if valueless and re.search(rb"<(?:\w+:)?f[ >/]", xml) else ():
        for cell in row:
            if cell["data_type"] == "f" and (cell["row"], cell["column"]) in valueless:
                put(cell, cell["value"] if isinstance(cell["value"], str) else "=")
    merged = values.merged_cells.mergeCell if values.merged_cells else ()
    return _fill_merged(
        rows, [(each.min_row - 1, each.max_row, each.min_col - 1, each.max_col) for each in merged], name
    )


def _xls(content: bytes, name: str) -> list[tuple[str, Callable[[], Cells]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def text(cell: Any, runs: list[tuple[int, int]]) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _text(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
        style = book.xf_list[cell.xf_index]
        if runs and cell.ctype == xlrd.XL_CELL_TEXT:
            starts = [(0, style.font_index), *runs]
            ends = [start for start, _ in runs] + [len(cell.value)]
            pieces = (
                (cell.value[start:end], book.font_list[font].escapement == 1)
                for (start, font), end in zip(starts, ends, strict=True)
            )
            return "".join(piece.translate(_RAISED) if raised else piece for piece, raised in pieces)
        value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return _text(value, book.format_map[style.format_key].format_str or "")

    def load(sheet: Any) -> Cells:
        rows = {
            row + 1: [
                text(cell, sheet.rich_text_runlist_map.get((row, at), [])) for at, cell in enumerate(sheet.row(row))
            ]
            for row in range(sheet.nrows)
        }
        return _fill_merged({number: cells for number, cells in rows.items() if any(cells)}, sheet.merged_cells, name)

    return [(sheet.name, partial(load, sheet)) for sheet in book.sheets()]
