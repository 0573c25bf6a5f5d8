"""Decisions as data: JSON, JSON Lines, and CSV that a spreadsheet opens as it should."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass

from guardband.judging.decisions import OUTPUT_FIELDS, Decision
from guardband.quantities.writing import plain
from guardband.tables.grid import NumberCell
from guardband.tables.table import Table

_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_MOST_KEPT = 5000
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
        return f"{value:.12g}" if mark == "." else f"{value:.12g}".replace(".", ",")

    def typed(value: str | None) -> str:
        """A figure that needs at most its decimal mark changed is by far the commonest."""
        if value and value[0].isdigit() and ".." not in value and mark != separator:
            return value if mark == "." else value.replace(".", ",")
        return figures(value)

    fraction = number if mark != separator else lambda value: text(number(value))
    shared: dict[tuple[object, ...], tuple[str, ...]] = {}

    def shared_cells(row: Decision) -> tuple[str, ...]:
        """The runs of cells that rows of one setting and outcome have in common."""
        limit, k = (text(value) if row.verdict == "error" else figures(value) for value in (row.limit, row.k))
        settings = " ".join(f"{name}={value}" for name, value in row.settings.items())
        runs = (
            (text(row.parameter), text(row.unit)),
            (limit, row.policy, row.edition, row.verdict, row.outcome, row.kind, row.reason),
            (fraction(row.declared_risk),),
            (" ".join(row.notes),),
            (k,),
            (text(row.requirement),),
            (text(settings), row.policy_source, row.policy_digest),
        )
        return tuple(separator.join(cell or "" for cell in run) for run in runs)

    def line(row: Decision) -> str:
        found = row._judgement
        if found is None:
            runs, result, uncertainty = shared_cells(row), text(row.result), text(row.uncertainty)
        else:
            key = (row._setting, row.outcome, row.reason, row.kind, row.notes, row.declared_risk, row.k)
            if (runs := shared.get(key, ())) == ():
                if len(shared) >= _MOST_KEPT:
                    shared.clear()
                runs = shared[key] = shared_cells(row)
            result = text(row.result) if found.measurement.value is None else typed(row.result)
            uncertainty = typed(row.uncertainty)
        cells = [
            str(row.row or ""),
            text(row.sample),
            runs[0],
            result,
            uncertainty,
            runs[1],
            "" if row.acceptance_lower is None else typed(plain(row.acceptance_lower)),
            "" if row.acceptance_upper is None else typed(plain(row.acceptance_upper)),
            fraction(row.probability_of_conformity),
            fraction(row.risk),
            runs[2],
            text(" ".join([f"{name}={number(value)}" for name, value in row.values.items()])),
            runs[3],
            text(row.statement),
            runs[4],
            figures(row.measured) if row.measured else "",
            runs[5],
            text(row.date) if row.date else "",
            row.column or "",
            runs[6],
        ]
        for cell in row.extra.values():
            cells.append(figures(cell) if type(cell) is NumberCell else text(cell))
        return separator.join(cells) + "\r\n"

    # Excel knows UTF-8 by its byte-order mark, and splits a .csv file at tabs only when it is UTF-16.
    head = separator.join(map(text, own + others)) + "\r\n"
    return Format(line, head, file_encoding="utf-16-le" if separator == "\t" else "utf-8", file_mark="\ufeff")
