"""The one evaluator: which zone a result falls in or why there is no statement, and with what risk."""

import decimal
from dataclasses import replace
from decimal import Decimal
from typing import Any

from guardband.base.problems import Unreadable
from guardband.core.formulas.compiler import CalculationFailed, ValueMissing
from guardband.core.formulas.operators import whole
from guardband.core.formulas.parser import Formula
from guardband.core.policy.model import DECLARED, FAILING, PASSING
from guardband.core.quantities import units
from guardband.core.quantities.exact import Number, as_float, shift, significant, to_places
from guardband.core.quantities.measurement import LOWER, UPPER, Limit, Measurement
from guardband.core.quantities.number_text import percent_as_printed
from guardband.core.rules.calculator import Calculation
from guardband.core.rules.case import Case, CorrectedCase, Side, UncertaintyMissing, surplus
from guardband.core.rules.censoring import at_range_end, known_to_conform, range_covers
from guardband.core.rules.edges import edge_at
from guardband.core.rules.rule import Rule, RuleZone
from guardband.core.rules.working import Working


def locate(rule: Rule, measurement: Measurement, limit: Limit | None) -> Working:
    """The verdict without its figures. Reasons for no statement are tried in a fixed order."""
    policy = rule.policy
    working = Working(measurement, limit.under(policy.limits) if rule.recasts_limits and limit else limit)
    if measurement.range:
        working.measurement, working.notes = at_range_end(measurement)
        working.measured = measurement.value if working.notes else None
        measurement = working.measurement
    value, uncertainty, censored = measurement.value, measurement.uncertainty, measurement.censored
    if (limit := working.limit) is None:
        return working.refused("limit_missing")
    if value is None:
        return working.refused("not_numeric")
    if limit.kind not in policy.limits:
        return working.refused("limit_not_covered")
    if policy.units and not unit_covered(rule, measurement.unit):
        return working.refused("unit_not_covered")
    if censored and not rule.gives_opinions:
        return working.refused("censored_result")
    if censored and not range_covers(measurement, limit):
        return working.refused("limit_outside_range")
    if rule.lacks:
        return working.refused(rule.lacks)
    if rule.model.distribution == "lognormal" and value <= 0:
        return working.refused("distribution_not_applicable")
    if uncertainty is None and (uncertainty := policy.uncertainty.default):
        working.measurement = replace(measurement, uncertainty=uncertainty)
        working.notes += ("uncertainty_defaulted",)
    case = Case(rule.model, value, censored, uncertainty, limit)
    try:
        return _place_corrected(rule, case, working) if rule.correction else _place(rule, case, working)
    except UncertaintyMissing:
        return working.refused("uncertainty_missing")
    except CalculationFailed as failure:
        return working.broken(failure.formula)


def unit_covered(rule: Rule, unit: str) -> bool:
    return unit.strip() in ("", "-") or any(units.matches(unit, pattern) for pattern in rule.policy.units)


def _place_corrected(rule: Rule, reported: Case, working: Working) -> Working:
    assert rule.correction and rule.policy.correction
    case = CorrectedCase(reported, *rule.correction_at(reported.limit))
    working.judged, working.judged_as = case.measurement(working.measurement.unit), rule.policy.correction.label
    if case.censored and not range_covers(working.judged, case.limit):
        return working.refused("limit_outside_range")
    if rule.model.distribution == "lognormal" and case.x <= 0:
        return working.refused("distribution_not_applicable")
    return _place(rule, case, working)


def _place(rule: Rule, case: Case, working: Working) -> Working:
    working.sides = sides = _sides(rule, case)
    try:
        index = find_zone(rule, sides[0])
        if len(sides) == 2:
            index = max(index, find_zone(rule, sides[1]))
    except CalculationFailed:
        # A precondition may be there to keep a formula from just this.
        if _preconditions_met(rule, working):
            raise
        return working
    zone = rule.zones[index].zone
    if case.censored and zone.verdict in (FAILING if known_to_conform(working.measurement, case.limit) else PASSING):
        return working.refused("censored_result")
    if rule.require and not _preconditions_met(rule, working):
        return working
    working.zone, working.zone_index = zone, index
    if zone.verdict == "no_statement":
        return working.refused(zone.reason)
    working.verdict, working.kind = zone.verdict, "opinion" if case.censored else "statement"
    return working


