"""Decisions as CSV that a spreadsheet opens as it should."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from typing import Any

from guardband.core.formulas.operators import write_value
from guardband.core.quantities.number_text import plain
from guardband.judging.decision import OUTPUT_FIELDS, Decision, trace_of
from guardband.reports.stream import Format
from guardband.tables.formats.grid import NumberCell
from guardband.tables.table import Table

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FORMULA_STARTS = "=+-@\t\r"
_FORMULA_IN_COLUMN = re.compile(f"\x00[{re.escape(_FORMULA_STARTS)}]")
_FLOAT = "%.12g"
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


class _Csv:
    def __init__(self, separator: str, mark: str) -> None:
        self.separator, self.mark = separator, mark
        self._shared = lru_cache(maxsize=4096)(self._write_shared)

    def _needs_quotes(self, text: str) -> bool:
        return self.separator in text or '"' in text or "\n" in text or "\r" in text

    def cell(self, text: str) -> str:
        """Quoted where it must be, and never taken for a formula."""
        if text and text[0] in _FORMULA_STARTS and not _NUMBER.fullmatch(text):
            text = "'" + text
        return '"' + text.replace('"', '""') + '"' if self._needs_quotes(text) else text

    def _column(self, texts: list[str]) -> list[str]:
        """Most columns need nothing done to any cell, which one look at the whole of them tells."""
        whole = "\x00".join(["", *texts])
        return list(map(self.cell, texts)) if self._needs_quotes(whole) or _FORMULA_IN_COLUMN.search(whole) else texts

    def _marked(self, figures: str) -> str:
        """With the output's decimal mark; the `..` of a range stays."""
        if ".." in figures:
            return "..".join(map(self._marked, figures.split("..")))
        return figures.replace(".", self.mark)

    def _numbers(self, texts: list[str]) -> list[str]:
        return texts if self.mark == "." else self._column([text.replace(".", self.mark) for text in texts])

    def _decimals(self, values: list[Decimal | None]) -> list[str]:
        return self._numbers(["" if value is None else plain(value) for value in values])

    def _floats(self, values: list[float | None]) -> list[str]:
        return self._numbers(["" if value is None else _FLOAT % value for value in values])

    def _as_measured(self, rows: list[Decision]) -> tuple[list[str], list[str]]:
        """The results and their uncertainties. Those of an unreadable row, and a result in words, stay as typed."""
        results, uncertainties = [row.result or "" for row in rows], [row.uncertainty or "" for row in rows]
        if self.mark != ".":
            for at, trace in enumerate(map(trace_of, rows)):
                if trace:
                    uncertainties[at] = self._marked(uncertainties[at])
                if trace and trace.working.measurement.value is not None:
                    results[at] = self._marked(results[at])
        return self._column(results), self._column(uncertainties)

    def _values(self, values: Mapping[str, float | bool | str | None]) -> str:
        cell = ""
        for name, value in values.items():
            if type(value) is float:
                written = (_FLOAT % value).replace(".", self.mark)
            else:
                written = "" if value is None else write_value(value)
            cell = f"{cell} {name}={written}" if cell else f"{name}={written}"
        return cell

    def _write_shared(self, repeating: tuple[Any, ...], settings: tuple[tuple[str, str], ...]) -> list[str]:
        """The cells that repeat from row to row, with neighbours joined into one text."""
        given = dict(zip(_REPEATING, repeating, strict=True))
        share = given["declared_risk"]
        given["declared_risk"] = None if share is None else _FLOAT % share
        given["notes"], given["settings"] = " ".join(given["notes"]), " ".join(map("=".join, settings))
        for name in () if given["verdict"] == "error" else ("limit", "k", "measured", "declared_risk"):
            given[name] = self._marked(given[name] or "")
        neighbours = (names for repeats, names in groupby(_COLUMNS, given.__contains__) if repeats)
        return [self.separator.join(self.cell(given[name] or "") for name in names) for names in neighbours]

    def _carried(self, rows: list[Decision]) -> Iterable[list[str]]:
        """The input's own columns."""
        for header in rows[0].extra:
            cells = [row.extra[header] for row in rows]
            yield self._column([self._marked(cell) if type(cell) is NumberCell else cell for cell in cells])

    def lines(self, rows: list[Decision]) -> list[bytes]:
        """Column by column, so that what holds for a whole column is settled once."""
        shared = [self._shared(_repeating(row), tuple(row.settings.items())) for row in rows]
        subjects, outcomes, declared_risks, notes, particulars = zip(*shared, strict=True)
        before = zip(
            [str(row.row or "") for row in rows],
            self._column([row.sample or "" for row in rows]),
            subjects,
            *self._as_measured(rows),
            outcomes,
            self._decimals([row.acceptance_lower for row in rows]),
            self._decimals([row.acceptance_upper for row in rows]),
            self._floats([row.probability_of_conformity for row in rows]),
            self._floats([row.risk for row in rows]),
            declared_risks,
            self._column([self._values(row.values) for row in rows]),
            notes,
            strict=True,
        )
        members = [" ".join(map(str, row.members)) if row.members else "" for row in rows]
        after = zip(particulars, members, *self._carried(rows), strict=True)
        # A ≤ makes Python hold the long statement at two bytes a letter, so the line is put together as UTF-8.
        texts = [row.statement for row in rows]
        statements = _utf8([f"'{text}" if text[0] in _FORMULA_STARTS else text for text in texts])
        join, opening, closing = self.separator.join, f'{self.separator}"'.encode(), f'"{self.separator}'.encode()
        return [
            b"".join((start, opening, statement.replace(b'"', b'""'), closing, end, b"\r\n"))
            for start, statement, end in zip(_utf8(map(join, before)), statements, _utf8(map(join, after)), strict=True)
        ]


def _utf8(texts: Iterable[str]) -> list[bytes]:
    return [text.encode("utf-8", "replace") for text in texts]


def _writer(table: Table, lang: str) -> _Csv:
    """With the input's separator and decimal mark; for a workbook, those of the language."""
    mark = table.decimal_mark or ("," if lang == "pl" and table.separator != "," else ".")
    return _Csv(table.separator or (";" if mark == "," else ","), mark)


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
