"""Writing one worksheet a row at a time, so that text stays text and numbers show their digits."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from guardband.base.messages import say
from guardband.core.quantities.exact import places_of, shift
from guardband.tables.formats.grid import column_letter

# In UTF-16 units, as a spreadsheet counts them.
LONGEST_CELL = 32_767
_MOST_DIGITS = 15
_ROOM_FOR_REMARK = 200
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# In points. A spreadsheet allows no taller row.
_LINE, _TALLEST = 15, 409
_A4 = 9


class Look(NamedTuple):
    """The format of one cell."""

    right: bool = False
    bold: bool = False
    fill: str = ""
    colour: str = ""
    number_format: str = ""
    quoted: bool = False


Cell = tuple[str | float | None, Look]
TEXT, RIGHT, BOLD = Look(), Look(right=True), Look(bold=True)
HEAD = Look(bold=True, fill="#123c66", colour="#ffffff")


@lru_cache(maxsize=1024)
def _figure(places: int, percent: bool, sign: str) -> Look:
    digits = "0" + ("." + "0" * places if places > 0 else "") + "%" * percent
    return Look(right=True, number_format=f'"{sign} "{digits};"{sign} -"{digits}' if sign else digits)


def number(value: Decimal, printed: Decimal, *, percent: bool = False, sign: str = "") -> Cell | None:
    """A real number showing the digits of `printed`, after a `sign`. None where a spreadsheet would lose some."""
    text = str(printed)
    if len(text) <= _MOST_DIGITS and "E" not in text:
        places = len(text.partition(".")[2])
    elif len(printed.as_tuple().digits) > _MOST_DIGITS or not -20 < (places := places_of(printed)) < 25:
        return None
    return float(shift(value, -2) if percent else value), _figure(places, percent, sign)


class Worksheet:
    """One sheet of an XLSX workbook that is being written.

    It prints one page wide, with its first row on every page. `cut` names the cells whose text did not fit.
    """

    def __init__(self, book: Any, title: str, widths: Iterable[float], lang: str) -> None:
        self.book, self.sheet, self.lang = book, book.add_worksheet(title), lang
        self.widths, self.rows = list(widths), 0
        self.cut: list[str] = []
        self._format = lru_cache(maxsize=None)(self._make_format)
        for at, width in enumerate(self.widths):
            self.sheet.set_column(at, at, width)
        self.sheet.set_landscape()
        self.sheet.set_paper(_A4)
        self.sheet.set_margins(0.4, 0.4, 0.7, 0.7)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.hide_gridlines(0)

    def _make_format(self, look: Look) -> Any:
        settings = {
            "align": "right" if look.right else "left",
            "valign": "top",
            "indent": int(look.right),
            "text_wrap": True,
            "bold": look.bold,
            "bg_color": look.fill,
            "font_color": look.colour,
            "num_format": look.number_format,
            "quote_prefix": look.quoted,
        }
        return self.book.add_format({name: value for name, value in settings.items() if value})

    def fold(self, first: int, last: int) -> None:
        """These columns open with the + above the next one. Folded, they leave room for print that can be read."""
        for at in range(first, last + 1):
            self.sheet.set_column(at, at, self.widths[at], None, {"level": 1, "hidden": True})
        self.sheet.set_column(last + 1, last + 1, self.widths[last + 1], None, {"collapsed": True})

    def margins(self, top: str, bottom: str) -> None:
        """What every printed page bears. A spreadsheet allows 255 characters in each."""
        pages = f"{say('report.page', self.lang)} &P {say('report.of', self.lang)} &N"
        top, bottom = (_ILLEGAL.sub("\ufffd", text)[:120].replace("&", "&&") for text in (top, bottom))
        self.sheet.set_header(f"&C&B{top}" if top else "")
        self.sheet.set_footer(f"&L{bottom}&R{pages}")

    def append(self, cells: Iterable[Cell]) -> None:
        """The row gets a height, as LibreOffice leaves it one line high and lets wrapped text overlap the next."""
        sheet, row, lines = self.sheet, self.rows, 1
        for at, (value, look) in enumerate(cells):
            if isinstance(value, str) and value:
                if not value.isprintable() or len(value) > LONGEST_CELL // 2:
                    value = self._storable(value, at)
                if len(value) > 0.8 * self.widths[at] or "\n" in value:
                    lines = max(lines, _lines(value, self.widths[at]))
                # The quote keeps =1+1 from becoming a formula when the cell is edited.
                sheet.write_string(
                    row, at, value, self._format(look._replace(quoted=True) if value[0] in "=+-@" else look)
                )
            elif value or value == 0:
                sheet.write_number(row, at, value, self._format(look))
        sheet.set_row(row, min(_LINE * lines + 3, _TALLEST))
        self.rows += 1

    def across(self, label: str, text: str) -> None:
        """A label, and a text over all the other columns."""
        last = len(self.widths) - 1
        self.sheet.merge_range(self.rows, 1, self.rows, last, "", self._format(TEXT))
        widths, self.widths = self.widths, [self.widths[0], sum(self.widths[1:])]
        self.append([(label, BOLD), (text, TEXT)])
        self.widths = widths

    def _storable(self, text: str, at: int) -> str:
        text = _ILLEGAL.sub("\ufffd", text)
        units = text.encode("utf-16-le")
        if len(units) <= 2 * LONGEST_CELL:
            return text
        kept = units[: 2 * (LONGEST_CELL - _ROOM_FOR_REMARK)].decode("utf-16-le", errors="ignore")
        self.cut.append(f"{column_letter(at)}{self.rows + 1}")
        return kept + say("report.cut", self.lang, count=len(text) - len(kept))


def _lines(text: str, width: float) -> int:
    if "\n" not in text:
        return int(len(text) / (0.9 * width)) + 1
    return sum(_lines(part, width) for part in text.split("\n"))
