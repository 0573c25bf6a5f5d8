"""Checking a recorded decision by itself: its verdict and sentence must follow from its own figures and rule."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

from guardband.base.problems import GuardbandError, Unreadable
from guardband.core.quantities.exact import EXACT, ONE, ZERO, places_of, shift
from guardband.core.quantities.fields import Fields
from guardband.core.quantities.measurement import Measurement, Uncertainty
from guardband.core.quantities.notation import read_limit, read_result, read_uncertainty
from guardband.core.quantities.numerals import Marks, declared_marks
from guardband.core.rules.working import Working
from guardband.core.wording.figures import FIGURES
from guardband.core.wording.statements import StatementWriter, Subject
from guardband.judging.basis import Source
from guardband.judging.criteria import Criteria, Request
from guardband.judging.decider import Decider, Origin, judge_by
from guardband.judging.decision import Decision, Trace, trace_of
from guardband.records.differences import Stored, differing
from guardband.records.record import Record
from guardband.tables.formats.files import grids_of
from guardband.tables.formats.signatures import kind_of

_POINT = Marks(".")
_FIGURES = ("result", "uncertainty", "k", "limit", "unit")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_CUT_AT = 15
_BLANK = "\ue000"
# What the product prints into a sentence, and another release may print otherwise.
_PRINTED = (*FIGURES, *Subject._fields, "labelled", "guard_band", "parameters", "values", "shares")


class RecordedFigures:
    """Judges again from what a decision says was read, whatever this release would read in the input."""

    def __init__(self, record: Record) -> None:
        self.record, self.catalogue = record, record.catalogue()
        self._decider = lru_cache(maxsize=256)(self._make_decider)

    def _make_decider(self, reference: str, settings: tuple[tuple[str, str], ...]) -> Decider:
        request = Request(reference, settings=dict(settings), lang=self.record.request.lang)
        return Decider(Criteria(request, self.catalogue), Source())

    def bear_out(self, recorded: Stored, again: Decision | None) -> bool:
        """`again` is this release's decision on the same result, if it makes one."""
        is_read = recorded["verdict"] == "error" or (again and again.result == recorded["result"])
        if not (is_read or self._is_in_the_input(recorded)):
            return False
        if recorded["verdict"] in ("no_statement", "error"):
            return bool(recorded["reason"]) and recorded["kind"] is None
        if recorded["reason"] or not (recorded["kind"] and recorded["limit"]):
            return False
        if not _is_numeric(recorded["limit"]):
            # No policy judges words and sampling plans, so the same figures can only give the same verdict.
            is_read_alike = again and again.kind and all(getattr(again, name) == recorded[name] for name in _FIGURES)
            return not is_read_alike or bool(again and again.verdict == recorded["verdict"])
        try:
            return any(self._gives(recorded, measurement, again) for measurement in _measurements(recorded, again))
        except Unreadable:
            return False

    def _gives(self, recorded: Stored, measurement: Measurement, again: Decision | None) -> bool:
        decider = self._decider(f"{recorded['policy']}@{recorded['edition']}", tuple(recorded["settings"].items()))
        basis = decider.basis(Fields({name: recorded[name] or "" for name in ("limit", "unit")}, _POINT), "")
        working = judge_by(basis, measurement, ())
        own = decider.decision(Origin(), Trace(basis, working), "").to_dict()
        if basis.applied is None or differing(recorded, own, ("verdict", "kind", "outcome", "policy_digest")):
            return False
        is_worded_alike = again and (again.statement, again.verdict) == (recorded["statement"], recorded["verdict"])
        # A calculated result that claims no risk is not worded by its rule.
        if is_worded_alike or (recorded.get("members") and recorded["risk"] is None):
            return True
        working.notes = tuple(recorded["notes"])
        contract = self.record.request.contract or ""
        named = {name: recorded[name] or "" for name in ("parameter", "requirement")}
        subject = basis.subject._replace(**named, contract=contract, date=contract and recorded["date"])
        return _is_worded_by(basis.applied.writer, working, subject, recorded, self._has_formulas)

    @cached_property
    def _has_formulas(self) -> bool:
        """Whether some limit is calculated, which a further sentence then tells."""
        return any(entry.formulas for each in self.record.criteria().specifications for entry in each.entries)

    @cached_property
    def _numbers(self) -> dict[int, set[Decimal]] | None:
        """Those in each line of a text file. What a workbook's cell holds depends on how it is read."""
        source = self.record.manifest["input"]
        path = self.record.members[source["member"]]
        if kind_of(path) != "text":
            return None
        numbers: dict[int, set[Decimal]] = {}
        with suppress(GuardbandError):
            for grid in grids_of(path, source["name"], [], encoding=self.record.request.encoding):
                for row, cells in grid.lines():
                    if any("\n" in cell for cell in cells):
                        # Where a cell runs over lines, another release may have numbered the rows otherwise.
                        return None
                    numbers.setdefault(row, set()).update(*map(_numbers_in, cells))
        return numbers or None

    def _is_in_the_input(self, recorded: Stored) -> bool:
        """A plain result must stand in its row, or be the difference of two numbers there, as an error is."""
        result = (recorded["result"] or "").removeprefix("-")
        if not (recorded["row"] and _NUMBER.fullmatch(result)) or recorded.get("members") or self._numbers is None:
            return True
        numbers = self._numbers.get(recorded["row"], set()) | {ZERO}
        return any(step(each, Decimal(result)) in numbers for each in numbers for step in (EXACT.add, _apart))


