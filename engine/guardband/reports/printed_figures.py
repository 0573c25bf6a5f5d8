"""Rounding a decision's result, uncertainty and limit for a document, without changing how it reads."""

import re
from dataclasses import replace
from decimal import Decimal
from functools import partial

from guardband.core.quantities.exact import places_of
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.quantities.number_text import (
    localised,
    plain,
    print_limit,
    write_limit,
    write_result,
    write_uncertainty,
)
from guardband.core.quantities.rounding import (
    MOST_PLACES_ADDED,
    at_most_places,
    fewest_places,
    places_for,
    rounded_uncertainty,
    sides_of,
    width_of,
)
from guardband.core.rules.evaluator import locate
from guardband.core.rules.working import Working
from guardband.judging.decision import Decision, Trace, language_of, trace_of
from guardband.judging.supplements import subject_of
from guardband.tables.formats.grid import NumberCell
from guardband.tables.table import Table

# Nobody types or measures so many digits: they come from a spreadsheet's arithmetic.
_CALCULATED_RESULT, _CALCULATED_UNCERTAINTY = 13, 7
_DIGITS_WITHOUT_UNCERTAINTY = 6
_PLAIN = re.compile(r"[-+]?[0-9]{1,30}((?P<mark>[.,])[0-9]{1,30})?")
_NUMBER = re.compile(r"[0-9]+(\.[0-9]+)?(e[-+]?[0-9]{1,3})?")


def as_printed(decision: Decision, table: Table, *, two_digits: bool = False) -> Decision:
    """The figures as the workbook's cells showed them; or U with `two_digits`, and the result to match."""
    trace = trace_of(decision)
    if trace is None or trace.row is None or trace.working.measurement.value is None:
        return decision
    measurement, limit = _measurement(trace, table, two_digits), trace.working.limit
    if limit and not trace.basis.entry and "limit_converted" not in decision.notes:
        limit = _limit(trace, table, limit, measurement)
    if measurement is trace.working.measurement and limit is trace.working.limit:
        return decision
    return _with_figures(decision, trace, measurement, limit)


def _measurement(trace: Trace, table: Table, two_digits: bool) -> Measurement:
    measurement = trace.working.measurement
    # A result that was replaced by the end of the range is no longer its cell's.
    hidden = _hidden(trace, table, "result") if trace.working.measured is None else 0
    places = _places(measurement, hidden, _hidden(trace, table, "uncertainty"), two_digits)
    if places == (None, None):
        return measurement
    reads_true = partial(_reads_the_same, limit=trace.working.limit, trace=trace)
    return fewest_places(partial(_rounded, measurement, *places), range(MOST_PLACES_ADDED), reads_true) or measurement


def _limit(trace: Trace, table: Table, limit: Limit, printed: Measurement) -> Limit:
    """A limit in the row may have come of a spreadsheet's arithmetic too. Only then is it shortened."""
    places: dict[str, int] = {}
    for side in ("lower", "upper"):
        if (end := getattr(limit, side)) is not None and _digits(end) >= _CALCULATED_RESULT:
            hidden = _hidden(trace, table, side if side in table.columns else "limit")
            places[side] = places_of(end) - hidden if hidden else places_for(end, _DIGITS_WITHOUT_UNCERTAINTY)

    def with_added(added: int) -> Limit:
        lower = limit.lower and _to(limit.lower, places.get("lower"), added)
        return replace(limit, lower=lower, upper=limit.upper and _to(limit.upper, places.get("upper"), added))

    tried = range(MOST_PLACES_ADDED if places else 0)
    return fewest_places(with_added, tried, partial(_reads_the_same, printed, trace=trace)) or limit


def cell_as_shown(cell: str, table: Table, lang: str, places: int) -> str:
    """A cell that was not judged, with a plain number in print. One that was calculated keeps at least `places`."""
    text = (getattr(cell, "shown", "") or cell).strip()
    found = _PLAIN.fullmatch(text)
    if not found or (found["mark"] or "") not in ("." if isinstance(cell, NumberCell) else table.layout.marks.decimal):
        return text
    number = Decimal(text := text.replace(",", "."))
    if _digits(number) >= _CALCULATED_RESULT:
        text = plain(at_most_places(number, max(places, places_for(number, _DIGITS_WITHOUT_UNCERTAINTY))))
    return localised(text, lang)


