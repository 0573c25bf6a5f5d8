"""Decisions as data: JSON, JSON Lines, and CSV that a spreadsheet opens as it should."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from guardband.formulas.operators import write_value
from guardband.judging.decisions import OUTPUT_FIELDS, Decision
from guardband.quantities.writing import plain
from guardband.reading.formats.grid import NumberCell
from guardband.reading.table import Table

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_MOST_KEPT = 5000
_FORMULA_STARTS = frozenset("=+-@\t\r")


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


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def _json(decision: Decision) -> bytes:
    # Some readers of JSON Lines would take these for line ends.
    text = _encode(decision.to_dict()).replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
    return text.replace("\x85", "\\u0085").encode(errors="replace")


JSON_LINES = Format(lambda decision: _json(decision) + b"\n")
JSON_ARRAY = Format(_json, "[\n", ",\n", "\n]\n")


class _Csv:
    def __init__(self, separator: str, mark: str) -> None:
        self.separator, self.mark = separator, mark
        self._shared: dict[tuple[object, ...], tuple[str, ...]] = {}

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
        cell, bare = "", self.mark != self.separator
        for name, value in values.items():
            if type(value) is float:
                cell += f" {name}={value:.12g}" if self.mark == "." else f" {name}={value:.12g}".replace(".", self.mark)
            else:
                cell, bare = f"{cell} {name}={'' if value is None else write_value(value)}", False
        return cell[1:] if bare else self.text(cell[1:])

    def _shared_cells(self, row: Decision) -> tuple[str, ...]:
        """The runs of cells that rows of one setting and outcome have in common, each between separators."""
        text, sep = self.text, self.separator
        limit, k = (text(value) if row.verdict == "error" else self.figures(value) for value in (row.limit, row.k))
        settings = text(" ".join(f"{name}={value}" for name, value in row.settings.items()))
        runs = (
            (text(row.parameter), text(row.unit)),
            (limit, row.policy, row.edition, row.verdict, row.outcome, row.kind, row.reason),
            (None if row.declared_risk is None else self.figures(f"{row.declared_risk:.12g}"),),
            (" ".join(row.notes),),
            (
                k,
                self.figures(row.measured),
                text(row.requirement),
                text(row.date),
                row.column,
                settings,
                row.policy_source,
                row.policy_digest,
            ),
        )
        *inner, last = (sep + sep.join(cell or "" for cell in run) for run in runs)
        return *(run + sep for run in inner), last

    def line(self, row: Decision) -> bytes:
        sep, found = self.separator, row._judgement
        key = (
            row._setting,
            row.outcome,
            row.reason,
            row.notes,
            row.kind,
            row.declared_risk,
            row.k,
            row.measured,
            row.date,
            row.column,
        )
        if (runs := self._shared.get(key)) is None:
            runs = self._shared_cells(row)
            if len(self._shared) >= _MOST_KEPT:
                self._shared.clear()
            if found:
                self._shared[key] = runs
        what, outcome, declared, notes, after = runs
        result, uncertainty = row.result, row.uncertainty or ""
        lower, upper = row.acceptance_lower, row.acceptance_upper
        inside, risk = row.probability_of_conformity, row.risk
        # What has been computed, and any numeric result, can be no formula.
        computed = (
            f"{'' if lower is None else plain(lower)}{sep}{'' if upper is None else plain(upper)}{sep}"
            f"{'' if inside is None else f'{inside:.12g}'}{sep}{'' if risk is None else f'{risk:.12g}'}"
        )
        if found is None or found.measurement.value is None:
            result, uncertainty = (
                self.text(result),
                self.text(uncertainty) if found is None else self.figures(uncertainty),
            )
        elif self.mark != "." or uncertainty[:1] == "+":
            result, uncertainty = self.figures(result), self.figures(uncertainty)
        if self.mark != ".":
            computed = (
                sep.join(map(self.figures, computed.split(sep)))
                if self.mark == sep
                else computed.replace(".", self.mark)
            )
        for cell in row.extra.values():
            after += sep + (self.figures(cell) if type(cell) is NumberCell else self.text(cell))
        before = (
            f"{row.row}{sep}{self.text(row.sample)}{what}{result}{sep}{uncertainty}{outcome}"
            f"{computed}{declared}{self._values(row.values)}{notes}"
        )
        # A ≤ makes Python hold the long statement at two bytes a letter, so the line is put together as UTF-8.
        statement = row.statement.encode("utf-8", "replace").replace(b'"', b'""')
        opening = b"\"'" if row.statement[0] in _FORMULA_STARTS else b'"'
        return b"".join((before.encode(), opening, statement, b'"', after.encode("utf-8", "replace"), b"\r\n"))


def csv_format(table: Table, lang: str) -> Format:
    """With the input's separator and decimal mark; for a workbook, those of the language."""
    mark = table.decimal_mark or ("," if lang == "pl" and table.separator != "," else ".")
    writer = _Csv(table.separator or (";" if mark == "," else ","), mark)
    headers = [name for name in OUTPUT_FIELDS if name != "extra"]
    for name in table.other_columns:
        while name.casefold() in OUTPUT_FIELDS or name in headers:
            name = f"input_{name}"
        headers.append(name)
    # Excel knows UTF-8 by its byte-order mark, and splits a .csv file at tabs only when it is UTF-16.
    encoding = "utf-16-le" if writer.separator == "\t" else "utf-8"
    return Format(
        writer.line,
        writer.separator.join(map(writer.text, headers)) + "\r\n",
        file_encoding=encoding,
        file_mark="\ufeff",
    )
