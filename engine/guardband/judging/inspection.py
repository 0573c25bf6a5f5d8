"""What `inspect` shows: a file's account, and its first results as they are understood."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Unreadable
from guardband.base.storage import shown_path
from guardband.core.quantities.measurement import Limit, Method
from guardband.core.quantities.number_text import write_limit, write_result, write_uncertainty
from guardband.core.quantities.result import measure
from guardband.judging.requirement import own_limit
from guardband.tables.account import DOUBT, NOTICE, STRICT_DOUBT, Account
from guardband.tables.formats.grid import column_letter
from guardband.tables.layout_file import layout_data
from guardband.tables.read.result_reader import ResultReader
from guardband.tables.table import Row, Table

_RESULTS_SHOWN = 8
_ROWS_TRIED = 50_000
_CAUSES_SHOWN, _MOST_BAD_CELLS = 10, 1000


@dataclass
class Inspection:
    """A file's account with its first results, and the reasons why some rows cannot be read.

    `causes` has the first unreadable row of each different cause. `unknown` are values, by the cause's code.
    `bad_cells` has the first ones by their row and their column's letter, if one column is at fault.
    """

    table: Table
    account: Account
    lang: str
    results: list[dict[str, Any]] = field(default_factory=list)
    causes: dict[tuple[str, str], Message] = field(default_factory=dict)
    unreadable: Counter[tuple[str, str]] = field(default_factory=Counter)
    bad_cells: dict[tuple[int, str], Message] = field(default_factory=dict)

    def unknown(self, *codes: str) -> list[str]:
        return [text for code, text in self.causes if code in codes]

    def to_dict(self) -> dict[str, Any]:
        """The object that `--format json` prints."""
        table, account, lang = self.table, self.account, self.lang
        doubts = [*account.told(DOUBT), *account.told(STRICT_DOUBT)]
        columns = [
            {"column": each.letter, "header": each.header, "role": each.role, "field": each.field or None}
            | {"of": each.of or None, "examples": list(each.examples), "rests_on": each.rests_on or None}
            for each in account.columns
        ]
        return {
            "file": table.name,
            "sheet": account.sheet or None,
            "shape": account.shape,
            "calibration": table.calibration,
            "header_row": account.header_row,
            "count": table.count,
            "columns": columns,
            "rows_left_out": [{"row": number, "reason": reason} for number, reason in account.left_out.items()],
            "results": self.results,
            "unreadable": self.unreadable.total(),
            "errors": [message.text(lang) for message in islice(self.causes.values(), _CAUSES_SHOWN)],
            "notices": [message.text(lang) for message in account.told(NOTICE)],
            "doubts": [{"code": message.code, "text": message.text(lang)} for message in doubts],
            "problems": [{"code": problem.code, "text": problem.sentence(lang)} for problem in account.problems],
            "layout": layout_data(account.layout),
            "layout_file": table.layout.path and shown_path(table.layout.path),
        }


def inspect_table(table: Table, lang: str) -> Inspection:
    assert table.account is not None
    inspection = Inspection(table, table.account, lang)
    if "result" not in table.columns:
        return inspection
    reader = ResultReader(table)
    for row in islice(table.rows(), _ROWS_TRIED):
        try:
            read = _understood(reader, row)
        except Unreadable as error:
            read = {name: reader.typed(row, name) or None for name in ("result", "uncertainty", "unit", "limit")}
            read |= {"withheld": None, "error": error.message.code}
            names_a_value = error.message.code in ("unknown_flag", "unknown_qualifier", "unknown_uncertainty_kind")
            cause = (error.message.code, str(error.message.arguments["text"]) if names_a_value else "")
            message, at = reader.located(row, error)
            inspection.causes.setdefault(cause, message)
            if len(inspection.bad_cells) < _MOST_BAD_CELLS:
                inspection.bad_cells[row.number, "" if at is None else column_letter(at)] = message
            inspection.unreadable[cause] += 1
        if len(inspection.results) < _RESULTS_SHOWN:
            place = {"row": row.number, "column": None if row.column is None else column_letter(row.column)}
            names = {"sample": reader.labels(row)[0], "parameter": reader.typed(row, "parameter") or None}
            inspection.results.append(place | names | read)
    return inspection


def _understood(reader: ResultReader, row: Row) -> dict[str, str | None]:
    result = reader.result(row)
    fields = result.fields
    unit = fields.result_unit(result.cell.unit)
    limit, limit_unit = own_limit(fields, unit)
    written = f"{write_limit(limit)} {limit_unit}".strip() if isinstance(limit, Limit) else fields["limit"]
    read = {"result": result.text, "uncertainty": None, "unit": unit or None, "limit": written or None}
    # Words wait for a limit in words, and "<LOQ" for the specification's range.
    waits = result.fault.message.code == "unknown_words" if result.fault else result.cell.end and result.text
    if not waits:
        measurement, _ = measure(result, Method(unit, fields.range(unit)))
        uncertainty = measurement.uncertainty
        k = f" (k={uncertainty.k})" if uncertainty and uncertainty.k else ""
        read |= {
            "result": write_result(measurement),
            "uncertainty": write_uncertainty(uncertainty) + k if uncertainty else None,
        }
    return read | {"withheld": result.withheld or None, "error": None}
