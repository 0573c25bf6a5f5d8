"""Reading HTML tables, which many a LIMS saves under the name .xls. A page counts as one sheet."""

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from guardband.base.messages import Message
from guardband.core.quantities.exact import EXACT, places_of, shift
from guardband.tables.formats.cells import Style, TextRun, cell_text
from guardband.tables.formats.grid import Grid, NumberCell, unclear
from guardband.tables.formats.html_page import Element, page_tree
from guardband.tables.formats.number_formats import number_text
from guardband.tables.formats.sheets import Sheet, loaded_grid

_BLOCKS = {"p", "div", "br", "li", "caption", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_SPACE = re.compile(r"[ \t\r\n\f]+")
_ROUNDED = re.compile(r"(-?[0-9]{1,20}(?:[.,][0-9]{1,20})?) ?(%?)")


def html_grids(text: str, name: str, notices: list[Message]) -> list[Grid]:
    page, tree = _Page(), page_tree(text, name, notices)
    page.add(tree)
    page.end_line()
    if hidden := sum(1 for _ in _hidden_rows(tree)):
        notices.append(Message("formats.hidden_rows", count=hidden))
    return [loaded_grid(name, "HTML", page.sheet)]


def _hidden_rows(node: Element, *, is_hidden: bool = False) -> Iterator[Element]:
    """Those that have any text."""
    is_hidden = is_hidden or node.hidden
    if node.tag == "tr" and (is_hidden or node.invisible):
        yield from [node] if _has_text(node) else []
    else:
        for child in (child for child in node.children if isinstance(child, Element)):
            yield from _hidden_rows(child, is_hidden=is_hidden)


def _has_text(node: Element) -> bool:
    return any(child.strip() if isinstance(child, str) else _has_text(child) for child in node.children)


def _shown(node: Element) -> Iterator[Element | str]:
    """The children that a browser draws."""
    return (each for each in node.children if not (node.invisible if isinstance(each, str) else each.hidden))


def _unknown_style(node: Element) -> str:
    inner = (_unknown_style(child) for child in _shown(node) if isinstance(child, Element))
    is_added = node.unknown_style.startswith("content")
    return (node.unknown_style if is_added or _has_text(node) else "") or next(filter(None, inner), "")


class _Page:
    """Lays a page's tables out one under another, as Excel does.

    Text outside the tables becomes rows of one cell, since a title or a footnote may matter.
    """

    def __init__(self) -> None:
        self.sheet = Sheet()
        self._row = 1
        self._line: list[TextRun] = []

    def add(self, node: Element) -> None:
        for child in _shown(node):
            if isinstance(child, str):
                self._line.append(TextRun(_SPACE.sub(" ", child), node.style))
            elif child.tag == "table":
                self._add_table(child)
            elif child.tag in _BLOCKS:
                self.end_line()
                self.add(child)
                self.end_line()
            else:
                self.add(child)

    def end_line(self) -> None:
        if text := cell_text(_trimmed(self._line), Style()):
            self.sheet.put(self._row, 0, text)
            self._row += 1
        self._line = []

    def _add_table(self, table: Element) -> None:
        for caption in _within(table, {"caption"}):
            self.add(caption)
        self.end_line()
        # For each column that a cell from above reaches into, the last row that it takes.
        taken: dict[int, int] = {}
        groups = [list(_within(group, {"tr"})) for group in _within(table, {"thead", "tbody", "tfoot"})]
        # A cell reaches down no further than its own group of rows, and with `rowspan="0"` just so far.
        for rows_left, row in ((len(rows) - at, row) for rows in groups for at, row in enumerate(rows)):
            cells = list(_within(row, {"td", "th"}))
            if any(map(_holds_table, cells)):
                # This row only lays out the page.
                for cell in cells:
                    self.add(cell)
                    self.end_line()
            else:
                self._add_row(cells, taken, rows_left)

    def _add_row(self, cells: list[Element], taken: dict[int, int], rows_left: int) -> None:
        column = 0
        for cell in cells:
            while taken.get(column, 0) >= self._row:
                column += 1
            rows, columns = min(_span(cell, "rowspan") or rows_left, rows_left), _span(cell, "colspan") or 1
            self.sheet.allowance.spend(rows * columns - 1)
            self.sheet.put(self._row, column, _text(cell))
            self.sheet.merge(self._row, column, rows=rows, columns=columns)
            taken.update(dict.fromkeys(range(column, column + columns), self._row + rows - 1))
            column += columns
        self._row += 1


def _within(node: Element, tags: set[str]) -> Iterator[Element]:
    """The nearest elements with these tags, but none of an inner table."""
    for child in _shown(node):
        if isinstance(child, Element):
            if child.tag in tags:
                yield child
            elif child.tag != "table":
                yield from _within(child, tags)


def _holds_table(cell: Element) -> bool:
    """A table of one row inside a cell is only a way to align that cell's text."""
    rows = [row for table in _within(cell, {"table"}) for row in _within(table, {"tr"})]
    return len(rows) > 1 or any(_holds_table(inner) for row in rows for inner in _within(row, {"td", "th"}))


def _span(cell: Element, attribute: str) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", cell.attributes.get(attribute, ""))
    return int(digits[1]) if digits else 1


def _text(cell: Element) -> str:
    text = cell_text(_trimmed(list(_runs(cell))), Style())
    if style := _unknown_style(cell):
        return unclear(f"{text} (?)", "formats.unknown_style", style=style[:100])
    if not text and (formula := cell.attributes.get("x:fmla")) and "x:str" not in cell.attributes:
        return "=" + formula.removeprefix("=")
    if type(text) is str and (stored := cell.attributes.get("x:num") or cell.attributes.get("sdval")):
        with suppress(ValueError, ArithmeticError):
            return _unrounded(text, float(stored))
    return text


def _unrounded(text: str, number: float) -> str:
    """Excel and LibreOffice keep a number's value beside the text, which may be that value rounded."""
    if not (found := _ROUNDED.fullmatch(text)):
        return text
    shown, value = Decimal(found[1].replace(",", ".")), shift(Decimal(str(number)), 2 if found[2] else 0)
    if EXACT.subtract(value, shown).copy_abs() > shift(Decimal("0.5"), -places_of(shown)):
        return text
    if value == shown and not re.search("[.,]", text):
        return NumberCell(text)
    return number_text(number, f"0.{'0' * places_of(shown)}{found[2]}")


def _runs(node: Element) -> Iterator[TextRun]:
    for child in _shown(node):
        if isinstance(child, str):
            yield TextRun(_SPACE.sub(" ", child), node.style)
        elif child.tag in _BLOCKS or child.tag in ("td", "th"):
            yield from (TextRun("\n", node.style), *_runs(child), TextRun("\n", node.style))
        else:
            yield from _runs(child)


def _trimmed(runs: list[TextRun]) -> list[TextRun]:
    filled = [at for at, run in enumerate(runs) if run.text.strip()]
    if not filled:
        return []
    runs = runs[filled[0] : filled[-1] + 1]
    runs[0] = runs[0]._replace(text=runs[0].text.lstrip())
    runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip())
    return runs
