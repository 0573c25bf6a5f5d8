"""Reading one row of a table into a result."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from guardband.base.messages import Message
from guardband.base.problems import Unreadable
from guardband.core.quantities.bases import unit_on_basis
from guardband.core.quantities.fields import one_unit
from guardband.core.quantities.notation import is_blank
from guardband.core.quantities.result import Result, result_in
from guardband.tables.formats.grid import Unclear, column_letter
from guardband.tables.layout import HeaderMeaning
from guardband.tables.read.flags import Flag
from guardband.tables.read.result_steps import steps_for
from guardband.tables.read.row_fields import RowFields
from guardband.tables.table import Row, Table

# The fields that change from row to row. Rows that agree in all the others share one `Fields`.
_OWN_FIELDS = ("result", "uncertainty", "sample", "date")


class ResultReader:
    """Gives the result, the sample and the date of each row of one table.

    `headers` are the further columns that the fields must offer. With `dated`, the date is one of the fields,
    and with `method` the method is.
    """

    def __init__(self, table: Table, headers: Iterable[str] = (), *, dated: bool = False, method: bool = False) -> None:
        self.table = table
        self._shared = {
            name: at for name, at in table.columns.items() if name not in _OWN_FIELDS or (dated and name == "date")
        }
        if method and "method" in table.described:
            self._shared["method"] = table.described["method"]
        self._headers = {header: table.asked_for(header) for header in headers}
        asked = [at for at in self._headers.values() if at is not None]
        self._read = [*self._shared.values(), *asked, *table.bound_columns, *(at for _, at in table.flags)]
        self._result, self._uncertainty = table.columns["result"], table.columns.get("uncertainty")
        self._date, self.other_columns = table.columns.get("date"), table.other_columns
        self._usual_sample, self._usual_date = map(table.layout.constants.get, ("sample", "date"))
        self._fields = lru_cache(maxsize=4096)(self._make_fields)
        self._remarks = [at for field, at in table.flags if field == "remark" and at not in asked]
        self._telling = {*table.layout.values.get("remark", ()), *table.layout.qualifiers}
        self._steps = steps_for(table)

    def _make_fields(self, cells: tuple[str, ...]) -> RowFields:
        table, constants = self.table, self.table.layout.constants
        texts: Mapping[int | None, str] = {at: cell.strip() for at, cell in zip(self._read, cells, strict=True)}
        given = {**constants, **{name: texts[at] for name, at in self._shared.items() if texts[at]}}
        if bounds := [texts[at] for at in table.bound_columns if texts[at]]:
            given["detection_limit"] = bounds[0]
        asked = {header: at for header, at in self._headers.items() if at is not None or header in constants}
        cell_units = {
            header: table.layout.meaning(table.headers[at]).unit for header, at in asked.items() if at is not None
        }
        hints = {**{header: HeaderMeaning(unit=unit) for header, unit in cell_units.items()}, **table.hints}
        if settled := _unit_of(given, table):
            hints["result"] = replace(hints.get("result", HeaderMeaning()), unit="")
        return RowFields(
            texts=given | settled,
            marks=table.layout.marks,
            layout=table.layout,
            inclusive=table.layout.inclusive,
            hints=hints,
            cells={header: texts.get(at) or constants.get(header, "") for header, at in asked.items()},
            cell_units=cell_units,
            calibration=table.judges_errors,
            flags=tuple(Flag(field, table.headers[at], texts[at]) for field, at in table.flags),
        )

    def result(self, row: Row) -> Result:
        if row.fault:
            raise Unreadable(row.fault.key, "", **row.fault.arguments)
        cells = row.cells
        shared = cells
        for at in self._remarks:
            # Free text differs from row to row, and most of it means nothing.
            if cells[at].strip() not in self._telling:
                shared = [*shared[:at], "", *shared[at + 1 :]]
        fields = self._fields(tuple([shared[at] for at in self._read]))
        uncertainty = "" if self._uncertainty is None else cells[self._uncertainty].strip()
        result = result_in(fields, cells[self._result].strip(), uncertainty)
        for step in self._steps:
            step(self.table, cells, result)
        return result

    def stands(self, row: Row) -> bool:
        """Whether the file itself lets this result count."""
        with suppress(Unreadable):
            return not self.result(row).withheld
        return True

    def typed(self, row: Row, field: str) -> str:
        """One field's text, whether or not it can be read."""
        at = self.table.columns.get(field)
        return ("" if at is None else row.cells[at].strip()) or self.table.layout.constants.get(field, "")

    def labels(self, row: Row) -> tuple[str | None, str | None, dict[str, str]]:
        """The sample, the date as typed, and the cells that are only carried along."""
        cells, sample = row.cells, ""
        for at in self.table.sample_columns:
            if part := " ".join(cells[at].split()):
                sample = f"{sample} / {part}" if sample else part
        extra = {name: cells[at] for name, at in self.other_columns.items()} if self.other_columns else {}
        date = "" if self._date is None else cells[self._date].strip()
        return sample or self._usual_sample, date or self._usual_date, extra

    def located(self, row: Row, error: Unreadable) -> tuple[Message, int | None]:
        """Why a row cannot be read, with the place; and the column at fault."""
        columns, field, cause = self.table.columns, error.field, error.message
        at = columns.get(field, next((at for name, at in self.table.flags if name == field), None))
        if field == "limit" and not self.typed(row, "limit"):
            at = columns.get("upper", columns.get("lower", at))
        if at is not None and isinstance(cell := row.cells[at], Unclear):
            cause = cell.cause
        if row.column is not None:
            at, header = row.column, self.typed(row, "parameter")
        elif at is not None:
            header = self.table.headers[at]
        else:
            return Message("notation.in_row", row=row.number, cause=cause), None
        return Message("notation.in_cell", row=row.number, column=column_letter(at), header=header, cause=cause), at


def _unit_of(texts: Mapping[str, str], table: Table) -> dict[str, str]:
    """The unit with the row's basis, if it has one. An error with a unit in its header is not in the readings' unit."""
    unit, hint = texts.get("unit", ""), table.hints.get("result", HeaderMeaning())
    if table.layout.judged in ("error", "correction") and hint.unit:
        return {"unit": hint.unit, "point_unit": unit}
    has_own_limit = texts.keys() & {"limit", "lower", "upper"} and "limit_unit" not in texts
    basis = texts.get("basis") or ("" if has_own_limit else hint.on)
    kind = "".join(table.layout.value("basis", basis))
    if is_blank(basis) or kind == "fresh":
        return {}
    written = one_unit(unit, hint.unit)
    return {"unit": unit_on_basis(written, basis, kind, texts.get("parameter", "")) if written else basis}
