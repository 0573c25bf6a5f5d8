"""Reading XLSX workbooks."""

import io
import re
import zipfile
from dataclasses import replace
from functools import cache, partial
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from guardband.tables.formats.cells import Style, TextRun, Uncalculated, Value, cell_text
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.sheets import Sheet, opened_archive, sheet_grid

# The strict form differs, for a reader of cells, only in these names.
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMES = {
    _STRICT + b"spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    _STRICT + b"officeDocument/relationships": b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
}
_ESCAPE = re.compile(r"_x(?!d[89a-f]|0000)([0-9a-f]{4})_", re.IGNORECASE)
_POSITIONS = {"superscript": 1, "subscript": -1}


def xlsx_grids(content: bytes, name: str) -> list[Grid]:
    archive = opened_archive(content)
    if "_rels/.rels" in archive.namelist() and _STRICT in archive.read("_rels/.rels"):
        content = _in_usual_form(archive)
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, rich_text=True, keep_links=False)
    reader.read()
    settings = re.search(rb"<(?:\w+:)?calcPr\b[^<>]*", reader.archive.read(reader.parser.workbook_part_name))
    load = partial(_sheet, calculation=settings[0].decode() if settings else "")
    grids = [
        sheet_grid(name, _unescaped(sheet.title), partial(load, sheet), hidden=sheet.sheet_state != "visible")
        for sheet in reader.wb.worksheets
    ]
    conditional = any(map(_changes_meaning, reader.wb._differential_styles.styles))
    return [replace(grid, conditional=conditional) for grid in grids]


def _changes_meaning(look: Any) -> bool:
    code = look.numFmt.formatCode if look.numFmt else ""
    return Style(code or "", struck=bool(look.font and look.font.strike)).changes_meaning


def _in_usual_form(archive: zipfile.ZipFile) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as usual:
        for member in archive.infolist():
            part = archive.read(member)
            for strict, name in _USUAL_NAMES.items():
                part = part.replace(strict, name)
            usual.writestr(member.filename, part)
    return stream.getvalue()


class _Parser(WorkSheetParser):
    """openpyxl's own sheet parser, as its streaming interface drops merged cells, fonts and formulas' values."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        return cell, None if formula is None else formula.text or ""


def _sheet(source: Any, calculation: str) -> Sheet:
    @cache
    def style(number: int) -> Style:
        cell: Any = ReadOnlyCell(source, 1, 1, None, style_id=number)
        return _style(cell.font, cell.font.name, _unescaped(cell.number_format or ""))

    sheet, epoch = Sheet(), source.parent.epoch
    on_loading = bool(re.search(r"""fullCalcOnLoad=["'](1|true)""", calculation))
    unfinished = bool(re.search(r"""calcCompleted=["'](0|false)""", calculation))
    with source._get_source() as xml:
        parser: Any = _Parser(xml, source._shared_strings, data_only=True, rich_text=True)
        for cell, formula in (each for _, row in parser.parse() for each in row):
            own = style(cell["style_id"] or 0)
            if formula is not None and (unfinished or _is_placeholder(cell, on_loading)):
                value: Value = Uncalculated(formula)
            else:
                value = _value(cell["value"], own)
            sheet.put(cell["row"], cell["column"] - 1, cell_text(value, own, epoch))
    for each in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merge(each.min_row, each.min_col - 1, **each.size)
    return sheet


def _is_placeholder(cell: dict[str, Any], on_loading: bool) -> bool:
    """A program that cannot calculate stores nothing, or stores 0 and asks for a calculation on loading."""
    if cell["value"] is None:
        return on_loading or cell["data_type"] != "str"
    return on_loading and cell["value"] in (0, "0")


def _style(font: Any, name: str | None, number_format: str = "") -> Style:
    return Style(number_format, name or "", bool(font.strike), _POSITIONS.get(font.vertAlign, 0))


def _value(value: Any, style: Style) -> Any:
    if isinstance(value, list):
        return [
            TextRun(_unescaped(str(run)), style if isinstance(run, str) else _style(run.font, run.font.rFont))
            for run in value
        ]
    return _unescaped(value) if isinstance(value, str) else value


def _unescaped(text: str) -> str:
    """The format writes a character that XML would not keep as, for a carriage return, `_x000D_`."""
    if "_x" not in text:
        return text
    return re.sub("\r\n?", "\n", _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text))
