"""ODS, the workbook of LibreOffice, packed or as one XML file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from xml.etree.ElementTree import Element

from guardband.reading.formats.cells import Run, Style, Uncalculated, Value, cell_text
from guardband.reading.formats.grid import Grid
from guardband.reading.formats.markup import count_in, elements
from guardband.reading.formats.number_formats import duration_text
from guardband.reading.formats.ods_styles import Styles
from guardband.reading.formats.sheets import Allowance, Sheet, loaded_grid, opened_archive

_DURATION = re.compile(r"(-?)P(?:([0-9]+)D)?T?(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}


def ods_grids(content: bytes, name: str) -> list[Grid]:
    archive = opened_archive(content)
    parts = [archive.read(part) for part in ("styles.xml", "content.xml") if part in archive.namelist()]
    return _grids(parts, name)


def flat_ods_grids(content: bytes, name: str) -> list[Grid]:
    return _grids([content], name)


def _grids(parts: list[bytes], name: str) -> list[Grid]:
    styles, allowance, grids = Styles(), Allowance(), []
    # A chart or a text box may hold a table of its own, which is no sheet.
    tables: list[_Table] = []
    for event, element in (each for part in parts for each in elements(part)):
        if event == "start":
            if element.tag == "table":
                tables.append(_Table(styles, Sheet(allowance)))
        elif element.tag == "table":
            sheet, hidden = tables.pop().sheet, styles.hides_sheet(element.get("style-name", ""))
            if not tables:
                grids.append(loaded_grid(name, element.get("name", ""), sheet, hidden=hidden))
            element.clear()
        elif element.tag == "table-column":
            tables[-1].add_columns(element)
        elif element.tag == "table-row":
            tables[-1].add_rows(element)
            element.clear()
        else:
            styles.note(element)
    conditional = styles.conditional
    return [replace(grid, conditional=conditional) for grid in grids]


class _Table:
    """One element may stand for many columns, rows or cells; a million empty ones cost nothing."""

    def __init__(self, styles: Styles, sheet: Sheet) -> None:
        self.styles, self.sheet = styles, sheet
        self._row = 1
        self._column_starts, self._column_styles = [0], [""]

    def add_columns(self, element: Element) -> None:
        self._column_styles[-1] = element.get("default-cell-style-name", "")
        self._column_starts.append(self._column_starts[-1] + count_in(element, "number-columns-repeated"))
        self._column_styles.append("")

    def add_rows(self, row: Element) -> None:
        numbers, start = range(self._row, self._row + count_in(row, "number-rows-repeated")), 0
        for cell in row:
            columns = range(start, start + count_in(cell, "number-columns-repeated"))
            if cell.find("p") is not None or cell.attrib.keys() & {"value-type", "formula", "number-rows-spanned"}:
                self._add_cells(cell, numbers, columns, row.get("default-cell-style-name"))
            start = columns.stop
        self._row = numbers.stop

    def _add_cells(self, cell: Element, numbers: range, columns: range, row_style: str | None) -> None:
        self.sheet.allowance.spend(len(numbers) * len(columns) - 1)
        spans = {"rows": count_in(cell, "number-rows-spanned"), "columns": count_in(cell, "number-columns-spanned")}
        for column in columns if numbers else ():
            column_style = self._column_styles[bisect_right(self._column_starts, column) - 1]
            style = self.styles.applied("table-cell", cell.get("style-name") or row_style or column_style, Style())
            if cell.get("value-type") == "percentage" and not style.number_format:
                style = replace(style, number_format="General%")
            elif "string-value" in cell.attrib and cell.find("p") is not None:
                # The paragraph is the text with its format already applied.
                style = replace(style, number_format="")
            text = cell_text(self._value(cell, style), style)
            for number in numbers:
                self.sheet.put(number, column, text)
                self.sheet.merge(number, column, **spans)

    def _value(self, cell: Element, style: Style) -> Value:
        kind = cell.get("value-type")
        if kind in ("float", "percentage", "currency") and cell.get("value"):
            return float(cell.attrib["value"])
        if kind == "date":
            return datetime.fromisoformat(cell.attrib["date-value"]).replace(tzinfo=None)
        if kind == "time" and (found := _DURATION.fullmatch(cell.attrib["time-value"])):
            days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
            return duration_text((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * (-1 if found[1] else 1))
        if kind == "boolean":
            return cell.get("boolean-value") == "true"
        paragraphs = cell.findall("p")
        if not paragraphs and "formula" in cell.attrib and "string-value" not in cell.attrib:
            return Uncalculated(cell.attrib["formula"].removeprefix("of:"))
        runs = [run for each in paragraphs for run in (Run("\n", style), *self._runs(each, style))]
        return runs[1:] or cell.get("string-value")

    def _runs(self, element: Element, style: Style) -> Iterator[Run]:
        if element.tag == "span":
            style = self.styles.applied("text", element.get("style-name", ""), style)
        if text := _SPACES.get(element.tag, element.text):
            yield Run(text * min(count_in(element, "c"), 100) if element.tag == "s" else text, style)
        for child in element:
            if child.tag != "annotation":
                yield from self._runs(child, style)
            if child.tail:
                yield Run(child.tail, style)
