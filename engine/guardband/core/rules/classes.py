"""Policies whose outcomes are classes: a sample's worst class, and the probability of a result's own."""

from collections.abc import Iterable

from guardband.core.policy.model import Policy, Zone
from guardband.core.quantities.exact import add, significant, subtract
from guardband.core.quantities.measurement import LOWER, UPPER, Limit
from guardband.core.rules.case import Case
from guardband.core.rules.working import Working


def worst_class(found: Iterable[tuple[Policy, Zone | None]]) -> Zone | None:
    """The last in the policy's order. None where there is no class, or they are of several policies."""
    classed = [(policy, zone) for policy, zone in found if zone and policy.classes.en]
    if len({policy.reference for policy, _ in classed}) != 1:
        return None
    return max(classed, key=lambda each: each[0].zones.index(each[1]))[1]


def class_probability(working: Working) -> float | None:
    """The probability that the true value lies in the same zone as the result."""
    if working.conformity is None or working.threshold is not None:
        return None
    return max(0.0, _within(working, working.zone_index) - _within(working, working.zone_index - 1))


def _within(working: Working, index: int) -> float:
    """The probability of this zone and of all the safer ones."""
    if index >= len(working.sides[0].edges):
        return 1.0
    ends = {}
    for side in working.sides:
        positions = [position for position in side.edges[: index + 1] if position is not None]
        if not positions:
            return 0.0
        ends[side.sign] = significant((subtract if side.sign == UPPER else add)(side.limit, min(positions)), 60)
    if len(ends) == 2 and ends[LOWER] > ends[UPPER]:
        return 0.0
    case = working.sides[0].case
    return Case(case.model, case.x, 0, case.uncertainty, Limit(ends.get(LOWER), ends.get(UPPER))).chances()[0]
