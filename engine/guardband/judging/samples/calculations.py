"""Calculating one result from others: by a formula, as a sum, from repeats, or by a sampling plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from guardband.base.problems import Unreadable
from guardband.core.formulas.parser import Node
from guardband.core.formulas.statistics import mean
from guardband.core.quantities.exact import EXACT, ZERO, Number, divide, magnitude, multiply, shift, subtract
from guardband.core.quantities.measurement import ABOVE, BELOW, LOWER, UPPER, Limit, Measurement
from guardband.core.quantities.word_limits import WordLimit
from guardband.judging.calculated_limits import NoStatement
from guardband.judging.samples.propagation import Estimate, estimate
from guardband.requirements.specification_entry import Calculation, Entry, Plan, Repeats

_HALF, _PERCENT = Decimal("0.5"), Decimal("0.01")
_SHARES_OF_LOQ = {"zero": ZERO, "half": _HALF, "loq": Decimal(1)}


@dataclass(slots=True)
class Member:
    """One result as it goes into a calculation, in the unit asked for. `rows` are the file's that it rests on.

    `estimate` is None for a result in words. `below_loq` tells how the censored results inside it were counted.
    """

    name: str
    rows: tuple[int, ...]
    measurement: Measurement
    estimate: Estimate | None
    has_uncertainty: bool
    below_loq: tuple[str, ...] = ()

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
                multiply(found.value, factor), {key: multiply(part, factor) for key, part in found.parts.items()}
            ),
        )


@dataclass(slots=True)
class Derivation:
    """How a calculated result came about. `found` holds each member's results, in the calculation's unit.

    Where it could not be calculated, `side` may still tell that it lies `above` or `below` its limit.
    """

    entry: Entry
    found: dict[str, list[Member]] = field(default_factory=dict)
    estimate: Estimate | None = None
    notes: tuple[str, ...] = ()
    below_loq: tuple[str, ...] = ()
    side: str = ""

    @property
    def is_unquantified(self) -> bool:
        """Whether every member is below the LOQ, and the specification gives no uncertainty either."""
        results = (member.measurement for found in self.found.values() for member in found)
        return bool(self.below_loq) and not self.entry.uncertainty and all(each.censored for each in results)


def parts_of(measurement: Measurement, source: object) -> dict[object, Number]:
    """Its standard uncertainty. Of an asymmetric one the wider side counts, and a censored result has none to add."""
    value, given = measurement.value, measurement.uncertainty
    if value is None or given is None or measurement.censored:
        return {}
    figure: Number = given.minus if given.minus and given.minus > given.plus else given.plus
    if given.relative:
        figure = multiply(multiply(figure, _PERCENT), magnitude(value))
    return {source: divide(figure, given.k) if given.k else multiply(figure, _HALF)}


def measured(name: str, row: int, source: object, measurement: Measurement) -> Member:
    found = None if measurement.value is None else Estimate(measurement.value, parts_of(measurement, source))
    return Member(name, (row,), measurement, found, bool(measurement.uncertainty or measurement.censored))


def calculate(calculation: Calculation, tree: Node, found: Mapping[str, Sequence[Member]]) -> Estimate:
    """`tree` is the formula with plain constants, and `found` holds the results of each member."""
    if absent := [name for name in calculation.members if not found[name] and not calculation.skip_missing]:
        raise NoStatement("member_missing", "; ".join(absent))
    members = {}
    for name, results in found.items():
        if calculation.repeats:
            _require_count(name, results, calculation.repeats.count)
        elif results[1:] and name not in calculation.several:
            raise NoStatement("member_repeated", name)
        members[f"[{name}]"] = [_counted_as(each, calculation.below_loq) for each in results]
        if calculation.repeats and _too_far_apart(calculation.repeats, [each.value for each in members[f"[{name}]"]]):
            raise NoStatement("repeats_differ", name)
    try:
        return estimate(tree, members)
    except (ArithmeticError, ValueError):
        formula = calculation.formula
        raise Unreadable("notation.calculation_failed", formula=formula.text, place=formula.place) from None


def _require_count(name: str, results: Sequence[Member], count: int) -> None:
    if len(results) != count:
        reason = "member_missing" if len(results) < count else "member_repeated"
        raise NoStatement(reason, f"{name} ({len(results)}/{count})")


def _counted_as(member: Member, below_loq: str) -> Estimate:
    if member.estimate is None:
        raise NoStatement("member_missing", member.name)
    if not member.measurement.censored:
        return member.estimate
    if member.measurement.censored == ABOVE or not below_loq:
        raise NoStatement("member_censored", member.name)
    return Estimate(multiply(member.estimate.value, _SHARES_OF_LOQ[below_loq]))


def _too_far_apart(repeats: Repeats, values: list[Number]) -> bool:
    if repeats.spread is None:
        return False
    allowed = multiply(shift(repeats.spread, -2), magnitude(mean(values))) if repeats.relative else repeats.spread
    return subtract(max(values), min(values)) > allowed


def outcome_of(plan: Plan, name: str, units: Sequence[Member]) -> tuple[str, int, tuple[str, ...]]:
    """`satisfactory`, `acceptable` or `unsatisfactory`; how many units are above m; and the notes."""
    _require_count(name, units, plan.n)
    if isinstance(plan.m, WordLimit):
        findings = [plan.m.judge(each.measurement.words, each.measurement.unit, each.name) for each in units]
        if reason := next((reason for verdict, reason in findings if verdict == "no_statement"), None):
            raise NoStatement(reason, name)
        above, notes = sum(verdict == "fail" for verdict, _ in findings), {note for _, note in findings if note}
    else:
        above, notes = sum(_is_above(each, plan.m) for each in units), set()
    beyond = plan.M is not None and sum(_is_above(each, plan.M) for each in units)
    return "unsatisfactory" if beyond or above > plan.c else "acceptable" if above else "satisfactory", above, (*notes,)


def _is_above(unit: Member, level: Decimal) -> bool:
    """A censored count serves where its side is certain."""
    value, censored = unit.measurement.value, unit.measurement.censored
    if value is None:
        raise NoStatement("member_missing", unit.name)
    if (censored == BELOW and value > level) or (censored == ABOVE and value < level):
        raise NoStatement("member_censored", unit.name)
    return Limit(upper=level).excludes(unit.measurement, UPPER)


def side_shown(entry: Entry, limit: Limit | None, known: Sequence[Measurement]) -> str:
    """`above`, `below`, or nothing. A formula may turn either way with what is missing, so it shows nothing."""
    if entry.plan:
        return "above" if _breaks(entry.plan, known, entry.names[0]) else ""
    if not (entry.calculation and limit and known):
        return ""
    if entry.calculation.kind == "sum_of":
        least = Measurement(least_sum(known), censored=ABOVE if any(x.censored == ABOVE for x in known) else 0)
        return "above" if limit.excludes(least, UPPER) else ""
    if repeats := entry.calculation.repeats:
        if (any if repeats.take == "max" else all)(limit.excludes(each, UPPER) for each in known):
            return "above"
        if (any if repeats.take == "min" else all)(limit.excludes(each, LOWER) for each in known):
            return "below"
    return ""


def least_sum(known: Sequence[Measurement]) -> Decimal:
    """What these members add up to, whatever the others are."""
    total = ZERO
    for each in known:
        if each.value is not None and each.censored != BELOW:
            total = EXACT.add(total, each.value)
    return total


def _breaks(plan: Plan, units: Sequence[Measurement], name: str) -> bool:
    if isinstance(m := plan.m, WordLimit):
        return sum(m.judge(each.words, each.unit, name)[0] == "fail" for each in units) > plan.c
    beyond = any(Limit(upper=plan.M).excludes(each, UPPER) for each in units)
    return beyond or sum(Limit(upper=m).excludes(each, UPPER) for each in units) > plan.c
