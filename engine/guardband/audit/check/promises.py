"""Checking a policy's declared risks against the worst risk that each zone really has."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal

from guardband.audit.populations import global_breaches
from guardband.audit.probes import Probe, example_settings, on_trial, other_values, symmetric, trials, typical
from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Problem
from guardband.core.formulas.compiler import CalculationFailed
from guardband.core.policy.model import Policy, Zone
from guardband.core.quantities.exact import TWO, Number, divide, multiply, significant
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.quantities.number_text import percent_as_printed, print_probability, print_share
from guardband.core.rules.evaluator import add_risks, exceeds, locate
from guardband.core.rules.rule import Rule

# Multiples of a typical uncertainty; the plainest first, since the first of equal risks is the one shown.
_SIZES = tuple(map(Decimal, ("1", "0.1", "0.001", "2", "3.3", "6", "15")))
_SHARES_OF_HALF_WIDTH = tuple(map(Decimal, ("1", "0.5", "0.25", "0.333", "0.75", "0.999", "1.5", "2", "3")))
MOST_VARIANTS = 24


@dataclass(frozen=True)
class Breach:
    """The worst case found in one zone. `k` is None for the usual factor; `narrow` is for a narrow tolerance."""

    zone: Zone
    declared: Number
    bound: str
    risk: float
    probe: Probe
    k: Decimal | None
    narrow: bool

    def message(self, term: object) -> Message:
        """Its `is_special` is for a reader who wants the ordinary cases first."""
        conditions = [f"{name} = {value}" for name, value in self.probe.settings] + (
            [f"k = {self.k}"] if self.k else []
        )
        return Message(
            "check.declared_risk_exceeded",
            outcome=term,
            is_special=bool(self.narrow or conditions),
            declared=Message(f"terms.{self.bound}", risk=lambda lang: print_share(self.declared, lang)),
            risk=lambda lang: print_probability(self.risk, lang),
            where=Message("check.narrow") if self.narrow else "",
            conditions=lambda lang: (
                f" ({'; '.join(conditions)})".replace(".", "," if lang == "pl" else ".") if conditions else ""
            ),
        )


def variants(policy: Policy) -> Iterator[tuple[dict[str, str], Rule]]:
    """The defaults, then one parameter at a time at each value that the policy singles out."""
    needed, rule = on_trial(Rule(policy))
    yield needed, rule
    singly = [needed | {name: value} for name in policy.parameters for value in other_values(policy, name)]
    # Values that have no default may make sense only together.
    together = example_settings(policy) if needed else []
    for settings in [*together, *(each for each in singly if each not in together)][:MOST_VARIANTS]:
        with suppress(GuardbandError):
            yield settings, Rule(policy, settings)


def cases(rule: Rule, narrow: bool) -> Iterator[tuple[Limit, Uncertainty]]:
    for kind in rule.policy.limits:
        limit, usual = typical(rule.policy, kind)
        if not narrow:
            yield from ((limit, symmetric(usual.plus * size)) for size in _SIZES if kind != "two-sided" or size <= 1)
        elif kind == "two-sided" and limit.lower is not None:
            half, limit = usual.plus, replace(limit, upper=limit.lower + 2 * usual.plus)
            assert limit.lower is not None
            yield from ((limit, symmetric(half * share)) for share in _SHARES_OF_HALF_WIDTH)
            yield replace(limit, upper=limit.lower + half / 1000), usual
            # Where the two guard bands just meet, both tails are at their largest.
            for side in locate(rule, Measurement(limit.lower, usual), limit).sides[:1]:
                for zone, band in zip(rule.zones, side.edges, strict=False):
                    if zone.edge == "distance" and band is not None and band > 0:
                        yield limit, symmetric(significant(divide(multiply(half, half), band), 4, ROUND_DOWN))


def _worst(rule: Rule, settings: dict[str, str], k: Decimal | None, narrow: bool) -> dict[tuple[str, Number], Breach]:
    worst: dict[tuple[str, Number], Breach] = {}
    for limit, uncertainty in cases(rule, narrow):
        for probe, found in trials(rule, replace(uncertainty, k=k), limit, settings):
            if found.zone is None or not found.zone.declared_risks:
                continue
            with suppress(CalculationFailed):
                add_risks(rule, found)
            if found.risk and found.declared_risk is not None and exceeds(found.risk, found.declared_risk):
                key = (found.zone.outcome, found.declared_risk)
                if key not in worst or percent_as_printed(found.risk) > percent_as_printed(worst[key].risk):
                    worst[key] = Breach(
                        found.zone, found.declared_risk, found.declared_bound, found.risk, probe, k, narrow
                    )
    return worst


def factors_in_use(policy: Policy) -> list[Decimal | None]:
    """The coverage factors to try, with None for the usual one."""
    treatment = policy.uncertainty
    factors = treatment.k_in_use or (TWO, *(treatment.coverage[:1] if treatment.coverage else ()))
    return [None] if treatment.k else list(dict.fromkeys(None if k == TWO else k for k in factors))


def breaches(policy: Policy, settings: dict[str, str] | None = None) -> list[Breach]:
    """A small k and a narrow tolerance are reported apart, each only where it makes matters worse."""
    usual, *others = factors_in_use(policy)
    found: dict[tuple[object, ...], Breach] = {}
    for chosen, rule in variants(policy) if settings is None else [on_trial(Rule(policy, settings))]:
        if not any(zone.declared for zone in rule.zones):
            continue
        worst = {(k, narrow): _worst(rule, chosen, k, narrow) for narrow in (False, True) for k in (usual, *others)}
        for (k, narrow), group in worst.items():
            for key, breach in group.items():
                milder = [
                    worst[case].get(key) for case in {(usual, False), (usual, narrow), (k, False)} - {(k, narrow)}
                ]
                printed = percent_as_printed(breach.risk)
                if all(other is None or percent_as_printed(other.risk) < printed for other in milder):
                    found.setdefault((*key, k, narrow, printed), breach)
    return list(found.values())


def promise_problems(policy: Policy, reference: str) -> Iterator[Problem]:
    for breach in breaches(policy):
        place = policy.document.place("zones", policy.zones.index(breach.zone), "declared_risk", key=True)
        yield breach.probe.shows(breach.message(breach.zone.outcome), place, reference)
    for trial in global_breaches(policy, variants(policy), factors_in_use(policy)):
        place = policy.document.place("global_risk", "at_most")
        yield trial.probe.shows(trial.breach(), place, reference, "explain")
