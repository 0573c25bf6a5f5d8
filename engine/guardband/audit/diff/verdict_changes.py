"""Finding where two policies give different verdicts, each with the simplest input that shows it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from itertools import islice, product

from guardband.audit.diff.search import InputSearch, fallible_trees, logic
from guardband.audit.probes import Probe, on_trial, other_values
from guardband.base.problems import GuardbandError
from guardband.core.formulas.parser import Node, names_in, walk
from guardband.core.policy.model import DECLARED, Edge, Policy
from guardband.core.quantities.measurement import ABOVE, BELOW, LIMIT_KINDS, Limit, Measurement
from guardband.core.quantities.number_text import write_value
from guardband.core.rules.evaluator import judge, locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working

MOST_SETTINGS = 256
MOST_TRIALS = 150_000


@dataclass
class VerdictChange:
    """One input on which two policies give different verdicts.

    `tie` is the edge, with the sign of its limit, on which alone the change was seen.
    """

    probe: Probe
    before: Working
    after: Working
    tie: tuple[Edge, int] | None
    rules: tuple[Rule, Rule]


def _deciding(policy: Policy) -> list[Node]:
    return [formula.tree for formula in (*policy.let.values(), *policy.deciding)]


def _bent(policy: Policy, name: str) -> list[Node]:
    """The parts of deciding formulas that do more with a parameter than add it and multiply by it."""
    parts = (node for tree in _deciding(policy) for node in walk(tree))
    curved = (node for node in parts if node.op not in ("name", "+", "-", "*", "negative"))
    return [node for node in curved if name in names_in(node.args[1] if node.op == "/" else node)]


def _bends(policy: Policy, name: str) -> list[Decimal]:
    return [part.value for node in _bent(policy, name) for part in walk(node) if isinstance(part.value, Decimal)]


def _settings(old: Policy, new: Policy) -> Iterator[dict[str, str]]:
    """Only parameters that both have are set, so that one input can be given to either."""
    options = []
    for name, parameter in old.parameters.items():
        if name in new.parameters and (other := new.parameters[name]).type == parameter.type:
            values = [*other_values(old, name), *other_values(new, name)]
            if parameter.default != other.default:
                values += filter(None, (write_value(parameter.default), write_value(other.default)))
            if isinstance(parameter.default, Decimal):
                named = [parameter.default, *(each for policy in (old, new) for each in _bends(policy, name))]
                values += [
                    write_value(value) for value in (max(named) + 1, max(named) * 10, min(named) / 2, *named[1:])
                ]
            options.append([(name, value) for value in (None, *dict.fromkeys(values))])
    combinations = list(islice(product(*options), MOST_SETTINGS + 1))
    chosen = [{name: value for name, value in combination if value is not None} for combination in combinations]
    return iter(sorted(chosen, key=len))


def _forms(measurement: Measurement, limit: Limit, rules: tuple[Rule, Rule]) -> Iterator[tuple[Measurement, Limit]]:
    yield measurement, limit
    if limit.kind == "upper":
        bare = replace(limit, bare=True)
        # A limit with no sign may be a maximum for one rule and a minimum for the other.
        yield from [(measurement, bare)] if len({bare.under(rule.policy.limits).kind for rule in rules}) > 1 else []
    if measurement.value in (limit.lower, limit.upper) and limit.lower != limit.upper:
        yield measurement, replace(limit, lower_strict=limit.lower is not None, upper_strict=limit.upper is not None)
    if any(rule.gives_opinions for rule in rules):
        yield from ((replace(measurement, censored=side), limit) for side in (BELOW, ABOVE))


def _pairs(search: InputSearch, rules: tuple[Rule, Rule]) -> Iterator[tuple[Measurement, Limit, Working, Working]]:
    """Both workings on every input; then one input for each pair of verdicts again, in other units."""
    old, new = (partial(judge if search.fallible and fallible_trees(rule) else locate, rule) for rule in rules)
    typical: dict[tuple[str, str], tuple[Measurement, Limit]] = {}
    for measurement, limit in (form for case in search.inputs() for form in _forms(*case, rules)):
        measurement = replace(measurement, unit=rules[0].unit or rules[1].unit)
        before, after = old(measurement, limit), new(measurement, limit)
        typical.setdefault((before.verdict, after.verdict), (measurement, limit))
        yield measurement, limit, before, after
    for (measurement, limit), unit in product(typical.values(), search.units()):
        measurement = replace(measurement, unit=unit)
        yield measurement, limit, old(measurement, limit), new(measurement, limit)


def _tie(rule: Rule, found: Working) -> tuple[Edge, int] | None:
    for side in found.sides:
        for zone, position in zip(rule.zones, side.edges, strict=False):
            if zone.edge != "conformity" and side.margin == position and zone.zone.until:
                return (zone.zone.until if position else Edge("limit")), side.sign
    return None


def _oddness(probe: Probe, tie: object) -> tuple[object, ...]:
    value, uncertainty, limit = probe.measurement.value, probe.measurement.uncertainty, probe.limit
    figures = [
        figure
        for figure in (value, limit.lower, limit.upper, uncertainty.plus if uncertainty else None)
        if figure is not None
    ]
    return (
        len(probe.settings),
        limit.bare and limit.kind == "upper",
        bool(tie),
        (*LIMIT_KINDS, DECLARED).index(limit.kind),
        bool(probe.measurement.unit) + bool(uncertainty and uncertainty.k) + limit.lower_strict + limit.upper_strict,
        sum(figure <= 0 for figure in figures),
        uncertainty is None,
        sum(len(str(figure)) for figure in figures),
    )


class _Witnesses:
    """Keeps the plainest input for each way in which a verdict changes."""

    def __init__(self) -> None:
        self.trials = 0
        self._plainest: dict[tuple[object, ...], tuple[tuple[object, ...], VerdictChange]] = {}
        self._beyond_ties: set[tuple[object, ...]] = set()

    def search(self, rules: tuple[Rule, Rule], settings: dict[str, str]) -> bool:
        """Tells whether the search was exhaustive."""
        search = InputSearch(*rules)
        for measurement, limit, before, after in _pairs(search, rules):
            self.trials += 1
            if before.verdict == after.verdict:
                continue
            reason, side = before.reason or after.reason, measurement.censored
            key = (bool(side), before.verdict, after.verdict, reason, side if reason else 0)
            probe = Probe(measurement, limit, tuple(settings.items()))
            tie = _tie(rules[0], before) or _tie(rules[1], after)
            if tie is None:
                self._beyond_ties.add(key)
            oddness = _oddness(probe, tie)
            if key not in self._plainest or oddness < self._plainest[key][0]:
                self._plainest[key] = (oddness, VerdictChange(probe, before, after, tie, rules))
        return search.exhaustive

    def changes(self) -> list[VerdictChange]:
        ordered = sorted(self._plainest.items(), key=lambda item: (item[0][0], item[1][0]))
        return [replace(change, tie=None) if key in self._beyond_ties else change for key, (_, change) in ordered]


def changes_between(old: Rule, new: Rule) -> list[VerdictChange]:
    """For two rules whose parameters are set already."""
    witnesses = _Witnesses()
    witnesses.search((old, new), {})
    return witnesses.changes()


def verdict_changes(old: Policy, new: Policy) -> tuple[list[VerdictChange], bool]:
    """The changes, and whether the search was exhaustive."""
    witnesses, tried, exhaustive = _Witnesses(), set(), True
    needed = len(on_trial(Rule(old))[0])
    for count, settings in enumerate(_settings(old, new)):
        rules = None
        with suppress(GuardbandError):
            first = Rule(old, settings)
            rules = first, Rule(new, settings, unit=first.unit or None)
        if rules is None or (logics := (logic(rules[0]), logic(rules[1]))) in tried or logics[0] == logics[1]:
            exhaustive = exhaustive and count < MOST_SETTINGS
            continue
        # A sampled search varies one parameter at a time.
        if witnesses.trials > MOST_TRIALS or count >= MOST_SETTINGS or (not exhaustive and len(settings) > needed + 1):
            exhaustive = False
            break
        tried.add(logics)
        exhaustive = witnesses.search(rules, settings) and exhaustive
    # Trying a few values settles a number that is only added and multiplied by, and no other.
    numbers = [name for name, each in old.parameters.items() if each.type == "number" and name in new.parameters]
    differ = _deciding(old) != _deciding(new)
    if differ and any(_bent(policy, name) for policy in (old, new) for name in numbers):
        exhaustive = False
    # Nor is one that has no plain default, and so no values to try around it.
    if (differ or tried) and not all(isinstance(old.parameters[name].default, Decimal) for name in numbers):
        exhaustive = False
    return witnesses.changes(), exhaustive
