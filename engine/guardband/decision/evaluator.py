"""The one evaluator: which zone a result falls in, or why there is no statement."""

import decimal
from dataclasses import replace
from decimal import Decimal

from guardband.decision.case import LOWER, UPPER, Case, Side, UncertaintyMissing
from guardband.decision.censoring import at_range_end, known_to_conform, range_covers
from guardband.decision.correction import CorrectedCase
from guardband.decision.rule import Rule, RuleZone
from guardband.decision.working import Working
from guardband.formulas.compiling import CalculationFailed
from guardband.formulas.operators import whole
from guardband.policy.model import DECLARED, FAILING, PASSING
from guardband.quantities import units
from guardband.quantities.exact import ONE, Number, significant, subtract, to_places
from guardband.quantities.model import Limit, Measurement

_HALF = Decimal("0.5")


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
    case = CorrectedCase(reported, *rule.correction)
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
        elif position or side.case.limit.kind == DECLARED:
            reaches = zone.included
        else:
            # An edge that lands on the limit follows the limit's own ≤ or <.
            reaches = side.case.conforms_on(side.limit, side.sign) and (
                zone.edge != "before_limit" or bool(side.case.censored)
            )
        if reaches and index is None:
            index = len(edges)
        edges.append(position)
    side.zone = len(edges) if index is None else index
    return side.zone


def surplus(case: Case, probability: Number) -> float:
    """How far the probability of conformity is above a threshold, taken in the tail where floats are finer."""
    inside, outside = case.chances()
    return float(subtract(ONE, probability)) - outside if probability > _HALF else inside - float(probability)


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
