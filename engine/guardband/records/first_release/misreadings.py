"""The ways in which release 1.0.0 misread a row, each with the sign of it that the input must show.

A difference that shows none of these signs is an alteration.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from guardband.base.names import fold
from guardband.base.vocabulary import regex
from guardband.judging.decision import Decision, trace_of
from guardband.judging.job import Job
from guardband.records.differences import Stored, differing
from guardband.tables.propose.row_filters import dittos
from guardband.tables.table import Row

# The codes of unreadable rows in release 1.0.0.
_ERRORS = frozenset((
    "not_a_number", "ambiguous_number", "number_too_long", "cell_too_long", "result_missing", "unreadable_result",
    "unknown_words", "unreadable_uncertainty", "negative_uncertainty", "unreadable_limit", "limits_reversed",
    "spreadsheet_error", "formula_without_value", "date_not_number", "fused_footnote", "several_values",
    "bounds_differ", "ambiguous_percent", "unit_mismatch", "units_differ", "unit_missing", "unreadable_date",
    "ambiguous_date", "uncertainties_differ", "limits_differ", "limit_contradicts_specification", "wrong_side",
    "not_positive", "k_differs", "range_reversed", "bound_missing", "unknown_qualifier", "qualifier_contradicts",
    "unknown_uncertainty_kind", "extra_cells", "broken_quotes", "calculation_failed", "ambiguous_parameter",
    "column_missing", "share_or_percent", "requirement_is_limit",
))  # fmt: skip
# Why the input itself now rules out a statement.
_WITHHELD = ("result_withdrawn", "quality_control", "missing_code", "placeholder_bound", "struck_through")
_TYPED = ("parameter", "unit", "result", "uncertainty", "limit", "k", "requirement")
_UNJUDGED = ("kind", "outcome", "risk", "probability_of_conformity", "acceptance_lower", "acceptance_upper")
_PLAIN_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_ESCAPE = re.compile(r"_x[0-9A-F]{4}_|~~")


@dataclass(frozen=True)
class Rereading:
    """One row as it was `recorded`, and as the `job` decides it `again`."""

    recorded: Stored
    again: Decision
    row: Row
    job: Job

    def typed(self, field: str) -> str:
        return self.job.decider.reader.typed(self.row, field)

    @property
    def in_workbook(self) -> bool:
        return bool(self.job.table.sheet)


def is_misread(row: Rereading) -> bool:
    """Whether known corrections account for every difference in what was read."""
    if row.recorded["sample"] != row.again.sample and not _label(row, "sample"):
        return False
    if row.recorded["verdict"] == "error":
        return _was_unreadable(row)
    if row.again.verdict == "error":
        return _is_unreadable_now(row)
    changed = differing(row.recorded, row.again.to_dict(), _SIGNS)
    if not changed:
        relabelled = row.recorded["sample"] != row.again.sample and row.recorded["verdict"] == row.again.verdict
        return relabelled or row.again.reason in _WITHHELD
    return all(_SIGNS[field](row, field) for field in changed)


def was_taken_for_a_total(job: Job, row: Row) -> bool:
    """It passed over any such row without a parameter, even one with its own limit."""
    labels = {fold(cell).rstrip(":") for cell in row.cells}
    return any(regex("@rows.total").fullmatch(label) for label in labels)


def was_taken_for_a_result(recorded: Stored, cells: list[str]) -> bool:
    """A summary, or a row that numbers the columns, was judged. The decision must be about these very cells."""
    texts = " / ".join(map(_tidy, cells))
    labelled = all(part in texts for part in _tidy(recorded["sample"]).split(" / "))
    return bool(cells) and labelled and _magnitudes(recorded["result"]) <= _magnitudes(texts)


def _tidy(text: str | None) -> str:
    return " ".join(_ESCAPE.sub("", text or "").split())


def _magnitudes(text: str | None) -> set[float]:
    return {float(number.replace(",", ".")) for number in _PLAIN_NUMBER.findall(_tidy(text))}


def _stood_for_the_cell_above(text: str | None) -> bool:
    return any(part in dittos() for part in (text or "").split(" / "))


def _was_unreadable(row: Rereading) -> bool:
    """Such a decision holds its cells as typed, and says nothing of them."""
    recorded = row.recorded
    if recorded["reason"] not in _ERRORS or any(recorded[name] is not None for name in _UNJUDGED):
        return False
    blamed = recorded["reason"].removeprefix("unreadable_")
    if blamed in _TYPED and _PLAIN_NUMBER.fullmatch(recorded[blamed] or ""):
        return False
    return all(_is_as_typed(row, field) for field in _TYPED)


def _is_as_typed(row: Rereading, field: str) -> bool:
    then, now = row.recorded[field], row.typed(field)
    shown_otherwise = row.in_workbook and _magnitudes(then) == _magnitudes(now)
    return _tidy(then) == _tidy(now) or _stood_for_the_cell_above(then) or shown_otherwise


def _is_unreadable_now(row: Rereading) -> bool:
    """A formula never calculated, a cell struck through in part, a new kind of error, or Mg taken for mg."""
    reason = row.again.reason
    if reason == "formula_without_value":
        return row.in_workbook
    if row.in_workbook and any("~~" in cell for cell in row.row.cells):
        return True
    unit = row.recorded["unit"] or ""
    is_new = reason not in _ERRORS or (reason == "unit_mismatch" and unit != unit.lower())
    return is_new and _magnitudes(row.recorded["result"]) <= _magnitudes(row.typed("result"))


def _label(row: Rereading, field: str) -> bool:
    """Stray spaces and escapes, a ditto mark, or a sample that is now filled in or found."""
    then, now = row.recorded[field], getattr(row.again, field)
    if field == "sample" and then is None:
        return any(notice.code.startswith("sample_") for notice in row.job.notices)
    return _tidy(then) == _tidy(now) or _stood_for_the_cell_above(then) or _is_another_entry(row)


def _is_another_entry(row: Rereading) -> bool:
    """The parameter itself was misread, so whatever a specification gives for it may differ."""
    return row.recorded["parameter"] != row.again.parameter and _stood_for_the_cell_above(row.recorded["parameter"])


def _result(row: Rereading, field: str) -> bool:
    """Words that are now understood, a placeholder zero under a flag, or a workbook's number format."""
    then = row.recorded["result"]
    if row.recorded["reason"] == "not_numeric":
        return _tidy(then) == _tidy(row.typed("result"))
    if then.startswith("<") and _magnitudes(then) == _magnitudes(row.typed("result")) == {0}:
        return True
    shown_as_bound = then.startswith(("<", ">")) and not (row.again.result or "").startswith(("<", ">"))
    return row.in_workbook and (shown_as_bound or _magnitudes(then) == _magnitudes(row.again.result))


