"""The figures that go with a verdict: acceptance limits, risks, named values and notes."""

from typing import Any

from guardband.decision.edges import edge_at
from guardband.decision.evaluator import locate
from guardband.decision.judgement import Judgement
from guardband.decision.row import UPPER, Side, UncertaintyMissing
from guardband.decision.rule import Calculation, Rule, RuleZone
from guardband.formulas.compiling import CalculationFailed
from guardband.formulas.parsing import Formula
from guardband.policy.model import PASSING
from guardband.quantities.exact import Number, as_float, shift
from guardband.quantities.model import Limit, Measurement
from guardband.quantities.writing import percent_as_printed


def judge(rule: Rule, measurement: Measurement, limit: Limit | None) -> Judgement:
    """The whole decision on one result."""
    found = locate(rule, measurement, limit)
    if found.zone is None:
        return found
    try:
        add_risks(rule, found)
        _add_acceptance(rule, found)
        _add_notes(rule, found)
    except CalculationFailed as failure:
        return found.broken(failure.formula)
    for name, calculation in rule.let:
        try:
            found.values += ((name, calculation(found.sides[0])),)
        except (UncertaintyMissing, CalculationFailed):
            found.values += ((name, None),)
    return found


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


def add_risks(rule: Rule, found: Judgement) -> None:
    """The computed risk is the probability that this decision is wrong, unless the zone has a formula for it."""
    zone, nearer = rule.zones[found.zone_index], found.sides[0]
    if nearer.row.uncertainty:
        found.conformity, outside = nearer.row.chances()
        if zone.risk:
            risk = _probability(zone.risk(nearer), zone.zone.risk)
            found.risk = None if risk is None else float(risk)
        elif found.kind:
            found.risk = outside if found.verdict in PASSING else found.conformity
    found.declared_risk, found.declared_bound = promise = zone.promise or _promise(zone, nearer)
    if found.risk and promise[0] is not None and exceeds(found.risk, promise[0]):
        found.notes += ("declared_risk_exceeded",)


def _promise(zone: RuleZone, side: Side) -> tuple[Number | None, str]:
    for when, declared, figure in zone.declared:
        if when is None or _if_known(when, side):
            return _probability(_if_known(figure, side), declared.formula), declared.bound
    return None, ""


def _add_acceptance(rule: Rule, found: Judgement) -> None:
    if rule.accepting < 0:
        return
    zone = rule.zones[rule.accepting]
    if zone.edge == "conformity":
        found.threshold = found.sides[0].edges[rule.accepting]
    else:
        found.guard_band = found.sides[0].edges[rule.accepting]
    lower = upper = None
    for side in found.sides:
        if side.sign == UPPER:
            upper = edge_at(rule, side, rule.accepting)
        else:
            lower = edge_at(rule, side, rule.accepting)
    if upper is None and lower is None:
        empty = found.zone_index > rule.accepting
    else:
        empty = upper is not None and lower is not None and (lower > upper or (lower == upper and not zone.included))
    if empty and found.verdict != "pass":
        found.notes += ("acceptance_zone_empty",)
    else:
        found.acceptance_lower, found.acceptance_upper = lower, upper


def _add_notes(rule: Rule, found: Judgement) -> None:
    nearer = found.sides[0]
    row, model = nearer.row, rule.model
    if row.rescaled_k:
        found.notes += ("uncertainty_rescaled",)
    if model.k and row.uncertainty and row.uncertainty.k and not model.covers(row.uncertainty.k):
        found.notes += ("k_ignored",)
    if row.uncertainty and row.uncertainty.dof and (not model.student or model.distribution == "rectangular"):
        found.notes += ("dof_ignored",)
    if not (nearer.margin and found.sides[-1].margin) and (row.limit.lower_strict or row.limit.upper_strict):
        inclusive = row.limit._replace(lower_strict=False, upper_strict=False)
        if locate(rule, found.measurement, inclusive).verdict != found.verdict:
            found.notes += ("strict_limit_decided",)
    for note, when in rule.notes:
        if _if_known(when, nearer):
            found.notes += (note.code,)
