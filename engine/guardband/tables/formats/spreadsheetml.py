"""Reading SpreadsheetML, the XML workbook of Excel 2003."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from xml.etree.ElementTree import Element

from guardband.tables.formats.cells import Style, TextRun, Uncalculated, Value, cell_text
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.number_formats import duration_text, shows_duration
from guardband.tables.formats.sheets import Allowance, Sheet, count_in, elements, loaded_grid

_NAMED_FORMATS = {
    "General Number": "General",
    "Fixed": "0.00",
    "Standard": "#,##0.00",
    "Currency": "#,##0.00",
    "Euro Currency": "#,##0.00",
    "Percent": "0.00%",
    "Scientific": "0.00E+00",
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "hh:mm:ss"),
}
_POSITIONS = {"Superscript": 1, "Sup": 1, "Subscript": -1, "Sub": -1, "None": 0}
# A time with no date is written as a time of this day.
_NO_DATE = datetime(1899, 12, 31)


def spreadsheetml_grids(content: bytes, name: str) -> list[Grid]:
    styles: dict[str, Style] = {}
    allowance, grids = Allowance(), []
    table = _XmlSheet(styles, Sheet(allowance))
    for event, element in elements(content.lstrip()):
        if event == "start":
            if element.tag == "Table":
                table.own_style = element.get("StyleID")
        elif element.tag == "Style":
            parent = styles.get(element.get("Parent", "Default"), Style())
            styles[element.get("ID", "")] = _style(element, parent)
        elif element.tag == "Column":
            table.add_columns(element)
        elif element.tag == "Row":
            table.add_row(element)
            element.clear()
        elif element.tag == "Worksheet":
            hidden = "Hidden" in element.findtext("WorksheetOptions/Visible", "")
            grids.append(loaded_grid(name, element.get("Name", ""), table.sheet, hidden=hidden))
            table = _XmlSheet(styles, Sheet(allowance))
    return grids


def _style(element: Element, style: Style) -> Style:
    for number_format in element.iterfind("NumberFormat"):
        code = number_format.get("Format", "")
        style = replace(style, number_format=_NAMED_FORMATS.get(code, code))
    for font in element.iterfind("Font"):
        style = replace(
            style,
            font=font.get("FontName", ""),
            struck=font.get("StrikeThrough") == "1",
            position=_POSITIONS.get(font.get("VerticalAlign", ""), 0),
        )
    return style


class _XmlSheet:
    """Fills one sheet from its XML elements.

    An element stands next to the one before it, unless its `Index` says where.
    """

    def __init__(self, styles: dict[str, Style], sheet: Sheet) -> None:
        self.styles, self.sheet = styles, sheet
        self.own_style: str | None = None
        self._row = 0
        self._column_styles: list[str | None] = []

    def add_columns(self, element: Element) -> None:
        skipped = count_in(element, "Index", 0) - 1 - len(self._column_styles)
        count = 1 + count_in(element, "Span", 0)
        self.sheet.allowance.spend(max(skipped, 0) + count)
        self._column_styles += [None] * skipped + [element.get("StyleID")] * count

    def add_row(self, row: Element) -> None:
        self._row, column = _place(row, after=self._row), 0
        for cell in row.iterfind("Cell"):
            column = _place(cell, after=column)
            names = (cell.get("StyleID"), row.get("StyleID"), *self._column_styles[column - 1 : column], self.own_style)
            style = self.styles.get(next(filter(None, names), "Default"), Style())
            self.sheet.put(self._row, column - 1, cell_text(_value(cell, style), style))
            across, down = count_in(cell, "MergeAcross", 0), count_in(cell, "MergeDown", 0)
            self.sheet.merge(self._row, column - 1, rows=1 + down, columns=1 + across)
            column += across
        self._row += count_in(row, "Span", 0)


def _place(element: Element, after: int) -> int:
    """An index that goes back would write one cell over another."""
    if (place := count_in(element, "Index", after + 1)) <= after:
        raise ValueError(f"{element.tag} Index={place}")
    return place


def _value(cell: Element, style: Style) -> Value:
    data = cell.find("Data")
    kind, text = ("", "") if data is None else (data.get("Type"), "".join(data.itertext()).strip())
    if "Formula" in cell.attrib and not text and kind != "String":
        return Uncalculated(cell.attrib["Formula"])
    if data is None or not text:
        return None
    try:
        if kind == "Number" and "_" not in text:
            return float(text)
        if kind == "DateTime":
            return _moment(datetime.fromisoformat(text).replace(tzinfo=None), style)
    except ValueError:
        # Programs that write this format by hand put "<0,05" under the type Number.
        return text
    return text == "1" if kind == "Boolean" else list(_runs(data, style))


def _moment(moment: datetime, style: Style) -> Value:
    if moment.date() == _NO_DATE.date() or shows_duration(style.number_format):
        return duration_text((moment - _NO_DATE).total_seconds())
    return moment


def _runs(element: Element, style: Style) -> Iterator[TextRun]:
    style = replace(
        style,
        font=element.get("Face", style.font),
        struck=style.struck or element.tag == "S",
        position=_POSITIONS.get(element.tag, style.position),
    )
    if element.text:
        yield TextRun(element.text, style)
    for child in element:
        yield from _runs(child, style)
        if child.tail:
            yield TextRun(child.tail, style)
