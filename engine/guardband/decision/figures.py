"""The figures that go with a verdict: acceptance limits, risks, named values and notes."""

from dataclasses import replace
from typing import Any

from guardband.decision.calculator import Calculation
from guardband.decision.case import UPPER, Side, UncertaintyMissing
from guardband.decision.edges import edge_at
from guardband.decision.evaluator import locate
from guardband.decision.rule import Rule, RuleZone
from guardband.decision.working import Working
from guardband.formulas.compiling import CalculationFailed, ValueMissing
from guardband.formulas.parsing import Formula
from guardband.policy.model import DECLARED, PASSING
from guardband.quantities.exact import Number, as_float, shift
from guardband.quantities.model import Limit, Measurement
from guardband.quantities.writing import percent_as_printed


def judge(rule: Rule, measurement: Measurement, limit: Limit | None) -> Working:
    """The whole decision on one result."""
    working = locate(rule, measurement, limit)
    if working.zone is None:
        return working
    try:
        add_risks(rule, working)
        _add_acceptance(rule, working)
        _add_notes(rule, working)
    except CalculationFailed as failure:
        return working.broken(failure.formula)
    for name, calculation in rule.let:
        try:
            working.values += ((name, calculation(working.sides[0])),)
        except (ValueMissing, CalculationFailed):
            working.values += ((name, None),)
    return working


def exceeds(risk: float, declared: Number) -> bool:
    """Whether a computed risk is above a declared one at the precision printed."""
    return risk > as_float(declared) and shift(percent_as_printed(risk), -2) > declared


def _if_known(calculation: Calculation, side: Side) -> Any:
    try:
        return calculation(side)
    except UncertaintyMissing:
        return None


def _probability(value: Number | None, formula: Formula | None) -> Number | None:
    if value is not None and formula and not 0 <= value <= 1:
        raise CalculationFailed(formula)
    return value


def add_risks(rule: Rule, working: Working) -> None:
    """The computed risk is the probability that this decision is wrong, unless the zone has a formula for it."""
    zone, nearer = rule.zones[working.zone_index], working.sides[0]
    if nearer.case.limit.kind == DECLARED:
        risk = _probability(_if_known(zone.risk, nearer), zone.zone.risk) if zone.risk else None
        working.risk = None if risk is None else float(risk)
    elif nearer.case.uncertainty:
        working.conformity, outside = nearer.case.chances()
        if zone.risk:
            risk = _probability(zone.risk(nearer), zone.zone.risk)
            working.risk = None if risk is None else float(risk)
        elif working.kind:
            working.risk = outside if working.verdict in PASSING else working.conformity
    working.declared_risk, working.declared_bound = promise = zone.promise or _promise(zone, nearer)
    if working.risk and promise[0] is not None and exceeds(working.risk, promise[0]):
        working.notes += ("declared_risk_exceeded",)


def _promise(zone: RuleZone, side: Side) -> tuple[Number | None, str]:
    for when, declared, figure in zone.declared:
        if when is None or _if_known(when, side):
            return _probability(_if_known(figure, side), declared.formula), declared.bound
    return None, ""


def _add_acceptance(rule: Rule, working: Working) -> None:
    if rule.accepting < 0:
        return
    working.accepting = zone = rule.zones[rule.accepting]
    if zone.edge == "conformity":
        working.threshold = working.sides[0].edges[rule.accepting]
    else:
        working.guard_band = working.sides[0].edges[rule.accepting]
    lower = upper = None
    for side in working.sides:
        if side.sign == UPPER:
            upper = edge_at(rule, side, rule.accepting)
        else:
            lower = edge_at(rule, side, rule.accepting)
    if upper is None and lower is None:
        empty = working.zone_index > rule.accepting
    else:
        empty = upper is not None and lower is not None and (lower > upper or (lower == upper and not zone.included))
    if empty and working.verdict != "pass":
        working.notes += ("acceptance_zone_empty",)
    else:
        working.acceptance_lower, working.acceptance_upper = lower, upper


def _add_notes(rule: Rule, working: Working) -> None:
    nearer = working.sides[0]
    case, model, spread = nearer.case, rule.model, nearer.case.uncertainty
    if case.rescaled_k:
        working.notes += ("uncertainty_rescaled",)
    if model.k and spread and spread.k and not model.covers(spread.k):
        working.notes += ("k_ignored",)
    if spread and spread.dof and (not model.student or model.distribution == "rectangular"):
        working.notes += ("dof_ignored",)
    if spread and not (spread.plus or spread.minus) and case.x and rule.has_guard_band:
        working.notes += ("uncertainty_zero",)
    if (case.limit.lower_strict or case.limit.upper_strict) and not (nearer.margin and working.sides[-1].margin):
        inclusive = replace(case.limit, lower_strict=False, upper_strict=False)
        if locate(rule, working.measurement, inclusive).verdict != working.verdict:
            working.notes += ("strict_limit_decided",)
    for note, when in rule.notes:
        if _if_known(when, nearer):
            working.notes += (note.code,)
