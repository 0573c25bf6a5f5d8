"""Result → measurement: the number with what the row's other cells, and the method, add to it."""

from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.measurement import BELOW, Limit, Measurement, Method, Uncertainty
from guardband.core.quantities.notation import read_interval
from guardband.core.quantities.number_text import write_uncertainty
from guardband.tables.read.agreement import in_field
from guardband.tables.read.result_steps import Result
from guardband.tables.read.row_fields import Fields

_WHOLE = Decimal(100)
# A laboratory's uncertainties repeat, and reading one costs a tenth of a whole row.
_uncertainty_in = lru_cache(maxsize=16_384)(Fields.uncertainty)


def measure(result: Result, method: Method, limit: Limit | None = None) -> tuple[Measurement, tuple[str, ...]]:
    """The measurement in the method's unit, and the notes on it."""
    if result.fault:
        raise result.fault
    cell, fields = result.cell, result.fields
    value, censored = cell.value, cell.censored
    notes = (*result.notes, "result_flagged") if cell.flagged else result.notes
    if fields.qualifier is not None:
        if censored not in (0, fields.qualifier):
            raise Unreadable("notation.qualifier_contradicts", field="qualifier", text=fields["qualifier"])
        censored = censored if value is None else fields.qualifier
        if value == 0 and censored == BELOW and units.is_count(method.unit) and not method.range:
            censored = cell.censored
        elif censored and not cell.censored and not value:
            value = _bound(result, method, censored)
    if cell.end:
        value = _bound(result, method, censored)
    try:
        uncertainty = _uncertainty_in(fields, "uncertainty", result.uncertainty, method.unit)
    except Unreadable:
        if (uncertainty := _interval(result, method)) is None:
            raise
    if cell.uncertainty:
        uncertainty = _inline(fields, cell.uncertainty, uncertainty)
    elif not result.uncertainty:
        # A layout's constant is a bound's own only if it is relative.
        constant = _uncertainty_in(fields, "uncertainty", fields.layout.constants.get("uncertainty", ""), method.unit)
        uncertainty = None if censored and constant and not constant.relative else constant
    if uncertainty is None and value is not None and (uncertainty := _usual_uncertainty(method, value, censored)):
        notes += ("uncertainty_from_specification",)
    if value is None:
        return Measurement(None, uncertainty, method.unit, censored, method.range, " ".join(result.text.split())), notes
    if uncertainty and uncertainty.plus > (_WHOLE if uncertainty.relative else value):
        notes += ("uncertainty_implausible",) if _is_implausible(uncertainty, value, limit, fields) else ()
    return Measurement(value, uncertainty, method.unit, censored, method.range, ""), notes


def _bound(result: Result, method: Method, censored: int) -> Decimal:
    """The end of the range, for a result that names it, or that a flag puts beyond it with 0 or nothing in its cell."""
    end = "loq" if censored == BELOW else "ulq"
    bound: Decimal | None = getattr(method.range, end, None)
    if bound is None and censored == BELOW and result.fields.qualifier:
        bound = result.fields.figure("detection_limit", method.unit)
    if bound is None:
        key = "notation.bound_missing" if result.cell.end else "notation.placeholder_bound"
        raise Unreadable(key, field="result", text=result.text or result.fields["qualifier"], end=end)
    return bound


def _interval(result: Result, method: Method) -> Uncertainty | None:
    fields, hint = result.fields, result.fields.hint("uncertainty")
    if result.cell.value is None or hint.percent or not units.same(hint.unit or method.unit, method.unit):
        return None
    with in_field("uncertainty"):
        interval = read_interval(result.uncertainty, result.cell.value, fields.marks)
    return interval and replace(interval, k=fields.coverage.k, dof=fields.coverage.dof)


def _is_implausible(uncertainty: Uncertainty, value: Decimal, limit: Limit | None, fields: Fields) -> bool:
    """Near zero an uncertainty may well exceed its result, but hardly the limit too."""
    if uncertainty.relative:
        return True
    ends = [end.copy_abs() for end in (limit.lower, limit.upper) if end] if limit else []
    symmetric = uncertainty.minus == uncertainty.plus
    return bool(ends) and symmetric and not fields.calibration and uncertainty.plus > max(value.copy_abs(), *ends)


def _inline(fields: Fields, inline: Uncertainty, apart: Uncertainty | None) -> Uncertainty:
    """An uncertainty in the result's own cell must agree with one given `apart`."""
    fields.check_kind()
    relative, k, dof = fields.coverage
    inline = replace(inline, relative=inline.relative or relative, k=k, dof=dof)
    if apart and apart != inline:
        first, second = write_uncertainty(inline), write_uncertainty(apart)
        raise Unreadable("notation.uncertainties_differ", field="uncertainty", first=first, second=second)
    return inline


def _usual_uncertainty(method: Method, value: Decimal, censored: int) -> Uncertainty | None:
    """The method's uncertainty is a bound's own only where it is relative, and the bound has no other."""
    if method.uncertainty is None or not censored:
        return method.uncertainty
    end = "loq" if censored == BELOW else "ulq"
    has_own = value == getattr(method.range, end, None) and getattr(method.range, f"{end}_uncertainty")
    return method.uncertainty if method.uncertainty.relative and not has_own else None
