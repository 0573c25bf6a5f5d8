"""The way of one row to its decision. Every row takes it, from a file or typed by hand."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial

from guardband.decision.figures import judge
from guardband.decision.working import Working
from guardband.formulas.operators import Value
from guardband.judging.applied import AppliedRule
from guardband.judging.basis import Basis, basis_for
from guardband.judging.criteria import Criteria
from guardband.judging.decisions import Decision, Trace
from guardband.problems import Unreadable
from guardband.quantities.exact import as_float
from guardband.quantities.writing import typed, write_result, write_uncertainty
from guardband.reading.formats.grid import column_letter
from guardband.reading.layout import DECIMAL_MARKS
from guardband.reading.meaning.measurements import measure
from guardband.reading.meaning.results import ResultReader
from guardband.reading.table import Row, Table, single_row

_SMALLEST_FLOAT, _LARGEST_FLOAT = Decimal("-1e300"), Decimal("1e300")


class Decider:
    def __init__(self, criteria: Criteria, table: Table) -> None:
        self.criteria = criteria
        self.reader = ResultReader(table, criteria.headers, dated=bool(criteria.contract))
        self._basis = lru_cache(maxsize=4096)(partial(basis_for, criteria, table))

    def decide(self, row: Row) -> Decision:
        try:
            result = self.reader.result(row)
            basis = self._basis(result.fields, result.cell.unit)
            measurement, notes = measure(result, basis.requirement.method)
        except Unreadable as error:
            return self._error(row, error)
        if result.withheld:
            working = Working(measurement, basis.requirement.limit).refused(result.withheld)
        elif basis.applied:
            working = judge(basis.applied.rule, measurement, basis.requirement.limit)
        else:
            working = Working(measurement, basis.requirement.limit).refused(basis.reason)
        if failed := working.failed:
            return self._error(
                row, Unreadable("notation.calculation_failed", formula=failed.text, place=failed.place), basis
            )
        working.notes += basis.notes + notes
        writer = basis.applied.writer if basis.applied else self.criteria.refusals
        return self._decision(row, basis, working, writer.sentence(working, basis.subject))

    def _decision(self, row: Row, basis: Basis, working: Working, statement: str) -> Decision:
        subject, measurement, uncertainty = basis.subject, working.measurement, working.measurement.uncertainty
        decision = self._begun(row, basis.applied)
        decision.parameter = subject.parameter or None
        decision.date = subject.date or decision.date
        decision.unit = subject.unit or None
        decision.result = write_result(measurement)
        decision.measured = None if working.measured is None else typed(working.measured)
        decision.uncertainty = write_uncertainty(uncertainty) if uncertainty else None
        decision.k = typed(uncertainty.k) if uncertainty and uncertainty.k else None
        decision.limit = basis.requirement.written
        decision.requirement = subject.requirement or None
        decision.verdict, decision.kind, decision.reason = working.verdict, working.kind, working.reason
        decision.outcome = working.zone.outcome if working.zone else None
        decision.acceptance_lower, decision.acceptance_upper = working.acceptance_lower, working.acceptance_upper
        decision.probability_of_conformity, decision.risk = working.conformity, working.risk
        decision.declared_risk = None if working.declared_risk is None else as_float(working.declared_risk)
        for name, value in working.values:
            decision.values[name] = _as_data(value)
        decision.notes, decision.statement = working.notes, statement
        decision._trace = Trace(basis, working)
        return decision

    def _error(self, row: Row, error: Unreadable, basis: Basis | None = None) -> Decision:
        (message, column), criteria = self.reader.located(row, error), self.criteria
        asked = criteria.option and criteria.applied(criteria.option, "option", criteria.day)
        decision = self._begun(row, basis.applied if basis else asked)
        for field in ("parameter", "unit", "result", "uncertainty", "limit", "k", "requirement"):
            setattr(decision, field, self.reader.typed(row, field) or None)
        decision.column = None if column is None else column_letter(column)
        decision.reason, decision.statement = error.message.code, message.text(criteria.lang)
        return decision

    def _begun(self, row: Row, applied: AppliedRule | None) -> Decision:
        """Fields are assigned one by one: thirty keyword arguments would add a tenth to the time of a row."""
        decision = Decision()
        decision.row = row.number or None
        decision.column = None if row.column is None else column_letter(row.column)
        decision.sample, decision.date, decision.extra = self.reader.labels(row)
        decision._lang = self.criteria.lang
        if applied:
            decision.policy, decision.edition = applied.rule.policy.id, applied.rule.policy.edition
            decision.settings, decision.policy_source = applied.rule.settings, applied.source
            decision.policy_digest = applied.edition.digest
        return decision


def _as_data(value: Value | None) -> float | bool | str | None:
    if type(value) is Decimal or type(value) is Fraction:
        return float(value) if _SMALLEST_FLOAT < value < _LARGEST_FLOAT else None
    return value if isinstance(value, bool | str) else None


def decide_one(criteria: Criteria, fields: Mapping[str, str], others: Mapping[str, str] | None = None) -> Decision:
    table = single_row(fields, others or {}, DECIMAL_MARKS.get(criteria.request.decimal_mark or ""))
    return Decider(criteria, table).decide(next(table.rows()))