def _sides(rule: Rule, case: Case) -> tuple[Side, ...]:
    """The nearer limit comes first. Midway it is the smaller in magnitude, then the one faced by the larger U."""
    lower, upper = case.limit.lower, case.limit.upper
    sides: tuple[Side, ...] = () if upper is None else (Side(case, upper, UPPER, case.x),)
    if lower is not None:
        sides += (Side(case, lower, LOWER, case.x),)
    elif not rule.rounding:
        return sides
    if len(sides) == 2:
        spread = case.uncertainty
        wider = UPPER if spread is None or spread.minus is None or spread.plus >= spread.minus else LOWER
        sides = tuple(sorted(sides, key=lambda side: (side.margin, side.limit.copy_abs(), side.sign != wider)))
    return tuple(Side(case, side.limit, side.sign, _rounded(rule, side)) for side in sides) if rule.rounding else sides


def _rounded(rule: Rule, side: Side) -> Decimal:
    assert rule.rounding and rule.policy.rounding
    mode, digits, by_significance = rule.rounding
    try:
        return (significant if by_significance else to_places)(
            side.result, whole(digits(side)), getattr(decimal, f"ROUND_{mode.upper()}")
        )
    except (ValueError, ArithmeticError):
        raise CalculationFailed(rule.policy.rounding.digits) from None


def find_zone(rule: Rule, side: Side) -> int:
    """The first zone that reaches the result. Every edge is worked out, so whether U is needed never depends on x."""
    edges, margin, index = side.edges, side.margin, None
    for zone in rule.ending_zones:
        if zone.when and not zone.when(side):
            edges.append(None)
            continue
        position = zone.position(side) if zone.fixed is None else zone.fixed
        if zone.edge == "conformity":
            reaches = _likely_enough(zone, position, side.case)
        elif index is not None or margin != position:
            reaches = index is None and margin > position
        else:
            reaches = includes_result_on_edge(zone, side, position)
        if reaches and index is None:
            index = len(edges)
        edges.append(position)
    side.zone = len(edges) if index is None else index
    return side.zone


def includes_result_on_edge(zone: RuleZone, side: Side, position: Number) -> bool:
    """Whether the zone takes in this result, if it lies exactly on the zone's edge."""
    case = side.case
    on_limit, conforms = not position and case.limit.kind != DECLARED, case.conforms_on(side.limit, side.sign)
    if on_limit and case.censored:
        # `<5` stops short of a limit of 5, so it belongs even to a zone that ends before the limit.
        return conforms
    return zone.includes_edge(on_limit=on_limit, tie_conforms=conforms)


def _likely_enough(zone: RuleZone, probability: Number, case: Case) -> bool:
    if not 0 <= probability <= 1:
        assert zone.zone.until and zone.zone.until.formula
        raise CalculationFailed(zone.zone.until.formula)
    if difference := surplus(case, probability):
        return difference > 0
    for end, sign in ((case.limit.upper, UPPER), (case.limit.lower, LOWER)):
        if end is not None and case.x == end:
            return case.conforms_on(end, sign)
    return zone.included


def _preconditions_met(rule: Rule, working: Working) -> bool:
    for precondition, when, that in rule.require:
        sides = working.sides
        if precondition.against == "nearer_nonzero":
            sides = tuple(side for side in sides if side.limit) or sides
        for side in sides if precondition.against == "each" else sides[:1]:
            try:
                if when is None or when(side):
                    met = bool(that(side))
                    working.checks += ((precondition, side, met),)
                    if not met and working.unmet is None:
                        working.unmet = precondition
            except CalculationFailed:
                if working.unmet is None:
                    raise
    if unmet := working.unmet:
        working.refused(unmet.otherwise)
    return unmet is None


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


def judge_or_raise(rule: Rule, measurement: Measurement, limit: Limit | None) -> Working:
    """As `judge`, but a formula that cannot be calculated for this result raises `Unreadable`."""
    working = judge(rule, measurement, limit)
    if failed := working.failed:
        raise Unreadable("notation.calculation_failed", formula=failed.text, place=failed.place)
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