def _hidden(trace: Trace, table: Table, field: str) -> int:
    """How many decimal places the cell's format hid. Unlike the places shown, this holds in any unit."""
    at = table.columns.get(field)
    cell = "" if at is None or trace.row is None else trace.row.cells[at]
    shown = getattr(cell, "shown", "")
    return _decimals(cell) - _decimals(shown) if shown else 0


def _decimals(text: str) -> int:
    number = _NUMBER.search(text)
    return places_of(Decimal(number[0])) if number else 0


def _places(
    measurement: Measurement, hidden: int, hidden_in_uncertainty: int, two_digits: bool
) -> tuple[int | None, int | None]:
    """The decimal places of the result and of its uncertainty; None for a figure that stays as it is."""
    value, spread = measurement.value, measurement.uncertainty
    assert value is not None
    of_value = of_spread = None
    if spread and spread.plus:
        if two_digits or (not hidden_in_uncertainty and _digits(spread.plus) >= _CALCULATED_UNCERTAINTY):
            of_spread = places_for(spread.plus, 2)
        elif hidden_in_uncertainty:
            of_spread = places_of(spread.plus) - hidden_in_uncertainty
    width = None if measurement.censored else width_of(spread, value)
    if hidden and not (two_digits and width):
        of_value = places_of(value) - hidden
    elif width and (two_digits or _digits(value) >= _CALCULATED_RESULT):
        of_value = places_for(width, 2)
    elif _digits(value) >= _CALCULATED_RESULT:
        of_value = places_for(value, _DIGITS_WITHOUT_UNCERTAINTY)
    return of_value, of_spread


def _digits(value: Decimal) -> int:
    return len(value.as_tuple().digits)


def _to(value: Decimal, places: int | None, added: int) -> Decimal:
    return value if places is None else at_most_places(value, places + added)


def _rounded(measurement: Measurement, of_value: int | None, of_spread: int | None, added: int) -> Measurement:
    value, spread = measurement.value, measurement.uncertainty
    assert value is not None
    spread = spread and rounded_uncertainty(spread, lambda side: _to(side, of_spread, added))
    return replace(measurement, value=_to(value, of_value, added), uncertainty=spread)


def _reads_the_same(printed: Measurement, limit: Limit | None, trace: Trace) -> bool:
    """Whether a reader who judged the printed figures would find the same zone, on the same side of each limit."""
    working, applied = trace.working, trace.basis.applied
    exact = working.measurement
    assert printed.value is not None and exact.value is not None
    if _vanished(printed.uncertainty, exact.uncertainty):
        return False
    if sides_of(printed.value, _ends(limit, working)) != sides_of(exact.value, _ends(working.limit, working)):
        return False
    if applied is None or not working.sides:
        return True
    again = locate(applied.rule, printed, limit)
    return (again.zone, again.verdict) == (working.zone, working.verdict)


def _ends(limit: Limit | None, working: Working) -> tuple[Decimal | None, ...]:
    return (*((limit.lower, limit.upper) if limit else ()), working.acceptance_lower, working.acceptance_upper)


def _vanished(printed: Uncertainty | None, exact: Uncertainty | None) -> bool:
    return bool(printed and exact and ((exact.plus and not printed.plus) or (exact.minus and not printed.minus)))


def _with_figures(decision: Decision, trace: Trace, printed: Measurement, limit: Limit | None) -> Decision:
    working, basis = replace(trace.working, measurement=printed, limit=limit), trace.basis
    statement, written = decision.statement, decision.limit
    if limit and limit is not trace.working.limit:
        subject = basis.subject._replace(limit=print_limit(limit, language_of(decision), printed.unit))
        basis, written = replace(basis, subject=subject), write_limit(limit)
    if (applied := basis.applied) and (working.zone or not working.kind):
        lang = language_of(decision)
        was, now = (subject_of(each, lang) if working.kind else each.subject for each in (trace.basis, basis))
        statement = statement.replace(
            applied.writer.sentence(trace.working, was), applied.writer.sentence(working, now)
        )
    return replace(
        decision,
        result=write_result(printed),
        uncertainty=write_uncertainty(printed.uncertainty) if printed.uncertainty else None,
        limit=written,
        statement=statement,
        _trace=replace(trace, basis=basis, working=working),
    )
