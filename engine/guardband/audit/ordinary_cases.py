"""Limits, uncertainties and results such as a laboratory meets, for examples that people read."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from guardband.audit.diff.arrangement import round_between
from guardband.audit.probes import cuts, symmetric
from guardband.core.policy.model import DECLARED, Policy
from guardband.core.quantities.exact import ONE, as_decimal, places_of, shift, significant, tidy
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.rules.rule import Rule

# Of a limit, or of half a tolerance; the most usual first.
_SHARES = tuple(map(Decimal, ("0.1", "0.2", "0.3", "0.05", "0.15", "0.26", "0.35", "0.4", "0.5", "0.6", "0.02")))
_MOST_DIGITS = 4


def ordinary_limit(policy: Policy, kind: str) -> Limit:
    level = Decimal(55 if policy.scale == "energy" else 50)
    one_sided = {"upper": Limit(upper=level), "lower": Limit(lower=level), DECLARED: Limit(level, level, bare=True)}
    return one_sided.get(kind, Limit(level - 10, level + 10))


def _size(limit: Limit) -> Decimal:
    ends = [end for end in (limit.lower, limit.upper) if end is not None]
    return ((ends[1] - ends[0]) / 2 if limit.kind == "two-sided" else abs(ends[0])) or ONE


def ordinary_uncertainties(policy: Policy, limit: Limit) -> Iterator[Uncertainty]:
    size = Decimal(10) if policy.scale == "energy" else _size(limit)
    return (symmetric(tidy(significant(size * share, 2))) for share in _SHARES)


def round_values(points: Iterable[Decimal], reach: Decimal) -> list[Decimal]:
    """A round figure well between each two points, and one up to `reach` beyond each end; positive where they are."""
    ends = sorted(set(map(Fraction, points)))
    first = ends[0] - Fraction(reach)
    ends = [max(first, Fraction(0)) if ends[0] > 0 else first, *ends, ends[-1] + Fraction(reach)]
    figures = (round_between(low + (high - low) / 4, high - (high - low) / 4) for low, high in pairwise(ends))
    return [tidy(figure) for each in figures if (figure := as_decimal(each)) is not None]


def ordinary_results(
    rules: Iterable[Rule], uncertainty: Uncertainty | None, limit: Limit
) -> tuple[list[Decimal], list[Decimal]]:
    """Round results between the edges of these rules; and those on the edges, where they are short."""
    ends, points = [end for end in (limit.lower, limit.upper) if end is not None], set[Decimal]()
    for rule in rules:
        points |= set(cuts(rule, Measurement(ends[-1], uncertainty, rule.unit), limit))
        halves = (end + side * shift(Decimal(5), -places_of(end) - 1) for end in ends for side in (1, -1))
        points |= set(halves) if rule.rounding else set()
    width = uncertainty.plus if uncertainty and uncertainty.plus and not uncertainty.relative else _size(limit) / 10
    short = [tidy(point) for point in sorted(points) if point == significant(point, _MOST_DIGITS)]
    return round_values(points, 2 * width), short
