"""Deciding what the remaining columns hold, from their headers and values together.

A column whose meaning is plain gets its field. One that may change a verdict makes errors of the rows concerned, or
stops the job if that is all of them. One that only might is a doubt. A layout's `ignore` leaves a column alone.
"""

from collections.abc import Mapping

from guardband.base.messages import Message
from guardband.base.problems import Problem
from guardband.tables.formats.grid import column_letter
from guardband.tables.headers import field_label, is_carried, read_header, resembles
from guardband.tables.propose.column_profiles import Profile
from guardband.tables.propose.columns import CARRIED, Columns, Seen, Use, asked_for
from guardband.tables.propose.first_rows import is_figure
from guardband.tables.propose.flag_columns import (
    as_codes,
    as_direction,
    as_failed_check,
    as_flags,
    as_kinds_of_sample,
    as_remarks,
    as_signed_copy,
    as_signs,
    reconsider_sign,
)
from guardband.tables.propose.margins import is_summary
from guardband.tables.propose.unit_columns import (
    as_basis,
    as_factor,
    as_uncertainty_kind,
    as_units,
    find_detection_limit,
)
from guardband.tables.read.flags import FLAG_FIELDS, meanings

_ALIKE = ("uncertainty", "unit", "sample", "parameter")
# What a column may be, in the order in which it is tried: among results, and in a table of limits.
_OF_RESULTS = (
    as_failed_check,
    as_kinds_of_sample,
    as_flags,
    as_signs,
    as_direction,
    as_uncertainty_kind,
    as_units,
    as_basis,
    as_factor,
    as_remarks,
    as_signed_copy,
    as_codes,
)
_OF_LIMITS = (as_signs, as_direction, as_units)


def judge_contents(columns: Columns, profiles: Mapping[int, Profile]) -> dict[int, Use]:
    """What each free column is. Those that turn out to be fields are taken."""
    if (sign := reconsider_sign(columns)) is not None:
        _tell(sign, Use("field", ("direction",), tuple(columns.cells(sign))), columns)
    asked, uses = asked_for(columns), {}
    for at in columns.free:
        said = read_header(columns.headers[at])
        likely = said.likely or "flag" * (said.field == "qualifier")
        seen = Seen(at, columns.headers[at], likely, list(profiles[at].values), profiles[at].has_blanks)
        use = _for_one_result(_of_asked(seen, columns) if at in asked else _of_other(seen, columns), columns)
        if use.how == "field":
            columns.take(use.fields[0], at)
        uses[at] = use
        _tell(at, use, columns)
    find_detection_limit(columns)
    return uses


def _of_asked(seen: Seen, columns: Columns) -> Use:
    """A column by which a rule or a limit is chosen is understood, but may be a status as well."""
    use = as_flags(seen, columns) if seen.values else None
    return use if use and use.how == "field" else CARRIED


def _of_other(seen: Seen, columns: Columns) -> Use:
    by_values = _OF_RESULTS if columns.expected.anchor == "result" else _OF_LIMITS
    tests = (*(by_values if seen.values else ()), _alike, _figures)
    return next(filter(None, (test(seen, columns) for test in tests)), CARRIED)


def _for_one_result(use: Use, columns: Columns) -> Use:
    """In a row of several results, a flag that stands beside none of them may be meant for any."""
    name = use.fields[0] if use.how == "field" else ""
    if name not in FLAG_FIELDS or not columns.layout.wide or not columns.layout.wide.grouped:
        return use
    sided = tuple(value for value in use.values if meanings(value, name) & {"below", "above"})
    return Use("errors", (name,), use.values) if sided else use


def _tell(at: int, use: Use, columns: Columns) -> None:
    findings, key, name = columns.findings, columns.key(at), "".join(use.fields[:1])
    if use.how == "field" and use.values:
        findings.notices.append(Message("reading.column_used", header=key, meaning=Message(f"account.means_{name}")))
    elif use.how in ("doubt", "errors") and name:
        findings.doubts.append(Message("reading.column_unused", header=key, field=name, label=field_label(name)))
    elif use.how == "doubt":
        findings.doubts.append(Message("reading.column_unclear", header=key, values=use.values[:4]))
    elif use.how in ("figures_unjudged", "factor_unused", "basis_unstated"):
        findings.doubts.append(Message(f"reading.{use.how}", header=key, values=use.values[:4]))
    elif use.how not in ("field", "carried", "errors"):
        message = Message(f"reading.{use.how}", header=columns.headers[at], letter=column_letter(at))
        remedy = Message("reading.name_or_dismiss", field=name, letter=column_letter(at))
        findings.problems.append(Problem(message, columns.place, remedy))


def _alike(seen: Seen, columns: Columns) -> Use | None:
    """A header that resembles that of a field which has no column."""
    side = read_header(seen.header).side
    if side and columns.is_open(side) and columns.found.keys() & {"lower", "upper"}:
        return Use("limit_unread", (side,))
    sides = {read_header(header).side for header in columns.headers} - {""}
    if sides == {side} == {"lower"} and columns.has("limit") and columns.is_open(side):
        return Use("errors", (side,), minima) if (minima := tuple(filter(is_figure, seen.values))) else None
    if resembles(seen.header, "date"):
        return Use("dates_unread", ("date",)) if columns.expected.dated and columns.is_open("date") else None
    name = next((name for name in _ALIKE if resembles(seen.header, name) or seen.likely == name), "")
    name = name or {"error": "uncertainty", "place": "sample"}.get(seen.likely, "")
    if not name or seen.likely in FLAG_FIELDS or (name == "sample" and columns.expected.anchor != "result"):
        return None
    return Use("doubt", (name,)) if columns.is_open(name) else None


def _figures(seen: Seen, columns: Columns) -> Use | None:
    """Where results run across the page, figures that were not taken for results may be some."""
    wide = columns.layout.wide
    if not wide or not wide.grouped or columns.layout.path or is_carried(seen.header):
        return None
    is_other = (
        seen.likely in ("detection_limit", "sample", "place")
        or resembles(seen.header, "limit")
        or is_summary(seen.header)
    )
    return Use("figures_unjudged") if seen.values and all(map(is_figure, seen.values)) and not is_other else None
