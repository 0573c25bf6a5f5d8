"""Made-up results and limits to try a policy on. Each can be repeated as a `decide` command."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from guardband.base.messages import Message
from guardband.base.problems import GuardbandError, Place, Problem, Unreadable
from guardband.core.formulas.compiler import CalculationFailed
from guardband.core.formulas.operators import COMPARISONS
from guardband.core.formulas.parser import Node, walk
from guardband.core.policy.model import DECLARED, Policy
from guardband.core.policy.parameters import read_value
from guardband.core.quantities.exact import EXACT, TWO, divide, shift, significant, subtract, tidy
from guardband.core.quantities.measurement import Limit, Measurement, Uncertainty
from guardband.core.quantities.number_text import write_limit, write_result, write_uncertainty, write_value
from guardband.core.rules.case import UncertaintyMissing
from guardband.core.rules.edges import edge_at
from guardband.core.rules.evaluator import locate
from guardband.core.rules.rule import Rule
from guardband.core.rules.working import Working


class Probe(NamedTuple):
    """One made-up input: a measurement, a limit and the settings."""

    measurement: Measurement
    limit: Limit
    settings: tuple[tuple[str, str], ...] = ()

    def options(self) -> dict[str, Any]:
        uncertainty = self.measurement.uncertainty
        options: dict[str, Any] = {"result": write_result(self.measurement)}
        if uncertainty:
            options["uncertainty"] = write_uncertainty(uncertainty)
        options["limit"] = write_limit(self.limit)
        if uncertainty:
            options |= {name: str(value) for name, value in (("k", uncertainty.k), ("dof", uncertainty.dof)) if value}
        if self.measurement.unit:
            options["unit"] = self.measurement.unit
        return options | ({"set": dict(self.settings)} if self.settings else {})

    def shows(self, message: Message, place: Place, policy: str, verb: str = "decide") -> Problem:
        return Problem(message, place, Message("check.shown_by"), "warning", self.command(policy, verb))

    def command(self, policy: str, verb: str = "decide") -> str:
        return command_line(verb, {"policy": policy, **self.options()})


def command_line(verb: str, options: Mapping[str, Any]) -> str:
    """An option that is a mapping is given once for each pair. Double quotes suit the shells of Windows too."""
    words = ["guardband", verb]
    for name, value in options.items():
        for text in [f"{key}={item}" for key, item in value.items()] if isinstance(value, dict) else [value]:
            words += [f"--{name}", text]
    return " ".join(
        word if shlex.quote(word) == word else shlex.quote(word) if set(word) & set('"$`\\!') else f'"{word}"'
        for word in words
    )


def symmetric(
    figure: Decimal, k: Decimal | None = None, relative: bool = False, dof: Decimal | None = None
) -> Uncertainty:
    return Uncertainty(figure, figure, relative, k, dof)


def typical(policy: Policy, kind: str) -> tuple[Limit, Uncertainty]:
    """A limit of this kind, with an uncertainty that is small beside it."""
    level, figure = (Decimal(55), Decimal(1)) if policy.scale == "energy" else (Decimal(100), Decimal(10))
    simple = {"upper": Limit(upper=level), "lower": Limit(lower=level), DECLARED: Limit(level, level, bare=True)}
    return simple.get(kind, Limit(level, level + 20 * figure)), symmetric(figure)


def cuts(rule: Rule, measurement: Measurement, limit: Limit) -> list[Decimal]:
    """The limits, and every zone's edge, on the result's axis; under a correction, before and after it."""
    points = {end for end in (limit.lower, limit.upper) if end is not None}
    for side in locate(rule, measurement, limit).sides:
        for index in range(len(side.edges)):
            with suppress(CalculationFailed, UncertaintyMissing):
                if (edge := edge_at(rule, side, index)) is not None:
                    points.add(edge)
    if rule.correction:
        with suppress(CalculationFailed):
            factor, offset = rule.correction_at(limit)
            points |= {tidy(significant(divide(subtract(point, offset), factor), 12)) for point in points}
    return sorted(points)


def results_around(rules: list[Rule], uncertainty: Uncertainty | None, limit: Limit) -> list[Decimal]:
    """Results on, just beside and between the edges of all these rules."""
    start = limit.upper if limit.upper is not None else limit.lower
    assert start is not None
    points = sorted(
        {significant(cut, 30) for rule in rules for cut in cuts(rule, Measurement(start, uncertainty), limit)}
    )
    width = (uncertainty and not uncertainty.relative and uncertainty.plus) or (abs(start) or Decimal(1)) / 10
    hair = Decimal(1).scaleb(width.adjusted() - 4)
    between = [EXACT.divide(EXACT.add(left, right), TWO) for left, right in pairwise(points)]
    beside = [EXACT.add(point, step) for point in points for step in (hair, -hair, width / 2, -width / 2)]
    return list(dict.fromkeys(map(tidy, [*points, *between, *beside, points[0] - 4 * width, points[-1] + 4 * width])))


def trials(
    rule: Rule, uncertainty: Uncertainty | None, limit: Limit, settings: Mapping[str, str]
) -> Iterator[tuple[Probe, Working]]:
    for result in results_around([rule], uncertainty, limit):
        probe = Probe(Measurement(result, uncertainty, rule.unit), limit, tuple(settings.items()))
        yield probe, locate(rule, probe.measurement, limit)


def example_settings(policy: Policy) -> list[dict[str, str]]:
    """Each different `set` among the examples."""
    found = (example["set"] for example in policy.document.data.get("examples", ()) if "set" in example)
    texts = dict.fromkeys(tuple((name, write_value(value)) for name, value in each.items()) for each in found)
    return [dict(each) for each in texts]


def on_trial(rule: Rule) -> tuple[dict[str, str], Rule]:
    """A rule that lacks values gets them from the first example that has them. Gives what was added, and the rule."""
    for settings in example_settings(rule.policy) if rule.missing else ():
        added = {name: text for name, text in settings.items() if rule.values.get(name, "") is None}
        with suppress(GuardbandError):
            if not (filled := Rule(rule.policy, rule.settings | added)).lacks:
                return added, filled
    return {}, rule


def _as_setting(constant: Node, unit: str) -> object:
    if constant.op == "unit":
        return f"{write_value(constant.args[0].value)} {constant.value}"
    return f"{shift(constant.value, 2):f}%" if unit == "%" and isinstance(constant.value, Decimal) else constant.value


def other_values(policy: Policy, name: str) -> list[str]:
    """The values of one parameter, beside its default, that the policy itself singles out."""
    parameter = policy.parameters[name]
    values: list[object] = [True, False] if parameter.type == "boolean" else list(parameter.choices)
    for formula in policy.formulas:
        for node in walk(formula.tree):
            if node.op in COMPARISONS and any(arg.op == "name" and arg.value == name for arg in node.args):
                values += [_as_setting(arg, parameter.unit) for arg in node.args if arg.op in ("value", "unit")]
    values += [
        example["set"][name] for example in policy.document.data.get("examples", ()) if name in example.get("set", ())
    ]
    allowed = []
    for value in values:
        with suppress(Unreadable):
            allowed.append(read_value(parameter, write_value(value)))
    return [write_value(value) for value in dict.fromkeys(allowed) if value != parameter.default]
