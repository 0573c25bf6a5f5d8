"""Deciding one result, whether it was typed or stands in a row."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from types import MappingProxyType
from typing import Any, NamedTuple

from guardband.base.descriptions import described_by
from guardband.base.messages import Message
from guardband.base.problems import Place, Unreadable
from guardband.core.formulas.operators import Value
from guardband.core.quantities.exact import as_float
from guardband.core.quantities.fields import Hint
from guardband.core.quantities.measurement import Measurement
from guardband.core.quantities.number_text import typed, write_result, write_uncertainty
from guardband.core.quantities.numerals import DECIMAL_MARKS
from guardband.core.quantities.result import Result, in_typed_field, measure_or_words, typed_result
from guardband.core.quantities.word_limits import WordLimit, tells_presence
from guardband.core.rules.evaluator import judge_or_raise
from guardband.core.rules.working import Working
from guardband.judging.applied_rule import AppliedRule
from guardband.judging.basis import Basis, Known, Source, basis_for
from guardband.judging.counts import count_finding
from guardband.judging.criteria import Criteria
from guardband.judging.decision import Decision, Trace
from guardband.judging.supplements import (
    finding,
    has_calculated_limit,
    how_limit_calculated,
    subject_of,
)

_SMALLEST_FLOAT, _LARGEST_FLOAT = Decimal("-1e300"), Decimal("1e300")
# Reasons that have words of their own, but a code in common with others.
_BROADER_REASONS = {
    "member_censored": "censored_result",
    "conditions_unmet": "limit_missing",
    "member_loq_too_high": "limit_outside_range",
}

# What a decision repeats as typed where it could not be made.
_TYPED_FIELDS = ("parameter", "unit", "result", "uncertainty", "limit", "k", "requirement")


class Origin(NamedTuple):
    """Where a result stands and whose it is. `extra` holds the cells that are only carried along to the output."""

    row: int | None = None
    column: str | None = None
    sample: str | None = None
    date: str | None = None
    extra: Mapping[str, str] = MappingProxyType({})


class Decider:
    """Finds the limit and the rule for a result, and turns the rule's working into a decision.

    `known` gives the other results of a sample that a calculated limit needs.
    """

    def __init__(self, criteria: Criteria, source: Source) -> None:
        self.criteria = criteria
        self.basis = lru_cache(maxsize=4096)(partial(basis_for, criteria, source))
        self.known: Callable[[Origin, Basis], Known] = lambda origin, basis: ()

    def measure(self, result: Result, origin: Origin) -> tuple[Basis, Measurement, tuple[str, ...]]:
        """The result's basis, its measurement, and the notes on that."""
        basis = self.basis(result.fields, result.cell.unit)
        if basis.needs:
            basis = self.basis(result.fields, result.cell.unit, self.known(origin, basis))
        return basis, *measure_for(result, basis)

    def word(self, basis: Basis, working: Working) -> str:
        if working.kind and not working.zone:
            return finding(self.criteria, working, basis.subject)
        writer = basis.applied.writer if basis.applied else self.criteria.refusals
        if working.kind and has_calculated_limit(basis):
            stated = writer.sentence(working, subject_of(basis, self.criteria.lang))
            return f"{stated} {how_limit_calculated(self.criteria, basis)}"
        return writer.sentence(working, basis.subject)

    def decision(self, origin: Origin, trace: Trace, statement: str) -> Decision:
        subject = trace.basis.subject
        decision = Decision(origin.row, origin.sample, subject.parameter or None, subject.unit or None)
        decision.column, decision.date, decision.extra = origin.column, subject.date or origin.date, origin.extra or {}
        decision.limit, decision.requirement = trace.basis.requirement.written, subject.requirement or None
        decision.statement, decision._lang, decision._trace = statement, self.criteria.lang, trace
        _add_figures(decision, trace.working)
        _add_verdict(decision, trace.working)
        return _with_rule(decision, trace.basis.applied)

    def error(self, origin: Origin, code: str, message: Message, **fields: Any) -> Decision:
        """The decision on a result that cannot be read or calculated. Its statement says why."""
        lang = self.criteria.lang
        labels: dict[str, Any] = origin._asdict() | {"extra": dict(origin.extra)}
        return Decision(**labels, **fields, reason=code, statement=message.text(lang), _lang=lang, _error=message)

    def unreadable(
        self, origin: Origin, code: str, message: Message, text_of: Callable[[str], str], basis: Basis | None
    ) -> Decision:
        """An error that repeats the result's fields as typed, and names the rule where that is known."""
        option, texts = self.criteria.option, {name: text_of(name) or None for name in _TYPED_FIELDS}
        asked = self.criteria.applied(option, "option", self.criteria.day) if option else None
        return _with_rule(self.error(origin, code, message, **texts), basis.applied if basis else asked)


