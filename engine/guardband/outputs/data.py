"""Decisions as data: JSON, JSON Lines, and CSV that a spreadsheet opens as it should."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from guardband.formulas.operators import write_value
from guardband.judging.decisions import OUTPUT_FIELDS, Decision, trace_of
from guardband.quantities.writing import plain
from guardband.reading.formats.grid import NumberCell
from guardband.reading.table import Table
from guardband.records.lines import json_line, json_object

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FLOAT = "%.12g"
_FORMULA_STARTS = frozenset("=+-@\t\r")
_COLUMNS = tuple(name for name in OUTPUT_FIELDS if name != "extra")
_REPEATING = (
    "parameter", "unit", "limit", "policy", "edition", "verdict", "outcome", "kind", "reason", "declared_risk", "notes",
    "k", "measured", "requirement", "date", "column", "policy_source", "policy_digest",
)  # fmt: skip


def _repeating(row: Decision) -> tuple[Any, ...]:
    """Those fields, in that order. Spelt out, they take a fraction of the time of `attrgetter`."""
    return (
        row.parameter, row.unit, row.limit, row.policy, row.edition, row.verdict, row.outcome, row.kind, row.reason,
        row.declared_risk, row.notes, row.k, row.measured, row.requirement, row.date, row.column, row.policy_source,
        row.policy_digest,
    )  # fmt: skip


@dataclass(frozen=True)
class Format:
    """A stream of UTF-8: `head`, each decision's `line` with `between` two of them, and `tail`.

    In a file it starts with `file_mark`, and is in `file_encoding`.
    """

    line: Callable[[Decision], bytes]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""


JSON_LINES = Format(json_line)
JSON_ARRAY = Format(json_object, "[\n", ",\n", "\n]\n")


class _Csv:
    def __init__(self, separator: str, mark: str) -> None:
        self.separator, self.mark = separator, mark
        self._runs = lru_cache(maxsize=4096)(self._make_runs)

    def text(self, value: str | None) -> str:
        if not value:
            return ""
        if value[0] in _FORMULA_STARTS and not _NUMBER.fullmatch(value):
            value = "'" + value
        if self.separator in value or '"' in value or "\n" in value or "\r" in value:
            return '"' + value.replace('"', '""') + '"'
        return value

    def figures(self, value: str | None) -> str:
        """With the output's decimal mark; the `..` of a range stays."""
        if value and self.mark != ".":
            value = "..".join([part.replace(".", self.mark) for part in value.split("..")])
        return self.text(value)

    def _values(self, values: Mapping[str, float | bool | str | None]) -> str:
        cell = ""
        for name, value in values.items():
            if type(value) is float:
                written = (_FLOAT % value).replace(".", self.mark)
            else:
                written = "" if value is None else write_value(value)
            cell = f"{cell} {name}={written}" if cell else f"{name}={written}"
        return self.text(cell)

    def _make_runs(self, repeating: tuple[Any, ...], *settings: tuple[str, str]) -> list[str]:
        """The runs of cells that repeat from row to row, each with the separators around it."""
        given = dict(zip(_REPEATING, repeating, strict=True))
        share = given["declared_risk"]
        given["declared_risk"] = None if share is None else _FLOAT % share
        given["notes"], given["settings"] = " ".join(given["notes"]), " ".join(map("=".join, settings))
        as_figures = () if given["verdict"] == "error" else ("limit", "k", "measured", "declared_risk")
        runs = [""]
        for name in _COLUMNS:
            if name in given:
                runs[-1] += (self.figures if name in as_figures else self.text)(given[name]) + self.separator
            elif runs[-1] != self.separator:
                runs.append(self.separator)
        return runs[1:-1]

    def line(self, row: Decision) -> bytes:
        what, outcome, declared, notes, after = self._runs(_repeating(row), *row.settings.items())
        sep, trace = self.separator, trace_of(row)
        lower, upper, inside, risk = row.acceptance_lower, row.acceptance_upper, row.probability_of_conformity, row.risk
        computed = (
            "" if lower is None else plain(lower),
            "" if upper is None else plain(upper),
            "" if inside is None else _FLOAT % inside,
            "" if risk is None else _FLOAT % risk,
        )
        # The cells of an unreadable row, and a result in words, stay as they were typed.
        figures = self.figures if trace and self.mark != "." else self.text
        result = (figures if trace and trace.working.measurement.value is not None else self.text)(row.result)
        before = (
            f"{row.row or ''}{sep}{self.text(row.sample)}{what}{result}{sep}{figures(row.uncertainty)}{outcome}"
            f"{sep.join(computed if self.mark == '.' else map(figures, computed))}{declared}"
            f"{self._values(row.values)}{notes}"
        )
        if row.members:
            after += " ".join(map(str, row.members))
        for cell in row.extra.values():
            after += sep + (self.figures(cell) if type(cell) is NumberCell else self.text(cell))
        # A ≤ makes Python hold the long statement at two bytes a letter, so the line is put together as UTF-8.
        statement = row.statement.encode("utf-8", "replace").replace(b'"', b'""')
        opening = b"\"'" if row.statement[0] in _FORMULA_STARTS else b'"'
        return b"".join((before.encode(), opening, statement, b'"', after.encode("utf-8", "replace"), b"\r\n"))


def _writer(table: Table, lang: str) -> _Csv:
    """With the input's separator and decimal mark; for a workbook, those of the language."""
    mark = table.decimal_mark or ("," if lang == "pl" and table.separator != "," else ".")
    return _Csv(table.separator or (";" if mark == "," else ","), mark)


def csv_line(table: Table, lang: str, texts: Iterable[str | None]) -> str:
    writer = _writer(table, lang)
    return writer.separator.join(map(writer.text, texts)) + "\r\n"


def csv_format(table: Table, lang: str) -> Format:
    writer = _writer(table, lang)
    headers = list(_COLUMNS)
    for name in table.other_columns:
        while name.casefold() in OUTPUT_FIELDS or name in headers:
            name = f"input_{name}"
        headers.append(name)
    # Excel knows UTF-8 by its byte-order mark, and splits a .csv file at tabs only when it is UTF-16.
    encoding = "utf-16-le" if writer.separator == "\t" else "utf-8"
    return Format(
        writer.line,
        csv_line(table, lang, headers),
        file_encoding=encoding,
        file_mark="\ufeff",
    )
