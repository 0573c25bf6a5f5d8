"""Reading XLS, the binary workbook of Excel 97 to 2003."""

import io
from functools import partial
from typing import Any

import xlrd

from guardband.base.messages import Message
from guardband.base.problems import Place, refusal
from guardband.tables.formats.cells import Style, TextRun, Value, cell_text
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.number_formats import EPOCH, EPOCH_1904
from guardband.tables.formats.sheets import Sheet, sheet_grid

_POSITIONS = {1: 1, 2: -1}
# Built-in formats of dates that differ by country, and so have no code in the file.
_LOCAL_DATE = "yyyy-mm-dd"


def xls_grids(content: bytes, name: str) -> list[Grid]:
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise refusal("formats.not_a_table", Place(name), what=Message("formats.is_encrypted")) from None
        raise
    return [
        sheet_grid(name, sheet.name, partial(_sheet, book, sheet), hidden=bool(sheet.visibility))
        for sheet in book.sheets()
    ]


def _sheet(book: Any, source: Any) -> Sheet:
    sheet, epoch = Sheet(), EPOCH_1904 if book.datemode else EPOCH
    for row in range(source.nrows):
        for column, cell in enumerate(source.row(row)):
            if cell.value == "":
                continue
            look = book.xf_list[cell.xf_index]
            code = book.format_map[look.format_key].format_str or (
                _LOCAL_DATE if cell.ctype == xlrd.XL_CELL_DATE else ""
            )
            style = _style(book.font_list[look.font_index], code)
            changes = [
                (start, _style(book.font_list[font]))
                for start, font in source.rich_text_runlist_map.get((row, column), [])
            ]
            sheet.put(row + 1, column, cell_text(_value(cell, [(0, style), *changes]), style, epoch))
    for top, bottom, left, right in source.merged_cells:
        sheet.merge(top + 1, left, rows=bottom - top, columns=right - left)
    return sheet


def _style(font: Any, number_format: str = "") -> Style:
    return Style(number_format, font.name, bool(font.struck_out), _POSITIONS.get(font.escapement, 0))


def _value(cell: Any, styles: list[tuple[int, Style]]) -> Value:
    """`styles` are those of the cell's text, each with the place where it starts."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        ends = [start for start, _ in styles[1:]] + [len(cell.value)]
        return [
            TextRun(cell.value[start:end], style)
            for (start, style), end in zip(styles, ends, strict=True)
            if start < end
        ]
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else float(cell.value)