def decide_typed(criteria: Criteria, texts: Mapping[str, str], others: Mapping[str, str] | None = None) -> Decision:
    """Decide one result from its fields as they were typed. `others` are further values, by name."""
    decider, others, basis = Decider(criteria, Source()), others or {}, None
    sample = " ".join(texts.get("sample", "").split()) or None
    origin = Origin(sample=sample, extra={name: text for name, text in others.items() if name})
    decimal_mark = DECIMAL_MARKS.get(criteria.request.decimal_mark or "")
    if criteria.methods:
        texts = {**texts, "method": next((others[name] for name in others if described_by(name) == "method"), "")}
    result = typed_result(texts, decimal_mark, criteria.lang, **_further_cells(criteria.headers, texts, others))
    try:
        basis, measurement, notes = decider.measure(result, origin)
        working = judge_by(basis, measurement, notes)
    except Unreadable as error:
        return decider.unreadable(origin, error.message.code, in_typed_field(error), result.fields.__getitem__, basis)
    return decider.decision(origin, Trace(basis, working), decider.word(basis, working))


def _further_cells(wanted: list[str], texts: Mapping[str, str], others: Mapping[str, str]) -> dict[str, Any]:
    """The typed values that a rule or a limit depends on. Their names are read as headers are: `T [°C]`."""
    if not wanted:
        return {}
    from guardband.tables.headers import column_asked_for
    from guardband.tables.propose.header_words import name_and_unit, read_header

    names, values = [*texts, *others], [*texts.values(), *others.values()]
    find = partial(column_asked_for, names, [name_and_unit(name)[0] for name in names], place=Place(""))
    places = {name: names.index(name) if name in texts else find(name) for name in wanted}
    found = {name: at for name, at in places.items() if at is not None}
    cell_units = {name: read_header(names[at]).unit for name, at in found.items()}
    return {
        "cells": {name: values[at].strip() for name, at in found.items()},
        "cell_units": cell_units,
        "hints": {name: Hint(unit) for name, unit in cell_units.items()},
    }


def measure_for(result: Result, basis: Basis) -> tuple[Measurement, tuple[str, ...]]:
    """The result as a measurement in its requirement's unit, or as words; and the notes on it."""
    requirement = basis.requirement
    in_words = bool(requirement.words) or (requirement.counts and not basis.reason and tells_presence(result.text))
    measurement, notes = measure_or_words(result, requirement.method, requirement.limit, in_words=in_words)
    if basis.listed and not (basis.entry and basis.entry.uncertainty):
        notes = tuple(
            "uncertainty_from_methods" if each == "uncertainty_from_specification" else each for each in notes
        )
    return measurement, notes


def judge_by(basis: Basis, measurement: Measurement, notes: tuple[str, ...], withheld: str = "") -> Working:
    """Judge by the basis's rule or its limit in words, unless the file or the basis rules out a statement."""
    requirement = basis.requirement
    if withheld or basis.reason:
        working = Working(measurement, requirement.limit).refused(withheld or basis.reason)
    elif requirement.words:
        working = _by_words(requirement.words, measurement, basis.subject.parameter)
    elif requirement.counts and (counted := count_finding(basis, measurement)):
        working = counted
    else:
        assert basis.applied is not None
        working = judge_or_raise(basis.applied.rule, measurement, requirement.limit)
    if notes and basis.may_repeat:
        notes = tuple(note for note in notes if note != "parameter_repeated")
    working.notes += basis.notes + notes
    return working


def _add_figures(decision: Decision, working: Working) -> None:
    decision.result = write_result(working.measurement)
    decision.measured = None if working.measured is None else typed(working.measured)
    if uncertainty := working.measurement.uncertainty:
        decision.uncertainty = write_uncertainty(uncertainty)
        decision.k = typed(uncertainty.k) if uncertainty.k else None
    for name, value in working.values:
        decision.values[name] = _as_data(value)


def _add_verdict(decision: Decision, working: Working) -> None:
    decision.verdict, decision.kind, decision.notes = working.verdict, working.kind, working.notes
    decision.outcome = working.zone.outcome if working.zone else None
    decision.reason = working.reason and _BROADER_REASONS.get(working.reason, working.reason)
    decision.acceptance_lower, decision.acceptance_upper = working.acceptance_lower, working.acceptance_upper
    decision.probability_of_conformity, decision.risk = working.conformity, working.risk
    decision.declared_risk = None if working.declared_risk is None else as_float(working.declared_risk)


def _with_rule(decision: Decision, applied: AppliedRule | None) -> Decision:
    if applied:
        rule = applied.rule
        decision.policy, decision.edition, decision.settings = rule.policy.id, rule.policy.edition, rule.settings
        decision.policy_source, decision.policy_digest = applied.source, applied.edition.digest
    return decision


def _by_words(limit: WordLimit, measurement: Measurement, parameter: str) -> Working:
    verdict, remark = limit.judge(measurement.words, measurement.unit, parameter)
    if verdict == "no_statement":
        return Working(measurement, None).refused(remark)
    return Working(measurement, None, (remark,) if remark else (), verdict=verdict, kind="statement")


def _as_data(value: Value | None) -> float | bool | str | None:
    if type(value) is Decimal or type(value) is Fraction:
        return float(value) if _SMALLEST_FLOAT < value < _LARGEST_FLOAT else None
    return value if isinstance(value, bool | str) else None
