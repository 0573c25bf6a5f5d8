"""The probability that a decision is wrong, and the largest that each zone of a rule has."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import product

from guardband.audit.check.promises import cases
from guardband.audit.probes import on_trial, trials
from guardband.core.formulas.parser import names_in
from guardband.core.policy.model import DECLARED, PASSING, Zone
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.evaluator import locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working

_STEPS = tuple(map(Decimal, ("0.001", "0.499", "0.501", "0.999", "1.001")))
_WIDTH = {"half_width", "lower", "upper"}


def chance_of_error(found: Working) -> float | None:
    """Always the probability, even where the zone has a formula of its own for the risk: that gives an index."""
    case = found.sides[0].case if found.kind and found.sides else None
    if case is None or case.uncertainty is None or case.limit.kind == DECLARED:
        return None
    inside, outside = case.chances()
    return outside if found.verdict in PASSING else inside


def largest_risks(rule: Rule) -> dict[Zone, float]:
    """The worst of trial results on and beside every edge, for uncertainties from small to large.

    A rule that waits for values from each result is tried with those of its first example.
    """
    largest: dict[Zone, float] = {}
    _, rule = on_trial(rule)
    for limit, uncertainty in () if rule.lacks else _cases(rule):
        beside_edges = [found for _, found in trials(rule, uncertainty, limit, {})]
        for found in (*beside_edges, *_where_rounding_turns(rule, uncertainty, limit)):
            if found.zone and (risk := chance_of_error(found)) is not None:
                largest[found.zone] = max(risk, largest.get(found.zone, 0))
    return largest


def _where_rounding_turns(rule: Rule, uncertainty: Uncertainty, limit: Limit) -> Iterator[Working]:
    """Rounding moves a zone's end off its edge, by half a digit or by a whole one."""
    for end, step, power, side in product((limit.lower, limit.upper), _STEPS, range(-2, 3), (1, -1)):
        if rule.rounding and end is not None:
            yield locate(rule, Measurement(end + side * step.scaleb(power), uncertainty, rule.unit), limit)


def _cases(rule: Rule) -> list[tuple[Limit, Uncertainty]]:
    """Narrow tolerances, down to U on each side, count only for a rule that goes by the tolerance's width."""
    found = list(cases(rule, narrow=False))
    edges = [zone.until.formula for zone in rule.policy.zones if zone.until and zone.until.formula]
    names = {name for formula in (*rule.policy.let.values(), *edges) for name in names_in(formula.tree)}
    if rule.policy.global_risk or names & _WIDTH:
        found += [
            (limit, uncertainty)
            for limit, uncertainty in cases(rule, narrow=True)
            if limit.lower is not None and limit.upper is not None and 2 * uncertainty.plus <= limit.upper - limit.lower
        ]
    return found
