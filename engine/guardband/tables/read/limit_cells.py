"""A row's limit, from all the cells that have a part in it."""

from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from guardband.base.problems import Unreadable
from guardband.base.vocabulary import regex
from guardband.core.quantities import units
from guardband.core.quantities.exact import EXACT, ONE, ZERO, places_of, shift
from guardband.core.quantities.measurement import Limit
from guardband.core.quantities.notation import in_order, is_blank, read_limit
from guardband.core.quantities.number_text import write_limit
from guardband.core.quantities.tolerances import Point
from guardband.tables.read.agreement import in_field, one_unit, same_limit
from guardband.tables.read.directions import as_named, directed, of_the_error, symmetric

if TYPE_CHECKING:
    from guardband.tables.read.row_fields import Fields

_REFERS_TO_POINT = r"%|‰|ppm|@tolerances.digits\b"


def limit_in(fields: "Fields", unit: str) -> tuple[Limit | None, str]:
    """`unit` is the result's. In a calibration the limit is the error's, however it is written."""
    limit, written = _as_written(fields, unit)
    text, headed = fields["limit"], fields.hint("limit").likely
    if limit is None or not (fields.calibration or headed == "permissible_error"):
        return limit, written
    if limit.bare and limit.upper and text.startswith(("+", "-", "−")):
        raise Unreadable("notation.tolerance_one_signed", field="limit", text=text, figure=limit.upper.copy_abs())
    is_deviation = limit.bare or text.startswith(("±", "+")) or (headed and limit.kind != "two-sided")
    if fields["nominal"] and not is_deviation and not units.is_share(written or unit):
        moved = of_the_error(limit, fields.figure("nominal", written or unit) or ZERO)
        if moved is not limit:
            return moved, written
    return symmetric(limit), written


def _as_written(fields: "Fields", unit: str) -> tuple[Limit | None, str]:
    read: dict[str, Limit] = {}
    named = "" if is_blank(fields["limit_unit"]) else fields["limit_unit"]
    of_a_point = fields.calibration and not units.is_share(unit)
    written = "" if of_a_point and units.is_share(named) else named
    for name in ("lower", "upper", "limit"):
        with in_field(name):
            text, headed = fields.unmarked(fields[name]), fields.hint(name).unit
            if of_a_point:
                limit, own = _tolerance(fields, text, headed or named, unit)
            else:
                limit, own = read_limit(text, fields.marks, written or unit)
            if limit is not None:
                written = one_unit(written, own, "" if of_a_point and units.is_share(headed) else headed)
                read[name] = _sided(fields, name, limit)
    return _joined(read), written


def _joined(read: dict[str, Limit]) -> Limit | None:
    whole, lower, upper = read.get("limit"), read.get("lower", Limit()), read.get("upper", Limit())
    if not read.keys() - {"limit"}:
        return whole
    if whole and whole.kind == "upper" and "upper" not in read and whole.upper != lower.lower:
        # Beside a column of minima, the one called "Limit" has the maxima.
        return _joined({"lower": lower, "upper": whole})
    with in_field("limit" if whole else "lower"):
        sides = in_order(Limit(lower.lower, upper.upper, lower.lower_strict, upper.upper_strict))
        if whole and not same_limit(whole, sides):
            raise Unreadable("notation.limits_differ", first=write_limit(whole), second=write_limit(sides))
    return sides


def _sided(fields: "Fields", name: str, limit: Limit) -> Limit:
    """On the side that its column, its header or the cell of its direction names."""
    if name == "limit" and not is_blank(fields["direction"]):
        limit = directed(limit, fields["direction"])
    elif name == "limit" and limit.bare and not fields.hint(name).side:
        limit = as_named(limit, fields["parameter"], fields.unit)
    if name == "lower" and _lacks_its_minus(fields, limit):
        limit = replace(limit, upper=EXACT.minus(limit.upper or ZERO))
    if side := fields.hint(name).side if name == "limit" else name:
        limit = replace(limit.under((side,)), bare=False)
    if name not in ("limit", limit.kind):
        raise Unreadable("notation.wrong_side", text=fields[name])
    return replace(limit, lower_strict=False, upper_strict=False) if fields.layout.inclusive else limit


def _lacks_its_minus(fields: "Fields", limit: Limit) -> bool:
    """Under `Tol -`, 0.02 is −0.02; but 9.98 is a limit of the reading."""
    hint = fields.hint("lower")
    if not fields.calibration or hint.likely != "minus_tolerance" or not limit.bare or not fields["lower"][0].isdigit():
        return False
    return of_the_error(limit, fields.figure("nominal", hint.unit or fields.unit) or ZERO) is limit


def _tolerance(fields: "Fields", text: str, headed: str, unit: str) -> tuple[Limit | None, str]:
    """Under a header in %, a figure is a share of the point. Otherwise it is in the header's unit, or the result's."""
    if units.is_share(headed) and text[-1:].isdigit():
        text = f"{text} {headed}"
    own = unit if units.is_share(headed) else headed or unit
    return read_limit(text, fields.marks, own, _point(fields, own) if regex(_REFERS_TO_POINT).search(text) else None)


def _point(fields: "Fields", unit: str) -> Point:
    """Without a resolution, a digit is the last one of the reading as it is written."""
    nominal, reading, step = (fields.figure(name, unit) for name in ("nominal", "reading", "resolution"))
    if step is None and reading is not None:
        step = shift(ONE, -places_of(reading))
    return Point(nominal, reading, _range(fields, unit), step)


def _range(fields: "Fields", unit: str) -> Decimal | None:
    """One that is written as `0-10 V` spoils only a tolerance that refers to it."""
    try:
        return fields.figure("range", unit)
    except Unreadable:
        return None