def _apart(first: Decimal, second: Decimal) -> Decimal:
    return EXACT.subtract(first, second).copy_abs()


def _is_numeric(limit: str) -> bool:
    try:
        return read_limit(limit, _POINT)[0] is not None
    except Unreadable:
        return False


def _numbers_in(cell: str) -> set[Decimal]:
    """Under any reading of the marks, and without their signs."""
    numbers = {Decimal(text.replace(",", ".")) for text in _NUMBER.findall(cell[:200])}
    for mark in ".,":
        with suppress(Unreadable):
            numbers.add((read_result(cell.strip(), declared_marks(mark)).value or ZERO).copy_abs())
    return numbers


def _measurements(recorded: Stored, again: Decision | None) -> Iterator[Measurement]:
    """The recorded one; then with what a record does not print, as read today: the range and the degrees of freedom."""
    unit = recorded["unit"] or ""
    cell, (uncertainty, _) = (
        read_result(recorded["result"], _POINT),
        read_uncertainty(recorded["uncertainty"] or "", _POINT),
    )
    uncertainty = uncertainty and replace(uncertainty, k=Decimal(recorded["k"]) if recorded["k"] else None)
    yield Measurement(cell.value, uncertainty, unit, cell.censored)
    if recorded.get("members") and uncertainty is None:
        yield Measurement(cell.value, Uncertainty(ZERO, ZERO), unit)
    if recorded.get("members") and cell.value and len(cell.value.as_tuple().digits) >= _CUT_AT:
        # A calculated result without end was recorded cut, so its last digit may hide the side of a tie.
        last = shift(ONE, -places_of(cell.value))
        yield from (Measurement(EXACT.add(cell.value, step), uncertainty, unit) for step in (last, last.copy_negate()))
    if again and (trace := trace_of(again)):
        today = trace.working.measurement
        uncertainty = uncertainty and replace(uncertainty, dof=today.uncertainty.dof if today.uncertainty else None)
        yield Measurement(cell.value, uncertainty, unit, cell.censored, today.range)


def _is_worded_by(
    writer: StatementWriter, working: Working, subject: Subject, recorded: Stored, has_formulas: bool
) -> bool:
    """Whether the statement has the wording's own words for this verdict, whatever stands in its blanks."""
    names, text = writer.names(working, subject), recorded["statement"]
    blanked = names | {name: _blanked(names[name]) for name in _PRINTED if name != "limit_kind"}
    has_more = writer.completes or bool(recorded.get("members")) or has_formulas
    for context in (names, blanked | {"guard_band": _BLANK}, blanked | {"guard_band": ""}):
        with suppress(GuardbandError):
            pattern = writer.wording.as_written(context, writer.rule)
            if _fits(text, (f"{_BLANK}{pattern}{_BLANK}" if has_more else pattern).split(_BLANK)):
                return True
    return False


def _blanked(value: object) -> object:
    return {name: _blanked(each) for name, each in value.items()} if isinstance(value, dict) else value and _BLANK


def _fits(text: str, parts: list[str]) -> bool:
    """Whether the text is these parts in order, with anything between them."""
    at = 0
    for part in parts:
        if (found := text.find(part, at)) < 0:
            return False
        at = found + len(part)
    return text.startswith(parts[0]) and text.endswith(parts[-1])
