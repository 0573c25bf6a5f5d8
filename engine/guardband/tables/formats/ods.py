"""Reading ODS, the workbook of LibreOffice, whether zipped or as one XML file."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from xml.etree.ElementTree import Element

from guardband.tables.formats.cells import Style, TextRun, Uncalculated, Value, cell_text
from guardband.tables.formats.grid import Grid
from guardband.tables.formats.number_formats import duration_text
from guardband.tables.formats.sheets import Allowance, Sheet, count_in, elements, loaded_grid, opened_archive

_DATA_STYLES = {f"{kind}-style" for kind in ("number", "percentage", "currency", "text", "date", "time", "boolean")}
_NOT_UNDERSTOOD = "[?]"
_MOST_PARENTS = 20


class Styles:
    """The styles of an ODS file, with its number formats rewritten as Excel's format codes."""

    def __init__(self) -> None:
        self._named: dict[tuple[str, str], Element] = {}
        self._known: dict[tuple[str, str, Style], Style] = {}

    def note(self, element: Element) -> None:
        """Keep the element, if it defines a style or a font."""
        if element.tag in ("style", "font-face") or element.tag in _DATA_STYLES:
            family = "data" if element.tag in _DATA_STYLES else element.get("family", element.tag)
            self._named[family, element.get("name", "")] = element

    @property
    def conditional(self) -> bool:
        """Whether a cell may take, under some condition, a style that changes its meaning."""
        styles = [element for (family, _), element in self._named.items() if family == "table-cell"]
        names = {link.get("apply-style-name", "") for style in styles for link in style.iterfind("map")}
        return any(self.applied("table-cell", name, Style()).changes_meaning for name in names)

    def hides_sheet(self, name: str) -> bool:
        return any(style.find("table-properties[@display='false']") is not None for style in self._line("table", name))

    def applied(self, family: str, name: str, base: Style) -> Style:
        """`base` with whatever the named style sets."""
        if (family, name, base) not in self._known:
            style = base
            for element in reversed(self._line(family, name)):
                style = self._with_own(element, style)
            self._known[family, name, base] = style
        return self._known[family, name, base]

    def _line(self, family: str, name: str) -> list[Element]:
        """A style, then its parents."""
        line: list[Element] = []
        while (element := self._named.get((family, name))) is not None and len(line) < _MOST_PARENTS:
            line.append(element)
            name = element.get("parent-style-name", "")
        return line

    def _with_own(self, element: Element, style: Style) -> Style:
        if name := element.get("data-style-name"):
            style = replace(style, number_format=self._code(name))
        text = next((each.attrib for each in element.iterfind("text-properties")), {})
        if font := text.get("font-family") or text.get("font-name"):
            face = self._named.get(("font-face", font))
            style = replace(style, font=font if face is None else face.get("font-family", font))
        if line := text.get("text-line-through-style") or text.get("text-line-through-type"):
            style = replace(style, struck=line != "none")
        if position := text.get("text-position"):
            style = replace(style, position=_position(position))
        return style

    def _code(self, name: str) -> str:
        """A data style names other styles for its conditions, and is itself the last section."""
        own = self._named.get(("data", name))
        if own is None:
            return ""
        sections = []
        for link in own.iterfind("map"):
            condition = link.get("condition", "").removeprefix("value()").replace("!=", "<>")
            other = self._named.get(("data", link.get("apply-style-name", "")))
            sections.append(_NOT_UNDERSTOOD if other is None else f"[{condition}]{_section(other)}")
        return ";".join([*sections, _section(own)])


def _position(text: str) -> int:
    if text.startswith(("sub", "-")):
        return -1
    return 0 if re.match(r"0+(\.0*)?%", text) else 1


def _section(style: Element) -> str:
    if style.tag in ("date-style", "time-style"):
        return "[h]" if style.get("truncate-on-overflow") == "false" else "d"
    return "".join(_part(part, percent=style.tag == "percentage-style") for part in style)


def _part(part: Element, percent: bool) -> str:
    if part.tag in ("text", "currency-symbol"):
        return "".join(char if percent and char == "%" else f"\\{char}" for char in part.text or "")
    if part.tag in ("number", "scientific-number"):
        return _digits(part) + ("E+00" if part.tag == "scientific-number" else "")
    if part.tag == "text-properties":
        return "[Red]" if "color" in part.attrib else ""
    others = {"text-content": "@", "fraction": "General", "boolean": "General", "map": "", "fill-character": ""}
    return others.get(part.tag, _NOT_UNDERSTOOD)


def _digits(number: Element) -> str:
    if float(number.get("display-factor", 1)) != 1:
        return _NOT_UNDERSTOOD
    if "decimal-places" not in number.attrib:
        return "General"
    most = min(count_in(number, "decimal-places"), 30)
    least = min(count_in(number, "min-decimal-places", most), most)
    whole = ["0"] * min(count_in(number, "min-integer-digits"), 30) or ["#"]
    inserts = {count_in(each, "position"): each.text or "" for each in number.iterfind("embedded-text")}
    for position, text in sorted(inserts.items(), reverse=True):
        whole = ["#"] * (min(position, 30) + 1 - len(whole)) + whole
        whole[-min(position, 30) - 1] += "".join(f"\\{char}" for char in text)
    return "".join(whole) + ("." + "0" * least + "#" * (most - least) if most else "")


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
    tables: list[_OdsSheet] = []
    for event, element in (each for part in parts for each in elements(part)):
        if event == "start":
            if element.tag == "table":
                tables.append(_OdsSheet(styles, Sheet(allowance)))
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


class _OdsSheet:
    """Fills one sheet from its XML elements.

    One element may stand for many columns, rows or cells; a million empty ones cost nothing.
    """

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
        runs = [run for each in paragraphs for run in (TextRun("\n", style), *self._runs(each, style))]
        return runs[1:] or cell.get("string-value")

    def _runs(self, element: Element, style: Style) -> Iterator[TextRun]:
        if element.tag == "span":
            style = self.styles.applied("text", element.get("style-name", ""), style)
        if text := _SPACES.get(element.tag, element.text):
            yield TextRun(text * min(count_in(element, "c"), 100) if element.tag == "s" else text, style)
        for child in element:
            if child.tag != "annotation":
                yield from self._runs(child, style)
            if child.tail:
                yield TextRun(child.tail, style)
