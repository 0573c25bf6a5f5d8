"""The error of indication in one row of a calibration table."""

from dataclasses import replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ONE, places_of, shift
from guardband.core.quantities.notation import ResultCell
from guardband.reading.meaning.fields import Fields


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
