"""Calculating one result from others: by a formula, as a sum, from repeats, or by a sampling plan."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.formulas.parser import Formula, Node
from guardband.core.formulas.statistics import mean
from guardband.core.quantities import units
from guardband.core.quantities.exact import (
    ONE,
    TWO,
    ZERO,
    Number,
    add,
    divide,
    from_float,
    magnitude,
    multiply,
    shift,
    significant,
    subtract,
)
from guardband.core.quantities.measurement import ABOVE, LOWER, UPPER, Limit, Measurement
from guardband.core.rules.distributions import level_change
from guardband.core.rules.rule import Rule
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.samples.propagation import Estimate, UncertaintySource, estimate
from guardband.requirements.specification_entry import Calculation, Entry, Repeats

_HALF, _PERCENT = Decimal("0.5"), Decimal("0.01")
_SHARES_OF_LOQ = {"zero": ZERO, "half": _HALF, "loq": Decimal(1)}

_NEARLY_ALL = 0.999999


@dataclass(slots=True)
class Member:
    """One result as it goes into a calculation, in the unit asked for. `rows` are the file's that it rests on.

    `estimate` is None for a result in words. Of one that was calculated itself, `below_loq` tells how the results below
    the LOQ inside it were counted, `is_quantified` whether any other went in, and `unseen` the most that one of them
    could make it: alone, and beside the others. `rests_on_interval` where an interval stands in for an uncertainty.
    """

    name: str
    rows: tuple[int, ...]
    measurement: Measurement
    estimate: Estimate | None
    has_uncertainty: bool
    is_quantified: bool
    below_loq: tuple[str, ...] = ()
    unseen: tuple[Number, ...] = ()
    rests_on_interval: bool = False

    def shifted(self, places: int, unit: str) -> "Member":
        given, found = self.measurement, self.estimate
        if given.value is None or found is None or not places:
            return self
        factor = shift(Decimal(1), places)
        uncertainty = given.uncertainty.shifted(places) if given.uncertainty else None
        return replace(
            self,
            measurement=Measurement(shift(given.value, places), uncertainty, unit, given.censored),
            estimate=Estimate(
                multiply(found.value, factor),
                {source: multiply(slope, factor) for source, slope in found.slopes.items()},
            ),
            unseen=tuple(multiply(each, factor) for each in self.unseen),
        )


@dataclass(slots=True)
class Derivation:
    """How a calculated result came about. `found` holds each member's results, in the calculation's unit.

    `rule` is the one that will judge it. `tree` is the formula as it was applied, and `interval` the result's own.
    `unseen` has what the result would be if one member that counts as less than its LOQ were at it: by itself, and
    beside the others. Where it could not be calculated, `side` may still tell that it is `above` or `below` its limit.
    """

    entry: Entry
    rule: Rule | None = None
    found: dict[str, list[Member]] = field(default_factory=dict)
    tree: Node | None = None
    estimate: Estimate | None = None
    interval: tuple[Number, ...] = ()
    unseen: list[tuple[Number | None, Number | None]] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    below_loq: tuple[str, ...] = ()
    side: str = ""

    @property
    def members(self) -> list[Member]:
        return [member for found in self.found.values() for member in found]

    @property
    def is_unquantified(self) -> bool:
        """Whether every member is below the LOQ."""
        return bool(self.below_loq) and not any(member.is_quantified for member in self.members)

    @property
    def is_count(self) -> bool:
        """Whether the formula only counts results, so that their uncertainties do not enter it."""
        return self.tree is not None and not (self.entry.uncertainty or self.interval) and _only_counts(self.tree)

    @property
    def rests_on_interval(self) -> bool:
        """Whether an interval stands in for its uncertainty, or for that of a member."""
        return bool(self.interval) or (
            not self.entry.uncertainty and any(each.rests_on_interval for each in self.members)
        )

    @property
    def is_on_energy_scale(self) -> bool:
        return self.rule is not None and self.rule.model.energy

    def note(self, code: str) -> None:
        self.notes += () if code in self.notes else (code,)

    def may_hide_a_breach(self, limit: Limit) -> bool:
        """Whether a member that was not quantified could break the limit, for all that its LOQ shows."""

        factor, offset = self.rule.correction_at(limit) if self.rule and self.rule.correction else (ONE, ZERO)

        def breaks(value: Number | None, end: int) -> bool:
            return value is not None and limit.excludes(
                Measurement(significant(add(multiply(value, factor), offset), 50)), end
            )

        return any(
            breaks(beside if alone is None else alone, UPPER) or breaks(beside, LOWER) for alone, beside in self.unseen
        )


def _only_counts(node: Node) -> bool:
    return node.op.startswith("count") or (node.op != "name" and all(map(_only_counts, node.args)))


def estimate_of(value: Number, measurement: Measurement, key: object, *, energy: bool = False) -> Estimate:
    """With the measurement's uncertainty as its one source. A censored result has none to add.

    On the `energy` scale, a relative uncertainty of a level is a share of the exposure.
    """
    given = measurement.uncertainty
    if given is None or measurement.censored:
        return Estimate(value)

    def standard(figure: Number, sign: int) -> Number:
        if given.relative and energy and units.is_level(measurement.unit):
            figure = from_float(abs(level_change(max(sign * float(figure) / 100, -_NEARLY_ALL))))
        elif given.relative:
            figure = multiply(multiply(figure, _PERCENT), magnitude(value))
        return divide(figure, given.k) if given.k else multiply(figure, _HALF)

    minus = None if given.minus is None else standard(given.minus, -1)
    source = UncertaintySource(
        key, standard(given.plus, 1), minus, given.k or TWO, given.dof, given if given.relative else None
    )
    return Estimate(value, {source: ONE})


def measured(name: str, row: int, key: object, measurement: Measurement, *, energy: bool = False) -> Member:
    value, censored = measurement.value, measurement.censored
    found = None if value is None else estimate_of(value, measurement, key, energy=energy)
    return Member(name, (row,), measurement, found, bool(measurement.uncertainty or censored), not censored)


def calculate(derivation: Derivation, trees: Sequence[Node]) -> Estimate:
    """Fills in the derivation. `trees` are the calculation's formulas with plain constants."""
    calculation, found = derivation.entry.calculation, derivation.found
    assert calculation is not None
    if absent := [name for name in calculation.members if not found[name] and not calculation.skip_missing]:
        raise NoStatement("member_missing", "; ".join(absent))
    members = {}
    for name, results in found.items():
        if calculation.repeats:
            require_count(name, results, calculation.repeats.count)
        elif results[1:] and name not in calculation.several:
            raise NoStatement("member_repeated", name)
        elif name in calculation.several and len(results) < calculation.at_least:
            raise NoStatement("member_missing", f"{name} ({len(results)}/{calculation.at_least})")
        members[f"[{name}]"] = [_counted_as(each, calculation) for each in results]
        if calculation.repeats and _too_far_apart(calculation.repeats, [each.value for each in members[f"[{name}]"]]):
            raise NoStatement("repeats_differ", name)
    trees = [_on_scale(tree, derivation, calculation.scale) for tree in trees]
    result, *ends = (
        _estimated(tree, members, formula) for tree, formula in zip(trees, calculation.formulas, strict=True)
    )
    if ends and not ends[0].value <= result.value <= ends[1].value:
        raise Unreadable("requirements.outside_own_interval", place=calculation.interval[0].place)
    counted = {way for member in derivation.members for way in member.below_loq}
    counted.update(calculation.below_loq for member in derivation.members if member.measurement.censored)
    derivation.tree, derivation.interval = trees[0], tuple(end.value for end in ends)
    derivation.below_loq, derivation.unseen = tuple(sorted(counted)), list(_unseen(derivation, members, calculation))
    derivation.estimate = result.joined() if calculation.correlated else result
    return derivation.estimate


