"""Turning a result as it was given into a measurement with its uncertainty and measuring range."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from guardband.base.messages import Message
from guardband.base.problems import Unreadable
from guardband.core.quantities import units
from guardband.core.quantities.fields import NUMERIC_FIELDS, Fields, in_field
from guardband.core.quantities.measurement import BELOW, Limit, Measurement, Method, Uncertainty
from guardband.core.quantities.notation import ResultCell, read_interval
from guardband.core.quantities.number_text import rounded, write_uncertainty, write_value
from guardband.core.quantities.numerals import count_marks, declared_marks, marks_among, may_group_thousands, settled
from guardband.core.quantities.word_limits import names_portion


@dataclass(slots=True)
class Result:
    """One result as it was given, before the method and the limit are known.

    `text` and `uncertainty` are as typed; the second is read once its unit is settled. `withheld` is the reason why
    the file itself rules out any statement. `fault` is why the text is no number; a limit in words may still judge it.
    """

    fields: Fields
    text: str
    cell: ResultCell
    uncertainty: str
    withheld: str = ""
    fault: Unreadable | None = None
    notes: tuple[str, ...] = ()


_WHOLE = Decimal(100)
# A laboratory's uncertainties repeat from row to row.
_uncertainty_in = lru_cache(maxsize=16_384)(Fields.uncertainty)


def result_in(fields: Fields, text: str, uncertainty: str) -> Result:
    try:
        return Result(fields, text, fields.result(text), uncertainty)
    except Unreadable as error:
        error.field = error.field or "result"
        return Result(fields, text, ResultCell(None), uncertainty, fault=error)


def typed_texts(values: Mapping[str, object]) -> dict[str, str]:
    """A program's values as the texts that a person would type. Those that are None are left out."""
    return {name: _as_typed(value) for name, value in values.items() if value is not None}


def _as_typed(value: object) -> str:
    if isinstance(value, Fraction):
        # With fewer digits, a result just above its limit would be rounded onto it.
        return settled(rounded(value, 30))
    return value if isinstance(value, str) else settled(write_value(value))


def typed_result(texts: Mapping[str, str], decimal_mark: str | None, lang: str, **further: Any) -> Result:
    """A result whose fields were typed. `further` are its `cells`, with their hints and units.

    With nothing else to tell the decimal mark, `1,200` and `1.200` are 1.2. The one that would be 1200 in this language
    gets a note.
    """
    numbers = [text for name, text in texts.items() if name in NUMERIC_FIELDS]
    proof = count_marks(numbers)
    marks = declared_marks(decimal_mark) if decimal_mark else marks_among(*proof, ".,")
    fields = Fields({name: text.strip() for name, text in texts.items()}, marks, **further)
    result = result_in(fields, fields["result"], fields["uncertainty"])
    if not decimal_mark and not any(proof) and any(may_group_thousands(each, lang) for each in numbers):
        result.notes = ("number_ambiguous",)
    return result


def in_typed_field(error: Unreadable) -> Message:
    """Why a typed result cannot be read, with the name of the field at fault."""
    if not error.field:
        return error.message
    return Message("notation.in_field", field=Message(f"terms.{error.field}"), cause=error.message)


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
        constant = _uncertainty_in(fields, "uncertainty", fields.usual_uncertainty, method.unit)
        uncertainty = None if censored and constant and not constant.relative else constant
    if uncertainty is None and value is not None and (uncertainty := _usual_uncertainty(method, value, censored)):
        notes += ("uncertainty_from_specification",)
    if value is None:
        return Measurement(None, uncertainty, method.unit, censored, method.range, " ".join(result.text.split())), notes
    if uncertainty and uncertainty.plus > (_WHOLE if uncertainty.relative else value):
        notes += ("uncertainty_implausible",) if _is_implausible(uncertainty, value, limit, fields) else ()
    return Measurement(value, uncertainty, method.unit, censored, method.range, ""), notes


def measure_or_words(
    result: Result, method: Method, limit: Limit | None, *, in_words: bool = False
) -> tuple[Measurement, tuple[str, ...]]:
    """As `measure`, but any text will do under a limit `in_words`, and `not detected in 25 g` under any limit."""
    if (in_words and result.text) or (result.fault and names_portion(result.text)):
        # A figure that a flag puts below the range is no count of what was found.
        sign = "<" if result.fields.qualifier == BELOW and result.cell.value and not result.cell.censored else ""
        return Measurement(None, unit=method.unit, words=sign + " ".join(result.text.split())), result.notes
    return measure(result, method, limit)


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
    fields.uncertainty_kind(needed=True)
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