def _unit(row: Rereading, field: str) -> bool:
    """An m in the Symbol font is µ."""
    then, now = row.recorded["unit"] or "", row.again.unit or ""
    return _label(row, field) or (row.in_workbook and then == now.replace("µ", "m"))


def _from_the_entry(row: Rereading, field: str) -> bool:
    return _is_another_entry(row) or _lost_its_entry(row)


def _lost_its_entry(row: Rereading) -> bool:
    """Co is not CO; and an entry may now have conditions."""
    trace, name = trace_of(row.again), row.recorded["parameter"] or ""
    if not trace or trace.basis.entry or not trace.basis.specification:
        return False
    return any(fold(known) == fold(name) for entry in trace.basis.specification.entries for known in entry.names)


def _limit(row: Rereading, field: str) -> bool:
    """A permissible error is two-sided, a table of limits may tell their side, and the limit's unit may be µ."""
    trace, then, now = trace_of(row.again), row.recorded["limit"], row.again.limit
    specification = trace.basis.specification if trace else None
    if then is None:
        return _from_the_entry(row, field) or bool(trace and trace.basis.requirement.words)
    if row.in_workbook and "µ" in row.typed("limit") + row.typed("limit_unit") + row.typed("unit"):
        return _digits(then) == _digits(now)
    sided = row.job.table.calibration or bool(
        specification and specification.document is None and specification.notices
    )
    return _from_the_entry(row, field) or (sided and _magnitudes(then) == _magnitudes(now))


def _digits(text: str | None) -> list[str]:
    return [number.replace(".", "").strip("0") for number in _PLAIN_NUMBER.findall(text or "")]


_SIGNS: dict[str, Callable[[Rereading, str], bool]] = {
    "parameter": _label,
    "date": _label,
    "unit": _unit,
    "result": _result,
    "limit": _limit,
    **dict.fromkeys(("uncertainty", "k", "measured", "requirement", "policy", "edition", "settings"), _from_the_entry),
}
