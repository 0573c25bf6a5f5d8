"""Decisions as data: JSON, JSON Lines, and CSV that a spreadsheet opens as it should."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from guardband.judging.decisions import OUTPUT_FIELDS, Decision
from guardband.quantities.writing import plain
from guardband.tables.grid import NumberCell
from guardband.tables.table import Table

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_FORMULA_STARTS = frozenset("=+-@\t\r")


@dataclass(frozen=True)
class Format:
    """A stream of text: `head`, each decision's `line` with `between` two of them, and `tail`."""

    line: Callable[[Decision], str]
    head: str = ""
    between: str = ""
    tail: str = ""
    file_encoding: str = "utf-8"
    file_mark: str = ""

    def chunk(self, decisions: Sequence[Decision]) -> str:
        return self.between.join(map(self.line, decisions))


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def _json(decision: Decision) -> str:
    # Some readers of JSON Lines would take these for line ends.
    return (
        _encode(decision.to_dict()).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085")
    )


JSON_LINES = Format(lambda decision: _json(decision) + "\n")
JSON_ARRAY = Format(_json, "[\n", ",\n", "\n]\n")


def csv_format(table: Table, lang: str) -> Format:
    """With the input's separator and decimal mark; for a workbook, those of the language."""
    mark = table.decimal_mark or ("," if lang == "pl" and table.separator != "," else ".")
    separator = table.separator or (";" if mark == "," else ",")
    own = [name for name in OUTPUT_FIELDS if name != "extra"]
    others: list[str] = []
    for name in table.other_columns:
        while name.casefold() in own or name in others:
            name = f"input_{name}"
        others.append(name)

    def text(value: str | None) -> str:
        if not value:
            return ""
        if value[0] in _FORMULA_STARTS and not _NUMBER.fullmatch(value):
            value = "'" + value
        if separator in value or '"' in value or "\n" in value or "\r" in value:
            return '"' + value.replace('"', '""') + '"'
        return value

    def figures(value: str | None) -> str:
        return text(
            value if mark == "." or not value else value.replace("..", "\x00").replace(".", ",").replace("\x00", "..")
        )

    def number(value: float | bool | str | None) -> str:
        if type(value) is not float:
            return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
        return f"{value:.15g}" if mark == "." else f"{value:.15g}".replace(".", ",")

    repeated = lru_cache(4096)(text)

    def line(row: Decision) -> str:
        typed = text if row.verdict == "error" else figures
        fields = [
            str(row.row or ""),
            text(row.sample),
            repeated(row.parameter),
            repeated(row.unit),
            text(row.result) if row._judgement and row._judgement.measurement.value is None else typed(row.result),
            typed(row.uncertainty),
            typed(row.limit),
            row.policy or "",
            row.edition or "",
            row.verdict,
            row.outcome or "",
            row.kind or "",
            row.reason or "",
            "" if row.acceptance_lower is None else figures(plain(row.acceptance_lower)),
            "" if row.acceptance_upper is None else figures(plain(row.acceptance_upper)),
            text(number(row.probability_of_conformity)),
            text(number(row.risk)),
            text(number(row.declared_risk)),
            text(" ".join([f"{name}={number(value)}" for name, value in row.values.items()])),
            " ".join(row.notes),
            text(row.statement),
            typed(row.k),
            figures(row.measured),
            repeated(row.requirement),
            text(row.date),
            row.column or "",
            repeated(" ".join([f"{name}={value}" for name, value in row.settings.items()])),
            row.policy_source or "",
            row.policy_digest or "",
        ]
        for cell in row.extra.values():
            fields.append(figures(cell) if type(cell) is NumberCell else text(cell))
        return separator.join(fields) + "\r\n"

    # Excel knows UTF-8 by its byte-order mark, and splits a .csv file at tabs only when it is UTF-16.
    head = separator.join(map(text, own + others)) + "\r\n"
    return Format(line, head, file_encoding="utf-16-le" if separator == "\t" else "utf-8", file_mark="\ufeff")
