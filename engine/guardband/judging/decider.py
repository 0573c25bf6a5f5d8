"""The way of one row to its decision. Every row takes it, from a file or typed by hand."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial

from guardband.base.problems import Unreadable
from guardband.core.formulas.operators import Value
from guardband.core.quantities.exact import as_float
from guardband.core.quantities.measurement import Measurement
from guardband.core.quantities.number_text import typed, write_result, write_uncertainty
from guardband.core.quantities.word_limits import WordLimit, names_portion
from guardband.core.rules.evaluator import judge
from guardband.core.rules.working import Working
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.basis import Basis, Known, basis_for
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision, Trace
from guardband.judging.supplements import finding
from guardband.tables.formats.grid import column_letter
from guardband.tables.layout import DECIMAL_MARKS
from guardband.tables.read.measurements import measure
from guardband.tables.read.result_steps import Result
from guardband.tables.read.results import ResultReader
from guardband.tables.table import Row, Table, single_row

_SMALLEST_FLOAT, _LARGEST_FLOAT = Decimal("-1e300"), Decimal("1e300")
# Reasons that have words of their own, but a code in common with others.
_BROADER_REASONS = {"member_censored": "censored_result", "conditions_unmet": "limit_missing"}


class Decider:
    """`known` gives the results of a sample that a calculated limit needs."""

    def __init__(self, criteria: Criteria, table: Table, known: Callable[[str, Basis], Known] = lambda *_: ()) -> None:
        self.criteria, self.known = criteria, known
        self.reader = ResultReader(table, criteria.headers, dated=bool(criteria.contract))
        self.basis = lru_cache(maxsize=4096)(partial(basis_for, criteria, table))

    def decide(self, row: Row) -> Decision:
        return self.decide_all([row])[0]

    def decide_all(self, rows: Sequence[Row]) -> list[Decision]:
        """Each step is taken for all the rows before the next, which is about 2 % faster than row after row."""
        decisions = [self.begun(row) for row in rows]
        read, judged = [], []
        for row, decision in zip(rows, decisions, strict=True):
            try:
                read.append((row, decision, self._read(row)))
            except Unreadable as error:
                self._spoil(decision, row, error)
        for row, decision, (basis, (measurement, notes), withheld) in read:
            try:
                judged.append((decision, Trace(basis, self.judge(basis, measurement, notes, withheld), row)))
            except Unreadable as error:
                self._spoil(decision, row, error, basis)
        for decision, trace in judged:
            decision.statement = self.word(trace.basis, trace.working)
        for decision, trace in judged:
            _fill(decision, trace)
        return decisions

    def _read(self, row: Row) -> tuple[Basis, tuple[Measurement, tuple[str, ...]], str]:
        """The basis, the measurement with its notes, and any reason for which the file withholds a statement."""
        result = self.reader.result(row)
        basis = self.basis(result.fields, result.cell.unit)
        if basis.needs:
            basis = self.basis(result.fields, result.cell.unit, self.known(self.reader.labels(row)[0] or "", basis))
        return basis, self.measure(result, basis), result.withheld

    @staticmethod
    def measure(result: Result, basis: Basis) -> tuple[Measurement, tuple[str, ...]]:
        requirement = basis.requirement
        # `Not detected in 25 g` is no number, but is readable under any limit.
        if (requirement.words and result.text) or (result.fault and names_portion(result.text)):
            return Measurement(None, unit=requirement.method.unit, words=" ".join(result.text.split())), result.notes
        return measure(result, requirement.method, requirement.limit)

    @staticmethod
    def judge(basis: Basis, measurement: Measurement, notes: tuple[str, ...], withheld: str = "") -> Working:
        requirement = basis.requirement
        if withheld or basis.reason:
            working = Working(measurement, requirement.limit).refused(withheld or basis.reason)
        elif requirement.words:
            working = _by_words(requirement.words, measurement, basis.subject.parameter)
        else:
            assert basis.applied is not None
            working = judge(basis.applied.rule, measurement, requirement.limit)
        if failed := working.failed:
            raise Unreadable("notation.calculation_failed", formula=failed.text, place=failed.place)
        if notes and basis.may_repeat:
            notes = tuple(note for note in notes if note != "parameter_repeated")
        working.notes += basis.notes + notes
        return working

    def word(self, basis: Basis, working: Working) -> str:
        if basis.requirement.words and working.kind:
            return finding(self.criteria, working, basis.subject)
        return (basis.applied.writer if basis.applied else self.criteria.refusals).sentence(working, basis.subject)

    def decision(self, row: Row | None, trace: Trace, statement: str) -> Decision:
        """For a result that was judged and worded apart from the rows."""
        decision = self.begun(row)
        decision.statement = statement
        _fill(decision, trace)
        return decision

    def begun(self, row: Row | None) -> Decision:
        """Fields are assigned one by one: thirty keyword arguments would add a tenth to the time of a row."""
        decision = Decision()
        if row:
            decision.row = row.number or None
            decision.column = None if row.column is None else column_letter(row.column)
            decision.sample, decision.date, decision.extra = self.reader.labels(row)
        decision._lang = self.criteria.lang
        return decision

    def _spoil(self, decision: Decision, row: Row, error: Unreadable, basis: Basis | None = None) -> None:
        (message, column), criteria = self.reader.located(row, error), self.criteria
        asked = criteria.option and criteria.applied(criteria.option, "option", criteria.day)
        if applied := basis.applied if basis else asked:
            _name_rule(decision, applied)
        for field in ("parameter", "unit", "result", "uncertainty", "limit", "k", "requirement"):
            setattr(decision, field, self.reader.typed(row, field) or None)
        decision.column = None if column is None else column_letter(column)
        decision.reason, decision.statement = error.message.code, message.text(criteria.lang)


def _name_rule(decision: Decision, applied: AppliedRule) -> None:
    rule = applied.rule
    decision.policy, decision.edition, decision.settings = rule.policy.id, rule.policy.edition, rule.settings
    decision.policy_source, decision.policy_digest = applied.source, applied.edition.digest


def _fill(decision: Decision, trace: Trace) -> None:
    basis, working = trace.basis, trace.working
    subject, measurement, uncertainty = basis.subject, working.measurement, working.measurement.uncertainty
    if basis.applied:
        _name_rule(decision, basis.applied)
    decision.parameter = subject.parameter or None
    decision.date = subject.date or decision.date
    decision.unit = subject.unit or None
    decision.result = write_result(measurement)
    decision.measured = None if working.measured is None else typed(working.measured)
    decision.uncertainty = write_uncertainty(uncertainty) if uncertainty else None
    decision.k = typed(uncertainty.k) if uncertainty and uncertainty.k else None
    decision.limit = basis.requirement.written
    decision.requirement = subject.requirement or None
    decision.verdict, decision.kind, decision.notes = working.verdict, working.kind, working.notes
    decision.reason = working.reason and _BROADER_REASONS.get(working.reason, working.reason)
    decision.outcome = working.zone.outcome if working.zone else None
    decision.acceptance_lower, decision.acceptance_upper = working.acceptance_lower, working.acceptance_upper
    decision.probability_of_conformity, decision.risk = working.conformity, working.risk
    decision.declared_risk = None if working.declared_risk is None else as_float(working.declared_risk)
    for name, value in working.values:
        decision.values[name] = _as_data(value)
    decision._trace = trace


def _by_words(limit: WordLimit, measurement: Measurement, parameter: str) -> Working:
    verdict, remark = limit.judge(measurement.words, measurement.unit, parameter)
    if verdict == "no_statement":
        return Working(measurement, None).refused(remark)
    return Working(measurement, None, (remark,) if remark else (), verdict=verdict, kind="statement")


def _as_data(value: Value | None) -> float | bool | str | None:
    if type(value) is Decimal or type(value) is Fraction:
        return float(value) if _SMALLEST_FLOAT < value < _LARGEST_FLOAT else None
    return value if isinstance(value, bool | str) else None


def decide_one(criteria: Criteria, fields: Mapping[str, str], others: Mapping[str, str] | None = None) -> Decision:
    table = single_row(fields, others or {}, DECIMAL_MARKS.get(criteria.request.decimal_mark or ""), criteria.lang)
    return Decider(criteria, table).decide(next(table.rows()))
