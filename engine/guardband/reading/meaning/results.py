"""Row → result, as the file gives it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter

from guardband.messages import Message
from guardband.problems import Unreadable
from guardband.quantities.model import BELOW
from guardband.quantities.names import fold
from guardband.quantities.notation import ResultCell, read_result
from guardband.reading.formats.grid import column_letter
from guardband.reading.meaning.fields import Fields
from guardband.reading.meaning.headers import columns_called, read_header
from guardband.reading.table import Row, Table

# The fields that change from row to row. Rows that agree in all the others share one `Fields`.
_OWN_FIELDS = ("result", "uncertainty", "sample", "date")


@dataclass(slots=True)
class Result:
    """`text` and `uncertainty` are as typed; the second is read once its unit is settled.

    `withheld` is the reason why the file itself rules out any statement on this result. `fault` is why its own
    cell is no number; a limit in words may still judge the text.
    """

    fields: Fields
    text: str
    cell: ResultCell
    uncertainty: str
    withheld: str = ""
    fault: Unreadable | None = None
    notes: tuple[str, ...] = ()


class ResultReader:
    """`headers` are the further columns that the fields must offer. With `dated`, the date is one of the fields."""

    def __init__(self, table: Table, headers: Iterable[str] = (), *, dated: bool = False) -> None:
        self.table = table
        self._shared = {
            name: at for name, at in table.columns.items() if name not in _OWN_FIELDS or (dated and name == "date")
        }
        self._headers = {header: self._column(header) for header in headers}
        self._read = [*self._shared.values(), *(at for at in self._headers.values() if at is not None)]
        self._cells_read = itemgetter(*self._read) if self._read[1:] else self._few_cells
        self._result, self._uncertainty = table.columns["result"], table.columns.get("uncertainty")
        self._date, self._others = table.columns.get("date"), table.other_columns
        self._fields = lru_cache(maxsize=4096)(self._make_fields)

    def _column(self, header: str) -> int | None:
        found = columns_called(self.table.headers, header)
        return self.table.columns.get(header, found[0] if len(found) == 1 else None)

    def _few_cells(self, cells: list[str]) -> tuple[str, ...]:
        return tuple(cells[at] for at in self._read)

    def _make_fields(self, cells: tuple[str, ...]) -> Fields:
        table, constants = self.table, self.table.layout.constants
        texts: Mapping[int | None, str] = {at: cell.strip() for at, cell in zip(self._read, cells, strict=True)}
        given = {name: texts[at] for name, at in self._shared.items() if texts[at]}
        by_header = {
            header: texts.get(at) or constants.get(header, "")
            for header, at in self._headers.items()
            if at is not None or header in constants
        }
        cell_units = {
            header: read_header(table.headers[at]).unit for header, at in self._headers.items() if at is not None
        }
        return Fields({**constants, **given}, table.marks, table.layout, table.hints, by_header, cell_units)

    def result(self, row: Row) -> Result:
        if row.fault:
            raise Unreadable(row.fault.key, "", **row.fault.arguments)
        cells = row.cells
        fields, text = self._fields(self._cells_read(cells)), cells[self._result].strip()
        uncertainty = "" if self._uncertainty is None else cells[self._uncertainty].strip()
        try:
            return Result(fields, text, _read_cell(fields, text), uncertainty, "", None, self.table.notes)
        except Unreadable as error:
            error.field = error.field or "result"
            return Result(fields, text, ResultCell(None), uncertainty, fault=error)

    def typed(self, row: Row, field: str) -> str:
        """One field's text, whether or not it can be read."""
        at = self.table.columns.get(field)
        return ("" if at is None else row.cells[at].strip()) or self.table.layout.constants.get(field, "")

    def labels(self, row: Row) -> tuple[str | None, str | None, dict[str, str]]:
        """The sample, the date as typed, and the cells that are only carried along."""
        cells, constants, sample = row.cells, self.table.layout.constants, ""
        for at in self.table.sample_columns:
            if part := cells[at].strip():
                sample = f"{sample} / {part}" if sample else part
        extra = {name: cells[at] for name, at in self._others.items()} if self._others else {}
        date = "" if self._date is None else cells[self._date].strip()
        return sample or constants.get("sample"), date or constants.get("date"), extra

    def located(self, row: Row, error: Unreadable) -> tuple[Message, int | None]:
        """Why a row cannot be read, with the place; and the column at fault."""
        columns, field, cause = self.table.columns, error.field, error.message
        if not row.number:
            return Message("notation.in_field", field=Message(f"terms.{field}"), cause=cause) if field else cause, None
        at = columns.get(field)
        if field == "limit" and not self.typed(row, "limit"):
            at = columns.get("upper", columns.get("lower", at))
        if row.column is not None:
            at, header = row.column, self.typed(row, "parameter")
        elif at is not None:
            header = self.table.headers[at]
        else:
            return Message("notation.in_row", row=row.number, cause=cause), None
        return Message("notation.in_cell", row=row.number, column=column_letter(at), header=header, cause=cause), at


def _read_cell(fields: Fields, text: str) -> ResultCell:
    if fields.layout.footnotes:
        text = fields.unmarked(text)
    if fields.layout.words and fold(text) in fields.layout.words:
        return ResultCell(None)
    if not text and (side := fields.qualifier):
        return ResultCell(None, side, end="loq" if side == BELOW else "ulq")
    return read_result(text, fields.marks, fields.unit)