def _estimated(tree: Node, members: Mapping[str, Sequence[Estimate]], formula: Formula) -> Estimate:
    try:
        return estimate(tree, members)
    except (ArithmeticError, ValueError):
        raise Unreadable("notation.calculation_failed", formula=formula.text, place=formula.place) from None


def _on_scale(node: Node, derivation: Derivation, scale: str) -> Node:
    """Levels in dB are added as exposures. They are averaged so if the entry or else the policy says so."""
    if node.op not in ("sum", "mean"):
        return node._replace(args=tuple(_on_scale(child, derivation, scale) for child in node.args))
    results = (each for child in node.args for each in derivation.found.get(str(child.value)[1:-1], ()))
    are_levels = any(units.is_level(each.measurement.unit or derivation.entry.unit) for each in results)
    if scale == "energy" or (are_levels and not scale and (node.op == "sum" or derivation.is_on_energy_scale)):
        return node._replace(op=f"energy_{node.op}")
    if are_levels and not scale:
        derivation.note("levels_averaged")
    return node


def _unseen(
    derivation: Derivation, members: Mapping[str, Sequence[Estimate]], calculation: Calculation
) -> Iterator[tuple[Number | None, Number | None]]:
    """For each parameter with a result that counts as less than its LOQ: the result at that LOQ, alone and as it is."""

    def tried(values: Mapping[str, Sequence[Estimate]]) -> Number | None:
        assert derivation.tree is not None
        with suppress(ArithmeticError, ValueError):
            found: Number = estimate(derivation.tree, values).value
            return found
        return None

    def bounds_of(member: Member) -> tuple[Number, ...]:
        bound = member.measurement.value
        is_less = member.measurement.censored and calculation.below_loq != "loq"
        return (bound, bound) if is_less and bound is not None else member.unseen

    for name, results in derivation.found.items():
        bounds = list(map(bounds_of, results))
        if known := [each[0] for each in bounds if each]:
            counted = {key: [Estimate(each.value) for each in values] for key, values in members.items()}
            at_loq = [
                Estimate(bound[1]) if bound else each for each, bound in zip(counted[f"[{name}]"], bounds, strict=True)
            ]
            beside = tried(counted | {f"[{name}]": at_loq})
            alone = {key: [Estimate(ZERO)] for key in members} | {f"[{name}]": [Estimate(max(known))]}
            # Each result that may exceed counts, and not only the highest.
            yield beside if derivation.is_count else tried(alone), beside


def require_count(name: str, results: Sequence[Member], count: int) -> None:
    if len(results) != count:
        reason = "member_missing" if len(results) < count else "member_repeated"
        raise NoStatement(reason, f"{name} ({len(results)}/{count})")


def _counted_as(member: Member, calculation: Calculation) -> Estimate:
    below_loq = calculation.below_loq
    if member.estimate is None:
        raise NoStatement("member_missing", member.name)
    if not member.measurement.censored:
        return member.estimate
    if member.measurement.censored == ABOVE or not below_loq:
        raise NoStatement("member_censored", member.name)
    is_level = calculation.scale == "energy" or (not calculation.scale and units.is_level(member.measurement.unit))
    if is_level and below_loq == "half":
        return Estimate(add(member.estimate.value, from_float(level_change(-0.5))))
    return Estimate(multiply(member.estimate.value, _SHARES_OF_LOQ[below_loq]))


def _too_far_apart(repeats: Repeats, values: list[Number]) -> bool:
    if repeats.spread is None:
        return False
    allowed = multiply(shift(repeats.spread, -2), magnitude(mean(values))) if repeats.relative else repeats.spread
    return subtract(max(values), min(values)) > allowed
