"""Trying a rule on a whole population of items, to find its global risks and test a promise about them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from guardband.audit.probes import Probe, symmetric
from guardband.base.messages import Message
from guardband.core.formulas import global_risk
from guardband.core.formulas.compiler import CalculationFailed, ValueMissing
from guardband.core.formulas.gauge import Gauge, Population
from guardband.core.policy.model import PASSING, Policy
from guardband.core.quantities.exact import ONE, TWO, ZERO, Number, add, divide, multiply, significant, subtract, tidy
from guardband.core.quantities.measurement import LOWER, UPPER, Limit, Measurement
from guardband.core.quantities.number_text import print_limit, print_probability, print_share, print_uncertainty
from guardband.core.rules.case import Case, Side
from guardband.core.rules.edges import edge_at
from guardband.core.rules.evaluator import exceeds, locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working

# Test uncertainty ratios, and shares of items in tolerance.
_RATIOS = tuple(map(Decimal, ("2", "1", "0.5", "1.25", "1.6", "2.5", "3.2", "4", "5", "8", "16")))
_SHARES = tuple(Decimal(percent).scaleb(-2) for percent in range(10, 100, 5))


@dataclass(frozen=True)
class PopulationTrial:
    """One population at one gauge. `bands` are the rule's own guard bands, at the lower and the upper limit."""

    rule: Rule
    probe: Probe
    items: Population
    gauge: Gauge
    expanded: Number
    bands: tuple[Number, Number]

    @cached_property
    def risks(self) -> tuple[float, float]:
        """False acceptance and false rejection under the rule."""
        return global_risk.risks(self.items, self.gauge, *self.bands)

    def risks_at(self, multiple: Decimal) -> tuple[float, float]:
        """The same, were the guard band this multiple of U."""
        band = multiply(multiple, self.expanded)
        return global_risk.risks(self.items, self.gauge, band, band)

    @property
    def multiple(self) -> Number:
        """The rule's guard band in units of U."""
        return divide(max(self.bands), self.expanded)

    @property
    def promised(self) -> Number:
        assert self.rule.policy.global_risk
        promised: Number = self.rule.constant(self.rule.policy.global_risk.at_most)
        return promised

    def case(self) -> Message:
        spread, share = self.probe.measurement.uncertainty, global_risk.conforming_share(self.items, self.gauge)
        assert spread is not None
        return Message(
            "risks.case",
            limit=lambda lang: print_limit(self.probe.limit, lang),
            uncertainty=lambda lang: print_uncertainty(spread, lang),
            k=spread.k or TWO,
            share=lambda lang: print_probability(float(share), lang),
        )

    def breach(self) -> Message:
        return Message(
            "risks.promise_broken",
            promised=lambda lang: print_share(self.promised, lang),
            risk=lambda lang: print_probability(self.risks[0], lang),
            case=self.case(),
        )


def _own_population(rule: Rule, side: Side) -> Population | None:
    promise = rule.policy.global_risk
    if promise and promise.population:
        with suppress(CalculationFailed, ValueMissing):
            items: Population = rule.compile(promise.population)(side)
            return items
    return None


def trial_of(rule: Rule, found: Working, settings: Mapping[str, str] | None = None) -> PopulationTrial | None:
    """For one result's limit and uncertainty. A promise that names no population is tried on the worst."""
    promise = rule.policy.global_risk
    passing = [at for at, zone in enumerate(rule.ending_zones) if zone.zone.verdict in PASSING]
    if not (promise and passing and found.zone and found.limit and found.measurement.uncertainty):
        return None
    side = found.sides[0]
    bands: dict[int, Number] = {LOWER: ZERO, UPPER: ZERO}
    for each in found.sides:
        if (edge := edge_at(rule, each, passing[-1])) is None:
            return None
        bands[each.sign] = subtract(each.limit, edge) if each.sign == UPPER else subtract(edge, each.limit)
    gauge = side.case.gauge()
    if promise.population:
        populations = [_own_population(rule, side)]
    else:
        populations = [global_risk.centred_population(share, gauge) for share in _SHARES if found.sides[1:]]
    probe = Probe(found.measurement, found.limit, tuple((settings or {}).items()))
    expanded = multiply(gauge.u, side.case.rescaled_k or side.case.k)
    trials = [
        PopulationTrial(rule, probe, items, gauge, expanded, (bands[LOWER], bands[UPPER]))
        for items in populations
        if items
    ]
    return max(trials, key=lambda trial: trial.risks[0], default=None) if expanded else None


def _tolerance(rule: Rule) -> tuple[Limit, Number, Number]:
    """A limit that suits the rule's population, with the centre and the distance from there to the limit."""
    found = []
    for end in (ONE, TWO):
        case = Case(rule.model, ZERO, 0, symmetric(ONE), Limit(-end, end))
        found.append(_own_population(rule, Side(case, end, UPPER, ZERO)))
    if (items := found[0]) is None or items != found[1]:
        return Limit(-ONE, ONE), ZERO, ONE
    reach, kinds = multiply(TWO, items.sd), rule.policy.limits
    lower, upper = (tidy(significant(step(items.mean, reach), 15)) for step in (subtract, add))
    if "two-sided" in kinds and (items.shape == "normal" or len(kinds) == 1):
        return Limit(lower, upper), items.mean, reach
    return Limit(upper=upper) if "upper" in kinds else Limit(lower=lower), items.mean, reach


def typical_trial(
    rule: Rule, ratio: Decimal = TWO, k: Decimal | None = None, settings: Mapping[str, str] | None = None
) -> PopulationTrial | None:
    """At this test uncertainty ratio. Limits lie two deviations from the mean of a population that is given."""
    if rule.policy.global_risk is None:
        return None
    limit, centre, reach = _tolerance(rule)
    spread = replace(symmetric(tidy(significant(divide(reach, ratio), 4))), k=k)
    measurement = Measurement(tidy(significant(centre, 15)), spread, rule.unit)
    return trial_of(rule, locate(rule.uncorrected, measurement, limit), settings)


def global_breaches(
    policy: Policy, variants: Iterable[tuple[dict[str, str], Rule]], factors: list[Decimal | None]
) -> Iterator[PopulationTrial]:
    """The worst case of each broken promise. A further coverage factor is told only where it makes matters worse."""
    worst: dict[Number, float] = {}
    for settings, rule in variants if policy.global_risk else ():
        for k in factors:
            trials = filter(None, (typical_trial(rule, ratio, k, settings) for ratio in _RATIOS))
            trial = max(trials, key=lambda each: each.risks[0], default=None)
            if (
                trial
                and exceeds(trial.risks[0], trial.promised)
                and trial.risks[0] > worst.get(trial.promised, 0) * 1.01
            ):
                worst[trial.promised] = trial.risks[0]
                yield trial
