"""Result → measurement: the number with what the row's other cells, and the method, add to it."""

from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from guardband.problems import Unreadable
from guardband.quantities.model import BELOW, Limit, Measurement, Method, Uncertainty
from guardband.quantities.writing import write_uncertainty
from guardband.reading.meaning.fields import Fields
from guardband.reading.meaning.results import Result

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
    if cell.end and (value := getattr(method.range, cell.end, None)) is None:
        raise Unreadable("notation.bound_missing", field="result", text=result.text, end=cell.end)
    uncertainty = _uncertainty_in(fields, "uncertainty", result.uncertainty, method.unit)
    if cell.uncertainty:
        uncertainty = _inline(fields, cell.uncertainty, uncertainty)
    elif not result.uncertainty:
        # A layout's constant is a bound's own only if it is relative.
        constant = _uncertainty_in(fields, "uncertainty", fields.layout.constants.get("uncertainty", ""), method.unit)
        uncertainty = None if censored and constant and not constant.relative else constant
    if uncertainty is None and value is not None and (uncertainty := _usual_uncertainty(method, value, censored)):
        notes += ("uncertainty_from_specification",)
    words = " ".join(result.text.split()) if value is None else ""
    return Measurement(value, uncertainty, method.unit, censored, method.range, words), notes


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
