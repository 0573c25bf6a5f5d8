"""Adjusting a result after its cell is read: for flags, struck-out cells, calibrations and repeats."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ONE, places_of, shift
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.notation import ResultCell
from guardband.core.quantities.result import Result
from guardband.tables.formats.grid import Struck, column_letter
from guardband.tables.read.row_fields import RowFields
from guardband.tables.table import Table

_ONE_SIDED = re.compile(r"(?<![eE])\+(?!/?-)|[;\[]")


Step = Callable[[Table, list[str], Result], None]


def steps_for(table: Table) -> tuple[Step, ...]:
    needed: dict[Step, object] = {
        _flagged: table.flags or "qualifier" in table.columns,
        _struck: table.layout.file.sheet,
        _unclear: table.layout.file.unclear,
        _negated: table.layout.judged == "correction",
        _calibrated: table.judges_errors,
        _repeated: table.is_repeated,
    }
    return tuple(step for step, is_needed in needed.items() if is_needed)


def _withhold(result: Result, reason: str) -> None:
    """What stands in place of a withdrawn result need not be a number."""
    result.withheld = reason
    if result.fault or result.cell.end:
        result.cell, result.fault, result.text = ResultCell(None), None, result.text or "-"


def _flagged(table: Table, cells: list[str], result: Result) -> None:
    assert isinstance(result.fields, RowFields)
    marking = result.fields.marking
    if marking.withheld:
        _withhold(result, marking.withheld)
    elif marking.estimated:
        result.cell = replace(result.cell, flagged=True)


def _struck(table: Table, cells: list[str], result: Result) -> None:
    """Striking out a result, or what it is of, withdraws it. Any other field that is struck out is missing."""
    struck = {field: cells[at] for field, at in table.columns.items() if type(cells[at]) is Struck}
    if struck.keys() & {"result", "parameter", "sample"}:
        _withhold(result, "result_withdrawn")
    elif struck and not result.withheld:
        field, text = next(iter(struck.items()))
        raise Unreadable("notation.struck_through", field=field, text=text)


def _unclear(table: Table, cells: list[str], result: Result) -> None:
    for at, column in table.layout.file.unclear.items():
        if column.spoils(cells[at].strip()) and not result.withheld:
            if not column.may_be:
                raise Unreadable("notation.factor_unread", text=cells[at].strip(), header=table.headers[at])
            choices = " / ".join(f"--column {field}=#{column_letter(at)}" for field in column.may_be)
            raise Unreadable("notation.cell_unclear", text=cells[at].strip(), header=table.headers[at], choices=choices)


def _negated(table: Table, cells: list[str], result: Result) -> None:
    cell = result.cell
    if cell.value is None or result.withheld:
        return
    if cell.censored or result.fields.qualifier or _ONE_SIDED.search(f"{result.text[1:]} {result.uncertainty}"):
        raise Unreadable("notation.correction_one_sided", field="result")
    result.cell = replace(cell, value=EXACT.minus(cell.value))


def _calibrated(table: Table, cells: list[str], result: Result) -> None:
    if table.layout.judged == "difference":
        result.cell = as_difference(result.cell, result.fields)
    else:
        check_error(result.cell, result.fields)


def _repeated(table: Table, cells: list[str], result: Result) -> None:
    is_named = not table.sample_columns or cells[table.sample_columns[0]].strip()
    if table.is_repeated and is_named and not result.withheld and table.is_repeated(cells):
        result.notes += ("parameter_repeated",)


def as_difference(cell: ResultCell, fields: Fields) -> ResultCell:
    """The reading less the nominal value."""
    if cell.value is None:
        return cell
    nominal = fields.figure("nominal", cell.unit or fields.unit)
    if nominal is None:
        raise Unreadable("notation.not_a_number", field="nominal", text=fields["nominal"])
    return replace(cell, value=EXACT.subtract(cell.value, nominal))


def check_error(cell: ResultCell, fields: Fields) -> None:
    """A stated error must be what the row's own figures make it, to their last digit.

    Some tables subtract the other way round, which does no harm unless the tolerance is asymmetric.
    """
    unit = cell.unit or fields.unit
    try:
        nominal, reading = fields.figure("nominal", unit), fields.figure("reading", unit)
    except Unreadable:
        return
    if cell.value is None or cell.censored or nominal is None or reading is None or units.is_share(unit):
        return
    difference: Decimal = EXACT.subtract(reading, nominal)
    digit = shift(ONE, -min(places_of(cell.value), places_of(reading)))
    if EXACT.subtract(difference, cell.value).copy_abs() <= digit:
        return
    if EXACT.add(difference, cell.value).copy_abs() > digit or _is_asymmetric(fields, unit):
        raise Unreadable("notation.error_disagrees", field="result", error=cell.value, difference=difference)


def _is_asymmetric(fields: Fields, unit: str) -> bool:
    tolerance, _ = fields.limit(unit)
    return tolerance is not None and (tolerance.upper is None or tolerance.lower != tolerance.upper.copy_negate())
