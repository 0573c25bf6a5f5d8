"""Writing decisions as CSV that a spreadsheet opens correctly."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import repeat
from operator import attrgetter, is_
from typing import Any

from guardband.core.quantities.number_text import plain, write_value
from guardband.judging.decision import OUTPUT_FIELDS, Decision, trace_of
from guardband.reports.stream import Format
from guardband.tables.formats.grid import NumberCell
from guardband.tables.table import Table

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FORMULA_STARTS = "=+-@\t\r"
_FORMULA_IN_COLUMN = re.compile(f"\x00[{re.escape(_FORMULA_STARTS)}]")
_FLOAT = "%.12g"
_COLUMNS = tuple(name for name in OUTPUT_FIELDS if name != "extra")


# The fields whose texts hold numbers, and so take the output's decimal mark.
_FIGURES = ("result", "uncertainty", "limit", "k", "measured")


class _Csv:
    """Writes cells with one separator and one decimal mark."""

    def __init__(self, separator: str, mark: str) -> None:
        self.separator, self.mark = separator, mark
        self._writers: dict[type, Callable[[Any], str]] = {
            float: lambda value: (_FLOAT % value).replace(".", mark),
            Decimal: lambda value: plain(value).replace(".", mark),
            tuple: lambda values: " ".join(map(str, values)) if values else "",
            dict: lambda values: " ".join([f"{name}={self._text(each)}" for name, each in values.items()]),
            bool: write_value,
        }

    def _needs_quotes(self, text: str) -> bool:
        return self.separator in text or '"' in text or "\n" in text or "\r" in text

    def cell(self, text: str, *, quoted: bool = False) -> str:
        """Quoted where it must be, and never taken for a formula."""
        if text and text[0] in _FORMULA_STARTS and not _NUMBER.fullmatch(text):
            text = "'" + text
        return '"' + text.replace('"', '""') + '"' if quoted or self._needs_quotes(text) else text

    def _cells(self, texts: list[str]) -> list[str]:
        """Most columns need nothing done to any cell, which one look at the whole of them tells."""
        whole = "\x00".join(["", *texts])
        return list(map(self.cell, texts)) if self._needs_quotes(whole) or _FORMULA_IN_COLUMN.search(whole) else texts

    def _marked(self, figures: str) -> str:
        """With the output's decimal mark; the `..` of a range stays."""
        if ".." in figures:
            return "..".join(map(self._marked, figures.split("..")))
        return figures.replace(".", self.mark)

    def _text(self, value: object) -> str:
        return "" if value is None else self._writers.get(type(value), str)(value)

    def _column(self, name: str, values: Sequence[object], rows: list[Decision]) -> list[str]:
        if name == "statement":
            return [self.cell(row.statement, quoted=True) for row in rows]
        is_marked = name in _FIGURES and self.mark != "."
        if not is_marked and all(map(is_, values, repeat(values[0]))):
            return [self.cell(self._text(values[0]))] * len(rows)
        texts = [value if type(value) is str else self._text(value) for value in values]
        if is_marked:
            texts = [
                self._marked(text) if text and _was_read(row, name) else text
                for row, text in zip(rows, texts, strict=True)
            ]
        return self._cells(texts)

    def _carried(self, header: str, rows: list[Decision]) -> list[str]:
        """One of the input's own columns."""
        cells = [row.extra[header] for row in rows]
        return self._cells([self._marked(cell) if type(cell) is NumberCell else cell for cell in cells])

    def lines(self, rows: list[Decision]) -> list[str]:
        values = zip(*map(attrgetter(*_COLUMNS), rows), strict=True)
        columns = [self._column(name, own, rows) for name, own in zip(_COLUMNS, values, strict=True)]
        columns += [self._carried(name, rows) for name in rows[0].extra]
        return [self.separator.join(cells) + "\r\n" for cells in zip(*columns, strict=True)]


def _was_read(row: Decision, name: str) -> bool:
    """The fields of an unreadable row, and a result in words, stay as typed."""
    trace = trace_of(row)
    return trace is not None and (name != "result" or trace.working.measurement.value is not None)


def _writer(table: Table, lang: str) -> _Csv:
    """With the input's separator and decimal mark; for a workbook, those of the language."""
    file = table.layout.file
    mark = file.output_mark or ("," if lang == "pl" and file.separator != "," else ".")
    return _Csv(file.separator or (";" if mark == "," else ","), mark)


def csv_line(table: Table, lang: str, texts: Iterable[str | None]) -> str:
    writer = _writer(table, lang)
    return writer.separator.join(writer.cell(text or "") for text in texts) + "\r\n"


def csv_format(table: Table, lang: str) -> Format:
    writer = _writer(table, lang)
    headers = list(_COLUMNS)
    for name in table.other_columns:
        while name.casefold() in OUTPUT_FIELDS or name in headers:
            name = f"input_{name}"
        headers.append(name)
    # Excel knows UTF-8 by its byte-order mark, and splits a .csv file at tabs only when it is UTF-16.
    encoding = "utf-16-le" if writer.separator == "\t" else "utf-8"
    return Format(writer.lines, csv_line(table, lang, headers), file_encoding=encoding, file_mark="\ufeff")
