"""Reading HTML tables, which many a LIMS saves under the name .xls. A page counts as one sheet."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from html.parser import HTMLParser

from guardband.base.problems import Place, refusal
from guardband.core.quantities.exact import EXACT, places_of, shift
from guardband.tables.formats.cells import Style, TextRun, cell_text
from guardband.tables.formats.grid import Grid, NumberCell
from guardband.tables.formats.number_formats import number_text
from guardband.tables.formats.sheets import Allowance, Sheet, TooLarge, loaded_grid

_EMPTY = {"br", "hr", "img", "meta", "link", "col", "input", "wbr", "base", "area", "frame"}
# A start tag ends these elements, if they are open in the same table.
_ENDS = {
    **dict.fromkeys(("td", "th"), ("td", "th")),
    **dict.fromkeys(("tr", "thead", "tbody", "tfoot"), ("tr", "td", "th", "caption")),
    "body": ("head",),
    "p": ("p",),
    "li": ("li",),
}
_TAG_STYLES = {
    **dict.fromkeys(("s", "strike", "del"), "text-decoration:line-through"),
    "sup": "vertical-align:super",
    "sub": "vertical-align:sub",
}
# In `<td><LOQ</td>` the second < was meant as text, though a browser would lose it.
_BARE_SIGN = re.compile(r"""<(?![!?/])(?=[^<>"'=]*<)""")
_DEEPEST = 200


@dataclass(slots=True)
class Element:
    """An element of a web page, with its style and its children."""

    tag: str
    attributes: dict[str, str]
    style: Style
    children: list["Element | str"] = field(default_factory=list)


class _PageParser(HTMLParser):
    """Builds the tree of a page. End tags may be missing, as browsers allow."""

    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("", {}, Style())]
        self._rules: dict[str, str] = {}
        self._allowance = Allowance()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._end(_ENDS.get(tag, ()))
        around = next((node.tag for node in reversed(self.open) if node.tag in ("table", "tr")), "")
        if tag in ("td", "th") and around == "table":
            self.handle_starttag("tr", [])
        self._allowance.spend(1)
        attributes = {name: value or "" for name, value in attrs}
        node = Element(tag, attributes, self._style(tag, attributes))
        self.open[-1].children.append(node)
        if tag not in _EMPTY:
            self.open.append(node)
        if len(self.open) > _DEEPEST:
            raise TooLarge

    def handle_endtag(self, tag: str) -> None:
        tags = [node.tag for node in self.open]
        if tag in tags:
            at = len(tags) - 1 - tags[::-1].index(tag)
            if tag in ("table", "body", "html") or "table" not in tags[at:]:
                del self.open[at:]

    def handle_data(self, data: str) -> None:
        if self.open[-1].tag != "style":
            self.open[-1].children.append(data)
            return
        for rule in re.sub(r"<!--|-->", "", data).split("}"):
            selectors, _, declarations = rule.rpartition("{")
            for selector in selectors.split(","):
                last = "".join(selector.split()[-1:]).lower()
                self._rules[last] = self._rules.get(last, "")[-2000:] + ";" + declarations

    def _end(self, tags: tuple[str, ...]) -> None:
        for at in range(len(self.open) - 1, 0, -1) if tags else ():
            if self.open[at].tag == "table":
                break
            if self.open[at].tag in tags:
                del self.open[at:]

    def _style(self, tag: str, attributes: dict[str, str]) -> Style:
        """Of a style sheet's selectors, those by tag, class and id are followed."""
        names = [f".{name}" for name in attributes.get("class", "").lower().split()]
        names += [f"#{attributes['id'].lower()}"] if "id" in attributes else []
        rules = [self._rules.get(selector, "") for name in ("", *names) for selector in (name or tag, tag + name)]
        css = ";".join([_TAG_STYLES.get(tag, ""), *rules, attributes.get("style", "")]).lower()
        style = self.open[-1].style
        if fonts := re.findall(r"font-family\s*:([^;,]*)", css) or attributes.get("face", "").split(",")[:1]:
            style = replace(style, font=fonts[-1] or style.font)
        if re.search(r"text-decoration[-\w]*\s*:[^;]{0,50}line-through", css):
            style = replace(style, struck=True)
        if position := re.search(r"vertical-align\s*:\s*(super|sub)", css):
            style = replace(style, position=1 if position[1] == "super" else -1)
        return style


def page_tree(text: str, name: str) -> Element:
    builder = _PageParser()
    builder.feed(_BARE_SIGN.sub("&lt;", text))
    builder.close()
    if any(node.tag == "tr" for node in builder.open):
        raise refusal("formats.cut_off", Place(name))
    return builder.open[0]


_UNSEEN = {"title", "script", "style", "xml", "template", "select"}
_BLOCKS = {"p", "div", "br", "li", "caption", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}
_SPACE = re.compile(r"[ \t\r\n\f]+")
_ROUNDED = re.compile(r"(-?[0-9]{1,20}(?:[.,][0-9]{1,20})?) ?(%?)")


def html_grids(text: str, name: str) -> list[Grid]:
    page = _Page()
    page.add(page_tree(text, name))
    page.end_line()
    return [loaded_grid(name, "HTML", page.sheet)]


class _Page:
    """Lays a page's tables out one under another, as Excel does.

    Text outside the tables becomes rows of one cell, since a title or a footnote may matter.
    """

    def __init__(self) -> None:
        self.sheet = Sheet()
        self._row = 1
        self._line: list[TextRun] = []

    def add(self, node: Element) -> None:
        for child in node.children:
            if isinstance(child, str):
                self._line.append(TextRun(_SPACE.sub(" ", child), node.style))
            elif child.tag == "table":
                self._add_table(child)
            elif child.tag in _BLOCKS:
                self.end_line()
                self.add(child)
                self.end_line()
            elif child.tag not in _UNSEEN:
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
        rows = list(_within(table, {"tr"}))
        for at, row in enumerate(rows):
            cells = list(_within(row, {"td", "th"}))
            if any(map(_holds_table, cells)):
                # This row only lays out the page.
                for cell in cells:
                    self.add(cell)
                    self.end_line()
            else:
                self._add_row(cells, taken, rows_left=len(rows) - at)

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
    for child in node.children:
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
    for child in node.children:
        if isinstance(child, str):
            yield TextRun(_SPACE.sub(" ", child), node.style)
        elif child.tag in _BLOCKS or child.tag in ("td", "th"):
            yield from (TextRun("\n", node.style), *_runs(child), TextRun("\n", node.style))
        elif child.tag not in _UNSEEN:
            yield from _runs(child)


def _trimmed(runs: list[TextRun]) -> list[TextRun]:
    filled = [at for at, run in enumerate(runs) if run.text.strip()]
    if not filled:
        return []
    runs = runs[filled[0] : filled[-1] + 1]
    runs[0] = runs[0]._replace(text=runs[0].text.lstrip())
    runs[-1] = runs[-1]._replace(text=runs[-1].text.rstrip())
    return runs
